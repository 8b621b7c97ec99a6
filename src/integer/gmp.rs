//! The integer backend on GMP.

use std::borrow::Cow;

use rug::Complete;
use rug::integer::Order;
use rug::ops::NegAssign;

use super::{Integer, Words};
use crate::control::checkpoint;

impl Integer for rug::Integer {
    #[inline]
    fn is_zero(&self) -> bool {
        rug::Integer::is_zero(self)
    }

    #[inline]
    fn is_one(&self) -> bool {
        *self == 1
    }

    #[inline]
    fn is_negative(&self) -> bool {
        rug::Integer::is_negative(self)
    }

    fn bits(&self) -> usize {
        self.significant_digits::<bool>()
    }

    fn negate(&mut self) {
        self.neg_assign();
    }

    fn add_in(&mut self, other: &Self) {
        *self += other;
    }

    fn sub_in(&mut self, other: &Self) {
        *self -= other;
    }

    fn mul_in(&mut self, other: &Self) {
        checkpoint();
        *self *= other;
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        checkpoint();
        *self += a * b;
    }

    fn times(&self, other: &Self) -> Self {
        checkpoint();
        (self * other).complete()
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        checkpoint();
        self.div_rem_ref(divisor).complete()
    }

    fn rem(&self, divisor: &Self) -> Self {
        checkpoint();
        (self % divisor).complete()
    }

    fn div_exact(&self, divisor: &Self) -> Self {
        checkpoint();
        self.div_exact_ref(divisor).complete()
    }

    fn shifted_left(&self, bits: usize) -> Self {
        (self << bits).complete()
    }

    fn shifted_right(&self, bits: usize) -> Self {
        let magnitude = (&*self.as_abs() >> bits).complete();
        if self.is_negative() { -magnitude } else { magnitude }
    }

    fn gcd(&self, other: &Self) -> Self {
        checkpoint();
        self.gcd_ref(other).complete()
    }

    #[cfg(target_pointer_width = "64")]
    #[inline]
    fn words(&self) -> Words<'_> {
        Words::Long(Cow::Borrowed(self.as_limbs()))
    }

    #[cfg(not(target_pointer_width = "64"))]
    fn words(&self) -> Words<'_> {
        Words::Long(Cow::Owned(self.to_digits(Order::Lsf)))
    }

    fn from_words(negative: bool, words: &[u64]) -> Self {
        let magnitude = Self::from_digits(words, Order::Lsf);
        if negative { -magnitude } else { magnitude }
    }
}
