//! Terms of sequences that satisfy a recurrence, and their generating functions.

mod distant;
pub(crate) mod engine;
mod gaps;
mod generating;
mod pointwise;

pub use pointwise::{Pointwise, Row};

use std::collections::BTreeMap;

use num_bigint::Sign;
use num_traits::ToPrimitive;

use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Equation, Shift};
use crate::poly::roots::to_index;
use crate::poly::{IntegerRoots, Polynomial};

/// The sequence that a recurrence and its initial values define. Terms are computed on demand and then kept.
///
/// # Example: compute Catalan numbers
///
/// ```
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let recurrence = Equation::parse(&Shift::new(Rationals), "(n+2)*a(n+1) = (4*n+2)*a(n)")?;
/// let mut catalan = Sequence::new(&recurrence, 0, vec![Rationals.one()], &Limits::default())?;
/// assert_eq!(catalan.terms(6)?, [1, 1, 2, 5, 14, 42].map(|n| Rationals.integer(n)));
/// assert_eq!(catalan.term(30)?.to_string(), "3814986502092304");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sequence<K: Field> {
    /// The recurrence `Σ coefficients[i](n)·a(n + i) = right(n)`.
    coefficients: Vec<Polynomial<K>>,
    right: Polynomial<K>,
    start: i64,
    given: BTreeMap<i64, K::Element>,
    /// The least `n` for which the recurrence is claimed to hold, if that was stated.
    holds_from: Option<i64>,
    terms: Vec<K::Element>,
    limits: Limits,
}

impl<K: Field> Sequence<K> {
    /// The sequence whose terms from the index `start` on begin with `initial`.
    ///
    /// Values beyond the order must agree with the recurrence, except where its leading coefficient vanishes.
    ///
    /// # Errors
    /// If the operator is zero, or the values contradict the recurrence.
    pub fn new(
        recurrence: impl Into<Equation<Shift<K>>>,
        start: i64,
        initial: Vec<K::Element>,
        limits: &Limits,
    ) -> Result<Self> {
        let given = (to_index(&start.into())?..).zip(initial).collect();
        Self::from_values(recurrence, start, given, None, limits)
    }

