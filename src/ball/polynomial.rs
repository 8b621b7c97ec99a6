//! Polynomials with balls for coefficients, from the constant term on.

use super::ComplexBall;

pub(crate) fn evaluate(p: &[ComplexBall], point: &ComplexBall) -> ComplexBall {
    p.iter().rev().fold(ComplexBall::ZERO, |value, c| value * point + c)
}

/// The first `count` coefficients of `p(offset + x)`.
pub(crate) fn taylor(p: &[ComplexBall], offset: &ComplexBall, count: usize) -> Vec<ComplexBall> {
    let mut shifted = p.to_vec();
    for done in (0..count.min(p.len())).filter(|_| !offset.is_zero()) {
        for i in (done..p.len() - 1).rev() {
            shifted[i] = &shifted[i] + &shifted[i + 1] * offset;
        }
    }
    shifted.resize(count, ComplexBall::ZERO);
    shifted
}

/// The first `count` coefficients of the product.
pub(crate) fn product(a: &[ComplexBall], b: &[ComplexBall], count: usize) -> Vec<ComplexBall> {
    let coefficient = |n: usize| ((n + 1).saturating_sub(b.len())..a.len().min(n + 1)).map(|i| &a[i] * &b[n - i]).sum();
    (0..count).map(coefficient).collect()
}

/// The first `count` coefficients of `log(1 + x)`.
pub(crate) fn logarithm(count: usize, bits: usize) -> Vec<ComplexBall> {
    let coefficient = |n: i64| ComplexBall::from(2 * (n % 2) - 1).with_bits(bits) / ComplexBall::from(n);
    [ComplexBall::ZERO].into_iter().chain((1..count as i64).map(coefficient)).collect()
}

/// The powers from the 0th to below `count`, each by a short chain of products.
pub(crate) fn powers(z: &ComplexBall, count: usize) -> Vec<ComplexBall> {
    let mut powers = vec![ComplexBall::ONE, z.clone()];
    for n in 2..count {
        powers.push(&powers[n / 2] * &powers[n - n / 2]);
    }
    powers.truncate(count);
    powers
}
