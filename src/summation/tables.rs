//! The polynomials and the moments of a difference operator.

use super::DifferenceOperator;
use crate::control::{Limits, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;

/// The polynomials `Pₖ` and the numbers `μₚ,ₖ` for which `L Pₖ = xᵏ + Σ μₚ,ₖ·xᵖ`. Both grow on demand.
///
/// # Example: check that L P₂ = x² + μ₀,₂
///
/// ```
/// use indicial::prelude::*;
/// use indicial::summation::DifferenceOperator;
///
/// let (k, p) = (Rationals, |c: &[i64]| Polynomial::from_integers(&Rationals, c));
/// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(&[1, 1])), (k.zero(), p(&[-1]))])?;
/// let mut tables = operator.tables(&Limits::default());
/// assert_eq!(operator.apply(&tables.polynomials(3)?[2]).to_string(), "x^2 + 1");
/// assert_eq!(tables.moments(3)?[0][2], k.one());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tables<K: Field> {
    operator: DifferenceOperator<K>,
    /// Each `aⱼ(x)·(x + τⱼ)ʳ`, for the next `r`.
    parts: Vec<Polynomial<K>>,
    polynomials: Vec<Polynomial<K>>,
    moments: Vec<Vec<K::Element>>,
    limits: Limits,
}

impl<K: Field> Tables<K> {
    pub(super) fn new(operator: &DifferenceOperator<K>, limits: &Limits) -> Self {
        let (k, n) = (operator.field(), operator.degree());
        let moments = (0..n).map(|p| (0..n).map(|i| k.integer(-i64::from(i == p))).collect()).collect();
        let parts = operator.terms().iter().map(|(_, a)| a.clone()).collect();
        Self {
            operator: operator.clone(),
            parts,
            polynomials: vec![Polynomial::zero(k); n],
            moments,
            limits: limits.clone(),
        }
    }

    /// `P₀` to `P(count - 1)`.
    ///
    /// # Example: list the halves of Euler's polynomials
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, one) = (Rationals, Polynomial::one(&Rationals));
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one)])?;
    /// let mut tables = operator.tables(&Limits::default());
    /// let halves: Vec<_> = tables.polynomials(3)?.iter().map(ToString::to_string).collect();
    /// assert_eq!(halves, ["1/2", "1/2*x - 1/4", "1/2*x^2 - 1/2*x"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If they would pass the size limit.
    pub fn polynomials(&mut self, count: usize) -> Result<&[Polynomial<K>]> {
        self.extend(count)?;
        Ok(&self.polynomials[..count])
    }

    /// For each `p` below the operator's degree, the first `count` numbers `μₚ,ₖ`.
    ///
    /// # Example: get the complementary Bell numbers, up to their signs
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, p) = (Rationals, |c: &[i64]| Polynomial::from_integers(&Rationals, c));
    /// // (x + 1)·u(x + 1) - u(x)
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(&[1, 1])), (k.zero(), p(&[-1]))])?;
    /// assert_eq!(operator.tables(&Limits::default()).moments(6)?[0], [-1, 0, 1, -1, -2, 9].map(|m| k.integer(m)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If they would pass the size limit.
    pub fn moments(&mut self, count: usize) -> Result<Vec<&[K::Element]>> {
        self.extend(count)?;
        Ok(self.moments.iter().map(|row| &row[..count]).collect())
    }

    fn extend(&mut self, count: usize) -> Result<()> {
        let (k, n) = (self.operator.field(), self.operator.degree());
        let scale = k.neg(&k.reciprocal(&self.operator.leading()));
        while self.polynomials.len() < count {
            let r = self.polynomials.len() - n;
            let last_bits = self.polynomials.last().map_or(0, Polynomial::size) as f64;
            self.limits.check_size(cost::tables(count as f64, r as f64, last_bits), "the tables")?;
            let image = self.parts.iter().fold(Polynomial::zero(k), |sum, part| sum + part);
            let weights = image.coefficients();
            let known = |i: usize| {
                k.dot(
                    self.polynomials
                        .iter()
                        .zip(weights)
                        .filter_map(|(p, weight)| Some((p.coefficients().get(i)?, weight))),
                )
            };
            let polynomial = Polynomial::new(k, (0..r).map(known).chain([k.integer(-1)]).collect()).scale(&scale);
            let moments: Vec<_> =
                self.moments.iter().map(|row| k.mul(&k.dot(row.iter().zip(weights)), &scale)).collect();
            let parts = self.parts.iter().zip(self.operator.terms());
            // Nothing is stored until all is computed, so that a stop leaves the tables whole.
            self.parts = parts.map(|(part, (shift, _))| part * Polynomial::with_root(k, &k.neg(shift))).collect();
            self.polynomials.push(polynomial);
            self.moments.iter_mut().zip(moments).for_each(|(row, moment)| row.push(moment));
        }
        Ok(())
    }
}
