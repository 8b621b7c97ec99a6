//! Infinite sums.

use super::moving::Moving;
use super::{Problem, exceptions};
use crate::definite::{Convergence, InfiniteSum, infinite_sum, infinite_sum_digits};
use crate::error::{ErrorKind, Result};
use crate::formula::{Function, Node, Notation};
use crate::holonomic::finite_range;
use crate::job::answer::in_json;
use crate::job::generic;
use crate::job::report::{Json, Report};
use crate::numeric::require_numbers;

/// Terms that end for each natural `n` make a definite sum. Another parameter is natural only if the series would diverge.
pub(super) fn report(problem: &Problem<'_>, digits: Option<usize>) -> Result<Report> {
    let ((term, bounds), limits) = (problem.trees()?, problem.session.limits());
    let (parameters, field) = problem.field(&[&term, &bounds[0], &bounds[1]], "")?;
    if digits.is_some() {
        require_numbers([&term].into_iter().chain(&bounds), &problem.index)?;
    }
    let ending = |name: &str| {
        let term = problem.tree(&problem.summand, &[name]).ok().filter(|term| term.contains(name))?;
        let is_alone = name != problem.index && Problem::names(&bounds).iter().all(|own| own == name);
        finite_range(&term, [name, &problem.index], [&bounds[0], &bounds[1]]).filter(|_| is_alone)?;
        let moving = Moving { problem, term: &term, variable: name, bounds: &bounds };
        Some(moving.sum(limits).and_then(|sum| moving.answer(&sum, None)))
    };
    let refusal = match ending("n") {
        Some(Err(error)) if error.is_refusal() => Some(error),
        Some(outcome) => return outcome,
        None => None,
    };
    problem.session.progress.done_reading();
    let sum = match (infinite_sum(&field, &term, &problem.index, &bounds, limits), refusal) {
        (Err(_), Some(refusal)) => return Err(refusal),
        (Err(error), None) if error.kind() == ErrorKind::Undefined => {
            return parameters.iter().find_map(|name| ending(name)).unwrap_or(Err(error));
        }
        (sum, _) => sum,
    };
    if !parameters.is_empty() || (digits.is_none() && !problem.session.extensions().is_empty()) {
        return Ok(page(problem, &sum?, &parameters));
    }
    super::digits::report(problem, sum, digits, &|closed_form, digits, limits| {
        infinite_sum_digits(&field, &term, &problem.index, &bounds, closed_form, digits, limits)
    })
}

fn written(condition: &Convergence, notation: Notation) -> String {
    match (condition, notation == Notation::Latex) {
        (Convergence::InUnitDisc(z), true) => format!(r"\left|{}\right| < 1", z.render(notation)),
        (Convergence::InUnitDisc(z), false) => format!("abs({z}) < 1"),
        (Convergence::RightOfZero(s), true) => format!(r"\operatorname{{Re}}\left({}\right) > 0", s.render(notation)),
        (Convergence::RightOfZero(s), false) => format!("Re({s}) > 0"),
        (Convergence::Natural(name), true) => format!(r"{} \in \{{0, 1, \ldots\}}", name.render(notation)),
        (Convergence::Natural(name), false) => format!("{name} is a natural number"),
    }
}

pub(super) fn page(problem: &Problem<'_>, sum: &InfiniteSum, parameters: &[String]) -> Report {
    let mut report = problem.heading();
    report.typeset("", &sum.value, "").set("closed_form", in_json(&sum.value));
    report.leave_open(&["numeric"]).set("value", sum.value.to_number().map(ToString::to_string));
    report.set("conditions", Json::list(sum.conditions.iter().map(ToString::to_string)));
    if !sum.conditions.is_empty() {
        let conditions = sum.conditions.clone();
        let all = move |notation| {
            let texts: Vec<_> = conditions.iter().map(|condition| written(condition, notation)).collect();
            texts.join(if notation == Notation::Latex { r" \text{ and } " } else { " and " })
        };
        report.typeset_by("the sum converges to this if ", all, "");
    }
    let is_series = sum.value.any(&|part| matches!(part.node(), Node::Call(Function::Hyper(_), _)));
    if is_series {
        report.note("no name was found for the hypergeometric series, though it may have one");
    }
    report.set("status", if is_series { "not_found" } else { "found" });
    report.set("exceptions", Json::list(exceptions(&sum.value, parameters)));
    report.append(generic::symbolic(parameters));
    report
}
