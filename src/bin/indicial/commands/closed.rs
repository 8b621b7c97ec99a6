//! `polynomial` and `rational`, and the layout that all lists of solutions share.

use indicial::solve::{Particular, Solutions};
use indicial::{End, Polynomial};

use super::problem::Problem;
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::generic::Generic;
use crate::notation::{self, Names};
use crate::report::{Json, Line, Pieces, Report};

/// Lays out a basis and a particular solution. With `picked`, that solution is the one with the initial values.
pub fn list_solutions(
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
fn section<K: Scalars, T>(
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

fn polynomial_solutions<K: Scalars>(problem: &Problem<'_, K>) -> Result<Solutions<K, Polynomial<K>>, Failure> {
    let needs_polynomials =
        || Failure::unsupported("polynomial solutions need rational functions as coefficients, not series");
    if problem.has_series() {
        return Err(needs_polynomials());
    }
    if let Some(equation) = problem.with_other_shifts()? {
        return Ok(equation.polynomial_solutions(problem.limits())?);
    }
    // The answer is in powers of the variable itself, wherever the series are expanded.
    let at_zero = Problem { centre: problem.field().zero(), ..problem.clone() };
    Ok(at_zero.local(End::Descending)?.polynomials(problem.limits()).ok_or_else(needs_polynomials)??)
}

pub fn polynomial_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report, Failure> {
    let solutions = polynomial_solutions(problem)?;
    generic.obstructions(&solutions.obstructions);
    solutions.basis.iter().chain(solutions.particular.found()).for_each(|p| _ = generic.polynomial(p));
    Ok(section(problem, "polynomial", solutions, |p| notation::polynomial(p, &problem.names.variable)))
}

pub fn rational_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report, Failure> {
    let solutions = match problem.with_other_shifts()? {
        Some(equation) => equation.rational_solutions(problem.limits())?,
        None => indicial::solve::rational(problem.equation()?, problem.limits())?,
    };
    generic.obstructions(&solutions.obstructions);
    solutions.basis.iter().chain(solutions.particular.found()).for_each(|f| _ = generic.function(f));
    Ok(section(problem, "rational", solutions, |f| notation::function(f, &problem.names.variable)))
}

/// The understood equation, one section under its heading, and the note on parameters.
pub fn whole_report<K: Scalars>(
    problem: &Problem<'_, K>,
    heading: &str,
    section: impl FnOnce(&mut Generic<K>) -> Result<Report, Failure>,
) -> Result<Report, Failure> {
    let mut generic = problem.generic();
    let section = section(&mut generic)?;
    let mut report = problem.understood()?;
    report.heading(heading).append(section).append(generic.report(problem.session));
    Ok(report)
}

pub fn polynomial<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    whole_report(problem, "Polynomial solutions", |generic| polynomial_section(problem, generic))
}

pub fn rational<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    whole_report(problem, "Rational solutions", |generic| rational_section(problem, generic))
}
