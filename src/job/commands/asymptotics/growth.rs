//! The section on how a sequence with initial values grows.

use super::listing::{Listing, tilde};
use super::{Found, Numbers};
use crate::asymptotics::{self, Certifier, Growth, LeadingTerm, render_combination};
use crate::error::{ErrorKind, Result};
use crate::formula::{Constant, Formula, Function, Notation};
use crate::job::answer::in_json;
use crate::job::balls;
use crate::job::commands::terms::{self, Given};
use crate::job::equations::Equations;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::{Limits, job, numeric, syntax};

pub(super) const KEYS: [&str; 3] = ["leading", "constant", "status"];

pub(super) fn is_known(section: &Report) -> bool {
    matches!(section.get("leading"), Some(Json::List(_)))
}

pub(super) fn section(
    equations: &Equations<'_>,
    problem: &Problem<'_, Numbers>,
    found: &Found,
    closed_form: &dyn Fn() -> Option<Formula>,
    listing: &mut Listing<'_>,
    digits: usize,
    limits: &Limits,
) -> Result<Report> {
    numeric::check_digits(digits, limits)?;
    let given = Given::read(problem, equations.needs.initial, equations.needs.start)?;
    let are_too_few = given.count() < problem.equation()?.operator().ord();
    let leaves_open = |kind| kind == ErrorKind::Undefined || (are_too_few && kind == ErrorKind::InvalidInput);
    let (sequence, late_start) = terms::sequence(problem, given)?;
    let mut sequence = sequence.within(limits);
    let mut report = Report::default();
    report.heading("Growth").leave_open(&KEYS);
    terms::tell_late_start(problem.session, &problem.names, late_start, &mut report);
    let n = &problem.names.variable;
    let certifier = Certifier { digits, meaning: &|formula| formula.with_constant(syntax::is_pi, Constant::Pi) };
    let growth = asymptotics::growth(found, &mut sequence, n, closed_form().as_ref());
    let (status, reason) = match growth.and_then(|growth| certifier.certify(growth, found, &mut sequence, n)) {
        Ok(Growth::Leading { terms, recessive_up_to, omits_unproved }) => {
            leading(&mut report, &terms, listing, digits);
            if omits_unproved {
                report.note(
                    "another term of this size is left out: its constant is a ball around 0, but not proved to be 0",
                );
            }
            let absent = |index| {
                format!(
                    "the sequence is recessive: its terms up to index {index} show no trace of the larger solutions"
                )
            };
            ("found", recessive_up_to.map(absent))
        }
        Ok(Growth::Zero) => {
            report.set("leading", Json::List(Vec::new()));
            ("zero", Some("the terms are 0 from some index on".to_owned()))
        }
        Ok(Growth::Unsettled) => (
            "not_found",
            Some("no constant settled in the terms that were tried; raise --max-effort for more".to_owned()),
        ),
        Ok(_) => (
            "not_found",
            Some(
                "no closed form gives the constant, and an estimate needs rational coefficients and values".to_owned(),
            ),
        ),
        Err(error) if error.is_limit() => {
            ("not_found", Some(format!("the constant was not estimated: {}", job::message(&error))))
        }
        Err(error) if leaves_open(error.kind()) => ("undetermined", Some(job::message(&error))),
        Err(error) => return Err(error),
    };
    report.set("status", status);
    if let Some(reason) = reason {
        report.note(reason);
    }
    Ok(report)
}

fn is_estimated(term: &LeadingTerm) -> bool {
    term.exact.is_none() && term.ball.is_none()
}

fn constant(term: &LeadingTerm, digits: usize) -> Json {
    let [real, imaginary, radius] = match term.ball.as_ref().and_then(|ball| ball.to_decimal(digits)) {
        Some(decimal) => balls::keys(&decimal),
        None => [
            ("real", term.estimate.as_ref().map(|digits| digits.real.clone()).into()),
            ("imaginary", term.estimate.as_ref().map(|digits| digits.imaginary.clone()).into()),
            ("radius", Json::Null),
        ],
    };
    let exact = ("exact", term.exact.as_ref().map(in_json).into());
    Json::object([exact, real, imaginary, radius, ("estimated", is_estimated(term).into())])
}

fn leading(report: &mut Report, terms: &[LeadingTerm], listing: &mut Listing<'_>, digits: usize) {
    let entry = |term: &LeadingTerm| {
        let formula = term.term.render(Notation::SymPy);
        Json::object([
            ("solution", term.solution.into()),
            ("term", formula.into()),
            ("constant", constant(term, digits)),
        ])
    };
    report.set("leading", Json::list(terms.iter().map(entry)));
    if let [only] = terms {
        report.set("constant", constant(only, digits));
    }
    // A short rational constant stands in the formula, and any other gets a name.
    const LONGEST_PLAIN: usize = 20;
    let names = listing.names;
    let is_plain = |term: &LeadingTerm| {
        term.exact.as_ref().is_some_and(|exact| exact.to_number().is_some() && exact.length() <= LONGEST_PLAIN)
    };
    let is_single = terms.iter().filter(|term| !is_plain(term)).count() == 1;
    let numbered = (1..).map(|i| format!("C{i}"));
    let mut free =
        is_single.then(|| "C".to_owned()).into_iter().chain(numbered).filter(|name| !names.taken.contains(name));
    let mut weight = |term: &LeadingTerm| match &term.exact {
        Some(exact) if is_plain(term) => exact.clone(),
        _ => Formula::symbol(&free.next().unwrap_or_default()),
    };
    let combination: Vec<_> = terms.iter().map(|term| (weight(term), listing.named(&term.term))).collect();
    let sequence = Function::Named(names.unknown.clone()).of([Formula::symbol(&names.variable)]);
    let shown = combination.clone();
    let text = move |notation| {
        format!("{} {} {}", sequence.render(notation), tilde(notation), render_combination(&shown, notation))
    };
    report.typeset_by("", text, "");
    for (term, (name, _)) in terms.iter().zip(&combination).filter(|(term, _)| !is_plain(term)) {
        let (label, estimate) = (format!("${name}$ = "), term.estimate.as_ref().filter(|_| term.ball.is_none()));
        match (&term.exact, estimate) {
            (Some(exact), _) => {
                let about = estimate.map_or_else(String::new, |digits| format!(", about {digits}"));
                report.typeset(label.clone(), &listing.with_names(exact), about);
            }
            (None, Some(estimate)) => _ = report.prose(format!("${name}$ is about {estimate}")),
            (None, None) => {}
        }
        if let Some(ball) = &term.ball {
            balls::line(report, label, ball, digits);
        }
    }
    if terms.iter().any(is_estimated) {
        report
            .note("this is an estimate: these digits settled in an extrapolation from exact terms, and are not proved");
    }
}
