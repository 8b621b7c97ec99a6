//! Euclid's algorithm on polynomials, with the half-gcd of Knuth and Schönhage for long ones.

use super::division::div_rem;
use super::product::{self, Products};
use super::vector::Kernels;
use crate::field::{Field, FieldExt, PrimeField, generic};

type Pair = [Vec<u64>; 2];
/// The rows that give a later pair of remainders from an earlier one.
type Steps = [Pair; 2];

/// The monic gcd; 0 if both are 0.
pub(crate) fn gcd(kernels: &Kernels, a: &[u64], b: &[u64]) -> Vec<u64> {
    let k = kernels.field();
    let mut pair = if a.len() < b.len() { [b.to_vec(), a.to_vec()] } else { [a.to_vec(), b.to_vec()] };
    while !pair[1].is_empty() {
        divide(kernels, &mut pair, None);
        if pair[1].len() > 4 * recursion_from(kernels) {
            pair = halve(kernels, pair, false).0;
        }
    }
    let [mut gcd, _] = pair;
    generic::make_monic(k, &mut gcd);
    gcd
}

/// The inverse of `a` modulo a longer polynomial, if the two are coprime.
pub(crate) fn inverse_modulo(kernels: &Kernels, a: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    let k = kernels.field();
    // Only the second column of the steps is needed.
    let (mut pair, mut steps) = ([modulus.to_vec(), a.to_vec()], [[vec![], vec![]], [vec![], vec![1]]]);
    while pair[1].len() > 1 {
        divide(kernels, &mut pair, Some(&mut steps));
    }
    Some(k.scaled(&steps[1][1], &k.inverse(pair[1].first()?)?))
}

/// The faster the kernels, the longer the quadratic method keeps up.
fn recursion_from(kernels: &Kernels) -> usize {
    96 + 48 * kernels.speed()
}

/// One step of Euclid's algorithm. The remainders are right only up to scalars.
fn divide(kernels: &Kernels, pair: &mut Pair, steps: Option<&mut Steps>) {
    let (k, [a, b]) = (kernels.field(), &mut *pair);
    let (scale, quotient) = if a.len() == b.len() + 1 {
        usual_step(kernels, a, b)
    } else {
        let quotient;
        [quotient, *a] = div_rem(k, a, b);
        (1, quotient)
    };
    pair.swap(0, 1);
    if let Some([first, second]) = steps {
        for (own, other) in first.iter_mut().zip(&*second) {
            subtract_product(kernels, own, scale, &quotient, other);
        }
        std::mem::swap(first, second);
    }
}

/// Replaces `a`, which is one longer than `b`, by `scale·a - quotient·b`. That takes no inversion, and one pass.
fn usual_step(kernels: &Kernels, a: &mut Vec<u64>, b: &[u64]) -> (u64, Vec<u64>) {
    let (k, degree) = (kernels.field(), b.len() - 1);
    let (scale, high) = (k.mul(&b[degree], &b[degree]), k.mul(&a[degree + 1], &b[degree]));
    let low = k.sub(&k.mul(&a[degree], &b[degree]), &k.mul(&a[degree + 1], &b[..degree].last().copied().unwrap_or(0)));
    let mut remainder = vec![0; degree];
    if let Some((first, rest)) = remainder.split_first_mut() {
        *first = k.sub(&k.mul(&scale, &a[0]), &k.mul(&low, &b[0]));
        kernels.combine(rest, &[scale, k.neg(&low), k.neg(&high)], &[&a[1..], &b[1..], b]);
    }
    *a = k.trimmed(remainder);
    (scale, vec![low, high])
}

/// Replaces `target` by `scale·target - quotient·source`.
fn subtract_product(kernels: &Kernels, target: &mut Vec<u64>, scale: u64, quotient: &[u64], source: &[u64]) {
    let (k, length) = (kernels.field(), target.len().max((quotient.len() + source.len()).saturating_sub(1)));
    target.resize(length, 0);
    if scale != 1 {
        kernels.scale(target, scale);
    }
    if quotient.len().min(source.len()) > 8 {
        kernels.add_multiple(target, k.neg(&1), &product::mul(k, quotient, source));
    } else {
        for (i, c) in quotient.iter().enumerate().take(length) {
            kernels.add_multiple(&mut target[i..], k.neg(c), source);
        }
    }
    while target.pop_if(|top| *top == 0).is_some() {}
}

/// The remainders on either side of half the first one's degree, which must be the higher, and the steps to them.
fn halve(kernels: &Kernels, mut pair: Pair, wants_steps: bool) -> (Pair, Steps) {
    let goal = pair[0].len() / 2;
    let mut steps = [[vec![1], vec![]], [vec![], vec![1]]];
    if pair[0].len() < recursion_from(kernels) || pair[1].len() <= goal {
        while pair[1].len() > goal {
            divide(kernels, &mut pair, Some(&mut steps));
        }
        return (pair, steps);
    }
    steps = follow_top(kernels, &mut pair, goal);
    if pair[1].len() > goal {
        divide(kernels, &mut pair, Some(&mut steps));
    }
    if pair[1].len() > goal {
        let cut = 2 * goal + 1 - pair[0].len();
        let later = follow_top(kernels, &mut pair, cut);
        if wants_steps {
            steps = compose(kernels.field(), &later, &steps);
        }
    }
    (pair, steps)
}

/// Takes the steps that halve the parts from `x^cut` on.
fn follow_top(kernels: &Kernels, pair: &mut Pair, cut: usize) -> Steps {
    let k = kernels.field();
    let (tops, steps) = halve(kernels, pair.each_mut().map(|p| p.split_off(cut)), true);
    let [[a, b], [c, d]] = &steps;
    let products =
        Products { operands: &[a, b, c, d, &pair[0], &pair[1]], sums: &[&[[0, 4], [1, 5]], &[[2, 4], [3, 5]]] };
    for (own, (mut low, top)) in products.whole(k).into_iter().zip(&tops).enumerate() {
        low.resize(low.len().max(cut + top.len()), 0);
        kernels.add_multiple(&mut low[cut..], 1, top);
        pair[own] = k.trimmed(low);
    }
    steps
}

fn compose(k: &PrimeField, [[a, b], [c, d]]: &Steps, [[e, f], [g, h]]: &Steps) -> Steps {
    let sums: [&[_]; 4] = [&[[0, 4], [1, 6]], &[[0, 5], [1, 7]], &[[2, 4], [3, 6]], &[[2, 5], [3, 7]]];
    let mut entries = Products { operands: &[a, b, c, d, e, f, g, h], sums: &sums }.whole(k).into_iter();
    [(); 2].map(|()| [(); 2].map(|()| k.trimmed(entries.next().unwrap_or_default())))
}
