//! The fast paths of the rationals, written once over a private integer backend.

mod dashu;
pub(crate) mod distant;
pub(crate) mod fraction;
pub(crate) mod gcd;
pub(crate) mod kernel;
pub(crate) mod poly;
pub(crate) mod unroll;

use std::borrow::Cow;
use std::fmt::{Debug, Display};

use num_bigint::{BigInt, BigUint, Sign};

use super::PrimeField;

/// What the fast paths need of a big-integer library.
pub(crate) trait Integer: Clone + Debug + Display + Ord + From<i64> + Send + Sync + 'static {
    fn is_zero(&self) -> bool;
    fn is_one(&self) -> bool;
    fn is_negative(&self) -> bool;
    fn bits(&self) -> usize;
    fn negate(&mut self);
    fn add_in(&mut self, other: &Self);
    fn sub_in(&mut self, other: &Self);
    fn mul_in(&mut self, other: &Self);
    fn add_product(&mut self, a: &Self, b: &Self);
    fn times(&self, other: &Self) -> Self;
    /// Division that rounds towards zero.
    fn div_rem(&self, divisor: &Self) -> (Self, Self);
    fn rem(&self, divisor: &Self) -> Self;
    fn div_exact(&self, divisor: &Self) -> Self;
    /// Never negative.
    fn gcd(&self, other: &Self) -> Self;
    /// The magnitude, least significant word first.
    fn words(&self) -> Cow<'_, [u64]>;
    fn from_words(negative: bool, words: &[u64]) -> Self;

    fn residue(&self, prime: &PrimeField) -> u64 {
        prime.reduce_words(self.is_negative(), self.words().iter().copied())
    }

    fn negated(mut self) -> Self {
        self.negate();
        self
    }

    fn lcm(&self, other: &Self) -> Self {
        self.times(&other.div_exact(&self.gcd(other)))
    }

    fn from_big(n: &BigInt) -> Self {
        let digits = n.iter_u64_digits();
        let mut buffer = [0; 16];
        let negative = n.sign() == Sign::Minus;
        match buffer.get_mut(..digits.len()) {
            Some(words) => {
                words.iter_mut().zip(digits).for_each(|(word, digit)| *word = digit);
                Self::from_words(negative, words)
            }
            None => Self::from_words(negative, &digits.collect::<Vec<_>>()),
        }
    }

    fn to_big(&self) -> BigInt {
        let magnitude = match *self.words() {
            [] => BigUint::ZERO,
            [word] => word.into(),
            ref words => {
                let mut buffer = [0; 64];
                let mut heap = Vec::new();
                let halves = buffer.get_mut(..2 * words.len()).unwrap_or_else(|| {
                    heap.resize(2 * words.len(), 0);
                    &mut heap
                });
                for (pair, word) in halves.chunks_exact_mut(2).zip(words) {
                    pair.copy_from_slice(&[*word as u32, (word >> 32) as u32]);
                }
                BigUint::from_slice(halves)
            }
        };
        BigInt::from_biguint(if self.is_negative() { Sign::Minus } else { Sign::Plus }, magnitude)
    }
}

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
            integer::fraction::dot(pairs)
        }

        fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
            integer::fraction::make_primitive(vector)
        }

        fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
            integer::fraction::poly_dot(pairs)
        }

        fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
            integer::fraction::poly_div_rem(a, b)
        }

        fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
            integer::fraction::poly_gcd(a, b)
        }

        fn poly_shift(&self, a: &[Self::Element], offset: &Self::Element) -> Vec<Self::Element> {
            integer::fraction::poly_shift(a, offset)
        }

        fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
            integer::kernel::kernel(rows, columns)
        }

        fn unroll(
            &self,
            window: &[Self::Element],
            steps: &mut dyn Iterator<Item = Vec<Self::Element>>,
        ) -> Vec<Self::Element> {
            integer::unroll::unroll(window, steps)
        }

        fn distant_term(
            &self,
            coefficients: &[Vec<Self::Element>],
            right: &[Self::Element],
            window: &[Self::Element],
            steps: usize,
        ) -> Option<Self::Element> {
            integer::distant::distant_term(coefficients, right, window, steps)
        }

        fn reduction(&self, attempt: usize) -> Option<$crate::field::Reduction<Self::Element>> {
            let prime = $crate::field::PrimeField::large().nth(attempt)?;
            Some($crate::field::Reduction::new(prime, move |a| integer::fraction::residue(a, &prime)))
        }
    };
}
pub(super) use rational_hooks;
