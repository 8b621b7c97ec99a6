//! Bounds on the size of the work that a call accepts.

use std::fmt;

use crate::error::{Error, ErrorKind, Result};

/// One of the quantities that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of input text. Default 64 million.
    Input,
    /// Depth of brackets, signs and powers in input text. Default 100, which fits a 2 MB stack in a debug build;
    /// more may need a larger one.
    Nesting,
    /// Order of an operator. Default 1,000.
    Order,
    /// Degree of a polynomial. Default 20,000.
    Degree,
    /// Bits of one number. Default 100 million.
    Bits,
    /// Terms of a series or sequence, or the index of one term. Default 10 million.
    Terms,
    /// Distance between two exponents that a solution has to bridge. Default 10,000.
    Gap,
    /// Shift between two factors that a denominator has to bridge. Default 2,000.
    Dispersion,
    /// Candidates that a search may try. Default 100,000.
    Effort,
    /// Estimated bytes of one answer or intermediate result. Default 400 million.
    Size,
}

impl Limit {
    const DEFAULTS: [u64; 10] =
        [64_000_000, 100, 1_000, 20_000, 100_000_000, 10_000_000, 10_000, 2_000, 100_000, 400_000_000];
}

/// The name in lower case, as in the binary's `--max-NAME` flags.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// How much work a call accepts before it refuses with [`ErrorKind::LimitReached`].
///
/// ```
/// use indicial::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::Degree, 50_000);
/// assert_eq!(limits.get(Limit::Degree), 50_000);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limits([u64; Limit::DEFAULTS.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(Limit::DEFAULTS)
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

/// What is left of the effort that one search may spend.
pub(crate) struct Budget {
    limits: Limits,
    left: u64,
}

impl Budget {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { limits: limits.clone(), left: limits.get(Limit::Effort) }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// A refused step costs nothing, so that cheaper ones can still follow.
    pub(crate) fn spend(&mut self, effort: u64) -> Result<()> {
        self.left = self.left.checked_sub(effort).ok_or_else(|| self.limits.exceeded(Limit::Effort, "the search"))?;
        Ok(())
    }

    /// Pays for adjoining a root of degree `relative` to a field of degree `absolute`.
    pub(crate) fn spend_on_extension(&mut self, absolute: usize, relative: usize) -> Result<()> {
        self.spend(if relative == 1 {
            1
        } else {
            ((absolute * relative) as u64).saturating_pow(2).saturating_mul(4 * absolute as u64)
        })
    }
}
