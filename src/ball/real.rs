//! Real balls and their arithmetic.

use std::cmp::Ordering;
use std::fmt;

use dashu_float::round::{Rounded, mode};
use dashu_float::{Context, FBig, FpResult, Repr};
use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{ComplexBall, Magnitude};
use crate::control::checkpoint;
use crate::integer::{Int, Integer};
use crate::modular::integer_matrices;

/// The precision of an inexact result whose operands have none.
pub(super) const DEFAULT_BITS: usize = 64;
/// Centres with exponents of more bits than this are not kept.
const EXPONENT_BITS: u32 = 54;

/// The real numbers within a radius of a centre, which is a binary float.
///
/// A result has the larger of its operands' precisions. An integer has no precision of its own, so sums and products of
/// integers are exact, and any other function of them has 64 bits. `==` compares two balls, and not the numbers in them.
///
/// # Example: enclose a third, and watch the radius shrink
///
/// ```
/// use indicial::ball::Ball;
///
/// let third = |bits| Ball::from(1).with_bits(bits) / Ball::from(3);
/// assert!(third(30).contains(&third(300)));
/// assert!(third(300).radius() < 1e-89);
/// assert!((third(30) * Ball::from(3) - Ball::from(1)).contains_zero());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Ball {
    centre: Repr<2>,
    pub(crate) radius: Magnitude,
    /// The precision, or 0 for none.
    bits: usize,
}

/// From this many bits on, a quotient is faster by products.
const NEWTON_BITS: usize = 30_000;

/// The exact product, where GMP or this crate's transforms are faster than the library of the floats.
fn long_product(a: &IBig, b: &IBig) -> Option<IBig> {
    const GMP_BITS: usize = 2_000;
    if cfg!(feature = "gmp") {
        let is_long = a.bits().min(b.bits()) > GMP_BITS;
        return is_long.then(|| IBig::from_int(a.clone().into_int() * b.clone().into_int()));
    }
    integer_matrices::single_product(a, b)
}

type Float = FBig<mode::Zero>;

fn context(bits: usize) -> Context<mode::Zero> {
    Context::new(bits)
}

impl Ball {
    pub(crate) const ZERO: Self = Self { centre: Repr::zero(), radius: Magnitude::ZERO, bits: 0 };
    pub(crate) const ONE: Self = Self { centre: Repr::one(), radius: Magnitude::ZERO, bits: 0 };
    pub(crate) const UNKNOWN: Self = Self { centre: Repr::zero(), radius: Magnitude::INFINITE, bits: DEFAULT_BITS };

    /// The outcome of one operation on centres, which is correctly rounded, with the error that the operands bring.
    fn rounded(outcome: FpResult<Float>, inherited: Magnitude, bits: usize) -> Self {
        let (centre, is_exact) = match outcome {
            Ok(Rounded::Exact(value)) => (value.into_repr(), true),
            Ok(Rounded::Inexact(value, _)) => (value.into_repr(), false),
            Err(_) => return Self::UNKNOWN,
        };
        let mut ball = Self { centre, radius: inherited, bits };
        if !is_exact {
            ball.radius += ball.centre_bounds()[1].shifted(1 - bits as i64);
        }
        ball.within_range()
    }

    fn within_range(self) -> Self {
        match self.centre.exponent() as i64 {
            _ if !self.radius.is_finite() => Self { bits: self.bits.max(DEFAULT_BITS), ..Self::UNKNOWN },
            exponent if exponent.unsigned_abs() >> EXPONENT_BITS == 0 => self,
            ..0 => Self { bits: self.bits, ..Self::ZERO }.widened(self.upper()),
            _ => Self::UNKNOWN,
        }
    }

    /// The exact number `mantissa·2^exponent`.
    pub(crate) fn dyadic(mantissa: &Int, exponent: i64) -> Self {
        let significand = mantissa.to_short().map_or_else(|| IBig::from_int(mantissa.clone()), IBig::from);
        Self { centre: Repr::new(significand, 0), ..Self::ZERO }.shifted(exponent)
    }

    /// The exact value of a float, or a ball of infinite radius if it has none.
    pub fn from_f64(value: f64) -> Self {
        match Float::try_from(value) {
            Ok(float) if value.is_finite() => Self { centre: float.into_repr(), ..Self::ZERO },
            _ => Self::UNKNOWN,
        }
    }

    /// A ball around a rational number.
    pub fn from_rational(value: &BigRational, bits: usize) -> Self {
        Self::from(value.numer()).with_bits(bits) / Self::from(value.denom())
    }

    /// The same ball, rounded to this precision, which results that are computed from it will have.
    #[must_use]
    pub fn with_bits(&self, bits: usize) -> Self {
        let bits = bits.max(2);
        if self.centre.significand().bits() <= bits {
            return Self { bits, ..self.clone() };
        }
        Self::rounded(context(bits).add(&self.centre, &Repr::zero()), self.radius, bits)
    }

