//! Formulas as sums of hypergeometric terms, and equations with arbitrary shifts.

use super::evaluate::Evaluator;
use super::term::{Function, Shape, Term};
use super::{Formula, Input};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, generic};
use crate::ore::{AlgebraExt, Differential, Shift};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::series::Elementary;
use crate::summation::{DifferenceOperator, ExponentialPolynomial, Hypergeometric, ShiftEquation};
use crate::tower::RationalFunction;

/// Multiplying out more terms than this is refused.
const MOST_TERMS: usize = 200;

fn multiply_out<T>(left: &[T], right: &[T], times: impl Fn(&T, &T) -> Result<T>) -> Result<Vec<T>> {
    if left.len() * right.len() > MOST_TERMS {
        return Err(Error::unsupported(format!("multiplied out, this exceeds the fixed limit of {MOST_TERMS} terms")));
    }
    left.iter().flat_map(|a| right.iter().map(|b| times(a, b))).collect()
}

impl Formula {
    /// The formula as a sum of hypergeometric terms in its variable.
    ///
    /// # Errors
    /// If it is no such sum, or passes a limit.
    pub fn hypergeometric_terms<K: IntegerRoots + Factorization>(&self, field: &K) -> Result<Vec<Hypergeometric<K>>> {
        summands(
            &Evaluator::new(Differential::new(field.clone()).rule(), self.limits()),
            field,
            self.term(),
            self.limits(),
        )
    }
}

fn summands<K: IntegerRoots + Factorization>(
    plain: &Evaluator<'_, K>,
    k: &K,
    term: &Term,
    limits: &Limits,
) -> Result<Vec<Hypergeometric<K>>> {
    let not_hypergeometric = || Error::unsupported("this is not read as a hypergeometric term");
    match plain.rational_function(term) {
        Err(error) if error.kind() == ErrorKind::Unsupported => {}
        // The reciprocal of a factorial's pole is 0.
        Err(error)
            if error.kind() == ErrorKind::Undefined && term.contains(&|shape| matches!(shape, Shape::Call(..))) => {}
        rational => return Ok(vec![rational?.into()]),
    }
    let read = |term: &Term| summands(plain, k, term, limits);
    let argument = |term: &Term| plain.rational_function(term)?.to_polynomial().ok_or_else(not_hypergeometric);
    let constant = |n: i64| vec![Hypergeometric::from(RationalFunction::constant(k, k.integer(n)))];
    let times =
        |a: &[Hypergeometric<K>], b: &[Hypergeometric<K>]| multiply_out(a, b, |a, b| a.times(b).with_small_exponents());
    let inverse = |terms: Vec<Hypergeometric<K>>| match &terms[..] {
        [only] => Ok(vec![only.inverse().ok_or_else(Error::division_by_zero)?]),
        _ => Err(Error::unsupported("a sum of factorials or powers cannot stand in a denominator")),
    };
    let value = || match &term.shape {
        Shape::Sum(items) => Ok(items
            .iter()
            .map(|(negative, item)| times(&constant(1 - 2 * i64::from(*negative)), &read(item)?))
            .collect::<Result<Vec<_>>>()?
            .concat()),
        Shape::Product(items) => items.iter().try_fold(constant(1), |product, (divides, item)| {
            times(&product, &if *divides { inverse(read(item)?)? } else { read(item)? })
        }),
        Shape::Power(base, exponent) => match exponent.to_integer(limits)? {
            Some(exponent) => {
                let base = if exponent < 0 { inverse(read(base)?) } else { read(base) };
                let count = limits.check(Limit::Order, exponent.unsigned_abs(), "the exponent")?;
                generic::power(Ok(constant(1)), &base, count as u64, |a, b| times(&a.clone()?, &b.clone()?))
            }
            None => Ok(vec![Hypergeometric::power(
                plain.scalar(base).map_err(|_| not_hypergeometric())?,
                &argument(exponent)?,
            )?]),
        },
        Shape::Call(function, arguments) => {
            Ok(vec![match (function, &arguments.iter().map(argument).collect::<Result<Vec<_>>>()?[..]) {
                (Function::Factorial, [a]) => Hypergeometric::factorial(a)?,
                (Function::Gamma, [a]) => Hypergeometric::gamma(a)?,
                (Function::Binomial, [a, b]) => Hypergeometric::binomial(a, b)?,
                (Function::Rising, [a, b]) => Hypergeometric::rising(a, b)?,
                (Function::Falling, [a, b]) => Hypergeometric::rising(&(a - b + Polynomial::one(k)), b)?,
                _ => return Err(not_hypergeometric()),
            }])
        }
        _ => Err(not_hypergeometric()),
    };
    value().map_err(|error| error.at(&term.span))
}

