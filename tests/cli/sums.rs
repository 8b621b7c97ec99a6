//! `telescope`, and the keys of definite and infinite sums.

use serde_json::json;

use crate::common::*;

#[test]
fn telescope_chooses_its_variables_and_its_kind() {
    let answer = json(&["telescope", "binomial(m, j)*(-1)^(m - j)*3^j"]);
    assert_eq!(
        (&answer["operator"], &answer["variable"], &answer["over"]),
        (&json!("S - 2"), &json!("m"), &json!("j"))
    );
    assert_eq!(json(&["telescope", "binomial(a, r)*n^r", "--var", "r", "--in", "a"])["operator"], "S - n - 1");
    assert_eq!(json(&["telescope", "t^x*exp(-t)", "--integral"])["kind"], "shift");
    assert_eq!(json(&["telescope", "exp(-n*t^2)", "--integral"])["operator"], "2*n*D + 1");
    assert_eq!(json(&["telescope", "binomial(n, k)*sqrt(2)^k"])["operator"], "S - sqrt(2) - 1");
    assert!(json(&["telescope", "binomial(n, k)", "--no-certificate"])["certificate"].is_null());
    assert_eq!(failure(&["telescope", "binomial(a, k)*binomial(b, k)"]).0, Some(2));
    assert_eq!(failure(&["telescope", "binomial(n, k)", "--in", "k", "--var", "k"]).0, Some(2));
    assert_eq!(failure(&["telescope", "binomial(n, k)", "--kind", "differential"]).0, Some(3));
}

#[test]
fn a_definite_sum_has_its_recurrence_and_says_from_where_it_holds() {
    let answer = json(&["sum", "binomial(n, k)/(k + 1)", "--to", "n"]);
    let recurrence = &answer["recurrence"];
    assert_eq!((&recurrence["operator"], &recurrence["rhs"]), (&json!("(n + 2)*S - 2*n - 2"), &json!("1")));
    assert_eq!((&recurrence["initial"], &answer["summable"]), (&json!(["1"]), &json!(false)));
    let late = json(&["sum", "binomial(2*n, 2*k)", "--to", "2*n"]);
    assert_eq!((&late["formula_from"], &late["valid_from"]), (&json!(1), &json!(2)));
    assert_eq!(late["early_values"], json!([{"to": 0, "value": "1"}]));
    // The range has terms at negative n too, for which nothing is claimed.
    assert_eq!(json(&["sum", "binomial(n, k)", "--from=-3", "--to", "n"])["valid_from"], 0);
    let open = json(&["sum", "1/(n^2 + k^2)", "--from", "1", "--to", "n"]);
    assert_eq!((&open["status"], &open["recurrence"]), (&json!("not_found"), &json!(null)));
    let falling = json(&["sum", "binomial(n, k)", "--from=-n", "--to", "3"]);
    assert_eq!((&falling["valid_from"], &falling["exceptions"]), (&json!(null), &json!(["n + 3", "n + 2", "n + 1"])));
    let short = json(&["sum", "binomial(n, k)", "--from", "1", "--to", "n - 1"]);
    assert_eq!((&short["valid_from"], &short["early_values"]), (&json!(1), &json!([{"to": 0, "value": "0"}])));
    assert_eq!(json(&["sum", "fibonacci(k)", "--to", "10"])["value"], "143");
    let subsets = json(&["sum", "binomial(n, k)*binomial(k, m)", "--from", "m", "--to", "n"]);
    assert_eq!(subsets["closed_form"], "2^(n - m)*binomial(n, m)");
}

#[test]
fn infinite_sums_are_read_in_the_usual_notations() {
    for text in [r"\sum_{n=1}^{\infty} \frac{1}{n^2}", "sum(1/k^2, k, 1, inf)", "Sum[1/k^2, {k, 1, Infinity}]"] {
        assert_eq!(json(&["sum", text])["closed_form"], "pi^2/6");
    }
    let geometric = json(&["sum", "x^k", "--to", "oo"]);
    assert_eq!((&geometric["conditions"], &geometric["value"]), (&json!(["Abs(x) < 1"]), &json!(null)));
    assert_eq!(json(&["sum", "2^k", "--from=-oo", "--to", "0"])["value"], "2");
    assert_eq!(json(&["sum", "binomial(m, k)*2^k", "--to", "oo"])["closed_form"], "3^m");
    assert_eq!(json(&["sum", "binomial(n, k)*2^k + binomial(n, k)*3^k", "--to", "oo"])["closed_form"], "4^n + 3^n");
    // The terms end, so there is no ground for saying that the sum diverges.
    assert_eq!(failure(&["sum", "binomial(n, k)*2^k/(n^2 + k^2 + 1)", "--to", "oo"]).0, Some(3));
    assert_eq!(failure(&["sum", "binomial(5, k)*2^k", "--from", "n", "--to", "oo"]).0, Some(3));
    assert_eq!(failure(&["sum", "x^k", "--from=-oo", "--to", "oo"]).0, Some(2));
    assert_eq!(failure(&["sum", "binomial(n, k)/(k + 1)", "--from=-oo", "--to", "oo"]).0, Some(2));
    assert_eq!(json(&["prove", "Sum(1/k^2, (k, 1, oo)) = pi^2/6"])["holds"], true);
    assert_eq!(failure(&["sum", "1/2^k", "--from", "oo", "--to", "0"]).0, Some(2));
}
