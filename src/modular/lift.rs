//! The one lift from primes. It returns nothing that its certifier has not proved.

use std::cmp::Ordering;

use super::prime_tree::PrimeTree;
use super::residues::Residues;
use crate::control::{announce, parallel};
use crate::field::PrimeField;
use crate::integer::Integer;

/// Each prime adds about this many bits to the modulus.
const PRIME_BITS: usize = 50;
/// A remainder tree pays from this many primes, and words in a number.
const TREE_FROM: usize = 16;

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

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Cuts a list with one entry for each residue into the images' vectors.
    pub(crate) fn split(&self, values: Vec<Z>) -> Vec<Vec<Z>> {
        let mut rest = values.into_iter();
        self.lengths.iter().map(|&length| rest.by_ref().take(length).collect()).collect()
    }

    /// The integers themselves, for a certifier that is about to end the lift.
    pub(crate) fn take_vectors(&mut self) -> Vec<Vec<Z>> {
        let values = std::mem::replace(&mut self.residues, Residues::new(0)).into_values();
        self.split(values)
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

/// The image modulo a prime, given the residues of the lift's inputs.
type ImageOf<'a, Shape> = dyn Fn(&PrimeField, &[u64]) -> Option<Image<Shape>> + Sync + 'a;

impl Lift {
    /// Combines images until `certify` returns a result, which it must have proved: by substitution, or by a bound
    /// on the size. That many primes agree proves nothing, since the input may be a multiple of them all.
    ///
    /// `image` gives `None` for a prime that it cannot use. An image of a lesser shape is dropped, and one of a
    /// greater shape replaces all before it. Only finitely many primes may be of either kind.
    pub(crate) fn run<Z: Integer, Shape: Ord + Send, T>(
        self,
        inputs: &[&Z],
        image: &ImageOf<'_, Shape>,
        mut certify: impl FnMut(&mut Lifted<Z, Shape>) -> Option<T>,
    ) -> T {
        let mut primes = PrimeField::for_transforms().chain(PrimeField::large());
        let threads = if self.is_heavy { parallel::threads() } else { 1 };
        let (mut best, mut wanted_bits) = (None::<Lifted<Z, Shape>>, self.least_bits);
        loop {
            let bits = best.as_ref().map_or(0, |lifted| lifted.residues.modulus_bits());
            if let Some(lifted) = best.as_mut().filter(|_| bits > wanted_bits) {
                if let Some(result) = certify(lifted) {
                    return result;
                }
                // Growing by a fixed share keeps the work of all the tries within a multiple of the last one's.
                wanted_bits = bits + bits / 8;
            }
            announce(&|| format!("{bits} bits from primes"));
            let count = (wanted_bits + 1 - bits).div_ceil(PRIME_BITS).max(threads);
            if absorb(&mut best, self.images(&Vec::from_iter(primes.by_ref().take(count)), inputs, image)) {
                wanted_bits = self.least_bits;
            }
        }
    }

    fn images<Z: Integer, Shape: Send>(
        self,
        primes: &[PrimeField],
        inputs: &[&Z],
        image: &ImageOf<'_, Shape>,
    ) -> Vec<(PrimeField, Image<Shape>)> {
        // Only long inputs are reduced ahead, by a remainder tree: the residues of short ones would outweigh them.
        let is_long = |n: &Z| primes.len() >= TREE_FROM && n.words().len() >= TREE_FROM;
        let long: Vec<_> = inputs.iter().copied().filter(|n| is_long(n)).collect();
        let tree = (!long.is_empty()).then(|| PrimeTree::new(primes));
        let ahead = tree.map(|tree| parallel::map(self.is_heavy, long, |n| tree.residues(n))).unwrap_or_default();
        let images = parallel::map(self.is_heavy, primes.iter().enumerate().collect(), |(i, prime)| {
            let mut ahead = ahead.iter();
            let residue =
                |n: &&Z| if is_long(n) { ahead.next().expect("it was reduced")[i] } else { prime.residue(*n) };
            Some((*prime, image(prime, &inputs.iter().map(residue).collect::<Vec<_>>())?))
        });
        images.into_iter().flatten().collect()
    }
}

/// Adds the images of the greatest shape, and returns whether they have replaced the earlier ones.
fn absorb<Z: Integer, Shape: Ord>(
    best: &mut Option<Lifted<Z, Shape>>,
    images: Vec<(PrimeField, Image<Shape>)>,
) -> bool {
    let (mut primes, mut residues, mut is_new) = (Vec::new(), Vec::new(), false);
    for (prime, Image { shape, vectors }) in images {
        let lengths: Vec<_> = vectors.iter().map(Vec::len).collect();
        match best.as_ref().map(|lifted| (&shape, &lengths).cmp(&(&lifted.shape, &lifted.lengths))) {
            Some(Ordering::Less) => continue,
            Some(Ordering::Equal) => {}
            _ => {
                *best = Some(Lifted { shape, residues: Residues::new(lengths.iter().sum()), lengths });
                (primes, residues, is_new) = (Vec::new(), Vec::new(), true);
            }
        }
        primes.push(prime);
        residues.push(vectors.concat());
    }
    if let Some(lifted) = best.as_mut().filter(|_| !primes.is_empty()) {
        lifted.residues.include(&primes, residues);
    }
    is_new
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::field::Field;
    use crate::integer::Int;

    fn product_of_first_primes(count: usize) -> Int {
        PrimeField::for_transforms()
            .take(count)
            .fold(Int::ONE, |product, prime| product * Int::from(prime.characteristic()))
    }

    fn position(prime: &PrimeField) -> usize {
        PrimeField::for_transforms().position(|other| other == *prime).unwrap()
    }

    /// Lifts one integer, and returns how many images and tries that took. `spoil` may change the image.
    fn count_work(lift: Lift, value: &Int, spoil: impl Fn(usize, Image<u8>) -> Option<Image<u8>> + Sync) -> [usize; 2] {
        let images = Mutex::new(0);
        let image = |prime: &PrimeField, residues: &[u64]| {
            *images.lock().unwrap() += 1;
            assert!(position(prime) < 1_000, "the lift does not end");
            spoil(position(prime), Image { shape: 1, vectors: vec![residues.to_vec()] })
        };
        let mut tries = 0;
        lift.run(&[value], &image, |lifted: &mut Lifted<Int, u8>| {
            tries += 1;
            assert!(lifted.residues().modulus_bits() > lift.least_bits);
            (lifted.residues().values() == [value.clone()]).then_some(())
        });
        [images.into_inner().unwrap(), tries]
    }

    #[test]
    fn primes_that_agree_on_a_wrong_value_do_not_end_the_lift() {
        let value = -(product_of_first_primes(5) + Int::from(7));
        assert_eq!(count_work(Lift::default(), &value, |_, image| Some(image)), [6, 6]);
    }

    #[test]
    fn unlucky_primes_cost_only_themselves() {
        let value = Int::from(3).pow(80);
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
        let value = Int::from(2).pow(3_000);
        for is_heavy in [false, true] {
            let [images, tries] = count_work(Lift { least_bits: 3_002, is_heavy }, &value, |_, image| Some(image));
            assert!(tries == 1 && (61..=61 + parallel::threads()).contains(&images), "{images} images, {tries} tries");
        }
    }

    #[test]
    fn the_tries_are_few_and_waste_few_primes() {
        let [images, tries] = count_work(Lift::default(), &Int::from(2).pow(12_000), |_, image| Some(image));
        assert!((241..=272).contains(&images) && tries < 40, "{images} images, {tries} tries");
    }
}
