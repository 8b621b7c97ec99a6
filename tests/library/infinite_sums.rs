//! Values of infinite sums against their partial sums in floating point.

use indicial::Tower;
use indicial::definite::{InfiniteSum, infinite_sum};
use indicial::formula::Formula;
use indicial::prelude::*;

use crate::common::*;

fn sum(term: &str, from: i64) -> Result<InfiniteSum, Error> {
    let term = term.replace("rf", "RisingFactorial").parse()?;
    infinite_sum(&Tower::new(Rationals), &term, "k", &[from.into(), "oo".parse()?], &limits())
}

/// The limit of partial sums whose error is a series in `1/N` times `N^-decay`, by Richardson's method.
fn extrapolated(first: f64, quotient: &dyn Fn(f64) -> f64, decay: f64) -> f64 {
    let (mut term, mut total, mut sums) = (first, 0.0, Vec::new());
    for k in 0..1_u32 << 14 {
        total += term;
        term *= quotient(k.into());
        sums.extend((k >= 255 && (k + 1).is_power_of_two()).then_some(total));
    }
    for step in 0..5 {
        let factor = 2_f64.powf(decay + f64::from(step));
        sums = sums.windows(2).map(|pair| (factor * pair[1] - pair[0]) / (factor - 1.0)).collect();
    }
    sums[1]
}

/// `ψ⁽ᵐ⁾` and ζ have no floating-point values among formulas, so they are summed here.
fn value(formula: &Formula) -> f64 {
    use indicial::formula::{Function, Node};
    fn plain(formula: &Formula) -> Formula {
        let hurwitz = |s: i32, z: f64| match s {
            1 => {
                0.577_215_664_901_532_9
                    + extrapolated(1.0, &|k| (k + 1.0) * (k + z) / ((k + 2.0) * (k + z + 1.0)), 1.0) * (1.0 - z) / z
            }
            _ => extrapolated(z.powi(-s), &|k| ((k + z) / (k + z + 1.0)).powi(s), f64::from(s - 1)),
        };
        let number = match formula.node() {
            Node::Call(Function::Zeta, s) => hurwitz(value(&s[0]) as i32, 1.0),
            Node::Call(Function::Polygamma, z) => {
                let m = value(&z[0]) as i32;
                -(1..=m).map(|i| f64::from(-i)).product::<f64>() * hurwitz(m + 1, value(&z[1]))
            }
            _ => return formula.map(&mut plain),
        };
        BigRational::from_float(number).unwrap().into()
    }
    let [real, imaginary] = plain(formula).approximate().unwrap_or_else(|| panic!("{formula} has no value"));
    assert!(imaginary.abs() < 1e-6 * (1.0 + real.abs()), "{formula}");
    real
}

fn is_hyper(formula: &Formula) -> bool {
    formula.to_string().contains("hyper")
}

type Fraction = (i64, i64);

/// Compares the sum of `Π (upper)ₖ/Π (lower)ₖ·zᵏ`, if it converges, and returns its formula.
fn compared(upper: &[Fraction], lower: &[Fraction], z: Fraction) -> Option<Formula> {
    let float = |&(a, b): &Fraction| a as f64 / b as f64;
    let factors = |list: &[Fraction]| list.iter().map(|(a, b)| format!("*rf({a}/{b}, k)")).collect::<String>();
    let term = format!("({}/{})^k{}/(1{})", z.0, z.1, factors(upper), factors(lower));
    let quotient = |k: f64| {
        float(&z) * upper.iter().map(|a| k + float(a)).product::<f64>()
            / lower.iter().map(|a| k + float(a)).product::<f64>()
    };
    let decay =
        lower.iter().map(float).sum::<f64>() - upper.iter().map(float).sum::<f64>() - f64::from(u8::from(z == (1, 1)));
    let is_on_circle = upper.len() == lower.len() && z.0.abs() == z.1;
    let converges = if is_on_circle {
        decay > 1e-9
    } else {
        upper.len() < lower.len() || (upper.len() == lower.len() && z.0.abs() < z.1)
    };
    let found = sum(&term, 0);
    assert_eq!(found.as_ref().err().map(Error::kind), (!converges).then_some(ErrorKind::Undefined), "{term}");
    let formula = found.ok()?.value;
    if !is_on_circle || !is_hyper(&formula) {
        let expected = extrapolated(1.0, &quotient, if is_on_circle { decay } else { 1.0 });
        let size: f64 = formula.expand().terms().iter().filter_map(Formula::approximate).map(|[x, y]| x.hypot(y)).sum();
        assert!(
            (value(&formula) - expected).abs() < 1e-6 * (1.0 + expected.abs()) + 1e-12 * size,
            "{term} is {expected}, not {formula}"
        );
    }
    Some(formula)
}

