//! `evaluate`, `transition`, and the balls in the answers of other commands. The digits are mpmath's.

use serde_json::{Value, json};

use crate::common::*;

fn centre(ball: &Value) -> [&str; 2] {
    ["real", "imaginary"].map(|part| ball[part].as_str().unwrap())
}

fn value(equation: &str, options: &[&str]) -> Value {
    json(&[&["evaluate", equation, "--digits", "10"], options].concat())
}

fn assert_refused(args: &[&str], code: i32, words: &str) {
    let (status, message) = failure(args);
    assert!(status == Some(code) && message.contains(words), "{args:?}: {status:?} {message}");
}

#[test]
fn points_and_constants_may_be_any_numbers() {
    let cases = [
        ("y' = y, y(0) = 1", "0.1", ["1.1051709181", "0"]),
        ("y' = -y, y(0) = 1", "300", ["5.1482002224e-131", "0"]),
        ("y'' = y, y(0) = 1, y'(0) = -1", "300", ["5.1482002224e-131", "0"]),
        ("y' = i*y, y(0) = e", "1", ["1.4686939399", "2.2873552872"]),
        ("y' = 1, y(sqrt(2)) = 0", "CRootOf(t^3 - t - 1, 0)", ["-0.089495605128", "0"]),
        ("(1 + x^2)*y' = 1, y(0) = 0", "-oo", ["-1.5707963268", "0"]),
        ("y'' + pi^2*y = 0, y(0) = 0, y(1/2) = 1", "1/4", ["0.70710678119", "0"]),
        ("(1 + x^2)*y' = 1, y(oo) = 0", "1", ["-0.78539816340", "0"]),
        ("(x^2 - 1)*y = x - 1", "1", ["0.5", "0"]),
        ("y' = y, y(2) = 7", "2", ["7", "0"]),
        ("y'' + y = 0, y''(0) = -1, y'(0) = 0", "1", ["0.54030230587", "0"]),
    ];
    for (equation, point, expected) in cases {
        assert_eq!(centre(&value(equation, &[&format!("--at={point}")])["value"]), expected, "{equation}");
    }
}

#[test]
fn a_singular_point_on_the_path_matters_only_if_the_solution_branches() {
    let pole = value("(1 - x)*y' = y, y(0) = 1", &["--at", "3"]);
    assert_eq!((centre(&pole["value"]), &pole["passed"]), (["-0.50000000000", "0"], &json!(["1"])));
    let legendre = "(1 - x^2)*y'' - 2*x*y' + 6*y = 0";
    assert!(
        centre(&value(&format!("{legendre}, y(0) = -1/2, y'(0) = 0"), &["--at", "3"])["value"])[0].starts_with("13")
    );
    assert_refused(&["evaluate", &format!("{legendre}, y(0) = 0, y'(0) = 1"), "--at", "3"], 2, "singular point 1, and");
    assert_refused(&["evaluate", "(x^2 - 2)*y' = 1, y(0) = 0", "--at", "2"], 2, "point sqrt(2), and the answer");
    assert_refused(&["evaluate", "(x^2 + 1)*y' = 1, y(0) = 0", "--at", "2*I"], 2, "--path");
    assert_refused(&["evaluate", "x*y' = 1, y(1) = 0", "--at", "2", "--path", "0"], 2, "not turn");
    for (side, angle) in [("10^(-40)", "3.1415926536"), ("-10^(-40)", "-3.1415926536")] {
        assert_eq!(centre(&value("x*y' = 1, y(1) = 0", &[&format!("--at=-1+({side})*I")])["value"])[1], angle);
    }
}

#[test]
fn singular_ends_take_limits() {
    let sinc = value("x*y'' + 2*y' + x*y = 0, y(pi) = 0, y'(pi) = -1/pi", &["--at", "0"]);
    assert_eq!((centre(&sinc["value"]), &sinc["assumes_finite_limit"]), (["1.0000000000", "0"], &json!(true)));
    assert_eq!(centre(&value("x*y' + 2*y = 6, y(0) = 3", &["--at", "0"])["value"]), ["3", "0"]);
    assert_eq!(centre(&value("x*y' - y = x", &["--coordinates", "2", "--at", "3"])["value"]), ["9.2958368660", "0"]);
    assert_refused(&["evaluate", "x*y' = 1, y(1) = 0", "--at", "0"], 2, "no finite limit");
    assert_refused(&["evaluate", "x*y' = I*y, y(1) = 1", "--at", "0"], 2, "no finite limit");
    assert_refused(&["evaluate", "x^2*y' = y, y(1) = 1", "--at", "0"], 3, "irregular");
    assert_refused(&["evaluate", "x*y'' + y' + x*y = 0, y(0) = 1, y'(0) = 1", "--at", "1"], 2, "impossible");
}

