//! Recurrence operators with shifts in both directions.

use litemap::LiteMap;
use std::fmt;
use std::sync::Arc;

use super::Indicial;
use super::fraction::Fraction;
use super::operators::unlimited;
use crate::arithmetic::{eq_and_hash, ring_operators};
use crate::basis::actions::identity;
use crate::basis::{Action, IndexRing};
use crate::control::{Limits, parallel};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::infix;
use crate::poly::Polynomial;
use crate::series::End;

/// An induced operator `Σ bⱼ(n)·Eʲ`, where `E` takes `c(n)` to `c(n + 1)`, or a left fraction of two of them.
///
/// If `L` induces `Q⁻¹·P`, then `P` applied to the coefficients of `y` is `Q` applied to those of `L y`. So the
/// coefficients of a solution satisfy the [numerator](Self::numerator) `P`, whose [terms](Self::terms) this type shows.
/// The [denominator](Self::denominator) `Q` is 1 if the basis has two polynomial actions. A fraction is kept in lowest
/// terms, with coefficients that are polynomials without a common factor.
///
/// Sums and products of recurrences match those of the operators that induce them. Two are equal if their fractions are.
///
/// # Example: multiply the recurrences in place of the operators
///
/// ```
/// use indicial::bases::Legendre;
/// use indicial::prelude::*;
///
/// let airy = Operator::parse(&Differential::new(Rationals), "D^2 - x")?;
/// assert_eq!(airy.induce(&Power)?.to_string(), "(n^2 + 3*n + 2)*E^2 - E^(-1)");
/// assert_eq!(airy.induce(&Legendre)? * airy.induce(&Legendre)?, airy.pow(2).induce(&Legendre)?);
/// # Ok::<(), Error>(())
/// ```
///
/// # Panics
/// Arithmetic panics if the operands have different index rings.
#[derive(Clone)]
pub struct Recurrence<K: Field> {
    ring: IndexRing<K>,
    /// The numerator's action on the basis, which is its transpose: its ends are the indicial polynomials as they stand.
    diagonals: LiteMap<i64, Polynomial<K>>,
    /// `None` for 1.
    denominator: Option<Arc<Self>>,
    /// `None` if the recurrence is the operator's true matrix in every row.
    boundary: Option<Boundary>,
    /// Whether the basis is known to lack the negative indices.
    is_one_sided: bool,
}

/// The part of an operator's true matrix that a finite recurrence may not give.
#[derive(Clone, Copy, Default)]
pub(super) struct Corner {
    pub(super) rows: usize,
    /// Those rows are 0 from this column on.
    pub(super) columns: usize,
}

/// How an operator's true matrix in a one-sided basis differs from its recurrence.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Boundary {
    /// The row from which it is the expansion of the fraction.
    pub(crate) regular_from: i64,
    pub(crate) holds_from: i64,
    pub(crate) origin: Origin,
}

/// What a recurrence was induced from, as far as that bounds the length of the true first rows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    /// A bound on the operator's order.
    pub(crate) order: i64,
    /// How far `x` lowers an index.
    pub(crate) x_depth: i64,
}

impl<K: Field> PartialEq for Recurrence<K> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.diagonals == other.diagonals && self.denominator == other.denominator
    }
}

impl<K: Field> Recurrence<K> {
    /// The recurrence that an operator with this action on the basis induces.
    pub fn from_action(ring: &IndexRing<K>, action: Action<K>) -> Self {
        let mut recurrence = Self {
            ring: ring.clone(),
            diagonals: LiteMap::new(),
            denominator: None,
            boundary: None,
            is_one_sided: false,
        };
        action.into_iter().for_each(|(step, alpha)| recurrence.add_diagonal(step, alpha));
        recurrence
    }

    fn one(ring: &IndexRing<K>) -> Self {
        Self::from_action(ring, identity(ring.field()))
    }

    /// The fraction of two parts that are in normal form together.
    pub(super) fn over(self, denominator: Self, boundary: Option<Boundary>) -> Self {
        let denominator = (denominator != Self::one(&self.ring)).then(|| Arc::new(denominator));
        Self { denominator, boundary, ..self }
    }

    pub(super) fn holding_from(self, holds_from: i64) -> Self {
        Self { boundary: self.boundary.map(|boundary| Boundary { holds_from, ..boundary }), ..self }
    }

    pub(super) fn one_sided_if(self, is_one_sided: bool) -> Self {
        Self { is_one_sided, ..self }
    }

    /// The `P` of `Q⁻¹·P`. It [holds from](Self::holds_from) the same index.
    #[must_use]
    pub fn numerator(&self) -> Self {
        // It is Q times the operator's true matrix, in the rows where the recurrence holds.
        let of_product = |boundary: Boundary| Boundary { regular_from: boundary.holds_from, ..boundary };
        let boundary = if self.has_denominator() { self.boundary.map(of_product) } else { self.boundary };
        Self { denominator: None, boundary, ..self.clone() }
    }