/// Series that the table has, with `a` = 1/5, `b` = 2/7 and `c` = 1/9.
const KNOWN: &[(&[Fraction], &[Fraction], &[Fraction])] = &[
    (&[], &[(1, 1)], &[(3, 1), (-2, 1)]),
    (&[(1, 5)], &[(1, 1)], &[(1, 3), (-1, 1), (1, 1)]),
    (&[], &[(1, 1), (1, 2)], &[(2, 1), (-1, 4)]),
    (&[], &[(1, 1), (1, 3), (2, 3)], &[(1, 1), (-5, 1)]),
    (&[], &[(1, 1), (1, 4), (1, 2), (3, 4)], &[(1, 1), (-3, 1)]),
    (&[(1, 1)], &[(2, 1)], &[(1, 2), (-1, 3), (-1, 1)]),
    (&[(1, 2)], &[(3, 2)], &[(1, 2), (-1, 4), (-1, 1)]),
    (&[(1, 3)], &[(4, 3)], &[(1, 8), (-1, 2), (-1, 1)]),
    (&[(2, 3)], &[(5, 3)], &[(1, 2), (-1, 8), (-1, 1)]),
    (&[(1, 4)], &[(5, 4)], &[(1, 2), (-1, 1)]),
    (&[(3, 4)], &[(7, 4)], &[(1, 16), (-1, 1)]),
    (&[(1, 1), (1, 6), (1, 2)], &[(3, 1), (7, 6), (5, 2)], &[(1, 1), (-1, 1)]),
    (&[(1, 5), (1, 5), (1, 1)], &[(6, 5), (6, 5), (2, 1)], &[(1, 1), (-1, 1)]),
    (&[(1, 1)], &[(3, 2)], &[(1, 4), (-1, 2), (1, 1), (-1, 1)]),
    (&[(1, 1), (1, 1)], &[(3, 2), (2, 1)], &[(1, 2), (-1, 4), (1, 1)]),
    (&[(1, 2), (1, 2)], &[(1, 1), (3, 2)], &[(1, 3), (-1, 4), (1, 1)]),
    (&[(1, 1), (3, 2)], &[(2, 1), (2, 1)], &[(1, 3), (-1, 1), (1, 1)]),
    (&[(1, 5), (7, 10)], &[(1, 1), (1, 2)], &[(1, 4), (-1, 3)]),
    (&[(1, 5), (7, 10)], &[(1, 1), (2, 5)], &[(1, 3), (-1, 2)]),
    (&[(1, 5), (-1, 5)], &[(1, 1), (1, 2)], &[(1, 3), (-1, 2)]),
    (&[], &[(3, 2)], &[(2, 1), (-1, 1)]),
    (&[(1, 2)], &[(1, 1), (3, 2)], &[(2, 1), (-1, 1)]),
    (&[], &[(1, 1), (1, 5)], &[(2, 1), (-1, 1)]),
    (&[(1, 5), (2, 7)], &[(1, 1), (19, 9)], &[(1, 1)]),
    (&[(1, 5), (2, 7)], &[(1, 1), (87, 35)], &[(1, 1)]),
    (&[(1, 5), (2, 7)], &[(1, 1), (32, 35)], &[(-1, 1)]),
    (&[(1, 5), (2, 7)], &[(1, 1), (26, 35)], &[(1, 2)]),
    (&[(2, 7), (5, 7)], &[(1, 1), (1, 5)], &[(1, 2)]),
];

