//! The one lift from primes. It returns nothing that its certifier has not proved.

use super::residues::Residues;
use crate::control::parallel;
use crate::field::PrimeField;
use crate::integer::Integer;

/// Each prime adds at least this many bits to the modulus.
const PRIME_BITS: usize = 61;
/// More images than this are not kept in memory at once, unless there are more threads.
const MOST_AT_ONCE: usize = 16;

/// A result modulo one prime.
pub(crate) struct Image<Shape> {
    /// What an unlucky prime changes, such as a rank. The true result has the greatest shape and, among equal shapes,
    /// the greatest list of lengths. Every image with both of these must be its reduction.
    pub(crate) shape: Shape,
    pub(crate) vectors: Vec<Vec<u64>>,
}

/// All the images of the greatest shape so far, combined.
pub(crate) struct Lifted<Z, Shape> {
    shape: Shape,
    lengths: Vec<usize>,
    residues: Residues<Z>,
}

impl<Z: Integer, Shape> Lifted<Z, Shape> {
    pub(crate) fn residues(&self) -> &Residues<Z> {
        &self.residues
    }

    /// Cuts a list with one entry for each residue into the images' vectors.
    pub(crate) fn split(&self, values: &[Z]) -> Vec<Vec<Z>> {
        let mut rest = values;
        self.lengths.iter().map(|&length| rest.split_off(..length).unwrap_or_default().to_vec()).collect()
    }
}

/// How a lift gathers its primes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lift {
    /// The certifier is not asked until the modulus has more bits than this.
    pub(crate) least_bits: usize,
    /// Whether one image is enough work for a thread.
    pub(crate) is_heavy: bool,
}

impl Lift {
    /// Combines images until `certify` returns a result, which it must have proved: by substitution, or by a bound
    /// on the size. That many primes agree proves nothing, since the input may be a multiple of them all.
    ///
    /// `image` gives `None` for a prime that it cannot use. An image of a lesser shape is dropped, and one of a
    /// greater shape replaces all before it. Only finitely many primes may be of either kind.
    pub(crate) fn run<Z: Integer, Shape: Ord + Send, T>(
        self,
        image: &(dyn Fn(&PrimeField) -> Option<Image<Shape>> + Sync),
        mut certify: impl FnMut(&Lifted<Z, Shape>) -> Option<T>,
    ) -> T {
        let mut primes = PrimeField::large();
        let mut best = None;
        let mut wanted_bits = self.least_bits;
        loop {
            let lifted = self.gather(&mut primes, image, &mut best, wanted_bits);
            if let Some(result) = certify(lifted) {
                return result;
            }
            // Growing by a fixed share keeps the work of all the tries within a multiple of the last one's.
            let bits = lifted.residues.modulus_bits();
            wanted_bits = bits + bits / 8;
        }
    }

    fn gather<'a, Z: Integer, Shape: Ord + Send>(
        self,
        primes: &mut dyn Iterator<Item = PrimeField>,
        image: &(dyn Fn(&PrimeField) -> Option<Image<Shape>> + Sync),
        best: &'a mut Option<Lifted<Z, Shape>>,
        mut wanted_bits: usize,
    ) -> &'a Lifted<Z, Shape> {
        let threads = if self.is_heavy { parallel::threads() } else { 1 };
        loop {
            let missing = match best.as_ref().map(|lifted| lifted.residues.modulus_bits()) {
                Some(bits) if bits > wanted_bits => return best.as_ref().expect("there is an image"),
                bits => (wanted_bits - bits.unwrap_or(0)).div_ceil(PRIME_BITS),
            };
            let count = if self.is_heavy { missing.min(MOST_AT_ONCE).max(threads) } else { 1 };
            let images =
                parallel::map(self.is_heavy, primes.take(count).collect(), |prime| Some((prime, image(&prime)?)));
            for (prime, Image { shape, vectors }) in images.into_iter().flatten() {
                let lengths: Vec<_> = vectors.iter().map(Vec::len).collect();
                match best {
                    Some(lifted) if (&shape, &lengths) < (&lifted.shape, &lifted.lengths) => continue,
                    Some(lifted) if (&shape, &lengths) == (&lifted.shape, &lifted.lengths) => {}
                    _ => {
                        *best = Some(Lifted { shape, residues: Residues::new(lengths.iter().sum()), lengths });
                        wanted_bits = self.least_bits;
                    }
                }
                best.iter_mut().for_each(|lifted| lifted.residues.include(&prime, &vectors.concat()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use dashu_int::IBig;

    use super::*;
    use crate::field::Field;

    fn product_of_first_primes(count: usize) -> IBig {
        PrimeField::large().take(count).map(|prime| IBig::from(prime.characteristic())).product()
    }

    fn position(prime: &PrimeField) -> usize {
        PrimeField::large().position(|other| other == *prime).unwrap()
    }

    /// Lifts one integer, and returns how many images and tries that took. `spoil` may change the image.
    fn count_work(
        lift: Lift,
        value: &IBig,
        spoil: impl Fn(usize, Image<u8>) -> Option<Image<u8>> + Sync,
    ) -> [usize; 2] {
        let images = Mutex::new(0);
        let image = |prime: &PrimeField| {
            *images.lock().unwrap() += 1;
            assert!(position(prime) < 1_000, "the lift does not end");
            spoil(position(prime), Image { shape: 1, vectors: vec![vec![value.residue(prime)]] })
        };
        let mut tries = 0;
        lift.run(&image, |lifted: &Lifted<IBig, u8>| {
            tries += 1;
            assert!(lifted.residues().modulus_bits() > lift.least_bits);
            (lifted.split(lifted.residues().values()) == [[value.clone()]]).then_some(())
        });
        [images.into_inner().unwrap(), tries]
    }

    #[test]
    fn primes_that_agree_on_a_wrong_value_do_not_end_the_lift() {
        let value = -(product_of_first_primes(5) + IBig::from(7));
        assert_eq!(count_work(Lift::default(), &value, |_, image| Some(image)), [6, 6]);
    }

    #[test]
    fn unlucky_primes_cost_only_themselves() {
        let value = IBig::from(3).pow(100);
        let lesser = [Image { shape: 0, vectors: vec![vec![1, 2]] }, Image { shape: 1, vectors: vec![vec![]] }];
        for (unlucky, spoilt) in
            (0..3).flat_map(|unlucky| [None, Some(&lesser[0]), Some(&lesser[1])].map(|s| (unlucky, s)))
        {
            let spoil = |position, image| match position == unlucky {
                true => spoilt.map(|spoilt| Image { shape: spoilt.shape, vectors: spoilt.vectors.clone() }),
                false => Some(image),
            };
            assert_eq!(count_work(Lift::default(), &value, spoil)[0], 4);
        }
    }

    #[test]
    fn a_bound_is_gathered_before_the_first_try() {
        let value = IBig::from(2).pow(3_000);
        for is_heavy in [false, true] {
            let [images, tries] = count_work(Lift { least_bits: 3_002, is_heavy }, &value, |_, image| Some(image));
            assert!(tries == 1 && (49..=49 + parallel::threads()).contains(&images), "{images} images, {tries} tries");
        }
    }

    #[test]
    fn the_tries_are_few_and_waste_few_primes() {
        let [images, tries] = count_work(Lift::default(), &IBig::from(2).pow(12_000), |_, image| Some(image));
        assert!((194..=220).contains(&images) && tries < 40, "{images} images, {tries} tries");
    }
}
