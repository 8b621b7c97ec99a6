//! The fast path of summing in fixed point: one pass over machine words for each term, where the coefficients are short.
//!
//! A number is a list of signed digits that may exceed their base, so nothing is carried. From the highest digit down, a
//! term's digit is about the quotient of what the recurrence gives there, and the exact remainder moves on to the next.

use std::collections::VecDeque;
use std::ops::Range;

use super::integers::IntegerRecurrence;
use super::partial_sum::binomials;
use crate::control::checkpoint;
use crate::integer::{Int, Integer};

/// A digit may grow to this many bits more than its base has.
const HEADROOM: u32 = 9;
/// With a smaller base, long integers are faster.
const LEAST_BASE_BITS: u32 = 20;
/// Each part of a term is within this many units of its exact quotient.
pub(super) const ERROR_UNITS: usize = 4;

/// The equations of some indices in machine words.
pub(super) struct Batch {
    /// For each index and each component of its term, the factor of each component of the window. The window is a ring, in
    /// which each term takes the place of the oldest.
    factors: Vec<Factor>,
    divisors: Vec<Divisor>,
    /// For each index, the weight in each sum.
    weights: Vec<i64>,
    base_bits: u32,
    width: usize,
    span: usize,
}

/// `high·2⁶⁴ + low`, whose product with a digit takes two multiplications.
#[derive(Clone, Copy, Default)]
struct Factor {
    low: i64,
    high: i64,
}

impl Factor {
    fn new(value: i128) -> Self {
        Self { low: value as i64, high: ((value - i128::from(value as i64)) >> 64) as i64 }
    }

    /// Modulo 2¹²⁸. The sums of such products are known to fit.
    #[inline(always)]
    fn times(self, digit: i64) -> i128 {
        (i128::from(self.low) * i128::from(digit)).wrapping_add(i128::from(self.high.wrapping_mul(digit)) << 64)
    }
}

/// A number of `65 + extra` bits.
struct Divisor {
    value: Factor,
    extra: u32,
    /// `2⁶⁴·(2^(64 + extra)/value - 1)`.
    reciprocal: i64,
}

impl Divisor {
    /// A quotient that is off by less than 3, and its exact remainder.
    #[inline(always)]
    fn divide(&self, dividend: i128) -> (i64, i128) {
        let top = (dividend >> 64) as i64 >> self.extra;
        let quotient = top + ((i128::from(top) * i128::from(self.reciprocal)) >> 64) as i64;
        (quotient, dividend.wrapping_sub(self.value.times(quotient)))
    }
}

fn bits(n: u128) -> u32 {
    128 - n.leading_zeros()
}

impl Batch {
    /// `None` if the coefficients or the weights are too long.
    pub(super) fn new(integers: &IntegerRecurrence, indices: Range<usize>, rows: usize) -> Option<Self> {
        let (span, width, count) = (integers.span, integers.layout.width(), indices.len());
        let largest_weight = binomials(indices.end, rows).map(|weight| weight.bits()).max()?;
        (largest_weight as u32 + bits(count as u128) < 64).then_some(())?;
        let mut batch = Self {
            factors: vec![Factor::default(); count * width * span * width],
            divisors: Vec::with_capacity(count),
            weights: Vec::with_capacity(count * rows),
            base_bits: 62,
            width,
            span,
        };
        let (polynomials, mut values) = (integers.in_words(indices.end)?, Vec::new());
        for ((step, n), factors) in indices.enumerate().zip(batch.factors.chunks_mut(width * span * width)) {
            values.clear();
            values.extend(polynomials.iter().map(|p| p.iter().rev().fold(0, |value, c| value * n as i128 + c)));
            let denominator = values.pop()?;
            let own = bits(denominator.unsigned_abs());
            let all = bits(
                values.iter().fold(denominator.unsigned_abs(), |sum, value| sum.saturating_add(value.unsigned_abs())),
            );
            let (lift, extra) = (65_u32.saturating_sub(own), own.saturating_sub(65));
            // A dividend is below the sum of all the values times the largest digit, and has to fit in 126 bits.
            batch.base_bits = batch.base_bits.min(126_u32.saturating_sub(all + lift + HEADROOM));
            (batch.base_bits >= LEAST_BASE_BITS).then_some(())?;
            let divisor = denominator.unsigned_abs() << lift;
            batch.divisors.push(Divisor {
                value: Factor::new(divisor as i128),
                extra,
                reciprocal: (u128::MAX / (divisor >> extra)) as i64,
            });
            for (age, numerator) in values.chunks(width).enumerate() {
                let place = (step + span - 1 - age) % span * width;
                for &([i, j, k], is_subtracted) in &integers.layout.products {
                    let value = if is_subtracted == (denominator < 0) { numerator[i] } else { -numerator[i] };
                    factors[k * span * width + place + j] = Factor::new(value << lift);
                }
            }
            let next = |weight: &mut i128, k: i128| {
                Some(std::mem::replace(weight, *weight * (n as i128 - k) / (k + 1)) as i64)
            };
            batch.weights.extend((0..rows as i128).scan(1, next));
        }
        Some(batch)
    }

