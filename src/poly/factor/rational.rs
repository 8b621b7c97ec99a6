//! Factorization over Q: modulo a prime, then lifted and recombined.

use num_bigint::BigUint;

use super::hensel::{self, IntegerPolynomial};
use super::{Factorization, finite, knapsack, subsets};
use crate::error::Result;
use crate::field::{Field, NumField, PrimeField};
use crate::integer::{Int, Integer, poly};
use crate::poly::roots::balanced;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::{CompactRationals, Rationals, fraction};

/// Past this many subsets, lattice reduction is the faster way to recombine.
const SUBSET_BUDGET: usize = 30_000;
const PRIMES_TO_COMPARE: usize = 4;

impl Factorization for Rationals {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        Ok(factor_over_a_copy_of_q(p))
    }
}

impl Factorization for CompactRationals {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        Ok(factor_over_a_copy_of_q(p))
    }
}

impl<T: Clone + Into<num_rational::BigRational>> Factorization for NumField<T>
where
    Self: Field<Element = T>,
{
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        Ok(factor_over_a_copy_of_q(p))
    }
}

#[cfg(feature = "gmp")]
impl Factorization for crate::rationals::GmpRationals {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        Ok(factor_over_a_copy_of_q(p))
    }
}

fn factor_over_a_copy_of_q<K: IntegerRoots>(p: &Polynomial<K>) -> Vec<Polynomial<K>> {
    let k = p.field();
    let factors = factor(fraction::cleared(&k.components(p.coefficients())[0]).0);
    factors.iter().map(|f| Polynomial::new(k, f.iter().map(|c| k.big_integer(&c.to_big())).collect())).collect()
}

/// The primitive irreducible factors of a squarefree polynomial that is not constant.
pub(crate) fn factor(mut f: IntegerPolynomial) -> Vec<IntegerPolynomial> {
    poly::make_primitive(&mut f);
    let Some((local, degrees)) = local_factors(&f) else { return vec![f] };
    let (lifted, modulus) = hensel::lift(&f, &local, factor_bits(&f));
    let mut pieces: Vec<_> = lifted.into_iter().zip(local).collect();
    let mut factors = Vec::new();
    let finished = subsets::recombine(&mut pieces, SUBSET_BUDGET, |subset| {
        let degree: usize = subset.iter().map(|(_, local)| local.deg()).sum();
        let found = degrees.bit(degree as u64).then(|| true_factor(&f, subset.iter().map(|piece| &piece.0), &modulus));
        let Some((factor, rest)) = found.flatten() else { return false };
        factors.push(factor);
        f = rest;
        true
    });
    if finished {
        factors.push(f);
    } else {
        factors.extend(knapsack::factor(&f, &pieces.into_iter().map(|piece| piece.1).collect::<Vec<_>>()));
    }
    factors
}

/// Mignotte's bound, in bits and with room for a sign, for any factor with `f`'s leading coefficient.
pub(super) fn factor_bits(f: &[Int]) -> usize {
    poly::max_bits(f) + f.len() + f.len().ilog2() as usize + 3
}

/// The factor of `f` that these lifted factors make up, if they do, and its cofactor.
pub(super) fn true_factor<'a>(
    f: &[Int],
    lifted: impl Iterator<Item = &'a IntegerPolynomial> + Clone,
    modulus: &Int,
) -> Option<(IntegerPolynomial, IntegerPolynomial)> {
    let leading = &f[f.len() - 1];
    let constant = lifted.clone().fold(leading.clone(), |product, g| balanced(&(product * &g[0]), modulus));
    if !constant.is_zero() && !(leading * &f[0] % &constant).is_zero() {
        return None;
    }
    let mut factor = lifted.fold(vec![leading.clone()], |product, g| hensel::reduce(poly::mul(&product, g), modulus));
    poly::make_primitive(&mut factor);
    let cofactor = poly::exact_quotient(f.to_vec(), &factor)?;
    Some((factor, cofactor))
}

/// The factors modulo the best of a few primes, and the degrees that all those primes allow for a true factor,
/// as a set of bits. `None` if they prove `f` irreducible.
fn local_factors(f: &[Int]) -> Option<(Vec<Polynomial<PrimeField>>, BigUint)> {
    let images = PrimeField::at_least(2 * f.len() as u64 + 20)
        .map(|prime| Polynomial::new(&prime, f.iter().map(|c| prime.residue(c)).collect()))
        .filter(|image| image.len() == f.len() && image.is_separable());
    let mut degrees = (BigUint::from(1_u8) << f.len()) - 1_u8;
    let mut candidates = Vec::new();
    for image in images.take(PRIMES_TO_COMPARE) {
        let parts = finite::distinct_degrees(&image, &image.field().characteristic().into());
        let local = parts.iter().flat_map(|(part, degree)| std::iter::repeat_n(*degree, part.deg() / degree));
        degrees &= local.clone().fold(BigUint::from(1_u8), |sums, degree| &sums << degree | sums);
        if degrees.count_ones() == 2 {
            return None;
        }
        candidates.push((local.count(), parts));
    }
    let (_, parts) = candidates.into_iter().min_by_key(|(count, _)| *count)?;
    let size = parts[0].0.field().characteristic().into();
    Some((parts.into_iter().flat_map(|(part, degree)| finite::equal_degree(part, degree, &size)).collect(), degrees))
}
