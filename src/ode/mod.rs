//! Closed forms of linear differential equations.
//!
//! [`DifferentialEquation::solve`] factors the operator, and solves the factors by exponentials, integrals and special
//! functions. `docs/differential-equations.md` says what it finds and how.

mod answer;
mod chain;
mod change;
mod complement;
mod cuts;
mod elimination;
mod exponentials;
mod limits;
mod particular;
mod root_sums;
mod second;
mod solver;
mod space;
mod symmetric;
mod two_terms;
mod values;

pub use answer::{Answer, Degeneracy, Outcome, Solution};

use crate::control::Limits;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// The equation `Σ coefficients[i]·y⁽ⁱ⁾ = right` for a function `y`, with the values that it is to take.
///
/// # Example: solve Bessel's equation, and drive an oscillator
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::ode::DifferentialEquation;
/// use indicial::prelude::*;
///
/// let coefficients = ["x^2 - nu^2", "x", "x^2"].map(|text| text.parse::<Formula>().unwrap());
/// let answer = DifferentialEquation::new("x", coefficients).solve(&Rationals, &Limits::default())?;
/// assert_eq!(answer.basis, ["besselj(nu, x)".parse()?, "bessely(nu, x)".parse()?]);
/// assert_eq!(answer.liouvillian, Some(false));
///
/// let driven = DifferentialEquation::new("x", [1, 0, 1]).with_right_side("cos(x)".parse::<Formula>()?);
/// let answer = driven.with_value(0, 0, 0).with_value(1, 0, 0).solve(&Rationals, &Limits::default())?;
/// assert_eq!(answer.solution().map(Formula::to_string).as_deref(), Some("x*sin(x)/2"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DifferentialEquation {
    variable: String,
    coefficients: Vec<Formula>,
    right: Formula,
    values: Vec<Value>,
    /// Whether the values are the first coefficients of a power series, and leave no other free.
    is_series: bool,
}

/// The limit of a derivative at a point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Value {
    derivative: usize,
    point: Formula,
    value: Formula,
}

impl DifferentialEquation {
    /// The homogeneous equation with these coefficients, from that of `y` up.
    pub fn new(variable: &str, coefficients: impl IntoIterator<Item: Into<Formula>>) -> Self {
        let coefficients = coefficients.into_iter().map(Into::into).collect();
        Self { variable: variable.to_owned(), coefficients, right: 0.into(), values: Vec::new(), is_series: false }
    }

    /// The same with this right side.
    #[must_use]
    pub fn with_right_side(self, right: impl Into<Formula>) -> Self {
        Self { right: right.into(), ..self }
    }

    /// The same with one more initial or boundary value of a derivative. At a singular point it is a limit, from the
    /// side of the other points or else from the right. The point may be [infinite](crate::formula::Constant::Infinity).
    #[must_use]
    pub fn with_value(mut self, derivative: usize, point: impl Into<Formula>, value: impl Into<Formula>) -> Self {
        self.values.push(Value { derivative, point: point.into(), value: value.into() });
        self
    }

    /// The same for the power series at 0 that starts with these coefficients. They must be enough to fix it.
    #[must_use]
    pub fn with_series(self, coefficients: impl IntoIterator<Item: Into<Formula>>) -> Self {
        let value = |(derivative, coefficient): (usize, Formula)| {
            let factorial = crate::formula::Function::Factorial.of([(derivative as i64).into()]);
            Value { derivative, point: 0.into(), value: coefficient * factorial }
        };
        let values = coefficients.into_iter().map(Into::into).enumerate().map(value).collect();
        Self { values, is_series: true, ..self }
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The distinct points of the values.
    pub fn points(&self) -> Vec<Formula> {
        let points: std::collections::BTreeSet<_> = self.values.iter().map(|value| value.point.clone()).collect();
        points.into_iter().collect()
    }

    /// The closed forms. Symbols are the field's [generators](crate::Field::generators), or else independent parameters.
    /// Algebraic numbers and other constants are adjoined as they are needed. A search that passes a limit leaves the
    /// answer [cut short](Answer::is_cut_short).
    ///
    /// # Errors
    /// If all coefficients are 0, a formula divides by zero, or a constant cannot be adjoined.
    pub fn solve<K: IntegerRoots + Factorization>(&self, field: &K, limits: &Limits) -> Result<Answer> {
        self.solve_in_tower(&Tower::new(field.clone()), limits)
    }
}
