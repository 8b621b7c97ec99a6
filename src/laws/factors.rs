//! The laws of [`Factorization`].

use num_bigint::BigUint;
use num_traits::Zero;

use super::field::compound;
use super::{AnyElement, AnyPolynomial, Violation, check, require};
use crate::error::ErrorKind;
use crate::poly::{Factorization, Polynomial};

/// The factors multiply back and are irreducible. The cardinality and the p-th roots are right.
///
/// Over a finite field, irreducibility is decided. Otherwise each factor of a planted product has to divide one of its
/// parts. The products include those of conjugates, whose coefficients lie in a smaller field.
///
/// # Errors
/// The violation, if there is one.
pub fn factorization<K: Factorization>(k: &K) -> Result<(), Violation> {
    cardinality(k)?;
    frobenius_root(k)?;
    check(|parts: &[AnyPolynomial; 3]| {
        let parts = parts.each_ref().map(|part| part.build_nonzero(k));
        let p = Polynomial::product(k, parts.clone());
        let factors = p.factor()?;
        are_the_factors(&factors, &p, &parts)?;
        for part in parts {
            let known = part.factor()?;
            require!(
                known.iter().all(|(f, _)| factors.iter().any(|(g, _)| f == g)),
                "{factors:?}, the factors of {p}, lack one of {known:?}"
            );
        }
        Ok(())
    })?;
    for parts in planted_products(k) {
        let p = Polynomial::product(k, parts.clone());
        // These go beyond what a field has to have a method for.
        match p.factor() {
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::LimitReached(_)) => {}
            factors => are_the_factors(&factors?, &p, &parts)?,
        }
    }
    Ok(())
}

fn planted_products<K: Factorization>(k: &K) -> Vec<Vec<Polynomial<K>>> {
    let p = |coefficients: &[i64]| Polynomial::from_integers(k, coefficients);
    let mut products = vec![
        vec![p(&[-3, 2]), p(&[5, 3])],
        vec![p(&[-1009, 1]), p(&[997, 1])],
        vec![p(&[-7, 0, 1]), p(&[5, 1, 1])],
        vec![p(&[3, 1, 1]), p(&[-5, 0, 0, 1])],
        vec![p(&[1, 1, 0, 1]), p(&[-7, 0, 0, 1])],
    ];
    for (_, generator) in k.generators() {
        let g = Polynomial::constant(k, generator);
        products.extend((-2..=2).map(|trace| vec![p(&[0, 1]) - &g, p(&[-trace, 1]) + &g]));
        products.push(vec![p(&[0, 1]) - &g, p(&[0, 0, 1]) + p(&[0, 1]) * &g + &g * &g]);
        products.push(vec![p(&[3, 0, 1]) - p(&[0, 1]) * &g, p(&[3, 0, 1]) + p(&[0, 1]) * &g]);
    }
    products.retain(|parts| parts.iter().all(|part| !part.is_zero()));
    products
}

fn are_the_factors<K: Factorization>(
    factors: &[(Polynomial<K>, usize)],
    p: &Polynomial<K>,
    parts: &[Polynomial<K>],
) -> Result<(), Violation> {
    let k = p.field();
    require!(
        Polynomial::product(k, factors.iter().map(|(f, count)| f.pow(*count))) == p.monic(),
        "{factors:?} do not multiply to {p}"
    );
    for (f, _) in factors {
        let is_prime = !f.is_constant() && parts.iter().any(|part| part.remainder(f).is_zero());
        let splits = k.cardinality().is_some_and(|size| has_factor_of_low_degree(f, &size));
        require!(is_prime && !splits, "the factor {f} of {p} is not irreducible");
    }
    Ok(())
}

/// Over a field of this size, `x^(sizeⁱ) - x` is the product of the irreducible polynomials whose degree divides `i`.
fn has_factor_of_low_degree<K: Factorization>(f: &Polynomial<K>, size: &BigUint) -> bool {
    let x = Polynomial::x(f.field());
    let mut power = x.clone();
    (0..f.deg() / 2).any(|_| {
        power = power.pow_modulo(size, f);
        !(&power - &x).gcd(f).is_constant()
    })
}

fn cardinality<K: Factorization>(k: &K) -> Result<(), Violation> {
    let Some(size) = k.cardinality() else { return Ok(()) };
    let p = BigUint::from(k.characteristic());
    let mut powers = std::iter::successors(Some(p.clone()), |power| Some(power * &p));
    require!(
        !p.is_zero() && powers.find(|power| *power >= size).as_ref() == Some(&size),
        "the cardinality {size} is no power of the characteristic {p}"
    );
    check(|recipe: &[AnyElement; 4]| {
        let a = Polynomial::constant(k, compound(k, recipe));
        require!(a.pow_modulo(&size, &Polynomial::x(k)) == a, "({a})^{size} is not {a}, so the cardinality is wrong");
        Ok(())
    })
}

fn frobenius_root<K: Factorization>(k: &K) -> Result<(), Violation> {
    /// In an infinite field, higher powers are too large to try.
    const LARGEST: u64 = 13;
    let (p, is_finite) = (k.characteristic(), k.cardinality().is_some());
    if p == 0 || (p > LARGEST && !is_finite) {
        return Ok(());
    }
    check(|recipe: &[AnyElement; 4]| {
        let a = compound(k, recipe);
        let root = match k.frobenius_root(&k.pow(&a, p)) {
            Err(error) if error.kind() == ErrorKind::Unsupported && !is_finite => return Ok(()),
            root => root?,
        };
        let is_root = k.frobenius_root(&a)?.is_none_or(|root| k.pow(&root, p) == a);
        require!(root.as_ref() == Some(&a) && is_root, "frobenius_root: wrong on {} or its power", k.format(&a));
        Ok(())
    })
}
