//! The first values of a definite sum by direct addition, which start its recurrence and check it.

use crate::calculus::Element;
use crate::closed_form::{Recurrence, Scalars};
use crate::control::{Limit, Limits, announce};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::Formula;
use crate::holonomic::{HolonomicSequence, Sequences};
use crate::ore::{Operator, Standard};
use crate::telescoping::{End, SumRecurrence};
use crate::tower::Tower;

/// So many equations past the index from which the recurrence is proved are checked.
const CHECKED: i64 = 3;
/// With more generators than this, each further sum costs several times the last, and only one is.
const FEW_GENERATORS: usize = 2;

/// A recurrence, and the terms up to where it gives all the others.
pub(super) struct Started<K: Field> {
    operator: Operator<Standard<Tower<K>>>,
    right: Formula,
    pub(super) holds_from: i64,
    pub(super) start: i64,
    pub(super) initial: Vec<Element<K>>,
}

/// Indices before the start, each with its sum if that is defined.
type Earlier<K> = Vec<(i64, Option<Element<K>>)>;

impl<K: Scalars> Started<K> {
    /// A sum may satisfy a recurrence of lower order than its term's telescoper, and that is far quicker to solve.
    pub(super) fn minimized(self, limits: &Limits) -> Result<Self> {
        if !self.right.is_zero() || self.operator.ord() < 2 {
            return Ok(self);
        }
        let sequence = HolonomicSequence::new(&self.operator, self.start, &self.initial, limits)?.minimized()?;
        if sequence.operator().ord() == self.operator.ord() {
            return Ok(self);
        }
        let (operator, initial) = (sequence.operator().clone(), sequence.initial().to_vec());
        Ok(Self { operator, initial, holds_from: sequence.valid_from(), ..self })
    }
}

pub(super) struct Adder<'a, K: Field> {
    pub(super) builder: &'a Sequences<'a, K>,
    /// In the generators of the builder's field.
    pub(super) sum: &'a Formula,
    pub(super) ends: &'a [End; 2],
    pub(super) n: &'a str,
}

impl<K: Scalars> Adder<'_, K> {
    fn count(&self, n: i64) -> Result<i64> {
        Ok(self.ends[1].at(n)? - self.ends[0].at(n)? + 1)
    }

    /// The first `length` sums; `None` where a term is undefined or the range runs backwards.
    fn sums(&self, length: i64) -> Result<Vec<Option<Element<K>>>> {
        let work = length.saturating_mul(self.count(length)?.max(1)) / 2;
        self.builder.lattice().limits.check(Limit::Effort, work, "the number of terms to add for the first sums")?;
        let add = |n: i64| {
            announce(&|| format!("the sum at {n}, of the first {length}"));
            if self.count(n)? < 0 { Ok(None) } else { self.builder.term(self.sum, n) }
        };
        (0..length).map(add).collect()
    }

    /// Adds up past the last singular index, and finds where the recurrence begins to hold.
    pub(super) fn started(
        &self,
        SumRecurrence { operator, right, from }: &SumRecurrence<K>,
    ) -> Result<(Earlier<K>, Started<K>)> {
        let (lattice, k, order) = (self.builder.lattice(), operator.field(), operator.ord());
        let regular = lattice.past_zeros(operator.leading(), 0)?;
        let checked = if k.generators().len() > FEW_GENERATORS { 1 } else { CHECKED };
        let sums = self.sums(regular.max(*from) + checked + order as i64)?;
        let start = sums.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
        if start as i64 > *from {
            return Err(Error::undefined(format!("a term of the sum is undefined at {} = {}", self.n, start - 1)));
        }
        let (mut initial, mut holds_from): (Vec<_>, _) =
            (sums[start..].iter().flatten().cloned().collect(), start as i64);
        for (n, window) in (start as i64..).zip(initial.windows(order + 1)) {
            let weights: Vec<_> = operator.numerators().iter().map(|c| c.evaluate(&lattice.point(n))).collect();
            if self.builder.term(right, n)? != Some(k.dot(weights.iter().zip(window))) {
                holds_from = n + 1;
            }
        }
        if holds_from > *from {
            let message =
                format!("a fault in indicial: the recurrence of the sum fails at the index {}", holds_from - 1);
            return Err(Error::new(ErrorKind::Internal, message));
        }
        initial.truncate(holds_from.max(regular) as usize - start + order);
        let earlier = (0..).zip(sums).take(start).filter(|(n, _)| self.count(*n).is_ok_and(|count| count >= 0));
        Ok((
            earlier.collect(),
            Started { operator: operator.clone(), right: right.clone(), holds_from, start: start as i64, initial },
        ))
    }

    pub(super) fn value(&self, a: &Element<K>) -> Formula {
        self.builder.built(()).written(a)
    }

    pub(super) fn coefficients(&self, started: &Started<K>) -> Vec<Formula> {
        let point = self.builder.lattice().written_point(self.n);
        started.operator.numerators().iter().map(|c| self.builder.shown(&Formula::polynomial(c, &point))).collect()
    }

    pub(super) fn written(&self, started: &Started<K>) -> Recurrence {
        let equation =
            Recurrence::new(self.n, self.coefficients(started)).with_right_side(self.builder.shown(&started.right));
        let values = (started.start..).zip(&started.initial);
        values.fold(equation.holding_from(started.holds_from), |all, (n, a)| all.with_value(n, self.value(a)))
    }
}
