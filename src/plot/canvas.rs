//! The sheet that `plotters` draws on, with what all pictures have: panels, lines, markers, text and a legend.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Point;
use super::axis::{Axis, CHARACTER};
use super::lines::{clipped, simplified};
use crate::error::{Error, Result};

/// Units to a pixel. `plotters` rounds to whole units, which would make curves jagged.
const FINENESS: f64 = 10.0;
/// The height of a line of text.
pub(super) const LINE: f64 = 20.0;
/// The width of a curve, and of one that has to show on both sides of another.
pub(super) const CURVE: f64 = 2.2;
pub(super) const WIDE_CURVE: f64 = 7.0;

pub(super) const INK: RGBColor = RGBColor(0x33, 0x33, 0x33);
pub(super) const GREY: RGBColor = RGBColor(0x9a, 0xa3, 0xad);
const GRID: RGBColor = RGBColor(0xec, 0xee, 0xf0);
pub(super) const RED: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
pub(super) const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
pub(super) const ORANGE: RGBColor = RGBColor(0xe6, 0x9f, 0x00);
pub(super) const SKY: RGBColor = RGBColor(0x56, 0xb4, 0xe9);
/// Okabe and Ito's colours, which stay distinct in colour-blind vision.
pub(super) const COLOURS: [RGBColor; 6] =
    [RED, BLUE, RGBColor(0x00, 0x9e, 0x73), RGBColor(0xcc, 0x79, 0xa7), ORANGE, SKY];

/// A place on the sheet, in pixels from the upper left.
pub(super) type Pixel = [f64; 2];

/// Where a panel lies on the sheet, in pixels and without its labels.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Frame {
    /// The room for the labels of the ticks and the caption below a panel.
    pub(super) const FOOT: f64 = 48.0;

    /// A frame whose labels start at `start`, below a title and a caption.
    pub(super) fn after(start: f64, vertical: &Axis, [width, height]: [f64; 2]) -> Self {
        Self { left: (start + vertical.label_width() + 22.0).round(), top: 3.0 * LINE, width, height }
    }

    pub(super) fn pixel(self, [u, v]: Point) -> Pixel {
        [self.left + u * self.width, self.top + (1.0 - v) * self.height]
    }

    /// The right and the lower end of the panel with its labels.
    pub(super) fn end(self, horizontal: &Axis) -> Pixel {
        [self.left + self.width + horizontal.label_width() / 2.0 + 14.0, self.top + self.height + Self::FOOT]
    }
}

#[derive(Clone, Copy)]
pub(super) enum Marker {
    Dot,
    Ring,
    Triangle,
    Cross,
    /// A piece of a line, for a legend.
    Dash,
}

