//! The graph of a solution along a path. Its samples are the centres of balls, and a picture proves nothing.

use num_complex::Complex64;

use super::path::Path;
use super::route::{Leg, Route};
use super::solution::Solution;
use super::step::Step;
use crate::ball::matrix::Column;
use crate::ball::{ComplexBall, Magnitude};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::plot::{Graph, Wide};

const SAMPLES: f64 = 600.0;
/// The gap around a singular point on the path, as a share of the room that it has.
const GAP_SHARE: f64 = 1.0 / 200.0;

/// Collects the samples in the order of travel.
struct Trace {
    pieces: Vec<Vec<(f64, [Wide; 2])>>,
    here: Complex64,
    travelled: f64,
    /// Whether the path is an interval of the real axis, whose points are the abscissae.
    is_interval: bool,
}

impl Trace {
    fn move_to(&mut self, point: Complex64) -> f64 {
        self.travelled += (point - self.here).norm();
        self.here = point;
        if self.is_interval { point.re } else { self.travelled }
    }

    fn add(&mut self, point: Complex64, value: &ComplexBall) {
        let parts = [&value.re, &value.im]
            .map(|part| part.float_parts())
            .map(|(mantissa, exponent)| Wide { mantissa, exponent: if mantissa == 0.0 { 0 } else { exponent } });
        let sample = (self.move_to(point), parts);
        self.pieces.last_mut().into_iter().for_each(|piece| piece.push(sample));
    }
}

fn coordinates(z: Complex64) -> [f64; 2] {
    [z.re, z.im]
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
        let longest = legs.iter().map(ComplexBall::upper).sum::<Magnitude>().over(SAMPLES.into());
        let is_interval =
            points.iter().all(ComplexBall::is_real) && legs.iter().all(|leg| leg.re.sign() == legs[0].re.sign());
        let (last, bits) = self.evaluate_along(&path, 6)?;
        // The value at the end does not tell all that is lost on the way.
        let imprecise = || Error::unsupported("the samples of the plot could not be computed");
        let route = Route::plan((&path, geometry), 1, longest, self.effort(2 * bits))?.ok_or_else(imprecise)?;
        let start = self.start_for(&route)?.ok_or_else(imprecise)?;

        let mut trace = Trace { pieces: vec![Vec::new()], here: points[0].to_f64(), travelled: 0.0, is_interval };
        let (mut marks, first) = (Vec::new(), trace.move_to(trace.here));
        match &path.sites[0] {
            Some(site) => marks.push((first, site.point.to_string())),
            None => trace.add(trace.here, &start[0]),
        }
        let next = |solution: &Column, step: &Step| -> Result<Column> {
            let centres = Vec::from_iter(solution.iter().map(ComplexBall::centre));
            Ok(step.take(&[centres], false, route.effort)?.remove(0))
        };
        let mut solution = route.leave(vec![start])?.remove(0);
        trace.add(route.first.on_path.to_f64(), &solution[0]);
        for leg in &route.legs {
            match leg {
                Leg::Plain(steps) => {
                    for step in steps {
                        solution = next(&solution, step)?;
                        trace.add(step.arrival, &solution[0]);
                    }
                }
                Leg::Either(corner, [steps, _]) => {
                    solution = steps.iter().try_fold(solution, |solution, step| next(&solution, step))?;
                    let corner = &geometry.corners[*corner];
                    let roots = corner.detour.iter().map(|(root, _)| &geometry.roots[*root]);
                    marks.extend(roots.map(|root| (trace.move_to(root.to_f64()), self.exact.name_of(root))));
                    trace.pieces.push(Vec::new());
                    trace.add(corner.point.to_f64(), &solution[0]);
                }
            }
        }
        trace.add(points[points.len() - 1].to_f64(), &last.ball);
        let end = trace.move_to(trace.here);
        marks.extend(path.sites[1].iter().map(|site| (end, site.point.to_string())));
        let graph = Graph {
            title: title.to_owned(),
            abscissa: if is_interval { self.exact.variable.clone() } else { "distance along the path".to_owned() },
            ordinate: unknown.to_owned(),
            pieces: trace.pieces,
            ends: [first, end],
            marks,
            path: points.iter().map(|point| coordinates(point.to_f64())).collect(),
            singular: geometry.roots.iter().map(|root| coordinates(root.to_f64())).collect(),
        };
        graph.draw()
    }
}
