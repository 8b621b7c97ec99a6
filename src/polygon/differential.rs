//! The substitution `θ → θ + e(u)`, which divides the solutions of a differential operator by `exp(∫ e·dt/t)`.

use super::ExponentialPart;
use super::hull::Point;
use super::local::{Tilted, binomial_sums};
use super::{Branch, Induced, Substitutions, too_few_terms};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::solve::rows::{Diagonals, Places};
use crate::tower::nested;

pub(super) struct Rules;

/// The coefficients of the powers of θ, from those of the falling powers of `sign·θ`.
pub(super) fn from_falling_powers<F: Field>(coefficients: &[Polynomial<F>], sign: i64) -> Vec<Polynomial<F>> {
    let k = coefficients[0].field();
    let mut form = vec![Polynomial::zero(k); coefficients.len()];
    let mut falling = Polynomial::one(k);
    for (i, c) in coefficients.iter().enumerate() {
        if !c.is_zero() {
            form.iter_mut().zip(falling.coefficients()).for_each(|(sum, weight)| *sum = &*sum + c.scale(weight));
        }
        falling *= Polynomial::from_integers(k, &[-(i as i64), sign]);
    }
    form
}

/// The polynomials `u^(n·σ)·θ^n(h)/h` for n up to `order`, where σ is the order of the pole of `θ(h)/h`.
fn derivatives<F: Field>(part: &ExponentialPart<F>, order: usize, precision: usize) -> Vec<Polynomial<F>> {
    let (k, sigma) = (part.polar.field(), part.polar.deg());
    let (first, step) = (part.polar.reversed(sigma + 1), k.reciprocal(&k.natural(part.ramification)));
    let mut all = vec![Polynomial::one(k)];
    for n in 0..order {
        let derived = all[n].derivative().times_x_power(1) - all[n].scale(&k.natural(n * sigma));
        all.push((derived.scale(&step).times_x_power(sigma) + &first * &all[n]).truncated(precision));
    }
    all
}

/// The operator for the cofactor, as `Σ coefficients[k]·u^(k·σ)·θ^k` up to heights below the precision.
fn twisted<F: Field>(branch: &Branch<F>, precision: usize) -> Tilted<F> {
    let (k, sigma) = (branch.field(), branch.part.polar.deg());
    let tilted = branch.local.tilted(&branch.part, sigma as i64, precision);
    if sigma == 0 {
        return tilted;
    }
    let derivatives = derivatives(&branch.part, branch.local.order(), tilted.precision);
    let coefficients = binomial_sums(&tilted.coefficients, tilted.precision.div_ceil(sigma), |order, terms| {
        Polynomial::dot(k, terms.iter().zip(&derivatives)).truncated(tilted.precision - order * sigma)
    });
    Tilted { coefficients, ..tilted }
}

impl<F: Field> Substitutions<F> for Rules {
    fn is_shift(&self) -> bool {
        false
    }

    fn steepness(&self, part: &ExponentialPart<F>) -> usize {
        part.polar.deg()
    }

    fn points(&self, branch: &Branch<F>) -> Result<Vec<Point<F>>> {
        let Tilted { mut coefficients, precision, .. } = twisted(branch, branch.ceiling() + 1);
        if precision <= branch.ceiling() {
            return Err(too_few_terms());
        }
        coefficients.truncate(branch.multiplicity + 1);
        Ok(Point::of_each(&coefficients, branch.part.polar.deg()))
    }

    fn induce(&self, branch: &Branch<F>, power: &F::Element, count: usize) -> Result<Induced<F>> {
        let (k, sigma) = (branch.field(), branch.part.polar.deg());
        let Tilted { coefficients, precision, offset } = twisted(branch, branch.ceiling() + count);
        let raised: Vec<_> = coefficients.into_iter().enumerate().map(|(j, c)| c.times_x_power(j * sigma)).collect();
        let mut diagonals = nested::transpose(k, &raised);
        let floor = diagonals.iter().position(|alpha| !alpha.is_zero()).ok_or_else(too_few_terms)?;
        diagonals.drain(..floor);
        let system = Box::new(Diagonals { diagonals, places: Places::in_steps(k, power, branch.part.ramification) });
        Ok(Induced { system, count: count.min(precision - floor), reach: offset + floor as i64 })
    }

    fn horizon(&self, branch: &Branch<F>, _: &F::Element, length: usize) -> Option<usize> {
        let (local, part) = (&branch.local, &branch.part);
        Some(length + part.ramification * local.length() + local.order() * part.polar.deg())
    }
}
