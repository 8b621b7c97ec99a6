//! Proving an identity: both sides satisfy one operator, and agree in the values that fix a solution of it.

mod branches;
mod operator;
mod outside;

use super::formulas::{with_few_constants, with_finite_sums};
use crate::calculus::Scope;
use crate::closed_form::Scalars;
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Binder, Formula, Node};
use crate::poly::roots::to_index;
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// Where an identity is claimed.
///
/// # Example: let the range decide
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["sqrt(x^2)".parse()?, "x".parse()?];
/// let holds = |domain| prove(&Tower::new(Rationals), &sides, "x", &domain, &Limits::default()).map(|proof| proof.holds);
/// assert_eq!([holds(Domain::Line)?, holds(Domain::Positive)?], [Some(false), Some(true)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// For real values near 0. On the left of 0 it is claimed only if both sides are real there.
    Line,
    /// For positive values near 0.
    Positive,
    /// For the integers from this one on at which both sides are defined.
    Integers(i64),
}

/// The two sides at one place.
///
/// # Example: find where an identity first fails
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["2^n".parse()?, "1 + n + binomial(n, 2) + binomial(n, 3) + binomial(n, 4)".parse()?];
/// let proof = prove(&Tower::new(Rationals), &sides, "n", &Domain::Integers(0), &Limits::default())?;
/// let first = proof.counterexample.expect("they differ");
/// assert_eq!((first.place, first.sides), (5.into(), [32.into(), 31.into()]));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Comparison {
    /// The index, or the power of the variable and its logarithm whose coefficients these are.
    pub place: Formula,
    /// The left and the right value.
    pub sides: [Formula; 2],
}

/// The verdict on an identity, and what it rests on.
///
/// # Example: read the proof of Cassini's identity
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["fibonacci(n + 1)^2 - fibonacci(n)*fibonacci(n + 2)".parse()?, "(-1)^n".parse()?];
/// let proof = prove(&Tower::new(Rationals), &sides, "n", &Domain::Integers(0), &Limits::default())?;
/// // Both sides satisfy a(n + 1) + a(n) = 0, and are 1 at n = 0.
/// assert_eq!((proof.holds, proof.operator, proof.checked.len()), (Some(true), vec![1.into(), 1.into()], 1));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Proof {
    /// `None` if it is undecided.
    pub holds: Option<bool>,
    /// Why it is undecided, or what else a reader should know.
    pub remarks: Vec<String>,
    /// The coefficients of an operator that annihilates both sides, order 0 first. It is empty if none was needed or found.
    pub operator: Vec<Formula>,
    /// The base, if that is a q-recurrence. Its coefficients are then in `qⁿ`.
    pub q: Option<Formula>,
    /// The index from which on the recurrence holds for both sides.
    pub valid_from: Option<i64>,
    /// Where functions were expanded.
    pub point: Option<Formula>,
    /// Whether the coefficients are those of the sides at the negative of the variable.
    pub is_reflected: bool,
    /// The sides without their denominators, if the operator and the values are theirs.
    pub cleared: Option<[Formula; 2]>,
    /// The values that agree.
    pub checked: Vec<Comparison>,
    /// The first that differ.
    pub counterexample: Option<Comparison>,
    /// The indices that were left out, since a side is undefined there.
    pub undefined_at: Vec<i64>,
}

/// Decides whether two formulas are equal. Symbols other than the variable are the field's generators, or else generic
/// parameters. Functions are compared as series at a point, so the identity holds as far as both sides continue
/// analytically from there.
///
/// # Example: prove an identity with parameters, and refute one at a late term
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let holds = |left: &str, right: &str| {
///     let sides = [left.parse()?, right.parse()?];
///     prove(&Tower::new(Rationals), &sides, "x", &Domain::Line, &Limits::default()).map(|proof| proof.holds)
/// };
/// assert_eq!(holds("hyper([a], [b], x)", "exp(x)*hyper([b - a], [b], -x)")?, Some(true));
/// assert_eq!(holds("sin(2*x)", "2*sin(x)*cos(x) + x^90")?, Some(false));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a side is undefined throughout. What passes a limit or lies outside the class is undecided, and no error.
pub fn prove<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    sides: &[Formula; 2],
    variable: &str,
    domain: &Domain,
    limits: &Limits,
) -> Result<Proof> {
    if sides.iter().any(Formula::is_undefined) {
        return Err(Error::division_by_zero());
    }
    if sides.iter().any(|side| side.any(&|part| matches!(part.node(), Node::Bound(Binder::Integral, ..)))) {
        return Ok(Proof::undecided("an indefinite integral has an arbitrary constant; give its bounds"));
    }
    let sides = &match domain {
        Domain::Integers(start) => {
            to_index(&(*start).into())?;
            sides.each_ref().map(|side| with_finite_sums(side, variable, *start))
        }
        _ => sides.clone(),
    };
    let scope = Scope::new(field, variable, limits).with_symbols_of(sides)?;
    let prover = Prover { field, scope: &scope, variable, domain, limits };
    let proof = prover.on_the_right(sides)?;
    Ok(if proof.holds == Some(true) && !matches!(domain, Domain::Integers(_)) {
        prover.with_branches(proof, sides)?
    } else {
        proof
    })
}

impl Proof {
    fn undecided(reason: impl ToString) -> Self {
        Self { remarks: vec![reason.to_string()], ..Self::default() }
    }
}

struct Prover<'a, K: Field> {
    field: &'a Tower<K>,
    scope: &'a Scope<'a, K>,
    variable: &'a str,
    domain: &'a Domain,
    limits: &'a Limits,
}

/// A refusal leaves the identity undecided.
fn unless_refused(outcome: Result<Proof>) -> Result<Proof> {
    match outcome {
        Err(error) if error.is_refusal() => Ok(Proof::undecided(error)),
        outcome => outcome,
    }
}

impl<K: Scalars> Prover<'_, K> {
    /// By an operator; or else by the first values, without the denominators, or by plain algebra.
    fn on_the_right(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let (first, direct) = match self.by_operator(sides) {
            Ok(first) if first.holds.is_some() => return Ok(first),
            Ok(first) => (first, unless_refused(self.by_first_values(sides))?),
            // A part may be undefined at late indices only.
            Err(error) if error.kind() == ErrorKind::Undefined => match self.by_first_values(sides) {
                Ok(direct) if direct.holds == Some(false) || !direct.checked.is_empty() => {
                    (Proof::undecided(error), direct)
                }
                _ => return Err(error),
            },
            Err(error) => return Err(error),
        };
        if direct.holds == Some(false) {
            return Ok(direct);
        }
        if let Some(proof) = self.without_denominators(sides)?.filter(|proof| proof.holds.is_some()) {
            return Ok(proof);
        }
        let difference = &sides[0] - &sides[1];
        if difference.simplified().is_zero() || with_few_constants(&difference, &[]).simplified().is_zero() {
            let remarks = vec!["the difference simplifies to 0".to_owned()];
            return Ok(Proof { holds: Some(true), remarks, ..Proof::default() });
        }
        Ok(first)
    }
}
