//! The value of a term at a point, under the crate's one convention for negative integers.
//!
//! A value is a *constant*: a term without the index. Each rewriting here holds for all values of the symbols at which
//! the term is defined, or it records the exceptions.

use std::cell::RefCell;

use super::Hypergeometric;
use super::facts::{Facts, divides, is_fraction, is_number};
use super::term::{Affine, Factor};
use crate::control::{Limit, Limits, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::poly::roots::{RationalElements, to_index};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::RationalFunction;

/// A binomial that needs more exceptions than this to vanish is left as it is.
const MOST_EXCEPTIONS: u64 = 4;

pub(super) fn checked_power<K: Field>(k: &K, base: &K::Element, exponent: i64, limits: &Limits) -> Result<K::Element> {
    if k.is_one(&k.mul(base, base)) {
        return Ok(k.signed_pow(base, exponent % 2));
    }
    limits.check_bits(cost::power_bits(k.size(base) as f64, exponent as f64, !k.generators().is_empty()), "a power")?;
    Ok(k.signed_pow(base, exponent))
}

/// `Γ(first + count)/Γ(first)` as a product; `None` at a pole.
fn rising<K: IntegerRoots>(k: &K, first: &K::Element, count: i64, limits: &Limits) -> Result<Option<K::Element>> {
    let length = (count as f64).abs();
    limits.check_bits(
        cost::progression_bits(k.size(first) as f64, length, k.to_rational(first).is_none()),
        "a factorial",
    )?;
    let factors = (count.min(0)..count.max(0)).map(|i| k.add(first, &k.integer(i)));
    let product = generic::balanced(factors.collect(), |a, b| k.mul(&a, &b)).unwrap_or_else(|| k.one());
    Ok(if count < 0 { k.inverse(&product) } else { Some(product) })
}

pub(super) fn integer_of<K: IntegerRoots>(k: &K, a: &K::Element) -> Result<Option<i64>> {
    k.to_integer(a).as_ref().map(to_index).transpose()
}

/// What is certain about a factor or a term without computing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Zero,
    Pole,
    Unknown,
}

/// Inequalities `a ≥ 0` between integers, all of which together give a factor a status.
struct Region<K: Field> {
    status: Status,
    integers: Vec<Affine<K>>,
    nonnegative: Vec<Affine<K>>,
}

impl<K: IntegerRoots> Factor<K> {
    /// Where the factor is zero or has a pole. This is the convention.
    fn regions(&self, k: &K) -> Vec<Region<K>> {
        let at_most = |a: &Affine<K>, bound: i64| Affine::constant(k.integer(bound)).combine(k, -1, Some(a), 0);
        let region = |status, integers, nonnegative| Region { status, integers, nonnegative };
        match self {
            Self::Power(..) => Vec::new(),
            Self::Factorial(a) => vec![region(Status::Pole, vec![a.clone()], vec![at_most(a, -1)])],
            Self::Gamma(a) => vec![region(Status::Pole, vec![a.clone()], vec![at_most(a, 0)])],
            Self::Binomial(top, bottom) => {
                let difference = top.combine(k, -1, Some(bottom), 0);
                vec![
                    region(Status::Zero, vec![bottom.clone()], vec![at_most(bottom, -1)]),
                    region(Status::Zero, vec![difference.clone()], vec![at_most(&difference, -1), top.clone()]),
                ]
            }
            Self::Rising(first, count) => {
                let end = first.combine(k, 1, Some(count), 0);
                let integers = vec![first.clone(), end.clone()];
                vec![
                    region(Status::Zero, integers.clone(), vec![at_most(first, 0), end.combine(k, 0, None, -1)]),
                    region(Status::Pole, integers, vec![first.combine(k, 0, None, -1), at_most(&end, 0)]),
                ]
            }
        }
    }

    /// The status of this factor's power at all the points from the first to the last of `points`, and beyond them
    /// if the range is `endless`.
    fn status(&self, exponent: i64, points: &[&K::Element], endless: bool, facts: &Facts<K>) -> Status {
        let k = facts.field();
        let holds = |region: &Region<K>| {
            let is_nonnegative = |a: &Affine<K>| {
                (!endless || a.slope >= 0) && points.iter().all(|point| facts.is_nonnegative(&a.at(k, point)))
            };
            region.integers.iter().all(|a| facts.is_integer(&a.at(k, points[0])))
                && region.nonnegative.iter().all(is_nonnegative)
        };
        match self.regions(k).into_iter().find(holds).map(|region| (region.status, exponent > 0)) {
            Some((Status::Zero, true) | (Status::Pole, false)) => Status::Zero,
            Some(_) => Status::Pole,
            None => Status::Unknown,
        }
    }

