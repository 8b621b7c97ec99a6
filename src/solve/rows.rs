//! The induced recurrence at any exponent, acting on polynomials in the logarithm.
//!
//! A *row* holds the coefficients of `log^j/j!` at one power of the local variable, with no zero at its end. On rows,
//! a function `α` of the exponent `e` acts as `α(e + ∂)`, where ∂ moves the row down by one.

use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::sequence::engine;

pub(crate) type Row<K> = Vec<<K as Field>::Element>;

/// A triangular system for the rows of a series, with the indicial polynomial on its diagonal.
pub(crate) trait Triangular<K: Field> {
    /// The Taylor coefficients of the indicial polynomial at row `m`, to `height` beyond the first nonzero one.
    fn indicial_at(&self, m: usize, height: usize) -> Row<K>;

    /// What `rows` contribute to the equation of the next row.
    fn defect(&mut self, rows: &[Row<K>]) -> Row<K>;

    /// Appends rows of the homogeneous system, up to `count`, for as long as it has a faster way to them.
    fn hurry(&self, rows: &mut Vec<Row<K>>, count: usize, limits: &Limits) -> Result<()> {
        let _ = (rows, count, limits);
        Ok(())
    }
}

/// Extends `rows` to `count`. Where the exponent is a root of multiplicity μ, the row's first μ entries are free, and
/// are set to 0.
pub(crate) fn continue_rows<K: Field>(
    k: &K,
    system: &mut dyn Triangular<K>,
    rows: &mut Vec<Row<K>>,
    right: &[K::Element],
    count: usize,
    limits: &Limits,
) -> Result<()> {
    let right = k.trimmed(right.to_vec());
    let mut has_logarithms = rows.iter().any(|row| row.len() > 1);
    while rows.len() < count {
        if !has_logarithms && rows.len() >= right.len() {
            system.hurry(rows, count, limits)?;
            if rows.len() >= count {
                break;
            }
        }
        let m = rows.len();
        if m.is_power_of_two() {
            engine::check_growth(k, &first_entries(k, rows), count, limits)?;
        }
        let mut defect = system.defect(rows);
        if let Some(value) = right.get(m) {
            defect.resize(defect.len().max(1), k.zero());
            defect[0] = k.sub(&defect[0], value);
        }
        let row = solve_row(k, &system.indicial_at(m, defect.len()), &defect);
        has_logarithms |= row.len() > 1;
        rows.push(row);
    }
    Ok(())
}

/// The row that `own(∂)` maps to minus the defect.
fn solve_row<K: Field>(k: &K, own: &[K::Element], defect: &[K::Element]) -> Row<K> {
    let free = own.iter().take_while(|c| k.is_zero(c)).count();
    let mut row = vec![k.zero(); defect.len() + free];
    for j in (0..defect.len()).rev() {
        let total = k.add(&defect[j], &k.dot(own[free + 1..].iter().zip(&row[j + free + 1..])));
        row[j + free] = k.quotient(&total, &k.neg(&own[free]));
    }
    k.trimmed(row)
}

fn first_entries<K: Field>(k: &K, rows: &[Row<K>]) -> Vec<K::Element> {
    rows.iter().map(|row| row.first().cloned().unwrap_or_else(|| k.zero())).collect()
}

/// The arguments at which the rows take the diagonals.
pub(crate) enum Places<K: Field> {
    /// `first + m·step`, on rows in the natural logarithm.
    Arithmetic { first: K::Element, step: K::Element },
    /// `first·step^m`, on rows in a logarithm that the algebra's generator raises by 1.
    Geometric { first: K::Element, step: K::Element },
}

impl<K: Field> Places<K> {
    /// The exponents from `first` on, in steps of `1/ramification`.
    pub(crate) fn in_steps(k: &K, first: &K::Element, ramification: usize) -> Self {
        Self::Arithmetic { first: first.clone(), step: k.reciprocal(&k.natural(ramification)) }
    }

