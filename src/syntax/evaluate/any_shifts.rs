//! Difference equations whose shifts need not be integers.

use super::{Builder, Operators, evaluate, fold, multiply_out, nonlinear};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::Shift;
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::Elementary;
use crate::summation::{DifferenceOperator, ExponentialPolynomial, ShiftEquation};
use crate::syntax::Input;
use crate::syntax::roles::{Function, Shape, Term};
use crate::syntax::tree::Span;
use crate::tower::RationalFunction;

/// `coefficient·u(x + shift)·exp(rate·x)`, where the unknown may be absent.
#[derive(Clone)]
struct Monomial<K: Field> {
    shift: Option<K::Element>,
    rate: K::Element,
    coefficient: RationalFunction<K>,
}

struct Monomials<'a, K: Field> {
    k: &'a K,
    plain: Operators<'a, K>,
}

fn is_exponential(shape: &Shape) -> bool {
    matches!(shape, Shape::Call(Function::Elementary(Elementary::Exp), _))
}

fn not_exponential() -> Error {
    Error::unsupported("the right side must be a sum of terms polynomial*exp(constant*variable)")
}

impl<K: Field> Monomials<'_, K> {
    fn monomial(&self, shift: Option<K::Element>, coefficient: RationalFunction<K>) -> Monomial<K> {
        Monomial { shift, rate: self.k.zero(), coefficient }
    }

    fn linear(&self, term: &Term, fits: impl Fn(&Polynomial<K>) -> bool, wanted: &str) -> Result<Polynomial<K>> {
        let p = self.plain.rational_function(term)?.to_polynomial().filter(|p| p.deg() <= 1 && fits(p));
        p.ok_or_else(|| Error::unsupported(format!("expected {wanted} here")).at(&term.span))
    }

    fn times(&self, a: &Monomial<K>, b: &Monomial<K>) -> Result<Monomial<K>> {
        if a.shift.is_some() && b.shift.is_some() {
            return Err(nonlinear());
        }
        let shift = a.shift.clone().or(b.shift.clone());
        Ok(Monomial { shift, rate: self.k.add(&a.rate, &b.rate), coefficient: &a.coefficient * &b.coefficient })
    }

    fn of_operator(&self, term: &Term) -> Result<Vec<Monomial<K>>> {
        let value = evaluate(&self.plain, term)?;
        let (applied, free) = match value.applied {
            Some(applied) => (applied, value.free),
            None => (value.free, Default::default()),
        };
        let shifted = applied.iter().map(|(power, c)| (Some(self.k.integer(*power)), c));
        let all = shifted.chain(free.values().map(|c| (None, c)));
        Ok(all.filter_map(|(shift, c)| Some(self.monomial(shift, c.exact(self.k)?))).collect())
    }
}

impl<K: Field> Builder for Monomials<'_, K> {
    type Value = Vec<Monomial<K>>;

    fn limits(&self) -> &Limits {
        self.plain.limits()
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Self::Value>> {
        if term.has_generator() {
            return self.of_operator(term).map(Some);
        }
        let is_rational = !term.has_unknown() && !term.contains(&is_exponential);
        is_rational.then(|| Ok(vec![self.monomial(None, self.plain.rational_function(term)?)])).transpose()
    }

    fn atom(&self, term: &Term) -> Result<Self::Value> {
        let (k, one) = (self.k, RationalFunction::one(self.k));
        Ok(vec![match &term.shape {
            Shape::Unknown(0, None) => self.monomial(Some(k.zero()), one),
            Shape::Unknown(0, Some(argument)) => {
                let argument =
                    self.linear(argument, |p| k.is_one(&p.coefficient(1)), "the variable plus a constant")?;
                self.monomial(Some(argument.coefficient(0)), one)
            }
            Shape::Call(_, arguments) if is_exponential(&term.shape) => {
                let is_multiple = |p: &Polynomial<K>| k.is_zero(&p.coefficient(0));
                let rate = self.linear(&arguments[0], is_multiple, "a constant times the variable")?.coefficient(1);
                Monomial { shift: None, rate, coefficient: one }
            }
            _ if term.has_unknown() => {
                return Err(Error::invalid("expected a difference equation that is linear in the unknown"));
            }
            _ => return Err(not_exponential()),
        }])
    }

    fn sum(&self, terms: Vec<(bool, Self::Value)>) -> Result<Self::Value> {
        let signed =
            |negative: bool, m: Monomial<K>| if negative { Monomial { coefficient: -m.coefficient, ..m } } else { m };
        Ok(terms
            .into_iter()
            .flat_map(|(negative, value)| value.into_iter().map(move |m| signed(negative, m)))
            .collect())
    }

    fn product(&self, factors: Vec<(Self::Value, &Span)>) -> Result<Self::Value> {
        fold(factors, |left, right| multiply_out(left, right, |a, b| self.times(a, b)))
    }

    fn reciprocal(&self, value: Self::Value) -> Result<Self::Value> {
        let [Monomial { shift: None, rate, coefficient }] = &value[..] else {
            return Err(Error::invalid("the equation is not linear, or divides by a sum of exponentials"));
        };
        let coefficient = coefficient.inverse().ok_or_else(Error::division_by_zero)?;
        Ok(vec![Monomial { shift: None, rate: self.k.neg(rate), coefficient }])
    }

    fn power(&self, base: Self::Value, _: u64) -> Result<Self::Value> {
        Err(if base.iter().any(|m| m.shift.is_some()) { nonlinear() } else { not_exponential() })
    }
}

type ShiftedTerms<K> = Vec<(<K as Field>::Element, Polynomial<K>)>;

impl Input {
    /// The equation as one with arbitrary shifts, such as `u(x + 1/2)`, and with its denominators cleared.
    ///
    /// # Example: read the two sides of an equation with a half step
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("u(x + 1/2) + u(x)/x = exp(2*x)", &Notation::default(), &Limits::default())?;
    /// let (operator, right) = input.difference_equation(&Rationals)?;
    /// // Both sides are multiplied by x.
    /// assert_eq!((operator.degree(), right.terms()), (1, &[(Rationals.integer(2), Polynomial::x(&Rationals))][..]));
    /// # Ok::<(), Error>(())
    /// ```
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
    /// # Example: read a difference, whose leading coefficients cancel
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("u(x + 1/3) - u(x) = 1", &Notation::default(), &Limits::default())?;
    /// assert!(input.difference_equation(&Rationals).is_err());
    /// let solutions = input.shift_equation(&Rationals)?.polynomial_solutions(&Limits::default())?;
    /// assert_eq!(solutions.particular.found().map(ToString::to_string), Some("3*x".into()));
    /// # Ok::<(), Error>(())
    /// ```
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
        let builder = Monomials { k: field, plain: self.operators(&algebra) };
        let sides = self.sides.iter().enumerate().map(|(i, side)| Ok((i > 0, evaluate(&builder, side)?)));
        let monomials = builder.sum(sides.collect::<Result<_>>()?)?;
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