pub(super) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// The SVG of a white sheet of this size after `paint`.
pub(super) fn picture(size: Pixel, paint: &dyn Fn(&Canvas<'_>) -> Result<()>) -> Result<String> {
    let [width, height] = size.map(f64::ceil);
    let (fine_width, fine_height) = (units(width) as u32, units(height) as u32);
    let mut svg = String::new();
    {
        let canvas = Canvas(SVGBackend::with_string(&mut svg, (fine_width, fine_height)).into_drawing_area());
        canvas.0.fill(&WHITE).map_err(failure)?;
        paint(&canvas)?;
        canvas.0.present().map_err(failure)?;
    }
    // The view box stays in units. `plotters` has no setting for these attributes.
    let shown = format!(r#"width="{width}" height="{height}" stroke-linejoin="round" stroke-linecap="round""#);
    Ok(svg.replacen(&format!(r#"width="{fine_width}" height="{fine_height}""#), &shown, 1))
}

impl Canvas<'_> {
    /// The axes with their ticks, captions and grid.
    pub(super) fn panel(&self, frame: Frame, [x, y]: [&Axis; 2], captions: [&str; 2]) -> Result<()> {
        let (sheet_width, sheet_height) = self.0.dim_in_pixel();
        let [right, bottom] = frame.pixel([1.0, 0.0]).map(units);
        let mut chart = ChartBuilder::on(&self.0)
            .margin_top(units(frame.top))
            .margin_right(sheet_width as i32 - right)
            .y_label_area_size(units(frame.left))
            .x_label_area_size(sheet_height as i32 - bottom)
            .build_cartesian_2d(x.clone(), y.clone())
            .map_err(failure)?;
        chart
            .configure_mesh()
            .bold_line_style(pen(GRID, 1.0))
            .axis_style(pen(INK, 1.0))
            .set_all_tick_mark_size(units(4.0))
            .label_style(font(FontStyle::Normal).color(&INK))
            .draw()
            .map_err(failure)?;
        self.line(frame, &[[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]], INK, 1.0)?;
        self.text(captions[0], [frame.left + frame.width / 2.0, frame.top + frame.height + 35.0], INK, HPos::Center)?;
        self.text(captions[1], [frame.left, frame.top - 14.0], INK, HPos::Left)
    }

    /// The part of a line that is inside the frame.
    pub(super) fn line(&self, frame: Frame, line: &[Point], colour: RGBColor, width: f64) -> Result<()> {
        clipped(line).iter().try_for_each(|part| {
            let pixels: Vec<_> = part.iter().map(|point| frame.pixel(*point)).collect();
            self.stroke(&simplified(&pixels, 0.12), colour, width)
        })
    }

    fn stroke(&self, line: &[Pixel], colour: RGBColor, width: f64) -> Result<()> {
        let vertices: Vec<_> = line.iter().copied().map(place).collect();
        self.0.draw(&PathElement::new(vertices, pen(colour, width))).map_err(failure)
    }

    pub(super) fn dashes(&self, ends: [Pixel; 2], colour: RGBColor) -> Result<()> {
        let dashes = DashedPathElement::new(ends.map(place), units(7.0), units(6.0), pen(colour, 1.2));
        self.0.draw(&dashes).map_err(failure)
    }

    pub(super) fn marker(&self, marker: Marker, [x, y]: Pixel, colour: RGBColor, radius: f64) -> Result<()> {
        let around = |[right, down]: [f64; 2]| [x + right * radius, y + down * radius];
        let circle = |style| self.0.draw(&Circle::new(place([x, y]), units(radius), style)).map_err(failure);
        match marker {
            Marker::Dot => circle(colour.filled()),
            Marker::Ring => circle(pen(colour, 1.2)),
            Marker::Triangle => {
                let corners = [[-1.2, -0.8], [1.2, -0.8], [0.0, 1.3]].map(around).map(place);
                self.0.draw(&Polygon::new(corners, colour.filled())).map_err(failure)
            }
            Marker::Cross => self.0.draw(&Cross::new(place([x, y]), units(radius), pen(colour, 1.8))).map_err(failure),
            Marker::Dash => self.stroke(&[[-2.0, 0.0], [2.0, 0.0]].map(around), colour, 2.4),
        }
    }

    /// One line of text, centred on the height of `at`, and shortened to end on the sheet if it starts there.
    pub(super) fn text(&self, text: &str, at: Pixel, colour: RGBColor, anchor: HPos) -> Result<()> {
        let sheet_width = f64::from(self.0.dim_in_pixel().0) / FINENESS;
        let room = if matches!(anchor, HPos::Left) { sheet_width - at[0] } else { sheet_width };
        self.write(&shortened(text, (room / CHARACTER) as usize), FontStyle::Normal, at, colour, anchor)
    }

    /// A short bold text on a white patch, which can be read across lines.
    pub(super) fn tag(&self, text: &str, [x, y]: Pixel, colour: RGBColor) -> Result<()> {
        let half_width = tag_width(text) / 2.0;
        let corners = [[x - half_width, y - 8.0], [x + half_width, y + 8.0]].map(place);
        self.0.draw(&Rectangle::new(corners, WHITE.mix(0.85).filled())).map_err(failure)?;
        self.write(text, FontStyle::Bold, [x, y], colour, HPos::Center)
    }

    fn write(&self, text: &str, style: FontStyle, at: Pixel, colour: RGBColor, anchor: HPos) -> Result<()> {
        let style = font(style).color(&colour).pos(Pos::new(anchor, VPos::Center));
        self.0.draw_text(text, &style, place(at)).map_err(failure)
    }

    pub(super) fn title(&self, frame: Frame, title: &str) -> Result<()> {
        self.text(title, [frame.left, LINE], INK, HPos::Left)
    }

    /// A row of entries below the panel, where it hides nothing. It takes one [`LINE`].
    pub(super) fn legend(&self, frame: Frame, entries: &[(Marker, RGBColor, &str)]) -> Result<()> {
        let (mut x, y) = (frame.left + 7.0, frame.top + frame.height + Frame::FOOT + 6.0);
        for &(marker, colour, meaning) in entries {
            self.marker(marker, [x, y], colour, 3.5)?;
            self.text(meaning, [x + 13.0, y], INK, HPos::Left)?;
            x += CHARACTER * meaning.chars().count() as f64 + 30.0;
        }
        Ok(())
    }
}

pub(super) fn tag_width(text: &str) -> f64 {
    1.1 * CHARACTER * text.chars().count() as f64 + 4.0
}

/// At most so many characters, on one line and without those that XML forbids.
pub(super) fn shortened(text: &str, most: usize) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let line = text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if line.chars().count() <= most { line } else { line.chars().take(most.saturating_sub(1)).chain(['…']).collect() }
}

fn units(pixels: f64) -> i32 {
    (pixels * FINENESS).round() as i32
}

fn place([x, y]: Pixel) -> (i32, i32) {
    (units(x), units(y))
}

fn pen(colour: RGBColor, width: f64) -> ShapeStyle {
    colour.stroke_width(units(width) as u32)
}

/// Of 13 pixels: the SVG backend divides each size by 1.24.
fn font(style: FontStyle) -> FontDesc<'static> {
    FontDesc::new(FontFamily::SansSerif, 13.0 * FINENESS * 1.24, style)
}

fn failure(error: DrawingAreaErrorKind<std::io::Error>) -> Error {
    Error::unsupported(format!("the plot cannot be drawn: {error}"))
}
