//! Formulas as polynomials in two variables.

use super::Formula;
use super::evaluate::Evaluator;
use super::term::{Shape, Term};
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::ore::{AlgebraExt, Differential};
use crate::tower::Bivariate;

impl Formula {
    /// The formula as a polynomial in the two parameters with these names.
    ///
    /// # Errors
    /// If it is not one over this field, or passes a limit.
    pub fn bivariate<K: Field>(&self, field: &K, names: [&str; 2]) -> Result<Bivariate<K>> {
        Reader {
            field,
            names,
            limits: self.limits(),
            scalars: &Evaluator::new(Differential::new(field.clone()).rule(), self.limits()),
        }
        .read(self.term())
    }
}

struct Reader<'a, K: Field> {
    field: &'a K,
    names: [&'a str; 2],
    limits: &'a Limits,
    scalars: &'a Evaluator<'a, K>,
}

impl<K: Field> Reader<'_, K> {
    fn has_variables(&self, term: &Term) -> bool {
        term.contains(&|shape| matches!(shape, Shape::Parameter(name) if self.names.contains(&name.as_str())))
    }

    fn check(&self, degree: f64, height: f64) -> Result<()> {
        self.limits.check(Limit::Order, degree as u64, "the total degree")?;
        self.limits.check_size(cost::bivariate(degree, height), "this polynomial")
    }

    fn read(&self, term: &Term) -> Result<Bivariate<K>> {
        let k = self.field;
        let not_polynomial =
            || Error::invalid(format!("expected a polynomial in {} and {}", self.names[0], self.names[1]));
        let value = match &term.shape {
            _ if !self.has_variables(term) => Ok(Bivariate::constant(k, self.scalars.scalar(term)?)),
            Shape::Parameter(name) => Ok(if name == self.names[0] { Bivariate::x(k) } else { Bivariate::y(k) }),
            Shape::Sum(items) => {
                let signed = items
                    .iter()
                    .map(|(negative, item)| self.read(item).map(|value| if *negative { -value } else { value }));
                Ok(generic::balanced(signed.collect::<Result<_>>()?, |a, b| a + b)
                    .unwrap_or_else(|| Bivariate::zero(k)))
            }
            Shape::Product(items) => {
                items.iter().try_fold(Bivariate::constant(k, k.one()), |product, (divides, item)| match divides {
                    true if self.has_variables(item) => Err(not_polynomial()),
                    true => {
                        Ok(product.scale(&k.inverse(&self.scalars.scalar(item)?).ok_or_else(Error::division_by_zero)?))
                    }
                    false => {
                        let factor = self.read(item)?;
                        self.check((product.deg() + factor.deg()) as f64, (product.height() + factor.height()) as f64)
                            .map(|()| product * factor)
                    }
                })
            }
            Shape::Power(base, exponent) => {
                match exponent.to_integer(self.limits)?.and_then(|n| usize::try_from(n).ok()) {
                    Some(n) => self.read(base).and_then(|base| {
                        self.check(base.deg().max(1) as f64 * n as f64, base.height() as f64 * n as f64)
                            .map(|()| base.pow(n))
                    }),
                    None => Err(not_polynomial()),
                }
            }
            _ => Err(not_polynomial()),
        };
        value.map_err(|error| error.at(&term.span))
    }
}
