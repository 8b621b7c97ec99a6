//! Terms that end, such as `binomial(4, n)`. They are 0 for large `n`, so no search at infinity sees them.

use super::solver::Solver;
use super::terms::{Nested, Piece, Scalars, Term};
use crate::error::Result;
use crate::formula::Formula;
use crate::matrix;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

impl<K: Scalars> Solver<'_, K> {
    /// The product of a solution's ratio from `start` on, if it ends after two terms or more and meets no pole.
    fn ending_from(&self, solution: &Piece<K>, start: i64) -> Result<Option<Formula>> {
        let (lattice, field) = (&solution.lattice, solution.field());
        let ratio = lattice.rule().twist(&solution.monomials[0].term.ratio(lattice), start);
        let zeros: Vec<_> = lattice.zeros(ratio.numerator())?.into_iter().filter(|zero| *zero >= 0).collect();
        if zeros.first() <= Some(&0) || lattice.past_zeros(ratio.denominator(), 0)? > 0 {
            return Ok(None);
        }
        let (mut rest, mut endings) = (ratio.clone(), Vec::new());
        for zero in zeros {
            let factor = lattice.normalized(&Polynomial::with_root(field, &lattice.point(zero)));
            let count = ratio.numerator().remove_factor(&factor).0 as i64;
            rest *= RationalFunction::from(&factor).signed_pow(-count);
            endings.push((factor, count));
        }
        let mut term = Term::with_ratio(lattice, &rest)?;
        term.kernel.factors.extend(endings);
        let formula = self.writer.nested(&Nested::of(lattice, term, &[]))?;
        Ok(Some(formula.shift(self.writer.variable, -start)))
    }

    /// A combination of ending terms that has these values, which reach past the last singular index.
    pub(super) fn ending(&self, wanted: &[(i64, K::Element)]) -> Result<Option<Formula>> {
        let (k, first, mut formulas, mut columns) = (self.field(), wanted[0].0, Vec::new(), Vec::new());
        for solution in self.space.terms().filter(|solution| solution.field().degree() == 1) {
            let poles = solution.lattice.zeros(solution.monomials[0].term.ratio(&solution.lattice).denominator())?;
            // A term starts afresh after each pole of its ratio. An earlier start may give the simpler formula.
            for start in poles.iter().rev().map(|pole| pole + 1).chain([first]) {
                let Some(formula) = self.ending_from(solution, start)? else { continue };
                let values = wanted.iter().map(|(n, _)| self.value(&formula, *n)).collect::<Result<Option<Vec<_>>>>();
                if let Ok(Some(values)) = values
                    && values.last().is_some_and(|last| k.is_zero(last))
                {
                    columns.push(values);
                    formulas.push(formula);
                }
            }
        }
        let values: Vec<_> = wanted.iter().map(|(_, value)| value.clone()).collect();
        let weights = matrix::solve(k, &matrix::transpose(&columns, values.len()), &values, columns.len());
        let term = |(weight, formula): (&K::Element, &Formula)| Formula::factored_element(k, weight) * formula;
        Ok(weights.map(|weights| Formula::sum(weights.iter().zip(&formulas).map(term))))
    }
}
