//! Polynomials over a field of parameters as polynomials over Z with one more variable, and back.

use crate::field::{Field, Flat};
use crate::multivariate::SparsePolynomial;
use crate::poly::Polynomial;

/// For coefficients that are free of fractions.
pub(crate) fn to_sparse<E>(view: &dyn Flat<E>, coefficients: &[E]) -> SparsePolynomial {
    let numerator = |c: &E| {
        let [numerator, denominator] = view.split(c);
        debug_assert!(denominator.is_one());
        numerator
    };
    SparsePolynomial::join_last(view.parameters(), &coefficients.iter().map(numerator).collect::<Vec<_>>())
}

/// The primitive multiple.
pub(crate) fn to_primitive<K: Field>(
    k: &K,
    view: &dyn Flat<K::Element>,
    coefficients: &[K::Element],
) -> SparsePolynomial {
    let mut coefficients = coefficients.to_vec();
    k.make_primitive(&mut coefficients);
    to_sparse(view, &coefficients)
}

pub(crate) fn from_sparse<K: Field>(k: &K, view: &dyn Flat<K::Element>, p: &SparsePolynomial) -> Polynomial<K> {
    Polynomial::new(k, p.split_last().into_iter().map(|c| view.whole(c)).collect())
}

/// The gcd of two nonzero polynomials, up to a scalar.
pub(crate) fn gcd<K: Field>(k: &K, view: &dyn Flat<K::Element>, a: &[K::Element], b: &[K::Element]) -> Vec<K::Element> {
    from_sparse(k, view, &to_primitive(k, view, a).gcd(&to_primitive(k, view, b))).into_coefficients()
}

/// The irreducible factors of a polynomial without repeated roots.
pub(crate) fn factors<K: Field>(
    view: &dyn Flat<K::Element>,
    p: &Polynomial<K>,
) -> crate::error::Result<Vec<Polynomial<K>>> {
    let (_, factors) = to_primitive(p.field(), view, p.coefficients()).factor()?;
    Ok(factors.iter().map(|(factor, _)| from_sparse(p.field(), view, factor)).collect())
}
