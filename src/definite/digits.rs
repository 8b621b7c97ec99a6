//! The digits of an infinite sum, as the value at 1 of a generating function, or from its closed form.

use super::convergence::is_summable;
use super::infinite::{Series, halves};
use super::tail::Tail;
use crate::asymptotics::{self, Writing};
use crate::ball::ComplexBall;
use crate::closed_form::Scalars;
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Formula, Function, Node};
use crate::holonomic::{Built, HolonomicSequence, sequence_of};
use crate::numeric::{self, GeneratingFunction, Significant};
use crate::ore::{Equation, Operator, Shift, Standard};
use crate::poly::{Factorization, IntegerRoots};
use crate::sequence::Sequence;
use crate::series::End;
use crate::tower::Tower;

/// The value of an infinite sum without parameters, with a radius below `10^-digits·max(1, |value|)`.
///
/// The terms are hypergeometric, as for [`infinite_sum`](super::infinite_sum), or any others that satisfy a recurrence all
/// of whose solutions are summable. How slowly the series converges does not matter. Its `closed_form` is used where
/// that is faster, or the only way.
///
/// # Example: sum a series whose terms fall like log(k)/k²
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let (term, bounds) = ("harmonic(k)/k^2".parse()?, [1.into(), "oo".parse()?]);
/// let sum = definite::infinite_sum_digits(&Tower::new(Rationals), &term, "k", &bounds, None, 20, &Limits::default())?;
/// assert_eq!(sum.to_decimal(20).unwrap().real, "2.40411380631918857080");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Undefined`](ErrorKind::Undefined) if the sum diverges or a term has a pole;
/// [`Unsupported`](ErrorKind::Unsupported) for a term outside the class, or if convergence is not decided; if a parameter
/// is left; or if a limit is passed.
pub fn infinite_sum_digits<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    index: &str,
    bounds: &[Formula; 2],
    closed_form: Option<&Formula>,
    digits: usize,
    limits: &Limits,
) -> Result<ComplexBall> {
    numeric::require_numbers([term].into_iter().chain(bounds), index)?;
    let from_formula = |formula: &Formula| numeric::constant(formula, digits, limits);
    if let Some(Ok(value)) = closed_form.filter(|formula| is_quick(formula, digits)).map(from_formula) {
        return Ok(value);
    }
    let series = Series { field, index, limits };
    let parts = halves(term, index, bounds)?.into_iter().map(|(term, first)| series.parts(&term, &first));
    match (parts.collect::<Result<Vec<_>>>().and_then(|parts| total(&parts, digits, limits)), closed_form) {
        (Err(error), Some(formula)) if error.is_refusal() => from_formula(formula).map_err(|_| error),
        (outcome, _) => outcome,
    }
}

/// Elementary functions are always fast, ζ, Γ and ψ only for few digits, and a series may converge slowly.
fn is_quick(formula: &Formula, digits: usize) -> bool {
    const FEW_DIGITS: usize = 100;
    !formula.any(&|part| match part.node() {
        Node::Call(Function::Hyper(_), _) => true,
        Node::Call(Function::Zeta | Function::Gamma | Function::Polygamma, _) => digits > FEW_DIGITS,
        _ => false,
    })
}

type Terms<K> = Built<HolonomicSequence<Standard<Tower<K>>>, K>;

/// A series as `factor·(head + Σ tails)`.
struct Parts {
    factor: Formula,
    head: Formula,
    tails: Vec<GeneratingFunction>,
}

fn total(all: &[Parts], digits: usize, limits: &Limits) -> Result<ComplexBall> {
    let attempt = |bits: usize| {
        let own = |parts: &Parts| {
            let tails = parts.tails.iter().map(|tail| tail.sum(bits)).sum::<Result<ComplexBall>>()?;
            Ok((tails + parts.head.enclose(bits)?) * parts.factor.enclose(bits)?)
        };
        Ok(Some((vec![all.iter().map(own).sum::<Result<_>>()?], ())))
    };
    Ok(numeric::refine(digits, Significant::All, limits, attempt)?.0.remove(0))
}

