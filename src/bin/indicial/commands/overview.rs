//! `solve` and `normalize`.

use indicial::End;
use indicial::syntax::Kind;

use super::problem::Problem;
use super::{closed, factors, frobenius, local, sequences};
use crate::args::Start;
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::notation;
use crate::report::{Json, Report};

pub fn normalize<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    let (equation, variable) = (problem.equation()?, &problem.names.variable);
    let kind = match problem.names.kind {
        Kind::Shift => "shift",
        Kind::QShift => "q-shift",
        _ => "differential",
    };
    let (operator, right) = (
        notation::operator(equation.operator().clone(), variable),
        notation::polynomial(equation.right().clone(), variable),
    );
    let mut report = problem.understood()?;
    report
        .set("kind", kind)
        .set("variable", variable.as_str())
        .set("operator", operator.clone())
        .set("rhs", right.clone());
    report.set("parameters", Json::list(problem.session.parameters().to_vec()));
    report.heading(format!("As a {kind} operator in ${variable}$")).formula("operator    ", operator, "").formula(
        "right side  ",
        right,
        "",
    );
    Ok(report)
}

/// A part of the overview that hits a limit is left out with a note, so that the other parts still appear.
fn unless_refused<T>(report: &mut Report, what: &str, outcome: Result<T, Failure>) -> Result<Option<T>, Failure> {
    match outcome {
        Err(failure) if failure.exit_code() == 3 => {
            report.note(format!("{what} skipped: {}", failure.message()));
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

/// Moves a section's keys to the names that they have in the overview.
fn add_renamed(report: &mut Report, section: Option<Report>, names: &[(&str, &'static str)]) {
    report.set(names[0].1, Json::Null);
    let Some(mut section) = section else { return };
    section.keys.retain_mut(|(key, _)| names.iter().find(|(old, _)| old == key).map(|(_, new)| *key = new).is_some());
    report.append(section);
}

pub fn solve<K: Scalars>(problem: &Problem<'_, K>, terms: usize) -> Result<Report, Failure> {
    problem.limits().check(indicial::Limit::Terms, terms, "the number of terms")?;
    let (mut report, mut generic) = (problem.understood()?, problem.generic());
    if problem.names.kind == Kind::Shift && !problem.values.is_empty() {
        // Values that fix no sequence may still pick out a series, so a failure here is left to that section.
        let rows = sequences::sequence(problem, &Start::default())
            .and_then(|sequence| sequences::term_rows(problem, sequence, terms, &mut generic));
        if let Ok(rows) = rows {
            report.heading("Terms").append(rows);
        }
    }
    report.set("recurrence", Json::Null);
    if !problem.has_series() {
        report.append(local::recurrence_section(problem, &problem.local(End::Ascending)?, &mut generic)?);
    }
    report.append(local::at_both_ends(problem, |local, end| {
        let mut part = local::indicial_section(&local.indicial(end)?, &problem.names.index, &mut generic)?;
        part.set("solutions", Json::Null);
        if end == End::Descending && !local.is_two_sided() {
            part.note("a one-sided basis has no descending series");
            return Ok(part);
        }
        let section = local::series_section(problem, local, end, terms, &mut generic)?;
        let is_short = matches!(section.get("solutions"), Some(Json::List(found)) if found.len() < local.order());
        part.append(section);
        if is_short && problem.names.kind == Kind::Differential && problem.values.is_empty() {
            part.prose("").prose("Frobenius solutions, with any exponents and logarithms:");
            let section = frobenius::section(problem, local, end, terms, &mut generic);
            if let Some(section) = unless_refused(&mut part, "Frobenius solutions", section)? {
                part.nest("frobenius", section);
            }
        }
        Ok(part)
    })?);
    let general = if problem.values.is_empty() { "" } else { ", without the initial values" };
    report.heading(format!("Polynomial solutions{general}"));
    let section =
        unless_refused(&mut report, "polynomial solutions", closed::polynomial_section(problem, &mut generic))?;
    add_renamed(
        &mut report,
        section,
        &[("solutions", "polynomial_solutions"), ("particular", "polynomial_particular")],
    );
    report.heading(format!("Rational solutions{general}"));
    let section = unless_refused(&mut report, "rational solutions", closed::rational_section(problem, &mut generic))?;
    add_renamed(&mut report, section, &[("solutions", "rational_solutions"), ("particular", "rational_particular")]);
    report.heading(factors::heading(problem) + general);
    let section = unless_refused(&mut report, "the search for them is", factors::quick_section(problem, &mut generic))?;
    let keys = [("factors", "right_factors"), ("closed_forms", "closed_forms"), ("assumptions", "assumptions")];
    add_renamed(&mut report, section, &keys);
    report.append(generic.report(problem.session));
    Ok(report)
}
