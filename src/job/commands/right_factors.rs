//! `right-factors`.

use std::convert::identity;

use super::Task;
use crate::error::Result;
use crate::factor::{self, Factorable};
use crate::formula::{Formula, Notation};
use crate::job::answer::functions::{CONVERGENCE, noun, quick_factors};
use crate::job::equations::{self, Needs};
use crate::job::fields::Scalars;
use crate::job::generic::{Generic, coordinates, distinct, list_later};
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Later, Pieces, Report};
use crate::job::session::Session;
use crate::ore::Standard;
use crate::syntax::Kind;
use crate::{Field, Operator, OreAlgebra, RationalFunction};

command! {
    /// All first-order right factors: the hyperexponential or (q-)hypergeometric solutions
    #[example = "right-factors \"a(n+2) = a(n+1) + a(n)\" --algebraic"]
    #[doctest(
        task = "solve a recurrence in closed form",
        inputs = ["a(n+2) = 5*a(n+1) - 6*a(n)"],
        answer = { "closed_forms": ["2^n", "3^n"] },
    )]
    RightFactors {
        /// Also the factors over algebraic extensions
        #[arg(long)]
        algebraic: bool,
    }
}

impl Task for RightFactors {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let equations = equations::read(session, Needs::default())?;
        if self.algebraic {
            return equations.over_tower(&|problem| {
                problem.report(&heading(problem), |generic| algebraic_section(problem, generic))
            });
        }
        equations.over_simplest(&over_field, &over_field)
    }
}

fn over_field<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report> {
    let factors = factor::right_factors(problem.equation()?.operator(), problem.limits())?;
    problem.report(&heading(problem), |generic| section(problem, factors, generic))
}

pub(super) fn heading<K: Scalars>(problem: &Problem<'_, K>) -> String {
    let is_inhomogeneous = problem.equation().is_ok_and(|equation| !equation.right().is_zero());
    format!(
        "First-order right factors, and the {} solutions{}",
        noun(problem.names.kind),
        if is_inhomogeneous { " of the homogeneous equation" } else { "" }
    )
}

/// A first-order factor as it is shown.
struct Shown {
    operator: Pieces,
    solution: Later<Formula>,
    assumption: Later<Option<String>>,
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
    let form = Later::new(move || copy.algebra().solution(&-copy.coefficient(0), &name).ok());
    generic.shows(&factor, move |factor| descend(factor.written_scalars())).shows(&form, move |form| {
        descend(form.get().iter().flat_map(|form| &form.parts).flat_map(RationalFunction::written_scalars).collect())
    });
    let written = form.clone();
    Shown {
        operator: notation::operator(factor, variable),
        solution: Later::new(move || {
            written.get().as_ref().and_then(|form| form.formula.clone()).unwrap_or_else(|| Formula::symbol("unknown"))
        }),
        assumption: Later::new(move || form.get().as_ref()?.assumption.clone()),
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
    let texts = move || Json::list(solutions.iter().map(|solution| solution.get().render(Notation::Infix)));
    report.set("closed_forms", Json::Later(Later::new(texts)));
    for (i, shown) in factors.iter().enumerate() {
        let solution = shown.solution.clone();
        report.typeset_later(problem.names.label(i, factors.len()), move || solution.get().clone(), "");
        let root = shown.field.as_ref().map_or(String::new(), |(_, sentence)| format!(", where {sentence}"));
        report.formula("    from the factor ", shown.operator.clone(), root);
    }
    if problem.names.kind == Kind::QShift {
        let assumptions = move || distinct(factors.iter().filter_map(|shown| shown.assumption.get().clone()));
        list_later(&mut report, "assumptions", CONVERGENCE, assumptions);
    }
    report
}

fn section<K: Scalars>(
    problem: &Problem<'_, K>,
    factors: Vec<Operator<Standard<K>>>,
    generic: &mut Generic<K>,
) -> Result<Report> {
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
pub(super) fn quick_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report> {
    section(problem, quick_factors(problem)?, generic)
}

fn algebraic_section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report> {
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
