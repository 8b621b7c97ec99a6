//! Adding up many consecutive values of a hypergeometric term, in a balanced tree.

use std::ops::Range;

use crate::control::{Limits, cost, parallel};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::sequence::engine;
use crate::tower::RationalFunction;

/// The growth of the partial sums is judged from this many of them.
const SAMPLES: usize = 1_024;
const LEAF: usize = 8;
const PARALLEL_FROM: usize = 4_096;

/// The terms `weight(n)·h(n)`, where `h(n + 1) = h(n)·above(n)/below(n)`. `below` vanishes at most at the last point.
pub(super) struct Run<'a, K: Field> {
    pub(super) weight: &'a RationalFunction<K>,
    pub(super) above: &'a Polynomial<K>,
    pub(super) below: &'a Polynomial<K>,
}

/// The sum over a stretch, and the value of `h` after it.
struct Stretch<E> {
    sum: E,
    next: E,
}

impl<K: Field> Run<'_, K> {
    /// The sum, given `h` at the first point. `None` if the weight has a pole.
    pub(super) fn sum(&self, first: K::Element, points: Range<usize>, limits: &Limits) -> Result<Option<K::Element>> {
        let k = self.weight.field();
        // With parameters, the gcds of two large halves cost more than all the small steps.
        let one_by_one = if k.generators().is_empty() { points.len().min(SAMPLES) } else { points.len() };
        let (mut head, mut samples) = (Stretch { sum: k.zero(), next: first }, Vec::new());
        for point in points.clone().take(one_by_one) {
            if self.advance(&mut head, point).is_none() {
                return Ok(None);
            }
            if samples.len() < SAMPLES {
                samples.push(head.sum.clone());
                if samples.len().is_power_of_two() {
                    check_growth(k, &samples, points.len(), limits)?;
                }
            }
        }
        Ok(self.stretch(points.start + one_by_one..points.end).map(|rest| self.join(head, &rest).sum))
    }

    fn advance(&self, stretch: &mut Stretch<K::Element>, point: usize) -> Option<()> {
        let k = self.weight.field();
        let point = k.natural(point);
        stretch.sum = k.add(&stretch.sum, &k.mul(&stretch.next, &self.weight.evaluate(&point)?));
        if self.above != self.below
            && let Some(ratio) = k.div(&self.above.evaluate(&point), &self.below.evaluate(&point))
        {
            stretch.next = k.mul(&stretch.next, &ratio);
        }
        Some(())
    }

    /// With `h` equal to 1 at the first point.
    fn stretch(&self, points: Range<usize>) -> Option<Stretch<K::Element>> {
        let k = self.weight.field();
        if points.len() <= LEAF {
            let mut stretch = Stretch { sum: k.zero(), next: k.one() };
            return points.into_iter().try_for_each(|point| self.advance(&mut stretch, point)).map(|()| stretch);
        }
        let middle = points.start + points.len() / 2;
        let ranges = vec![points.start..middle, middle..points.end];
        let mut halves = parallel::map(points.len() > PARALLEL_FROM, ranges, |half| self.stretch(half));
        let second = halves.pop()??;
        Some(self.join(halves.pop()??, &second))
    }

    fn join(&self, first: Stretch<K::Element>, second: &Stretch<K::Element>) -> Stretch<K::Element> {
        let k = self.weight.field();
        Stretch { sum: k.add(&first.sum, &k.mul(&first.next, &second.sum)), next: k.mul(&first.next, &second.next) }
    }
}

/// A few short sums say too little to refuse on.
fn check_growth<K: Field>(k: &K, samples: &[K::Element], count: usize, limits: &Limits) -> Result<()> {
    const EVIDENCE_BITS: u64 = 10_000;
    if samples.len() < SAMPLES && (samples.len() < 16 || k.size(&samples[samples.len() - 1]) < EVIDENCE_BITS) {
        return Ok(());
    }
    limits.check_bits(engine::bit_growth(k, samples).at(count), "the sum")?;
    limits.check_size(cost::direct_sum(engine::memory_growth(k, samples).at(count)), "the sum")
}
