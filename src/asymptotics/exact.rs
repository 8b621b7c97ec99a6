//! The leading terms of a closed form as its index tends to infinity.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::head::{Head, Scale};
use crate::closed_form::is_zero_throughout;
use crate::formula::{Binder, Constant, Formula, Function, Node};

/// What stands before a head.
#[derive(Clone, PartialEq)]
enum Weight {
    /// A nonzero constant, up to `1 + o(1)`.
    Known(Formula),
    /// `O(1)`.
    Bounded,
    /// `o(1)`, where terms have cancelled.
    Vanishing,
}

#[derive(Clone)]
struct Term {
    weight: Weight,
    head: Head,
}

impl Term {
    fn of(constant: Formula, head: Head) -> Self {
        Self { weight: Weight::Known(constant), head }
    }

    fn times(&self, other: &Self) -> Self {
        let weight = match (&self.weight, &other.weight) {
            (Weight::Known(a), Weight::Known(b)) => Weight::Known(a * b),
            (Weight::Vanishing, _) | (_, Weight::Vanishing) => Weight::Vanishing,
            _ => Weight::Bounded,
        };
        let (a, b) = (&self.head, &other.head);
        let head = Head {
            factorial: &a.factorial + &b.factorial,
            ratio: &a.ratio * &b.ratio,
            log_power: a.log_power + b.log_power,
            ..Head::of_power(&a.power + &b.power)
        };
        Self { weight, head }
    }

    fn reciprocal(&self) -> Option<Self> {
        let (Weight::Known(constant), 0) = (&self.weight, self.head.log_power) else { return None };
        let head = Head {
            factorial: -&self.head.factorial,
            ratio: self.head.ratio.pow(-1),
            ..Head::of_power(-&self.head.power)
        };
        Some(Self::of(constant.pow(-1), head))
    }
}

fn power(constant: Formula, exponent: Formula) -> Vec<Term> {
    Vec::from_iter((!constant.is_zero()).then(|| Term::of(constant, Head::of_power(exponent))))
}

/// The heads that no other term of the formula outgrows, each with its constant. There are none for 0, and it is
/// `None` if the formula has a part whose growth is not known here.
pub(super) fn leading_terms(formula: &Formula, index: &str, scale: &mut Scale) -> Option<Vec<(Formula, Head)>> {
    let known = |term: Term| match term.weight {
        Weight::Known(constant) if !constant.is_undefined() => Some((constant, term.head)),
        _ => None,
    };
    Reader { scale }.terms(formula, index)?.into_iter().map(known).collect()
}

/// Whether two heads without exponential sums are the same function.
pub(super) fn is_same_head(a: &Head, b: &Head, scale: &mut Scale) -> bool {
    (&a.factorial, a.log_power, &a.exponential) == (&b.factorial, b.log_power, &b.exponential)
        && scale.is_same(&a.ratio, &b.ratio)
        && scale.is_same(&a.power, &b.power)
}

struct Reader<'a> {
    scale: &'a mut Scale,
}