    /// Whether this factor's power has a pole for some arguments.
    pub(super) fn has_poles(&self, k: &K, exponent: i64) -> bool {
        match self {
            Self::Power(base, _) => !is_number(k, base),
            Self::Factorial(_) | Self::Gamma(_) => exponent > 0,
            Self::Binomial(_, bottom) => exponent < 0 || is_fraction(k, &bottom.offset),
            Self::Rising(..) => true,
        }
    }
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// Whether the term is certainly undefined at the point. A pole counts even beside a zero.
    pub(super) fn has_pole_at(&self, point: &K::Element, facts: &Facts<K>) -> bool {
        self.rational.evaluate(point).is_none()
            || self
                .factors
                .iter()
                .any(|(factor, exponent)| factor.status(*exponent, &[point], false, facts) == Status::Pole)
    }

    /// Whether one factor is certainly zero from `first` to `last`, or from `first` on.
    pub(super) fn vanishes_between(&self, first: &K::Element, last: Option<&K::Element>, facts: &Facts<K>) -> bool {
        let points: Vec<_> = [first].into_iter().chain(last).collect();
        let is_zero = |(factor, exponent): &(Factor<K>, i64)| {
            factor.status(*exponent, &points, last.is_none(), facts) == Status::Zero
        };
        self.rational.is_zero() || self.factors.iter().any(is_zero)
    }
}

/// Turns terms into constants.
pub(super) struct Evaluator<'a, K: IntegerRoots> {
    pub(super) facts: Facts<K>,
    pub(super) limits: &'a Limits,
    /// The exceptions so far; `None` if none may be made.
    exceptions: Option<RefCell<Vec<K::Element>>>,
}

/// A constant, or `None` at a pole.
type Value<K> = Result<Option<Hypergeometric<K>>>;

impl<'a, K: IntegerRoots + Factorization> Evaluator<'a, K> {
    pub(super) fn strict(facts: Facts<K>, limits: &'a Limits) -> Self {
        Self { facts, limits, exceptions: None }
    }

    /// An evaluator that takes a binomial for 0 if it is so for all but a few values of a linear form.
    pub(super) fn with_exceptions(facts: Facts<K>, limits: &'a Limits) -> Self {
        Self { facts, limits, exceptions: Some(RefCell::default()) }
    }

    /// The values may be wrong where one of these vanishes.
    pub(super) fn into_exceptions(self) -> Vec<K::Element> {
        self.exceptions.map(RefCell::into_inner).unwrap_or_default()
    }

    pub(super) fn field(&self) -> &K {
        self.facts.field()
    }

    pub(super) fn value(&self, term: &Hypergeometric<K>, point: &K::Element) -> Value<K> {
        let k = self.field();
        let Some(scalar) = term.rational.evaluate(point) else { return Ok(None) };
        let mut product = self.scalar(scalar);
        for (factor, exponent) in &term.factors {
            let constant = factor.map(|a| Affine::constant(a.at(k, point)));
            let Some(power) = self.power_of(&constant, *exponent)? else { return Ok(None) };
            product = product.times(&power);
        }
        if self.is_negligible(&product)? {
            return Ok(Some(self.scalar(k.zero())));
        }
        self.cancel(product)
    }

    fn scalar(&self, value: K::Element) -> Hypergeometric<K> {
        RationalFunction::constant(self.field(), value).into()
    }

    fn literal(&self, factor: Factor<K>) -> Value<K> {
        Ok(Some(Hypergeometric::of(self.field(), factor)))
    }

