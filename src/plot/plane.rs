//! The small panel that shows a path and the singular points near it in the complex plane.

use super::Point;
use super::axis::{Axis, PLAIN, extent};
use super::canvas::{BLUE, Canvas, Frame, Marker, Pixel, RED};
use super::lines::{arrowhead, between, distance};
use crate::error::Result;

const SIDE: f64 = 220.0;

pub(super) struct Plane {
    frame: Frame,
    axes: [Axis; 2],
    path: Vec<Point>,
    singular: Vec<Point>,
}

impl Plane {
    /// The panel that starts at the pixel column `start`, unless there is no path.
    pub(super) fn new(path: &[[f64; 2]], singular: &[[f64; 2]], start: f64) -> Option<Self> {
        let (centre, radius) = square_around(path)?;
        // A path of one point has no size, so the nearest singular point sets it.
        let distances = singular.iter().map(|point| distance(*point, centre));
        let reach = if radius > 0.0 { 4.0 * radius } else { extent(distances).map_or(0.0, |[least, _]| 2.0 * least) };
        let near = singular.iter().filter(|point| distance(**point, centre) <= reach);
        let (centre, radius) = square_around(&path.iter().chain(near).copied().collect::<Vec<_>>())?;
        // Both axes have to resolve the square, or its aspect would change.
        let least = (1e-13 * distance(centre, [0.0; 2])).max(1e-300);
        let radius = if radius > 0.0 { 1.25 * radius } else { 1.0 }.max(least);
        let [real, imaginary] = centre.map(|middle| [middle - radius, middle + radius]);
        let axes = [Axis::horizontal(real, PLAIN, SIDE), Axis::vertical(imaginary, PLAIN, SIDE)];
        let place = |point: &[f64; 2]| [0, 1].map(|axis| axes[axis].share(point[axis]));
        let is_in_view = |point: &Point| point.iter().all(|part| (0.02..0.98).contains(part));
        let (path, singular) =
            (path.iter().map(place).collect(), singular.iter().map(place).filter(is_in_view).collect());
        Some(Self { frame: Frame::after(start, &axes[1], [SIDE; 2]), axes, path, singular })
    }

    pub(super) fn end(&self) -> Pixel {
        self.frame.end(&self.axes[0])
    }

    pub(super) fn draw(&self, canvas: &Canvas<'_>) -> Result<()> {
        let frame = self.frame;
        canvas.panel(frame, self.axes.each_ref(), ["Re", "Im"])?;
        canvas.line(frame, &self.path, BLUE, 1.8)?;
        self.arrows().iter().try_for_each(|arrow| canvas.line(frame, arrow, BLUE, 1.8))?;
        self.path.iter().take(1).try_for_each(|start| canvas.marker(Marker::Dot, frame.pixel(*start), BLUE, 3.0))?;
        self.singular.iter().try_for_each(|point| canvas.marker(Marker::Cross, frame.pixel(*point), RED, 4.0))?;
        let legend = [(Marker::Dash, BLUE, "path"), (Marker::Cross, RED, "singular point")];
        canvas.legend(frame, &legend[..if self.singular.is_empty() { 1 } else { 2 }])
    }

    /// One on the longest side, and one on each other side that has room.
    fn arrows(&self) -> Vec<[Point; 3]> {
        const LENGTH: f64 = 0.035;
        let sides = || self.path.windows(2).map(|side| (side[0], side[1], distance(side[0], side[1])));
        let longest = sides().map(|(_, _, length)| length).fold(f64::MIN_POSITIVE, f64::max);
        // Off the middle, so that a side that is travelled both ways shows two arrows.
        let arrow = |(from, to, length): (Point, Point, f64)| {
            arrowhead(between(from, to, 0.65 - LENGTH / length), between(from, to, 0.65))
        };
        sides().filter(|(_, _, length)| *length >= longest.min(3.0 * LENGTH)).map(arrow).collect()
    }
}

/// The centre and half the side of the least square that holds the points.
fn square_around(points: &[[f64; 2]]) -> Option<([f64; 2], f64)> {
    let along = |axis: usize| extent(points.iter().map(|point| point[axis]));
    let ([left, right], [bottom, top]) = (along(0)?, along(1)?);
    Some(([left.midpoint(right), bottom.midpoint(top)], (right - left).max(top - bottom) / 2.0))
}
