//! From residues back to integers and fractions.

use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Integer, poly};

/// A result counts as a candidate once it is this many bits shorter than chance would make it.
const MARGIN: usize = 16;

/// Integers that are known modulo a growing product of primes, each by its value of least magnitude.
pub(crate) struct Residues<Z> {
    values: Vec<Z>,
    modulus: Z,
}

impl<Z: Integer> Residues<Z> {
    pub(super) fn new(count: usize) -> Self {
        Self { values: vec![0.into(); count], modulus: 1.into() }
    }

    pub(crate) fn values(&self) -> &[Z] {
        &self.values
    }

    pub(crate) fn modulus_bits(&self) -> usize {
        self.modulus.bits()
    }

    /// One step of Garner's algorithm.
    pub(super) fn include(&mut self, prime: &PrimeField, residues: &[u64]) {
        let inverse = prime.reciprocal(&self.modulus.residue(prime));
        let p = prime.characteristic() as i64;
        let update = |(values, residues): (&mut [Z], &[u64])| {
            for (value, residue) in values.iter_mut().zip(residues) {
                let digit = prime.mul(&prime.sub(residue, &value.residue(prime)), &inverse) as i64;
                value.add_product(&self.modulus, &Z::from(if digit > p / 2 { digit - p } else { digit }));
            }
        };
        crate::control::parallel::map(
            residues.len() > 4_000,
            self.values.chunks_mut(1_000).zip(residues.chunks(1_000)).collect(),
            update,
        );
        self.modulus.mul_in(&p.into());
    }

    /// Whether the values are so small that they are probably the integers themselves.
    pub(crate) fn looks_settled(&self) -> bool {
        poly::max_bits(&self.values) + MARGIN < self.modulus.bits()
    }

    /// Probable numerators for the values in `range`, and their common denominator.
    pub(crate) fn fractions(&self, range: std::ops::Range<usize>) -> Option<(Vec<Z>, Z)> {
        let mut denominator = Z::from(1);
        let mut numerators: Vec<Z> = Vec::new();
        for value in &self.values[range] {
            let mut numerator = self.balanced(&value.times(&denominator));
            if numerator.bits() + 2 * MARGIN >= self.modulus.bits() {
                let missing;
                (numerator, missing) = self.fraction(&numerator)?;
                numerators.iter_mut().chain([&mut denominator]).for_each(|n| n.mul_in(&missing));
            }
            numerators.push(numerator);
        }
        Some((numerators, denominator))
    }

    fn balanced(&self, value: &Z) -> Z {
        let remainder = value.rem(&self.modulus);
        let mut other = remainder.clone();
        if remainder.is_negative() {
            other.add_in(&self.modulus)
        } else {
            other.sub_in(&self.modulus)
        }
        if other.bits() < remainder.bits() { other } else { remainder }
    }

    /// Euclid's algorithm, stopped at the first quotient too large to be chance.
    fn fraction(&self, value: &Z) -> Option<(Z, Z)> {
        let mut previous = (self.modulus.clone(), Z::from(0));
        let mut current = (value.clone(), Z::from(1));
        while !current.0.is_zero() {
            if current.0.bits() + current.1.bits() + 2 * MARGIN < self.modulus.bits() {
                return Some(if current.1.is_negative() {
                    (current.0.negated(), current.1.negated())
                } else {
                    current
                });
            }
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            previous.1.add_product(&quotient.negated(), &current.1);
            previous = std::mem::replace(&mut current, (remainder, previous.1));
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;

    /// The residues of the numerators over one denominator, modulo the first primes.
    fn residues(numerators: &[IBig], denominator: &IBig, primes: usize) -> Residues<IBig> {
        let mut residues = Residues::new(numerators.len());
        for prime in PrimeField::large().take(primes) {
            let image = |n: &IBig| prime.quotient(&n.residue(&prime), &denominator.residue(&prime));
            residues.include(&prime, &numerators.iter().map(image).collect::<Vec<_>>());
        }
        residues
    }

    #[test]
    fn integers_of_both_signs_come_back_and_look_settled_with_bits_to_spare() {
        for (bits, is_settled) in [(0, true), (106, true), (107, false), (121, false)] {
            let values: Vec<_> = (0..5_000).map(|i| IBig::from(i % 3 - 1) << bits).collect();
            let lifted = residues(&values, &IBig::ONE, 2);
            assert_eq!((lifted.values(), lifted.looks_settled()), (&values[..], is_settled), "{bits}");
        }
    }

    #[test]
    fn fractions_come_back_over_their_common_denominator_once_there_are_enough_primes() {
        let denominator = IBig::from(3).pow(40) * IBig::from(49);
        let numerators = [IBig::from(-49) << 70, denominator.clone(), IBig::ZERO, IBig::from(5).pow(30), (-1).into()];
        for primes in 1..=5 {
            let found = residues(&numerators, &denominator, primes).fractions(0..5);
            assert_eq!(found, (primes >= 3).then(|| (numerators.to_vec(), denominator.clone())), "{primes}");
        }
    }
}
