//! Any other right side, by variation of constants: an unevaluated sum against the Green's function.

use std::collections::BTreeMap;

use super::search::{Reader, Space};
use super::solver::{Right, Solver};
use super::terms::{Germ, Scalars};
use super::write::{Writer, summed};
use super::{Answer, Outcome, Solution};
use crate::error::{Error, Result};
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::matrix;
use crate::ore::{Equation, Operator};
use crate::solve;
use crate::tower::RationalFunction;

/// A right side that is only known as a formula is searched for poles at this many indices.
const SEARCHED: i64 = 64;

/// The last index from `first` on at which a formula is seen to be undefined.
pub(super) fn last_pole(formula: &Formula, variable: &str, first: i64) -> Option<i64> {
    (first..first + SEARCHED).rfind(|n| formula.substitute(variable, &(*n).into()).is_undefined())
}

pub(super) fn undefined_at(variable: &str, n: i64) -> Error {
    Error::undefined(format!(
        "the recurrence is undefined where {variable} = {n} is its lowest index; give more first terms"
    ))
}

impl<K: Scalars> Solver<'_, K> {
    /// Pairs of formulas in `n` and in the index `k`, such that the sum of their products solves the homogeneous
    /// equation in `n`, is 0 from `k + 1` to `k + order - 1`, and then `1/leading(k)`. It holds from the index that
    /// comes with it.
    fn green(&self, index: &str) -> Result<Option<(Vec<[Formula; 2]>, i64)>> {
        let k = self.field();
        let order = self.space.order();
        let lattice = &self.space.lattice;
        let variable = self.writer.variable;
        let coefficients = self.space.operator.numerators();
        let impulse = |n: i64| {
            let last = k.reciprocal(&self.weights(n)[order]);
            [vec![k.zero(); order - 1], vec![last]].concat()
        };
        let zero = Germ::zero(lattice);
        if coefficients.iter().all(|c| c.is_constant()) {
            let Some(weights) = self.space.coordinates(0, &impulse(0)) else { return Ok(None) };
            let response = self.writer.germ(&zero.plus(&self.space.basis, &weights))?.formula;
            return Ok(Some((
                vec![[1.into(), response.shift(variable, -Formula::symbol(index) - 1)]],
                self.writer.first,
            )));
        }
        // The weights of the basis solve the adjoint equation.
        let adjoint = (0..=order).map(|i| lattice.rule().sigma_power(&coefficients[order - i], i as i64)).collect();
        let adjoint = Space::new(lattice, &Operator::new(&lattice.algebra, adjoint))?;
        let first = self.regular_from.max(adjoint.regular_from);
        let mut weights = Vec::new();
        for n in first..first + order as i64 {
            weights.extend(self.space.coordinates(n + 1, &impulse(n)));
        }
        let mut pairs = Vec::new();
        for (solution, values) in self.space.basis.iter().zip(matrix::transpose(&weights, order)) {
            let Some(own) = adjoint.coordinates(first, &values) else { return Ok(None) };
            let writer = Writer { first, ..self.writer.clone() };
            let weight =
                writer.germ(&zero.plus(&adjoint.basis, &own))?.formula.substitute(variable, &Formula::symbol(index));
            pairs.push([writer.germ(solution)?.formula, weight]);
        }
        Ok(Some((pairs, first)))
    }

    /// A solution for the opaque terms, and the index from which it holds. It starts with as many zeros as the order.
    fn varied(&self) -> Result<Option<(Formula, i64)>> {
        let variable = self.writer.variable;
        let index = self.writer.bound_name(&["k", "j", "i"], &[]);
        let stated_from = self.holds_from.map_or(self.writer.first, |n| n.max(self.writer.first));
        let past_poles = |first: i64| last_pole(&self.opaque, variable, first).map_or(first, |pole| pole + 1);
        if self.order() == 0 {
            let lattice = &self.space.lattice;
            let leading = Formula::factored(
                &self.space.operator.leading_coefficient(),
                &lattice.written_point(self.writer.variable),
            );
            return Ok(Some((&self.opaque / leading, past_poles(self.regular_from))));
        }
        let Some((pairs, first)) = self.green(&index)? else { return Ok(None) };
        let first = past_poles(first.max(stated_from));
        let right = self.opaque.substitute(variable, &Formula::symbol(&index));
        let last = self.writer.n() - 1;
        let offsets = Vec::from_iter(0..=self.order());
        let terms = pairs.iter().map(|[own, weight]| own * summed(&(weight * &right), &index, first, &last, &offsets));
        Ok(Some((Formula::sum(terms), first)))
    }

    /// A rational multiple of one opaque term that solves the recurrence for it, and the index from which it does. Such
    /// a term is hypergeometric, but its values lie outside the field, as those of `binomial(n, k)` do.
    fn multiple_of(&self, term: &Formula) -> Result<Option<(Formula, i64)>> {
        let lattice = &self.space.lattice;
        let mut growth = RationalFunction::one(self.field());
        let reader = Reader::new(lattice, self.writer.variable);
        let Some(ratio) = reader.ratio(term)? else { return Ok(None) };
        let mut twisted = Vec::new();
        for (c, shift) in self.space.operator.coefficients().iter().zip(0..) {
            twisted.push(c * &growth);
            growth *= lattice.rule().twist(&ratio, shift);
        }
        let operator = Operator::from_rational_functions(&lattice.algebra, &twisted);
        let solutions =
            solve::rational(Equation::new(&operator, &RationalFunction::one(self.field())), &lattice.limits)?;
        let Some(multiple) = solutions.particular.found() else { return Ok(None) };
        let singular = ratio.numerator() * ratio.denominator() * multiple.denominator();
        let first = lattice.past_zeros(&singular, self.regular_from.max(reader.valid_from()))?;
        Ok(Some((Formula::factored(multiple, &lattice.written_point(self.writer.variable)) * term, first)))
    }

    /// A solution for the opaque terms that needs no sum, and the index from which it holds.
    fn telescoped(&self) -> Result<Option<(Formula, i64)>> {
        let mut terms = Vec::new();
        let mut first = self.regular_from;
        for term in self.opaque.terms() {
            let Some((multiple, own_first)) = self.multiple_of(term)? else { return Ok(None) };
            terms.push(multiple);
            first = first.max(own_first);
        }
        Ok(Some((Formula::sum(terms), first)))
    }

    /// The solution that differs from this one by a homogeneous one, and starts with zeros at a regular index.
    fn starting_with_zeros(&self, solution: &Formula, first: i64) -> Result<Option<(Formula, i64)>> {
        let k = self.field();
        let mut result = solution.clone();
        for place in 0..self.order() {
            let unit: Vec<_> = (0..self.order()).map(|i| k.integer((i == place).into())).collect();
            let Some(weights) = self.space.coordinates(first, &unit) else { return Ok(None) };
            let response = self.writer.germ(&Germ::zero(&self.space.lattice).plus(&self.space.basis, &weights))?;
            result = result - solution.substitute(self.writer.variable, &(first + place).into()) * response.formula;
        }
        Ok(Some((result, first)))
    }

    /// Adds to an answer for the closed terms of the right side what the opaque ones contribute.
    pub(super) fn with_opaque_terms(&self, mut answer: Answer, given: &BTreeMap<i64, K::Element>) -> Result<Answer> {
        let telescoped = self.telescoped()?;
        let varied = match &telescoped {
            _ if !self.space.is_complete() => None,
            Some((solution, first)) => self.starting_with_zeros(solution, *first)?,
            None => self.varied()?,
        };
        let general = telescoped.as_ref().or(varied.as_ref());
        answer.particular = answer.particular.zip(general).map(|(closed, (own, _))| closed + own);
        answer.general_from = general.map_or(answer.general_from, |(_, first)| answer.general_from.max(*first));
        answer.outcome = match (answer.outcome, varied) {
            (Outcome::NoValues, _) => Outcome::NoValues,
            (Outcome::Found(solution), Some((varied, first))) => {
                self.with_responses(solution, &varied, first, given)?.map_or(Outcome::NotFound, Outcome::Found)
            }
            _ => Outcome::NotFound,
        };
        Ok(answer)
    }

    /// The solution for the closed terms, plus `varied`, plus the responses to what that leaves out: the right side
    /// before its `first` index, and its own terms at the given indices.
    fn with_responses(
        &self,
        mut solution: Solution,
        varied: &Formula,
        first: i64,
        given: &BTreeMap<i64, K::Element>,
    ) -> Result<Option<Solution>> {
        let k = self.field();
        let variable = self.writer.variable;
        let mut causes = Vec::new();
        for n in self.writer.first - self.order() + 1..first {
            causes.push((Some(n), None, self.opaque.substitute(variable, &n.into())));
        }
        for &index in given.keys().filter(|index| **index >= first + self.order()) {
            causes.push((None, Some(index), -varied.substitute(variable, &index.into())));
        }
        let zero = Germ::zero(&self.space.lattice);
        let regular_from = self.regular_from.max(first);
        let solver = self.with_regular_index(regular_from);
        for (equation, index, weight) in causes {
            let values = given.keys().map(|own| (*own, k.integer((Some(*own) == index).into()))).collect();
            let at = |n: i64| Ok(Some(k.integer((Some(n) == equation).into())));
            let (Outcome::Found(response), restarts) =
                solver.fit(&values, &Right { at: &at, solution: Some(&zero) })?
            else {
                return Ok(None);
            };
            if restarts.is_empty()
                && response.formula.is_zero()
                && response.earlier.iter().all(|(_, term)| term.is_zero())
            {
                continue;
            }
            if let Some(n) = equation.filter(|n| last_pole(&weight, variable, *n).is_some()) {
                return Err(undefined_at(variable, n));
            }
            solution.formula = &solution.formula + &weight * response.formula;
            solution.valid_from = solution.valid_from.max(response.valid_from);
            for ((_, term), (_, own)) in solution.earlier.iter_mut().zip(response.earlier) {
                *term = &*term + own * &weight;
            }
        }
        solution.formula = (solution.formula + varied).with_common_factors();
        solution.valid_from = solution.valid_from.max(first);
        solution.earlier.retain(|(index, _)| *index < solution.valid_from.min(first + self.order()));
        Ok(Some(solution))
    }
}
