//! The closed form that a guessed equation and its terms lead to.

use super::{GuessKind, Outcome};
use crate::error::Result;
use crate::formula::Formula;
use crate::holonomic::HolonomicFunction;
use crate::job::answer::{differential, sequences};
use crate::job::fields::{Ground, Scalars};
use crate::{Equation, Limits, Tower};

/// The formula and the index from which on it holds, if a short search finds one.
pub(super) fn closed_form<K: Scalars>(
    outcome: &Outcome<K>,
    tower: &Tower<Ground>,
    limits: &Limits,
) -> Result<Option<(Formula, i64)>> {
    /// A larger equation is unlikely to have a closed form, and the search could be long.
    const MOST_COEFFICIENTS: usize = 80;
    /// Nor is one sought for terms further out, where its constants would be huge.
    const FARTHEST_START: u64 = 1_000;
    let (k, names, start) = (&outcome.field, &outcome.names, outcome.start);
    let coefficients = outcome.guess.equation.clone().unwrap_or_default();
    if start.unsigned_abs() > FARTHEST_START
        || coefficients.iter().map(|c| c.terms().count()).sum::<usize>() > MOST_COEFFICIENTS
    {
        return Ok(None);
    }
    let series = || {
        usize::try_from(start)
            .ok()
            .filter(|zeros| *zeros < MOST_COEFFICIENTS)
            .map(|zeros| [&vec![k.zero(); zeros], &outcome.terms[..]].concat())
    };
    let function = match outcome.kind {
        GuessKind::Recurrence | GuessKind::Q => {
            let index = Formula::symbol(&names.index);
            let point = if names.q.is_empty() { index } else { names.q.parse::<Formula>()?.pow(index) };
            let mut recurrence = crate::closed_form::Recurrence::new(
                &names.index,
                coefficients.iter().map(|c| Formula::polynomial(c, &point)),
            );
            let needed = outcome.guess.excused.last().map_or(outcome.guess.valid_from, |last| last + 1) - start;
            let count = outcome.terms.len().min(needed as usize + coefficients.len() + MOST_COEFFICIENTS / 4);
            for (n, term) in (start..).zip(&outcome.terms[..count]) {
                recurrence = recurrence.with_value(n, Formula::element(k, term));
            }
            let recurrence = recurrence.holding_from(outcome.guess.valid_from);
            let found = sequences::solve_quickly(&recurrence, tower, outcome.parameters, limits)?;
            return Ok(found.solution().map(|formula| (formula.clone(), found.valid_from())));
        }
        GuessKind::Differential => {
            let operator = crate::Operator::new(&crate::Differential::new(k.clone()), coefficients);
            series().map(|terms| HolonomicFunction::new(&operator, &terms, limits))
        }
        GuessKind::Algebraic => {
            let polynomial = crate::Bivariate::new(k, coefficients);
            series()
                .filter(|_| polynomial.rows().len() <= 4)
                .map(|terms| HolonomicFunction::algebraic(&polynomial, &terms, limits))
        }
    };
    let Some(function) = function.transpose()? else { return Ok(None) };
    let known = function.valuation()? + function.initial().first().map_or(0, |series| series.rows.len());
    let formula = differential::of_series(
        &Equation::from(function.operator()),
        &function.coefficients(known)?,
        &names.variable,
        tower,
        limits,
    )?;
    Ok(formula.map(|formula| (formula, start)))
}
