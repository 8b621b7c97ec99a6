//! Ore algebras and their operators.

mod adjoint;
mod affine;
mod algebras;
mod division;
mod equation;
mod modular;
mod operator;
pub(crate) mod orbit;
mod product;
mod relation;
mod rule;
mod standard;

use std::fmt::Debug;

pub use affine::{AffineAlgebra, Euler, ForwardDifference, Jackson, StepShift};
pub use algebras::{Differential, QShift, Shift};
pub use division::{Bezout, Division};
pub use equation::Equation;
pub(crate) use equation::zero_operator;
pub use operator::Operator;
pub use relation::PseudoLinear;
pub(crate) use rule::{AlgebraExt, Rule};
pub(crate) use standard::on_standard;
pub use standard::{Reducible, Standard, StandardForm};

use crate::arithmetic::eq_and_hash;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// An algebra of operators in one generator ∂, with the rule `∂·p = σ(p)·∂ + δ(p)` for polynomials `p`.
///
/// σ must substitute a polynomial that is not constant for x, and δ be a K-linear map with
/// `δ(ab) = σ(a)δ(b) + δ(a)b`. On functions ∂ acts as δ, or as σ if δ is zero.
///
/// If `σ(x) = a·x + b`, then [`Reducible`] adds rational solutions and factoring. Any other σ, such as Mahler's
/// `x → x²`, has products, right division, gcrd and lclm alone.
///
/// # Example: define an algebra
///
/// ```
/// use indicial::prelude::*;
///
/// /// Mahler's operators.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Mahler;
///
/// impl OreAlgebra for Mahler {
///     type Field = Rationals;
///     fn field(&self) -> &Rationals { &Rationals }
///     fn symbol(&self) -> &str { "M" }
///     fn sigma(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> { p.compose(&Polynomial::x(&Rationals).pow(2)) }
///     fn delta(&self, _: &Polynomial<Rationals>) -> Polynomial<Rationals> { Polynomial::zero(&Rationals) }
/// }
///
/// assert_eq!((Operator::generator(&Mahler) * Operator::x(&Mahler)).to_string(), "x^2*M");
/// ```
pub trait OreAlgebra: Clone + Debug + PartialEq + Send + Sync + 'static {
    /// The field of constants.
    type Field: Field;

    /// The field of constants.
    fn field(&self) -> &Self::Field;
    /// The name of the generator in text.
    fn symbol(&self) -> &str;
    /// The twist σ.
    fn sigma(&self, p: &Polynomial<Self::Field>) -> Polynomial<Self::Field>;
    /// The σ-derivation δ.
    fn delta(&self, p: &Polynomial<Self::Field>) -> Polynomial<Self::Field>;
}

/// An algebra's rule says all about it but its name.
macro_rules! hash_by_rule {
    ($($algebra:ident),*) => {$(
        eq_and_hash!($algebra<K: Field> where K::Element, |algebra| (algebra.rule().sigma_of_x(), algebra.rule().delta_of_x()));
    )*};
}
hash_by_rule!(QShift, StepShift, Jackson, AffineAlgebra, Standard);

pub(crate) type Scalar<A> = <<A as OreAlgebra>::Field as Field>::Element;
pub(crate) type Poly<A> = Polynomial<<A as OreAlgebra>::Field>;
pub(crate) type Function<A> = RationalFunction<<A as OreAlgebra>::Field>;
