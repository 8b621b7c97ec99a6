//! Row-by-row elimination of a band, which gives all its leading minors and survives those that vanish.

use litemap::LiteMap;

use super::Band;
use crate::field::{Field, FieldExt};

/// Each row is reduced by earlier rows only, which changes no leading minor, until it starts in a column of its own.
pub(super) struct Elimination<'a, K: Field> {
    band: &'a Band<K>,
    rows: usize,
    /// The recent rows from their first entry on, scaled to start with 1, by the column in which they start.
    reduced: LiteMap<usize, Vec<K::Element>>,
    /// The product of the pivots, with the sign of their columns' permutation.
    determinant: K::Element,
    last_column: usize,
}

/// How a row was reduced: it is `pivot·reduced` plus the multiples of the earlier rows that start in these columns.
pub(super) struct Step<K: Field> {
    pub(super) multiples: Vec<(usize, K::Element)>,
    pub(super) pivot: K::Element,
    pub(super) reduced: Vec<K::Element>,
    /// Whether the leading block that ends with this row is invertible.
    pub(super) is_regular: bool,
}

impl<'a, K: Field> Elimination<'a, K> {
    pub(super) fn new(band: &'a Band<K>) -> Self {
        Self { band, rows: 0, reduced: LiteMap::new(), determinant: band.field.one(), last_column: 0 }
    }

    pub(super) fn next_row(&mut self) -> Step<K> {
        let (k, lower) = (&self.band.field, self.band.lower);
        let first = self.rows.saturating_sub(lower);
        let mut row = self.band.diagonals[lower.saturating_sub(self.rows)..].to_vec();
        let mut multiples = Vec::new();
        self.rows += 1;
        self.reduced.retain(|column, _| *column >= first);
        for offset in 0..row.len() {
            let (entry, column) = (row[offset].clone(), first + offset);
            if k.is_zero(&entry) {
                continue;
            }
            if let Some(earlier) = self.reduced.get(&column) {
                k.subtract_multiple(&mut row[offset + 1..], &entry, &earlier[1..]);
                multiples.push((column, entry));
                continue;
            }
            let reduced = k.scaled(&row[offset..], &k.reciprocal(&entry));
            let inversions = self.reduced.keys().rev().take_while(|earlier| **earlier > column).count();
            self.reduced.insert(column, reduced.clone());
            self.last_column = self.last_column.max(column);
            return Step {
                multiples,
                pivot: if inversions % 2 == 1 { k.neg(&entry) } else { entry },
                reduced,
                is_regular: self.last_column < self.rows,
            };
        }
        // Only a band with nothing on or above the main diagonal leaves a zero row.
        Step { multiples, pivot: k.zero(), reduced: Vec::new(), is_regular: false }
    }

    pub(super) fn next_minor(&mut self) -> K::Element {
        let (step, k) = (self.next_row(), &self.band.field);
        self.determinant = k.mul(&self.determinant, &step.pivot);
        if step.is_regular { self.determinant.clone() } else { k.zero() }
    }
}
