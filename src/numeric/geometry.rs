//! Where a path lies among the singular points.

use super::exact::Exact;
use crate::ball::{Ball, ComplexBall, Magnitude};
use crate::error::{Error, Result};
use crate::formula::{Enclosures, Formula};

/// Two numbers count as apart if their distance has this many correct bits.
const CLEAR_BITS: i64 = 12;

/// A point at which the path turns, or begins or ends a detour.
#[derive(Clone)]
pub(super) struct Corner {
    pub(super) point: ComplexBall,
    /// If the line from the corner before meets a singular point: its number, and the way from it to the left side.
    pub(super) detour: Option<(usize, ComplexBall)>,
}

pub(super) struct Geometry {
    /// A precision at which all the distances are clear.
    pub(super) bits: usize,
    pub(super) roots: Vec<ComplexBall>,
    pub(super) corners: Vec<Corner>,
    /// The radius of a detour, as a share of the room that it has. It is at most a third.
    detour_share: f64,
}

fn is_clear(difference: &ComplexBall) -> bool {
    difference.lower() > difference.error().shifted(CLEAR_BITS)
}

/// The direction in which an infinite point is reached.
pub(super) fn direction_of(infinity: &Formula) -> i64 {
    if infinity.has_minus_sign() { -1 } else { 1 }
}

impl Geometry {
    /// `is_singular` says for each end whether it is a finite singular point. No other vertex is one, only the ends may be
    /// infinite, and no vertex is the one before it.
    pub(super) fn new(exact: &Exact, vertices: &[Formula], is_singular: [bool; 2], detour_share: f64) -> Result<Self> {
        let length: usize = vertices.iter().chain(&exact.singular.0[0]).map(Formula::length).max().unwrap_or(0);
        // A singular point whose side of a line so many bits do not tell is passed on both, as if it were on it.
        let patience = 300 + 16 * length;
        for bits in (7..).map(|power| 1 << power).take_while(|&bits| bits <= 32 * patience) {
            let Some(roots) = exact.singular.roots(bits)? else { continue };
            let mut geometry = Self { bits, roots, corners: Vec::new(), detour_share };
            let points = geometry.finite_points(vertices)?;
            if geometry.lay(&points, is_singular, bits >= patience).is_some() {
                return Ok(geometry);
            }
        }
        Err(Error::unsupported(
            "a point of the path is not told apart from a singular point, or two of those from each other; write equal numbers alike",
        ))
    }

    /// An infinite end becomes a point on its ray, beyond which that ray stays far outside all the singular points.
    fn finite_points(&self, vertices: &[Formula]) -> Result<Vec<ComplexBall>> {
        let mut enclosures = Enclosures::new(self.bits);
        let mut point = |i: usize| {
            if !vertices[i].is_infinite() {
                return enclosures.of(&vertices[i]);
            }
            let neighbour = enclosures.of(&vertices[if i == 0 { 1 } else { i - 1 }])?;
            let reach = self.roots.iter().map(ComplexBall::upper).fold(neighbour.upper(), Magnitude::max);
            let place = if reach.is_zero() { 0 } else { reach.top() + 2 };
            Ok(neighbour + ComplexBall::from(direction_of(&vertices[i])).shifted(place))
        };
        (0..vertices.len()).map(&mut point).collect()
    }

    /// `None` if the precision is too low.
    fn lay(&mut self, points: &[ComplexBall], is_singular: [bool; 2], is_patient: bool) -> Option<()> {
        let are_apart =
            |(i, root): (usize, &ComplexBall)| self.roots[..i].iter().all(|other| is_clear(&(root - other)));
        (self.roots.iter().enumerate().all(are_apart) && points.iter().all(ComplexBall::is_finite)).then_some(())?;
        let last = points.len() - 1;
        let singular_ends = [is_singular[0].then_some(0), is_singular[1].then_some(last)];
        for (i, point) in points.iter().enumerate() {
            let blur = self.blur(&points[i.saturating_sub(1)..=last.min(i + 1)]);
            let near = self.roots.iter().filter(|root| !is_clear(&(point - *root).widened(blur))).count();
            (near == usize::from(singular_ends.contains(&Some(i)))).then_some(())?;
        }
        self.corners.push(Corner { point: points[0].clone(), detour: None });
        for (from, to) in points.iter().zip(&points[1..]) {
            for root in self.met(from, to, is_patient)? {
                self.pass(root, from, to);
            }
            // Two singular ends need an ordinary point between them.
            if last == 1 && self.corners.len() == 1 && is_singular == [true; 2] {
                self.corners.push(Corner { point: (from + to).shifted(-1), detour: None });
            }
            self.corners.push(Corner { point: to.clone(), detour: None });
        }
        Some(())
    }

    /// How well the points of the lines between these are known.
    fn blur(&self, points: &[ComplexBall]) -> Magnitude {
        points.iter().map(|point| point.upper().shifted(-(self.bits as i64)) + point.error()).sum()
    }

    /// The singular points that may lie inside a segment, in the order of travel.
    fn met(&self, from: &ComplexBall, to: &ComplexBall, is_patient: bool) -> Option<Vec<usize>> {
        let span = to - from;
        if span.upper().shifted(1) < self.clearance(from) {
            return Some(Vec::new());
        }
        let (mut met, blur) = (Vec::new(), self.blur(&[from.clone(), to.clone()]).over(span.lower()));
        // A root at an end is that end's own.
        let others =
            self.roots.iter().enumerate().filter(|(_, root)| is_clear(&(*root - from)) && is_clear(&(*root - to)));
        for (i, root) in others {
            let share = (root - from) / &span;
            let (margin, beyond) = ((share.error() + blur).shifted(CLEAR_BITS), &share.re - Ball::ONE);
            if share.im.lower() > margin || share.re.is_negative() || beyond.is_positive() {
                continue;
            }
            let is_between = share.re.lower() > margin && beyond.lower() > margin;
            (is_between && (share.is_real() || is_patient && share.im.contains_zero())).then_some(())?;
            let place = met.iter().position(|(_, other)| (&share.re - other).is_negative());
            met.insert(place.unwrap_or(met.len()), (i, share.re));
        }
        Some(met.into_iter().map(|(i, _)| i).collect())
    }

    /// Adds the corners before and after a singular point, so close to it that no other is near.
    fn pass(&mut self, root: usize, from: &ComplexBall, to: &ComplexBall) {
        let point = self.roots[root].clone();
        let room = self.clearance_around(&point).min((&point - from).lower()).min((&point - to).lower());
        let way =
            (to - from) * ComplexBall::from(Ball::from((room * self.detour_share.into()).over((to - from).upper())));
        self.corners.push(Corner { point: &point - &way, detour: None });
        self.corners.push(Corner { point: &point + &way, detour: Some((root, way.times_i())) });
    }

    /// A lower bound on the distance to the nearest singular point.
    pub(super) fn clearance(&self, z: &ComplexBall) -> Magnitude {
        self.roots.iter().map(|root| (z - root).lower()).fold(Magnitude::INFINITE, Magnitude::min)
    }

    /// The same for a singular point and the others.
    pub(super) fn clearance_around(&self, z: &ComplexBall) -> Magnitude {
        let distances = self.roots.iter().map(|root| z - root).filter(is_clear);
        distances.map(|distance| distance.lower()).fold(Magnitude::INFINITE, Magnitude::min)
    }
}
