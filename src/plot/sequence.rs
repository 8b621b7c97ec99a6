//! The plot of the terms of a sequence.

use std::cmp::Ordering;

use plotters::style::RGBColor;

use super::axis::{Axis, Numbers, extent};
use super::canvas::{BLUE, CURVE, Canvas, Frame, GREY, INK, LINE, Marker, RED, WIDE_CURVE, picture};
use super::scale::Scale;
use super::{Point, Wide};
use crate::control::checkpoint;
use crate::error::{Error, Result};

const SIZE: [f64; 2] = [640.0, 400.0];
/// More terms than this are drawn as lines.
const MOST_MARKERS: usize = 400;
/// The decades from which the scale may be logarithmic.
const LEAST_SPAN: f64 = 3.0;
/// The height of the row that zeros get below a logarithmic scale.
const ZERO_ROW: f64 = 0.03;

/// How the terms of one sign look.
struct Look {
    sign: Ordering,
    marker: Marker,
    colour: RGBColor,
    meaning: &'static str,
}

const LOOKS: [Look; 3] = [
    Look { sign: Ordering::Greater, marker: Marker::Dot, colour: BLUE, meaning: "positive" },
    Look { sign: Ordering::Less, marker: Marker::Triangle, colour: RED, meaning: "negative" },
    Look { sign: Ordering::Equal, marker: Marker::Ring, colour: INK, meaning: "zero" },
];

pub(crate) struct SequencePlot<'a> {
    pub(crate) title: &'a str,
    /// The names of the index and of the sequence.
    pub(crate) names: [&'a str; 2],
    /// The index of the first term.
    pub(crate) start: i64,
    pub(crate) terms: Vec<Wide>,
}

impl SequencePlot<'_> {
    pub(crate) fn draw(&self) -> Result<String> {
        let scale = Scale::choose(&self.terms, LEAST_SPAN);
        let (first, x, index_caption) = self.index_axis();
        let y = self.value_axis(scale)?;
        let [index, sequence] = self.names;
        let value_caption = scale.caption(&format!("{sequence}({index})"), self.has(Ordering::Less));
        let place = |(offset, term): (usize, &Wide)| {
            checkpoint();
            [x.share(first + offset as f64), scale.height(*term).map_or(ZERO_ROW, |height| y.share(height))]
        };
        let frame = Frame::after(0.0, &y, SIZE);
        let [width, height] = frame.end(&x);
        let legend = self.legend();
        picture([width, if legend.is_empty() { height } else { height + LINE }], &|canvas| {
            canvas.title(frame, self.title)?;
            canvas.panel(frame, [&x, &y], [&index_caption, &value_caption])?;
            if scale != Scale::Logarithmic {
                canvas.line(frame, &[0.0, 1.0].map(|end| [end, y.share(0.0)]), GREY, 1.0)?;
            }
            for look in &LOOKS {
                let terms = self.terms.iter().enumerate().filter(|(_, term)| look.suits(**term));
                // On a logarithmic scale, the line of the negative terms may lie on this one.
                let is_covered = look.sign.is_gt() && scale == Scale::Logarithmic && self.has(Ordering::Less);
                let width = if is_covered { WIDE_CURVE } else { CURVE };
                self.draw_points(canvas, frame, look, width, &terms.map(place).collect::<Vec<_>>())?;
            }
            canvas.legend(frame, &legend)
        })
    }

    fn has(&self, sign: Ordering) -> bool {
        self.terms.iter().any(|term| term.mantissa.partial_cmp(&0.0) == Some(sign))
    }

    fn is_dense(&self) -> bool {
        self.terms.len() > MOST_MARKERS
    }

    /// With the number on it of the first term, and its caption. Indices too large for floats count from the first.
    fn index_axis(&self) -> (f64, Axis, String) {
        let (index, distance) = (self.names[0], self.start.unsigned_abs());
        let (first, caption) = match self.start {
            _ if distance < 1_000_000_000_000 => (self.start as f64, index.to_owned()),
            ..0 => (0.0, format!("{index} + {distance}")),
            0.. => (0.0, format!("{index} − {distance}")),
        };
        let length = self.terms.len().saturating_sub(1) as f64;
        let room = (0.02 * length).max(0.5);
        (first, Axis::horizontal([first - room, first + length + room], Numbers::Integers, SIZE[0]), caption)
    }

    fn value_axis(&self, scale: Scale) -> Result<Axis> {
        let heights = extent(self.terms.iter().filter_map(|term| scale.height(*term)));
        let [low, high] = heights.ok_or_else(|| Error::invalid("a plot needs at least one term"))?;
        if scale != Scale::Logarithmic || !self.has(Ordering::Equal) {
            return Ok(scale.axis([low, high], SIZE[1]));
        }
        let mut axis = scale.axis([low - 0.08 * (high - low), high], SIZE[1]);
        axis.replace_lowest_ticks(3.0 * ZERO_ROW, (ZERO_ROW, "0".to_owned()));
        Ok(axis)
    }

    /// Empty if all terms are positive.
    fn legend(&self) -> Vec<(Marker, RGBColor, &'static str)> {
        let is_needed = self.has(Ordering::Less) || self.has(Ordering::Equal);
        let shown = LOOKS.iter().filter(|look| is_needed && self.has(look.sign));
        shown
            .map(|look| (if self.is_dense() { Marker::Dash } else { look.marker }, look.colour, look.meaning))
            .collect()
    }

    fn draw_points(&self, canvas: &Canvas<'_>, frame: Frame, look: &Look, width: f64, points: &[Point]) -> Result<()> {
        let radius = (SIZE[0] / self.terms.len() as f64 / 2.0).clamp(1.8, 3.5);
        let mark = |point: &Point| canvas.marker(look.marker, frame.pixel(*point), look.colour, radius);
        if !self.is_dense() {
            return points.iter().try_for_each(mark);
        }
        // A line bridges the terms of other signs only where they take too little room to be seen.
        points.chunk_by(|a, b| (b[0] - a[0]) * SIZE[0] < 4.0).try_for_each(|run| match run {
            [alone] => mark(alone),
            _ => canvas.line(frame, &outline(run), look.colour, width),
        })
    }
}

impl Look {
    fn suits(&self, term: Wide) -> bool {
        term.mantissa.partial_cmp(&0.0) == Some(self.sign)
    }
}

/// The lowest and the highest point in each column of pixels, so that thinning loses no peak.
fn outline(points: &[Point]) -> Vec<Point> {
    let column = |point: &Point| (point[0] * SIZE[0]) as i64;
    let by_height = |a: &&Point, b: &&Point| a[1].total_cmp(&b[1]);
    let extremes = |column: &[Point]| {
        let (lowest, highest) = (column.iter().min_by(by_height), column.iter().max_by(by_height));
        if lowest < highest { [lowest.copied(), highest.copied()] } else { [highest.copied(), lowest.copied()] }
    };
    points.chunk_by(|a, b| column(a) == column(b)).flat_map(extremes).flatten().collect()
}
