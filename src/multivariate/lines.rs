//! The black box of factorization: the factors modulo one prime, on the lines through an integer point.

use std::cell::OnceCell;

use super::{Degrees, Evaluator};
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::Int;
use crate::modular::{Kernels, Points};
use crate::poly::Polynomial;
use crate::poly::factor::series_lift::SeriesLift;

/// A polynomial in the main variable, whose coefficients are polynomials in the parameter of a line.
type OnLine = Vec<Vec<u64>>;

pub(super) struct Lines<'a> {
    kernels: Kernels,
    evaluator: &'a Evaluator<'a>,
    residues: &'a [u64],
    origin: Vec<u64>,
    /// The variable beside the main one, if there is no other. Then one line holds all the points.
    axis: Option<usize>,
    on_axis: OnceCell<Option<Vec<OnLine>>>,
    /// The values of a line's parameter, one more than the degree on it.
    steps: Points,
    lift: SeriesLift<PrimeField>,
}

impl<'a> Lines<'a> {
    /// `None` if the local factors do not keep their degrees and stay coprime.
    pub(super) fn new(
        k: &PrimeField,
        evaluator: &'a Evaluator<'a>,
        residues: &'a [u64],
        point: &[Int],
        local: &[Vec<Int>],
        degrees: &Degrees,
    ) -> Option<Self> {
        let reduce = |integers: &[Int]| integers.iter().map(|n| k.residue(n)).collect::<Vec<_>>();
        let (kernels, origin) = (Kernels::new(k), reduce(point));
        let at_origin =
            evaluator.values(&kernels, residues, &origin.iter().map(|&value| vec![value]).collect::<Vec<_>>());
        let first = Polynomial::new(k, at_origin.iter().map(|value| value.first().copied().unwrap_or(0)).collect());
        let local =
            (first.len() == at_origin.len()).then(|| local.iter().map(|g| Polynomial::new(k, reduce(g)).monic()))?;
        let lift = SeriesLift::new(&first, local.collect())?;
        let mut others = (0..origin.len()).filter(|&i| degrees.partial[i] > 0);
        let axis = others.next().filter(|_| others.next().is_none());
        let steps = Points::consecutive(k, 0, degrees.total as usize + 1);
        Some(Self { kernels, evaluator, residues, origin, axis, on_axis: OnceCell::new(), steps, lift })
    }

    /// For each point, the coefficients of all the scaled factors.
    pub(super) fn probe(&self, coordinates: &[Vec<u64>]) -> Option<Vec<Vec<u64>>> {
        let k = self.kernels.field();
        let at = |factors: &[OnLine], t: u64| factors.iter().flatten().map(|c| k.horner(c, &t)).collect();
        let offset = |variable: usize, point: usize| k.sub(&coordinates[variable][point], &self.origin[variable]);
        let points = 0..coordinates[0].len();
        match self.axis {
            Some(axis) => {
                let lifted = || self.factors_along(|variable| u64::from(variable == axis));
                let factors = self.on_axis.get_or_init(lifted).as_ref()?;
                Some(points.map(|point| at(factors, offset(axis, point))).collect())
            }
            None => points.map(|point| Some(at(&self.factors_along(|variable| offset(variable, point))?, 1))).collect(),
        }
    }

    /// The whole polynomial on the line with this direction.
    fn restricted(&self, direction: impl Fn(usize) -> u64) -> Option<OnLine> {
        let k = self.kernels.field();
        let coordinates = |(variable, start): (usize, &u64)| {
            let slope = direction(variable);
            self.steps.points().iter().map(|t| k.add(start, &k.mul(t, &slope))).collect()
        };
        let line: Vec<_> = self.origin.iter().enumerate().map(coordinates).collect();
        let through =
            |values: &Vec<u64>| if values.is_empty() { Some(Vec::new()) } else { self.steps.interpolate(values) };
        self.evaluator.values(&self.kernels, self.residues, &line).iter().map(through).collect()
    }

    /// The factors on a line, each scaled to the whole polynomial's leading coefficient. `None` if they do not
    /// multiply back: at a bad point some are series without end, however many of their next terms vanish.
    fn factors_along(&self, direction: impl Fn(usize) -> u64) -> Option<Vec<OnLine>> {
        let (k, whole) = (self.kernels.field(), self.restricted(direction)?);
        let (leading, length) = (&whole[whole.len() - 1], self.steps.points().len());
        let layer = |n: usize| Polynomial::new(k, whole.iter().map(|c| c.get(n).copied().unwrap_or(0)).collect());
        let scaled = |factor: &Vec<Polynomial<PrimeField>>| {
            let coefficient = |power: usize| {
                let own: Vec<_> = factor.iter().map(|layer| layer.coefficient(power)).collect();
                k.poly_dot(&[[&own, leading]]).into_iter().take(length).collect()
            };
            (0..factor[0].len()).map(coefficient).collect()
        };
        let factors: Vec<OnLine> =
            self.lift.factors(&Vec::from_iter((0..length).map(layer))).iter().map(scaled).collect();
        let t = k.scrambled("along");
        let at_random = |p: &OnLine| Vec::from_iter(p.iter().map(|c| k.horner(c, &t)));
        let product = factors.iter().fold(vec![1], |product, factor| k.poly_dot(&[[&product, &at_random(factor)]]));
        let surplus = k.pow(&k.horner(leading, &t), factors.len() as u64 - 1);
        (product == k.scaled(&at_random(&whole), &surplus)).then_some(factors)
    }
}
