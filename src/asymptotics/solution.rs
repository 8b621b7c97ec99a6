//! Formal solutions: a generalized exponent with a lazy series.

use std::fmt;
use std::sync::Arc;

use super::exponent::{Exploration, GeneralizedExponent};
use super::source::{Expandable, Source};
use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::Branch;
use crate::sequence::engine;
use crate::series::{End, Series, Stream, tail_after};
use crate::solve::rows::{Row, continue_rows};
use crate::solve::{Particular, Solutions};
use crate::tower::Extension;

/// A proof that a series ends may look at this many rows beyond twice those that were asked for.
const FARTHEST_LOOK: usize = 500;

/// A solution `h·t^power·Σ rows[m][j]·u^m·ℓ^j/j!`, with h, t and u as in [`ExponentialPart`](super::ExponentialPart).
///
/// The logarithm ℓ is `log(t)` for D and S, and `log(x)/log(q)` for Q. The rows are computed when they are asked for,
/// and are kept; clones share them. Like its exponent, the solution stands for all its conjugates.
///
/// # Example: get Stirling's series
///
/// ```
/// use indicial::prelude::*;
///
/// let factorial = Equation::parse(&Shift::new(Rationals), "u(n + 1) = (n + 1)*u(n)")?;
/// let solution = &asymptotics::solutions(&factorial, End::Descending, &Limits::default())?.basis[0];
/// let field = &solution.exponent.field;
/// let terms: Vec<_> = solution.series(0).coefficients(4)?.iter().map(|c| field.format(c)).collect();
/// assert_eq!(terms, ["1", "1/12", "1/288", "-139/51840"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct FormalSolution<K: Field> {
    /// The exponential part and the power.
    pub exponent: GeneralizedExponent<K>,
    /// The power of the logarithm in the first term.
    pub log_power: usize,
    pub(super) source: Arc<Source<K>>,
    branch: Branch<Extension<K>>,
    /// How many rows the right side reaches, if that is finite.
    forced: Option<usize>,
    rows: Arc<Stream<Row<Extension<K>>>>,
}

impl<K: Field> fmt::Debug for FormalSolution<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("FormalSolution");
        shown.field("exponent", &self.exponent).field("log_power", &self.log_power).finish_non_exhaustive()
    }
}

impl<K: Field> FormalSolution<K> {
    /// The first `count` rows, or as many as truncated coefficients determine. No row ends in a zero.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn rows(&self, count: usize) -> Result<Vec<Vec<Polynomial<K>>>> {
        Ok(self.rows.window(0, count)?.0)
    }

    /// The series in u that stands beside `ℓ^j/j!`, for `j = log_power`.
    pub fn series(&self, log_power: usize) -> Series<Extension<K>> {
        let (rows, field) = (self.rows.clone(), self.exponent.field.clone());
        Series::lazy(&self.exponent.field, End::Ascending, 0, Vec::new(), move |terms, count| {
            let new = rows.window(terms.len(), count)?.0;
            terms.extend(new.iter().map(|row| row.get(log_power).cloned().unwrap_or_else(|| field.zero())));
            Ok(tail_after(terms.len(), count))
        })
    }

    /// Whether it is proved that all rows from `count` on are zero, so that those before are an exact solution. The
    /// proof is not tried where it needs far more rows than these.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn ends_within(&self, count: usize) -> Result<bool> {
        let rows = self.rows(count)?;
        let length = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
        let horizon = self.forced.and_then(|forced| self.branch.horizon(&self.exponent.power, length.max(forced)));
        let is_provable = self.source.is_banded() || rows.iter().all(|row| row.len() <= 1);
        let Some(horizon) = horizon.filter(|horizon| is_provable && *horizon <= 2 * count + FARTHEST_LOOK) else {
            return Ok(false);
        };
        // Most series show a further term at once, so the look ahead grows by steps.
        let (mut checked, mut step) = (count, 1);
        while checked < horizon {
            let next = horizon.min(checked + step);
            if self.rows.window(checked, next)?.0.iter().any(|row| !row.is_empty()) {
                return Ok(false);
            }
            (checked, step) = (next, 4 * step);
        }
        Ok(true)
    }
}

