//! Initial and boundary values. Each is a limit, so it asks that the terms which have none cancel.

use std::collections::BTreeSet;

use num_traits::ToPrimitive;

use super::elimination::Echelon;
use super::space::Space;
use super::{DifferentialEquation, Outcome, Solution, Value, root_sums};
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
    /// For a series, a power beyond which no solution starts.
    pub(super) last_exponent: i64,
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

    pub(super) fn outcome(&self, space: &Space, particular: Option<&Formula>) -> Result<Outcome> {
        let Some(first) = self.equation.values.first() else { return Ok(Outcome::NoValues) };
        for value in &self.equation.values {
            self.scope.limits.check(Limit::Order, value.derivative, "the order")?;
        }
        let (is_complete, cauchy_point) = (space.basis.len() == self.order(), self.cauchy_point());
        let is_unique = cauchy_point.is_some() || self.equation.is_series;
        let Some(particular) = particular.filter(|_| is_complete || is_unique) else { return Ok(Outcome::NotFound) };
        let is_autonomous = !self.coefficients.iter().any(|c| self.scope.moves(c)) && !is_infinite(&first.point);
        let moved = |y: &Formula| if is_autonomous { y.shift(self.scope.variable, -&first.point) } else { y.clone() };
        let basis = root_sums::in_place_of_roots(self.scope, &space.basis);
        let functions: Vec<_> =
            basis.iter().map(moved).chain([particular.clone()]).map(|y| self.anchored(&y)).collect();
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
            if other.length() + 2 < tidy.length() { other } else { tidy }
        };
        let free = echelon
            .kernel()
            .iter()
            .map(|weights| self.scope.without_constant(&combine(weights, &0.into())).1)
            .collect();
        let formula = combine(&weights, &functions[space.basis.len()]);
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
                own.reach = own.values.iter().map(|value| value.derivative as i64).max()?.max(self.last_exponent);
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
                // The size of another class is not comparable, so only the germs that have it can be too short for it.
                let is_known_in_class = |scale: &&Scale| {
                    let has_class =
                        |germ: &&Germ| scale.other.is_one() || germ.terms.keys().any(|own| own.other == scale.other);
                    active()
                        .filter(has_class)
                        .all(|germ| germ.precision.is_none_or(|precision| scale.power < precision))
                };
                for scale in scales.into_iter().filter(is_known_in_class) {
                    let is_harmless = self.is_harmless(scale, point.reach);
                    let has_parameter = scale.other.symbols().len() > 1;
                    is_conventional |= is_harmless.is_none() || (has_parameter && !self.equation.is_series);
                    rows.extend((is_harmless != Some(true)).then(|| row(scale)));
                }
                for value in &point.values {
                    let power = if is_infinite(&value.point) { 0 } else { value.derivative as i64 };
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
        let x = self.scope.variable;
        let mut excess = (scale.power - order).to_f64()?;
        let mut is_wave_too_fast = false;
        for factor in scale.other.factors() {
            let (base, exponent) = factor.base_and_exponent();
            let fastest = |sum: &Formula| {
                let power = |term: &&Formula| term.split_constant(x)[1].base_and_exponent().1.to_number().cloned();
                sum.terms().iter().min_by_key(power).map(|term| term.split_constant(x))
            };
            if base == self.scope.x() {
                let whole = &exponent + Formula::ratio(*scale.power.numer(), *scale.power.denom()) - order;
                match exponent.approximate() {
                    Some([real, _]) => excess += real,
                    None => return self.scope.sign(&whole).map(|is_negative| !is_negative),
                }
            } else if let Some(angle) = base.argument_of(&[Function::Cos, Function::Sin]) {
                let [speed, phase] = fastest(angle).filter(|[speed, _]| self.scope.sign(speed).is_some())?;
                is_wave_too_fast |= order > 0 && !speed.is_zero() && phase.argument_of(&[Function::Log]).is_none();
            } else {
                return self.scope.sign(&fastest(&factor.logarithm()?)?[0]);
            }
        }
        (!is_wave_too_fast || excess <= 0.0).then_some(excess > 1e-12)
    }
}
