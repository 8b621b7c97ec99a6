//! From an equation to its answer.

use super::space::{Block, Space, is_liouvillian};
use super::values::Conditions;
use super::{Answer, DifferentialEquation, Outcome, chain, change, particular};
use crate::calculus::{Ode, Scope};
use crate::closed_form::{Scalars, is_zero_throughout};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula, Node};
use crate::ore::zero_operator;
use crate::tower::Tower;

/// Whether a formula divides by constants that were taken for independent, and cancel.
fn divides_by_zero(formula: &Formula, variable: &str) -> bool {
    formula.is_undefined()
        || formula.any(&|part| {
            let Node::Power(base, exponent) = part.node() else { return false };
            let has_constant = base.any(&|inner| matches!(inner.node(), Node::Call(..) | Node::Constant(_)));
            let is_divisor = exponent.has_minus_sign() && base.terms().len() > 1 && !base.contains(variable);
            is_divisor && has_constant && is_zero_throughout(base, &[])
        })
}

impl DifferentialEquation {
    pub(crate) fn solve_in_tower<K: Scalars>(&self, field: &Tower<K>, limits: &Limits) -> Result<Answer> {
        let given = self.values.iter().flat_map(|value| [value.point.clone(), value.value.clone()]);
        let all: Vec<_> = self.coefficients.iter().cloned().chain([self.right.clone()]).chain(given).collect();
        if all.iter().any(Formula::is_undefined) {
            return Err(Error::division_by_zero());
        }
        if all[self.coefficients.len() + 1..].iter().any(|constant| constant.contains(&self.variable)) {
            return Err(Error::invalid(format!("{} is the variable, so it cannot stand in a value", self.variable)));
        }
        let mut scope = Scope::new(field, &self.variable, limits).with_symbols_of(&all)?;
        let order = self.coefficients.iter().rposition(|c| !scope.is_zero(c)).ok_or_else(zero_operator)?;
        limits.check(Limit::Order, order, "the order")?;
        let leading = &self.coefficients[order];
        if let Some(probe) = self.probe(&scope, leading) {
            scope.probe = probe;
        }
        let monic: Vec<_> = self.coefficients[..=order].iter().map(|c| c / leading).collect();
        let right = &self.right / leading;

        let mut gaps = Space::default();
        let rational = gaps.attempt(change::rational_operator(&scope, &monic))?.flatten();
        let (scope, operator) = rational.map_or((scope, None), |(scope, operator)| (scope, Some(operator)));
        let mut space = match &operator {
            Some(operator) => chain::solutions(&scope, operator)?,
            None => gaps.attempt(change::solutions(&scope, &monic))?.unwrap_or_default(),
        };
        space.basis.retain(|y| !divides_by_zero(y, scope.variable));
        let found = gaps.attempt(particular::solution(&scope, operator.as_ref(), &space, order, &right))?.flatten();
        let particular = found.map(|y| particular::pruned(&scope, &y, &space.basis));
        let particular = particular.filter(|y| !divides_by_zero(y, scope.variable));
        without_constant_factors(&scope, &mut space);
        space.note(&gaps);

        let conditions = Conditions { scope: &scope, equation: self, coefficients: &monic, right: &right };
        let outcome = match conditions.outcome(&mut space, particular.as_ref())? {
            Outcome::Found(solution) if divides_by_zero(&solution.formula, scope.variable) => Outcome::NotFound,
            outcome => outcome,
        };
        space.degenerate.sort();
        space.degenerate.dedup();
        Ok(Answer {
            order,
            liouvillian: liouvillian(&scope, &space, operator.as_ref(), &right, particular.as_ref()),
            is_cut_short: space.is_cut_short && (space.basis.len() < order || particular.is_none()),
            basis: space.basis,
            particular,
            outcome,
            degenerate: space.degenerate,
            assumed_independent: scope.assumed(),
        })
    }

    /// Where answers should be real: beside the first value, or beside 0 if the leading coefficient is written to be
    /// negative for large values, as `1 - x²` is.
    fn probe<K: Scalars>(&self, scope: &Scope<'_, K>, leading: &Formula) -> Option<Formula> {
        let is_finite = |point: &&Formula| !point.any(&|part| *part == Constant::Infinity.into());
        let step = Formula::ratio(1, 1_009);
        match self.values.iter().map(|value| &value.point).find(is_finite) {
            Some(point) => Some(point + step * self.side_at(point)),
            None => (scope.looks_negative(leading) && scope.moves(leading)).then_some(step),
        }
    }
}

fn without_constant_factors<K: Scalars>(scope: &Scope<'_, K>, space: &mut Space) {
    for member in &mut space.basis {
        let [mut constant, mut moving] = member.split_constant(scope.variable);
        if moving.terms().len() > 1 {
            let (content, primitive) = moving.split_content();
            let sign = if primitive.to_string().starts_with('-') { -1 } else { 1 };
            (constant, moving) = (constant * content * sign, primitive * sign);
        }
        *member = moving;
        space.wronskian.push(Block::Known(constant.pow(-1)));
    }
}

fn liouvillian<K: Scalars>(
    scope: &Scope<'_, K>,
    space: &Space,
    operator: Option<&Ode<K>>,
    right: &Formula,
    particular: Option<&Formula>,
) -> Option<bool> {
    let mut found = space.basis.iter().chain(particular).filter(|y| !y.is_zero());
    if space.liouvillian == Some(true) || found.any(|y| is_liouvillian(y, scope.variable)) {
        return Some(true);
    }
    // By Davenport and Singer, a Liouvillian solution would then be rational, and that search is complete.
    let is_decided = right.is_zero() || (scope.rational(right).is_some() && !space.is_cut_short);
    let is_trivial = operator.is_some_and(|operator| operator.ord() == 0);
    (is_decided && scope.assumed().is_empty() && (is_trivial || space.liouvillian == Some(false))).then_some(false)
}
