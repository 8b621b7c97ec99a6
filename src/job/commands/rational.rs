//! `rational`.

use crate::error::Result;
use crate::job::equations::{Needs, OnEquations, Recurrences};
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::Report;
use crate::job::solutions::closed_section;

command! {
    /// All rational solutions
    #[example = "rational \"y(x+1) - y(x) = 1/(x^2 + x)\""]
    #[doctest(
        task = "find a rational antidifference",
        inputs = ["y(x+1) - y(x) = 1/(x^2 + x)"],
        answer = { "particular": "-1/x" },
    )]
    Rational {}
}

impl OnEquations for Rational {
    fn needs(&self) -> Needs<'_> {
        Needs { recurrences: Recurrences::AnyShifts, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        problem.report("Rational solutions", |generic| section(problem, generic))
    }
}

pub(super) fn section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report> {
    let solutions = match problem.with_other_shifts()? {
        Some(equation) => equation.rational_solutions(problem.limits())?,
        None => crate::solve::rational(problem.equation()?, problem.limits())?,
    };
    generic.obstructions(&solutions.obstructions);
    solutions.basis.iter().chain(solutions.particular.found()).for_each(|f| _ = generic.function(f));
    Ok(closed_section(problem, "rational", solutions, |f| notation::function(f, &problem.names.variable)))
}
