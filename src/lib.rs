//! Exact work with linear differential, difference and q-difference operators.
//!
//! # Example: find the polynomial solutions of an equation
//!
//! ```
//! use indicial::prelude::*;
//!
//! let equation = Equation::parse(&Differential::new(Rationals), "(1-x^2)*y'' - 2*x*y' + 12*y = 0")?;
//! let solutions = solve::polynomial(&equation, &Power, &Limits::default())?;
//! assert_eq!(solutions.basis[0].to_string(), "x^3 - 3/5*x");
//! # Ok::<(), Error>(())
//! ```
//!
//! Every algorithm is written once, against four traits:
//!
//! | trait | states | built in |
//! | --- | --- | --- |
//! | [`Field`] | scalar arithmetic | [`Rationals`], [`CompactRationals`], [`PrimeField`], [`RationalFunctions`], [`Extension`], [`NumberField`], [`Tower`], [`NumField`] |
//! | [`OreAlgebra`] | how the generator passes a polynomial | [`Differential`], [`Shift`], [`QShift`], [`Euler`](algebras::Euler), [`ForwardDifference`](algebras::ForwardDifference), [`StepShift`](algebras::StepShift), [`Jackson`](algebras::Jackson), [`AffineAlgebra`](algebras::AffineAlgebra) |
//! | [`CompatibleBasis`] | how `x` and the generator act on a basis | [`Power`], [`Falling`], [`QFalling`], [`Binomial`], [`Rising`](bases::Rising), [`Chebyshev`](bases::Chebyshev), [`Legendre`](bases::Legendre), [`Hermite`](bases::Hermite), [`Laguerre`](bases::Laguerre), [`Gegenbauer`](bases::Gegenbauer), [`Jacobi`](bases::Jacobi), [`ThreeTerm`](bases::ThreeTerm), [`Newton`](bases::Newton) |
//! | [`InducibleOperator`] | the induced recurrence | [`Operator`], [`Equation`], [`SeriesEquation`] |
//!
//! For an answer without choosing types, there is the module `job`. To stop a computation, there is [`control`].
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli` (default) | the `indicial` binary |
//! | `job` (default) | the module `job`: every command as a request and a report, with serde |
//! | `parallel` (default) | threads for large inputs |
//! | `serde` (default) | the module `serial`: polynomials, operators and equations through serde; `job` turns it on |
//! | `gmp` | GMP for long integers, and the field `GmpRationals`; links LGPL code, and needs a C compiler and `m4` |
//! | `laws` | the module `laws`, which tests your own fields, algebras and bases |

mod arithmetic;
pub mod asymptotics;
pub mod ball;
mod basis;
pub mod calculus;
pub mod closed_form;
pub mod control;
pub mod darboux;
pub mod definite;
mod error;
pub mod factor;
mod families;
mod field;
pub mod formula;
pub mod holonomic;
mod induction;
mod infix;
mod integer;
#[cfg(feature = "job")]
pub mod job;
#[cfg(feature = "laws")]
pub mod laws;
mod letters;
mod matrix;
mod modular;
pub mod multivariate;
pub mod numeric;
pub mod ode;
mod ore;
#[cfg(feature = "job")]
mod plot;
mod poly;
mod polygon;
mod rationals;
pub mod sequence;
#[cfg(feature = "serde")]
pub mod serial;
mod series;
pub mod solve;
mod sorting;
mod sparse;
pub mod summation;
pub mod syntax;
pub mod telescoping;
pub mod toeplitz;
mod tower;

pub use basis::{Action, Binomial, CompatibleBasis, Falling, IndexRing, Power, QFalling};
pub use control::{Limit, Limits};
pub use error::{Error, ErrorKind, Result};
pub use field::{Field, NumField, PrimeField, Reduction};
pub use induction::{Indicial, Induced, InducibleOperator, Recurrence, SeriesEquation};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use ore::{Bezout, Differential, Division, Equation, Operator, OreAlgebra, PseudoLinear, QShift, Shift};
pub use poly::{Factorization, IntegerRoots, Polynomial};
#[cfg(feature = "gmp")]
pub use rationals::GmpRationals;
pub use rationals::{CompactRational, CompactRationals, Rationals};
pub use series::{End, Series};
pub use tower::{
    Adjunction, AlgebraicNumber, Bivariate, Extension, NumberField, RationalFunction, RationalFunctions, Tower,
    TowerElement, denominator_parts,
};

/// Every built-in algebra, and the reduction of any other to that of D, S or Q.
pub mod algebras {
    pub use crate::ore::{
        AffineAlgebra, Differential, Euler, ForwardDifference, Jackson, QShift, Reducible, Shift, Standard,
        StandardForm, StepShift,
    };
}

/// Every built-in basis, the constructors for more, and the conversion between them.
pub mod bases {
    pub use crate::basis::{Adapted, Binomial, Conversion, Falling, Power, QFalling, StandardBasis};
    pub use crate::families::{
        Chebyshev, Gegenbauer, GeneralizedLaguerre, Hermite, Jacobi, Laguerre, Legendre, Newton, Rising, Structure,
        ThreeTerm,
    };
}

/// The traits, the common types and the solver modules, for `use indicial::prelude::*`.
pub mod prelude {
    pub use crate::{
        Action, BigInt, BigRational, Binomial, CompatibleBasis, Differential, End, Equation, Error, ErrorKind,
        Extension, Factorization, Falling, Field, InducibleOperator, IntegerRoots, Limit, Limits, Operator, OreAlgebra,
        Polynomial, Power, PrimeField, QFalling, QShift, RationalFunction, RationalFunctions, Rationals, Series,
        SeriesEquation, Shift, asymptotics, factor, sequence, solve,
    };
}

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/asymptotics.md")]
#[doc = include_str!("../docs/bases.md")]
#[doc = include_str!("../docs/closed-forms.md")]
#[doc = include_str!("../docs/differential-equations.md")]
#[doc = include_str!("../docs/extending.md")]
#[doc = include_str!("../docs/fields.md")]
#[doc = include_str!("../docs/formulas.md")]
#[doc = include_str!("../docs/guessing.md")]
#[doc = include_str!("../docs/holonomic.md")]
#[doc = include_str!("../docs/limits.md")]
#[doc = include_str!("../docs/numerics.md")]
#[doc = include_str!("../docs/operators.md")]
#[doc = include_str!("../docs/sequences.md")]
#[doc = include_str!("../docs/series.md")]
#[cfg_attr(feature = "job", doc = include_str!("../docs/jobs.md"))]
#[cfg_attr(feature = "serde", doc = include_str!("../docs/rust-api.md"))]
struct Manual;
