//! Holonomic functions and sequences: guessing their equations, computing with them, and proving identities.
//!
//! A function or a sequence is *holonomic*, or D-finite, if it satisfies a linear equation with polynomial coefficients.
//! The equation and finitely many values then fix it. Sums, products and the other operations here stay in the class:
//! each new operator is a [first relation](crate::PseudoLinear). `docs/holonomic.md` says what the commands make of that.

mod algebraic;
mod application;
mod approximants;
mod composition;
mod desingularize;
mod expansion;
mod formulas;
mod function;
mod generating;
mod grid;
pub mod guess;
mod least;
mod products;
mod proof;
mod sequence;

use std::ops::{Add, Mul, Neg, Sub};

pub use application::apply;
pub use composition::composition;
pub use desingularize::desingularize;
pub use expansion::LocalSeries;
pub use formulas::{Built, function_of, sequence_of};
pub(crate) use formulas::{Sequences, finite_range, with_few_constants};
pub use function::HolonomicFunction;
pub use products::{symmetric_power, symmetric_product};
pub use proof::{Comparison, Domain, Proof, prove};
pub use sequence::HolonomicSequence;

use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::ore::{Operator, OreAlgebra, PseudoLinear};
use crate::poly::IntegerRoots;
use crate::tower::RationalFunction;

/// The operator of least order that annihilates the images under `map` of all the solutions of `operator`.
///
/// # Example: find the equation of the derivative of Airy's function
///
/// ```
/// use indicial::holonomic::annihilator_of_image;
/// use indicial::prelude::*;
///
/// let [airy, d] = ["D^2 - x", "D"].map(|text| Operator::parse(&Differential::new(Rationals), text));
/// assert_eq!(annihilator_of_image(&airy?, &d?, &Limits::default())?.to_string(), "x*D^2 - D - x^2");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, the two belong to different algebras, or a limit is passed.
pub fn annihilator_of_image<A: OreAlgebra>(
    operator: &Operator<A>,
    map: &Operator<A>,
    limits: &Limits,
) -> Result<Operator<A>> {
    let remainder = map.right_divide(operator, limits)?.remainder;
    if remainder.is_zero() {
        return Ok(Operator::one(operator.algebra()));
    }
    let coordinates: Vec<_> = (0..operator.ord()).map(|i| remainder.coefficient(i)).collect();
    PseudoLinear::modulo(operator)?.first_relation(&coordinates, limits)
}

/// The coordinates of the first member of a basis.
fn first_unit<K: Field>(k: &K, dimension: usize) -> Vec<RationalFunction<K>> {
    (0..dimension).map(|i| RationalFunction::constant(k, k.integer((i == 0).into()))).collect()
}

macro_rules! fallible_arithmetic {
    ($type:ident<$parameter:ident: $bound:path>) => {
        impl<$parameter: $bound> Add for &$type<$parameter> {
            type Output = Result<$type<$parameter>>;
            fn add(self, other: Self) -> Self::Output {
                self.plus(other)
            }
        }

        impl<$parameter: $bound> Sub for &$type<$parameter> {
            type Output = Result<$type<$parameter>>;
            fn sub(self, other: Self) -> Self::Output {
                self.plus(&other.neg())
            }
        }

        impl<$parameter: $bound> Mul for &$type<$parameter> {
            type Output = Result<$type<$parameter>>;
            fn mul(self, other: Self) -> Self::Output {
                self.times(other)
            }
        }

        impl<$parameter: $bound> Neg for &$type<$parameter> {
            type Output = $type<$parameter>;
            fn neg(self) -> Self::Output {
                self.scale(&self.field().integer(-1))
            }
        }
    };
}

fallible_arithmetic!(HolonomicFunction<K: IntegerRoots>);
fallible_arithmetic!(HolonomicSequence<A: OreAlgebra<Field: IntegerRoots>>);
