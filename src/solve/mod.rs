//! Series, polynomial, rational and Frobenius solutions.
//!
//! Each solver takes an equation, what else the question needs, and the [`Limits`](crate::Limits).
//! It returns [`Solutions`], which keep "none exists" apart from "not determined".

mod evaluation;
mod frobenius;
mod generating;
mod initial;
mod laurent;
pub(crate) mod poles;
mod polynomial;
mod rational;
pub(crate) mod rows;
mod stepper;

pub(crate) use frobenius::sorted_by_root;
pub use frobenius::{FrobeniusSolution, frobenius};
pub use initial::{InitialValue, with_values};
pub use laurent::{laurent, power_series};
pub use poles::PoleBound;
pub use polynomial::polynomial;
pub use rational::{rational, rational_with_values};

use crate::error::Result;
use crate::field::Field;
pub use crate::induction::contract::check_basis;

/// The solutions of an equation within one class of functions, each of type `T`, over the field `K`.
///
/// # Example: read the general solution of an equation with a right side
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Differential::new(Rationals), "x*y' + 2*y = 3*x")?;
/// let solutions = solve::rational(&equation, &Limits::default())?;
/// // Every rational solution is x + c/x².
/// assert_eq!(solutions.particular.found().map(ToString::to_string), Some("x".into()));
/// assert_eq!((solutions.basis.len(), solutions.basis[0].to_string()), (1, "1/x^2".into()));
/// assert!(solutions.complete);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solutions<K: Field, T> {
    /// A basis for the homogeneous equation, in the solver's normal form.
    pub basis: Vec<T>,
    /// A solution of the equation with its right side.
    pub particular: Particular<T>,
    /// Whether the basis is proved to span all the solutions that were asked for.
    pub complete: bool,
    /// Scalars whose being nonzero ruled out a further solution. Over a field with parameters, the answer may
    /// change where one of them vanishes.
    pub obstructions: Vec<K::Element>,
}

/// What is known about a solution of the inhomogeneous equation.
///
/// # Example: prove that the harmonic numbers are no rational function
///
/// ```
/// use indicial::prelude::*;
/// use indicial::solve::Particular;
///
/// let harmonic = Equation::parse(&Shift::new(Rationals), "h(n+1) - h(n) = 1/(n + 1)")?;
/// assert_eq!(solve::rational(&harmonic, &Limits::default())?.particular, Particular::NoneExists);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Particular<T> {
    /// The equation has no right side.
    Homogeneous,
    /// This one. Every other differs from it by a combination of the basis.
    Found(T),
    /// It is proved that the class holds none.
    NoneExists,
    /// Truncated coefficients leave open whether there is one.
    Undetermined,
}

impl<T> Particular<T> {
    /// The solution, if one was found.
    pub fn found(&self) -> Option<&T> {
        if let Self::Found(solution) = self { Some(solution) } else { None }
    }

    /// The same outcome, with a solution converted by `f`.
    pub fn map<U>(self, f: impl FnOnce(T) -> U) -> Particular<U> {
        match self {
            Self::Homogeneous => Particular::Homogeneous,
            Self::Found(solution) => Particular::Found(f(solution)),
            Self::NoneExists => Particular::NoneExists,
            Self::Undetermined => Particular::Undetermined,
        }
    }

    /// As [`map`](Self::map), for a conversion that can fail.
    ///
    /// # Errors
    /// If `f` fails.
    pub fn try_map<U>(self, f: impl FnOnce(T) -> Result<U>) -> Result<Particular<U>> {
        match self {
            Self::Found(solution) => f(solution).map(Particular::Found),
            other => Ok(other.map(|_| unreachable!("there is no solution to convert"))),
        }
    }
}

impl<K: Field, T> Solutions<K, T> {
    /// Converts every solution, the particular one included.
    ///
    /// # Errors
    /// If `f` fails.
    pub fn try_map<U>(self, f: impl Fn(T) -> Result<U>) -> Result<Solutions<K, U>> {
        let Self { basis, particular, complete, obstructions } = self;
        let basis = basis.into_iter().map(&f).collect::<Result<_>>()?;
        Ok(Solutions { basis, particular: particular.try_map(f)?, complete, obstructions })
    }
}
