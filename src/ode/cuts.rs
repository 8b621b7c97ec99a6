//! Where formulas may change their branch on the real line. They are then not the same solutions on both sides. The
//! search is in floating point, and only ever withholds an answer, chooses between two, or adds a warning.

use std::collections::BTreeSet;

use crate::calculus::{Harmless, Scope, divisors};
use crate::closed_form::{Scalars, at_sample};
use crate::formula::{Constant, Formula};

const SAMPLES: u32 = 300;
/// The seeds of two sets of values for the parameters. The first of them is below 1 in one, and above 1 in the other.
const SEEDS: [i64; 2] = [7, 16];
/// Two distances from a point.
const NEAR: f64 = 1e-7;
const FAR: f64 = 1e-2;
/// Between those distances a logarithm grows by more than the first factor, and a pole by more than the second.
const LOGARITHMIC: f64 = 2.0;
const POLAR: f64 = 1e3;

/// The real part of a point, for some positive parameters.
pub(super) fn position(point: &Formula) -> Option<f64> {
    if point.is_infinite() {
        return Some(if point.has_minus_sign() { f64::NEG_INFINITY } else { f64::INFINITY });
    }
    at_sample(point, &point.symbols(), &[], SEEDS[0]).approximate().map(|[real, _]| real)
}

/// A function of a real variable.
struct Curve<'a> {
    formula: Formula,
    variable: &'a str,
}

impl<'a> Curve<'a> {
    fn of(formula: &Formula, variable: &'a str, symbols: &[String], seed: i64) -> Self {
        let parameters = Vec::from_iter(symbols.iter().filter(|name| *name != variable).cloned());
        Self { formula: at_sample(formula, &parameters, &[], seed), variable }
    }

    fn at(&self, x: f64) -> Option<[f64; 2]> {
        self.formula.approximate_at(self.variable, x)
    }

    fn size(&self, x: f64) -> f64 {
        self.at(x).map_or(f64::INFINITY, |[real, imaginary]| real.hypot(imaginary))
    }

    /// The zeros among the points, also where the sign stays.
    fn zeros(&self, points: &[f64]) -> impl Iterator<Item = f64> {
        let sizes = Vec::from_iter(points.iter().map(|x| self.size(*x)));
        (1..points.len() - 1).filter_map(move |i| {
            let (lower, higher) = (sizes[i - 1].min(sizes[i + 1]), sizes[i - 1].max(sizes[i + 1]));
            let is_dip = sizes[i] < lower && 2.0 * sizes[i] < higher && higher.is_finite();
            is_dip.then(|| self.lowest(points[i - 1], points[i + 1])).filter(|x| self.size(*x) < 1e-9 * higher)
        })
    }

    /// By ternary search.
    fn lowest(&self, mut left: f64, mut right: f64) -> f64 {
        for _ in 0..80 {
            let third = (right - left) / 3.0;
            if self.size(left + third) < self.size(right - third) { right -= third } else { left += third }
        }
        left
    }

    /// Whether the values at neighbouring points ever pass the test.
    fn has_step(&self, points: &[f64], test: impl Fn([f64; 2], [f64; 2]) -> bool) -> bool {
        Vec::from_iter(points.iter().filter_map(|x| self.at(*x))).windows(2).any(|pair| test(pair[0], pair[1]))
    }

    /// How many times larger it is very near the point than a little way off.
    fn growth_at(&self, x: f64) -> f64 {
        let growth = |side: f64| self.size(x + side * NEAR) / self.size(x + side * FAR);
        growth(1.0).max(growth(-1.0))
    }

    /// Whether it neither grows towards the point, nor leaves the real numbers there without an `I` in it.
    fn is_tame_at(&self, x: f64) -> bool {
        let is_real = |x: f64| self.at(x).is_none_or(|[real, imaginary]| imaginary.abs() <= 1e-9 * real.abs());
        let grows = self.growth_at(x) > LOGARITHMIC;
        let is_complex = self.formula.any(&|part| *part == Constant::I.into());
        (is_complex || [x - FAR, x + FAR].into_iter().all(is_real)) && !grows
    }
}

fn crosses_zero(a: [f64; 2], b: [f64; 2]) -> bool {
    a[0] * b[0] + a[1] * b[1] <= 0.0 && a != b
}

fn crosses_cut(a: [f64; 2], b: [f64; 2]) -> bool {
    let is_complex = |[real, imaginary]: [f64; 2]| imaginary.abs() > 1e-12 * real.abs();
    a[0] < 0.0 && a[1] * b[1] < 0.0 && is_complex(a) && is_complex(b)
}

/// Points whose arctangents lie between two angles, so that a range may be infinite. They are denser at its ends.
fn samples(first: f64, last: f64) -> Vec<f64> {
    let share = |i: u32| (1.0 - (std::f64::consts::PI * (f64::from(i) + 0.4) / f64::from(SAMPLES)).cos()) / 2.0;
    (0..SAMPLES).map(|i| (first + (last - first) * share(i)).tan()).collect()
}