    pub(crate) fn at(&self, k: &K, m: usize) -> K::Element {
        match self {
            Self::Arithmetic { first, step } => k.add(first, &k.mul(step, &k.natural(m))),
            Self::Geometric { first, step } => k.mul(first, &k.pow(step, m as u64)),
        }
    }

    /// The first `count` coefficients of the powers of ∂ by which `alpha` acts on row `m`.
    pub(crate) fn expand(&self, alpha: &Polynomial<K>, m: usize, count: usize) -> Row<K> {
        let (k, point) = (alpha.field(), self.at(alpha.field(), m));
        match self {
            Self::Arithmetic { .. } => taylor(alpha, &point, count),
            Self::Geometric { .. } => {
                // The coefficients of α(point·exp(∂)).
                let (mut derived, mut weights) = (alpha.clone(), Vec::new());
                for j in 1..=count {
                    weights.push(derived.evaluate(&point));
                    derived = derived.derivative().times_x_power(1).scale(&k.reciprocal(&k.natural(j)));
                }
                weights
            }
        }
    }
}

/// The first `count` Taylor coefficients of `p` at `point`, by repeated synthetic division.
fn taylor<K: Field>(p: &Polynomial<K>, point: &K::Element, count: usize) -> Row<K> {
    let (k, mut c) = (p.field(), p.coefficients().to_vec());
    for done in 0..count.min(c.len()) {
        for i in (done + 1..c.len()).rev() {
            c[i - 1] = k.add(&c[i - 1], &k.mul(&c[i], point));
        }
    }
    c.truncate(count);
    c
}

/// A recurrence by its diagonals, of which the first is the indicial polynomial.
pub(crate) struct Diagonals<K: Field> {
    pub(crate) diagonals: Vec<Polynomial<K>>,
    pub(crate) places: Places<K>,
}

impl<K: Field> Triangular<K> for Diagonals<K> {
    fn indicial_at(&self, m: usize, height: usize) -> Row<K> {
        self.places.expand(&self.diagonals[0], m, self.diagonals[0].len() + height)
    }

    fn defect(&mut self, rows: &[Row<K>]) -> Row<K> {
        let k = self.diagonals[0].field();
        let earlier = self.diagonals[1..].iter().zip(rows.iter().enumerate().rev());
        let sources: Vec<_> = earlier
            .filter(|(alpha, (_, row))| !alpha.is_zero() && !row.is_empty())
            .map(|(alpha, (at, row))| (self.places.expand(alpha, at, row.len()), row))
            .collect();
        let height = sources.iter().map(|(_, row)| row.len()).max().unwrap_or(0);
        let known = |j: usize| k.dot(sources.iter().flat_map(|(weights, row)| weights.iter().zip(row.iter().skip(j))));
        (0..height).map(known).collect()
    }

    /// Without logarithms the rows are the terms of a sequence, up to the next root of the indicial polynomial.
    fn hurry(&self, rows: &mut Vec<Row<K>>, count: usize, limits: &Limits) -> Result<()> {
        let (k, order) = (self.diagonals[0].field(), self.diagonals.len().min(count) - 1);
        let mut terms = first_entries(k, rows);
        let mut points: Vec<_> = (0..rows.len()).map(|m| self.places.at(k, m)).collect();
        engine::extend(k, &mut terms, order, count, limits, |m| {
            points.extend((points.len()..=m).map(|next| self.places.at(k, next)));
            let weight =
                |d: usize| m.checked_sub(d).map_or_else(|| k.zero(), |at| self.diagonals[d].evaluate(&points[at]));
            Some((0..=order).rev().map(weight).collect::<Vec<_>>()).filter(|step| !k.is_zero(&step[order]))
        })?;
        rows.extend(terms.split_off(rows.len()).into_iter().map(|term| k.trimmed(vec![term])));
        Ok(())
    }
}
