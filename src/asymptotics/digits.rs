//! The decimal digits of an estimated constant.

use std::f64::consts::LOG10_2;
use std::fmt;

use crate::field::{Field, FieldExt};
use crate::formula::precise::{Number, Precise, Real, magnitude, to_rational};
use crate::rationals::Rationals;
use crate::summation::Estimate;

/// No more significant digits than this are given. So many bits are enough to settle them.
const MOST_DIGITS: u32 = 20;
pub(super) const ENOUGH_BITS: f64 = 80.0;

/// The digits of a constant that stayed the same from one step of an extrapolation to the next. They are not proved.
///
/// # Example: estimate the constant of Motzkin's numbers
///
/// ```
/// use indicial::asymptotics::Growth;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let motzkin = Equation::parse(&Shift::new(k), "(n + 4)*u(n + 2) = (2*n + 5)*u(n + 1) + (3*n + 3)*u(n)")?;
/// let solutions = asymptotics::solutions(&motzkin, End::Descending, &limits)?;
/// let mut sequence = Sequence::new(&motzkin, 0, vec![k.one(), k.one()], &limits)?;
/// let Growth::Leading { terms, .. } = asymptotics::growth(&solutions, &mut sequence, "n", None)? else { panic!() };
/// assert_eq!(terms[0].estimate.as_ref().unwrap().to_string(), "1.4658075357087597648");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Digits {
    /// The real part in decimal notation. It is `0` if it is too small to show beside the imaginary one.
    pub real: String,
    /// The imaginary part, likewise.
    pub imaginary: String,
}

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.real.as_str(), self.imaginary.as_str()) {
            (real, "0") => f.write_str(real),
            ("0", imaginary) => write!(f, "{imaginary}*I"),
            (real, imaginary) if let Some(size) = imaginary.strip_prefix('-') => write!(f, "{real} - {size}*I"),
            (real, imaginary) => write!(f, "{real} + {imaginary}*I"),
        }
    }
}

impl Digits {
    /// The digits on which all numbers agree that lie within `2^error` of the value.
    pub(super) fn new(value: &Number, error: f64) -> Option<Self> {
        // The value can have an exponent of many digits, so its power of 10 is taken out in floating point.
        let (precise, size) = (Precise::new(256), magnitude(value));
        let decimal_exponent = (size * LOG10_2) as i64;
        let mantissa = value / precise.integer_power(&precise.integer(10), decimal_exponent)?;
        let error = magnitude(&mantissa) + (error - size + 2.0).max(-ENOUGH_BITS);
        let part = |x: &Real| {
            if magnitude(&x.clone().into()) < error + 6.0 {
                return Some("0".to_owned());
            }
            let error = Rationals.signed_pow(&Rationals.integer(2), error as i64);
            decimal(&Estimate { value: to_rational(x), error }.settled(MOST_DIGITS)?, decimal_exponent)
        };
        Some(Self { real: part(&mantissa.re)?, imaginary: part(&mantissa.im)? })
    }

    /// Whether a machine float is this number, as far as it and the digits can tell.
    pub(super) fn is_near(&self, [real, imaginary]: [f64; 2]) -> bool {
        let parts = [&self.real, &self.imaginary];
        let [x, y] = parts.map(|part| part.parse::<f64>().unwrap_or(0.0));
        let significant = |part: &&String| {
            part.trim_start_matches(['-', '0', '.'])
                .chars()
                .take_while(|c| *c != 'e')
                .filter(char::is_ascii_digit)
                .count()
        };
        let shown = parts.iter().map(significant).filter(|count| *count > 0).min().unwrap_or(0).min(8);
        !x.hypot(y).is_normal() || (x - real).hypot(y - imaginary) <= 10_f64.powi(2 - shown as i32) * x.hypot(y)
    }
}

/// A number in scientific notation times `10^shift`, with the point in its place where that needs few zeros.
fn decimal(scientific: &str, shift: i64) -> Option<String> {
    let (mantissa, exponent) = scientific.split_once('e')?;
    let (sign, digits) = (if mantissa.starts_with('-') { "-" } else { "" }, mantissa.replace(['-', '.'], ""));
    let exponent = exponent.parse::<i64>().ok()? + shift;
    Some(match exponent + 1 {
        point @ -3..=0 => format!("{sign}0.{}{digits}", "0".repeat(-point as usize)),
        point if (1..digits.len() as i64).contains(&point) => {
            format!("{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])
        }
        _ => format!("{mantissa}e{exponent}"),
    })
}
