//! Euclid's algorithm on polynomials, with the half-gcd of Knuth and Schönhage for long ones.

use super::division::div_rem;
use super::product::Products;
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

/// One step of Euclid's algorithm. The remainders are right only up to scalars, which saves an inversion.
fn divide(kernels: &Kernels, pair: &mut Pair, mut steps: Option<&mut Steps>) {
    /// A longer quotient is worth an inversion.
    const SHORT_QUOTIENT: usize = 3;
    let (k, [a, b]) = (kernels.field(), &mut *pair);
    let count = (a.len() + 1).saturating_sub(b.len());
    let (scale, quotient) = if count > SHORT_QUOTIENT || b.len() > 64 * kernels.speed() {
        let quotient;
        [quotient, *a] = if count > SHORT_QUOTIENT { div_rem(k, a, b) } else { short_div_rem(kernels, a, b) };
        (1, quotient)
    } else {
        let scale = k.pow(&b[b.len() - 1], count as u64);
        let quotient = pseudo_quotient(k, a, b);
        a.truncate(b.len() - 1);
        subtract_product(kernels, a, scale, &quotient, b, b.len() - 1);
        (scale, quotient)
    };
    pair.swap(0, 1);
    if let Some([first, second]) = steps.as_deref_mut() {
        for (own, other) in first.iter_mut().zip(&*second) {
            let length = own.len().max((other.len() + quotient.len()).saturating_sub(1));
            subtract_product(kernels, own, scale, &quotient, other, length);
        }
        std::mem::swap(first, second);
    }
}

/// The quotient times the divisor's leading coefficient to the power of the quotient's length.
fn pseudo_quotient(k: &PrimeField, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (leading, lower) = b.split_last().expect("the divisor is nonzero");
    let mut top = a[lower.len().min(a.len())..].to_vec();
    for i in (0..top.len()).rev() {
        let own = top[i];
        top.iter_mut().for_each(|c| *c = k.mul(c, leading));
        top[..i].iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| *c = k.sub(c, &k.mul(&own, d)));
        top[i] = own;
    }
    top
}

fn short_div_rem(kernels: &Kernels, a: &mut Vec<u64>, b: &[u64]) -> Pair {
    let k = kernels.field();
    let quotient = pseudo_quotient(k, a, b);
    let quotient = k.scaled(&quotient, &k.reciprocal(&k.pow(&b[b.len() - 1], quotient.len() as u64)));
    let mut remainder = std::mem::take(a);
    subtract_product(kernels, &mut remainder, 1, &quotient, b, b.len() - 1);
    [quotient, remainder]
}

/// Replaces `target` by the first `length` coefficients of `scale·target - quotient·source`.
fn subtract_product(
    kernels: &Kernels,
    target: &mut Vec<u64>,
    scale: u64,
    quotient: &[u64],
    source: &[u64],
    length: usize,
) {
    let k = kernels.field();
    target.resize(length, 0);
    if scale != 1 {
        kernels.scale(target, scale);
    }
    if quotient.len().min(source.len()) > 8 {
        kernels.add_multiple(target, k.neg(&1), &super::product::mul(k, quotient, source));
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