    fn power_of(&self, factor: &Factor<K>, exponent: i64) -> Value<K> {
        let k = self.field();
        let zero = self.scalar(k.zero());
        match factor.status(exponent, &[&k.zero()], false, &self.facts) {
            Status::Pole => return Ok(None),
            Status::Zero => return Ok(Some(zero)),
            Status::Unknown => {}
        }
        let Some(value) = self.factor_value(factor)? else { return Ok((exponent < 0).then_some(zero)) };
        if value.rational.is_zero() {
            return Ok((exponent > 0).then_some(zero));
        }
        let scalar = checked_power(k, &value.scalar(), exponent, self.limits)?;
        let raised = |(factor, own): (Factor<K>, i64)| match &factor {
            Factor::Power(base, a) if k.is_one(&k.neg(base)) && self.facts.is_integer(&a.offset) => {
                (factor, (own * exponent).rem_euclid(2))
            }
            _ => (factor, own * exponent),
        };
        let factors = value.factors.into_iter().map(raised).collect();
        Ok(Some(Hypergeometric { factors, ..self.scalar(scalar) }))
    }

    /// The value of a constant factor whose status is unknown.
    fn factor_value(&self, factor: &Factor<K>) -> Value<K> {
        let k = self.field();
        match factor {
            Factor::Power(base, exponent) => self.power(base, &exponent.offset),
            Factor::Factorial(_) | Factor::Gamma(_) => match integer_of(k, &factor.gammas(k)[0].0.offset)? {
                Some(argument) => self.product(&k.one(), argument - 1),
                None => self.literal(factor.clone()),
            },
            Factor::Binomial(top, bottom) => self.binomial(&top.offset, &bottom.offset),
            Factor::Rising(first, count) => self.pochhammer(&first.offset, &count.offset),
        }
    }

    fn product(&self, first: &K::Element, count: i64) -> Value<K> {
        Ok(rising(self.field(), first, count, self.limits)?.map(|value| self.scalar(value)))
    }

    fn power(&self, base: &K::Element, exponent: &K::Element) -> Value<K> {
        let k = self.field();
        let is_even = |a: &K::Element| self.facts.is_integer(&k.quotient(a, &k.integer(2)));
        let is_minus_one = k.is_one(&k.neg(base));
        let value = match integer_of(k, exponent)? {
            Some(exponent) if k.is_zero(base) && exponent < 0 => return Ok(None),
            Some(exponent) => checked_power(k, base, exponent, self.limits)?,
            None if k.is_one(base) || (is_minus_one && is_even(exponent)) => k.one(),
            None if is_minus_one && is_even(&k.add(exponent, &k.one())) => base.clone(),
            None => return self.literal(Factor::Power(base.clone(), Affine::constant(exponent.clone()))),
        };
        Ok(Some(self.scalar(value)))
    }

    fn binomial(&self, top: &K::Element, bottom: &K::Element) -> Value<K> {
        let k = self.field();
        let factor = Factor::Binomial(Affine::constant(top.clone()), Affine::constant(bottom.clone()));
        let difference = k.sub(top, bottom);
        // The lower entry and its complement can be exchanged unless the former is a negative integer.
        let is_symmetric = self.facts.is_nonnegative(bottom) || is_number(k, bottom);
        let complement = integer_of(k, &difference)?.filter(|count| *count >= 0 && is_symmetric);
        if let Some(count) = integer_of(k, bottom)?.into_iter().chain(complement).min() {
            let above = rising(k, &k.sub(top, &k.integer(count - 1)), count, self.limits)?;
            let below = rising(k, &k.one(), count, self.limits)?;
            return Ok(above.zip(below).map(|(above, below)| self.scalar(k.quotient(&above, &below))));
        }
        if is_number(k, top) && is_number(k, bottom) {
            return self.as_gammas(&factor);
        }
        self.literal(factor)
    }

    /// Elements of which one vanishes wherever the binomial does not.
    fn support(&self, top: &K::Element, bottom: &K::Element) -> Result<Option<Vec<K::Element>>> {
        let k = self.field();
        let excess = k.sub(bottom, top);
        let nonnegative = |a: &K::Element| self.facts.exceptions_to_nonnegative(a, MOST_EXCEPTIONS);
        Ok(match integer_of(k, &excess)? {
            // Such a binomial is nonzero only if its top is negative and its bottom is not.
            Some(excess @ 1..) if excess as u64 <= MOST_EXCEPTIONS => {
                Some((0..excess).map(|i| k.sub(bottom, &k.integer(i))).collect())
            }
            _ if self.facts.is_integer(&excess) => {
                nonnegative(top).zip(nonnegative(&k.sub(&excess, &k.one()))).map(|(a, b)| [a, b].concat())
            }
            _ => None,
        })
    }

