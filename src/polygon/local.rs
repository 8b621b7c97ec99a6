//! An operator in the local variable t, which is x at 0 and 1/x at infinity.

use std::sync::Arc;

use super::ExponentialPart;
use super::hull::{self, Point};
use super::{Substitutions, differential, q_shift, shift, too_few_terms};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::End;
use crate::tower::nested;

/// `t^offset·Σ coefficients[i](t)·∂^i`, where ∂ is `t·d/dt`, the shift or the q-shift.
#[derive(Clone)]
pub(crate) struct Local<F: Field> {
    rules: &'static dyn Substitutions<F>,
    pub(super) coefficients: Arc<[Polynomial<F>]>,
    pub(super) offset: i64,
    /// For each coefficient, the power of t below which it is known, if it is truncated. Empty if none is.
    known: Arc<[Option<usize>]>,
    /// The factor by which the q-shift multiplies t.
    pub(super) multiplier: Option<F::Element>,
}

/// The coefficients of an operator in u, each divided by a power of u, to a precision.
pub(super) struct Tilted<F: Field> {
    pub(super) coefficients: Vec<Polynomial<F>>,
    pub(super) precision: usize,
    /// The power of u that stands before the whole.
    pub(super) offset: i64,
}

/// `p(x^stride)`.
pub(super) fn inflated<F: Field>(p: &Polynomial<F>, stride: usize) -> Polynomial<F> {
    let mut coefficients = vec![p.field().zero(); p.deg() * stride + 1];
    coefficients.iter_mut().step_by(stride).zip(p.coefficients()).for_each(|(slot, c)| *slot = c.clone());
    Polynomial::new(p.field(), coefficients)
}

/// For each k below `count`, what `sum` makes of k and the polynomials `C(j, k)·terms[j]` for j from k on.
pub(super) fn binomial_sums<F: Field>(
    terms: &[Polynomial<F>],
    count: usize,
    sum: impl Fn(usize, &[Polynomial<F>]) -> Polynomial<F>,
) -> Vec<Polynomial<F>> {
    let k = terms[0].field();
    // Pascal's rule needs no division, which a small characteristic could forbid.
    let mut binomials = vec![k.one(); terms.len()];
    let of_order = |order: usize| {
        let weighted: Vec<_> = terms[order..].iter().zip(&binomials).map(|(term, c)| term.scale(c)).collect();
        (1..binomials.len()).for_each(|j| binomials[j] = k.add(&binomials[j], &binomials[j - 1]));
        sum(order, &weighted)
    };
    (0..count.min(terms.len())).map(of_order).collect()
}

/// Polynomials in x as `t^offset` times polynomials in t.
fn in_local_variable<F: Field>(coefficients: &[Polynomial<F>], end: End) -> (Vec<Polynomial<F>>, i64) {
    let length = nested::inner_length(coefficients);
    match end {
        End::Ascending => (coefficients.to_vec(), 0),
        End::Descending => (coefficients.iter().map(|c| c.reversed(length)).collect(), 1 - length as i64),
    }
}

impl<F: Field> Local<F> {
    /// From the coefficients of the powers of `d/dx`.
    pub(crate) fn differential(coefficients: &[Polynomial<F>], end: End) -> Self {
        let (coefficients, offset) = in_local_variable(coefficients, end);
        Self::of_derivatives(&coefficients, offset, &[], end)
    }

    /// From `t^offset` times polynomials in t, some of which are known only below the given powers.
    pub(crate) fn of_derivatives(
        coefficients: &[Polynomial<F>],
        offset: i64,
        known: &[Option<usize>],
        end: End,
    ) -> Self {
        let order = coefficients.len() - 1;
        // The i-th derivative is a falling power of ±θ over x^i.
        let lift = |i: usize| if end == End::Ascending { order - i } else { i };
        let lifted: Vec<_> = coefficients.iter().enumerate().map(|(i, c)| c.clone().times_x_power(lift(i))).collect();
        Self {
            rules: &differential::Rules,
            coefficients: differential::from_falling_powers(&lifted, end.direction()).into(),
            offset: offset - lift(0) as i64,
            known: (0..known.len()).map(|j| (j..known.len()).filter_map(|i| Some(known[i]? + lift(i))).min()).collect(),
            multiplier: None,
        }
    }

