//! The closed forms of one recurrence over its field, each checked in exact arithmetic before it is returned.

use std::collections::BTreeMap;

use super::search::{Listed, Reader, Space};
use super::terms::{Germ, Scalars, Traces};
use super::values::{Conditions, Family};
use super::write::{Writer, Written, reduced_by, without_constant};
use super::{Answer, Outcome, Solution};
use crate::control::Limit;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Evaluator, Formula};
use crate::sequence::Row;
use crate::solve::Particular;

/// A formula may use a convention, such as the value of a binomial at 0, this many steps past the last singular index.
const SLACK: i64 = 2;
/// How many equations past that are checked. They confirm what the algebra has shown for all indices.
const CHECKED: i64 = 4;
/// With more generators than this, each further term costs several times the last, and one equation is checked.
const FEW_GENERATORS: usize = 2;

#[derive(Clone)]
pub(super) struct Solver<'a, K: Field> {
    pub(super) space: &'a Space<K>,
    pub(super) writer: Writer<'a>,
    evaluator: Evaluator<K>,
    /// The terms of the right side that are solved in closed form, and their solution.
    closed: Formula,
    particular: Particular<Germ<K>>,
    /// The other terms.
    pub(super) opaque: Formula,
    pub(super) holds_from: Option<i64>,
    /// From this index on, every sequence here satisfies its equation.
    pub(super) regular_from: i64,
}

/// A right side as its values, `None` where it is undefined, and a solution for it past the singular indices.
pub(super) struct Right<'a, K: Field> {
    pub(super) at: &'a dyn Fn(i64) -> Result<Option<K::Element>>,
    pub(super) solution: Option<&'a Germ<K>>,
}

pub(super) fn failed_check(formula: &Formula) -> Error {
    Error::new(ErrorKind::Internal, format!("a fault in indicial: the formula {formula} failed its check"))
}

impl<'a, K: Scalars> Solver<'a, K> {
    pub(super) fn new(
        space: &'a Space<K>,
        writer: Writer<'a>,
        right: &Formula,
        holds_from: Option<i64>,
    ) -> Result<Self> {
        let lattice = &space.lattice;
        let mut read_from = 0;
        let mut closed = Vec::new();
        let mut opaque = Vec::new();
        let mut sequence = Traces::zero(lattice);
        let mut pending = right.terms().to_vec();
        while let Some(term) = pending.pop() {
            let reader = Reader::new(lattice, writer.variable);
            match (reader.read(&term)?, term.expand()) {
                // A term that ends, such as `binomial(10, n)`, says more in a sum than as the 0 that it comes to.
                (Some(own), _)
                    if own.pieces.is_empty()
                        && reader.valid_from() > writer.first + space.order() as i64 + SLACK
                        && space.is_complete() =>
                {
                    opaque.push(term);
                }
                (Some(own), _) => {
                    read_from = read_from.max(reader.valid_from());
                    sequence.add(own);
                    closed.push(term);
                }
                (None, expanded) if expanded.terms().len() > 1 && has_readable_term(&reader, &expanded)? => {
                    pending.extend_from_slice(expanded.terms());
                }
                (None, _) => opaque.push(term),
            }
        }
        let closed = Formula::sum(closed);
        let sequence = sequence.descended()?;
        let particular = space.particular(&closed, &sequence, writer.variable)?;
        let of_particular = particular.found().map_or(Ok(0), Germ::regular_from)?;
        let bounds = [space.regular_from, of_particular, sequence.regular_from()?, read_from, writer.first];
        let regular_from = bounds.into_iter().chain(holds_from).max().unwrap_or(0);
        lattice.limits.check(
            Limit::Gap,
            regular_from.abs_diff(writer.first.min(0)),
            "the distance to the last singular index",
        )?;
        let evaluator = Evaluator::new(lattice.field(), &lattice.limits);
        let opaque = Formula::sum(opaque);
        Ok(Self { space, writer, evaluator, closed, particular, opaque, holds_from, regular_from })
    }

    /// The same solver, which fits its formulas further out.
    pub(super) fn with_regular_index(&self, regular_from: i64) -> Self {
        Self { regular_from, ..self.clone() }
    }

    pub(super) fn field(&self) -> &K {
        self.space.lattice.field()
    }

    pub(super) fn order(&self) -> i64 {
        self.space.order() as i64
    }

    pub(super) fn weights(&self, n: i64) -> Vec<K::Element> {
        let point = self.space.lattice.point(n);
        self.space.operator.numerators().iter().map(|c| c.evaluate(&point)).collect()
    }

