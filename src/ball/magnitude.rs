//! Bounds on sizes: short floats with a long exponent, rounded in the safe direction.

use std::cmp::Ordering;
use std::f64::consts::LOG2_E;
use std::ops::{Add, AddAssign, Mul};

/// A larger exponent counts as infinite, so that sums of exponents never overflow.
const LARGEST_EXPONENT: i64 = 1 << 56;

/// A number `mantissa·2^exponent` that is not negative. Operations round upward unless their name says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Magnitude {
    /// From 1 to below 2, unless it is 0 or infinite.
    mantissa: f64,
    exponent: i64,
}

/// Exact, for an exponent that a normal float can have.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Magnitude {
    pub(crate) const ZERO: Self = Self { mantissa: 0.0, exponent: -2 * LARGEST_EXPONENT };
    pub(crate) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };
    pub(crate) const INFINITE: Self = Self { mantissa: f64::INFINITY, exponent: 2 * LARGEST_EXPONENT };

    /// `|value|·2^exponent`. What is not a number counts as infinite.
    pub(crate) fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.abs().max(f64::MIN_POSITIVE).to_bits();
        let exponent = exponent.saturating_add((bits >> 52) as i64 - 1023);
        if !value.is_finite() || exponent > LARGEST_EXPONENT {
            return Self::INFINITE;
        }
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
        Self { mantissa, exponent: exponent.max(-LARGEST_EXPONENT) }
    }

    pub(crate) fn two_to(exponent: i64) -> Self {
        Self::new(1.0, exponent)
    }

    /// A lower and an upper bound on the number with these words, times a power of 2.
    pub(crate) fn around_words(words: &[u64], exponent: i64) -> [Self; 2] {
        let (top, below) = match *words {
            [] => return [Self::ZERO; 2],
            [word] if word >> 53 == 0 => return [Self::new(word as f64, exponent); 2],
            [word] => (word as f64, 0),
            [.., low, high] => (high as f64 * power_of_two(64) + low as f64, 64 * (words.len() as i64 - 2)),
        };
        let margin = 4.0 * f64::EPSILON;
        [1.0 - margin, 1.0 + margin].map(|factor| Self::new(top * factor, exponent + below))
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// The least `e` with `self < 2^e`.
    pub(crate) fn top(self) -> i64 {
        self.exponent + 1
    }

    /// For estimates only.
    pub(crate) fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    pub(crate) fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    pub(crate) fn to_f64(self) -> f64 {
        match self.exponent {
            _ if self.is_zero() => 0.0,
            ..-1022 => f64::MIN_POSITIVE,
            1024.. => f64::INFINITY,
            exponent => self.mantissa * power_of_two(exponent),
        }
    }

    pub(crate) fn shifted(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent.saturating_add(exponent))
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// The divisor is a lower bound.
    pub(crate) fn over(self, divisor: Self) -> Self {
        if self.is_zero() && !divisor.is_zero() {
            return self;
        }
        Self::new((self.mantissa / divisor.mantissa).next_up(), self.exponent - divisor.exponent)
    }

    /// A lower bound on the difference, or 0.
    pub(crate) fn less(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        if other.is_zero() {
            return self;
        }
        let aligned = other.mantissa * power_of_two((other.exponent - self.exponent).max(-100));
        Self::new((self.mantissa - aligned).next_down(), self.exponent)
    }

    /// A lower bound on the product.
    pub(crate) fn times_down(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() || self.exponent + other.exponent <= -LARGEST_EXPONENT {
            return Self::ZERO;
        }
        Self::new((self.mantissa * other.mantissa).next_down(), self.exponent + other.exponent)
    }

    /// A lower and an upper bound on the square root.
    pub(crate) fn around_sqrt(self) -> [Self; 2] {
        if self.is_zero() || !self.is_finite() {
            return [self; 2];
        }
        let root = (self.mantissa * power_of_two(self.exponent & 1)).sqrt();
        [root.next_down(), root.next_up()].map(|bound| Self::new(bound, self.exponent >> 1))
    }

    /// A lower and an upper bound on `√(self² + other²)`.
    pub(crate) fn around_hypot(self, other: Self) -> [Self; 2] {
        let (large, small) = (self.max(other), self.min(other));
        if small.is_zero() || !large.is_finite() {
            return [large; 2];
        }
        let aligned = small.mantissa * power_of_two((small.exponent - large.exponent).max(-100));
        let (root, margin) = ((large.mantissa * large.mantissa + aligned * aligned).sqrt(), 4.0 * f64::EPSILON);
        [1.0 - margin, 1.0 + margin].map(|factor| Self::new(root * factor, large.exponent))
    }

    pub(crate) fn pow(self, exponent: usize) -> Self {
        crate::field::generic::power(Self::ONE, &self, exponent as u64, |a, b| *a * *b)
    }

    /// It is up to 6% too large, since `2^f ≤ 1 + f` stands in for the platform's function, which promises nothing.
    pub(crate) fn exp(self) -> Self {
        let binary = self.to_f64() * LOG2_E * (1.0 + 4.0 * f64::EPSILON);
        if binary > LARGEST_EXPONENT as f64 {
            Self::INFINITE
        } else {
            Self::new((1.0 + binary.fract()).next_up(), binary as i64)
        }
    }
}

impl From<f64> for Magnitude {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Eq for Magnitude {}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.mantissa).partial_cmp(&(other.exponent, other.mantissa))
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        if small.is_zero() {
            return large;
        }
        let aligned = small.mantissa * power_of_two((small.exponent - large.exponent).max(-100));
        Self::new((large.mantissa + aligned).next_up(), large.exponent)
    }
}

impl AddAssign for Magnitude {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Magnitude {
    type Output = Self;

    /// An infinite bound still stands for a number, so 0 times it is 0.
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::new((self.mantissa * other.mantissa).next_up(), self.exponent + other.exponent)
    }
}

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
