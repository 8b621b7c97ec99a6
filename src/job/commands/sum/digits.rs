//! The ball of an infinite sum without parameters, beside its closed form or instead of it.

use super::Problem;
use super::infinite::page;
use crate::ball::ComplexBall;
use crate::definite::InfiniteSum;
use crate::error::{ErrorKind, Result};
use crate::formula::Formula;
use crate::job::balls::{self, DEFAULT_DIGITS};
use crate::job::report::{Json, Report};
use crate::{Limit, Limits, job};

/// Digits that nobody asked for get this share of the effort, so that they do not keep a closed form waiting.
const UNASKED_SHARE: u64 = 20;

/// Encloses the sum, given its closed form, the digits and the limits.
pub(super) type Enclose<'a> = &'a dyn Fn(Option<&Formula>, usize, &Limits) -> Result<ComplexBall>;

/// Either of the closed form and the ball makes an answer, unless the digits were `asked` for.
pub(super) fn report(
    problem: &Problem<'_>,
    sum: Result<InfiniteSum>,
    asked: Option<usize>,
    enclose: Enclose<'_>,
) -> Result<Report> {
    let (digits, limits) = (asked.unwrap_or(DEFAULT_DIGITS), problem.session.limits());
    let sum = match sum {
        Ok(sum) => sum,
        Err(refusal) if refusal.is_refusal() => {
            return match enclose(None, digits, limits) {
                Ok(ball) => Ok(without_formula(problem, &ball, digits)),
                // The digits take more kinds of terms, so their refusal says more.
                Err(verdict) if refusal.kind() == ErrorKind::Unsupported => Err(verdict),
                Err(_) => Err(refusal),
            };
        }
        Err(error) => return Err(error),
    };
    let mut report = page(problem, &sum, &[]);
    problem.offer(&report);
    let share = if asked.is_some() { 1 } else { UNASKED_SHARE };
    match enclose(Some(&sum.value), digits, &limits.clone().with(Limit::Effort, limits.get(Limit::Effort) / share)) {
        Ok(ball) if ball.is_exact() => _ = report.set("numeric", balls::json(&ball, digits)),
        Ok(ball) => {
            // The heading and the formula come first.
            let notes = report.lines.split_off(2);
            balls::show(&mut report, "numeric", "= ".to_owned(), &ball, digits);
            report.lines.extend(notes);
        }
        Err(error) if asked.is_none() && error.kind() != ErrorKind::Internal => {
            report.note(format!("no digits were computed: {}", job::message(&error)));
        }
        Err(error) => return Err(error),
    }
    Ok(report)
}

fn without_formula(problem: &Problem<'_>, ball: &ComplexBall, digits: usize) -> Report {
    let mut report = problem.heading();
    balls::show(&mut report, "numeric", String::new(), ball, digits);
    report.set("status", "not_found").set("conditions", Json::List(Vec::new())).leave_open(&["closed_form"]);
    report.note("no closed form was found, though one may exist");
    report
}
