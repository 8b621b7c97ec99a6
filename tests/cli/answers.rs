//! What an answer says about its own assumptions, and inputs that only the binary puts together.

use serde_json::json;

use crate::common::*;

fn assert_listed(key: &str, cases: &[(&[&str], &[&str])]) {
    for (args, expected) in cases {
        let answer = json(args);
        let mut listed: Vec<_> = answer[key].as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect();
        listed.sort_unstable();
        assert_eq!(listed, *expected, "{args:?}: {answer}");
    }
}

#[test]
fn divided_by_lists_the_factors_of_the_denominators() {
    assert_listed(
        "divided_by",
        &[
            (&["frobenius", "x*D - a = 1", "--terms", "1"], &["a"]),
            (&["frobenius", "x^2*D^2 + x*D + x^2 - a^2", "--terms", "4"], &["a + 1", "a - 1"]),
            (&["frobenius", "a*x*D - 1", "--terms", "3"], &["a"]),
            (&["series", "x*D^2 + a*D", "--terms", "5"], &[]),
            (&["series", "y' = y/a, y(0) = 1/b", "--terms", "3"], &["a", "b"]),
            (&["polynomial", "x*y' + a*y = x^2"], &["a + 2"]),
            (&["rational", "(a*x + 1)*y' + a*y = 0"], &[]),
            (&["rational", "a*x*y' = 1/x"], &["a"]),
            (&["right-factors", "(a*x + 1)*D - a"], &[]),
            (&["right-factors", "(x - a)*(x - 1)*D - 1"], &["a - 1"]),
            (&["right-factors", "a*D^2 - 1", "--algebraic"], &["a"]),
            (&["terms", "(n + a)*u(n + 1) = (n + a + 1)*u(n)", "--initial", "1", "--count", "6"], &["a"]),
            (&["terms", "(n + a)*u(n + 1) = (n + a + 1)*u(n)", "--initial", "1/b", "--nth", "50"], &["a", "b"]),
            (&["generating-function", "u(n + 1) = u(n)", "--initial", "1/a"], &["a"]),
            (&["divide", "D^2", "a*D + 1"], &["a"]),
            (&["minors", "--band", "1,1/a,1", "--lower", "1"], &["a"]),
            (&["solvability", "u(x + 1) + a*u(x) = exp(x)", "--count", "1"], &["a + 1", "a + exp(1)"]),
            (&["solvability", "u(x + 1)/a + u(x) = x"], &["a", "a + 1"]),
            (&["darboux", "a*x + y", "y"], &["a", "a - 1"]),
        ],
    );
    let distant = json(&["terms", "(n + a)*u(n + 1) = u(n)", "--initial", "1", "--nth", "250"]);
    assert_eq!(distant["divided_by"].as_array().unwrap().len(), 250);
}

#[test]
fn an_obstruction_is_no_divisor() {
    let args: &[&str] = &["series", "x*y'' - y' + a*y = 0"];
    assert_listed("obstructions", &[(args, &["a"])]);
    assert_listed("divided_by", &[(args, &[])]);
}

#[test]
fn infinite_products_state_what_they_assume() {
    assert_listed(
        "assumptions",
        &[
            (&["right-factors", "Q - (1 - x)"], &["abs(q) < 1"]),
            (&["solve", "Q - (1 - x)"], &["abs(q) < 1"]),
            (&["right-factors", "Q - q"], &[]),
            (&["right-factors", "Q - (1 - x)", "--q", "2"], &[]),
        ],
    );
}

#[test]
fn exponents_of_a_product_with_series_are_those_of_the_product_multiplied_out() {
    for (left, right) in
        [("sin(x)*D - 1", "x*D - exp(x)"), ("x*D - 3", "cos(x)*D + 2/x"), ("exp(x)*Q - q^2", "x*Q - x")]
    {
        let whole = json(&["exponents", &format!("({left})*({right})")]);
        assert_eq!(json(&["exponents", left, right])["ascending"], whole["ascending"], "{left}, {right}");
    }
    assert_eq!(json(&["exponents", "sin(x)*D - 1", "x*D - exp(x)"])["ascending"]["integer_roots"], json!([1]));
    assert_eq!(run(&["exponents", "sin(x)*y' = 1", "D"]).status.code(), Some(2));
}

