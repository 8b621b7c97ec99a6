//! The number-theoretic transform, with Harvey's lazy butterflies.
//!
//! Block `j` of any level is a polynomial modulo `x^(2·half) - roots[j]²`, and splits into the blocks `2j` and `2j + 1`.
//! Blocks shorter than a vector are handled by zipping two vectors, which leaves the values in another order.

use super::lanes::Lanes;
use crate::control::checkpoint;

/// This many words stay in the first cache through all their levels.
const CACHED: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Butterflies<L: Lanes> {
    lanes: L,
    prime: L::Vector,
    twice: L::Vector,
}

impl<L: Lanes> Butterflies<L> {
    #[inline(always)]
    pub(super) fn new(lanes: L, prime: u64) -> Self {
        Self { lanes, prime: lanes.splat(prime), twice: lanes.splat(2 * prime) }
    }

    /// `x ± root·y`, on values below `4p`.
    #[inline(always)]
    fn split(self, [x, y]: [L::Vector; 2], root: L::Factor) -> [L::Vector; 2] {
        let l = self.lanes;
        let (x, y) = (l.fold(x, self.twice), l.mul(y, root));
        [l.add(x, y), l.sub(l.add(x, self.twice), y)]
    }

    /// `x + y` and `root·(x - y)`, on values below `2p`.
    #[inline(always)]
    fn join(self, [x, y]: [L::Vector; 2], root: L::Factor) -> [L::Vector; 2] {
        let l = self.lanes;
        [l.fold(l.add(x, y), self.twice), l.mul(l.sub(l.add(x, self.twice), y), root)]
    }

    #[inline(always)]
    fn level<const FORWARD: bool>(self, values: &mut [u64], half: usize, roots: &[u64]) {
        let l = self.lanes;
        // The compiler does not reliably inline zipped chunks, so these loops count.
        for (i, block) in values.chunks_exact_mut(2 * half).enumerate() {
            let (root, (low, high)) = (l.factor(l.splat(roots[i])), block.split_at_mut(half));
            for j in 0..half / L::WIDTH {
                let (low, high) = (&mut low[j * L::WIDTH..][..L::WIDTH], &mut high[j * L::WIDTH..][..L::WIDTH]);
                let pair = [l.load(low), l.load(high)];
                let [x, y] = if FORWARD { self.split(pair, root) } else { self.join(pair, root) };
                l.store(low, x);
                l.store(high, y);
            }
        }
    }

    /// The level that has `count` blocks in every two vectors. `first` is the number of the first such pair.
    #[inline(always)]
    fn short_level<const FORWARD: bool>(self, values: &mut [u64], count: usize, first: usize, roots: &[u64]) {
        let l = self.lanes;
        for (i, block) in values.chunks_exact_mut(2 * L::WIDTH).enumerate() {
            let roots = &roots[(first + i) * count..][..count];
            let (root, (low, high)) = (l.factor(l.repeat(roots)), block.split_at_mut(L::WIDTH));
            let pair = [l.load(low), l.load(high)];
            let [x, y] = if FORWARD { self.split(l.zip(pair), root) } else { l.unzip(self.join(pair, root)) };
            l.store(low, x);
            l.store(high, y);
        }
    }

    #[inline(always)]
    fn reduce(self, values: &mut [u64]) {
        let l = self.lanes;
        for vector in values.chunks_exact_mut(L::WIDTH) {
            l.store(vector, l.fold(l.fold(l.load(vector), self.twice), self.prime));
        }
    }

    /// Depth first: each piece that fits the cache is preceded by the longer blocks that start with it.
    #[inline(always)]
    pub(super) fn forward(self, values: &mut [u64], roots: &[u64]) {
        let piece = CACHED.min(values.len());
        for start in (0..values.len()).step_by(piece) {
            checkpoint();
            let mut length = values.len();
            while length > L::WIDTH {
                if start % length == 0 {
                    self.level::<true>(&mut values[start..][..length.max(piece)], length / 2, &roots[start / length..]);
                }
                length /= 2;
            }
            let values = &mut values[start..][..piece];
            for level in 1..=L::WIDTH.ilog2() {
                self.short_level::<true>(values, 1 << level, start / (2 * L::WIDTH), roots);
            }
            self.reduce(values);
        }
    }

    #[inline(always)]
    pub(super) fn backward(self, values: &mut [u64], roots: &[u64]) {
        let piece = CACHED.min(values.len());
        for end in (piece..=values.len()).step_by(piece) {
            checkpoint();
            for level in (1..=L::WIDTH.ilog2()).rev() {
                self.short_level::<false>(
                    &mut values[end - piece..end],
                    1 << level,
                    (end - piece) / (2 * L::WIDTH),
                    roots,
                );
            }
            let mut length = 2 * L::WIDTH;
            while end % length == 0 {
                let start = end - length.max(piece);
                self.level::<false>(&mut values[start..end], length / 2, &roots[start / length..]);
                length *= 2;
            }
        }
        self.reduce(values);
    }
}