    pub(super) fn rules(&self) -> &'static dyn Substitutions<F> {
        self.rules
    }

    pub(super) fn field(&self) -> &F {
        self.coefficients[0].field()
    }

    pub(super) fn is_truncated(&self) -> bool {
        self.known.iter().any(Option::is_some)
    }

    /// The first unknown term of each truncated coefficient, as its order and its power of t.
    fn unknown_terms(&self) -> impl Iterator<Item = (usize, usize)> {
        self.known.iter().enumerate().filter_map(|(i, known)| Some((i, (*known)?)))
    }

    pub(super) fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(super) fn length(&self) -> usize {
        nested::inner_length(&self.coefficients)
    }

    pub(super) fn map(&self, field: &F, embed: &dyn Fn(&F::Element) -> F::Element) -> Self {
        let coefficients = self.coefficients.iter().map(|c| c.map(field, embed)).collect();
        Self { coefficients, known: self.known.clone(), multiplier: self.multiplier.as_ref().map(embed), ..*self }
    }

    /// The points of the first polygon.
    pub(super) fn lowest_terms(&self) -> Result<Vec<Point<F>>> {
        let points = Point::of_each(&self.coefficients, 0);
        if !self.is_truncated() {
            return Ok(points);
        }
        // Unknown terms must lie above the part of the hull that counts.
        let edges = hull::edges(
            self.field(),
            if self.rules.is_shift() { &points } else { hull::split_at_floor(self.field(), &points).1 },
        );
        let floor = points.iter().map(|point| point.height).min().unwrap_or(0);
        let is_above = |(order, power): (usize, usize)| {
            power as i64 > floor && edges.iter().all(|edge| edge.passes_below(order, power as i64))
        };
        if self.unknown_terms().all(is_above) { Ok(points) } else { Err(too_few_terms()) }
    }

    /// The coefficient of order i times `u^(-i·tilt)`, to the precision or as far as it is known.
    pub(super) fn tilted(&self, part: &ExponentialPart<F>, tilt: i64, precision: usize) -> Tilted<F> {
        let (k, r) = (self.field(), part.ramification);
        let height = |i: usize, power: usize| (r * power) as i64 - tilt * i as i64;
        let first_terms = self.coefficients.iter().enumerate().filter_map(|(i, c)| Some(height(i, c.valuation()?)));
        let lowest = first_terms.min().unwrap_or(0);
        let first_unknown = self.unknown_terms().map(|(i, power)| height(i, power) - lowest).min();
        let precision = first_unknown.map_or(precision, |unknown| precision.min(unknown.max(0) as usize));
        let step = k.reciprocal(&part.scale);
        let in_u = |(i, c): (usize, &Polynomial<F>)| {
            let first = c.valuation().map(|v| (v, (height(i, v) - lowest) as usize));
            let Some((v, start)) = first.filter(|(_, start)| *start < precision) else { return Polynomial::zero(k) };
            let needed = &c.coefficients()[v..c.len().min(v + (precision - start).div_ceil(r))];
            let scaled = Polynomial::new(k, needed.to_vec()).dilate(&step).scale(&k.pow(&step, v as u64));
            inflated(&scaled, r).times_x_power(start)
        };
        let coefficients = self.coefficients.iter().enumerate().map(in_u).collect();
        Tilted { coefficients, precision, offset: lowest + r as i64 * self.offset }
    }
}

impl<F: IntegerRoots> Local<F> {
    /// From the coefficients of the powers of the shift, at infinity.
    pub(crate) fn shift(coefficients: &[Polynomial<F>]) -> Self {
        let (coefficients, offset) = in_local_variable(coefficients, End::Descending);
        Self::of_shifts(coefficients, offset)
    }

    pub(crate) fn of_shifts(coefficients: Vec<Polynomial<F>>, offset: i64) -> Self {
        Self { rules: &shift::Rules, coefficients: coefficients.into(), offset, known: Arc::new([]), multiplier: None }
    }

    /// From the coefficients of the powers of the q-shift.
    pub(crate) fn q_shift(coefficients: &[Polynomial<F>], q: &F::Element, end: End) -> Self {
        let (coefficients, offset) = in_local_variable(coefficients, end);
        Self::of_q_shifts(coefficients, offset, &[], q, end)
    }

    pub(crate) fn of_q_shifts(
        coefficients: Vec<Polynomial<F>>,
        offset: i64,
        known: &[Option<usize>],
        q: &F::Element,
        end: End,
    ) -> Self {
        let multiplier = Some(coefficients[0].field().signed_pow(q, end.direction()));
        Self { rules: &q_shift::Rules, coefficients: coefficients.into(), offset, known: known.into(), multiplier }
    }
}
