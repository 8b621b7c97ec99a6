//! Kernels on polynomials in two variables, given as slices of polynomials in the inner variable t.

use std::borrow::Borrow;

use crate::field::{Field, FieldExt, generic};
use crate::poly::Polynomial;
use crate::sorting::sort_by_key;

/// The greatest length of a coefficient.
pub(crate) fn inner_length<K: Field>(a: &[impl Borrow<Polynomial<K>>]) -> usize {
    a.iter().map(|c| c.borrow().len()).max().unwrap_or(0)
}

/// The polynomial in one variable that results from replacing the outer variable by `t^stride`.
pub(crate) fn pack<K: Field>(k: &K, a: &[impl Borrow<Polynomial<K>>], stride: usize) -> Polynomial<K> {
    let mut packed = Vec::with_capacity(a.len() * stride);
    for (i, c) in a.iter().enumerate() {
        packed.resize(i * stride, k.zero());
        packed.extend_from_slice(c.borrow().coefficients());
    }
    Polynomial::new(k, packed)
}

pub(crate) fn unpack<K: Field>(packed: Polynomial<K>, stride: usize) -> Vec<Polynomial<K>> {
    let (k, count) = (packed.field().clone(), packed.len().div_ceil(stride));
    let mut coefficients = packed.into_coefficients().into_iter();
    (0..count).map(|_| Polynomial::new(&k, coefficients.by_ref().take(stride).collect())).collect()
}

/// The sum of the products of the pairs: term by term if they are sparse, else by Kronecker substitution.
pub(crate) fn dot<K: Field, P: Borrow<Polynomial<K>>>(k: &K, pairs: &[[&[P]; 2]]) -> Vec<Polynomial<K>> {
    let stride = pairs.iter().map(|[a, b]| inner_length(a) + inner_length(b)).fold(2, usize::max) - 1;
    let terms: Vec<_> = pairs.iter().map(|pair| pair.map(|p| packed_terms(k, p, stride))).collect();
    let products: usize = terms.iter().map(|[a, b]| a.len() * b.len()).sum();
    if products < pairs.iter().map(|[a, b]| (a.len() + b.len()) * stride).sum::<usize>() {
        let mut products = Vec::with_capacity(products);
        for [a, b] in &terms {
            for (i, c) in a {
                products.extend(b.iter().map(|(j, d)| (i + j, *c, *d)));
            }
        }
        sort_by_key(&mut products, |(position, ..)| *position);
        let mut sum = vec![Vec::new(); products.last().map_or(0, |(position, ..)| position / stride + 1)];
        for run in products.chunk_by(|a, b| a.0 == b.0) {
            let row = &mut sum[run[0].0 / stride];
            row.resize_with(run[0].0 % stride, || k.zero());
            row.push(k.dot(run.iter().map(|(_, c, d)| (*c, *d))));
        }
        let mut sum: Vec<_> = sum.into_iter().map(|row| Polynomial::new(k, row)).collect();
        while sum.pop_if(|c| c.is_zero()).is_some() {}
        return sum;
    }
    let packed: Vec<_> = pairs.iter().map(|pair| pair.map(|p| pack(k, p, stride))).collect();
    unpack(Polynomial::dot(k, packed.iter().map(|[a, b]| (a, b))), stride)
}

/// The nonzero coefficients, each with the position that [`pack`] would give it.
fn packed_terms<'a, K: Field>(
    k: &K,
    a: &'a [impl Borrow<Polynomial<K>>],
    stride: usize,
) -> Vec<(usize, &'a K::Element)> {
    let mut terms = Vec::new();
    for (i, row) in a.iter().enumerate() {
        for (j, c) in row.borrow().coefficients().iter().enumerate() {
            if !k.is_zero(c) {
                terms.push((i * stride + j, c));
            }
        }
    }
    terms
}

pub(crate) fn mul<K: Field>(k: &K, a: &[Polynomial<K>], b: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    dot(k, &[[a, b]])
}

