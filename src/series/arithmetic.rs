//! Arithmetic on series in powers of x. Each result is known exactly as far as its operands determine it.

use super::{End, Series, Tail};
use crate::arithmetic::ring_operators;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// A lazy series cannot be proved zero, so the search for its first term has to stop somewhere.
pub(crate) const LONGEST_RUN_OF_ZEROS: usize = 256;

pub(crate) fn tail_after(known: usize, wanted: usize) -> Tail {
    if known < wanted { Tail::Unknown } else { Tail::Pending }
}

impl<K: Field> Series<K> {
    /// A series at the same end that starts at `start`, counted in its direction.
    pub(super) fn derived(
        &self,
        start: i64,
        mut producer: impl FnMut(&K, &mut Vec<K::Element>, usize) -> Result<Tail> + Clone + Send + Sync + 'static,
    ) -> Self {
        let k = self.field.clone();
        Self::lazy(&self.field, self.end, start * self.end.direction(), Vec::new(), move |terms, count| {
            producer(&k, terms, count)
        })
    }

    /// The same series from its first coefficient that is nonzero or unknown, or `None` if it is zero.
    pub(crate) fn without_leading_zeros(&self) -> Result<Option<Self>> {
        let mut count = 1;
        let zeros = loop {
            let terms = self.coefficients(count)?;
            let zeros = terms.iter().take_while(|c| self.field.is_zero(c)).count();
            if zeros < count {
                break zeros;
            }
            if self.finite_length().is_some_and(|length| length <= count) {
                return Ok(None);
            }
            if count >= LONGEST_RUN_OF_ZEROS && self.finite_length().is_none() {
                return Err(Error::unsupported(format!("a series starts with {count} zeros, and may be zero")));
            }
            count *= 2;
        };
        let series = self.clone();
        Ok(Some(if zeros == 0 {
            series
        } else {
            self.derived(self.start() + zeros as i64, move |_, terms, count| {
                terms.extend(series.window(zeros + terms.len(), zeros + count)?);
                Ok(if series.is_finite_within(zeros + count) { Tail::Zero } else { tail_after(terms.len(), count) })
            })
        }))
    }

    pub(super) fn is_finite_within(&self, count: usize) -> bool {
        self.finite_length().is_some_and(|length| length <= count)
    }

    /// The series whose coefficient of `x^(n + shift)` is `f(n, c)`, for the coefficient `c` of `x^n` here.
    fn termwise(
        &self,
        shift: i64,
        f: impl Fn(&K, i64, &K::Element) -> K::Element + Clone + Send + Sync + 'static,
    ) -> Self {
        let (series, direction) = (self.clone(), self.end.direction());
        self.derived((self.valuation + shift) * direction, move |k, terms, count| {
            let new = (terms.len() as i64..).zip(series.window(terms.len(), count)?);
            terms.extend(new.map(|(i, c)| f(k, series.valuation + direction * i, &c)));
            Ok(if series.is_finite_within(count) { Tail::Zero } else { tail_after(terms.len(), count) })
        })
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        self.termwise(-1, |k, n, c| k.mul(c, &k.integer(n)))
    }

    /// The series `f(factor·x)`, for a nonzero factor.
    pub(crate) fn dilate(&self, factor: &K::Element) -> Self {
        let factor = factor.clone();
        self.termwise(0, move |k, n, c| k.mul(c, &k.signed_pow(&factor, n)))
    }

    /// `1 / self`.
    ///
    /// # Errors
    /// If the series is zero, if its first nonzero term is unknown, or if it starts with 256 zeros.
    pub fn inverse(&self) -> Result<Self> {
        let series = self.without_leading_zeros()?.ok_or_else(Error::division_by_zero)?;
        let first = series.coefficients(1)?.pop();
        let inverse =
            self.field.reciprocal(&first.ok_or_else(|| Error::undefined("the divisor's first term is not known"))?);
        Ok(self.derived(-series.start(), move |k, terms, count| {
            let known = series.coefficients(count)?;
            let (length, known) = (known.len(), k.trimmed(known));
            for n in terms.len()..length {
                let error = k.sub(&k.integer((n == 0).into()), &generic::convolution(k, &known, terms, n));
                terms.push(k.mul(&error, &inverse));
            }
            Ok(if series.is_finite_within(1) { Tail::Zero } else { tail_after(length, count) })
        }))
    }

    /// The expansion of a rational function in powers of `x`.
    pub fn from_rational_function(f: &RationalFunction<K>, end: End) -> Self {
        if let Some(polynomial) = f.to_polynomial() {
            return Self::from_polynomial(&polynomial, end);
        }
        let [numerator, denominator] = [f.numerator(), f.denominator()].map(|p| Self::from_polynomial(p, end));
        numerator * denominator.inverse().expect("a denominator is a nonzero polynomial")
    }

    fn check_end(&self, other: &Self) {
        assert!(self.end == other.end && self.field == other.field, "the series differ in their end or field");
    }

    fn plus(&self, other: &Self) -> Self {
        self.check_end(other);
        let (operands, start) = ([self.clone(), other.clone()], self.start().min(other.start()));
        self.derived(start, move |k, terms, count| {
            let index = start * operands[0].end.direction();
            let [a, b] = [operands[0].coefficients_from(index, count)?, operands[1].coefficients_from(index, count)?];
            terms.extend(a.iter().zip(&b).skip(terms.len()).map(|(a, b)| k.add(a, b)));
            let ended = |s: &Self| s.is_finite_within(count.saturating_sub((s.start() - start) as usize));
            Ok(if operands.iter().all(ended) { Tail::Zero } else { tail_after(terms.len(), count) })
        })
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        self.check_end(other);
        let operands = [self.clone(), other.clone()];
        let start = self.start().checked_add(other.start()).expect("the valuation fits 64 bits");
        self.derived(start, move |k, terms, count| {
            let [a, b] = [operands[0].coefficients(count)?, operands[1].coefficients(count)?];
            let zeros = |terms: &[K::Element]| terms.iter().take_while(|c| k.is_zero(c)).count();
            let known = count.min(a.len() + zeros(&b)).min(b.len() + zeros(&a));
            let [a, b] = [a, b].map(|terms| Polynomial::new(k, terms));
            let ended = [operands[0].is_finite_within(count), operands[1].is_finite_within(count)];
            let exact = (ended[0] && (ended[1] || a.is_zero())) || (ended[1] && b.is_zero());
            *terms = (a * b).into_coefficients();
            if exact {
                return Ok(Tail::Zero);
            }
            terms.resize(known, k.zero());
            Ok(tail_after(known, count))
        })
    }

    fn negated(&self) -> Self {
        self.termwise(0, |k, _, c| k.neg(c))
    }
}

ring_operators!(Series<K: Field>);
