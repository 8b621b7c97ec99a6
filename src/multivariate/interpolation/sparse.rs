//! Zippel's interpolation: a monomial that is absent at a random value of the next variable is taken to be absent at all.

use super::{Run, Terms, power_product};
use crate::field::FieldExt;
use crate::modular::{Points, product};

/// The system that gives the coefficients of known monomials from values at the powers of one point.
struct Vandermonde {
    /// The values of the monomials at that point.
    nodes: Points,
    weights: Vec<u64>,
}

impl Run<'_> {
    /// The system, and the coordinates of the powers from the first on. Only the `varied` variables leave the anchor.
    fn vandermonde(&self, monomials: &[&Vec<u64>], varied: &[usize]) -> Option<(Vandermonde, Vec<Vec<u64>>)> {
        let k = self.field();
        let point: Vec<_> = (0..self.anchor.len()).map(|i| k.scrambled(("base", i))).collect();
        let nodes = Points::new(k, monomials.iter().map(|monomial| power_product(k, &point, monomial)).collect());
        let mut weights = nodes.weights()?;
        self.kernels.multiply(&mut weights, &self.kernels.inverses(nodes.points())?);
        let mut coordinates = self.at_anchor(monomials.len());
        varied.iter().for_each(|&i| coordinates[i] = k.powers(&point[i], monomials.len() + 1).split_off(1));
        Some((Vandermonde { nodes, weights }, coordinates))
    }

    /// Replaces a row of values for each power by a row of coefficients for each monomial.
    ///
    /// The values are the expansion at infinity of a sum of simple fractions, whose residues are the coefficients.
    fn solve(&self, system: &Vandermonde, rows: &mut [Vec<u64>]) {
        let k = self.field();
        for column in 0..rows[0].len() {
            let reversed: Vec<_> = rows.iter().rev().map(|row| row[column]).collect();
            if k.all_zero(&reversed) {
                continue;
            }
            let numerator = product::mul(k, system.nodes.vanishing(), &reversed).split_off(rows.len());
            let mut coefficients = system.nodes.evaluate(&k.trimmed(numerator));
            self.kernels.multiply(&mut coefficients, &system.weights);
            rows.iter_mut().zip(coefficients).for_each(|(row, c)| row[column] = c);
        }
    }

    /// The terms, if no other monomials than these occur.
    pub(super) fn on_support(&self, monomials: &[Vec<u64>]) -> Option<Terms> {
        let all: Vec<_> = (0..self.anchor.len()).collect();
        let (system, coordinates) = self.vandermonde(&monomials.iter().collect::<Vec<_>>(), &all)?;
        let mut rows = (self.probe)(&coordinates)?;
        self.solve(&system, &mut rows);
        Some(monomials.iter().cloned().zip(rows).collect())
    }

    /// From the monomials in the `earlier` variables, the terms in those and one more. `None` also if there are none.
    pub(super) fn with_variable(
        &self,
        known: &Terms,
        earlier: &[usize],
        variable: usize,
        degree: u64,
    ) -> Option<Terms> {
        let k = self.field();
        let monomials: Vec<_> = known.iter().map(|(monomial, _)| monomial).collect();
        let (system, powers) = self.vandermonde(&monomials, earlier)?;
        let nodes = Points::new(k, self.nodes(variable, degree as usize + 1));
        let count = nodes.points().len();
        let mut coordinates: Vec<_> = powers.iter().map(|own| own.repeat(count)).collect();
        coordinates[variable] =
            nodes.points().iter().flat_map(|&node| std::iter::repeat_n(node, known.len())).collect();
        let mut rows = (self.probe)(&coordinates)?;
        if !earlier.is_empty() {
            rows.chunks_mut(known.len()).for_each(|rows| self.solve(&system, rows));
        }
        let mut terms = Vec::new();
        for (first, monomial) in monomials.into_iter().enumerate() {
            let mut own: Vec<_> = rows.iter_mut().skip(first).step_by(known.len()).map(std::mem::take).collect();
            for column in 0..own[0].len() {
                let values: Vec<_> = own.iter().map(|row| row[column]).collect();
                if !k.all_zero(&values) {
                    own.iter_mut().zip(nodes.interpolate(&values)?).for_each(|(row, c)| row[column] = c);
                }
            }
            for (exponent, row) in (0..).zip(own).filter(|(_, row)| !k.all_zero(row)) {
                let mut multiple = monomial.clone();
                multiple[variable] = exponent;
                terms.push((multiple, row));
            }
        }
        (!terms.is_empty()).then_some(terms)
    }
}
