//! Newton's interpolation on all the monomials within some degrees.
//!
//! With each monomial that set holds its divisors. So divided differences can be taken along one axis after another,
//! and there are exactly as many points as monomials, not as many as in the box around them.

use std::collections::HashMap;

use super::{Degrees, Run, Terms};
use crate::control::checkpoint;
use crate::field::{Field, FieldExt};

impl Degrees {
    /// How many monomials lie within the degrees.
    pub(super) fn monomials(&self) -> f64 {
        // For each total degree, the number of monomials in the variables so far that have at most that degree.
        let mut counts = vec![1.0; self.total as usize + 1];
        for &degree in &self.partial {
            let exactly =
                |total: usize| counts[total] - total.checked_sub(degree as usize + 1).map_or(0.0, |low| counts[low]);
            let running = |sum: &mut f64, total: usize| {
                *sum += exactly(total);
                Some(*sum)
            };
            counts = (0..counts.len()).scan(0.0, running).collect();
        }
        counts[counts.len() - 1]
    }

    /// The differences along an axis are quadratic in its length, and the sparse method is not.
    pub(super) fn suit_a_grid(&self) -> bool {
        let longest = if self.partial.iter().filter(|&&degree| degree > 0).count() > 1 { 200 } else { 24 };
        self.partial.iter().all(|&degree| degree <= longest)
    }

    fn all(&self) -> Vec<Vec<u64>> {
        let mut monomials = vec![vec![0; self.partial.len()]];
        for (variable, &degree) in self.partial.iter().enumerate() {
            for i in 0..monomials.len() {
                checkpoint();
                for exponent in 1..=degree.min(self.total - monomials[i].iter().sum::<u64>()) {
                    let mut multiple = monomials[i].clone();
                    multiple[variable] = exponent;
                    monomials.push(multiple);
                }
            }
        }
        monomials
    }
}

/// The positions of the monomials that differ only in one variable, by its rising exponent.
fn lines(monomials: &[Vec<u64>], positions: &HashMap<&[u64], usize>, variable: usize) -> Vec<Vec<usize>> {
    let line = |start: &Vec<u64>| {
        let mut monomial = start.clone();
        let position = |exponent: u64| {
            monomial[variable] = exponent;
            positions.get(&monomial[..]).copied()
        };
        (0..).map_while(position).collect::<Vec<_>>()
    };
    monomials.iter().filter(|monomial| monomial[variable] == 0).map(line).filter(|line| line.len() > 1).collect()
}

impl Run<'_> {
    pub(super) fn dense(&self, degrees: &Degrees) -> Option<Terms> {
        let (k, monomials) = (self.field(), degrees.all());
        let nodes: Vec<_> =
            degrees.partial.iter().enumerate().map(|(i, &degree)| self.nodes(i, degree as usize + 1)).collect();
        let coordinates =
            |(i, nodes): (usize, &Vec<u64>)| monomials.iter().map(|monomial| nodes[monomial[i] as usize]).collect();
        let mut rows = (self.probe)(&nodes.iter().enumerate().map(coordinates).collect::<Vec<_>>())?;
        let positions = monomials.iter().enumerate().map(|(position, monomial)| (&monomial[..], position)).collect();
        let lines: Vec<_> = (0..nodes.len()).map(|variable| lines(&monomials, &positions, variable)).collect();
        let subtract = |rows: &mut [Vec<u64>], target: usize, factor: u64, source: usize| {
            let [target, source] = rows.get_disjoint_mut([target, source]).expect("the rows differ");
            self.kernels.add_multiple(target, k.neg(&factor), source);
        };
        // The nodes are consecutive, so a divided difference is a plain one over a factorial.
        for line in lines.iter().flatten() {
            for span in 1..line.len() {
                (span..line.len()).rev().for_each(|i| subtract(&mut rows, line[i], 1, line[i - 1]));
            }
        }
        let factorials = k.factorials(*degrees.partial.iter().max()? as usize + 1);
        let reciprocals = self.kernels.inverses(&factorials)?;
        for (row, monomial) in rows.iter_mut().zip(&monomials) {
            self.kernels.scale(row, monomial.iter().fold(1, |product, &e| k.mul(&product, &reciprocals[e as usize])));
        }
        for (lines, nodes) in lines.iter().zip(&nodes) {
            for line in lines {
                for start in (1..line.len()).rev() {
                    (start..line.len()).for_each(|i| subtract(&mut rows, line[i - 1], nodes[start - 1], line[i]));
                }
            }
        }
        Some(monomials.into_iter().zip(rows).filter(|(_, row)| !k.all_zero(row)).collect())
    }
}
