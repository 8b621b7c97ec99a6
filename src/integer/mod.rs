//! Big integers and polynomials over them, behind one private trait for the two libraries.

mod compact;
mod dashu;
#[cfg(feature = "gmp")]
mod gmp;
pub(crate) mod half_gcd;
mod operators;
pub(crate) mod poly;

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::ops::Deref;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

pub use compact::Int;

/// The words of a magnitude, the least significant first, with no zero at the end.
pub(crate) enum Words<'a> {
    Short([u64; 2]),
    Long(Cow<'a, [u64]>),
}

impl Deref for Words<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Short(words) => &words[..if words[1] != 0 { 2 } else { usize::from(words[0] != 0) }],
            Self::Long(words) => words,
        }
    }
}

/// What the fast paths need of a big-integer library.
pub(crate) trait Integer: Clone + Debug + Display + Ord + From<i64> + Send + Sync + 'static {
    /// Arithmetic on numbers of up to this many bits is several times as cheap, since it calls no library.
    const INLINE_BITS: usize = 0;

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
    /// The magnitude times or over a power of 2, with the sign kept.
    fn shifted_left(&self, bits: usize) -> Self;
    fn shifted_right(&self, bits: usize) -> Self;
    /// Never negative.
    fn gcd(&self, other: &Self) -> Self;
    fn words(&self) -> Words<'_>;
    fn from_words(negative: bool, words: &[u64]) -> Self;

    #[inline]
    fn to_word(&self) -> Option<i64> {
        let magnitude = match *self.words() {
            [] => 0,
            [word] => i64::try_from(word).ok()?,
            _ => return None,
        };
        Some(if self.is_negative() { -magnitude } else { magnitude })
    }

    /// A copy for keeping, which holds no spare memory.
    fn tight(&self) -> Self {
        self.clone()
    }

    fn into_int(self) -> Int {
        Int::from_words(self.is_negative(), &self.words())
    }

    fn from_int(n: Int) -> Self {
        Self::from_words(n.is_negative(), &n.words())
    }

    fn negated(mut self) -> Self {
        self.negate();
        self
    }

    fn lcm(&self, other: &Self) -> Self {
        self.times(&other.div_exact(&self.gcd(other)))
    }

    #[inline]
    fn from_big(n: &BigInt) -> Self {
        n.to_i64().map_or_else(|| Self::from_long(n), Self::from)
    }

    fn from_long(n: &BigInt) -> Self {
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
