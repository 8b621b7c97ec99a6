//! `factor`.

use crate::error::Result;
use crate::factor::{self, Factors};
use crate::job::equations::OnEquations;
use crate::job::fields::Scalars;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::ore::Standard;

command! {
    /// Factor an operator into irreducible ones
    #[example = "factor \"D^3 + x*D^2 - x*D - x^2 - 1\""]
    #[doctest(
        task = "split off Airy's operator",
        inputs = ["D^3 + x*D^2 - x*D - x^2 - 1"],
        answer = { "factors": ["D + x", "D^2 - x"] },
    )]
    Factor {}
}

impl OnEquations for Factor {
    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        // An operator keeps its denominator, so that the product is the input; an equation is taken in its normal form.
        let equation = problem.equation()?;
        let operator =
            problem.operators().map_or_else(|_| equation.operator().clone(), |mut operators| operators.remove(0));
        let mut report = problem.understood()?;
        report.heading("Factors, from left to right");
        let mut offer = |so_far: Factors<Standard<K>>| {
            let mut partial = report.clone();
            partial.append(section(so_far, &problem.names.variable)).prose("not complete: a factor may be reducible");
            problem.session.offer(&partial, &[]);
        };
        let found = factor::irreducibles_with_progress(&operator, problem.limits(), &mut offer)?;
        let mut generic = problem.generic();
        generic.function(&found.unit);
        let verdict = match (found.complete, found.factors.len()) {
            (true, 1) => "the operator is irreducible",
            (true, _) => "every factor is irreducible",
            (false, _) => {
                "not complete: the search was not finished, so a factor may be reducible; a larger --max-effort may help"
            }
        };
        report.append(section(found, &problem.names.variable)).prose(verdict);
        problem.session.offer(&report, &[]);
        report.append(generic.report(problem.session));
        Ok(report)
    }
}

fn section<K: Scalars>(found: Factors<Standard<K>>, variable: &str) -> Report {
    let unit = notation::function(found.unit, variable);
    let factors: Vec<_> = found.factors.into_iter().map(|factor| notation::operator(factor, variable)).collect();
    let mut report = Report::default();
    report.set("unit", unit.clone()).set("factors", Json::list(factors.clone())).set("complete", found.complete);
    report.formula("unit      ", unit, "");
    for (i, factor) in factors.into_iter().enumerate() {
        report.formula(format!("factor {}  ", i + 1), factor, "");
    }
    report
}
