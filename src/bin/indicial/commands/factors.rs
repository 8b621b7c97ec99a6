//! `right-factors` and `factor`.

use std::convert::identity;
use std::sync::{Arc, LazyLock};

use indicial::factor::{self, Factorable};
use indicial::syntax::Kind;
use indicial::{Field, Limit, Limits, Operator, OreAlgebra};

use super::closed::whole_report;
use super::problem::Problem;
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::generic::{Generic, coordinates, distinct, list_later, scalars_of_function, scalars_of_operator};
use crate::notation;
use crate::report::{Json, Pieces, Report};

fn noun<K: Scalars>(problem: &Problem<'_, K>) -> &'static str {
    match problem.names.kind {
        Kind::Shift => "hypergeometric",
        Kind::QShift => "q-hypergeometric",
        _ => "hyperexponential",
    }
}

pub fn heading<K: Scalars>(problem: &Problem<'_, K>) -> String {
    let is_inhomogeneous = problem.equation().is_ok_and(|equation| !equation.right().is_zero());
    format!(
        "First-order right factors, and the {} solutions{}",
        noun(problem),
        if is_inhomogeneous { " of the homogeneous equation" } else { "" }
    )
}

/// A first-order factor as it is shown.
struct Shown {
    operator: Pieces,
    solution: Pieces,
    assumption: Box<dyn FnOnce() -> Option<String> + Send>,
    field: Option<(Json, String)>,
}

/// From the scalars of a factor's field to those of the problem's.
type Descent<F, K> = fn(Vec<<F as Field>::Element>) -> Vec<<K as Field>::Element>;

fn show<K: Scalars, A: Factorable>(
    factor: Operator<A>,
    variable: &str,
    field: Option<(Json, String)>,
    generic: &mut Generic<K>,
    descend: Descent<A::Field, K>,
) -> Shown {
    let (copy, name) = (factor.clone(), variable.to_owned());
    let form = Arc::new(LazyLock::new(move || copy.algebra().solution(&-copy.coefficient(0), &name).ok()));
    generic.shows(&factor, move |factor| descend(scalars_of_operator(factor))).shows(&form, move |form| {
        descend(form.iter().flat_map(|form| &form.parts).flat_map(scalars_of_function).collect())
    });
    let written = form.clone();
    Shown {
        operator: notation::operator(factor, variable),
        solution: Pieces::one(move || Option::as_ref(&written).map_or("unknown", |form| &form.text).to_owned()),
        assumption: Box::new(move || Option::as_ref(&form)?.assumption.clone()),
        field,
    }
}

fn list<K: Scalars>(problem: &Problem<'_, K>, factors: Vec<Shown>, count: usize, complete: bool) -> Report {
    let entry = |shown: &Shown| match &shown.field {
        None => shown.operator.clone().into(),
        Some((field, _)) => Json::object([("operator", shown.operator.clone().into()), ("field", field.clone())]),
    };
    let mut report = Report::default();
    report.set("factors", Json::list(factors.iter().map(entry))).set("count", count).set("complete", complete);
    let solutions: Vec<_> = factors.iter().map(|shown| shown.solution.clone()).collect();
    report.set("closed_forms", Json::Later(Arc::new(move || Json::list(solutions.clone()))));
    for (i, shown) in factors.iter().enumerate() {
        report.formula(problem.names.label(i, factors.len()), shown.solution.clone(), "");
        let root = shown.field.as_ref().map_or(String::new(), |(_, sentence)| format!(", where {sentence}"));
        report.formula("    from the factor ", shown.operator.clone(), root);
    }
    if problem.names.kind == Kind::QShift {
        let sentence = ["the infinite products converge if ", "; otherwise they stand for their power series"];
        let assumptions = move || distinct(factors.into_iter().filter_map(|shown| (shown.assumption)()));
        list_later(&mut report, "assumptions", sentence, assumptions);
    }
    report
}

fn section<K: Scalars>(problem: &Problem<'_, K>, limits: &Limits, generic: &mut Generic<K>) -> Result<Report, Failure> {
    let factors = factor::right_factors(problem.equation()?.operator(), limits)?;
    let count = factors.len();
    let shown = factors.into_iter().map(|factor| show(factor, &problem.names.variable, None, generic, identity));
    let mut report = list(problem, shown.collect(), count, true);
    if count < problem.equation()?.operator().order().unwrap_or(0) {
        let which = if count == 0 { "none exists" } else { "no other exists" };
        report.prose(format!("{which} over this field; right-factors --algebraic also looks over its extensions"));
    }
    Ok(report)
}

/// For the overview, which leaves a long search to the command itself.
pub fn quick_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report, Failure> {
    const EFFORT: u64 = 3_000;
    const BITS: u64 = 30_000;
    let long = || Failure::unsupported("it could be long; run right-factors");
    let (k, coefficients) = (problem.field(), problem.equation()?.operator().numerators());
    let bits: u64 = coefficients.iter().flat_map(|p| p.coefficients()).map(|c| k.size(c) + 16).sum();
    if bits * (1 + problem.session.parameters().len() as u64).pow(2) > BITS {
        return Err(long());
    }
    let limits =
        problem.limits().clone().with(Limit::Effort, EFFORT).with(Limit::Degree, 500).with(Limit::Dispersion, 100);
    section(problem, &limits, generic).map_err(|failure| if failure.exit_code() == 3 { long() } else { failure })
}

pub fn right_factors<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    whole_report(problem, &heading(problem), |generic| section(problem, problem.limits(), generic))
}

pub fn algebraic_right_factors<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    whole_report(problem, &heading(problem), |generic| algebraic_section(problem, generic))
}

fn algebraic_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report, Failure> {
    let found = factor::algebraic_right_factors(problem.equation()?.operator(), problem.limits())?;
    let shown = |factor: &Operator<_>| {
        let field = OreAlgebra::field(factor.algebra());
        generic.algebraic(field, []);
        show(factor.clone(), &problem.names.variable, notation::extension(field), generic, coordinates)
    };
    let mut report = list(problem, found.factors.iter().map(shown).collect(), found.count(), found.complete);
    if !found.complete {
        report.note("not complete: further factors could lie in extensions that are too large for --max-effort");
    } else if found.factors.is_empty() {
        report.prose("none exists, over any extension");
    }
    Ok(report)
}

pub fn factor<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    whole_report(problem, "Factors, from left to right", |generic| factors_section(problem, generic))
}

fn factors_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report, Failure> {
    // An operator keeps its denominator, so that the product is the input; an equation is taken in its normal form.
    let equation = problem.equation()?;
    let operator =
        problem.operators().map_or_else(|_| equation.operator().clone(), |mut operators| operators.remove(0));
    let (found, variable) = (factor::irreducibles(&operator, problem.limits())?, &problem.names.variable);
    generic.function(&found.unit);
    let (unit, count) = (notation::function(found.unit, variable), found.factors.len());
    let factors: Vec<_> = found.factors.into_iter().map(|factor| notation::operator(factor, variable)).collect();
    let mut report = Report::default();
    report.set("unit", unit.clone()).set("factors", Json::list(factors.clone())).set("complete", found.complete);
    report.formula("unit      ", unit, "");
    for (i, factor) in factors.into_iter().enumerate() {
        report.formula(format!("factor {}  ", i + 1), factor, "");
    }
    report.prose(match (found.complete, count) {
        (true, 1) => "the operator is irreducible",
        (true, _) => "every factor is irreducible",
        (false, _) => {
            "not complete: the search was not finished, so a factor may be reducible; a larger --max-effort may help"
        }
    });
    Ok(report)
}