#[test]
fn a_leading_coefficient_that_may_be_zero_proves_no_irregular_point() {
    let reason = |equation| json(&["frobenius", equation])["reason"].as_str().unwrap().to_owned();
    assert!(reason("(sin(x)^2 + cos(x)^2 - 1)*y'' + y' = y").starts_with("unless"));
    assert!(reason("sin(x)^2*y'' + y' = y").starts_with("the point is an irregular"));
}

#[test]
fn distant_places_are_reached() {
    assert_eq!(run(&["generating-function", "(n - 2^70)*(n - a)*u(n + 1) = u(n), u(0) = 1"]).status.code(), Some(3));
    let far = ["series", "y(1000*x) = (1 + x)*y(x), y(1000^56) = 1", "--basis", "q-falling", "--terms", "2"];
    assert_eq!(json(&far)["solutions"].as_array().unwrap().len(), 1);
}

#[test]
fn factors_too_far_apart_to_count_the_steps() {
    let answer = json(&["right-factors", "S - (x + 10^20)/x"]).to_string();
    assert!(answer.contains("(x + 99999999999999999999)!/(x - 1)!"), "{answer}");
    assert_eq!(run(&["factor", "(S - x - 7)*(S - (x + 10^20))"]).status.code(), Some(0));
}

#[test]
fn a_rational_integral_beyond_the_limits_is_a_product() {
    let answer = json(&["darboux", "x", "1001*y"]);
    assert_eq!(answer["rational_first_integral"], "y/x^1001");
    assert_eq!((&answer["has_rational_first_integral"], &answer["complete"]), (&json!(true), &json!(false)));
}

#[test]
fn shifts_that_are_no_integers() {
    assert_eq!(json(&["polynomial", "u(x + 1/2) - u(x - 1/2) = x^2"])["particular"], "1/3*x^3 - 1/12*x");
    assert_eq!(json(&["rational", "(3*x + 1)*u(x + 1/3) = 3*x*u(x)"])["solutions"], json!(["1/x"]));
    assert_eq!(json(&["rational", "u(x + h) - u(x + h) + u(x) = 1/x"])["particular"], "1/x");
    assert_eq!(run(&["polynomial", "u(x + 1/2) - u(x + 1/2) = x"]).status.code(), Some(2));
    assert_eq!(run(&["terms", "u(x + 1/2) = u(x)"]).status.code(), Some(3));
}

#[test]
fn small_answers_are_not_refused_for_their_size() {
    let euler = json(&["normalize", "theta^200"]);
    assert!(euler["operator"].as_str().unwrap().starts_with("x^200*D^200 + 19900*x^199*D^199 + "));
    assert_eq!(json(&["induce", "D^1000 - x"])["recurrence"].as_array().unwrap().len(), 2);
    assert_eq!(json(&["normalize", "(x^5000 + a^5000)^2*D"])["operator"], "(x^10000 + 2*a^5000*x^5000 + a^10000)*D");
    let row = json(&["sum", "binomial(5000, k)", "--to", "2"]);
    assert_eq!((&row["value"], &row["summable"]), (&json!("12502501"), &json!(null)));
    assert_eq!(
        json(&["sum", "binomial(500, k)^2", "--to", "500"])["value"],
        json(&["sum", "binomial(1000, 500)", "--to", "0"])["value"]
    );
    let constant = json(&["solve", "--basis", "q-falling", "y(q*x) = y(x), y(0) = 1", "--terms", "2"]);
    assert_eq!(constant["ascending"]["solutions"], json!([{"valuation": 0, "coefficients": ["1", "0"]}]));
}
