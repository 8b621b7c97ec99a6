//! LLL reduction in exact integer arithmetic.

use crate::integer::Int;

use crate::control::checkpoint;
use crate::poly::roots::balanced;

/// Reduces independent rows, then drops those that no vector of squared length at most `bound` can involve.
pub(super) fn keep_short_vectors(rows: &mut Vec<Vec<Int>>, bound: &Int) {
    let mut gram = Gram { determinants: vec![Int::ONE], scaled: Vec::new() };
    let mut i = 0;
    while i < rows.len() {
        checkpoint();
        if i == gram.scaled.len() {
            gram.append(rows);
        }
        if i > 0 {
            gram.size_reduce(rows, i, i - 1);
            if gram.swap_if_shorter(i) {
                rows.swap(i - 1, i);
                i -= 1;
                continue;
            }
            (0..i - 1).rev().for_each(|j| gram.size_reduce(rows, i, j));
        }
        i += 1;
    }
    let d = &gram.determinants;
    rows.truncate((0..rows.len()).rfind(|&i| d[i + 1] <= bound * &d[i]).map_or(0, |last| last + 1));
}

/// The Gram–Schmidt data without fractions: `μ[i][j] = scaled[i][j] / determinants[j + 1]`.
struct Gram {
    determinants: Vec<Int>,
    scaled: Vec<Vec<Int>>,
}

impl Gram {
    fn append(&mut self, rows: &[Vec<Int>]) {
        let (i, d) = (self.scaled.len(), &self.determinants);
        let mut entries: Vec<Int> = Vec::new();
        for j in 0..=i {
            checkpoint();
            let product: Int = rows[i].iter().zip(&rows[j]).map(|(a, b)| a * b).sum();
            let other = self.scaled.get(j).unwrap_or(&entries);
            entries.push((0..j).fold(product, |u, l| (&d[l + 1] * u - &entries[l] * &other[l]) / &d[l]));
        }
        self.determinants.extend(entries.pop());
        self.scaled.push(entries);
    }

    fn size_reduce(&mut self, rows: &mut [Vec<Int>], i: usize, j: usize) {
        checkpoint();
        let remainder = balanced(&self.scaled[i][j], &self.determinants[j + 1]);
        if remainder == self.scaled[i][j] {
            return;
        }
        let quotient = (&self.scaled[i][j] - &remainder) / &self.determinants[j + 1];
        self.scaled[i][j] = remainder;
        for table in [rows, &mut self.scaled] {
            let (earlier, later) = table.split_at_mut(i);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(a, b)| *a -= &quotient * b);
        }
    }

    /// Updates the data for a swap of the rows `i - 1` and `i`, if Lovász's condition asks for it.
    fn swap_if_shorter(&mut self, i: usize) -> bool {
        let (d, mu) = (&self.determinants, self.scaled[i][i - 1].clone());
        let swapped = (&d[i - 1] * &d[i + 1] + &mu * &mu) / &d[i];
        if &swapped * Int::from(4) >= &d[i] * Int::from(3) {
            return false;
        }
        let (earlier, later) = self.scaled.split_at_mut(i);
        earlier[i - 1].swap_with_slice(&mut later[0][..i - 1]);
        for row in &mut later[1..] {
            let old = row[i].clone();
            row[i] = (&d[i + 1] * &row[i - 1] - &mu * &old) / &d[i];
            row[i - 1] = (&swapped * old + &mu * &row[i]) / &d[i + 1];
        }
        self.determinants[i] = swapped;
        true
    }
}
