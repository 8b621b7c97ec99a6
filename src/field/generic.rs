//! The default of every hook of [`Field`], written with scalar operations alone.

use super::splitting::{Ring, Splitting};
use super::{Field, FieldExt};
use crate::control::checkpoint;

/// Binary powering in any monoid.
pub(crate) fn power<T: Clone>(one: T, base: &T, exponent: u64, mul: impl Fn(&T, &T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base.clone(), |power, bit| {
        checkpoint();
        let square = mul(&power, &power);
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { square }
    })
}

/// Combines the items in order and in a balanced tree, so that operands have like sizes.
pub(crate) fn balanced<T>(items: Vec<T>, combine: impl Fn(T, T) -> T) -> Option<T> {
    balanced_erased(items, &combine)
}

fn balanced_erased<T>(mut items: Vec<T>, combine: &dyn Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let halved = Vec::with_capacity(items.len().div_ceil(2));
        let mut rest = std::mem::replace(&mut items, halved).into_iter();
        while let Some(first) = rest.next() {
            checkpoint();
            items.push(if let Some(second) = rest.next() { combine(first, second) } else { first });
        }
    }
    items.pop()
}

pub(crate) fn dot<'a, K: Field>(k: &K, pairs: impl Iterator<Item = (&'a K::Element, &'a K::Element)>) -> K::Element {
    checkpoint();
    let products = pairs.filter(|(a, b)| !k.is_zero(a) && !k.is_zero(b)).map(|(a, b)| k.mul(a, b));
    products.reduce(|sum, product| k.add(&sum, &product)).unwrap_or_else(|| k.zero())
}

pub(crate) fn make_monic<K: Field>(k: &K, vector: &mut [K::Element]) -> K::Element {
    let last = vector.iter().rfind(|a| !k.is_zero(a)).cloned().unwrap_or_else(|| k.one());
    if !k.is_one(&last) {
        let inverse = k.reciprocal(&last);
        vector.iter_mut().for_each(|a| *a = k.mul(a, &inverse));
    }
    last
}

/// The pairs of coefficients whose degrees add up to `n`.
pub(crate) fn diagonal<'a, T>(a: &'a [T], b: &'a [T], n: usize) -> impl Iterator<Item = (&'a T, &'a T)> + use<'a, T> {
    let start = (n + 1).saturating_sub(b.len()).min(a.len());
    a[start..].iter().zip(b[..b.len().min(n + 1)].iter().rev())
}

/// The coefficient of degree `n` in the product of two coefficient lists.
pub(crate) fn convolution<K: Field>(k: &K, a: &[K::Element], b: &[K::Element], n: usize) -> K::Element {
    checkpoint();
    if n + 1 >= a.len() + b.len() { k.zero() } else { k.dot(diagonal(a, b, n)) }
}

pub(crate) fn product_length<T>(pairs: &[[&[T]; 2]]) -> usize {
    pairs.iter().map(|[a, b]| a.len() + b.len() - 1).max().unwrap_or(0)
}

pub(crate) fn subtract_multiple<K: Field>(
    k: &K,
    target: &mut [K::Element],
    factor: &K::Element,
    source: &[K::Element],
) {
    checkpoint();
    for (a, b) in target.iter_mut().zip(source).filter(|(_, b)| !k.is_zero(b)) {
        *a = k.sub(a, &k.mul(factor, b));
    }
}

pub(crate) fn poly_dot<K: Field>(k: &K, pairs: &[[&[K::Element]; 2]]) -> Vec<K::Element> {
    let coefficient =
        |n: usize| pairs.iter().map(|[a, b]| convolution(k, a, b, n)).reduce(|sum, term| k.add(&sum, &term));
    (0..product_length(pairs)).filter_map(coefficient).collect()
}

pub(crate) fn poly_div_rem<K: Field>(k: &K, a: &[K::Element], b: &[K::Element]) -> [Vec<K::Element>; 2] {
    let (leading, lower) = b.split_last().expect("the divisor is nonzero");
    if a.len() < b.len() {
        return [Vec::new(), a.to_vec()];
    }
    let inverse = k.reciprocal(leading);
    let mut quotient = vec![k.zero(); a.len() - lower.len()];
    for i in (0..quotient.len()).rev() {
        checkpoint();
        let known = k.dot(quotient[i + 1..].iter().zip(lower.iter().rev()));
        quotient[i] = k.mul(&k.sub(&a[i + lower.len()], &known), &inverse);
    }
    let remainder = (0..lower.len()).map(|n| k.sub(&a[n], &convolution(k, &quotient, lower, n))).collect();
    [quotient, k.trimmed(remainder)]
}

