//! q-Pochhammer symbols and Gaussian binomials as plain products.

use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::roles::{Function, Shape, Term};

/// The product, if the counts among the arguments are integers.
pub(super) fn written_out(function: Function, arguments: &[Term], limits: &Limits) -> Result<Option<Shape>> {
    let [first, second, third] = arguments else { return Ok(None) };
    let term = |shape| Term { shape, span: first.span.start..third.span.end.max(first.span.end) };
    let integer = |n: i64| term(Shape::Number(Rationals.integer(n).into()));
    let one_minus = |a: &Term, q: &Term, exponent: i64| {
        let power = term(Shape::Power(q.clone().into(), integer(exponent).into()));
        let product = term(Shape::Product(vec![(false, a.clone()), (false, power)]));
        term(Shape::Sum(vec![(false, integer(1)), (true, product)]))
    };
    let check = |count: i64| {
        let size = arguments.iter().map(Term::size).sum::<usize>() as u128;
        limits.check(Limit::Effort, u128::from(count.unsigned_abs()) * size, "the work on this product")
    };
    let one = integer(1);
    let mut factors = vec![(false, one.clone())];
    if function == Function::QPochhammer {
        let Some(count) = third.to_integer(limits)? else { return Ok(None) };
        check(count)?;
        // A negative count divides by the factors that come before the first.
        factors.extend((count.min(0)..count.max(0)).map(|i| (count < 0, one_minus(first, second, i))));
    } else {
        let (Some(top), Some(count)) = (first.to_integer(limits)?, second.to_integer(limits)?) else { return Ok(None) };
        let count = if top >= 0 && count >= 0 { count.min(top - count) } else { count };
        if count < 0 {
            return Ok(Some(integer(0).shape));
        }
        check(count)?;
        for i in 0..count {
            factors.push((false, one_minus(&one, third, top.saturating_sub(i))));
            factors.push((true, one_minus(&one, third, i + 1)));
        }
    }
    Ok(Some(Shape::Product(factors)))
}
