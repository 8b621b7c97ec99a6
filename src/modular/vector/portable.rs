//! The kernels in plain integer arithmetic. All but the transforms take any prime.

use super::lanes::Lanes;
use super::transform::Butterflies;
use super::{Kernels, Task};
use crate::control::checkpoint;
use crate::field::{Field, PrimeField, Sum};

pub(super) fn perform(kernels: &Kernels, task: Task<'_>) {
    let k = &kernels.field;
    let prime = k.characteristic();
    let butterflies = || Butterflies::new(Word { prime, inverse: kernels.word_inverse }, prime);
    match task {
        Task::Combine { target, weights, rows } => combine(k, target, weights, rows),
        Task::Convolve { target, pairs } => convolve(k, target, pairs),
        Task::Scale { target, factor } => {
            let times = k.multiplier(factor);
            target.iter_mut().for_each(|a| *a = times(*a));
        }
        Task::AddMultiple { target, factor, source } => k.add_multiple(target, factor, source),
        Task::Multiply { target, source } => target.iter_mut().zip(source).for_each(|(a, b)| *a = k.mul(a, b)),
        Task::AddProduct { target, sources: [a, b] } => {
            target.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = k.add(sum, &k.mul(a, b)));
        }
        Task::Forward { values, roots } => butterflies().forward(values, roots),
        Task::Backward { values, roots } => butterflies().backward(values, roots),
    }
}

fn combine(k: &PrimeField, target: &mut [u64], weights: &[u64], rows: &[&[u64]]) {
    let (pairs, rest) = target.as_chunks_mut::<2>();
    for (i, pair) in pairs.iter_mut().enumerate() {
        let [mut even, mut odd] = pair.map(Sum::of);
        for (&weight, row) in weights.iter().zip(rows) {
            let entries = &row[2 * i..2 * i + 2];
            (even, odd) = (even.plus(weight, entries[0]), odd.plus(weight, entries[1]));
        }
        *pair = [k.settle(even), k.settle(odd)];
    }
    if let [last] = rest {
        *last = k.add(last, &k.dot(weights.iter().zip(rows.iter().map(|row| &row[2 * pairs.len()]))));
    }
}

fn convolve(k: &PrimeField, target: &mut [u64], pairs: &[[&[u64]; 2]]) {
    let mut sums: Vec<_> = target.iter().copied().chain([0]).map(Sum::of).collect();
    for [a, b] in pairs {
        // Two coefficients of the result at a time share their loads and their loop.
        let mut padded = [&[0], *b, &[0]].concat();
        padded.reverse();
        for (half, pair) in sums[..(a.len() + b.len()) & !1].chunks_exact_mut(2).enumerate() {
            checkpoint();
            let n = 2 * half;
            let (a, b) = (&a[(n + 1).saturating_sub(b.len())..], &padded[b.len().saturating_sub(n + 1)..]);
            let length = a.len().min(b.len() - 1);
            let (a, b, [mut even, mut odd]) = (&a[..length], &b[..=length], [pair[0], pair[1]]);
            for i in 0..length {
                (even, odd) = (even.plus(a[i], b[i + 1]), odd.plus(a[i], b[i]));
            }
            [pair[0], pair[1]] = [even, odd];
        }
    }
    target.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = k.settle(sum));
}

/// One lane, with Montgomery's product to the radix 2⁶⁴.
#[derive(Clone, Copy)]
struct Word {
    prime: u64,
    inverse: u64,
}

impl Lanes for Word {
    type Vector = u64;
    type Factor = [u64; 2];
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn load(self, source: &[u64]) -> u64 {
        source[0]
    }

    #[inline(always)]
    fn store(self, target: &mut [u64], value: u64) {
        target[0] = value;
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a - b
    }

    #[inline(always)]
    fn fold(self, a: u64, bound: u64) -> u64 {
        a.min(a.wrapping_sub(bound))
    }

    #[inline(always)]
    fn factor(self, w: u64) -> [u64; 2] {
        [w, w.wrapping_mul(self.inverse)]
    }

    #[inline(always)]
    fn mul(self, a: u64, [w, over_prime]: [u64; 2]) -> u64 {
        let high = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
        high(a, w) + self.prime - high(a.wrapping_mul(over_prime), self.prime)
    }

    fn repeat(self, source: &[u64]) -> u64 {
        source[0]
    }

    fn zip(self, values: [u64; 2]) -> [u64; 2] {
        values
    }

    fn unzip(self, values: [u64; 2]) -> [u64; 2] {
        values
    }
}
