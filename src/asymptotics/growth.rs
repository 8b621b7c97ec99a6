//! Which formal solutions lead a sequence, and with what constants.

use super::digits::Digits;
use super::exact::{is_same_head, leading_terms};
use super::expansion::{Expansion, Expansions, expansions};
use super::extrapolation::Extrapolation;
use super::head::{Scale, height};
use super::solution::FormalSolution;
use crate::ball::ComplexBall;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::{Factorization, IntegerRoots};
use crate::sequence::Sequence;
use crate::series::End;
use crate::solve::Solutions;

/// A formal solution that leads a sequence, with its constant. At least one form of the constant is there.
///
/// # Example: get the constant in Stirling's formula from the closed form
///
/// ```
/// use indicial::asymptotics::Growth;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let factorial = Equation::parse(&Shift::new(k), "u(n + 1) = (n + 1)*u(n)")?;
/// let solutions = asymptotics::solutions(&factorial, End::Descending, &limits)?;
/// let mut sequence = Sequence::new(&factorial, 0, vec![k.one()], &limits)?;
/// let growth = asymptotics::growth(&solutions, &mut sequence, "n", Some(&"n!".parse()?))?;
/// let Growth::Leading { terms, .. } = growth else { panic!() };
/// assert_eq!(terms[0].exact, Some("sqrt(2)*sqrt(pi)".parse()?));
/// assert_eq!(terms[0].term.to_string(), "(n/e)^n*sqrt(n)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeadingTerm {
    /// Its position in the basis of the [`expansions`], or `None` for the particular solution.
    pub solution: Option<usize>,
    /// Its first term.
    pub term: Expansion,
    /// The constant, if it is known exactly. That of the particular solution is 1.
    pub exact: Option<Formula>,
    /// The constant by extrapolation.
    pub estimate: Option<Digits>,
    /// A ball that is proved to hold the constant, once [`certify`](super::certify) has found one.
    pub ball: Option<ComplexBall>,
}

/// How a sequence grows. See [`growth`].
///
/// # Example: see that a sequence ends
///
/// ```
/// use indicial::asymptotics::Growth;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let row = Equation::parse(&Shift::new(k), "(n + 1)*u(n + 1) = (500 - n)*u(n)")?;
/// let solutions = asymptotics::solutions(&row, End::Descending, &limits)?;
/// let mut sequence = Sequence::new(&row, 0, vec![k.one()], &limits)?;
/// assert_eq!(asymptotics::growth(&solutions, &mut sequence, "n", None)?, Growth::Zero);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// The sequence is the sum of these terms times their constants, up to what grows more slowly.
    #[non_exhaustive]
    Leading {
        /// Several have the same modulus, or else their order depends on a parameter.
        terms: Vec<LeadingTerm>,
        /// If faster solutions exist and only the terms say that they are absent: the last index that was looked at.
        recessive_up_to: Option<i64>,
        /// Whether [`certify`](super::certify) left out a term of the same modulus, whose constant is a ball around 0.
        omits_unproved: bool,
    },
    /// All its terms from some index on are 0.
    Zero,
    /// No closed form tells, and the recurrence or its values are not all rational numbers.
    NotNumeric,
    /// No closed form tells, and the constants did not settle within the [effort](crate::Limit::Effort) allowed.
    Unsettled,
}

/// Which of the `solutions` of its recurrence lead a sequence, as formulas in `index`, and their constants.
///
/// The constants are estimated from exact terms at ever more distant indices. A `closed_form` of the sequence gives
/// them exactly, where its growth can be read off.
///
/// # Example: tell a recessive solution from one that is close to it
///
/// ```
/// use indicial::asymptotics::Growth;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let equation = Equation::parse(&Shift::new(k), "u(n + 2) = 3*u(n + 1) - 2*u(n)")?;
/// let solutions = asymptotics::solutions(&equation, End::Descending, &limits)?;
/// let leader = |second: &str| -> Result<String, Error> {
///     let mut sequence = Sequence::new(&equation, 0, vec![k.one(), second.parse().unwrap()], &limits)?;
///     let Growth::Leading { terms, .. } = asymptotics::growth(&solutions, &mut sequence, "n", None)? else { panic!() };
///     Ok(terms[0].term.to_string())
/// };
/// assert_eq!([leader("1")?, leader("1000000000001/1000000000000")?], ["1", "2^n"]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the given terms do not determine the sequence, or a limit on sizes is passed.
pub fn growth<K: IntegerRoots + Factorization>(
    solutions: &Solutions<K, FormalSolution<K>>,
    sequence: &mut Sequence<K>,
    index: &str,
    closed_form: Option<&Formula>,
) -> Result<Growth> {
    let n = Formula::symbol(index);
    let heads = expansions(solutions, &n, 1)?;
    let exact = closed_form.and_then(|formula| from_closed_form(formula, index, &heads));
    let k = sequence.field().clone();
    let estimated = match Extrapolation::new(sequence, &heads)? {
        None => Ok(Growth::NotNumeric),
        Some(extrapolation) => {
            let expand = |terms| expansions(solutions, &n, terms);
            extrapolation.run(&expand, &mut |at| Ok(Formula::element(&k, &sequence.term(at)?)))
        }
    };
    match estimated {
        Err(error) if exact.is_none() || !error.is_limit() => Err(error),
        estimated => Ok(joined(exact, estimated.unwrap_or(Growth::Unsettled))),
    }
}

pub(super) fn leading_term(heads: &Expansions, member: usize) -> LeadingTerm {
    let solution = (member < heads.basis.len()).then_some(member);
    let term = heads.members().nth(member).expect("it is a member").first_term();
    LeadingTerm { solution, term, exact: solution.is_none().then(|| 1.into()), estimate: None, ball: None }
}

fn from_closed_form(formula: &Formula, index: &str, heads: &Expansions) -> Option<Vec<LeadingTerm>> {
    let scale = &mut Scale::new(End::Descending, height(formula));
    let mut terms = Vec::new();
    for (constant, head) in leading_terms(formula, index, scale)? {
        let term = leading_term(heads, heads.members().position(|own| is_same_head(&own.head, &head, scale))?);
        let constant = [constant.expand(), constant].into_iter().min_by_key(Formula::length);
        terms.push(LeadingTerm { exact: term.exact.clone().or(constant), ..term });
    }
    crate::sorting::sort_by_key(&mut terms, |term| term.solution.unwrap_or(usize::MAX));
    Some(terms)
}

/// The exact constants with their estimates. They are given only if the estimates do not speak against them.
fn joined(exact: Option<Vec<LeadingTerm>>, estimated: Growth) -> Growth {
    let Some(mut exact) = exact else { return estimated };
    match &estimated {
        Growth::Leading { terms, .. } => {
            let agrees =
                |own: &LeadingTerm| terms.iter().find(|term| term.solution == own.solution && is_near(own, term));
            match exact.iter().map(agrees).collect::<Option<Vec<_>>>().filter(|found| found.len() == terms.len()) {
                Some(found) => exact.iter_mut().zip(found).for_each(|(own, term)| own.estimate = term.estimate.clone()),
                None => return estimated,
            }
        }
        Growth::Zero => return estimated,
        _ => {}
    }
    if exact.is_empty() {
        Growth::Zero
    } else {
        Growth::Leading { terms: exact, recessive_up_to: None, omits_unproved: false }
    }
}

fn is_near(exact: &LeadingTerm, estimated: &LeadingTerm) -> bool {
    let value = exact.exact.as_ref().and_then(Formula::approximate);
    value.zip(estimated.estimate.as_ref()).is_none_or(|(value, digits)| digits.is_near(value))
}
