//! Each printed closed form is read back, evaluated in floating point, and put into its equation.

use indicial::factor::Factorable;
use indicial::prelude::*;
use num_complex::Complex64;
use num_traits::ToPrimitive;

use crate::calculator::Formula;
use crate::common::*;

/// Integrals start here, near the points at which solutions are evaluated.
const START: f64 = 0.3;
const PARAMETERS: [(&str, f64); 2] = [("a", 1.37), ("q", 0.41)];

/// Stirling's series, far enough to the right.
fn gamma(z: Complex64) -> Complex64 {
    if z.re < 20.0 {
        return gamma(z + 1.0) / z;
    }
    let tail = 1.0 / (12.0 * z) - 1.0 / (360.0 * z.powi(3)) + 1.0 / (1260.0 * z.powi(5));
    ((z - 0.5) * z.ln() - z + tail).exp() * std::f64::consts::TAU.sqrt()
}

fn infinite_product(factor: impl Fn(i32) -> Complex64) -> Complex64 {
    assert!((factor(300) - 1.0).norm() < 1e-14, "an infinite product diverges");
    (0..300).map(factor).product()
}

fn value(formula: &Formula, names: &[(&str, f64)]) -> Complex64 {
    let (function, items) = match formula {
        Formula::Number(n) => return n.to_f64().unwrap().into(),
        Formula::Name(name) => return names.iter().chain(&PARAMETERS).find(|pair| pair.0 == name).unwrap().1.into(),
        Formula::Apply(function, items) => (function.as_str(), &items[..]),
    };
    let with = |name: &str, at: f64| value(&items[0], &[&[(name, at)], names].concat());
    match (function, items) {
        ("product", [_, Formula::Apply(_, range)]) => match &range[..] {
            [Formula::Name(j), _, Formula::Name(end)] if end == "infinity" => infinite_product(|i| with(j, i.into())),
            [Formula::Name(j), from, to] => {
                (value(from, names).re as i32..=value(to, names).re as i32).map(|i| with(j, i.into())).product()
            }
            _ => panic!("a malformed product"),
        },
        ("integral", [_, x @ Formula::Name(name)]) => {
            let step = (value(x, names).re - START) / 100.0;
            (0..100).map(|i| with(name, START + step * (f64::from(i) + 0.5)) * step).sum()
        }
        // Adding 0 turns an imaginary part -0 into 0, which fixes the branch of the logarithm.
        _ => {
            Complex64::ZERO
                + match (function, &items.iter().map(|item| value(item, names)).collect::<Vec<_>>()[..]) {
                    ("+", [a, b]) => a + b,
                    ("-", [a, b]) => a - b,
                    ("*", [a, b]) => a * b,
                    ("/", [a, b]) => a.fdiv(*b),
                    ("^", [a, b]) if b.im == 0.0 && b.re.fract() == 0.0 => a.powi(b.re as i32),
                    ("^", [a, b]) => a.powc(*b),
                    ("!", [a]) => gamma(a + 1.0),
                    ("gamma", [a]) => gamma(*a),
                    ("exp", [a]) => a.exp(),
                    ("log", [a]) => a.ln(),
                    ("qpochhammer", [a, base]) => infinite_product(|j| 1.0 - a * base.powi(j)),
                    _ => panic!("unknown function {function}"),
                }
        }
    }
}

/// A product of factors with repeated, moved and irreducible ones among them.
fn certificate(dice: &mut Dice, has_parameter: bool) -> String {
    let factors = ["x", "(x + 1)", "(x + 12)", "(x - 3)", "(2*x + 1)", "(4*x + 1)", "(3*x - 7)", "(x^2 + 1)"];
    let more = ["(x^2 + 2*x + 2)", "(4*x^2 + 1)", "(x^3 - 2)", "2", "(-3)", "(x + C)", "(C*x + 1)", "C"];
    let power = |_| format!("{}^({})", dice.pick(&[factors, more].concat()), dice.pick(&[-2, -1, -1, 1, 1, 2]));
    (0..3).map(power).collect::<Vec<_>>().join("*").replace('C', if has_parameter { "a" } else { "(2/3)" })
}

