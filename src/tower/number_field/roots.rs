//! Roots and factors over a number field, by the methods for any extension.

use num_rational::BigRational;

use super::{AlgebraicNumber, NumberField};
use crate::error::Result;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::rationals::CompactRationals;
use crate::tower::Extension;

impl NumberField {
    fn in_general(&self, p: &Polynomial<Self>) -> Polynomial<Extension<CompactRationals>> {
        p.map(self.general(), |c| c.to_polynomial(&CompactRationals))
    }
}

impl IntegerRoots for NumberField {
    fn components(&self, elements: &[AlgebraicNumber]) -> Vec<Vec<BigRational>> {
        self.general().components(&elements.iter().map(|a| a.to_polynomial(&CompactRationals)).collect::<Vec<_>>())
    }

    fn specialize(&self, a: &AlgebraicNumber, _: usize) -> Option<BigRational> {
        (a.numerators.len() < 2).then(|| a.coordinates().coefficient(0))
    }

    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        self.general().exponent_bound(&self.in_general(minimal), &self.in_general(p))
    }
}

impl Factorization for NumberField {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        let factors = self.general().factor_separable(&self.in_general(p))?;
        Ok(factors.iter().map(|factor| factor.map(self, AlgebraicNumber::from_polynomial)).collect())
    }
}
