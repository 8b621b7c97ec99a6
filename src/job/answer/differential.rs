//! Closed forms of differential equations.

use super::functions::HIGHEST_ORDER;
use super::{Answer, Patience, check_names, combination, divisors, in_json, quick, typeset_with_roots};
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Constant, Formula, Function, Node};
use crate::job::Locate;
use crate::job::equations::Equations;
use crate::job::fields::Scalars;
use crate::job::notation::Names;
use crate::job::report::{Json, Report};
use crate::ode::{self, Degeneracy, DifferentialEquation, Outcome, Solution};
use crate::ore::{Equation, OreAlgebra};

const LIOUVILLIAN: &str = "Liouvillian (built by roots, exponentials and integrals)";

pub(super) fn answer(equations: &Equations<'_>, patience: Patience) -> Result<Answer> {
    let session = equations.session;
    let (equation, is_large) = match read(equations) {
        Err(error) if error.kind() == ErrorKind::Unsupported && equations.input().has_series() => {
            return Ok(Answer::not_sought(&crate::job::message(&error)));
        }
        outcome => outcome?,
    };
    let limits = match patience {
        Patience::Short if is_large => return Ok(Answer::not_sought("the search could be long; run closed-form")),
        Patience::Short => short(session.limits()),
        Patience::Unlimited => session.limits().clone(),
    };
    let found = equation.solve_in_tower(&equations.tower, &limits)?;
    check_names(found.basis.iter().chain(&found.particular).chain(found.solution()), session.parameters())?;
    let value_count = equations.input().written_values().len();
    let page = Page { value_count, report: Report::default(), names: &equations.names(), patience, shown: Vec::new() };
    page.filled(&found, &equation.points(), session.parameters())
}

/// A short search takes no more terms of a series.
pub(in crate::job) const MOST_TERMS: usize = 60;

/// The limits of a search that other parts of a report wait for.
pub(in crate::job) fn short(limits: &Limits) -> Limits {
    const EFFORT: u64 = 10_000;
    quick(limits).with(crate::Limit::Effort, EFFORT.min(limits.get(crate::Limit::Effort)))
}

/// An equation with rational coefficients in formulas, and whether it is so large that a search could be long.
fn in_formulas<K: Scalars, A: OreAlgebra<Field = K>>(
    equation: &Equation<A>,
    variable: &str,
) -> (DifferentialEquation, bool) {
    let (operator, in_formulas) = (equation.operator(), DifferentialEquation::of_any(equation, variable));
    let is_large = operator.ord() > HIGHEST_ORDER || (operator.ord() > 1 && super::functions::is_large(operator));
    (in_formulas.map(&|formula| formula.with_constant(crate::syntax::is_pi, Constant::Pi)), is_large)
}

/// The solution whose series at 0 starts with these terms, which fix it, if a short search finds a formula for it.
pub(in crate::job) fn of_series<K: Scalars>(
    equation: &Equation<crate::Differential<K>>,
    terms: &[K::Element],
    variable: &str,
    tower: &crate::Tower<crate::job::fields::Ground>,
    limits: &Limits,
) -> Result<Option<Formula>> {
    let (in_formulas, is_large) = in_formulas(equation, variable);
    if is_large || terms.len() > MOST_TERMS {
        return Ok(None);
    }
    let terms = terms.iter().map(|term| Formula::element(equation.operator().field(), term));
    match in_formulas.with_series(terms).solve_in_tower(tower, &short(limits)) {
        Err(error) if error.is_refusal() => Ok(None),
        found => Ok(found?.solution().cloned()),
    }
}

/// A rational equation is multiplied out by the algebra, which is faster than by formulas.
pub(in crate::job) fn read(equations: &Equations<'_>) -> Result<(DifferentialEquation, bool)> {
    let (input, session) = (equations.input(), equations.session);
    super::warn_of_euler(equations);
    let algebra = crate::Differential::new(equations.tower.clone());
    let outcome = match input.equation(&algebra) {
        Ok(equation) if input.names_of_euler().is_empty() => {
            let (equation, is_large) = in_formulas(&equation, input.variable());
            input.with_values(equation).map(|equation| (equation, is_large))
        }
        Err(error) if error.kind() != ErrorKind::Unsupported => Err(error),
        _ => input.differential_equation().map(|equation| (equation, false)),
    };
    outcome.within(&session.texts[0])
}

