//! Power series that are roots of a polynomial `P(x, y)`, which is given by its coefficients in `y`.

use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;

/// `P(x, x^exponent·y)`, times the power of `x` that leaves no pole and no common zero at 0.
pub(super) fn rescaled<K: Field>(rows: Vec<Polynomial<K>>, exponent: i64) -> Vec<Polynomial<K>> {
    let valuation = |(i, row): (i64, &Polynomial<K>)| Some(row.valuation()? as i64 + i * exponent);
    let lowest = (0..).zip(&rows).filter_map(valuation).min().unwrap_or(0);
    let moved = |(i, row): (i64, Polynomial<K>)| match i * exponent - lowest {
        power @ 0.. => row.times_x_power(power as usize),
        power => row.over_x_power(power.unsigned_abs() as usize),
    };
    (0..).zip(rows).map(moved).collect()
}

/// The first `count` coefficients of `P(x, y(x))`.
pub(super) fn value<K: Field>(rows: &[Polynomial<K>], y: &Polynomial<K>, count: usize) -> Polynomial<K> {
    rows.iter().rev().fold(Polynomial::zero(y.field()), |sum, row| (sum * y + row).truncated(count))
}

/// The derivative in `y`.
pub(super) fn slope<K: Field>(rows: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    rows.iter().enumerate().skip(1).map(|(i, row)| row.scale(&row.field().natural(i))).collect()
}

/// Continues the first coefficients of a root to `count`, by Newton's method. Returns false, and leaves them alone,
/// unless exactly one root has them.
///
/// If the slope there has the valuation `v`, then by Hensel's lemma that is so if more than `v` coefficients are given,
/// and the value is zero for `v` more.
pub(super) fn continue_root<K: Field>(rows: &[Polynomial<K>], terms: &mut Vec<K::Element>, count: usize) -> bool {
    let (k, derivative) = (rows[0].field(), slope(rows));
    loop {
        let (known, y) = (terms.len(), Polynomial::new(k, terms.clone()));
        let slope = value(&derivative, &y, known);
        let Some(valuation) = slope.valuation() else { return false };
        let gain = (known - valuation).min(count.saturating_sub(known));
        let error = value(rows, &y, known + valuation + gain);
        if error.valuation().is_some_and(|first| first < known + valuation) {
            return false;
        }
        if gain == 0 {
            return true;
        }
        let (error, slope) = (error.over_x_power(known + valuation), slope.over_x_power(valuation));
        let scale = k.reciprocal(&k.neg(&slope.coefficient(0)));
        for i in 0..gain {
            let earlier = k.dot(slope.coefficients()[1..].iter().zip(terms[known..].iter().rev()));
            terms.push(k.mul(&k.add(&error.coefficient(i), &earlier), &scale));
        }
    }
}
