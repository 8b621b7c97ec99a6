//! Complex balls and their arithmetic.

use std::fmt;

use num_complex::Complex64;

use super::real::DEFAULT_BITS;
use super::{Ball, Magnitude};
use crate::field::generic;

/// The complex numbers whose two parts lie in two balls.
///
/// A real number thus stays exactly real, which puts it on one side of a branch cut. Functions have their principal
/// values, which on the negative axis are the limits from above.
///
/// # Example: take a root of a negative number
///
/// ```
/// use indicial::ball::ComplexBall;
///
/// let root = ComplexBall::from(-2).with_bits(100).sqrt();
/// assert!(root.re.is_zero() && root.im.is_positive());
/// assert!((&root * &root).overlaps(&ComplexBall::from(-2)));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ComplexBall {
    /// The real part.
    pub re: Ball,
    /// The imaginary part.
    pub im: Ball,
}

impl ComplexBall {
    pub(crate) const ZERO: Self = Self { re: Ball::ZERO, im: Ball::ZERO };
    pub(crate) const ONE: Self = Self { re: Ball::ONE, im: Ball::ZERO };
    /// The imaginary unit.
    pub const I: Self = Self { re: Ball::ZERO, im: Ball::ONE };
    pub(crate) const UNKNOWN: Self = Self { re: Ball::UNKNOWN, im: Ball::UNKNOWN };

    pub(crate) fn map(&self, image: impl Fn(&Ball) -> Ball) -> Self {
        Self { re: image(&self.re), im: image(&self.im) }
    }

    pub(crate) fn natural(n: usize) -> Self {
        Self::from(n as i64)
    }

    pub(crate) fn from_f64(z: Complex64) -> Self {
        Self { re: Ball::from_f64(z.re), im: Ball::from_f64(z.im) }
    }

    pub(crate) fn to_f64(&self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    /// The same ball, rounded to this precision, which results that are computed from it will have.
    #[must_use]
    pub fn with_bits(&self, bits: usize) -> Self {
        self.map(|part| part.with_bits(bits))
    }

    pub(crate) fn bits(&self) -> usize {
        Some(self.re.bits().max(self.im.bits())).filter(|&bits| bits > 0).unwrap_or(DEFAULT_BITS)
    }

    /// The centre as a ball of radius 0, with the same precision.
    #[must_use]
    pub fn centre(&self) -> Self {
        self.map(Ball::centre)
    }

    /// The radius of a disc about the centre that holds the ball, rounded upward.
    pub fn radius(&self) -> f64 {
        self.error().to_f64()
    }

    pub(crate) fn error(&self) -> Magnitude {
        self.re.radius.around_hypot(self.im.radius)[1]
    }

    /// An upper bound on the absolute value.
    pub(crate) fn upper(&self) -> Magnitude {
        self.re.upper().around_hypot(self.im.upper())[1]
    }

    /// A lower bound on the absolute value.
    pub(crate) fn lower(&self) -> Magnitude {
        self.re.lower().around_hypot(self.im.lower())[0]
    }

    pub(crate) fn widened(&self, error: Magnitude) -> Self {
        self.map(|part| part.widened(error))
    }

    /// For an error that is real if `is_real` holds.
    pub(crate) fn widened_along(&self, error: Magnitude, is_real: bool) -> Self {
        if is_real { Self { re: self.re.widened(error), im: self.im.clone() } } else { self.widened(error) }
    }

    /// The product with `2^exponent`.
    pub(crate) fn shifted(&self, exponent: i64) -> Self {
        self.map(|part| part.shifted(exponent))
    }

    /// The place of the lowest bit in the centre, unless that is 0.
    pub(crate) fn lowest_bit(&self) -> Option<i64> {
        self.re.lowest_bit().into_iter().chain(self.im.lowest_bit()).min()
    }

    /// Whether the imaginary part is exactly 0.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether the ball is the number 0 alone.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Whether the radius is 0.
    pub fn is_exact(&self) -> bool {
        self.re.is_exact() && self.im.is_exact()
    }

    /// Whether the radius is finite.
    pub fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// If this is false, the number is proved not to be 0.
    pub fn contains_zero(&self) -> bool {
        self.re.contains_zero() && self.im.contains_zero()
    }

    /// If this is true, every number of the other ball lies in this one.
    pub fn contains(&self, other: &Self) -> bool {
        self.re.contains(&other.re) && self.im.contains(&other.im)
    }

    /// If this is false, the two numbers are proved to differ.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self - other).contains_zero()
    }

    /// A ball that holds both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self { re: self.re.union(&other.re), im: self.im.union(&other.im) }
    }

    /// The conjugate.
    #[must_use]
    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    pub(crate) fn times_i(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone() }
    }

    pub(crate) fn norm(&self) -> Ball {
        &self.re * &self.re + &self.im * &self.im
    }

    /// The absolute value.
    pub fn abs(&self) -> Ball {
        if self.is_real() {
            return self.re.abs();
        }
        let norm = self.norm();
        if norm.is_positive() { norm.sqrt() } else { Ball::ZERO.with_bits(self.bits()).widened(self.upper()) }
    }

    /// A power with a whole exponent.
    #[must_use]
    pub fn powi(&self, exponent: i64) -> Self {
        let power = generic::power(Self::ONE, self, exponent.unsigned_abs(), Self::times);
        if exponent < 0 { Self::ONE / power } else { power }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let im = if other.is_real() { self.im.clone() } else { &self.im + &other.im };
        Self { re: &self.re + &other.re, im }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        let im = if other.is_real() { self.im.clone() } else { &self.im - &other.im };
        Self { re: &self.re - &other.re, im }
    }

    pub(super) fn negated(&self) -> Self {
        self.map(Ball::negated)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        match (self.is_real(), other.is_real()) {
            (true, true) => (&self.re * &other.re).into(),
            (true, false) => other.map(|part| part * &self.re),
            (false, true) => self.map(|part| part * &other.re),
            (false, false) => Self {
                re: &self.re * &other.re - &self.im * &other.im,
                im: &self.re * &other.im + &self.im * &other.re,
            },
        }
    }

    pub(super) fn over(&self, divisor: &Self) -> Self {
        if divisor.contains_zero() {
            return Self::UNKNOWN;
        }
        let bits = self.bits().max(divisor.bits());
        let over_real =
            |z: &Self, real: &Ball| z.map(|part| if part.is_zero() { part.with_bits(bits) } else { part / real });
        if divisor.is_real() {
            return over_real(self, &divisor.re.with_bits(bits));
        }
        let divisor = divisor.with_bits(bits);
        over_real(&(self * divisor.conj()), &divisor.norm())
    }
}

impl From<Ball> for ComplexBall {
    fn from(re: Ball) -> Self {
        Self { re, im: Ball::ZERO }
    }
}

impl From<i64> for ComplexBall {
    fn from(value: i64) -> Self {
        Ball::from(value).into()
    }
}

/// The [decimal form](Self::to_decimal), with 15 digits unless the format gives a precision.
impl fmt::Display for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_decimal(f.precision().unwrap_or(15)) {
            Some(decimal) => write!(f, "{decimal}"),
            None => f.write_str("0 +/- infinity"),
        }
    }
}

impl fmt::Debug for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
