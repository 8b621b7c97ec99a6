//! Infinite sums.

use super::{Problem, definite};
use crate::definite::{Convergence, infinite_sum};
use crate::error::Result;
use crate::formula::{Formula, Function, Node, Notation};
use crate::job::answer::{divisors, in_json};
use crate::job::generic;
use crate::job::report::{Json, Report};

pub(super) fn report(problem: &Problem<'_>) -> Result<Report> {
    if let Some(report) = definite::ending(problem)? {
        return Ok(report);
    }
    let bounds = problem.bounds()?;
    let indices: Vec<_> = bounds.iter().flat_map(Formula::symbols).collect();
    let term = problem.tree(&problem.summand, &Vec::from_iter(indices.iter().map(String::as_str)))?;
    let (parameters, field) = problem.field(&[&term, &bounds[0], &bounds[1]], "")?;
    problem.session.progress.done_reading();
    let sum = infinite_sum(&field, &term, &problem.index, &bounds, problem.session.limits())?;
    let mut report = problem.heading();
    report.typeset("", &sum.value, "").set("closed_form", in_json(&sum.value));
    report.set("value", sum.value.to_number().map(ToString::to_string));
    report.set("conditions", Json::list(sum.conditions.iter().map(ToString::to_string)));
    for condition in &sum.conditions {
        let (formula, text, latex, relation) = match condition.clone() {
            Convergence::InUnitDisc(z) => (z, ["abs(", ")"], [r"\left|", r"\right|"], "< 1"),
            Convergence::RightOfZero(s) => (s, ["Re(", ")"], [r"\operatorname{Re}\left(", r"\right)"], "> 0"),
        };
        let written = move |notation| {
            let [open, close] = if notation == Notation::Latex { latex } else { text };
            format!("{open}{}{close} {relation}", formula.render(notation))
        };
        report.typeset_by("the sum converges if ", written, "");
    }
    let is_series = sum.value.any(&|part| matches!(part.node(), Node::Call(Function::Hyper(_), _)));
    if is_series {
        report.note("no name was found for the hypergeometric series, though it may have one");
    }
    report.set("status", if is_series { "not_found" } else { "found" });
    report
        .set("early_values", Json::List(Vec::new()))
        .set("exceptions", Json::list(divisors(&[sum.value], &parameters)));
    report.append(generic::symbolic(&parameters));
    Ok(report)
}