struct Page<'a> {
    report: Report,
    names: &'a Names,
    patience: Patience,
    value_count: usize,
    shown: Vec<Formula>,
}

impl Page<'_> {
    fn filled(mut self, found: &ode::Answer, points: &[Formula], parameters: &[String]) -> Result<Answer> {
        super::set_formulas(&mut self.report, &found.basis, found.order, found.particular.as_ref(), found.solution());
        self.report.set("valid_from", Json::Null).set("liouvillian", found.liouvillian);
        let is_general = found.is_complete() && found.particular.is_some();
        self.report.heading(if is_general && points.is_empty() { "General solution" } else { "Solution" });
        let (status, is_closed) = match &found.outcome {
            Outcome::NoValues => {
                self.general(found, "");
                (None, is_general)
            }
            Outcome::Found(solution) => {
                self.solution(solution, points, &found.breaks);
                (Some(if solution.free.is_empty() { "found" } else { "family" }), true)
            }
            Outcome::Impossible if points.len() == 1 || self.value_count > found.order => {
                return Err(Error::invalid(format!(
                    "the initial values are impossible: no solution has them{}",
                    unless(found, "")
                )));
            }
            Outcome::Impossible => {
                self.report.note(format!(
                    "none exists: no solution of the equation has these boundary values{}",
                    unless(found, "$")
                ));
                self.general(found, "without the values, ");
                (Some("impossible"), true)
            }
            _ => {
                // Without any formula, the general answer says as much.
                if !found.basis.is_empty() {
                    self.report.note("no closed form was found for these values, though one may exist");
                }
                self.general(found, "without the values, ");
                (Some("not_found"), false)
            }
        };
        self.report.set("status", status);
        self.remarks(found);
        Ok(Answer { divisors: divisors(&self.shown, parameters), ..Answer::new(self.report, is_closed) })
    }

    fn formula(&mut self, remark: &str, formula: Formula) {
        let label = format!("{remark}${}$ = ", self.names.applied(0));
        typeset_with_roots(&mut self.report, label, &formula, "", &self.names.taken);
        self.shown.push(formula);
    }

    fn solution(&mut self, solution: &Solution, points: &[Formula], breaks: &[Formula]) {
        let family = combination(&solution.free, &solution.formula, &self.names.taken);
        self.formula("", family.clone());
        if !solution.free.is_empty() {
            super::tell_family(&mut self.report, &family, solution.free.len());
        }
        if let [point] = points
            && (branches_at(&family, &self.names.variable, point)
                || breaks.iter().any(|function| function.at(&self.names.variable, point).is_zero()))
        {
            self.report.note(format!("the formula holds to the right of ${} = {point}$", self.names.variable));
        }
        if solution.assumes_regularity {
            self.report.note("in a limit, this takes the parameters for positive, and leaves out the terms that they could make grow");
        }
        for constant in &solution.assumed_nonzero {
            self.report.note(format!("this takes ${constant}$ for nonzero"));
        }
    }

    /// The solutions that were found, and how much of the rest is proved not to exist.
    fn general(&mut self, found: &ode::Answer, remark: &str) {
        let (count, order, unknown_part) = (found.basis.len(), found.order, self.names.unknown_part());
        let is_homogeneous = found.particular.as_ref().is_some_and(Formula::is_zero);
        let has_formula = count > 0 || order == 0 || (found.particular.is_some() && !is_homogeneous);
        if has_formula {
            let particular = found.particular.clone().unwrap_or_else(|| Formula::symbol(&unknown_part));
            let remark = if count == 0 && order > 0 { &format!("{remark}particular ") } else { remark };
            self.formula(remark, combination(&found.basis, &particular, &self.names.taken));
        }
        let equation = if is_homogeneous { "" } else { " of the homogeneous equation" };
        match count {
            _ if count == order => {}
            0 if found.liouvillian == Some(false) => {
                self.report.note(format!("no solution{equation} but 0 is {LIOUVILLIAN}"));
                self.report.note("none was found by special functions either, though one may exist");
            }
            0 => _ = self.report.note(format!("no closed form{equation} was found, though one may exist")),
            _ => {
                self.report.note(format!("this is partial: it has {count} of {order} independent solutions{equation}"));
                self.report.note("no further closed form was found, though one may exist");
            }
        }
        match (&found.particular, has_formula) {
            (Some(_), _) => {}
            (None, true) => {
                _ = self.report.note(format!("${unknown_part}$ stands for a particular solution, which was not found"))
            }
            (None, false) => _ = self.report.note("no particular solution was found, though one may exist"),
        }
    }

    fn remarks(&mut self, found: &ode::Answer) {
        if found.is_cut_short {
            let advice = if self.patience == Patience::Short { "; closed-form searches longer" } else { "" };
            self.report.note(format!("a search was left out or passed a limit{advice}"));
        }
        if !found.breaks.is_empty() {
            let places = Vec::from_iter(found.breaks.iter().map(|function| format!("${function} = 0$"))).join(" or ");
            self.report.note(format!("the formula may jump or bend where {places}, and so pass to another solution"));
        }
        let is_tricomi = |part: &Formula| matches!(part.node(), Node::Call(Function::Hyper(2), all) if all.len() == 3);
        if self.shown.iter().any(|formula| formula.any(&is_tricomi)) {
            self.report.note("the series with $a$ and $b$ above and nothing below, at $-1/z$, stands for $z^a$ times Tricomi's $U(a, a - b + 1, z)$");
        }
        if found.order > 1 && !found.assumed_independent.is_empty() {
            super::tell_independent(&mut self.report, &found.assumed_independent);
        }
        let (subject, conditions) = match &found.outcome {
            Outcome::Found(solution) => ("the solution may be another", &solution.degenerate),
            _ => ("the basis may degenerate", &found.degenerate),
        };
        let sentence = |condition: &Degeneracy| match condition {
            Degeneracy::Zero(formula) => format!("${formula} = 0$"),
            Degeneracy::Integer(formula) => format!("${formula}$ is an integer"),
        };
        if !conditions.is_empty() {
            self.report.note(format!("{subject} if {}", Vec::from_iter(conditions.iter().map(sentence)).join(", or ")));
        }
        let entry = |condition: &Degeneracy| {
            let (formula, value) = match condition {
                Degeneracy::Zero(formula) => (formula, "zero"),
                Degeneracy::Integer(formula) => (formula, "integer"),
            };
            Json::object([("formula", Json::from(in_json(formula))), ("is", value.into())])
        };
        let further = conditions.iter().filter(|condition| !found.degenerate.contains(condition));
        self.report.set("degenerate", Json::list(found.degenerate.iter().chain(further).map(entry)));
    }
}

/// The exception to impossible values, with its formulas between these marks.
fn unless(found: &ode::Answer, mark: &str) -> String {
    let conditions = Vec::from_iter(found.impossible_unless.iter().map(|formula| format!("{mark}{formula} = 0{mark}")));
    if conditions.is_empty() { String::new() } else { format!(", unless {}", conditions.join(" and ")) }
}

/// Whether a formula has a root, a logarithm or a Bessel function of something that is 0 at the point, or an exponential
/// of a pole.
pub(in crate::job) fn branches_at(formula: &Formula, variable: &str, point: &Formula) -> bool {
    formula.any(&|part| {
        let inner = match part.node() {
            _ if let Some(exponent) = part.logarithm() => return exponent.at(variable, point).is_undefined(),
            Node::Power(base, exponent) if exponent.to_integer().is_none() => base,
            Node::Call(Function::Log, arguments) => &arguments[0],
            Node::Call(function, arguments) if function.is_bessel() && arguments[0].to_integer().is_none() => {
                &arguments[1]
            }
            _ => return false,
        };
        inner.contains(variable) && inner.at(variable, point).is_zero()
    })
}
