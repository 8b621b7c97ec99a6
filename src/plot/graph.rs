//! The graph of a function along a path.

use plotters::style::RGBColor;

use super::axis::{Axis, PLAIN, extent, padded};
use super::canvas::{
    BLUE, CURVE, Canvas, Frame, GREY, INK, LINE, Marker, ORANGE, RED, SKY, WIDE_CURVE, picture, shortened, tag_width,
};
use super::plane::Plane;
use super::scale::Scale;
use super::{Point, Wide};
use crate::error::{Error, Result};

const SIZE: [f64; 2] = [640.0, 400.0];
/// Coordinates up to this size can be subtracted and padded without overflow.
const LARGEST: f64 = 1e306;
/// A part that is so many decades below the other one counts as 0.
const NEGLIGIBLE: f64 = 10.0;
/// For the real and the imaginary part. The second of each is for negative values on a logarithmic scale.
const COLOURS: [[RGBColor; 2]; 2] = [[BLUE, SKY], [RED, ORANGE]];

/// An abscissa, and the real and imaginary parts there.
type Sample = (f64, [Wide; 2]);

pub(crate) struct Graph {
    /// The equation. It is shortened to fit.
    pub(crate) title: String,
    pub(crate) abscissa: String,
    pub(crate) ordinate: String,
    /// Unbroken runs of samples: the abscissa, which is monotone, and the real and imaginary parts.
    pub(crate) pieces: Vec<Vec<(f64, [Wide; 2])>>,
    /// The abscissae of the two ends of the path, in the order of travel.
    pub(crate) ends: [f64; 2],
    /// Singular points on the path, as abscissa and label.
    pub(crate) marks: Vec<(f64, String)>,
    /// The vertices of the path in the complex plane.
    pub(crate) path: Vec<[f64; 2]>,
    /// All finite singular points of the equation.
    pub(crate) singular: Vec<[f64; 2]>,
}

/// An unbroken run of the real or the imaginary part.
struct Branch {
    part: usize,
    samples: Vec<(f64, Wide)>,
}

impl Graph {
    /// The picture as SVG. A sample that is not finite leaves a gap.
    pub(crate) fn draw(&self) -> Result<String> {
        if !self.ends.iter().chain(self.path.iter().flatten()).all(|coordinate| coordinate.abs() <= LARGEST) {
            return Err(Error::unsupported(format!("a plot needs a path with coordinates up to {LARGEST:e}")));
        }
        let x = self.abscissa_axis();
        let branches = self.branches();
        let (scale, y) = self.value_axis(&branches, &x)?;
        let is_log = scale == Scale::Logarithmic;
        let branches = if is_log { branches.iter().flat_map(Branch::split_by_sign).collect() } else { branches };
        let caption = scale.caption(&self.ordinate, branches.iter().any(Branch::is_negative));
        let legend = legend(&branches, is_log);
        let frame = Frame::after(0.0, &y, SIZE);
        let [width, height] = frame.end(&x);
        let plane = self.plane(width);
        let size = [
            plane.as_ref().map_or(width, |plane| plane.end()[0]),
            if legend.is_empty() { height } else { height + LINE },
        ];
        picture(size, &|canvas| {
            canvas.title(frame, &self.title)?;
            canvas.panel(frame, [&x, &y], [&self.abscissa, &caption])?;
            if !is_log {
                canvas.line(frame, &[0.0, 1.0].map(|end| [end, y.share(0.0)]), GREY, 1.0)?;
            }
            for branch in &branches {
                let place = |&(at, value): &(f64, Wide)| Some([x.share(at), y.share(scale.height(value)?)]);
                let points: Vec<_> = branch.samples.iter().filter_map(place).collect();
                // On a logarithmic scale, the imaginary part may lie on the real one.
                let is_covered = is_log && branch.part == 0 && is_complex(&branches);
                draw_curve(canvas, frame, &points, branch.colour(is_log), if is_covered { WIDE_CURVE } else { CURVE })?;
            }
            self.draw_marks(canvas, frame, &x)?;
            canvas.legend(frame, &legend)?;
            plane.iter().try_for_each(|plane| plane.draw(canvas))
        })
    }

