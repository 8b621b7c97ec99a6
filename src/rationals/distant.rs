//! Binary splitting over the integers, with common factors removed on the way.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Fraction, fraction};
use crate::control::parallel;
use crate::field::splitting::{Ring, Splitting};
use crate::field::{Field, PrimeField, generic};
use crate::integer::{Integer, poly};
use crate::modular::integer_matrices;

/// The levels of the product tree, counted from single steps, at which common factors are removed.
const FIRST_LEVEL: u32 = 8;
const LEVELS_APART: u32 = 3;

struct Integers<Z> {
    /// For each of those levels, a number whose gcd with the entries is worth taking.
    suspects: Vec<Option<Z>>,
    has_denominators: AtomicBool,
}

impl<Z: Integer> Ring for Integers<Z> {
    type Element = Z;

    fn zero(&self) -> Z {
        0.into()
    }

    fn one(&self) -> Z {
        1.into()
    }

    fn is_zero(&self, a: &Z) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: Z) -> Z {
        a.negated()
    }

    fn dot<'a>(&self, mut pairs: impl Iterator<Item = (&'a Z, &'a Z)>) -> Z {
        let mut sum = pairs.next().map_or_else(|| 0.into(), |(a, b)| a.times(b));
        pairs.for_each(|(a, b)| sum.add_product(a, b));
        sum
    }

    fn scale(&self, a: &mut Z, factor: &Z) {
        a.mul_in(factor);
    }

    fn add_product(&self, sum: &mut Z, a: &Z, b: &Z) {
        sum.add_product(a, b);
    }

    fn evaluate(&self, polynomial: &[Z], n: usize) -> Z {
        let small =
            polynomial.iter().rev().try_fold(0_i64, |value, c| value.checked_mul(n as i64)?.checked_add(c.to_word()?));
        small.map_or_else(|| poly::evaluate(polynomial, &(n as i64).into()), Z::from)
    }

    /// With the feature `gmp`, long integers are left to GMP.
    fn matrix_product(&self, [a, b]: [&[Vec<Z>]; 2], is_heavy: bool) -> Option<Vec<Vec<Z>>> {
        if cfg!(feature = "gmp") { None } else { integer_matrices::product(a, b, is_heavy) }
    }

    /// What cancels is mostly a factorial of the number of steps. So the gcd is taken with a number that holds just
    /// the part of that which the levels below have left, and is much shorter than the entries.
    fn simplify(&self, entries: &mut [Vec<Z>], denominator: &mut Z, steps: usize) {
        let Some(suspects) = self.suspects.get(steps.ilog2() as usize).and_then(Option::as_ref) else { return };
        // Each entry is divided once, by the gcd so far. If that shrinks, the quotients before it are made up for.
        let mut common = suspects.clone();
        let mut divided: Vec<(&mut Z, Z)> = Vec::new();
        for entry in [denominator].into_iter().chain(entries.iter_mut().flatten()) {
            let (mut quotient, remainder) = entry.div_rem(&common);
            if !remainder.is_zero() {
                let smaller = common.gcd(&remainder);
                quotient.mul_in(&common.div_exact(&smaller));
                quotient.add_in(&remainder.div_exact(&smaller));
                common = smaller;
            }
            *entry = quotient;
            divided.push((entry, common.clone()));
        }
        divided.into_iter().for_each(|(entry, divisor)| entry.mul_in(&divisor.div_exact(&common)));
    }

    fn cancel(&self, column: &mut [Vec<Z>], denominator: &mut Z) {
        // A sequence that has once proved to have large denominators is not tried again.
        if self.has_denominators.load(Ordering::Relaxed) {
            return;
        }
        let divisions =
            parallel::map(denominator.bits() > 50_000, column.iter().collect(), |row| row[0].div_rem(denominator));
        if divisions.iter().all(|(_, remainder)| remainder.is_zero()) {
            column.iter_mut().zip(divisions).for_each(|(row, (quotient, _))| row[0] = quotient);
            *denominator = 1.into();
        } else {
            self.has_denominators.store(true, Ordering::Relaxed);
        }
    }
}

impl<Z: Integer> Integers<Z> {
    fn new(steps: usize, degree: usize) -> Self {
        let suspects = |level: u32| {
            let (long, short) =
                (3_i64 << (level - 1), if level == FIRST_LEVEL { 0 } else { 1_i64 << (level - LEVELS_APART) });
            // The exponent of p in long!, less what the earlier levels took, with a margin of one for each power of p.
            let factor = |p: i64| {
                let powers =
                    std::iter::successors(Some(p), |power| power.checked_mul(p)).take_while(|&power| power <= long);
                let exponent =
                    powers.map(|power| if power > short { long / power } else { 1 << LEVELS_APART }).sum::<i64>();
                generic::power(Z::from(1), &Z::from(p), exponent as u64 * degree as u64, Z::times)
            };
            let primes = PrimeField::at_least(2).map(|prime| prime.characteristic() as i64).take_while(|&p| p <= long);
            generic::balanced(primes.map(factor).collect(), |a, b| a.times(&b))
        };
        let is_chosen = |level: u32| level >= FIRST_LEVEL && (level - FIRST_LEVEL).is_multiple_of(LEVELS_APART);
        let suspects = (0..steps.ilog2().saturating_sub(4))
            .map(|level| is_chosen(level).then(|| suspects(level)).flatten())
            .collect();
        Self { suspects, has_denominators: false.into() }
    }
}

pub(crate) fn distant_term<F: Fraction>(coefficients: &[Vec<F>], right: &[F], window: &[F], steps: usize) -> Option<F> {
    let scale = fraction::common_denominator(coefficients.iter().flatten().chain(right));
    let coefficients: Vec<_> = coefficients.iter().map(|c| fraction::numerators_over(c, &scale)).collect();
    let splitting = Splitting {
        ring: &Integers::new(steps, coefficients[window.len()].len().saturating_sub(1)),
        coefficients: &coefficients,
        right: &fraction::numerators_over(right, &scale),
    };
    let (numerators, denominator) = fraction::cleared(window);
    let [numerator, denominator] = splitting.last_term(&numerators, &denominator, steps)?;
    let (quotient, remainder) = numerator.div_rem(&denominator);
    Some(if remainder.is_zero() { F::from_integer(quotient) } else { fraction::reduced(numerator, &denominator) })
}
