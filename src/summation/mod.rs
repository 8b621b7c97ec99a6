//! Difference equations with arbitrary shifts, and sums of hypergeometric terms.

mod answer;
mod any_shifts;
mod breaks;
mod class;
mod classical;
mod contiguous;
mod convergence;
mod decimals;
mod direct;
mod estimate;
mod exponential;
mod facts;
mod mednykh;
mod range;
pub(crate) mod reducer;
mod reduction;
mod run;
mod short;
mod sum;
mod tables;
mod term;
mod value;
mod written;

pub use any_shifts::ShiftEquation;
pub use classical::{ClassicalSum, binomial_sum, factorial_sum, partial_row_sum};
pub use convergence::ExponentialPolynomial;
pub use decimals::Decimals;
pub(crate) use decimals::rational_terms;
pub(crate) use estimate::Estimate;
pub use exponential::{ExactSolution, ExponentialPart, ExponentialSum};
pub use mednykh::{DifferenceOperator, Solvability};
pub use reduction::Telescoping;
pub use sum::{Bound, Condition, Sum, sum};
pub use tables::Tables;
pub use term::Hypergeometric;
