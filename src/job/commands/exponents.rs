//! `exponents`.

use super::induce::in_index;
use crate::error::{Error, Result};
use crate::induction::{no_ascending_indicial, no_ascending_series};
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::problem::Problem;
use crate::job::report::{Json, Pieces, Report};
use crate::job::{self, Basis};
use crate::{End, IndexRing, Indicial, Polynomial};

command! {
    /// Indicial polynomials and their integer roots; several inputs mean their product
    #[example = "exponents \"x*D^2 - 3*D + x\" \"x*D - 5\""]
    #[doctest(
        task = "find where a series can start",
        inputs = ["x*D^2 - 3*D + x"],
        answer = { "ascending": {"increment": -1, "polynomial": "n^2 - 4*n", "integer_roots": [0, 4]} },
    )]
    Exponents {
        /// Take the ascending end at this point instead of 0
        #[arg(long, value_name = "A")]
        at: Option<String>,
    }
}

impl OnEquations for Exponents {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: 1..=usize::MAX, at: Some(self.at.as_deref()), ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let (mut report, mut generic, index) = (Report::default(), problem.generic(), &problem.names.index);
        if matches!(problem.session.texts, [only] if only.trim().contains('\t')) {
            problem
                .session
                .progress
                .warn(&["a tab is read as a space; give the factors of a product as separate arguments".to_owned()]);
        }
        at_both_ends(problem, &mut report, &|_| false, |_, local, end| {
            indicial_section(&local.indicial(end, problem.limits())?, end, index, &mut generic)
        })?;
        let mut whole = problem.understood()?;
        whole.append(report).append(generic.report(problem.session));
        Ok(whole)
    }
}

pub(super) fn end_heading<K: Scalars>(problem: &Problem<'_, K>, end: End) -> String {
    match (end, problem.basis()) {
        (End::Ascending, Basis::Power) => {
            format!("Ascending, at ${} = {}$", problem.names.variable, problem.field().format(&problem.centre))
        }
        (End::Ascending, _) if problem.field().is_zero(&problem.centre) => "Ascending".to_owned(),
        (End::Ascending, _) => format!("Ascending, in ${}$", problem.local_variable()),
        (End::Descending, _) => "Descending, at infinity".to_owned(),
    }
}

pub(super) fn end_key(end: End) -> &'static str {
    if end == End::Ascending { "ascending" } else { "descending" }
}

pub(super) fn indicial_section<K: Scalars>(
    indicial: &Indicial<K>,
    end: End,
    index: &str,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let (roots, p) = (indicial.integer_roots()?, indicial.polynomial());
    generic.polynomial(&p);
    let listed = if roots.is_empty() {
        "none".to_owned()
    } else {
        roots.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    };
    let shown = |format: fn(&IndexRing<K>, &Polynomial<K>, &str) -> String| {
        let (ring, p, index) = (indicial.index_ring().clone(), p.clone(), index.to_owned());
        Pieces::one(move || format(&ring, &p, &index))
    };
    let is_doubtful = |first: &i64| (0..*first).any(|n| !roots.contains(&n.into()));
    let doubtful_below = indicial.holds_from().filter(is_doubtful);
    let mut report = Report::default();
    report
        .set("increment", indicial.increment())
        .set("polynomial", shown(IndexRing::format))
        .set("integer_roots", Json::list(roots));
    report.formula("indicial polynomial  ", shown(in_index), "");
    let (ring, denominator) = (indicial.index_ring(), indicial.denominator());
    if !denominator.is_one() {
        report.set("denominator", ring.format(&denominator, index));
        report.formula("divided by           ", in_index(ring, &denominator, index), "");
    }
    report
        .prose(format!("increment            {}", indicial.increment()))
        .prose(format!("integer roots        {listed}"));
    if let Some(first) = indicial.holds_from() {
        report.set("valid_from", first);
    }
    if let Some(first) = doubtful_below {
        let what = if end == End::Ascending { "valuation" } else { "degree" };
        report.note(format!("the {what} of a solution is a root, or less than {first}"));
    }
    Ok(report)
}

/// Adds `section` at both ends, and shows it the report so far.
///
/// Series coefficients usually exist at one end only, and an operator may not act on the ascending series of a basis.
/// That end is then null, as it is after a failure that `is_tolerated`.
pub(super) fn at_both_ends<K: Scalars>(
    problem: &Problem<'_, K>,
    report: &mut Report,
    is_tolerated: &dyn Fn(&Error) -> bool,
    mut section: impl FnMut(&Report, &Local<K>, End) -> Result<Report>,
) -> Result<()> {
    let mut first_failure = None;
    for end in [End::Ascending, End::Descending] {
        report.heading(end_heading(problem, end));
        match problem.local(end).and_then(|local| section(report, &local, end)) {
            Ok(part) => _ = report.nest(end_key(end), part),
            Err(failure) if [no_ascending_indicial(), no_ascending_series()].contains(&failure) => {
                report.set(end_key(end), Json::Null).note(job::message(&failure));
            }
            Err(failure) if is_tolerated(&failure) || (problem.has_series() && first_failure.is_none()) => {
                report.set(end_key(end), Json::Null).note(format!(
                    "no {} expansion: {}",
                    end_key(end),
                    job::message(&failure)
                ));
                first_failure = Some(failure).filter(|failure| !is_tolerated(failure));
            }
            Err(failure) => return Err(first_failure.unwrap_or(failure)),
        }
    }
    Ok(())
}