    /// The `Q` of `Q⁻¹·P`, which is applied to the coefficients of an equation's right side.
    #[must_use]
    pub fn denominator(&self) -> Self {
        let denominator = self.denominator.as_deref().cloned().unwrap_or_else(|| Self::one(&self.ring));
        denominator.one_sided_if(self.is_one_sided)
    }

    /// The first index `n` from which the recurrence holds, with coefficients that are 0 at negative indices. `None` if it
    /// holds at every index that the basis has.
    ///
    /// [`Operator::induce`](crate::Operator::induce) gives the least such index, unless the search for it would be long.
    /// After arithmetic it is a bound.
    pub fn holds_from(&self) -> Option<i64> {
        self.boundary.map(|boundary| boundary.holds_from).filter(|n| *n > 0)
    }

    pub(crate) fn boundary(&self) -> Option<Boundary> {
        self.boundary
    }

    pub(crate) fn has_denominator(&self) -> bool {
        self.denominator.is_some()
    }

    /// Whether the operator takes each element to finitely many, so that it acts on ascending series.
    pub fn is_finite(&self) -> bool {
        self.denominator.as_ref().is_none_or(|denominator| denominator.width() == 0)
    }

    /// The distance between the numerator's outer diagonals.
    pub(crate) fn width(&self) -> i64 {
        -(self.reach(End::Ascending).unwrap_or(0) + self.reach(End::Descending).unwrap_or(0))
    }

    /// For a finite recurrence.
    pub(super) fn doubtful_corner(&self) -> Corner {
        let Some(Boundary { regular_from, origin, .. }) = self.boundary else { return Corner::default() };
        // A row that reaches a negative index may have lost its equation to a root of the denominator.
        let reaching_below = if self.has_denominator() { -self.reach(End::Descending).unwrap_or(0) } else { 0 };
        let rows = regular_from.max(reaching_below);
        // A regular row ends at most this far right of the diagonal.
        let depth = -self.reach(End::Ascending).unwrap_or(0).min(0);
        // Each commutator with x lowers the order, so order + 1 of them give 0. That identity yields a row from later
        // ones, which lie at most `later` further on, and each row back adds the depth of x to its length.
        let later = (origin.order + 1) * (origin.x_depth + 1);
        let columns = rows + depth + later + regular_from * origin.x_depth;
        Corner { rows: rows as usize, columns: columns as usize }
    }

    pub(crate) fn add_diagonal(&mut self, step: i64, alpha: Polynomial<K>) {
        let sum = if let Some(old) = self.diagonals.get_mut(&step) {
            std::mem::replace(old, Polynomial::zero(alpha.field())).plus_owned(alpha)
        } else {
            alpha
        };
        if sum.is_zero() {
            self.diagonals.remove(&step);
        } else {
            self.diagonals.insert(step, sum);
        }
    }

    /// What the coefficients are polynomials in.
    pub fn index_ring(&self) -> &IndexRing<K> {
        &self.ring
    }

    /// The numerator's action on the basis, lowest step first, without zeros.
    pub fn action(&self) -> impl DoubleEndedIterator<Item = (i64, &Polynomial<K>)> {
        self.diagonals.iter().map(|(step, alpha)| (*step, alpha))
    }

    /// The numerator's pairs `(j, bⱼ)`, highest shift first, without zeros.
    pub fn terms(&self) -> Vec<(i64, Polynomial<K>)> {
        let heavy = self.diagonals.values().map(|alpha| alpha.len().pow(2)).sum::<usize>() > 20_000;
        parallel::map(heavy, self.action().collect(), |(step, alpha)| (-step, self.ring.shift(alpha, -step)))
    }

    /// The step of the diagonal at `end`, counted in that end's direction.
    pub(crate) fn reach(&self, end: End) -> Option<i64> {
        self.edge(end).map(|(step, _)| step * end.direction())
    }

    fn edge(&self, end: End) -> Option<(i64, &Polynomial<K>)> {
        if end == End::Ascending { self.action().next() } else { self.action().next_back() }
    }

    /// The diagonals from the one at `end` on, zeros included.
    pub(crate) fn diagonals_from(&self, end: End) -> Vec<Polynomial<K>> {
        let mut diagonals = Vec::new();
        for (step, alpha) in self.action() {
            let position = (step * end.direction() - self.reach(end).unwrap_or(0)) as usize;
            diagonals.resize(diagonals.len().max(position + 1), Polynomial::zero(self.ring.field()));
            diagonals[position] = alpha.clone();
        }
        diagonals
    }

    /// Drops the diagonals at `cutoff` and beyond, counted from `end`.
    pub(crate) fn cut(mut self, end: End, cutoff: i64) -> Self {
        self.diagonals.retain(|step, _| step * end.direction() < cutoff);
        self
    }

