//! Lazy series, which serve as coefficients, right sides and solutions.

mod arithmetic;
mod elementary;
mod indexed;
mod source;
mod stream;

use std::fmt;
use std::sync::Arc;

pub(crate) use arithmetic::{LONGEST_RUN_OF_ZEROS, tail_after};
pub(crate) use elementary::{Elementary, exact_root};
use source::Source;
use stream::Run;
pub(crate) use stream::{Stream, Tail};

use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;

/// The end of a basis at which a series starts.
///
/// # Example: expand a function at 0 and at infinity
///
/// ```
/// use indicial::prelude::*;
///
/// let f = RationalFunction::parse(&Rationals, "x/(1 - x)")?;
/// assert_eq!(Series::from_rational_function(&f, End::Ascending).coefficient(3)?, Some(Rationals.integer(1)));
/// assert_eq!(Series::from_rational_function(&f, End::Descending).coefficient(-3)?, Some(Rationals.integer(-1)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum End {
    /// The series has a lowest term and runs upward, like an expansion at 0.
    #[default]
    Ascending,
    /// The series has a highest term and runs downward, like an expansion at infinity.
    Descending,
}

impl End {
    /// The step from one index to the next: 1 or -1.
    pub fn direction(self) -> i64 {
        match self {
            Self::Ascending => 1,
            Self::Descending => -1,
        }
    }
}

/// A series `c₀·P(v) + c₁·P(v ± 1) + …` whose coefficients are computed on demand and then kept.
///
/// The basis `P` is the one that the series came from or is used with; arithmetic takes it to be the powers of `x`.
/// A series may be *truncated*: its coefficients are then unknown from some point on. Clones share their terms.
/// Any number of threads may read a series at once, and it stays usable after a panic or a stop in computing its terms.
///
/// # Example: square the geometric series
///
/// ```
/// use indicial::{End, Field, Rationals, Series};
///
/// let geometric = Series::from_fn(&Rationals, End::Ascending, 0, |_| Rationals.one());
/// let square = &geometric * &geometric;
/// assert_eq!(square.coefficients(3)?, [1, 2, 3].map(|n| Rationals.integer(n)));
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Panics
/// Arithmetic panics if one operand is ascending and the other descending, or if a valuation overflows 64 bits.
#[derive(Clone)]
pub struct Series<K: Field> {
    field: K,
    end: End,
    valuation: i64,
    stream: Arc<Stream<K::Element>>,
}

impl<K: Field> Series<K> {
    /// The series whose `i`-th coefficient from `valuation` on is `f(i)`.
    ///
    /// `f` is called once for each, in order, and again for one at which it panicked. It may be called on another
    /// thread. It may read other series, and the earlier coefficients of this one; reading a coefficient that depends
    /// on the one being computed gives an error. A [stop](crate::control) never interrupts a call of `f`.
    pub fn from_fn(field: &K, end: End, valuation: i64, f: impl FnMut(usize) -> K::Element + Send + 'static) -> Self {
        let source = Source::new(Box::new(f));
        Self::lazy(field, end, valuation, Vec::new(), move |terms, count| {
            terms.extend(source.terms(terms.len(), count)?);
            Ok(Tail::Pending)
        })
    }

    /// The series that has these coefficients and then zeros.
    pub fn finite(field: &K, end: End, valuation: i64, coefficients: Vec<K::Element>) -> Self {
        Self::ended(field, end, valuation, coefficients, Tail::Zero)
    }

    /// The series that has these coefficients and then unknown ones.
    pub fn truncated(field: &K, end: End, valuation: i64, coefficients: Vec<K::Element>) -> Self {
        Self::ended(field, end, valuation, coefficients, Tail::Unknown)
    }

    fn ended(field: &K, end: End, valuation: i64, terms: Vec<K::Element>, tail: Tail) -> Self {
        let seed = Run { terms, tail, producer: Box::new(move |_: &mut Vec<K::Element>, _| Ok(tail)) };
        Self { field: field.clone(), end, valuation, stream: Arc::new(Stream::new(seed)) }
    }

    /// A polynomial as a series in powers of `x`.
    pub fn from_polynomial(p: &Polynomial<K>, end: End) -> Self {
        let lowest = p.valuation().unwrap_or(0);
        let mut coefficients = p.over_x_power(lowest).into_coefficients();
        if end == End::Descending {
            coefficients.reverse();
        }
        Self::finite(p.field(), end, if end == End::Ascending { lowest } else { p.deg() } as i64, coefficients)
    }

    /// The producer extends the terms to at least the given count, unless the tail that it returns is not `Pending`.
    /// Copies of it may run side by side, and must give the same terms.
    pub(crate) fn lazy(
        field: &K,
        end: End,
        valuation: i64,
        terms: Vec<K::Element>,
        producer: impl FnMut(&mut Vec<K::Element>, usize) -> Result<Tail> + Clone + Send + Sync + 'static,
    ) -> Self {
        Self { field: field.clone(), end, valuation, stream: Arc::new(Stream::lazy(terms, producer)) }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The direction in which the series runs.
    pub fn end(&self) -> End {
        self.end
    }

    /// The index of the first coefficient. In a solver's answer that coefficient is nonzero.
    pub fn valuation(&self) -> i64 {
        self.valuation
    }

    /// The first `count` coefficients, or all the known ones if the series is truncated sooner.
    ///
    /// # Errors
    /// If computing them would pass a limit that the series was made with.
    pub fn coefficients(&self, count: usize) -> Result<Vec<K::Element>> {
        self.window(0, count)
    }

    /// Computes the first `count` coefficients and keeps them, so that asking for them later costs only a copy.
    ///
    /// # Errors
    /// If computing them would pass a limit that the series was made with.
    pub fn compute(&self, count: usize) -> Result<()> {
        self.window(count, count).map(drop)
    }

    /// As [`coefficients`](Self::coefficients), but without a copy if no clone shares the terms.
    ///
    /// # Errors
    /// If computing them would pass a limit that the series was made with.
    pub fn into_coefficients(self, count: usize) -> Result<Vec<K::Element>> {
        self.compute(count)?;
        let Run { mut terms, tail, .. } = match Arc::try_unwrap(self.stream) {
            Ok(stream) => stream.into_furthest(),
            Err(stream) => return Self { stream, ..self }.coefficients(count),
        };
        terms.resize(if tail == Tail::Zero { count } else { count.min(terms.len()) }, self.field.zero());
        Ok(terms)
    }

    /// The known coefficients at the positions `start..count`.
    pub(crate) fn window(&self, start: usize, count: usize) -> Result<Vec<K::Element>> {
        let (mut terms, tail) = self.stream.window(start, count)?;
        if tail == Tail::Zero {
            terms.resize(count.saturating_sub(start), self.field.zero());
        }
        Ok(terms)
    }

    /// A count from which on all coefficients are zero, if that has come to light.
    pub(crate) fn finite_length(&self) -> Option<usize> {
        self.stream.finite_length()
    }

    /// The valuation, counted in the direction of the series.
    pub(crate) fn start(&self) -> i64 {
        self.valuation * self.end.direction()
    }
}

impl<K: Field> fmt::Debug for Series<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.coefficients(4).unwrap_or_default().iter().map(|c| self.field.format(c)).collect::<Vec<_>>();
        f.debug_struct("Series")
            .field("end", &self.end)
            .field("valuation", &self.valuation)
            .field("first", &first)
            .finish()
    }
}
