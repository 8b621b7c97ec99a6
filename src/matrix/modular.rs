//! Kernels of matrices of integer polynomials, by evaluation and interpolation modulo word-size primes.

use super::cramer::{self, Pattern, Shape, Values};
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Int, poly};
use crate::modular::{self, Kernels, Lift, Lifted, Points};
use crate::poly::Polynomial;

/// A polynomial by its integer coefficients, or by their residues.
pub(crate) type Integers = Vec<Int>;
pub(crate) type Image = Polynomial<PrimeField>;

/// The coefficients as integers, if the field recognises them all as such.
pub(crate) fn to_integers<K: Field>(polynomials: &[Polynomial<K>]) -> Option<Vec<Integers>> {
    polynomials.iter().map(|p| p.coefficients().iter().map(|c| p.field().to_int(c)).collect()).collect()
}

pub(crate) fn from_integers<K: Field>(k: &K, polynomials: Vec<Integers>) -> Vec<Polynomial<K>> {
    polynomials.into_iter().map(|p| Polynomial::new(k, p.into_iter().map(|c| k.of_int(c)).collect())).collect()
}

/// The images of the polynomials, from the first of the residues of their coefficients.
pub(crate) fn images(prime: &PrimeField, polynomials: &[Integers], residues: &mut &[u64]) -> Vec<Image> {
    polynomials
        .iter()
        .map(|p| Polynomial::new(prime, residues.split_off(..p.len()).unwrap_or_default().to_vec()))
        .collect()
}

/// Polynomials modulo a prime, for a lift.
pub(crate) fn image_of<Shape>(shape: Shape, polynomials: Vec<Image>) -> modular::Image<Shape> {
    modular::Image { shape, vectors: polynomials.into_iter().map(Polynomial::into_coefficients).collect() }
}

fn at_random_point(k: &PrimeField, rows: &[Vec<Image>], columns: usize) -> Vec<Vec<u64>> {
    let powers = k.powers(&k.scrambled(columns), rows.iter().flatten().map(Polynomial::len).max().unwrap_or(0));
    rows.iter()
        .map(|row| row[..columns].iter().map(|p| k.dot(p.coefficients().iter().zip(&powers))).collect())
        .collect()
}

/// The rank at a random point, which is almost always that of the matrix itself, and never more.
pub(crate) fn rank(k: &PrimeField, rows: &[Vec<Image>], columns: usize) -> usize {
    modular::elimination::pivots(k, at_random_point(k, rows, columns), columns).len()
}

/// The first `width` entries of each row at the points.
fn evaluate(kernels: &Kernels, rows: &[Vec<Image>], width: usize, points: &[u64]) -> Vec<Vec<Values>> {
    let length = rows.iter().flat_map(|row| &row[..width]).map(Polynomial::len).max().unwrap_or(0);
    let powers = kernels.powers(points, length);
    let powers: Vec<_> = powers.iter().map(Vec::as_slice).collect();
    let values = |p: &Image| {
        let mut values = vec![0; if p.is_zero() { 0 } else { points.len() }];
        kernels.combine(&mut values, p.coefficients(), &powers[..p.len()]);
        values
    };
    rows.iter().map(|row| row[..width].iter().map(values).collect()).collect()
}

/// The first `wanted` kernel vectors by Cramer's rule, one after another. `None` if a point was a special one.
///
/// There are more points than any minor has roots, so the vectors are true relations.
pub(crate) fn kernel_image(
    k: &PrimeField,
    rows: &[Vec<Image>],
    columns: usize,
    wanted: usize,
) -> Option<(Shape, Vec<Image>)> {
    let (kernels, pattern) = (Kernels::new(k), Pattern::new(k, at_random_point(k, rows, columns), columns, wanted));
    if pattern.free.is_empty() {
        return Some((pattern.shape(), Vec::new()));
    }
    let count = pattern.degree_bound(rows.len(), |row, column| rows[row][column].deg() as u64) as usize + 1;
    let (points, mut values) = (Points::consecutive(k, k.scrambled("start"), count), Vec::new());
    for (i, block) in points.points().chunks(cramer::BLOCK).enumerate() {
        let entries = evaluate(&kernels, rows, pattern.width(), block);
        cramer::append(&mut values, pattern.solve(&kernels, entries, block.len())?, i * cramer::BLOCK);
    }
    let mut vectors = Vec::new();
    for vector in values.chunks(pattern.width()) {
        for entry in vector {
            vectors.push(Polynomial::new(k, if entry.is_empty() { Vec::new() } else { points.interpolate(entry)? }));
        }
        vectors.resize(vectors.len() + columns - vector.len(), Polynomial::zero(k));
    }
    Some((pattern.shape(), vectors))
}

