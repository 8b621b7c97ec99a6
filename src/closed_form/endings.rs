//! Terms that end, such as `binomial(4, n)`. They are 0 for large `n`, so no search at infinity sees them.

use super::solver::Solver;
use super::terms::{Lattice, Scalars, Term, Traces};
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::matrix;
use crate::poly::Polynomial;
use crate::tower::{Extension, RationalFunction};

/// The ratio of a solution's terms at `period·k + residue`, as a function on the lattice of the `k`.
struct Steps<K: Field> {
    lattice: Lattice<Extension<K>>,
    ratio: RationalFunction<Extension<K>>,
    period: usize,
    residue: usize,
}

impl<K: Scalars> Solver<'_, K> {
    /// Those of the hypergeometric solutions, and of each residue class if the recurrence has only two terms.
    fn steps(&self) -> Result<Vec<Steps<K>>> {
        let mut all = Vec::new();
        for solution in self.space.terms().filter(|solution| solution.field().degree() == 1) {
            let ratio = solution.monomials[0].term.ratio(&solution.lattice);
            all.push(Steps { lattice: solution.lattice.clone(), ratio, period: 1, residue: 0 });
        }
        if let [(_, first), (period @ 2.., last)] = &self.space.operator.terms().collect::<Vec<_>>()[..] {
            let lattice = Traces::ground(&self.space.lattice.section(*period)?);
            for residue in 0..*period {
                let ratio = self.space.lattice.restrict(&-first.over(last), *period, residue);
                let ratio = ratio.map(|p| lattice.field().embed_polynomial(p));
                all.push(Steps { lattice: lattice.clone(), ratio, period: *period, residue });
            }
        }
        Ok(all)
    }

    /// The product of the steps from `start` on, if it ends after two terms or more and meets no pole.
    fn ending_from(&self, steps: &Steps<K>, start: i64) -> Result<Option<Formula>> {
        let lattice = &steps.lattice;
        let field = steps.lattice.field();
        let ratio = lattice.rule().twist(&steps.ratio, start);
        let zeros: Vec<_> = lattice.zeros(ratio.numerator())?.into_iter().filter(|zero| *zero >= 0).collect();
        if zeros.first() <= Some(&0) || lattice.past_zeros(ratio.denominator(), 0)? > 0 {
            return Ok(None);
        }
        let mut rest = ratio.clone();
        let mut endings = Vec::new();
        for zero in zeros {
            let factor = lattice.normalized(&Polynomial::with_root(field, &lattice.point(zero)));
            let count = ratio.numerator().remove_factor(&factor).0 as i64;
            rest *= RationalFunction::from(&factor).signed_pow(-count);
            endings.push((factor, count));
        }
        let mut term = Term::with_ratio(lattice, &rest)?;
        term.kernel.factors.extend(endings);
        let n = self.writer.n();
        let mut cases = vec![Formula::from(0); steps.period];
        let count = (&n - steps.residue as i64) / steps.period as i64 - start;
        cases[steps.residue] = self.writer.term(lattice, &term).substitute(self.writer.variable, &count);
        Ok(Some(Function::Cases.of([vec![n], cases].concat())))
    }

    /// A combination of ending terms that has these values, which reach past the last singular index.
    pub(super) fn ending(&self, wanted: &[(i64, K::Element)]) -> Result<Option<Formula>> {
        let k = self.field();
        let first = wanted[0].0;
        let mut formulas = Vec::new();
        let mut columns = Vec::new();
        for steps in self.steps()? {
            let poles = steps.lattice.zeros(steps.ratio.denominator())?;
            let period = steps.period as i64;
            let first = -(steps.residue as i64 - first).div_euclid(period);
            // A term starts afresh after each pole of its ratio. An earlier start may give the simpler formula.
            for start in poles.iter().rev().map(|pole| pole + 1).chain([first]) {
                let Some(formula) = self.ending_from(&steps, start)? else { continue };
                let values = wanted.iter().map(|(n, _)| self.value(&formula, *n)).collect::<Result<Option<Vec<_>>>>();
                if let Ok(Some(values)) = values
                    && values.iter().rev().take(steps.period).all(|last| k.is_zero(last))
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
