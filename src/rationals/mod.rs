//! The field Q with three types of elements. Its fast paths are written once, over [`Fraction`].

mod compact;
mod distant;
pub(crate) mod fraction;
pub(crate) mod gcd;
#[cfg(feature = "gmp")]
mod gmp;
mod kernel;
mod plain;
mod unroll;

use std::borrow::Cow;

pub use compact::{CompactRational, CompactRationals};
#[cfg(feature = "gmp")]
pub use gmp::GmpRationals;
pub use plain::Rationals;
pub(crate) use plain::hash_element;

use crate::integer::Integer;

/// A fraction type as the fast paths see it: two integers in lowest terms.
pub(crate) trait Fraction: Clone + Send + Sync + 'static {
    type Integer: Integer;

    fn numerator(&self) -> Cow<'_, Self::Integer>;
    /// `None` stands for 1.
    fn denominator(&self) -> Option<Cow<'_, Self::Integer>>;
    /// The parts must be coprime, and the denominator positive.
    fn from_reduced(numerator: Self::Integer, denominator: &Self::Integer) -> Self;
    fn from_integer(n: Self::Integer) -> Self;
    fn vanishes(&self) -> bool;
}

/// The hooks of `Field` for a field whose elements implement [`Fraction`].
macro_rules! rational_hooks {
    () => {
        fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element {
            $crate::rationals::fraction::dot(&mut { pairs })
        }

        fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
            $crate::rationals::fraction::make_primitive(vector)
        }

        fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
            $crate::rationals::fraction::poly_dot(pairs)
        }

        fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
            $crate::rationals::fraction::poly_div_rem(a, b)
        }

        fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
            $crate::rationals::fraction::poly_gcd(a, b)
        }

        fn poly_shift(&self, a: &[Self::Element], offset: &Self::Element) -> Vec<Self::Element> {
            $crate::rationals::fraction::poly_shift(a, offset)
        }

        fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
            $crate::rationals::kernel::kernel(rows, columns)
        }

        fn unroll(
            &self,
            window: &[Self::Element],
            steps: &mut dyn Iterator<Item = Vec<Self::Element>>,
        ) -> Vec<Self::Element> {
            $crate::rationals::unroll::unroll(window, steps)
        }

        fn distant_term(
            &self,
            coefficients: &[Vec<Self::Element>],
            right: &[Self::Element],
            window: &[Self::Element],
            steps: usize,
        ) -> Option<Self::Element> {
            $crate::rationals::distant::distant_term(coefficients, right, window, steps)
        }

        fn reduction(&self, attempt: usize) -> Option<$crate::field::Reduction<Self::Element>> {
            let prime = $crate::field::PrimeField::large().nth(attempt)?;
            Some($crate::field::Reduction::new(prime, move |a| $crate::rationals::fraction::residue(a, &prime)))
        }

        fn flat_view(&self) -> Option<&dyn $crate::field::Flat<Self::Element>> {
            Some(&$crate::rationals::fraction::NoParameters)
        }
    };
}
use rational_hooks;
