//! Integers modulo a prime of one machine word.

use std::fmt;
use std::hash::{Hash, Hasher};

use num_modular::{ModularSymbols, Normalized2by1Divisor};

use super::Field;
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::integer::Integer;

/// The integers modulo a prime below 2⁶³ that is chosen at run time. Elements are the residues `0..p`.
///
/// # Example: invert a residue
///
/// ```
/// use indicial::{Field, PrimeField};
///
/// let k = PrimeField::new(101)?;
/// assert_eq!(k.inverse(&k.integer(-2)), Some(50));
/// assert!(PrimeField::new(91).is_err());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct PrimeField {
    modulus: u64,
    shift: u32,
    divisor: Normalized2by1Divisor<u64>,
}

/// How far the largest primes below 2⁶² lie from it. Most modular work needs no more than these.
const FIRST_LARGE_PRIMES: [u64; 10] = [57, 87, 117, 143, 153, 167, 171, 195, 203, 273];

/// The primes for transforms are 1 modulo 2 to this power.
pub(crate) const TRANSFORM_BITS: u32 = 26;
/// How many such steps the largest of them lie below 2⁵⁰.
const FIRST_TRANSFORM_PRIMES: [u64; 24] =
    [7, 9, 34, 46, 49, 51, 67, 79, 103, 106, 127, 163, 229, 237, 238, 253, 289, 319, 333, 378, 382, 412, 421, 424];

impl PrimeField {
    /// The field with `modulus` elements.
    ///
    /// # Errors
    /// If `modulus` is not a prime below 2⁶³.
    pub fn new(modulus: u64) -> Result<Self> {
        if modulus >> 63 != 0 || !primal_check::miller_rabin(modulus) {
            return Err(Error::invalid(format!("the modulus {modulus} is not a prime below 2^63")));
        }
        Ok(Self::of_prime(modulus))
    }

    fn of_prime(modulus: u64) -> Self {
        let shift = modulus.leading_zeros();
        Self { modulus, shift, divisor: Normalized2by1Divisor::<u64>::new(modulus << shift) }
    }

    /// The prime fields just below 2⁶², largest first.
    pub(crate) fn large() -> impl Iterator<Item = Self> {
        let known = FIRST_LARGE_PRIMES.map(|distance| (1 << 62) - distance);
        let further = (1 << 61..known[known.len() - 1]).rev().filter(|&n| is_prime(n));
        known.into_iter().chain(further).map(Self::of_prime)
    }

    /// The prime fields just below 2⁵⁰ that have long transforms, largest first. The vector kernels take these.
    pub(crate) fn for_transforms() -> impl Iterator<Item = Self> {
        let candidate = |distance: u64| (1 << 50) - (distance << TRANSFORM_BITS) + 1;
        let first_unknown = FIRST_TRANSFORM_PRIMES[FIRST_TRANSFORM_PRIMES.len() - 1] + 1;
        let further = (first_unknown..1 << (49 - TRANSFORM_BITS)).map(candidate).filter(|&n| is_prime(n));
        FIRST_TRANSFORM_PRIMES.into_iter().map(candidate).chain(further).map(Self::of_prime)
    }

    /// The prime fields with at least `start` elements, smallest first.
    pub(crate) fn at_least(start: u64) -> impl Iterator<Item = Self> {
        (start..1 << 63).filter(|&n| is_prime(n)).map(Self::of_prime)
    }

    #[inline]
    pub(crate) fn modulus(&self) -> u64 {
        self.modulus
    }

    #[inline]
    pub(crate) fn product(&self, a: u64, b: u64) -> u64 {
        self.divisor.div_rem_2by1(u128::from(a << self.shift) * u128::from(b)).1 >> self.shift
    }

