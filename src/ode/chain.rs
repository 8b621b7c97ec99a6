//! The order of the methods for a homogeneous equation with rational coefficients, and reduction of order.

use super::space::{Block, Space, is_liouvillian};
use super::{complement, exponentials, particular, second, symmetric, two_terms};
use crate::calculus::{Exponential, Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor;
use crate::field::Field;
use crate::ore::Operator;

/// The solutions of a monic operator.
pub(super) fn solutions<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Space> {
    let mut gaps = Space::default();
    let mut space = gaps.attempt(search(scope, operator))?.unwrap_or_default();
    space.note(&gaps);
    Ok(space)
}

fn search<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Space> {
    let order = operator.ord();
    match order {
        0 => return Ok(Space::default()),
        1 => return Ok(Space::of(vec![Exponential::of_certificate(scope, &-operator.coefficient(0))?.written(scope)])),
        _ => {}
    }
    if let Some(space) = exponentials::of_polynomial_operator(scope, operator)? {
        return Ok(space);
    }
    if order == 2 { of_second_order(scope, operator) } else { of_higher_order(scope, operator) }
}

fn of_higher_order<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Space> {
    let order = operator.ord();
    let power = symmetric::solutions(scope, operator)?.unwrap_or_default();
    if power.basis.len() == order {
        return Ok(power);
    }
    let mut gaps = Space::default();
    let (first, _) = with_exponentials(scope, operator, &mut gaps)?;
    let is_elementary = |space: &&Space| space.basis.iter().all(|y| is_liouvillian(y, scope.variable));
    let is_plain = |space: &&Space| space.basis.len() == order && !space.has_integral();
    if let Some(space) = first.as_ref().filter(is_plain).filter(is_elementary) {
        return Ok(space.clone());
    }
    let two_terms = two_terms::TwoTerms::all(scope, operator)?;
    if let Some(space) = two_terms.iter().find_map(|form| form.split(scope)) {
        return Ok(space);
    }
    let factored = match first {
        Some(space) => space,
        None => gaps.attempt(by_factoring(scope, operator))?.unwrap_or_default(),
    };
    let series = two_terms.iter().map(|form| form.hypergeometric(scope)).collect::<Result<Vec<_>>>()?;
    gaps.is_cut_short |= factored.is_cut_short;
    let liouvillian = factored.liouvillian.or(power.liouvillian);
    let rank = |space: &Space| (order - space.basis.len(), space.has_integral());
    let mut best = [factored].into_iter().chain(series).min_by_key(rank).unwrap_or_default();
    best.note(&gaps);
    Ok(Space { liouvillian, ..best })
}

fn of_second_order<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Space> {
    let mut gaps = Space::default();
    let mut space = match with_exponentials(scope, operator, &mut gaps)? {
        (Some(space), _) if space.has_integral() => {
            let named = gaps.attempt(second::reducible(scope, operator))?.flatten();
            Space { liouvillian: Some(true), ..named.unwrap_or(space) }
        }
        (Some(space), _) => space,
        (None, is_irreducible) => second::irreducible(scope, operator, is_irreducible)?,
    };
    space.note(&gaps);
    Ok(space)
}

/// What the hyperexponential solutions lead to, and whether it is proved that they are all.
fn with_exponentials<K: Scalars>(
    scope: &Scope<'_, K>,
    operator: &Ode<K>,
    gaps: &mut Space,
) -> Result<(Option<Space>, bool)> {
    let Some((factors, is_complete)) = gaps.attempt(exponentials::first_order_factors(scope, operator))? else {
        return Ok((None, false));
    };
    gaps.is_cut_short |= !is_complete;
    let (mut basis, mut right) = (Vec::new(), Operator::one(&scope.algebra()));
    for factor in &factors {
        let (members, own) = exponentials::of_factor(scope, factor)?;
        let joined = right.lclm(&own, scope.limits)?;
        // Factors over different fields may span the same solutions.
        if joined.ord() == right.ord() + members.len() {
            basis.extend(members);
            right = joined;
        }
    }
    if basis.is_empty() {
        return Ok((None, is_complete && factors.is_empty()));
    }
    let mut space = Space::of(basis);
    let larger = factors.iter().map(|factor| factor.field().minimal_polynomial()).filter(|p| p.deg() > 2);
    larger.clone().for_each(|p| space.degenerates_with_discriminant(scope, p));
    // With many conjugates the Wronskian is costly.
    if right.ord() > 1 && !scope.field().generators().is_empty() && larger.count() == 0 {
        let wronskian = gaps.attempt(space.wronskian(scope))?;
        wronskian.iter().for_each(|wronskian| space.degenerates_with(wronskian, scope.variable));
        space.wronskian = wronskian.map_or(space.wronskian, |wronskian| vec![Block::Known(wronskian)]);
    }
    let space = extended(scope, operator, &right.monic(), space)?;
    Ok((Some(Space { liouvillian: Some(true), ..space }), is_complete))
}

fn by_factoring<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Space> {
    let found = factor::irreducibles(&operator.primitive(), scope.limits)?;
    let mut space = match &found.factors[..] {
        [_, .., right] => extended(scope, operator, &right.monic(), solutions(scope, &right.monic())?)?,
        _ => Space::default(),
    };
    space.is_cut_short |= !found.complete;
    Ok(space)
}

/// Adds to the solutions of a right factor those that it sends to solutions of the left one.
fn extended<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>, right: &Ode<K>, inner: Space) -> Result<Space> {
    let division = operator.divide(right);
    assert!(division.remainder.is_zero(), "a right factor divides its operator");
    let left = division.quotient;
    let outer = solutions(scope, &left)?;
    let mut space = inner.clone();
    space.note(&outer);
    space.wronskian.extend_from_slice(&outer.wronskian);
    if inner.liouvillian == Some(false) && outer.liouvillian != Some(false) {
        space.liouvillian = None;
    }
    let is_special = outer.basis.iter().any(|w| scope.certificate(w).is_none());
    let inverse = if is_special { space.attempt(complement::inverse(scope, right, &left))?.flatten() } else { None };
    for image in &outer.basis {
        let lifted = match &inverse {
            Some(inverse) => Some(complement::apply(scope, inverse, image)?),
            None => particular::solution(scope, Some(right), &inner, right.ord(), image, &mut space)?,
        };
        space.basis.extend(lifted.map(|y| particular::pruned(scope, &y, &space.basis)));
    }
    Ok(space)
}