#[test]
fn known_series_and_those_contiguous_to_them_get_their_values() {
    for seed in seeds(2) {
        let dice = &mut Dice::new(seed);
        for (upper, lower, points) in KNOWN {
            let mut moved = |list: &[Fraction]| -> Vec<_> {
                list.iter().map(|&(a, b)| (a + b * dice.between(0, seed.min(2) as i64), b)).collect()
            };
            for z in *points {
                let Some(formula) = compared(&moved(upper), &moved(lower), *z) else { continue };
                assert!(seed > 0 || !is_hyper(&formula), "{upper:?} {lower:?} {z:?}: {formula}");
            }
        }
    }
}

#[test]
fn random_series_converge_or_diverge_as_they_should() {
    let mut converging = 0;
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let count = dice.between(0, 2);
        let lengths = [count, (count + dice.pick(&[0, 0, 0, 0, 1, 2, -1])).max(0)];
        let [upper, lower] = lengths
            .map(|length| Vec::from_iter((0..length).map(|_| (dice.between(1, 7), dice.pick(&[1, 1, 2, 2, 3, 4])))));
        converging += usize::from(
            compared(&upper, &lower, dice.pick(&[(1, 1), (1, 1), (-1, 1), (1, 2), (-1, 4), (3, 2)])).is_some(),
        );
    }
    assert!(converging >= 10);
}

#[test]
fn values_are_written_in_their_usual_forms() {
    for (term, from, expected, conditions) in [
        ("1/k^4", 1, "pi^4/90", ""),
        ("(-1)^k/(2*k + 1)^2", 0, "Catalan", ""),
        ("1/(k^2 + 1)", 0, "(1 + pi/tanh(pi))/2", ""),
        ("1/k - 1/(k + 1/2)", 1, "2 - 2*log(2)", ""),
        ("(-1)^k*x^(2*k + 1)/factorial(2*k + 1)", 0, "sin(x)", ""),
        ("binomial(2*k, k)*x^k/(k + 1)", 0, "(1 - sqrt(1 - 4*x))/(2*x)", "Abs(4*x) < 1"),
        ("binomial(k + m, k)*x^k", 0, "1/(1 - x)^(m + 1)", "Abs(x) < 1"),
        ("fibonacci(k)/2^k", 0, "2", ""),
        ("(-1)^k/(k^2 + 1)", 0, "(1 + pi/sinh(pi))/2", ""),
        ("binomial(k, m)*x^k", 0, "x^m/(1 - x)^(m + 1)", "Abs(x) < 1, m >= 0"),
        ("1/k^s", 1, "zeta(s)", "re(s - 1) > 0"),
        ("binomial(5, k)*3^k", 0, "1024", ""),
        (
            "(-1)^k*rf(a, k)*rf(b, k)/(rf(1 + a - b, k)*factorial(k))",
            0,
            "gamma(a - b + 1)*gamma(a/2 + 1)/(gamma(a + 1)*gamma(a/2 - b + 1))",
            "re(1 - b) > 0",
        ),
    ] {
        let found = sum(term, from).unwrap();
        assert_eq!(
            (found.value.to_string(), texts(&found.conditions).join(", ")),
            (expected.into(), conditions.into())
        );
    }
}

#[test]
fn parts_that_diverge_are_not_taken_for_a_verdict() {
    let kind = |term| sum(term, 1).err().map(|error| error.kind());
    // The two parts both behave like 1/k, and their difference converges.
    assert_eq!(kind("1/k - pi*binomial(2*k, k)^2/16^k"), Some(ErrorKind::Unsupported));
    // The first base is just below 1, and the second term is 1/k - 1/(k + 1).
    for term in ["(exp(pi*sqrt(163)) - 262537412640768743)^k", "(sin(1)^2 + cos(1)^2)/k - 1/(k + 1)"] {
        assert_eq!(kind(term), Some(ErrorKind::Unsupported), "{term}");
    }
    for term in ["1/k + 1/2^k", "2^k - (-2)^k", "1/sqrt(k)", "1/(k - 7)^2", "x^k*factorial(k)"] {
        assert_eq!(kind(term), Some(ErrorKind::Undefined), "{term}");
    }
}
