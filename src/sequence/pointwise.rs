//! Recurrences whose coefficients are known only by their values.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Step, engine, given_length, run_length, settle_term};
use crate::control::{Limits, checkpoint};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::poly::roots::to_index;

/// The equation `Σ weights[i]·a(n + lowest + i) = right` that a recurrence gives at one `n`.
///
/// # Example: state a(n) = 2ⁿ·a(n - 1), which counts labelled graphs
///
/// ```
/// use indicial::prelude::*;
/// use indicial::sequence::{Pointwise, Row};
///
/// let k = Rationals;
/// let row = |n: i64| Ok(Row::new(vec![k.integer(-(1 << n)), k.one()], k.zero()));
/// let graphs = Pointwise::new(&k, -1..=0, None, row).terms(0, &[(0, k.one())].into(), 5, &Limits::default())?;
/// assert_eq!(graphs, [1, 2, 8, 64, 1024].map(|n| k.integer(n)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Row<K: Field> {
    /// One for each shift, from the lowest to the highest.
    pub weights: Vec<K::Element>,
    /// The right side.
    pub right: K::Element,
}

impl<K: Field> Row<K> {
    /// The row with these weights and this right side.
    pub fn new(weights: Vec<K::Element>, right: K::Element) -> Self {
        Self { weights, right }
    }
}

/// A linear recurrence with any coefficients and right side that can be evaluated.
///
/// # Example: unroll a recurrence with a floor in it
///
/// ```
/// use indicial::prelude::*;
/// use indicial::sequence::{Pointwise, Row};
///
/// // a(n) - a(n - 1) = floor(n/2)
/// let k = Rationals;
/// let recurrence = Pointwise::new(&k, -1..=0, None, |n| Ok(Row::new(vec![k.integer(-1), k.one()], k.integer(n / 2))));
/// let quarter_squares = recurrence.terms(0, &[(0, k.zero())].into(), 6, &Limits::default())?;
/// assert_eq!(quarter_squares, [0, 0, 1, 2, 4, 6].map(|n| k.integer(n)));
/// # Ok::<(), Error>(())
/// ```
pub struct Pointwise<'a, K: Field> {
    field: K,
    shifts: RangeInclusive<i64>,
    holds_from: Option<i64>,
    row: Box<dyn Fn(i64) -> Result<Row<K>> + 'a>,
}

impl<K: Field> std::fmt::Debug for Pointwise<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Pointwise").field("shifts", &self.shifts).finish_non_exhaustive()
    }
}

impl<'a, K: Field> Pointwise<'a, K> {
    /// The recurrence between the terms `a(n + shift)` whose equation at `n` is `row(n)`. It is stated for
    /// `n ≥ holds_from`, or else from wherever the first terms end.
    pub fn new(
        field: &K,
        shifts: RangeInclusive<i64>,
        holds_from: Option<i64>,
        row: impl Fn(i64) -> Result<Row<K>> + 'a,
    ) -> Self {
        Self { field: field.clone(), shifts, holds_from, row: Box::new(row) }
    }

    /// The least `n` for which the recurrence is stated, if there is one.
    pub fn holds_from(&self) -> Option<i64> {
        self.holds_from
    }

    fn order(&self) -> usize {
        self.shifts.end().abs_diff(*self.shifts.start()) as usize
    }

    /// The first `count` terms from the index `start` on, of the sequence that has the given terms.
    ///
    /// # Example: list the superfactorials from the index 1 on
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("a(n) = n!*a(n-1)", &Notation::default(), &Limits::default())?;
    /// let terms = input.pointwise(&Rationals)?.terms(1, &[(1, Rationals.one())].into(), 4, &Limits::default())?;
    /// assert_eq!(terms, [1, 2, 12, 288].map(|n| Rationals.integer(n)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a term is neither given nor determined, a row fails, a given term contradicts the recurrence where it is
    /// stated, or a limit is passed.
    pub fn terms(
        &self,
        start: i64,
        given: &BTreeMap<i64, K::Element>,
        count: usize,
        limits: &Limits,
    ) -> Result<Vec<K::Element>> {
        super::check_indices(start, given, self.holds_from)?;
        let needed = count.max(given_length(start, given));
        let free = self.free_count(start, given);
        engine::check_growth(&self.field, &[], needed, limits)?;
        let mut terms = Vec::new();
        for position in 0..needed {
            checkpoint();
            if position.is_power_of_two() {
                engine::check_growth(&self.field, &terms, needed, limits)?;
            }
            let index = start + position as i64;
            let is_given = given.contains_key(&index);
            let equation = if is_given && position < free { None } else { self.equation(index, &terms, is_given)? };
            let step = equation
                .map_or(Step::Unstated, |[c, rest]| self.field.div(&rest, &c).map_or(Step::Vanishes, Step::Gives));
            let term = settle_term(&self.field, index, given.get(&index), step)?;
            limits.check_bits(self.field.size(&term) as f64, "a term")?;
            terms.push(term);
        }
        terms.truncate(count);
        Ok(terms)
    }