impl<K: Scalars> Series<'_, K> {
    fn parts(&self, term: &Formula, first: &Formula) -> Result<Parts> {
        let (term, first) = self.near_zero(term, first);
        let first = first.to_integer().ok_or_else(|| Error::unsupported("the first index is too large"))?;
        let (factor, rest) = self.factors(&term)?;
        let (scope, plain, tails) = match self.tails(&factor, &rest, &term, first) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                let built = sequence_of(self.field, &rest, self.index, first, None, self.limits);
                let built = built.map_err(|own| if own.kind() == ErrorKind::Unsupported { error } else { own })?;
                let tail = self.holonomic(&built, &rest, first)?;
                return Ok(Parts { factor, head: 0.into(), tails: Vec::from_iter(tail) });
            }
            split => split.map(|split| (split.scope, split.head, split.tails))?,
        };
        let meaning = |formula: &Formula| scope.restore(formula);
        let function = |tail| GeneratingFunction::with_meanings(&mut terms_of(tail)?, &meaning);
        Ok(Parts { factor, head: scope.constant(&plain), tails: tails.iter().map(function).collect::<Result<_>>()? })
    }

    /// The generating function of any term with a recurrence, unless that is 0. Each solution of a recurrence grows like a
    /// combination of its formal solutions, so the series converges if theirs do.
    fn holonomic(&self, built: &Terms<K>, term: &Formula, first: i64) -> Result<Option<GeneratingFunction>> {
        let (own, meaning) = (&built.value, |formula: &Formula| built.restore(formula));
        if own.start() > first {
            let (at, k) = (own.start() - 1, self.index);
            let kind = if term.at(k, at).is_undefined() { ErrorKind::Undefined } else { ErrorKind::Unsupported };
            return Err(Error::new(kind, format!("the term has no known value at {k} = {at}")));
        }
        if own.is_zero() {
            return Ok(None);
        }
        let algebra = Shift::new(own.operator().field().clone());
        let recurrence = Equation::from(Operator::new(&algebra, own.operator().numerators().to_vec()));
        let given = (own.start()..).zip(own.initial().iter().cloned()).collect();
        let mut sequence =
            Sequence::from_values(recurrence.clone(), own.start(), given, Some(own.valid_from()), self.limits)?;
        let function = GeneratingFunction::with_meanings(&mut sequence, &meaning)?;
        let solutions = asymptotics::solutions(&recurrence, End::Descending, self.limits)?;
        let heads = Writing { variable: &Formula::symbol(self.index), meaning: &meaning }.all(&solutions, 1)?;
        if heads.basis.iter().all(|own| is_summable(&own.head, self.index)) {
            return Ok(Some(function));
        }
        match function.solution().evaluate(&[1.into()], 1) {
            Err(error) if error.kind() == ErrorKind::Undefined => {
                Err(Error::undefined("the sum diverges: its generating function has no limit at 1"))
            }
            _ => Err(Error::unsupported("it is not decided whether the sum converges")),
        }
    }
}

/// The terms of a tail, from the index 0. Those up to the last zero are given, since the quotient fails there.
fn terms_of<K: Scalars>(tail: &Tail<K>) -> Result<Sequence<Tower<K>>> {
    let (k, f) = (tail.field(), &tail.multiple);
    let last = tail.lattice.past_zeros(f.numerator(), tail.start)?;
    tail.lattice.limits.check(crate::Limit::Dispersion, last - tail.start, "the distance to the last zero")?;
    let value =
        |g: &crate::calculus::Fraction<K>, at: i64| g.evaluate(&k.integer(at)).expect("the start lies past all poles");
    let mut kernel = k.one();
    let term = |at: i64| {
        let term = k.mul(&kernel, &value(f, at));
        kernel = k.mul(&kernel, &value(tail.kernel(), at));
        (at - tail.start, term)
    };
    let (given, quotient) = ((tail.start..=last).map(term).collect(), tail.quotient(f).shift(tail.start));
    let recurrence = Operator::new(&Shift::new(k.clone()), vec![-quotient.numerator(), quotient.denominator().clone()]);
    Sequence::from_values(recurrence, 0, given, Some(last - tail.start), &tail.lattice.limits)
}
