//! Continuing one candidate series, term by term, along the induced recurrence.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::basis::IndexRing;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::induction::Induced;
use crate::poly::Polynomial;
use crate::sequence::engine;
use crate::series::{End, Series, Tail};

pub(super) type Inducer<K> = Arc<dyn Fn(usize) -> Result<Induced<K>> + Send + Sync>;

/// A series under construction. A *place* is an index counted in the direction of the series, so places rise.
#[derive(Clone)]
pub(super) struct Candidate<K: Field> {
    pub(super) start: i64,
    pub(super) terms: Vec<K::Element>,
    /// The right side that it has to meet.
    pub(super) right: Option<Series<K>>,
}

/// The induced recurrence, as deep as it has been needed so far.
#[derive(Clone)]
pub(super) struct Stepper<K: Field> {
    induce: Inducer<K>,
    ring: IndexRing<K>,
    end: End,
    limits: Limits,
    /// The term at place `u` first enters the equation at place `u + reach`, which is called the equation of `u`.
    pub(super) reach: i64,
    /// Free of fractions; the true diagonals are these times `content`.
    diagonals: Vec<Polynomial<K>>,
    content: K::Element,
    /// How many diagonals are right, or `None` if all are.
    depth: Option<usize>,
    /// Diagonals of which an unknown multiple may stand at the given distance from the end, or farther.
    unknown: Vec<(usize, Polynomial<K>)>,
    /// The places whose equation does not determine their term, in rising order.
    pub(super) stops: Vec<i64>,
}

impl<K: Field> Stepper<K> {
    pub(super) fn new(induce: Inducer<K>, first: &Induced<K>, depth: usize, end: End, limits: &Limits) -> Self {
        let ring = first.known.index_ring().clone();
        let (reach, content) = (first.known.reach(end).unwrap_or(0), ring.field().one());
        let (diagonals, unknown, stops) = (Vec::new(), Vec::new(), Vec::new());
        let mut stepper =
            Self { induce, ring, end, limits: limits.clone(), reach, diagonals, content, depth: None, unknown, stops };
        stepper.load(first, depth);
        stepper
    }

    fn load(&mut self, induced: &Induced<K>, depth: usize) {
        self.diagonals = induced.known.diagonals_from(self.end);
        self.content = Polynomial::make_jointly_primitive(self.ring.field(), &mut self.diagonals);
        self.depth = (!induced.whole).then_some(depth);
        let distance = |step: i64| (step * self.end.direction() - self.reach) as usize;
        self.unknown =
            induced.unknown.iter().flat_map(|u| u.action()).map(|(step, p)| (distance(step), p.clone())).collect();
    }

    fn deepen(&mut self, depth: usize) -> Result<()> {
        if let Some(old) = self.depth.filter(|&old| old < depth) {
            let depth = depth.min(4 * old).max(2 * old);
            self.load(&(self.induce)(depth)?, depth);
        }
        Ok(())
    }

    pub(super) fn field(&self) -> &K {
        self.ring.field()
    }

    fn point(&self, place: i64) -> K::Element {
        self.ring.point(place * self.end.direction())
    }

    /// The weights of an equation, given the points of its places; the last belongs to the equation's own term.
    fn weights(&self, points: &VecDeque<K::Element>) -> Vec<K::Element> {
        let mut weights = vec![self.field().zero(); self.diagonals.len() - points.len()];
        weights.extend(
            self.diagonals[..points.len()].iter().rev().zip(points).map(|(alpha, point)| alpha.evaluate(point)),
        );
        weights
    }

    /// The points of the places in the equation of the candidate's next term.
    fn points(&self, candidate: &Candidate<K>) -> VecDeque<K::Element> {
        let next = candidate.terms.len();
        (next.saturating_sub(self.diagonals.len() - 1)..=next).map(|i| self.point(candidate.start + i as i64)).collect()
    }

    /// The position in the right side that belongs to the equation of the candidate's next term.
    fn right_position(&self, candidate: &Candidate<K>, right: &Series<K>) -> Option<usize> {
        usize::try_from(candidate.start + candidate.terms.len() as i64 + self.reach - right.start()).ok()
    }

