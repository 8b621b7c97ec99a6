//! Taylor shifts of long polynomials modulo a prime.

use super::product::mul;
use super::vector::Kernels;
use crate::field::{Field, FieldExt, PrimeField};

/// The polynomial `a(x + offset)`.
pub(super) fn shift(k: &PrimeField, a: &[u64], offset: u64) -> Vec<u64> {
    if a.len() as u64 <= k.characteristic() { by_one_product(k, a, offset) } else { in_blocks(k, a, offset) }
}

/// Since `(x + offset)^p = x^p + offset`, a polynomial in `x` and `x^p` is shifted in each of the two.
fn in_blocks(k: &PrimeField, a: &[u64], offset: u64) -> Vec<u64> {
    let p = k.characteristic() as usize;
    let mut shifted: Vec<_> = a.chunks(p).flat_map(|block| k.poly_shift(block, &offset)).collect();
    for power in 0..p {
        let column: Vec<_> = shifted[power..].iter().step_by(p).copied().collect();
        shifted[power..].iter_mut().step_by(p).zip(k.poly_shift(&column, &offset)).for_each(|(c, new)| *c = new);
    }
    shifted
}

/// A product of exponential series. The degree must be below the prime.
fn by_one_product(k: &PrimeField, a: &[u64], offset: u64) -> Vec<u64> {
    let kernels = Kernels::new(k);
    let factorials = k.factorials(a.len());
    let reciprocals = kernels.inverses(&factorials).expect("the degree is below the prime");
    let (mut weighted, mut exponential) = (factorials, k.powers(&offset, a.len()));
    kernels.multiply(&mut weighted, a);
    weighted.reverse();
    kernels.multiply(&mut exponential, &reciprocals);
    let mut shifted = mul(k, &weighted, &exponential);
    shifted.truncate(a.len());
    shifted.reverse();
    kernels.multiply(&mut shifted, &reciprocals);
    shifted
}
