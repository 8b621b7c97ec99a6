//! Polynomials in powers of their variables, whose gcds and factors are first sought in those powers.

use super::SparsePolynomial;
use crate::sparse::Builder;

/// For each variable, the gcd of its exponents.
pub(super) struct Strides(Vec<u64>);

impl Strides {
    /// `None` if there is nothing to gain.
    pub(super) fn of(polynomials: &[&SparsePolynomial]) -> Option<Self> {
        let mut strides = vec![0; polynomials[0].variables()];
        for p in polynomials {
            p.for_each_term(|exponents, _, _| {
                let open = strides.iter_mut().zip(exponents).filter(|(stride, _)| **stride != 1);
                open.for_each(|(stride, &e)| *stride = num_integer::gcd(*stride, e));
            });
        }
        strides.iter().any(|&stride| stride > 1).then(|| Self(strides.iter().map(|&stride| stride.max(1)).collect()))
    }

    /// Each stride's least prime factor, where that is small.
    pub(super) fn least_steps(self) -> Self {
        let least = |stride: u64| (2..1_000).find(|&divisor| stride.is_multiple_of(divisor)).unwrap_or(stride);
        Self(self.0.into_iter().map(least).collect())
    }

    pub(super) fn divide(&self, exponents: &[u64]) -> Vec<u64> {
        exponents.iter().zip(&self.0).map(|(e, stride)| e / stride).collect()
    }

    /// The polynomial with each power taken for a variable.
    pub(super) fn deflate(&self, p: &SparsePolynomial) -> SparsePolynomial {
        with_exponents(p, |exponents| self.divide(exponents))
    }

    pub(super) fn inflate(&self, p: &SparsePolynomial) -> SparsePolynomial {
        with_exponents(p, |exponents| exponents.iter().zip(&self.0).map(|(e, stride)| e * stride).collect())
    }
}

fn with_exponents(p: &SparsePolynomial, map: impl Fn(&[u64]) -> Vec<u64>) -> SparsePolynomial {
    let mut builder = Builder::new(p.variables());
    p.for_each_term(|exponents, _, c| builder.push(&map(exponents), c.clone()));
    builder.finish()
}
