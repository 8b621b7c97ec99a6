//! From a certificate to a value: the points at which a sum fails to telescope.
//!
//! Let the factors satisfy `B(k)·H(k + 1) = A(k)·H(k)`, and write the antidifference as `g(k)·H(k)` with
//! `g(k + 1) = B(k)·y(k)`. With `c = A·y`, the summand is `(c - g + r)·H`, and `c(k)·H(k) = g(k + 1)·H(k + 1)` wherever
//! `y` has no pole. So the sum telescopes unless a zero of a denominator of `y`, `g`, `c` or `r` lies in the range.
//! Each such zero is shown to do no harm, or is left out of the range, or becomes an exception or a condition.

use std::collections::BTreeSet;

use super::class::Class;
use super::direct::Total;
use super::facts::is_number;
use super::range::{Place, Range};
use super::value::{Evaluator, integer_of};
use super::{Hypergeometric, Telescoping};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::ore::orbit::orbits;
use crate::ore::{AlgebraExt, Shift};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// A zero that needs more exceptions than this to stay outside the range becomes a condition.
const MOST_EXCEPTIONS: u64 = 64;

/// A summand as `after(k) - before(k) + remainder(k)`, all in its own factors: `c·H`, `g·H` and `r·H`.
pub(super) struct Parts<K: IntegerRoots> {
    pub(super) before: Hypergeometric<K>,
    pub(super) after: Hypergeometric<K>,
    pub(super) remainder: Hypergeometric<K>,
    /// `y`.
    link: RationalFunction<K>,
}

impl<K: IntegerRoots + Factorization> Parts<K> {
    /// Without a reduction, the total is zero.
    pub(super) fn new(total: &Hypergeometric<K>, reduction: Option<&Telescoping<K>>, limits: &Limits) -> Result<Self> {
        let multiple = |f: Option<&RationalFunction<K>>| {
            f.map_or_else(|| total.clone(), |f| total.with_rational(f * &total.rational))
        };
        let before = multiple(reduction.map(|reduction| &reduction.certificate));
        let remainder = multiple(reduction.map(|reduction| &reduction.remainder));
        let step = total.step(limits)?;
        let link = before.rational.shift(1).over(&step.below.into());
        let after = total.with_rational(&link * RationalFunction::from(step.above));
        Ok(Self { before, after, remainder, link })
    }

    fn denominators(&self) -> [&Polynomial<K>; 3] {
        [&self.before, &self.after, &self.remainder].map(|part| part.rational.denominator())
    }
}

/// The points from `first` to `last`, which the range must avoid.
#[derive(Clone, PartialEq)]
pub(super) struct Barrier<K: IntegerRoots> {
    pub(super) first: K::Element,
    pub(super) last: K::Element,
}

/// The terms after the first `head` and before the last `tail` telescope, if there are any, if the range avoids the
/// barriers, and if none of the exceptions vanishes.
pub(super) struct Breaks<K: IntegerRoots> {
    pub(super) head: i64,
    pub(super) tail: i64,
    /// Polynomials in the name of the upper bound, or constants.
    pub(super) exceptions: Vec<Polynomial<K>>,
    pub(super) barriers: Vec<Barrier<K>>,
}

impl<K: IntegerRoots + Factorization> Breaks<K> {
    /// `None` if the sum breaks at a place that cannot be described.
    pub(super) fn find(class: &Class<K>, parts: &Parts<K>, range: &Range<'_, K>) -> Result<Option<Self>> {
        let k = range.field();
        let breaks = Self { head: class.head, tail: 0, exceptions: Vec::new(), barriers: Vec::new() };
        let mut search = Search { class, parts, range, breaks };
        let mut hazards = Polynomial::one(k);
        for p in parts.denominators().into_iter().chain([parts.link.denominator()]).chain(&class.hazards) {
            search.except([p.content()]);
            hazards = hazards.lcm(&without_numbers_outside(p, range)?);
        }
        let poles = class.members.iter().fold(Polynomial::one(k), |lcm, term| lcm.lcm(term.rational.denominator()));
        for orbit in orbits(Shift::new(k.clone()).rule(), [&hazards, &poles])? {
            // The member at a position has its zeros that many steps below the representative's.
            let [zeros, poles] = [0, 1].map(|which| orbit.positions(which).map(|(position, _)| -position).collect());
            if !search.settle_orbit(&orbit.representative, &zeros, &poles)? {
                return Ok(None);
            }
        }
        Ok(Some(search.breaks))
    }
}

/// Drops the zeros of a rational polynomial that are no integers of the range, which spares factoring it.
fn without_numbers_outside<K: IntegerRoots + Factorization>(
    p: &Polynomial<K>,
    range: &Range<'_, K>,
) -> Result<Polynomial<K>> {
    let k = range.field();
    if p.monic().to_rational().is_none() {
        return Ok(p.clone());
    }
    let mut factors = Vec::new();
    for root in p.integer_roots()?.iter().map(|root| k.big_integer(root)) {
        factors.extend((!matches!(range.place(&root)?, Place::Outside)).then(|| Polynomial::with_root(k, &root)));
    }
    Ok(Polynomial::product(k, factors))
}

