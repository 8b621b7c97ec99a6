//! The solutions that initial and boundary values pick.

use super::space::Space;
use super::{DifferentialEquation, Outcome, Solution, Value, cuts, root_sums};
use crate::calculus::{Germ, Scale, Scope, Site};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::formula::{Binder, Constant, Formula, Node, fresh_name, shortest};

/// Poles and cancellation may use up terms, so an expansion is tried with this many more than the values need.
const SPARE_TERMS: [i64; 4] = [1, 3, 8, 20];

pub(super) struct Conditions<'a, K: Scalars> {
    pub(super) scope: &'a Scope<'a, K>,
    pub(super) equation: &'a DifferentialEquation,
    /// Those of the monic equation.
    pub(super) coefficients: &'a [Formula],
    pub(super) right: &'a Formula,
    /// For a series, a power beyond which no solution starts.
    pub(super) last_exponent: i64,
}

impl DifferentialEquation {
    /// -1 if all other points of values lie to the left of this one, and otherwise 1.
    pub(super) fn side_at(&self, point: &Formula) -> i64 {
        let position = cuts::position;
        let mut others = self.values.iter().filter(|value| value.point != *point).peekable();
        let is_left =
            |value: &Value| position(&value.point).zip(position(point)).is_some_and(|(other, own)| other < own);
        if others.peek().is_some() && others.all(is_left) { -1 } else { 1 }
    }
}

