//! Recurrences and closed forms of definite sums against direct addition.

use std::collections::BTreeMap;

use indicial::Tower;
use indicial::definite::{self, ClosedForm, DefiniteSum};
use indicial::formula::{Binder, Evaluator, Formula, Node};
use indicial::prelude::*;
use num_traits::{One, ToPrimitive, Zero};

use crate::common::*;

fn sum(term: &str, from: &str, to: &str, limits: &Limits) -> Result<DefiniteSum<Rationals>, Error> {
    definite::sum(&Tower::new(Rationals), &term.parse()?, ["n", "k"], &[from.parse()?, to.parse()?], limits)
}

/// The coefficients of `n`, `k` and 1.
#[derive(Clone, Copy)]
struct Linear([i64; 3]);

impl Linear {
    fn random(dice: &mut Dice, n: &[i64], k: &[i64]) -> Self {
        Self([dice.pick(n), dice.pick(k), dice.pick(&[0, 0, 0, 1, 1, -1, 2, -2, 3])])
    }

    fn at(self, n: i64, k: i64) -> i64 {
        self.0[0] * n + self.0[1] * k + self.0[2]
    }

    fn text(self) -> String {
        format!("({}*n + {}*k + {})", self.0[0], self.0[1], self.0[2])
    }
}

fn number(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

fn binomial(top: i64, low: i64) -> BigRational {
    (0..low).fold(number((low >= 0).into()), |product, i| product * number(top - i) / number(i + 1))
}

/// A product of binomials, a power and perhaps a linear factor, between linear bounds.
struct Drawn {
    binomials: Vec<(Linear, Linear, i32)>,
    base: i64,
    factor: (Linear, i32),
    bounds: [Linear; 2],
}

impl Drawn {
    fn new(dice: &mut Dice) -> Self {
        let count = dice.pick(&[1, 1, 2, 2, 2, 3]);
        let mut one = || {
            let top = Linear::random(dice, &[0, 1, 1, 1, 1, 2, -1], &[0, 0, 0, 1, 1, -1, 2]);
            (top, Linear::random(dice, &[0, 0, 0, 1, 1], &[1, 1, 1, 1, -1, 2]), dice.pick(&[1, 1, 1, 1, 1, 1, 1, -1]))
        };
        let binomials = (0..count).map(|_| one()).collect();
        let factor = (Linear::random(dice, &[0, 0, 1], &[1, 1, 2, -1]), dice.pick(&[0, 0, 0, 0, 1, -1]));
        let from = Linear::random(dice, &[0, 0, 0, 0, -1, 1], &[0]);
        let to = Linear::random(dice, &[1, 1, 1, 2, 3].map(|slope: i64| slope.max(from.0[0] + 1)), &[0]);
        Self { binomials, base: dice.pick(&[1, 1, 1, -1, -1, 2, -2]), factor, bounds: [from, to] }
    }

    fn text(&self) -> String {
        let binomials =
            self.binomials.iter().map(|(a, b, count)| format!("binomial({}, {})^({count})", a.text(), b.text()));
        let others = [format!("({})^k", self.base), format!("{}^({})", self.factor.0.text(), self.factor.1)];
        binomials.chain(others).collect::<Vec<_>>().join("*")
    }

    /// `None` if a term divides by zero, or the range runs backwards.
    fn added(&self, n: i64) -> Option<BigRational> {
        let [from, to] = self.bounds.map(|bound| bound.at(n, 0));
        let term = |k: i64| {
            let binomials = self.binomials.iter().map(|(a, b, count)| (binomial(a.at(n, k), b.at(n, k)), *count));
            let others = [(number(self.base), k as i32), (number(self.factor.0.at(n, k)), self.factor.1)];
            let mut powers = binomials.chain(others);
            powers.try_fold(BigRational::one(), |all, (base, count)| {
                (count >= 0 || !base.is_zero()).then(|| all * base.pow(count))
            })
        };
        (to + 1 >= from).then(|| (from..=to).map(term).sum())?
    }

    /// Equal factors above and below the line cancel as the term is read.
    fn cancels(&self) -> bool {
        let key = |(a, b, _): &(Linear, Linear, i32)| (a.0, b.0);
        self.binomials.iter().any(|a| self.binomials.iter().any(|b| key(a) == key(b) && a.2 != b.2))
    }
}

/// Exactly, or in floating point where roots are left.
fn is_value(formula: &Formula, n: i64, expected: &BigRational) -> bool {
    let value = traced(&formula.substitute("n", &n.into())).expand();
    value.to_number().map(|number| number == expected).unwrap_or_else(|| {
        let size: f64 = value.terms().iter().map(|term| term.approximate().map_or(0.0, |[x, y]| x.hypot(y))).sum();
        value.approximate().is_some_and(|[x, y]| (x - expected.to_f64().unwrap()).hypot(y) <= 1e-8 * size)
    })
}

/// With each sum over roots as a trace.
fn traced(formula: &Formula) -> Formula {
    let Node::Bound(Binder::RootSum, name, operands) = formula.node() else { return formula.map(&mut traced) };
    let minimal = Evaluator::new(&RationalFunctions::new(Rationals, name), &limits()).value(&operands[1]).unwrap();
    let field = Extension::new(minimal.numerator(), name).unwrap();
    let term = Evaluator::new(&field, &limits()).value(&operands[0]).unwrap();
    let diagonal = |i: usize| field.mul(&term, &field.pow(&field.generator(), i as u64)).coefficient(i);
    (0..field.degree()).map(diagonal).sum::<BigRational>().into()
}

/// What came of one sum. Everything that is claimed is compared with direct addition, well past what was checked.
fn tried(drawn: &Drawn) -> &'static str {
    let (term, [from, to]) = (drawn.text(), drawn.bounds.map(Linear::text));
    let label = format!("{term} from {from} to {to}");
    let found = match sum(&term, &from, &to, &limits()) {
        Err(error) if error.kind() == ErrorKind::Undefined => {
            assert!((40..52).any(|n| drawn.added(n).is_none()), "{label}: {error}");
            return "undefined";
        }
        Err(error) if matches!(error.kind(), ErrorKind::LimitReached(_)) => return "past a limit",
        found => found.unwrap_or_else(|error| panic!("{label}: {error}")),
    };
    let order = found.coefficients.len() as i64 - 1;
    let end = found.start + found.initial.len() as i64 + 14;
    let sums: BTreeMap<_, _> = (found.start..=end + order).map(|n| (n, drawn.added(n).expect(&label))).collect();
    assert!(found.initial.iter().zip(sums.values()).all(|(value, sum)| value.to_number() == Some(sum)), "{label}");
    assert!(found.start == 0 || drawn.added(found.start - 1).is_none(), "{label}");
    for n in found.holds_from..=end {
        let weights: Vec<_> = found.coefficients.iter().map(|c| c.at("n", n).to_number().unwrap().clone()).collect();
        let left = weights.iter().zip(n..).map(|(weight, at)| weight * &sums[&at]).sum();
        assert!(is_value(&found.right, n, &left), "{label}: the recurrence fails at {n}");
        assert!(n + order < found.start + found.initial.len() as i64 || !weights[order as usize].is_zero(), "{label}");
    }
    // The search for closed forms of higher order is long, and is tested on its own.
    if order > 3 {
        return "recurrence";
    }
    match found.closed_form().unwrap_or_else(|error| panic!("{label}: {error}")) {
        ClosedForm::Found(solution) => {
            assert!(
                (solution.valid_from..=end).all(|n| is_value(&solution.formula, n, &sums[&n])),
                "{label}: {}",
                solution.formula
            );
            assert!(solution.earlier.iter().all(|(n, value)| value.to_number() == Some(&sums[n])), "{label}");
            "closed form"
        }
        ClosedForm::NoneExists => "no closed form",
        _ => "recurrence",
    }
}

