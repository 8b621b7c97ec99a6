//! Partial sums of hypergeometric series, by binary splitting. Short numbers stay exact until they outgrow the precision.

use std::ops::Range;

use super::ComplexBall;
use crate::control::parallel;

/// The numerator and the denominator of `t(k + 1)/t(k)`.
pub(super) type Quotient<'a> = &'a (dyn Fn(i64) -> [ComplexBall; 2] + Sync);

/// The sum of the terms before `t(count)`, and that term, where `t(0)` is 1.
pub(super) fn partial_sum(quotient: Quotient<'_>, count: usize, bits: usize) -> [ComplexBall; 2] {
    let [numerator, denominator, sum] = split(quotient, 0..count.max(1) as i64, bits);
    // The next term only serves to bound the tail.
    [sum / &denominator, numerator.with_bits(64) / denominator.with_bits(64)]
}

/// The product of the quotients as a fraction, and the numerator of the sum over the same denominator.
fn split(quotient: Quotient<'_>, range: Range<i64>, bits: usize) -> [ComplexBall; 3] {
    /// From this many terms and bits on, the halves are worth a thread each.
    const HEAVY: (i64, usize) = (1_000, 30_000);
    let length = range.end - range.start;
    if length == 1 {
        let [numerator, denominator] = quotient(range.start).map(|part| part.with_bits(bits));
        return [numerator, denominator.clone(), denominator];
    }
    let middle = range.start + length / 2;
    let halves = vec![range.start..middle, middle..range.end];
    let halves = parallel::map(length > HEAVY.0 && bits > HEAVY.1, halves, |half| split(quotient, half, bits));
    let ([p, q, sum], [later_p, later_q, later_sum]) = (&halves[0], &halves[1]);
    [p * later_p, q * later_q, sum * later_q + p * later_sum]
}