/// The first `wanted` kernel vectors. Each image is a true relation modulo its prime, so once the numbers are too
/// small for the matrix's products with them to reach the modulus, those products are zero.
pub(super) fn kernel(rows: &[Vec<Integers>], columns: usize, wanted: usize) -> Vec<Vec<Integers>> {
    let terms = columns * rows.iter().flatten().map(Vec::len).max().unwrap_or(0) + 1;
    let margin = rows.iter().flatten().map(|p| poly::max_bits(p)).max().unwrap_or(0) + terms.ilog2() as usize + 3;
    let image = |prime: &PrimeField, mut residues: &[u64]| {
        let rows: Vec<_> = rows.iter().map(|row| images(prime, row, &mut residues)).collect();
        kernel_image(prime, &rows, columns, wanted).map(|(shape, vectors)| image_of(shape, vectors))
    };
    let inputs: Vec<_> = rows.iter().flatten().flatten().collect();
    Lift { least_bits: margin, is_heavy: columns * inputs.len() > 20_000 }.run(
        &inputs,
        &image,
        |lifted: &mut Lifted<Int, _>| {
            let values = lifted.residues().values();
            let is_certain = poly::max_bits(values) + margin < lifted.residues().modulus_bits();
            let mut entries = is_certain.then(|| lifted.take_vectors())?.into_iter();
            Some((0..entries.len() / columns).map(|_| entries.by_ref().take(columns).collect()).collect())
        },
    )
}

/// The first relation among the quotients `columns[j]/denominators[j]`, with coprime entries; `None` if there is none.
/// The cofactors take the denominators to a common multiple.
///
/// Each image loses the common factor of its minors, so the primes are as many as the relation needs, and not as the
/// minors do. The bound of [`kernel`] proves it, on the columns times their cofactors.
pub(super) fn coprime_relation(
    rows: &[Vec<Integers>],
    denominators: &[Integers],
    cofactors: &[Integers],
) -> Option<Vec<Integers>> {
    let columns = denominators.len();
    let norm_bits = |p: &Integers| poly::max_bits(p) + (p.len() + 1).ilog2() as usize + 1;
    let of_column = |j: usize| rows.iter().map(|row| norm_bits(&row[j])).max().unwrap_or(0) + norm_bits(&cofactors[j]);
    let margins: Vec<_> = (0..columns).map(|j| of_column(j) + columns.ilog2() as usize + 3).collect();
    let image = |prime: &PrimeField, mut residues: &[u64]| {
        let rows: Vec<_> = rows.iter().map(|row| images(prime, row, &mut residues)).collect();
        let below = images(prime, denominators, &mut residues);
        below.iter().zip(denominators).all(|(image, own)| image.len() == own.len()).then_some(())?;
        let (shape, relation) = kernel_image(prime, &rows, columns, 1)?;
        let mut relation: Vec<_> = relation.iter().zip(&below).map(|(c, d)| c * d).collect();
        let common = Polynomial::gcd_of(prime, &relation);
        relation.iter_mut().for_each(|c| *c = c.quotient(&common));
        Polynomial::make_jointly_primitive(prime, &mut relation);
        // The entries beside the leading 1 are the shortest fractions, so they come first.
        let reversed = relation.into_iter().rev().map(|c| c.into_coefficients().into_iter().rev().collect());
        Some(modular::Image { shape, vectors: reversed.collect() })
    };
    let inputs: Vec<_> = rows.iter().flatten().chain(denominators).flatten().collect();
    let certify = |lifted: &mut Lifted<Int, _>| {
        let residues = lifted.residues();
        if residues.values().is_empty() {
            return Some(None);
        }
        let (numerators, _) = residues.fractions(0..residues.values().len())?;
        let entries = lifted.split(numerators).into_iter().rev().map(|c| c.into_iter().rev().collect());
        let relation: Vec<Integers> = entries.collect();
        let is_certain =
            relation.iter().zip(&margins).all(|(c, margin)| poly::max_bits(c) + margin < residues.modulus_bits());
        is_certain.then_some(Some(relation))
    };
    let least_bits = 2 * margins.iter().max().copied().unwrap_or(0);
    Lift { least_bits, is_heavy: columns * inputs.len() > 20_000 }.run(&inputs, &image, certify)
}