#[test]
fn what_is_missing_is_named() {
    assert_refused(&["evaluate", "y'' + a*y = 0, y(0) = 1, y'(0) = b", "--at", "1"], 2, "parameters a, b");
    assert_refused(&["evaluate", "y' = y, y(0) = 1", "--at", "c"], 2, "parameter c");
    assert_refused(&["evaluate", "u''' = u, u(2) = 1", "--at", "1"], 2, "u'(2) and u''(2)");
    assert_refused(&["evaluate", "y'' = y", "--at", "1"], 2, "y(a), y'(a)");
    assert_refused(&["evaluate", "y' = y, y(0) = 1"], 2, "--at");
    assert_refused(&["evaluate", "2*x*y' = y, y(0) = 0", "--at", "1"], 2, "--coordinates");
    assert_refused(&["evaluate", "x^2*y'' + 2*x*y' = 0, y(oo) = 1", "--at", "1"], 2, "--coordinates");
    assert_refused(&["evaluate", "x*y'' + y' = 0, y(-1) = 1, y(1) = 2", "--at", "2"], 3, "between the boundary");
    assert_refused(&["evaluate", "y' = cos(x)*y, y(0) = 1", "--at", "1"], 3, "rational functions");
    assert_refused(&["evaluate", "y' = y, y(0) = 1", "--at", "1", "--digits", "99999999999"], 3, "--max-bits");
    assert_refused(&["transition", "y' = y", "--path", "1"], 2, "two points");
    assert_refused(&["sum", "x^k", "--to", "oo", "--digits", "5"], 2, "parameter x");
    assert_refused(&["sum", "k", "--to", "n", "--digits", "5"], 2, "--to oo");
}

#[test]
fn a_loop_from_a_singular_point_shows_its_logarithm() {
    let found = json(&["transition", "x*y'' + y' + x*y = 0", "--path", "0, 1, I, -1, -I, 1, 0", "--digits", "10"]);
    assert_eq!(centre(&found["matrix"][0][1]), ["0", "6.2831853072"]);
    assert_eq!((&found["is_closed"], &found["to"][1]["log_power"]), (&json!(true), &json!(1)));
}

#[test]
fn infinite_sums_have_digits() {
    let cases = [
        ("1/k^3", "1.2020569032"),
        ("(-1)^k/sqrt(k)", "-0.60489864342"),
        ("1/(k^5 + k + 1)", "0.36751035807"),
        ("harmonic(k)/k^2", "2.4041138063"),
        ("(k - 7)/k!^3 + 1/(k^3 + 2)", "-6.1365760229"),
    ];
    for (term, digits) in cases {
        for count in ["10", "110"] {
            let found = json(&["sum", term, "--from", "1", "--to", "oo", "--digits", count]);
            assert!(centre(&found["numeric"])[0].starts_with(&digits[..digits.len() - 2]), "{term}: {found}");
        }
    }
    assert!(json(&["sum", "x^k", "--to", "oo"])["numeric"].is_null());
    assert_refused(&["sum", "harmonic(k)/k", "--from", "1", "--to", "oo"], 2, "diverges");
}

#[test]
fn the_constant_of_growth_is_a_ball_where_the_singular_points_are_regular() {
    let constant = |equation: &str| json(&["asymptotics", equation, "--digits", "10"])["constant"].clone();
    let motzkin = constant("(n + 2)*u(n) = (2*n + 1)*u(n - 1) + 3*(n - 1)*u(n - 2), u(0) = 1, u(1) = 1");
    assert_eq!((centre(&motzkin), &motzkin["estimated"]), (["1.4658075357", "0"], &json!(false)));
    // The same numbers times n!.
    let scaled = constant("(n + 2)*u(n) = n*(2*n + 1)*u(n - 1) + 3*n*(n - 1)^2*u(n - 2), u(0) = 1, u(1) = 1");
    assert_eq!(centre(&scaled), ["3.6742346142", "0"]);
    let involutions = constant("u(n + 1) = u(n) + n*u(n - 1), u(0) = 1, u(1) = 1");
    assert_eq!((&involutions["radius"], &involutions["estimated"]), (&json!(null), &json!(true)));
}

#[test]
fn a_condition_is_proved_nonzero() {
    let found = json(&["solvability", "(x + 1)*u(x + 1) - u(x) = exp(x)", "--digits", "10"]);
    assert_eq!(
        (centre(&found["balls"]["conditions"][0]), &found["solvable"]),
        (["-0.69220062756", "0"], &json!(false))
    );
    let found = json(&["solvability", "(x^2 + 1)*u(x + 1/2) + 2*x^2*u(x - 1) = x*exp(x/2) + x", "--digits", "10"]);
    assert_eq!(centre(&found["balls"]["sigma"]), ["2.1447670078", "0"]);
    // The partial sums over the Taylor coefficients give these digits too.
    assert_eq!(centre(&found["balls"]["conditions"][1]), ["-1.9439638634", "0"]);
}

#[test]
fn evaluate_draws_the_solution_with_its_singular_points() {
    let picture = scratch("pole.svg");
    value("(1 - t)*u'(t) = u(t), u(0) = 1", &["--at", "3", "--plot", picture.to_str().unwrap()]);
    let text = std::fs::read_to_string(&picture).unwrap();
    assert!(text.starts_with("<svg") && text.contains("singular point") && text.contains("(1 - t)*u"));
    assert_refused(
        &["evaluate", "x*y' = -y, y(1) = 1", "--at", "oo", "--plot", picture.to_str().unwrap()],
        2,
        "finite length",
    );
}