    /// The exact value of a formula over the field; `None` where it is undefined.
    pub(super) fn value(&self, formula: &Formula, n: i64) -> Result<Option<K::Element>> {
        match self.evaluator.at(formula, self.writer.variable, n) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
            value => value.map(Some),
        }
    }

    /// The first index from which a formula satisfies the recurrence with this right side.
    fn satisfied_from(&self, written: &Written<K>, right: &Formula, of_conjugates: bool) -> Result<i64> {
        let k = self.field();
        let certain = self.regular_from + SLACK;
        let mut window = Vec::new();
        for n in (self.writer.first..certain + self.checked() + self.order()).rev() {
            let mut holds = false;
            if let Some(coordinates) = written.coordinates(k, self.writer.variable, n, of_conjugates)? {
                window.insert(0, coordinates);
                window.truncate(self.space.order() + 1);
                holds = window.len() <= self.space.order()
                    || self.value(right, n)?.is_some_and(|right| {
                        let weights = self.weights(n);
                        (0..window[0].len())
                            .all(|i| k.dot(weights.iter().zip(window.iter().map(|term| &term[i]))) == right)
                    });
            }
            if !holds {
                return if n < certain { Ok(n + 1) } else { Err(failed_check(&written.formula)) };
            }
        }
        Ok(self.writer.first)
    }

    /// The basis and the particular solution, with nothing yet said of values.
    fn general(&self) -> Result<Answer> {
        let mut basis = Vec::new();
        let mut general_from = self.writer.first;
        let mut particular = None;
        for listed in &self.space.listed {
            let (formulas, written) = self.writer.listed(listed)?;
            general_from =
                general_from.max(self.satisfied_from(&written, &0.into(), matches!(listed, Listed::Conjugates(_)))?);
            basis.extend(formulas);
        }
        if let Some(germ) = self.particular.found() {
            let written = self.writer.germ(germ)?;
            general_from = general_from.max(self.satisfied_from(&written, &self.closed, false)?);
            particular = Some(written.formula);
        }
        let is_found =
            !basis.is_empty() || (self.opaque.is_zero() && particular.as_ref().is_some_and(|p| !p.is_zero()));
        let liouvillian = (is_found || self.is_decided()).then_some(is_found);
        let order = self.space.order();
        let is_exhaustive = self.space.is_exhaustive;
        let outcome = Outcome::NoValues;
        Ok(Answer {
            order,
            basis,
            is_exhaustive,
            is_decided: self.is_decided(),
            particular,
            general_from,
            liouvillian,
            outcome,
            late_start: None,
            assumed_independent: Vec::new(),
            restarts: Vec::new(),
        })
    }

    /// Whether every Liouvillian solution is known.
    fn is_decided(&self) -> bool {
        self.space.is_exhaustive && self.opaque.is_zero() && !matches!(self.particular, Particular::Undetermined)
    }

    fn unroll(&self, given: &BTreeMap<i64, K::Element>, right: &Right<'_, K>, end: i64) -> Result<Option<Family<K>>> {
        let row = |n: i64| Ok((right.at)(n)?.map(|right| Row::new(self.weights(n), right)));
        let start = self.writer.first;
        let limits = &self.space.lattice.limits;
        limits.check(Limit::Terms, end - start, "the number of terms up to the last value")?;
        Conditions { field: self.field(), order: self.space.order(), row: &row, holds_from: self.holds_from, given }
            .unroll(start, end, limits)
    }

    /// The index up to which formulas are compared with terms.
    fn compared_until(&self) -> i64 {
        self.regular_from + SLACK + self.checked() + self.order()
    }

    fn checked(&self) -> i64 {
        if self.field().generators().len() > FEW_GENERATORS { 1 } else { CHECKED }
    }

    /// The formula of a sequence with these terms from the first index on, and the index from which it gives them.
    fn formula_of(&self, terms: &[K::Element], particular: &Germ<K>) -> Result<Option<(Formula, i64)>> {
        let k = self.field();
        let start = self.writer.first;
        let window = self.regular_from..self.regular_from + self.order();
        let excess = terms[(window.start - start) as usize..].iter().zip(particular.values(window.clone()));
        let excess: Vec<_> = excess.map(|(term, own)| k.sub(term, &own)).collect();
        let Some(weights) = self.space.coordinates(window.start, &excess) else { return Ok(None) };
        let written = self.writer.germ(&particular.plus(&self.space.basis, &weights))?;
        // What the formula misses at each index, from the last one at which it is undefined.
        let mut missing = Vec::new();
        for (n, term) in (start..self.compared_until()).zip(terms) {
            match written.value(k, self.writer.variable, n)? {
                Some(value) => missing.push((n, k.sub(term, &value))),
                None => missing.clear(),
            }
            let agreeing = missing.iter().rev().take_while(|(n, value)| *n >= self.regular_from && k.is_zero(value));
            if agreeing.count() as i64 == self.order() + self.checked() {
                break;
            }
        }
        let defined_from = missing.first().map_or(self.compared_until(), |(n, _)| *n);
        let valid_from = missing.iter().rfind(|(_, value)| !k.is_zero(value)).map_or(defined_from, |(n, _)| n + 1);
        if valid_from > self.regular_from + SLACK {
            return Err(failed_check(&written.formula));
        }
        Ok(Some(match (valid_from > defined_from).then(|| self.ending(&missing)).transpose()?.flatten() {
            Some(ending) => (written.formula + ending, defined_from),
            None => (written.formula, valid_from),
        }))
    }

    /// The sequences with these values for a right side. Their `earlier` terms reach to the regular index.
    pub(super) fn fit(&self, given: &BTreeMap<i64, K::Element>, right: &Right<'_, K>) -> Result<(Outcome, Vec<i64>)> {
        let end = given.keys().next_back().map_or(0, |last| last + 1).max(self.compared_until());
        let Some(family) = self.unroll(given, right, end)? else { return Ok((Outcome::Impossible, Vec::new())) };
        let mut free = Vec::new();
        let mut valid_from = family.start;
        for direction in &family.directions {
            let Some((formula, from)) = self.formula_of(direction, &Germ::zero(&self.space.lattice))? else {
                return Ok((Outcome::TooFewValues, family.restarts));
            };
            valid_from = valid_from.max(from);
            free.extend((!formula.is_zero()).then(|| without_constant(&formula, self.writer.variable)));
        }
        let fitted = right.solution.map(|solution| self.formula_of(&family.base, solution)).transpose()?;
        let Some((formula, from)) = fitted.flatten() else {
            return Ok((if self.is_decided() { Outcome::NoClosedForm } else { Outcome::NotFound }, family.restarts));
        };
        let formula = free.iter().fold(formula, reduced_by);
        let valid_from = valid_from.max(from);
        let k = self.field();
        let is_fixed = |i: &usize| family.directions.iter().all(|direction| k.is_zero(&direction[*i]));
        let count = if self.opaque.is_zero() { valid_from } else { self.compared_until() } - family.start;
        let earlier = (0..count as usize)
            .filter(is_fixed)
            .map(|i| (family.start + i as i64, Formula::factored_element(k, &family.base[i])));
        Ok((Outcome::Found(Solution { formula, free, valid_from, earlier: earlier.collect() }), family.restarts))
    }

    /// The index after the first terms, if they are more than the order and do not satisfy the recurrence.
    fn late_start(&self, given: &BTreeMap<i64, K::Element>, right: &Right<'_, K>) -> Result<Option<i64>> {
        let end = (self.writer.first..).find(|index| !given.contains_key(index)).unwrap_or(i64::MAX);
        if self.holds_from.is_some() || end - self.writer.first <= self.order() {
            return Ok(None);
        }
        Ok((!self.opaque.is_zero() || self.unroll(given, right, end)?.is_none()).then_some(end))
    }

    pub(super) fn answer(mut self, given: &BTreeMap<i64, K::Element>) -> Result<Answer> {
        let mut answer = self.general()?;
        let at = |n: i64| self.value(&self.closed, n);
        answer.late_start = self.late_start(given, &Right { at: &at, solution: None })?;
        if let Some(index) = answer.late_start {
            self.holds_from = Some(index - self.order());
            self.regular_from = self.regular_from.max(index - self.order());
        }
        if !given.is_empty() {
            let at = |n: i64| self.value(&self.closed, n);
            (answer.outcome, answer.restarts) =
                self.fit(given, &Right { at: &at, solution: self.particular.found() })?;
        }
        if self.opaque.is_zero() { Ok(answer) } else { self.with_opaque_terms(answer, given) }
    }
}

fn has_readable_term<K: Scalars>(reader: &Reader<'_, K>, sum: &Formula) -> Result<bool> {
    sum.terms().iter().try_fold(false, |found, term| Ok(found || reader.read(term)?.is_some()))
}
