//! Many polynomials at many points modulo a prime. Each monomial is one product of vectors, and each polynomial one
//! combination of those.

use std::collections::HashMap;

use super::SparsePolynomial;
use crate::integer::Int;
use crate::modular::Kernels;

/// The values of all the monomials at this many points are held at once.
const BLOCK: usize = 64;

/// A program whose first results are 1 and the variables, and whose others are products of two earlier ones.
pub(crate) struct Evaluator<'a> {
    polynomials: Vec<&'a SparsePolynomial>,
    variables: usize,
    products: Vec<[usize; 2]>,
    /// For each term of each polynomial, the result that is its monomial.
    monomials: Vec<usize>,
}

struct Program {
    variables: usize,
    products: Vec<[usize; 2]>,
    known: HashMap<(usize, usize, u64), usize>,
}

impl Program {
    /// The result that is an earlier one times a power of a variable.
    fn times_power(&mut self, earlier: usize, variable: usize, exponent: u64) -> usize {
        match (earlier, exponent) {
            (_, 0) => return earlier,
            (0, 1) => return variable + 1,
            _ => {}
        }
        if let Some(&known) = self.known.get(&(earlier, variable, exponent)) {
            return known;
        }
        let factors = match earlier {
            0 => [exponent / 2, exponent.div_ceil(2)].map(|half| self.times_power(0, variable, half)),
            _ => [earlier, self.times_power(0, variable, exponent)],
        };
        self.products.push(factors);
        let result = self.variables + self.products.len();
        self.known.insert((earlier, variable, exponent), result);
        result
    }
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(variables: usize, polynomials: Vec<&'a SparsePolynomial>) -> Self {
        let (mut program, mut monomials) =
            (Program { variables, products: Vec::new(), known: HashMap::new() }, Vec::new());
        for p in &polynomials {
            let mut partial = vec![0; variables + 1];
            p.for_each_term(|exponents, changed, _| {
                (0..changed).rev().for_each(|i| partial[i] = program.times_power(partial[i + 1], i, exponents[i]));
                monomials.push(partial[0]);
            });
        }
        Self { polynomials, variables, products: program.products, monomials }
    }

    /// All the coefficients, whose residues `values` takes.
    pub(crate) fn inputs(&self) -> Vec<&'a Int> {
        self.polynomials.iter().flat_map(|p| p.coefficients()).collect()
    }

    /// For each polynomial its values at the points, or nothing if it is zero. There is a list of coordinates for
    /// each variable, of which there must be one.
    pub(crate) fn values(&self, kernels: &Kernels, residues: &[u64], coordinates: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let count = coordinates[0].len();
        let mut values: Vec<_> =
            self.polynomials.iter().map(|p| vec![0; if p.is_zero() { 0 } else { count }]).collect();
        let mut table = Vec::with_capacity((1 + self.variables + self.products.len()) * BLOCK.min(count));
        for start in (0..count).step_by(BLOCK) {
            let width = BLOCK.min(count - start);
            table.clear();
            table.resize(width, 1);
            coordinates.iter().for_each(|own| table.extend_from_slice(&own[start..start + width]));
            for [a, b] in &self.products {
                let end = table.len();
                table.extend_from_within(a * width..(a + 1) * width);
                let (earlier, own) = table.split_at_mut(end);
                kernels.multiply(own, &earlier[b * width..]);
            }
            let (mut first, mut rows) = (0, Vec::new());
            for (p, values) in self.polynomials.iter().zip(&mut values).filter(|(p, _)| !p.is_zero()) {
                rows.clear();
                rows.extend(self.monomials[first..first + p.len()].iter().map(|result| &table[result * width..]));
                kernels.combine(&mut values[start..start + width], &residues[first..first + p.len()], &rows);
                first += p.len();
            }
        }
        values
    }
}
