//! Recurrences whose coefficients stay terms, to be evaluated at one index after another.

use std::ops::RangeInclusive;

use super::{Builder, Operators, evaluate, fold, multiply_out, nonlinear, nonlinear_under};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::ore::{AlgebraExt, Shift};
use crate::rationals::Rationals;
use crate::sequence::{Pointwise, Row};
use crate::syntax::Input;
use crate::syntax::roles::{Function, Generator, Shape, Term};
use crate::syntax::tree::Span;

impl Input {
    /// The input as a recurrence whose coefficients and right side need only have exact values, such as `(-1)^n`,
    /// `n!` or `floor(n/2)`. Its `n` is the variable as it is written.
    ///
    /// # Example: count derangements
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("a(n) = n*a(n-1) + (-1)^n", &Notation::default(), &Limits::default())?;
    /// let (recurrence, first) = (input.pointwise(&Rationals)?, [(0, Rationals.one())].into());
    /// let derangements = recurrence.terms(0, &first, 6, &Limits::default())?;
    /// assert_eq!(derangements, [1, 0, 1, 2, 9, 44].map(|n| Rationals.integer(n)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is no linear recurrence with integer shifts, or passes a limit.
    pub fn pointwise<'a, K: Field>(&'a self, field: &K) -> Result<Pointwise<'a, K>> {
        let monomials = self.monomials()?;
        let shifts = self.shifts(&monomials)?;
        let (lowest, count) = (*shifts.start(), shifts.clone().count());
        let (algebra, k) = (Shift::new(field.clone()), field.clone());
        let row = move |n: i64| {
            let scalars = Operators::new(algebra.rule(), &self.limits);
            let mut row = Row::new(vec![k.zero(); count], k.zero());
            for monomial in &monomials {
                let value = scalars.scalar(&monomial.coefficient.at(&Shape::Variable, n))?;
                if monomial.is_applied {
                    let weight = &mut row.weights[(monomial.shift - lowest) as usize];
                    *weight = k.add(weight, &value);
                } else {
                    row.right = k.sub(&row.right, &value);
                }
            }
            Ok(row)
        };
        Ok(Pointwise::new(field, shifts, self.holds_from, row))
    }

    /// From the lowest shift of the unknown to the highest.
    pub(super) fn shifts(&self, monomials: &[Monomial]) -> Result<RangeInclusive<i64>> {
        let shifts = || monomials.iter().filter(|m| m.is_applied).map(|m| m.shift);
        let (Some(lowest), Some(highest)) = (shifts().min(), shifts().max()) else {
            return Err(Error::invalid("expected a recurrence, but the unknown does not occur"));
        };
        self.limits.check(Limit::Order, highest.abs_diff(lowest), "the order").map(|_| lowest..=highest)
    }

    /// The terms of the left side minus the right one.
    pub(super) fn monomials(&self) -> Result<Vec<Monomial>> {
        let builder = Monomials { limits: &self.limits, commutative: self.commutative };
        let mut sides = Vec::new();
        for (i, side) in self.sides.iter().enumerate() {
            let mut monomials = evaluate(&builder, side)?;
            if self.is_operator(i) {
                monomials.iter_mut().for_each(|monomial| monomial.is_applied = true);
            }
            if monomials.iter().any(|monomial| !monomial.is_applied && monomial.shift != 0) {
                return Err(Error::invalid("a generator stands here without the unknown").at(&side.span));
            }
            sides.push((i > 0, monomials));
        }
        builder.sum(sides)
    }
}

/// `coefficient·S^shift`, applied to the unknown or not.
#[derive(Clone)]
pub(super) struct Monomial {
    pub(super) coefficient: Term,
    pub(super) shift: i64,
    pub(super) is_applied: bool,
}

struct Monomials<'a> {
    limits: &'a Limits,
    commutative: bool,
}

fn integer(n: i64, span: &Span) -> Term {
    Term::number(Rationals.integer(n), span)
}

