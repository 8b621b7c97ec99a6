//! The crate's one error type.

mod limit;

use std::ops::Range;
use std::sync::Arc;

pub use limit::{Limit, Stop};

/// The result of a call that can fail with an [`Error`].
///
/// # Example: pass an error on
///
/// ```
/// use indicial::prelude::*;
///
/// fn order(text: &str) -> indicial::Result<Option<usize>> {
///     Ok(Operator::parse(&Shift::new(Rationals), text)?.order())
/// }
/// assert_eq!(order("S^2 - x")?, Some(2));
/// assert!(order("S^").is_err());
/// # Ok::<(), Error>(())
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no answer. "There is no solution" is an answer, never an error.
///
/// # Example: tell bad text from bad mathematics
///
/// ```
/// use indicial::prelude::*;
///
/// let kind = |text| RationalFunction::parse(&Rationals, text).err().map(|error| error.kind());
/// assert_eq!(kind("1/(x"), Some(ErrorKind::InvalidInput));
/// assert_eq!(kind("1/(x - x)"), Some(ErrorKind::Undefined));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed or contradicts itself.
    InvalidInput,
    /// What was asked for does not exist mathematically, like a quotient by zero.
    Undefined,
    /// The question makes sense, but this crate has no method for it.
    Unsupported,
    /// The work would pass one of the [`Limits`](crate::Limits).
    LimitReached(Limit),
    /// The run was [stopped](crate::control) before it had an answer. That says nothing about the problem.
    Stopped(Stop),
    /// A fault in this crate. The module `job` gives it in place of a panic.
    Internal,
}

/// A failure, with a message for people and a [kind](Error::kind) for programs.
///
/// # Example: point at the fault in a text
///
/// ```
/// use indicial::prelude::*;
///
/// let text = "x*D + 1/0";
/// let place = Operator::parse(&Differential::new(Rationals), text).err().and_then(|error| error.span());
/// assert_eq!(place.map(|span| &text[span]), Some("0"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    input: Option<Arc<str>>,
}

impl Error {
    /// An error of the given kind, for implementations of this crate's traits.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), span: None, input: None }
    }

    /// The error of a run that was stopped for this reason.
    pub fn stopped(reason: Stop) -> Self {
        Self::new(ErrorKind::Stopped(reason), reason.to_string())
    }

    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the input text that caused the error, where there is such a place.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// The text that the [span](Self::span) lies in. A job reads several texts, so it says which.
    pub fn input(&self) -> Option<&str> {
        self.input.as_deref()
    }

    /// For showing the place: the number of its line in the [input](Self::input), a short stretch of that line, and
    /// the span within the stretch.
    pub fn excerpt(&self) -> Option<(usize, String, Range<usize>)> {
        const CONTEXT: usize = 50;
        let (text, span) = (self.input()?, self.span()?);
        let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
        let rest = rest.split(['\n', '\r']).next().unwrap_or(rest);
        let (start, end) =
            (before.floor_char_boundary(before.len().saturating_sub(CONTEXT)), rest.floor_char_boundary(CONTEXT));
        let shown = format!("{}{}", if start > 0 { "..." } else { "" }, &before[start..]);
        let marked = shown.len()..shown.len() + rest.floor_char_boundary(span.len().min(end));
        Some((line, format!("{shown}{}{}", &rest[..end], if end < rest.len() { "..." } else { " " }), marked))
    }

    /// Names the text that the span lies in, unless one is named already.
    #[must_use]
    pub fn within(mut self, text: &str) -> Self {
        self.input = self.input.or_else(|| self.span.is_some().then(|| text.into()));
        self
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn undefined(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Undefined, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn division_by_zero() -> Self {
        Self::undefined("division by zero")
    }

    /// Keeps a place that is already set: the innermost one is the most precise.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    /// The same error, with its message after `circumstance`.
    pub(crate) fn prefixed(self, circumstance: &str) -> Self {
        Self { message: format!("{circumstance}: {}", self.message), ..self }
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.kind, ErrorKind::LimitReached(_))
    }

    /// Whether the question is sound, but past a limit or without a method.
    pub(crate) fn is_refusal(&self) -> bool {
        self.is_limit() || self.kind() == ErrorKind::Unsupported
    }
}