    /// The sequence from the index `start` on that has the given terms, and satisfies the recurrence for
    /// `n ≥ holds_from`, or throughout.
    ///
    /// # Example: count compositions, which double only from the second term on
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "a(n+1) = 2*a(n)")?;
    /// let given = [(0, Rationals.one()), (1, Rationals.one())].into();
    /// let mut compositions = Sequence::from_values(recurrence, 0, given, Some(1), &Limits::default())?;
    /// assert_eq!(compositions.terms(5)?, [1, 1, 2, 4, 8].map(|n| Rationals.integer(n)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operator is zero, an index lies before `start`, or the values contradict the recurrence.
    pub fn from_values(
        recurrence: impl Into<Equation<Shift<K>>>,
        start: i64,
        given: BTreeMap<i64, K::Element>,
        holds_from: Option<i64>,
        limits: &Limits,
    ) -> Result<Self> {
        let recurrence = recurrence.into();
        recurrence.operator().require_nonzero()?;
        check_indices(start, &given, holds_from)?;
        let mut coefficients = [std::slice::from_ref(recurrence.right()), recurrence.operator().numerators()].concat();
        Polynomial::make_jointly_primitive(recurrence.operator().field(), &mut coefficients);
        let right = coefficients.remove(0);
        let mut sequence =
            Self { coefficients, right, start, given, holds_from, terms: Vec::new(), limits: limits.clone() };
        sequence.extend(given_length(start, &sequence.given))?;
        Ok(sequence)
    }

    /// The sequence with the given terms, where the first ones need not satisfy the recurrence. If they do not, it is
    /// used only after them, and the index of the first term that it gives is returned too.
    ///
    /// # Example: accept first terms that break the recurrence
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "a(n) = 3*n*a(n-1)")?;
    /// let given = [(0, Rationals.one()), (1, Rationals.integer(7))].into();
    /// let (mut sequence, from) = Sequence::with_late_start(recurrence, 0, given, &Limits::default())?;
    /// assert_eq!((from, sequence.term(2)?), (Some(2), Rationals.integer(42)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_values`](Self::from_values), for the terms after the first index that is not given.
    pub fn with_late_start(
        recurrence: impl Into<Equation<Shift<K>>>,
        start: i64,
        given: BTreeMap<i64, K::Element>,
        limits: &Limits,
    ) -> Result<(Self, Option<i64>)> {
        let recurrence = recurrence.into();
        let (order, length) = (recurrence.operator().order().unwrap_or(0), run_length(start, &given));
        match Self::from_values(recurrence.clone(), start, given.clone(), None, limits) {
            Err(error) if error.kind() == ErrorKind::InvalidInput && length > order => {
                let from = start + length as i64;
                Ok((Self::from_values(recurrence, start, given, Some(from - order as i64), limits)?, Some(from)))
            }
            throughout => Ok((throughout?, None)),
        }
    }

    /// The index of the first term.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The first `count` terms.
    ///
    /// # Example: list the harmonic numbers
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "h(n+1) = h(n) + 1/(n + 1)")?;
    /// let mut harmonic = Sequence::new(recurrence, 1, vec![Rationals.one()], &Limits::default())?;
    /// let terms: Vec<_> = harmonic.terms(4)?.iter().map(ToString::to_string).collect();
    /// assert_eq!(terms, ["1", "3/2", "11/6", "25/12"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a term is neither given nor determined, which the message names by its index, or a limit is passed.
    pub fn terms(&mut self, count: usize) -> Result<&[K::Element]> {
        self.extend(count)?;
        Ok(&self.terms[..count])
    }

    /// The first `count` terms, without a copy.
    ///
    /// # Example: tabulate factorials modulo a prime
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let k = PrimeField::new(7)?;
    /// let recurrence = Equation::parse(&Shift::new(k), "a(n+1) = (n + 1)*a(n)")?;
    /// let factorials = Sequence::new(recurrence, 0, vec![k.one()], &Limits::default())?.into_terms(7)?;
    /// assert_eq!(factorials, [1, 1, 2, 6, 3, 1, 6].map(|n| k.integer(n)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`terms`](Self::terms).
    pub fn into_terms(mut self, count: usize) -> Result<Vec<K::Element>> {
        self.extend(count)?;
        self.terms.truncate(count);
        Ok(self.terms)
    }

    /// The terms one by one. An error is the last item.
    ///
    /// # Example: find the first factorial above a million
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "a(n+1) = (n + 1)*a(n)")?;
    /// let mut factorials = Sequence::new(recurrence, 0, vec![Rationals.one()], &Limits::default())?;
    /// let million = Rationals.integer(1_000_000);
    /// assert_eq!(factorials.iter().position(|term| term.is_ok_and(|term| term > million)), Some(10));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn iter(&mut self) -> impl Iterator<Item = Result<K::Element>> {
        (0_usize..).scan(false, |failed, position| {
            if position == self.terms.len() && !*failed {
                // Computing ahead pays for restarting the engine; an error there belongs to a later item.
                let _ = self.extend(position + position / 4 + 1);
            }
            let term = (!*failed).then(|| self.terms(position + 1).map(|terms| terms[position].clone()))?;
            *failed = term.is_err();
            Some(term)
        })
    }

    /// The values of `n` at which the leading coefficient vanishes and the given terms fail the recurrence.
    /// Such terms are accepted, as a fresh start.
    ///
    /// # Example: see where a given term starts the sequence afresh
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// // At n = 2 the recurrence says 0 = a(2), but a(2) is 1/2.
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "(n - 2)*a(n+1) = a(n)")?;
    /// let given = [(0, Rationals.one()), (3, Rationals.integer(5))].into();
    /// assert_eq!(Sequence::from_values(recurrence, 0, given, None, &Limits::default())?.restarts(), [2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn restarts(&self) -> Vec<i64> {
        let fails = |position: &usize| self.is_claimed(*position) && !self.field().is_zero(&self.defect(*position));
        self.given
            .keys()
            .map(|index| (index - self.start) as usize)
            .filter(fails)
            .map(|position| self.equation_of(position))
            .collect()
    }

    /// The same sequence under other limits.
    #[cfg(feature = "job")]
    pub(crate) fn within(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The coefficients of the recurrence, and then its right side.
    pub(crate) fn polynomials(&self) -> impl Iterator<Item = &Polynomial<K>> {
        self.coefficients.iter().chain([&self.right])
    }

    /// The coefficients of the lowest and the highest shift.
    pub(crate) fn outer_coefficients(&self) -> impl Iterator<Item = &Polynomial<K>> {
        self.coefficients.iter().find(|c| !c.is_zero()).into_iter().chain(self.coefficients.last())
    }

    pub(crate) fn given_terms(&self) -> impl Iterator<Item = &K::Element> {
        self.given.values()
    }

    /// An index beyond which no term is given, and the recurrence can be run in both directions.
    pub(crate) fn last_special_index(&self) -> Result<i64>
    where
        K: IntegerRoots,
    {
        let mut special = [self.start].into_iter().chain(self.holds_from).chain(self.given.keys().copied()).max();
        for outer in self.outer_coefficients() {
            let last = outer.integer_roots()?.pop().filter(|root| root.sign() != Sign::Minus);
            special = special.max(last.map(|root| root.to_i32().map_or(i64::from(i32::MAX), i64::from)));
        }
        Ok(special.unwrap_or(self.start) + self.order() as i64)
    }

    pub(crate) fn field(&self) -> &K {
        self.right.field()
    }

    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The `n` of the equation whose last term stands at `position`.
    fn equation_of(&self, position: usize) -> i64 {
        self.start + position as i64 - self.order() as i64
    }

    /// Whether that equation is said to hold and involves no term before the start.
    fn is_usable(&self, position: usize) -> bool {
        let unused = self.coefficients.iter().take_while(|c| c.is_zero()).count();
        position + unused >= self.order() && self.is_stated(position)
    }

    /// The same, or the terms before the start have the coefficient 0 there. Some term has to be given for that.
    fn is_determined(&self, position: usize) -> bool {
        let needs_no_earlier = || self.field().all_zero(&self.step(position)[..self.order().saturating_sub(position)]);
        self.is_usable(position) || (position > 0 && self.is_stated(position) && needs_no_earlier())
    }

    fn is_stated(&self, position: usize) -> bool {
        self.holds_from.is_none_or(|from| self.equation_of(position) >= from)
    }

    /// Whether a given term has to agree with that equation. The first `order` terms are always free.
    fn is_claimed(&self, position: usize) -> bool {
        self.is_usable(position) && position >= self.order()
    }

    fn step(&self, position: usize) -> Vec<K::Element> {
        weights_at(&self.coefficients, self.equation_of(position))
    }

    /// The left side minus the right side of that equation, with 0 for terms that are not there.
    fn defect(&self, position: usize) -> K::Element {
        let (k, step) = (self.field(), self.step(position));
        let missing = (position + 1).saturating_sub(self.terms.len());
        let left = k.dot(step.iter().rev().skip(missing).zip(self.terms[..position + 1 - missing].iter().rev()));
        k.sub(&left, &self.right.evaluate(&k.integer(self.equation_of(position))))
    }

    fn extend(&mut self, count: usize) -> Result<()> {
        let k = self.field().clone();
        engine::check_growth(&k, &[], count, &self.limits)?;
        while self.terms.len() < count {
            let position = self.terms.len();
            if position.is_power_of_two() {
                engine::check_growth(&k, &self.terms, count, &self.limits)?;
            }
            self.push_term()?;
            if self.right.is_zero() && self.is_usable(position) {
                let next_given = self
                    .given
                    .range(self.start + position as i64 + 1..)
                    .next()
                    .map(|(index, _)| (index - self.start) as usize);
                let (order, first_equation) = (self.order(), self.equation_of(0));
                let step = |position: usize| {
                    let step = weights_at(&self.coefficients, first_equation + position as i64);
                    (!k.is_zero(&step[order])).then_some(step)
                };
                let end = count.min(next_given.unwrap_or(count));
                engine::extend(&k, &mut self.terms, order, end, &self.limits, step)?;
            }
        }
        Ok(())
    }

    /// One term, with all the checks that the engine leaves out.
    fn push_term(&mut self) -> Result<()> {
        let (k, position) = (self.field(), self.terms.len());
        let index = self.start + position as i64;
        let given = self.given.get(&index);
        let step = if given.map_or_else(|| self.is_determined(position), |_| self.is_claimed(position)) {
            let leading = self.step(position).swap_remove(self.order());
            k.div(&self.defect(position), &k.neg(&leading)).map_or(Step::Vanishes, Step::Gives)
        } else {
            Step::Unstated
        };
        self.terms.push(settle_term(k, index, given, step)?);
        Ok(())
    }
}