impl Monomials<'_> {
    /// The `c` in the unknown's argument `n + c`.
    fn offset(&self, argument: &Term) -> Result<i64> {
        let algebra = Shift::new(Rationals);
        let image = Operators::new(algebra.rule(), self.limits).rational_function(argument).ok();
        let is_shift =
            image.and_then(|f| f.to_polynomial()).is_some_and(|p| p.deg() == 1 && Rationals.is_one(&p.coefficient(1)));
        let offset = if is_shift { argument.at(&Shape::Variable, 0).to_integer(self.limits)? } else { None };
        let refusal = || Error::unsupported("the unknown's argument must be the variable plus a whole number");
        let offset = offset.ok_or_else(|| refusal().at(&argument.span))?;
        self.limits.check(Limit::Order, offset.unsigned_abs(), "the order").map(|_| offset)
    }

    fn times(&self, a: &Monomial, b: &Monomial) -> Result<Monomial> {
        let mut moved = b.coefficient.clone();
        match (a.is_applied, b.is_applied) {
            (true, true) => return Err(nonlinear()),
            (true, false) if b.shift != 0 => return Err(Error::invalid("expected a function here, not an operator")),
            (false, _) if a.shift != 0 && !self.commutative => {
                let variable = Term { shape: Shape::Variable, span: moved.span.clone() };
                let image = Shape::Sum(vec![(false, variable), (false, integer(a.shift, &moved.span))]);
                moved.replace(&Shape::Variable, &image);
            }
            _ => {}
        }
        let span = a.coefficient.span.start.min(moved.span.start)..a.coefficient.span.end.max(moved.span.end);
        let mut factors = match &a.coefficient.shape {
            Shape::Product(factors) => factors.clone(),
            _ => vec![(false, a.coefficient.clone())],
        };
        factors.push((false, moved));
        self.limits.check(Limit::Order, (a.shift + b.shift).unsigned_abs(), "the order")?;
        let coefficient = Term { shape: Shape::Product(factors), span };
        self.limits.check(Limit::Effort, coefficient.size(), "the length of this product")?;
        Ok(Monomial { coefficient, shift: a.shift + b.shift, is_applied: a.is_applied || b.is_applied })
    }

    fn multiply(&self, left: &[Monomial], right: &[Monomial]) -> Result<Vec<Monomial>> {
        multiply_out(left, right, |a, b| self.times(a, b))
    }
}

impl Builder for Monomials<'_> {
    type Value = Vec<Monomial>;

    fn limits(&self) -> &Limits {
        self.limits
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Self::Value>> {
        let is_function = !term.has_unknown() && !term.has_generator();
        Ok(is_function.then(|| vec![Monomial { coefficient: term.clone(), shift: 0, is_applied: false }]))
    }

    fn atom(&self, term: &Term) -> Result<Self::Value> {
        let monomial = |c, shift, is_applied| Monomial { coefficient: integer(c, &term.span), shift, is_applied };
        Ok(match &term.shape {
            Shape::Unknown(0, None) => vec![monomial(1, 0, true)],
            Shape::Unknown(0, Some(argument)) => vec![monomial(1, self.offset(argument)?, true)],
            Shape::Generator(Generator::Shift) => vec![monomial(1, 1, false)],
            Shape::Generator(Generator::Forward) => vec![monomial(1, 1, false), monomial(-1, 0, false)],
            Shape::Generator(Generator::Backward) => vec![monomial(1, 0, false), monomial(-1, -1, false)],
            Shape::Call(Function::Sum, _) => {
                return Err(Error::unsupported("a sum of the unknown's terms needs whole numbers as its bounds"));
            }
            Shape::Call(function, _) if term.has_unknown() => return Err(nonlinear_under(*function)),
            Shape::Power(..) if term.has_unknown() => return Err(nonlinear()),
            _ => return Err(Error::invalid("this cannot stand in a recurrence")),
        })
    }

    fn sum(&self, terms: Vec<(bool, Self::Value)>) -> Result<Self::Value> {
        let negated = |m: Monomial| {
            let span = m.coefficient.span.clone();
            Monomial { coefficient: Term { shape: Shape::Sum(vec![(true, m.coefficient)]), span }, ..m }
        };
        let signed = |(negative, value): (bool, Self::Value)| {
            value.into_iter().map(move |m| if negative { negated(m) } else { m })
        };
        Ok(terms.into_iter().flat_map(signed).collect())
    }

    fn product(&self, factors: Vec<(Self::Value, &Span)>) -> Result<Self::Value> {
        fold(factors, |left, right| self.multiply(left, right))
    }

    fn reciprocal(&self, value: Self::Value) -> Result<Self::Value> {
        match &value[..] {
            [Monomial { coefficient, shift, is_applied: false }] => {
                let span = &coefficient.span;
                let inverse = Term {
                    shape: Shape::Product(vec![(false, integer(1, span)), (true, coefficient.clone())]),
                    span: span.clone(),
                };
                let back = Monomial { coefficient: integer(1, span), shift: -shift, is_applied: false };
                Ok(vec![self.times(&back, &Monomial { coefficient: inverse, shift: 0, is_applied: false })?])
            }
            _ if value.iter().any(|monomial| monomial.is_applied) => Err(nonlinear()),
            _ => Err(Error::invalid("an operator cannot stand in a denominator; use the command divide")),
        }
    }

    fn power(&self, base: Self::Value, count: u64) -> Result<Self::Value> {
        if base.iter().any(|monomial| monomial.is_applied) {
            return Err(nonlinear());
        }
        self.limits.check(Limit::Order, count, "the order")?;
        let one = vec![Monomial { coefficient: integer(1, &base[0].coefficient.span), shift: 0, is_applied: false }];
        generic::power(Ok(one), &Ok(base), count, |a, b| self.multiply(&a.clone()?, &b.clone()?))
    }
}
