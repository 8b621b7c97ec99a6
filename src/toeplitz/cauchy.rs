//! The Cauchy problem itself, by one banded solve for each antidiagonal.

use super::Band;
use super::elimination::{Elimination, Step};
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::sequence::engine;
use crate::tower::Bivariate;

/// The solution `f[x₁][x₂]` of `P f = right` for `x₁ + x₂ ≤ size`, where `P` is a polynomial in the two shifts.
///
/// For the corner `[l, k]`, `initial(x₁, x₂)` gives `f` wherever `x₁ < l` or `x₂ < k`.
///
/// # Example: build Pascal's triangle from its edges
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Bivariate, toeplitz};
///
/// let k = Rationals;
/// let (s1, s2) = (Bivariate::x(&k), Bivariate::y(&k));
/// let pascal = &s1 * &s2 - s1 - s2;
/// let f = toeplitz::cauchy(&pascal, [1, 1], 6, |_, _| Ok(k.one()), |_, _| Ok(k.zero()), &Limits::default())?;
/// assert_eq!(f[3][3], k.integer(20));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the corner does not fit the operator, the data fails, a limit is passed, or a block is singular.
/// The message then names the block's order.
pub fn cauchy<K: Field>(
    operator: &Bivariate<K>,
    corner: [usize; 2],
    size: usize,
    mut initial: impl FnMut(usize, usize) -> Result<K::Element>,
    mut right: impl FnMut(usize, usize) -> Result<K::Element>,
    limits: &Limits,
) -> Result<Vec<Vec<K::Element>>> {
    let (k, band, terms) = (operator.field(), Band::of_operator(operator, corner)?, operator.terms());
    let count =
        limits.check(Limit::Terms, (size as u128 + 1).saturating_mul(size as u128 + 2) / 2, "the number of values")?;
    let (mut elimination, mut steps) = (Elimination::new(&band), Vec::new());
    let (mut values, mut largest) = (vec![Vec::new(); size + 1], Vec::new());
    for sum in 0..=size {
        // The unknowns start as 0, so that they drop out of the known part of each equation.
        for (x1, column) in values[..=sum].iter_mut().enumerate() {
            column.push(if x1 < corner[0] || sum - x1 < corner[1] { initial(x1, sum - x1)? } else { k.zero() });
        }
        let Some(last) = sum.checked_sub(operator.deg()) else { continue };
        steps.push(elimination.next_row());
        if !steps[last].is_regular {
            let order = last + 1;
            return Err(Error::undefined(format!(
                "the block of order {order} is singular, so the values with x1 + x2 = {sum} are not determined"
            )));
        }
        let known = |x1: usize| k.dot(terms.iter().map(|([a, b], c)| (*c, &values[x1 + a][last - x1 + b])));
        let sides = (0..=last).map(|x1| Ok(k.sub(&right(x1, last - x1)?, &known(x1)))).collect::<Result<_>>()?;
        let solution = solve(k, &steps, sides);
        largest.extend(solution.iter().max_by_key(|value| k.size(value)).cloned());
        for (i, value) in solution.into_iter().enumerate() {
            values[corner[0] + i][sum - corner[0] - i] = value;
        }
        if largest.len() >= 16 {
            limits.check_size(cost::triangle(count, engine::memory_growth(k, &largest).at(size)), "the values")?;
        }
    }
    Ok(values)
}

/// Forward and backward substitution. The leading blocks are nested, and so are their factorizations.
fn solve<K: Field>(k: &K, steps: &[Step<K>], mut values: Vec<K::Element>) -> Vec<K::Element> {
    for (i, step) in steps.iter().enumerate() {
        let known = k.dot(step.multiples.iter().map(|(column, multiple)| (multiple, &values[*column])));
        values[i] = k.quotient(&k.sub(&values[i], &known), &step.pivot);
    }
    for (i, step) in steps.iter().enumerate().rev() {
        values[i] = k.sub(&values[i], &k.dot(step.reduced[1..].iter().zip(&values[i + 1..])));
    }
    values
}
