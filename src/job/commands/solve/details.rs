//! The parts of `solve` that follow its answer: terms, the induced recurrence, series, and each class of solutions.

use super::Layout;
use crate::error::{Error, Result};
use crate::induction::no_ascending_indicial;
use crate::job::commands::exponents::{at_both_ends, end_key, indicial_section};
use crate::job::commands::induce::recurrence_section;
use crate::job::commands::series::series_section;
use crate::job::commands::{frobenius, polynomial, rational, right_factors, terms};
use crate::job::elements::element;
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Report};
use crate::job::{self, Basis};
use crate::syntax::Kind;
use crate::{End, ErrorKind};

/// The keys of `induce`.
pub(super) const INDUCED: [&str; 4] = ["basis", "recurrence", "denominator", "valid_from"];

/// What stands in for a closed form: the first of these that has any lines.
#[derive(Default)]
pub(super) struct Substitutes {
    terms: Vec<Line>,
    /// The series at the point that was asked for, and those at the other end.
    series: [Vec<Line>; 2],
}

impl Substitutes {
    pub(super) fn best(&self) -> Option<&[Line]> {
        [&self.terms].into_iter().chain(&self.series).map(Vec::as_slice).find(|lines| !lines.is_empty())
    }
}

struct Details<'a, K: Scalars> {
    layout: &'a Layout<'a>,
    generic: Generic<K>,
    substitutes: Substitutes,
}

/// The whole report of `solve`.
pub(super) fn report<K: Scalars>(layout: &Layout<'_>, problem: &Problem<'_, K>) -> Result<Report> {
    let mut details = Details { layout, generic: problem.generic(), substitutes: Substitutes::default() };
    let mut report = Report::default();
    details.add_terms(problem, &mut report);
    if problem.names.kind == Kind::Shift
        && let Err(failure) = problem.equation()
    {
        layout.skip_all(&mut report, failure.clone(), &details.substitutes)?;
    } else {
        details.add_recurrence(problem, &mut report)?;
        details.add_ends(problem, &mut report)?;
        details.add_classes(problem, &mut report)?;
    }
    let Details { generic, substitutes, .. } = details;
    layout.finish(&report, &substitutes, generic.report(problem.session))
}

/// The keys of the series at both ends, and the lines of those that best stand in for a closed form.
pub(super) fn series<K: Scalars>(layout: &Layout<'_>, problem: &Problem<'_, K>) -> Result<Report> {
    let mut details = Details { layout, generic: problem.generic(), substitutes: Substitutes::default() };
    let mut report = Report::default();
    details.add_ends(problem, &mut report)?;
    report.lines = details.substitutes.best().unwrap_or_default().to_vec();
    Ok(report)
}

