//! From terms to values. One evaluator walks the term, and a [`Builder`] says what sums, products and powers are.

mod any_shifts;
mod bivariate;
mod coefficient;
mod differential;
mod functions;
mod hypergeometric;
mod in_algebra;
mod numbers;
mod operators;
mod pointwise;
mod q_products;
mod symbolic;

pub(crate) use operators::Operators;
pub(super) use symbolic::Formulas;

use super::roles::{Function, Shape, Term};
use super::tree::Span;
use crate::control::{Limit, Limits, checkpoint};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;

/// One sort of value that terms can stand for.
pub(crate) trait Builder {
    type Value;

    fn limits(&self) -> &Limits;

    /// The value of a term that need not be taken apart.
    fn shortcut(&self, term: &Term) -> Result<Option<Self::Value>>;

    /// The value of a term that is no sum, product or integer power.
    fn atom(&self, term: &Term) -> Result<Self::Value>;

    /// The sum of one or more values, of which those marked are subtracted.
    fn sum(&self, terms: Vec<(bool, Self::Value)>) -> Result<Self::Value>;

    /// The product of one or more values in this order, each with its place.
    fn product(&self, factors: Vec<(Self::Value, &Span)>) -> Result<Self::Value>;

    fn reciprocal(&self, value: Self::Value) -> Result<Self::Value>;

    fn power(&self, base: Self::Value, count: u64) -> Result<Self::Value>;
}

/// The value of a term. An error points at the innermost part that caused it.
pub(crate) fn evaluate<B: Builder>(builder: &B, term: &Term) -> Result<B::Value> {
    checkpoint();
    let value = builder.shortcut(term).and_then(|whole| whole.map_or_else(|| take_apart(builder, term), Ok));
    value.map_err(|error| error.at(&term.span))
}

fn take_apart<B: Builder>(builder: &B, term: &Term) -> Result<B::Value> {
    let inverted = |term: &Term| builder.reciprocal(evaluate(builder, term)?).map_err(|error| error.at(&term.span));
    match &term.shape {
        Shape::Sum(items) => {
            let terms = items.iter().map(|(negative, item)| Ok((*negative, evaluate(builder, item)?)));
            builder.sum(terms.collect::<Result<_>>()?)
        }
        Shape::Product(items) => {
            let value = |divides: bool, item| if divides { inverted(item) } else { evaluate(builder, item) };
            let factors = items.iter().map(|(divides, item)| Ok((value(*divides, item)?, &item.span)));
            builder.product(factors.collect::<Result<_>>()?)
        }
        Shape::Power(base, exponent) => match exponent.to_integer(builder.limits())? {
            Some(1) => evaluate(builder, base),
            Some(count @ 0..) => builder.power(evaluate(builder, base)?, count.unsigned_abs()),
            Some(count) => builder.power(inverted(base)?, count.unsigned_abs()),
            None => builder.atom(term),
        },
        Shape::Call(
            function @ (Function::Sum | Function::Product | Function::QPochhammer | Function::QBinomial),
            arguments,
        ) => {
            let write = if matches!(function, Function::Sum | Function::Product) {
                written_out
            } else {
                q_products::written_out
            };
            match write(*function, arguments, builder.limits())? {
                Some(shape) => take_apart(builder, &Term { shape, span: term.span.clone() }),
                None => builder.atom(term),
            }
        }
        _ => builder.atom(term),
    }
}

/// A sum or product over an index as a plain one, if its bounds are integers.
fn written_out(function: Function, arguments: &[Term], limits: &Limits) -> Result<Option<Shape>> {
    let [body, index, from, to] = arguments else { return Ok(None) };
    let (Some(from), Some(to)) = (from.to_integer(limits)?, to.to_integer(limits)?) else { return Ok(None) };
    // The systems disagree on what a range means that runs backwards.
    let backwards = |_| Error::undefined(format!("the upper bound {to} lies below the lower bound {from}"));
    let count = u128::try_from(i128::from(to) - i128::from(from) + 1).map_err(backwards)?;
    limits.check(Limit::Effort, count.saturating_mul(body.size().div_ceil(16) as u128), "the work on this range")?;
    let items: Vec<_> = (from..=to).map(|i| (false, body.at(&index.shape, i))).collect();
    Ok(Some(match function {
        _ if items.is_empty() => Shape::Number(Rationals.integer((function == Function::Product).into()).into()),
        Function::Sum => Shape::Sum(items),
        _ => Shape::Product(items),
    }))
}

fn nonlinear() -> Error {
    Error::invalid("the equation is not linear in the unknown")
}

fn nonlinear_under(function: Function) -> Error {
    Error::invalid(format!("the unknown stands under {}, so the equation is not linear", function.name()))
}

/// The products of each term on the left with each on the right.
fn multiply_out<T>(left: &[T], right: &[T], times: impl Fn(&T, &T) -> Result<T>) -> Result<Vec<T>> {
    const MOST_TERMS: usize = 200;
    if left.len() * right.len() > MOST_TERMS.max(left.len()).max(right.len()) {
        return Err(Error::unsupported(format!("multiplied out, this exceeds the fixed limit of {MOST_TERMS} terms")));
    }
    left.iter().flat_map(|a| right.iter().map(|b| times(a, b))).collect()
}

/// The product of the factors from left to right.
fn fold<T>(factors: Vec<(T, &Span)>, times: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    let mut factors = factors.into_iter().map(|(value, _)| value);
    let first = factors.next().expect("a product has a factor");
    factors.try_fold(first, |product, factor| times(&product, &factor))
}
