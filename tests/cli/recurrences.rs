//! What a recurrence may hold besides rational functions and values at integers.

use serde_json::json;

use crate::common::*;

/// The lines under the heading "Equation".
fn understood(args: &[&str]) -> String {
    let output = run(&[&["closed-form"], args].concat());
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    let page = String::from_utf8(output.stdout).unwrap();
    page.lines().skip(1).take_while(|line| !line.is_empty()).map(str::trim).collect::<Vec<_>>().join("; ")
}

fn refusal(args: &[&str]) -> String {
    let output = run(args);
    assert!(matches!(output.status.code(), Some(2 | 3)), "{args:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_value_may_have_a_symbolic_index() {
    for (text, values) in [
        ("p(n) = (p(n-1)+p(n+1))/2, p(0)=0, p(N)=1", "with p(0) = 0, p(N) = 1"),
        ("a(n+1) = 2*a(n), a(m) = c", "with a(m) = c"),
        ("a(N+1) = 0, a(n+1) = 2*a(n) + 1", "with a(N + 1) = 0"),
        ("a_{n+2} = a_n, a_0 = 1, a_N = N", "with a(0) = 1, a(N) = N"),
        ("RSolve[{a[n+1] == 2 a[n], a[m] == 1}, a[n], n]", "with a(m) = 1"),
    ] {
        assert!(understood(&[text]).ends_with(values), "{text}");
        assert!(json(&["solve", text])["answer"].is_object(), "{text}");
        for command in ["terms", "generating-function"] {
            assert!(refusal(&[command, text]).contains("whole number"), "{text}");
        }
    }
    for rest in ["a(k) = 2^k", "a(N) = n", "a(N) = a(0)", "a(k) = 1 for all k", "a(2*n) = 1", "a(N) > 1"] {
        refusal(&["closed-form", &format!("a(n+1) = 2*a(n), {rest}")]);
    }
}

#[test]
fn a_second_sequence_in_the_right_side_is_arbitrary() {
    for (args, expected) in [
        (&["a(n+1) = 2*a(n) + f(n)"][..], "a(n + 1) = 2*a(n) + f(n)"),
        (&["a_{n+1} = 2a_n + n f_{n-1}"], "a(n + 1) = 2*a(n) + n*f(n - 1)"),
        (&["u(n) = 2*u(n-1) + g(n-1)^2 + b(n)"], "u(n) = 2*u(n - 1) + g(n - 1)^2 + b(n)"),
        (&["u(n+1) - u(n) = f(n+1) - f(n), u(0) = f(0)"], "u(n + 1) - u(n) = f(n + 1) - f(n); with u(0) = f(0)"),
        (&["u(n+1) - u(n) = f(n+1) - f(n)", "--unknown", "u"], "u(n + 1) - u(n) = f(n + 1) - f(n)"),
    ] {
        assert_eq!(understood(args), expected);
        for command in ["terms", "rational", "series", "normalize"] {
            refusal(&[&[command], args].concat());
        }
    }
    assert!(refusal(&["terms", "a(n+1) = a(n) + f(n), a(0) = 1"]).contains("f is not a known function"));
    for text in [
        "u(n+1) - u(n) = f(n+1) - f(n)",
        "a(n+1) = 2*a(n) + f(a(n))",
        "a(n+1) = a(n) + f(n), f(0) = 1",
        "a(n+1) = a(n) + f(n). f(n) = n^2",
        "a(n+1) = a(n) + prime(n)",
        "a_{n+1} = a_n + H_n(x)",
    ] {
        refusal(&["closed-form", text]);
    }
    assert_eq!(json(&["normalize", "a(n+1) = 2a(n) + g(n-1)"])["parameters"], json!(["g"]));
}

#[test]
fn named_functions_have_values() {
    for (function, expected) in [
        ("harmonic(n, 2)", ["0", "1", "5/4", "49/36"]),
        ("HarmonicNumber[n, -1]", ["0", "1", "3", "6"]),
        ("H(n)", ["0", "1", "3/2", "11/6"]),
        ("H_n^{(2)}", ["0", "1", "5/4", "49/36"]),
        ("RisingFactorial(2, n)", ["1", "2", "6", "24"]),
        ("qpochhammer(3, n)", ["1", "-2", "10", "-110"]),
        ("qpochhammer(2, 3, n)", ["1", "-1", "5", "-85"]),
        ("qpochhammer(1, n - 2)", ["8/3", "2", "1", "0"]),
        ("qbinomial(n + 1, 2)", ["0", "1", "7", "35"]),
        ("qbinomial(2, n, 3)", ["1", "4", "1", "0"]),
    ] {
        let text = format!("a(n+1) = 0*a(n) + {function}, a(0) = 0");
        let terms = json(&["terms", &text, "--count", "5", "--q", "2"]);
        assert_eq!(terms["terms"].as_array().unwrap()[1..], expected, "{function}");
    }
    let gaussian = json(&["terms", "a(n) = a(n-1)*0 + qbinomial(n, 2), a(0) = 0", "--nth", "4"]);
    assert_eq!(gaussian["value"], "q^4 + q^3 + 2*q^2 + q + 1");
    assert_eq!(json(&["terms", "H(n+1) = 2*H(n), H(0) = 1", "--nth", "3"])["value"], "8");
    for function in ["qpochhammer(2, 10^9*n)", "harmonic(9, 10^12*n)", "harmonic(-n, 2)", "QPochhammer[2, n]"] {
        refusal(&["terms", &format!("a(n) = a(n-1) + {function}, a(0) = 0")]);
    }
}

#[test]
fn a_generating_function_is_given_itself() {
    for (text, function) in [
        ("a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", "x/(1 - x - x^2)"),
        ("a(n) = 2*a(n-1) + 1, a(0) = 0", "x/((1 - x)*(1 - 2*x))"),
        ("n^2*a(n+1) = (n+1)^2*a(n), a(1) = 1", "(x + x^2)/(1 - x)^3"),
        ("(n+1)*a(n+1) = (3 - n)*a(n), a(0) = 1", "1 + 3*x + 3*x^2 + x^3"),
        ("a(n+1) = (n+1)*a(n) - n, a(0) = 1", "1/(1 - x)"),
        ("2*a(n+1) = a(n), a(-1) = 1/3", "2/(3*x*(2 - x))"),
        ("a(n+1) = c*a(n), a(0) = b", "b/(1 - c*x)"),
        ("a(n+1) = (n+1)*a(n), a(0) = 0", "0"),
    ] {
        assert_eq!(json(&["generating-function", text])["function"], function, "{text}");
    }
    for (text, function, verdict) in [
        ("a(n+1) = a(n) + 1/(n+1), a(0) = 0", json!("log(1 - x)/(x - 1)"), json!(false)),
        ("(n+c)*a(n+1) = a(n), a(0) = 1", json!("hyper([1], [c], x)"), json!(false)),
        ("(n+1)^2*a(n+1) = 4*(2*n+1)^2*a(n), a(0) = 1", json!("hyper([1/2, 1/2], [1], 16*x)"), json!(false)),
        ("(n+2)^3*a(n+2) = (n+3)*a(n+1) + a(n), a(0) = a(1) = 1", json!(null), json!(false)),
        ("(n - 2)*a(n+1) = a(n), a(0) = 0", json!(null), json!(null)),
    ] {
        let answer = json(&["generating-function", text]);
        assert_eq!((&answer["function"], &answer["is_rational"]), (&function, &verdict), "{text}");
    }
}

#[test]
fn a_root_does_not_shorten_the_search_as_a_parameter_does() {
    let output = run(&["solve", "a(n + 18) = a(n)", "--extension", "r^2 - 2"]);
    assert!(String::from_utf8(output.stdout).unwrap().contains("C18*"));
}
