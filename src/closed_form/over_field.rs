//! From a recurrence in formulas to one with polynomial coefficients over a field, and back.

use std::collections::BTreeMap;

use super::constants::{Constants, Meanings};
use super::search::{Reader, Space};
use super::solver::Solver;
use super::terms::{Lattice, Scalars};
use super::write::Writer;
use super::{Answer, Outcome, Recurrence, distant, probe};
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Evaluator, Formula, Function, Node};
use crate::ore::{Operator, Standard};
use crate::tower::{RationalFunction, Tower};

/// The bases of the powers with the variable in their exponent, each of which may be q. The simplest come first.
fn candidates_for_q(coefficients: &[Formula], variable: &str) -> Vec<Formula> {
    let mut pending = Vec::from_iter(coefficients);
    let mut bases = Vec::new();
    while let Some(formula) = pending.pop() {
        match formula.node() {
            Node::Power(base, exponent) if exponent.contains(variable) && !base.contains(variable) => {
                bases.push(if base.to_number().is_some_and(|q| num_traits::One::is_one(q.numer())) {
                    base.pow(-1)
                } else {
                    base.clone()
                });
            }
            Node::Call(Function::QPochhammer, arguments) => bases.push(arguments[1].clone()),
            Node::Call(Function::QBinomial, arguments) => bases.push(arguments[2].clone()),
            _ => pending.extend(formula.operands()),
        }
    }
    bases.sort_by_cached_key(|base| (base.length(), base.clone()));
    bases.dedup();
    bases
}

type Coefficients<K> = (Lattice<K>, Vec<RationalFunction<K>>);

/// A lattice on which the coefficients are rational functions, and those functions. Constant ones leave the choice to
/// the right side.
fn rational_coefficients<K: Scalars>(
    k: &K,
    formulas: &[Formula],
    right: &Formula,
    variable: &str,
    first_index: i64,
    limits: &Limits,
) -> Result<Option<Coefficients<K>>> {
    let evaluator = Evaluator::new(k, limits);
    let mut first = None;
    let is_constant = !formulas.iter().any(|formula| formula.contains(variable));
    let candidates = candidates_for_q(if is_constant { std::slice::from_ref(right) } else { formulas }, variable);
    for q in [None].into_iter().chain(candidates.iter().filter_map(|q| evaluator.value(q).ok()).map(Some)) {
        let lattice = match Lattice::new(k, q, limits) {
            Err(error) if error.kind() == ErrorKind::InvalidInput => continue,
            lattice => lattice?,
        };
        let reader = Reader::new(&lattice, variable);
        let functions = formulas.iter().map(|formula| reader.rational_throughout(formula, first_index));
        let Some(functions) = functions.collect::<Result<Option<Vec<_>>>>()? else { continue };
        if !is_constant || candidates.is_empty() || reader.read(right)?.is_some() {
            return Ok(Some((lattice, functions)));
        }
        first.get_or_insert((lattice, functions));
    }
    Ok(first)
}

impl Recurrence {
    /// The answer, unless a coefficient is no rational function of `n` or of one `qⁿ`.
    pub(super) fn with_rational_coefficients<K: Scalars>(
        &self,
        tower: &Tower<K>,
        reserved: &[String],
        limits: &Limits,
    ) -> Result<Option<Answer>> {
        let variable = &self.variable;
        let first = self.start().or(self.holds_from).unwrap_or(0);
        let mut constants = Constants::new(tower, variable, limits);
        let formulas = self.coefficients.iter().map(|c| constants.lift(c)).collect::<Result<Vec<_>>>()?;
        let assumed_independent = constants.assumed();
        let right = constants.lift(&self.right)?;
        let values = self.values.iter().map(|[_, value]| constants.lift(value)).collect::<Result<Vec<_>>>()?;

        let k = &constants.field;
        let Some((lattice, functions)) = rational_coefficients(k, &formulas, &right, variable, first, limits)? else {
            return Ok(None);
        };
        let trimmed = self.trimmed(&|i| functions[i].is_zero())?;
        if trimmed.coefficients.len() < functions.len() {
            return trimmed.with_rational_coefficients(tower, reserved, limits);
        }
        let taken: Vec<_> = k.generators().into_iter().map(|(name, _)| name).chain(reserved.iter().cloned()).collect();
        let writer = Writer { variable, taken: &taken, meanings: &constants.meanings, first, splits_quadratics: true };
        let (numerators, denominator) = RationalFunction::over_common_denominator(k, &functions);
        let operator = Operator::new(&lattice.algebra, numerators);
        let right = right * Formula::factored(&denominator.into(), &lattice.written_point(writer.variable));

        let evaluator = Evaluator::new(k, limits);
        let mut given = BTreeMap::new();
        let mut has_conflict = false;
        for (index, value) in self.values.iter().filter_map(|[index, _]| index.to_integer()).zip(&values) {
            let value = evaluator.value(value)?;
            has_conflict |= given.insert(index, value.clone()).is_some_and(|other| other != value);
        }

        let is_product = right.is_zero() && given.len() <= 1 && self.holds_from.is_none_or(|n| n == first);
        let mut answer = if is_product && let Some(answer) = distant::answer(&lattice, &writer, &operator, &given)? {
            answer
        } else if let Some(offset) = self.offset_to_factors(&lattice, &operator)? {
            let holds_from = self.holds_from.or(given.is_empty().then_some(0));
            let moved = Self { holds_from, ..self.clone() }.moved(offset);
            let answer = moved.with_rational_coefficients(tower, reserved, limits)?;
            return Ok(answer.map(|answer| answer.moved(variable, offset)));
        } else {
            Solver::new(&Space::new(&lattice, &operator)?, writer, &right, self.holds_from)?.answer(&given)?
        };
        if has_conflict {
            answer.outcome = Outcome::Impossible;
        }
        if !constants.assumed().is_empty() {
            answer.without_proofs();
        }
        restored(Answer { assumed_independent, ..answer }, &constants.meanings).map(Some)
    }

    /// The move of the index that brings the zeros of the outer coefficients near 0, if they all lie far to the left.
    fn offset_to_factors<K: Scalars>(
        &self,
        lattice: &Lattice<K>,
        operator: &Operator<Standard<K>>,
    ) -> Result<Option<i64>> {
        let last_zero = lattice.zeros(&(&operator.numerators()[0] * operator.leading()))?.pop();
        Ok(last_zero.filter(|zero| *zero < -(distant::NEAR as i64) && !self.is_anchored()).map(|zero| zero + 1))
    }
}

/// The answer with the constants in place of their names.
fn restored(mut answer: Answer, meanings: &Meanings) -> Result<Answer> {
    for formula in answer.formulas_mut() {
        let restored = meanings.restore(formula);
        if restored != *formula && divides_by_zero(&restored) {
            return Err(Error::unsupported(
                "a relation among the constants makes the formula divide by zero; write them in terms of one",
            ));
        }
        *formula = restored;
    }
    Ok(answer)
}

fn divides_by_zero(formula: &Formula) -> bool {
    formula.is_undefined()
        || formula.any(&|part| match part.node() {
            Node::Power(base, exponent) => exponent.has_minus_sign() && probe::is_zero_throughout(base, &[]),
            _ => false,
        })
}
