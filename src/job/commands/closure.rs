//! `symmetric-product`, `symmetric-power` and `desingularize`.

use super::arithmetic::{listed, with_results};
use crate::error::Result;
use crate::holonomic;
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::Report;
use crate::ore::AlgebraExt;

command! {
    /// The operator for the products of a solution of each
    #[example = "symmetric-product \"D^2 + 1\" \"D - 2*x\""]
    #[doctest(
        task = "find a recurrence for 2ⁿ times the Fibonacci numbers",
        inputs = ["S^2 - S - 1", "S - 2"],
        answer = { "operator": "S^2 - 2*S - 4" },
    )]
    SymmetricProduct {}
}

impl OnEquations for SymmetricProduct {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: 2..=usize::MAX, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let operators = problem.annihilators()?;
        let report = listed(problem, &operators);
        let times = |product, next| holonomic::symmetric_product(&product, next, problem.limits());
        let product = operators[1..].iter().try_fold(operators[0].clone(), times)?;
        Ok(with_results(problem, report, "Symmetric product", vec![("operator", product)]))
    }
}

command! {
    /// The operator for the powers of the solutions
    #[example = "symmetric-power \"D^2 - x\" --power 3"]
    #[doctest(
        task = "find the equation of the square of Airy's function",
        inputs = ["D^2 - x"],
        answer = { "operator": "D^3 - 4*x*D - 2" },
    )]
    SymmetricPower {
        /// How many solutions are multiplied
        #[arg(long, value_name = "N", value_parser = flags::count)]
        power: usize = 2,
    }
}

impl OnEquations for SymmetricPower {
    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let operators = problem.annihilators()?;
        let report = listed(problem, &operators);
        let power = holonomic::symmetric_power(&operators[0], self.power, problem.limits())?;
        Ok(with_results(problem, report, &format!("Symmetric power {}", self.power), vec![("operator", power)]))
    }
}

command! {
    /// A left multiple without the apparent singularities
    #[example = "desingularize \"x*D - x - 1\""]
    #[doctest(
        task = "free the recurrence of n·2ⁿ from its singular index",
        inputs = ["n*S - 2*n - 2"],
        answer = { "operator": "S^2 - 4*S + 4", "removed": "n" },
    )]
    Desingularize {}
}

impl OnEquations for Desingularize {
    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let operators = problem.annihilators()?;
        let mut report = listed(problem, &operators);
        let (own, multiple) = (operators[0].primitive(), holonomic::desingularize(&operators[0], problem.limits())?);
        let kept = problem.algebra.rule().sigma_power(multiple.leading(), own.ord() as i64 - multiple.ord() as i64);
        let (removed, x) = (own.leading().quotient(&kept).primitive(), &problem.names.variable);
        let (factor, mut generic) = (notation::factored(&removed, x), problem.generic());
        generic.operator(&multiple);
        let text = notation::operator(multiple, x);
        report.heading("Without apparent singularities").formula("", text.clone(), "");
        report.prose(match removed.is_constant() {
            true => "no singularity is apparent".to_owned(),
            false => format!("the factor ${factor}$ of the leading coefficient is gone"),
        });
        report.set("operator", text).set("removed", factor).append(generic.report(problem.session));
        Ok(report)
    }
}
