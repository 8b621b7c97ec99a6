//! The graph of a solution along a path. Its samples are the centres of balls, and a picture proves nothing.

use std::ops::RangeInclusive;

use super::path::Path;
use super::route::{Leg, Route};
use super::solution::Solution;
use super::step::Step;
use crate::ball::matrix::Column;
use crate::ball::{ComplexBall, Magnitude};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::plot::{Graph, Wide};

/// A step that is as long as it can be holds up to ten waves, and gets this many samples.
const SAMPLES_PER_STEP: usize = 80;
const SAMPLES: RangeInclusive<usize> = 600..=30_000;
/// The gap around a singular point on the path, as a share of the room that it has.
const GAP_SHARE: f64 = 1.0 / 200.0;
/// Floats tell the samples apart if the path is longer than 2 to the minus this times its distance from 0.
const RESOLUTION_BITS: i64 = 36;

/// Collects the samples in the order of travel.
struct Trace {
    pieces: Vec<Vec<(f64, [Wide; 2])>>,
    here: ComplexBall,
    travelled: f64,
    /// Whether the path is an interval of the real axis, whose points are the abscissae.
    is_interval: bool,
}

impl Trace {
    fn move_to(&mut self, point: &ComplexBall) -> f64 {
        self.travelled += (point - &self.here).to_f64().norm();
        self.here = point.clone();
        self.abscissa()
    }

    fn abscissa(&self) -> f64 {
        if self.is_interval { self.here.re.to_f64() } else { self.travelled }
    }

    fn add(&mut self, point: &ComplexBall, value: &ComplexBall) {
        let wide = |(mantissa, exponent)| Wide { mantissa, exponent: if mantissa == 0.0 { 0 } else { exponent } };
        let sample = (self.move_to(point), [&value.re, &value.im].map(|part| wide(part.float_parts())));
        if let Some(piece) = self.pieces.last_mut() {
            piece.push(sample);
        }
    }
}

fn coordinates(z: &ComplexBall) -> [f64; 2] {
    [z.re.to_f64(), z.im.to_f64()]
}

impl Solution {
    /// The graph as SVG, along the same path as for [`evaluate`](Self::evaluate). Needs the feature `job`.
    ///
    /// # Example: draw a sine
    ///
    /// ```
    /// use indicial::ode::DifferentialEquation;
    /// use indicial::{Limits, numeric::Solution};
    ///
    /// let equation = DifferentialEquation::new("x", [1, 0, 1]).with_value(0, 0, 0).with_value(1, 0, 1);
    /// let picture = Solution::new(&equation, &Limits::default())?.graph(&[10.into()], "y'' + y = 0", "y")?;
    /// assert!(picture.starts_with("<svg"));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `evaluate`; if the path is infinite or does not move; or if the equation has no derivative.
    pub fn graph(&self, vertices: &[Formula], title: &str, unknown: &str) -> Result<String> {
        if self.exact.order() == 0 {
            return Err(Error::unsupported("a plot needs an equation with a derivative"));
        }
        let path =
            Path::with_detours(&self.exact, &[std::slice::from_ref(self.start()), vertices].concat(), GAP_SHARE)?;
        let Some(geometry) = path.geometry.as_ref().filter(|_| !path.vertices.iter().any(Formula::is_infinite)) else {
            return Err(Error::invalid("a plot needs a path of finite length that is not 0"));
        };
        let points = path.vertices.iter().map(|vertex| vertex.enclose(geometry.bits)).collect::<Result<Vec<_>>>()?;
        let legs = Vec::from_iter(points.windows(2).map(|pair| &pair[1] - &pair[0]));
        let length = legs.iter().map(ComplexBall::upper).sum::<Magnitude>();
        let (last, bits) = self.evaluate_along(&path, 6)?;
        let plan = |longest, bits| Route::plan((&path, geometry), 1, longest, self.effort(bits));
        let steps = plan(Magnitude::INFINITE, 64)?.map_or(0, |route| route.steps().count());
        let count = (SAMPLES_PER_STEP * steps).clamp(*SAMPLES.start(), *SAMPLES.end());
        // The value at the end does not tell all that is lost on the way, so the samples get more bits.
        let route = plan(length.over((count as f64).into()), 2 * bits)?.ok_or_else(imprecise)?;

        let is_straight =
            points.iter().all(ComplexBall::is_real) && legs.iter().all(|leg| leg.re.sign() == legs[0].re.sign());
        let is_interval = is_straight && points[0].upper() < length.shifted(RESOLUTION_BITS);
        let mut trace = Trace { pieces: vec![Vec::new()], here: points[0].clone(), travelled: 0.0, is_interval };
        let first = trace.abscissa();
        let mut marks = Vec::from_iter(path.sites[0].iter().map(|site| (first, site.point.to_string())));
        marks.extend(self.follow(&route, &mut trace, path.sites[0].is_none())?);
        trace.add(&points[points.len() - 1], &last.ball);
        marks.extend(path.sites[1].iter().map(|site| (trace.abscissa(), site.point.to_string())));
        let graph = Graph {
            title: title.to_owned(),
            abscissa: if is_interval { self.exact.variable.clone() } else { "distance along the path".to_owned() },
            ordinate: unknown.to_owned(),
            ends: [first, trace.abscissa()],
            pieces: trace.pieces,
            marks,
            path: points.iter().map(coordinates).collect(),
            singular: geometry.roots.iter().map(coordinates).collect(),
        };
        graph.draw()
    }

    /// Takes a sample after each step, and returns the singular points that were passed, with their abscissae.
    fn follow(&self, route: &Route<'_>, trace: &mut Trace, has_first_value: bool) -> Result<Vec<(f64, String)>> {
        let (start, geometry) = (self.start_for(route)?.ok_or_else(imprecise)?, route.geometry);
        if has_first_value {
            trace.add(&trace.here.clone(), &start[0]);
        }
        let next = |solution: Column, step: &Step| -> Result<Column> {
            let centres = Vec::from_iter(solution.iter().map(ComplexBall::centre));
            Ok(step.take(&[centres], false, route.effort)?.remove(0))
        };
        let (mut solution, mut marks) = (route.leave(vec![start])?.remove(0), Vec::new());
        trace.add(&route.first.on_path, &solution[0]);
        for leg in &route.legs {
            match leg {
                Leg::Plain(steps) => {
                    for step in steps {
                        solution = next(solution, step)?;
                        trace.add(&step.arrival, &solution[0]);
                    }
                }
                Leg::Either(corner, [steps, _]) => {
                    solution = steps.iter().try_fold(solution, next)?;
                    let corner = &geometry.corners[*corner];
                    let roots = corner.detour.iter().map(|(root, _)| &geometry.roots[*root]);
                    marks.extend(roots.map(|root| (trace.move_to(root), self.exact.name_of(root))));
                    trace.pieces.push(Vec::new());
                    trace.add(&corner.point, &solution[0]);
                }
            }
        }
        Ok(marks)
    }
}

fn imprecise() -> Error {
    Error::unsupported("the samples of the plot could not be computed")
}
