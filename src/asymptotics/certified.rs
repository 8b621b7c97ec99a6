//! The constants in a sequence's growth as balls: from their formulas, or by singularity analysis.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::expansion::{Expansion, Expansions, Root, expansions};
use super::fit::Classes;
use super::growth::{Growth, LeadingTerm, leading_term};
use super::solution::FormalSolution;
use crate::ball::ComplexBall;
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::numeric::{self, GeneratingFunction};
use crate::ore::{Operator, Shift};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sequence::Sequence;
use crate::solve::Solutions;

/// The same [`growth`](super::growth()) with a ball for each constant, of a radius below `10^-digits·max(1, |constant|)`.
///
/// A constant without a formula comes from the generating function, after a whole power of `n!` has been divided out. That
/// needs regular dominant singular points, so terms without a factor such as `exp(√n)`; otherwise the growth is returned
/// as it was. Where the balls prove that other terms lead than the estimate said, they replace it.
///
/// # Example: prove the constant of the Apéry numbers to 30 digits
///
/// ```
/// use indicial::asymptotics::Growth;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let apery = "(n + 1)^3*u(n + 1) = (2*n + 1)*(17*n^2 + 17*n + 5)*u(n) - n^3*u(n - 1)";
/// let equation = Equation::parse(&Shift::new(k), apery)?;
/// let solutions = asymptotics::solutions(&equation, End::Descending, &limits)?;
/// let mut sequence = Sequence::new(&equation, 0, vec![k.one(), k.integer(5)], &limits)?;
/// let growth = asymptotics::certify(Growth::Unsettled, &solutions, &mut sequence, "n", 30)?;
/// let Growth::Leading { terms, .. } = growth else { panic!() };
/// assert!(terms[0].ball.as_ref().unwrap().overlaps(&"(1 + sqrt(2))^2/(2^(9/4)*pi^(3/2))".parse::<indicial::formula::Formula>()?.enclose(200)?));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the given terms do not determine the sequence. A method that does not apply or passes a limit is no error.
pub fn certify<K: IntegerRoots + Factorization>(
    growth: Growth,
    solutions: &Solutions<K, FormalSolution<K>>,
    sequence: &mut Sequence<K>,
    index: &str,
    digits: usize,
) -> Result<Growth> {
    Certifier { digits, meaning: &Formula::clone }.certify(growth, solutions, sequence, index)
}

pub(crate) struct Certifier<'a> {
    pub(crate) digits: usize,
    /// Replaces the generators of the field that only stand for constants.
    pub(crate) meaning: &'a dyn Fn(&Formula) -> Formula,
}

/// The first class of equal growth in which a ball excludes 0.
struct Leaders {
    /// Those balls, with the places of their solutions.
    constants: Vec<(usize, ComplexBall)>,
    /// Whether a class comes before it.
    is_recessive: bool,
    omits_unproved: bool,
}