    /// Whether the constant is zero, apart from exceptions that this records.
    fn is_negligible(&self, constant: &Hypergeometric<K>) -> Result<bool> {
        for (factor, _) in constant.factors.iter().filter(|(_, exponent)| *exponent > 0) {
            let Factor::Binomial(top, bottom) = factor else { continue };
            let Some(mut support) = self.support(&top.offset, &bottom.offset)? else { continue };
            support.retain(|a| !divides(self.field(), a, &constant.scalar()));
            match &self.exceptions {
                Some(recorded) if !constant.rational.is_zero() => recorded.borrow_mut().extend(support),
                _ if support.is_empty() => {}
                _ => continue,
            }
            return Ok(true);
        }
        Ok(constant.rational.is_zero())
    }

    fn pochhammer(&self, first: &K::Element, count: &K::Element) -> Value<K> {
        let k = self.field();
        if let Some(count) = integer_of(k, count)? {
            return self.product(first, count);
        }
        let factor = Factor::Rising(Affine::constant(first.clone()), Affine::constant(count.clone()));
        if matches!(integer_of(k, first)?, Some(1..)) || (is_number(k, first) && is_number(k, count)) {
            return self.as_gammas(&factor);
        }
        match integer_of(k, &k.add(first, count))? {
            // The same factors, negated and in the other order.
            Some(end @ ..=0) if self.facts.is_integer(count) => {
                let sign = self.power(&k.integer(-1), count)?;
                Ok(sign.zip(self.pochhammer(&k.integer(1 - end), count)?).map(|(sign, rest)| sign.times(&rest)))
            }
            _ => self.literal(factor),
        }
    }

    /// For a factor that is its quotient of Γ functions, with no pole that cancels another.
    fn as_gammas(&self, factor: &Factor<K>) -> Value<K> {
        let k = self.field();
        let simplest = |argument: Affine<K>| {
            let before = argument.combine(k, 0, None, -1);
            let is_shorter = k.format(&before.offset).len() < k.format(&argument.offset).len();
            if is_shorter || self.facts.is_integer(&before.offset) {
                Factor::Factorial(before)
            } else {
                Factor::Gamma(argument)
            }
        };
        let factors = factor.gammas(k).into_iter().map(|(argument, exponent)| (simplest(argument), exponent));
        self.value(&Hypergeometric { factors: factors.collect(), ..self.scalar(k.one()) }, &k.zero())
    }

    /// Joins the powers of one base, and cancels Γ functions whose arguments differ by integers.
    fn cancel(&self, constant: Hypergeometric<K>) -> Value<K> {
        for (i, first) in constant.factors.iter().enumerate() {
            for second in &constant.factors[i + 1..] {
                if let Some(replacement) = self.join(first, second)? {
                    return self.cancel(constant.times(&replacement));
                }
            }
        }
        Ok(Some(constant))
    }

    /// A way to write 1 that takes both factors, or a part of them, out of a product.
    fn join(&self, first: &(Factor<K>, i64), second: &(Factor<K>, i64)) -> Value<K> {
        let k = self.field();
        let without = |value: Option<Hypergeometric<K>>, counts: [i64; 2]| {
            let factors = vec![(first.0.clone(), -counts[0]), (second.0.clone(), -counts[1])];
            Ok(value.map(|value| value.times(&Hypergeometric { factors, ..self.scalar(k.one()) })))
        };
        if let (Factor::Power(base, a), Factor::Power(other, b)) = (&first.0, &second.0) {
            if base != other || k.is_zero(base) {
                return Ok(None);
            }
            let exponent = k.add(&k.mul(&a.offset, &k.integer(first.1)), &k.mul(&b.offset, &k.integer(second.1)));
            return without(self.power(base, &exponent)?, [first.1, second.1]);
        }
        let ([(a, _)], [(b, _)]) = (&first.0.gammas(k)[..], &second.0.gammas(k)[..]) else { return Ok(None) };
        let is_near = |distance: &i64| distance.unsigned_abs() <= self.limits.get(Limit::Terms);
        let distance = integer_of(k, &k.sub(&a.offset, &b.offset))?.filter(is_near);
        let Some(distance) = distance.filter(|_| first.1.signum() != second.1.signum()) else { return Ok(None) };
        let count = first.1.signum() * first.1.abs().min(second.1.abs());
        let Some(quotient) = rising(k, &b.offset, distance, self.limits)? else { return Ok(None) };
        without(Some(self.scalar(checked_power(k, &quotient, count, self.limits)?)), [count, -count])
    }
}
