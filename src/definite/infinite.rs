//! Infinite sums of hypergeometric terms.

use super::constants::{constant_and_rest, restored};
use super::convergence::{Convergence, compatible, conditions};
use super::naturals::{is_natural, narrowed, needed_nonnegative};
use super::tail::Tail;
use super::tidying::tidied;
use super::{dirichlet, hyper, known, rational, tail};
use crate::calculus::{Element, Scope};
use crate::closed_form::{Constants, Scalars};
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Function, Node, fresh_name, shortest};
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
/// [`Undefined`](ErrorKind::Undefined) if the sum diverges or a term has a pole;
/// [`Unsupported`](ErrorKind::Unsupported) for a term outside the class, or if convergence is not decided; or if
/// the bounds are none of an infinite sum, or a limit is passed.
pub fn infinite_sum<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    index: &str,
    bounds: &[Formula; 2],
    limits: &Limits,
) -> Result<InfiniteSum> {
    let series = Series { field, index, limits };
    match &halves(term, index, bounds)?[..] {
        [(term, _), (mirrored, _)] => {
            let halves = [series.after_number(term, 0)?, series.after_number(mirrored, 0)?];
            let conditions = compatible(halves.iter().flat_map(|half| half.conditions.clone()))?;
            // The poles of the two halves of a rational term come in mirrored pairs.
            let together = series.after_number(&(term + mirrored), 0).ok().map(|sum| sum.value);
            let apart = tidied(&Formula::sum(halves.map(|half| half.value)));
            Ok(InfiniteSum { value: shortest(together.into_iter().chain([apart])), conditions })
        }
        one => series.upward(&one[0].0, &one[0].1),
    }
}

/// The sum as one or two that run upward, each with its term and its first index.
pub(super) fn halves(term: &Formula, index: &str, [first, last]: &[Formula; 2]) -> Result<Vec<(Formula, Formula)>> {
    let (k, is_whole) =
        (Formula::symbol(index), |bound: &Formula| bound.has_integer_coefficients() && !bound.contains(index));
    match [first, last].map(|bound| bound.is_infinite().then(|| bound.has_minus_sign())) {
        [None, Some(false)] if is_whole(first) => Ok(vec![(term.clone(), first.clone())]),
        [Some(true), None] if is_whole(last) => Ok(vec![(term.substitute(index, &-k), -last)]),
        [Some(true), Some(false)] => Ok(vec![(term.clone(), 0.into()), (term.substitute(index, &(-k - 1)), 0.into())]),
        _ => Err(Error::invalid("an infinite sum runs upward, and each bound is an integer or infinite")),
    }
}

/// The formula with the value of each infinite sum that has no free symbols and converges.
///
/// # Example: evaluate a sum inside a formula
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let formula = "6*Sum(1/k^2, (k, 1, oo))/pi".parse()?;
/// assert_eq!(definite::with_infinite_sums_evaluated(&Tower::new(Rationals), &formula, &Limits::default()).to_string(), "pi");
/// # Ok::<(), Error>(())
/// ```
pub fn with_infinite_sums_evaluated<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    formula: &Formula,
    limits: &Limits,
) -> Formula {
    match formula.node() {
        // Within another sum, a symbol is an index, for which a generic value would not do.
        Node::Bound(Binder::Sum, index, z) if formula.symbols().is_empty() => {
            let sum = infinite_sum(field, &z[0], index, &[z[1].clone(), z[2].clone()], limits);
            sum.map_or_else(|_| formula.clone(), |sum| sum.value)
        }
        _ => formula.map(&mut |operand| with_infinite_sums_evaluated(field, operand, limits)),
    }
}

/// A start further out is moved to 0, unless the term has factorials, which that would make long.
const NEAR_START: i64 = 100;

pub(super) struct Series<'a, K: Field> {
    pub(super) field: &'a Tower<K>,
    pub(super) index: &'a str,
    pub(super) limits: &'a Limits,
}

/// A convergent series as the sum of its first terms, and its tails.
pub(super) struct Split<'a, K: Field> {
    pub(super) scope: Scope<'a, K>,
    pub(super) head: Element<K>,
    pub(super) tails: Vec<Tail<K>>,
    conditions: Vec<Convergence>,
}

impl<'a, K: Scalars> Series<'a, K> {
    fn upward(&self, term: &Formula, first: &Formula) -> Result<InfiniteSum> {
        let (moved, start) = self.near_zero(term, first);
        match start.to_integer() {
            Some(start) => self.after_number(&moved, start),
            None => self.after_names(&term.shift(self.index, &start), &start.symbols(), start != *first),
        }
    }

    /// The same series from where its terms begin, which is moved to 0 if it is a distant number.
    pub(super) fn near_zero(&self, term: &Formula, first: &Formula) -> (Formula, Formula) {
        let [start, _] = narrowed(term, self.index, &[first.clone(), Constant::Infinity.into()]);
        let has_calls = term.any(&|part| matches!(part.node(), Node::Call(..)) && part.contains(self.index));
        match start.to_integer() {
            Some(index) if index < 0 || index > NEAR_START && !has_calls => (term.shift(self.index, index), 0.into()),
            _ => (term.clone(), start),
        }
    }

