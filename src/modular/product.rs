//! Products of polynomials: by the schoolbook method, by one transform, or by transforms modulo several primes.

use super::vector::{Kernels, PRIME_BITS, SHORTEST_TRANSFORM, Transform};
use crate::field::{Field, FieldExt, PrimeField, Sum, TRANSFORM_BITS, generic};

/// Sums of products of some polynomials, which are named by their positions. Each is transformed only once.
pub(super) struct Products<'a> {
    pub(super) operands: &'a [&'a [u64]],
    pub(super) sums: &'a [&'a [[usize; 2]]],
}

pub(crate) fn mul(k: &PrimeField, a: &[u64], b: &[u64]) -> Vec<u64> {
    dot(k, &[[a, b]])
}

/// The sum of the products. It may end in zeros.
pub(crate) fn dot(k: &PrimeField, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
    /// Less work than this, in all or for each pair, does not pay for setting up a kernel.
    const TINY: usize = 64;
    const TINY_PAIR: usize = 10;
    let works = || pairs.iter().map(|[a, b]| a.len() * b.len());
    if works().sum::<usize>() < TINY || works().all(|work| work < TINY_PAIR) {
        return tiny_dot(k, pairs);
    }
    let twin = |i: usize| if std::ptr::eq(pairs[i][0], pairs[i][1]) { 2 * i } else { 2 * i + 1 };
    let sum: Vec<_> = (0..pairs.len()).map(|i| [2 * i, twin(i)]).collect();
    Products { operands: pairs.as_flattened(), sums: &[&sum] }.whole(k).swap_remove(0)
}

fn tiny_dot(k: &PrimeField, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
    let nonzero = || pairs.iter().filter(|[a, b]| !a.is_empty() && !b.is_empty());
    let coefficient = |n: usize| {
        let mut sum = Sum::of(0);
        for [a, b] in nonzero() {
            sum = ((n + 1).saturating_sub(b.len())..a.len().min(n + 1)).fold(sum, |sum, i| sum.plus(a[i], b[n - i]));
        }
        k.settle(sum)
    };
    (0..nonzero().map(|[a, b]| a.len() + b.len() - 1).max().unwrap_or(0)).map(coefficient).collect()
}

/// The product modulo `x^length - 1` for some length from `least` on, with all that many coefficients.
pub(super) fn cyclic(k: &PrimeField, a: &[u64], b: &[u64], least: usize) -> Vec<u64> {
    let length = least.next_power_of_two().max(SHORTEST_TRANSFORM);
    let [a, b] = [a, b].map(|p| wrapped(k, p, length));
    let products = Products { operands: &[&a, &b], sums: &[&[[0, 1]]] };
    let mut product = match products.primes_if_faster(k, length) {
        Some(primes) => products.by_transforms(k, &primes, length).swap_remove(0),
        None => wrapped(k, &mul(k, &a, &b), length),
    };
    product.resize(length, 0);
    product
}

/// The remainder modulo `x^length - 1`.
pub(super) fn wrapped(k: &PrimeField, a: &[u64], length: usize) -> Vec<u64> {
    let mut sum = a[..length.min(a.len())].to_vec();
    for piece in a.chunks(length).skip(1) {
        sum.iter_mut().zip(piece).for_each(|(sum, c)| *sum = k.add(sum, c));
    }
    sum
}

impl<'a> Products<'a> {
    fn pairs(&self, sum: &[[usize; 2]]) -> Vec<[&'a [u64]; 2]> {
        let pairs = sum.iter().map(|pair| pair.map(|i| self.operands[i]));
        pairs.filter(|[a, b]| !a.is_empty() && !b.is_empty()).collect()
    }