    pub(crate) fn bits(&self) -> usize {
        self.bits
    }

    /// The centre as a ball of radius 0, with the same precision.
    #[must_use]
    pub fn centre(&self) -> Self {
        Self { radius: Magnitude::ZERO, ..self.clone() }
    }

    /// The radius, rounded upward.
    pub fn radius(&self) -> f64 {
        self.radius.to_f64()
    }

    /// The centre as a rational number. Its length is that of the number written out in full.
    pub fn centre_as_rational(&self) -> BigRational {
        let (mantissa, exponent) = (self.centre.significand().to_big(), self.centre.exponent());
        // The mantissa is odd, so this is in lowest terms.
        let denominator = BigInt::from(1) << if self.has_zero_centre() { 0 } else { (-exponent).max(0) };
        BigRational::new_raw(mantissa << exponent.max(0), denominator)
    }

    /// A float near the centre.
    pub fn to_f64(&self) -> f64 {
        let (mantissa, exponent) = self.float_parts();
        let half = (exponent.clamp(-2_000, 2_000) / 2) as i32;
        mantissa * 2_f64.powi(half) * 2_f64.powi(exponent.clamp(-2_000, 2_000) as i32 - half)
    }

    /// A mantissa and a power of 2 whose product is the centre, with a relative error below 2⁻⁴⁹.
    pub(crate) fn float_parts(&self) -> (f64, i64) {
        let (mantissa, exponent) = self.centre_bounds()[1].parts();
        (if self.has_negative_centre() { -mantissa } else { mantissa }, exponent)
    }

    /// The centre in units of `2^exponent`, rounded towards 0.
    pub(crate) fn units(&self, exponent: i64) -> Int {
        let (mantissa, shift) = (self.centre.significand(), self.centre.exponent() as i64 - exponent);
        match shift {
            _ if self.has_zero_centre() => Int::ZERO,
            0.. => mantissa.shifted_left(shift as usize).into_int(),
            _ => mantissa.shifted_right(-shift as usize).into_int(),
        }
    }

    /// The place of the centre's lowest bit, unless it is 0.
    pub(crate) fn lowest_bit(&self) -> Option<i64> {
        (!self.has_zero_centre()).then(|| self.centre.exponent() as i64)
    }

    pub(crate) fn centre_bounds(&self) -> [Magnitude; 2] {
        Magnitude::around_words(&self.centre.significand().words(), self.centre.exponent() as i64)
    }

    /// An upper bound on the absolute value.
    pub(crate) fn upper(&self) -> Magnitude {
        self.centre_bounds()[1] + self.radius
    }

    /// A lower bound on the absolute value.
    pub(crate) fn lower(&self) -> Magnitude {
        self.centre_bounds()[0].less(self.radius)
    }

    pub(crate) fn widened(&self, error: Magnitude) -> Self {
        // An inexact ball needs a precision, and this one keeps all of its centre.
        let bits = if self.bits == 0 && !error.is_zero() {
            self.centre.significand().bits() + DEFAULT_BITS
        } else {
            self.bits
        };
        Self { centre: self.centre.clone(), radius: self.radius + error, bits }.within_range()
    }

    /// The product with `2^exponent`.
    pub(crate) fn shifted(&self, exponent: i64) -> Self {
        let centre = match self.lowest_bit() {
            Some(own) => Repr::new(self.centre.significand().clone(), own.saturating_add(exponent) as isize),
            None => Repr::zero(),
        };
        Self { centre, radius: self.radius.shifted(exponent), bits: self.bits }.within_range()
    }

    fn has_zero_centre(&self) -> bool {
        self.centre.significand().is_zero()
    }

    pub(crate) fn has_negative_centre(&self) -> bool {
        Integer::is_negative(self.centre.significand())
    }

    /// Whether the ball is the number 0 alone.
    pub fn is_zero(&self) -> bool {
        self.has_zero_centre() && self.is_exact()
    }

    /// Whether the radius is 0.
    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether the radius is finite.
    pub fn is_finite(&self) -> bool {
        self.radius.is_finite()
    }

    /// If this is false, the number is proved not to be 0.
    pub fn contains_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// How all the numbers in the ball compare with 0, if they do so alike.
    pub fn sign(&self) -> Option<Ordering> {
        match self.contains_zero() {
            true => self.is_zero().then_some(Ordering::Equal),
            false => Some(if self.has_negative_centre() { Ordering::Less } else { Ordering::Greater }),
        }
    }

