//! The closed form of a definite sum, from its recurrence.

use super::constants::restored;
use super::{DefiniteSum, q_forms};
use crate::closed_form::{Outcome, Solution, at_sample, is_zero_sum};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Formula, Node};
use crate::poly::{Factorization, IntegerRoots};

/// The formula is compared with direct addition at so many indices.
const COMPARED: i64 = 6;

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
        let answer = match self.to_solve.solve_in_tower(&self.field, &self.limits) {
            Err(error) if error.is_refusal() => return Ok(ClosedForm::NotFound),
            answer => answer?,
        };
        let mut solution = match (answer.outcome, answer.particular) {
            (Outcome::Found(solution), _) if solution.free.is_empty() => solution,
            // A recurrence of order 0 needs no values.
            (Outcome::NoValues, Some(formula)) => Solution {
                formula,
                free: Vec::new(),
                valid_from: answer.general_from.max(self.start),
                earlier: Vec::new(),
            },
            (Outcome::NoClosedForm, _) => return Ok(ClosedForm::NoneExists),
            _ => return Ok(ClosedForm::NotFound),
        };
        solution.formula = restored(&self.constant, &q_forms::tidied(&solution.formula, &self.names[0]));
        solution.earlier.iter_mut().for_each(|(_, value)| *value = restored(&self.constant, value));
        (solution.valid_from..solution.valid_from + COMPARED).try_for_each(|n| self.compare(&solution.formula, n))?;
        Ok(ClosedForm::Found(solution))
    }

    /// At sample values of the parameters: exactly where the difference is a number, and else in floating point.
    fn compare(&self, formula: &Formula, n: i64) -> Result<()> {
        let [outer, inner] = &self.names;
        let mut parameters = self.term.symbols();
        parameters.retain(|name| !self.names.contains(name));
        // No sample value can stand for an algebraic generator.
        if !self.field.is_purely_transcendental() {
            return Ok(());
        }
        let sample = |formula: &Formula| at_sample(&formula.substitute(outer, &n.into()), &parameters, &[], 3);
        let Some(terms) = sample(&self.term.summed(inner, &self.bounds[0], &self.bounds[1])).written_out() else {
            return Ok(());
        };
        let value = sample(formula).expand();
        let agrees = match (&terms - &value).to_number() {
            Some(_) => Some(terms == value),
            // Floats would cancel unseen within a sum over roots. The solver has checked those in their own field.
            None if value.any(&|part| matches!(part.node(), Node::Bound(..))) => None,
            None => is_zero_sum(terms.terms().iter().chain((-value).terms()), 1e-7),
        };
        match agrees {
            Some(false) => Err(Error::new(
                ErrorKind::Internal,
                format!("a fault in indicial: the formula {formula} fails at {outer} = {n}"),
            )),
            _ => Ok(()),
        }
    }
}
