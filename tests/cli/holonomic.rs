//! The commands for guesses, formulas and identities.

use serde_json::json;

use crate::common::*;

#[test]
fn a_b_file_gives_its_offset() {
    let rows: String = (3..14).map(|n: u64| format!("{n} {}\r\n", (1..=n).product::<u64>())).collect();
    let path = file("b000142.txt", format!("# factorials\r\n{rows}"));
    let answer = json(&["guess", "--file", &path]);
    assert_eq!((&answer["operator"], &answer["valid_from"]), (&json!("S - n - 1"), &json!(3)));
    assert_eq!(answer["next_terms"][0], "87178291200");
    assert_eq!(failure(&["guess", "--file", &path, "--start", "0"]).0, Some(2));
}

#[test]
fn guesses_take_q_a_modulus_and_loose_terms() {
    let q_numbers: Vec<_> = (0..9).map(|n| format!("q^{}", n * n)).collect();
    let answer = json(&["guess", &q_numbers.join(",")]);
    assert_eq!((&answer["kind"], &answer["operator"]), (&json!("q"), &json!("Q - q*x^2")));
    assert_eq!(json(&["guess", "1 3 2 6 4 5 1 3 2 6 4 5", "--modulus", "7"])["operator"], "S + 4");
    assert_eq!(json(&["guess", "1", "-2", "4", "-8", "16", "-32", "64"])["operator"], "S + 2");
    assert_eq!(json(&["guess", "1,n,n^2,n^3,n^4,n^5,n^6"])["variable"], "k");
    assert!(json(&["guess", "1, 2, 3, 4, 5, 6"])["operator"].is_null());
    assert_eq!(json(&["guess", "1, 2, 3, 4, 5, 6, 7, 8"])["next_terms"][0], "9");
    let table = json(&["guess", "1,1\n2,4\n3,9\n4,16\n5,25\n6,36\n7,49\n8,6\\\n4\n9,81"]);
    assert_eq!((&table["start"], &table["next_terms"][0]), (&json!(1), &json!("100")));
    assert_eq!(
        json(&["guess", "1 1 1 1 1 1 1 1", "--kind", "algebraic", "--unknown", "w"])["polynomial"],
        "(x - 1)*w + 1"
    );
    assert_eq!(json(&["guess", "4,1,\n,,\n5,2,\n6,4,\n7,8,\n8,16,\n9,32,"])["start"], 4);
    assert_eq!(failure(&["guess", "4,1\n5,2\n6,4\n7,8\n9,32\n10,64"]).0, Some(2));
    assert_eq!(failure(&["guess", "1, S, S^2, S^3, S^4, S^5"]).0, Some(2));
}

#[test]
fn the_variable_and_the_kind_follow_the_formula() {
    for (args, kind, variable) in [
        (&["legendre(n, x)"][..], "differential", "x"),
        (&["legendre(n, x)", "--kind", "shift"], "shift", "n"),
        (&["Sum(x^k, (k, 0, N))"], "shift", "N"),
        (&["rf(x, n)"], "shift", "n"),
        (&["exp(s)"], "differential", "s"),
        (&["qpochhammer(a, n)"], "q", "x"),
    ] {
        let answer = json(&[&["annihilator"], args].concat());
        assert_eq!((&answer["kind"], &answer["variable"]), (&json!(kind), &json!(variable)), "{args:?}");
    }
    assert_eq!(failure(&["annihilator", "exp(a*b)"]).0, Some(2));
    assert_eq!(failure(&["annihilator", "exp(D*x)"]).0, Some(2));
    let even = json(&["annihilator", "Piecewise((0, Eq(Mod(n, 2), 1)), (catalan(n/2), True))"]);
    assert_eq!(even["operator"], "(n + 4)*S^2 - 4*n - 4");
    assert_eq!(failure(&["annihilator", "2^(n^2)"]).0, Some(3));
}

#[test]
fn a_proof_has_its_range_and_its_counterexample() {
    assert_eq!(json(&["prove", "max(n, 5) = n"])["counterexample"], json!({"index": 0, "left": "5", "right": "0"}));
    assert_eq!(json(&["prove", "max(n, 5) = n for n >= 5"])["holds"], true);
    assert_eq!(json(&["prove", "max(n, 5) = n", "--start", "5"])["holds"], true);
    assert_eq!(json(&["prove", "Sin[2 x] == 2 Sin[x] Cos[x]"])["holds"], true);
    assert_eq!(json(&["prove", "(-1)^(2*x) = 1"])["holds"], false);
    assert_eq!(failure(&["prove", "sin(x)"]).0, Some(2));
    for identity in [
        "Sum((-1)^k*binomial(n, k), (k, 0, n)) = 0 for all positive integers n",
        "sqrt(x^2) = x for positive x",
        "m*Sum(k, (k, 1, n)) = m*n*(n + 1)/2, m >= 1",
        "Fibonacci[n] == (GoldenRatio^n - (-GoldenRatio)^(-n))/Sqrt[5]",
    ] {
        assert_eq!(json(&["prove", identity])["holds"], true, "{identity}");
    }
    assert_eq!(failure(&["prove", "0^n = 0 for all positive integers n"]), (Some(0), String::new()));
    for claim in ["abs(n) = n for all integers n", "abs(x - 1/2) = 1/2 - x, x >= 1"] {
        assert_eq!(failure(&["prove", claim]).0, Some(3), "{claim}");
    }
}

#[test]
fn closure_takes_a_recurrence_as_it_is_written() {
    let squares = json(&["symmetric-power", "a(n) = a(n - 1) + a(n - 2), a(0) = 1"]);
    assert_eq!(squares["operator"], "S^3 - 2*S^2 - 2*S + 1");
    assert_eq!(failure(&["symmetric-power", "a(n) = a(n - 1) + 1"]).0, Some(2));
}

#[test]
fn operators_apply_in_each_algebra() {
    for (operator, formula, result) in [
        ("x*D - 2", "x^2*log(x)", "x^2"),
        ("S^2 - S - 1", "fibonacci(n)", "0"),
        ("Q - 1", "x^2", "x^2*(q - 1)*(q + 1)"),
        ("S - 1", "sin(2*pi*x)", "0"),
    ] {
        let found = json(&["apply", operator, formula])["result"].as_str().unwrap().to_owned();
        assert_eq!(json(&["prove", &format!("{found} = {result}")])["holds"], true, "{found}");
    }
}
