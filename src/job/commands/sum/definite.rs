//! Sums whose bounds move with a variable: their recurrences, and the closed forms that those give.

use super::Problem;
use super::reduced::{Reduced, reduce};
use crate::closed_form::Solution;
use crate::definite::{self, ClosedForm, DefiniteSum};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Formula, Function, Node, fresh_name, shortest};
use crate::job::answer::{LIOUVILLIAN, divisors, in_json, quick, typeset_with_roots};
use crate::job::expression::Variable;
use crate::job::fields::{self, Ground};
use crate::job::report::{Json, Report};
use crate::job::{formula_operator, generic};
use crate::{Limit, Limits};

/// The reduction's formula if no sum remains in it, and else the one that the recurrence gives.
pub(super) fn report(problem: &Problem<'_>) -> Result<Report> {
    let reduced = match reduce(problem) {
        Err(error) if !error.is_refusal() => return Err(error),
        outcome => outcome,
    };
    let moving = match Moving::of(problem) {
        Ok(Some(moving)) => moving,
        outcome => {
            return reduced
                .map(|reduced| assembled(problem, reduced, Report::default()))
                .or_else(|error| outcome.and(Err(error)));
        }
    };
    let limits = problem.session.limits();
    match reduced {
        Ok(reduced) if reduced.is_closed || !moving.holds_variable => {
            // The answer stands, so a recurrence is not worth a wait.
            let limits = quick(limits).with(Limit::Order, limits.get(Limit::Order).min(QUICK_ORDER));
            let sum = moving.shift.is_none().then(|| moving.sum(&limits).ok()).flatten();
            let keys = sum.map(|sum| moving.recurrence(&sum).keys).unwrap_or_default();
            Ok(assembled(problem, reduced, Report { keys, ..Report::default() }))
        }
        Ok(reduced) => match moving.sum(limits) {
            Ok(sum) => moving.answer(&sum, Some(reduced)),
            Err(error) if error.is_refusal() || error.kind() == ErrorKind::Undefined => {
                let mut note = Report::default();
                note.set("status", "not_found").note(format!("no recurrence was found: {error}"));
                Ok(assembled(problem, reduced, note))
            }
            Err(error) => Err(error),
        },
        Err(refusal) => match moving.sum(limits) {
            Err(error) if error.is_refusal() && refusal.is_limit() => Err(refusal),
            sum => moving.answer(&sum?, None),
        },
    }
}

/// The highest order, and degree of a quotient, for which a sum in closed form gets its recurrence too.
const QUICK_ORDER: u64 = 30;

/// The answer for an infinite sum whose terms end for each natural `n`.
pub(super) fn ending(problem: &Problem<'_>) -> Result<Option<Report>> {
    let (bounds, term) = (problem.bounds()?, problem.tree(&problem.summand, &["n"])?);
    let is_in_n =
        problem.index != "n" && term.contains("n") && bounds.iter().flat_map(Formula::symbols).all(|name| name == "n");
    let moving = Moving { problem, term, variable: "n".to_owned(), bounds, holds_variable: true, shift: None };
    match is_in_n.then(|| moving.sum(problem.session.limits())) {
        Some(Err(error)) if error.is_refusal() => Ok(None),
        sum => sum.map(|sum| moving.answer(&sum?, None)).transpose(),
    }
}

fn assembled(problem: &Problem<'_>, reduced: Reduced, between: Report) -> Report {
    let mut report = problem.heading();
    report.append(reduced.answer).append(between).append(reduced.reduction);
    report
}

/// A sum whose bounds hold one name.
struct Moving<'a> {
    problem: &'a Problem<'a>,
    term: Formula,
    variable: String,
    bounds: [Formula; 2],
    /// Whether the term holds a name of the bounds.
    holds_variable: bool,
    /// Where the written bounds hold several names, the length of the range that the variable stands for.
    shift: Option<Formula>,
}

