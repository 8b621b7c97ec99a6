//! Evaluation at many points, and interpolation, on the tree of their products.

use std::sync::OnceLock;

use super::division::div_rem;
use super::product;
use super::vector::Kernels;
use crate::field::{Field, FieldExt, PrimeField};

/// Within a leaf of this many points, both directions are products with a matrix.
const LEAF: usize = 64;

/// Some points, prepared for many polynomials.
pub(crate) struct Points {
    kernels: Kernels,
    points: Vec<u64>,
    /// The polynomials that vanish on the leaves, on pairs of those, and so on up to one.
    levels: Vec<Vec<Vec<u64>>>,
    /// For each point, the polynomial of its leaf that goes to its Lagrange polynomial. `None` if two points are equal.
    bases: OnceLock<Option<Vec<Vec<u64>>>>,
}

impl Points {
    /// There must be at least one point.
    pub(crate) fn new(k: &PrimeField, points: Vec<u64>) -> Self {
        let mut levels = vec![points.chunks(LEAF).map(|leaf| vanishing(k, leaf)).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            let parent =
                |pair: &[Vec<u64>]| pair.get(1).map_or_else(|| pair[0].clone(), |b| product::mul(k, &pair[0], b));
            levels.push(level.chunks(2).map(parent).collect());
        }
        Self { kernels: Kernels::new(k), points, levels, bases: OnceLock::new() }
    }

    pub(crate) fn consecutive(k: &PrimeField, first: u64, count: usize) -> Self {
        Self::new(k, k.consecutive(first, count))
    }

    pub(crate) fn points(&self) -> &[u64] {
        &self.points
    }

    /// The monic polynomial with these roots.
    pub(crate) fn vanishing(&self) -> &[u64] {
        &self.levels[self.levels.len() - 1][0]
    }

    pub(crate) fn evaluate(&self, polynomial: &[u64]) -> Vec<u64> {
        let k = self.kernels.field();
        // Horner's rule on vectors beats the lowest levels of the tree.
        let lowest = (self.kernels.speed().ilog2() as usize).min(self.levels.len() - 1);
        let mut remainders = vec![polynomial.to_vec()];
        for level in self.levels[lowest..].iter().rev() {
            let remainder =
                |(i, node): (usize, &Vec<u64>)| std::mem::take(&mut div_rem(k, &remainders[i / 2], node)[1]);
            remainders = level.iter().enumerate().map(remainder).collect();
        }
        let pieces = self.points.chunks(LEAF << lowest).zip(&remainders);
        pieces.flat_map(|(points, remainder)| horner(&self.kernels, remainder, points)).collect()
    }

    /// The coefficients, one for each point, of the polynomial with these values. `None` if two points are equal.
    pub(crate) fn interpolate(&self, values: &[u64]) -> Option<Vec<u64>> {
        let (k, bases) = (self.kernels.field(), self.bases.get_or_init(|| self.bases()).as_ref()?);
        let leaf = |(bases, values): (&[Vec<u64>], &[u64])| {
            let mut sum = vec![0; bases.len()];
            self.kernels.combine(&mut sum, values, &bases.iter().map(Vec::as_slice).collect::<Vec<_>>());
            sum
        };
        let mut sums: Vec<_> = bases.chunks(LEAF).zip(values.chunks(LEAF)).map(leaf).collect();
        for level in &self.levels[..self.levels.len() - 1] {
            let parent = |pair: (&[Vec<u64>], &[Vec<u64>])| match pair {
                ([a, b], [a_node, b_node]) => product::dot(k, &[[a, b_node], [b, a_node]]),
                (only, _) => only[0].clone(),
            };
            sums = sums.chunks(2).zip(level.chunks(2)).map(parent).collect();
        }
        sums.pop()
    }

    /// The reciprocals of the slopes of the vanishing polynomial at its roots. `None` if two are equal.
    pub(crate) fn weights(&self) -> Option<Vec<u64>> {
        let k = self.kernels.field();
        let derivative = self.vanishing().iter().enumerate().skip(1).map(|(i, c)| k.mul(c, &k.natural(i))).collect();
        self.kernels.inverses(&self.evaluate(&k.trimmed(derivative)))
    }

    fn bases(&self) -> Option<Vec<Vec<u64>>> {
        let weights = self.weights()?;
        let mut bases = Vec::with_capacity(self.points.len());
        for ((points, weights), vanishing) in self.points.chunks(LEAF).zip(weights.chunks(LEAF)).zip(&self.levels[0]) {
            // The synthetic divisions by all the roots run side by side.
            let mut own = vec![vec![0; points.len()]; points.len()];
            let mut quotients = vec![0; points.len()];
            for (power, &c) in vanishing[1..].iter().enumerate().rev() {
                self.kernels.multiply(&mut quotients, points);
                self.kernels.add_multiple(&mut quotients, c, weights);
                own.iter_mut().zip(&quotients).for_each(|(basis, &quotient)| basis[power] = quotient);
            }
            bases.append(&mut own);
        }
        Some(bases)
    }
}

fn vanishing(k: &PrimeField, roots: &[u64]) -> Vec<u64> {
    if let [root] = roots {
        return vec![k.neg(root), 1];
    }
    let (low, high) = roots.split_at(roots.len() / 2);
    product::mul(k, &vanishing(k, low), &vanishing(k, high))
}

/// Horner's rule in a power of the points, so that most of the work is delayed sums.
pub(super) fn horner(kernels: &Kernels, polynomial: &[u64], points: &[u64]) -> Vec<u64> {
    let stride = (2 * polynomial.len().isqrt()).clamp(1, 64);
    let powers = kernels.powers(points, stride + 1);
    let rows: Vec<_> = powers.iter().map(Vec::as_slice).collect();
    let mut values = vec![0; points.len()];
    for piece in polynomial.chunks(stride).rev() {
        kernels.multiply(&mut values, rows[stride]);
        kernels.combine(&mut values, piece, &rows[..piece.len()]);
    }
    values
}
