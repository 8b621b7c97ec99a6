//! Integers that need no memory of their own while they fit in two words.

use std::cmp::Ordering;
use std::fmt;

use super::{Integer, Words};

#[cfg(feature = "gmp")]
type Backend = rug::Integer;
#[cfg(not(feature = "gmp"))]
type Backend = dashu_int::IBig;

/// The integer type of the fast paths. Long values go to GMP with the feature `gmp`, and to `dashu` without it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Value);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    /// Never `i128::MIN`, so that negation and division cannot overflow.
    Short(Unaligned),
    /// Of more than 127 bits.
    Long(Backend),
}

/// The alignment of `i128` would make an integer a third larger.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))]
struct Unaligned(i128);

impl Int {
    pub(crate) const ZERO: Self = Self::short(0);
    pub(crate) const ONE: Self = Self::short(1);

    #[inline]
    const fn short(n: i128) -> Self {
        Self(Value::Short(Unaligned(n)))
    }

    #[inline]
    pub(crate) fn to_short(&self) -> Option<i128> {
        if let Value::Short(n) = self.0 { Some(n.0) } else { None }
    }

    #[inline]
    fn both_short(&self, other: &Self) -> Option<(i128, i128)> {
        if let (Value::Short(a), Value::Short(b)) = (&self.0, &other.0) { Some((a.0, b.0)) } else { None }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::ONE };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { self.clone().negated() } else { self.clone() }
    }

    #[inline]
    fn from_backend(n: Backend) -> Self {
        shortened(n.is_negative(), &n.words()).map_or(Self(Value::Long(n)), Self::short)
    }

    /// Lends the value to `f` as one of the library, without allocating.
    #[inline(always)]
    fn lend<T>(&self, f: impl FnOnce(&Backend) -> T) -> T {
        match &self.0 {
            Value::Long(n) => f(n),
            #[cfg(feature = "gmp")]
            Value::Short(n) => f(rug::integer::MiniInteger::from(n.0).borrow_excl()),
            #[cfg(not(feature = "gmp"))]
            Value::Short(n) => f(&Backend::from(n.0)),
        }
    }

    #[inline(never)]
    fn in_library(&self, other: &Self, f: fn(&Backend, &Backend) -> Backend) -> Self {
        Self::from_backend(self.lend(|a| other.lend(|b| f(a, b))))
    }

    #[inline(always)]
    fn update(&mut self, f: impl FnOnce(&mut Backend)) {
        match &mut self.0 {
            Value::Long(n) => {
                f(n);
                if let Some(short) = shortened(n.is_negative(), &n.words()) {
                    *self = Self::short(short);
                }
            }
            Value::Short(n) => {
                let mut n = Backend::from(n.0);
                f(&mut n);
                *self = Self::from_backend(n);
            }
        }
    }

    #[inline(never)]
    fn update_in_library(&mut self, other: &Self, f: fn(&mut Backend, &Backend)) {
        other.lend(|b| self.update(|a| f(a, b)));
    }

    #[inline(never)]
    fn add_long_product(&mut self, a: &Self, b: &Self) {
        match (a.to_short(), b.to_short()) {
            (Some(0), _) | (_, Some(0)) => {}
            _ if self.is_zero() => *self = a.times(b),
            (Some(1), _) => self.add_in(b),
            (_, Some(1)) => self.add_in(a),
            (Some(-1), _) => self.sub_in(b),
            (_, Some(-1)) => self.sub_in(a),
            _ => a.lend(|a| b.lend(|b| self.update(|sum| sum.add_product(a, b)))),
        }
    }

    /// Stores the outcome of checked arithmetic, unless it overflowed.
    #[inline]
    fn store(&mut self, outcome: Option<i128>) -> bool {
        match (&mut self.0, outcome) {
            (Value::Short(own), Some(n)) if n != i128::MIN => own.0 = n,
            _ => return false,
        }
        true
    }
}

#[inline]
fn shortened(negative: bool, words: &[u64]) -> Option<i128> {
    let magnitude = match *words {
        [] => 0,
        [low] => low.into(),
        [low, high] if high >> 63 == 0 => i128::from(high) << 64 | i128::from(low),
        _ => return None,
    };
    Some(if negative { -magnitude } else { magnitude })
}

