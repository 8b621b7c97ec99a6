//! Linear algebra over a field and over its polynomials. A matrix is the list of its rows.

pub(crate) mod along_lines;
mod cramer;
pub(crate) mod flat;
pub(crate) mod fraction_free;
pub(crate) mod modular;
mod parametric;

use crate::field::{Field, generic};
use crate::poly::Polynomial;

/// The linear relations among polynomials, in the normal form of [`Field::kernel`].
pub(crate) fn relations<K: Field>(k: &K, polynomials: &[Polynomial<K>]) -> Vec<Vec<K::Element>> {
    let length = polynomials.iter().map(Polynomial::len).max().unwrap_or(0);
    let rows: Vec<Vec<_>> = (0..length).map(|i| polynomials.iter().map(|p| p.coefficient(i)).collect()).collect();
    k.kernel(&rows, polynomials.len())
}

/// The solution of `rows·v = right` that is 0 in every dependent column, if there is any solution.
pub(crate) fn solve<K: Field>(
    k: &K,
    rows: &[Vec<K::Element>],
    right: &[K::Element],
    columns: usize,
) -> Option<Vec<K::Element>> {
    let augmented: Vec<_> = rows.iter().zip(right).map(|(row, b)| [&row[..], &[k.neg(b)]].concat()).collect();
    let mut solution = k.kernel(&augmented, columns + 1).pop()?;
    solution.pop().is_some_and(|last| k.is_one(&last)).then_some(solution)
}

/// The reduced row echelon form, without zero rows.
pub(crate) fn reduced_echelon<K: Field>(k: &K, mut rows: Vec<Vec<K::Element>>, columns: usize) -> Vec<Vec<K::Element>> {
    for (i, pivot) in generic::echelon(k, &mut rows, columns).into_iter().enumerate().rev() {
        let (above, rest) = rows.split_at_mut(i);
        for row in above {
            let factor = row[pivot].clone();
            k.subtract_multiple(row, &factor, &rest[0]);
        }
    }
    rows
}

/// A basis of the span of polynomials: monic, by rising degree, each 0 at the degree of every other.
pub(crate) fn normal_basis<K: Field>(polynomials: Vec<Polynomial<K>>) -> Vec<Polynomial<K>> {
    let mut basis: Vec<Polynomial<K>> = Vec::new();
    for p in polynomials {
        let new = reduce(p, &basis).monic();
        if !new.is_zero() {
            basis
                .iter_mut()
                .filter(|old| old.len() > new.len())
                .for_each(|old| *old = reduce(old.clone(), std::slice::from_ref(&new)));
            basis.insert(basis.partition_point(|old| old.len() < new.len()), new);
        }
    }
    basis
}

/// Subtracts multiples of a normal basis until `p` is 0 at all of its degrees.
pub(crate) fn reduce<K: Field>(p: Polynomial<K>, basis: &[Polynomial<K>]) -> Polynomial<K> {
    basis.iter().fold(p, |p, b| match p.coefficient(b.deg()) {
        c if b.field().is_zero(&c) => p,
        c => p - b.scale(&c),
    })
}

pub(crate) fn transpose<T: Clone>(rows: &[Vec<T>], columns: usize) -> Vec<Vec<T>> {
    (0..columns).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}
