//! A tail as hypergeometric series.

use super::convergence::Growth;
use super::tail::{Tail, Value};
use crate::calculus::{Fraction, Poly, Root, Scope};
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::Formula;

/// The `a` of each factor `k + a` at `start + k`; `None` if they have no names.
pub(super) fn parameters<K: Scalars>(scope: &Scope<'_, K>, p: &Poly<K>, start: i64) -> Result<Option<Vec<Formula>>> {
    let mut all = Vec::new();
    for (factor, count) in p.factor()? {
        let Some(roots) = scope.roots(&factor) else { return Ok(None) };
        all.extend(roots.iter().flat_map(Root::values).flat_map(|root| vec![(-root + start).expand(); count]));
    }
    Ok(Some(all))
}

/// One series; or one for each partial fraction, if the numerator would bring roots and each part converges.
pub(super) fn sum<K: Scalars>(scope: &Scope<'_, K>, tail: &Tail<K>) -> Result<Value<K>> {
    let (k, f) = (tail.field(), &tail.multiple);
    let has_roots = f.numerator().factor()?.iter().any(|(factor, _)| factor.deg() > 1);
    if !has_roots || Growth::of(tail.kernel()).may_be_on_circle(scope) {
        return series(scope, tail, f);
    }
    let [part, remainder] = tail.reduce(f)?;
    let (polynomial, poles) = remainder.partial_fractions()?;
    let mut total = Value { plain: k.neg(&tail.at_start(&part)), named: 0.into() };
    for (place, numerators) in poles.into_iter().chain([(Poly::one(k), vec![polynomial])]) {
        for (order, numerator) in (1..).zip(&numerators) {
            for (power, c) in numerator.terms() {
                let own = series(scope, tail, &Fraction::ratio(Poly::monomial(k, c.clone(), power), place.pow(order)))?;
                total = Value { plain: k.add(&total.plain, &own.plain), named: total.named + own.named };
            }
        }
    }
    Ok(total)
}

/// The sum of `f·H`, by a series that starts as early as its quotient allows.
fn series<K: Scalars>(scope: &Scope<'_, K>, tail: &Tail<K>, f: &Fraction<K>) -> Result<Value<K>> {
    let (k, quotient) = (tail.field(), tail.quotient(f));
    let (mut start, mut first, mut plain) = (tail.start, tail.at_start(f), k.zero());
    while start > tail.first
        && let Some(before) = quotient.evaluate(&k.integer(start - 1)).and_then(|step| k.div(&first, &step))
    {
        (start, plain, first) = (start - 1, k.sub(&plain, &before), before);
    }
    let [upper, lower] = [quotient.numerator(), quotient.denominator()].map(|p| parameters(scope, p, start));
    let (mut upper, mut lower) = upper?.zip(lower?).ok_or_else(|| {
        Error::unsupported("the sum converges, but the parameters of its hypergeometric series have no names")
    })?;
    match lower.iter().position(Formula::is_one) {
        Some(position) => drop(lower.remove(position)),
        None => upper.insert(0, 1.into()),
    }
    let series = Formula::hyper(&upper, &lower, scope.constant(&Growth::of(&quotient).base));
    Ok(Value { plain, named: scope.constant(&first) * series })
}
