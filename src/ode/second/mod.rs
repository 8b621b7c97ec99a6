//! Equations of order 2 that exponentials and their integrals do not solve.
//!
//! The equation is brought to the form `y'' = r·y`. Its exponents at the singular points suggest a change of variable
//! `z = f(x)` from the equation of Bessel, Whittaker or Gauss. A suggestion counts only if it gives the same `r`, or
//! if a gauge transformation leads to it.

mod bessel;
mod fibres;
mod gauge;
mod gauss;
mod kovacic;
mod model;
mod places;
mod quotient;
mod whittaker;
mod write;

pub(super) use write::{bessel_functions, hyper};

use super::space::Space;
use crate::calculus::{Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use places::Normal;

/// The solutions of a monic operator in which no first-order factor was found. If that `is_proved`, then whether they
/// are Liouvillian is decided.
pub(super) fn irreducible<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>, is_proved: bool) -> Result<Space> {
    let normal = Normal::of(scope, operator)?;
    let mut gaps = Space::default();
    let dihedral = gaps.attempt(normal.dihedral())?;
    let is_dihedral = dihedral.as_ref().map(Option::is_some);
    let exponentials = dihedral.flatten().filter(|space| !space.basis.is_empty());
    if let Some(space) = exponentials.clone().filter(|space| !space.has_integral()) {
        return Ok(Space { liouvillian: Some(true), ..space });
    }
    let klein = if is_dihedral == Some(true) { Some(None) } else { gaps.attempt(normal.klein())? };
    let liouvillian = match (is_dihedral, &klein) {
        (Some(true), _) | (_, Some(Some(_))) => Some(true),
        (Some(false), Some(None)) if is_proved => Some(false),
        _ => None,
    };
    let mut found = gaps.attempt(special(&normal, operator, true))?.flatten().or(exponentials);
    if let (None, Some(Some(model))) = (&found, klein) {
        found = normal.solved_by(&[model], false)?;
    }
    let mut space = Space { liouvillian, ..found.unwrap_or_default() };
    space.note(&gaps);
    Ok(space)
}

/// A hypergeometric function in place of the integral that reduction of order leaves.
pub(super) fn reducible<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Option<Space>> {
    special(&Normal::of(scope, operator)?, operator, false)
}

fn special<K: Scalars>(normal: &Normal<'_, K>, operator: &Ode<K>, with_gauge: bool) -> Result<Option<Space>> {
    if normal.places.iter().any(|place| place.is_irregular()) {
        return match normal.solved_by(&normal.whittaker_models()?, with_gauge)? {
            None => normal.solved_by(&normal.bessel_models()?, with_gauge),
            found => Ok(found),
        };
    }
    if let Some(space) = normal.gauss(with_gauge)? {
        return Ok(Some(space));
    }
    // Two conjugate points may have to go to different ones among 0, 1 and infinity.
    let (scope, k) = (normal.scope, normal.scope.field());
    let count: usize = normal.visible().map(|place| place.degree()).sum();
    let mut quadratic =
        normal.visible().filter(|place| place.degree() == 2 && (count == 3 || place.difference.is_none()));
    let Some(p) = quadratic.next().map(|place| place.field.minimal_polynomial().monic()) else { return Ok(None) };
    let half = k.quotient(&p.coefficient(1), &k.integer(2));
    let larger = scope.with_constants_of(&[scope.square_root(&k.sub(&k.mul(&half, &half), &p.coefficient(0)))])?;
    Normal::of(&larger, &larger.embedded_operator(scope, operator))?.gauss(with_gauge)
}
