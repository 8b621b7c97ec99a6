//! The substitution `S^i → h(n + i)/h(n)·S^i`, which divides the solutions of a recurrence by their exponential part h.

use num_traits::ToPrimitive;

use super::ExponentialPart;
use super::hull::Point;
use super::local::{Tilted, binomial_sums};
use super::{Branch, Induced, Substitutions, hull};
use crate::control::checkpoint;
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::{Elementary, End, Series};
use crate::solve::rows::{Places, Row, Triangular};

pub(super) struct Rules;

/// The logarithm of `h(n + i)/h(n)` over its first term, as a series in u. With `t = 1/n`, the factor `(n/e)^(μ·n)`
/// gives `μ·((n + i)·log(1 + i·t) - i)`, and the shift multiplies `u^(-j)` by `(1 + i·t)^(j/r)`.
fn logarithm_of_quotient<F: Field>(part: &ExponentialPart<F>, i: usize, precision: usize) -> Vec<F::Element> {
    let (k, r) = (part.polar.field(), part.ramification);
    let fraction = |above: i64, below: usize| k.quotient(&k.integer(above), &k.natural(below));
    let it = k.quotient(&k.natural(i), &part.scale);
    let mut terms = vec![k.zero(); precision];
    let mut power = fraction(-part.slope * i as i64, r);
    for l in (1..precision.div_ceil(r)).filter(|_| part.slope != 0) {
        power = k.mul(&power, &k.neg(&it));
        terms[r * l] = k.quotient(&power, &k.natural(l * (l + 1)));
    }
    for (j, e) in part.polar.terms() {
        let mut term = k.mul(e, &fraction(-(r as i64), j));
        for l in 1..(precision + j).div_ceil(r) {
            term = k.mul(&k.mul(&term, &it), &fraction(j as i64 - (r * (l - 1)) as i64, r * l));
            terms[r * l - j] = k.add(&terms[r * l - j], &term);
        }
    }
    terms
}

/// The coefficients of the powers of S in the operator for the cofactor.
fn twisted<F: IntegerRoots>(branch: &Branch<F>, precision: usize) -> Result<Tilted<F>> {
    let (k, part) = (branch.field(), &branch.part);
    let mut tilted = branch.local.tilted(part, part.slope, precision);
    for (i, c) in tilted.coefficients.iter_mut().enumerate().skip(1) {
        let Some(needed) = c.valuation().map(|v| precision - v) else { continue };
        let logarithm = k.trimmed(logarithm_of_quotient(part, i, needed));
        if !logarithm.is_empty() {
            let quotient = Series::finite(k, End::Ascending, 0, logarithm).apply(Elementary::Exp)?;
            *c = (&*c * Polynomial::new(k, quotient.coefficients(needed)?)).truncated(precision);
        }
        *c = c.scale(&k.pow(&part.ratio, i as u64));
    }
    Ok(tilted)
}

/// The points for the powers of `Δ = S - 1`, which acts to the first order as `-t·θ`.
fn difference_points<F: Field>(branch: &Branch<F>, of_shifts: &[Polynomial<F>]) -> Vec<Point<F>> {
    let (k, r, precision) = (branch.field(), branch.part.ramification, branch.ceiling() + 1);
    let truncated: Vec<_> = of_shifts.iter().map(|c| c.truncated(precision)).collect();
    let step = k.reciprocal(&k.neg(&branch.part.scale));
    let count = precision.div_ceil(r).min(branch.multiplicity + 1);
    let of_differences = binomial_sums(&truncated, count, |order, terms| {
        Polynomial::sum(k, terms.iter().cloned()).truncated(precision - order * r).scale(&k.pow(&step, order as u64))
    });
    Point::of_each(&of_differences, r)
}

impl<F: IntegerRoots> Substitutions<F> for Rules {
    fn is_shift(&self) -> bool {
        true
    }

    fn steepness(&self, part: &ExponentialPart<F>) -> usize {
        part.ramification
    }

    fn points(&self, branch: &Branch<F>) -> Result<Vec<Point<F>>> {
        Ok(difference_points(branch, &twisted(branch, branch.ceiling() + 1)?.coefficients))
    }

    /// On a power of t, `(-n)^k·Δ^k` gives the k-th rising power of the exponent.
    fn indicial(&self, floor: Polynomial<F>) -> Polynomial<F> {
        let k = floor.field();
        let horner = |sum: Polynomial<F>, (order, c): (usize, &F::Element)| {
            sum * Polynomial::from_integers(k, &[order as i64, 1]) + Polynomial::constant(k, c.clone())
        };
        floor.coefficients().iter().enumerate().rev().fold(Polynomial::zero(k), horner)
    }

