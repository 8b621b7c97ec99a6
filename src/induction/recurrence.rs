//! Recurrence operators with shifts in both directions.

use litemap::LiteMap;
use std::fmt;

use super::Indicial;
use crate::arithmetic::ring_operators;
use crate::basis::{Action, IndexRing};
use crate::control::parallel;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::infix;
use crate::poly::Polynomial;
use crate::series::End;

/// An induced operator `Σ bⱼ(n)·Eʲ`, where `E` takes `c(n)` to `c(n + 1)`.
///
/// Sums and products of recurrences match those of the operators that induce them.
///
/// ```
/// use indicial::prelude::*;
///
/// let airy = Operator::parse(&Differential::new(Rationals), "D^2 - x")?;
/// assert_eq!(airy.induce(&Power)?.to_string(), "(n^2 + 3*n + 2)*E^2 - E^(-1)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Panics
/// Arithmetic panics if the operands have different index rings.
#[derive(Clone, PartialEq)]
pub struct Recurrence<K: Field> {
    ring: IndexRing<K>,
    /// The action on the basis, which is the transpose: its ends are the indicial polynomials as they stand.
    diagonals: LiteMap<i64, Polynomial<K>>,
}

impl<K: Field> Recurrence<K> {
    /// The recurrence that an operator with this action on the basis induces.
    pub fn from_action(ring: &IndexRing<K>, action: Action<K>) -> Self {
        let mut recurrence = Self { ring: ring.clone(), diagonals: LiteMap::new() };
        action.into_iter().for_each(|(step, alpha)| recurrence.add_diagonal(step, alpha));
        recurrence
    }

    pub(crate) fn add_diagonal(&mut self, step: i64, alpha: Polynomial<K>) {
        let sum = if let Some(old) = self.diagonals.get(&step) { old + alpha } else { alpha };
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

    /// The action on the basis, lowest step first, without zeros.
    pub fn action(&self) -> impl DoubleEndedIterator<Item = (i64, &Polynomial<K>)> {
        self.diagonals.iter().map(|(step, alpha)| (*step, alpha))
    }

    /// The pairs `(j, bⱼ)`, highest shift first, without zeros.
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
    /// If the recurrence is zero.
    pub fn indicial(&self, end: End) -> Result<Indicial<K>> {
        let (increment, polynomial) =
            self.edge(end).ok_or_else(|| Error::undefined("the zero operator has no indicial polynomial"))?;
        Ok(Indicial::new(&self.ring, increment, polynomial.clone()))
    }

    /// `self·other`. Only the diagonals of `self` are shifted, so it is cheap when they are small.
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
        self.times_owned(other.clone())
    }

    fn plus(&self, other: &Self) -> Self {
        assert!(self.ring == other.ring, "the recurrences have different index rings");
        let mut sum = self.clone();
        other.action().for_each(|(step, alpha)| sum.add_diagonal(step, alpha.clone()));
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn negated(&self) -> Self {
        Self::from_action(&self.ring, self.action().map(|(step, alpha)| (step, -alpha)).collect())
    }
}

ring_operators!(Recurrence<K: Field>);

/// Plain infix text in `n` and `E`.
impl<K: Field> fmt::Display for Recurrence<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&infix::sum(
            self.terms().iter().map(|(shift, b)| (self.ring.format(b, "n"), infix::power("E", shift))),
        ))
    }
}

impl<K: Field> fmt::Debug for Recurrence<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
