//! Choosing the steps along a path: short binary fractions, each within the reach of the series at the one before.
//!
//! The steps do not lie on the path. Each anchor has a point of the path beside it, and two successive anchors and their
//! points lie in one disc without a singular point. So the steps are homotopic to the path.

use std::cell::Cell;

use super::expansion::Expansion;
use super::geometry::Geometry;
use super::local::{BallEquation, Class, Local};
use super::majorant::{Majorant, Outline};
use super::point::Point;
use super::precision::precise;
use super::site::Site;
use super::step::Step;
use super::summation::{Disc, Effort};
use crate::ball::{Ball, ComplexBall, Magnitude};
use crate::control::{Limit, announce};
use crate::error::Result;
use crate::formula::Formula;

/// No step is longer than this share of the distance to the nearest singular point.
const LONGEST_SHARE: f64 = 0.55;
/// A step that does not arrive takes this share of the longest, and may then be rounded by a sixth.
const USUAL_SHARE: f64 = 0.82;

/// An exact point at which a series is expanded, and the point of the path that it stands for.
#[derive(Clone)]
pub(super) struct Station {
    pub(super) anchor: Point,
    pub(super) on_path: ComplexBall,
}

pub(super) struct Planner<'a> {
    pub(super) geometry: &'a Geometry,
    pub(super) equation: BallEquation,
    pub(super) effort: Effort<'a>,
    /// The precision of constants, which the steps may magnify.
    pub(super) fine_bits: usize,
    /// A bound on the length of all steps.
    pub(super) longest: Magnitude,
    pub(super) count: Cell<usize>,
}

fn share(length: Magnitude, factor: f64) -> Magnitude {
    length * factor.into()
}

fn scaled(z: &ComplexBall, factor: Magnitude) -> ComplexBall {
    z * ComplexBall::from(Ball::from(factor))
}

