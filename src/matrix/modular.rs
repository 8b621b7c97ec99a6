//! Kernels of matrices of integer polynomials, by evaluation and interpolation modulo word-size primes.

use std::cmp::Reverse;

use dashu_int::IBig;

use crate::control::parallel;
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Integer, poly};
use crate::modular::{self, Lift, Lifted};
use crate::poly::Polynomial;

/// A polynomial by its integer coefficients, or by their residues.
pub(crate) type Integers = Vec<IBig>;
pub(crate) type Image = Polynomial<PrimeField>;

/// The coefficients as integers, if the field recognises them all as such.
pub(crate) fn to_integers<K: Field>(polynomials: &[Polynomial<K>]) -> Option<Vec<Integers>> {
    let convert = |p: &Polynomial<K>| {
        p.coefficients().iter().map(|c| p.field().as_integer(c).map(|n| IBig::from_big(&n))).collect()
    };
    polynomials.iter().map(convert).collect()
}

pub(crate) fn from_integers<K: Field>(k: &K, polynomials: &[Integers]) -> Vec<Polynomial<K>> {
    let heavy = polynomials.iter().map(Vec::len).sum::<usize>() > 4_000;
    parallel::map(heavy, polynomials.iter().collect(), |p| {
        Polynomial::new(k, p.iter().map(|c| k.big_integer(&c.to_big())).collect())
    })
}

pub(crate) fn images(prime: &PrimeField, polynomials: &[Integers]) -> Vec<Image> {
    polynomials.iter().map(|p| Polynomial::new(prime, p.iter().map(|c| c.residue(prime)).collect())).collect()
}

pub(crate) fn height(polynomials: &[Integers]) -> usize {
    polynomials.iter().map(|p| poly::max_bits(p)).max().unwrap_or(0)
}

/// Polynomials modulo a prime, for a lift.
pub(crate) fn image_of<Shape>(shape: Shape, polynomials: Vec<Image>) -> modular::Image<Shape> {
    modular::Image { shape, vectors: polynomials.into_iter().map(Polynomial::into_coefficients).collect() }
}

/// Eliminates with the first possible pivot in each column. Returns the pivots' rows and columns, and their product.
fn eliminate(k: &PrimeField, rows: &mut [Vec<u64>], columns: usize) -> (Vec<[usize; 2]>, u64) {
    let (mut pivots, mut product, mut unused) = (Vec::new(), 1, Vec::from_iter(0..rows.len()));
    for column in 0..columns {
        let Some(position) = unused.iter().position(|&i| rows[i][column] != 0) else { continue };
        let own = unused.remove(position);
        let mut pivot = std::mem::take(&mut rows[own]);
        product = k.mul(&product, &pivot[column]);
        let inverse = k.reciprocal(&pivot[column]);
        pivot[column..].iter_mut().for_each(|entry| *entry = k.mul(entry, &inverse));
        for &i in &unused[position..] {
            let factor = k.neg(&rows[i][column]);
            if factor != 0 {
                k.add_multiple(&mut rows[i][column..], factor, &pivot[column..]);
            }
        }
        rows[own] = pivot;
        pivots.push([own, column]);
    }
    (pivots, product)
}

fn evaluate(k: &PrimeField, rows: &[Vec<Image>], columns: usize, point: u64) -> Vec<Vec<u64>> {
    let powers = k.powers(&point, rows.iter().flatten().map(Polynomial::len).max().unwrap_or(0));
    rows.iter()
        .map(|row| row[..columns].iter().map(|p| k.dot(p.coefficients().iter().zip(&powers))).collect())
        .collect()
}

/// The rows and columns of the pivots at a random point, which are almost always those of the matrix itself.
pub(crate) fn pivots(k: &PrimeField, rows: &[Vec<Image>], columns: usize) -> Vec<[usize; 2]> {
    eliminate(k, &mut evaluate(k, rows, columns, k.scrambled(columns)), columns).0
}

