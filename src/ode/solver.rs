//! From an equation to its answer.

use super::space::{Block, Space, divides_by_zero, is_liouvillian};
use super::values::Conditions;
use super::{Answer, DifferentialEquation, chain, change, particular, two_terms};
use crate::calculus::{Ode, Scope, roots_in_field};
use crate::closed_form::{Scalars, is_zero_throughout};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Constant, Formula};
use crate::ore::zero_operator;
use crate::poly::roots::{RationalElements, to_index};
use crate::tower::Tower;

impl DifferentialEquation {
    pub(crate) fn solve_in_tower<K: Scalars>(&self, field: &Tower<K>, limits: &Limits) -> Result<Answer> {
        let mut scope = Scope::new(field, &self.variable, limits).with_symbols_of(&self.checked_formulas()?)?;
        let order = self.coefficients.iter().rposition(|c| !scope.is_zero(c)).ok_or_else(zero_operator)?;
        limits.check(Limit::Order, order, "the order")?;
        let leading = &self.coefficients[order];
        if let Some(centre) = self.centre(&scope, leading) {
            scope = scope.around(&centre, self.side_at(&centre));
        }
        scope.reaches_infinity = self.values.iter().any(|value| value.point.is_infinite());
        scope.prefers_entire = !self.values.is_empty() && !scope.reaches_infinity;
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
        if space.basis.len() == order && !scope.assumed().is_empty() && is_dependent(&scope, &space) {
            space.basis.truncate(1);
        }
        let found = particular::solution(&scope, operator.as_ref(), &space, order, &right, &mut gaps)?;
        let particular = found.map(|y| particular::pruned(&scope, &y, &space.basis));

        without_constant_factors(&scope, &mut space);
        space.note(&gaps);

        let last_exponent = operator.as_ref().filter(|_| self.is_series).map_or(Ok(0), last_exponent)?;
        let conditions =
            Conditions { scope: &scope, equation: self, coefficients: &monic, right: &right, last_exponent };
        let mut impossible_unless = Vec::new();
        let outcome = conditions.outcome(&space, particular.as_ref(), &mut impossible_unless)?;
        let breaks = conditions.breaks(&outcome, space.basis.iter().chain(&particular).cloned().collect());

        Ok(Answer {
            order,
            liouvillian: liouvillian(&scope, &space, operator.as_ref(), &right, particular.as_ref()),
            is_cut_short: space.is_cut_short && (space.basis.len() < order || particular.is_none()),
            degenerate: space.conditions(),
            basis: space.basis,
            particular: particular.map(|y| scope.polished(&y)),
            outcome,
            impossible_unless,
            breaks,
            assumed_independent: scope.assumed(),
        })
    }

    /// All the formulas of the problem.
    fn checked_formulas(&self) -> Result<Vec<Formula>> {
        let given = self.values.iter().flat_map(|value| [value.point.clone(), value.value.clone()]);
        let all: Vec<_> = self.coefficients.iter().cloned().chain([self.right.clone()]).chain(given).collect();
        if all.iter().any(Formula::is_undefined) {
            return Err(Error::division_by_zero());
        }
        if all[self.coefficients.len() + 1..].iter().any(|constant| constant.contains(&self.variable)) {
            return Err(Error::invalid(format!("{} is the variable, so it cannot stand in a value", self.variable)));
        }
        if self.values.iter().any(|value| value.value.any(&|part| *part == Constant::Infinity.into())) {
            return Err(Error::unsupported("a value must be finite; only its point may be infinite"));
        }
        Ok(all)
    }

    /// Where answers should be real: at the first value, or at 0 if the leading coefficient is written to be negative
    /// for large values, as `1 - x²` is.
    fn centre<K: Scalars>(&self, scope: &Scope<'_, K>, leading: &Formula) -> Option<Formula> {
        let given = self.finite_points().next().cloned();
        given.or_else(|| (scope.looks_negative(leading) && scope.moves(leading)).then(|| 0.into()))
    }
}

/// Whether a relation among the constants that were taken for independent makes the Wronskian 0.
fn is_dependent<K: Scalars>(scope: &Scope<'_, K>, space: &Space) -> bool {
    let vanishes = |factor: &Formula| !scope.moves(factor) && is_zero_throughout(&factor.base_and_exponent().0, &[]);
    space.wronskian(scope).is_ok_and(|wronskian| wronskian.is_zero() || wronskian.factors().iter().any(vanishes))
}

/// The greatest rational exponent at 0, rounded up, or 0.
fn last_exponent<K: Scalars>(operator: &Ode<K>) -> Result<i64> {
    let k = operator.field();
    let (_, indicial) = two_terms::theta_form(&operator.primitive(), &k.zero()).swap_remove(0);
    let exponents = roots_in_field(&indicial)?.into_iter().filter_map(|exponent| k.to_rational(&exponent));
    exponents.map(|exponent| to_index(&exponent.ceil().to_integer())).try_fold(0, |last, own| Ok(own?.max(last)))
}

fn without_constant_factors<K: Scalars>(scope: &Scope<'_, K>, space: &mut Space) {
    for member in &mut space.basis {
        let (constant, moving) = scope.without_constant(member);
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
