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
pub(crate) use two_terms::theta_form;

use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::formula::Formula;
use crate::ore::{Differential, Equation, OreAlgebra};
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
    /// An equation over any field, whose generators become symbols.
    pub fn of<K: Field>(equation: &Equation<Differential<K>>, variable: &str) -> Self {
        Self::of_any(equation, variable)
    }

    /// The same for an algebra whose generator is known to be the derivative.
    pub(crate) fn of_any<A: OreAlgebra>(equation: &Equation<A>, variable: &str) -> Self {
        let written = |p| Formula::polynomial(p, &Formula::symbol(variable));
        Self::new(variable, equation.operator().numerators().iter().map(written))
            .with_right_side(written(equation.right()))
    }

    /// The same equation with `image` applied to each formula in it, such as a substitution for a parameter.
    #[must_use]
    pub fn map(&self, image: &dyn Fn(&Formula) -> Formula) -> Self {
        let value =
            |own: &Value| Value { derivative: own.derivative, point: image(&own.point), value: image(&own.value) };
        Self {
            variable: self.variable.clone(),
            coefficients: self.coefficients.iter().map(image).collect(),
            right: image(&self.right),
            values: self.values.iter().map(value).collect(),
            is_series: self.is_series,
        }
    }

    /// The coefficients, and then the right side.
    pub(crate) fn sides(&self) -> Vec<Formula> {
        self.coefficients.iter().chain([&self.right]).cloned().collect()
    }

    /// Each value as the derivative, the point and the value there.
    pub(crate) fn values(&self) -> Vec<(usize, Formula, Formula)> {
        self.values.iter().map(|own| (own.derivative, own.point.clone(), own.value.clone())).collect()
    }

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
