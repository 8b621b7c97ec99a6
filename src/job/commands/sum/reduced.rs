//! A sum as a closed part and the smallest sum that remains, whatever its bounds are.

use super::Problem;
use crate::Field;
use crate::error::Result;
use crate::formula::{Formula, Notation};
use crate::job::fields::{self, Scalars};
use crate::job::report::{Json, Report};
use crate::job::{Locate, notation};
use crate::summation::{self, Bound, Telescoping};

pub(super) struct Reduced {
    /// The formula, and where it holds.
    pub(super) answer: Report,
    /// Whether no sum remains.
    pub(super) is_closed: bool,
    pub(super) reduction: Report,
}

pub(super) fn reduce(problem: &Problem<'_>) -> Result<Reduced> {
    let Problem { session, summand, from, to, .. } = problem;
    let variable = problem.index.as_str();
    let mut parameters = [summand.formula.parameters(), from.formula.parameters()].concat();
    let taken = [&parameters[..], &[variable.to_owned()]].concat();
    let name =
        Some(to.formula.to_string()).filter(|name| to.formula.parameters() == [name.clone()] && !taken.contains(name));
    parameters.extend(to.formula.parameters().into_iter().filter(|_| name.is_none()));
    let k = &fields::tower(session, parameters)?;
    let terms = summand.formula.hypergeometric_terms(k).within(&summand.text)?;
    let bound = name.map_or_else(|| to.value(k).map(Bound::Value), |name| Ok(Bound::Name(name)))?;
    session.progress.done_reading();
    let sum = summation::sum(&terms, variable, &from.value(k)?, &bound, session.limits())?;
    let is_closed = sum.condition.is_none() && !sum.closed_form.contains("Sum(");
    let (mut answer, mut report) = (Report::default(), Report::default());
    answer.typeset("", sum.formula(), "");
    answer.append(validity_section(k, &sum, &bound, &to.formula.to_string()));
    answer.set("closed_form", sum.closed_form).set("value", sum.value.map(|value| k.format(&value)));
    report.set("summable", sum.is_reduced.then(|| sum.reductions.iter().all(Telescoping::is_summable)));
    if !sum.is_reduced {
        report
            .leave_open(&["certificate", "remainder"])
            .note("the terms were added one by one; their reduction is too large");
        return Ok(Reduced { answer, is_closed, reduction: report });
    }
    let mut sections: Vec<_> = sum.reductions.iter().map(|reduction| reduction_section(reduction, variable)).collect();
    match sections.len() {
        0 => report.set("certificate", "0").set("remainder", "0"),
        1 => report.append(sections.remove(0)),
        _ => {
            report.lines.extend(sections.iter().flat_map(|section| section.lines.clone()));
            report
                .set("certificate", Json::Null)
                .set("remainder", Json::Null)
                .set("terms", Json::list(sections.into_iter().map(|section| Json::Object(section.keys))))
        }
    };
    Ok(Reduced { answer, is_closed, reduction: report })
}

fn reduction_section<K: Scalars>(reduction: &Telescoping<K>, variable: &str) -> Report {
    let (mut report, term) = (Report::default(), reduction.term.formula(variable));
    report.heading("Reduction of $F$ to $Delta(R*F) + r*F$").typeset("$F$ = ", &term, "");
    let parts = [("$R$ = ", &reduction.certificate), ("$r$ = ", &reduction.remainder)];
    for (label, f) in parts {
        let (f, x) = (f.clone(), Formula::symbol(variable));
        report.typeset_later(label, move || Formula::factored(&f, &x), "");
    }
    let [certificate, remainder] = parts.map(|(_, f)| notation::function(f.clone(), variable));
    if !reduction.is_summable() {
        report.prose("the term is not summable: it is the difference of no hypergeometric term");
    }
    report
        .set("term", term.render(Notation::Infix))
        .set("certificate", certificate)
        .set("remainder", remainder)
        .set("summable", reduction.is_summable());
    report
}

/// Where the formula holds, and the values before that.
fn validity_section<K: Scalars>(k: &K, sum: &summation::Sum<K>, bound: &Bound<K>, to: &str) -> Report {
    let mut report = Report::default();
    let any_of = |items: &[String], end: &str| {
        items.iter().map(|item| format!("${item}{end}$")).collect::<Vec<_>>().join(" or ")
    };
    if let Some(condition) = &sum.condition {
        let all: Vec<_> = condition.inequalities.iter().map(|any| any_of(any, "")).collect();
        report.note(format!("this holds if {}; otherwise no formula was found", all.join(", and also ")));
    }
    if let Some(least) = sum.valid_from {
        report.note(format!("this holds for ${to} >= {least}$"));
    }
    for run in sum.early_formulas().chunk_by(|(_, a), (_, b)| a == b) {
        let bounds = match run {
            [(only, _)] => format!("${to} = {only}$"),
            _ => format!("${to}$ from ${}$ to ${}$", run[0].0, run[run.len() - 1].0),
        };
        match &run[0].1 {
            Some(value) => report.typeset(format!("for {bounds} the sum is "), value, ""),
            None => report.prose(format!("for {bounds} the sum is undefined")),
        };
    }
    if sum.early_values.last().is_some_and(|(last, _)| Some(last + 1) < sum.valid_from) {
        report.prose("for the other bounds before that, give --to a number");
    }
    let mut exceptions: Vec<_> = sum.divisors.iter().flat_map(|divisor| k.conditions(divisor)).collect();
    exceptions.extend(sum.bound_divisors.iter().map(|p| p.format(to)));
    exceptions.sort();
    exceptions.dedup();
    let mut unlisted = exceptions.clone();
    if let Bound::Value(to) = bound {
        for listed in sum.early_values.iter().flat_map(|(at, _)| k.conditions(&k.sub(to, &k.integer(*at)))) {
            unlisted.retain(|exception| *exception != listed);
        }
    }
    if !unlisted.is_empty() {
        report.prose(format!("the formula may fail where {}", any_of(&unlisted, " = 0")));
    }
    if sum.may_be_undefined {
        report.note("the formula is claimed only where no term of the sum has a pole");
    }
    let early = sum
        .early_values
        .iter()
        .map(|(at, value)| Json::object([("to", (*at).into()), ("value", value.clone().into())]));
    report.set("valid_from", sum.valid_from).set("early_values", Json::list(early));
    report.set("exceptions", Json::list(exceptions));
    report
}