#[inline]
fn short_product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b).filter(|&product| product != i128::MIN),
    }
}

#[inline]
fn short_division(a: i128, b: i128) -> (i128, i128) {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) if b != -1 => ((a / b).into(), (a % b).into()),
        _ => (a / b, a % b),
    }
}

/// One division makes the two alike in size, which Stein's algorithm is slow to do.
fn short_gcd(a: u128, b: u128) -> u128 {
    let (small, large) = (a.min(b), a.max(b));
    if small <= 1 {
        return if small == 0 { large } else { 1 };
    }
    match u64::try_from(small) {
        Ok(word) => num_integer::gcd(word, (large % small) as u64).into(),
        Err(_) => num_integer::gcd(small, large % small),
    }
}

impl Integer for Int {
    const INLINE_BITS: usize = 127;

    #[inline]
    fn is_zero(&self) -> bool {
        self.to_short() == Some(0)
    }

    #[inline]
    fn is_one(&self) -> bool {
        self.to_short() == Some(1)
    }

    #[inline]
    fn is_negative(&self) -> bool {
        match &self.0 {
            Value::Short(n) => n.0 < 0,
            Value::Long(n) => n.is_negative(),
        }
    }

    #[inline]
    fn bits(&self) -> usize {
        match &self.0 {
            Value::Short(n) => 128 - n.0.unsigned_abs().leading_zeros() as usize,
            Value::Long(n) => n.bits(),
        }
    }

    #[inline]
    fn negate(&mut self) {
        match &mut self.0 {
            Value::Short(n) => n.0 = -n.0,
            Value::Long(n) => n.negate(),
        }
    }

    #[inline]
    fn add_in(&mut self, other: &Self) {
        if !self.store(self.both_short(other).and_then(|(a, b)| a.checked_add(b))) {
            self.update_in_library(other, Backend::add_in);
        }
    }

    #[inline]
    fn sub_in(&mut self, other: &Self) {
        if !self.store(self.both_short(other).and_then(|(a, b)| a.checked_sub(b))) {
            self.update_in_library(other, Backend::sub_in);
        }
    }

    #[inline]
    fn mul_in(&mut self, other: &Self) {
        if !self.store(self.both_short(other).and_then(|(a, b)| short_product(a, b))) && !other.is_one() {
            self.update_in_library(other, Backend::mul_in);
        }
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Some(sum), Some((a, b))) = (self.to_short(), a.both_short(b))
            && let Some(product) = short_product(a, b)
            && self.store(sum.checked_add(product))
        {
            return;
        }
        self.add_long_product(a, b);
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = self.both_short(other).and_then(|(a, b)| short_product(a, b));
        product.map_or_else(|| self.in_library(other, Backend::times), Self::short)
    }

    fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let Some((a, b)) = self.both_short(divisor) {
            let (quotient, remainder) = short_division(a, b);
            return (Self::short(quotient), Self::short(remainder));
        }
        let (quotient, remainder) = self.lend(|a| divisor.lend(|b| Integer::div_rem(a, b)));
        (Self::from_backend(quotient), Self::from_backend(remainder))
    }

    fn rem(&self, divisor: &Self) -> Self {
        match self.both_short(divisor) {
            Some((a, b)) => Self::short(short_division(a, b).1),
            None => self.in_library(divisor, Integer::rem),
        }
    }

    #[inline]
    fn div_exact(&self, divisor: &Self) -> Self {
        match self.both_short(divisor) {
            _ if divisor.is_one() => self.clone(),
            Some((a, b)) => Self::short(short_division(a, b).0),
            None => self.in_library(divisor, Integer::div_exact),
        }
    }

    fn shifted_left(&self, bits: usize) -> Self {
        match self.to_short() {
            Some(n) if self.bits() + bits < 128 => Self::short(n << bits),
            _ => Self::from_backend(self.lend(|n| n.shifted_left(bits))),
        }
    }

    fn shifted_right(&self, bits: usize) -> Self {
        match self.to_short() {
            Some(n) => Self::short(n.signum() * (n.abs() >> bits.min(127))),
            None => Self::from_backend(self.lend(|n| n.shifted_right(bits))),
        }
    }

    fn gcd(&self, other: &Self) -> Self {
        match self.both_short(other) {
            Some((a, b)) => Self::short(short_gcd(a.unsigned_abs(), b.unsigned_abs()) as i128),
            None if self.is_one() || other.is_one() => Self::ONE,
            None => self.in_library(other, Integer::gcd),
        }
    }

    #[inline]
    fn words(&self) -> Words<'_> {
        match &self.0 {
            Value::Short(n) => Words::Short([n.0.unsigned_abs() as u64, (n.0.unsigned_abs() >> 64) as u64]),
            Value::Long(n) => n.words(),
        }
    }

    #[inline]
    fn from_words(negative: bool, words: &[u64]) -> Self {
        let words = &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)];
        shortened(negative, words).map_or_else(|| Self(Value::Long(Backend::from_words(negative, words))), Self::short)
    }

    #[inline]
    fn tight(&self) -> Self {
        if let Value::Long(n) = &self.0 { Self(Value::Long(n.tight())) } else { self.clone() }
    }

    #[inline]
    fn into_int(self) -> Self {
        self
    }

    #[inline]
    fn from_int(n: Self) -> Self {
        n
    }

    #[inline]
    fn to_word(&self) -> Option<i64> {
        i64::try_from(self.to_short()?).ok().filter(|&n| n != i64::MIN)
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(n: i128) -> Self {
        if n == i128::MIN { Self(Value::Long(n.into())) } else { Self::short(n) }
    }
}

