//! Formulas as sums of hypergeometric terms.

use super::{Builder, Operators, evaluate, fold, multiply_out};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, generic};
use crate::ore::{AlgebraExt, Differential};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::summation::Hypergeometric;
use crate::syntax::Formula;
use crate::syntax::roles::{Function, Shape, Term};
use crate::syntax::tree::Span;
use crate::tower::RationalFunction;

impl Formula {
    /// The formula as a sum of hypergeometric terms in its variable.
    ///
    /// # Example: take a summand apart into its terms
    ///
    /// ```
    /// use indicial::syntax::Formula;
    /// use indicial::{Limits, Rationals};
    ///
    /// let summand = Formula::read("k*(2^k + k!)", Some("k"), &[], &Limits::default())?;
    /// let terms = summand.hypergeometric_terms(&Rationals)?;
    /// assert_eq!(terms.iter().map(ToString::to_string).collect::<Vec<_>>(), ["k*2^k", "k*k!"]);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is no such sum, or passes a limit.
    pub fn hypergeometric_terms<K: IntegerRoots + Factorization>(&self, field: &K) -> Result<Vec<Hypergeometric<K>>> {
        let algebra = Differential::new(field.clone());
        evaluate(&Summands { k: field, plain: Operators::new(algebra.rule(), self.limits()) }, self.term())
    }
}

struct Summands<'a, K: Field> {
    k: &'a K,
    plain: Operators<'a, K>,
}

fn not_hypergeometric() -> Error {
    Error::unsupported("this is not read as a hypergeometric term")
}

impl<K: IntegerRoots + Factorization> Summands<'_, K> {
    fn constant(&self, n: i64) -> Vec<Hypergeometric<K>> {
        vec![RationalFunction::constant(self.k, self.k.integer(n)).into()]
    }

    fn argument(&self, term: &Term) -> Result<Polynomial<K>> {
        self.plain.rational_function(term)?.to_polynomial().ok_or_else(not_hypergeometric)
    }

    fn times(left: &[Hypergeometric<K>], right: &[Hypergeometric<K>]) -> Result<Vec<Hypergeometric<K>>> {
        multiply_out(left, right, |a, b| a.times(b).with_small_exponents())
    }

    fn call(&self, function: Function, arguments: &[Term]) -> Result<Hypergeometric<K>> {
        if matches!(function, Function::Sum | Function::Product) {
            return Err(not_hypergeometric());
        }
        match (function, &arguments.iter().map(|term| self.argument(term)).collect::<Result<Vec<_>>>()?[..]) {
            (Function::Factorial, [a]) => Hypergeometric::factorial(a),
            (Function::Gamma, [a]) => Hypergeometric::gamma(a),
            (Function::Binomial, [a, b]) => Hypergeometric::binomial(a, b),
            (Function::Rising, [a, b]) => Hypergeometric::rising(a, b),
            (Function::Falling, [a, b]) => Hypergeometric::rising(&(a - b + Polynomial::one(self.k)), b),
            _ => Err(not_hypergeometric()),
        }
    }
}

impl<K: IntegerRoots + Factorization> Builder for Summands<'_, K> {
    type Value = Vec<Hypergeometric<K>>;

    fn limits(&self) -> &Limits {
        self.plain.limits()
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Self::Value>> {
        let has_call = || term.contains(&|shape| matches!(shape, Shape::Call(..)));
        match self.plain.rational_function(term) {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            // The reciprocal of a factorial's pole is 0.
            Err(error) if error.kind() == ErrorKind::Undefined && has_call() => Ok(None),
            rational => Ok(Some(vec![rational?.into()])),
        }
    }

    fn atom(&self, term: &Term) -> Result<Self::Value> {
        Ok(vec![match &term.shape {
            Shape::Power(base, exponent) => {
                let base = self.plain.scalar(base).map_err(|_| not_hypergeometric())?;
                Hypergeometric::power(base, &self.argument(exponent)?)?
            }
            Shape::Call(function, arguments) => self.call(*function, arguments)?,
            _ => return Err(not_hypergeometric()),
        }])
    }

    fn sum(&self, terms: Vec<(bool, Self::Value)>) -> Result<Self::Value> {
        let signed =
            |(negative, value): &(bool, Self::Value)| Self::times(&self.constant(1 - 2 * i64::from(*negative)), value);
        Ok(terms.iter().map(signed).collect::<Result<Vec<_>>>()?.concat())
    }

    fn product(&self, factors: Vec<(Self::Value, &Span)>) -> Result<Self::Value> {
        fold(factors, |a, b| Self::times(a, b))
    }

    fn reciprocal(&self, value: Self::Value) -> Result<Self::Value> {
        match &value[..] {
            [only] => Ok(vec![only.inverse().ok_or_else(Error::division_by_zero)?]),
            _ => Err(Error::unsupported("a sum of factorials or powers cannot stand in a denominator")),
        }
    }

    fn power(&self, base: Self::Value, count: u64) -> Result<Self::Value> {
        self.limits().check(Limit::Order, count, "the exponent")?;
        generic::power(Ok(self.constant(1)), &Ok(base), count, |a, b| Self::times(&a.clone()?, &b.clone()?))
    }
}