impl<'a> Moving<'a> {
    fn of(problem: &'a Problem<'a>) -> Result<Option<Self>> {
        let ([first, last], k) = (problem.bounds()?, &problem.index);
        let mut names = [last.symbols(), first.symbols()].concat();
        names.dedup();
        let term = problem.tree(&problem.summand, &Vec::from_iter(names.iter().map(String::as_str)))?;
        let holds_variable = names.iter().any(|name| term.contains(name));
        if let [only] = &names[..] {
            return Ok(Some(Self {
                problem,
                term,
                variable: only.clone(),
                bounds: [first, last],
                holds_variable,
                shift: None,
            }));
        }
        // The length of the range takes the place of a name that it rises with.
        let length = (&last - &first).expand();
        let is_plain = |name: &&String| length.linear_in(name).is_some_and(|[slope, _]| slope.is_one());
        let Some(name) = names.iter().find(is_plain) else { return Ok(None) };
        let variable = fresh_name(&["N"], &|name| term.contains(name) || length.contains(name) || first.contains(name));
        let replaced = Formula::symbol(name) - &length + Formula::symbol(&variable);
        let term = term.shift(k, first).substitute(name, &replaced);
        Ok(Some(Self {
            problem,
            term,
            bounds: [0.into(), Formula::symbol(&variable)],
            variable,
            holds_variable,
            shift: Some(length),
        }))
    }

    fn sum(&self, limits: &Limits) -> Result<DefiniteSum<Ground>> {
        let (parameters, field) = self.problem.field(&[&self.term], &self.variable)?;
        fields::require_no_generator(&parameters, "S").map_err(|error| Error::unsupported(error.to_string()))?;
        self.problem.session.progress.done_reading();
        definite::sum(&field, &self.term, [&self.variable, &self.problem.index], &self.bounds, limits)
    }

    /// In the names of the written bounds.
    fn shown(&self, formula: &Formula) -> Formula {
        let linear = |part: &Formula| match part.node() {
            Node::Call(Function::Binomial, z) => {
                Some(Function::Binomial.of([z[0].clone(), shortest([z[1].clone(), &z[0] - &z[1]])]))
            }
            _ => part.has_integer_coefficients().then(|| shortest([part.clone(), part.expand()])),
        };
        self.shift
            .as_ref()
            .map_or_else(|| formula.clone(), |length| formula.substitute(&self.variable, length).rewritten(&linear))
    }

    fn answer(&self, sum: &DefiniteSum<Ground>, reduced: Option<Reduced>) -> Result<Report> {
        let (problem, recurrence) = (self.problem, self.recurrence(sum));
        let (parameters, _) = problem.field(&[&self.term], &self.variable)?;
        let (open, reduction) = match reduced {
            Some(Reduced { answer, reduction, .. }) => (answer, reduction),
            None => (self.unevaluated()?, Report::default()),
        };
        let mut report = problem.heading();
        problem.session.offer(report.clone().append(open.clone()).append(recurrence.clone()), &["status"]);
        let closed_form = sum.closed_form()?;
        match &closed_form {
            ClosedForm::Found(solution) => report.append(self.found(sum, solution, &parameters)).set("status", "found"),
            ClosedForm::NoneExists => report
                .append(open)
                .set("status", "none")
                .note(format!("no closed form exists: the sum is not {LIOUVILLIAN}")),
            ClosedForm::NotFound => {
                report.append(open).set("status", "not_found").note("no closed form was found, though one may exist")
            }
        };
        if sum.bounds != self.bounds {
            let [first, last] = &sum.bounds;
            report.note(format!(
                "${}$ is taken for a natural number, so the terms are 0 outside ${first}$ to ${last}$",
                self.variable
            ));
        }
        // Beside the sum's own formula, the one for a free bound says little.
        report
            .append(recurrence)
            .append(Report { lines: Vec::new(), ..reduction })
            .append(generic::symbolic(&parameters));
        Ok(report)
    }

