//! Antiderivatives, against difference quotients, and the floating-point values that those rely on.

use indicial::calculus::antiderivative;
use indicial::formula::Formula;
use indicial::prelude::*;

use crate::common::{Dice, limits, seeds};
use crate::differential_formulas::value;

fn check(integrand: &Formula) {
    let integral = antiderivative(&Rationals, integrand, "x", &limits()).unwrap();
    assert!(!integral.to_string().contains("integral"), "{integrand}: {integral}");
    let at = |f: &Formula, step: i64| value(f, &(Formula::from(43_000 + step) / 100_000)).unwrap();
    let (slope, wanted) = ((at(&integral, 1) - at(&integral, -1)) * 50_000.0, at(integrand, 0));
    assert!((slope - wanted).norm() < 1e-5 * (1.0 + wanted.norm()), "{integrand}: {integral}");
}

#[test]
fn each_method_integrates() {
    let integrands = "1/(x^3 + 2); x/(x^4 + 1); 1/(x^4 + 1); 1/(x^5 + x + 3); 1/(x^2 - a); \
        (x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4); (x^2 - 1)/(x^4 + 1); 1/(5 + 4*sin(x)); sqrt(x)/(4 - x)^(3/2); \
        exp(-a*x^2 + x); exp(2*x)/(x - 1)^3; \
        exp(1/x); exp(x)/sqrt(x); x*2^x; x^a*log(x)^2; sqrt(1 - x^2); 1/(x*sqrt(x^2 + a)); 1/sqrt(x - x^2); \
        1/((x^2 + 1)*sqrt(x^2 + 2)); sqrt(x)/(x + 1); exp(sqrt(x)); x*exp(x)*cos(3*x + 1); sin(x)^3; tan(x); \
        1/cos(x); 1/(2 + cos(x)); x/cos(x)^2; 1/(1 + exp(x)); tanh(x); 1/(x*log(x)); x*atan(x); erf(x); asin(x); cos(log(x))";
    integrands.split(';').for_each(|text| check(&text.parse().unwrap()));
}

#[test]
fn a_root_keeps_its_sign() {
    let answer = indicial::ode::DifferentialEquation::new("x", [0, 1])
        .with_right_side("sqrt(1 - cos(x)^2)".parse::<Formula>().unwrap());
    let answer = answer.with_value(0, -1, 0).solve(&Rationals, &limits()).unwrap();
    let rise = value(answer.solution().unwrap(), &"-1/2".parse().unwrap()).unwrap();
    assert!((rise.re - (0.5f64.cos() - 1f64.cos())).abs() < 1e-9, "{answer:?}");
}

#[test]
fn derivatives_of_random_formulas_are_integrated() {
    let monomials =
        ["1", "exp(x^3)", "exp(1/x)*x^(1/3)", "sqrt(x^2 + 3)", "sin(2*x)*exp(x)", "log(x + 1)", "erf(x)", "Ei(2*x)"];
    for seed in seeds(12) {
        let mut dice = Dice::new(seed);
        let mut term = || {
            let [a, b, c] = [(); 3].map(|()| dice.between(1, 4));
            format!("({a}*x^{b} - 1)/(x + {c})^{}*{}", dice.between(0, 2), dice.pick(&monomials))
        };
        check(&format!("{} + {}", term(), term()).parse::<Formula>().unwrap().derivative("x").unwrap());
    }
}

#[test]
fn higher_functions_have_their_tabulated_values() {
    for (text, wanted) in [
        ("besselj(0, 1)", 0.765_197_686_557_966_6),
        ("bessely(1, 2)", -0.107_032_431_540_937_5),
        ("besseli(1/2, 1)", 0.937_674_888_245_488),
        ("besselk(0, 1)", 0.421_024_438_240_708_3),
        ("airyai(1)", 0.135_292_416_312_881_4),
        ("airybiprime(-1)", 0.592_375_626_422_792_4),
        ("erf(2)", 0.995_322_265_018_952_7),
        ("erfi(1)", 1.650_425_758_797_542_8),
        ("Ei(-1)", -0.219_383_934_395_520_27),
        ("hyper([1, 1], [], -1)", 0.596_347_362_323_194),
        ("hyper([1, 1], [2], -3)", 4f64.ln() / 3.0),
        ("Integral(1/sqrt(t), (t, 0, 4))", 4.0),
    ] {
        let got = text.parse::<Formula>().unwrap().approximate();
        assert!(got.is_some_and(|[real, imaginary]| (real - wanted).hypot(imaginary) < 1e-6), "{text}: {got:?}");
    }
}
