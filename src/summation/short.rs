//! The ranges that are too short for the formula's proof, or on which one of its exceptions vanishes.
//!
//! Each has a known number of terms, so the formula is compared with the sum itself.

use std::collections::BTreeSet;

use num_traits::{One, Signed, ToPrimitive};

use super::Hypergeometric;
use super::answer::{Answer, Remaining};
use super::direct::Total;
use super::facts::{depends_on, in_parameter, is_fraction, is_number};
use super::range::Range;
use super::term::{Affine, Factor};
use super::value::{Evaluator, integer_of};
use crate::control::Limit;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// The values before the formula holds are listed up to this many.
const MOST_LISTED: i64 = 200;

/// Factors with their exponents.
type Powers<K> = Vec<(Factor<K>, i64)>;

/// From which upper bound the formula holds, and the sums before that; `None` for one that is undefined.
#[derive(Default)]
pub(super) struct Beginning {
    pub(super) valid_from: Option<i64>,
    pub(super) values: Vec<(i64, Option<Formula>)>,
}

/// The symbol through which the range gets a given number of terms.
struct Lever<K: IntegerRoots> {
    name: String,
    /// The symbol as a polynomial in that number.
    value: Polynomial<K>,
}

impl<K: IntegerRoots> Lever<K> {
    fn find(k: &K, count: &K::Element) -> Option<Self> {
        let levers = k.generators().into_iter().filter_map(|(name, _)| {
            let linear = in_parameter(k, count, &name)?.to_polynomial().filter(|p| p.deg() == 1)?;
            let slope = k.to_rational(&linear.coefficient(1))?;
            let value = Polynomial::with_root(k, &linear.coefficient(0)).scale(&k.embed_rational(&slope.recip()));
            Some(((!slope.abs().is_one(), slope.is_negative()), Self { name, value }))
        });
        levers.min_by_key(|(rank, _)| *rank).map(|(_, lever)| lever)
    }

    /// The numerator and the denominator of `a`, as polynomials in the number of terms.
    fn in_count(&self, k: &K, a: &K::Element) -> Option<[Polynomial<K>; 2]> {
        let f = in_parameter(k, a, &self.name)?;
        Some([f.numerator(), f.denominator()].map(|p| p.compose(&self.value)))
    }
}

/// A range with a given number of terms.
struct Instance<'a, K: IntegerRoots> {
    range: &'a Range<'a, K>,
    lever: Option<&'a Lever<K>>,
    count: i64,
}

enum Outcome {
    Holds,
    /// The formula differs from the sum, or cannot be shown not to.
    Fails,
    Undefined,
    /// No integers give the range this many terms.
    Impossible,
}