/// `generator` applies the generator to a function at `x`.
fn solutions_satisfy_their_equation<A: Factorable>(
    algebra: &A,
    x: f64,
    generator: impl Fn(&dyn Fn(f64) -> Complex64) -> Complex64,
) {
    let has_parameter = algebra.field().generators().iter().any(|(name, _)| name == "a");
    for mut dice in seeds(60).map(Dice::new) {
        let certificate = certificate(&mut dice, has_parameter);
        let text = algebra.closed_form(&op(algebra, &certificate).coefficient(0), "x").unwrap();
        let solution = Formula::read(&text);
        let y = |x: f64| value(&solution, &[("x", x)]);
        let (found, wanted) = (generator(&y).fdiv(y(x)), value(&Formula::read(&certificate), &[("x", x)]));
        // A value past the range of floats shows nothing, but only an exponential may be so large.
        let is_lost = !y(x).norm().is_normal() && text.contains("exp");
        assert!(is_lost || (found - wanted).norm() < 1e-4 * (wanted.norm() + 1e-3), "{certificate}: {text}");
    }
}

fn with_parameter() -> RationalFunctions<Rationals> {
    RationalFunctions::new(Rationals, "a")
}

#[test]
fn hyperexponential_solutions() {
    let derivative = |y: &dyn Fn(f64) -> Complex64| (y(START + 1e-3 + 1e-7) - y(START + 1e-3 - 1e-7)) / 2e-7;
    solutions_satisfy_their_equation(&D, START + 1e-3, derivative);
    solutions_satisfy_their_equation(&Differential::new(with_parameter()), START + 1e-3, derivative);
}

#[test]
fn hypergeometric_solutions() {
    solutions_satisfy_their_equation(&S, 6.0, |y| y(7.0));
    solutions_satisfy_their_equation(&Shift::new(with_parameter()), 6.0, |y| y(7.0));
}

#[test]
fn q_hypergeometric_solutions() {
    for (text, q) in [("2", 2.0), ("1/2", 0.5), ("-3", -3.0), ("-2/3", -2.0 / 3.0), ("3/2", 1.5)] {
        solutions_satisfy_their_equation(&q_numeric(text), START, |y| y(q * START));
    }
    solutions_satisfy_their_equation(&q_symbolic(), START, |y| y(PARAMETERS[1].1 * START));
}

#[test]
fn the_base_of_a_product_is_below_one_or_assumed_to_be() {
    fn solution<K: IntegerRoots + Factorization>(k: &K, q: &str, certificate: &str) -> (String, Option<String>) {
        let algebra = QShift::new(k.clone(), values(k, q).remove(0)).unwrap();
        let form = algebra.solution(&poly(k, certificate).into(), "x").unwrap();
        (form.text, form.assumption)
    }
    let (gaussian, real) = (number_field("x^2 + 1"), number_field("x^2 - 2"));
    assert_eq!(solution(&Rationals, "2", "1 - x"), ("qpochhammer(x/2, 1/2)".into(), None));
    assert_eq!(solution(&Rationals, "1/2", "1 - x"), ("1/qpochhammer(x, 1/2)".into(), None));
    assert_eq!(solution(&real, "w", "1 - w*x"), ("qpochhammer(x, w/2)".into(), None));
    assert_eq!(solution(&gaussian, "(1 + w)/2", "1 - x").1, None);
    assert_eq!(solution(&gaussian, "(3 + 4*w)/5", "1 - x").1.unwrap(), "abs(4/5*w + 3/5) < 1");
    assert_eq!(solution(&real, "1 + w", "1 - x").1.unwrap(), "abs(w + 1) < 1");
    assert_eq!(solution(&with_parameter(), "1/a", "1 - x").1.unwrap(), "abs(1/a) < 1");
    assert_eq!(solution(&with_parameter(), "a", "a*x").1, None);
}
