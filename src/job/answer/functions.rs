//! Closed forms of q-difference equations, from first-order right factors and rational solutions.

use super::{Answer, combination, in_json, quick, sequences};
use crate::error::{Error, Result};
use crate::factor::{self, Factorable};
use crate::field::Field;
use crate::formula::Formula;
use crate::job;
use crate::job::equations::Equations;
use crate::job::fields::Scalars;
use crate::job::generic::{Generic, distinct, list_later};
use crate::job::notation::Names;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::ore::{OreAlgebra, Standard};
use crate::solve::{self, Particular, Solutions};
use crate::syntax::Kind;
use crate::{ErrorKind, Operator, RationalFunction};

/// The limits do not see the cost of a higher order, and the rest of `solve` waits for the search.
pub(super) const HIGHEST_ORDER: usize = 100;

type Rational<K> = Solutions<K, RationalFunction<K>>;

pub(super) fn answer(equations: &Equations<'_>) -> Result<Answer> {
    match equations.with_problem(&|problem| of_problem(equations, problem), &|problem| of_problem(equations, problem)) {
        Err(error) if error.kind() == ErrorKind::Unsupported && equations.input().has_series() => {
            Ok(Answer::not_sought("a coefficient, the right side or a value is not a rational function"))
        }
        outcome => outcome,
    }
}

fn long() -> Error {
    Error::unsupported("it could be long; run right-factors")
}

/// Whether the search for factors could be long.
pub(super) fn is_large<A: OreAlgebra>(operator: &Operator<A>) -> bool {
    const BITS: u64 = 30_000;
    let k = operator.field();
    let bits: u64 = operator.numerators().iter().flat_map(|p| p.coefficients()).map(|c| k.size(c) + 16).sum();
    bits * (1 + k.generators().len() as u64).pow(2) > BITS
}

/// The first-order right factors, unless the search could be long.
pub(in crate::job) fn quick_factors<K: Scalars>(problem: &Problem<'_, K>) -> Result<Vec<Operator<Standard<K>>>> {
    let operator = problem.equation()?.operator();
    if is_large(operator) {
        return Err(long());
    }
    factor::right_factors(operator, &quick(problem.limits()))
        .map_err(|failure| if failure.is_refusal() { long() } else { failure })
}

/// The solutions that have a first-order right factor.
pub(in crate::job) fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Shift => "hypergeometric",
        Kind::QShift => "q-hypergeometric",
        _ => "hyperexponential",
    }
}

/// What the searches gave, as formulas.
struct Found {
    order: usize,
    basis: Vec<Formula>,
    /// Why the basis may lack solutions of first-order factors.
    skipped: Option<String>,
    assumptions: Vec<String>,
    particular: Particular<Formula>,
    solution: Option<Formula>,
}

/// A search that is refused leaves the rest of the answer standing.
fn or_reason<T>(outcome: Result<T>) -> Result<std::result::Result<T, String>> {
    match outcome {
        Err(failure) if failure.is_refusal() => Ok(Err(job::message(&failure))),
        outcome => outcome.map(Ok),
    }
}

fn of_problem<K: Scalars>(equations: &Equations<'_>, problem: &Problem<'_, K>) -> Result<Answer> {
    let mut generic = problem.generic();
    let found = search(problem, &mut generic)?;
    let has_values = !problem.values.is_empty();
    let is_quick = found.skipped.is_none();
    let mut answer = Answer { divisors: generic.divisors(), ..found.lay_out(&problem.names, has_values) };
    if answer.is_closed || !is_quick {
        return Ok(answer);
    }
    let on_powers = match sequences::on_powers(equations, problem, &quick(problem.limits())) {
        Err(failure) if failure.is_refusal() || failure.kind() == ErrorKind::InvalidInput => return Ok(answer),
        on_powers => on_powers?,
    };
    // Values say nothing about the other points, so then this is all that was asked.
    if has_values && on_powers.is_closed {
        answer.report.lines.clear();
        answer.is_closed = true;
    }
    if on_powers.is_closed || has_values {
        answer.report.nest("on_powers", on_powers.report);
        answer.divisors.extend(on_powers.divisors);
    }
    Ok(answer)
}

fn search<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Found> {
    let equation = problem.equation()?;
    let variable = &problem.names.variable;
    let order = equation.operator().order().unwrap_or(0);
    let is_homogeneous = equation.right().is_zero();
    let write = |factor: &Operator<Standard<K>>| factor.algebra().solution(&-factor.coefficient(0), variable);

    let factors = if order > HIGHEST_ORDER { Err(long()) } else { quick_factors(problem) };
    let forms = or_reason(factors.and_then(|factors| factors.iter().map(write).collect()))?;
    let skipped = forms.as_ref().err().cloned();
    let forms: Vec<factor::ClosedForm<K>> = forms.unwrap_or_default();
    forms.iter().flat_map(|form| &form.parts).for_each(|part| _ = generic.function(part));
    let assumptions = distinct(forms.iter().filter_map(|form| form.assumption.clone()));
    let mut basis: Vec<_> = forms.into_iter().filter_map(|form| form.formula).collect();

    let lacks_basis = skipped.is_some() && order <= HIGHEST_ORDER;
    let needs_rational = !is_homogeneous || lacks_basis || !problem.values.is_empty();
    let rational = needs_rational.then(|| or_reason(solve::rational(equation, problem.limits())));
    let rational = rational.transpose()?.and_then(std::result::Result::ok);
    let mut show = |f: &RationalFunction<K>| {
        generic.function(f);
        Formula::factored(f, &Formula::symbol(variable))
    };
    if let Some(rational) = rational.as_ref().filter(|_| skipped.is_some()) {
        basis = rational.basis.iter().map(&mut show).collect();
    }
    let particular = match &rational {
        _ if is_homogeneous => Particular::Homogeneous,
        Some(rational) => rational.particular.clone().map(|f| show(&f)),
        None => Particular::Undetermined,
    };
    let solution = rational.map(|rational| pick(problem, &rational, order)).transpose()?.flatten();
    Ok(Found { order, basis, skipped, assumptions, particular, solution: solution.as_ref().map(show) })
}