impl<K: Scalars> Details<'_, K> {
    fn offer(&self, report: &Report) {
        self.layout.offer(report, &self.substitutes);
    }

    fn count(&self, problem: &Problem<'_, K>) -> usize {
        problem.series_terms(self.layout.options.terms)
    }

    fn add_terms(&mut self, problem: &Problem<'_, K>, report: &mut Report) {
        if problem.names.kind != Kind::Shift || problem.values.is_empty() {
            return;
        }
        // Values that fix no sequence may still pick out a series, so a failure here is left to that section.
        if let Ok(section) = terms::first_terms(problem, self.count(problem), &mut self.generic) {
            self.substitutes.terms = report.heading("Terms").append(section).lines.clone();
            self.offer(report);
        }
    }

    fn add_recurrence(&mut self, problem: &Problem<'_, K>, report: &mut Report) -> Result<()> {
        report.set("recurrence", Json::Null);
        if problem.has_series() {
            return Ok(());
        }
        match problem.local(End::Ascending).and_then(|local| recurrence_section(problem, &local, &mut self.generic)) {
            Err(failure) if self.layout.tolerates(&failure) => {
                skip(report.heading("Induced recurrence").leave_open(&INDUCED), "the recurrence is", &failure);
            }
            section => _ = report.append(section?),
        }
        self.offer(report);
        Ok(())
    }

    fn add_ends(&mut self, problem: &Problem<'_, K>, report: &mut Report) -> Result<()> {
        let layout = self.layout;
        let is_classical = problem.basis().is_classical();
        let is_settled = !self.substitutes.terms.is_empty() || layout.is_closed;
        let is_boundary = problem.names.kind == Kind::Differential
            && layout.failure.is_none()
            && problem.values.iter().any(|value| value.point != problem.centre);
        let may_lack_series = !problem.values.is_empty() && (is_settled || is_classical || is_boundary);
        at_both_ends(problem, report, &|failure| layout.tolerates(failure), |before, local, end| {
            match self.at_end(problem, before, local, end) {
                // The values may fix a solution, but no series of this basis has them, or the basis cannot tell.
                Err(error)
                    if may_lack_series && matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) =>
                {
                    let general = Problem { values: Vec::new(), ..problem.clone() };
                    let mut part = self.at_end(&general, before, local, end)?;
                    part.note(WITHOUT_VALUES);
                    self.tell_without_values(problem, end);
                    if is_classical {
                        part.note(job::message(&error));
                    }
                    Ok(part)
                }
                part => part,
            }
        })
    }

    /// The exponents, the series and, where those are too few, the Frobenius solutions.
    fn at_end(&mut self, problem: &Problem<'_, K>, before: &Report, local: &Local<K>, end: End) -> Result<Report> {
        let with = |part: &Report| before.clone().nest(end_key(end), part.clone()).clone();
        let mut part = match local.indicial(end, problem.limits()) {
            // The rising factorials have series all the same.
            Err(failure) if failure == no_ascending_indicial() => {
                Report::default().leave_open(&["increment", "polynomial", "integer_roots"]).clone()
            }
            indicial => indicial_section(&indicial?, end, &problem.names.index, &mut self.generic)?,
        };
        self.offer(&with(part.set("solutions", Json::Null)));
        if end == End::Descending && !local.is_two_sided() {
            part.note("a one-sided basis has no descending series");
            return Ok(part);
        }
        let section = series_section(problem, local, end, self.count(problem), &mut self.generic)?;
        let is_short = matches!(section.get("solutions"), Some(Json::List(found)) if found.len() < local.order());
        self.keep_series(problem, end, "Series", &section);
        self.offer(&with(part.append(section)));
        if is_short
            && problem.names.kind == Kind::Differential
            && problem.basis() == Basis::Power
            && problem.values.is_empty()
        {
            part.prose("").prose("Frobenius solutions, with any exponents and logarithms:");
            let section = frobenius::section(problem, local, end, self.count(problem), &mut self.generic);
            if let Some(section) = self.unless_refused(&mut part, "Frobenius solutions", section)? {
                self.keep_series(problem, end, "Frobenius solutions", &section);
                self.offer(&with(part.nest("frobenius", section)));
            }
        }
        Ok(part)
    }

    fn series_at(&mut self, problem: &Problem<'_, K>, end: End) -> &mut Vec<Line> {
        &mut self.substitutes.series[usize::from((end == End::Descending) != problem.at_infinity)]
    }

    /// Takes the section as the substitute at this end, if it has a solution.
    fn keep_series(&mut self, problem: &Problem<'_, K>, end: End, noun: &str, section: &Report) {
        if !section.lines.iter().any(|line| matches!(line, Line::Formula(..))) {
            return;
        }
        let place = match (end, problem.basis()) {
            (End::Descending, _) => "at infinity".to_owned(),
            (_, Basis::Power) => {
                format!("at ${} = {}$", problem.names.variable, problem.field().format(&problem.centre))
            }
            (_, basis) => format!("in the {} basis", basis.name()),
        };
        let mut lines = vec![Line::Heading(format!("{noun} {place}"))];
        lines.extend(section.lines.iter().cloned().chain(element(problem).1.map(Line::Prose)));
        *self.series_at(problem, end) = lines;
        if end == End::Descending && !problem.values.is_empty() {
            self.tell_without_values(problem, end);
        }
    }

    fn tell_without_values(&mut self, problem: &Problem<'_, K>, end: End) {
        let lines = self.series_at(problem, end);
        lines.extend((!lines.is_empty()).then(|| Line::Prose(WITHOUT_VALUES.to_owned())));
    }

    fn add_classes(&mut self, problem: &Problem<'_, K>, report: &mut Report) -> Result<()> {
        let general = if problem.values.is_empty() { "" } else { ", without the initial values" };
        report.heading(format!("Polynomial solutions{general}"));
        let section = polynomial::section(problem, &mut self.generic);
        let section = self.unless_refused(report, "polynomial solutions", section)?;
        add_renamed(report, section, &[("solutions", "polynomial_solutions"), ("particular", "polynomial_particular")]);
        self.offer(report);

        report.heading(format!("Rational solutions{general}"));
        let section = rational::section(problem, &mut self.generic);
        let section = self.unless_refused(report, "rational solutions", section)?;
        add_renamed(report, section, &[("solutions", "rational_solutions"), ("particular", "rational_particular")]);
        self.offer(report);

        report.heading(right_factors::heading(problem) + general);
        let section = right_factors::quick_section(problem, &mut self.generic);
        let section = self.unless_refused(report, "the search for them is", section)?;
        let keys = [("factors", "right_factors"), ("closed_forms", "closed_forms"), ("assumptions", "assumptions")];
        add_renamed(report, section, &keys);
        self.offer(report);
        Ok(())
    }

    /// A part that hits a limit is left out with a note, so that the other parts still appear.
    fn unless_refused<T>(&self, report: &mut Report, what: &str, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(failure) if failure.is_refusal() || self.layout.tolerates(&failure) => {
                skip(report, what, &failure);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}

const WITHOUT_VALUES: &str = "these series do not use the initial values";

pub(super) fn skip(report: &mut Report, what: &str, failure: &Error) {
    report.note(format!("{what} skipped: {}", job::message(failure)));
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
