//! Numbers with a proved bound on their error.
//!
//! A [`Ball`] is a centre and a radius, and a [`ComplexBall`] is a pair of them. Every operation returns a ball that
//! holds the result for all numbers in its operands. Where no finite ball is known to do so, as after a division by a
//! ball around 0, the radius is infinite. More bits give a smaller radius.
//!
//! # Example: prove that exp(π·√163) is no integer
//!
//! ```
//! use indicial::ball::{Ball, ComplexBall};
//!
//! let exponent = Ball::pi(200) * Ball::from(163).with_bits(200).sqrt();
//! let value = ComplexBall::from(exponent).exp();
//! assert_eq!(value.to_decimal(31).unwrap().real, "262537412640768743.99999999999925");
//! assert!(!(value - ComplexBall::from(262537412640768744)).contains_zero());
//! ```

mod complex;
mod constants;
mod decimal;
mod elementary;
mod magnitude;
pub(crate) mod matrix;
mod operators;
pub(crate) mod polynomial;
mod real;
mod roots;
mod special;
mod splitting;
mod zeta;

pub use complex::ComplexBall;
pub use decimal::Decimal;
pub(crate) use magnitude::Magnitude;
pub use real::Ball;
pub use roots::isolate_roots;
pub(crate) use roots::rough_roots;