    /// The sums, which may end in zeros.
    pub(super) fn whole(&self, k: &PrimeField) -> Vec<Vec<u64>> {
        let all: Vec<_> = self.sums.iter().map(|sum| self.pairs(sum)).collect();
        let longest = all.iter().map(|pairs| generic::product_length(pairs)).max().unwrap_or(0);
        if longest > 1 << TRANSFORM_BITS {
            return all.iter().map(|pairs| in_halves(k, pairs)).collect();
        }
        // A few coefficients past a power of 2 are cheaper to compute directly than a transform of twice the length.
        let full = longest.next_power_of_two().max(SHORTEST_TRANSFORM);
        let excess = longest.saturating_sub(full / 2);
        let fits_half = full > SHORTEST_TRANSFORM && self.operands.iter().all(|p| p.len() <= full / 2);
        let length = if fits_half && excess <= full / 8 { full / 2 } else { full };
        let Some(primes) = self.primes_if_faster(k, length) else {
            return all.iter().map(|pairs| schoolbook(k, pairs)).collect();
        };
        let cyclic = self.by_transforms(k, &primes, length);
        cyclic.into_iter().zip(&all).map(|(sum, pairs)| unwrapped(k, sum, pairs)).collect()
    }

    /// The primes for transforms of this length, unless the schoolbook method is faster.
    fn primes_if_faster(&self, k: &PrimeField, length: usize) -> Option<Vec<PrimeField>> {
        /// In products of the schoolbook method: finding the roots of unity, and one entry's share of a level.
        const SETUP: usize = 3_000;
        const BUTTERFLY: usize = 2;
        let lengths = self.sums.iter().copied().flatten().map(|pair| pair.map(|i| self.operands[i].len()));
        let (work, terms) = lengths.fold((0, 1), |(work, terms), [a, b]| (work + a * b, terms + a.min(b)));
        if work < SETUP || length > 1 << TRANSFORM_BITS {
            return None;
        }
        let bits = 2 * (k.characteristic().ilog2() + 1) + terms.ilog2() + 2;
        let primes: Vec<_> = match Transform::exists(k, length) {
            true => vec![*k],
            false => PrimeField::for_transforms().take(bits.div_ceil(PRIME_BITS) as usize).collect(),
        };
        let transforms = self.operands.len() + self.sums.len();
        let levels = length.ilog2() as usize + 4;
        let each = SETUP + BUTTERFLY * transforms * length * levels / Kernels::new(&primes[0]).speed();
        (primes.len() * each < work / Kernels::new(k).speed()).then_some(primes)
    }

    fn by_transforms(&self, k: &PrimeField, primes: &[PrimeField], length: usize) -> Vec<Vec<u64>> {
        let mut images: Vec<_> = primes.iter().map(|prime| self.modulo(prime, length).into_iter()).collect();
        let recombine = |_| {
            let mut own: Vec<_> = images.iter_mut().filter_map(Iterator::next).collect();
            if primes == [*k] { own.swap_remove(0) } else { recombined(k, primes, own) }
        };
        self.sums.iter().map(recombine).collect()
    }

    /// The sums modulo the prime and `x^length - 1`. A transform is dropped after its last use.
    fn modulo(&self, prime: &PrimeField, length: usize) -> Vec<Vec<u64>> {
        let transform = Transform::new(Kernels::new(prime), length);
        let mut uses = vec![0; self.operands.len()];
        self.sums.iter().copied().flatten().flatten().for_each(|&i| uses[i] += 1);
        let mut values = vec![Vec::new(); self.operands.len()];
        let mut sums = Vec::with_capacity(self.sums.len());
        for pairs in self.sums {
            let mut sum = vec![0; length];
            for &[a, b] in *pairs {
                for i in [a, b] {
                    if values[i].is_empty() {
                        values[i] = nearly_reduced(prime, self.operands[i], length);
                        transform.forward(&mut values[i]);
                    }
                }
                transform.kernels().add_product(&mut sum, &values[a], &values[b]);
                for i in [a, b] {
                    uses[i] -= 1;
                    if uses[i] == 0 {
                        values[i] = Vec::new();
                    }
                }
            }
            transform.backward(&mut sum);
            transform.kernels().scale(&mut sum, prime.neg(&((prime.characteristic() - 1) / length as u64)));
            sums.push(sum);
        }
        sums
    }
}

