//! Polynomials and rational functions from text, and [`FromStr`].

use std::str::FromStr;

use super::Formula;
use super::roles::{Shape, names};
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::ore::{Equation, Operator, OreAlgebra};
use crate::poly::Polynomial;
use crate::tower::{Bivariate, RationalFunction};

/// A formula whose only names are the variables and the field's generators.
fn read<K: Field>(field: &K, variables: &[&str], text: &str) -> Result<Formula> {
    let generators = field.generators();
    let mut symbols: Vec<_> = generators.iter().map(|(name, _)| name.as_str()).collect();
    for variable in variables {
        names::require_name(Some(variable), "variable")?;
        if symbols.contains(variable) {
            return Err(Error::invalid(format!("{variable} cannot be the variable, since that name is taken")));
        }
        symbols.push(variable);
    }
    // Two variables are parameters to a formula.
    let variable = if let [only] = variables { Some(*only) } else { None };
    let formula = Formula::read(text, variable, &symbols, &Limits::default())?;
    let mut fault = None;
    formula.term.walk(&mut |term| {
        let message = match &term.shape {
            Shape::Parameter(name) if !symbols.contains(&name.as_str()) => {
                format!("{name} is neither the variable {} nor an element of the field", variables.join(" or "))
            }
            // The reader would take x' for 1 and x[2] for 2*x, where other variables are more likely meant.
            Shape::Derivative(..) => "a derivative cannot stand here".to_owned(),
            Shape::Variable | Shape::Parameter(_) if text.as_bytes().get(term.span.end) == Some(&b'[') => {
                "a name cannot have an index here; write * for a product".to_owned()
            }
            _ => return,
        };
        fault.get_or_insert_with(|| Error::invalid(message).at(&term.span));
    });
    fault.map_or(Ok(formula), Err)
}

/// The `value` of a formula that should be `what`.
///
/// No warning can be passed on from here, so a doubtful text is refused, unless it is just how its value prints.
fn accept<T>(formula: &Formula, what: &str, value: Result<T>, prints_as_read: impl Fn(&T) -> bool) -> Result<T> {
    // The evaluator's own refusals speak of equations and solvers.
    let value = value.map_err(|error| match error.span() {
        Some(span) if error.kind() == ErrorKind::Unsupported => {
            Error::invalid(format!("expected {what} over this field")).at(&span)
        }
        _ => error,
    })?;
    match formula.warnings().first() {
        Some(doubt) if !prints_as_read(&value) => Err(Error::invalid(format!("the text is in doubt: {doubt}"))),
        _ => Ok(value),
    }
}

impl<K: Field> Polynomial<K> {
    /// Reads a polynomial in `x`, within the default limits. Other names must be the field's
    /// [generators](Field::generators).
    ///
    /// # Example: read a polynomial with a parameter
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let k = RationalFunctions::new(Rationals, "a");
    /// assert_eq!(Polynomial::parse(&k, "(x - a)(x + a)")?.to_string(), "x^2 - a^2");
    /// assert!(Polynomial::parse(&k, "n^2 - a").is_err());
    /// assert_eq!(Polynomial::parse_in(&k, "n", "n^2 - a")?.degree(), Some(2));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed, is no such polynomial, or can be read in two ways, like `1/2x`. [`Formula`] takes
    /// limits, and reads doubtful text with a warning.
    pub fn parse(field: &K, text: &str) -> Result<Self> {
        Self::parse_in(field, "x", text)
    }

    /// As [`parse`](Self::parse), in another variable. It reads what [`format`](Self::format) prints.
    ///
    /// # Errors
    /// Also if `variable` is no name, or is that of a generator.
    pub fn parse_in(field: &K, variable: &str, text: &str) -> Result<Self> {
        let formula = read(field, &[variable], text)?;
        accept(&formula, "a polynomial", formula.polynomial(field), |value| value.format(variable) == text.trim())
    }
}

impl<K: Field> RationalFunction<K> {
    /// Reads a rational function of `x`, by the rules of [`Polynomial::parse`].
    ///
    /// # Errors
    /// If the text is malformed, is no such function, divides by zero, or can be read in two ways.
    pub fn parse(field: &K, text: &str) -> Result<Self> {
        Self::parse_in(field, "x", text)
    }

    /// As [`parse`](Self::parse), in another variable. It reads what [`format`](Self::format) prints.
    ///
    /// # Errors
    /// Also if `variable` is no name, or is that of a generator.
    pub fn parse_in(field: &K, variable: &str, text: &str) -> Result<Self> {
        let formula = read(field, &[variable], text)?;
        accept(&formula, "a rational function", formula.rational_function(field), |value| {
            value.format(variable) == text.trim()
        })
    }
}

impl<K: Field> Bivariate<K> {
    /// Reads a polynomial in `x` and `y`, by the rules of [`Polynomial::parse`].
    ///
    /// # Errors
    /// If the text is malformed, is no such polynomial, or can be read in two ways.
    pub fn parse(field: &K, text: &str) -> Result<Self> {
        Self::parse_in(field, ["x", "y"], text)
    }

    /// As [`parse`](Self::parse), in other variables. It reads what [`format`](Self::format) prints.
    ///
    /// # Errors
    /// Also if a variable is no name, or is that of a generator or of the other variable.
    pub fn parse_in(field: &K, variables: [&str; 2], text: &str) -> Result<Self> {
        let formula = read(field, &variables, text)?;
        accept(&formula, "a polynomial", formula.bivariate(field, variables), |value| {
            value.format(variables[0], variables[1]) == text.trim()
        })
    }
}

macro_rules! from_str {
    ($($name:ident<$parameter:ident: $bound:ident>),*) => {$(
        #[doc = concat!("As [`", stringify!($name), "::parse`].")]
        impl<$parameter: $bound + Default> FromStr for $name<$parameter> {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::parse(&$parameter::default(), text)
            }
        }
    )*};
}
from_str!(
    Polynomial<K: Field>,
    RationalFunction<K: Field>,
    Bivariate<K: Field>,
    Operator<A: OreAlgebra>,
    Equation<A: OreAlgebra>
);