#[test]
fn random_products_of_binomials_agree_with_direct_addition() {
    let mut counts = BTreeMap::new();
    for drawn in seeds(24).map(|seed| Drawn::new(&mut Dice::new(seed))).filter(|drawn| !drawn.cancels()) {
        *counts.entry(tried(&drawn)).or_insert(0) += 1;
    }
    println!("{counts:?}");
    assert!(counts["closed form"] >= 4, "{counts:?}");
}

fn closed_form(term: &str, from: &str, to: &str) -> (String, i64) {
    match sum(term, from, to, &limits()).and_then(|sum| sum.closed_form()) {
        Ok(ClosedForm::Found(solution)) => (solution.formula.to_string(), solution.valid_from),
        other => panic!("{term}: {other:?}"),
    }
}

#[test]
fn the_classical_sums_come_out_in_their_usual_forms() {
    let saalschuetz = "rf(a, k)*rf(b, k)*rf(-n, k)/(factorial(k)*rf(c, k)*rf(1 + a + b - c - n, k))";
    let q_saalschuetz = "qpochhammer(q^(-n), q, k)*qpochhammer(a, q, k)*qpochhammer(b, q, k)*q^k\
                         /(qpochhammer(c, q, k)*qpochhammer(q, q, k)*qpochhammer(a*b*q^(1 - n)/c, q, k))";
    let dixon = "(-1)^k*binomial(n + b, n + k)*binomial(b + c, b + k)*binomial(c + n, c + k)";
    for [term, from, to, expected] in [
        ["binomial(n, k)*x^k*y^(n - k)", "0", "n", "(x + y)^n"],
        ["binomial(a, k)*binomial(b, n - k)", "0", "n", "binomial(a + b, n)"],
        [dixon, "-n", "n", "(n + b + c)!/(b!*c!*n!)"],
        [
            &saalschuetz.replace("rf", "RisingFactorial"),
            "0",
            "n",
            "rf(c - a, n)*rf(c - b, n)/(rf(c - a - b, n)*rf(c, n))",
        ],
        ["qbinomial(n, k, q)*q^(k*(k - 1)/2)*z^k", "0", "n", "(-z; q)_n"],
        ["qbinomial(a, k, q)*qbinomial(b, n - k, q)*q^(k*(b - n + k))", "0", "n", "qbinomial(a + b, n)"],
        ["qbinomial(n, k, q)^2*q^(k^2)", "0", "n", "qbinomial(2*n, n)"],
        [q_saalschuetz, "0", "n", "(c/a; q)_n*(c/b; q)_n/((c/(a*b); q)_n*(c; q)_n)"],
        ["(-1)^k*2^(k*(3*k + 1)/2)*qbinomial(2*n, n + k, 2)^3", "-n", "n", "(2; 2)_(3*n)/((2; 2)_n)^3"],
        ["binomial(n - k, k)*(-1)^k*2^(n - 2*k)", "0", "floor(n/2)", "n + 1"],
        ["(-1)^(k + 1)*binomial(n, k)/k", "1", "oo", "harmonic(n)"],
        ["qbinomial(n, k, q)*q^(k/2)", "0", "n", "(-sqrt(q); sqrt(q))_n"],
        ["binomial(2*n, n + k)^2", "-oo", "oo", "binomial(4*n, 2*n)"],
    ] {
        assert_eq!(closed_form(term, from, to), (expected.to_owned(), 0), "{term}");
    }
}

