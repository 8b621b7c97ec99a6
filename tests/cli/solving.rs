//! `solve` and `closed-form`.

use serde_json::{Value, json};

use crate::common::*;

fn text(args: &[&str]) -> String {
    let output = run(args);
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_general_solution_stands_alone() {
    let equation = "y'' - y = x";
    let expected = "Equation\n  y'' - y = x\n\nGeneral solution\n  y = C1*exp(x) + C2*exp(-x) - x\n";
    assert_eq!([text(&["solve", equation]), text(&["closed-form", equation])], [expected; 2]);
    let details = text(&["solve", equation, "--details"]);
    assert!(details.starts_with(expected) && details.contains("indicial polynomial"), "{details}");
    let all = json(&["solve", equation]);
    assert_eq!(all, json(&["solve", equation, "--details"]));
    assert_eq!(all["answer"], json(&["closed-form", equation]));
    let keys = json!({"basis": ["exp(x)", "exp(-x)"], "complete": true, "particular": "-x", "solution": null,
        "valid_from": null, "liouvillian": true});
    assert_eq!(all["answer"], keys);
    assert!(text(&["solve", "y' = C1*y"]).contains("y = C2*exp(C1*x)"));
}

#[test]
fn what_is_not_found_is_not_denied() {
    let airy = json(&["closed-form", "y'' = x*y"]);
    assert_eq!([&airy["basis"], &airy["complete"], &airy["liouvillian"]], [&json!([]), &json!(false), &Value::Null]);
    for (equation, shown) in [
        ("y'' = x*y", "Series at x = 0"),
        ("y' = sin(x)*y", "no closed form was sought"),
        ("x*y' = 1", "y = C1 + y_p"),
        ("y'' + y = x", "particular y = x\n"),
        ("x*y'' + y' + x*y = 0", "Frobenius solutions at x = 0"),
        ("x^3*y'' = y", "Frobenius solutions at infinity"),
        ("a(n+1) = a(n)*floor(n/2 + 1), a(0) = 1", "from a(0) on: 1, 1, 1, 2, 4"),
    ] {
        let page = text(&["solve", equation]);
        assert!(page.contains(shown) && !page.contains("indicial") && !page.contains("General"), "{page}");
    }
}

#[test]
fn values_give_a_solution_only_if_they_fix_it() {
    for (equation, solution) in [
        ("y'' = 2, y(0) = 1, y(1) = 4", json!("x^2 + 2*x + 1")),
        ("y'' + y = x, y(0) = 0, y'(0) = 1", json!("x")),
        ("y'' + y = x, y(0) = 0", Value::Null),
        ("y'' = 2, y(0) = 1", Value::Null),
        ("x*y' + y = 2*x, y(0) = 0", json!("x")),
        ("2*x*y' = y, y(0) = 0", Value::Null),
    ] {
        assert_eq!(json(&["closed-form", equation])["solution"], solution, "{equation}");
    }
    for command in ["solve", "closed-form"] {
        assert_eq!(run(&[command, "y' = 0, y(0) = 1, y(1) = 2"]).status.code(), Some(2));
    }
    assert_eq!(run(&["closed-form", "y' = y", "--initial", "1"]).status.code(), Some(2));
    assert_eq!(json(&["closed-form", "y' = 1, y(a) = 1/b"])["divided_by"], json!(["b"]));
}

#[test]
fn a_detail_that_fails_leaves_the_answer() {
    let answer = json(&["solve", "x*y' = 10^30*y"]);
    assert_eq!((&answer["answer"]["complete"], &answer["ascending"]), (&json!(true), &Value::Null));
    assert!(answer["notes"].is_array());
    assert_eq!(run(&["solve", "y' = y", "--basis", "q-falling"]).status.code(), Some(2));
}

#[test]
fn a_recurrence_outside_the_algebra_is_shown_as_written() {
    for (equation, shown) in [
        ("a(n+1) = 2*a(n) + 2^n", "a(n + 1) = 2*a(n) + 2^n"),
        ("a(n+1) = 2*a(n) + sin(n), a(0) = 1", "with a(0) = 1"),
        ("a(n+1) = q^n*a(n)", "a(n + 1) = q^n*a(n)"),
        ("a(n+1) = 2*a(n), a(0) = sqrt(2)", "with a(0) = sqrt(2)"),
    ] {
        assert!(text(&["solve", equation]).contains(shown) && text(&["closed-form", equation]).contains(shown));
        let answer = json(&["solve", equation]);
        assert!(answer["answer"].is_object() && answer.get("recurrence") == Some(&Value::Null), "{equation}");
    }
}