impl Reader<'_> {
    /// Collects like terms, and drops those that another outgrows.
    fn sum(&mut self, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut collected: Vec<Term> = Vec::new();
        for term in terms {
            let Some(like) = collected.iter_mut().find(|other| is_same_head(&other.head, &term.head, self.scale))
            else {
                collected.push(term);
                continue;
            };
            like.weight = match (&like.weight, term.weight) {
                (Weight::Known(a), Weight::Known(b)) if is_zero_throughout(&(a + &b), &[]) => Weight::Vanishing,
                (Weight::Known(a), Weight::Known(b)) => Weight::Known(a + b),
                (Weight::Vanishing, other) => other,
                (own, Weight::Vanishing) => own.clone(),
                _ => Weight::Bounded,
            };
        }
        let mut hides = |other: &Term, term: &Term| match self.scale.compare(&other.head, &term.head) {
            Some(Ordering::Equal) => term.weight == Weight::Vanishing && other.weight != Weight::Vanishing,
            ordering => ordering == Some(Ordering::Greater),
        };
        collected.iter().filter(|term| !collected.iter().any(|other| hides(other, term))).cloned().collect()
    }

    fn product(&mut self, a: &[Term], b: &[Term]) -> Vec<Term> {
        self.sum(a.iter().flat_map(|a| b.iter().map(|b| a.times(b))))
    }

    fn terms(&mut self, formula: &Formula, n: &str) -> Option<Vec<Term>> {
        if !formula.contains(n) {
            return Some(power(formula.clone(), 0.into()));
        }
        match formula.node() {
            Node::Symbol(_) => Some(power(1.into(), 1.into())),
            Node::Sum(terms) => {
                let all = terms.iter().map(|term| self.terms(term, n)).collect::<Option<Vec<_>>>()?;
                Some(self.sum(all.into_iter().flatten()))
            }
            Node::Product(factors) => factors.iter().try_fold(power(1.into(), 0.into()), |all, factor| {
                let own = self.terms(factor, n)?;
                Some(self.product(&all, &own))
            }),
            Node::Power(base, exponent) => self.power(base, exponent, n),
            Node::Call(Function::Gamma, z) => gamma(&z[0], n),
            Node::Call(Function::Factorial, z) => gamma(&(&z[0] + 1), n),
            Node::Call(Function::Harmonic, arguments) => harmonic(&arguments[0], &arguments[1], n),
            Node::Call(function, arguments) => self.terms(&in_powers_and_gammas(function, arguments, n)?, n),
            Node::Bound(Binder::Sum, index, operands) => self.partial_sum(index, operands, n),
            Node::Bound(Binder::RootSum, name, operands) => self.terms(&over_each_root(name, operands)?, n),
            _ => None,
        }
    }

    fn power(&mut self, base: &Formula, exponent: &Formula, n: &str) -> Option<Vec<Term>> {
        const HIGHEST_POWER: u64 = 10_000;
        if !base.contains(n) {
            let [slope, offset] = exponent.linear_in(n)?;
            let head = Head { ratio: base.pow(slope), ..Head::of_power(0.into()) };
            return Some(Vec::from_iter((!base.is_zero()).then(|| Term::of(base.pow(offset), head))));
        }
        let count = exponent.to_integer().filter(|count| count.unsigned_abs() <= HIGHEST_POWER)?;
        let terms = match &self.terms(base, n)?[..] {
            terms if count > 0 => terms.to_vec(),
            [only] => vec![only.reciprocal()?],
            _ => return None,
        };
        Some((1..count.abs()).fold(terms.clone(), |all, _| self.product(&all, &terms)))
    }

    /// A sum up to `n + offset` grows with its last terms, or converges.
    fn partial_sum(&mut self, k: &str, operands: &[Formula], n: &str) -> Option<Vec<Term>> {
        let [summand, first, last] = operands else { return None };
        let offset = (last - Formula::symbol(n)).to_integer().filter(|_| !summand.contains(n) && !first.contains(n))?;
        let (leading, mut sums) = (self.terms(summand, k)?, Vec::new());
        for term in &leading {
            let head = &term.head;
            let geometric = match head.factorial.is_zero() {
                true => self.scale.by_modulus(&head.ratio, &1.into())?,
                false => head.factorial.cmp(&BigRational::zero()),
            };
            let growth = match geometric {
                Ordering::Equal => self.scale.by_real_part(&head.power, &(-1).into())?,
                decided => decided,
            };
            let factor = match (geometric, growth) {
                (_, Ordering::Less) => {
                    let weight = exponential_series(summand, k, first).map_or(Weight::Bounded, Weight::Known);
                    sums.push(Term { weight, head: Head::of_power(0.into()) });
                    return (leading.len() == 1).then_some(sums);
                }
                (Ordering::Greater, _) => {
                    let tail = if head.factorial.is_zero() { &head.ratio / (&head.ratio - 1) } else { 1.into() };
                    Term::of(
                        tail * head.ratio.pow(offset),
                        Head::of_power(Formula::from(offset) * head.factorial.clone()),
                    )
                }
                _ if !head.ratio.is_one() => return None,
                (_, Ordering::Greater) => Term::of((&head.power + 1).pow(-1), Head::of_power(1.into())),
                _ if head.power.to_integer().is_none() => return None,
                _ => Term::of(
                    Formula::ratio(1, head.log_power as i64 + 1),
                    Head { log_power: 1, ..Head::of_power(1.into()) },
                ),
            };
            sums.push(term.times(&factor));
        }
        Some(self.sum(sums))
    }
}

/// By Stirling's formula, for an argument `a·n + b` with a positive rational a.
fn gamma(z: &Formula, n: &str) -> Option<Vec<Term>> {
    let [a, b] = z.linear_in(n)?;
    let factorial = a.to_number().filter(|a| a.is_positive())?.clone();
    let power = b - Formula::ratio(1, 2);
    let constant = Formula::from(2).sqrt() * Formula::from(Constant::Pi).sqrt() * a.pow(&power);
    Some(vec![Term::of(constant, Head { factorial, ratio: a.pow(&a), ..Head::of_power(power) })])
}

