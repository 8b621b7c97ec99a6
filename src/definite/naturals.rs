//! Sums whose bounds hold several names, all of which stand for natural numbers.
//!
//! The other methods take every name but one for generic. What they find holds at natural values too if the terms are
//! continuous there, which fails where a binomial has a negative integer above and a name below.

use super::{ClosedForm, sum};
use crate::control::Limits;
use crate::error::Result;
use crate::formula::{Binder, Formula, Function, Node, fresh_name, shortest};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// A formula is compared with direct addition where each name is below this.
const COMPARED: i64 = 4;
/// More names would make that too many sums.
const MOST_NAMES: usize = 4;

/// A formula for a sum at the natural values of some names.
///
/// # Example: choose a committee and its board
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let (term, bounds) = ("binomial(n, k)*binomial(k, m)".parse()?, [0.into(), "n".parse()?]);
/// let sum = definite::natural_sum(&Tower::new(Rationals), &term, "k", &bounds, &Limits::default())?.expect("it is found");
/// assert_eq!(sum.formula.to_string(), "2^(n - m)*binomial(n, m)");
/// assert_eq!(sum.nonnegative, ["m".parse()?, "n".parse()?, "n - m".parse()?]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NaturalSum {
    /// It is free of sums.
    pub formula: Formula,
    /// It holds wherever these are natural numbers, and it and the terms are defined.
    pub nonnegative: Vec<Formula>,
}

/// Whether a formula is linear in the names with whole coefficients, and has no other symbols.
fn is_whole(formula: &Formula, names: &[String]) -> bool {
    let is_linear = |term: &Formula| {
        term.to_number().is_some() || matches!(term.split_number().1.node(), Node::Symbol(name) if names.contains(name))
    };
    formula.has_integer_coefficients() && formula.expand().terms().iter().all(is_linear)
}

fn has_no_minus(formula: &Formula) -> bool {
    formula.expand().terms().iter().all(|term| !term.has_minus_sign())
}

/// The bounds without the zeros of the binomials whose lower argument has a further name, as `binomial(k, m)` has.
pub(super) fn narrowed(term: &Formula, index: &str, bounds: &[Formula; 2]) -> [Formula; 2] {
    let (names, mut narrow) = (term.symbols(), bounds.clone());
    let is_further = |name: &String| name != index && bounds.iter().all(|bound| !bound.contains(name));
    for (call, count) in term.factors().iter().map(Formula::base_and_exponent) {
        let (Node::Call(Function::Binomial, z), Some(1..)) = (call.node(), count.to_integer()) else { continue };
        let Some(slope @ (-1 | 1)) = z[0].linear_in(index).and_then(|[slope, _]| slope.to_integer()) else { continue };
        let side = usize::from(slope < 0);
        let is_named = matches!(z[1].node(), Node::Symbol(name) if is_further(name));
        // The upper argument rises from 0 at that bound, so the terms are 0 until it reaches the lower one.
        if is_named
            && is_whole(&z[0], &names)
            && z[0].substitute(index, &bounds[side]).expand().is_zero()
            && narrow[side] == bounds[side]
        {
            narrow[side] = &bounds[side] + &z[1] * slope;
        }
    }
    narrow
}

/// The upper arguments of the calls in a formula that jump as the `generic` names pass through integers, if those
/// arguments are negative. The `others` are the remaining integers.
pub(super) fn needed_nonnegative(formula: &Formula, generic: &[String], others: &[String]) -> Vec<Formula> {
    let needed = |call: &Formula| {
        let (upper, lower) = match call.node() {
            Node::Call(Function::Binomial | Function::QBinomial, z) => (z[0].clone(), &z[1]),
            Node::Call(Function::Rising, z) => (&z[0] - 1, &z[1]),
            Node::Call(Function::QPochhammer, z) => {
                (Some(z[0].base_and_exponent()).filter(|(base, _)| *base == z[1])?.1 - 1, &z[2])
            }
            _ => return None,
        };
        let is_integer = upper.symbols().iter().all(|name| generic.contains(name) || others.contains(name));
        (is_integer && generic.iter().any(|name| lower.expand().contains(name))).then_some(upper)
    };
    formula.parts(&|part| needed(part).is_some()).iter().filter_map(needed).collect()
}

/// Whether a linear formula is not negative for natural values of its names.
pub(super) fn is_natural(formula: &Formula) -> bool {
    is_whole(formula, &formula.symbols()) && has_no_minus(formula)
}

/// The sum in terms of the length of its range, which takes the place of one name.
struct ByLength {
    length: Formula,
    variable: String,
    generic: Vec<String>,
}

