//! Closed forms of recurrences.

use num_traits::{One, Signed};

use super::{Answer, LIOUVILLIAN, Patience, check_names, combination, divisors, in_json, quick, typeset_with_roots};
use crate::Tower;
use crate::closed_form::{self, Outcome, Recurrence, Solution};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::job::Locate;
use crate::job::commands::terms::{check_start, tell_late_start};
use crate::job::equations::Equations;
use crate::job::fields::{Ground, Scalars};
use crate::job::notation::Names;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Report};
use crate::ore::AlgebraExt;
use crate::poly::roots::RationalElements;

pub(super) fn answer(equations: &Equations<'_>, patience: Patience) -> Result<Answer> {
    let session = equations.session;
    let names = equations.names();
    let recurrence = read(equations)?;
    let found = match patience {
        Patience::Short => solve_quickly(&recurrence, &equations.tower, session.parameters().len(), session.limits())?,
        Patience::Unlimited => recurrence.solve_in_tower(&equations.tower, session.limits())?,
    };
    check_start(session, equations.input(), found.late_start, &found.restarts)?;
    let mut answer =
        Page::new(&recurrence, &names, Formula::symbol(&names.variable)).filled(&found, session.parameters())?;
    tell_late_start(session, &names, found.late_start, &mut answer.report);
    Ok(answer)
}

pub(in crate::job) fn solve_quickly(
    recurrence: &Recurrence,
    tower: &Tower<Ground>,
    parameters: usize,
    limits: &Limits,
) -> Result<closed_form::Answer> {
    // The limits see neither of these costs.
    const HIGHEST_ORDER: usize = 100;
    const MOST_ORDER_TIMES_PARAMETERS: usize = 16;
    let long = || Error::unsupported("the search could be long; run closed-form");
    let order = recurrence.order();
    if order > HIGHEST_ORDER || order * parameters > MOST_ORDER_TIMES_PARAMETERS {
        return Err(long());
    }
    let found = recurrence.solve_in_tower(tower, &quick(limits));
    found.map_err(|failure| if failure.is_limit() { long() } else { failure })
}

/// The formula of the sequence with the given values, if a short search finds one.
pub(in crate::job) fn quick_formula(equations: &Equations<'_>) -> Option<Formula> {
    let (session, recurrence) = (equations.session, read(equations).ok()?);
    solve_quickly(&recurrence, &equations.tower, session.parameters().len(), session.limits()).ok()?.solution().cloned()
}

/// The solution of a q-difference equation at the points `c·qⁿ`.
pub(super) fn on_powers<K: Scalars>(
    equations: &Equations<'_>,
    problem: &Problem<'_, K>,
    limits: &Limits,
) -> Result<Answer> {
    let names = &problem.names;
    let index = &problem.names.index;
    let k = problem.field();
    let q = problem.algebra.rule().sigma_of_x().coefficient(1);
    // Whoever writes `T(n/2)` thinks of the powers of 2.
    let is_dividing = problem.session.request.q.is_none() && k.to_rational(&q).is_some_and(|q| q.abs() < One::one());
    let base = if is_dividing { k.reciprocal(&q) } else { q };
    let (recurrence, place) = Recurrence::on_powers(problem.equation()?, &problem.values, &base, index)?;
    let found = recurrence.solve_in_tower(&equations.tower, limits)?;
    check_start(problem.session, equations.input(), None, &found.restarts)?;
    let mut answer = Page::new(&recurrence, names, place.clone()).filled(&found, problem.session.parameters())?;
    answer.report.set("index", index.clone()).set("point", in_json(&place));
    answer.report.lines[0] = Line::Heading(format!("Solution at the points ${} = {place}$", names.variable));
    if let Some(start) = found.late_start {
        let term = format!("{}({})", names.unknown, place.at(index, start));
        answer.report.note(format!("the values do not all satisfy the equation, so it is used only from ${term}$ on"));
    }
    Ok(answer)
}

fn read(equations: &Equations<'_>) -> Result<Recurrence> {
    let session = equations.session;
    let needs = &equations.needs;
    let mut recurrence = equations.input().recurrence().within(&session.texts[0])?;
    super::warn_of_euler(equations);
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
    index: &'a str,
    /// The argument of the unknown, in the index.
    place: Formula,
    /// The first index of the sequence.
    start: i64,
    shown: Vec<Formula>,
}

