//! Equations whose coefficients are no rational functions: order 1, and those that a substitution makes rational.

use super::space::{Block, Space};
use super::{chain, cuts, particular};
use crate::calculus::{Ode, Scope, Substitution};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::formula::Formula;
use crate::ore::Operator;

/// The operator with these coefficients, if they are rational, and the scope that holds their constants.
pub(super) fn rational_operator<'a, K: Scalars>(
    scope: &Scope<'a, K>,
    coefficients: &[Formula],
) -> Result<Option<(Scope<'a, K>, Ode<K>)>> {
    let larger = scope.with_constants_of(coefficients)?;
    let rational = |c: &Formula| larger.rational(c).or_else(|| larger.rational(&c.as_fraction()?));
    let Some(coefficients) = coefficients.iter().map(rational).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let operator = Operator::from_rational_functions(&larger.algebra(), &coefficients);
    Ok(Some((larger, operator)))
}

/// The solutions of a monic equation.
pub(super) fn solutions<K: Scalars>(scope: &Scope<'_, K>, coefficients: &[Formula]) -> Result<Space> {
    if let [lowest, _] = coefficients {
        return Ok(Space::of(vec![scope.exp_of_integral(&scope.integral(&-lowest)?)]));
    }
    if coefficients[0].is_zero() {
        let mut space = solutions(scope, &coefficients[1..])?;
        let integrals = space.basis.iter().map(|slope| Ok(scope.tidy(&scope.integral(slope)?)));
        space.basis = [Ok(1.into())].into_iter().chain(integrals).collect::<Result<_>>()?;
        return Ok(space);
    }
    let (mut best, mut best_rank) = (Space::default(), (coefficients.len(), false, 0));
    // A power of the variable shows in the coefficients of `x·D`.
    let scaled = coefficients.iter().rev().zip(0..).map(|(c, power)| (c * scope.x().pow(power)).expand());
    for substitution in scope.substitutions(&Vec::from_iter(scaled)) {
        let Some(space) = best.attempt(after(scope, coefficients, &substitution))?.flatten() else { continue };
        let breaks = !cuts::breaks(scope, &space.basis, coefficients).is_empty();
        let rank =
            (coefficients.len() - space.basis.len(), breaks, space.basis.iter().map(Formula::length).sum::<usize>());
        if rank < best_rank {
            (best, best_rank) = (space, rank);
        }
    }
    // The proof that no solution is Liouvillian is for rational coefficients.
    Ok(Space { liouvillian: best.liouvillian.filter(|exists| *exists), ..best })
}

fn after<K: Scalars>(
    scope: &Scope<'_, K>,
    coefficients: &[Formula],
    substitution: &Substitution,
) -> Result<Option<Space>> {
    let order = coefficients.len() as i64 - 1;
    let slope = substitution.inner.derivative(scope.variable)?;
    // The derivative of each order in turn, as a combination of those in the new variable.
    let mut derivative = vec![Formula::from(1)];
    let mut sums = vec![Formula::from(0); coefficients.len()];
    for c in coefficients {
        sums.iter_mut().zip(&derivative).for_each(|(sum, weight)| *sum = &*sum + c * weight);
        let own = derivative.iter().map(|weight| weight.derivative(scope.variable)).chain([Ok(0.into())]);
        let raised = [0.into()].into_iter().chain(derivative.iter().map(|weight| weight * &slope));
        derivative = own.zip(raised).map(|(own, raised)| Ok((own? + raised).expand())).collect::<Result<_>>()?;
    }
    let image = |sum: &Formula| {
        let coefficient = (sum / slope.pow(order)).expand();
        scope
            .substituted(&coefficient, substitution)
            .filter(|image| scope.comes_back(&coefficient, image, substitution))
    };
    let Some(images) = sums.iter().map(image).collect::<Option<Vec<_>>>() else { return Ok(None) };
    let Some((inner, operator)) = rational_operator(&scope.after(substitution), &images)? else { return Ok(None) };
    let mut space = chain::solutions(&inner, &operator)?;
    let wronskian = (space.basis.len() == operator.ord()).then(|| space.wronskian(&inner)).transpose()?;
    let mut formulas = inner.solutions_back(&[&space.basis[..], wronskian.as_slice()].concat(), substitution);
    let wronskian = formulas.split_off(space.basis.len()).into_iter();
    space.wronskian = wronskian.map(|own| Block::Known(own * slope.pow(order * (order - 1) / 2))).collect();
    // Adding multiples of earlier members leaves the Wronskian as it is.
    space.basis = (0..formulas.len()).map(|i| particular::pruned(scope, &formulas[i], &formulas[..i])).collect();
    space.degenerates_with(&slope, scope.variable);
    Ok(Some(space))
}