/// An upper bound on the degree of the gcd, from one modular image. Usually it is the degree itself.
pub(crate) fn gcd_degree_bound<K: Field>(k: &K, a: &[K::Element], b: &[K::Element]) -> usize {
    let modular = k.reduction(0).and_then(|reduction| {
        let (a, b) = (reduction.apply_keeping_degree(a)?, reduction.apply_keeping_degree(b)?);
        Some(reduction.target().poly_gcd(&a, &b).len())
    });
    modular.unwrap_or(a.len().min(b.len())) - 1
}

pub(crate) fn poly_gcd<K: Field>(k: &K, a: &[K::Element], b: &[K::Element]) -> Vec<K::Element> {
    if gcd_degree_bound(k, a, b) == 0 { vec![k.one()] } else { euclid(k, a, b) }
}

pub(crate) fn euclid<K: Field>(k: &K, a: &[K::Element], b: &[K::Element]) -> Vec<K::Element> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        k.make_primitive(&mut b);
        let [_, remainder] = k.poly_div_rem(&a, &b);
        a = std::mem::replace(&mut b, remainder);
    }
    a
}

/// The resultant of two nonzero polynomials, by Euclid's algorithm. Monic remainders keep the coefficients short.
pub(crate) fn resultant<K: Field>(k: &K, a: &[K::Element], b: &[K::Element]) -> K::Element {
    let (mut a, mut b, mut product) = (a.to_vec(), b.to_vec(), k.one());
    while let Some(leading) = b.last() {
        product = k.mul(&product, &k.pow(leading, a.len() as u64 - 1));
        if b.len() == 1 {
            return product;
        }
        if (a.len() - 1) * (b.len() - 1) % 2 == 1 {
            product = k.neg(&product);
        }
        make_monic(k, &mut b);
        let [_, remainder] = k.poly_div_rem(&a, &b);
        a = std::mem::replace(&mut b, remainder);
    }
    k.zero()
}

pub(crate) fn poly_shift<K: Field>(k: &K, a: &[K::Element], offset: &K::Element) -> Vec<K::Element> {
    let mut shifted = a.to_vec();
    let is_one = k.is_one(offset);
    for start in (1..a.len()).rev() {
        checkpoint();
        for i in start..a.len() {
            shifted[i - 1] = if is_one {
                k.add(&shifted[i - 1], &shifted[i])
            } else {
                k.add(&shifted[i - 1], &k.mul(&shifted[i], offset))
            };
        }
    }
    shifted
}

pub(crate) fn poly_values<K: Field>(k: &K, a: &[K::Element], points: &[K::Element]) -> Vec<K::Element> {
    points.iter().map(|point| k.horner(a, point)).collect()
}

/// Newton's divided differences.
pub(crate) fn poly_through<K: Field>(k: &K, points: &[K::Element], values: &[K::Element]) -> Option<Vec<K::Element>> {
    let mut table = values.to_vec();
    for span in 1..table.len() {
        checkpoint();
        for i in (span..table.len()).rev() {
            table[i] = k.div(&k.sub(&table[i], &table[i - 1]), &k.sub(&points[i], &points[i - span]))?;
        }
    }
    for start in (1..table.len()).rev() {
        checkpoint();
        for i in start..table.len() {
            table[i - 1] = k.sub(&table[i - 1], &k.mul(&table[i], &points[start - 1]));
        }
    }
    Some(k.trimmed(table))
}

/// Brings the rows to echelon form with pivots 1, drops the zero rows and returns the pivot columns.
pub(crate) fn echelon<K: Field>(k: &K, rows: &mut Vec<Vec<K::Element>>, columns: usize) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..columns {
        let rank = pivots.len();
        let nonzero = (rank..rows.len()).filter(|&i| !k.is_zero(&rows[i][column]));
        let Some(best) = nonzero.min_by_key(|&i| k.size(&rows[i][column])) else { continue };
        rows.swap(rank, best);
        let inverse = k.reciprocal(&rows[rank][column]);
        rows[rank][column..].iter_mut().for_each(|a| *a = k.mul(a, &inverse));
        let (done, below) = rows.split_at_mut(rank + 1);
        for row in below.iter_mut().filter(|row| !k.is_zero(&row[column])) {
            let factor = row[column].clone();
            k.subtract_multiple(&mut row[column..], &factor, &done[rank][column..]);
        }
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    pivots
}