    fn unevaluated(&self) -> Result<Report> {
        let [first, last] = self.problem.bounds()?;
        let term = self
            .shift
            .as_ref()
            .map_or_else(|| Ok(self.term.clone()), |_| self.problem.tree(&self.problem.summand, &[]))?;
        let (mut report, sum) = (Report::default(), term.summed(&self.problem.index, first, last));
        report.typeset("", &sum, "").set("closed_form", in_json(&sum));
        report.set("early_values", Json::List(Vec::new())).set("exceptions", Json::List(Vec::new()));
        Ok(report)
    }

    /// The formula, where it holds, and the sums before that.
    fn found(&self, sum: &DefiniteSum<Ground>, solution: &Solution, parameters: &[String]) -> Report {
        let (mut report, formula, from) = (Report::default(), self.shown(&solution.formula), solution.valid_from);
        let variable = self.shown(&Formula::symbol(&self.variable));
        typeset_with_roots(&mut report, String::new(), &formula, "", &[parameters, &variable.symbols()].concat());
        report.set("closed_form", in_json(&formula)).set("formula_from", self.shift.is_none().then_some(from));
        let early: Vec<_> = sum
            .earlier
            .iter()
            .cloned()
            .chain(solution.earlier.iter().map(|(n, value)| (*n, Some(value.clone()))))
            .collect();
        let at = |formula: &Formula, n: i64| formula.at(&self.variable, n).to_integer();
        let is_limited = from > 0 || at(&(&sum.bounds[1] - &sum.bounds[0]), -1).is_none_or(|length| length >= 0);
        if is_limited {
            report.note(format!("this holds for ${variable} >= {from}$"));
        }
        for (n, value) in &early {
            match value {
                Some(value) => report.typeset(format!("for ${variable} = {n}$ the sum is "), value, ""),
                None => report.prose(format!("for ${variable} = {n}$ the sum is undefined")),
            };
        }
        let mut exceptions = divisors(std::slice::from_ref(&formula), parameters);
        let (mut valid_from, mut listed) = (None, Vec::new());
        if self.shift.is_some() {
            exceptions.extend((0..from).map(|n| in_json(&(&variable - n))));
        } else {
            // The key is about the upper bound. It is never below the variable, so that it is true of both.
            let rises =
                at(&self.bounds[1], 1) > at(&self.bounds[1], 0) && self.bounds[1].linear_in(&self.variable).is_some();
            let bound = |n: i64| at(&self.bounds[1], n).filter(|_| rises).unwrap_or(n);
            valid_from = is_limited.then(|| bound(from).max(from));
            let entry = |(n, value): &(i64, Option<Formula>)| {
                Json::object([("to", bound(*n).into()), ("value", value.as_ref().map(in_json).into())])
            };
            listed.extend(early.iter().map(entry));
        }
        report
            .set("valid_from", valid_from)
            .set("early_values", Json::List(listed))
            .set("exceptions", Json::list(exceptions));
        report
    }

    fn recurrence(&self, sum: &DefiniteSum<Ground>) -> Report {
        let (mut report, n) = (Report::default(), &self.variable);
        let keys = Json::object([
            ("operator", formula_operator::operator(&sum.coefficients, n, "S").into()),
            ("rhs", in_json(&sum.right).into()),
            ("initial", Json::list(sum.initial.iter().map(in_json))),
            ("variable", n.as_str().into()),
            ("start", sum.start.into()),
            ("valid_from", sum.holds_from.into()),
        ]);
        let (variable, taken) = (Variable { name: n.clone(), is_index: true }, self.term.symbols());
        let left = formula_operator::left_side(&sum.coefficients, &variable, &taken);
        report.set("recurrence", keys).heading("Recurrence of the sum");
        if let Some(length) = &self.shift {
            report.prose(format!("where ${n} = {length}$"));
        }
        report.typeset(format!("${left}$ = "), &sum.right, format!("  for ${n}$ from {} on", sum.holds_from));
        for (index, value) in (sum.start..).zip(&sum.initial) {
            report.typeset(format!("${}({index})$ = ", formula_operator::unknown(&variable, &taken)), value, "");
        }
        report
    }
}
