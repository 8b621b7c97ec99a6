//! Sums whose bounds hold names: choosing between the reduction's formula and that of a recurrence.

use super::moving::Moving;
use super::reduced::{Reduced, reduce};
use super::{Problem, exceptions};
use crate::definite::natural_sum;
use crate::error::{ErrorKind, Result};
use crate::formula::{Evaluator, Formula};
use crate::job::answer::{in_json, quick};
use crate::job::generic;
use crate::job::report::{Json, Report};
use crate::{Field, Limit};

/// The highest order, and degree of a quotient, for which a sum in closed form gets its recurrence too.
const QUICK_ORDER: u64 = 30;

/// The reduction's formula if no sum remains in it, and else the one that a recurrence gives.
pub(super) fn report(problem: &Problem<'_>) -> Result<Report> {
    let reduced = match reduce(problem) {
        Err(error) if !error.is_refusal() => return Err(error),
        outcome => outcome,
    };
    let with = |reduced: &Reduced, between: Report| {
        let mut report = problem.heading();
        report.append(reduced.answer.clone()).append(between).append(reduced.reduction.clone());
        report
    };
    let Ok((term, bounds)) = problem.trees() else { return reduced.map(|reduced| with(&reduced, Report::default())) };
    let names = Problem::names(&bounds);
    let is_partial_sum = names.iter().all(|name| !term.contains(name));
    let reduced = match reduced {
        // Solving its recurrence would be the same reduction.
        Err(refusal) if is_partial_sum && !names.is_empty() && refusal.is_limit() => return Err(refusal),
        outcome => outcome,
    };
    let moving = if let [only] = &names[..] {
        Some(Moving { problem, term: &term, variable: only, bounds: &bounds })
    } else {
        None
    };
    if let Ok(reduced) = &reduced {
        problem.offer(&with(reduced, Report::default()));
        if reduced.is_closed || is_partial_sum {
            // The answer stands, so a recurrence is not worth a wait.
            let limits = quick(problem.session.limits());
            let limits = limits.clone().with(Limit::Order, limits.get(Limit::Order).min(QUICK_ORDER));
            let recurrence = moving.and_then(|moving| Some(moving.recurrence(&moving.sum(&limits).ok()?)));
            let mut keys = Report { lines: Vec::new(), ..recurrence.unwrap_or_default() };
            keys.set("status", if reduced.is_closed { "found" } else { "not_found" });
            return Ok(with(reduced, keys));
        }
    }
    if let Some(mut report) = at_natural_values(problem, &term, &bounds)? {
        report.append(Report { lines: Vec::new(), ..reduced.map(|reduced| reduced.reduction).unwrap_or_default() });
        return Ok(report);
    }
    let mut note = Report::default();
    note.set("status", "not_found");
    match (moving.map(|moving| (moving.sum(problem.session.limits()), moving)), reduced) {
        (Some((Ok(sum), moving)), reduced) => moving.answer(&sum, reduced.ok()),
        (Some((Err(error), _)), Ok(reduced)) if error.is_refusal() || error.kind() == ErrorKind::Undefined => {
            note.note(format!("no recurrence was found: {error}"));
            Ok(with(&reduced, note))
        }
        (Some((Err(error), _)), Err(refusal)) if error.is_refusal() && refusal.is_limit() => Err(refusal),
        (Some((Err(error), _)), _) => Err(error),
        (None, Err(refusal)) if names.is_empty() && !refusal.is_limit() => added(problem, &term, &bounds)
            .map_err(|error| if error.kind() == ErrorKind::Unsupported { refusal } else { error }),
        (None, reduced) => Ok(with(&reduced?, note)),
    }
}

/// Between two integers, any term with exact values is added up.
fn added(problem: &Problem<'_>, term: &Formula, [first, last]: &[Formula; 2]) -> Result<Report> {
    let (_, k) = problem.field(&[term], "")?;
    let value = Evaluator::new(&k, problem.session.limits()).value(&term.summed(&problem.index, first, last))?;
    let (mut report, formula) = (problem.heading(), Formula::element(&k, &value));
    report
        .typeset("", &formula, "")
        .set("closed_form", in_json(&formula))
        .set("value", k.format(&value))
        .set("status", "found");
    Ok(report)
}

/// The answer where the bounds, with the zeros at their ends taken away, hold several names.
fn at_natural_values(problem: &Problem<'_>, term: &Formula, bounds: &[Formula; 2]) -> Result<Option<Report>> {
    let (mut parameters, field) = problem.field(&[term, &bounds[0], &bounds[1]], "")?;
    problem.session.progress.done_reading();
    let sum = match natural_sum(&field, term, &problem.index, bounds, problem.session.limits()) {
        Err(error) if error.is_refusal() || error.kind() == ErrorKind::Undefined => None,
        sum => sum?,
    };
    let Some(sum) = sum else { return Ok(None) };
    let conditions: Vec<_> = sum.nonnegative.iter().map(|formula| format!("{} >= 0", in_json(formula))).collect();
    let mut report = problem.heading();
    report.typeset("", &sum.formula, "").set("closed_form", in_json(&sum.formula)).set("status", "found");
    report.note(format!("this holds for integers with ${}$", conditions.join("$, $")));
    report.set("conditions", Json::list(conditions));
    report.set("exceptions", Json::list(exceptions(&sum.formula, &parameters)));
    parameters.retain(|name| sum.nonnegative.iter().all(|formula| !formula.contains(name)));
    report.append(generic::symbolic(&parameters));
    Ok(Some(report))
}
