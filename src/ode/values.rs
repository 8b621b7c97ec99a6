//! The solutions that initial and boundary values pick.

use super::cuts::{self, position};
use super::elimination::Echelon;
use super::space::{Space, divides_by_zero};
use super::{Degeneracy, DifferentialEquation, Outcome, Solution, Value, root_sums};
use crate::calculus::{Germ, Scale, Scope, Site};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::formula::{Binder, Constant, Formula, Node, fresh_name, shortest, unless_longer};

/// Poles and cancellation may use up terms, so an expansion is tried with this many more than the values need.
const SPARE_TERMS: [i64; 4] = [1, 3, 8, 20];
/// Multiplying out longer constants takes long, and shortens nothing.
const LONGEST_WEIGHTS: usize = 300;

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
    pub(super) fn finite_points(&self) -> impl Iterator<Item = &Formula> {
        self.values.iter().map(|value| &value.point).filter(|point| !point.is_infinite())
    }

    /// -1 if all other points of values lie to the left of this one, and otherwise 1.
    pub(super) fn side_at(&self, point: &Formula) -> i64 {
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

    /// A germ that has a term, or that is known to be bounded.
    fn first_terms(&self, formula: &Formula, point: &Formula) -> Option<Germ> {
        let is_telling = |germ: &Germ| !germ.terms.is_empty() || germ.valuation().is_none_or(|first| first >= 0.into());
        SPARE_TERMS.iter().find_map(|depth| self.site(point, *depth).germ(formula).filter(is_telling))
    }

    /// The coefficients and the right side.
    fn terms(&self) -> Vec<Formula> {
        self.coefficients.iter().chain([self.right]).cloned().collect()
    }

    /// Where the formulas that answer the problem may break. The general solution has these `members`.
    pub(super) fn breaks(&self, outcome: &Outcome, members: Vec<Formula>) -> Vec<Formula> {
        let shown = match outcome {
            Outcome::Found(solution) => solution.free.iter().chain([&solution.formula]).cloned().collect(),
            _ => members,
        };
        cuts::breaks(self.scope, &shown, &self.terms())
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
            let is_bounded = |germ: Germ| {
                germ.terms.keys().all(Scale::is_plain) && germ.valuation().is_none_or(|first| first >= 0.into())
            };
            self.terms().iter().all(|c| self.first_terms(c, point).is_some_and(is_bounded))
        };
        self.equation
            .finite_points()
            .find(|point| (0..self.order()).all(|order| is_given(point, order)) && is_ordinary(point))
    }

    /// The formula with its integrals taken from the first point of a value at which they converge.
    fn anchored(&self, formula: &Formula) -> Formula {
        formula.rewritten(&|part| {
            let Node::Bound(Binder::Integral, _, operands) = part.node() else { return None };
            let converges = |point: &&Formula| {
                let germ = self.first_terms(&operands[0], point);
                germ.is_some_and(|germ| germ.valuation().is_none_or(|first| first > (-1).into()))
            };
            let start = self.equation.finite_points().find(converges)?;
            let is_bound =
                |name: &str| part.any(&|inner| matches!(inner.node(), Node::Bound(_, own, _) if own == name));
            let name =
                fresh_name(&["t", "s", "u"], &|name| part.contains(name) || start.contains(name) || is_bound(name));
            let integrand = operands[0].substitute(self.scope.variable, &Formula::symbol(&name));
            Some(integrand.integrated(&name, start, self.scope.x()))
        })
    }

    /// The basis, in the form that suits the values, and after it the particular solution.
    fn functions(&self, space: &Space, particular: &Formula) -> Vec<Formula> {
        // With constant coefficients the basis may start at the first point. At a multiple of π its waves have values.
        let has_pi = |point: &Formula| point.any(&|part| *part == Constant::Pi.into());
        let origin = self.equation.finite_points().next().filter(|point| self.is_autonomous() && !has_pi(point));
        let moved = |y: &Formula| origin.map_or_else(|| y.clone(), |origin| y.shift(self.scope.variable, -origin));
        let basis = root_sums::in_place_of_roots(self.scope, &space.basis);
        basis.iter().map(moved).chain([particular.clone()]).map(|y| self.anchored(&y)).collect()
    }

    fn is_autonomous(&self) -> bool {
        !self.coefficients.iter().any(|c| self.scope.moves(c))
    }

    /// If the values are impossible, `unless` gets the formulas in the parameters that would have to vanish.
    pub(super) fn outcome(
        &self,
        space: &Space,
        particular: Option<&Formula>,
        unless: &mut Vec<Formula>,
    ) -> Result<Outcome> {
        let values = &self.equation.values;
        let Some(highest) = values.iter().map(|value| value.derivative).max() else { return Ok(Outcome::NoValues) };
        self.scope.limits.check(Limit::Order, highest, "the order")?;
        let (is_complete, cauchy_point) = (space.basis.len() == self.order(), self.cauchy_point());
        let is_unique = cauchy_point.is_some() || self.equation.is_series;
        let Some(particular) = particular.filter(|_| is_complete || is_unique) else { return Ok(Outcome::NotFound) };
        let functions = self.functions(space, particular);
        if cuts::lie_between(self.scope, &functions, &self.terms(), &self.equation.points()) {
            return Ok(Outcome::NotFound);
        }
        let Some((echelon, assumes_regularity)) =
            SPARE_TERMS.iter().find_map(|spare| self.eliminate(&functions, *spare))
        else {
            return Ok(Outcome::NotFound);
        };
        // The determinant of the derivatives at an ordinary point is the Wronskian, which has no zero there.
        let regular_point = cauchy_point.filter(|_| is_complete && values.len() == self.order());
        let doubtful = echelon.pivots.iter().filter(|(_, is_shown)| !is_shown && regular_point.is_none());
        let assumed_nonzero: Vec<_> = doubtful.map(|(pivot, _)| pivot.clone()).collect();
        if echelon.is_solvable == Some(false) && is_complete && assumed_nonzero.is_empty() && !assumes_regularity {
            if echelon.residuals.iter().all(|residual| !residual.symbols().is_empty()) {
                unless.extend(echelon.residuals.iter().map(|residual| residual.without_content().unsigned()));
            }
            return Ok(Outcome::Impossible);
        }
        if echelon.is_solvable != Some(true) {
            return Ok(Outcome::NotFound);
        }
        let one = regular_point
            .filter(|_| !self.is_autonomous())
            .and_then(|point| self.over_wronskian(space, &functions, point));
        let shortened = |weight: Formula| {
            shortest([weight.clone()].into_iter().chain(one.iter().map(|one| (&weight * one).simplified())))
        };
        let weights: Vec<_> = echelon.solution().into_iter().map(shortened).collect();
        let formula = self.combination(&weights, &functions, &functions[space.basis.len()]);
        let is_open = formula.any(&|part| matches!(part.node(), Node::Bound(Binder::Integral, ..)));
        if is_open || divides_by_zero(&formula, self.scope.variable) {
            return Ok(Outcome::NotFound);
        }
        let change =
            |weights: &Vec<_>| self.scope.without_constant(&self.combination(weights, &functions, &0.into())).1;
        let (free, degenerate) =
            (echelon.kernel().iter().map(change).collect(), self.degenerate(&formula, &echelon, is_unique));
        Ok(Outcome::Found(Solution { formula, free, degenerate, assumed_nonzero, assumes_regularity }))
    }

    fn combination(&self, weights: &[Formula], functions: &[Formula], rest: &Formula) -> Formula {
        let sum = root_sums::combination(self.scope, weights, functions) + rest;
        let as_it_is = shortest([sum.with_common_factors(), sum.with_common_denominator()]);
        if weights.iter().map(Formula::length).sum::<usize>() > LONGEST_WEIGHTS {
            return as_it_is;
        }
        self.scope.polished(&unless_longer(self.scope.tidy(&sum), as_it_is))
    }

    fn degenerate(&self, formula: &Formula, echelon: &Echelon, is_unique: bool) -> Vec<Degeneracy> {
        let mut notes = Space::default();
        if !is_unique {
            let determinant = Formula::product(echelon.pivots.iter().map(|(pivot, _)| pivot.clone()));
            notes.degenerates_with(&determinant.simplified(), self.scope.variable);
        }
        notes.degenerates_with_series(formula);
        notes.conditions()
    }

    /// The number 1, as the determinant of two solutions at a point over the closed form of their Wronskian.
    fn over_wronskian(&self, space: &Space, functions: &[Formula], point: &Formula) -> Option<Formula> {
        let [first, second, _] = functions else { return None };
        let site = self.site(point, 4);
        let coefficient = |germ: &Germ, power: i64| {
            Some(Scale::plain(power.into())).filter(|scale| germ.knows(scale)).map(|scale| germ.coefficient(&scale))
        };
        let [a, b] = [site.germ(first)?, site.germ(second)?];
        let determinant = coefficient(&a, 0)? * coefficient(&b, 1)? - coefficient(&a, 1)? * coefficient(&b, 0)?;
        Some(determinant / coefficient(&site.germ(&space.wronskian(self.scope).ok()?)?, 0)?)
    }
}
