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
        "valid_from": null, "liouvillian": true, "status": null, "degenerate": []});
    assert_eq!(all["answer"], keys);
    assert!(text(&["solve", "y' = C1*y"]).contains("y = C2*exp(C1*x)"));
}

#[test]
fn what_is_not_found_is_not_denied() {
    let heun = json(&["closed-form", "y'' = (x^3 + 1)*y"]);
    assert_eq!([&heun["basis"], &heun["complete"], &heun["liouvillian"]], [&json!([]), &json!(false), &json!(false)]);
    assert_eq!(heun["ascending"]["solutions"].as_array().map(Vec::len), Some(2));
    for (equation, shown) in [
        ("y'' = (x^3 + 1)*y", "Series at x = 0"),
        ("y'' = (x^3 + 1)*y, y(0) = 0, y(1) = 1", "these series do not use the initial values"),
        ("y' = (1 + O(x^3))*y", "no closed form was sought"),
        ("y^(3) = (x^3 + 1)*y' + 1", "y = C1 + y_p"),
        ("y'' + (x^3 + 1)*y = x^4 + x", "particular y = x\n"),
        ("x*y'' + y' + (x^2 + 1)*y = 0", "Frobenius solutions at x = 0"),
        ("x^5*y'' = (x^2 + x + 1)*y", "Frobenius solutions at infinity"),
        ("a(n+2) = a(n)*floor(n/2 + 1), a(0) = a(1) = 1", "from a(0) on: 1, 1, 1, 1, 2"),
    ] {
        let page = text(&["solve", equation]);
        assert!(page.contains(shown) && !page.contains("indicial") && !page.contains("General"), "{page}");
    }
}

#[test]
fn values_give_a_solution_only_if_they_fix_it() {
    for (equation, solution) in [
        ("y'' = 2, y(0) = 1, y(1) = 4", json!("(x + 1)^2")),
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
fn a_boundary_problem_says_how_many_solutions_it_has() {
    for (values, status) in
        [("y(0) = 0, y(pi/2) = 1", "found"), ("y(0) = 0, y(pi) = 0", "family"), ("y(0) = 0, y(pi) = 1", "impossible")]
    {
        assert_eq!(json(&["closed-form", &format!("y'' + y = 0, {values}")])["status"], status);
    }
    let string = json(&["closed-form", "y'' + k^2*y = 0, y(0) = 0, y(1) = 0"]);
    assert_eq!(string["degenerate"], json!([{"formula": "k", "is": "zero"}, {"formula": "sin(k)", "is": "zero"}]));
    let decaying = text(&["closed-form", "y'' = pi*k*y, y(0) = 1, y(oo) = 0"]);
    assert!(decaying.contains("the generic answer in k;"), "{decaying}");
    assert_eq!(run(&["closed-form", "y' = y, y(0) = oo"]).status.code(), Some(3));
}

#[test]
fn the_differentiated_function_is_the_unknown() {
    for [p, q] in [["p", "q"], ["P", "Q"]] {
        let answer = json(&["closed-form", &format!("y' + {p}(x)*y = {q}(x)")]);
        assert_eq!(answer["basis"], json!([format!("exp(-Integral({p}(x), x))")]));
    }
}

#[test]
fn what_is_not_read_is_named() {
    for (problem, said) in [
        ("y'' + y = 0, y(0) = 1, y'(1) + 2*y(1) = 0", "error: this condition is not read"),
        ("y'' + y = 0, y'(1) = -h*y(1)", "error: this condition is not read"),
        ("y'(theta) = z(theta), z'(theta) = -y(theta)", "error: there is more than one equation"),
        ("y'' + a(1 + b)y' + c(1 + d) y = 0, z' = z", "error: there is more than one equation"),
        ("y'' + y = Heaviside(t - 1)", "error: steps and impulses"),
        ("y'' + y = delta(t - pi)", "warning: delta(…) is read as a product"),
    ] {
        assert!(String::from_utf8(run(&["closed-form", problem]).stderr).unwrap().starts_with(said), "{problem}");
    }
    assert!(text(&["closed-form", "y'' + x^2*y = 0"]).contains("may jump or bend where x = 0"));
}

#[test]
fn the_rarer_functions_leave_their_names_free() {
    for (equation, particular) in [
        ("y' = sec^2 x", "tan(x)"),
        (r"y' = \arctan x", "x*atan(x) - log(x^2 + 1)/2"),
        ("y' = sec*x", "sec*x^2/2"),
        ("sec y' = 1", "x/sec"),
        ("y'(x) = f(x)", "Integral(f(x), x)"),
    ] {
        assert_eq!(json(&["closed-form", equation])["particular"], particular, "{equation}");
    }
    assert_eq!(json(&["closed-form", "Ei(n+1) = 2*Ei(n)"])["basis"], json!(["2^n"]));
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

#[test]
fn a_recurrence_says_what_its_values_led_to() {
    for (equation, status, shown) in [
        ("a(n+1) = 2*a(n), a(0) = 3", json!("found"), "a(n) = 3*2^n\n"),
        ("a(n+1) = 2*a(n), a(0) = 3, a(1) = 2", json!("found"), "a(n) = 2^n  for n from 1 on\n  a(0) = 3\n"),
        ("a(n+2) = 2*a(n+1) - a(n), a(0) = 1", json!("family"), "a(n) = C1*n + 1\n"),
        ("a(n+2) = n*a(n+1) + a(n), a(0) = a(1) = 1", json!("none"), "no closed form exists"),
        ("a(n+2) = n*a(n+1) + a(n) + log(n+1), a(0) = a(1) = 1", json!("not_found"), "though one may exist"),
        ("a(n+2) = n*a(n+1) + a(n), a(0) = 1", json!("too_few_values"), "too few"),
        ("a(n+3) = a(n+1) + a(n)", Value::Null, "where r1, r2, r3 are the roots of t^3 - t - 1\n"),
    ] {
        assert_eq!(json(&["closed-form", equation])["status"], status, "{equation}");
        assert!(text(&["closed-form", equation]).contains(shown), "{equation}");
    }
    let listed = json(&["closed-form", "a(n+1) = n*a(n)", "--initial", "c", "--start", "1"]);
    assert_eq!((&listed["solution"], &listed["valid_from"]), (&json!("c*factorial(n - 1)"), &json!(1)));
    assert_eq!(run(&["closed-form", "a(n+1) = a(n), a(0) = 1, a(5) = 2"]).status.code(), Some(2));
}

#[test]
fn a_q_difference_equation_is_solved_where_its_values_lie() {
    for (equation, point, solution) in [
        ("T(n) = 3*T(n/2) + n, T(1) = 1", "2^k", "3^(k + 1) - 2^(k + 1)"),
        ("y(q*x) = (1 - x)*y(x), y(c) = 1", "c*q^n", "qpochhammer(c, n)"),
    ] {
        let answer = &json(&["closed-form", equation])["on_powers"];
        assert_eq!((&answer["point"], &answer["solution"]), (&json!(point), &json!(solution)), "{equation}");
    }
}

#[test]
fn a_formula_has_its_own_divisors() {
    let loan = json(&["solve", "u(n+1) = r*u(n) + 1, u(0) = 0"]);
    assert_eq!(loan["answer"]["divided_by"], json!(["r - 1"]));
    let minors = json(&["minors", "--band", "1,a,1", "--lower", "1"]);
    assert_eq!((&minors["divided_by"], &minors["closed_form_divided_by"]), (&json!([]), &json!(["a^2 - 4"])));
    assert_eq!(json(&["minors", "--band=-1,2,-1", "--lower", "1"])["closed_form"], "p + 1");
}