impl<'a> Page<'a> {
    fn new(recurrence: &'a Recurrence, names: &'a Names, place: Formula) -> Self {
        let index = recurrence.variable();
        let start = recurrence.start().unwrap_or(0);
        Self { report: Report::default(), names, index, place, start, shown: Vec::new() }
    }

    fn filled(mut self, found: &closed_form::Answer, parameters: &[String]) -> Result<Answer> {
        check_names(found.basis.iter().chain(&found.particular).chain(found.solution()), parameters)?;
        super::set_formulas(&mut self.report, &found.basis, found.order, found.particular.as_ref(), found.solution());
        self.report
            .set("valid_from", found.valid_from())
            .set("liouvillian", found.liouvillian)
            .set("general_from", found.general_from)
            .set("exhaustive", found.is_exhaustive);
        let (status, is_closed) = match &found.outcome {
            Outcome::Impossible => {
                return Err(Error::invalid(
                    "the initial values are impossible: no solution of the recurrence has them",
                ));
            }
            Outcome::Found(solution) => {
                self.solution(solution);
                (Some(if solution.free.is_empty() { "found" } else { "family" }), true)
            }
            Outcome::NoValues => {
                let is_general = found.is_complete() && found.particular.is_some();
                self.report.heading(if is_general { "General solution" } else { "Solution" });
                self.general(found, "");
                (None, is_general)
            }
            Outcome::NoClosedForm => {
                self.report
                    .heading("Solution")
                    .note(format!("no closed form exists: the sequence is not {LIOUVILLIAN}"));
                self.others(found);
                (Some("none"), false)
            }
            Outcome::TooFewValues => {
                self.report.heading("Solution").note("the values are too few to pick one sequence");
                self.others(found);
                (Some("too_few_values"), false)
            }
            Outcome::NotFound => {
                self.report.heading("Solution").note("no closed form was found for these values, though one may exist");
                self.others(found);
                (Some("not_found"), false)
            }
        };
        self.report.set("status", status);
        if found.order > 1 && !found.assumed_independent.is_empty() {
            super::tell_independent(&mut self.report, &found.assumed_independent);
        }
        Ok(Answer { divisors: divisors(&self.shown, parameters), ..Answer::new(self.report, is_closed) })
    }

    fn formula(&mut self, remark: &str, formula: Formula, valid_from: i64) {
        let range = format!("  for ${}$ from {valid_from} on", self.index);
        let range = if valid_from > self.start { &range } else { "" };
        let label = format!("{remark}${}({})$ = ", self.names.unknown, self.place);
        typeset_with_roots(&mut self.report, label, &formula, range, &self.names.taken);
        self.shown.push(formula);
    }

    fn solution(&mut self, solution: &Solution) {
        let family = combination(&solution.free, &solution.formula, &self.names.taken);
        self.report.heading("Solution");
        self.formula("", family.clone(), solution.valid_from);
        for (index, term) in &solution.earlier {
            self.report.typeset(
                format!("${}({})$ = ", self.names.unknown, self.place.at(self.index, *index)),
                term,
                "",
            );
        }
        if !solution.free.is_empty() {
            super::tell_family(&mut self.report, &family, solution.free.len());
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
        let count = found.basis.len();
        let order = found.order;
        let unknown_part = self.names.unknown_part();
        let is_homogeneous = found.particular.as_ref().is_some_and(Formula::is_zero);
        if has_formula(found) || order == 0 {
            let particular = found.particular.clone().unwrap_or_else(|| Formula::symbol(&unknown_part));
            let remark = if count == 0 && order > 0 { &format!("{remark}particular ") } else { remark };
            self.formula(remark, combination(&found.basis, &particular, &self.names.taken), found.general_from);
        }
        if count < order {
            let equation = if is_homogeneous { "" } else { " of the homogeneous equation" };
            if count > 0 {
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
            self.report.note(match (has_formula(found), found.is_decided) {
                (true, true) => format!("{subject}, and none is Liouvillian"),
                (true, false) => format!("{subject}, which was not found"),
                (false, true) => {
                    "no closed form exists: no solution for this right side is Liouvillian either".to_owned()
                }
                (false, false) => "no particular solution was found, though one may exist".to_owned(),
            });
        }
    }
}

fn has_formula(found: &closed_form::Answer) -> bool {
    !found.basis.is_empty() || found.particular.as_ref().is_some_and(|particular| !particular.is_zero())
}
