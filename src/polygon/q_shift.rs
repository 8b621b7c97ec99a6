//! The substitution `Q → ratio·u^(-slope)·Q`, which divides the solutions of a q-difference operator by a theta factor.

use super::ExponentialPart;
use super::hull::Point;
use super::local::Tilted;
use super::{Branch, Edge, Induced, Substitutions, too_few_terms};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::roots::{RationalElements, to_index};
use crate::poly::{IntegerRoots, Polynomial};
use crate::solve::rows::{Diagonals, Places};
use crate::tower::nested;

pub(super) struct Rules;

/// The i-th power of `u^(-slope)·Q` holds the multiplier of u to this power.
fn exponent_of_multiplier(slope: i64, i: usize) -> i64 {
    slope.saturating_mul(-((i * i.saturating_sub(1) / 2) as i64))
}

pub(super) fn characteristic<F: Field>(
    k: &F,
    edge: &Edge<F>,
    multiplier: &F::Element,
    limits: &Limits,
) -> Result<Polynomial<F>> {
    let (rise, run) = (*edge.slope.numer(), *edge.slope.denom() as usize);
    let weighted = |(step, value): (usize, &F::Element)| {
        let exponent = exponent_of_multiplier(rise, edge.start + step * run);
        limits.check_size(k.measure(multiplier).power(exponent.unsigned_abs() as f64).memory(), "a power of q")?;
        Ok(if k.is_zero(value) { k.zero() } else { k.mul(value, &k.signed_pow(multiplier, exponent)) })
    };
    Ok(Polynomial::new(k, edge.polynomial.coefficients().iter().enumerate().map(weighted).collect::<Result<_>>()?))
}

impl<F: IntegerRoots> Substitutions<F> for Rules {
    fn is_shift(&self) -> bool {
        true
    }

    fn steepness(&self, _: &ExponentialPart<F>) -> usize {
        0
    }

    /// The ratio has taken up the power of t, so that the exponent 0 is the only one left.
    fn points(&self, branch: &Branch<F>) -> Result<Vec<Point<F>>> {
        Ok(vec![Point { order: branch.multiplicity, height: 0, value: branch.field().one() }])
    }

    fn induce(&self, branch: &Branch<F>, power: &F::Element, count: usize) -> Result<Induced<F>> {
        let (k, part) = (branch.field(), &branch.part);
        let step = part.multiplier.clone().expect("the q-shift has a multiplier");
        let Tilted { coefficients, precision, offset } = branch.local.tilted(part, part.slope, count);
        let twist = |(i, c): (usize, Polynomial<F>)| {
            let factor = || k.signed_pow(&step, exponent_of_multiplier(part.slope, i));
            if c.is_zero() { c } else { c.scale(&k.mul(&k.pow(&part.ratio, i as u64), &factor())) }
        };
        let diagonals = nested::transpose(k, &coefficients.into_iter().enumerate().map(twist).collect::<Vec<_>>());
        if diagonals.is_empty() {
            return Err(too_few_terms());
        }
        let first = k.signed_pow(&step, to_index(&k.to_integer(power).expect("the power of t is an integer"))?);
        let system = Box::new(Diagonals { diagonals, places: Places::Geometric { first, step } });
        Ok(Induced { system, count: precision, reach: offset })
    }

    fn horizon(&self, branch: &Branch<F>, _: &F::Element, length: usize) -> Option<usize> {
        let (local, part) = (&branch.local, &branch.part);
        Some(length + part.ramification * local.length() + local.order() * part.slope.unsigned_abs() as usize)
    }
}
