//! A sum whose bounds move with one name: its recurrence, and the closed form that this gives.

use super::reduced::Reduced;
use super::{Problem, exceptions};
use crate::Limits;
use crate::closed_form::Solution;
use crate::definite::{self, ClosedForm, DefiniteSum};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::answer::{LIOUVILLIAN, in_json, typeset_with_roots};
use crate::job::expression::Variable;
use crate::job::fields::{self, Ground};
use crate::job::report::{Json, Report};
use crate::job::{formula_operator, generic};

/// The keys that are about the upper bound list no more sums or exceptions than this.
const MOST_LISTED: i64 = 200;

#[derive(Clone, Copy)]
pub(super) struct Moving<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) term: &'a Formula,
    pub(super) variable: &'a str,
    pub(super) bounds: &'a [Formula; 2],
}

/// Values of the variable, each with the sum there if that is defined.
type Sums = Vec<(i64, Option<Formula>)>;

fn listed(sums: impl IntoIterator<Item = (i64, Option<Formula>)>, key: &'static str) -> Json {
    Json::list(
        sums.into_iter().map(|(n, sum)| Json::object([(key, n.into()), ("value", sum.as_ref().map(in_json).into())])),
    )
}

impl Moving<'_> {
    pub(super) fn sum(&self, limits: &Limits) -> Result<DefiniteSum<Ground>> {
        let (parameters, field) = self.problem.field(&[self.term], self.variable)?;
        fields::require_no_generator(&parameters, "S").map_err(|error| Error::unsupported(error.to_string()))?;
        self.problem.session.progress.done_reading();
        definite::sum(&field, self.term, [self.variable, &self.problem.index], self.bounds, limits)
    }

    pub(super) fn answer(&self, sum: &DefiniteSum<Ground>, reduced: Option<Reduced>) -> Result<Report> {
        let (problem, recurrence) = (self.problem, self.recurrence(sum));
        let (parameters, _) = problem.field(&[self.term], self.variable)?;
        let (open, reduction) =
            reduced.map_or_else(|| (self.unevaluated(), Report::default()), |own| (own.answer, own.reduction));
        // Beside the sum's own recurrence, the reduction for a free bound says little.
        let mut rest = Report { lines: Vec::new(), ..reduction };
        rest.append(recurrence).append(generic::symbolic(&parameters));
        let mut report = problem.heading();
        problem.offer(report.clone().append(open.clone()).append(rest.clone()));
        match sum.closed_form()? {
            ClosedForm::Found(solution) => {
                report.append(self.found(sum, &solution, &parameters)).set("status", "found")
            }
            ClosedForm::NoneExists => report
                .append(open)
                .set("status", "none")
                .note(format!("no closed form exists: the sum is not {LIOUVILLIAN}")),
            ClosedForm::NotFound => {
                report.append(open).set("status", "not_found").note("no closed form was found, though one may exist")
            }
        };
        if sum.bounds != *self.bounds {
            let ([first, last], n) = (&sum.bounds, self.variable);
            report
                .note(format!("${n}$ is taken for a natural number, so the terms are 0 outside ${first}$ to ${last}$"));
            report.set("conditions", Json::list([format!("{n} >= 0")]));
        }
        report.append(rest);
        Ok(report)
    }

    fn unevaluated(&self) -> Report {
        let (mut report, sum) =
            (Report::default(), self.term.summed(&self.problem.index, &self.bounds[0], &self.bounds[1]));
        report.typeset("", &sum, "").set("closed_form", in_json(&sum));
        report
    }

    /// The formula, where it holds, and the sums before that.
    fn found(&self, sum: &DefiniteSum<Ground>, solution: &Solution, parameters: &[String]) -> Report {
        let (mut report, formula, from, n) = (Report::default(), &solution.formula, solution.valid_from, self.variable);
        typeset_with_roots(&mut report, String::new(), formula, "", &[parameters, &[n.to_owned()]].concat());
        let later = solution.earlier.iter().map(|(at, value)| (*at, Some(value.clone())));
        let earlier: Sums = sum.earlier.iter().cloned().chain(later).collect();
        report
            .set("closed_form", in_json(formula))
            .set("formula_from", from)
            .set("earlier", listed(earlier.clone(), "index"));
        let length = &sum.bounds[1] - &sum.bounds[0];
        let has_terms = |at: &i64| length.at(n, *at).to_integer().is_none_or(|length| length >= 0);
        let is_limited = from > 0 || has_terms(&-1);
        if is_limited {
            report.note(format!("this holds for ${n} >= {from}$"));
        }
        for (at, value) in &earlier {
            match value {
                Some(value) => report.typeset(format!("for ${n} = {at}$ the sum is "), value, ""),
                None => report.prose(format!("for ${n} = {at}$ the sum is undefined")),
            };
        }
        let mut exceptions = exceptions(formula, parameters);
        match self.by_upper_bound(solution, earlier).filter(|_| is_limited) {
            Some((valid_from, sums)) => {
                _ = report.set("valid_from", valid_from).set("early_values", listed(sums, "to"))
            }
            None => {
                let lowest = if sum.bounds == *self.bounds { from - MOST_LISTED } else { 0 };
                let failing = (lowest..from).filter(|at| is_limited && (*at >= 0 || has_terms(at)));
                exceptions.extend(failing.map(|at| in_json(&(Formula::symbol(n) - at))));
            }
        }
        report.set("exceptions", Json::list(exceptions));
        report
    }

    /// The same range in terms of an upper bound that is linear and rises. It is raised to the first value of the variable
    /// where the bound is below that, so that it is true of both.
    fn by_upper_bound(&self, solution: &Solution, earlier: Sums) -> Option<(i64, Sums)> {
        let [slope, offset] = self.bounds[1].linear_in(self.variable)?.map(|part| part.to_integer());
        let (slope, offset, from) = (slope.filter(|slope| *slope > 0)?, offset?, solution.valid_from);
        let bound = |n: i64| slope * n + offset;
        let first =
            Some(from).filter(|_| from - bound(from) <= MOST_LISTED).map_or(bound(from), |from| bound(from).max(from));
        let between =
            (from..).take_while(|n| bound(*n) < first).map(|n| (n, Some(solution.formula.at(self.variable, n))));
        Some((first, earlier.into_iter().chain(between).map(|(n, sum)| (bound(n), sum)).collect()))
    }

    pub(super) fn recurrence(&self, sum: &DefiniteSum<Ground>) -> Report {
        let (mut report, n) = (Report::default(), self.variable);
        let keys = Json::object([
            ("operator", formula_operator::operator(&sum.coefficients, n, "S").into()),
            ("rhs", in_json(&sum.right).into()),
            ("initial", Json::list(sum.initial.iter().map(in_json))),
            ("variable", n.into()),
            ("start", sum.start.into()),
            ("valid_from", sum.holds_from.into()),
        ]);
        let (variable, taken) = (Variable { name: n.to_owned(), is_index: true }, self.term.symbols());
        let left = formula_operator::left_side(&sum.coefficients, &variable, &taken);
        report.set("recurrence", keys).heading("Recurrence of the sum");
        report.typeset(format!("${left}$ = "), &sum.right, format!("  for ${n}$ from {} on", sum.holds_from));
        for (index, value) in (sum.start..).zip(&sum.initial) {
            report.typeset(format!("${}({index})$ = ", formula_operator::unknown(&variable, &taken)), value, "");
        }
        report
    }
}
