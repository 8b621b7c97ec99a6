//! `closed-form`.

use super::Task;
use crate::Error;
use crate::error::Result;
use crate::job::answer;
use crate::job::equations::{self, Needs, Recurrences, Values};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::report::Report;
use crate::job::session::Session;
use crate::syntax::Kind;

command! {
    /// The general solution as a formula, or the one that the initial values pick
    #[example = "closed-form \"a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1\""]
    #[doctest(
        task = "solve an initial value problem",
        inputs = ["x*y' + y = 3*x^2, y(1) = 1"],
        answer = { "solution": "x^2" },
    )]
    ClosedForm {
        /// The first terms, with commas between them; or give them with the equation, as a(0) = 1
        #[arg(long, value_name = "A,B,..")]
        initial: Option<String>,
        /// The index of the first term [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
    }
}

impl Task for ClosedForm {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let initial = self.initial.as_deref();
        let start = self.start;
        let has_options = initial.is_some() || start.is_some();
        let needs = Needs {
            default_kind: if has_options { Kind::Shift } else { Kind::Differential },
            initial,
            start,
            values: Values::Used,
            recurrences: Recurrences::AnyCoefficients,
            ..Needs::default()
        };
        let equations = equations::read(session, needs)?;
        if has_options && equations.kind != Kind::Shift {
            return Err(Error::invalid(
                "--initial and --start are for recurrences; give other values with the equation, as y(0) = 1",
            ));
        }
        let mut report = equations.understood()?;
        let answer = answer::answer(&equations, answer::Patience::Unlimited)?;
        report.append(answer.report);
        if equations.kind == Kind::Differential && !answer.is_closed {
            report.append(super::solve::series(&equations, &report)?);
        }
        report.append(answer::parameters(&equations, &answer.divisors));
        Ok(report)
    }
}
