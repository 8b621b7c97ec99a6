//! `asymptotics`, and what `solve` and `frobenius` say of it.

use serde_json::{Value, json};

use crate::common::{json, run};

fn formulas(args: &[&str]) -> Vec<String> {
    let answer = json(&[&["asymptotics"], args].concat());
    answer["solutions"].as_array().unwrap().iter().map(|own| own["formula"].as_str().unwrap().to_owned()).collect()
}

fn refusal(args: &[&str]) -> String {
    let output = run(args);
    assert!(!output.status.success(), "{args:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_point_may_be_algebraic_or_symbolic() {
    assert_eq!(formulas(&["(x^2 - 2)*y' = y", "--at", "sqrt(2)", "--terms", "1"]), ["(x - sqrt(2))^(sqrt(2)/4)"]);
    assert_eq!(formulas(&["(x^2 + 1)*y' = 2*y", "--at", "I", "--terms", "1"]), ["(x - I)^(-I)"]);
    assert_eq!(
        formulas(&["(x^2 + 1)*y' = 2*y", "--at", "w", "--extension", "w^2 + 1", "--terms", "1"]),
        ["(x - w)^(-w)"]
    );
    assert_eq!(formulas(&["(x - a)^2*y' = y", "--at", "a"]), ["exp(-1/(x - a))"]);
}

#[test]
fn no_spelling_of_infinity_becomes_a_parameter() {
    assert_eq!(formulas(&["y' = y", "--at", "+oo"]), ["exp(x)"]);
    assert_eq!(json(&["frobenius", "x*y' = y", "--at", "+infinity"])["local_variable"], "1/x");
    for command in ["asymptotics", "series", "frobenius", "solve"] {
        assert!(refusal(&[command, "y' = y", "--at=-infinity"]).contains("one infinity"));
    }
}

#[test]
fn what_has_no_expansion_is_refused() {
    assert!(refusal(&["asymptotics", "S - 2", "--at", "0"]).contains("only at infinity"));
    assert!(refusal(&["asymptotics", "Q - x", "--at", "1"]).contains("only at 0 and at infinity"));
    assert!(refusal(&["asymptotics", "D - 1", "--terms", "0"]).contains("at least 1 term"));
    assert!(refusal(&["asymptotics", "y'' + y = I*y/x"]).contains("another name"));
}

#[test]
fn a_constant_is_exact_where_a_closed_form_gives_it() {
    let cases = [
        ("(n+2)*u(n+1) = (4*n+2)*u(n), u(0) = 1", "1/sqrt(pi)"),
        ("u(n+2) = u(n+1) + u(n), u(0) = 0, u(1) = 1", "sqrt(5)/5"),
        ("u(n+2) = (n+1)*(u(n+1) + u(n)), u(0) = 1, u(1) = 0", "exp(-1)*sqrt(2)*sqrt(pi)"),
        ("u(n+1) = u(n) + 1/(n+1)^2, u(0) = 0", "zeta(2)"),
        ("(n+b)*u(n+1) = (n+a)*u(n), u(0) = 1", "gamma(b)/gamma(a)"),
    ];
    for (recurrence, exact) in cases {
        let constant = &json(&["asymptotics", recurrence])["constant"];
        assert_eq!((&constant["exact"], &constant["estimated"]), (&json!(exact), &json!(false)), "{recurrence}");
    }
}

#[test]
fn each_outcome_of_the_values_has_its_status() {
    let status = |recurrence: &str| {
        let answer = json(&["asymptotics", recurrence]);
        (answer["status"].as_str().unwrap().to_owned(), answer["leading"].as_array().map(Vec::len))
    };
    assert_eq!(status("u(n+2) = 4*u(n), u(0) = 1, u(1) = 1"), ("found".into(), Some(2)));
    assert_eq!(status("u(n+1) = (n-5)*u(n), u(0) = 1"), ("zero".into(), Some(0)));
    assert_eq!(status("u(n+2) = n*u(n+1) + u(n), u(0) = 1"), ("undetermined".into(), None));
    assert_eq!(status("u(n+2) = n*u(n+1) + a*u(n), u(0) = 1, u(1) = 1"), ("not_found".into(), None));
}

#[test]
fn roots_with_parameters_give_weighted_sums() {
    let sum = |term: &str| format!("RootSum(Poly(t^3 - a*t - 1, t), Lambda(t, {term}))");
    assert_eq!(formulas(&["u(n+3) = a*u(n+1) + u(n)"]), ["(t^n)", "(t^n)*t", "(t^n)*t^2"].map(sum));
}

#[test]
fn a_particular_solution_without_known_terms_is_a_formula() {
    assert_eq!(json(&["asymptotics", "x^2*y' + y = O(x^3)", "--at", "0"])["particular"]["formula"], "0");
}

#[test]
fn special_values_of_parameters_are_named() {
    assert_eq!(json(&["asymptotics", "y'' + a*y' + y = 0"])["obstructions"], json!(["a + 2", "a - 2"]));
    assert_eq!(json(&["asymptotics", "y'' = (a*x + 1)*y"])["obstructions"], json!(["a"]));
}

#[test]
fn solve_shows_the_leading_behaviour_only_without_a_closed_form() {
    let answer = json(&["solve", "a(n) = a(n-1) + (n-1)*a(n-2), a(0) = 1, a(1) = 1"]);
    assert!(answer["asymptotics"]["constant"]["real"].as_str().unwrap().starts_with("0.55069531490318"));
    assert_eq!(json(&["solve", "y'' = (x^3 + 1)*y"])["asymptotics"]["solutions"][0]["power"], "-3/4");
    let cubic = run(&["solve", "(n+2)*u(n+3) = n*u(n+1) + (n+1)*u(n), u(0) = 1, u(1) = 1, u(2) = 1"]).stdout;
    assert_eq!(String::from_utf8(cubic).unwrap().matches("is a root of").count(), 1);
    assert_eq!(json(&["solve", "y' = x*y"])["asymptotics"], Value::Null);
}

#[test]
fn solve_names_the_solutions_at_infinity_apart_from_the_series() {
    let text = |equation: &str| String::from_utf8(run(&["solve", equation]).stdout).unwrap();
    let plain = text("y'' = (x^3 + x + 1)*y");
    assert!(plain.contains("y_2 = x") && plain.contains("w_2 ~") && !plain.contains("y_2 ~"), "{plain}");
    assert!(text("w'' = (x^3 + x + 1)*w").contains("v_2 ~"));
    assert!(text("y'' = (x^3 + w*x + v)*y").contains("g_2 ~"));
}

#[test]
fn a_long_exponent_has_a_name_and_a_value() {
    let text = |recurrence: &str| String::from_utf8(run(&["asymptotics", recurrence, "--terms", "1"]).stdout).unwrap();
    // For coefficients c_i·n + d_i and the ratio r, the exponent is -Σ d_i·r^i / Σ i·c_i·r^i.
    let shown = text("(n+5)*u(n+5) = u(n+3) + (2*n+1)*u(n+1) + 3*n*u(n)");
    assert!(shown.contains("u_1 = r1^n*n^p1*(1 + …)") && shown.contains("where p1, near -0.944615, is "), "{shown}");
    let beside_parameter = text("(n+5)*u(n+5) = u(n+3) + (2*n+p1)*u(n+1) + 3*n*u(n)");
    assert!(beside_parameter.contains("u_1 = r1^n*n^p2*") && beside_parameter.contains("where p2 is "));
}

#[test]
fn a_power_of_the_distance_is_one_term() {
    let page = String::from_utf8(run(&["asymptotics", "y' = y", "--at", "1", "--terms", "3"]).stdout).unwrap();
    assert!(page.contains("1 + (x - 1) + (x - 1)^2/2"), "{page}");
}
