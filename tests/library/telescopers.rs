//! Telescopers: their certificates by substitution, and their orders against Zeilberger's linear system.

use indicial::Tower;
use indicial::formula::Formula;
use indicial::prelude::*;
use indicial::telescoping::{Kind, Telescoper, telescope};

use crate::common::*;

fn found(term: &str, variables: [&str; 2], kind: Kind) -> Result<Option<Telescoper<Rationals>>, Error> {
    telescope(&Tower::new(Rationals), &term.parse()?, variables, kind, &limits())
}

/// The order, after the certificate has been checked at two points.
fn order_of_sum(text: &str) -> Option<usize> {
    let telescoper = found(text, ["n", "k"], Kind::Sum).unwrap_or_else(|error| panic!("{text}: {error}"))?;
    let (term, certificate): (Formula, _) = (text.parse().unwrap(), telescoper.certificate().unwrap());
    for (n, k) in [(38, 7), (46, 11)] {
        let at = |formula: &Formula, n: i64, k: i64| {
            let values =
                [("n", n.into()), ("k", k.into()), ("q", "3/2".parse().unwrap()), ("a", "2/7".parse().unwrap())];
            values.iter().fold(formula.clone(), |formula, (name, value)| formula.substitute(name, value))
        };
        let left =
            Formula::sum(telescoper.coefficients().iter().zip(n..).map(|(c, moved)| at(c, n, k) * at(&term, moved, k)));
        let [before, after] = [k, k + 1].map(|k| at(&certificate, n, k) * at(&term, n, k));
        assert!(left.to_number().is_some() && left == after - before, "{text}");
    }
    Some(telescoper.coefficients().len() - 1)
}

fn order_of_integral(text: &str, kind: Kind) -> Option<usize> {
    let telescoper = found(text, ["x", "t"], kind).unwrap_or_else(|error| panic!("{text}: {error}"))?;
    let (term, mut left): (Formula, Formula) = (text.parse().unwrap(), 0.into());
    let mut moved = term.clone();
    for c in telescoper.coefficients() {
        left = left + c * &moved;
        moved = if kind == Kind::Integral { moved.derivative("x").unwrap() } else { moved.shift("x", 1) };
    }
    let right = (telescoper.certificate().unwrap() * term).derivative("t").unwrap();
    let at = |formula: Formula| {
        let values = [("x", "7"), ("t", "3/11"), ("a", "2/7")];
        values
            .iter()
            .fold(formula, |formula, (name, value)| formula.substitute(name, &value.parse().unwrap()))
            .approximate()
            .unwrap()
    };
    let ([a, b], [c, d]) = (at(left), at(right));
    assert!((a - c).hypot(b - d) <= 1e-7 * (1.0 + a.hypot(b)), "{text}");
    Some(telescoper.coefficients().len() - 1)
}

#[test]
fn sums_get_the_known_orders() {
    for (term, order) in [
        ("binomial(n, k)^5", 3),
        ("(-1)^k*binomial(n, k)", 0),
        ("binomial(n, k) - binomial(n, k - 1)", 0),
        ("binomial(n, k)*binomial(n + k, k)*a^k", 2),
        ("1/(n + 3*k + 1)", 3),
        ("1/((n + k)^2 + 1)", 1),
        ("1/(n^2 + k^2 + 1) - 1/(n^2 + (k + 1)^2 + 1) + 1/(2*n + k)", 1),
        ("RisingFactorial(-n/2, k)/factorial(k)^2", 4),
        ("1/factorial(k)", 1),
        ("qbinomial(n, k, q)", 2),
        ("qbinomial(n, k, q^2)*q^k", 2),
        ("q^(k^2)/(qpochhammer(q, q, k)*qpochhammer(q, q, n - k))", 2),
        ("q^k/(1 - a*q^(n + 2*k))", 2),
    ] {
        assert_eq!(order_of_sum(term), Some(order), "{term}");
    }
}

#[test]
fn a_denominator_that_is_not_linear_in_integers_leaves_no_telescoper() {
    for term in ["1/(n^2 + k^2 + 1)", "1/(n*k + 1)", "binomial(n, k)/(k + a*n)", "2^k/(k^2 + n)", "1/(q^n + q^k + 1)"] {
        assert_eq!(order_of_sum(term), None, "{term}");
    }
    assert_eq!(order_of_integral("exp(t)/(t + x)", Kind::IndexedIntegral), None);
}

