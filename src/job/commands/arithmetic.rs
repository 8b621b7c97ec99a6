//! `multiply`, `divide`, `gcrd`, `lclm` and `adjoint`.

use crate::Operator;
use crate::error::Result;
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::ore::Standard;

type Op<K> = Operator<Standard<K>>;
type Computation<'a, K> = dyn Fn(&[Op<K>]) -> Result<Vec<(&'static str, Op<K>)>> + 'a;

/// The section that shows the inputs.
pub(super) fn listed<K: Scalars>(problem: &Problem<'_, K>, operators: &[Op<K>]) -> Report {
    let mut report = Report::default();
    report.heading("Operators");
    for (i, operator) in operators.iter().enumerate() {
        let name = ["A", "B", "C"].get(i).map_or_else(|| format!("A{}", i + 1), |name| (*name).to_owned());
        report.formula(format!("{name} = "), notation::operator(operator.clone(), &problem.names.variable), "");
    }
    problem.session.progress.done_reading();
    report
}

/// Shows the inputs, runs `compute` on them, and shows what it returns.
fn answer<K: Scalars>(problem: &Problem<'_, K>, heading: &str, compute: &Computation<'_, K>) -> Result<Report> {
    let operators = problem.operators()?;
    Ok(with_results(problem, listed(problem, &operators), heading, compute(&operators)?))
}

/// Adds each operator under its key.
pub(super) fn with_results<K: Scalars>(
    problem: &Problem<'_, K>,
    mut report: Report,
    heading: &str,
    results: Vec<(&'static str, Op<K>)>,
) -> Report {
    let variable = &problem.names.variable;
    report.heading(heading);
    let several = results.len() > 1;
    let mut generic = problem.generic();
    for (key, operator) in results {
        generic.operator(&operator);
        let text = notation::operator(operator, variable);
        report.formula(if several { format!("{key} = ") } else { String::new() }, text.clone(), "").set(key, text);
    }
    report.append(generic.report(problem.session));
    report
}

command! {
    /// The product of operators
    #[example = "multiply \"D + x\" \"D^2 - x\""]
    #[doctest(
        task = "multiply two operators that do not commute",
        inputs = ["D + x", "D^2 - x"],
        answer = { "operator": "D^3 + x*D^2 - x*D - x^2 - 1" },
    )]
    Multiply {}
}

impl OnEquations for Multiply {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: 2..=usize::MAX, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        answer(problem, "Product", &|operators| Ok(vec![("operator", problem.product(operators)?)]))
    }
}

command! {
    /// Division with remainder: A = quotient*B + remainder
    #[example = "divide \"D^2 - x\" \"D + x\""]
    #[doctest(
        task = "divide from the left",
        inputs = ["D^2 - x", "D + x"],
        options = { left = true },
        answer = { "quotient": "D - x", "remainder": "x^2 - x + 1" },
    )]
    Divide {
        /// Divide from the left: A = B*quotient + remainder
        #[arg(long)]
        left: bool,
    }
}

impl OnEquations for Divide {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: 2..=2, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let heading =
            if self.left { "Division, A = B*quotient + remainder" } else { "Division, A = quotient*B + remainder" };
        answer(problem, heading, &|operators| {
            let division = if self.left { Operator::left_divide } else { Operator::right_divide }(
                &operators[0],
                &operators[1],
                problem.limits(),
            )?;
            Ok(vec![("quotient", division.quotient), ("remainder", division.remainder)])
        })
    }
}

command! {
    /// The greatest common right divisor
    #[example = "gcrd \"D^2 - 1\" \"x*D^2 - (x+1)*D + 1\""]
    #[doctest(
        task = "find the equation of the common solutions",
        inputs = ["D^2 - 1", "x*D^2 - (x+1)*D + 1"],
        answer = { "operator": "D - 1" },
    )]
    Gcrd {
        /// Also the cofactors, with U·A + V·B = gcrd
        #[arg(long)]
        cofactors: bool,
    }
}

impl OnEquations for Gcrd {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: if self.cofactors { 2..=2 } else { 2..=usize::MAX }, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        if !self.cofactors {
            let gcrd = |operators: &[Op<K>]| {
                operators[1..].iter().try_fold(operators[0].clone(), |gcrd, next| gcrd.gcrd(next, problem.limits()))
            };
            return answer(problem, "Greatest common right divisor", &|operators| {
                Ok(vec![("operator", gcrd(operators)?)])
            });
        }
        let mut report = answer(problem, "Greatest common right divisor, operator = U*A + V*B", &|operators| {
            let bezout = operators[0].extended_gcrd(&operators[1], problem.limits())?;
            Ok([("operator", bezout.gcrd)].into_iter().chain(["U", "V"].into_iter().zip(bezout.cofactors)).collect())
        })?;
        let cofactors =
            report.keys.extract_if(.., |(key, _)| ["U", "V"].contains(&&**key)).map(|(_, value)| value).collect();
        report.set("cofactors", Json::List(cofactors));
        Ok(report)
    }
}

command! {
    /// The least common left multiple
    #[example = "lclm \"S - 2\" \"S - (x+1)\""]
    #[doctest(
        task = "find a recurrence for 2ⁿ + 3ⁿ",
        inputs = ["S - 2", "S - 3"],
        answer = { "operator": "S^2 - 5*S + 6" },
    )]
    Lclm {}
}

impl OnEquations for Lclm {
    fn needs(&self) -> Needs<'_> {
        Needs { inputs: 2..=usize::MAX, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let lclm = |operators: &[Op<K>]| {
            operators[1..].iter().try_fold(operators[0].clone(), |lclm, next| lclm.lclm(next, problem.limits()))
        };
        answer(problem, "Least common left multiple", &|operators| Ok(vec![("operator", lclm(operators)?)]))
    }
}

command! {
    /// The adjoint, which reverses products
    #[example = "adjoint \"x*D^2 + 1\""]
    #[doctest(
        task = "take the adjoint of a differential operator",
        inputs = ["x*D^2 + 1"],
        answer = { "operator": "x*D^2 + 2*D + 1" },
    )]
    Adjoint {}
}

impl OnEquations for Adjoint {
    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let x = &problem.names.variable;
        let heading = match problem.algebra {
            Standard::Differential(_) => "Adjoint".to_owned(),
            Standard::Shift(_) => format!("Adjoint, with ${x}$ reflected to $-{x}$ so that the shifts run forward"),
            Standard::QShift(_) => format!("Adjoint, with ${x}$ reflected to $1/{x}$ so that the shifts run forward"),
        };
        answer(problem, &heading, &|operators| Ok(vec![("operator", operators[0].checked_adjoint(problem.limits())?)]))
    }
}
