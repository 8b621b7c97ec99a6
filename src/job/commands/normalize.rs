//! `normalize`.

use crate::error::Result;
use crate::job::equations::{Needs, OnEquations, Values};
use crate::job::fields::Scalars;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::syntax::Kind;

command! {
    /// Show how the input is understood
    #[example = "normalize \"a(n) = (4n-2)*a(n-1)/(n+1)\""]
    #[doctest(
        task = "see a recurrence as an operator",
        inputs = ["a(n) = (4n-2)*a(n-1)/(n+1)"],
        answer = { "kind": "shift", "operator": "(n + 2)*S - 4*n - 2" },
    )]
    Normalize {}
}

impl OnEquations for Normalize {
    fn needs(&self) -> Needs<'_> {
        Needs { values: Values::Shown, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let (equation, variable) = (problem.equation()?, &problem.names.variable);
        let kind = match problem.names.kind {
            Kind::Shift => "shift",
            Kind::QShift => "q-shift",
            _ => "differential",
        };
        let (operator, right) = (
            notation::operator(equation.operator().clone(), variable),
            notation::polynomial(equation.right().clone(), variable),
        );
        let mut report = problem.understood()?;
        report
            .set("kind", kind)
            .set("variable", variable.as_str())
            .set("operator", operator.clone())
            .set("rhs", right.clone());
        report.set("parameters", Json::list(problem.session.parameters().to_vec()));
        report.heading(format!("As a {kind} operator in ${variable}$")).formula("operator    ", operator, "").formula(
            "right side  ",
            right,
            "",
        );
        Ok(report)
    }
}
