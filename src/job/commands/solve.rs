//! `solve`.

use super::exponents::{at_both_ends, end_key, indicial_section};
use super::induce::recurrence_section;
use super::series::series_section;
use super::{frobenius, polynomial, rational, right_factors, terms};
use crate::error::Result;
use crate::induction::no_ascending_indicial;
use crate::job::equations::{Needs, OnEquations, Values};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::job::{self, Basis, is_refusal};
use crate::syntax::Kind;
use crate::{End, ErrorKind, Limit};

command! {
    /// An overview: recurrence, exponents, series and closed forms
    #[example = "solve \"(1-x^2)*y'' - 2*x*y' + 12*y = 0\""]
    #[doctest(
        task = "survey Legendre's equation",
        inputs = ["(1-x^2)*y'' - 2*x*y' + 12*y = 0"],
        answer = { "polynomial_solutions": ["x^3 - 3/5*x"] },
    )]
    Solve {
        /// How many terms of each series [default: 8]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        terms: Option<usize>,
        /// Expand at this point instead of 0; may be "infinity"
        #[arg(long, value_name = "A")]
        at: Option<String>,
    }
}

/// The parts of the overview. In a partial answer, those that were not reached are null.
const PARTS: [&str; 7] = [
    "recurrence",
    "ascending",
    "descending",
    "polynomial_solutions",
    "rational_solutions",
    "right_factors",
    "closed_forms",
];

impl OnEquations for Solve {
    fn needs(&self) -> Needs<'_> {
        Needs { at: Some(self.at.as_deref()), values: Values::Used, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        problem.limits().check(Limit::Terms, problem.series_terms(self.terms), "the number of terms")?;
        let (mut report, mut generic) = (problem.understood()?, problem.generic());
        let mut has_terms = false;
        if problem.names.kind == Kind::Shift && !problem.values.is_empty() {
            // Values that fix no sequence may still pick out a series, so a failure here is left to that section.
            if let Ok(rows) = self.first_terms(problem, &mut generic) {
                problem.session.offer(report.heading("Terms").append(rows), &PARTS);
                has_terms = true;
            }
        }
        report.set("recurrence", Json::Null);
        if !problem.has_series() {
            report.append(recurrence_section(problem, &problem.local(End::Ascending)?, &mut generic)?);
            problem.session.offer(&report, &PARTS);
        }
        let is_classical = problem.basis().is_classical();
        let may_lack_series = has_terms || (is_classical && !problem.values.is_empty());
        at_both_ends(problem, &mut report, |before, local, end| {
            match self.at_end(problem, before, local, end, &mut generic) {
                // The values may fix a solution, but no series of this basis has them, or the basis cannot tell.
                Err(error)
                    if may_lack_series && matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) =>
                {
                    let general = Problem { values: Vec::new(), ..problem.clone() };
                    let mut part = self.at_end(&general, before, local, end, &mut generic)?;
                    part.note("these series do not use the initial values");
                    if is_classical {
                        part.note(job::message(&error));
                    }
                    Ok(part)
                }
                part => part,
            }
        })?;
        add_closed_forms(problem, &mut report, &mut generic)?;
        report.append(generic.report(problem.session));
        Ok(report)
    }
}

impl Solve {
    fn first_terms<K: Scalars>(&self, problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report> {
        let (sequence, late_start) = terms::shown_sequence(problem, terms::Given::read(problem, None, None)?)?;
        let start = sequence.start();
        let mut rows = terms::rows(problem, start, sequence.into_terms(problem.series_terms(self.terms))?, generic);
        terms::tell_late_start(problem, late_start, &mut rows);
        Ok(rows)
    }

    /// The exponents, the series and, where those are too few, the Frobenius solutions.
    fn at_end<K: Scalars>(
        &self,
        problem: &Problem<'_, K>,
        before: &Report,
        local: &Local<K>,
        end: End,
        generic: &mut Generic<K>,
    ) -> Result<Report> {
        let offer = |part: &Report| problem.session.offer(before.clone().nest(end_key(end), part.clone()), &PARTS);
        let mut part = match local.indicial(end, problem.limits()) {
            // The rising factorials have series all the same.
            Err(failure) if failure == no_ascending_indicial() => {
                Report::default().leave_open(&["increment", "polynomial", "integer_roots"]).clone()
            }
            indicial => indicial_section(&indicial?, end, &problem.names.index, generic)?,
        };
        offer(part.set("solutions", Json::Null));
        if end == End::Descending && !local.is_two_sided() {
            part.note("a one-sided basis has no descending series");
            return Ok(part);
        }
        let section = series_section(problem, local, end, problem.series_terms(self.terms), generic)?;
        let is_short = matches!(section.get("solutions"), Some(Json::List(found)) if found.len() < local.order());
        offer(part.append(section));
        if is_short
            && problem.names.kind == Kind::Differential
            && problem.basis() == Basis::Power
            && problem.values.is_empty()
        {
            part.prose("").prose("Frobenius solutions, with any exponents and logarithms:");
            let section = frobenius::section(problem, local, end, problem.series_terms(self.terms), generic);
            if let Some(section) = unless_refused(&mut part, "Frobenius solutions", section)? {
                offer(part.nest("frobenius", section));
            }
        }
        Ok(part)
    }
}

fn add_closed_forms<K: Scalars>(problem: &Problem<'_, K>, report: &mut Report, generic: &mut Generic<K>) -> Result<()> {
    let general = if problem.values.is_empty() { "" } else { ", without the initial values" };
    report.heading(format!("Polynomial solutions{general}"));
    let section = unless_refused(report, "polynomial solutions", polynomial::section(problem, generic))?;
    add_renamed(report, section, &[("solutions", "polynomial_solutions"), ("particular", "polynomial_particular")]);
    problem.session.offer(report, &PARTS);

    report.heading(format!("Rational solutions{general}"));
    let section = unless_refused(report, "rational solutions", rational::section(problem, generic))?;
    add_renamed(report, section, &[("solutions", "rational_solutions"), ("particular", "rational_particular")]);
    problem.session.offer(report, &PARTS);

    report.heading(right_factors::heading(problem) + general);
    let section = unless_refused(report, "the search for them is", right_factors::quick_section(problem, generic))?;
    let keys = [("factors", "right_factors"), ("closed_forms", "closed_forms"), ("assumptions", "assumptions")];
    add_renamed(report, section, &keys);
    problem.session.offer(report, &PARTS);
    Ok(())
}

/// A part of the overview that hits a limit is left out with a note, so that the other parts still appear.
fn unless_refused<T>(report: &mut Report, what: &str, outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(failure) if is_refusal(&failure) => {
            report.note(format!("{what} skipped: {}", job::message(&failure)));
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

/// Moves a section's keys to the names that they have in the overview.
fn add_renamed(report: &mut Report, section: Option<Report>, names: &[(&str, &'static str)]) {
    report.set(names[0].1, Json::Null);
    let Some(mut section) = section else { return };
    section
        .keys
        .retain_mut(|(key, _)| names.iter().find(|(old, _)| old == key).map(|(_, new)| *key = (*new).into()).is_some());
    report.append(section);
}
