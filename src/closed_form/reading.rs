//! From a recurrence in formulas to one with polynomial coefficients over a field, and back.

use std::collections::BTreeMap;

use super::constants::Constants;
use super::search::{Reader, Space};
use super::solver::Solver;
use super::terms::{Lattice, Scalars};
use super::write::{Writer, shifted};
use super::{Answer, Outcome, Recurrence, distant, probe};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Evaluator, Formula, Function, Node};
use crate::ore::Operator;
use crate::poly::roots::to_index;
use crate::tower::{RationalFunction, Tower};

/// With constant coefficients, a sequence that starts further from 0 is written in the distance from its start.
const NEAR_START: u64 = 4;

/// The bases of the powers with the variable in their exponent, each of which may be q. The simplest come first.
fn candidates_for_q(coefficients: &[Formula], variable: &str) -> Vec<Formula> {
    let (mut pending, mut bases) = (Vec::from_iter(coefficients), Vec::new());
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
    let (evaluator, mut first) = (Evaluator::new(k, limits), None);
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
    /// The same equation for the sequence whose term at `n` is the term at `n + offset` here.
    fn moved(&self, offset: i64) -> Self {
        let values = self.values.iter().map(|[index, value]| [index - offset, value.clone()]).collect();
        let holds_from = self.holds_from.map(|n| n - offset);
        Self { values, holds_from, ..self.restated(offset) }
    }

    /// The equation at `n + offset`, with the same values.
    fn restated(&self, offset: i64) -> Self {
        let at = |formula: &Formula| shifted(formula, &self.variable, offset);
        Self { coefficients: self.coefficients.iter().map(at).collect(), right: at(&self.right), ..self.clone() }
    }

    /// The same recurrence without zeros among its first and last coefficients.
    fn trimmed(&self, is_zero: &dyn Fn(usize) -> bool) -> Result<Self> {
        let mut nonzero = (0..self.coefficients.len()).filter(|i| !is_zero(*i));
        let lowest = nonzero.next().ok_or_else(|| Error::invalid("the operator is zero: all its terms cancel"))?;
        let kept = self.coefficients[lowest..=nonzero.next_back().unwrap_or(lowest)].to_vec();
        let holds_from = self.holds_from.map(|n| n + lowest as i64);
        Ok(Self { coefficients: kept, holds_from, ..self.clone() }.restated(-(lowest as i64)))
    }

    /// The first index that has a value.
    pub(crate) fn start(&self) -> Option<i64> {
        self.values.iter().filter_map(|[index, _]| index.to_integer()).min()
    }

    /// Whether the right side has a place of its own, as `1/n` and `n!` have.
    fn is_anchored(&self) -> bool {
        let is_anchored = |part: &Formula| match part.node() {
            Node::Power(base, exponent) => base.contains(&self.variable) && exponent.to_integer() < Some(0),
            Node::Call(Function::Cos | Function::Sin, _) => false,
            Node::Call(..) | Node::Bound(..) => part.contains(&self.variable),
            _ => false,
        };
        self.right.any(&is_anchored)
    }

    /// Whether moving the index leaves the recurrence as simple as it is.
    fn is_autonomous(&self) -> bool {
        !self.coefficients.iter().any(|c| c.contains(&self.variable)) && !self.is_anchored()
    }

    fn check(&self, limits: &Limits) -> Result<()> {
        limits.check(Limit::Order, self.order(), "the order")?;
        let mut parts = self.coefficients.iter().chain([&self.right]).chain(self.values.iter().flatten());
        if parts.any(Formula::is_undefined) {
            return Err(Error::undefined("a part of the recurrence has no value, as after a division by zero"));
        }
        for [index, value] in &self.values {
            if index.contains(&self.variable) || value.contains(&self.variable) {
                return Err(Error::invalid(format!(
                    "{} is the variable, so it cannot stand in a constant",
                    self.variable
                )));
            }
            match index.to_number() {
                Some(number) if number.is_integer() => drop(to_index(number.numer())?),
                _ if !index.symbols().is_empty() => {}
                _ => return Err(Error::invalid("an initial value of a sequence needs a whole number as its index")),
            }
        }
        self.holds_from.map_or(Ok(()), |n| to_index(&n.into()).map(drop))
    }

    /// As [`solve`](Self::solve), for a field that is a tower already.
    pub(crate) fn solve_in_tower<K: Scalars>(&self, tower: &Tower<K>, limits: &Limits) -> Result<Answer> {
        self.check(limits)?;
        if let Some(start) = self.start().filter(|start| start.unsigned_abs() > NEAR_START && self.is_autonomous()) {
            return Ok(self.moved(start).solve_in_tower(tower, limits)?.moved(&self.variable, start));
        }
        let (numeric, symbolic): (Vec<_>, Vec<_>) =
            self.values.iter().cloned().partition(|[index, _]| index.to_integer().is_some());
        let recurrence = Self { values: numeric, ..self.clone() }.trimmed(&|i| self.coefficients[i].is_zero())?;
        let reserved: Vec<_> = symbolic.iter().flatten().flat_map(Formula::symbols).collect();
        let answer = match recurrence.with_rational_coefficients(tower, &reserved, limits)? {
            Some(answer) => answer,
            None => recurrence.with_other_coefficients(tower, &reserved, limits)?,
        };
        let answer = answer.with_values_at(&self.variable, &symbolic)?;
        self.recheck(&answer).map(|()| answer)
    }

    fn with_other_coefficients<K: Scalars>(
        &self,
        tower: &Tower<K>,
        reserved: &[String],
        limits: &Limits,
    ) -> Result<Answer> {
        // An exponential never vanishes, so the equation may be divided by one.
        let is_exponential =
            |factor: &&Formula| factor.contains(&self.variable) && factor.is_exponential_in(&self.variable);
        let common = Formula::product(
            self.coefficients[self.coefficients.len() - 1].factors().iter().filter(is_exponential).cloned(),
        );
        let coefficients = self.coefficients.iter().map(|c| c / &common).collect();
        let divided = Self { coefficients, right: &self.right / &common, ..self.clone() };
        match divided.with_rational_coefficients(tower, reserved, limits)? {
            Some(answer) => Ok(answer),
            None if self.coefficients.len() <= 2 => self.by_products(tower, reserved, limits),
            None => Err(Error::unsupported(format!(
                "above order 1, the coefficients must be rational functions of {0} or of one power q^{0}",
                self.variable
            ))),
        }
    }

    /// The answer, unless a coefficient is no rational function of `n` or of one `qⁿ`.
    pub(super) fn with_rational_coefficients<K: Scalars>(
        &self,
        tower: &Tower<K>,
        reserved: &[String],
        limits: &Limits,
    ) -> Result<Option<Answer>> {
        let (variable, mut constants) = (&self.variable, Constants::new(tower, &self.variable, limits));
        let formulas = self.coefficients.iter().map(|c| constants.lift(c)).collect::<Result<Vec<_>>>()?;
        let assumed_independent = constants.assumed();
        let first = self.start().or(self.holds_from).unwrap_or(0);
        let right = constants.lift(&self.right)?;
        let values = self.values.iter().map(|[_, value]| constants.lift(value)).collect::<Result<Vec<_>>>()?;
        let (k, meanings) = (&constants.field, &constants.meanings);
        let Some((lattice, functions)) = rational_coefficients(k, &formulas, &right, variable, first, limits)? else {
            return Ok(None);
        };
        let trimmed = self.trimmed(&|i| functions[i].is_zero())?;
        if trimmed.coefficients.len() < functions.len() {
            return trimmed.with_rational_coefficients(tower, reserved, limits);
        }
        let (evaluator, mut given, mut is_possible) = (Evaluator::new(k, limits), BTreeMap::new(), true);
        for (index, value) in self.values.iter().filter_map(|[index, _]| index.to_integer()).zip(&values) {
            let value = evaluator.value(value)?;
            is_possible &= given.insert(index, value.clone()).is_none_or(|other| other == value);
        }
        let taken: Vec<_> = k.generators().into_iter().map(|(name, _)| name).chain(reserved.iter().cloned()).collect();
        let writer = Writer { variable, taken: &taken, meanings, first, splits_quadratics: true };
        let (numerators, denominator) = RationalFunction::over_common_denominator(k, &functions);
        let right = right * Formula::factored(&denominator.into(), &writer.point_over_base(&lattice));
        let is_plain_product = right.is_zero() && given.len() <= 1 && self.holds_from.is_none_or(|n| n == first);
        let product = match &numerators[..] {
            [low, high] if is_plain_product && lattice.zeros(high)?.last() < Some(&first) => {
                distant::answer(&lattice, &writer, &RationalFunction::ratio(-low, high.clone()), &given)?
            }
            _ => None,
        };
        // Factors that all lie far to the left are near 0 after a move of the index.
        let last_zero = lattice.zeros(&(&numerators[0] * &numerators[numerators.len() - 1]))?.pop();
        if let Some(zero) =
            last_zero.filter(|zero| *zero < -(distant::NEAR as i64) && product.is_none() && !self.is_anchored())
        {
            let anchored = Self { holds_from: self.holds_from.or(self.values.is_empty().then_some(0)), ..self.clone() };
            let answer = anchored.moved(zero + 1).with_rational_coefficients(tower, reserved, limits)?;
            return Ok(answer.map(|answer| answer.moved(variable, zero + 1)));
        }
        let search = || {
            let space = Space::new(&lattice, &Operator::new(&lattice.algebra, numerators))?;
            Solver::new(&space, writer, &right, self.holds_from)?.answer(&given)
        };
        let mut answer = product.map_or_else(search, Ok)?;
        if !is_possible {
            answer.outcome = Outcome::Impossible;
        }
        if !constants.assumed().is_empty() {
            answer.without_proofs();
        }
        answer.assumed_independent = assumed_independent;
        for formula in answer.formulas_mut() {
            let restored = meanings.restore(formula);
            if restored != *formula && divides_by_zero(&restored) {
                return Err(Error::unsupported(
                    "a relation among the constants makes the formula divide by zero; write them in terms of one",
                ));
            }
            *formula = restored;
        }
        Ok(Some(answer))
    }
}

fn divides_by_zero(formula: &Formula) -> bool {
    formula.is_undefined()
        || formula.any(&|part| match part.node() {
            Node::Power(base, exponent) => exponent.has_minus_sign() && probe::is_zero_throughout(base, &[]),
            _ => false,
        })
}
