//! The ways of computing the terms against each other. Term by term in balls is the plain one.

use super::summation::Method;
use super::*;
use crate::control::Limits;
use crate::formula::Formula;
use crate::ode::DifferentialEquation;

#[test]
fn the_fast_methods_agree_with_plain_balls() {
    let f = |text: &str| text.parse::<Formula>().unwrap();
    let cases: [(&[&str], &str, &str); 8] = [
        (&["x - 3", "7*x^2 + 2", "x^3 - 4*x + 1", "x^4 + 2*x^3 + 3*x^2 + x + 5"], "0", "3"),
        (&["-x", "0", "1"], "0", "-7 + I"),
        (&["x", "1", "x"], "x^2 - 1", "5/3"),
        (&["x^2 + 1/9", "x", "x^2"], "0", "2*I"),
        (&["x - 5", "x*(7*x - 1)", "x^2*(3 + x)", "x^3*(1 - I*x)"], "0", "sqrt(2)"),
        (&["x", "x", "3*x^2", "x^3*(1 + x)"], "1", "1 - I"),
        (&["10^20 + 1", "x", "10^19*(x + 2)^6"], "0", "1"),
        (&["-1", "(1 - x)^2"], "0", "99/100"),
    ];
    for (coefficients, right, point) in cases {
        let equation = DifferentialEquation::new("x", coefficients.iter().map(|c| f(c))).with_right_side(f(right));
        let coordinates = Vec::from_iter((1..coefficients.len() as i64).map(Formula::from));
        let mut solution = Solution::with_coordinates(&equation, &0.into(), &coordinates, &Limits::default()).unwrap();
        let mut value = |method, digits| {
            solution.method = method;
            solution.evaluate(&[f(point)], digits).unwrap().ball
        };
        let plain = value(Some(Method::Balls), 260);
        for method in [None, Some(Method::FixedPoint), Some(Method::Splitting)] {
            assert!(value(method, 200).contains(&plain), "{coefficients:?} by {method:?}");
        }
    }
}
