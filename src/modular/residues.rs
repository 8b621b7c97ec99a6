//! From residues back to integers and fractions.

use super::prime_tree::PrimeTree;
use super::vector::Kernels;
use crate::control::parallel;
use crate::field::PrimeField;
use crate::integer::{Integer, half_gcd, poly};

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

    pub(super) fn into_values(self) -> Vec<Z> {
        self.values
    }

    pub(crate) fn modulus_bits(&self) -> usize {
        self.modulus.bits()
    }

    /// Adds to each value the multiple of the old modulus that gives it these residues, a list for each prime.
    pub(super) fn include(&mut self, primes: &[PrimeField], mut images: Vec<Vec<u64>>) {
        const CHUNK: usize = 256;
        let tree = PrimeTree::<Z>::new(primes);
        let is_first = self.modulus.is_one();
        let scales = tree.scales(&self.modulus);
        for ((prime, image), &scale) in primes.iter().zip(&mut images).zip(&scales) {
            Kernels::new(prime).scale(image, scale);
        }
        let update = |(chunk, values): (usize, &mut [Z])| {
            let mut weights = vec![0; primes.len()];
            for (i, value) in values.iter_mut().enumerate() {
                weights.iter_mut().zip(&images).for_each(|(weight, image)| *weight = image[chunk * CHUNK + i]);
                if !is_first {
                    tree.subtract(&mut weights, value, &scales);
                }
                if weights.iter().any(|&weight| weight != 0) {
                    let step = tree.combine(&weights);
                    if is_first { *value = step } else { value.add_product(&self.modulus, &step) }
                }
            }
        };
        let work = self.values.len() * (primes.len() + self.modulus.words().len());
        parallel::map(work > 20_000, self.values.chunks_mut(CHUNK).enumerate().collect(), update);
        self.modulus.mul_in(tree.product());
    }

    /// Whether the values are so small that they are probably the integers themselves.
    pub(crate) fn looks_settled(&self) -> bool {
        poly::max_bits(&self.values) + MARGIN < self.modulus.bits()
    }

    /// Probable numerators for the values in `range`, and their common denominator.
    pub(crate) fn fractions(&self, range: std::ops::Range<usize>) -> Option<(Vec<Z>, Z)> {
        // A margin that grows with the modulus lets Euclid's algorithm take its steps in a fixed number of batches.
        let margin = (2 * MARGIN).max(self.modulus.bits() / 64);
        let mut denominator = Z::from(1);
        let mut numerators: Vec<Z> = Vec::new();
        for value in &self.values[range] {
            let mut numerator = self.balanced(&value.times(&denominator));
            if numerator.bits() + margin >= self.modulus.bits() {
                let missing;
                (numerator, missing) = half_gcd::short_fraction(&numerator, &self.modulus, margin)?;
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::FieldExt;
    use crate::integer::Int;

    /// The residues of the numerators over one denominator, modulo the first primes.
    fn residues(numerators: &[Int], denominator: &Int, primes: usize) -> Residues<Int> {
        let mut residues = Residues::new(numerators.len());
        let image =
            |k: &PrimeField| numerators.iter().map(|n| k.quotient(&k.residue(n), &k.residue(denominator))).collect();
        for batch in Vec::from_iter(PrimeField::large().take(primes)).chunks(primes.div_ceil(2)) {
            residues.include(batch, batch.iter().map(image).collect());
        }
        residues
    }

    #[test]
    fn integers_of_both_signs_come_back_and_look_settled_with_bits_to_spare() {
        for (bits, is_settled) in [(0, true), (106, true), (107, false), (121, false)] {
            let values: Vec<_> = (0..5_000).map(|i| Int::from(i % 3 - 1).shifted_left(bits)).collect();
            let lifted = residues(&values, &Int::ONE, 2);
            assert_eq!((lifted.values(), lifted.looks_settled()), (&values[..], is_settled), "{bits}");
        }
    }

    #[test]
    fn fractions_come_back_over_their_common_denominator_once_there_are_enough_primes() {
        let denominator = Int::from(3).pow(40) * Int::from(49);
        let numerators =
            [Int::from(-49).shifted_left(70), denominator.clone(), Int::ZERO, Int::from(5).pow(30), (-1).into()];
        for primes in 1..=5 {
            let found = residues(&numerators, &denominator, primes).fractions(0..5);
            assert_eq!(found, (primes >= 3).then(|| (numerators.to_vec(), denominator.clone())), "{primes}");
        }
    }

    #[test]
    fn long_numbers_come_back_through_the_tree() {
        let numerators = [Int::from(-3).pow(4_001), Int::from(5), Int::from(7).pow(1_000)];
        assert_eq!(residues(&numerators, &Int::ONE, 150).values(), numerators);
        for denominator in [Int::from(11), Int::from(11).pow(700)] {
            assert_eq!(
                residues(&numerators, &denominator, 150).fractions(0..3),
                Some((numerators.to_vec(), denominator))
            );
        }
    }
}
