//! Solutions for a right side: by undetermined coefficients, and otherwise by variation of constants.

use super::space::{Space, divides_by_zero, minors};
use crate::calculus::{Fraction, Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::formula::{Formula, shortest};

/// A solution for a monic equation of this order. Its `operator` is given if its coefficients are rational.
pub(super) fn solution<K: Scalars>(
    scope: &Scope<'_, K>,
    operator: Option<&Ode<K>>,
    space: &Space,
    order: usize,
    right: &Formula,
) -> Result<Option<Formula>> {
    if order == 0 || right.is_zero() {
        return Ok(Some(scope.tidy(right)));
    }
    let by_ansatz = |operator: &Ode<K>| {
        let larger = scope.for_terms_of(right)?;
        let parts = larger.undetermined(&larger.embedded_operator(scope, operator), &larger.linear(right)?)?;
        Ok(parts.map(|part| larger.written(&part)))
    };
    let parts = operator.map(|operator| Space::default().attempt(by_ansatz(operator))).transpose()?.flatten();
    let parts = parts.filter(|[found, _]| !divides_by_zero(found, scope.variable));
    let [found, rest] = parts.unwrap_or_else(|| [0.into(), right.clone()]);
    if rest.is_zero() {
        return Ok(Some(found));
    }
    if space.basis.len() < order {
        return Ok(None);
    }
    let varied = by_variation(scope, space, &rest)?;
    Ok((!divides_by_zero(&varied, scope.variable)).then(|| scope.tidy(&(found + varied))))
}

fn by_variation<K: Scalars>(scope: &Scope<'_, K>, space: &Space, right: &Formula) -> Result<Formula> {
    let weight = right / space.wronskian(scope)?;
    // The first minor lacks the last function.
    let minors = minors(scope, &space.basis, space.basis.len() - 1)?;
    let term = |((y, minor), sign): ((&Formula, _), i64)| {
        Ok(y * scope.integral(&scope.tidy(&(scope.written(minor) * &weight * sign)))?)
    };
    space
        .basis
        .iter()
        .rev()
        .zip(&minors)
        .zip([1, -1].into_iter().cycle())
        .map(term)
        .collect::<Result<Vec<_>>>()
        .map(Formula::sum)
}

/// A solution without the multiples of the basis that only make it longer.
pub(super) fn pruned<K: Scalars>(scope: &Scope<'_, K>, solution: &Formula, basis: &[Formula]) -> Formula {
    let without = |solution: &Formula, member: &Formula| {
        let (all, own) = (scope.linear(solution).ok()?, scope.linear(member).ok()?);
        let (monomial, c) = own.0.last_key_value()?;
        let weight = |(other, d): (&Formula, &Fraction<K>)| {
            let constant = Some(other / monomial).filter(|constant| !scope.moves(constant))?;
            let ratio = d.over(c);
            Some(constant * scope.constant(&ratio.numerator().divide(ratio.denominator()).0.coefficient(0)))
        };
        let weight = Formula::sum(all.0.iter().filter_map(weight));
        (!weight.is_zero()).then(|| scope.tidy(&(solution - weight * member)))
    };
    basis.iter().fold(solution.clone(), |solution, member| {
        let shorter = without(&solution, member);
        shortest([solution].into_iter().chain(shorter))
    })
}
