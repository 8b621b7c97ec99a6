//! Gaussian elimination in panels of columns, so that most of the work is sums whose reduction is delayed.

use super::vector::Kernels;
use crate::field::{Field, FieldExt, PrimeField};

/// The widths of the panels, and of the panels within those.
const PANELS: [usize; 2] = [128, 16];
/// This many columns of a panel's pivot rows stay in the cache while all the other rows pass.
const STRIP: usize = 256;

/// Brings the rows to echelon form with pivots 1, drops the zero rows and returns the pivot columns.
pub(super) fn echelon(k: &PrimeField, rows: &mut Vec<Vec<u64>>, columns: usize) -> Vec<usize> {
    let mut elimination = Elimination { kernels: Kernels::new(k), rows, pivots: Vec::new() };
    elimination.eliminate(0..columns, &PANELS);
    let pivots = elimination.pivots;
    rows.truncate(pivots.len());
    for (row, &pivot) in rows.iter_mut().zip(&pivots) {
        row[..pivot].fill(0);
        row[pivot] = 1;
    }
    pivots
}

/// Below a pivot stand the negated entries that it has removed, and in its own place its reciprocal.
struct Elimination<'a> {
    kernels: Kernels,
    rows: &'a mut [Vec<u64>],
    pivots: Vec<usize>,
}

impl Elimination<'_> {
    /// Finds the pivots in these columns, and changes no other.
    fn eliminate(&mut self, columns: std::ops::Range<usize>, panels: &[usize]) {
        let Some((&width, narrower)) = panels.split_first() else {
            return columns.clone().for_each(|column| self.pivot(column, columns.end));
        };
        for start in columns.clone().step_by(width) {
            let (first, end) = (self.pivots.len(), columns.end.min(start + width));
            self.eliminate(start..end, narrower);
            if self.pivots.len() > first {
                (end..columns.end)
                    .step_by(STRIP)
                    .for_each(|strip| self.update(first, strip..columns.end.min(strip + STRIP)));
            }
        }
    }

    fn pivot(&mut self, column: usize, end: usize) {
        let (k, rank) = (*self.kernels.field(), self.pivots.len());
        let Some(own) = (rank..self.rows.len()).find(|&i| self.rows[i][column] != 0) else { return };
        self.rows.swap(rank, own);
        let (pivot_row, below) = self.rows[rank..].split_first_mut().expect("there is a pivot");
        let inverse = k.reciprocal(&pivot_row[column]);
        pivot_row[column] = inverse;
        self.kernels.scale(&mut pivot_row[column + 1..end], inverse);
        for row in below.iter_mut().filter(|row| row[column] != 0) {
            let factor = k.neg(&row[column]);
            row[column] = factor;
            self.kernels.add_multiple(&mut row[column + 1..end], factor, &pivot_row[column + 1..end]);
        }
        self.pivots.push(column);
    }

    /// Repeats on these columns what the pivots from number `first` on have done.
    fn update(&mut self, first: usize, columns: std::ops::Range<usize>) {
        let pivots = &self.pivots[first..];
        let (mut sources, mut weights) = (Vec::with_capacity(pivots.len()), Vec::with_capacity(pivots.len()));
        for (i, row) in self.rows[first..].iter_mut().enumerate() {
            weights.clear();
            weights.extend(pivots[..sources.len()].iter().map(|&column| row[column]));
            let inverse = pivots.get(i).map(|&column| row[column]);
            let target = &mut row[columns.clone()];
            if weights.iter().any(|&weight| weight != 0) {
                self.kernels.combine(target, &weights, &sources);
            }
            if let Some(inverse) = inverse {
                self.kernels.scale(target, inverse);
                sources.push(&*target);
            }
        }
    }
}

/// The rows and columns of the pivots, if each column takes the first row that it can.
pub(crate) fn pivots(k: &PrimeField, mut rows: Vec<Vec<u64>>, columns: usize) -> Vec<[usize; 2]> {
    let (kernels, mut pivots, mut unused) = (Kernels::new(k), Vec::new(), Vec::from_iter(0..rows.len()));
    for column in 0..columns {
        let Some(position) = unused.iter().position(|&i| rows[i][column] != 0) else { continue };
        let own = unused.remove(position);
        let pivot_row = std::mem::take(&mut rows[own]);
        let inverse = k.neg(&k.reciprocal(&pivot_row[column]));
        for &i in &unused[position..] {
            let factor = k.mul(&rows[i][column], &inverse);
            if factor != 0 {
                kernels.add_multiple(&mut rows[i][column..], factor, &pivot_row[column..]);
            }
        }
        pivots.push([own, column]);
    }
    pivots
}
