//! Division of polynomials: long division, or Newton's iteration for the reciprocal series.

use super::product::{self, cyclic, wrapped};
use super::vector::Kernels;
use crate::field::{Field, FieldExt, PrimeField, generic};

/// Below this length, the direct methods are faster. Without vector kernels they keep up four times as long.
const NEWTON_FROM: usize = 96;
/// A vector kernel pays from this length on.
const KERNEL_FROM: usize = 16;

/// The quotient and the remainder by a nonzero divisor.
pub(super) fn div_rem(k: &PrimeField, a: &[u64], b: &[u64]) -> [Vec<u64>; 2] {
    let length = (a.len() + 1).saturating_sub(b.len());
    if length == 0 || b.len() < KERNEL_FROM {
        return generic::poly_div_rem(k, a, b);
    }
    let kernels = Kernels::new(k);
    let newton_from = if kernels.speed() > 1 { NEWTON_FROM } else { 4 * NEWTON_FROM };
    let is_short = length < newton_from || (kernels.speed() == 1 && b.len() < newton_from);
    let quotient = if is_short { long_quotient(k, a, b) } else { newton_quotient(k, a, b) };
    let remainder = if length < newton_from {
        direct_remainder(&kernels, a, b, &quotient)
    } else {
        cyclic_remainder(&kernels, a, b, &quotient)
    };
    [quotient, remainder]
}

/// Each coefficient is one sum of products with those above it.
fn long_quotient(k: &PrimeField, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (leading, lower) = b.split_last().expect("the divisor is nonzero");
    let inverse = k.reciprocal(leading);
    let mut quotient = a[lower.len()..].to_vec();
    for i in (0..quotient.len()).rev() {
        let known = k.dot(quotient[i + 1..].iter().zip(lower.iter().rev()));
        quotient[i] = k.mul(&k.sub(&quotient[i], &known), &inverse);
    }
    quotient
}

/// The quotient comes in blocks from the top, so the reciprocal is needed only to the length of one block.
fn newton_quotient(k: &PrimeField, a: &[u64], b: &[u64]) -> Vec<u64> {
    let length = a.len() + 1 - b.len();
    let block = length.div_ceil(length.div_ceil(b.len().max(NEWTON_FROM)).max(2));
    // Reversed, the quotient is the start of a quotient of series.
    let divisor: Vec<_> = b.iter().rev().take(length).copied().collect();
    let mut quotient: Vec<_> = a.iter().rev().take(length).copied().collect();
    let reciprocal = reciprocal_series(k, &divisor, block);
    for start in (0..length).step_by(block) {
        let (own, later) = quotient[start..].split_at_mut(block.min(length - start));
        own.copy_from_slice(&product::mul(k, own, &reciprocal)[..own.len()]);
        if !later.is_empty() {
            let reach = later.len().min(divisor.len() - 1);
            let divisor = &divisor[..divisor.len().min(block + reach)];
            k.add_multiple(&mut later[..reach], k.neg(&1), &cyclic(k, own, divisor, block + reach)[block..]);
        }
    }
    quotient.reverse();
    quotient
}

/// The first `length` terms of `1/a`.
fn reciprocal_series(k: &PrimeField, a: &[u64], length: usize) -> Vec<u64> {
    let a = &a[..a.len().min(length)];
    if length < NEWTON_FROM {
        let inverse = k.reciprocal(&a[0]);
        let mut series = vec![inverse];
        for _ in 1..length {
            series.push(k.neg(&k.mul(&inverse, &k.dot(series.iter().rev().zip(&a[1..])))));
        }
        return series;
    }
    let known = length.div_ceil(2);
    let mut series = reciprocal_series(k, a, known);
    // What wraps around in the cyclic product lands on the terms that are known.
    let error = cyclic(k, a, &series, length);
    let correction = product::mul(k, &series[..length - known], &error[known..length]);
    series.extend(correction[..length - known].iter().map(|c| k.neg(c)));
    series
}

fn direct_remainder(kernels: &Kernels, a: &[u64], b: &[u64], quotient: &[u64]) -> Vec<u64> {
    let (k, degree) = (kernels.field(), b.len() - 1);
    if kernels.speed() == 1 && quotient.len() > 4 {
        return k.trimmed((0..degree).map(|n| k.sub(&a[n], &generic::convolution(k, quotient, b, n))).collect());
    }
    let mut remainder = a[..degree].to_vec();
    kernels.add_multiple(
        &mut remainder,
        k.neg(&1),
        &product::mul(k, &quotient[..quotient.len().min(degree)], &b[..degree]),
    );
    k.trimmed(remainder)
}

/// The remainder is shorter than the divisor, so a cyclic product of that length determines it.
fn cyclic_remainder(kernels: &Kernels, a: &[u64], b: &[u64], quotient: &[u64]) -> Vec<u64> {
    let (k, degree) = (kernels.field(), b.len() - 1);
    let product = cyclic(k, quotient, b, degree);
    let mut remainder = wrapped(k, a, product.len());
    remainder.truncate(degree);
    kernels.add_multiple(&mut remainder, k.neg(&1), &product);
    k.trimmed(remainder)
}
