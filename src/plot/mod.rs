//! Pictures as SVG, drawn with `plotters`. Everything here is in floats, and knows nothing of the mathematics.

mod axis;
mod canvas;
mod graph;
mod lines;
mod plane;
mod portrait;
mod scale;
mod sequence;
#[cfg(test)]
mod tests;
mod wide;

pub(crate) use graph::Graph;
pub(crate) use portrait::{LabelledCurve, Portrait};
pub(crate) use sequence::SequencePlot;
pub(crate) use wide::Wide;

/// A place in a panel, from (0, 0) at the lower left to (1, 1).
pub(crate) type Point = [f64; 2];
