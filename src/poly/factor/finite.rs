//! Cantor and Zassenhaus's factorization over a finite field.

use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::field::{Field, PrimeField};
use crate::poly::Polynomial;

/// The monic irreducible factors of a squarefree polynomial over a field with `size` elements.
pub(crate) fn factor<K: Field>(p: &Polynomial<K>, size: &BigUint) -> Result<Vec<Polynomial<K>>> {
    let parts = distinct_degrees(p, size).into_iter().map(|(part, degree)| split(part, degree, size));
    let failure = || Error::unsupported("factoring over a finite field needs generators that generate it");
    Ok(parts.collect::<Option<Vec<_>>>().ok_or_else(failure)?.concat())
}

/// The distinct roots of a nonzero polynomial modulo a prime.
pub(crate) fn roots(p: &Polynomial<PrimeField>) -> Vec<u64> {
    let (x, size) = (Polynomial::x(p.field()), p.field().characteristic().into());
    let linear = equal_degree(p.gcd(&(x.pow_modulo(&size, p) - &x)), 1, &size);
    linear.iter().map(|factor| p.field().neg(&factor.coefficient(0))).collect()
}

/// For each degree that occurs, the product of the irreducible factors of that degree.
pub(super) fn distinct_degrees<K: Field>(p: &Polynomial<K>, size: &BigUint) -> Vec<(Polynomial<K>, usize)> {
    let (k, x) = (p.field(), Polynomial::x(p.field()));
    let mut rest = p.monic();
    // The Frobenius map is linear, so its matrix replaces a powering at every step.
    let image_of_x = x.pow_modulo(size, &rest);
    let powers = std::iter::successors(Some(Polynomial::one(k)), |power| Some((power * &image_of_x).remainder(&rest)));
    let powers: Vec<_> = powers.take(p.deg()).collect();
    let matrix: Vec<Vec<_>> = (0..p.deg()).map(|i| powers.iter().map(|power| power.coefficient(i)).collect()).collect();
    let mut parts = Vec::new();
    let (mut frobenius, mut degree) = (x.clone(), 1);
    while 2 * degree <= rest.deg() {
        frobenius =
            Polynomial::new(k, matrix.iter().map(|row| k.dot(row.iter().zip(frobenius.coefficients()))).collect());
        let part = rest.gcd(&(&frobenius - &x));
        if !part.is_constant() {
            rest = rest.quotient(&part);
            parts.push((part, degree));
        }
        degree += 1;
    }
    parts.extend((!rest.is_constant()).then(|| (rest.clone(), rest.deg())));
    parts
}

/// Splits a monic product of irreducibles that all have the given degree.
pub(super) fn equal_degree(p: Polynomial<PrimeField>, degree: usize, size: &BigUint) -> Vec<Polynomial<PrimeField>> {
    split(p, degree, size).expect("the random elements fill a prime field")
}

/// The same over any finite field. `None` if its random elements lie in a subfield that cannot tell the factors apart.
fn split<K: Field>(p: Polynomial<K>, degree: usize, size: &BigUint) -> Option<Vec<Polynomial<K>>> {
    /// With elements from the whole field, nearly every second try splits.
    const MOST_FAILURES: usize = 200;
    let mut failures = 0;
    let k = p.field().clone();
    let group_order = size.pow(degree as u32) - 1_u32;
    let (mut pending, mut factors, mut seed) = (vec![p], Vec::new(), 0_u64);
    while let Some(part) = pending.pop() {
        if part.deg() <= degree {
            factors.extend((!part.is_constant()).then_some(part));
            continue;
        }
        seed += 1;
        let random = Polynomial::new(&k, (0..2 * degree).map(|i| random_element(&k, size, (seed, i))).collect());
        let separator = if k.characteristic() == 2 {
            let squares = std::iter::successors(Some(random), |a| Some((a * a).remainder(&part)));
            squares.take(group_order.bits() as usize).fold(Polynomial::zero(&k), |trace, a| trace + a)
        } else {
            random.pow_modulo(&(&group_order >> 1), &part) - Polynomial::one(&k)
        };
        let divisor = part.gcd(&separator);
        failures = if divisor.is_constant() || divisor.len() == part.len() { failures + 1 } else { 0 };
        if failures > MOST_FAILURES {
            return None;
        }
        pending.extend([part.quotient(&divisor), divisor]);
    }
    Some(factors)
}

fn random_element<K: Field>(k: &K, size: &BigUint, seed: (u64, usize)) -> K::Element {
    let source = PrimeField::large().next().expect("there is a large prime");
    let scalar = |i: u64| k.integer(source.scrambled((seed, i)) as i64);
    let generators = k.generators();
    let rounds = if generators.is_empty() { 0 } else { 2 * size.bits() * generators.len() as u64 };
    (1..=rounds).fold(scalar(0), |sum, i| {
        let generator = &generators[source.scrambled((i, seed)) as usize % generators.len()].1;
        k.add(&k.mul(&sum, generator), &scalar(i))
    })
}
