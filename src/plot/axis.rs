//! An axis with round ticks. The ticks of `plotters` show rounding errors, and fail on very short intervals.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// The width of a digit in pixels. It is that of a wide font, since the viewer chooses the font.
pub(super) const CHARACTER: f64 = 8.3;

/// The least and the greatest of the values, if there are any.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    values.into_iter().map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The interval with a share of its length added at each end.
pub(super) fn padded([low, high]: [f64; 2], share: f64) -> [f64; 2] {
    [low - share * (high - low), high + share * (high - low)]
}

/// What the numbers along an axis stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbers {
    /// Multiples of this power of ten.
    Times(i64),
    Integers,
    /// Exponents of ten.
    Decades,
}

pub(super) const PLAIN: Numbers = Numbers::Times(0);

/// An interval with labelled ticks. To `plotters` it is the interval from 0 to 1.
#[derive(Clone)]
pub(super) struct Axis {
    low: f64,
    high: f64,
    /// The share of the length at which each stands, and its label.
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// With as many ticks as have room for their labels side by side. The length is in pixels.
    pub(super) fn horizontal(interval: [f64; 2], numbers: Numbers, length: f64) -> Self {
        Self::new(interval, numbers, &|axis| (axis.label_width() + 20.0).max(48.0) / length)
    }

    pub(super) fn vertical(interval: [f64; 2], numbers: Numbers, length: f64) -> Self {
        Self::new(interval, numbers, &|_| 36.0_f64.max(length / 11.0) / length)
    }

    /// Takes the finest round step that gives each tick the share of the length that `room` asks for.
    fn new(interval: [f64; 2], numbers: Numbers, room: &dyn Fn(&Self) -> f64) -> Self {
        let [low, high] = resolvable(interval);
        let mut axis = Self { low, high, ticks: Vec::new() };
        let finest = (high - low).log10().floor().clamp(-320.0, 320.0) as i32 - 1;
        let finest = if matches!(numbers, Numbers::Times(_)) { finest } else { finest.max(0) };
        for (digit, power) in (finest..finest + 3).flat_map(|power| [1, 2, 5].map(|digit| (digit, power))) {
            let ticks = axis.multiples(digit, power, numbers);
            if !ticks.is_empty() {
                axis.ticks = ticks;
            }
            if decimal(digit, power) / (high - low) >= room(&axis) {
                break;
            }
        }
        axis
    }

    /// The ticks at the multiples of digit·10^power.
    fn multiples(&self, digit: i64, power: i32, numbers: Numbers) -> Vec<(f64, String)> {
        let [first, last] = [self.low, self.high].map(|end| (end / decimal(digit, power)).round() as i64);
        let is_moderate = (1e-3..1e7).contains(&self.low.abs().max(self.high.abs()));
        let label = |digits: i64| match numbers {
            Numbers::Decades if digits == 0 => "1".to_owned(),
            Numbers::Decades => format!("1e{}", decimal(digits, power)),
            Numbers::Integers => decimal(digits, power).to_string(),
            Numbers::Times(0) if is_moderate => decimal(digits, power).to_string(),
            Numbers::Times(unit) => scientific(digits, unit.saturating_add(power.into())),
        };
        (first..=last)
            .map(|count| count.saturating_mul(digit))
            .map(|digits| (self.share(decimal(digits, power)), label(digits).replace('-', "−")))
            .filter(|(share, _)| (-1e-9..=1.0 + 1e-9).contains(share))
            .collect()
    }

    /// Where a value lies, from 0 to 1 if it is in view. It is finite for an infinite value too.
    pub(super) fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(-1e6, 1e6)
    }

    /// For points that were placed in `interval` beforehand: if the axis had to be longer, only the start is labelled.
    pub(super) fn confined_to(mut self, interval: [f64; 2]) -> Self {
        if [self.low, self.high] != interval {
            self.ticks = vec![(0.0, format!("{:e}", interval[0]))];
        }
        self
    }

    /// Puts one tick in the place of all those that are below `clear`.
    pub(super) fn replace_lowest_ticks(&mut self, clear: f64, tick: (f64, String)) {
        self.ticks.retain(|(share, _)| *share >= clear);
        self.ticks.insert(0, tick);
    }

    /// That of the longest label, in pixels.
    pub(super) fn label_width(&self) -> f64 {
        CHARACTER * self.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0) as f64
    }
}

/// The interval, or a longer one around it if floats cannot tell its parts apart.
fn resolvable([low, high]: [f64; 2]) -> [f64; 2] {
    const TINY: f64 = 1e-305;
    let size = low.abs().max(high.abs());
    if high - low > (2e-14 * size).max(TINY) {
        return [low, high];
    }
    let radius = if size > 10.0 * TINY { size / 2.0 } else { 1.0 };
    [(low - radius).max(f64::MIN), (high + radius).min(f64::MAX)]
}

/// The float nearest to digits·10^power. Unlike a product of floats, it prints as these digits.
fn decimal(digits: i64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

/// digits·10^power, as in `2.5e-7`.
fn scientific(digits: i64, power: i64) -> String {
    if digits == 0 {
        return "0".to_owned();
    }
    let shift = digits.unsigned_abs().ilog10();
    format!("{}e{}", decimal(digits, -(shift as i32)), power.saturating_add(shift.into()))
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, share: &f64, (from, to): (i32, i32)) -> i32 {
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let is_for_labels = !hint.weight().allow_light_points();
        self.ticks.iter().filter(|_| is_for_labels).map(|(share, _)| *share).collect()
    }

    fn range(&self) -> Range<f64> {
        0.0..1.0
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, share: &f64) -> String {
        self.ticks.iter().find(|(at, _)| at == share).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
