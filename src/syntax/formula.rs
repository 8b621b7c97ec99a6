//! Expressions without an unknown or a generator.

use std::collections::BTreeSet;

use super::evaluate::Operators;
use super::roles::{Resolver, Roles, Shape, Style, Term, names, print};
use super::statements::{self, Asides};
use super::tree::Expr;
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{AlgebraExt, Differential};
use crate::poly::Polynomial;
use crate::rationals::Rationals;
use crate::tower::RationalFunction;

/// A number, a polynomial or another expression that has been read, but not yet evaluated in a field.
///
/// # Example: read a pasted fraction
///
/// ```
/// use indicial::syntax::Formula;
/// use indicial::{Limits, Rationals};
///
/// let formula = Formula::read("(t² − 1)/(2t + 2)", Some("t"), &[], &Limits::default())?;
/// assert_eq!(formula.rational_function(&Rationals)?.format("t"), "1/2*t - 1/2");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    pub(super) term: Term,
    pub(super) roles: Roles,
    pub(super) warnings: Vec<String>,
    pub(super) limits: Limits,
}

impl Formula {
    /// Reads a formula. The `symbols` are names that others may be products of, as in `xy`.
    ///
    /// # Example: read xy as a product of two known symbols
    ///
    /// ```
    /// use indicial::Limits;
    /// use indicial::syntax::Formula;
    ///
    /// let formula = Formula::read("2xy + t", Some("t"), &["x", "y"], &Limits::default())?;
    /// assert_eq!(formula.parameters(), ["x", "y"]);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed or passes a limit.
    pub fn read(text: &str, variable: Option<&str>, symbols: &[&str], limits: &Limits) -> Result<Self> {
        names::require_name(variable, "variable")?;
        let mut asides = Asides::default();
        let formulas = statements::formulas(text, &mut asides, limits)?;
        if let Some(second) = formulas.get(1) {
            return Err(Error::invalid("expected one expression, but more follows").at(&second.span));
        }
        let mut formula = Self::of(&formulas[0], variable, symbols, &Style::of(text), limits)?;
        // Without a variable, it would be the derivative of a constant, which nobody means.
        if variable.is_none() && formula.term.contains(&|shape| matches!(shape, Shape::Derivative(..))) {
            return Err(Error::invalid("a derivative cannot stand here").at(&formula.term.span));
        }
        formula.warnings.splice(..0, asides.warnings(text));
        Ok(formula)
    }

    pub(super) fn of(
        expr: &Expr,
        variable: Option<&str>,
        symbols: &[&str],
        style: &Style,
        limits: &Limits,
    ) -> Result<Self> {
        let known: Vec<_> = symbols.iter().map(|name| (*name).to_owned()).collect();
        let roles = Roles::of_formula(expr, variable.unwrap_or(""), &known, style);
        let mut resolver = Resolver::new(&roles);
        let (term, warnings) = (resolver.resolve(expr)?, resolver.warnings);
        Ok(Self { term, roles, warnings, limits: limits.clone() })
    }

    pub(super) fn term(&self) -> &Term {
        &self.term
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The names other than the variable, sorted.
    pub fn parameters(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        self.term.collect_parameters(&mut names);
        names.into_iter().collect()
    }

    /// Places that were read in one of two plausible ways.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Replaces a parameter by a value.
    pub fn substitute(&mut self, parameter: &str, value: &Self) {
        self.term.replace(&Shape::Parameter(parameter.to_owned()), &value.term.shape);
    }

    /// The formula with integers in place of some parameters.
    #[must_use]
    pub fn at(&self, values: &[(&str, i64)]) -> Self {
        let mut formula = self.clone();
        for (name, value) in values {
            formula
                .term
                .replace(&Shape::Parameter((*name).to_owned()), &Shape::Number(Rationals.integer(*value).into()));
        }
        formula
    }

    /// The value of a formula without the variable. Its parameters must be the field's [generators](Field::generators).
    ///
    /// # Example: evaluate a formula at integers
    ///
    /// ```
    /// use indicial::syntax::Formula;
    /// use indicial::{Limits, Rationals};
    ///
    /// let formula = Formula::read("(a + 1)/b^2", None, &[], &Limits::default())?;
    /// assert_eq!(formula.at(&[("a", 5), ("b", 4)]).value(&Rationals)?.to_string(), "3/8");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not an element of the field, or passes a limit.
    pub fn value<K: Field>(&self, field: &K) -> Result<K::Element> {
        Operators::new(Differential::new(field.clone()).rule(), &self.limits).scalar(&self.term)
    }

    /// The formula as a rational function of its variable.
    ///
    /// # Example: bring fractions over one denominator
    ///
    /// ```
    /// use indicial::syntax::Formula;
    /// use indicial::{Limits, Rationals};
    ///
    /// let formula = Formula::read("1/n - 1/(n + 1)", Some("n"), &[], &Limits::default())?;
    /// assert_eq!(formula.rational_function(&Rationals)?.format("n"), "1/(n^2 + n)");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not one over this field, or passes a limit.
    pub fn rational_function<K: Field>(&self, field: &K) -> Result<RationalFunction<K>> {
        Operators::new(Differential::new(field.clone()).rule(), &self.limits).rational_function(&self.term)
    }

    /// The formula as a polynomial in its variable.
    ///
    /// # Example: expand a power modulo a prime
    ///
    /// ```
    /// use indicial::syntax::Formula;
    /// use indicial::{Limits, PrimeField};
    ///
    /// let formula = Formula::read("(x + 1)^5", Some("x"), &[], &Limits::default())?;
    /// assert_eq!(formula.polynomial(&PrimeField::new(5)?)?.to_string(), "x^5 + 1");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not one over this field, or passes a limit.
    pub fn polynomial<K: Field>(&self, field: &K) -> Result<Polynomial<K>> {
        self.rational_function(field)?
            .to_polynomial()
            .ok_or_else(|| Error::invalid("expected a polynomial").at(&self.term.span))
    }
}

/// The formula as it was understood, in plain infix text.
impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&print::plain(&self.term, &self.roles))
    }
}
