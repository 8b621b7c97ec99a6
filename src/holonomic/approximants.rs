//! Hermite-Padé approximation by Beckermann and Labahn's iteration, which takes one equation at a time.
//!
//! It keeps a basis of all the relations `Σ cᵢ(x)·columnᵢ = 0` that hold in the equations so far, of the least degrees.
//! A member that is a true relation never changes again, while any other soon does.

use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField};
use crate::matrix::along_lines;
use crate::modular::elimination;
use crate::ore::{AffineAlgebra, Operator};
use crate::poly::Polynomial;
use crate::sorting::sort_by_key;

/// The polynomial weights of the columns.
pub(super) type Relation<F> = Vec<Polynomial<F>>;

/// What multiplication by `x` does to a column.
pub(super) enum Variable<F: Field> {
    /// Each entry is multiplied by its point.
    Points(Vec<F::Element>),
    /// The entries move down by this many places: the column interleaves as many series.
    Shift(usize),
}

/// Columns of one length, with an entry for each equation.
pub(super) struct Table<F: Field> {
    pub(super) field: F,
    pub(super) columns: Vec<Vec<F::Element>>,
    pub(super) variable: Variable<F>,
}

/// A member of the basis.
pub(super) struct Approximant<F: Field> {
    pub(super) degree: usize,
    /// By degree, and within that by column. It is empty if only the degrees were asked for.
    coefficients: Vec<F::Element>,
    residual: Vec<F::Element>,
    /// The equations that it failed when they came up.
    changes: Vec<usize>,
}

impl<F: Field> Approximant<F> {
    /// How many equations it took to find it.
    pub(super) fn needed(&self) -> usize {
        self.changes.last().map_or(0, |last| last + 1)
    }

    /// How many more it satisfied unasked.
    pub(super) fn run(&self) -> usize {
        self.residual.len() - self.needed()
    }

    /// How many equations make one that tells something. Zeros or repeats in the data let any relation pass some, so this
    /// is the longest stretch that it survived twice before it failed.
    pub(super) fn stride(&self) -> usize {
        let late = self.changes.windows(2).filter(|pair| 2 * pair[1] >= self.needed());
        let mut distances: Vec<_> = late.map(|pair| pair[1] - pair[0]).collect();
        distances.sort_unstable();
        distances.iter().rev().nth(1).copied().unwrap_or(1)
    }
}

impl<F: Field> Table<F> {
    pub(super) fn equations(&self) -> usize {
        self.columns[0].len()
    }

    pub(super) fn approximants(&self, wants_coefficients: bool) -> Vec<Approximant<F>> {
        let (k, width) = (&self.field, self.columns.len());
        let unit = |(i, column): (usize, &Vec<_>)| {
            let coefficients = (0..width).filter(|_| wants_coefficients).map(|j| k.integer((i == j).into())).collect();
            Approximant { degree: 0, coefficients, residual: column.clone(), changes: Vec::new() }
        };
        let mut basis: Vec<_> = self.columns.iter().enumerate().map(unit).collect();
        for equation in 0..self.equations() {
            let mut failing: Vec<_> = basis.iter_mut().filter(|own| !k.is_zero(&own.residual[equation])).collect();
            let Some(lowest) = (0..failing.len()).min_by_key(|&i| failing[i].degree) else { continue };
            let pivot = failing.swap_remove(lowest);
            let inverse = k.reciprocal(&pivot.residual[equation]);
            for other in failing {
                let factor = k.mul(&other.residual[equation], &inverse);
                k.subtract_multiple(&mut other.residual[equation..], &factor, &pivot.residual[equation..]);
                k.subtract_multiple(&mut other.coefficients, &factor, &pivot.coefficients);
                other.changes.push(equation);
            }
            self.raise(pivot, equation);
        }
        basis
    }

