//! What a call can run into: a limit on sizes, or a stop from outside.

use std::fmt;

/// One of the quantities that [`Limits`](crate::Limits) bounds.
///
/// # Example: see which limit was reached
///
/// ```
/// use indicial::prelude::*;
///
/// let refusal = Polynomial::parse(&Rationals, "x^1000000").map_err(|error| error.kind());
/// assert_eq!(refusal, Err(ErrorKind::LimitReached(Limit::Degree)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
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

/// The name in lower case, as in the binary's `--max-NAME` flags.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Why a run under a [`Control`](crate::control::Control) was stopped.
///
/// # Example: tell a deadline from a failure
///
/// ```
/// use indicial::control::Stop;
/// use indicial::{Error, ErrorKind};
///
/// let error = Error::stopped(Stop::Deadline);
/// assert_eq!(error.kind(), ErrorKind::Stopped(Stop::Deadline));
/// assert_eq!(error.to_string(), "the time limit was reached");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Stop {
    /// The deadline passed.
    Deadline,
    /// A token was cancelled.
    Cancelled,
    /// The process took more memory than it may.
    Memory,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Deadline => "the time limit was reached",
            Self::Cancelled => "the run was cancelled",
            Self::Memory => "the memory limit was reached",
        })
    }
}
