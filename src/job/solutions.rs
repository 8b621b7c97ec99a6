//! The layout that all lists of solutions share.

use super::fields::Scalars;
use super::notation::Names;
use super::problem::Problem;
use super::report::{Json, Line, Pieces, Report};
use crate::solve::{Particular, Solutions};

/// Lays out a basis and a particular solution. With `picked`, that solution is the one with the initial values.
pub(super) fn list_solutions(
    report: &mut Report,
    names: &Names,
    kind: &str,
    basis: Vec<Pieces>,
    picked: bool,
    particular: Particular<Pieces>,
    complete: bool,
) {
    let is_homogeneous = matches!(particular, Particular::Homogeneous);
    match particular {
        Particular::Found(terms) if picked => _ = report.formula(names.label(0, 1), terms, ""),
        Particular::Found(terms) => _ = report.formula(format!("particular ${}$ = ", names.unknown), terms, ""),
        Particular::NoneExists => _ = report.prose(format!("no {kind} solution exists")),
        Particular::Homogeneous => {}
        _ => _ = report.prose(format!("whether a {kind} solution exists is not determined")),
    }
    let introduction = match (basis.is_empty(), is_homogeneous) {
        (true, _) if picked || !complete => None,
        (true, true) => Some(format!("no {kind} solution exists other than 0")),
        (true, false) => Some("the homogeneous equation has none other than 0".to_owned()),
        (false, true) => None,
        (false, false) => {
            Some(if picked { "plus any combination of" } else { "the homogeneous equation has" }.to_owned())
        }
    };
    report.lines.extend(introduction.map(Line::Prose));
    let count = basis.len() + usize::from(!is_homogeneous);
    for (i, terms) in basis.into_iter().enumerate() {
        report.formula(names.label(i, count), terms, "");
    }
}

/// The keys and lines for solutions in closed form.
pub(super) fn closed_section<K: Scalars, T>(
    problem: &Problem<'_, K>,
    kind: &str,
    solutions: Solutions<K, T>,
    show: impl Fn(T) -> Pieces,
) -> Report {
    let basis: Vec<_> = solutions.basis.into_iter().map(&show).collect();
    let particular = solutions.particular.map(show);
    let mut report = Report::default();
    report.set("solutions", Json::list(basis.clone()));
    if !matches!(particular, Particular::Homogeneous) {
        report.set("particular", particular.found().cloned());
    }
    list_solutions(&mut report, &problem.names, kind, basis, false, particular, solutions.complete);
    report
}
