//! Calculus on formulas: antiderivatives, and expansions at a point.
//!
//! `docs/differential-equations.md` lists what is integrated.

mod branching;
mod cuts;
mod exponential;
mod germ;
mod germ_functions;
mod hyperexponential;
mod integrate;
mod linear;
mod rational;
mod reduction;
mod roots;
mod scope;
mod substitution;
mod undetermined;
mod way_back;
mod writing;

pub(crate) use branching::{Harmless, divisors};
pub(crate) use exponential::Exponential;
pub(crate) use germ::{Germ, Scale, Site};
pub(crate) use linear::Linear;
pub(crate) use rational::Primitive;
pub(crate) use reduction::Reduced;
pub(crate) use roots::{Root, mean_root, roots_in_field};
pub(crate) use scope::{Element, Fraction, Ode, Poly, Scope, differs_from_zero, is_negative, root_of};
pub(crate) use substitution::Substitution;

use crate::control::Limits;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// An antiderivative. What no method integrates stays under an `Integral`, which does not prove that it has no closed
/// form. Other symbols than the `variable` are the field's generators, or else generic parameters.
///
/// # Example: integrate three functions
///
/// ```
/// use indicial::calculus::antiderivative;
/// use indicial::prelude::*;
///
/// let integral = |text: &str| antiderivative(&Rationals, &text.parse()?, "x", &Limits::default());
/// assert_eq!(integral("1/(x^2 + 1)")?.to_string(), "atan(x)");
/// assert_eq!(integral("x*exp(x)")?.to_string(), "(x - 1)*exp(x)");
/// assert_eq!(integral("exp(-x^2)")?.to_string(), "sqrt(pi)*erf(x)/2");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the formula divides by zero.
pub fn antiderivative<K: IntegerRoots + Factorization>(
    field: &K,
    integrand: &Formula,
    variable: &str,
    limits: &Limits,
) -> Result<Formula> {
    let scope =
        Scope::new(&Tower::new(field.clone()), variable, limits).with_symbols_of(std::slice::from_ref(integrand))?;
    Ok(scope.tidy(&scope.integral(integrand)?))
}
