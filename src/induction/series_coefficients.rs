//! Operators whose coefficients are series.

use super::general::unless_plain;
use super::polynomial_actions::Images;
use super::{Induced, InducibleOperator, Recurrence};
use crate::basis::{CompatibleBasis, Power};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::OreAlgebra;
use crate::series::{End, LONGEST_RUN_OF_ZEROS, Series};

/// The equation `Σ aᵢ·∂ⁱ y = f` with coefficients in K((x)), or in K((1/x)) for descending solutions.
///
/// The series may be lazy or truncated. From truncated ones, a solution has only the terms that they determine.
///
/// # Example: solve an equation whose coefficient is known to two terms
///
/// ```
/// use indicial::prelude::*;
///
/// let k = Rationals;
/// let coefficient = Series::truncated(&k, End::Ascending, 0, vec![k.integer(-1), k.integer(-1)]);
/// let one = Series::finite(&k, End::Ascending, 0, vec![k.one()]);
/// // y' = (1 + x + O(x^2))·y
/// let equation = SeriesEquation::new(&Differential::new(k), vec![coefficient, one], None);
/// let solutions = solve::laurent(&equation, &Power, End::Ascending, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(10)?.len(), 3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesEquation<A: OreAlgebra> {
    algebra: A,
    coefficients: Vec<Series<A::Field>>,
    right: Option<Series<A::Field>>,
}

impl<A: OreAlgebra> SeriesEquation<A> {
    /// The equation with these coefficients, order 0 first, and this right side. All must start at the same end.
    pub fn new(algebra: &A, coefficients: Vec<Series<A::Field>>, right: Option<Series<A::Field>>) -> Self {
        Self { algebra: algebra.clone(), coefficients, right }
    }

    pub(crate) fn ore_algebra(&self) -> &A {
        &self.algebra
    }

    pub(crate) fn require_end(&self, end: End) -> Result<()> {
        if self.coefficients.iter().chain(&self.right).any(|series| series.end() != end) {
            return Err(Error::invalid("the coefficients must be series at the same end as the solutions"));
        }
        Ok(())
    }

    /// The coefficients, order 0 first.
    pub fn coefficients(&self) -> &[Series<A::Field>] {
        &self.coefficients
    }

    /// The right side; `None` stands for 0.
    pub fn right(&self) -> Option<&Series<A::Field>> {
        self.right.as_ref()
    }

    /// Whether the leading coefficient is seen to be nonzero. A series that shows only zeros could be 0.
    pub fn has_known_order(&self) -> bool {
        const TERMS_LOOKED_AT: usize = 64;
        let terms = self.coefficients.last().and_then(|leading| leading.coefficients(TERMS_LOOKED_AT).ok());
        terms.iter().flatten().any(|c| !self.algebra.field().is_zero(c))
    }

    /// The diagonals before `cutoff`. Each `x^i` moves the image of the generator's power by `i` steps.
    fn induce_before(&self, images: &Images<A::Field>, end: End, cutoff: i64) -> Result<Induced<A::Field>> {
        let k = self.algebra.field();
        let powers = images.generator_powers(self.coefficients.len(), &|_| true, end, i64::from(i32::MAX));
        let ring = powers[0].index_ring();
        let mut induced = Induced::whole(Recurrence::from_action(ring, Vec::new()));
        for (order, (series, power)) in self.coefficients.iter().zip(&powers).enumerate() {
            let count = (cutoff - images.reach(end, series.valuation(), order)).max(0) as usize;
            let terms = series.coefficients(count)?;
            let degree = |position: usize| series.valuation() + end.direction() * position as i64;
            for (position, c) in terms.iter().enumerate().filter(|(_, c)| !k.is_zero(c)) {
                power
                    .action()
                    .for_each(|(step, alpha)| induced.known.add_diagonal(step + degree(position), alpha.scale(c)));
            }
            if terms.len() < count {
                let moved = power.action().map(|(step, alpha)| (step + degree(terms.len()), alpha.clone()));
                induced.unknown.push(Recurrence::from_action(ring, moved.collect()));
            }
            induced.whole &= series.finite_length().is_some_and(|length| length <= count);
        }
        Ok(induced)
    }
}

impl<A: OreAlgebra> InducibleOperator<Power> for SeriesEquation<A>
where
    Power: CompatibleBasis<A>,
{
    type Algebra = A;

    fn algebra(&self) -> &A {
        &self.algebra
    }

    fn order_bound(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    fn induce_from(&self, basis: &Power, end: End, depth: usize) -> Result<Induced<A::Field>> {
        self.require_end(end)?;
        if unless_plain(&self.algebra, basis).is_some() {
            return Err(Error::unsupported("series coefficients need polynomial actions on the powers"));
        }
        let images = Images::new(&self.algebra, basis);
        let reaches =
            self.coefficients.iter().enumerate().map(|(order, series)| images.reach(end, series.valuation(), order));
        let (reach, wanted) = (reaches.min().unwrap_or(0), depth.clamp(1, i32::MAX as usize) as i64);
        let mut depth = wanted;
        loop {
            let induced = self.induce_before(&images, end, reach + depth)?;
            depth = match induced.known.reach(end) {
                Some(first) if !induced.whole && first - reach + wanted > depth => first - reach + wanted,
                None if !induced.whole && induced.unknown.is_empty() => {
                    if depth >= LONGEST_RUN_OF_ZEROS as i64 {
                        return Err(Error::unsupported(format!(
                            "the operator starts with {depth} zeros, and may be zero"
                        )));
                    }
                    2 * depth
                }
                _ => return Ok(induced),
            };
        }
    }

    fn right_side(&self, _: &Power, _: End) -> Result<Option<Series<A::Field>>> {
        self.right.as_ref().map_or(Ok(None), Series::without_leading_zeros)
    }
}
