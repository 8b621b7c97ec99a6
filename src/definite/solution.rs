//! The closed form of a definite sum, from its recurrence.

use num_integer::Integer;

use super::constants::restored;
use super::{DefiniteSum, q_forms, sum};
use crate::closed_form::{Outcome, Recurrence, Solution, at_sample, is_zero_sum};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Formula, Function, Node};
use crate::poly::{Factorization, IntegerRoots};

/// The formula is compared with direct addition at so many indices.
const COMPARED: i64 = 6;
/// Up to this order, a q-recurrence is searched for solutions with a root of `qⁿ` too.
const HIGHEST_RAMIFIED: i64 = 3;

/// What is known of a sum's closed form.
///
/// # Example: prove that the Franel numbers have none
///
/// ```
/// use indicial::definite::{self, ClosedForm};
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let (term, bounds) = ("binomial(n, k)^3".parse()?, [0.into(), "n".parse()?]);
/// let sum = definite::sum(&Tower::new(Rationals), &term, ["n", "k"], &bounds, &Limits::default())?;
/// assert_eq!(sum.closed_form()?, ClosedForm::NoneExists);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClosedForm {
    /// The formula, with the sums from the [start](DefiniteSum::start) up to where it holds.
    Found(Solution),
    /// It is proved that the sum is not Liouvillian: it is not built from hypergeometric terms by indefinite sums and
    /// interlacing.
    NoneExists,
    /// None was found, though there may be one.
    NotFound,
}

impl<K: IntegerRoots + Factorization> DefiniteSum<K> {
    /// Solves the recurrence, and compares the formula with direct addition at several indices.
    ///
    /// # Errors
    /// Only for a fault in this crate. A search that passes a limit has found nothing.
    pub fn closed_form(&self) -> Result<ClosedForm> {
        let found = match self.period() {
            1 => self.solved()?,
            period => self.on_residue_classes(period)?,
        };
        if let ClosedForm::Found(Solution { formula, valid_from, .. }) = &found {
            let ([n, k], [first, last]) = (&self.names, &self.bounds);
            let sum = self.term.summed(k, first, last);
            // No sample value can stand for an algebraic generator.
            for at in (*valid_from..valid_from + COMPARED).filter(|_| self.field.is_purely_transcendental()) {
                if agrees(&formula.substitute(n, &at.into()), &sum.substitute(n, &at.into())) == Some(false) {
                    let message = format!("a fault in indicial: the formula {formula} fails at {n} = {at}");
                    return Err(Error::new(ErrorKind::Internal, message));
                }
            }
        }
        Ok(found)
    }

    /// The number of cases that the right side has.
    fn period(&self) -> i64 {
        let cases = self.right.parts(&|part| part.argument_of(&[Function::Cases]).is_some());
        cases.iter().fold(1, |period, call| period.lcm(&(call.operands().len() as i64 - 1)))
    }

    /// The solver takes no cases, but on each class the sum has a recurrence without them.
    fn on_residue_classes(&self, period: i64) -> Result<ClosedForm> {
        let ([n, k], variable) = (&self.names, Formula::symbol(&self.names[0]));
        let mut solutions = Vec::new();
        for residue in 0..period {
            let moved = |formula: &Formula| formula.substitute(n, &(&variable * period + residue));
            let class = sum(&self.field, &moved(&self.term), [n, k], &self.bounds.each_ref().map(moved), &self.limits);
            match class.and_then(|class| class.solved()) {
                Ok(ClosedForm::Found(solution)) => solutions.push(solution),
                Err(error) if error.is_refusal() => return Ok(ClosedForm::NotFound),
                other => return other,
            }
        }
        let classes = || (0..).zip(&solutions);
        let branches = classes().map(|(residue, own)| own.formula.substitute(n, &((&variable - residue) / period)));
        let formula = Function::Cases.of([variable.clone()].into_iter().chain(branches).collect::<Vec<_>>());
        let valid_from =
            classes().map(|(residue, own)| period * (own.valid_from - 1) + residue + 1).fold(self.start, i64::max);
        let value = |at: i64| {
            let own = &solutions[(at % period) as usize];
            let listed = own.earlier.iter().find(|(index, _)| *index == at / period);
            (at, listed.map_or_else(|| own.formula.at(n, at / period), |(_, value)| value.clone()))
        };
        Ok(ClosedForm::Found(Solution {
            formula,
            free: Vec::new(),
            valid_from,
            earlier: (self.start..valid_from).map(value).collect(),
        }))
    }

