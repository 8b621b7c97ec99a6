//! Formulas as polynomials in two variables.

use super::{Builder, Operators, evaluate, fold};
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::ore::{AlgebraExt, Differential};
use crate::syntax::Formula;
use crate::syntax::roles::{Shape, Term};
use crate::syntax::tree::Span;
use crate::tower::Bivariate;

impl Formula {
    /// The formula as a polynomial in the two parameters with these names.
    ///
    /// # Example: expand a polynomial in two letters of your choice
    ///
    /// ```
    /// use indicial::syntax::Formula;
    /// use indicial::{Limits, Rationals};
    ///
    /// let formula = Formula::read("(u + v)(u - v)", None, &["u", "v"], &Limits::default())?;
    /// assert_eq!(formula.bivariate(&Rationals, ["u", "v"])?.format("u", "v"), "u^2 - v^2");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not one over this field, or passes a limit.
    pub fn bivariate<K: Field>(&self, field: &K, names: [&str; 2]) -> Result<Bivariate<K>> {
        let algebra = Differential::new(field.clone());
        evaluate(&Polynomials { field, names, scalars: Operators::new(algebra.rule(), self.limits()) }, self.term())
    }
}

struct Polynomials<'a, K: Field> {
    field: &'a K,
    names: [&'a str; 2],
    scalars: Operators<'a, K>,
}

impl<K: Field> Polynomials<'_, K> {
    fn check(&self, degree: f64, height: f64) -> Result<()> {
        self.limits().check(Limit::Order, degree as u64, "the total degree")?;
        self.limits().check_size(cost::bivariate(degree, height), "this polynomial")
    }

    fn not_polynomial(&self) -> Error {
        Error::invalid(format!("expected a polynomial in {} and {}", self.names[0], self.names[1]))
    }
}

impl<K: Field> Builder for Polynomials<'_, K> {
    type Value = Bivariate<K>;

    fn limits(&self) -> &Limits {
        self.scalars.limits()
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Bivariate<K>>> {
        let is_variable =
            |shape: &Shape| matches!(shape, Shape::Parameter(name) if self.names.contains(&name.as_str()));
        let scalar = (!term.contains(&is_variable)).then(|| self.scalars.scalar(term)).transpose()?;
        Ok(scalar.map(|c| Bivariate::constant(self.field, c)))
    }

    fn atom(&self, term: &Term) -> Result<Bivariate<K>> {
        match &term.shape {
            Shape::Parameter(name) if name == self.names[0] => Ok(Bivariate::x(self.field)),
            Shape::Parameter(_) => Ok(Bivariate::y(self.field)),
            _ => Err(self.not_polynomial()),
        }
    }

    fn sum(&self, terms: Vec<(bool, Bivariate<K>)>) -> Result<Bivariate<K>> {
        let signed = terms.into_iter().map(|(negative, value)| if negative { -value } else { value });
        Ok(generic::balanced(signed.collect(), |a, b| a + b).unwrap_or_else(|| Bivariate::zero(self.field)))
    }

    fn product(&self, factors: Vec<(Bivariate<K>, &Span)>) -> Result<Bivariate<K>> {
        fold(factors, |a, b| self.check((a.deg() + b.deg()) as f64, (a.height() + b.height()) as f64).map(|()| a * b))
    }

    fn reciprocal(&self, value: Bivariate<K>) -> Result<Bivariate<K>> {
        if value.deg() > 0 {
            return Err(self.not_polynomial());
        }
        let inverse = self.field.inverse(&value.coefficient(0, 0)).ok_or_else(Error::division_by_zero)?;
        Ok(Bivariate::constant(self.field, inverse))
    }

    fn power(&self, base: Bivariate<K>, count: u64) -> Result<Bivariate<K>> {
        self.check(base.deg().max(1) as f64 * count as f64, base.height() as f64 * count as f64)?;
        Ok(base.pow(count as usize))
    }
}
