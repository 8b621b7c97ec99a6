//! Integers modulo a prime of one machine word.

use std::fmt;
use std::hash::{Hash, Hasher};

use num_bigint::{BigInt, Sign};
use num_modular::Normalized2by1Divisor;

use super::{Field, generic};
use crate::control::checkpoint;
use crate::error::{Error, Result};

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

    /// The prime fields with at least `start` elements, smallest first.
    pub(crate) fn at_least(start: u64) -> impl Iterator<Item = Self> {
        (start..1 << 63).filter(|&n| is_prime(n)).map(Self::of_prime)
    }

    /// The residue of `high·2⁶⁴ + low`, for a residue `high`.
    #[inline]
    pub(crate) fn reduce(&self, high: u64, low: u64) -> u64 {
        let value = u128::from(high) << 64 | u128::from(low);
        self.divisor.div_rem_2by1(value << self.shift).1 >> self.shift
    }

    /// A carry needs a modulus far above the number of terms, so the top word is a residue already.
    #[inline]
    fn settle(&self, (sum, carries): Sum) -> u64 {
        self.reduce(self.reduce(carries, (sum >> 64) as u64), sum as u64)
    }

    /// The residue of an integer that is given by its words, the least significant first.
    #[inline]
    pub(crate) fn reduce_words(&self, negative: bool, words: impl DoubleEndedIterator<Item = u64>) -> u64 {
        let residue = words.rev().fold(0, |high, low| self.reduce(high, low));
        if negative { self.neg(&residue) } else { residue }
    }

    /// A residue that looks random but depends on `seed` alone, so that runs repeat.
    pub(crate) fn scrambled(&self, seed: impl Hash) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        BuildHasherDefault::<DefaultHasher>::default().hash_one((seed, self.modulus)) % self.modulus
    }
}

/// A sum of products in three words.
type Sum = (u128, u64);

#[inline]
fn accumulate((sum, carries): Sum, (a, b): (&u64, &u64)) -> Sum {
    let (sum, carry) = sum.overflowing_add(u128::from(*a) * u128::from(*b));
    (sum, carries + u64::from(carry))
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

impl Field for PrimeField {
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.modulus))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.divisor.div_rem_2by1(u128::from(a << self.shift) * u128::from(*b)).1 >> self.shift
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        checkpoint();
        let (mut previous, mut current) = ((self.modulus, 0_i64), (*a, 1_i64));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) =
                (current, (previous.0 - quotient * current.0, previous.1 - quotient as i64 * current.1));
        }
        (current.0 == 1).then(|| self.integer(current.1))
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    fn characteristic(&self) -> u64 {
        self.modulus
    }

    #[inline]
    fn integer(&self, n: i64) -> u64 {
        self.reduce_words(n < 0, std::iter::once(n.unsigned_abs()))
    }

    fn big_integer(&self, n: &BigInt) -> u64 {
        self.reduce_words(n.sign() == Sign::Minus, n.iter_u64_digits())
    }

    /// Sums in three words and reduces once.
    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.settle(pairs.fold((0, 0), accumulate))
    }

    fn poly_dot(&self, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
        let mut sums = vec![(0, 0); generic::product_length(pairs) + 1];
        for [a, b] in pairs {
            // Two coefficients of the result at a time share their loads and their loop.
            let mut padded = [&[0], *b, &[0]].concat();
            padded.reverse();
            for (half, pair) in sums[..(a.len() + b.len()) & !1].chunks_exact_mut(2).enumerate() {
                checkpoint();
                let n = 2 * half;
                let (a, b) = (&a[(n + 1).saturating_sub(b.len())..], &padded[b.len().saturating_sub(n + 1)..]);
                let length = a.len().min(b.len() - 1);
                let (a, b, [mut even, mut odd]) = (&a[..length], &b[..=length], [pair[0], pair[1]]);
                for i in 0..length {
                    even = accumulate(even, (&a[i], &b[i + 1]));
                    odd = accumulate(odd, (&a[i], &b[i]));
                }
                [pair[0], pair[1]] = [even, odd];
            }
        }
        sums.truncate(generic::product_length(pairs));
        sums.into_iter().map(|sum| self.settle(sum)).collect()
    }

    /// Euclid's algorithm in place.
    fn poly_gcd(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while let Some(inverse) = b.last().and_then(|leading| self.inverse(leading)) {
            while a.len() >= b.len() {
                let start = a.len() - b.len();
                let factor = self.neg(&self.mul(&a[a.len() - 1], &inverse));
                self.add_multiple(&mut a[start..], factor, &b);
                while a.pop_if(|top| *top == 0).is_some() {}
            }
            std::mem::swap(&mut a, &mut b);
        }
        generic::make_monic(self, &mut a);
        a
    }
}

impl PrimeField {
    /// `target += factor * source`, with Shoup's precomputed quotient.
    #[inline]
    pub(crate) fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        checkpoint();
        let quotient = self.divisor.div_rem_2by1(u128::from(factor << self.shift) << 64).0;
        let length = target.len().min(source.len());
        let source = &source[..length];
        for (i, a) in target[..length].iter_mut().enumerate() {
            let b = &source[i];
            let estimate = ((u128::from(*b) * u128::from(quotient)) >> 64) as u64;
            let product = b.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(self.modulus));
            *a = self.add(a, &product.min(product.wrapping_sub(self.modulus)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_holds_the_largest_primes() {
        let searched = (0..1 << 62).rev().filter(|&n| is_prime(n));
        assert!(PrimeField::large().map(|k| k.modulus).take(12).eq(searched.take(12)));
    }
}
