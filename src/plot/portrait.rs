//! The drawing of a phase portrait.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::Point;
use super::axis::{Axis, PLAIN};
use super::canvas::{COLOURS, Canvas, Frame, GREY, INK, LINE, Marker, picture};
use super::lines::{arrowhead, distance, joined};
use crate::error::Result;

const SIDE: f64 = 560.0;

pub(crate) struct LabelledCurve {
    pub(crate) formula: String,
    /// The part in view, in any order.
    pub(crate) segments: Vec<[Point; 2]>,
}

pub(crate) struct Portrait<'a> {
    pub(crate) names: [&'a str; 2],
    /// The formulas of the field.
    pub(crate) components: [&'a str; 2],
    /// The least and the greatest x, then y.
    pub(crate) window: [f64; 4],
    /// Each in the direction of time, in steps of equal length.
    pub(crate) orbits: Vec<Vec<Point>>,
    pub(crate) curves: Vec<LabelledCurve>,
    pub(crate) equilibria: Vec<Point>,
}

impl Portrait<'_> {
    pub(crate) fn draw(&self) -> Result<String> {
        let [left, right, bottom, top] = self.window;
        let x = Axis::horizontal([left, right], PLAIN, SIDE).confined_to([left, right]);
        let y = Axis::vertical([bottom, top], PLAIN, SIDE).confined_to([bottom, top]);
        let frame = Frame { top: 4.0 * LINE, ..Frame::after(0.0, &y, [SIDE; 2]) };
        let [width, height] = frame.end(&x);
        picture([width, height + LINE * self.curves.len() as f64], &|canvas| {
            canvas.panel(frame, [&x, &y], self.names)?;
            for (row, (name, component)) in [1.0, 2.0].into_iter().zip(self.names.iter().zip(self.components)) {
                canvas.text(&format!("{name}' = {component}"), [frame.left, row * LINE], INK, HPos::Left)?;
            }
            self.orbits.iter().try_for_each(|orbit| canvas.line(frame, &with_arrow(orbit), GREY, 0.9))?;
            self.draw_curves(canvas, frame)?;
            self.equilibria.iter().try_for_each(|point| canvas.marker(Marker::Dot, frame.pixel(*point), INK, 3.5))
        })
    }

    fn draw_curves(&self, canvas: &Canvas<'_>, frame: Frame) -> Result<()> {
        let coloured = || self.curves.iter().zip(COLOURS.into_iter().cycle());
        for (curve, colour) in coloured() {
            joined(&curve.segments).iter().try_for_each(|line| canvas.line(frame, line, colour, 2.4))?;
        }
        coloured().enumerate().try_for_each(|(index, (curve, colour))| curve.label(canvas, frame, index, colour))
    }
}

impl LabelledCurve {
    /// Its name beside it, and its formula below the panel.
    fn label(&self, canvas: &Canvas<'_>, frame: Frame, index: usize, colour: RGBColor) -> Result<()> {
        let name = format!("F{}", index + 1);
        let remark = if self.segments.is_empty() { " (no real branch in view)" } else { "" };
        let row = frame.top + frame.height + Frame::FOOT + 6.0 + LINE * index as f64;
        canvas.text(&format!("{name}{remark} = {}", self.formula), [frame.left, row], colour, HPos::Left)?;
        // Each name goes where its curve comes nearest to a point of its own on a circle.
        let angle = 1.0 + 2.4 * index as f64;
        let target = [angle.cos(), angle.sin()].map(|part| 0.5 + 0.33 * part);
        let nearest =
            self.segments.iter().flatten().min_by(|a, b| distance(**a, target).total_cmp(&distance(**b, target)));
        let Some(nearest) = nearest else { return Ok(()) };
        canvas.tag(&name, frame.pixel(nearest.map(|part| (part + 0.026).clamp(0.03, 0.97))), colour)
    }
}

/// The orbit with a detour around an arrowhead in its middle, which is shorter in the file than a second line.
fn with_arrow(orbit: &[Point]) -> Vec<Point> {
    let (before, after) = orbit.split_at(orbit.len() / 2);
    let ([.., tail, _], [tip, ..]) = (before, after) else { return orbit.to_vec() };
    [before, &[*tip], &arrowhead(*tail, *tip), after].concat()
}
