//! Infinite sums of hypergeometric terms.

use super::constants::{constant_and_rest, restored};
use super::convergence::{Convergence, Growth, conditions};
use super::tail::{self, Tail};
use super::{known, rational};
use crate::calculus::{Poly, Root, Scope};
use crate::closed_form::{Constants, Scalars};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, fresh_name, shortest};
use crate::holonomic::with_few_constants;
use crate::poly::{Factorization, IntegerRoots};
use crate::telescoping::read_growing;
use crate::tower::Tower;

/// The value of an infinite sum. With parameters it is the generic one.
///
/// # Example: sum a power series
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let bounds = [1.into(), "oo".parse()?];
/// let sum = definite::infinite_sum(&Tower::new(Rationals), &"x^k/k".parse()?, "k", &bounds, &Limits::default())?;
/// assert_eq!(sum.value.to_string(), "-log(1 - x)");
/// assert_eq!(sum.conditions[0].to_string(), "Abs(x) < 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InfiniteSum {
    /// What no rule gives a name stays a `hyper`, which does not prove that it has none.
    pub value: Formula,
    /// The sum converges to that value if all of these hold.
    pub conditions: Vec<Convergence>,
}

/// The sum of hypergeometric terms over the `index`, between bounds of which one or both are infinite. Other symbols
/// are the field's generators, or else generic parameters.
///
/// # Example: solve the Basel problem, and see the harmonic series refused
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let bounds = [1.into(), "oo".parse()?];
/// let sum = |text: &str| definite::infinite_sum(&Tower::new(Rationals), &text.parse()?, "k", &bounds, &Limits::default());
/// assert_eq!(sum("1/k^2")?.value.to_string(), "pi^2/6");
/// assert_eq!(sum("1/k").unwrap_err().kind(), ErrorKind::Undefined);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Undefined`](crate::ErrorKind::Undefined) if the sum diverges or a term has a pole;
/// [`Unsupported`](crate::ErrorKind::Unsupported) for a term outside the class, or if convergence is not decided; or if
/// the bounds are none of an infinite sum, or a limit is passed.
pub fn infinite_sum<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    index: &str,
    [first, last]: &[Formula; 2],
    limits: &Limits,
) -> Result<InfiniteSum> {
    let k = Formula::symbol(index);
    let is_finite = |bound: &Formula| !bound.any(&Formula::is_infinite) && !bound.contains(index);
    let is_whole = |bound: &Formula| is_finite(bound) && (bound.to_integer().is_some() || !bound.symbols().is_empty());
    let runs = match [first, last].map(|bound| bound.is_infinite().then(|| bound.has_minus_sign())) {
        [None, Some(false)] if is_whole(first) => vec![first + &k],
        [Some(true), None] if is_whole(last) => vec![last - &k],
        [Some(true), Some(false)] => vec![k.clone(), -k - 1],
        _ => return Err(Error::invalid("an infinite sum runs upward, and each bound is an integer or infinite")),
    };
    let (mut values, mut conditions) = (Vec::new(), Vec::new());
    for run in runs {
        let sum = from_zero(field, &term.substitute(index, &run), index, limits)?;
        values.push(sum.value);
        conditions.extend(sum.conditions.into_iter().filter(|new| !conditions.contains(new)).collect::<Vec<_>>());
    }
    let value = if let [only] = &values[..] { only.clone() } else { tidied(&Formula::sum(values)) };
    Ok(InfiniteSum { value, conditions })
}

fn from_zero<K: Scalars>(field: &Tower<K>, term: &Formula, index: &str, limits: &Limits) -> Result<InfiniteSum> {
    if term.is_undefined() {
        return Err(Error::division_by_zero());
    }
    let [constant, rest] = constant_and_rest(term, &[index]);
    let rest = with_few_constants(&rest, &[index.to_owned()]);
    let mut constants = Constants::new(field, index, limits);
    for name in rest.symbols().iter().filter(|name| *name != index) {
        constants.lift(&Formula::symbol(name))?;
    }
    let unused = fresh_name(&["_m"], &|name| rest.contains(name));
    let read = read_growing(&mut constants, [&unused, index], None, limits, &|reader| reader.terms(&rest))?;
    let (head, tails) =
        if constant.is_zero() { (constants.field.zero(), Vec::new()) } else { tail::split(&read.0, &read.1)? };
    let scope = Scope::over(constants, index, limits);
    let conditions = conditions(&scope, &Vec::from_iter(tails.iter().map(|tail| Growth::of(&tail.quotient()))))?;
    let (mut plain, mut named) = (head, Vec::new());
    for tail in &tails {
        let value = match rational::sum(&scope, tail)? {
            Some(value) => value,
            None => known::sum(&scope, tail)?.map_or_else(|| as_hyper(&scope, tail), Ok)?,
        };
        plain = scope.field().add(&plain, &value.plain);
        named.push(value.named);
    }
    Ok(InfiniteSum { value: restored(&constant, &tidied(&(Formula::sum(named) + scope.constant(&plain)))), conditions })
}

/// The sum of a tail, with the part of it that lies in the field kept apart.
pub(super) struct Value<K: Field> {
    pub(super) plain: crate::TowerElement<K>,
    pub(super) named: Formula,
}

fn tidied(value: &Formula) -> Formula {
    let (value, simplified) = (value.with_gammas_joined(), value.with_gammas_joined().simplified());
    let expanded = simplified.expand();
    shortest([expanded.with_common_denominator(), expanded, value.with_common_denominator(), value, simplified])
}

/// The `a` of each factor `k + a` at `start + k`; `None` if they have no names.
pub(super) fn parameters<K: Scalars>(scope: &Scope<'_, K>, p: &Poly<K>, start: i64) -> Result<Option<Vec<Formula>>> {
    let mut all = Vec::new();
    for (factor, count) in p.factor()? {
        let Some(roots) = scope.roots(&factor) else { return Ok(None) };
        all.extend(roots.iter().flat_map(Root::values).flat_map(|root| vec![(-root + start).expand(); count]));
    }
    Ok(Some(all))
}

/// The series starts as early as its quotient allows.
fn as_hyper<K: Scalars>(scope: &Scope<'_, K>, tail: &Tail<K>) -> Result<Value<K>> {
    let (k, quotient) = (tail.field(), tail.quotient());
    let (mut start, mut first, mut plain) = (tail.start, tail.at_start(&tail.multiple), k.zero());
    while start > 0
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
        None => upper.push(1.into()),
    }
    let series = Formula::hyper(&upper, &lower, scope.constant(&Growth::of(&quotient).base));
    Ok(Value { plain, named: scope.constant(&first) * series })
}
