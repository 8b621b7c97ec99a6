//! Summing a series term by term in fixed point, which is the fastest way up to some thousands of digits.

use std::collections::VecDeque;

use super::partial_sum::{PartialSum, binomials};
use super::whole::Whole;
use crate::ball::{Ball, Magnitude};
use crate::integer::{Int, Integer};

/// A partial sum in multiples of its unit.
pub(super) struct Fixed {
    window: VecDeque<Vec<Int>>,
    /// The terms since it was made.
    sums: Vec<Vec<Int>>,
    unit: i64,
    /// How many terms were rounded.
    roundings: usize,
}

impl Fixed {
    pub(super) fn new(sum: &mut PartialSum, whole: &Whole, residuals: &[Magnitude]) -> Self {
        let (layout, unit) = (&whole.layout, sum.unit);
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

    pub(super) fn advance(all: &mut [Self], whole: &Whole, indices: std::ops::Range<usize>) {
        let (mut values, width) = (Vec::new(), whole.layout.width());
        for n in indices {
            whole.evaluate(n, &mut values);
            let Some((denominator, numerators)) = values.split_last() else { return };
            let weights = Vec::from_iter(binomials(n, all[0].sums.len()));
            for Self { window, sums, roundings, .. } in &mut *all {
                let mut term = vec![Int::ZERO; width];
                for (numerator, earlier) in numerators.chunks(width).zip(&*window) {
                    for &([i, j, k], is_subtracted) in &whole.layout.products {
                        match is_subtracted {
                            true => term[k].add_product(&-&numerator[i], &earlier[j]),
                            false => term[k].add_product(&numerator[i], &earlier[j]),
                        }
                    }
                }
                *roundings += usize::from(term.iter().any(|part| !part.is_zero()));
                term.iter_mut().for_each(|part| *part = part.div_rem(denominator).0);
                for (sum, weight) in sums.iter_mut().zip(&weights) {
                    sum.iter_mut().zip(&term).for_each(|(sum, part)| sum.add_product(weight, part));
                }
                window.push_front(term);
                window.pop_back();
            }
        }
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
    pub(super) fn finish(self, sum: &mut PartialSum, whole: &Whole) {
        let term = |parts: &Vec<Int>| {
            whole.layout.term(&Vec::from_iter(parts.iter().map(|part| Ball::dyadic(part, self.unit))))
        };
        for (total, own) in sum.sums.iter_mut().zip(&self.sums) {
            total.iter_mut().zip(term(own)).for_each(|(total, own)| *total = &*total + own);
        }
        sum.window = self.window.iter().map(term).collect();
        sum.residual += Magnitude::new(self.roundings as f64, self.unit + 1);
    }
}
