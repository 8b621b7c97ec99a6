//! The induction isomorphism: from an operator to the recurrence by which it acts on coefficients.

mod application;
pub(crate) mod band;
mod boundary;
pub(crate) mod contract;
pub(crate) mod fraction;
pub(crate) mod general;
mod indicial;
pub(crate) mod operators;
mod polynomial_actions;
mod recurrence;
mod series_coefficients;

pub use indicial::Indicial;
pub use recurrence::Recurrence;
#[cfg(any(feature = "job", feature = "laws"))]
pub(crate) use recurrence::no_ascending_indicial;
pub(crate) use recurrence::no_ascending_series;
pub use series_coefficients::SeriesEquation;

use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::OreAlgebra;
use crate::series::{End, Series};

/// An operator, or an equation, that induces a recurrence in the basis `B`.
///
/// Indicial data and the series solvers need nothing else. [`Operator`](crate::Operator),
/// [`Equation`](crate::Equation) and [`SeriesEquation`] implement it.
///
/// # Example: find the possible degrees of a solution
///
/// ```
/// use indicial::prelude::*;
///
/// let legendre = Operator::parse(&Differential::new(Rationals), "(1-x^2)*D^2 - 2*x*D + 12")?;
/// let indicial = legendre.indicial(&Power, End::Descending)?;
/// assert_eq!(indicial.to_string(), "-n^2 - n + 12");
/// assert_eq!(indicial.integer_roots()?, [(-4).into(), 3.into()]);
/// # Ok::<(), Error>(())
/// ```
pub trait InducibleOperator<B>: Clone + Send + Sync + 'static {
    /// The algebra that the basis is compatible with.
    type Algebra: OreAlgebra;

    /// The algebra that the basis is compatible with.
    fn algebra(&self) -> &Self::Algebra;

    /// The order of the operator, or a bound on it if its leading coefficient is a series that may vanish.
    fn order_bound(&self) -> usize;

    /// The induced recurrence, right at least on the `depth` diagonals that are nearest to `end`,
    /// counted from the first nonzero one.
    ///
    /// # Errors
    /// If the operator induces no recurrence with such an end.
    fn induce_from(&self, basis: &B, end: End, depth: usize) -> Result<Induced<<Self::Algebra as OreAlgebra>::Field>>;

    /// The right side of the equation, expanded in the basis. `None`, the default, stands for 0.
    ///
    /// # Errors
    /// If the right side has no such expansion.
    fn right_side(&self, basis: &B, end: End) -> Result<Option<Series<<Self::Algebra as OreAlgebra>::Field>>> {
        let _ = (basis, end);
        Ok(None)
    }

    /// Refuses an induction that would pass a limit. The solvers call it first, and the default accepts all.
    ///
    /// # Errors
    /// If a limit would be passed.
    fn check_size(&self, basis: &B, limits: &Limits) -> Result<()> {
        let _ = (basis, limits);
        Ok(())
    }

    /// The increment and the indicial polynomial at one end (Theorem 1).
    ///
    /// # Errors
    /// If the operator is zero, its coefficients are not known well enough to determine them, or it does not act on the
    /// series that start at that end.
    fn indicial(&self, basis: &B, end: End) -> Result<Indicial<<Self::Algebra as OreAlgebra>::Field>> {
        self.induce_from(basis, end, 1)?.indicial(end)
    }
}

/// An induced recurrence, or the part of it that lies near one end.
///
/// # Example: compute only the diagonal at one end
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D - (1 + x)^50")?;
/// assert_eq!(operator.induce_from(&Power, End::Ascending, 1)?.recurrence().to_string(), "(n + 1)*E");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Induced<K: Field> {
    pub(crate) known: Recurrence<K>,
    pub(crate) whole: bool,
    /// What truncated coefficients leave open: any multiple of these recurrences may be added, and of their
    /// copies farther from the end.
    pub(crate) unknown: Vec<Recurrence<K>>,
    pub(crate) ascent: Ascent<K>,
}

/// What an ascending series has to satisfy.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ascent<K: Field> {
    /// The recurrence, with these rows of the true matrix in place of its first ones.
    Rows(Vec<Vec<K::Element>>),
    /// This recurrence instead, which is that of σ⁻ʳ times the operator, of order r.
    Multiple(Recurrence<K>),
    /// The operator does not act on it.
    Meaningless,
    /// The true first rows were not given.
    Unknown,
}

impl<K: Field> Induced<K> {
    /// The whole recurrence. If it does not hold in every row, ascending series need the true first rows as well, which
    /// only [`induce_from`](InducibleOperator::induce_from) of an operator has.
    pub fn whole(recurrence: Recurrence<K>) -> Self {
        let ascent = match recurrence.doubtful_corner().rows {
            _ if !recurrence.is_finite() => Ascent::Meaningless,
            0 => Ascent::Rows(Vec::new()),
            _ => Ascent::Unknown,
        };
        Self { known: recurrence, whole: true, unknown: Vec::new(), ascent }
    }

    /// The diagonals that were asked for; more may follow.
    pub fn partial(recurrence: Recurrence<K>) -> Self {
        Self { whole: false, ..Self::whole(recurrence) }
    }

    /// The diagonals that are known.
    pub fn recurrence(&self) -> &Recurrence<K> {
        &self.known
    }

    pub(crate) fn indicial(&self, end: End) -> Result<Indicial<K>> {
        let first_unknown = self.unknown.iter().filter_map(|unknown| unknown.reach(end)).min();
        if first_unknown.is_some_and(|unknown| self.known.reach(end).is_none_or(|known| unknown <= known)) {
            return Err(Error::undefined(
                "the truncated coefficients do not determine the indicial polynomial; give more terms",
            ));
        }
        self.known.indicial(end)
    }
}