/// The functions at whose zeros the solutions of an equation with these coefficients and right side may break.
/// Under an integral, these `divisors` are left out.
fn suspects<K: Scalars>(
    scope: &Scope<'_, K>,
    solutions: &[Formula],
    equation: &[Formula],
    divisors: Vec<Formula>,
) -> BTreeSet<Formula> {
    // An integral follows the equation through its branch points, but a formula for that integral may not.
    let branchings = equation.iter().flat_map(|c| scope.branchings(c, &Harmless::default())).collect();
    let own = Harmless { branchings, divisors };
    let mut all = Vec::from_iter(solutions.iter().flat_map(|y| scope.branchings(y, &own)));
    if !own.branchings.is_empty() && solutions.iter().any(|y| scope.moves(y)) {
        let shown = Vec::from_iter(solutions.iter().flat_map(|y| scope.branchings(y, &Harmless::default())));
        all.extend(own.branchings.into_iter().filter(|function| !shown.contains(function)));
    }
    let simplified = Vec::from_iter(BTreeSet::from_iter(all).iter().map(Formula::simplified));
    let factors = simplified.iter().flat_map(Formula::factors).filter(|factor| factor.logarithm().is_none());
    factors.map(|factor| factor.base_and_exponent().0).filter(|base| scope.moves(base)).collect()
}

/// Whether solutions may change their branch between the points of a boundary problem.
pub(super) fn lie_between<K: Scalars>(
    scope: &Scope<'_, K>,
    solutions: &[Formula],
    equation: &[Formula],
    points: &[Formula],
) -> bool {
    let angles = Vec::from_iter(points.iter().filter_map(position).map(f64::atan));
    let [first, last] = [f64::min, f64::max].map(|pick| angles.iter().copied().reduce(pick).unwrap_or(0.0));
    let points = samples(first, last);
    let symbols = symbols_of(solutions, equation);
    let curve = |formula: &Formula| Curve::of(formula, scope.variable, &symbols, SEEDS[0]);
    let has_cut = |suspect: &Formula| {
        let curve = curve(suspect);
        curve.has_step(&points, |a, b| crosses_zero(a, b) || crosses_cut(a, b)) || curve.zeros(&points).next().is_some()
    };
    // No integral passes a branch point that is a pole, as 0 is for `Y_2(x)`.
    let has_pole = |term: &Formula| {
        let is_pole = |x: f64| curve(term).growth_at(x) > POLAR;
        scope.branchings(term, &Harmless::default()).iter().any(|own| curve(own).zeros(&points).any(is_pole))
    };
    first != last
        && (suspects(scope, solutions, equation, Vec::new()).iter().any(has_cut) || equation.iter().any(has_pole))
}

fn symbols_of(solutions: &[Formula], equation: &[Formula]) -> Vec<String> {
    Vec::from_iter(BTreeSet::from_iter(equation.iter().chain(solutions).flat_map(Formula::symbols)))
}

/// The functions at whose real zeros solutions may jump or bend, though the equation gives no reason for that.
pub(super) fn breaks<K: Scalars>(scope: &Scope<'_, K>, solutions: &[Formula], equation: &[Formula]) -> Vec<Formula> {
    /// The angle of a distance of about 50.
    const REACH: f64 = 1.55;
    let centre = scope.centre.as_ref().and_then(position).unwrap_or(0.0);
    let points = Vec::from_iter(samples(-REACH, REACH).iter().map(|distance| centre + distance));
    let symbols = symbols_of(solutions, equation);
    let at_seed = |suspect: &Formula, seed: i64| {
        let curve = |formula: &Formula| Curve::of(formula, scope.variable, &symbols, seed);
        let (own, coefficients) = (curve(suspect), Vec::from_iter(equation.iter().map(curve)));
        let is_ordinary = |x: f64| coefficients.iter().all(|c| c.is_tame_at(x));
        if own.zeros(&points).any(is_ordinary) {
            return Some(suspect.unsigned());
        }
        let imaginary = own.has_step(&points, crosses_cut).then(|| imaginary_part(suspect))?;
        (!imaginary.is_zero() && curve(&imaginary).zeros(&points).any(is_ordinary)).then_some(imaginary)
    };
    let seeds = &SEEDS[..if symbols.len() > 1 { 2 } else { 1 }];
    // A divisor of the equation gives a singular point, or no pole, as in `sin(x)/x`.
    let found = suspects(scope, solutions, equation, equation.iter().flat_map(divisors).collect()).into_iter();
    BTreeSet::from_iter(found.filter_map(|suspect| seeds.iter().find_map(|seed| at_seed(&suspect, *seed))))
        .into_iter()
        .collect()
}

/// Its numerator up to a constant factor, if all but `I` is real.
fn imaginary_part(formula: &Formula) -> Formula {
    let i = Formula::from(Constant::I);
    let part = ((formula - formula.replace(&i, &-&i)) * i).simplified();
    let above = part.factors().iter().filter(|factor| !factor.base_and_exponent().1.has_minus_sign());
    Formula::product(above.cloned()).without_content().unsigned()
}