impl<K: Scalars> Conditions<'_, K> {
    pub(super) fn site(&self, point: &Formula, depth: i64) -> Site<'_, K> {
        Site { scope: self.scope, point: point.clone(), side: self.equation.side_at(point), depth }
    }

    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// A point at which the values fix one solution, whatever the others are.
    fn cauchy_point(&self) -> Option<&Formula> {
        let values = &self.equation.values;
        let is_given =
            |point: &Formula, order| values.iter().any(|value| value.derivative == order && value.point == *point);
        let is_ordinary = |point: &Formula| {
            let is_bounded = |germ: Germ| germ.terms.keys().all(|scale| scale.is_plain() && scale.power >= 0.into());
            let site = self.site(point, 3);
            self.coefficients.iter().chain([self.right]).all(|c| site.germ(c).is_some_and(is_bounded))
        };
        let mut points = values.iter().map(|value| &value.point).filter(|point| !point.is_infinite());
        points.find(|point| (0..self.order()).all(|order| is_given(point, order)) && is_ordinary(point))
    }

    /// The formula with its integrals taken from the first point of a value at which they converge.
    fn anchored(&self, formula: &Formula) -> Formula {
        formula.rewritten(&|part| {
            let Node::Bound(Binder::Integral, _, operands) = part.node() else { return None };
            let converges = |point: &&Formula| {
                let germ = SPARE_TERMS.iter().find_map(|depth| self.site(point, *depth).germ(&operands[0]));
                germ.is_some_and(|germ| germ.valuation().is_none_or(|first| first > (-1).into()))
            };
            let start = self
                .equation
                .values
                .iter()
                .map(|value| &value.point)
                .filter(|point| !point.is_infinite())
                .find(converges)?;
            let is_bound =
                |name: &str| part.any(&|inner| matches!(inner.node(), Node::Bound(_, own, _) if own == name));
            let name =
                fresh_name(&["t", "s", "u"], &|name| part.contains(name) || start.contains(name) || is_bound(name));
            Some(operands[0].substitute(self.scope.variable, &Formula::symbol(&name)).integrated(
                &name,
                start,
                self.scope.x(),
            ))
        })
    }

    /// If the values are impossible, `unless` gets the formulas in the parameters that would have to vanish.
    pub(super) fn outcome(
        &self,
        space: &Space,
        particular: Option<&Formula>,
        unless: &mut Vec<Formula>,
    ) -> Result<Outcome> {
        let Some(first) = self.equation.values.first() else { return Ok(Outcome::NoValues) };
        for value in &self.equation.values {
            self.scope.limits.check(Limit::Order, value.derivative, "the order")?;
        }
        let (is_complete, cauchy_point) = (space.basis.len() == self.order(), self.cauchy_point());
        let is_unique = cauchy_point.is_some() || self.equation.is_series;
        let Some(particular) = particular.filter(|_| is_complete || is_unique) else { return Ok(Outcome::NotFound) };
        let is_autonomous = !self.coefficients.iter().any(|c| self.scope.moves(c)) && !first.point.is_infinite();
        // The waves have values at the multiples of π.
        let is_moved = is_autonomous && !first.point.any(&|part| *part == Constant::Pi.into());
        let moved = |y: &Formula| if is_moved { y.shift(self.scope.variable, -&first.point) } else { y.clone() };
        let basis = root_sums::in_place_of_roots(self.scope, &space.basis);
        let functions: Vec<_> =
            basis.iter().map(moved).chain([particular.clone()]).map(|y| self.anchored(&y)).collect();
        if cuts::lie_between(self.scope, &functions, &self.equation.points()) {
            return Ok(Outcome::NotFound);
        }
        let Some((echelon, assumes_regularity)) =
            SPARE_TERMS.iter().find_map(|spare| self.eliminate(&functions, *spare))
        else {
            return Ok(Outcome::NotFound);
        };
        // The determinant of the derivatives at an ordinary point is the Wronskian, which has no zero there.
        let is_regular = is_complete && cauchy_point.is_some() && self.equation.values.len() == self.order();
        let doubtful = echelon.pivots.iter().filter(|(_, is_shown)| !is_shown && !is_regular);
        let assumed_nonzero: Vec<_> = doubtful.map(|(pivot, _)| pivot.clone()).collect();

        match echelon.is_solvable {
            Some(true) => {}
            Some(false) if is_complete && assumed_nonzero.is_empty() && !assumes_regularity => {
                let can_vanish = echelon.residuals.iter().all(|residual| !residual.symbols().is_empty());
                unless.extend(
                    echelon
                        .residuals
                        .iter()
                        .filter(|_| can_vanish)
                        .map(|residual| residual.without_content().unsigned()),
                );
                return Ok(Outcome::Impossible);
            }
            _ => return Ok(Outcome::NotFound),
        }
        let mut weights = echelon.solution();
        if let Some(ratio) =
            (is_regular && !is_autonomous).then(|| self.over_wronskian(space, &functions, &first.point)).flatten()
        {
            weights = weights.iter().map(|weight| shortest([weight.clone(), (weight * &ratio).simplified()])).collect();
        }
        let combine = |weights: &[Formula], rest: &Formula| {
            let sum = root_sums::combination(self.scope, weights, &functions) + rest;
            let (tidy, other) =
                (self.scope.tidy(&sum), shortest([sum.with_common_factors(), sum.with_common_denominator()]));
            self.scope.polished(&if other.length() + 2 < tidy.length() { other } else { tidy })
        };
        let free = echelon
            .kernel()
            .iter()
            .map(|weights| self.scope.without_constant(&combine(weights, &0.into())).1)
            .collect();
        let formula = combine(&weights, &functions[space.basis.len()]);
        if formula.any(&|part| matches!(part.node(), Node::Bound(Binder::Integral, ..))) {
            return Ok(Outcome::NotFound);
        }
        let mut notes = Space::default();
        if !is_unique {
            let determinant = Formula::product(echelon.pivots.iter().map(|(pivot, _)| pivot.clone()));
            notes.degenerates_with(&determinant.simplified(), self.scope.variable);
        }
        notes.degenerates_with_series(&formula);
        Ok(Outcome::Found(Solution {
            formula,
            free,
            degenerate: notes.conditions(),
            assumed_nonzero,
            assumes_regularity,
        }))
    }

    /// The number 1, as the determinant of two solutions at a point over the closed form of their Wronskian.
    fn over_wronskian(&self, space: &Space, functions: &[Formula], point: &Formula) -> Option<Formula> {
        let [first, second, _] = functions else { return None };
        let site = self.site(point, SPARE_TERMS[2] / 2);
        let coefficient = |germ: &Germ, power: i64| {
            Some(Scale::plain(power.into())).filter(|scale| germ.knows(scale)).map(|scale| germ.coefficient(&scale))
        };
        let [a, b] = [site.germ(first)?, site.germ(second)?];
        let determinant = coefficient(&a, 0)? * coefficient(&b, 1)? - coefficient(&a, 1)? * coefficient(&b, 0)?;
        Some(determinant / coefficient(&site.germ(&space.wronskian(self.scope).ok()?)?, 0)?)
    }
}