    /// Multiplication of any word by one residue, with Shoup's precomputed quotient.
    #[inline]
    pub(crate) fn multiplier(&self, factor: u64) -> impl Fn(u64) -> u64 + use<> {
        let (modulus, quotient) = (self.modulus, self.divisor.div_rem_2by1(u128::from(factor << self.shift) << 64).0);
        move |a| {
            let estimate = ((u128::from(a) * u128::from(quotient)) >> 64) as u64;
            let product = a.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(modulus));
            product.min(product.wrapping_sub(modulus))
        }
    }

    /// `target += factor * source`.
    #[inline]
    pub(crate) fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        checkpoint();
        let times = self.multiplier(factor);
        target.iter_mut().zip(source).for_each(|(a, &b)| *a = self.add(a, &times(b)));
    }

    /// A primitive root of unity, for an order that is a power of 2 and divides that of the group.
    pub(crate) fn root_of_unity(&self, order: u64) -> u64 {
        let non_residue = (2..).find(|a: &u64| a.jacobi(&self.modulus) == -1).expect("the prime is odd");
        self.pow(&non_residue, (self.modulus - 1) / order)
    }

    /// The residue of `high·2⁶⁴ + low`, for a residue `high`.
    #[inline]
    pub(crate) fn reduce(&self, high: u64, low: u64) -> u64 {
        let value = u128::from(high) << 64 | u128::from(low);
        self.divisor.div_rem_2by1(value << self.shift).1 >> self.shift
    }

    /// A carry needs a modulus far above the number of terms, so the top word is a residue already.
    #[inline]
    pub(crate) fn settle(&self, Sum(sum, carries): Sum) -> u64 {
        let high = (sum >> 64) as u64;
        self.reduce(if carries == 0 && high < self.modulus { high } else { self.reduce(carries, high) }, sum as u64)
    }

    #[inline]
    pub(crate) fn residue(&self, n: &impl Integer) -> u64 {
        checkpoint();
        self.reduce_words(n.is_negative(), &n.words())
    }

    /// The residue of an integer that is given by its words, the least significant first.
    #[inline]
    pub(crate) fn reduce_words(&self, negative: bool, words: &[u64]) -> u64 {
        let (mut residue, lower) = match words.split_last() {
            Some((&top, lower)) if top < self.modulus => (top, lower),
            _ => (0, words),
        };
        for &word in lower.iter().rev() {
            residue = self.reduce(residue, word);
        }
        if negative { self.neg(&residue) } else { residue }
    }

    pub(crate) fn consecutive(&self, first: u64, count: usize) -> Vec<u64> {
        std::iter::successors(Some(first), |residue| Some(self.add(residue, &1))).take(count).collect()
    }

    /// The residues of `0!, 1!, …`.
    pub(crate) fn factorials(&self, count: usize) -> Vec<u64> {
        let next = |factorial: &mut u64, n: u64| Some(std::mem::replace(factorial, self.mul(factorial, &n)));
        self.consecutive(1, count).into_iter().scan(1, next).collect()
    }

    /// A residue that looks random but depends on `seed` alone, so that runs repeat.
    pub(crate) fn scrambled(&self, seed: impl Hash) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        BuildHasherDefault::<DefaultHasher>::default().hash_one((seed, self.modulus)) % self.modulus
    }
}

/// A sum of products in three words.
#[derive(Clone, Copy)]
pub(crate) struct Sum(u128, u64);

impl Sum {
    #[inline]
    pub(crate) fn of(value: u64) -> Self {
        Self(value.into(), 0)
    }

    #[inline]
    pub(crate) fn plus(self, a: u64, b: u64) -> Self {
        self.plus_wide(u128::from(a) * u128::from(b))
    }

    #[inline]
    pub(crate) fn plus_wide(self, term: u128) -> Self {
        let (sum, carry) = self.0.overflowing_add(term);
        Self(sum, self.1 + u64::from(carry))
    }
}

fn is_prime(n: u64) -> bool {
    checkpoint();
    [2, 3, 5, 7, 11, 13, 17, 19, 23].iter().all(|&p| n == p || !n.is_multiple_of(p)) && primal_check::miller_rabin(n)
}

impl PartialEq for PrimeField {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl Eq for PrimeField {}

impl Hash for PrimeField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.modulus.hash(state);
    }
}

impl fmt::Debug for PrimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PrimeField({})", self.modulus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_hold_the_largest_primes() {
        let searched = (0..1 << 62).rev().filter(|&n| is_prime(n));
        let below = (1..).map(|distance| (1 << 50) - (distance << TRANSFORM_BITS) + 1).filter(|&n| is_prime(n));
        assert!(PrimeField::for_transforms().map(|k| k.modulus).take(26).eq(below.take(26)));
        assert!(PrimeField::large().map(|k| k.modulus).take(12).eq(searched.take(12)));
    }
}