macro_rules! from_words {
    ($($word:ty),*) => {$(
        impl From<$word> for Int {
            #[inline]
            fn from(n: $word) -> Self {
                Self::short(n as i128)
            }
        }
    )*};
}
from_words!(i32, i64, u64, usize);

impl std::str::FromStr for Int {
    type Err = <Backend as std::str::FromStr>::Err;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        digits.parse::<i128>().map(Self::from).or_else(|_| digits.parse().map(Self::from_backend))
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        self.both_short(other).map_or_else(|| self.lend(|a| other.lend(|b| a.cmp(b))), |(a, b)| a.cmp(&b))
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Short(n) => fmt::Display::fmt(&{ n.0 }, f),
            Value::Long(n) => fmt::Display::fmt(n, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_traits::Signed;

    use super::*;

    /// Numbers on both sides of each change of representation.
    fn edges() -> Vec<BigInt> {
        let powers = [0, 1, 31, 63, 64, 65, 126, 127, 128, 200].map(|bits| BigInt::from(1) << bits);
        powers.iter().flat_map(|power: &BigInt| [power - 1, power.clone(), power + 1]).flat_map(|n| [-&n, n]).collect()
    }

    #[test]
    fn it_agrees_with_num_bigint_at_the_edges() {
        let same = |ours: Int, theirs: BigInt| {
            assert!(ours == Int::from_big(&theirs) && ours.to_big() == theirs, "{ours} is not {theirs}");
        };
        for (a, b) in edges().iter().flat_map(|a| edges().into_iter().map(move |b| (a.clone(), b))) {
            let (x, y) = (Int::from_big(&a), Int::from_big(&b));
            same(&x + &y, &a + &b);
            same(&x - &y, &a - &b);
            same(&x * &y, &a * &b);
            same(-&x, -&a);
            same(x.gcd(&y), num_integer::gcd(a.clone(), b.clone()));
            same(x.shifted_left(y.bits()), &a << b.bits());
            same(x.shifted_right(y.bits()), a.signum() * (a.abs() >> b.bits()));
            let mut sum = x.clone();
            sum.add_product(&y, &x);
            same(sum, &a + &b * &a);
            assert_eq!((x.cmp(&y), x.bits() as u64, x.to_string()), (a.cmp(&b), a.bits(), a.to_string()));
            assert_eq!(a.to_string().parse::<Int>().ok().as_ref(), Some(&x));
            if !y.is_zero() {
                same(&x / &y, &a / &b);
                same(&x % &y, &a % &b);
                same(x.times(&y).div_exact(&y), a);
            }
        }
    }
}