struct Search<'a, K: IntegerRoots> {
    class: &'a Class<K>,
    parts: &'a Parts<K>,
    range: &'a Range<'a, K>,
    breaks: Breaks<K>,
}

impl<K: IntegerRoots + Factorization> Search<'_, K> {
    fn except(&mut self, elements: impl IntoIterator<Item = K::Element>) {
        let k = self.range.field();
        self.breaks.exceptions.extend(elements.into_iter().map(|a| Polynomial::constant(k, a)));
    }

    /// Deals with the points that lie the given steps above a zero of the irreducible `p`. False if that is impossible.
    fn settle_orbit(&mut self, p: &Polynomial<K>, zeros: &BTreeSet<i64>, poles: &BTreeSet<i64>) -> Result<bool> {
        let k = self.range.field();
        if p.deg() > 1 && p.coefficients().iter().all(|c| is_number(k, c)) {
            return Ok(true);
        }
        let root = (p.deg() == 1).then(|| k.neg(&p.coefficient(0)));
        let (mut starts, mut ends, mut open) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        for &zero in zeros {
            let mut poles = poles.clone();
            if let Some(root) = &root {
                let point = k.add(root, &k.integer(zero));
                if self.settle_point(&point)? {
                    continue;
                }
                poles.extend(self.poles_of_factors(&point)?.into_iter().map(|distance| zero + distance));
            }
            // A range that holds the zero but not the pole begins or ends between them.
            match poles.into_iter().min_by_key(|pole| pole.abs_diff(zero)) {
                Some(pole) if pole < zero => starts.extend(pole + 1..=zero),
                Some(pole) => ends.extend(zero..pole),
                None => open.push(zero),
            }
        }
        let p = p.clone().primitive();
        self.except(starts.into_iter().map(|steps| p.evaluate(&self.range.after_start(-steps))));
        self.breaks.exceptions.extend(ends.into_iter().map(|steps| self.range.at_end(&p, -steps)));
        let (Some(first), Some(last)) = (open.first(), open.last()) else { return Ok(true) };
        // An inequality needs a real number.
        let Some(root) = root.filter(|root| k.specialize(root, 0).is_some()) else { return Ok(false) };
        let [first, last] = [first, last].map(|steps| k.add(&root, &k.integer(*steps)));
        self.breaks.barriers.push(Barrier { first, last });
        Ok(true)
    }

    /// Whether the point is outside the range, harmless, or left to the head or the tail.
    fn settle_point(&mut self, point: &K::Element) -> Result<bool> {
        let k = self.range.field();
        match self.range.place(point)? {
            Place::Outside => {}
            _ if self.is_harmless(point)? => {}
            Place::AfterStart(steps) => self.breaks.head = self.breaks.head.max(steps + 1),
            Place::BeforeEnd(steps) => self.breaks.tail = self.breaks.tail.max(steps + 1),
            Place::Unknown => {
                let outside = self.range.margins(point).into_iter().map(|margin| k.sub(&k.integer(-1), &margin));
                let found = outside.filter_map(|a| self.range.facts.exceptions_to_nonnegative(&a, MOST_EXCEPTIONS));
                let Some(exceptions) = found.min_by_key(Vec::len) else { return Ok(false) };
                self.except(exceptions);
            }
        }
        Ok(true)
    }

    /// Whether both identities hold at the point, as the values there show.
    fn is_harmless(&mut self, point: &K::Element) -> Result<bool> {
        let k = self.range.field();
        let Parts { before, after, remainder, .. } = self.parts;
        let next = k.add(point, &k.one());
        let mut divisors: Vec<_> = self.parts.denominators().map(|p| p.evaluate(point)).into();
        divisors.push(before.rational.denominator().evaluate(&next));
        if divisors.iter().any(|divisor| k.is_zero(divisor)) {
            return Ok(false);
        }
        let evaluator = Evaluator::with_exceptions(self.range.containing(point), self.range.limits);
        let mut link = Total::zero();
        let mut holds =
            link.add_value(after, point, &evaluator)? && link.add_value(&before.negated(), &next, &evaluator)?;
        let mut split = Total::zero();
        if self.class.members.len() > 1 {
            let whole = after.with_rational(&before.rational - &after.rational - &remainder.rational);
            for term in self.class.members.iter().chain([&whole]) {
                holds = holds && split.add_value(term, point, &evaluator)?;
            }
        }
        let is_harmless = holds && link.is_zero() && split.is_zero();
        if is_harmless {
            self.except(divisors.into_iter().chain(evaluator.into_exceptions()));
        }
        Ok(is_harmless)
    }

    /// The distances from a point of the range to nearby points at which a factor has a pole.
    fn poles_of_factors(&self, point: &K::Element) -> Result<Vec<i64>> {
        let k = self.range.field();
        let facts = self.range.containing(point);
        let mut distances = Vec::new();
        for term in &self.class.members {
            for other in term.turning_points().iter().chain([point]) {
                let is_near = |distance: &i64| distance.unsigned_abs() <= self.range.limits.get(Limit::Dispersion);
                let distance = integer_of(k, &k.sub(other, point))?.filter(is_near);
                distances.extend(distance.filter(|_| term.has_pole_at(other, &facts)));
            }
        }
        Ok(distances)
    }
}