    /// For a term that has been moved to start at 0, in which the `names` are integers.
    fn after_names(&self, term: &Formula, names: &[String], is_narrowed: bool) -> Result<InfiniteSum> {
        let refusal = || {
            Error::unsupported(format!(
                "the terms may end or jump at whole values of {}; give a number",
                names.join(", ")
            ))
        };
        let needed = needed_nonnegative(term, names, &[self.index.to_owned()]);
        if !needed.iter().all(is_natural) {
            return Err(refusal());
        }
        let may_end =
            term.any(&|part| matches!(part.node(), Node::Call(..)) && names.iter().any(|name| part.contains(name)));
        let mut sum = match self.after_number(term, 0) {
            Err(error) if may_end && error.kind() == ErrorKind::Undefined => return Err(refusal()),
            sum => sum?,
        };
        let is_needed = |name: &&String| is_narrowed || needed.iter().any(|upper| upper.contains(name));
        sum.conditions.extend(names.iter().filter(is_needed).map(|name| Convergence::Natural(Formula::symbol(name))));
        Ok(sum)
    }

    /// The constant factor of the term, and the rest.
    pub(super) fn factors(&self, term: &Formula) -> Result<(Formula, Formula)> {
        if term.is_undefined() {
            return Err(Error::division_by_zero());
        }
        Ok(constant_and_rest(&term.rewritten(&|part| in_powers(part, self.index)), &[self.index]).into())
    }

    pub(super) fn tails(&self, constant: &Formula, rest: &Formula, term: &Formula, first: i64) -> Result<Split<'a, K>> {
        let Self { field, index, limits } = *self;
        let rest = with_few_constants(rest, &[index.to_owned()]);
        let mut constants = Constants::new(field, index, limits);
        for name in rest.symbols().iter().filter(|name| *name != index) {
            constants.lift(&Formula::symbol(name))?;
        }
        let unused = fresh_name(&["_m"], &|name| rest.contains(name));
        let (plane, terms) =
            read_growing(&mut constants, [&unused, index], None, limits, &|reader| reader.terms(&rest))?;
        let (head, tails) = tail::split(&plane, if constant.is_zero() { &[] } else { &terms }, first)?;
        let scope = Scope::over(constants, index, limits);
        let conditions = conditions(&scope, &tails, constant).map_err(|error| for_generic(error, term, index))?;
        Ok(Split { scope, head, tails, conditions })
    }

    fn after_number(&self, term: &Formula, first: i64) -> Result<InfiniteSum> {
        let (constant, rest) = self.factors(term)?;
        if let Some(sum) = dirichlet::sum(&rest, self.index, first, self.limits)? {
            return Ok(InfiniteSum { value: restored(&constant, &sum.value), ..sum });
        }
        let Split { scope, head: mut plain, tails, conditions } = self.tails(&constant, &rest, term, first)?;
        let mut named = Vec::new();
        for tail in &tails {
            let value = match rational::sum(&scope, tail)? {
                Some(value) => value,
                None => known::sum(&scope, tail)?.map_or_else(|| hyper::sum(&scope, tail), Ok)?,
            };
            plain = scope.field().add(&plain, &value.plain);
            named.push(value.named);
        }
        let value = restored(&constant, &tidied(&(Formula::sum(named) + scope.constant(&plain))));
        Ok(InfiniteSum {
            value: if constant.is_one() { value } else { shortest([value.clone(), tidied(&value)]) },
            conditions,
        })
    }
}

/// A series that diverges in general may end for whole values of the parameters in its factorials.
fn for_generic(error: Error, term: &Formula, index: &str) -> Error {
    let calls = term.parts(&|part| matches!(part.node(), Node::Call(..)) && part.contains(index));
    let mut names = Formula::product(calls).symbols();
    names.retain(|name| name != index);
    if names.is_empty() || error.kind() != ErrorKind::Undefined {
        return error;
    }
    error.prefixed(&format!("for generic {}, which need not be whole", names.join(", ")))
}

/// Fibonacci's and Lucas's numbers by Binet's formula, and `cos(π·k)` as a sign.
fn in_powers(part: &Formula, index: &str) -> Option<Formula> {
    let is_index = |n: &Formula| n.has_integer_coefficients() && n.symbols() == [index];
    if let Some(angle) = part.argument_of(&[Function::Cos]) {
        return Some((angle / Constant::Pi).expand()).filter(is_index).map(|n| Formula::from(-1).pow(n));
    }
    let (n, root) =
        (part.argument_of(&[Function::Fibonacci, Function::Lucas]).filter(|n| is_index(n))?, Formula::from(5).sqrt());
    let [large, small] = [1, -1].map(|sign| ((&root * sign + 1) / 2).pow(n));
    Some(if part.argument_of(&[Function::Fibonacci]).is_some() { (large - small) / root } else { large + small })
}