    /// The right side, while it can still contribute.
    fn pending_right<'a>(&self, candidate: &'a Candidate<K>) -> Option<&'a Series<K>> {
        let passed = |right: &Series<K>| {
            right.finite_length().is_some_and(|length| self.right_position(candidate, right) >= Some(length))
        };
        candidate.right.as_ref().filter(|right| !passed(right))
    }

    /// Whether all the candidate's further terms are zero.
    fn has_ended(&self, candidate: &Candidate<K>) -> bool {
        let recent = &candidate.terms[candidate.terms.len().saturating_sub(self.diagonals.len() - 1)..];
        self.depth.is_none() && self.pending_right(candidate).is_none() && self.field().all_zero(recent)
    }

    /// By how much the equation of the next term fails if that term is 0, and the term's own weight.
    /// `None` if the right side is unknown there.
    fn defect(&self, candidate: &Candidate<K>) -> Result<Option<(K::Element, K::Element)>> {
        let k = self.field();
        let mut weights = self.weights(&self.points(candidate));
        let own = weights.pop().expect("there is a first diagonal");
        let mut defect = k.dot(weights.iter().rev().zip(candidate.terms.iter().rev()));
        if let Some((right, position)) =
            candidate.right.as_ref().and_then(|right| Some((right, self.right_position(candidate, right)?)))
        {
            // Asking ahead keeps a right side that recomputes its terms from doing so at every step.
            right.compute((position + 1).next_power_of_two())?;
            let Some(value) = right.window(position, position + 1)?.pop() else { return Ok(None) };
            defect = k.sub(&defect, &k.quotient(&value, &self.content));
        }
        Ok(Some((defect, own)))
    }

    /// The position of the first equation that truncated coefficients leave open.
    fn horizon(&self, candidate: &Candidate<K>) -> usize {
        let k = self.field();
        let first_affected = |(distance, p): &(usize, Polynomial<K>)| {
            let mut terms = (candidate.start..).zip(&candidate.terms);
            Some(terms.position(|(place, c)| !k.is_zero(c) && !k.is_zero(&p.evaluate(&self.point(place))))? + distance)
        };
        self.unknown.iter().filter_map(first_affected).min().unwrap_or(usize::MAX)
    }

    /// Extends the candidate to `count` terms, with 0 at every stop, unless it ends or becomes unknown sooner.
    pub(super) fn extend(&mut self, candidate: &mut Candidate<K>, count: usize) -> Result<Tail> {
        engine::check_growth(self.field(), &[], count, &self.limits)?;
        while candidate.terms.len() < count {
            if self.has_ended(candidate) {
                return Ok(Tail::Zero);
            }
            let too_shallow = self.depth.is_some_and(|depth| depth <= candidate.terms.len());
            if too_shallow || candidate.terms.len().is_power_of_two() {
                engine::check_growth(self.field(), &candidate.terms, count, &self.limits)?;
            }
            if too_shallow {
                self.deepen(count)?;
                continue;
            }
            if self.pending_right(candidate).is_some() {
                let Some((defect, own)) = self.defect(candidate)? else { return Ok(Tail::Unknown) };
                let k = self.field();
                let stop = self.stops.binary_search(&(candidate.start + candidate.terms.len() as i64)).is_ok();
                candidate.terms.push(if stop { k.zero() } else { k.quotient(&defect, &k.neg(&own)) });
            } else {
                self.unroll(candidate, count.min(self.depth.unwrap_or(count)))?;
            }
            let horizon = self.horizon(candidate);
            if horizon < candidate.terms.len() {
                candidate.terms.truncate(horizon);
                return Ok(Tail::Unknown);
            }
        }
        Ok(Tail::Pending)
    }

    fn unroll(&self, candidate: &mut Candidate<K>, count: usize) -> Result<()> {
        let (k, order, start) = (self.field(), self.diagonals.len() - 1, candidate.start);
        let mut points = self.points(candidate);
        engine::extend(k, &mut candidate.terms, order, count, &self.limits, |position| {
            let place = start + position as i64;
            let stop = self.stops.binary_search(&place).is_ok();
            let step =
                if stop { Polynomial::monomial(k, k.one(), order).into_coefficients() } else { self.weights(&points) };
            points.push_back(self.point(place + 1));
            if points.len() > order + 1 {
                points.pop_front();
            }
            Some(step)
        })
    }

    /// By how much the candidate fails the equation of the stop `place`, or `None` if that is unknown.
    /// Bridging more places than the limit `gap` allows is refused, unless the candidate ends early.
    pub(super) fn defect_at(
        &mut self,
        candidate: &mut Candidate<K>,
        place: i64,
        gap: Limit,
    ) -> Result<Option<K::Element>> {
        /// How far to look for an early end before refusing.
        const PROBE: usize = 64;
        let zero = self.field().zero();
        let Ok(count) = usize::try_from(place - candidate.start) else { return Ok(Some(zero)) };
        let allowed = self.limits.check(gap, count, "the distance between two exponents");
        let tail =
            self.extend(candidate, if allowed.is_ok() { count } else { count.min(PROBE + self.diagonals.len()) })?;
        if self.has_ended(candidate) {
            return Ok(Some(zero));
        }
        if tail == Tail::Unknown {
            return Ok(None);
        }
        allowed?;
        self.deepen(count + 1)?;
        Ok(self.defect(candidate)?.filter(|_| self.horizon(candidate) > count).map(|(defect, _)| defect))
    }
}
