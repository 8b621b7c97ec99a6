//! Kernels of matrices of polynomials with parameters, by evaluation and interpolation modulo word-size primes.

use super::cramer::{self, Pattern, Shape, Values};
use crate::control::parallel;
use crate::field::PrimeField;
use crate::integer::Int;
use crate::modular::{Image, Kernels, Lift, Lifted, Points};
use crate::multivariate::{Degrees, Evaluator, Interpolation, Plans, SparsePolynomial, Support};

/// The pivots, the degree in the last variable and the width that they imply, and the monomials in the others.
type FullShape = ((Shape, usize, usize), Support);

struct Matrix<'a> {
    rows: &'a [Vec<SparsePolynomial>],
    columns: usize,
    parameters: usize,
    evaluator: Evaluator<'a>,
    /// For each entry, its degree in each variable, and last its total degree in the parameters.
    degrees: Vec<Vec<Vec<u64>>>,
    plans: Plans,
}

/// The first `wanted` kernel vectors of a matrix with at least one row, whose variables are some parameters and then
/// one more, in which the entries are taken to be dense.
///
/// A pivot modulo a prime is one over Z, so no dependent column is missed. Each vector is checked by substitution.
pub(super) fn kernel(rows: &[Vec<SparsePolynomial>], columns: usize, wanted: usize) -> Vec<Vec<SparsePolynomial>> {
    let parameters = rows[0][0].variables() - 1;
    let degrees = |p: &SparsePolynomial| [p.degrees(), vec![p.total_degree_without(Some(parameters))]].concat();
    let matrix = Matrix {
        rows,
        columns,
        parameters,
        evaluator: Evaluator::new(parameters + 1, rows.iter().flatten().collect()),
        degrees: rows.iter().map(|row| row.iter().map(degrees).collect()).collect(),
        plans: Plans::default(),
    };
    let inputs = matrix.evaluator.inputs();
    let lift = Lift { least_bits: 0, is_heavy: columns * inputs.len() > 2_000 };
    lift.run(&inputs, &|k, residues| matrix.image(k, residues, wanted), |lifted| matrix.certified(lifted))
}

impl Matrix<'_> {
    fn entries(&self, kernels: &Kernels, residues: &[u64], coordinates: &[Vec<u64>], width: usize) -> Vec<Vec<Values>> {
        let mut values = self.evaluator.values(kernels, residues, coordinates);
        values.chunks_mut(self.columns).map(|row| row[..width].iter_mut().map(std::mem::take).collect()).collect()
    }

    fn image(&self, k: &PrimeField, residues: &[u64], wanted: usize) -> Option<Image<FullShape>> {
        let kernels = Kernels::new(k);
        let random: Vec<_> = (0..=self.parameters).map(|i| vec![k.scrambled(i)]).collect();
        let scalars = |row: &Vec<Values>| row.iter().map(|entry| entry.first().copied().unwrap_or(0)).collect();
        let at_random = self.entries(&kernels, residues, &random, self.columns).iter().map(scalars).collect();
        let pattern = Pattern::new(k, at_random, self.columns, wanted);
        let bound =
            |which: usize| pattern.degree_bound(self.rows.len(), |row, column| self.degrees[row][column][which]);
        let length = bound(self.parameters) as usize + 1;
        let shape = (pattern.shape(), length, pattern.width());
        if pattern.free.is_empty() {
            return Some(Image { shape: (shape, Support::default()), vectors: Vec::new() });
        }
        let line = Points::consecutive(k, k.scrambled("start"), length);
        let probe = |coordinates: &[Vec<u64>]| {
            let (count, mut vectors) = (coordinates[0].len(), Vec::new());
            let lines_in_block = (cramer::BLOCK / length).max(1);
            for first in (0..count).step_by(lines_in_block) {
                let chosen: Vec<_> =
                    coordinates.iter().map(|own| &own[first..count.min(first + lines_in_block)]).collect();
                vectors.extend(self.on_lines(&kernels, residues, &pattern, &line, &chosen)?);
            }
            Some(vectors)
        };
        let bounds = Degrees { partial: (0..self.parameters).map(bound).collect(), total: bound(self.parameters + 1) };
        Interpolation::new(bounds, &self.plans).image(k, shape, &probe)
    }

    /// For each value of the parameters, the coefficients of the kernel vectors in the last variable.
    fn on_lines(
        &self,
        kernels: &Kernels,
        residues: &[u64],
        pattern: &Pattern,
        line: &Points,
        chosen: &[&[u64]],
    ) -> Option<Vec<Vec<u64>>> {
        let (length, count) = (line.points().len(), chosen[0].len());
        let stretched = |own: &&[u64]| own.iter().flat_map(|&value| std::iter::repeat_n(value, length)).collect();
        let coordinates: Vec<Vec<_>> = chosen.iter().map(stretched).chain([line.points().repeat(count)]).collect();
        let mut values = Vec::new();
        for start in (0..count * length).step_by(cramer::BLOCK) {
            let block: Vec<_> =
                coordinates.iter().map(|own| own[start..own.len().min(start + cramer::BLOCK)].to_vec()).collect();
            let entries = self.entries(kernels, residues, &block, pattern.width());
            cramer::append(&mut values, pattern.solve(kernels, entries, block[0].len())?, start);
        }
        let coefficients = |point: usize| {
            let mut all = Vec::with_capacity(values.len() * length);
            for entry in &values {
                match entry.get(point * length..(point + 1) * length) {
                    Some(own) if length > 1 => all.extend(line.interpolate(own)?),
                    Some(own) => all.extend(own),
                    None => all.resize(all.len() + length, 0),
                }
            }
            Some(all)
        };
        (0..count).map(coefficients).collect()
    }

    fn certified(&self, lifted: &Lifted<Int, FullShape>) -> Option<Vec<Vec<SparsePolynomial>>> {
        let ((_, length, width), support) = lifted.shape();
        let values = lifted.residues().looks_settled().then(|| lifted.residues().values())?;
        if *width == 0 {
            return Some(Vec::new());
        }
        let entries = values.len() / support.len().max(1) / length;
        let mut polynomials = support.polynomials(values, self.parameters, &vec![*length; entries]);
        let padded = |vector: &mut [SparsePolynomial]| {
            let zero = || SparsePolynomial::zero(self.parameters + 1);
            (0..self.columns)
                .map(|i| vector.get_mut(i).map_or_else(zero, |entry| std::mem::replace(entry, zero())))
                .collect()
        };
        let vectors: Vec<Vec<_>> = polynomials.chunks_mut(*width).map(padded).collect();
        let is_solved = |row: &Vec<SparsePolynomial>| {
            let product = |vector: &Vec<SparsePolynomial>| {
                SparsePolynomial::dot(
                    self.parameters + 1,
                    &row.iter().zip(vector).map(<[_; 2]>::from).collect::<Vec<_>>(),
                )
            };
            vectors.iter().map(product).all(|sum| sum.is_zero())
        };
        let are_solved = parallel::map(values.len() > 2_000, self.rows.iter().collect(), is_solved);
        (!vectors.is_empty() && !are_solved.contains(&false)).then_some(vectors)
    }
}