/// `coefficient·u(x + shift)·exp(rate·x)`, where the unknown may be absent.
#[derive(Clone)]
struct Monomial<K: Field> {
    shift: Option<K::Element>,
    rate: K::Element,
    coefficient: RationalFunction<K>,
}

struct ShiftReader<'a, K: Field> {
    k: &'a K,
    plain: Evaluator<'a, K>,
}

impl<K: Field> ShiftReader<'_, K> {
    fn monomial(&self, shift: Option<K::Element>, coefficient: RationalFunction<K>) -> Monomial<K> {
        Monomial { shift, rate: self.k.zero(), coefficient }
    }

    fn linear(&self, term: &Term, fits: impl Fn(&Polynomial<K>) -> bool, wanted: &str) -> Result<Polynomial<K>> {
        let p = self.plain.rational_function(term)?.to_polynomial().filter(|p| p.deg() <= 1 && fits(p));
        p.ok_or_else(|| Error::unsupported(format!("expected {wanted} here")).at(&term.span))
    }

    fn times(&self, left: &[Monomial<K>], right: &[Monomial<K>]) -> Result<Vec<Monomial<K>>> {
        multiply_out(left, right, |a, b| match (&a.shift, &b.shift) {
            (Some(_), Some(_)) => Err(Error::invalid("the equation is not linear in the unknown")),
            (first, second) => Ok(Monomial {
                shift: first.clone().or(second.clone()),
                rate: self.k.add(&a.rate, &b.rate),
                coefficient: &a.coefficient * &b.coefficient,
            }),
        })
    }

    fn read(&self, term: &Term) -> Result<Vec<Monomial<K>>> {
        let (k, one) = (self.k, RationalFunction::one(self.k));
        let is_exponential = |shape: &Shape| matches!(shape, Shape::Call(Function::Elementary(Elementary::Exp), _));
        let value = || match &term.shape {
            _ if term.has_generator() => {
                let value = self.plain.value(term)?;
                let (applied, free) = value
                    .applied
                    .map_or_else(|| (value.free.clone(), Default::default()), |applied| (applied, value.free.clone()));
                let shifts = applied
                    .iter()
                    .map(|(power, c)| (Some(k.integer(*power)), c))
                    .chain(free.values().map(|c| (None, c)));
                Ok(shifts.filter_map(|(shift, c)| Some(self.monomial(shift, c.exact(k)?))).collect())
            }
            _ if !term.has_unknown() && !term.contains(&is_exponential) => {
                Ok(vec![self.monomial(None, self.plain.rational_function(term)?)])
            }
            Shape::Unknown(0, None) => Ok(vec![self.monomial(Some(k.zero()), one.clone())]),
            Shape::Unknown(0, Some(argument)) => {
                let argument =
                    self.linear(argument, |p| k.is_one(&p.coefficient(1)), "the variable plus a constant")?;
                Ok(vec![self.monomial(Some(argument.coefficient(0)), one.clone())])
            }
            Shape::Call(_, arguments) if is_exponential(&term.shape) => {
                let rate = self
                    .linear(&arguments[0], |p| k.is_zero(&p.coefficient(0)), "a constant times the variable")?
                    .coefficient(1);
                Ok(vec![Monomial { shift: None, rate, coefficient: one.clone() }])
            }
            Shape::Sum(items) => {
                let signed = |(negative, item): &(bool, Term)| {
                    self.times(&[self.monomial(None, if *negative { -&one } else { one.clone() })], &self.read(item)?)
                };
                Ok(items.iter().map(signed).collect::<Result<Vec<_>>>()?.concat())
            }
            Shape::Product(items) => {
                items.iter().try_fold(vec![self.monomial(None, one.clone())], |product, (divides, item)| {
                    match (divides, &self.read(item)?[..]) {
                        (false, factor) => self.times(&product, factor),
                        (true, [Monomial { shift: None, rate, coefficient }]) => self.times(
                            &product,
                            &[Monomial {
                                shift: None,
                                rate: k.neg(rate),
                                coefficient: coefficient.inverse().ok_or_else(Error::division_by_zero)?,
                            }],
                        ),
                        _ => Err(Error::invalid("the equation is not linear, or divides by a sum of exponentials")),
                    }
                })
            }
            _ if term.has_unknown() => {
                Err(Error::invalid("expected a difference equation that is linear in the unknown"))
            }
            _ => Err(Error::unsupported("the right side must be a sum of terms polynomial*exp(constant*variable)")),
        };
        value().map_err(|error| error.at(&term.span))
    }
}

