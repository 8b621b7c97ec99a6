//! From a formula to the rational functions that say how its two variables move it.

use super::reading::Reader;
use super::term::Term;
use super::{Kind, Motions};
use crate::calculus::Fraction;
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::formula::{Formula, Node};

/// An integrand is tried with shifts of up to so many steps, as `(1 - t²)^(n/2)` needs two.
const LONGEST_STEP: i64 = 12;

impl<K: Scalars> Reader<'_, K> {
    pub(super) fn motions(&self, formula: &Formula, kind: Kind) -> Result<Motions<K>> {
        let moving = Formula::product(formula.factors().iter().filter(|factor| self.plane.moves(factor)).cloned());
        if kind == Kind::Sum { self.of_summand(&moving) } else { self.of_integrand(&moving, kind) }
    }

    /// Terms that are rational multiples of each other are one term.
    fn of_summand(&self, formula: &Formula) -> Result<Motions<K>> {
        let (plane, terms) = (self.plane, self.terms(formula)?);
        let first = terms.first().ok_or_else(super::zero_term)?;
        let inverse = first.factors_at(plane, [0, 0]).pow(-1);
        let multiples = terms.iter().map(|term| term.times(&inverse).to_rational(plane));
        let multiples = multiples.collect::<Result<Option<Vec<_>>>>()?.ok_or_else(|| {
            Error::unsupported(format!(
                "the terms of {} are not seen to be rational multiples of each other; take them one by one",
                self.shown(formula)
            ))
        })?;
        let term = Term { rational: Fraction::sum(&plane.field, multiples), ..first.clone() };
        if term.rational.is_zero() {
            return Err(super::zero_term());
        }
        Motions::of_term(plane, &term, 1)?.ok_or_else(|| self.not_hypergeometric(formula))
    }

    fn of_integrand(&self, formula: &Formula, kind: Kind) -> Result<Motions<K>> {
        let plane = self.plane;
        let (mut multiple, mut factors) = (Fraction::one(&plane.field), Vec::new());
        for factor in formula.factors() {
            match self.rational(factor)? {
                Some(f) => multiple *= f,
                None => factors.push(factor.clone()),
            }
        }
        if multiple.is_zero() {
            return Err(super::zero_term());
        }
        let inner = self.logarithmic_derivative(&factors, &plane.inner)?;
        if kind == Kind::Integral {
            return Ok(Motions {
                multiple,
                inner,
                outer: self.logarithmic_derivative(&factors, &plane.outer)?,
                step: 1,
            });
        }
        let (calls, others): (Vec<_>, Vec<_>) = factors.into_iter().partition(|factor| {
            matches!(factor.base_and_exponent().0.node(), Node::Call(..)) && !factor.contains(&plane.inner)
        });
        let calls = self.terms(&Formula::product(calls))?;
        for step in 1..=LONGEST_STEP {
            let quotients =
                others.iter().map(|factor| self.seen_as_rational(&(factor.shift(&plane.outer, step) / factor)));
            let quotients = quotients.chain(calls.iter().map(|term| term.quotient(plane, [step, 0])));
            if let Some(quotients) = quotients.collect::<Result<Option<Vec<_>>>>()? {
                return Ok(Motions { multiple, inner, outer: Fraction::product(&plane.field, quotients), step });
            }
        }
        Err(Error::unsupported(format!("{} is not read as hypergeometric in {}", self.shown(formula), plane.outer)))
    }

    fn logarithmic_derivative(&self, factors: &[Formula], variable: &str) -> Result<Fraction<K>> {
        let of_factor = |factor: &Formula| {
            let refusal =
                || Error::unsupported(format!("{} is not read as hyperexponential in {variable}", self.shown(factor)));
            let slope = factor.derivative(variable).map_err(|_| refusal())?;
            self.seen_as_rational(&Formula::sum(slope.terms().iter().map(|term| term / factor)))?.ok_or_else(refusal)
        };
        let parts = factors.iter().filter(|factor| factor.contains(variable)).map(of_factor);
        Ok(Fraction::sum(&self.plane.field, parts.collect::<Result<Vec<_>>>()?))
    }

    /// Also where exponentials and roots cancel only over a common denominator.
    fn seen_as_rational(&self, formula: &Formula) -> Result<Option<Fraction<K>>> {
        match self.rational(formula)? {
            None => formula.as_fraction().map_or(Ok(None), |fraction| self.rational(&fraction)),
            found => Ok(found),
        }
    }
}