    fn abscissa_axis(&self) -> Axis {
        let [from, to] = self.ends;
        // The frame would hide a mark at an end.
        let room = if self.marks.is_empty() { 0.0 } else { 0.02 };
        Axis::horizontal(padded([from.min(to), from.max(to)], room), PLAIN, SIZE[0])
    }

    /// Those of the real part, and those of the imaginary part unless it is negligible throughout.
    fn branches(&self) -> Vec<Branch> {
        let is_gap = |(at, parts): &Sample| !(at.is_finite() && parts.iter().all(|part| part.mantissa.is_finite()));
        let runs = || self.pieces.iter().flat_map(|piece| piece.split(is_gap)).filter(|run| !run.is_empty());
        let [mut branches, imaginary] = [0, 1].map(|part| runs().map(|run| Branch::new(run, part)).collect::<Vec<_>>());
        if imaginary.iter().flat_map(|branch| &branch.samples).any(|(_, value)| value.mantissa != 0.0) {
            branches.extend(imaginary);
        }
        branches
    }

    /// The scale and the axis. The values away from the marks decide both, so that a pole does not flatten them.
    fn value_axis(&self, branches: &[Branch], x: &Axis) -> Result<(Scale, Axis)> {
        let samples = || branches.iter().flat_map(|branch| &branch.samples);
        let reach = 0.1 / self.marks.len().max(1) as f64;
        let is_near_mark = |at: f64| self.marks.iter().any(|(mark, _)| (x.share(at) - x.share(*mark)).abs() < reach);
        let all: Vec<_> = samples().map(|(_, value)| *value).collect();
        let calm: Vec<_> = samples().filter(|(at, _)| !is_near_mark(*at)).map(|(_, value)| *value).collect();
        let calm = if calm.iter().any(|value| value.mantissa != 0.0) { &calm } else { &all };
        let has_both_signs = calm.iter().any(|v| v.mantissa < 0.0) && calm.iter().any(|v| v.mantissa > 0.0);
        // An oscillation is hard to read on a logarithmic scale, and a steep pole on a linear one.
        let least_decades = match (has_both_signs, self.marks.is_empty()) {
            (true, _) => 50.0,
            (false, true) => 5.0,
            (false, false) => 3.0,
        };
        let scale = Scale::choose(calm, least_decades);
        let heights = |values: &[Wide]| extent(values.iter().filter_map(|value| scale.height(*value)));
        let (calm, all) =
            heights(calm).zip(heights(&all)).ok_or_else(|| Error::undefined("there is no finite value to plot"))?;
        Ok((scale, scale.axis(without_spikes(calm, all), SIZE[1])))
    }

    /// The second panel, unless the path is a real interval and there is no singular point.
    fn plane(&self, start: f64) -> Option<Plane> {
        let abscissae = || self.path.iter().map(|[real, _]| *real);
        let is_real = self.path.iter().all(|[_, imaginary]| *imaginary == 0.0);
        if is_real && (abscissae().is_sorted() || abscissae().rev().is_sorted()) && self.singular.is_empty() {
            return None;
        }
        let is_moderate = |point: &[f64; 2]| point.iter().all(|part| part.abs() <= LARGEST);
        Plane::new(&self.path, &self.singular.iter().copied().filter(is_moderate).collect::<Vec<_>>(), start)
    }

    fn draw_marks(&self, canvas: &Canvas<'_>, frame: Frame, x: &Axis) -> Result<()> {
        let marks = self.marks.iter().map(|(at, label)| (x.share(*at), shortened(label, 24)));
        let marks = marks.filter(|(share, _)| (-1e-6..=1.0 + 1e-6).contains(share));
        let mut marks: Vec<_> = marks.collect();
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (share, _) in &marks {
            canvas.dashes([0.0, 1.0].map(|end| frame.pixel([*share, end])), INK)?;
        }
        // Each label takes the first row that is free at its place, and is left out if there is none.
        let mut row_ends = [f64::NEG_INFINITY; 6];
        for (share, label) in &marks {
            let half = tag_width(label) / 2.0;
            let middle = frame.left + (share * frame.width).clamp(half + 3.0, frame.width - half - 3.0);
            if let Some(row) = row_ends.iter().position(|end| *end < middle - half) {
                row_ends[row] = middle + half;
                canvas.tag(label, [middle, frame.top + 12.0 + LINE * row as f64], INK)?;
            }
        }
        Ok(())
    }
}

