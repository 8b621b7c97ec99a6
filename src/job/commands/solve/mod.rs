//! `solve`: the answer first, and the details on request.

mod details;

use details::Substitutes;

use super::{Task, asymptotics};
use crate::error::{Error, Result};
use crate::job::answer::{self, Answer};
use crate::job::equations::{self, Equations, Needs, Recurrences, Values};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Report};
use crate::job::session::Session;
use crate::job::{self, notation};
use crate::syntax::Kind;
use crate::{ErrorKind, Limit};

command! {
    /// The solution in closed form, or else its first terms or series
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
        /// Also print the induced recurrence, the exponents, all series and each class of solutions
        #[arg(long)]
        details: bool,
    }
}

/// The parts of the overview. In a partial answer, those that were not reached are null.
const PARTS: [&str; 8] = [
    "recurrence",
    "ascending",
    "descending",
    "polynomial_solutions",
    "rational_solutions",
    "right_factors",
    "closed_forms",
    "asymptotics",
];

impl Task for Solve {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let at = Some(self.at.as_deref());
        let recurrences = Recurrences::AnyCoefficients;
        let equations = equations::read(session, Needs { at, values: Values::Used, recurrences, ..Needs::default() })?;
        let count = self.terms.or(equations.input().wishes().terms).unwrap_or(8);
        session.limits().check(Limit::Terms, count, "the number of terms")?;
        let layout = Layout::with_answer(self, &equations)?;
        // The outer error is that the input makes no problem, and the inner one that a part of it failed.
        let outcome = equations.with_problem(&|problem| Ok(layout.fill(problem)), &|problem| Ok(layout.fill(problem)));
        outcome.unwrap_or_else(|failure| layout.alone(failure)).map_err(|failure| layout.clearest(failure))
    }
}

/// The series that `solve` would show below this report of an answer; nothing if it would show none.
pub(super) fn series(equations: &Equations<'_>, head: &Report) -> Result<Report> {
    let options = &Solve::default();
    let layout = Layout {
        options,
        equations,
        head: head.clone(),
        is_closed: false,
        has_result: true,
        divisors: Vec::new(),
        failure: None,
    };
    equations.session.offer(head, &[]);
    match equations
        .with_problem(&|problem| details::series(&layout, problem), &|problem| details::series(&layout, problem))
    {
        Err(failure) if failure.kind() != ErrorKind::Internal => Ok(Report::default()),
        outcome => outcome,
    }
}

/// The start of the report, and what it decides about the rest.
struct Layout<'a> {
    options: &'a Solve,
    equations: &'a Equations<'a>,
    /// The equation and the answer.
    head: Report,
    is_closed: bool,
    has_result: bool,
    divisors: Vec<String>,
    /// Why there is no answer. The other parts may stand all the same.
    failure: Option<Error>,
}

impl<'a> Layout<'a> {
    fn with_answer(options: &'a Solve, equations: &'a Equations<'a>) -> Result<Self> {
        let mut head = equations.understood()?;
        head.set("answer", Json::Null);
        equations.session.offer(&head, &PARTS);
        let mut is_closed = false;
        let mut has_result = false;
        let mut divisors = Vec::new();
        let mut failure = None;
        match answer::answer(equations, answer::Patience::Short) {
            Ok(answer) => {
                has_result = answer.has_result();
                let mut report;
                Answer { report, is_closed, divisors } = answer;
                if !equations.session.parameters().is_empty() {
                    report.set("divided_by", Json::list(divisors.clone()));
                }
                head.nest("answer", report);
            }
            Err(error) if error.kind() == ErrorKind::Internal => return Err(error),
            Err(error) => {
                head.heading("Solution").note(format!("no closed form is given: {}", job::message(&error)));
                failure = Some(error);
            }
        }
        equations.session.offer(&head, &PARTS);
        Ok(Self { options, equations, head, is_closed, has_result, divisors, failure })
    }

    fn fill<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        // A basis that does not fit is a mistake in the request, whatever the answer is.
        problem.chosen_basis()?;
        details::report(self, problem)
    }

    /// The report if none of the details can be computed.
    fn alone(&self, failure: Error) -> Result<Report> {
        let mut details = Report::default();
        let none = Substitutes::default();
        self.skip_all(&mut details, failure, &none)?;
        self.finish(&details, &none, answer::parameters(self.equations, &[]))
    }

    /// Wrong input that the answer met says more than the refusal of a detail.
    fn clearest(&self, failure: Error) -> Error {
        self.failure.clone().filter(|first| !first.is_refusal() && failure.is_refusal()).unwrap_or(failure)
    }

    /// Whether a detail may fail in this way without ending the command.
    fn tolerates(&self, failure: &Error) -> bool {
        (self.has_result && failure.is_refusal())
            || (self.is_closed && self.equations.kind == Kind::Shift && failure.kind() != ErrorKind::Internal)
    }

    /// Leaves all details open for an input that lies outside the algebra, unless there is nothing else to show.
    fn skip_all(&self, details: &mut Report, failure: Error, substitutes: &Substitutes) -> Result<()> {
        let is_shown = self.failure.is_none() || substitutes.best().is_some();
        if !(self.tolerates(&failure) || (is_shown && failure.kind() == ErrorKind::Unsupported)) {
            return Err(failure);
        }
        details.heading("Details").leave_open(&details::INDUCED).leave_open(&PARTS);
        details::skip(details, "the details are", &failure);
        Ok(())
    }

    /// JSON always has the details. Text has them on request, and otherwise a substitute for a missing formula.
    fn page(&self, details: &Report, substitutes: &Substitutes) -> Report {
        let mut page = self.head.clone();
        let mut details = details.clone();
        if !self.options.details {
            details.lines = substitutes.best().filter(|_| !self.is_closed).unwrap_or_default().to_vec();
        }
        page.append(details);
        page
    }

    fn offer(&self, details: &Report, substitutes: &Substitutes) {
        self.equations.session.offer(&self.page(details, substitutes), &PARTS);
    }

    fn finish(&self, details: &Report, substitutes: &Substitutes, mut parameters: Report) -> Result<Report> {
        let mut page = self.page(details, substitutes);
        if !self.options.details && !self.is_closed && substitutes.best().is_none() {
            page.lines.push(Line::Prose("there are no terms or series to show; --details says why".to_owned()));
        }
        match if self.is_closed { None } else { asymptotics::overview(self.equations)? } {
            Some(section) => page.nest("asymptotics", section),
            None => page.set("asymptotics", Json::Null),
        };
        // The text does not list what only the hidden parts divide by.
        if !self.options.details && self.is_closed {
            parameters.lines = answer::parameters(self.equations, &self.divisors).lines;
        } else if !self.divisors.is_empty() {
            parameters.prose(format!("The closed form divides by {}.", notation::list(&self.divisors)));
        }
        page.append(parameters);
        self.equations.session.progress.done_computing();
        Ok(page)
    }
}
