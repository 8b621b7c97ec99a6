//! The kernels on vectors of any width.

use super::lanes::Summing;
use super::transform::Butterflies;
use super::{Kernels, Task};
use crate::control::checkpoint;
use crate::field::Field;

/// This many sums are under way together, which hides the latency of a product.
const UNROLL: usize = 4;
/// So many terms below 2⁵² cannot overflow a word.
const MOST_TERMS: usize = 2048;

type Sums<V> = [[V; 2]; UNROLL];

#[derive(Clone, Copy)]
struct Wide<L: Summing> {
    lanes: L,
    prime: L::Vector,
}

#[inline(always)]
pub(super) fn perform<L: Summing>(l: L, kernels: &Kernels, task: Task<'_>) {
    let (k, [radix, ..]) = (&kernels.field, kernels.radices);
    let wide = Wide { lanes: l, prime: l.splat(k.characteristic()) };
    match task {
        Task::Combine { target, weights, rows } => wide.combine(kernels, target, weights, rows),
        Task::Convolve { target, pairs } => wide.convolve(kernels, target, pairs),
        Task::Scale { target, factor } => {
            let factor = l.factor(l.splat(k.mul(&factor, &radix)));
            for vector in target.chunks_mut(L::WIDTH) {
                l.store(vector, wide.times(l.load(vector), factor));
            }
        }
        Task::AddMultiple { target, factor, source } => {
            let factor = l.factor(l.splat(k.mul(&factor, &radix)));
            for (vector, source) in target.chunks_mut(L::WIDTH).zip(source.chunks(L::WIDTH)) {
                l.store(vector, wide.plus(l.load(vector), wide.times(l.load(source), factor)));
            }
        }
        Task::Multiply { target, source } => {
            let square = l.factor(l.splat(k.mul(&radix, &radix)));
            for (vector, source) in target.chunks_mut(L::WIDTH).zip(source.chunks(L::WIDTH)) {
                l.store(vector, wide.times(l.mul(l.load(vector), square), l.factor(l.load(source))));
            }
        }
        Task::AddProduct { target, sources: [a, b] } => {
            let square = l.factor(l.splat(k.mul(&radix, &radix)));
            for (vector, (a, b)) in target.chunks_mut(L::WIDTH).zip(a.chunks(L::WIDTH).zip(b.chunks(L::WIDTH))) {
                l.store(vector, wide.plus(l.load(vector), wide.times(l.mul(l.load(a), square), l.factor(l.load(b)))));
            }
        }
        Task::Forward { values, roots } => Butterflies::new(l, k.characteristic()).forward(values, roots),
        Task::Backward { values, roots } => Butterflies::new(l, k.characteristic()).backward(values, roots),
    }
}

impl<L: Summing> Wide<L> {
    const BLOCK: usize = UNROLL * L::WIDTH;

    #[inline(always)]
    fn plus(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.fold(self.lanes.add(a, b), self.prime)
    }

    #[inline(always)]
    fn times(self, a: L::Vector, factor: L::Factor) -> L::Vector {
        self.lanes.fold(self.lanes.mul(a, factor), self.prime)
    }

    #[inline(always)]
    fn empty_sums(self) -> Sums<L::Vector> {
        [[self.lanes.splat(0); 2]; UNROLL]
    }

    /// Adds `weight` times the first block of a row, or as much of a block as there is.
    #[inline(always)]
    fn add_row(self, sums: &mut Sums<L::Vector>, weight: u64, row: &[u64]) {
        let (l, weight) = (self.lanes, self.lanes.splat(weight));
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = l.accumulate(*sum, l.load(&row[row.len().min(i * L::WIDTH)..]), weight);
        }
    }

    /// Reduces the sums, digit by digit, and adds them to the block.
    #[inline(always)]
    fn settle(self, kernels: &Kernels, block: &mut [u64], sums: Sums<L::Vector>) {
        let l = self.lanes;
        for (vector, [low, high]) in block.chunks_mut(L::WIDTH).zip(sums) {
            let [first, carry] = l.split(low);
            let [second, third] = l.split(l.add(high, carry));
            let mut total = l.load(vector);
            for (digit, place) in [first, second, third].into_iter().zip(kernels.radices) {
                total = self.plus(total, self.times(digit, l.factor(l.splat(place))));
            }
            l.store(vector, total);
        }
    }

    #[inline(always)]
    fn combine(self, kernels: &Kernels, target: &mut [u64], weights: &[u64], rows: &[&[u64]]) {
        for (weights, rows) in weights.chunks(MOST_TERMS).zip(rows.chunks(MOST_TERMS)) {
            for (i, block) in target.chunks_mut(Self::BLOCK).enumerate() {
                let mut sums = self.empty_sums();
                // With its length known, the loop over a full block has no masks.
                if block.len() == Self::BLOCK {
                    for (&weight, row) in weights.iter().zip(rows) {
                        self.add_row(&mut sums, weight, &row[i * Self::BLOCK..][..Self::BLOCK]);
                    }
                } else {
                    for (&weight, row) in weights.iter().zip(rows) {
                        self.add_row(&mut sums, weight, &row[i * Self::BLOCK..][..block.len()]);
                    }
                }
                self.settle(kernels, block, sums);
            }
        }
    }

    /// A block of the product is a combination of windows of the longer factor, which is padded with zeros.
    #[inline(always)]
    fn convolve(self, kernels: &Kernels, target: &mut [u64], pairs: &[[&[u64]; 2]]) {
        let (mut padded, mut factors) = (Vec::new(), Vec::with_capacity(pairs.len()));
        for &[a, b] in pairs {
            let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
            padded.resize(padded.len() + Self::BLOCK, 0);
            factors.push((short, padded.len(), long.len()));
            padded.extend_from_slice(long);
        }
        padded.resize(padded.len() + Self::BLOCK, 0);
        for (i, block) in target.chunks_mut(Self::BLOCK).enumerate() {
            checkpoint();
            let (start, mut sums, mut terms) = (i * Self::BLOCK, self.empty_sums(), 0);
            for &(short, offset, length) in &factors {
                for j in (start + 1).saturating_sub(length)..short.len().min(start + Self::BLOCK) {
                    self.add_row(&mut sums, short[j], &padded[offset + start - j..][..Self::BLOCK]);
                    terms += 1;
                    if terms == MOST_TERMS {
                        self.settle(kernels, block, sums);
                        (sums, terms) = (self.empty_sums(), 0);
                    }
                }
            }
            self.settle(kernels, block, sums);
        }
    }
}