impl<K: IntegerRoots + Factorization> Instance<'_, K> {
    fn element(&self, a: &K::Element) -> Option<K::Element> {
        let k = self.range.field();
        let Some(lever) = self.lever else { return Some(a.clone()) };
        in_parameter(k, a, &lever.name)?.evaluate(&lever.value.evaluate(&k.integer(self.count)))
    }

    fn polynomial(&self, p: &Polynomial<K>) -> Option<Polynomial<K>> {
        Some(Polynomial::new(p.field(), p.coefficients().iter().map(|c| self.element(c)).collect::<Option<_>>()?))
    }

    /// `None` if the term is undefined throughout.
    fn term(&self, term: &Hypergeometric<K>) -> Option<Hypergeometric<K>> {
        let [numerator, denominator] =
            [term.rational.numerator(), term.rational.denominator()].map(|p| self.polynomial(p));
        let rational = RationalFunction::new(numerator?, denominator?).ok()?;
        let factors = term
            .factors
            .iter()
            .map(|(factor, exponent)| Some((factor.try_map_elements(|a| self.element(a))?, *exponent)));
        Some(Hypergeometric { rational, factors: factors.collect::<Option<_>>()? })
    }

    fn terms(&self, terms: &[Hypergeometric<K>]) -> Option<Vec<Hypergeometric<K>>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// Whether an integer value of the symbol gives this many terms.
    fn is_possible(&self) -> bool {
        let k = self.range.field();
        let value = self.lever.map(|lever| lever.value.evaluate(&k.integer(self.count)));
        value.is_none_or(|value| !is_fraction(k, &value))
    }

    fn evaluator(&self) -> Evaluator<'_, K> {
        Evaluator::strict(self.range.integers.clone(), self.range.limits)
    }

    /// The sum over the range without its first `head` and last `tail` points.
    fn add_sum(&self, total: &mut Total<K>, terms: &[Hypergeometric<K>], head: i64, tail: i64) -> Result<bool> {
        let (Some(first), Ok(count)) =
            (self.element(&self.range.after_start(head)), usize::try_from(self.count - head - tail))
        else {
            return Ok(false);
        };
        let Some(terms) = self.terms(terms) else { return Ok(count == 0) };
        total.add_directly(&terms, &first, count, &self.evaluator())
    }

    fn sum(&self, terms: &[Hypergeometric<K>]) -> Result<Option<Total<K>>> {
        let mut total = Total::zero();
        Ok(self.add_sum(&mut total, terms, 0, 0)?.then_some(total))
    }

    /// The factors with poles that the terms have at a point; `None` if one is undefined there.
    fn risks(&self, terms: &[Hypergeometric<K>], point: &K::Element) -> Result<Option<Powers<K>>> {
        let k = self.range.field();
        let mut risks = Vec::new();
        for (factor, exponent) in terms.iter().flat_map(|term| &term.factors) {
            let alone =
                Hypergeometric { rational: RationalFunction::one(k), factors: vec![(factor.clone(), *exponent)] };
            let Some(value) = self.evaluator().value(&alone, point)? else { return Ok(None) };
            let denominator = value.rational.denominator().coefficient(0);
            let reciprocal = Factor::Power(denominator.clone(), Affine::constant(k.integer(-1)));
            risks.extend((!is_number(k, &denominator)).then_some((reciprocal, 1)));
            risks.extend(value.factors.into_iter().filter(|(factor, exponent)| factor.has_poles(k, *exponent)));
        }
        Ok(Some(risks))
    }

    fn check(&self, answer: &Answer<'_, K>, terms: &[Hypergeometric<K>]) -> Result<Outcome> {
        if !self.is_possible() {
            return Ok(Outcome::Impossible);
        }
        if self.lever.is_none() && self.range.to.value().is_some() {
            return Ok(Outcome::Fails);
        }
        let Some(mut difference) = self.sum(terms)? else { return Ok(Outcome::Undefined) };
        let closed: Vec<_> =
            answer.ends.iter().chain(answer.constants.constants()).map(Hypergeometric::negated).collect();
        let (Some(closed), Some(last)) = (self.terms(&closed), self.element(&self.range.after_start(self.count - 1)))
        else {
            return Ok(Outcome::Fails);
        };
        let mut is_defined = self.is_as_defined_as(&closed, terms, &last)?;
        for term in &closed {
            is_defined = is_defined && difference.add_value(term, &last, &self.evaluator())?;
        }
        for Remaining { term, head, tail } in &answer.remaining {
            is_defined = is_defined
                && self.term(term).is_some()
                && self.add_sum(&mut difference, &[term.negated()], *head, *tail)?;
        }
        Ok(if is_defined && difference.is_zero() { Outcome::Holds } else { Outcome::Fails })
    }

    /// Whether each factor of the formula that can have a pole occurs in the first or the last term of the sum.
    fn is_as_defined_as(
        &self,
        closed: &[Hypergeometric<K>],
        terms: &[Hypergeometric<K>],
        last: &K::Element,
    ) -> Result<bool> {
        let k = self.range.field();
        let Some(risks) = self.risks(closed, last)? else { return Ok(false) };
        let terms = self.terms(terms).unwrap_or_default();
        let mut known = Vec::new();
        for point in self.element(&self.range.from).iter().chain((self.count > 0).then_some(last)) {
            known.extend(self.risks(&terms, point)?.into_iter().flatten());
        }
        Ok(risks.iter().all(|risk| known.iter().any(|known| is_defined_with(k, risk, known))))
    }
}

/// Whether the first power of a factor is defined wherever the second is, as Γ(a + 1) is with Γ(a), and 0ᵃ⁺¹ with 0ᵃ.
fn is_defined_with<K: IntegerRoots>(k: &K, (risk, own): &(Factor<K>, i64), (known, other): &(Factor<K>, i64)) -> bool {
    let is_at_least = |a: &Affine<K>, b: &Affine<K>| {
        k.to_integer(&k.sub(&a.offset, &b.offset)).is_some_and(|difference| !difference.is_negative())
    };
    let follows = match (risk, known, &risk.gammas(k)[..], &known.gammas(k)[..]) {
        (Factor::Power(base, a), Factor::Power(same, b), ..) if base == same && *own > 0 => is_at_least(a, b),
        (.., [(a, _)], [(b, _)]) => is_at_least(a, b),
        _ => risk == known,
    };
    follows && own.signum() == other.signum()
}

