//! The classical bases on the command line.

use serde_json::json;

use crate::common::*;

const LEGENDRE: &str = "(1-x^2)*y'' - 2*x*y' + 12*y = 0";

#[test]
fn a_recurrence_comes_with_its_denominator_and_its_first_index() {
    let terms = |pairs: &[(i64, &str)]| {
        Vec::from_iter(pairs.iter().map(|(shift, b)| json!({"shift": shift, "coefficient": b})))
    };
    let answer = json(&["induce", "y' = y", "--basis", "chebyshev"]);
    assert_eq!(answer["recurrence"], json!(terms(&[(1, "1"), (0, "2*n"), (-1, "-1")])));
    assert_eq!(answer["denominator"], json!(terms(&[(1, "-1"), (-1, "1")])));
    assert_eq!(answer["valid_from"], 2);
    assert_eq!(json(&["induce", "y' = y"])["valid_from"], json!(null));
    assert_eq!(json(&["induce", "y'' = x*y", "--basis", "jacobi:a,-a"])["valid_from"], 3);
}

#[test]
fn coordinates_are_given_for_the_particular_solution_too() {
    let answer = json(&["polynomial", "y' = 2*x", "--basis", "laguerre:a", "--coordinates"]);
    assert_eq!(answer["coordinates"], json!([["1"]]));
    assert_eq!(answer["particular_coordinates"], json!(["a^2 + 3*a + 2", "-2*a - 4", "2"]));
}

#[test]
fn initial_values_do_not_move_a_classical_basis() {
    let answer = json(&["series", &format!("{LEGENDRE}, y(1) = 1"), "--basis", "legendre", "--terms", "2"]);
    assert_eq!(answer["solutions"], json!([{"valuation": 3, "coefficients": ["1", "0"]}]));
    // The solution with this value is no series in the basis, which leaves the rest of the overview standing.
    let answer = json(&["solve", &format!("{LEGENDRE}, y(0) = 1"), "--basis", "legendre"]);
    assert_eq!(answer["polynomial_solutions"], json!(["x^3 - 3/5*x"]));
}

#[test]
fn an_end_is_null_exactly_where_the_whole_operator_has_none() {
    assert_eq!(json(&["exponents", "D", "--basis", "legendre"])["ascending"], json!(null));
    assert_eq!(json(&["exponents", "D", "(x^2-1)*D", "--basis", "legendre"])["ascending"]["polynomial"], "n^2 + n");
}

#[test]
fn exponents_say_where_a_one_sided_basis_leaves_more() {
    let answer = json(&["exponents", "S^2 - 5*S + 4", "--basis", "binomial"]);
    assert_eq!([&answer["ascending"]["integer_roots"], &answer["ascending"]["valid_from"]], [&json!([]), &json!(2)]);
}

#[test]
fn series_say_in_which_sense_they_are_solutions() {
    let text = |input, basis| String::from_utf8(run(&["series", input, "--basis", basis]).stdout).unwrap();
    assert!(text("y(x+2) = y(x)", "rising").contains("where x is -2, -3, -4, ..."));
    assert!(text("x*y(x+1) = (x + 1)*y(x) + x", "rising").contains("where x is 0, -1, -2, ..."));
    assert!(text("x*y = 0", "chebyshev").contains("formal"));
    assert_eq!(json(&["series", "x*(y(x+1) - y(x)) = y(x)/2", "--basis", "rising"])["solutions"], json!([]));
}

#[test]
fn what_has_no_meaning_is_refused() {
    let cases = [
        (["series", "y' = y", "chebyshev"], 2, "no meaning"),
        (["frobenius", "y' = y", "hermite"], 2, "no meaning"),
        (["series", "y' = cos(x)*y", "hermite"], 3, "needs the power basis"),
        (["induce", "y' = y", "rising"], 2, "not compatible"),
        (["polynomial", "y(x+1/2) - y(x) = x", "chebyshev"], 2, "not compatible"),
        (["induce", "y' = y", "jacobi:1"], 2, "jacobi:A,B"),
        (["induce", "y' = y", "jacobi:1,-3"], 2, "no basis"),
        (["induce", "y' = y", "laguerre:a'"], 2, "a derivative"),
        (["induce", "y' = y", "laguerre:y"], 2, "the unknown"),
        (["induce", "y' = y", "gegenbauer:x"], 2, "the variable"),
    ];
    for ([command, input, basis], code, message) in cases {
        let output = run(&[command, input, "--basis", basis]);
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && error.contains(message), "{command} in {basis}: {error}");
    }
}
