//! Closed forms of recurrences.

use super::{Answer, combination, divisors, in_json};
use crate::closed_form::{self, Outcome, Recurrence, Solution};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::Locate;
use crate::job::commands::terms::{check_start, tell_late_start};
use crate::job::equations::Equations;
use crate::job::notation::Names;
use crate::job::report::{Json, Report};

const LIOUVILLIAN: &str = "Liouvillian (built from hypergeometric terms by sums and interlacing)";

pub(super) fn answer(equations: &Equations<'_>) -> Result<Answer> {
    let (session, names) = (equations.session, equations.names());
    let recurrence = read(equations)?;
    let found = recurrence.solve_in_tower(&equations.tower, session.limits())?;
    check_start(session, equations.input(), found.late_start, &found.restarts)?;
    let mut answer = lay_out(&found, &names, recurrence.start().unwrap_or(0), session.parameters())?;
    tell_late_start(session, &names, found.late_start, &mut answer.report);
    Ok(answer)
}

fn read(equations: &Equations<'_>) -> Result<Recurrence> {
    let (session, needs) = (equations.session, &equations.needs);
    let mut recurrence = equations.input().recurrence().within(&session.texts[0])?;
    let listed = needs.initial.map(|list| session.formulas(list)).transpose()?.unwrap_or_default();
    for (offset, written) in (0..).zip(&listed) {
        let value = written.formula.normalized().within(&written.text)?;
        recurrence = recurrence.with_value(needs.start.unwrap_or(0).saturating_add(offset), value);
    }
    Ok(recurrence)
}

struct Page<'a> {
    report: Report,
    names: &'a Names,
    /// The first index of the sequence.
    start: i64,
    shown: Vec<Formula>,
}

fn lay_out(found: &closed_form::Answer, names: &Names, start: i64, parameters: &[String]) -> Result<Answer> {
    let mut page = Page { report: Report::default(), names, start, shown: Vec::new() };
    let particular = found.particular.as_ref().filter(|particular| !particular.is_zero());
    page.report
        .set("basis", Json::list(found.basis.iter().map(in_json)))
        .set("complete", found.is_complete())
        .set("particular", particular.map(in_json))
        .set("solution", found.solution().map(in_json))
        .set("valid_from", found.valid_from())
        .set("liouvillian", found.liouvillian)
        .set("general_from", found.general_from)
        .set("exhaustive", found.is_exhaustive);
    let (status, is_closed) = match &found.outcome {
        Outcome::Impossible => {
            return Err(Error::invalid("the initial values are impossible: no solution of the recurrence has them"));
        }
        Outcome::Found(solution) => {
            page.solution(solution);
            (Some(if solution.free.is_empty() { "found" } else { "family" }), true)
        }
        Outcome::NoValues => {
            let is_general = found.is_complete() && found.particular.is_some();
            page.report.heading(if is_general { "General solution" } else { "Solution" });
            page.general(found, "");
            (None, is_general)
        }
        Outcome::NoClosedForm => {
            page.report.heading("Solution").note(format!("no closed form exists: the sequence is not {LIOUVILLIAN}"));
            page.others(found);
            (Some("none"), false)
        }
        Outcome::NotFound => {
            page.report.heading("Solution").note("no closed form was found for these values, though one may exist");
            page.others(found);
            (Some("not_found"), false)
        }
    };
    page.report.set("status", status);
    Ok(Answer { divisors: divisors(&page.shown, parameters), ..Answer::new(page.report, is_closed) })
}

impl Page<'_> {
    fn formula(&mut self, remark: &str, formula: Formula, valid_from: i64) {
        let range = format!("  for ${}$ from {valid_from} on", self.names.variable);
        let range = if valid_from > self.start { &range } else { "" };
        self.report.typeset(format!("{remark}${}$ = ", self.names.applied(0)), &formula, range);
        self.shown.push(formula);
    }

    fn solution(&mut self, solution: &Solution) {
        let family = combination(&solution.free, &solution.formula, &self.names.taken);
        self.report.heading("Solution");
        self.formula("", family.clone(), solution.valid_from);
        for (index, term) in &solution.earlier {
            self.report.typeset(format!("${}({index})$ = ", self.names.unknown), term, "");
        }
        if !solution.free.is_empty() {
            let count = solution.free.len();
            let constants = if count == 1 { "one constant".to_owned() } else { format!("{count} constants") };
            self.report.set("family", in_json(&family)).note(format!("the values leave {constants} free"));
        }
        let entry = |(index, term): &(i64, Formula)| {
            Json::object([("index", Json::from(*index)), ("value", in_json(term).into())])
        };
        self.report.set("earlier", Json::list(solution.earlier.iter().map(entry)));
    }

    /// The closed forms that do not take the values.
    fn others(&mut self, found: &closed_form::Answer) {
        if has_formula(found) {
            self.general(found, "without the values, ");
        }
    }

    /// The solutions that were found, and how much of the rest is proved not to exist.
    fn general(&mut self, found: &closed_form::Answer, remark: &str) {
        let (count, order) = (found.basis.len(), found.order);
        let unknown_part = self.names.unknown_part();
        let is_homogeneous = found.particular.as_ref().is_some_and(Formula::is_zero);
        if has_formula(found) || order == 0 {
            let particular = found.particular.clone().unwrap_or_else(|| Formula::symbol(&unknown_part));
            self.formula(remark, combination(&found.basis, &particular, &self.names.taken), found.general_from);
        }
        if count < order {
            let equation = if is_homogeneous { "" } else { " of the homogeneous equation" };
            if has_formula(found) {
                self.report.note(format!("this is partial: it has {count} of {order} independent solutions{equation}"));
            }
            self.report.note(match (found.is_exhaustive, count) {
                (true, 0) if is_homogeneous => format!("no closed form exists: only the solution 0 is {LIOUVILLIAN}"),
                (true, 0) => format!("no solution{equation} but 0 is {LIOUVILLIAN}"),
                (true, _) => format!("no further one is {LIOUVILLIAN}"),
                (false, 0) => format!("no closed form{equation} was found, though one may exist"),
                (false, _) => "no further closed form was found, though one may exist".to_owned(),
            });
        }
        if found.particular.is_none() {
            let subject = format!("${unknown_part}$ stands for a particular solution");
            let subject = if has_formula(found) { &subject } else { "a particular solution is lacking" };
            let verdict = if found.is_decided { "none is Liouvillian" } else { "none was found" };
            self.report.note(format!("{subject}: {verdict}"));
        }
    }
}

fn has_formula(found: &closed_form::Answer) -> bool {
    !found.basis.is_empty() || found.particular.as_ref().is_some_and(|particular| !particular.is_zero())
}
