//! All formal solutions at a point, and the growth of sequences.
//!
//! [`exponents`] gives the exponential parts and powers alone, and [`solutions`] adds a lazy series to each. Both give
//! one member of each class of conjugates. [`expansions`] lists the conjugates as formulas, and [`growth`] says which
//! of them lead a sequence.

mod certified;
mod conjugates;
mod digits;
mod exact;
mod expansion;
mod exponent;
mod extrapolation;
mod fit;
mod growth;
mod head;
mod layout;
mod solution;
mod source;

#[cfg(feature = "job")]
pub(crate) use certified::Certifier;
pub use certified::certify;
pub use digits::Digits;
pub(crate) use expansion::Writing;
pub use expansion::{Expansion, Expansions, Root, expansions};
pub use exponent::{GeneralizedExponent, exponents};
pub use growth::{Growth, LeadingTerm, growth};
pub use head::Head;
#[cfg(feature = "job")]
pub(crate) use layout::render_combination;
pub use solution::{FormalSolution, solutions};
pub use source::Expandable;

pub use crate::polygon::ExponentialPart;