#[test]
fn late_changes_of_the_term_are_seen() {
    assert_eq!(closed_form("(-1)^k*binomial(n, k)*k^12", "0", "n"), ("0".to_owned(), 13));
    // The top is negative up to n = 24, and the range cuts the row short until then.
    assert_eq!(closed_form("binomial(n - 25, k)", "0", "n").1, 25);
    assert_eq!(sum("2^k/(n - 21)", "0", "floor(n/2)", &limits()).unwrap().start, 22);
    let late_pole = sum("binomial(n, k)/(n - 30)", "0", "n", &limits()).unwrap();
    assert_eq!((late_pole.start, &late_pole.earlier[30]), (31, &(30, None)));
}

#[test]
fn formulas_in_two_names_hold_at_their_natural_values() {
    let mut found = 0;
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let mut form = |k: &[i64]| [dice.pick(&[0, 0, 1, -1]), dice.pick(&[0, 1, 1]), dice.pick(k)];
        let arguments = [form(&[0, 0, 1, -1]), form(&[1, 1, -1]), form(&[0, 0, 1]), form(&[1, -1, 0])];
        let (sign, ends) = (dice.pick(&[1, -1]), dice.pick(&[[[1, 0], [0, 1]], [[-1, 0], [0, 1]], [[0, 0], [1, 1]]]));
        let [a, b, c, d] = arguments.map(|[m, n, k]| format!("{m}*m + {n}*n + {k}*k"));
        let term = format!("({sign})^k*binomial({a}, {b})*binomial({c}, {d})");
        let bounds = ends.map(|[m, n]| format!("{m}*m + {n}*n").parse().unwrap());
        let sum = definite::natural_sum(&Tower::new(Rationals), &term.parse().unwrap(), "k", &bounds, &limits());
        let Some(sum) = sum.unwrap_or_else(|error| {
            assert_ne!(error.kind(), ErrorKind::Internal, "{term}: {error}");
            None
        }) else {
            continue;
        };
        found += 1;
        for (m, n) in (0..9).flat_map(|m| (0..9).map(move |n| (m, n))) {
            let at = |formula: &Formula| formula.substitute("m", &m.into()).at("n", n);
            let value = |k: i64| {
                let [a, b, c, d] = arguments.map(|[x, y, z]| x * m + y * n + z * k);
                number(sign).pow(k as i32) * binomial(a, b) * binomial(c, d)
            };
            let [from, to] = ends.map(|[x, y]| x * m + y * n);
            if sum.nonnegative.iter().all(|own| at(own).to_integer() >= Some(0)) {
                assert_eq!(
                    at(&sum.formula),
                    (from..=to).map(value).sum::<BigRational>().into(),
                    "{term}, {ends:?}, {m}, {n}"
                );
            }
        }
    }
    assert!(found >= 3, "{found}");
}

#[test]
fn sums_outside_the_class_are_refused() {
    let kind = |term, from, to| sum(term, from, to, &limits()).err().map(|error| error.kind());
    assert_eq!(kind("binomial(n, k)/(n - 2*k)", "0", "n"), Some(ErrorKind::Undefined));
    assert_eq!(kind("1/binomial(n, k)", "0", "2*n"), Some(ErrorKind::Undefined));
    assert_eq!(kind("binomial(n, k)", "n", "5"), Some(ErrorKind::Undefined));
    assert_eq!(kind("1/(n^2 + k^2)", "1", "n"), Some(ErrorKind::Unsupported));
    assert_eq!(kind("binomial(n, k)*k^n", "0", "n"), Some(ErrorKind::Unsupported));
    assert_eq!(kind("binomial(n, k)", "0", "n^2"), Some(ErrorKind::Unsupported));
    assert_eq!(kind("binomial(n - k, k)", "0", "oo"), Some(ErrorKind::Unsupported));
    assert_eq!(kind("binomial(n, k - 5000)", "0", "2*n"), Some(ErrorKind::LimitReached(Limit::Effort)));
}
