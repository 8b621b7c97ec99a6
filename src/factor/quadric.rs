//! Zeros of quadratic forms. They pick a factor when an operator has several isomorphic ones.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField};
use crate::poly::factor::{finite, subsets::subsets};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};

pub(super) struct Isotropy<K: Field> {
    /// Nonzero vectors on which the form vanishes.
    pub(super) vectors: Vec<Vec<K::Element>>,
    /// Whether it is proved that there are no others, up to scalars.
    pub(super) are_all: bool,
}

/// Zeros of a nonzero symmetric form in at least two variables.
pub(super) fn isotropic_vectors<K: IntegerRoots + Factorization>(
    k: &K,
    form: &[Vec<K::Element>],
) -> Result<Isotropy<K>> {
    let size = form.len();
    let pair = |u: &[K::Element], v: &[K::Element]| {
        let image: Vec<_> = form.iter().map(|row| k.dot(row.iter().zip(v))).collect();
        k.dot(u.iter().zip(&image))
    };
    let mut basis: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| k.integer((i == j).into())).collect()).collect();
    if size == 2 {
        let on_line = Polynomial::new(k, vec![form[0][0].clone(), k.add(&form[0][1], &form[0][1]), form[1][1].clone()]);
        let vectors =
            on_line.roots()?.into_iter().map(|t| vec![k.one(), t]).chain((on_line.deg() < 2).then(|| basis.remove(1)));
        return Ok(Isotropy { vectors: vectors.collect(), are_all: true });
    }
    let some = |vector| Ok(Isotropy { vectors: vec![vector], are_all: false });
    let mut diagonal = Vec::new();
    for i in 0..size {
        let (done, later) = basis.split_at_mut(i + 1);
        diagonal.push(pair(&done[i], &done[i]));
        let Some(inverse) = k.inverse(&diagonal[i]) else { return some(basis.remove(i)) };
        later.iter_mut().for_each(|v| {
            let factor = k.mul(&pair(v, &done[i]), &inverse);
            k.subtract_multiple(v, &factor, &done[i]);
        });
    }
    let combine = |chosen: &[usize], weights: &[K::Element]| {
        (0..size).map(|j| k.dot(chosen.iter().map(|&i| &basis[i][j]).zip(weights))).collect()
    };
    for two in subsets(size, 2) {
        if let Some(t) =
            Polynomial::new(k, vec![diagonal[two[0]].clone(), k.zero(), diagonal[two[1]].clone()]).roots()?.pop()
        {
            return some(combine(&two, &[k.one(), t]));
        }
    }
    let mut conics_have_no_points = true;
    for three in subsets(size, 3) {
        let ratios = [1, 2].map(|i| k.to_rational(&k.neg(&k.quotient(&diagonal[three[i]], &diagonal[three[0]]))));
        let point = ratios[0].as_ref().zip(ratios[1].as_ref()).and_then(|(a, b)| {
            let point = legendre(&(a.numer() * a.denom()), &(b.numer() * b.denom()))?;
            Some(point.map(|[x, y, z]| [x, y * a.denom(), z * b.denom()].map(|n| k.big_integer(&n))))
        });
        match point {
            Some(Some(weights)) => return some(combine(&three, &weights)),
            Some(None) => {}
            None => conics_have_no_points = false,
        }
    }
    // Legendre's method speaks of rational points only, and says nothing about a number field.
    // A conic over Q that has a point with parameters has a rational one too, at almost any of their values.
    Ok(Isotropy { vectors: Vec::new(), are_all: size == 3 && conics_have_no_points && k.is_purely_transcendental() })
}

/// The primes that divide `n` an odd number of times, and the root of the square that is left.
/// `None` if trial division does not finish the job.
fn squarefree_primes(n: &BigInt) -> Option<(Vec<u64>, BigInt)> {
    const LARGEST_TRIAL: u64 = 1 << 20;
    let (mut rest, mut primes, mut root) = (n.abs(), Vec::new(), BigInt::one());
    for p in (2..LARGEST_TRIAL).take_while(|p| BigInt::from(p * p) <= n.abs()) {
        while (&rest % p).is_zero() {
            rest /= p;
            if primes.pop_if(|last| *last == p).is_some() { root *= p } else { primes.push(p) }
        }
        if rest.is_one() {
            break;
        }
    }
    match rest.sqrt() {
        exact if &exact * &exact == rest => root *= exact,
        _ => primes.push(rest.to_u64().filter(|&p| PrimeField::new(p).is_ok())?),
    }
    Some((primes, root))
}

/// A nonzero solution of `x² = a·y² + b·z²` if there is one, by Lagrange's descent. `None` if that is not decided.
fn legendre(a: &BigInt, b: &BigInt) -> Option<Option<[BigInt; 3]>> {
    let ((_, a_root), (primes, b_root)) = (squarefree_primes(a)?, squarefree_primes(b)?);
    let (a, b) = (a / (&a_root * &a_root), b / (&b_root * &b_root));
    let point = if a.abs() > b.abs() {
        legendre(&b, &a)?.map(|[x, y, z]| [x, z, y])
    } else if a.is_one() || b.is_one() {
        Some([1, a.is_one().into(), (!a.is_one()).into()].map(BigInt::from))
    } else if a.is_negative() && b.is_negative() {
        None
    } else {
        let (mut t, mut modulus) = (BigInt::zero(), BigInt::one());
        for prime in primes.into_iter().filter_map(|p| PrimeField::new(p).ok()) {
            let Some(root) = finite::roots(&Polynomial::new(&prime, vec![prime.big_integer(&-&a), 0, 1])).pop() else {
                return Some(None);
            };
            t += &modulus * prime.quotient(&prime.sub(&root, &prime.big_integer(&t)), &prime.big_integer(&modulus));
            modulus *= prime.characteristic();
        }
        let t = t.clone().min(&modulus - t);
        let smaller = (&t * &t - &a).div_floor(&b);
        legendre(&a, &smaller)?.map(|[x, y, z]| [&x * &t + &a * &y, x + t * y, smaller * z])
    };
    Some(point.map(|[x, y, z]| [x * &a_root * &b_root, y * &b_root, z * &a_root]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legendre_agrees_with_a_search() {
        for (a, b) in (-20_i64..=20).flat_map(|a| (-20..=20).map(move |b| (a, b))).filter(|(a, b)| a * b != 0) {
            let searched = (0..30_i64).any(|y| {
                (0..30).any(|z| {
                    (y, z) != (0, 0)
                        && (a * y * y + b * z * z).checked_isqrt().is_some_and(|x| x * x == a * y * y + b * z * z)
                })
            });
            let point = legendre(&a.into(), &b.into()).unwrap();
            assert_eq!(point.is_some(), searched, "{a} {b}");
            assert!(
                point.is_none_or(|[x, y, z]| &x * &x == a * &y * &y + b * &z * &z && !(y.is_zero() && z.is_zero())),
                "{a} {b}"
            );
        }
    }
}