#[test]
fn a_path_may_come_arbitrarily_near_a_singular_point() {
    let cases = [
        ("x*y' = 1, y(1) = 0", "10^(-38)", ["-87.498233534", "0"]),
        ("x*y' = 1, y(1) = 0", "exp(-100)*I", ["-100.00000000", "1.57079633"]),
        ("y' = 1/(x - 1 - I/10^40), y(0) = 0", "2", ["0", "3.1415926536"]),
        ("y' = 1/(x - 1), y(0) = 0", "2 + I*exp(-250)", ["0", "-3.1415926536"]),
    ];
    for (equation, point, expected) in cases {
        assert_eq!(centre(&value(equation, &["--at", point])["value"]), expected, "{equation} at {point}");
    }
}

#[test]
fn constants_are_read_as_they_are_meant() {
    let constant = |text: &str| value(&format!("y' = 0, y(0) = {text}"), &["--at", "1"])["value"].clone();
    assert_eq!(centre(&constant("zeta(3)")), ["1.2020569032", "0"]);
    assert_eq!(centre(&constant("airyaiprime(0)")), ["-0.25881940379", "0"]);
    assert_eq!(centre(&constant("log(exp(I*pi))")), ["0", "3.1415926536"]);
    assert!(centre(&value("y' = 1, y(0) = 0", &["--at", "zeta(0)"])["value"])[0].starts_with("-0.5"));
    assert_eq!(centre(&constant("zeta(10001)")), ["1.0000000000", "0"]);
    assert_eq!(centre(&constant("zeta(sqrt(2))")), ["3.0207376795", "0"]);
    assert_refused(&["evaluate", "y' = 0, y(0) = zeta(1)", "--at", "1"], 2, "pole");
    assert_refused(&["evaluate", "y' = 0, y(0) = polygamma(0, -3)", "--at", "1"], 3, "no precision");
    for product in ["y' = zeta(2) y + zeta", "y' = zeta (2) y", "y' = zeta[2] y"] {
        assert_eq!(json(&["normalize", product])["operator"], "D - 2*zeta");
    }
    assert!(centre(&value("y' = zeta(2)*y, y(0) = 1", &["--at", "1"])["value"])[0].starts_with("5.18066831"));
    let root = value("(x^2 + x + 1)*y' = (x + 1/2)*y, y(0) = 1", &["--at", "exp(2*pi*I/3)"]);
    assert_eq!(centre(&root["value"]), ["0", "0"]);
    assert_eq!(failure(&["evaluate", "y' = I*y, y(0) = 1", "--at", "1"]), (Some(0), String::new()));
    assert_refused(&["evaluate", "y' = 1, y(0) = 0", "--at", "(-1)^(2/3)"], 0, "is read as the real number 1");
    let pasted = value("NDSolve[{y'[x] == y[x], y[0] == 1}, y, {x, 0, 1}]", &["--at", "1"]);
    assert_eq!(centre(&pasted["value"]), ["2.7182818285", "0"]);
}

#[test]
fn a_limit_on_optional_work_costs_no_answer() {
    let zero = value("y'' = -y, y(0) = 0, y'(0) = 1", &["--at", "pi", "--max-bits", "300"]);
    assert_eq!(centre(&zero["value"]), ["0", "0"]);
    let notes = json(&["solvability", "u(x + 1) + u(x) = exp(x/10)", "--max-bits", "70"])["notes"].to_string();
    assert!(notes.contains("--max-bits") && !notes.contains("below"), "{notes}");
}

#[test]
fn distant_and_undefined_sums_get_their_answers() {
    let digits = |term: &str, from: &str| {
        json(&["sum", term, "--from", from, "--to", "oo", "--digits", "10"])["numeric"].clone()
    };
    assert_eq!(centre(&digits("1/k^2", "20000")), ["5.0001250021e-5", "0"]);
    assert_eq!(centre(&digits("1/(k^2 + 10^12)/2^k", "0")), ["2.0000000000e-12", "0"]);
    assert_refused(&["sum", "harmonic(k)/(k - 5)^2", "--from", "1", "--to", "oo"], 2, "k = 5");
    assert_refused(&["sum", "(-1)^k*harmonic(k)", "--from", "1", "--to", "oo"], 3, "whether the sum converges");
}

/// The imaginary parts of the series begin late, and must not be cut to the precision of an exact 0.
#[test]
fn a_complex_constant_of_growth_gets_all_its_digits() {
    let equation = "(n + 3)*u(n + 3) + u(n + 1) = (n + 1)*u(n), u(0) = 1, u(1) = 0, u(2) = 2";
    let found = json(&["asymptotics", equation, "--terms", "1", "--digits", "40"]);
    let [real, _] = centre(&found["leading"][0]["constant"]);
    assert!(real.starts_with("-0.52897720650443") && real.len() > 40, "{real}");
}
