//! Coefficients that are written with functions, or with exponents that are no integers.

use super::coefficient::Coefficient;
use super::{Builder, Operators, nonlinear, nonlinear_under};
use crate::control::{Limit, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::poly::IntegerRoots;
use crate::series::{Elementary, End, Series};
use crate::syntax::roles::{Function, Shape, Term};

/// Where to expand functions such as `exp`. The pointers spare other callers the bound that these need.
pub(super) struct Expansion<K: Field> {
    end: End,
    pub(super) centre: K::Element,
    apply: fn(&Series<K>, Elementary) -> Result<Series<K>>,
    power: fn(&Series<K>, &K::Element) -> Result<Series<K>>,
}

impl<K: IntegerRoots> Expansion<K> {
    pub(super) fn new(end: End, centre: K::Element) -> Self {
        Self { end, centre, apply: Series::apply, power: Series::power }
    }
}

impl<K: Field> Operators<'_, K> {
    pub(super) fn special_function(&self, term: &Term) -> Result<Coefficient<K>> {
        match &term.shape {
            Shape::Power(base, exponent) => {
                self.irrational(term, |expansion| self.series_power(base, self.scalar(exponent), expansion))
            }
            Shape::Call(function, arguments) => self.call(term, *function, arguments),
            Shape::Arbitrary(name, _) => Err(Error::unsupported(format!(
                "{name} is not a known function, so it has no values; only closed-form and solve take an arbitrary one"
            ))),
            _ => Err(Error::invalid("an index stands outside its sum")),
        }
    }

    /// A function that is no rational one: a number if it happens to be one, and otherwise a series.
    fn irrational(
        &self,
        term: &Term,
        expand: impl FnOnce(&Expansion<K>) -> Result<Series<K>>,
    ) -> Result<Coefficient<K>> {
        if let Some(number) = term.to_number(self.limits())? {
            return self.function(&Term::number(number, &term.span));
        }
        if term.has_unknown() {
            return Err(nonlinear());
        }
        match &self.expansion {
            Some(expansion) => expand(expansion).map(Coefficient::Series),
            None if term.has_variable() => Err(Error::unsupported(
                "only closed forms, series solutions and the terms of a sequence allow a coefficient or right side that is not a rational function",
            )),
            None => Err(Error::unsupported(
                "this constant is not in the field; name it as a parameter, or adjoin it with --extension",
            )),
        }
    }

    fn series_power(&self, base: &Term, exponent: Result<K::Element>, expansion: &Expansion<K>) -> Result<Series<K>> {
        let exponent = exponent.map_err(|_| {
            Error::unsupported("a power with the variable in its exponent is not supported, except for e^(…)")
        })?;
        (expansion.power)(&self.function(base)?.series(self.k(), expansion.end), &exponent)
    }

    fn call(&self, term: &Term, function: Function, arguments: &[Term]) -> Result<Coefficient<K>> {
        let k = self.k();
        if let (Function::Binomial | Function::Rising | Function::Falling, [first, count]) = (function, arguments)
            && let Some(count) = count
                .to_integer(self.limits())?
                .filter(|count| *count >= 0 && matches!(first.to_number(self.limits()), Ok(None)))
        {
            return self.progression(function, &self.function(first)?, count);
        }
        if matches!(function, Function::Sum | Function::Product) {
            return Err(Error::unsupported(format!("this {} needs whole numbers as its bounds", function.name())));
        }
        if term.has_unknown() {
            return Err(nonlinear_under(function));
        }
        if matches!(function, Function::Discrete(_) | Function::QPochhammer | Function::QBinomial)
            && term.has_variable()
        {
            let name = function.name();
            return Err(Error::unsupported(format!("{name} of the variable is read only for the terms of a sequence")));
        }
        self.irrational(term, |expansion| {
            let argument = || Ok(self.function(&arguments[0])?.series(k, expansion.end));
            match function {
                Function::Elementary(function) => (expansion.apply)(&argument()?, function),
                Function::Quotient(above, below) => {
                    Ok((expansion.apply)(&argument()?, above)? * (expansion.apply)(&argument()?, below)?.inverse()?)
                }
                Function::Reciprocal(below) => (expansion.apply)(&argument()?, below)?.inverse(),
                Function::Sqrt => self.series_power(
                    &arguments[0],
                    k.inverse(&k.integer(2)).ok_or_else(Error::division_by_zero),
                    expansion,
                ),
                Function::BigO => self.error_term(&arguments[0], expansion),
                _ => Err(Error::unsupported(format!("{} has no series to stand in an equation", function.name()))),
            }
        })
    }

    /// `O(x^k)` is only a small remainder where `x^k` is a power of the local variable.
    fn error_term(&self, argument: &Term, expansion: &Expansion<K>) -> Result<Series<K>> {
        let f = self.rational_function(argument)?;
        let [Some(above), Some(below)] =
            [f.numerator(), f.denominator()].map(|p| p.degree().filter(|&degree| p.valuation() == Some(degree)))
        else {
            return Err(Error::invalid("O(…) must hold a power of the distance from the point of expansion"));
        };
        Ok(Series::truncated(self.k(), expansion.end, above as i64 - below as i64, Vec::new()))
    }

    fn progression(&self, function: Function, first: &Coefficient<K>, count: i64) -> Result<Coefficient<K>> {
        let k = self.k();
        self.limits().check(Limit::Degree, count, "the degree")?;
        self.limits().check_size(cost::linear_factors(count as f64), "the work on this product")?;
        let factor = |i: i64| {
            let step = Coefficient::Monomial(k.integer(if function == Function::Rising { i } else { -i }), 0);
            let divisor =
                Coefficient::Monomial(k.natural(if function == Function::Binomial { i as usize + 1 } else { 1 }), 0);
            Coefficient::sum(vec![first.clone(), step], k, self.limits())?.times(&divisor.inverse(k)?, k, self.limits())
        };
        let product = generic::balanced((0..count).map(factor).collect(), |a, b| a?.times(&b?, k, self.limits()));
        product.unwrap_or_else(|| Ok(Coefficient::Monomial(k.one(), 0)))
    }
}