    /// The index after the first terms, if no range is stated and they do not satisfy the recurrence, which then
    /// starts only there.
    ///
    /// # Example: check the first terms against the recurrence
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::{Pointwise, Row};
    ///
    /// let k = Rationals;
    /// let doubling = Pointwise::new(&k, -1..=0, None, |_| Ok(Row::new(vec![k.integer(-2), k.one()], k.zero())));
    /// assert_eq!(doubling.late_start(0, &[(0, k.one()), (1, k.integer(2))].into())?, None);
    /// assert_eq!(doubling.late_start(0, &[(0, k.one()), (1, k.one())].into())?, Some(2));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a row fails, other than by being undefined.
    pub fn late_start(&self, start: i64, given: &BTreeMap<i64, K::Element>) -> Result<Option<i64>> {
        let first: Vec<_> = given.range(start..).take(run_length(start, given)).map(|(_, term)| term.clone()).collect();
        for position in (self.order()..first.len()).filter(|_| self.holds_from.is_none()) {
            if !self.holds_for(start + position as i64, &first[..=position])?.unwrap_or(false) {
                return Ok(Some(start + first.len() as i64));
            }
        }
        Ok(None)
    }

    /// The values of `n` at which the leading coefficient vanishes and a given term is a fresh start, as for
    /// [`Sequence::restarts`](super::Sequence::restarts).
    ///
    /// # Example: find the equation that a given term overrides
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::{Pointwise, Row};
    ///
    /// // (n - 2)·a(n) = a(n - 1) says 0 = a(1) at n = 2, but a(1) is -1.
    /// let k = Rationals;
    /// let row = |n: i64| Ok(Row::new(vec![k.integer(-1), k.integer(n - 2)], k.zero()));
    /// let given = [(0, k.one()), (2, k.integer(5))].into();
    /// assert_eq!(Pointwise::new(&k, -1..=0, None, row).restarts(0, &given, &Limits::default())?, [2]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`terms`](Self::terms).
    pub fn restarts(&self, start: i64, given: &BTreeMap<i64, K::Element>, limits: &Limits) -> Result<Vec<i64>> {
        let (terms, mut restarts) = (self.terms(start, given, given_length(start, given), limits)?, Vec::new());
        let free = self.free_count(start, given);
        for &index in given.keys().filter(|index| index.abs_diff(start) as usize >= free) {
            if self.holds_for(index, &terms[..=(index - start) as usize])? == Some(false) {
                restarts.push(index - self.shifts.end());
            }
        }
        Ok(restarts)
    }

    /// How many of the first terms need not satisfy the recurrence.
    fn free_count(&self, start: i64, given: &BTreeMap<i64, K::Element>) -> usize {
        if self.holds_from.is_some() { self.order() } else { self.order().max(run_length(start, given)) }
    }

    /// Whether the equation for the last of the terms holds; `None` if there is none.
    fn holds_for(&self, index: i64, terms: &[K::Element]) -> Result<Option<bool>> {
        let (last, earlier) = terms.split_last().expect("the term itself is there");
        Ok(self.equation(index, earlier, true)?.map(|[leading, rest]| self.field.mul(&leading, last) == rest))
    }

    /// The `c` and the `r` of the equation `c·term = r` for the term at `index`, which comes after `earlier`. A term
    /// that is given stands even where the recurrence is undefined.
    fn equation(&self, index: i64, earlier: &[K::Element], is_given: bool) -> Result<Option<[K::Element; 2]>> {
        let (k, n) = (&self.field, to_index(&(i128::from(index) - i128::from(*self.shifts.end())).into())?);
        let missing = self.order().saturating_sub(earlier.len());
        if (earlier.is_empty() && missing > 0) || self.holds_from.is_some_and(|from| n < from) {
            return Ok(None);
        }
        let Row { mut weights, right } = match (self.row)(n) {
            Err(error) if (is_given || missing > 0) && error.kind() == ErrorKind::Undefined => return Ok(None),
            row => row.map_err(|error| error.prefixed(&format!("for the term at index {index}")))?,
        };
        let leading = weights.pop().filter(|_| weights.len() == self.order());
        let leading = leading.ok_or_else(|| Error::invalid("a row needs one weight for each shift"))?;
        let rest = k.sub(&right, &k.dot(weights.iter().rev().zip(earlier.iter().rev())));
        Ok(k.all_zero(&weights[..missing]).then_some([leading, rest]))
    }
}
