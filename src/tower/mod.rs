//! Fields that are built on another: rational functions K(t), algebraic extensions K\[α\], and towers of both.

mod bivariate;
mod bivariate_factor;
pub(crate) mod denominators;
mod extension;
mod fraction;
mod function_field;
pub(crate) mod nested;
mod norm;
mod number_field;
mod parameters;
mod partial_fractions;
mod runtime;
mod subfield;

pub use bivariate::Bivariate;
pub use denominators::denominator_parts;
pub use extension::Extension;
pub use fraction::RationalFunction;
pub use function_field::RationalFunctions;
pub use norm::Adjunction;
pub use number_field::{AlgebraicNumber, NumberField};
pub use runtime::{Tower, TowerElement};
