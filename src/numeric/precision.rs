//! Raising the working precision until the balls are small enough.

use std::f64::consts::LOG2_10;

use crate::ball::{ComplexBall, Magnitude};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::Formula;

/// The radius stays this many bits below the one that is asked for, which leaves room for rounding to decimals.
const SPARE_BITS: f64 = 5.0;
const GUARD_BITS: usize = 24;

/// Unwraps an option, or ends an attempt by saying that the precision is too low.
macro_rules! precise {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}
pub(super) use precise;

/// Which balls are to have their digits even if they are small.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Significant {
    None,
    /// As far as a moderate precision tells them from 0.
    All,
}

/// The outcome of the first attempt whose balls have radii below `10^-digits·max(1, |value|)`. An attempt gives `None` if
/// its precision is too low for any result.
pub(crate) fn refine<T>(
    digits: usize,
    significant: Significant,
    limits: &Limits,
    mut attempt: impl FnMut(usize) -> Result<Option<(Vec<ComplexBall>, T)>>,
) -> Result<(Vec<ComplexBall>, T)> {
    /// A ball around 0 is looked at with at least the first of these precisions, and not again beyond the second.
    const LOOKS: [usize; 2] = [400, 20_000];
    /// Without a finite radius, nothing says how many bits would do.
    const BLIND_BITS: usize = 20_000;
    check_digits(digits, limits)?;
    let wanted = digits as f64 * LOG2_10 + SPARE_BITS;
    // By how many bits the widest ball is too wide, where a value counts as at least the floor.
    let missing = |balls: &[ComplexBall], floor: Magnitude| {
        let own = |z: &ComplexBall| z.error().log2() - z.lower().max(floor).log2() + wanted;
        balls.iter().filter(|z| !z.is_exact()).map(own).fold(f64::NEG_INFINITY, f64::max)
    };
    let mut within_limit = |bits: usize| attempt(limits.check(Limit::Bits, bits, "the working precision in bits")?);
    let (mut bits, mut earlier_lack) = (wanted as usize + GUARD_BITS, f64::INFINITY);
    let mut outcome = loop {
        let outcome = within_limit(bits)?;
        let lack = outcome.as_ref().map_or(f64::INFINITY, |(balls, _)| missing(balls, Magnitude::ONE));
        if let Some(outcome) = outcome.filter(|_| lack <= 0.0) {
            break outcome;
        }
        let has_improved = lack < earlier_lack - 1.0;
        if !has_improved && bits > 4 * wanted as usize + BLIND_BITS {
            return Err(Error::unsupported(format!(
                "no precision up to {bits} bits gave a bound; a divisor may be 0 without showing it, or a number is too large"
            )));
        }
        bits += if has_improved { ((1.25 * lack) as usize).min(2 * bits) } else { bits } + GUARD_BITS;
        earlier_lack = lack;
    };
    if significant == Significant::None {
        return Ok(outcome);
    }
    // The radius is met. What follows only seeks the digits of small values, so it may fail.
    let look = if bits > LOOKS[1] { bits } else { (2 * bits).max(LOOKS[0]) };
    loop {
        bits = match missing(&outcome.0, Magnitude::ZERO) {
            f64::INFINITY if bits < look => look,
            lack if lack > 0.0 && lack.is_finite() && bits < 2 * look => bits + lack as usize + GUARD_BITS,
            _ => return Ok(outcome),
        };
        match within_limit(bits) {
            Ok(Some(finer)) if missing(&finer.0, Magnitude::ONE) <= 0.0 => outcome = finer,
            Err(error) if !error.is_limit() => return Err(error),
            _ => return Ok(outcome),
        }
    }
}

pub(crate) fn check_digits(digits: usize, limits: &Limits) -> Result<()> {
    limits.check_bits(digits as f64 * LOG2_10, "a number of so many digits")
}

/// The value of a constant formula, with a radius below `10^-digits·max(1, |value|)`.
///
/// # Example: get digits in spite of cancellation
///
/// ```
/// use indicial::{Limits, numeric};
///
/// let value = numeric::constant(&"exp(pi*sqrt(163)) - 640320^3 - 744".parse()?, 10, &Limits::default())?;
/// assert_eq!(value.to_decimal(10).unwrap().real, "-7.4992740280e-13");
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// As for [`Formula::enclose`]; if no precision bounds it; or if a limit is passed.
pub fn constant(formula: &Formula, digits: usize, limits: &Limits) -> Result<ComplexBall> {
    let (mut value, ()) =
        refine(digits, Significant::All, limits, |bits| Ok(Some((vec![formula.enclose(bits)?], ()))))?;
    Ok(value.remove(0))
}