fn harmonic(last: &Formula, s: &Formula, n: &str) -> Option<Vec<Term>> {
    last.linear_in(n)?[0].to_number().filter(|slope| slope.is_positive())?;
    Some(match s.to_number()?.cmp(&BigRational::one()) {
        Ordering::Equal => vec![Term::of(1.into(), Head { log_power: 1, ..Head::of_power(0.into()) })],
        Ordering::Greater => power(Function::Zeta.of([s.clone()]), 0.into()),
        Ordering::Less => return None,
    })
}

/// The sum from `first` to infinity of `c·z^k/(k + m)!`.
fn exponential_series(summand: &Formula, k: &str, first: &Formula) -> Option<Formula> {
    const MOST_TERMS_LEFT_OUT: i64 = 100;
    let argument =
        summand.factors().iter().map(Formula::base_and_exponent).find_map(|(base, exponent)| match base.node() {
            Node::Call(Function::Factorial, z) if exponent.to_integer() == Some(-1) && z[0].contains(k) => {
                Some(z[0].clone())
            }
            _ => None,
        })?;
    let shift = (&argument - Formula::symbol(k)).to_integer()?;
    let geometric = (summand * Function::Factorial.of([argument])).shift(k, -shift);
    let is_geometric = |factor: &Formula| {
        let (base, exponent) = factor.base_and_exponent();
        !base.contains(k) && exponent.linear_in(k).is_some()
    };
    let skipped = Some(first.to_integer()? + shift).filter(|skipped| *skipped <= MOST_TERMS_LEFT_OUT)?;
    let c = geometric.factors().iter().all(is_geometric).then(|| geometric.at(k, 0))?;
    let z = geometric.at(k, 1) / &c;
    let before = (0..skipped).map(|j| z.pow(j) / Function::Factorial.of([Formula::from(j)]));
    Some(c * (z.exp() - Formula::sum(before)))
}

fn over_each_root(name: &str, operands: &[Formula]) -> Option<Formula> {
    let degree = crate::formula::rational_polynomial(&operands[1], name)?.deg();
    Some(Formula::sum((0..degree).map(|index| operands[0].substitute(name, &operands[1].root(name, index)))))
}

/// A function of the index in terms of those whose growth is known.
fn in_powers_and_gammas(function: &Function, arguments: &[Formula], n: &str) -> Option<Formula> {
    let gamma = |z: Formula| Function::Gamma.of([z]);
    let wave = |angle: &Formula, sign: i64| (angle * Constant::I * sign).expand().exp();
    let root_five = || Formula::from(5).sqrt();
    let golden = |count: &Formula, sign: i64| ((root_five() * sign + 1) / 2).pow(count);
    let chebyshev = |count: &Formula, x: &Formula, sign: i64| (x + (x.pow(2) - 1).sqrt() * sign).pow(count);
    Some(match (function, arguments) {
        (Function::Rising, [a, count]) => gamma(a + count) / gamma(a.clone()),
        (Function::Binomial, [a, count]) if !a.contains(n) => {
            Formula::from(-1).pow(count) * gamma(count - a) / gamma(-a) / gamma(count + 1)
        }
        (Function::Binomial, [a, count]) => gamma(a + 1) / gamma(count + 1) / gamma(a - count + 1),
        (Function::Cos, [angle]) => (wave(angle, 1) + wave(angle, -1)) / 2,
        (Function::Sin, [angle]) => (wave(angle, 1) - wave(angle, -1)) / 2 / Constant::I,
        (Function::Fibonacci, [count]) => (golden(count, 1) - golden(count, -1)) / root_five(),
        (Function::Lucas, [count]) => golden(count, 1) + golden(count, -1),
        (Function::ChebyshevT, [count, x]) => (chebyshev(count, x, 1) + chebyshev(count, x, -1)) / 2,
        (Function::ChebyshevU, [count, x]) => {
            (chebyshev(&(count + 1), x, 1) - chebyshev(&(count + 1), x, -1)) / (x.pow(2) - 1).sqrt() / 2
        }
        // The mean of the powers of a root of unity picks out one residue.
        (Function::Cases, [count, branches @ ..]) => {
            let period = branches.len() as i64;
            let picked = |(residue, branch): (i64, &Formula)| {
                let character = |turns: i64| {
                    super::conjugates::unit(turns, period).pow(count)
                        * super::conjugates::unit(-turns * residue, period)
                };
                Formula::sum((0..period).map(character)) * branch / period
            };
            Formula::sum((0..).zip(branches).map(picked))
        }
        _ => return None,
    })
}