    /// Multiplies a member by the linear factor that makes it satisfy the equation.
    fn raise(&self, member: &mut Approximant<F>, equation: usize) {
        let (k, count) = (&self.field, self.equations());
        let before = member.coefficients.clone();
        if !before.is_empty() {
            member.coefficients.splice(..0, vec![k.zero(); self.columns.len()]);
        }
        match &self.variable {
            Variable::Points(points) => {
                let root = &points[equation];
                k.subtract_multiple(&mut member.coefficients, root, &before);
                for (entry, point) in member.residual[equation..].iter_mut().zip(&points[equation..]) {
                    *entry = k.mul(entry, &k.sub(point, root));
                }
            }
            Variable::Shift(places) => {
                member.residual.splice(equation..equation, vec![k.zero(); *places]);
                member.residual.truncate(count);
            }
        }
        member.degree += 1;
        member.changes.push(equation);
    }

    pub(super) fn relation(&self, member: &Approximant<F>) -> Relation<F> {
        let width = self.columns.len();
        let weight = |i: usize| member.coefficients.iter().skip(i).step_by(width).cloned().collect();
        (0..width).map(|i| Polynomial::new(&self.field, weight(i))).collect()
    }

    /// The greatest common right divisor of the relations that have stood the last eighth of the equations, if there are
    /// several. The column `i` is the image of the first under the power `i` of the algebra's generator.
    pub(super) fn common_divisor(
        &self,
        algebra: &AffineAlgebra<F>,
        restore: &dyn Fn(Relation<F>) -> Relation<F>,
        limits: &Limits,
    ) -> Result<Option<Relation<F>>> {
        let is_true = |own: &Approximant<F>| own.run() >= (self.equations() / 8).max(4 * own.stride());
        if self.approximants(false).into_iter().filter(is_true).count() < 2 {
            return Ok(None);
        }
        let mut members: Vec<_> = self.approximants(true).into_iter().filter(is_true).collect();
        sort_by_key(&mut members, |own| own.degree);
        let (highest, mut divisor) = (self.columns.len() - members.len(), Operator::zero(algebra));
        for member in &members {
            if divisor.is_zero() || divisor.ord() > highest {
                divisor = divisor.gcrd(&Operator::new(algebra, restore(self.relation(member))), limits)?;
            }
        }
        Ok(Some(divisor.numerators().to_vec()))
    }

    /// The entries of one equation for the monomials `x^degree·column`, which are given as `[column, degree]`.
    fn row(&self, equation: usize, monomials: &[[usize; 2]]) -> Vec<F::Element> {
        let k = &self.field;
        let entry = |&[column, degree]: &[usize; 2]| match &self.variable {
            Variable::Points(points) => {
                k.mul(&self.columns[column][equation], &k.pow(&points[equation], degree as u64))
            }
            Variable::Shift(places) => {
                equation.checked_sub(degree * places).map_or_else(|| k.zero(), |at| self.columns[column][at].clone())
            }
        };
        monomials.iter().map(entry).collect()
    }

    /// A relation with the monomials of a modular one that holds in these equations, by the field's own linear algebra.
    pub(super) fn relation_like(&self, pattern: &[Polynomial<PrimeField>], equations: &[usize]) -> Option<Relation<F>> {
        let (k, monomials) = (&self.field, monomials(pattern));
        let rows: Vec<_> = equations.iter().map(|&equation| self.row(equation, &monomials)).collect();
        let mut weights: Vec<_> = pattern.iter().map(|p| vec![k.zero(); p.len()]).collect();
        for ([column, degree], c) in monomials.iter().zip(along_lines::solution(k, rows, monomials.len())?) {
            weights[*column][*degree] = c;
        }
        Some(weights.into_iter().map(|weight| Polynomial::new(k, weight)).collect())
    }
}

impl Table<PrimeField> {
    /// The first equations that are independent for the monomials of a relation.
    pub(super) fn independent_equations(&self, pattern: &[Polynomial<PrimeField>]) -> Vec<usize> {
        let monomials = monomials(pattern);
        let rows = (0..self.equations()).map(|equation| self.row(equation, &monomials)).collect();
        elimination::pivots(&self.field, rows, monomials.len()).into_iter().map(|[row, _]| row).collect()
    }
}

fn monomials(pattern: &[Polynomial<PrimeField>]) -> Vec<[usize; 2]> {
    pattern.iter().enumerate().flat_map(|(column, p)| p.terms().map(move |(degree, _)| [column, degree])).collect()
}
