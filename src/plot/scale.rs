//! The vertical scale for values of any size: linear, or logarithmic in the absolute value.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::Wide;
use super::axis::{Axis, Numbers, padded};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    /// In a unit near 2^`exponent`, which brings the values into the range of floats.
    Linear {
        exponent: i64,
    },
    Logarithmic,
}

impl Scale {
    /// Logarithmic if the values span at least so many decades, and half of them would look like 0 otherwise.
    pub(super) fn choose(values: &[Wide], least_span: f64) -> Self {
        let mut decades: Vec<_> = values.iter().map(|value| value.decades()).filter(|size| size.is_finite()).collect();
        decades.sort_by(f64::total_cmp);
        let (Some(least), Some(greatest)) = (decades.first(), decades.last()) else {
            return Self::Linear { exponent: 0 };
        };
        let median = decades[(decades.len() - 1) / 2];
        if greatest - least >= least_span && greatest - median >= 2.0 {
            return Self::Logarithmic;
        }
        Self::Linear { exponent: if greatest.abs() < 200.0 { 0 } else { (greatest * LOG2_10) as i64 } }
    }

    /// The value as a number on the axis. On a logarithmic scale, 0 has none.
    pub(super) fn height(self, value: Wide) -> Option<f64> {
        match self {
            Self::Linear { exponent } => Some(value.over_power_of_two(exponent) * in_decimal(exponent).0),
            Self::Logarithmic => Some(value.decades()).filter(|height| height.is_finite()),
        }
    }

    /// The axis that shows these heights, with room around them.
    pub(super) fn axis(self, heights: [f64; 2], length: f64) -> Axis {
        let numbers = match self {
            Self::Linear { exponent } => Numbers::Times(in_decimal(exponent).1),
            Self::Logarithmic => Numbers::Decades,
        };
        Axis::vertical(padded(heights, 0.05), numbers, length)
    }

    /// What the axis shows of the quantity with this name.
    pub(super) fn caption(self, name: &str, has_negative: bool) -> String {
        match self {
            Self::Linear { .. } => name.to_owned(),
            Self::Logarithmic if has_negative => format!("|{name}|, logarithmic scale"),
            Self::Logarithmic => format!("{name}, logarithmic scale"),
        }
    }
}

/// 2^exponent as a factor and a power of ten.
fn in_decimal(exponent: i64) -> (f64, i64) {
    let decades = exponent as f64 * LOG10_2;
    (10f64.powf(decades.fract()), decades as i64)
}
