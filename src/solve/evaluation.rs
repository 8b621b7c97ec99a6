//! The value of a series at a point, where that is a finite sum.

use crate::basis::Conversion;
use crate::control::cost::Scalar;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::series::Series;

/// How many elements, and how many terms of a series, are searched for an end.
const LONGEST_SEARCH: usize = 512;
/// Such a search also stops at this many bits.
const LARGEST_SEARCH: u64 = 300_000;
/// And at a value that is stored as this many numbers.
const MOST_SLOTS: f64 = 8_000.0;

/// Evaluates one derivative at one point. The sum is finite if the elements vanish there from some index on, or if
/// the series ends.
pub(super) struct Evaluation<K: Field> {
    basis: Conversion<K>,
    point: K::Element,
    derivative: usize,
    /// The first elements, expanded at the point as far as the derivative.
    expansions: Vec<Polynomial<K>>,
    limits: Limits,
}

impl<K: Field> Evaluation<K> {
    /// The basis must have passed [`check_basis`](super::check_basis).
    pub(super) fn new(basis: Conversion<K>, point: &K::Element, derivative: usize, limits: &Limits) -> Result<Self> {
        limits.check(Limit::Order, derivative, "the order")?;
        let expansions = vec![basis.element(0)?];
        let mut evaluation = Self { basis, point: point.clone(), derivative, expansions, limits: limits.clone() };
        // Reaching the derivative takes that many steps in any basis, so they do not count.
        for step in 0..derivative + LONGEST_SEARCH {
            if evaluation.elements_have_ended() || (step > derivative && evaluation.is_too_large_to_search()) {
                break;
            }
            evaluation.push_expansion()?;
        }
        Ok(evaluation)
    }

    fn field(&self) -> &K {
        self.basis.field()
    }

    fn last_size(&self) -> Scalar {
        self.expansions.last().map_or_else(Scalar::default, Polynomial::largest)
    }

    /// A power of a parameter has few bits, but is stored with all its zeros.
    fn is_too_large_to_search(&self) -> bool {
        let last = self.last_size();
        last.bits > LARGEST_SEARCH as f64 / 2.0 || last.extra_slots > MOST_SLOTS
    }

    /// Whether all the expansions from which the next one is built are 0, and with them all that follow.
    fn elements_have_ended(&self) -> bool {
        self.expansions.iter().rev().take(1 + self.basis.depth()).all(Polynomial::is_zero)
    }

    /// Solves the action of `x` on the last element for the next one.
    fn push_expansion(&mut self) -> Result<()> {
        let (k, n) = (self.field(), self.expansions.len() - 1);
        let column = self.basis.column(n)?;
        let product = Polynomial::with_root(k, &k.neg(&self.point)) * &self.expansions[n];
        let earlier = self.expansions.iter().rev().zip(&column[1..]);
        let rest = earlier.fold(product, |rest, (expansion, weight)| rest - expansion.scale(weight));
        self.expansions.push(rest.truncated(self.derivative + 1).scale(&k.reciprocal(&column[0])));
        Ok(())
    }

    /// The derivative at the point of a series without negative indices.
    pub(super) fn of(&mut self, series: &Series<K>) -> Result<K::Element> {
        let count = if self.elements_have_ended() {
            self.expansions.iter().rposition(|expansion| !expansion.is_zero()).map_or(0, |last| last + 1)
        } else {
            self.length_of(series)?
        };
        while self.expansions.len() < count {
            self.limits.check_size(self.last_size().memory() * count as f64, "the values of the basis")?;
            self.push_expansion()?;
        }
        let terms = series.coefficients_from(0, count)?;
        if terms.len() < count {
            return Err(Error::undefined("the truncated coefficients do not determine this value"));
        }
        let k = self.field();
        let weights: Vec<_> = self.expansions[..count].iter().map(|p| p.coefficient(self.derivative)).collect();
        let coefficient = k.dot(weights.iter().zip(&terms));
        Ok((1..=self.derivative).fold(coefficient, |value, i| k.mul(&value, &k.natural(i))))
    }

    /// An index from which on the series is 0.
    fn length_of(&self, series: &Series<K>) -> Result<usize> {
        let k = self.field();
        for count in (1..=LONGEST_SEARCH.ilog2() + 1).map(|exponent| 1 << exponent) {
            let terms = series.coefficients(count)?;
            if let Some(length) = series.finite_length() {
                let length = k.trimmed(series.coefficients(length)?).len() as i64;
                return self.limits.check(Limit::Degree, series.valuation() + length, "the degree of a solution");
            }
            if k.total_size(&terms) > LARGEST_SEARCH {
                break;
            }
        }
        Err(Error::unsupported(format!(
            "no exact value at {} was found for a series in this basis: it is not seen to be a finite sum",
            k.format(&self.point)
        )))
    }
}
