//! A sum whose bounds move with a variable, as the solution of a recurrence.

use super::constants::{constant_and_rest, restored};
use super::first_terms::Adder;
use crate::calculus::Element;
use crate::closed_form::{Recurrence, Scalars};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, shortest};
use crate::holonomic::{Sequences, finite_range};
use crate::poly::{Factorization, IntegerRoots};
use crate::telescoping::{End, with_any_base};
use crate::tower::Tower;

/// A sum `S(n)` as the solution of `Σ coefficients[i]·S(n + i) = right`. With parameters this is the generic answer.
///
/// # Example: find the recurrence of half a row of Pascal's triangle
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let (term, bounds) = ("binomial(2*n, k)".parse()?, [0.into(), "n".parse()?]);
/// let sum = definite::sum(&Tower::new(Rationals), &term, ["n", "k"], &bounds, &Limits::default())?;
/// assert_eq!((sum.coefficients, sum.initial), (vec![(-4).into(), 1.into()], vec![1.into()]));
/// assert_eq!(sum.right, "-binomial(2*n, n)/(n + 1)".parse()?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DefiniteSum<K: Field> {
    /// Polynomials in `n` or in `qⁿ`, order 0 first.
    pub coefficients: Vec<Formula>,
    /// What the boundary leaves.
    pub right: Formula,
    /// The first `n` from which on the recurrence holds.
    pub holds_from: i64,
    /// The first natural `n` from which on the sum is defined, and its range does not run backwards.
    pub start: i64,
    /// The sums from there on, up to where the recurrence gives all the others.
    pub initial: Vec<Formula>,
    /// The sums for the natural `n` before the start whose ranges do not run backwards; `None` where a term is undefined.
    pub earlier: Vec<(i64, Option<Formula>)>,
    /// The bounds. An infinite one has given way to one past which the terms are 0.
    pub bounds: [Formula; 2],
    pub(super) names: [String; 2],
    pub(super) term: Formula,
    /// The sum is the constant times the solution of this recurrence.
    pub(super) constant: Formula,
    pub(super) to_solve: Recurrence,
    pub(super) q: Option<Formula>,
    pub(super) field: Tower<K>,
    pub(super) limits: Limits,
}

/// The sum of a term over the second of the `names`, between bounds that are linear in the first or floors of such.
/// Other symbols are the field's generators, or else generic parameters.
///
/// The term is a sum of hypergeometric or q-hypergeometric terms, or else anything whose sum
/// [`sequence_of`](crate::holonomic::sequence_of) takes. A bound may be infinite if the terms end.
///
/// # Example: prove Dixon's identity
///
/// ```
/// use indicial::definite::{self, ClosedForm};
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let (term, bounds) = ("(-1)^k*binomial(2*n, k)^3".parse()?, [0.into(), "2*n".parse()?]);
/// let sum = definite::sum(&Tower::new(Rationals), &term, ["n", "k"], &bounds, &Limits::default())?;
/// let ClosedForm::Found(solution) = sum.closed_form()? else { panic!("there is one") };
/// assert_eq!((solution.formula.to_string().as_str(), solution.valid_from), ("(-1)^n*(3*n)!/n!^3", 0));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) for a term or a bound outside the class; [`Undefined`](crate::ErrorKind::Undefined)
/// if the sum is undefined for infinitely many `n`; or if a limit is passed.
pub fn sum<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    names: [&str; 2],
    bounds: &[Formula; 2],
    limits: &Limits,
) -> Result<DefiniteSum<K>> {
    let [n, k] = names;
    if n == k || bounds.iter().any(|bound| bound.contains(k)) {
        return Err(Error::invalid(format!("a bound cannot contain the index {k}")));
    }
    let others = bounds.iter().flat_map(Formula::symbols).find(|name| name != n);
    if let Some(other) = others {
        return Err(Error::unsupported(format!("the bounds may hold no name but {n}, and one has {other}")));
    }
    let bounds = finite_range(term, names, [&bounds[0], &bounds[1]])
        .ok_or_else(|| Error::unsupported(format!("the terms are not seen to end for each natural {n}")))?;
    let ends = [End::new(&bounds[0], n)?, End::new(&bounds[1], n)?];
    let [constant, rest] = constant_and_rest(term, &names);
    let whole = rest.summed(k, &bounds[0], &bounds[1]);
    with_any_base(&rest, names, &|q| {
        let (builder, lifted) = Sequences::new(field, std::slice::from_ref(&whole), n, q, limits)?;
        let adder = Adder { builder: &builder, sum: &lifted[0], ends: &ends, n };
        let recurrence = builder.recurrence(&lifted[0])?;
        let (earlier, started) = adder.started(&recurrence)?;
        let started = started.minimized(limits)?;
        let times_constant = |formula: &Formula| restored(&constant, formula);
        let value = |a: &Element<K>| times_constant(&adder.value(a));
        Ok(DefiniteSum {
            coefficients: adder.coefficients(&started),
            right: times_constant(&tidied(&builder.shown(&recurrence.right), n, started.holds_from, field, limits)),
            holds_from: started.holds_from,
            start: started.start,
            initial: started.initial.iter().map(value).collect(),
            earlier: earlier.iter().map(|(n, sum)| (*n, sum.as_ref().map(value))).collect(),
            bounds: bounds.clone(),
            names: names.map(str::to_owned),
            term: term.clone(),
            constant: constant.clone(),
            to_solve: adder.written(&started),
            q: q.cloned(),
            field: field.clone(),
            limits: limits.clone(),
        })
    })
}

/// A right side as the solver writes such terms, if that is shorter and holds as early.
fn tidied<K: Scalars>(right: &Formula, n: &str, from: i64, field: &Tower<K>, limits: &Limits) -> Formula {
    let equation = Recurrence::new(n, [1]).with_right_side(right).holding_from(from);
    let answer = equation.solve_in_tower(field, limits).ok().filter(|answer| answer.general_from <= from);
    shortest(answer.and_then(|answer| answer.particular).into_iter().chain([right.clone()]))
}