    fn solved(&self) -> Result<ClosedForm> {
        let mut found = self.solution_of(&self.to_solve)?;
        if let (ClosedForm::NoneExists, Some(q)) = (&found, &self.q) {
            found = self.in_roots_of(q)?;
        }
        if let ClosedForm::Found(solution) = &mut found {
            solution.formula = restored(&self.constant, &q_forms::tidied(&solution.formula, &self.names[0]));
            solution.earlier.iter_mut().for_each(|(_, value)| *value = restored(&self.constant, value));
        }
        Ok(found)
    }

    /// A term whose quotient has a `d`-th root of `qⁿ` has `d` conjugates among the solutions, so `d` is at most the
    /// order. The solver finds it if q is a `d`-th power.
    fn in_roots_of(&self, q: &Formula) -> Result<ClosedForm> {
        let order = self.to_solve.order() as i64;
        let (Node::Symbol(name), ..=HIGHEST_RAMIFIED, true) = (q.node(), order, self.field.is_purely_transcendental())
        else {
            return Ok(ClosedForm::NotFound);
        };
        for degree in 2..=order {
            let joined = |part: &Formula| match part.node() {
                Node::Power(base, outer)
                    if let (own, inner) = base.base_and_exponent()
                        && own == *q =>
                {
                    Some(q.pow((inner * outer).expand()))
                }
                _ => None,
            };
            let power =
                |formula: &Formula, exponent: Formula| formula.substitute(name, &q.pow(exponent)).rewritten(&joined);
            match self.solution_of(&self.to_solve.map(&|formula| power(formula, degree.into())))? {
                ClosedForm::NoneExists => {}
                ClosedForm::Found(mut solution) => {
                    let values = solution.earlier.iter_mut().map(|(_, value)| value);
                    values.chain([&mut solution.formula]).for_each(|own| *own = power(own, Formula::ratio(1, degree)));
                    return Ok(ClosedForm::Found(solution));
                }
                ClosedForm::NotFound => return Ok(ClosedForm::NotFound),
            }
        }
        Ok(ClosedForm::NoneExists)
    }

    fn solution_of(&self, recurrence: &Recurrence) -> Result<ClosedForm> {
        let answer = match recurrence.solve_in_tower(&self.field, &self.limits) {
            Err(error) if error.is_refusal() => return Ok(ClosedForm::NotFound),
            answer => answer?,
        };
        Ok(match (answer.outcome, answer.particular) {
            (Outcome::Found(solution), _) if solution.free.is_empty() => ClosedForm::Found(solution),
            // A recurrence of order 0 needs no values.
            (Outcome::NoValues, Some(formula)) if answer.general_from <= self.start => {
                ClosedForm::Found(Solution { formula, free: Vec::new(), valid_from: self.start, earlier: Vec::new() })
            }
            (Outcome::NoClosedForm, _) => ClosedForm::NoneExists,
            _ => ClosedForm::NotFound,
        })
    }
}

/// Whether a formula is a sum of fixed length, at sample values of their symbols: exactly where the difference is a
/// number, and else in floating point. `None` if that cannot be told, or the sum is undefined.
pub(super) fn agrees(formula: &Formula, sum: &Formula) -> Option<bool> {
    let symbols = Function::Max.unevaluated([formula.clone(), sum.clone()]).symbols();
    let [value, terms] = [formula, &sum.written_out().unwrap_or_else(|| sum.clone())]
        .map(|own| at_sample(own, &symbols, &[], 3).expand());
    match (&terms - &value).to_number() {
        _ if terms.is_undefined() => None,
        _ if value.is_undefined() => Some(false),
        Some(_) => Some(terms == value),
        // Floats would cancel unseen within a sum over roots. The solver has checked those in their own field.
        None if value.any(&|part| matches!(part.node(), Node::Bound(..))) => None,
        None => is_zero_sum(terms.terms().iter().chain((-value).terms()), 1e-7),
    }
}
