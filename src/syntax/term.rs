//! Expressions in which every name has its role.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::lexer::Span;
use crate::control::{Limits, checkpoint, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::rationals::Rationals;
use crate::series::{Elementary, exact_root};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term {
    pub(super) shape: Shape,
    pub(super) span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Number(Box<BigRational>),
    Variable,
    Parameter(String),
    Generator(Generator),
    /// A derivative of the unknown, at the variable or at the given argument.
    Unknown(usize, Option<Box<Term>>),
    Derivative(usize, Box<Term>),
    /// Each operand, and whether it is subtracted.
    Sum(Vec<(bool, Term)>),
    /// Each factor, and whether it divides.
    Product(Vec<(bool, Term)>),
    Power(Box<Term>, Box<Term>),
    Call(Function, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generator {
    Derivation,
    Euler,
    Shift,
    Forward,
    Backward,
    Dilation,
    /// The generator of an algebra that is not built in.
    Custom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Elementary(Elementary),
    Quotient(Elementary, Elementary),
    Sqrt,
    BigO,
    Factorial,
    Gamma,
    Binomial,
    Rising,
    Falling,
    Ratio,
    Identity,
}

impl Function {
    pub(super) fn arity(self) -> usize {
        if matches!(self, Self::Binomial | Self::Rising | Self::Falling | Self::Ratio) { 2 } else { 1 }
    }
}

impl Term {
    pub(super) fn number(value: BigRational, span: &Span) -> Self {
        Self { shape: Shape::Number(value.into()), span: span.clone() }
    }

    /// False if the unknown is raised to a power or multiplied by itself.
    pub(super) fn could_be_linear(&self) -> bool {
        !self.contains(&|shape| match shape {
            Shape::Power(base, _) => base.has_unknown(),
            Shape::Product(items) => items.iter().filter(|(_, item)| item.has_unknown()).count() > 1,
            _ => false,
        })
    }

    fn children(&self) -> impl Iterator<Item = &Self> {
        checkpoint();
        let (marked, listed, boxed): (&[_], &[_], [Option<&Self>; 2]) = match &self.shape {
            Shape::Sum(items) | Shape::Product(items) => (items, &[], [None; 2]),
            Shape::Power(base, exponent) => (&[], &[], [Some(base), Some(exponent)]),
            Shape::Call(_, arguments) => (&[], arguments, [None; 2]),
            Shape::Unknown(_, Some(inner)) | Shape::Derivative(_, inner) => (&[], &[], [Some(inner), None]),
            _ => (&[], &[], [None; 2]),
        };
        marked.iter().map(|(_, item)| item).chain(listed).chain(boxed.into_iter().flatten())
    }

    /// Visits this term and all that it contains, parents first.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    pub(super) fn contains(&self, wanted: &impl Fn(&Shape) -> bool) -> bool {
        wanted(&self.shape) || self.children().any(|child| child.contains(wanted))
    }

    pub(super) fn has_variable(&self) -> bool {
        self.contains(&|shape| *shape == Shape::Variable)
    }

    pub(super) fn has_generator(&self) -> bool {
        self.contains(&|shape| matches!(shape, Shape::Generator(_)))
    }

    pub(super) fn has_unknown(&self) -> bool {
        self.contains(&|shape| matches!(shape, Shape::Unknown(..)))
    }

    /// Adds the parameters that are not yet in the list.
    pub(super) fn collect_parameters(&self, names: &mut std::collections::BTreeSet<String>) {
        self.walk(&mut |term| match &term.shape {
            Shape::Parameter(name) if !names.contains(name) => drop(names.insert(name.clone())),
            _ => {}
        });
    }

    /// Puts `value` wherever `target` stands. Errors in the value then point at the place of the target.
    pub(super) fn replace(&mut self, target: &Shape, value: &Shape) {
        match &mut self.shape {
            shape if shape == target => *shape = value.clone(),
            Shape::Sum(items) | Shape::Product(items) => {
                items.iter_mut().for_each(|(_, item)| item.replace(target, value))
            }
            Shape::Power(base, exponent) => [base, exponent].into_iter().for_each(|item| item.replace(target, value)),
            Shape::Call(_, arguments) => arguments.iter_mut().for_each(|item| item.replace(target, value)),
            Shape::Unknown(_, Some(inner)) | Shape::Derivative(_, inner) => inner.replace(target, value),
            _ => {}
        }
    }

    /// The value, if the term is made of numbers alone and is rational.
    pub(super) fn to_number(&self, limits: &Limits) -> Result<Option<BigRational>> {
        match &self.shape {
            Shape::Number(value) => Ok(Some((**value).clone())),
            _ => self.numeric(limits).map_err(|error| error.at(&self.span)),
        }
    }

    pub(super) fn to_integer(&self, limits: &Limits) -> Result<Option<i64>> {
        let integer = self.to_number(limits)?.filter(BigRational::is_integer);
        integer.map(|n| crate::poly::roots::to_index(n.numer()).map_err(|error| error.at(&self.span))).transpose()
    }

    fn numeric(&self, limits: &Limits) -> Result<Option<BigRational>> {
        let k = Rationals;
        let mut values = Vec::new();
        for child in self.children() {
            let Some(value) = child.to_number(limits)? else { return Ok(None) };
            values.push(value);
        }
        limits.check_bits(k.total_size(&values) as f64, "this number")?;
        Ok(match &self.shape {
            Shape::Sum(items) => {
                let signed =
                    items.iter().zip(values).map(|((negative, _), value)| if *negative { -value } else { value });
                generic::balanced(signed.collect(), |a, b| k.add(&a, &b))
            }
            Shape::Product(items) => {
                let inverted = items
                    .iter()
                    .zip(values)
                    .map(|((divides, _), value)| if *divides { k.inverse(&value) } else { Some(value) });
                generic::balanced(inverted.collect::<Option<_>>().ok_or_else(Error::division_by_zero)?, |a, b| {
                    k.mul(&a, &b)
                })
            }
            Shape::Power(..) => power(&values[0], &values[1], limits)?,
            Shape::Call(Function::Sqrt, _) => exact_root(&values[0], 2),
            Shape::Call(function, _) => combinatorial(*function, &values, limits)?,
            _ => None,
        })
    }
}

fn power(base: &BigRational, exponent: &BigRational, limits: &Limits) -> Result<Option<BigRational>> {
    let k = Rationals;
    let Some(root) = exponent.denom().to_u32().and_then(|degree| exact_root(base, degree)) else { return Ok(None) };
    let mut exponent = exponent.numer().clone();
    if k.size(&root) <= 1 {
        // Powers of 0, 1 and -1 depend on the exponent's sign and parity alone.
        exponent = (2 + i32::from(exponent.bit(0))) * num_traits::Signed::signum(&exponent);
    }
    limits.check_bits(
        cost::power_bits(k.size(&root) as f64, exponent.to_f64().unwrap_or(f64::MAX), false),
        "this power",
    )?;
    if k.is_zero(&root) && exponent < 0.into() {
        return Err(Error::division_by_zero());
    }
    let exponent = crate::poly::roots::to_index(&exponent)?;
    let [numerator, denominator] =
        [root.numer(), root.denom()].map(|n| k.pow(&k.big_integer(n), exponent.unsigned_abs()).to_integer());
    let power = BigRational::new_raw(numerator, denominator);
    Ok(Some(if exponent < 0 { power.recip() } else { power }))
}

fn combinatorial(function: Function, values: &[BigRational], limits: &Limits) -> Result<Option<BigRational>> {
    let k = Rationals;
    let progression = |first: &BigRational, step: i64, count: &BigRational| -> Result<Option<BigRational>> {
        if !count.is_integer() || *count.numer() < 0.into() {
            return Ok(None);
        }
        let length = count.to_f64().unwrap_or(f64::MAX);
        limits.check_bits(cost::progression_bits(k.size(first) as f64, length, false), "this product")?;
        let factors = (0..length as i64).map(|i| k.add(first, &k.integer(step * i)));
        Ok(Some(generic::balanced(factors.collect(), |a, b| k.mul(&a, &b)).unwrap_or_else(One::one)))
    };
    let factorial = |n: &BigRational| {
        if n.is_integer() && *n.numer() < 0.into() {
            return Err(Error::undefined("the factorial of a negative integer is undefined"));
        }
        progression(&k.one(), 1, n)
    };
    // A negative count divides by the factors that come before the first.
    let continued = |first: &BigRational, step: i64, count: &BigRational| {
        if *count.numer() >= 0.into() {
            return progression(first, step, count);
        }
        let divisor = progression(&k.sub(first, &k.integer(step)), -step, &-count)?;
        divisor.map(|divisor| k.inverse(&divisor).ok_or_else(Error::division_by_zero)).transpose()
    };
    match (function, values) {
        (Function::Factorial, [n]) => factorial(n),
        (Function::Gamma, [n]) => factorial(&k.sub(n, &k.one())),
        (Function::Rising, [first, count]) => continued(first, 1, count),
        (Function::Falling, [first, count]) => continued(first, -1, count),
        (Function::Binomial, [_, count]) if count.is_integer() && *count.numer() < 0.into() => Ok(Some(k.zero())),
        (Function::Binomial, [top, count]) => {
            Ok(progression(top, -1, count)?.zip(factorial(count)?).and_then(|(a, b)| k.div(&a, &b)))
        }
        _ => Ok(None),
    }
}