pub(crate) fn kernel<K: Field>(k: &K, rows: &[Vec<K::Element>], columns: usize) -> Vec<Vec<K::Element>> {
    let mut rows = rows.to_vec();
    let pivots = echelon(k, &mut rows, columns);
    kernel_of_echelon(k, &rows, &pivots, columns)
}

/// For a field whose inverses are costly: one modular image usually shows that there is no kernel.
pub(crate) fn kernel_unless_ruled_out<K: Field>(
    k: &K,
    rows: &[Vec<K::Element>],
    columns: usize,
) -> Vec<Vec<K::Element>> {
    let image = k.reduction(0).filter(|_| rows.len() >= columns).and_then(|reduction| {
        let rows = rows.iter().map(|row| reduction.apply_all(row)).collect::<Option<Vec<_>>>()?;
        Some(reduction.target().kernel(&rows, columns))
    });
    if image.is_some_and(|basis| basis.is_empty()) { Vec::new() } else { kernel(k, rows, columns) }
}

pub(crate) fn kernel_of_echelon<K: Field>(
    k: &K,
    rows: &[Vec<K::Element>],
    pivots: &[usize],
    columns: usize,
) -> Vec<Vec<K::Element>> {
    let solve = |free: usize| {
        let mut vector = vec![k.zero(); columns];
        vector[free] = k.one();
        for (row, &pivot) in rows.iter().zip(pivots).rev().filter(|(_, pivot)| **pivot < free) {
            vector[pivot] = k.neg(&k.dot(row[pivot + 1..=free].iter().zip(&vector[pivot + 1..])));
        }
        vector
    };
    (0..columns).filter(|column| pivots.binary_search(column).is_err()).map(solve).collect()
}

pub(crate) fn unroll<K: Field>(
    k: &K,
    window: &[K::Element],
    steps: &mut dyn Iterator<Item = Vec<K::Element>>,
) -> Vec<K::Element> {
    let mut terms = window.to_vec();
    for (n, step) in steps.enumerate() {
        checkpoint();
        let known = k.dot(step.iter().zip(&terms[n..]));
        terms.push(k.quotient(&known, &k.neg(&step[window.len()])));
    }
    terms.split_off(window.len())
}

struct AsRing<'a, K>(&'a K);

impl<K: Field> Ring for AsRing<'_, K> {
    type Element = K::Element;

    fn zero(&self) -> K::Element {
        self.0.zero()
    }

    fn one(&self) -> K::Element {
        self.0.one()
    }

    fn is_zero(&self, a: &K::Element) -> bool {
        self.0.is_zero(a)
    }

    fn neg(&self, a: K::Element) -> K::Element {
        self.0.neg(&a)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a K::Element, &'a K::Element)>) -> K::Element {
        self.0.dot(pairs)
    }

    fn scale(&self, a: &mut K::Element, factor: &K::Element) {
        *a = self.0.mul(a, factor);
    }

    fn add_product(&self, sum: &mut K::Element, a: &K::Element, b: &K::Element) {
        *sum = self.0.add(sum, &self.0.mul(a, b));
    }

    fn cancel(&self, _: &mut [Vec<K::Element>], _: &mut K::Element) {}

    fn evaluate(&self, polynomial: &[K::Element], n: usize) -> K::Element {
        self.0.horner(polynomial, &self.0.natural(n))
    }

    fn simplify(&self, _: &mut [Vec<K::Element>], _: &mut K::Element, _: usize) {}
}

pub(crate) fn distant_term<K: Field>(
    k: &K,
    coefficients: &[Vec<K::Element>],
    right: &[K::Element],
    window: &[K::Element],
    steps: usize,
) -> Option<K::Element> {
    let [numerator, denominator] =
        Splitting { ring: &AsRing(k), coefficients, right }.last_term(window, &k.one(), steps)?;
    k.div(&numerator, &denominator)
}
