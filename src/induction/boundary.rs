//! The first rows of an operator's matrix in a one-sided basis, which need not follow the induced recurrence.

use super::Recurrence;
use super::recurrence::Corner;
use crate::basis::actions::extremes;
use crate::basis::{Actions, Conversion};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::series::End;

/// The search for the least index is given up, and the bound kept, beyond this many powers of `x`.
const MOST_POWERS: i64 = 400;
/// And once their coordinates take this many bits.
const MOST_BITS: u64 = 40_000_000;

/// An operator, as what it does to polynomials.
pub(super) type Application<'a, K> = &'a dyn Fn(&Polynomial<K>) -> Polynomial<K>;

/// The coordinates of the powers of `x`, as far as they have been needed.
struct Powers<'a, K: Field> {
    conversion: &'a Conversion<K>,
    columns: Vec<Vec<K::Element>>,
    coordinates: Vec<Vec<K::Element>>,
    bits: u64,
}

impl<'a, K: Field> Powers<'a, K> {
    fn new(conversion: &'a Conversion<K>) -> Self {
        let one = vec![conversion.field().reciprocal(conversion.first())];
        Self { conversion, columns: Vec::new(), coordinates: vec![one], bits: 0 }
    }

    /// The first `count` coordinates of `p`.
    fn first_coordinates(&mut self, p: &Polynomial<K>, count: usize) -> Result<Vec<K::Element>> {
        let k = self.conversion.field();
        while self.coordinates.len() < p.len() {
            self.columns.push(self.conversion.column(self.columns.len())?);
            let next = self.conversion.times_x(&self.coordinates[self.columns.len() - 1], &self.columns);
            self.bits += k.total_size(&next) * k.slots(&next[0]);
            self.coordinates.push(next);
        }
        let terms = || p.coefficients().iter().zip(&self.coordinates).filter(|(c, _)| !k.is_zero(c));
        Ok((0..count).map(|n| k.dot(terms().filter_map(|(c, power)| Some((c, power.get(n)?))))).collect())
    }
}

impl<K: Field> Recurrence<K> {
    /// Row `n` of the recurrence, applied to coordinates that are 0 at negative indices and beyond the list.
    pub(crate) fn row(&self, n: i64, coordinates: &[K::Element]) -> K::Element {
        let ring = self.index_ring();
        self.action().fold(ring.field().zero(), |sum, (step, alpha)| {
            let Some(c) = usize::try_from(n - step).ok().and_then(|m| coordinates.get(m)) else { return sum };
            ring.field().add(&sum, &ring.field().mul(c, &ring.evaluate(alpha, n - step)))
        })
    }
}

/// How many powers of `x` a row below `bound` has to hold for, to hold for all polynomials. The operator has this order
/// and degree.
///
/// Up to finitely many coordinates, the row's defect lies in a space of functionals that `x` maps to itself. Each power
/// of the generator adds at most `unbanded` to its dimension. So the defect vanishes on all the multiples of one
/// polynomial of at most that degree, from a point on that each factor `x` moves by its depth.
pub(super) fn deciding_powers<K: Field>(
    recurrence: &Recurrence<K>,
    actions: &Actions<K>,
    order: i64,
    degree: i64,
    bound: i64,
) -> i64 {
    let width = |action| extremes(action)[1] - extremes(action)[0];
    let unbanded = width(&actions.operand) + actions.weight.deg() as i64;
    // The dimension grows by that, the finite support by the generator's width, and each is paid for in factors x.
    let per_order = (unbanded + width(&actions.generator) + 1) * (actions.x_depth() + 1);
    // The support of the rows of P and of Q times a coefficient.
    let finite_part = recurrence.width() + recurrence.denominator().width() + degree * actions.x_depth();
    bound + actions.exceptions as i64 + finite_part + (order + 1) * per_order
}

/// The least index from which the recurrence of an operator holds. The rows below `bound`, from which it is known to,
/// are tried on the powers of `x` up to `count`.
pub(super) fn least_index<K: Field>(
    recurrence: &Recurrence<K>,
    bound: i64,
    conversion: &Conversion<K>,
    apply: Application<'_, K>,
    count: i64,
) -> Result<i64> {
    let (k, denominator) = (conversion.field(), recurrence.denominator());
    let lowest_step = [recurrence, &denominator].iter().filter_map(|part| part.reach(End::Ascending)).fold(0, i64::min);
    let rows = (bound - lowest_step) as usize;
    let mut powers = Powers::new(conversion);
    let mut least = 0;
    for exponent in 0..=count {
        if least == bound || count > MOST_POWERS || powers.bits > MOST_BITS {
            return Ok(bound);
        }
        let power = Polynomial::monomial(k, k.one(), exponent as usize);
        let before = powers.first_coordinates(&power, rows)?;
        let after = powers.first_coordinates(&apply(&power), rows)?;
        let failing = (least..bound).rev().find(|&n| recurrence.row(n, &before) != denominator.row(n, &after));
        least = failing.map_or(least, |n| n + 1);
    }
    Ok(least)
}

/// The rows of an operator's true matrix in a corner.
pub(super) fn first_rows<K: Field>(
    conversion: &Conversion<K>,
    apply: Application<'_, K>,
    Corner { rows: count, columns }: Corner,
) -> Result<Vec<Vec<K::Element>>> {
    let mut powers = Powers::new(conversion);
    let mut rows = vec![Vec::new(); count];
    for element in conversion.elements(if count == 0 { 1 } else { columns })? {
        let column = powers.first_coordinates(&apply(&element), count)?;
        rows.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
    }
    Ok(rows.into_iter().map(|row| conversion.field().trimmed(row)).collect())
}