impl<K: IntegerRoots + Factorization> FormalSolution<K> {
    /// The solution that continues the rows `first`, for the right side `right`.
    fn new(
        source: &Arc<Source<K>>,
        (exponent, branch): (GeneralizedExponent<K>, Branch<Extension<K>>),
        first: Vec<Row<Extension<K>>>,
        right: Option<Series<K>>,
        limits: &Limits,
    ) -> Self {
        let forced = right.as_ref().map_or(Some(0), Series::finite_length);
        let multiplicity = exponent.multiplicity;
        let log_power = first.first().map_or(0, |row| row.len() - 1);
        let (of_rows, own, power, limits) = (source.clone(), branch.clone(), exponent.power.clone(), limits.clone());
        let rows = Stream::lazy(first, move |rows: &mut Vec<Row<Extension<K>>>, count| {
            let field = own.field();
            engine::check_growth(field, &[], count, &limits)?;
            let mut induced = own.with_depth(|| of_rows.local(field, count))?.induce(&power, count)?;
            let own_multiplicity = induced.system.indicial_at(0, 0).iter().take_while(|c| field.is_zero(c)).count();
            assert!(right.is_some() || own_multiplicity == multiplicity, "the first term solves the equation");
            let right = right.as_ref().map(|right| right.coefficients(count)).transpose()?;
            let determined = induced.count.min(right.as_ref().map_or(count, Vec::len));
            let right: Vec<_> = right.into_iter().flatten().map(|c| field.embed(c)).collect();
            continue_rows(field, &mut *induced.system, rows, &right, determined, &limits)?;
            Ok(tail_after(determined, count))
        });
        Self { exponent, log_power, source: source.clone(), branch, forced, rows: Arc::new(rows) }
    }

    /// The solution for the right side that has no exponential part.
    fn particular(source: &Arc<Source<K>>, right: &Series<K>, limits: &Limits) -> Result<Self> {
        let field = Extension::trivial(source.field());
        let branch = Branch::plain(source.local(&field, 0)?);
        let power = field.integer(right.start() - branch.induce(&field.zero(), 1)?.reach);
        let exponent = GeneralizedExponent { field, part: branch.part.clone(), power, multiplicity: 1, conjugates: 1 };
        let solution = Self::new(source, (exponent, branch), Vec::new(), Some(right.clone()), limits);
        let log_power = solution.rows(1)?.first().map_or(0, |row| row.len().saturating_sub(1));
        Ok(Self { log_power, ..solution })
    }
}

/// A basis of the formal solutions at 0 ([`End::Ascending`]) or at infinity, one for each class of conjugates, and a
/// particular solution for a right side.
///
/// With their conjugates, they are always as many as the [exponents](super::exponents). Each is 1 at its own exponent
/// and power of the logarithm, and 0 at those of every other. Over a field with parameters, the solutions may take
/// another form at the zeros of the `obstructions`.
///
/// # Example: find Euler's divergent series, and the solution beside it
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Differential::new(Rationals), "x^2*y' + y = x")?;
/// let solutions = asymptotics::solutions(&equation, End::Ascending, &Limits::default())?;
/// assert_eq!(solutions.basis[0].exponent.part.polar.format("v"), "-v");
/// let euler = solutions.particular.found().unwrap();
/// let terms: Vec<_> = euler.series(0).coefficients(5)?.iter().map(|c| euler.exponent.field.format(c)).collect();
/// assert_eq!(terms, ["1", "-1", "2", "-6", "24"]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As [`exponents`](super::exponents).
pub fn solutions<K, E>(equation: &E, end: End, limits: &Limits) -> Result<Solutions<K, FormalSolution<K>>>
where
    K: IntegerRoots + Factorization,
    E: Expandable<Field = K>,
{
    let source = Arc::new(Source::new(&equation.expand(end, limits)?, end)?);
    let has_parameters = !source.field().generators().is_empty();
    let Exploration { found, obstructions, .. } = Exploration::of(&source, has_parameters, limits)?;
    let mut basis = Vec::new();
    for (exponent, branch) in found {
        for log_power in 0..exponent.multiplicity {
            let first = Polynomial::monomial(&exponent.field, exponent.field.one(), log_power).into_coefficients();
            basis.push(FormalSolution::new(&source, (exponent.clone(), branch.clone()), vec![first], None, limits));
        }
    }
    let particular = match &source.right {
        Some(right) => Particular::Found(FormalSolution::particular(&source, right, limits)?),
        None => Particular::Homogeneous,
    };
    Ok(Solutions { basis, particular, complete: true, obstructions: obstructions.unwrap_or_default() })
}