    fn induce(&self, branch: &Branch<F>, power: &F::Element, count: usize) -> Result<Induced<F>> {
        let k = branch.field();
        let Tilted { coefficients, offset, .. } = twisted(branch, branch.ceiling() + count)?;
        let points = difference_points(branch, &coefficients);
        let (floor, rising) = hull::split_at_floor(k, &points);
        let height = rising[0].height;
        let shifts = coefficients.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        let system = Box::new(ShiftedSeries {
            indicial: self.indicial(floor),
            places: Places::in_steps(k, power, branch.part.ramification),
            part: branch.part.clone(),
            floor: height as usize,
            precision: height as usize + count,
            shifts: shifts.map(|(by, coefficient)| Shifted { by, coefficient, series: Vec::new() }).collect(),
            absorbed: 0,
        });
        Ok(Induced { system, count, reach: offset + height })
    }

    /// Only beside `ρ^n` and an integer power is a finite series known by its first terms: the operator then gives a
    /// rational function, whose poles bound the order to which it can vanish.
    fn horizon(&self, branch: &Branch<F>, power: &F::Element, length: usize) -> Option<usize> {
        let power = branch.field().to_integer(power)?.to_i32().map(i64::from)?;
        let pole = (power + length as i64 - 1).max(0) as usize;
        let poles = (branch.local.order() + 1) * pole + branch.local.offset.unsigned_abs() as usize;
        let is_geometric = branch.part.slope == 0 && branch.part.polar.is_zero();
        is_geometric.then(|| length + poles + power.unsigned_abs() as usize + 1)
    }
}

/// The recurrence for the rows, which has as many diagonals as rows. Gathered by the powers of S, each row takes
/// linear time, where the diagonals would take quadratic time.
struct ShiftedSeries<F: Field> {
    indicial: Polynomial<F>,
    places: Places<F>,
    part: ExponentialPart<F>,
    /// The height at which the operator acts on the first row.
    floor: usize,
    precision: usize,
    shifts: Vec<Shifted<F>>,
    /// How many rows the shifted series hold.
    absorbed: usize,
}

struct Shifted<F: Field> {
    by: usize,
    coefficient: Polynomial<F>,
    /// The rows so far at `n + by`: for each power of the logarithm, a series in u.
    series: Vec<Vec<F::Element>>,
}

impl<F: Field> ShiftedSeries<F> {
    /// A shift by i multiplies the row at the exponent s by `(1 + i·t)^(-s - ∂)`.
    fn absorb(&mut self, m: usize, row: &Row<F>) {
        let (k, r) = (self.indicial.field().clone(), self.part.ramification);
        let exponent = self.places.at(&k, m);
        let mut term = row.clone();
        let mut powers = vec![k.one(); self.shifts.len()];
        for (l, position) in (m..self.precision).step_by(r).enumerate() {
            checkpoint();
            if term.is_empty() {
                return;
            }
            for (shift, power) in self.shifts.iter_mut().zip(&mut powers).filter(|(_, power)| !k.is_zero(power)) {
                if shift.series.len() < term.len() {
                    shift.series.resize(term.len(), vec![k.zero(); self.precision]);
                }
                for (series, c) in shift.series.iter_mut().zip(&term) {
                    series[position] = k.add(&series[position], &k.mul(c, power));
                }
                *power = k.mul(power, &k.natural(shift.by));
            }
            // The next term of the binomial series is this one times -(s + l + ∂)·t/(l + 1).
            let lower = k.reciprocal(&k.mul(&self.part.scale, &k.integer(-(l as i64) - 1)));
            let weights = [k.mul(&k.add(&exponent, &k.natural(l)), &lower), lower];
            term = k.trimmed((0..term.len()).map(|j| k.dot(weights.iter().zip(&term[j..]))).collect());
        }
    }
}

impl<F: Field> Triangular<F> for ShiftedSeries<F> {
    fn indicial_at(&self, m: usize, _: usize) -> Row<F> {
        self.places.expand(&self.indicial, m, self.indicial.len())
    }

    fn defect(&mut self, rows: &[Row<F>]) -> Row<F> {
        for (m, row) in rows.iter().enumerate().skip(self.absorbed) {
            self.absorb(m, row);
        }
        self.absorbed = rows.len();
        let (k, position) = (self.indicial.field(), self.floor + rows.len());
        let at_logarithm = |j: usize| {
            let products = self.shifts.iter().filter_map(|shift| {
                Some(generic::convolution(k, shift.coefficient.coefficients(), shift.series.get(j)?, position))
            });
            products.fold(k.zero(), |sum, product| k.add(&sum, &product))
        };
        (0..self.shifts.iter().map(|shift| shift.series.len()).max().unwrap_or(0)).map(at_logarithm).collect()
    }
}
