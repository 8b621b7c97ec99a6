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

/// Stores the value of the body at each multiple of the width. The compiler does not reliably inline zipped chunks,
/// and a call in the loop would spill every register.
macro_rules! for_each_vector {
    ($lanes:ident, $target:ident, |$i:ident| $body:expr) => {
        let mut $i = 0;
        while $i < $target.len() {
            let vector = $body;
            $lanes.store(&mut $target[$i..], vector);
            $i += L::WIDTH;
        }
    };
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
            for_each_vector!(l, target, |i| wide.times(l.load(&target[i..]), factor));
        }
        Task::AddMultiple { target, factor, source } => {
            let (factor, source) = (l.factor(l.splat(k.mul(&factor, &radix))), &source[..target.len()]);
            for_each_vector!(l, target, |i| wide.plus(l.load(&target[i..]), wide.times(l.load(&source[i..]), factor)));
        }
        Task::Multiply { target, source } => {
            let (square, source) = (l.factor(l.splat(k.mul(&radix, &radix))), &source[..target.len()]);
            for_each_vector!(l, target, |i| wide.product(&target[i..], &source[i..], square));
        }
        Task::AddProduct { target, sources: [a, b] } => {
            let (square, a, b) = (l.factor(l.splat(k.mul(&radix, &radix))), &a[..target.len()], &b[..target.len()]);
            for_each_vector!(l, target, |i| wide.plus(l.load(&target[i..]), wide.product(&a[i..], &b[i..], square)));
        }
        Task::Shift { target, offset } => {
            // Horner's rule; each vector is loaded before the store that overlaps it.
            let factor = l.factor(l.splat(k.mul(&offset, &radix)));
            for start in (1..target.len()).rev() {
                for i in (start..target.len()).step_by(L::WIDTH) {
                    let higher = l.load(&target[i..]);
                    let sum = wide
                        .plus(l.load(&target[i - 1..]), if offset == 1 { higher } else { wide.times(higher, factor) });
                    l.store(&mut target[i - 1..], sum);
                }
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

    /// The square of the radix makes up for both divisions by it.
    #[inline(always)]
    fn product(self, a: &[u64], b: &[u64], square: L::Factor) -> L::Vector {
        let l = self.lanes;
        self.times(l.mul(l.load(a), square), l.factor(l.load(b)))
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
        let [first, second, third] = kernels.radices;
        let places = [l.factor(l.splat(first)), l.factor(l.splat(second)), l.factor(l.splat(third))];
        for_each_vector!(l, block, |i| {
            let [low, high] = sums[i / L::WIDTH % UNROLL];
            let [first, carry] = l.split(low);
            let [second, third] = l.split(l.add(high, carry));
            let lower = self.plus(self.times(first, places[0]), self.times(second, places[1]));
            self.plus(lower, self.plus(self.times(third, places[2]), l.load(&block[i..])))
        });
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