impl ByLength {
    /// For the natural values of the written names, or else of the new ones.
    fn is_natural(&self, formula: &Formula) -> bool {
        is_natural(formula) || is_natural(&formula.substitute(&self.variable, &self.length))
    }

    /// In the written names; `None` if it may not be continuous.
    fn restored(&self, formula: &Formula) -> Option<Formula> {
        let needed = needed_nonnegative(formula, &self.generic, std::slice::from_ref(&self.variable));
        let tidied = |part: &Formula| match part.node() {
            Node::Call(Function::Binomial, z) if is_natural(&z[0]) => {
                Some(Function::Binomial.of([z[0].clone(), shortest([z[1].clone(), &z[0] - &z[1]])]))
            }
            _ => part.has_integer_coefficients().then(|| shortest([part.clone(), part.expand()])),
        };
        needed
            .iter()
            .all(|upper| self.is_natural(upper))
            .then(|| formula.substitute(&self.variable, &self.length).rewritten(&tidied))
    }
}

/// The sum between bounds that are linear in several names, for their natural values. A name that stands alone in the
/// lower argument of a binomial counts as one of them, if the terms begin or end with zeros because of it.
///
/// `None` if there is at most one such name, which [`sum`] takes, or if no formula is found. That proves nothing.
///
/// # Example: sum Vandermonde's convolution from a negative index
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let (term, bounds) = ("binomial(a, m + k)*binomial(b, n - k)".parse()?, ["-m".parse()?, "n".parse()?]);
/// let sum = definite::natural_sum(&Tower::new(Rationals), &term, "k", &bounds, &Limits::default())?;
/// assert_eq!(sum.expect("it is found").formula.to_string(), "binomial(a + b, m + n)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`sum`].
pub fn natural_sum<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    index: &str,
    bounds: &[Formula; 2],
    limits: &Limits,
) -> Result<Option<NaturalSum>> {
    let [first, last] = narrowed(term, index, bounds);
    let (length, names) =
        ((&last - &first).expand(), Function::Max.unevaluated([first.clone(), last.clone()]).symbols());
    let is_plain = |name: &&String| length.linear_in(name).is_some_and(|[slope, _]| slope.is_one());
    let is_taken = (2..=MOST_NAMES).contains(&names.len()) && is_whole(&first, &names) && is_whole(&last, &names);
    let Some(replaced) = names.iter().rfind(is_plain).filter(|_| is_taken) else { return Ok(None) };
    let variable =
        fresh_name(&["N"], &|name| name == index || term.contains(name) || names.iter().any(|own| own == name));
    let n = Formula::symbol(&variable);
    let moved = term.shift(index, &first).substitute(replaced, &(Formula::symbol(replaced) - &length + &n));
    let by_length =
        ByLength { length, variable, generic: names.iter().filter(|name| *name != replaced).cloned().collect() };
    let needed = needed_nonnegative(&moved, &by_length.generic, &[by_length.variable.clone(), index.to_owned()]);
    if !needed
        .iter()
        .all(|upper| [0.into(), n.clone()].iter().all(|end| by_length.is_natural(&upper.substitute(index, end))))
    {
        return Ok(None);
    }
    let ClosedForm::Found(solution) =
        sum(field, &moved, [&by_length.variable, index], &[0.into(), n], limits)?.closed_form()?
    else {
        return Ok(None);
    };
    let is_closed =
        !solution.formula.any(&|part| matches!(part.node(), Node::Bound(Binder::Sum | Binder::Product, ..)));
    let Some(formula) = by_length.restored(&solution.formula).filter(|_| is_closed) else { return Ok(None) };
    let excess = by_length.length - solution.valid_from;
    let is_valid = agrees_at_small_values(&formula, &term.summed(index, &bounds[0], &bounds[1]), &names, &excess);
    let nonnegative = names.iter().map(|name| Formula::symbol(name)).chain((!is_natural(&excess)).then_some(excess));
    Ok(is_valid.then(|| NaturalSum { formula, nonnegative: nonnegative.collect() }))
}

/// A generic formula may have poles at the very values that matter.
fn agrees_at_small_values(formula: &Formula, sum: &Formula, names: &[String], excess: &Formula) -> bool {
    let mut compared = false;
    for point in 0..COMPARED.pow(names.len() as u32) {
        let value = |i: usize| Formula::from(point / COMPARED.pow(i as u32) % COMPARED);
        let at = |formula: &Formula| {
            names.iter().enumerate().fold(formula.clone(), |own, (i, name)| own.substitute(name, &value(i)))
        };
        if at(excess).to_integer() >= Some(0) {
            match super::solution::agrees(&at(formula), &at(sum)) {
                Some(false) => return false,
                verdict => compared |= verdict.is_some(),
            }
        }
    }
    compared
}
