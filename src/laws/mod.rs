//! Property tests for fields, algebras and bases, yours or built in. Needs the feature `laws`.
//!
//! One macro line makes a module of named tests:
//!
//! # Example: test a field, an algebra and a basis
//!
//! ```
//! use indicial::prelude::*;
//!
//! indicial::field_laws!(modulo_seven, PrimeField::new(7).unwrap(), factorization);
//! indicial::algebra_laws!(shifts, Shift::new(Rationals));
//! indicial::basis_laws!(falling, Shift::new(Rationals), Falling, series_solutions, polynomial_solutions);
//! ```
//!
//! Each law is also a function here that returns its [`Violation`]. The inputs are random but seeded, so runs
//! repeat. A failing input is shrunk and then printed in the notation of the type under test.

mod algebra;
mod arbitrary;
mod basis;
mod factors;
mod field;
mod hooks;
mod long;
mod reduction;
mod roots;
mod text;

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use algebra::{adjoint, common_divisors_and_multiples, division, leibniz_rule, products_compose};
pub use arbitrary::{AnyElement, AnyOperator, AnyPolynomial};
pub use basis::{induction_isomorphism, polynomial_solutions, series_solutions, stated_action, theorem_1, theorem_2};
pub use factors::factorization;
pub use field::axioms;
pub use hooks::{linear_algebra_hooks, polynomial_hooks, recurrence_hooks, scalar_hooks};
use quickcheck::{Arbitrary, Gen};
pub use reduction::{planted_factors, rational_solutions, reduction};
pub use roots::integer_roots;

const CASES: u64 = 40;
const MOST_SHRINKING_TRIES: usize = 2_000;

/// A law that failed, with the smallest failing input that was found.
///
/// # Example: read why a law fails
///
/// ```
/// use indicial::prelude::*;
///
/// // The algebra's generator and the field's parameter are both called D.
/// let algebra = Differential::new(RationalFunctions::new(Rationals, "D"));
/// let violation = indicial::laws::leibniz_rule(&algebra).unwrap_err();
/// assert!(violation.to_string().contains("a name of its own"));
/// ```
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

/// The same text as `Display`, since that is what a failing test prints.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<String> for Violation {
    fn from(description: String) -> Self {
        Self(description)
    }
}

/// A law never passes because a call was unable to answer.
impl From<crate::Error> for Violation {
    fn from(error: crate::Error) -> Self {
        Self(format!("a call failed: {error}"))
    }
}

/// Runs a property of your own on 40 seeded inputs, and shrinks the first that fails or panics.
///
/// # Example: see that operators do not commute
///
/// ```
/// use indicial::laws::{self, AnyOperator};
/// use indicial::prelude::*;
///
/// let algebra = Differential::new(Rationals);
/// let outcome = laws::check(|(a, b): &(AnyOperator, AnyOperator)| {
///     let (a, b) = (a.build(&algebra), b.build(&algebra));
///     if &a * &b == &b * &a { Ok(()) } else { Err(format!("{a} and {b} do not commute").into()) }
/// });
/// assert!(outcome.is_err());
/// ```
///
/// # Errors
/// The property's own description of the smallest failing input.
pub fn check<T: Arbitrary>(property: impl Fn(&T) -> Result<(), Violation>) -> Result<(), Violation> {
    let failure = |input: &T| {
        let panicked = |payload: Box<dyn Any + Send>| {
            if payload.is::<crate::control::Stop>() {
                resume_unwind(payload)
            } else {
                Err(Violation("the property panicked".to_owned()))
            }
        };
        catch_unwind(AssertUnwindSafe(|| property(input))).unwrap_or_else(panicked).err()
    };
    let mut inputs = (0..CASES).map(|seed| T::arbitrary(&mut Gen::from_size_and_seed(10, seed)));
    let Some((mut violation, mut input)) = inputs.find_map(|input| Some((failure(&input)?, input))) else {
        return Ok(());
    };
    let mut tries = 0..MOST_SHRINKING_TRIES;
    while let Some(smaller) =
        input.shrink().zip(&mut tries).find_map(|(smaller, _)| Some((failure(&smaller)?, smaller)))
    {
        (violation, input) = smaller;
    }
    Err(violation)
}

/// Fails with the formatted text unless the condition holds.
macro_rules! require {
    ($condition:expr, $($text:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($text)*).into());
        }
    };
}
use require;

#[doc(hidden)]
#[macro_export]
macro_rules! __law_tests {
    ($name:ident, $arguments:tt, $($law:ident),*) => {
        #[cfg(test)]
        mod $name {
            #[allow(unused_imports)]
            use super::*;
            $(
                #[test]
                fn $law() -> ::core::result::Result<(), $crate::laws::Violation> {
                    $crate::laws::$law $arguments
                }
            )*
        }
    };
}

/// Tests a field's axioms, its text, and each hook against its default.
/// Add `integer_roots` or `factorization` for those traits.
#[macro_export]
macro_rules! field_laws {
    ($name:ident, $field:expr $(, $more:ident)* $(,)?) => {
        $crate::__law_tests!($name, (&$field), axioms, scalar_hooks, polynomial_hooks, linear_algebra_hooks, recurrence_hooks $(, $more)*);
    };
}

/// Tests an algebra's twisted Leibniz rule, the operator arithmetic that follows from it, and its reduction to D, S or Q.
/// If it is [`Reducible`](crate::algebras::Reducible), add `rational_solutions` and `planted_factors`.
#[macro_export]
macro_rules! algebra_laws {
    ($name:ident, $algebra:expr $(, $more:ident)* $(,)?) => {
        $crate::__law_tests!(
            $name,
            (&$algebra),
            leibniz_rule,
            products_compose,
            division,
            common_divisors_and_multiples,
            adjoint,
            reduction
            $(, $more)*
        );
    };
}

/// Tests a basis's contract, the induction isomorphism and Theorems 1 and 2. Over a field with integer roots,
/// add `series_solutions` and `polynomial_solutions`.
#[macro_export]
macro_rules! basis_laws {
    ($name:ident, $algebra:expr, $basis:expr $(, $more:ident)* $(,)?) => {
        $crate::__law_tests!($name, (&$algebra, &$basis), stated_action, induction_isomorphism, theorem_1, theorem_2 $(, $more)*);
    };
}
