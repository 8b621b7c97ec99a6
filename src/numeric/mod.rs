//! Certified values of solutions, by analytic continuation. Every result is a [ball](crate::ball) that holds the true one.
//!
//! A path is cut into steps, each within the disc of a series. The series is summed by the recurrence that the equation
//! induces, and a majorant bounds both its tail and the effect of rounding. If the ball comes out too wide, all is done
//! again with more bits.
//!
//! # Example: evaluate Bessel's J₀ from its singular point
//!
//! ```
//! use indicial::numeric::Solution;
//! use indicial::prelude::*;
//!
//! let bessel = Equation::parse(&Differential::new(Rationals), "x*y'' + y' + x*y = 0")?;
//! let equation = indicial::ode::DifferentialEquation::of(&bessel, "x").with_value(0, 0, 1);
//! let value = Solution::new(&equation, &Limits::default())?.evaluate(&[25.into()], 30)?;
//! assert_eq!(value.ball.to_decimal(30).unwrap().real, "0.09626678327595811617350334075402");
//! # Ok::<(), Error>(())
//! ```

mod boundary;
mod conditions;
mod exact;
mod expansion;
mod fixed;
mod generating;
mod geometry;
#[cfg(feature = "job")]
mod graph;
mod initial;
mod integers;
mod local;
mod majorant;
mod partial_sum;
mod path;
mod planner;
mod point;
mod precision;
mod route;
mod site;
mod solution;
mod splitting;
mod step;
mod summation;
#[cfg(test)]
mod tests;
mod transition;
mod words;

pub use conditions::{conditions, convergence_radius};
#[cfg(feature = "job")]
pub(crate) use exact::local_variable;
pub(crate) use exact::require_numbers;
pub use generating::GeneratingFunction;
#[cfg(feature = "job")]
pub(crate) use precision::check_digits;
pub use precision::constant;
pub(crate) use precision::{Significant, refine};
pub use site::BasisMember;
pub use solution::{Solution, Value};
pub use transition::{Transition, singular_points, transition};
