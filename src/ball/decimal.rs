//! Balls in decimal notation.

use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use super::{Ball, ComplexBall, Magnitude};
use crate::integer::{Int, Integer};

/// A ball in decimal notation. The number lies within `radius` of the centre as it is printed.
///
/// # Example: print the two parts and the radius
///
/// ```
/// use indicial::ball::ComplexBall;
///
/// let decimal = ComplexBall::from(-2).log().to_decimal(5).unwrap();
/// assert_eq!([&decimal.real, &decimal.imaginary, &decimal.radius], ["0.69315", "3.14159", "3.9e-6"]);
/// assert_eq!(decimal.to_string(), "0.69315 + 3.14159*I +/- 3.9e-6");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decimal {
    /// The real part of the centre.
    pub real: String,
    /// The imaginary part of the centre.
    pub imaginary: String,
    /// The radius, with two digits, rounded upward.
    pub radius: String,
}

impl Decimal {
    /// The centre as one formula.
    pub fn centre(&self) -> String {
        let size = self.imaginary.trim_start_matches('-');
        let (is_negative, part) =
            (size != self.imaginary, if size == "1" { "I".to_owned() } else { format!("{size}*I") });
        match (self.real.as_str(), is_negative) {
            (real, _) if size == "0" => real.to_owned(),
            ("0", false) => part,
            ("0", true) => format!("-{part}"),
            (real, false) => format!("{real} + {part}"),
            (real, true) => format!("{real} - {part}"),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.centre())?;
        if self.radius == "0" { Ok(()) } else { write!(f, " +/- {}", self.radius) }
    }
}

/// `x/10^exponent`. Only a power with a natural exponent can be exact.
fn over_power_of_ten(x: &ComplexBall, exponent: i64, bits: usize) -> ComplexBall {
    let power = ComplexBall::from(10).with_bits(bits).powi(exponent.abs());
    if exponent > 0 { x / power } else { x * power }
}

/// An `e` with `10^e ≤ size`. It is the greatest, except just above a power of 10.
fn decimal_exponent(size: Magnitude) -> i64 {
    let estimate = (size.log2() * LOG10_2).floor() as i64 + 1;
    let scaled = |exponent: &i64| over_power_of_ten(&Ball::from(size).into(), *exponent, 128).lower();
    (i64::MIN..=estimate).rev().find(|exponent| scaled(exponent) >= Magnitude::ONE).unwrap_or(estimate)
}

/// `units·10^exponent`, with the point in its place where that needs few zeros.
fn written(units: &Int, exponent: i64, is_exact: bool) -> String {
    if units.is_zero() {
        return "0".to_owned();
    }
    let (sign, mut digits) = (if units.is_negative() { "-" } else { "" }, units.abs().to_string());
    let point = digits.len() as i64 + exponent;
    if is_exact {
        let kept = digits.trim_end_matches('0').len();
        digits.truncate(if exponent <= 0 { kept.max(point.max(0) as usize) } else { kept });
    }
    match point {
        -3..=0 => format!("{sign}0.{}{digits}", "0".repeat(-point as usize)),
        _ if point == digits.len() as i64 => format!("{sign}{digits}"),
        _ if (1..digits.len() as i64).contains(&point) => {
            format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])
        }
        _ => format!("{sign}{}{}{}e{}", &digits[..1], if digits.len() > 1 { "." } else { "" }, &digits[1..], point - 1),
    }
}

/// `size·10^exponent`, rounded upward to two digits.
fn written_radius(size: Magnitude, exponent: i64) -> String {
    if size.is_zero() {
        return "0".to_owned();
    }
    let last = decimal_exponent(size) - 1;
    let units = over_power_of_ten(&Ball::from(size).into(), last, 128).upper().to_f64().ceil() as i64;
    let (units, last) = if units >= 100 { ((units + 9) / 10, last + 1) } else { (units, last) };
    format!("{}.{}e{}", units / 10, units % 10, exponent + last + 1)
}

impl ComplexBall {
    /// The ball with its centre rounded to `digits` places after the first, or to fewer if its radius leaves those
    /// open. It is `None` if the radius is infinite.
    ///
    /// Rounding adds less than `0.71·10^-digits` times the absolute value to the radius.
    pub fn to_decimal(&self, digits: usize) -> Option<Decimal> {
        if !self.is_finite() {
            return None;
        }
        // With this nudge, a power of 10 gets the same number of digits whichever side of it the centre lies on.
        let size = self.centre().lower() * (1.0 + 1e-6).into();
        let [size, error] = [size, self.error()].map(|size| (!size.is_zero()).then(|| decimal_exponent(size)));
        let last = size.map(|first| first - digits as i64).max(error).unwrap_or(0);
        let bits = (size.map_or(0, |first| (first - last).max(0)) as f64 * LOG2_10) as usize + 160;
        let scaled = over_power_of_ten(self, last, bits);
        let units = [&scaled.re, &scaled.im].map(Ball::nearest_integer);
        let radius = (&scaled - Self { re: Ball::dyadic(&units[0], 0), im: Ball::dyadic(&units[1], 0) }).upper();
        // Digits that the radius swallows would only hide that the number may be 0.
        let is_noise = |part: &Ball, units: &Int| part.contains_zero() && !units.is_zero();
        if is_noise(&self.re, &units[0]) || is_noise(&self.im, &units[1]) {
            let around_zero =
                |part: &Ball| if part.contains_zero() { Ball::ZERO.widened(part.upper()) } else { part.clone() };
            return self.map(around_zero).to_decimal(digits);
        }
        let [real, imaginary] = units.map(|units| written(&units, last, radius.is_zero()));
        Some(Decimal { real, imaginary, radius: written_radius(radius, last) })
    }
}
