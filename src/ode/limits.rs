//! Values as linear conditions on the weights of a basis. Each is a limit, so the terms that have none must cancel.

use std::collections::BTreeSet;

use super::Value;
use super::elimination::Echelon;
use super::values::Conditions;
use crate::calculus::{Germ, Scale, is_negative};
use crate::closed_form::Scalars;
use crate::formula::{Formula, Function};

/// The values at one point, and the germs there of the basis and the particular solution.
struct AtPoint<'a> {
    values: Vec<&'a Value>,
    /// The highest power of the distance that the values say anything about.
    reach: i64,
    germs: Vec<Germ>,
}

/// The conditions that the known terms give.
#[derive(Default)]
struct Rows {
    rows: Vec<Vec<Formula>>,
    /// Whether one rests on a convention about the parameters.
    is_conventional: bool,
    /// Whether the terms that were left out could give more.
    is_short: bool,
}

impl<K: Scalars> Conditions<'_, K> {
    fn expansions(&self, functions: &[Formula], spare: i64) -> Option<Vec<AtPoint<'_>>> {
        let mut groups: Vec<Vec<&Value>> = Vec::new();
        for value in &self.equation.values {
            // A derivative at infinity is no coefficient of the expansion, so it gets one of its own.
            match groups.iter_mut().find(|group| group[0].point == value.point && !value.point.is_infinite()) {
                Some(group) => group.push(value),
                None => groups.push(vec![value]),
            }
        }
        let expand = |values: Vec<_>| {
            let &Value { ref point, derivative, .. } = values[0];
            let highest = values.iter().map(|value| value.derivative as i64).fold(self.last_exponent, i64::max);
            let (steps, reach) = if point.is_infinite() { (derivative, 0) } else { (0, highest) };
            let site = self.site(point, reach + spare);
            let derived = |y: &Formula| (0..steps).try_fold(y.clone(), |y, _| y.derivative(self.scope.variable).ok());
            let germs = functions.iter().map(|y| site.germ(&derived(y)?)).collect::<Option<_>>()?;
            Some(AtPoint { values, reach, germs })
        };
        groups.into_iter().map(expand).collect()
    }

    /// The conditions on the weights of the basis, and whether one of them is a convention. `None` if the expansions
    /// are too short. A member whose first terms rule it out needs no more.
    pub(super) fn eliminate(&self, functions: &[Formula], spare: i64) -> Option<(Echelon, bool)> {
        let (points, count) = (self.expansions(functions, spare)?, functions.len() - 1);
        let (mut is_out, mut is_conventional) = (vec![false; count + 1], false);
        loop {
            let unit = |unknown: usize| Vec::from_iter((0..=count).map(|i| Formula::from(i64::from(i == unknown))));
            let mut rows =
                Rows { rows: (0..count).filter(|unknown| is_out[*unknown]).map(unit).collect(), ..Rows::default() };
            points.iter().for_each(|point| self.add_rows(point, &is_out, &mut rows));
            is_conventional |= rows.is_conventional;
            let echelon = Echelon::of(self.scope, rows.rows, count);
            if !rows.is_short || echelon.is_solvable == Some(false) {
                return Some((echelon, is_conventional));
            }
            let next = (0..count).find(|unknown| !is_out[*unknown] && echelon.forces_zero(*unknown))?;
            is_out[next] = true;
        }
    }

    fn add_rows(&self, point: &AtPoint<'_>, is_out: &[bool], rows: &mut Rows) {
        let active: Vec<_> =
            point.germs.iter().zip(is_out).filter(|(_, is_out)| !**is_out).map(|(germ, _)| germ).collect();
        let is_known = |scale: &Scale| active.iter().all(|germ| germ.knows(scale));
        let row = |scale: &Scale| Vec::from_iter(point.germs.iter().map(|germ| germ.coefficient(scale)));
        let scales: BTreeSet<_> = active.iter().flat_map(|germ| germ.terms.keys()).collect();
        for scale in scales.into_iter().filter(|scale| is_known(scale)) {
            let is_harmless = self.is_harmless(scale, point.reach);
            let has_parameter = scale.other.symbols().len() > 1 && !self.equation.is_series;
            rows.is_conventional |= is_harmless.is_none() || has_parameter;
            rows.rows.extend((is_harmless != Some(true)).then(|| row(scale)));
        }
        for (class, power) in active.iter().flat_map(|germ| &germ.errors) {
            let error = Scale { power: *power, logarithms: 1, other: class.clone() };
            let is_small = if class.is_one() {
                *power > point.reach.into()
            } else {
                self.is_harmless(&error, point.reach) == Some(true)
            };
            rows.is_short |= !is_small;
        }
        for value in &point.values {
            let power = if value.point.is_infinite() { 0 } else { value.derivative as i64 };
            let sign = self.equation.side_at(&value.point).pow(power as u32);
            let (scale, wanted) =
                (Scale::plain(power.into()), &value.value * sign / Function::Factorial.of([power.into()]));
            let mut row = row(&scale);
            row[is_out.len() - 1] = &row[is_out.len() - 1] - wanted;
            rows.rows.extend(is_known(&scale).then_some(row));
        }
    }

    /// The coefficient and the function of the term of a sum that grows fastest as the distance shrinks.
    fn fastest(&self, sum: &Formula) -> Option<[Formula; 2]> {
        let terms = sum.terms().iter().map(|term| term.split_constant(self.scope.variable));
        terms.min_by_key(|[_, function]| function.base_and_exponent().1.to_number().cloned())
    }

    /// Whether a term lets the derivatives up to this order have limits. `None` if that is not evident.
    fn is_harmless(&self, scale: &Scale, order: i64) -> Option<bool> {
        let is_analytic = scale.is_plain() && scale.power.is_integer() && scale.power >= 0.into();
        if is_analytic || self.equation.is_series {
            return Some(is_analytic);
        }
        let factors = scale.other.factors();
        let mut excess = scale.exponent() - order;
        let mut is_wave_fast = false;
        for (base, exponent) in factors.iter().map(Formula::base_and_exponent) {
            if base == self.scope.x() {
                excess = excess + exponent;
            } else if let Some(angle) = base.argument_of(&[Function::Cos, Function::Sin]) {
                // A wave with a complex speed is an exponential.
                let [_, phase] = self.fastest(angle).filter(|[speed, _]| is_negative(speed).is_some())?;
                is_wave_fast |= phase.argument_of(&[Function::Log]).is_none();
            }
        }
        if let Some(exponent) = factors.iter().find_map(Formula::logarithm) {
            let [rate, _] = self.fastest(&exponent)?;
            return is_negative(&rate);
        }
        let decays = match excess.approximate() {
            Some([real, _]) => real > 1e-12,
            None => !is_negative(&excess)?,
        };
        // The derivatives of a fast wave lose more than one power each.
        (!decays || !is_wave_fast || order == 0).then_some(decays)
    }
}
