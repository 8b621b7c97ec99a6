//! Guessing an equation from the first terms of a sequence or a series.
//!
//! The search runs modulo a prime, over rising orders, each with every degree that the terms allow. A relation counts
//! only if it goes on to predict terms that it was not fitted to. It is then reduced to its least order, lifted, and
//! checked exactly on all the terms. It is still a guess: later terms may break it.

mod evidence;
mod lift;
mod search;
mod terms;

use evidence::Evidence;
use terms::{Kind, STRAYS, Terms};

use super::approximants::Relation;
use super::grid::Grid;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{AlgebraExt, Differential, Operator, OreAlgebra};
use crate::poly::Polynomial;
use crate::poly::roots::to_index;
use crate::tower::Bivariate;

/// The outcome of a search for an equation of type `T` over the field `K`.
///
/// # Example: tell a guess from the lack of one
///
/// ```
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53].map(|p| Rationals.integer(p));
/// let guess = guess::recurrence(&Shift::new(Rationals), 1, &primes, &Limits::default())?;
/// assert!(guess.equation.is_none());
/// assert_eq!((guess.excluded[0].order, guess.excluded[0].degree), (1, 6));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Guess<K: Field, T> {
    /// `None` if nothing was found, which does not prove that there is nothing.
    pub equation: Option<T>,
    /// The first index at which a recurrence holds. For a series it is the start.
    pub valid_from: i64,
    /// How many more equations hold than were needed to find it.
    pub spare: usize,
    /// The later indices at which a recurrence holds only because all its coefficients vanish. A wrong term does that.
    pub excused: Vec<i64>,
    /// What is proved not to fit the terms, by rising order and falling degree.
    pub excluded: Vec<Excluded>,
    /// Whether a limit kept the search from orders and degrees that the terms would allow.
    pub is_cut_short: bool,
    terms: Terms<K>,
    coefficients: Relation<K>,
}

/// No equation of at most this order, with coefficients of at most this degree, holds for all the terms. The order of an
/// algebraic equation is its degree in `y`.
///
/// # Example: see what the terms rule out below a guess
///
/// ```
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let terms = [1, 3, 4, 7, 11, 18, 29, 47, 76, 123, 199, 322].map(|n| Rationals.integer(n));
/// let guess = guess::recurrence(&Shift::new(Rationals), 1, &terms, &Limits::default())?;
/// assert_eq!(guess.excluded.iter().map(|it| (it.order, it.degree)).collect::<Vec<_>>(), [(1, 4)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Excluded {
    /// The highest order.
    pub order: usize,
    /// The highest degree.
    pub degree: usize,
}

impl<K: Field, T> Guess<K, T> {
    /// The same outcome, with the equation converted.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Guess<K, U> {
        let Self { equation, valid_from, spare, excused, excluded, is_cut_short, terms, coefficients } = self;
        Guess {
            equation: equation.map(convert),
            valid_from,
            spare,
            excused,
            excluded,
            is_cut_short,
            terms,
            coefficients,
        }
    }

    /// The terms that the equation predicts after the given ones: `count`, or as many as it determines.
    ///
    /// # Errors
    /// If they would pass a limit.
    pub fn next_terms(&self, count: usize, limits: &Limits) -> Result<Vec<K::Element>> {
        let known = self.terms.values.len();
        if self.equation.is_none() {
            return Ok(Vec::new());
        }
        Ok(self.terms.continued(&self.coefficients, known.saturating_add(count), limits)?.values.split_off(known))
    }
}

/// A recurrence of least order for the terms from the index `start` on. In the algebra of Q, `x` stands for `qⁿ`.
///
/// # Example: guess the recurrence of the Catalan numbers
///
/// ```
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let terms = [1, 1, 2, 5, 14, 42, 132, 429, 1430].map(|n| Rationals.integer(n));
/// let guess = guess::recurrence(&Shift::new(Rationals), 0, &terms, &Limits::default())?;
/// assert_eq!(guess.next_terms(1, &Limits::default())?, [Rationals.integer(4862)]);
/// assert_eq!((guess.equation.unwrap().format("n"), guess.spare), ("(n + 2)*S - 4*n - 2".into(), 5));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If there are no terms, the algebra is no shift or q-shift, or a limit is passed.
pub fn recurrence<A: OreAlgebra>(
    algebra: &A,
    start: i64,
    terms: &[<A::Field as Field>::Element],
    limits: &Limits,
) -> Result<Guess<A::Field, Operator<A>>> {
    let grid = Grid::of(algebra.rule())?;
    if matches!(grid, Grid::Powers(_)) {
        limits.check(Limit::Degree, start.unsigned_abs(), "the first index")?;
    }
    let guess = guess(algebra.field(), Kind::Recurrence(grid), start, terms, limits)?;
    Ok(guess.map(|coefficients| Operator::new(algebra, coefficients)))
}