impl<K: IntegerRoots + Factorization> Answer<'_, K> {
    /// Settles the short ranges: those that fail raise `valid_from`, or become exceptions.
    pub(super) fn settle_short_ranges(&mut self, terms: &[Hypergeometric<K>]) -> Result<Beginning> {
        let range = self.range;
        let k = range.field();
        if range.count.is_some() {
            return Ok(Beginning::default());
        }
        // The number of terms, as a polynomial in the name of the upper bound or as a constant.
        let count = range.at_end(&Polynomial::with_root(k, &range.from), 1);
        let lever = range.to.value().and_then(|_| Lever::find(k, &count.coefficient(0)));
        let first = integer_of(k, &range.from)?;
        // People put 0 for n in a sum from 1 to n, but not -1 in a sum from 0.
        let may_be_empty = match &lever {
            Some(lever) if range.to.value().is_some_and(|to| depends_on(k, to, &lever.name)) => {
                k.to_integer(&lever.value.coefficient(0)).is_none_or(|value| !value.is_negative())
            }
            Some(_) => true,
            None => range.to.name().is_some() && first.is_none_or(|first| first > 0),
        };
        let fewest = i64::from(!may_be_empty);
        let mut suspects: BTreeSet<_> = (fewest..self.least_count).collect();
        if let Some(lever) = &lever {
            suspects.extend(self.take_suspects(lever, &count.coefficient(0))?);
        }
        let instance = |count| Instance { range, lever: lever.as_ref(), count };
        let mut last_failure = None;
        for &suspect in suspects.range(fewest..).rev() {
            let outcome = instance(suspect).check(self, terms)?;
            if let Outcome::Holds = outcome {
                let last = range.after_start(suspect - 1);
                let divisors: Vec<_> = self.ends.iter().map(|end| end.rational.denominator().evaluate(&last)).collect();
                self.except(divisors);
            }
            if let Outcome::Holds | Outcome::Impossible = outcome {
                continue;
            }
            if let Outcome::Fails = outcome {
                last_failure = last_failure.max(Some(suspect));
            }
            if first.is_some() && range.to.name().is_some() {
                break;
            }
            self.exceptions.push(&count - Polynomial::constant(k, k.integer(suspect)));
        }
        let (Some(first), Some(last_failure)) = (first, last_failure) else { return Ok(Beginning::default()) };
        let mut values = Vec::new();
        let can_add = lever.is_some() || range.to.name().is_some();
        for instance in
            (fewest..=last_failure.min(MOST_LISTED)).map(instance).filter(|instance| can_add && instance.is_possible())
        {
            values.push((first + instance.count - 1, instance.sum(terms)?.map(|total| total.formula())));
        }
        Ok(Beginning { valid_from: Some(first + last_failure), values })
    }

    /// Takes the factors that fix the number of terms out of the exceptions, and returns those numbers.
    fn take_suspects(&mut self, lever: &Lever<K>, count: &K::Element) -> Result<Vec<i64>> {
        let k = self.range.field();
        let most = self.range.limits.get(Limit::Gap) / 8;
        let mut suspects = Vec::new();
        for exception in std::mem::take(&mut self.exceptions) {
            let Some(parts) = lever.in_count(k, &exception.coefficient(0)) else {
                self.exceptions.push(exception);
                continue;
            };
            for mut p in parts {
                for root in p.integer_roots()? {
                    let factor = Polynomial::with_root(k, &k.big_integer(&root));
                    p = p.remove_factor(&factor).1;
                    match root.to_u64() {
                        Some(suspect) if suspect <= most => suspects.push(suspect as i64),
                        _ if root.is_negative() => {}
                        _ => self.except([factor.evaluate(count)]),
                    }
                }
                // Its factors in the number of terms alone have no integer zeros now.
                let rest = if p.monic().to_rational().is_some() { p.leading_coefficient() } else { p.evaluate(count) };
                self.except([rest]);
            }
        }
        Ok(suspects)
    }
}