#[test]
fn integrals_get_the_known_orders() {
    for (term, kind, order) in [
        ("1/sqrt(t*(1 - t)*(x - t))", Kind::Integral, 2),
        ("exp(x*(t - 1/t)/2)/t", Kind::Integral, 2),
        ("exp(t^3/3 - x*t)", Kind::Integral, 2),
        ("t^a*(1 - t)^(1/3)*(x + t)^(-1/5)", Kind::Integral, 2),
        ("1/(t^2 + t + x)", Kind::Integral, 1),
        ("x*t^2 + 1/(t + x)^2", Kind::Integral, 0),
        ("t*exp(t*x) + exp(t*x)", Kind::Integral, 0),
        ("t^x*(1 - t)^a", Kind::IndexedIntegral, 1),
        ("(1 + t + t^2)^x/t^(x + 1)", Kind::IndexedIntegral, 2),
        ("(1 - t^2)^(x/2)", Kind::IndexedIntegral, 2),
        ("t^x*exp(-t^2)/factorial(x)", Kind::IndexedIntegral, 2),
        ("t^x/(1 + t)", Kind::IndexedIntegral, 1),
    ] {
        assert_eq!(order_of_integral(term, kind), Some(order), "{term}");
    }
}

/// Whether `Σ cᵢ·F(n + i, k) = Δ(p(k)·F/d(k))` has a solution of this order, at one large `n`. The denominator `d` is
/// that of `F(n + order, k)/F(n, k)` times a multiple of Gosper's.
fn has_ansatz(term: &Formula, n: i64, order: i64, denominator: &dyn Fn(i64) -> BigRational) -> bool {
    const DEGREE: i32 = 16;
    let at = |n: i64, k: i64| term.substitute("n", &n.into()).substitute("k", &k.into()).to_number().unwrap().clone();
    let part = |k: i64, power: i32| Rationals.integer(k).pow(power) * at(n, k) / denominator(k);
    let row = |k: i64| {
        (0..=DEGREE).map(|power| part(k + 1, power) - part(k, power)).chain((0..=order).map(|i| at(n + i, k))).collect()
    };
    let rows: Vec<Vec<_>> = (3..33).map(row).collect();
    let kernel = Rationals.kernel(&rows, rows[0].len());
    kernel.iter().any(|vector| vector[DEGREE as usize + 1..].iter().any(|c| !Rationals.is_zero(c)))
}

#[test]
fn random_terms_get_a_valid_telescoper_and_none_of_lower_order() {
    const N: i64 = 101;
    for seed in seeds(12) {
        let dice = &mut Dice::new(seed);
        let [power, offset, slope] = [dice.between(1, 2), dice.between(0, 3), dice.between(1, 2)];
        let (other, base) =
            (dice.pick(&["1", "binomial(n + k, k)", "binomial(2*k, k)", "1/factorial(k)"]), dice.pick(&[1, -1, 2, -4]));
        let text = format!("binomial(n, k)^{power}*{other}*({base})^k*(n + {slope}*k + {offset})");
        let order = order_of_sum(&text).unwrap() as i64;
        let has = |order: i64| {
            let shifts =
                |k: i64| (1..=order).map(|i| Rationals.integer(N + i - k).pow(power as i32)).product::<BigRational>();
            has_ansatz(&text.parse().unwrap(), N, order, &|k| shifts(k) * Rationals.integer(N + slope * k + offset))
        };
        assert!(has(order) && (order == 0 || !has(order - 1)), "{text}: {order}");
    }
}

#[test]
fn terms_outside_the_class_are_refused() {
    let kind = |term, kind| found(term, ["n", "k"], kind).err().map(|error| error.kind());
    for term in
        ["k^n", "factorial(k^2)", "binomial(n, k) + 2^k", "binomial(a*n, k)", "k*qbinomial(n, k, q)", "0^k", "sin(k)"]
    {
        assert_eq!(kind(term, Kind::Sum), Some(ErrorKind::Unsupported), "{term}");
    }
    assert_eq!(kind("sin(n*k)", Kind::Integral), Some(ErrorKind::Unsupported));
    assert_eq!(
        kind("binomial(n, k) + binomial(n, k + 1) - binomial(n + 1, k + 1)", Kind::Sum),
        Some(ErrorKind::InvalidInput)
    );
}
