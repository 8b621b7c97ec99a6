//! Ore algebras and their operators.

mod adjoint;
mod algebras;
mod division;
mod equation;
mod modular;
mod operator;
pub(crate) mod orbit;
mod product;
mod rule;

use std::fmt::Debug;

pub use algebras::{Differential, QShift, Shift};
pub use division::{Bezout, Division};
pub use equation::Equation;
pub use operator::Operator;
pub(crate) use rule::{AlgebraExt, Rule};

use crate::field::Field;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// An algebra of operators in one generator ∂, with the rule `∂·p = σ(p)·∂ + δ(p)` for polynomials `p`.
///
/// σ must be an automorphism of K\[x\] that fixes K, and δ a K-linear map with `δ(ab) = σ(a)δ(b) + δ(a)b`.
/// On functions ∂ acts as δ, or as σ if δ is zero.
///
/// ```
/// use indicial::prelude::*;
///
/// /// The Euler operator x·d/dx.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Euler;
///
/// impl OreAlgebra for Euler {
///     type Field = Rationals;
///     fn field(&self) -> &Rationals { &Rationals }
///     fn symbol(&self) -> &str { "T" }
///     fn sigma(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> { p.clone() }
///     fn delta(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> { Polynomial::x(&Rationals) * p.derivative() }
/// }
///
/// assert_eq!((Operator::generator(&Euler) * Operator::x(&Euler)).to_string(), "x*T + x");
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

pub(crate) type Scalar<A> = <<A as OreAlgebra>::Field as Field>::Element;
pub(crate) type Poly<A> = Polynomial<<A as OreAlgebra>::Field>;
pub(crate) type Function<A> = RationalFunction<<A as OreAlgebra>::Field>;
