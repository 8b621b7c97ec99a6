//! The kernels in plain integer arithmetic. All but the transforms take any prime.

use super::lanes::Lanes;
use super::transform::Butterflies;
use super::{Kernels, Task};
use crate::control::checkpoint;
use crate::field::{Field, PrimeField, Sum, generic};

pub(super) fn perform(kernels: &Kernels, task: Task<'_>) {
    let k = &kernels.field;
    let prime = k.characteristic();
    let butterflies = || Butterflies::new(Word { prime, inverse: kernels.word_inverse }, prime);
    match task {
        Task::Combine { target, weights: &[u, v, w], rows: &[a, b, c] } if prime > 2 => {
            combine_three(kernels, target, [u, v, w], [a, b, c]);
        }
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
        Task::Shift { target, offset } => target.copy_from_slice(&generic::poly_shift(k, target, &offset)),
        Task::Forward { values, roots } => butterflies().forward(values, roots),
        Task::Backward { values, roots } => butterflies().backward(values, roots),
    }
}

#[inline]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// A step of Euclid's algorithm. With so few products the reduction is most of the cost, and Montgomery's is the cheapest.
fn combine_three(kernels: &Kernels, target: &mut [u64], weights: [u64; 3], [a, b, c]: [&[u64]; 3]) {
    let (k, prime) = (kernels.field, kernels.field.characteristic());
    let [u, v, w] = weights.map(|weight| k.mul(&weight, &kernels.radices[0]));
    for (entry, ((&a, &b), &c)) in target.iter_mut().zip(a.iter().zip(b).zip(c)) {
        let sum = wide(u, a) + wide(v, b) + wide(w, c);
        // The high word is below twice the prime, so adding 0 reduces it.
        let high = k.add(&((sum >> 64) as u64), &0);
        let correction = (wide((sum as u64).wrapping_mul(kernels.word_inverse), prime) >> 64) as u64;
        *entry = k.add(entry, &k.sub(&high, &correction));
    }
}

/// Four products fit in two words, and one pass over four rows reads them in order.
fn combine(k: &PrimeField, target: &mut [u64], weights: &[u64], rows: &[&[u64]]) {
    let length = target.len();
    let mut sums: Vec<_> = target.iter().copied().map(Sum::of).collect();
    let ((fours, last_weights), (row_fours, last_rows)) = (weights.as_chunks::<4>(), rows.as_chunks::<4>());
    for (&[t, u, v, w], rows) in fours.iter().zip(row_fours) {
        let [a, b, c, d] = rows.map(|row| &row[..length]);
        for (i, sum) in sums[..length].iter_mut().enumerate() {
            *sum = sum.plus_wide(wide(t, a[i]) + wide(u, b[i]) + wide(v, c[i]) + wide(w, d[i]));
        }
    }
    for (&weight, row) in last_weights.iter().zip(last_rows) {
        sums.iter_mut().zip(*row).for_each(|(sum, &entry)| *sum = sum.plus(weight, entry));
    }
    target.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = k.settle(sum));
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
        let high = |a: u64, b: u64| (wide(a, b) >> 64) as u64;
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
