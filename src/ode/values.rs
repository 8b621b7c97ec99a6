//! Initial and boundary values. Each is a limit, so it asks that the terms which have none cancel.

use std::collections::BTreeSet;

use super::elimination::Echelon;
use super::space::Space;
use super::{DifferentialEquation, Outcome, Solution, Value};
use crate::calculus::{Germ, Scale, Scope, Site};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::formula::{Binder, Constant, Formula, Function, Node, fresh_name, shortest};

/// Poles and cancellation may use up terms, so an expansion is tried with this many more than the values need.
const SPARE_TERMS: [i64; 4] = [1, 3, 8, 20];

pub(super) struct Conditions<'a, K: Scalars> {
    pub(super) scope: &'a Scope<'a, K>,
    pub(super) equation: &'a DifferentialEquation,
    /// Those of the monic equation.
    pub(super) coefficients: &'a [Formula],
    pub(super) right: &'a Formula,
}

/// The values at one point, and the germs there of the basis and the particular solution.
struct AtPoint<'a> {
    values: Vec<&'a Value>,
    /// The sign of `x - point` on the side of the limit, which is left at 1 for infinity.
    side: i64,
    /// The highest power of the distance that the values say anything about.
    reach: i64,
    germs: Vec<Germ>,
}

fn is_infinite(point: &Formula) -> bool {
    point.split_number().1 == Constant::Infinity.into()
}

impl DifferentialEquation {
    /// -1 if all other points of values lie to the left of this one, and otherwise 1.
    pub(super) fn side_at(&self, point: &Formula) -> i64 {
        let position = |point: &Formula| match is_infinite(point) {
            true => Some(if point.has_minus_sign() { f64::NEG_INFINITY } else { f64::INFINITY }),
            false => point.approximate().map(|[real, _]| real),
        };
        let mut others = self.values.iter().filter(|value| value.point != *point).peekable();
        let is_left =
            |value: &Value| position(&value.point).zip(position(point)).is_some_and(|(other, own)| other < own);
        if others.peek().is_some() && others.all(is_left) { -1 } else { 1 }
    }
}

