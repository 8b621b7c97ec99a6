//! The pure-Rust integer backend.

use std::borrow::Cow;

use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::{Integer, Words, half_gcd};
use crate::control::checkpoint;

/// Up to this size, the library's own gcd is the faster one.
pub(super) const LEHMER_BITS: usize = 200_000;

impl Integer for IBig {
    #[inline]
    fn is_zero(&self) -> bool {
        IBig::is_zero(self)
    }

    #[inline]
    fn is_one(&self) -> bool {
        IBig::is_one(self)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }

    fn bits(&self) -> usize {
        let words = self.words();
        words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
    }

    fn negate(&mut self) {
        *self = -std::mem::take(self);
    }

    #[inline]
    fn add_in(&mut self, other: &Self) {
        *self += other;
    }

    #[inline]
    fn sub_in(&mut self, other: &Self) {
        *self -= other;
    }

    #[inline]
    fn mul_in(&mut self, other: &Self) {
        checkpoint();
        if !other.is_one() {
            *self *= other;
        }
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        checkpoint();
        if self.is_zero() {
            *self = a * b;
        } else if b.is_one() {
            *self += a;
        } else {
            *self += a * b;
        }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        checkpoint();
        if other.is_one() { self.clone() } else { self * other }
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        checkpoint();
        DivRem::div_rem(self, divisor)
    }

    fn rem(&self, divisor: &Self) -> Self {
        checkpoint();
        self % divisor
    }

    fn div_exact(&self, divisor: &Self) -> Self {
        checkpoint();
        match *divisor.words() {
            [1] if divisor.is_one() => self.clone(),
            // Hensel's division takes its operands by value, and is quadratic.
            [_] | [_, _] => {
                num_modular::DivExact::div_exact(self, divisor.clone(), &()).expect("the division is exact")
            }
            _ => self / divisor,
        }
    }

    fn shifted_left(&self, bits: usize) -> Self {
        self << bits
    }

    fn shifted_right(&self, bits: usize) -> Self {
        IBig::from_parts(self.sign(), self.unsigned_abs() >> bits)
    }

    /// The library allocates an eighth more than it needs, but copies into any buffer that is large enough.
    fn tight(&self) -> Self {
        let shorter = self.bits() / 9 * 8;
        let mut copy = IBig::ONE << shorter;
        copy.clone_from(self);
        copy
    }

    fn gcd(&self, other: &Self) -> Self {
        checkpoint();
        if self.is_one() || other.is_one() {
            return IBig::ONE;
        }
        if self.bits().min(other.bits()) > LEHMER_BITS {
            return half_gcd::gcd(self, other, LEHMER_BITS);
        }
        if self.is_zero() && other.is_zero() { IBig::ZERO } else { Gcd::gcd(self, other).into() }
    }

    #[cfg(target_pointer_width = "64")]
    #[inline]
    fn words(&self) -> Words<'_> {
        Words::Long(Cow::Borrowed(self.as_sign_words().1))
    }

    #[cfg(not(target_pointer_width = "64"))]
    fn words(&self) -> Words<'_> {
        let bytes = self.unsigned_abs().to_le_bytes();
        let word = |chunk: &[u8]| chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        Words::Long(Cow::Owned(bytes.chunks(8).map(word).collect()))
    }

    #[cfg(target_pointer_width = "64")]
    #[inline]
    fn from_words(negative: bool, words: &[u64]) -> Self {
        IBig::from_sign_words(negative.into(), words)
    }

    #[cfg(not(target_pointer_width = "64"))]
    fn from_words(negative: bool, words: &[u64]) -> Self {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        IBig::from_parts(negative.into(), dashu_int::UBig::from_le_bytes(&bytes))
    }
}