/// What a recurrence says about one term.
enum Step<K: Field> {
    Gives(K::Element),
    /// Its leading coefficient vanishes there.
    Vanishes,
    /// It is not stated there, or needs terms before the first.
    Unstated,
}

fn settle_term<K: Field>(k: &K, index: i64, given: Option<&K::Element>, step: Step<K>) -> Result<K::Element> {
    match (given, step) {
        (Some(given), Step::Gives(computed)) if *given != computed => {
            let (given, computed) = (k.format(given), k.format(&computed));
            Err(Error::invalid(format!(
                "the initial values are impossible: at index {index} the recurrence gives {computed}, not {given}"
            )))
        }
        (Some(given), _) => Ok(given.clone()),
        (None, Step::Gives(computed)) => Ok(computed),
        (None, Step::Vanishes) => Err(vanishing_leading_coefficient(index)),
        (None, Step::Unstated) => Err(Error::invalid(format!(
            "too few initial values: the recurrence does not give the term at index {index}"
        ))),
    }
}

fn check_indices<T>(start: i64, given: &BTreeMap<i64, T>, holds_from: Option<i64>) -> Result<()> {
    given.keys().chain([&start]).chain(&holds_from).try_for_each(|index| to_index(&(*index).into()).map(drop))?;
    match given.keys().next().filter(|&&index| index < start) {
        Some(early) => Err(Error::invalid(format!("a value is given at index {early}, before the start at {start}"))),
        None => Ok(()),
    }
}

/// How many terms come before the one at `index`.
pub(crate) fn position(start: i64, index: i64) -> Result<usize> {
    let position = usize::try_from(i128::from(index) - i128::from(start));
    position.map_err(|_| Error::invalid(format!("the index {index} lies before the start at {start}")))
}

/// How many terms there are up to the last given one.
fn given_length<T>(start: i64, given: &BTreeMap<i64, T>) -> usize {
    given.keys().next_back().map_or(0, |last| last.abs_diff(start) as usize + 1)
}

/// How many terms from the start on are given without a gap.
fn run_length<T>(start: i64, given: &BTreeMap<i64, T>) -> usize {
    given.range(start..).enumerate().take_while(|(i, (index, _))| index.abs_diff(start) == *i as u64).count()
}

fn weights_at<K: Field>(coefficients: &[Polynomial<K>], n: i64) -> Vec<K::Element> {
    let n = coefficients[0].field().integer(n);
    coefficients.iter().map(|c| c.evaluate(&n)).collect()
}

fn vanishing_leading_coefficient(index: impl std::fmt::Display) -> Error {
    Error::undefined(format!(
        "the recurrence does not give the term at index {index}, because its leading coefficient vanishes there; give that term too"
    ))
}
