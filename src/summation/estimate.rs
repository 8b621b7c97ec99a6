//! Real numbers with a bound on their error, and the decimal digits that this bound settles.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::control::checkpoint;
use crate::field::{Field, FieldExt};
use crate::rationals::Rationals;

/// No more significant digits than this are printed.
const MOST_DIGITS: u32 = 13;

/// A number within `error` of `value`.
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    pub(crate) value: BigRational,
    pub(crate) error: BigRational,
}

fn power_of(base: i64, exponent: i64) -> BigRational {
    Rationals.signed_pow(&Rationals.integer(base), exponent)
}

/// The binary logarithm of a nonzero number, to within 1.
fn magnitude(value: &BigRational) -> i64 {
    value.numer().bits() as i64 - value.denom().bits() as i64
}

impl Estimate {
    pub(super) fn exact(value: BigRational) -> Self {
        Self { value, error: BigRational::zero() }
    }

    /// `exp(r)` with a relative error of about `2^-bits`, or `None` if it is too long to write out.
    pub(super) fn exp(r: &BigRational, bits: usize) -> Option<Self> {
        const LARGEST_ARGUMENT: u32 = 20_000;
        if r.is_zero() {
            return Some(Self::exact(BigRational::one()));
        }
        if r.is_negative() {
            return Self::exp(&-r, bits)?.inverse(bits);
        }
        let halvings = r.ceil().to_u32().filter(|&r| r <= LARGEST_ARGUMENT)?.ilog2() as usize + 2;
        // In fixed point, each Taylor term loses under 2 units, and each squaring doubles the relative error.
        let point = bits + halvings + 32;
        let divisor = r.denom() << halvings;
        let (mut sum, mut term, mut n) = (BigInt::zero(), BigInt::one() << point, 0_u32);
        while !term.is_zero() {
            checkpoint();
            sum += &term;
            n += 1;
            term = term * r.numer() / (&divisor * n);
        }
        let scaled = (0..halvings).fold(sum, |power, _| (&power * &power) >> point);
        let value = Rationals.mul(&scaled.into(), &power_of(2, -(point as i64)));
        Some(Self { error: Rationals.mul(&value, &power_of(2, -(bits as i64))), value }.rounded(bits))
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self { value: Rationals.add(&self.value, &other.value), error: Rationals.add(&self.error, &other.error) }
    }

    pub(super) fn scale(&self, factor: &BigRational) -> Self {
        Self { value: Rationals.mul(&self.value, factor), error: Rationals.mul(&self.error, &factor.abs()) }
    }

    pub(super) fn times(&self, other: &Self, bits: usize) -> Self {
        let largest = Rationals.add(&self.value.abs(), &self.error);
        let spread = Self { value: BigRational::zero(), error: Rationals.mul(&largest, &other.error) };
        self.scale(&other.value).plus(&spread).rounded(bits)
    }

    /// `None` if the number may be 0.
    pub(super) fn inverse(&self, bits: usize) -> Option<Self> {
        let least = Some(Rationals.sub(&self.value.abs(), &self.error)).filter(Signed::is_positive)?;
        let error = Rationals.quotient(&self.error, &Rationals.mul(&least, &least));
        Some(Self { value: self.value.recip(), error }.rounded(bits))
    }

    /// The same number in about `bits` binary digits, which keeps sums short.
    fn rounded(self, bits: usize) -> Self {
        if self.error.is_zero() {
            return self;
        }
        let unit = power_of(2, magnitude(&Rationals.add(&self.value.abs(), &self.error)) - bits as i64);
        let units = |number: &BigRational| Rationals.quotient(number, &unit).to_integer();
        let (value, error): (BigInt, BigInt) = (units(&self.value), units(&self.error) + 2);
        Self { value: value.into(), error: error.into() }.scale(&unit)
    }

    /// Whether more precision is unlikely to change the digits.
    pub(super) fn is_sharp(&self) -> bool {
        self.error.is_zero() || !self.value.is_zero() && magnitude(&self.value) - magnitude(&self.error) > 64
    }

    /// The most digits to which every number within the error rounds alike, in scientific notation.
    pub(super) fn digits(&self) -> Option<String> {
        self.settled(MOST_DIGITS)
    }

    /// The same, up to `most` digits.
    pub(crate) fn settled(&self, most: u32) -> Option<String> {
        if self.value.is_zero() && self.error.is_zero() {
            return Some("0".to_owned());
        }
        let least = Some(Rationals.sub(&self.value.abs(), &self.error)).filter(Signed::is_positive)?;
        let greatest = Rationals.add(&self.value.abs(), &self.error);
        let agreed = |count| Some(scientific(&least, count)).filter(|text| *text == scientific(&greatest, count));
        let sign = if self.value.is_negative() { "-" } else { "" };
        Some(format!("{sign}{}", (1..=most).rev().find_map(agreed)?))
    }
}

/// A positive number, rounded to `count` significant digits.
fn scientific(value: &BigRational, count: u32) -> String {
    let mut exponent = ((magnitude(value) - 1) as f64 * std::f64::consts::LOG10_2).floor() as i64 - 1;
    loop {
        let scaled = Rationals.mul(value, &power_of(10, i64::from(count) - 1 - exponent));
        let rounded: BigInt = (scaled.numer() * 2 + scaled.denom()) / (scaled.denom() * 2);
        let digits = rounded.to_string();
        if digits.len() == count as usize {
            let point = if count == 1 { "" } else { "." };
            return format!("{}{point}{}e{exponent}", &digits[..1], &digits[1..]);
        }
        exponent += 1;
    }
}
