//! Kernel vectors modulo a prime by Cramer's rule, at many points at once.
//!
//! All the points take the same pivots. So each step of the elimination is one operation on vectors, the inversions
//! share their cost, and an entry that is identically zero is passed over once for all.

use std::cmp::Reverse;

use crate::field::{Field, FieldExt, PrimeField};
use crate::modular::{Kernels, elimination};

/// The entries at this many points stay in the cache.
pub(super) const BLOCK: usize = 128;

/// The values of one entry at the points, or nothing if it is identically zero.
pub(super) type Values = Vec<u64>;

/// Where the pivots of a matrix are, up to the last column whose kernel vector is wanted.
pub(super) struct Pattern {
    /// Their rows and columns.
    pivots: Vec<[usize; 2]>,
    /// The columns that depend on those before them.
    pub(super) free: Vec<usize>,
}

/// At the first pivot that it changes, an unlucky prime has a later row, or a later column, or none.
pub(super) type Shape = Vec<Reverse<[usize; 2]>>;

impl Pattern {
    /// From the values at a random point, which almost always show the pivots of the matrix itself.
    pub(super) fn new(k: &PrimeField, rows: Vec<Vec<u64>>, columns: usize, wanted: usize) -> Self {
        let mut pivots = elimination::pivots(k, rows, columns);
        let free: Vec<_> =
            (0..columns).filter(|column| pivots.iter().all(|pivot| pivot[1] != *column)).take(wanted).collect();
        if free.len() == wanted {
            pivots.retain(|pivot| Some(&pivot[1]) < free.last());
        }
        Self { pivots, free }
    }

    pub(super) fn shape(&self) -> Shape {
        self.pivots.iter().map(|&[row, column]| Reverse([column, row])).collect()
    }

    /// How many of the first columns matter.
    pub(super) fn width(&self) -> usize {
        self.free.last().map_or(0, |last| last + 1)
    }

    fn used_pivots(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        self.pivots.iter().copied().filter(|pivot| pivot[1] < self.width())
    }

    /// A bound on the degree of any minor of the pivots' rows and columns, with a row or a column exchanged or added.
    pub(super) fn degree_bound(&self, rows: usize, degree: impl Fn(usize, usize) -> u64) -> u64 {
        let of_column = |column: usize| (0..rows).map(|row| degree(row, column)).max().unwrap_or(0);
        let of_row = |row: usize| (0..self.width()).map(|column| degree(row, column)).max().unwrap_or(0);
        let other_rows = (0..rows).filter(|row| self.used_pivots().all(|pivot| pivot[0] != *row));
        let by_columns = self.used_pivots().map(|pivot| of_column(pivot[1])).sum::<u64>()
            + self.free.iter().map(|&column| of_column(column)).max().unwrap_or(0);
        let by_rows =
            self.used_pivots().map(|pivot| of_row(pivot[0])).sum::<u64>() + other_rows.map(of_row).max().unwrap_or(0);
        by_columns.min(by_rows)
    }

    /// The first `width` entries of each kernel vector, which has the pivots' determinant in its own column. `None` if
    /// one of the `count` points does not fit the pattern.
    pub(super) fn solve(&self, kernels: &Kernels, mut rows: Vec<Vec<Values>>, count: usize) -> Option<Vec<Values>> {
        let (k, width) = (kernels.field(), self.width());
        let add_product = |sum: &mut Values, a: &Values, b: &Values| {
            if !a.is_empty() && !b.is_empty() {
                sum.resize(count, 0);
                kernels.add_product(sum, a, b);
            }
        };
        let (mut determinant, mut reduced, mut pivots) = (vec![1; count], Vec::new(), self.used_pivots().peekable());
        for column in 0..width {
            let Some([own, _]) = pivots.next_if(|pivot| pivot[1] == column) else {
                rows.iter().all(|row| row.get(column).is_none_or(|entry| k.all_zero(entry))).then_some(())?;
                continue;
            };
            // The row is divided by the negated pivot, so that only additions follow.
            let mut pivot_row = std::mem::take(&mut rows[own]);
            let mut scale = kernels.inverses(&pivot_row[column]).filter(|inverses| inverses.len() == count)?;
            kernels.multiply(&mut determinant, &pivot_row[column]);
            kernels.scale(&mut scale, k.neg(&1));
            pivot_row[column + 1..].iter_mut().for_each(|entry| kernels.multiply(entry, &scale));
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = std::mem::take(&mut row[column]);
                (column + 1..width).for_each(|j| add_product(&mut row[j], &factor, &pivot_row[j]));
            }
            reduced.push((column, pivot_row));
        }
        let vector = |&free: &usize| {
            let mut vector = vec![Values::new(); width];
            vector[free].clone_from(&determinant);
            for (column, row) in reduced.iter().rev().filter(|(column, _)| *column < free) {
                let (earlier, later) = vector.split_at_mut(column + 1);
                row[column + 1..].iter().zip(later).for_each(|(a, b)| add_product(&mut earlier[*column], a, b));
            }
            vector
        };
        Some(self.free.iter().flat_map(vector).collect())
    }
}

/// Appends the values at a block of points to those at the `known` points before it.
pub(super) fn append(all: &mut Vec<Values>, block: Vec<Values>, known: usize) {
    all.resize(block.len(), Values::new());
    for (all, block) in all.iter_mut().zip(block).filter(|(_, block)| !block.is_empty()) {
        all.resize(known, 0);
        all.extend(block);
    }
}
