//! Infinite sums of hypergeometric terms.

use super::constants::{constant_and_rest, restored};
use super::convergence::{Convergence, Growth, conditions};
use super::{dirichlet, hyper, known, rational, tail};
use crate::calculus::Scope;
use crate::closed_form::{Constants, Scalars};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, Function, fresh_name, shortest};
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
        [Some(true), Some(false)] => vec![k.clone(), -&k - 1],
        _ => return Err(Error::invalid("an infinite sum runs upward, and each bound is an integer or infinite")),
    };
    let (mut values, mut conditions) = (Vec::new(), Vec::new());
    for run in runs {
        let sum = from_zero(field, &term.substitute(index, &run), index, limits).map_err(|error| {
            // A refusal quotes a part of the term, which is plainer as it was written.
            let is_refused = |error: &Error| error.kind() == crate::ErrorKind::Unsupported;
            let unmoved = (is_refused(&error) && run != k).then(|| from_zero(field, term, index, limits).err());
            unmoved.flatten().filter(is_refused).unwrap_or(error)
        })?;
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
    if let Some(sum) = dirichlet::sum(&rest, index)? {
        return Ok(InfiniteSum { value: restored(&constant, &sum.value), ..sum });
    }
    let rest = with_few_constants(&rest.rewritten(&by_binet), &[index.to_owned()]);
    let mut constants = Constants::new(field, index, limits);
    for name in rest.symbols().iter().filter(|name| *name != index) {
        constants.lift(&Formula::symbol(name))?;
    }
    let unused = fresh_name(&["_m"], &|name| rest.contains(name));
    let read = read_growing(&mut constants, [&unused, index], None, limits, &|reader| reader.terms(&rest))?;
    let (head, tails) =
        if constant.is_zero() { (constants.field.zero(), Vec::new()) } else { tail::split(&read.0, &read.1)? };
    let scope = Scope::over(constants, index, limits);
    let conditions =
        conditions(&scope, &Vec::from_iter(tails.iter().map(|tail| Growth::of(&tail.quotient(&tail.multiple)))))?;
    let (mut plain, mut named) = (head, Vec::new());
    for tail in &tails {
        let value = match rational::sum(&scope, tail)? {
            Some(value) => value,
            None => known::sum(&scope, tail)?.map_or_else(|| hyper::sum(&scope, tail), Ok)?,
        };
        plain = scope.field().add(&plain, &value.plain);
        named.push(value.named);
    }
    Ok(InfiniteSum { value: restored(&constant, &tidied(&(Formula::sum(named) + scope.constant(&plain)))), conditions })
}

/// Fibonacci's and Lucas's numbers as sums of two powers.
fn by_binet(part: &Formula) -> Option<Formula> {
    let (n, root) = (part.argument_of(&[Function::Fibonacci, Function::Lucas])?, Formula::from(5).sqrt());
    let [large, small] = [1, -1].map(|sign| ((&root * sign + 1) / 2).pow(n));
    let is_fibonacci = part.argument_of(&[Function::Fibonacci]).is_some();
    n.has_integer_coefficients().then(|| if is_fibonacci { (large - small) / root } else { large + small })
}

fn tidied(value: &Formula) -> Formula {
    // The simplifier would write these by sines and exponentials.
    let tangents = value.parts(&|part| part.argument_of(&[Function::Tan, Function::Tanh]).is_some());
    let names: Vec<_> = (0..tangents.len()).map(|i| Formula::symbol(&format!("_tangent{i}"))).collect();
    let value =
        tangents.iter().zip(&names).fold(value.with_gammas_joined(), |value, (call, name)| value.replace(call, name));
    let simplified = value.simplified();
    let expanded = simplified.expand();
    let forms = [expanded.with_common_denominator(), expanded, value.with_common_denominator(), value, simplified];
    let revealed =
        |form: Formula| tangents.iter().zip(&names).fold(form, |form, (call, name)| form.replace(name, call));
    shortest(forms.map(|form| Formula::sum(revealed(form).terms().iter().map(with_opposite_bases_joined))))
}

/// `(1 - x)^a/(x - 1)` as one power.
fn with_opposite_bases_joined(term: &Formula) -> Formula {
    let join = |term: Formula, factor: &Formula| {
        let (base, count) = factor.base_and_exponent();
        let is_opposite = |other: &&Formula| {
            let (own, exponent) = other.base_and_exponent();
            exponent.to_number().is_none() && base.terms().len() > 1 && (own + &base).is_zero()
        };
        match term.factors().iter().find(is_opposite).filter(|_| count.to_integer().is_some()) {
            Some(other) => {
                &term / factor / other
                    * Formula::from(-1).pow(&count)
                    * (-base).pow(other.base_and_exponent().1 + count)
            }
            None => term,
        }
    };
    term.factors().iter().fold(term.clone(), join)
}