    /// The increment and the indicial polynomial at one end (Theorem 1).
    ///
    /// # Errors
    /// If the recurrence is zero, or the end is the ascending one and the recurrence is not [finite](Self::is_finite).
    pub fn indicial(&self, end: End) -> Result<Indicial<K>> {
        let (increment, polynomial) =
            self.edge(end).ok_or_else(|| Error::undefined("the zero operator has no indicial polynomial"))?;
        let mut indicial = Indicial::new(&self.ring, increment, polynomial.clone());
        if end == End::Ascending && !self.is_finite() {
            return Err(no_ascending_indicial());
        }
        if let Some((step, divisor)) = self.denominator.as_ref().and_then(|denominator| denominator.edge(end)) {
            indicial = indicial.left_divided(step, divisor);
        }
        let holds_from = |Boundary { regular_from, .. }| match end {
            End::Ascending if regular_from > 0 => (self.doubtful_corner().columns as i64).max(regular_from - increment),
            _ => regular_from - indicial.increment(),
        };
        // Below this, the first term of the result has no element.
        let first_with_image = self.is_one_sided.then(|| -indicial.increment());
        let holds_from = self.boundary.map(holds_from).max(first_with_image);
        Ok(indicial.holding_from(holds_from))
    }

    /// The product of the numerators. Only the diagonals of `self` are shifted, so it is cheap when they are small.
    pub(crate) fn times_owned(&self, other: Self) -> Self {
        assert!(self.ring == other.ring, "the recurrences have different index rings");
        let mut product = Self::from_action(&self.ring, Vec::new());
        let unit = self.action().find(|(_, alpha)| alpha.is_one()).map(|(step, _)| step);
        for (inner, beta) in other.diagonals {
            for (outer, alpha) in self.action().filter(|(step, _)| Some(*step) != unit) {
                product.add_diagonal(inner + outer, self.ring.shift(alpha, inner) * &beta);
            }
            if let Some(outer) = unit {
                product.add_diagonal(inner + outer, beta);
            }
        }
        product
    }

    fn times(&self, other: &Self) -> Self {
        let product = if self.is_plain() && other.is_plain() {
            self.times_owned(other.clone())
        } else {
            self.as_fractions(other, Fraction::times, |a, b| a + b)
        };
        product.one_sided_if(self.is_one_sided || other.is_one_sided)
    }

    fn is_plain(&self) -> bool {
        self.denominator.is_none() && self.boundary.is_none()
    }

    fn as_fractions(&self, other: &Self, operation: FractionOperation<K>, order: fn(i64, i64) -> i64) -> Self {
        assert!(self.ring == other.ring, "the recurrences have different index rings");
        let joined =
            |a: Origin, b: Origin| Origin { order: order(a.order, b.order), x_depth: a.x_depth.max(b.x_depth) };
        let origin = [self, other].into_iter().filter_map(|part| Some(part.boundary?.origin)).reduce(joined);
        let result = operation(&Fraction::of(self), &Fraction::of(other), &unlimited());
        result.and_then(|fraction| fraction.into_recurrence(origin, &unlimited())).expect("there is no limit to pass")
    }

    fn plus(&self, other: &Self) -> Self {
        let is_one_sided = self.is_one_sided || other.is_one_sided;
        if !self.is_plain() || !other.is_plain() {
            return self.as_fractions(other, Fraction::plus, i64::max).one_sided_if(is_one_sided);
        }
        assert!(self.ring == other.ring, "the recurrences have different index rings");
        let mut sum = self.clone().one_sided_if(is_one_sided);
        other.action().for_each(|(step, alpha)| sum.add_diagonal(step, alpha.clone()));
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn negated(&self) -> Self {
        let negated = Self::from_action(&self.ring, self.action().map(|(step, alpha)| (step, -alpha)).collect());
        Self { diagonals: negated.diagonals, ..self.clone() }
    }
}

type FractionOperation<K> = fn(&Fraction<K>, &Fraction<K>, &Limits) -> Result<Fraction<K>>;

pub(crate) fn no_ascending_indicial() -> Error {
    Error::undefined(
        "there is no ascending indicial polynomial in this basis: the image of an element reaches down to index 0",
    )
}

pub(crate) fn no_ascending_series() -> Error {
    Error::undefined(
        "ascending series have no meaning for this operator in this basis: each coefficient of its result is an infinite sum",
    )
}

ring_operators!(Recurrence<K: Field>);
eq_and_hash!(Recurrence<K: Field> where K::Element, |recurrence| recurrence.action().collect::<Vec<_>>());

/// Plain infix text in `n` and `E`. A fraction is `(Q)^(-1)*(P)`.
impl<K: Field> fmt::Display for Recurrence<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numerator =
            infix::sum(self.terms().iter().map(|(shift, b)| (self.ring.format(b, "n"), infix::power("E", shift))));
        match &self.denominator {
            None => f.write_str(&numerator),
            Some(denominator) => write!(f, "({denominator})^(-1)*({numerator})"),
        }
    }
}

impl<K: Field> fmt::Debug for Recurrence<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
