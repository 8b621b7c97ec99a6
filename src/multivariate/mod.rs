//! Polynomials over Z in several variables: arithmetic, greatest common divisors and factorization.
//!
//! The parameters of a [`Tower`](crate::Tower) over Q are one field of fractions of these.
//!
//! # Example: cancel and factor
//!
//! ```
//! use indicial::multivariate::SparsePolynomial;
//!
//! let [a, b, c] = [0, 1, 2].map(|i| SparsePolynomial::variable(3, i));
//! let cubes = a.pow(3) + b.pow(3) + c.pow(3) - SparsePolynomial::constant(3, &3.into()) * &a * &b * &c;
//! let sum = &a + &b + &c;
//! assert_eq!(cubes.gcd(&(&sum * &a)), sum);
//! let (_, factors) = cubes.factor()?;
//! assert_eq!(factors[1].0.format(&["a", "b", "c"]), "c^2 - b*c - a*c + b^2 - a*b + a^2");
//! # Ok::<(), indicial::Error>(())
//! ```

mod denominator;
mod evaluation;
mod factor;
mod fraction;
mod gcd;
mod images;
mod interpolation;
mod lines;
mod strides;
mod text;

use denominator::Denominator;
pub(crate) use evaluation::Evaluator;
pub(crate) use fraction::{Below, Fraction};
pub(crate) use images::value_at;
pub(crate) use interpolation::{Degrees, Interpolation, Plans, Support};

pub use crate::sparse::SparsePolynomial;