    /// Moves the window over the indices, and adds to the sums. If a digit outgrows its room, nothing is changed.
    pub(super) fn advance(&self, window: &mut VecDeque<Vec<Int>>, sums: &mut [Vec<Int>]) -> Option<()> {
        let Self { base_bits, width, span, .. } = *self;
        let (ring, rows) = (span * width, sums.len());
        let pass = pass_for(ring, rows);
        let length = window.iter().flatten().map(Int::bits).max()? / base_bits as usize + 2;
        let mut digits = vec![0; length * ring];
        for (i, part) in window.iter().rev().flatten().enumerate() {
            digits[i..]
                .iter_mut()
                .step_by(ring)
                .rev()
                .zip(split(part, base_bits))
                .for_each(|(digit, own)| *digit = own);
        }
        let (mut totals, mut term) = (vec![vec![0_i128; length * rows]; width], vec![0; length * width]);
        for (step, (divisor, weights)) in self.divisors.iter().zip(self.weights.chunks(rows)).enumerate() {
            checkpoint();
            let factors = self.factors[step * width * ring..].chunks(ring);
            for ((factors, totals), term) in factors.zip(&mut totals).zip(term.chunks_mut(length)) {
                let largest = pass(&digits, (factors, divisor, base_bits), term, (totals, weights));
                (largest >> (base_bits + HEADROOM) == 0).then_some(())?;
            }
            for (k, term) in term.chunks(length).enumerate() {
                let slot = step % span * width + k;
                term.iter().enumerate().for_each(|(place, own)| digits[place * ring + slot] = *own);
            }
        }
        for (age, term) in window.iter_mut().enumerate() {
            let place = (self.divisors.len() + span - 1 - age) % span * width;
            let own = |k: usize| digits[place + k..].iter().step_by(ring).rev().map(|&digit| digit.into());
            term.iter_mut().enumerate().for_each(|(k, part)| *part = joined(own(k), base_bits));
        }
        for (row, sum) in sums.iter_mut().enumerate() {
            let own = |totals: &Vec<i128>| joined(totals[row..].iter().step_by(rows).rev().copied(), base_bits);
            sum.iter_mut().zip(&totals).for_each(|(part, totals)| *part += own(totals));
        }
        Some(())
    }
}

type Pass = fn(&[i64], (&[Factor], &Divisor, u32), &mut [i64], (&mut [i128], &[i64])) -> u64;

/// For the usual sizes there is a copy of the pass whose inner loops are unrolled.
fn pass_for(ring: usize, rows: usize) -> Pass {
    macro_rules! unrolled {
        ($($ring:literal)*) => {
            match (ring, rows) {
                $(($ring, 1) => pass::<$ring, 1>, ($ring, 2) => pass::<$ring, 2>, ($ring, 3) => pass::<$ring, 3>,)*
                _ => pass::<0, 0>,
            }
        };
    }
    unrolled!(1 2 3 4 5 6 8)
}

/// One component of a term, from its highest digit down. It returns a number as long as the longest digit. The constants
/// are the numbers of factors and of weights, or 0 for any.
///
/// It uses no `zip`, which the release profile does not always inline, and then halves its speed.
fn pass<const RING: usize, const ROWS: usize>(
    window: &[i64],
    (factors, divisor, base_bits): (&[Factor], &Divisor, u32),
    term: &mut [i64],
    (totals, weights): (&mut [i128], &[i64]),
) -> u64 {
    let (factors, weights) = if RING == 0 { (factors, weights) } else { (&factors[..RING], &weights[..ROWS]) };
    let (ring, rows) = (factors.len(), weights.len());
    let (mut remainder, mut largest) = (0_i128, 0);
    for (place, digit) in term.iter_mut().enumerate() {
        let (earlier, totals) = (&window[place * ring..][..ring], &mut totals[place * rows..][..rows]);
        let mut known = 0_i128;
        for i in 0..ring {
            known = known.wrapping_add(factors[i].times(earlier[i]));
        }
        (*digit, remainder) = divisor.divide(known + (remainder << (base_bits & 63)));
        largest |= digit.unsigned_abs();
        for k in 0..rows {
            totals[k] += i128::from(weights[k]) * i128::from(*digit);
        }
    }
    largest
}

/// The digits, from the lowest on, all with the sign of the number.
fn split(n: &Int, base_bits: u32) -> impl Iterator<Item = i64> {
    let words = n.words();
    (0..n.bits()).step_by(base_bits as usize).map(move |place| {
        let word = |i: usize| u128::from(words.get(place / 64 + i).copied().unwrap_or(0));
        let digit = ((word(1) << 64 | word(0)) >> (place % 64)) as i64 & ((1 << base_bits) - 1);
        if n.is_negative() { -digit } else { digit }
    })
}

/// The number with these digits, from the lowest on.
fn joined(digits: impl Iterator<Item = i128>, base_bits: u32) -> Int {
    let (mut words, mut buffer, mut held, mut carry, mut place) = (Vec::new(), 0_u128, 0, 0_i128, 0);
    for digit in digits {
        carry += digit;
        buffer |= ((carry & ((1 << base_bits) - 1)) as u128) << held;
        (carry, held, place) = (carry >> base_bits, held + base_bits, place + base_bits as usize);
        if held >= 64 {
            words.push(buffer as u64);
            (buffer, held) = (buffer >> 64, held - 64);
        }
    }
    words.push(buffer as u64);
    Int::from_words(false, &words) + Int::from(carry).shifted_left(place)
}