/// A differential equation of least order for the series with these coefficients from `x^start` on.
///
/// # Example: guess the equation of the central binomial series
///
/// ```
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let terms = [1, 2, 6, 20, 70, 252, 924, 3432].map(|n| Rationals.integer(n));
/// let guess = guess::differential(&Rationals, 0, &terms, &Limits::default())?;
/// assert_eq!(guess.equation.unwrap().to_string(), "(4*x - 1)*D + 2");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If there are no terms, or a limit is passed.
pub fn differential<K: Field>(
    field: &K,
    start: i64,
    terms: &[K::Element],
    limits: &Limits,
) -> Result<Guess<K, Operator<Differential<K>>>> {
    let guess = guess(field, Kind::Differential, start, terms, limits)?;
    Ok(guess.map(|coefficients| Operator::new(&Differential::new(field.clone()), coefficients)))
}

/// A polynomial `P(x, y)` of least degree in `y` that vanishes at the series with these coefficients from `x^start` on.
///
/// # Example: guess an equation of the Thue-Morse series modulo 2
///
/// ```
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let terms: Vec<_> = (0..64_u32).map(|n| u64::from(n.count_ones() % 2)).collect();
/// let guess = guess::algebraic(&PrimeField::new(2)?, 0, &terms, &Limits::default())?;
/// assert_eq!(guess.equation.unwrap().rows()[2].to_string(), "x^3 + x^2 + x + 1");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If there are no terms, or a limit is passed.
pub fn algebraic<K: Field>(
    field: &K,
    start: i64,
    terms: &[K::Element],
    limits: &Limits,
) -> Result<Guess<K, Bivariate<K>>> {
    limits.check(Limit::Degree, start.unsigned_abs(), "the first index")?;
    Ok(guess(field, Kind::Algebraic, start, terms, limits)?.map(|rows| Bivariate::new(field, rows)))
}

fn guess<K: Field>(
    k: &K,
    kind: Kind<K>,
    start: i64,
    values: &[K::Element],
    limits: &Limits,
) -> Result<Guess<K, Relation<K>>> {
    if values.is_empty() {
        return Err(Error::invalid("there are no terms"));
    }
    limits.check(Limit::Terms, values.len(), "the number of terms")?;
    let terms = Terms { field: k.clone(), kind, start: to_index(&start.into())?, values: values.to_vec() };
    let (found, mut excluded, is_cut_short) = if k.all_zero(values) {
        (
            (values.len() >= evidence::LEAST_SPARE).then(|| (zero_equation(&terms), Vec::new(), values.len())),
            Vec::new(),
            false,
        )
    } else {
        let search = lift::solve(&terms, &Evidence::of(k, values), limits)?;
        (search.finding.map(|it| (it.equation, it.failures, it.spare)), search.excluded, search.is_cut_short)
    };
    let is_found = found.is_some();
    let (mut coefficients, failures, spare) = found.unwrap_or_default();
    excluded.retain(|it| !is_found || it.order + 1 < coefficients.len());

    // Failures at the start delay the recurrence, and each later one gives it a factor.
    let early = (0..failures.len()).rfind(|&i| failures[i] < STRAYS || 2 * (i + 1) > failures[i]).map_or(0, |i| i + 1);
    let valid_from = start + failures[..early].last().map_or(0, |last| *last as i64 + 1);
    let excused: Vec<_> = failures[early..].iter().map(|position| start + *position as i64).collect();
    if let (Kind::Recurrence(grid), [_, ..]) = (&terms.kind, &excused[..]) {
        let factor = Polynomial::product(k, excused.iter().map(|n| Polynomial::with_root(k, &grid.point(k, *n))));
        coefficients.iter_mut().for_each(|c| *c = &*c * &factor);
    }
    let equation = is_found.then(|| coefficients.clone());
    Ok(Guess { equation, valid_from, spare, excused, excluded: corners(excluded), is_cut_short, terms, coefficients })
}

/// `y = 0`.
fn zero_equation<K: Field>(terms: &Terms<K>) -> Relation<K> {
    let lower = matches!(terms.kind, Kind::Algebraic).then(|| Polynomial::zero(&terms.field));
    lower.into_iter().chain([Polynomial::one(&terms.field)]).collect()
}

/// Those that no other one implies.
fn corners(mut all: Vec<Excluded>) -> Vec<Excluded> {
    all.sort_unstable_by_key(|it| (it.order, it.degree));
    let mut corners: Vec<Excluded> = Vec::new();
    for next in all {
        while corners.pop_if(|last| last.degree <= next.degree).is_some() {}
        corners.push(next);
    }
    corners
}
