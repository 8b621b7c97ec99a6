//! Summing a series term by term in fixed point, which is the fastest way up to some thousands of digits.

use std::collections::VecDeque;
use std::ops::Range;

use super::integers::{IntegerRecurrence, Layout};
use super::partial_sum::{PartialSum, binomials};
use super::words::{Batch, ERROR_UNITS};
use crate::ball::{Ball, Magnitude};
use crate::integer::{Int, Integer};

/// A partial sum in multiples of its unit.
pub(super) struct Fixed {
    window: VecDeque<Vec<Int>>,
    /// The terms since it was made.
    sums: Vec<Vec<Int>>,
    unit: i64,
    /// A bound on the sum of the rounding errors in each part, in units.
    roundings: usize,
}

impl Fixed {
    pub(super) fn new(sum: &mut PartialSum, integers: &IntegerRecurrence, residuals: &[Magnitude]) -> Self {
        let (layout, unit) = (&integers.layout, sum.unit);
        let is_rounded = sum.window.iter().flatten().any(|u| u.lowest_bit().is_some_and(|lowest| lowest < unit));
        if is_rounded {
            sum.residual += residuals.iter().copied().sum::<Magnitude>().shifted(unit + 1);
        }
        Self {
            window: sum
                .window
                .iter()
                .map(|term| layout.components(term).map(|part| part.units(unit)).collect())
                .collect(),
            sums: vec![vec![Int::ZERO; layout.width()]; sum.sums.len()],
            unit,
            roundings: 0,
        }
    }

    /// With `may_use_words`, the fast path is taken where it applies.
    pub(super) fn advance(all: &mut [Self], integers: &IntegerRecurrence, indices: Range<usize>, may_use_words: bool) {
        let batch = may_use_words.then(|| Batch::new(integers, indices.clone(), all[0].sums.len())).flatten();
        let mut slow = Vec::new();
        for own in all.iter_mut().filter(|own| own.window.iter().flatten().any(|part| !part.is_zero())) {
            own.roundings += ERROR_UNITS * indices.len();
            if batch.as_ref().and_then(|batch| batch.advance(&mut own.window, &mut own.sums)).is_none() {
                slow.push(own);
            }
        }
        let mut values = Vec::new();
        for n in indices.take(if slow.is_empty() { 0 } else { usize::MAX }) {
            integers.evaluate(n, &mut values);
            let weights = Vec::from_iter(binomials(n, slow[0].sums.len()));
            slow.iter_mut().for_each(|own| own.push(&integers.layout, &values, &weights));
        }
    }

    /// One more term, from the values of the numerators and the denominator.
    fn push(&mut self, layout: &Layout, values: &[Int], weights: &[Int]) {
        let mut term = vec![Int::ZERO; layout.width()];
        for (numerator, earlier) in values.chunks(layout.width()).zip(&self.window) {
            for &([i, j, k], is_subtracted) in &layout.products {
                match is_subtracted {
                    true => term[k].add_product(&-&numerator[i], &earlier[j]),
                    false => term[k].add_product(&numerator[i], &earlier[j]),
                }
            }
        }
        term.iter_mut().for_each(|part| *part = &*part / &values[values.len() - 1]);
        for (sum, weight) in self.sums.iter_mut().zip(weights) {
            sum.iter_mut().zip(&term).for_each(|(sum, part)| sum.add_product(weight, part));
        }
        self.window.push_front(term);
        self.window.pop_back();
    }

    /// The residual that would be left by stopping here.
    pub(super) fn truncation(&self, residuals: &[Magnitude]) -> Magnitude {
        let size = |term: &Vec<Int>| match term.iter().map(Int::bits).max() {
            None | Some(0) => Magnitude::ZERO,
            Some(bits) => Magnitude::two_to(self.unit + bits as i64 + 1),
        };
        self.window.iter().zip(residuals).map(|(term, residual)| size(term) * *residual).sum()
    }

    /// Adds the terms and their rounding errors, and hands the window back.
    pub(super) fn finish(self, sum: &mut PartialSum, integers: &IntegerRecurrence) {
        let term = |parts: &Vec<Int>| {
            integers.layout.term(&Vec::from_iter(parts.iter().map(|part| Ball::dyadic(part, self.unit))))
        };
        for (total, own) in sum.sums.iter_mut().zip(&self.sums) {
            total.iter_mut().zip(term(own)).for_each(|(total, own)| *total = &*total + own);
        }
        sum.window = self.window.iter().map(term).collect();
        sum.residual += Magnitude::new(self.roundings as f64, self.unit + 1);
    }
}
