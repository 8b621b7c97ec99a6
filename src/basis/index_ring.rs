//! The ring in which the coefficients of a recurrence live.

use num_bigint::BigInt;

use crate::arithmetic::eq_and_hash;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::infix;
use crate::poly::{IntegerRoots, Polynomial};

/// Says how a polynomial is a function of an integer `n`: its variable is either `n` or `qⁿ`.
///
/// # Example: evaluate a polynomial in 2ⁿ
///
/// ```
/// use indicial::{Field, IndexRing, Polynomial, Rationals};
///
/// let (ring, p) = (IndexRing::powers(&Rationals, &Rationals.integer(2)), Polynomial::from_integers(&Rationals, &[-1, 1]));
/// assert_eq!((ring.format(&p, "n"), ring.evaluate(&p, 10)), ("2^n - 1".to_owned(), Rationals.integer(1023)));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct IndexRing<K: Field> {
    field: K,
    base: Option<K::Element>,
}

eq_and_hash!(IndexRing<K: Field> where K::Element, |ring| Polynomial::constant(&ring.field, ring.point(1)));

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

    /// The ring of a twist with this slope: polynomials in `n` if it is 1, and in its powers otherwise.
    pub(crate) fn for_slope(field: &K, slope: &K::Element) -> Self {
        if field.is_one(slope) { Self::integers(field) } else { Self::powers(field, slope) }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The `q` of a ring in `qⁿ`.
    pub fn base(&self) -> Option<&K::Element> {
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
    ///
    /// # Errors
    /// If `p` is zero, q is a root of unity, or the field cannot find its powers.
    pub fn roots(&self, p: &Polynomial<K>) -> Result<Vec<BigInt>>
    where
        K: IntegerRoots,
    {
        match &self.base {
            None => p.integer_roots(),
            Some(q) => Ok(p.power_roots(q)?.into_iter().map(BigInt::from).collect()),
        }
    }
}