/// `a / b` for a nonzero `b`, if that is a polynomial.
pub(crate) fn exact_quotient<K: Field>(k: &K, a: &[Polynomial<K>], b: &[Polynomial<K>]) -> Option<Vec<Polynomial<K>>> {
    let stride = inner_length(a).max(inner_length(b));
    let quotient = unpack(pack(k, a, stride).exact_quotient(&pack(k, b, stride))?, stride);
    (inner_length(&quotient) + inner_length(b) <= stride + 1).then_some(quotient)
}

/// Exchanges the two variables.
pub(crate) fn transpose<K: Field>(k: &K, a: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    (0..inner_length(a)).map(|i| Polynomial::new(k, a.iter().map(|c| c.coefficient(i)).collect())).collect()
}

/// Sets the inner variable to `point`.
pub(crate) fn specialize<K: Field>(k: &K, a: &[Polynomial<K>], point: &K::Element) -> Polynomial<K> {
    Polynomial::new(k, a.iter().map(|c| c.evaluate(point)).collect())
}

/// Divides a nonzero vector of polynomials by their common factor, scalars included, and returns that factor.
pub(crate) fn make_primitive<K: Field>(k: &K, a: &mut [Polynomial<K>]) -> Polynomial<K> {
    let common = Polynomial::gcd_of(k, &*a);
    if !common.is_constant() {
        a.iter_mut().for_each(|c| *c = c.quotient(&common));
    }
    common.scale(&Polynomial::make_jointly_primitive(k, a))
}

/// Distinct small elements: 0, 1, -1, 2, …, as far as the characteristic allows.
pub(crate) fn small_points<K: Field>(k: &K) -> impl Iterator<Item = K::Element> {
    let count = if k.characteristic() == 0 { i64::MAX } else { k.characteristic() as i64 };
    (0..count).map(|i| k.integer(if i % 2 == 1 { i / 2 + 1 } else { -i / 2 }))
}

/// Brown's gcd of primitive polynomials whose gcd has at most the outer degree `bound`.
/// `None` if the field runs out of points.
pub(crate) fn gcd<K: Field>(
    k: &K,
    a: &[Polynomial<K>],
    b: &[Polynomial<K>],
    mut bound: usize,
) -> Option<Vec<Polynomial<K>>> {
    let (a_leading, b_leading) = (&a[a.len() - 1], &b[b.len() - 1]);
    let leading = a_leading.primitive_gcd(b_leading);
    let mut interpolant = Vec::new();
    let mut vanishing = Polynomial::one(k);
    for point in small_points(k).filter(|t| !k.is_zero(&a_leading.evaluate(t)) && !k.is_zero(&b_leading.evaluate(t))) {
        let mut image = specialize(k, a, &point).primitive_gcd(&specialize(k, b, &point)).into_coefficients();
        if image.len() == 1 {
            return Some(vec![Polynomial::one(k)]);
        }
        if image.len() > bound + 1 {
            continue;
        }
        if image.len() != interpolant.len() {
            (bound, interpolant, vanishing) =
                (image.len() - 1, vec![Polynomial::zero(k); image.len()], Polynomial::one(k));
        }
        generic::make_monic(k, &mut image);
        let image = k.scaled(&image, &leading.evaluate(&point));
        let errors: Vec<_> =
            image.iter().zip(&interpolant).map(|(value, c)| k.sub(value, &c.evaluate(&point))).collect();
        if k.all_zero(&errors) {
            let mut candidate = interpolant.clone();
            make_primitive(k, &mut candidate);
            if [a, b].iter().all(|p| exact_quotient(k, p, &candidate).is_some()) {
                return Some(candidate);
            }
        }
        let weights = k.scaled(&errors, &k.reciprocal(&vanishing.evaluate(&point)));
        interpolant.iter_mut().zip(&weights).for_each(|(c, weight)| *c = &*c + vanishing.scale(weight));
        vanishing *= Polynomial::with_root(k, &point);
    }
    None
}
