//! The ring in which the coefficients of a recurrence live.

use num_bigint::BigInt;

use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::infix;
use crate::poly::{IntegerRoots, Polynomial};

/// Says how a polynomial is a function of an integer `n`: its variable is either `n` or `qⁿ`.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexRing<K: Field> {
    field: K,
    base: Option<K::Element>,
}

impl<K: Field> IndexRing<K> {
    /// Polynomials in `n`.
    pub fn integers(field: &K) -> Self {
        Self { field: field.clone(), base: None }
    }

    /// Polynomials in `qⁿ`.
    ///
    /// # Panics
    /// If `q` is zero.
    pub fn powers(field: &K, q: &K::Element) -> Self {
        assert!(!field.is_zero(q), "q must not be zero");
        Self { field: field.clone(), base: Some(q.clone()) }
    }

    pub(crate) fn field(&self) -> &K {
        &self.field
    }

    /// The `q` of a ring in `qⁿ`.
    pub(crate) fn base(&self) -> Option<&K::Element> {
        self.base.as_ref()
    }

    /// The value of the variable at `n`.
    pub(crate) fn point(&self, n: i64) -> K::Element {
        self.base.as_ref().map_or_else(|| self.field.integer(n), |q| self.field.signed_pow(q, n))
    }

    /// The value of `p` at the index `n`.
    pub fn evaluate(&self, p: &Polynomial<K>, n: i64) -> K::Element {
        p.evaluate(&self.point(n))
    }

    /// `p` with `n` replaced by `n + steps`.
    pub fn shift(&self, p: &Polynomial<K>, steps: i64) -> Polynomial<K> {
        match self.base {
            _ if p.is_constant() => p.clone(),
            None => p.shift(&self.point(steps)),
            Some(_) => p.dilate(&self.point(steps)),
        }
    }

    /// Plain infix text for `p`, with the index called `index`.
    pub fn format(&self, p: &Polynomial<K>, index: &str) -> String {
        let Some(q) = &self.base else { return p.format(index) };
        let q = self.field.format(q);
        p.format_with(|power| {
            if power == 0 { String::new() } else { infix::power(&q, infix::product([&power.to_string(), index])) }
        })
    }

    /// The indices at which a nonzero `p` vanishes, in rising order.
    pub(crate) fn roots(&self, p: &Polynomial<K>) -> Result<Vec<BigInt>>
    where
        K: IntegerRoots,
    {
        match &self.base {
            None => p.integer_roots(),
            Some(q) => Ok(p.power_roots(q)?.into_iter().map(BigInt::from).collect()),
        }
    }
}
