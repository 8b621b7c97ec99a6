//! The functions whose first argument obeys a recurrence of three terms.

use super::{Formula, Function};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::field::Field;

impl Function {
    /// The weights `[a, b]` of `f(m + 1) = a·f(m) + b·f(m - 1)`, given the arguments after the index.
    pub(crate) fn three_terms(&self, m: &Formula, arguments: &[Formula]) -> Option<[Formula; 2]> {
        let (next, twice) = (m + 1, m * 2);
        Some(match (self, arguments) {
            (Self::Fibonacci | Self::Lucas, []) => [1.into(), 1.into()],
            (Self::ChebyshevT | Self::ChebyshevU, [x]) => [x * 2, (-1).into()],
            (Self::Legendre, [x]) => [(twice + 1) * x / &next, -m / next],
            (Self::Hermite, [x]) => [x * 2, -twice],
            (Self::HermiteProb, [x]) => [x.clone(), -m],
            (Self::Laguerre, [x]) => [(twice + 1 - x) / &next, -m / next],
            (Self::AssocLaguerre, [a, x]) => [(twice + 1 + a - x) / &next, -(m + a) / next],
            (Self::Gegenbauer, [a, x]) => [(m + a) * x * 2 / &next, -(m + a * 2 - 1) / next],
            (Self::Jacobi, [a, b, x]) => {
                let sum = twice + a + b;
                let below = &next * (&next + a + b) * &sum * 2;
                let middle = (&sum + 1) * ((&sum + 2) * &sum * x + a.pow(2) - b.pow(2));
                [middle / &below, (m + a) * (m + b) * (sum + 2) * -2 / below]
            }
            (Self::BesselJ | Self::BesselY, [x]) => [twice / x, (-1).into()],
            (Self::BesselI, [x]) => [-twice / x, 1.into()],
            (Self::BesselK, [x]) => [twice / x, 1.into()],
            _ => return None,
        })
    }

    /// The values at 0 and 1, where they are polynomials.
    pub(crate) fn first_two(&self, arguments: &[Formula]) -> Option<[Formula; 2]> {
        let second = match (self, arguments) {
            (Self::Fibonacci, []) => return Some([0.into(), 1.into()]),
            (Self::Lucas, []) => return Some([2.into(), 1.into()]),
            (Self::ChebyshevT | Self::Legendre | Self::HermiteProb, [x]) => x.clone(),
            (Self::ChebyshevU | Self::Hermite, [x]) => x * 2,
            (Self::Laguerre, [x]) => -x + 1,
            (Self::AssocLaguerre, [a, x]) => a - x + 1,
            (Self::Gegenbauer, [a, x]) => a * x * 2,
            (Self::Jacobi, [a, b, x]) => (a - b + (a + b + 2) * x) / 2,
            _ => return None,
        };
        Some([1.into(), second])
    }

    pub(crate) fn has_three_terms(&self) -> bool {
        matches!(self, Self::Fibonacci | Self::Lucas | Self::ChebyshevT | Self::ChebyshevU)
            || self.needs_natural_degree()
            || self.is_bessel()
    }

    /// Whether this is an orthogonal polynomial whose recurrence does not run below the degree 0.
    pub(crate) fn needs_natural_degree(&self) -> bool {
        use Function::{AssocLaguerre, Gegenbauer, Hermite, HermiteProb, Jacobi, Laguerre, Legendre};
        matches!(self, Legendre | Hermite | HermiteProb | Laguerre | AssocLaguerre | Gegenbauer | Jacobi)
    }

    /// Whether a negative degree gives 0 for generic parameters. The Hermite and Laguerre functions are no polynomials there.
    pub(super) fn vanishes_below_degree_zero(&self) -> bool {
        matches!(self, Self::AssocLaguerre | Self::Gegenbauer | Self::Jacobi)
    }
}

/// From the values at 0 and 1 to the value at `n`. `weights(m)` are those of [`Function::three_terms`].
pub(crate) fn walk<K: Field>(
    k: &K,
    [mut low, mut high]: [K::Element; 2],
    n: i64,
    weights: &dyn Fn(i64) -> Result<[K::Element; 2]>,
) -> Result<K::Element> {
    for m in 1..n {
        checkpoint();
        let [a, b] = weights(m)?;
        (low, high) = (high.clone(), k.dot([(&a, &high), (&b, &low)].into_iter()));
    }
    for m in (n + 1..=0).rev() {
        checkpoint();
        let [a, b] = weights(m)?;
        (low, high) = (k.div(&k.sub(&high, &k.mul(&a, &low)), &b).ok_or_else(Error::division_by_zero)?, low);
    }
    Ok(if n > 0 { high } else { low })
}