type ShiftedTerms<K> = Vec<(<K as Field>::Element, Polynomial<K>)>;

impl Input {
    /// The equation as one with arbitrary shifts, such as `u(x + 1/2)`, and with its denominators cleared.
    ///
    /// # Errors
    /// If it is no such equation, or as for [`DifferenceOperator::new`].
    pub fn difference_equation<K: IntegerRoots>(
        &self,
        field: &K,
    ) -> Result<(DifferenceOperator<K>, ExponentialPolynomial<K>)> {
        let (left, right) = self.shifted_terms(field)?;
        Ok((DifferenceOperator::new(field, left)?, right))
    }

    /// The same for an equation with a rational right side, and with no condition on its leading coefficients.
    ///
    /// # Errors
    /// If it is no such equation.
    pub fn shift_equation<K: IntegerRoots>(&self, field: &K) -> Result<ShiftEquation<K>> {
        let (left, right) = self.shifted_terms(field)?;
        let not_rational = || Error::unsupported("the right side must be a rational function");
        ShiftEquation::new(left, right.to_polynomial().ok_or_else(not_rational)?)
    }

    fn shifted_terms<K: IntegerRoots>(&self, field: &K) -> Result<(ShiftedTerms<K>, ExponentialPolynomial<K>)> {
        let algebra = Shift::new(field.clone());
        let reader = ShiftReader { k: field, plain: self.evaluator(&algebra) };
        let mut monomials = Vec::new();
        for (side, sign) in self.sides().iter().zip([1, -1]) {
            monomials.extend(
                reader
                    .read(side)?
                    .into_iter()
                    .map(|m| Monomial { coefficient: m.coefficient.scale(&field.integer(sign)), ..m }),
            );
        }
        if monomials.iter().any(|m| m.shift.is_some() && !field.is_zero(&m.rate)) {
            return Err(Error::unsupported("the coefficients must be polynomials, without exponentials"));
        }
        let functions: Vec<_> = monomials.iter().map(|m| m.coefficient.clone()).collect();
        let (numerators, denominator) = RationalFunction::over_common_denominator(field, &functions);
        let scale = Polynomial::constant(field, denominator.leading_coefficient());
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (monomial, numerator) in monomials.into_iter().zip(numerators) {
            match monomial.shift {
                Some(shift) => left.push((shift, numerator.quotient(&scale))),
                None => right.push((monomial.rate, -numerator.quotient(&scale))),
            }
        }
        Ok((left, ExponentialPolynomial::new(field, right)))
    }
}
