//! Products of matrices of long integers, with each entry transformed only once.

use std::sync::LazyLock;

use super::product::{Products, to_mixed_radix};
use super::vector::{Kernels, PRIME_BITS};
use crate::control::parallel;
use crate::field::{Field, PrimeField};
use crate::integer::Integer;

/// Three primes hold a sum of this many products of two words, and its sign.
const MOST_TERMS: usize = 1 << 20;

/// The length in words from which transforms pay without vector instructions. With them it falls by their speed squared.
const PAYS_FROM: usize = 8_000;

fn primes() -> &'static [PrimeField] {
    static PRIMES: LazyLock<Vec<PrimeField>> = LazyLock::new(|| PrimeField::for_transforms().take(3).collect());
    &PRIMES
}

/// Whether transforms beat the integer library on sums of `count` products, whose shorter factors have so many words.
fn pays(shorter: usize, count: usize) -> bool {
    static SPEED: LazyLock<usize> = LazyLock::new(|| Kernels::new(&primes()[0]).speed());
    shorter * SPEED.pow(2) >= PAYS_FROM && shorter * count < MOST_TERMS
}

/// The product `a·b`, unless the integer library is faster at these sizes.
pub(crate) fn product<Z: Integer>(a: &[Vec<Z>], b: &[Vec<Z>], is_heavy: bool) -> Option<Vec<Vec<Z>>> {
    let longest = |matrix: &[Vec<Z>]| matrix.iter().flatten().map(|entry| entry.words().len()).max().unwrap_or(0);
    pays(longest(a).min(longest(b)), b.len()).then(|| of_matrices(a, b, is_heavy))
}

/// The product of two integers, unless their library is faster. No transform is used twice, so they have to be longer.
pub(crate) fn single_product<Z: Integer>(a: &Z, b: &Z) -> Option<Z> {
    let shorter = a.words().len().min(b.words().len());
    pays(shorter / 3, 3).then(|| by_transforms(&[a, b], &[vec![[0, 1]]], false).swap_remove(0))
}

/// Each of the sums of products of the operands at two positions. With the feature `gmp`, all are left to GMP.
pub(crate) fn sums_of_products<Z: Integer>(operands: &[&Z], sums: &[Vec<[usize; 2]>], is_heavy: bool) -> Vec<Z> {
    let longest = operands.iter().map(|operand| operand.words().len()).max().unwrap_or(0);
    // Most operands stand in several products, so the transforms pay sooner.
    if !cfg!(feature = "gmp") && pays(2 * longest, sums.iter().map(Vec::len).max().unwrap_or(0)) {
        return by_transforms(operands, sums, is_heavy);
    }
    let sum = |pairs: &Vec<[usize; 2]>| {
        let mut sum = Z::from(0);
        pairs.iter().for_each(|&[a, b]| sum.add_product(operands[a], operands[b]));
        sum
    };
    parallel::map(is_heavy, sums.iter().collect(), sum)
}

fn of_matrices<Z: Integer>(a: &[Vec<Z>], b: &[Vec<Z>], is_heavy: bool) -> Vec<Vec<Z>> {
    let (inner, columns) = (b.len(), b[0].len());
    let entry =
        |i: usize| (0..inner).map(|j| [i / columns * inner + j, a.len() * inner + j * columns + i % columns]).collect();
    let sums: Vec<Vec<_>> = (0..a.len() * columns).map(entry).collect();
    let mut entries = by_transforms(&Vec::from_iter(a.iter().chain(b).flatten()), &sums, is_heavy).into_iter();
    a.iter().map(|_| entries.by_ref().take(columns).collect()).collect()
}

/// The integers are taken as polynomials in 2⁶⁴.
fn by_transforms<Z: Integer>(operands: &[&Z], sums: &[Vec<[usize; 2]>], is_heavy: bool) -> Vec<Z> {
    let is_nonzero = |pair: &&[usize; 2]| pair.iter().all(|&i| !operands[i].is_zero());
    let sums: Vec<Vec<_>> = sums.iter().map(|pairs| pairs.iter().filter(is_nonzero).copied().collect()).collect();
    let sums: Vec<_> = sums.iter().map(Vec::as_slice).collect();
    let mut images = parallel::map(is_heavy, primes().iter().collect(), |k| {
        let operands: Vec<_> = operands.iter().map(|n| residues(*n, k.characteristic())).collect();
        Products { operands: &operands.iter().map(Vec::as_slice).collect::<Vec<_>>(), sums: &sums }.whole(k).into_iter()
    });
    sums.iter().map(|_| carried(primes(), images.iter_mut().filter_map(Iterator::next).collect())).collect()
}

/// The words of a number modulo a prime just below a power of 2, which makes their top bits nearly the quotient.
fn residues<Z: Integer>(n: &Z, prime: u64) -> Vec<u64> {
    let folded = |residue: u64| residue.min(residue.wrapping_sub(prime));
    let residue = |word: &u64| folded(word - (word >> PRIME_BITS) * prime);
    match n.is_negative() {
        true => n.words().iter().map(|word| folded(prime - residue(word))).collect(),
        false => n.words().iter().map(residue).collect(),
    }
}

/// The value at 2⁶⁴ of the polynomial whose coefficients, of either sign, have these residues.
fn carried<Z: Integer>(primes: &[PrimeField], mut digits: Vec<Vec<u64>>) -> Z {
    to_mixed_radix(primes, &mut digits);
    let [p, q, r] = [0, 1, 2].map(|i| i128::from(primes[i].characteristic()));
    let [place_low, place_high] = [(p * q) as u64 as i128, (p * q) >> 64];
    let (mut words, mut carry) = (Vec::with_capacity(digits[0].len() + 2), 0_i128);
    for (i, &first) in digits[0].iter().enumerate() {
        let (second, third) = (digits[1][i], digits[2][i]);
        let top = if 2 * i128::from(third) > r { i128::from(third) - r } else { third.into() };
        let low = carry + i128::from(first) + i128::from(second) * p + top * place_low;
        words.push(low as u64);
        carry = (low >> 64) + top * place_high;
    }
    words.extend([carry as u64, (carry >> 64) as u64]);
    if carry >= 0 {
        return Z::from_words(false, &words);
    }
    words.iter_mut().for_each(|word| *word = !*word);
    let mut value = Z::from_words(true, &words);
    value.sub_in(&1.into());
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::integer::Int;

    #[test]
    fn it_agrees_with_the_library() {
        let full = Int::ONE.shifted_left(64 * 300) - Int::ONE;
        let [odd, even] = [Int::from(-3).pow(9_001), Int::from(10).pow(2_000)];
        let a = [vec![full.clone(), full.clone()], vec![odd.clone(), Int::ZERO], vec![Int::ZERO; 2]];
        let b = [vec![full.clone(), -&full, even], vec![full.clone(), Int::from(-1), odd]];
        let entry = |row: &Vec<Int>, j: usize| &row[0] * &b[0][j] + &row[1] * &b[1][j];
        let expected: Vec<Vec<_>> = a.iter().map(|row| (0..3).map(|j| entry(row, j)).collect()).collect();
        assert!(of_matrices(&a, &b, false) == expected);
    }
}