/// The rational solution with the values, if no other solution of any sort has them.
fn pick<K: Scalars>(problem: &Problem<'_, K>, all: &Rational<K>, order: usize) -> Result<Option<RationalFunction<K>>> {
    let k = problem.field();
    let values = &problem.values;
    let are_all_rational = all.basis.len() == order && all.particular != Particular::NoneExists;
    if values.is_empty() || !are_all_rational {
        return Ok(None);
    }
    let Ok(chosen) = or_reason(solve::rational_with_values(k, all, values, problem.limits()))? else { return Ok(None) };
    match chosen.particular {
        Particular::Found(solution) if chosen.basis.is_empty() => Ok(Some(solution)),
        _ => Ok(None),
    }
}

impl Found {
    fn is_general(&self) -> bool {
        self.basis.len() == self.order && matches!(self.particular, Particular::Homogeneous | Particular::Found(_))
    }

    fn lay_out(self, names: &Names, has_values: bool) -> Answer {
        let mut report = Report::default();
        let has_formula = !self.basis.is_empty() || self.particular.found().is_some();
        let is_nonzero = has_formula || self.solution.as_ref().is_some_and(|solution| !solution.is_zero());
        report.set("basis", Json::list(self.basis.iter().map(in_json))).set("complete", self.basis.len() == self.order);
        report
            .set("particular", self.particular.found().map(in_json))
            .set("solution", self.solution.as_ref().map(in_json));
        report.set("valid_from", Json::Null).set("liouvillian", is_nonzero.then_some(true));
        let label = format!("${}$ = ", names.applied(0));
        if let Some(solution) = self.solution {
            report.heading("Solution").typeset(label, &solution, "");
            return Answer::new(report, true);
        }
        report.heading(if self.is_general() { "General solution" } else { "Solution" });
        let unknown_part = names.unknown_part();
        if has_formula || self.is_general() {
            let sort = if self.basis.is_empty() && self.order > 0 { "particular " } else { "" };
            let particular = match &self.particular {
                Particular::Homogeneous => 0.into(),
                other => other.found().cloned().unwrap_or_else(|| Formula::symbol(&unknown_part)),
            };
            report.typeset(format!("{sort}{label}"), &combination(&self.basis, &particular, &names.taken), "");
        }
        self.tell_gaps(&mut report, noun(names.kind), has_formula.then_some(&unknown_part));
        if has_values && (has_formula || self.is_general()) {
            report.note("this does not use the initial values");
        }
        let is_closed = self.is_general() && !has_values;
        list_later(&mut report, "assumptions", CONVERGENCE, move || self.assumptions.clone());
        Answer::new(report, is_closed)
    }

    /// Says what is missing, and how much of that is proved not to exist.
    fn tell_gaps(&self, report: &mut Report, noun: &str, unknown_part: Option<&str>) {
        let count = self.basis.len();
        let order = self.order;
        let is_homogeneous = self.particular == Particular::Homogeneous;
        if count < order {
            report.note(match (count, is_homogeneous) {
                (0, true) => "no closed form was found".to_owned(),
                (0, false) => "no closed form was found for the homogeneous equation".to_owned(),
                (_, true) => format!("this is partial: it has {count} of {order} independent solutions"),
                _ => format!("this is partial: it has {count} of {order} solutions of the homogeneous equation"),
            });
            let further = if count == 0 { "" } else { "further " };
            report.note(match &self.skipped {
                Some(reason) => format!("the search for {noun} solutions was skipped: {reason}"),
                None => format!("no {further}{noun} solution exists over this field; other forms were not sought"),
            });
        }
        let verdict = match self.particular {
            Particular::NoneExists => "none is rational, and other forms were not sought",
            Particular::Undetermined => "the search for a rational one passed a limit",
            _ => return,
        };
        report.note(match unknown_part {
            Some(name) => format!("${name}$ is a particular solution, which was not found: {verdict}"),
            None => format!("no particular solution was found: {verdict}"),
        });
    }
}

/// The sentence around the assumptions of q-hypergeometric solutions.
pub(in crate::job) const CONVERGENCE: [&str; 2] =
    ["the infinite products converge if ", "; otherwise they stand for their power series"];
