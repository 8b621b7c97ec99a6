//! The images of a polynomial in each single variable, modulo one prime. They bound the degrees of a gcd.
//!
//! The image in a variable gives the others fixed values that look random. A common divisor keeps its degree there if
//! one of its multiples does, so the bounds are proved, and a special point only makes them too high.

use std::sync::OnceLock;

use super::SparsePolynomial;
use crate::field::{Field, FieldExt, PrimeField};
use crate::modular::{Kernels, gcd};

fn kernels() -> &'static Kernels {
    static KERNELS: OnceLock<Kernels> = OnceLock::new();
    KERNELS.get_or_init(|| Kernels::new(&PrimeField::for_transforms().next().expect("there is a prime")))
}

/// Shows `visit` each term's exponents and value, with the count of the variables that have changed.
#[inline]
fn for_each_value(p: &SparsePolynomial, k: &PrimeField, point: &[u64], mut visit: impl FnMut(&[u64], usize, u64)) {
    // For each variable: its exponent so far, and the product of its power and those of the later variables.
    let mut partial = vec![(0, 1); p.variables() + 1];
    let times_power = |value: u64, variable: usize, exponent: u64| match exponent {
        0 => value,
        1 => k.mul(&value, &point[variable]),
        _ => k.mul(&value, &k.pow(&point[variable], exponent)),
    };
    p.for_each_term(|exponents, changed, c| {
        for i in (0..changed).rev() {
            // The terms rise, so the last variable that has changed has a higher exponent than before.
            let (known, value) = if i + 1 == changed { partial[i] } else { (0, partial[i + 1].1) };
            partial[i] = (exponents[i], times_power(value, i, exponents[i] - known));
        }
        visit(exponents, changed, k.mul(&k.residue(c), &partial[0].1));
    });
}

/// The value at a point modulo a prime.
pub(crate) fn value_at(p: &SparsePolynomial, k: &PrimeField, point: &[u64]) -> u64 {
    if p.is_constant() {
        return p.coefficients().first().map_or(0, |c| k.residue(c));
    }
    let mut sum = 0;
    for_each_value(p, k, point, |_, _, value| sum = k.add(&sum, &value));
    sum
}

/// For each variable, the coefficients of its powers up to the polynomial's degree. The last may have become 0.
pub(super) struct Images(Vec<Vec<u64>>);

impl Images {
    /// The variable is scaled by its own value, which lets all the images share the values of the terms.
    pub(super) fn of(p: &SparsePolynomial) -> Self {
        let k = kernels().field();
        // Mixing the bits of the index is enough to avoid the zeros of the polynomials that occur.
        let coordinate =
            |i: usize| k.reduce(0, (i as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29).wrapping_pow(3));
        let point: Vec<_> = (0..p.variables()).map(coordinate).collect();
        let mut images: Vec<_> = p.degrees().into_iter().map(|degree| vec![0; degree as usize + 1]).collect();
        // A variable's coefficient gains the running total's growth while its exponent stands still.
        let (mut total, mut since) = (0, vec![(0, 0); p.variables()]);
        let mut settle = |i: usize, total: u64, next: u64| {
            let (exponent, start) = std::mem::replace(&mut since[i], (next, total));
            let sum: &mut u64 = &mut images[i][exponent as usize];
            *sum = k.add(sum, &k.sub(&total, &start));
        };
        for_each_value(p, k, &point, |exponents, changed, value| {
            (0..changed).for_each(|i| settle(i, total, exponents[i]));
            total = k.add(&total, &value);
        });
        (0..p.variables()).for_each(|i| settle(i, total, 0));
        Self(images)
    }

    /// A bound on the degree in this variable of the common divisors of the two polynomials.
    pub(super) fn gcd_degree(&self, other: &Self, variable: usize) -> u64 {
        let (a, b, k) = (&self.0[variable], &other.0[variable], kernels().field());
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        match short[..] {
            [_] => 0,
            _ if a.last() == Some(&0) && b.last() == Some(&0) => short.len() as u64 - 1,
            [constant, leading] if leading != 0 => u64::from(vanishes_at(k, long, k.neg(&constant), leading)),
            _ => {
                gcd::gcd(kernels(), &k.trimmed(long.clone()), &k.trimmed(short.clone())).len().min(short.len()) as u64
                    - 1
            }
        }
    }
}

/// Whether the quotient of the two residues is a root.
fn vanishes_at(k: &PrimeField, p: &[u64], numerator: u64, denominator: u64) -> bool {
    let (times_numerator, times_denominator) = (k.multiplier(numerator), k.multiplier(denominator));
    let step = |(value, power): (u64, u64), c: &u64| {
        (k.add(&times_numerator(value), &k.mul(c, &power)), times_denominator(power))
    };
    p.iter().rev().fold((0, 1), step).0 == 0
}
