//! One step from an ordinary point, and many in a row.

use super::local::Class;
use super::point::Point;
use super::summation::{Disc, Effort, Summation};
use crate::ball::matrix::{self, Column};
use crate::ball::{ComplexBall, Magnitude, polynomial};
use crate::control::{announce, parallel};
use crate::error::Result;
use crate::field::generic;

/// It takes the first Taylor coefficients of a solution to those at another point. If the equation has a right side, its
/// weight follows them.
pub(super) struct Step {
    pub(super) disc: Disc,
    pub(super) length: Point,
    /// The majorant's gain.
    pub(super) gain: Magnitude,
    /// The point of the path beside its end.
    #[cfg_attr(not(feature = "job"), allow(dead_code, reason = "only a graph needs it"))]
    pub(super) arrival: ComplexBall,
}

impl Step {
    /// With `is_last`, only the value is given.
    pub(super) fn take(&self, solutions: &[Column], is_last: bool, effort: Effort<'_>) -> Result<Vec<Column>> {
        let order = self.disc.local.order();
        let (class, rows) = (Class::ordinary(order), if is_last { 1 } else { order });
        let sums = Summation::new(&self.disc, &class, &self.length, rows, effort).run(solutions, &self.length)?;
        let lengths = polynomial::powers(&self.length.numerator, rows);
        let denominators = polynomial::powers(&self.length.denominator, rows);
        let column = |(sums, solution): (Vec<Vec<ComplexBall>>, &Column)| {
            let coefficient = |k: usize| (&sums[k][0] * &denominators[k]).with_bits(effort.bits + 16) / &lengths[k];
            (0..rows).map(coefficient).chain(solution.get(order).filter(|_| !is_last).cloned()).collect()
        };
        Ok(sums.into_iter().zip(solutions).map(column).collect())
    }

    /// The bits that a radius in its input may gain.
    pub(super) fn loss(&self, bits: usize) -> usize {
        self.gain.top().max(0) as usize + (self.disc.local.order() + 1) * (8 * bits).ilog2() as usize
    }
}

/// Takes the solutions through one step after the other.
pub(super) fn in_turn(
    steps: &[Step],
    solutions: Vec<Column>,
    is_last: bool,
    effort: Effort<'_>,
) -> Result<Vec<Column>> {
    (0..steps.len()).try_fold(solutions, |solutions, i| take_one_of(steps, i, &solutions, is_last, effort))
}

fn take_one_of(
    steps: &[Step],
    i: usize,
    solutions: &[Column],
    is_last: bool,
    effort: Effort<'_>,
) -> Result<Vec<Column>> {
    announce(&|| format!("step {} of {} at {} bits", i + 1, steps.len(), effort.bits));
    steps[i].take(solutions, is_last && i + 1 == steps.len(), effort)
}

/// The matrix of the steps. Multiplied in a tree, theirs widen the balls only by the logarithm of their number.
pub(super) fn matrix(steps: &[Step], size: usize, is_last: bool, effort: Effort<'_>) -> Result<Vec<Column>> {
    const HEAVY_BITS: usize = 3_000;
    let identity = matrix::identity(size);
    let own = |i: usize| take_one_of(steps, i, &identity, is_last, effort);
    let matrices = parallel::map(steps.len() * effort.bits > HEAVY_BITS, (0..steps.len()).collect(), own);
    let matrices = matrices.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(generic::balanced(matrices, |earlier, later| matrix::product(&later, &earlier)).unwrap_or(identity))
}
