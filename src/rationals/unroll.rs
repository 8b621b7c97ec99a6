//! Unrolling a recurrence over one common denominator.

use std::collections::VecDeque;

use super::{Fraction, fraction};
use crate::control::parallel;
use crate::field::{Field, PrimeField, generic};
use crate::integer::Integer;

/// Terms wait for their reduction until they hold this many bits together.
const BATCH_BITS: usize = 8_000_000;

/// A fraction that may not be in lowest terms.
struct Unreduced<Z> {
    numerator: Z,
    denominator: Z,
    /// A multiple of every prime of the denominator, usually far smaller than the denominator.
    support: Z,
}

pub(crate) fn unroll<F: Fraction>(window: &[F], steps: &mut dyn Iterator<Item = Vec<F>>) -> Vec<F> {
    let (numerators, mut denominator) = fraction::cleared(window);
    let mut numerators = VecDeque::from(numerators);
    let mut support = support_of(&denominator);
    let (mut terms, mut waiting, mut waiting_bits) = (Vec::new(), Vec::new(), 0);
    for step in steps {
        let (weights, _) = fraction::cleared(&step);
        let mut sum = F::Integer::from(0);
        weights.iter().zip(&numerators).for_each(|(weight, numerator)| sum.add_product(weight, numerator));
        let leading = &weights[window.len()];
        let (quotient, remainder) = sum.div_rem(leading);
        let (numerator, growth) = if remainder.is_zero() {
            (quotient.negated(), 1.into())
        } else {
            let common = leading.gcd(&remainder);
            let common = if leading.is_negative() { common.negated() } else { common };
            let (growth, mut numerator) = (leading.div_exact(&common), remainder.div_exact(&common));
            numerator.add_product(&quotient, &growth);
            (numerator.negated(), growth)
        };
        numerators.pop_front();
        if !growth.is_one() {
            numerators.iter_mut().chain([&mut denominator]).for_each(|n| n.mul_in(&growth));
            support.mul_in(&part_coprime_to(&growth, &support.rem(&growth)));
        }
        if denominator.is_one() {
            terms.push(F::from_reduced(numerator.tight(), &denominator));
            numerators.push_back(numerator);
            continue;
        }
        waiting_bits += numerator.bits() + denominator.bits() + 256;
        numerators.push_back(numerator.clone());
        waiting.push(Unreduced { numerator, denominator: denominator.clone(), support: support.clone() });
        if waiting_bits > BATCH_BITS {
            terms.extend(parallel::map(true, std::mem::take(&mut waiting), reduce));
            waiting_bits = 0;
        }
    }
    terms.extend(parallel::map(waiting_bits > BATCH_BITS / 16, waiting, reduce));
    terms
}

/// `n` without the primes that it shares with `other`.
fn part_coprime_to<Z: Integer>(n: &Z, other: &Z) -> Z {
    let mut rest = n.clone();
    let mut common = rest.gcd(other);
    while !common.is_one() {
        rest = rest.div_exact(&common);
        common = rest.gcd(&common.times(&common));
    }
    rest
}

/// The denominators of a long sequence are mostly high powers of small primes; one of each is enough.
fn support_of<Z: Integer>(denominator: &Z) -> Z {
    let bound = denominator.bits() as u64 / 8;
    if bound < 64 {
        return denominator.clone();
    }
    let primes = PrimeField::at_least(2).map(|prime| prime.characteristic()).take_while(|&p| p < bound);
    let primorial = generic::balanced(primes.map(|p| Z::from(p as i64)).collect(), |a, b| a.times(&b));
    let small = primorial.map_or_else(|| 1.into(), |primorial| primorial.gcd(denominator));
    small.times(&part_coprime_to(denominator, &small))
}

fn reduce<F: Fraction>(term: Unreduced<F::Integer>) -> F {
    let Unreduced { mut numerator, mut denominator, support: mut suspects } = term;
    while !numerator.is_zero() {
        let mut common = suspects.gcd(&numerator.rem(&suspects));
        if !common.is_one() {
            common = common.gcd(&denominator.rem(&common));
        }
        if common.is_one() {
            return F::from_reduced(numerator.tight(), &denominator);
        }
        (numerator, denominator) = (numerator.div_exact(&common), denominator.div_exact(&common));
        suspects = common.times(&common);
    }
    F::from_integer(numerator)
}