impl<K: Scalars> Conditions<'_, K> {
    fn site(&self, point: &Formula, depth: i64) -> Site<'_, K> {
        let (side, drops_flat_terms) = (self.equation.side_at(point), !self.equation.is_series);
        Site { scope: self.scope, point: point.clone(), side, depth, drops_flat_terms }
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
        let mut points = values.iter().map(|value| &value.point).filter(|point| !is_infinite(point));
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
                .filter(|point| !is_infinite(point))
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

    pub(super) fn outcome(&self, space: &mut Space, particular: Option<&Formula>) -> Result<Outcome> {
        let Some(first) = self.equation.values.first() else { return Ok(Outcome::NoValues) };
        for value in &self.equation.values {
            self.scope.limits.check(Limit::Order, value.derivative, "the order")?;
        }
        let (is_complete, cauchy_point) = (space.basis.len() == self.order(), self.cauchy_point());
        let is_unique = cauchy_point.is_some() || self.equation.is_series;
        let Some(particular) = particular.filter(|_| is_complete || is_unique) else { return Ok(Outcome::NotFound) };
        let is_autonomous = !self.coefficients.iter().any(|c| self.scope.moves(c)) && !is_infinite(&first.point);
        let moved = |y: &Formula| if is_autonomous { y.shift(self.scope.variable, -&first.point) } else { y.clone() };
        let functions: Vec<_> =
            space.basis.iter().map(moved).chain([particular.clone()]).map(|y| self.anchored(&y)).collect();
        let Some((echelon, assumes_regularity)) =
            SPARE_TERMS.iter().find_map(|spare| self.eliminate(&functions, *spare))
        else {
            return Ok(Outcome::NotFound);
        };
        // The determinant of the derivatives at an ordinary point is the Wronskian, which has no zero there.
        let is_regular = is_complete && cauchy_point.is_some() && self.equation.values.len() == self.order();
        let doubtful = echelon.pivots.iter().filter(|(_, is_shown)| !is_shown && !is_regular);
        let assumed_nonzero: Vec<_> = doubtful.map(|(pivot, _)| pivot.clone()).collect();
        let determinant = Formula::product(echelon.pivots.iter().map(|(pivot, _)| pivot.clone())).simplified();
        if !is_unique {
            space.degenerates_with(&determinant, self.scope.variable);
        }
        match echelon.is_solvable {
            Some(true) => {}
            Some(false) if is_complete && assumed_nonzero.is_empty() && !assumes_regularity => {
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
            let sum = Formula::sum(weights.iter().zip(&functions).map(|(weight, y)| weight * y)) + rest;
            shortest([self.scope.tidy(&sum), sum.with_common_factors(), sum.with_common_denominator()])
        };
        let free = echelon
            .kernel()
            .into_iter()
            .map(|weights| combine(&weights, &0.into()).split_constant(self.scope.variable));
        let free = free.map(|[_, moving]| moving).collect();
        let formula = combine(&weights, &functions[space.basis.len()]);
        Ok(Outcome::Found(Solution { formula, free, assumed_nonzero, assumes_regularity }))
    }

    /// The number 1, as the determinant of two solutions at a point over the closed form of their Wronskian.
    fn over_wronskian(&self, space: &Space, functions: &[Formula], point: &Formula) -> Option<Formula> {
        let [first, second, _] = functions else { return None };
        let site = self.site(point, SPARE_TERMS[2] / 2);
        let coefficient = |germ: &Germ, power: i64| {
            germ.precision
                .is_none_or(|precision| precision > power.into())
                .then(|| germ.coefficient(&Scale::plain(power.into())))
        };
        let [a, b] = [site.germ(first)?, site.germ(second)?];
        let determinant = coefficient(&a, 0)? * coefficient(&b, 1)? - coefficient(&a, 1)? * coefficient(&b, 0)?;
        Some(determinant / coefficient(&site.germ(&space.wronskian(self.scope).ok()?)?, 0)?)
    }

    fn expansions(&self, functions: &[Formula], spare: i64) -> Option<Vec<AtPoint<'_>>> {
        let mut points: Vec<AtPoint<'_>> = Vec::new();
        for value in &self.equation.values {
            // A derivative at infinity is no coefficient of the expansion, so it gets one of its own.
            let is_same = |own: &&mut AtPoint<'_>| own.values[0].point == value.point && !is_infinite(&value.point);
            match points.iter_mut().find(is_same) {
                Some(own) => own.values.push(value),
                None => points.push(AtPoint { values: vec![value], side: 1, reach: 0, germs: Vec::new() }),
            }
        }
        for own in &mut points {
            let Value { point, derivative, .. } = own.values[0];
            let steps = if is_infinite(point) { *derivative } else { 0 };
            if !is_infinite(point) {
                own.reach = own.values.iter().map(|value| value.derivative as i64).max()?;
                own.side = self.equation.side_at(point);
            }
            let site = self.site(point, own.reach + spare);
            let derived = |y: &Formula| (0..steps).try_fold(y.clone(), |y, _| y.derivative(self.scope.variable).ok());
            own.germs = functions.iter().map(|y| site.germ(&derived(y)?)).collect::<Option<_>>()?;
        }
        Some(points)
    }

    /// The conditions on the weights of the basis, and whether one of them is a convention. `None` if the expansions
    /// are too short. A member whose first terms rule it out needs no more.
    fn eliminate(&self, functions: &[Formula], spare: i64) -> Option<(Echelon, bool)> {
        let (points, count) = (self.expansions(functions, spare)?, functions.len() - 1);
        let mut is_out = vec![false; count + 1];
        loop {
            let (mut rows, mut is_conventional, mut is_whole) = (Vec::new(), false, true);
            for point in &points {
                let active = || point.germs.iter().zip(&is_out).filter(|(_, is_out)| !**is_out).map(|(germ, _)| germ);
                let precision = active().filter_map(|germ| germ.precision).min();
                let is_known = |scale: &Scale| precision.is_none_or(|precision| scale.power < precision);
                let row = |scale: &Scale| Vec::from_iter(point.germs.iter().map(|germ| germ.coefficient(scale)));
                is_whole &= is_known(&Scale::plain(point.reach.into()));
                let scales: BTreeSet<_> = point.germs.iter().flat_map(|germ| germ.terms.keys()).collect();
                for scale in scales.into_iter().filter(|scale| is_known(scale)) {
                    let is_harmless = self.is_harmless(scale, point.reach);
                    is_conventional |= is_harmless.is_none();
                    rows.extend((is_harmless != Some(true)).then(|| row(scale)));
                }
                for value in &point.values {
                    let power = (value.derivative as i64).min(point.reach);
                    let wanted = &value.value * point.side.pow(power as u32) / Function::Factorial.of([power.into()]);
                    let mut row = row(&Scale::plain(power.into()));
                    row[count] = &row[count] - wanted;
                    rows.extend(is_known(&Scale::plain(power.into())).then_some(row));
                }
            }
            let unit = |unknown: usize| Vec::from_iter((0..=count).map(|i| Formula::from(i64::from(i == unknown))));
            rows.splice(..0, (0..count).filter(|unknown| is_out[*unknown]).map(unit));
            let echelon = Echelon::of(self.scope, rows, count);
            if is_whole || echelon.is_solvable == Some(false) {
                return Some((echelon, is_conventional));
            }
            let next = (0..count).find(|unknown| !is_out[*unknown] && echelon.forces_zero(*unknown))?;
            is_out[next] = true;
        }
    }

    /// Whether a term lets the derivatives up to this order have limits. `None` if that depends on a parameter.
    fn is_harmless(&self, scale: &Scale, order: i64) -> Option<bool> {
        let is_analytic = scale.is_plain() && scale.power.is_integer() && scale.power >= 0.into();
        if is_analytic || self.equation.is_series {
            return Some(is_analytic);
        }
        let mut excess = (*scale.power.numer() as f64) / (*scale.power.denom() as f64) - order as f64;
        for factor in scale.other.factors() {
            let (base, exponent) = factor.base_and_exponent();
            let real_part =
                |formula: &Formula| formula.substitute(self.scope.variable, &Formula::ratio(1, 1_000)).approximate();
            match base.argument_of(&[Function::Cos, Function::Sin]) {
                _ if base == self.scope.x() => excess += exponent.approximate()?[0],
                Some(angle) if real_part(angle).is_some_and(|[_, imaginary]| imaginary != 0.0) => return None,
                Some(angle)
                    if order == 0
                        || angle.split_constant(self.scope.variable)[1].argument_of(&[Function::Log]).is_some() => {}
                None if self.scope.looks_negative(
                    &-factor.logarithm()?.substitute(self.scope.variable, &Formula::ratio(1, 1_000_000)),
                ) =>
                {
                    return Some(false);
                }
                _ => return None,
            }
        }
        Some(excess > 1e-12)
    }
}