impl Certifier<'_> {
    pub(crate) fn certify<K: IntegerRoots + Factorization>(
        &self,
        mut growth: Growth,
        solutions: &Solutions<K, FormalSolution<K>>,
        sequence: &mut Sequence<K>,
        index: &str,
    ) -> Result<Growth> {
        match &mut growth {
            Growth::Zero => return Ok(growth),
            Growth::Leading { terms, .. } => {
                let enclosed =
                    |exact: &Formula| numeric::constant(&(self.meaning)(exact), self.digits, sequence.limits()).ok();
                terms.iter_mut().for_each(|term| term.ball = term.exact.as_ref().and_then(enclosed));
                if terms.iter().all(|term| term.ball.is_some() && term.solution.is_some()) {
                    return Ok(growth);
                }
            }
            _ => {}
        }
        let heads = expansions(solutions, &Formula::symbol(index), 1)?;
        // A parameter, or a branch on the way to a recessive term, is no fault of the input here.
        let leaders = match self.leaders(&heads, sequence) {
            Err(error) if error.is_refusal() || error.kind() == crate::ErrorKind::InvalidInput => None,
            leaders => leaders?,
        };
        Ok(leaders.and_then(|leaders| merged(&growth, leaders, &heads)).unwrap_or(growth))
    }

    fn leaders<K: IntegerRoots>(&self, heads: &Expansions, sequence: &mut Sequence<K>) -> Result<Option<Leaders>> {
        let fastest = heads.members().map(|own| &own.head.factorial).max().filter(|power| power.is_integer());
        let (Some(Classes(classes)), Some(factorials)) = (Classes::of(heads), fastest.and_then(ToPrimitive::to_i64))
        else {
            return Ok(None);
        };
        let is_regular = |own: &Expansion| {
            let is_plain = own.head.exponential.is_empty() && !matches!(own.root, Some(Root::All { .. }));
            is_plain && Some(&own.head.factorial) == fastest
        };
        let is_within_reach =
            |class: &&Vec<usize>| class.iter().all(|&member| heads.basis.get(member).is_some_and(is_regular));
        let classes = Vec::from_iter(classes.iter().take_while(is_within_reach));
        if classes.is_empty() {
            return Ok(None);
        }
        let function = match factorials {
            0 => GeneratingFunction::with_meanings(sequence, self.meaning)?,
            _ => GeneratingFunction::with_meanings(&mut over_factorials(sequence, factorials)?, self.meaning)?,
        };
        for (place, class) in classes.into_iter().enumerate() {
            let constant = |&member: &usize| {
                let head = heads.basis[member].head.map(self.meaning);
                let (power, stirling) =
                    (&head.power - Formula::ratio(factorials, 2), GeneratingFunction::stirling(factorials));
                Ok((member, function.scaled_constant([&head.ratio, &power], head.log_power, &stirling, self.digits)?))
            };
            let mut constants = class.iter().map(constant).collect::<Result<Vec<_>>>()?;
            let omits_unproved = constants.iter().any(|(_, ball)| ball.contains_zero() && !ball.is_zero());
            constants.retain(|(_, ball)| !ball.contains_zero());
            if !constants.is_empty() {
                return Ok(Some(Leaders { constants, is_recessive: place > 0, omits_unproved }));
            }
        }
        Ok(None)
    }
}

/// No ball proves that a faster term is absent, so there the estimate has to agree.
fn merged(
    growth: &Growth,
    Leaders { constants, is_recessive, omits_unproved }: Leaders,
    heads: &Expansions,
) -> Option<Growth> {
    let (earlier, recessive_up_to) = match growth {
        Growth::Leading { terms, recessive_up_to, .. } => (&terms[..], *recessive_up_to),
        _ => (&[][..], None),
    };
    let known = |member: usize| earlier.iter().find(|term| term.solution == Some(member));
    if is_recessive && !constants.iter().any(|(member, _)| known(*member).is_some()) {
        return None;
    }
    let term = |(member, ball)| LeadingTerm {
        ball: Some(ball),
        ..known(member).cloned().unwrap_or_else(|| leading_term(heads, member))
    };
    Some(Growth::Leading {
        terms: constants.into_iter().map(term).collect(),
        recessive_up_to: recessive_up_to.filter(|_| is_recessive),
        omits_unproved,
    })
}

/// `a(n)/n!^count`, from an index past all that is special.
fn over_factorials<K: IntegerRoots>(sequence: &mut Sequence<K>, count: i64) -> Result<Sequence<K>> {
    let (k, limits) = (sequence.field().clone(), sequence.limits().clone());
    let (algebra, mut coefficients) = (Shift::new(k.clone()), Vec::from_iter(sequence.polynomials().cloned()));
    let right = coefficients.pop().map_or(0, |right| right.len());
    let homogeneous = (Operator::generator(&algebra) - 1).pow(right) * Operator::new(&algebra, coefficients);
    let order = homogeneous.ord();
    let scaled = |(i, c): (usize, &Polynomial<K>)| {
        let steps = if count > 0 { 0..i } else { i..order };
        let rising = Polynomial::product(&k, steps.map(|j| Polynomial::from_integers(&k, &[j as i64 + 1, 1])));
        c * rising.pow(count.unsigned_abs() as usize)
    };
    let operator = Operator::new(&algebra, homogeneous.numerators().iter().enumerate().map(scaled).collect());
    let start =
        limits.check(crate::Limit::Degree, sequence.last_special_index()?.max(0), "the last singular index")? as i64;
    let mut given = BTreeMap::new();
    for n in start..start + order as i64 {
        let factorial = (1..=n).fold(k.one(), |product, factor| k.mul(&product, &k.integer(factor)));
        given.insert(n, k.mul(&sequence.term(n)?, &k.signed_pow(&factorial, -count)));
    }
    Sequence::from_values(operator, start, given, None, &limits)
}