/// The pivots, and the first `wanted` kernel vectors by Cramer's rule, one after another.
/// `None` if the random point was a special one.
pub(crate) fn kernel_image(
    k: &PrimeField,
    rows: &[Vec<Image>],
    columns: usize,
    wanted: usize,
) -> Option<(Vec<[usize; 2]>, Vec<Image>)> {
    let mut expected = pivots(k, rows, columns);
    let free: Vec<_> =
        (0..columns).filter(|column| expected.iter().all(|pivot| pivot[1] != *column)).take(wanted).collect();
    let Some(used) = free.last().map(|last| last + 1) else { return Some((expected, Vec::new())) };
    expected.retain(|pivot| pivot[1] < used);
    // No minor of the pivot columns and one more has a higher degree, so this many points also prove the relations.
    let column_degree = |column: usize| rows.iter().map(|row| row[column].deg()).max().unwrap_or(0);
    let bound = expected.iter().map(|pivot| column_degree(pivot[1])).sum::<usize>()
        + free.iter().map(|&column| column_degree(column)).max().unwrap_or(0);
    let (mut points, mut values) = (Vec::new(), Vec::new());
    for point in (1..).take(2 * bound + 64) {
        let mut matrix = evaluate(k, rows, used, point + k.scrambled(used) / 2);
        let (found, determinant) = eliminate(k, &mut matrix, used);
        if found != expected {
            continue;
        }
        let solve = |&column: &usize| {
            let mut vector = vec![0; columns];
            vector[column] = determinant;
            for &[row, pivot] in expected.iter().rev().filter(|pivot| pivot[1] < column) {
                vector[pivot] = k.neg(&k.dot(matrix[row][pivot + 1..=column].iter().zip(&vector[pivot + 1..])));
            }
            vector
        };
        values.push(free.iter().flat_map(solve).collect());
        points.push(point + k.scrambled(used) / 2);
        if points.len() > bound {
            return Some((expected, interpolate(k, &points, &values)));
        }
    }
    None
}

/// Lagrange's interpolation of several polynomials at once; `values[i]` holds their values at `points[i]`.
pub(crate) fn interpolate(k: &PrimeField, points: &[u64], values: &[Vec<u64>]) -> Vec<Image> {
    const BLOCK: usize = 64;
    let vanishing = Polynomial::product(k, points.iter().map(|point| Polynomial::with_root(k, point)));
    let slope = vanishing.derivative();
    let mut sums = vec![vec![0; points.len()]; values.first().map_or(0, Vec::len)];
    // Working on a block of points at a time turns the sums into dot products, and keeps the memory linear.
    for (points, values) in points.chunks(BLOCK).zip(values.chunks(BLOCK)) {
        let step = |state: &mut [u64], c: &u64| {
            state.iter_mut().zip(points).for_each(|(value, point)| *value = k.add(&k.mul(value, point), c))
        };
        let mut scales = vec![0; points.len()];
        slope.coefficients().iter().rev().for_each(|c| step(&mut scales, c));
        scales.iter_mut().for_each(|scale| *scale = k.reciprocal(scale));
        let weights: Vec<Vec<_>> = (0..sums.len())
            .map(|which| values.iter().zip(&scales).map(|(at, scale)| k.mul(&at[which], scale)).collect())
            .collect();
        let mut quotients = vec![0; points.len()];
        for (power, c) in vanishing.coefficients()[1..].iter().enumerate().rev() {
            step(&mut quotients, c);
            sums.iter_mut()
                .zip(&weights)
                .for_each(|(sum, weights)| sum[power] = k.add(&sum[power], &k.dot(weights.iter().zip(&quotients))));
        }
    }
    sums.into_iter().map(|sum| Polynomial::new(k, sum)).collect()
}

/// The first `wanted` kernel vectors. Each image is a true relation modulo its prime, so once the numbers are too
/// small for the matrix's products with them to reach the modulus, those products are zero.
pub(crate) fn kernel(rows: &[Vec<Integers>], columns: usize, wanted: usize) -> Vec<Vec<Integers>> {
    let terms = columns * rows.iter().flatten().map(Vec::len).max().unwrap_or(0) + 1;
    let margin = rows.iter().map(|row| height(row)).max().unwrap_or(0) + terms.ilog2() as usize + 3;
    let image = |prime: &PrimeField| {
        let rows: Vec<_> = rows.iter().map(|row| images(prime, row)).collect();
        let (pivots, vectors) = kernel_image(prime, &rows, columns, wanted)?;
        // At the first pivot that it changes, an unlucky prime has a later row, or a later column, or none.
        Some(image_of(pivots.iter().map(|&[row, column]| Reverse([column, row])).collect::<Vec<_>>(), vectors))
    };
    Lift { least_bits: margin, is_heavy: true }.run(&image, |lifted: &Lifted<IBig, _>| {
        let values = lifted.residues().values();
        let is_certain = poly::max_bits(values) + margin < lifted.residues().modulus_bits();
        is_certain.then(|| lifted.split(values).chunks(columns).map(<[_]>::to_vec).collect())
    })
}