impl Branch {
    fn new(run: &[Sample], part: usize) -> Self {
        let other = |sample: &Sample| sample.1[1 - part].decades();
        let cleaned = |(index, sample): (usize, &Sample)| {
            // Nothing is negligible beside a zero of the other part, so its smaller neighbour stands in for it.
            let neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|index| run.get(index));
            let beside = neighbours.map(other).reduce(f64::min).unwrap_or(f64::NEG_INFINITY).max(other(sample));
            let (at, value) = (sample.0, sample.1[part]);
            (at, if value.decades() + NEGLIGIBLE < beside { Wide::ZERO } else { value })
        };
        Self { part, samples: run.iter().enumerate().map(cleaned).collect() }
    }

    /// The runs of one sign, without the zeros.
    fn split_by_sign(&self) -> Vec<Self> {
        let sign = |(_, value): &(f64, Wide)| value.mantissa.partial_cmp(&0.0);
        let runs = self.samples.chunk_by(|a, b| sign(a) == sign(b)).filter(|run| run[0].1.mantissa != 0.0);
        runs.map(|run| Self { part: self.part, samples: run.to_vec() }).collect()
    }

    fn is_negative(&self) -> bool {
        self.samples.iter().all(|(_, value)| value.mantissa < 0.0)
    }

    fn colour(&self, is_log: bool) -> RGBColor {
        COLOURS[self.part][usize::from(is_log && self.is_negative())]
    }
}

/// All heights if that costs the calm ones little room, and otherwise as much of the spikes as shows their direction.
fn without_spikes(calm: [f64; 2], all: [f64; 2]) -> [f64; 2] {
    let span = calm[1] - calm[0];
    if all[1] - all[0] <= 4.0 * span {
        return all;
    }
    let [low, high] = if span > 0.0 { padded(calm, 0.75) } else { [calm[0] - calm[0].abs(), calm[1] + calm[1].abs()] };
    [low.max(all[0]), high.min(all[1])]
}

fn is_complex(branches: &[Branch]) -> bool {
    branches.iter().any(|branch| branch.part == 1)
}

/// Empty if there is only a real part whose sign the axis shows.
fn legend(branches: &[Branch], is_log: bool) -> Vec<(Marker, RGBColor, &'static str)> {
    let is_used = |colour: &RGBColor| branches.iter().any(|branch| branch.colour(is_log) == *colour);
    let meanings: &[&str] = match (is_complex(branches), is_used(&SKY) || is_used(&ORANGE)) {
        (false, false) => &[],
        (false, true) => &["positive", "negative"],
        (true, false) => &["real part", "", "imaginary part"],
        (true, true) => &["real > 0", "real < 0", "imaginary > 0", "imaginary < 0"],
    };
    let entries = COLOURS.into_iter().flatten().zip(meanings).filter(|(colour, _)| is_used(colour));
    entries.map(|(colour, meaning)| (Marker::Dash, colour, *meaning)).collect()
}

fn draw_curve(canvas: &Canvas<'_>, frame: Frame, points: &[Point], colour: RGBColor, width: f64) -> Result<()> {
    let is_in_view = |point: &Point| point.iter().all(|part| (0.0..=1.0).contains(part));
    match points {
        [first, rest @ ..] if rest.iter().all(|point| point == first) && is_in_view(first) => {
            canvas.marker(Marker::Dot, frame.pixel(*first), colour, 2.5)
        }
        _ => canvas.line(frame, points, colour, width),
    }
}