    /// Whether every number in the ball is above 0.
    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    /// Whether every number in the ball is below 0.
    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// If this is true, every number of the other ball lies in this one.
    pub fn contains(&self, other: &Self) -> bool {
        (self.centre() - other.centre()).upper() + other.radius <= self.radius
    }

    /// A ball that holds both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let reach = (self.centre() - other).upper();
        Self { bits: self.bits.max(other.bits), ..self.centre() }.widened(reach.max(self.radius))
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.has_negative_centre() { -self } else { self.clone() }
    }

    /// The square root. Its radius is infinite if the ball reaches below 0.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        if !self.is_positive() {
            return if self.is_zero() { self.clone() } else { Self::UNKNOWN };
        }
        let (bits, [root, _]) = (self.inexact_bits(), self.centre_bounds()[0].around_sqrt());
        Self::rounded(context(bits).sqrt(&self.centre), self.radius.over(root), bits)
    }

    pub(super) fn inexact_bits(&self) -> usize {
        if self.bits == 0 { DEFAULT_BITS } else { self.bits }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        Self::rounded(context(bits).add(&self.centre, &other.centre), self.radius + other.radius, bits)
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        Self::rounded(context(bits).sub(&self.centre, &other.centre), self.radius + other.radius, bits)
    }

    pub(super) fn negated(&self) -> Self {
        Self { centre: -self.centre.clone(), ..*self }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        checkpoint();
        let bits = self.bits.max(other.bits);
        let inherited = match (self.is_exact(), other.is_exact()) {
            _ if self.is_zero() || other.is_zero() => return Self { bits, ..Self::ZERO },
            (true, true) => Magnitude::ZERO,
            _ => self.radius * other.upper() + other.radius * self.centre_bounds()[1],
        };

        if let Some(product) = long_product(self.centre.significand(), other.centre.significand()) {
            let exact =
                Self { centre: Repr::new(product, self.centre.exponent() + other.centre.exponent()), ..Self::ZERO };
            return if bits == 0 { exact } else { exact.with_bits(bits) }.widened(inherited);
        }
        Self::rounded(context(bits).mul(&self.centre, &other.centre), inherited, bits)
    }

    pub(super) fn over(&self, divisor: &Self) -> Self {
        checkpoint();
        if divisor.contains_zero() {
            return Self::UNKNOWN;
        }
        let bits = Some(self.bits.max(divisor.bits)).filter(|&bits| bits > 0).unwrap_or(DEFAULT_BITS);
        if bits.min(divisor.centre.significand().bits()) > NEWTON_BITS {
            return self * divisor.long_inverse(bits);
        }
        let quotient = self.centre_bounds()[1].over(divisor.centre_bounds()[0]);
        let inherited = (self.radius + quotient * divisor.radius).over(divisor.lower());
        Self::rounded(context(bits).div(&self.centre, &divisor.centre), inherited, bits)
    }

    /// One step of Newton's method from half the precision: `1/d` is `r·(1 + e + e²/(1 - e))` for `e = 1 - d·r`.
    fn long_inverse(&self, bits: usize) -> Self {
        let half = bits / 2 + 16;
        let rough = (Self::ONE / self.centre().with_bits(half)).centre();
        let defect = (Self::ONE - self.with_bits(bits + 8) * &rough).with_bits(half);
        let rest = (rough.upper() * defect.upper().pow(2)).over(Magnitude::ONE.less(defect.upper()));
        (rough.with_bits(bits) + rough * defect).widened(rest)
    }

    /// The centre, rounded towards 0 to a multiple of `2^exponent`, as an exact number without a precision.
    pub(crate) fn truncated(&self, exponent: i64) -> Self {
        match self.lowest_bit() {
            Some(lowest) if lowest < exponent => Self::dyadic(&self.units(exponent), exponent),
            _ => Self { centre: self.centre.clone(), ..Self::ZERO },
        }
    }

    /// The integer nearest to the centre.
    pub(crate) fn nearest_integer(&self) -> Int {
        let halves = self.units(-1);
        (&halves + Int::from(if halves.is_negative() { -1 } else { 1 })).shifted_right(1)
    }
}

impl From<i64> for Ball {
    fn from(value: i64) -> Self {
        Self { centre: Repr::new(value.into(), 0), ..Self::ZERO }
    }
}

impl From<&BigInt> for Ball {
    fn from(value: &BigInt) -> Self {
        Self { centre: Repr::new(IBig::from_big(value), 0), ..Self::ZERO }
    }
}

impl From<Magnitude> for Ball {
    /// The bound itself, as an exact number.
    fn from(size: Magnitude) -> Self {
        let (mantissa, exponent) = size.parts();
        Self::from_f64(mantissa).shifted(if size.is_zero() || !size.is_finite() { 0 } else { exponent })
    }
}

impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&ComplexBall::from(self.clone()), f)
    }
}

impl fmt::Debug for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
