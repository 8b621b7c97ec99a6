//! `generating-function`.

use super::terms;
use crate::error::{ErrorKind, Result};
use crate::job;
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::notation::{self, Names};
use crate::job::problem::Problem;
use crate::job::report::Report;
use crate::syntax::Kind;

command! {
    /// A sequence's generating function if it is rational, and its differential equation
    #[example = "generating-function \"(n+2)*a(n+1) = (4*n+2)*a(n)\" --initial 1"]
    #[doctest(
        task = "find Fibonacci's generating function x/(1 - x - x²)",
        inputs = ["a(n+2) = a(n+1) + a(n)"],
        options = { initial = Some("0, 1".into()) },
        answer = { "function": "x/(1 - x - x^2)", "operator": "x^2 + x - 1", "rhs": "-x" },
    )]
    GeneratingFunction {
        /// The first terms, with commas between them; or give them with the equation, as a(0) = 1
        #[arg(long, value_name = "A,B,..")]
        initial: Option<String>,
        /// The index of the first term [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
    }
}

impl OnEquations for GeneratingFunction {
    fn needs(&self) -> Needs<'_> {
        terms::needs(self.initial.as_deref(), self.start)
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let (mut sequence, late_start) =
            terms::shown_sequence(problem, terms::Given::read(problem, self.initial.as_deref(), self.start)?)?;
        sequence.check_continuation()?;
        let equation = sequence.generating_function()?;
        let free: Vec<_> =
            problem.names.taken.iter().filter(|name| **name != problem.names.variable).cloned().collect();
        let (variable, unknown) =
            (notation::free_name(&["x", "z", "t"], &free), notation::free_name(&["F", "G"], &free));
        let names = Names {
            kind: Kind::Differential,
            variable: variable.clone(),
            unknown: unknown.clone(),
            ..problem.names.clone()
        };
        let mut section = Report::default();
        terms::tell_late_start(problem.session, &problem.names, late_start, &mut section);
        section
            .set("variable", variable.as_str())
            .set("operator", notation::operator(equation.operator().clone(), &variable));
        section.set("rhs", notation::polynomial(equation.right().clone(), &variable));
        section.formula(
            "",
            names.left_side(equation.operator().clone()),
            format!(" = ${}$", equation.right().format(&variable)),
        );
        let n = if problem.names.variable == variable { &problem.names.index } else { &problem.names.variable };
        let heading = format!(
            "Generating function ${unknown}$, the sum of ${}({n})*{variable}^{n}$ from ${n} = {}$",
            problem.names.unknown,
            sequence.start()
        );
        let (mut report, mut generic) = (problem.understood()?, problem.generic());
        generic.operator(equation.operator()).polynomial(equation.right());
        report.heading(heading).leave_open(&["function", "is_rational"]);
        problem.session.offer(report.clone().append(section.clone()), &[]);
        match sequence.rational_generating_function() {
            Ok(Some(function)) => {
                generic.function(&function);
                let text = notation::rising_quotient(&function, &variable);
                report.set("function", text.as_str()).set("is_rational", true);
                report.formula(format!("${unknown}$ = "), text, "");
                // An equation without derivatives says the same again.
                section.lines.retain(|_| equation.operator().order() > Some(0));
            }
            Ok(None) => _ = report.set("is_rational", false).prose(format!("${unknown}$ is not a rational function")),
            Err(error) if error.is_refusal() || error.kind() == ErrorKind::Undefined => {
                report.note(format!("whether ${unknown}$ is rational is not decided: {}", job::message(&error)));
            }
            Err(error) => return Err(error),
        }
        report.append(section).append(generic.report(problem.session));
        Ok(report)
    }
}