impl Planner<'_> {
    /// The bounds and the gain for steps of this length, if they are within the budget for all the classes.
    fn admit(&self, outline: &Outline, classes: &[Class], length: Magnitude) -> Option<(Majorant, Magnitude)> {
        let majorant = outline.majorant(length)?;
        let gain = |most: Magnitude, class| Some(most.max(majorant.start(class, self.effort.budget())?.1));
        let gain = classes.iter().try_fold(Magnitude::ONE, gain)?;
        Some((majorant, gain))
    }

    /// The same for as much of the length as can be had.
    fn reach(
        &self,
        outline: &Outline,
        classes: &[Class],
        mut length: Magnitude,
    ) -> Option<(Magnitude, Majorant, Magnitude)> {
        // A length that is far too great is cut ever faster.
        for attempt in 0..200_i64 {
            if let Some((majorant, gain)) = self.admit(outline, classes, length) {
                return Some((length, majorant, gain));
            }
            length = share(length, 0.65).shifted(-(attempt / 8).pow(3));
        }
        None
    }

    /// A corner of the path, at this distance from the corners beside it.
    pub(super) fn station(&self, point: &ComplexBall, room: Magnitude) -> Station {
        let tolerance = self.geometry.clearance(point).min(room).min(self.longest).shifted(-4);
        Station { anchor: Point::near(point, tolerance), on_path: point.clone() }
    }

    /// The steps from one station to another, along the line between their points.
    pub(super) fn walk(&self, from: &Station, to: &Station) -> Result<Option<Vec<Step>>> {
        let (bits, class) = (self.geometry.bits + 64, [Class::ordinary(self.equation.order())]);
        let span = (&to.on_path - &from.on_path).with_bits(bits);
        let (mut here, mut steps, mut longest) = (from.clone(), Vec::new(), self.longest);
        while let rest = to.anchor.minus(&here.anchor)
            && !rest.numerator.is_zero()
        {
            self.count_step()?;
            let (centre, local) = (here.anchor.value(bits), self.equation.at(&here.anchor));
            let clearance = self.geometry.clearance(&centre);
            let wish = share(clearance, LONGEST_SHARE).min(longest).min(rest.upper());
            let (length, majorant, gain) = precise!(self.reach(&precise!(Outline::new(&local)), &class, wish));
            let next = match rest.upper() <= length {
                true => to.clone(),
                false => precise!(Self::towards(&here, [from, to], &span, share(length, USUAL_SHARE))),
            };
            let is_in_disc = |z: &ComplexBall| (z - &centre).upper() < clearance;
            let step = next.anchor.minus(&here.anchor);
            precise!((is_in_disc(&here.on_path) && is_in_disc(&next.on_path) && step.upper() <= length).then_some(()));
            steps.push(Step { disc: Disc { local, majorant }, length: step, gain, arrival: next.on_path.clone() });
            longest = if length < wish.min(rest.upper()) || length == longest {
                share(length, 1.25)
            } else {
                length.shifted(2)
            };
            (here, longest) = (next, longest.min(self.longest));
        }
        Ok(Some(steps))
    }

    fn count_step(&self) -> Result<()> {
        self.count.set(self.count.get() + 1);
        if self.count.get().is_multiple_of(256) {
            announce(&|| format!("laying step {} of the path", self.count.get()));
        }
        let within = self.count.get() as u64 <= self.effort.limits.get(Limit::Effort);
        if within {
            Ok(())
        } else {
            Err(self.effort.limits.exceeded(Limit::Effort, "the number of steps along the path"))
        }
    }

    /// A station about this far ahead, and nearer to the line.
    fn towards(here: &Station, [from, to]: [&Station; 2], span: &ComplexBall, length: Magnitude) -> Option<Station> {
        let centre = here.anchor.value(span.bits());
        let is_near_end = (&to.on_path - &here.on_path).lower() <= length;
        let aim = if is_near_end {
            to.anchor.value(span.bits())
        } else {
            &here.on_path + scaled(span, length.over(span.upper()))
        };
        let way = (aim - &centre).centre();
        let factor = length.over(way.upper()).min(Magnitude::ONE);
        let anchor = Point::near(&(centre + scaled(&way, factor)), share(length, 1.0 / 6.0));
        let place = ((&anchor.numerator - &from.on_path) / span).re.centre();
        let on_path = match (place.is_positive(), (&place - Ball::ONE).is_negative()) {
            (false, _) => from.on_path.clone(),
            (_, false) => to.on_path.clone(),
            _ => &from.on_path + span * ComplexBall::from(place),
        };
        (!anchor.minus(&here.anchor).numerator.is_zero()).then_some(Station { anchor, on_path })
    }

    fn step(&self, centre: &Point, target: &Point, arrival: &ComplexBall) -> Option<Step> {
        let (local, length) = (self.equation.at(centre), target.minus(centre));
        let class = [Class::ordinary(self.equation.order())];
        let (majorant, gain) = self.admit(&Outline::new(&local)?, &class, length.upper())?;
        Some(Step { disc: Disc { local, majorant }, length, gain, arrival: arrival.clone() })
    }

    /// The station for an ordinary end, and the steps from it to that end. Each of those doubles the number of correct bits,
    /// so its series needs only half as many terms as the last, of numbers twice as long (bit-burst).
    pub(super) fn approach(
        &self,
        end: &Formula,
        corner: &ComplexBall,
        room: Magnitude,
    ) -> Result<Option<(Station, Vec<Step>)>> {
        const SHORT_BITS: i64 = 40;
        const BURST_FROM_BITS: usize = 600;
        let (on_path, exact) = (corner.clone(), Point::exact(end));
        if let Some(anchor) = exact.clone().filter(|point| point.length() <= SHORT_BITS) {
            return Ok(Some((Station { anchor, on_path }, Vec::new())));
        }
        let bits = self.effort.bits + self.effort.bits / 8 + self.geometry.bits;
        let last_place = exact.as_ref().map_or(i64::MAX, Point::length).min(self.effort.bits as i64 / 16);
        let target = Point::new(end, bits)?;
        let value = target.value(bits);
        // No centre is much nearer than that, since the derivatives are divided by the step.
        let within = |distance: Magnitude| {
            Point::near(&(&value + scaled(&ComplexBall::ONE, distance.shifted(-1))), distance.shifted(-2))
        };
        let room = self.geometry.clearance(corner).min(room).min(self.longest);
        let distances =
            (1..).map(|attempt| room.shifted(-8 * attempt)).take_while(|distance| *distance > value.error().shifted(4));
        let first = distances.take(bits).find(|distance| self.step(&within(*distance), &target, corner).is_some());
        let (first, mut steps) = (precise!(first), Vec::new());
        let (mut centre, mut place) = (within(first), 8);
        let station = Station { anchor: centre.clone(), on_path };
        while self.equation.is_exact() && self.effort.bits >= BURST_FROM_BITS && place < last_place {
            let next = within(first.shifted(-place));
            steps.push(precise!(self.step(&centre, &next, corner)));
            (centre, place) = (next, 2 * place + 8);
        }
        steps.push(precise!(self.step(&centre, &target, corner)));
        Ok(Some((station, steps)))
    }

    /// The expansion at a singular end and the station at which it is summed, on the way to the `neighbour`. A class
    /// whose members are all `unused` is left out, since it might shorten the step.
    pub(super) fn expansion(
        &self,
        site: &Site,
        neighbour: &Station,
        is_below: bool,
        unused: &[usize],
    ) -> Result<Option<(Station, Expansion)>> {
        let (geometry, is_at_infinity) = (self.geometry, site.point.is_infinite());
        let bits = self.fine_bits + geometry.bits;
        let local = Local::new(site.polynomials.enclose(bits)?.polynomials);
        let ((mut classes, basis), outline) = (precise!(site.classes(bits)?), precise!(Outline::new(&local)));
        classes
            .retain(|class| class.integer.is_some() || class.positions().any(|position| !unused.contains(&position)));
        let origin = (!is_at_infinity).then(|| Point::new(&site.point, bits)).transpose()?;
        let in_local = |x: &Point| origin.as_ref().map_or_else(|| x.inverse(), |origin| x.minus(origin));
        let (clearance, longest) = match &origin {
            Some(origin) => (geometry.clearance_around(&origin.value(geometry.bits)), self.longest),
            None => {
                let farthest = geometry.roots.iter().map(ComplexBall::upper).fold(Magnitude::ZERO, Magnitude::max);
                (Magnitude::ONE.over(farthest), Magnitude::INFINITE)
            }
        };
        let distance = in_local(&neighbour.anchor).upper();
        let (length, majorant, _) =
            precise!(self.reach(&outline, &classes, share(clearance, LONGEST_SHARE).min(longest).min(distance)));
        let station = match &origin {
            _ if distance <= length => neighbour.clone(),
            Some(origin) => {
                let (origin, length) = (origin.value(bits), share(length, USUAL_SHARE));
                let way = &neighbour.on_path - &origin;
                let on_path = &origin + scaled(&way, length.over(way.upper()).min(Magnitude::ONE));
                Station { anchor: Point::near(&on_path, share(length, 1.0 / 6.0)), on_path }
            }
            None => {
                let on_path = scaled(&neighbour.on_path, distance.over(length).shifted(1));
                Station { anchor: Point::near(&on_path, on_path.lower().shifted(-3)), on_path }
            }
        };
        let step = in_local(&station.anchor);
        precise!((step.upper() <= length && !step.numerator.contains_zero()).then_some(()));
        Ok(Some((
            station,
            Expansion { disc: Disc { local, majorant }, classes, basis, step, is_below, is_at_infinity },
        )))
    }
}
