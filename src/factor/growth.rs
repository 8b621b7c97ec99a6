//! How the valuation of a solution can change along one orbit of σ.

use std::ops::RangeInclusive;

use super::search::Search;
use crate::field::Field;
use crate::ore::Rule;
use crate::ore::orbit::Orbit;
use crate::poly::Polynomial;

/// Across a longer orbit, the transition matrices cost more than the pruning that they give.
const LONGEST_TRANSITION: i64 = 60;

/// Lower bounds on the valuation of `σᵏy` at an orbit's representative, from the first singular step `k` on.
pub(super) struct Bounds {
    /// For a solution with the valuation 0 far to the left.
    pub(super) from_left: Vec<i64>,
    /// For one with the valuation 0 far to the right.
    pub(super) from_right: Vec<i64>,
    /// A range that holds the growth of every solution.
    pub(super) growths: RangeInclusive<i64>,
    /// Whether both ends of that range are attained. Only then does its length say that solutions differ.
    pub(super) is_sharp: bool,
}

impl Bounds {
    /// The bounds along the singular `steps` of an orbit of the leading and the trailing coefficient.
    pub(super) fn new<K: Field>(
        algebra: Rule<'_, K>,
        search: &Search<'_, K>,
        orbit: &Orbit<K, 2>,
        steps: RangeInclusive<i64>,
    ) -> Self {
        let losses = [0, 1].map(|which| losses(orbit, which, steps.clone()));
        // An exterior power is a system, of whose transition matrices only the denominators are known.
        let order = if search.origin.is_some() { 1 } else { search.coefficients.len() - 1 };
        let is_sharp = search.origin.is_none() && steps.end() - steps.start() <= LONGEST_TRANSITION;
        let gains = if is_sharp {
            gains(algebra, search.coefficients, orbit, steps)
        } else {
            [(); 2].map(|()| vec![0; losses[0].len()])
        };
        let [from_left, mut from_right] = [0, 1].map(|which| {
            let later = gains[which].iter().zip(&losses[which]).map(|(gain, loss)| gain - loss);
            std::iter::repeat_n(0, order).chain(later).collect::<Vec<_>>()
        });
        let least_at_end = |bounds: &[i64]| bounds[bounds.len() - order..].iter().copied().min().unwrap_or(0);
        let growths = least_at_end(&from_left)..=-least_at_end(&from_right);
        from_right.reverse();
        Self { from_left, from_right, growths, is_sharp }
    }
}

/// After each step, the valuation of all that was divided by. Side 0 goes forward and side 1 backward.
fn losses<K: Field>(orbit: &Orbit<K, 2>, side: usize, steps: RangeInclusive<i64>) -> Vec<i64> {
    let mut losses: Vec<_> =
        steps.map(|step| orbit.members.get(&-step).map_or(0, |counts| counts[side] as i64)).collect();
    if side == 1 {
        losses.reverse();
    }
    for i in 1..losses.len() {
        losses[i] += losses[i - 1];
    }
    losses
}

/// For each side, the valuations of the numerators that go with those losses.
fn gains<K: Field>(
    algebra: Rule<'_, K>,
    coefficients: &[Polynomial<K>],
    orbit: &Orbit<K, 2>,
    steps: RangeInclusive<i64>,
) -> [Vec<i64>; 2] {
    let place = orbit.representative.clone().primitive();
    // By the determinant of the transition, some numerator at the end has a valuation below this.
    let total = |side| orbit.positions(side).map(|(_, count)| count).sum::<usize>();
    let precision = total(0).max(total(1)) + 1;
    let modulus = place.pow(precision);
    let equation = |step| coefficients.iter().map(|c| algebra.sigma_power(c, step).remainder(&modulus)).collect();
    let forward: Vec<Vec<_>> = steps.map(equation).collect();
    let backward: Vec<Vec<_>> = forward.iter().rev().map(|weights| weights.iter().rev().cloned().collect()).collect();
    let valuation = |row: Vec<Polynomial<K>>| {
        row.iter().filter(|p| !p.is_zero()).map(|p| p.remove_factor(&place).0).fold(precision, usize::min) as i64
    };
    [forward, backward].map(|equations| numerators(&equations, &modulus).into_iter().map(valuation).collect())
}

/// Unrolls all solutions at once without dividing, and returns the row of new terms from each equation.
fn numerators<K: Field>(equations: &[Vec<Polynomial<K>>], modulus: &Polynomial<K>) -> Vec<Vec<Polynomial<K>>> {
    let (k, order) = (modulus.field(), equations[0].len() - 1);
    let unit_row = |i: usize| (0..order).map(|j| Polynomial::constant(k, k.integer((i == j).into()))).collect();
    let mut window: Vec<Vec<_>> = (0..order).map(unit_row).collect();
    let mut rows = Vec::new();
    for weights in equations {
        let entry = |j: usize| -Polynomial::dot(k, weights.iter().zip(window.iter().map(|row| &row[j])));
        let next: Vec<_> = (0..order).map(|j| entry(j).remainder(modulus)).collect();
        window.remove(0);
        window.iter_mut().flatten().for_each(|p| *p = (&*p * &weights[order]).remainder(modulus));
        window.push(next.clone());
        rows.push(next);
    }
    rows
}