/// Residues below twice the prime, padded with zeros. The prime is either their own or just below 2⁵⁰.
fn nearly_reduced(prime: &PrimeField, a: &[u64], length: usize) -> Vec<u64> {
    let mut values = Vec::with_capacity(length);
    values.extend(a.iter().map(|c| c - (c >> PRIME_BITS) * prime.characteristic()));
    values.resize(length, 0);
    values
}

/// The products of the first primes, from the empty one on, modulo the prime of `k`.
fn places(k: &PrimeField, primes: &[PrimeField]) -> Vec<u64> {
    let next = |place: &mut u64, prime: &PrimeField| {
        Some(std::mem::replace(place, k.mul(place, &k.reduce(0, prime.characteristic()))))
    };
    primes.iter().scan(1, next).collect()
}

/// Garner's algorithm: turns the residues modulo each prime into the digits in those places.
pub(super) fn to_mixed_radix(primes: &[PrimeField], digits: &mut [Vec<u64>]) {
    for (i, prime) in primes.iter().enumerate().skip(1) {
        let (kernels, places) = (Kernels::new(prime), places(prime, &primes[..=i]));
        let inverse = prime.reciprocal(&places[i]);
        let (earlier, own) = digits.split_at_mut(i);
        kernels.scale(&mut own[0], inverse);
        for (digit, place) in earlier.iter().zip(&places) {
            kernels.add_multiple(&mut own[0], prime.neg(&prime.mul(place, &inverse)), digit);
        }
    }
}

/// The natural numbers with these residues, modulo the prime of `k`.
fn recombined(k: &PrimeField, primes: &[PrimeField], mut digits: Vec<Vec<u64>>) -> Vec<u64> {
    to_mixed_radix(primes, &mut digits);
    let (kernels, mut sum) = (Kernels::new(k), vec![0; digits[0].len()]);
    digits.iter().zip(places(k, primes)).for_each(|(digit, place)| kernels.add_multiple(&mut sum, place, digit));
    sum
}

fn schoolbook(k: &PrimeField, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
    let mut sum = vec![0; generic::product_length(pairs)];
    Kernels::new(k).convolve(&mut sum, pairs);
    sum
}

/// The sum of the products, from its cyclic image. The low coefficients that the top has wrapped onto are computed anew.
fn unwrapped(k: &PrimeField, mut sum: Vec<u64>, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
    let length = generic::product_length(pairs);
    let excess = length.saturating_sub(sum.len());
    let low_parts: Vec<_> = pairs.iter().map(|pair| pair.map(|p| &p[..excess.min(p.len())])).collect();
    let mut low = dot(k, &low_parts);
    low.resize(excess, 0);
    for (i, c) in low.into_iter().enumerate() {
        sum.push(k.sub(&sum[i], &c));
        sum[i] = c;
    }
    sum.truncate(length);
    sum
}

/// For products that are longer than any transform.
fn in_halves(k: &PrimeField, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
    let mut sum = vec![0; generic::product_length(pairs)];
    for &[a, b] in pairs {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let half = long.len().div_ceil(2);
        for (i, piece) in long.chunks(half).enumerate() {
            k.add_multiple(&mut sum[i * half..], 1, &mul(k, short, piece));
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No test can afford a product that is longer than the transforms.
    #[test]
    fn a_product_in_halves_is_the_whole_one() {
        let k = PrimeField::new(1_000_000_007).unwrap();
        let [a, b, c] = [301, 200, 7].map(|length| k.powers(&(length as u64), length));
        let pairs: [[&[u64]; 2]; 2] = [[&a, &b], [&c, &b]];
        assert_eq!(in_halves(&k, &pairs), dot(&k, &pairs));
    }
}
