//! Bounds on the size of the work that a call accepts.

use std::fmt;

use super::checkpoint;
use crate::error::{Error, ErrorKind, Limit, Result};

/// In the order of the variants of [`Limit`].
const DEFAULTS: [u64; 10] =
    [64_000_000, 100, 1_000, 20_000, 100_000_000, 10_000_000, 10_000, 2_000, 100_000, 400_000_000];

/// Each limit with its flag, which is its key in serde too, and the help for that.
#[cfg(feature = "serde")]
pub(crate) const LIMIT_FLAGS: [(Limit, &str, &str); DEFAULTS.len()] = [
    (Limit::Input, "max-input", "Bytes of one input"),
    (Limit::Nesting, "max-nesting", "Depth of brackets and powers"),
    (Limit::Order, "max-order", "Order of an operator"),
    (Limit::Degree, "max-degree", "Degree of a polynomial"),
    (Limit::Bits, "max-bits", "Bits of one number"),
    (Limit::Terms, "max-terms", "Terms of a series or sequence"),
    (Limit::Gap, "max-gap", "Distance between two exponents"),
    (Limit::Dispersion, "max-dispersion", "Shift between two factors of a denominator"),
    (Limit::Effort, "max-effort", "Candidates that a search may try"),
    (Limit::Size, "max-size", "Estimated bytes of one result"),
];

/// How much work a call accepts before it refuses with [`ErrorKind::LimitReached`].
///
/// # Example: raise a limit
///
/// ```
/// use indicial::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::Degree, 50_000);
/// assert_eq!(limits.get(Limit::Degree), 50_000);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limits([u64; DEFAULTS.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(DEFAULTS)
    }
}

impl Limits {
    /// The same limits, with one of them changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value;
        self
    }

    /// The current value of a limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Accepts `value`, which `what` describes, if it is within the limit.
    ///
    /// # Errors
    /// [`ErrorKind::LimitReached`] if it is not, or if it is negative.
    pub fn check<T: TryInto<u64> + fmt::Display + Copy>(&self, limit: Limit, value: T, what: &str) -> Result<usize> {
        checkpoint();
        let within = value.try_into().ok().filter(|&value| value <= self.get(limit));
        within.and_then(|value| usize::try_from(value).ok()).ok_or_else(|| {
            let mut shown = value.to_string();
            if shown.len() > 24 {
                shown = format!("a number of {} digits", shown.len());
            } else if shown == u64::MAX.to_string() {
                // Estimates saturate there.
                shown = "over 10^19".to_owned();
            }
            self.exceeded(limit, &format!("{what} is {shown}, which"))
        })
    }

    /// Checks an estimate in bits against [`Limit::Size`].
    pub(crate) fn check_size(&self, bits: f64, what: &str) -> Result<()> {
        if bits / 8.0 <= self.get(Limit::Size) as f64 {
            return Ok(());
        }
        Err(self.exceeded(Limit::Size, &format!("{what} would take about {:.1e} bytes, which", bits / 8.0)))
    }

    /// Checks an estimate of one number's length against [`Limit::Bits`].
    pub(crate) fn check_bits(&self, bits: f64, what: &str) -> Result<()> {
        if bits <= self.get(Limit::Bits) as f64 {
            return Ok(());
        }
        Err(self.exceeded(Limit::Bits, &format!("{what} would have about {bits:.1e} bits, which")))
    }

    pub(crate) fn exceeded(&self, limit: Limit, what: &str) -> Error {
        Error::new(ErrorKind::LimitReached(limit), format!("{what} exceeds the {limit} limit of {}", self.get(limit)))
    }
}
