//! Hensel lifting of a factorization from a prime to a power of it.

use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Int, poly};
use crate::poly::Polynomial;
use crate::poly::roots::balanced;

pub(super) type IntegerPolynomial = Vec<Int>;

pub(super) fn reduce(mut a: IntegerPolynomial, modulus: &Int) -> IntegerPolynomial {
    a.iter_mut().for_each(|c| *c = balanced(c, modulus));
    poly::trim(&mut a);
    a
}

fn combine(mut a: IntegerPolynomial, sign: i8, b: &[Int], modulus: &Int) -> IntegerPolynomial {
    a.resize(a.len().max(b.len()), Int::ZERO);
    a.iter_mut().zip(b).for_each(|(c, d)| if sign < 0 { *c -= d } else { *c += d });
    reduce(a, modulus)
}

pub(super) fn divide_by_monic(mut a: IntegerPolynomial, b: &[Int], modulus: &Int) -> [IntegerPolynomial; 2] {
    let degree = b.len() - 1;
    for top in (degree..a.len()).rev() {
        let quotient = &a[top] % modulus;
        a[top - degree..top].iter_mut().zip(b).for_each(|(c, d)| *c -= &quotient * d);
        a[top] = quotient;
    }
    [a.split_off(degree.min(a.len())), a].map(|part| reduce(part, modulus))
}

/// The monic factors of `f` modulo a power of the prime with more than `bits` bits, and that power.
pub(super) fn lift(f: &[Int], factors: &[Polynomial<PrimeField>], bits: usize) -> (Vec<IntegerPolynomial>, Int) {
    let prime = factors[0].field();
    let exponent = bits / prime.characteristic().ilog2() as usize + 1;
    let exponents = std::iter::successors(Some(exponent), |&e| (e > 2).then(|| e.div_ceil(2)));
    let mut moduli: Vec<_> = exponents.map(|e| Int::from(prime.characteristic()).pow(e)).collect();
    moduli.reverse();
    let leading = &f[f.len() - 1];
    let inverse = Int::from(prime.reciprocal(&prime.residue(leading)));
    let inverse =
        moduli.iter().fold(inverse, |inverse, modulus| &inverse * (Int::from(2) - leading * &inverse) % modulus);
    let modulus = moduli[moduli.len() - 1].clone();
    (lift_tree(reduce(f.iter().map(|c| c * &inverse).collect(), &modulus), factors, &moduli), modulus)
}

fn lift_tree(f: IntegerPolynomial, factors: &[Polynomial<PrimeField>], moduli: &[Int]) -> Vec<IntegerPolynomial> {
    if factors.len() == 1 {
        return vec![f];
    }
    let prime = factors[0].field();
    let (left, right) = factors.split_at(factors.len() / 2);
    let [g, h] = [left, right].map(|half| Polynomial::product(prime, half.iter().cloned()));
    let s = g.inverse_modulo(&h).expect("the factors are coprime");
    let [mut g, mut h, mut s] = [g, h, s].map(|p| p.coefficients().iter().map(|&c| Int::from(c)).collect::<Vec<_>>());
    // Each round keeps f = g·h and s·g = 1 modulo h, at up to twice the precision.
    for (round, modulus) in moduli.iter().enumerate() {
        let modulo = |a, h: &[Int]| divide_by_monic(a, h, modulus).into_iter().nth(1).unwrap_or_default();
        let correction = modulo(poly::mul(&s, &modulo(f.clone(), &h)), &h);
        h = combine(h, 1, &correction, modulus);
        [g, _] = divide_by_monic(f.clone(), &h, modulus);
        if round + 1 < moduli.len() {
            let factor = combine(vec![2.into()], -1, &modulo(poly::mul(&s, &g), &h), modulus);
            s = modulo(poly::mul(&s, &factor), &h);
        }
    }
    [lift_tree(g, left, moduli), lift_tree(h, right, moduli)].concat()
}
