//! `evaluate`.

use super::Task;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::balls::{self, DEFAULT_DIGITS};
use crate::job::continuation::Numerical;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::report::Report;
use crate::job::session::Session;
use crate::numeric::{Solution, Value};

command! {
    /// The value of a solution of a differential equation, with a proved bound on its error
    #[example = "evaluate \"y'' = x*y, y(0) = 1, y'(0) = 0\" --at 5 --digits 30"]
    #[doctest(
        task = "get five digits of e",
        inputs = ["y' = y, y(0) = 1"],
        options = { at = Some("1".into()), digits = 5 },
        answer = { "value": {"real": "2.71828", "imaginary": "0", "radius": "1.9e-6"} },
    )]
    Evaluate {
        /// The point, such as 1/3, 2.5, 1+I, pi*sqrt(163) or oo
        #[arg(long, value_name = "Z")]
        at: Option<String>,
        /// The radius is at most 10^-N, relative to a value above 1
        #[arg(long, value_name = "N", value_parser = flags::count)]
        digits: usize = DEFAULT_DIGITS,
        /// The points through which the path runs, between the start and Z
        #[arg(long, value_name = "A,B,..")]
        path: Option<String>,
        /// Instead of initial values: the coordinates in the Frobenius basis at the start
        #[arg(long, value_name = "C1,C2,..")]
        coordinates: Option<String>,
        /// The point at which the coordinates are given [default: 0]
        #[arg(long, value_name = "A")]
        from: Option<String>,
        /// Draw the solution along the path, for [`Report::plot`]
        #[arg(skip)]
        plot: bool,
    }
}

impl Task for Evaluate {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let problem = Numerical::read(session)?;
        let at = self.at.as_deref().ok_or_else(|| Error::invalid("give the point with --at"))?;
        let mut path = problem.numbers(self.path.as_deref().unwrap_or(""))?;
        path.push(problem.number(at)?);
        session.progress.done_reading();
        let solution = self.solution(&problem, session)?;
        let value = solution.evaluate(&path, self.digits)?;
        let mut report = problem.understood()?;
        let vertices = [std::slice::from_ref(solution.start()), &path].concat();
        report.append(self.section(&problem, &solution, &value, &vertices));
        if self.plot {
            session.offer(&report, &[]);
            report.plot = Some(solution.graph(&path, &problem.title(), &problem.names.unknown)?);
        }
        session.progress.done_computing();
        Ok(report)
    }
}

impl Evaluate {
    fn solution(&self, problem: &Numerical<'_>, session: &Session<'_>) -> Result<Solution> {
        let has_values = !problem.equation.values().is_empty();
        match (&self.coordinates, &self.from) {
            (None, None) => Solution::of_unknown(&problem.equation, &problem.names.unknown, session.limits()),
            (None, Some(_)) => Err(Error::invalid("--from needs --coordinates; initial values have their own point")),
            (Some(_), _) if has_values => Err(Error::invalid("give initial values or --coordinates, not both")),
            (Some(list), from) => {
                let start = problem.number(from.as_deref().unwrap_or("0"))?;
                Solution::with_coordinates(&problem.equation, &start, &problem.numbers(list)?, session.limits())
            }
        }
    }

    fn section(&self, problem: &Numerical<'_>, solution: &Solution, value: &Value, vertices: &[Formula]) -> Report {
        let (mut report, end) = (Report::default(), &vertices[vertices.len() - 1]);
        let label = format!("${}({end})$ = ", problem.names.unknown);
        report.heading(if vertices.len() > 2 {
            format!("Value along {}", balls::path(vertices))
        } else {
            "Value".to_owned()
        });
        balls::show(&mut report, "value", label, &value.ball, self.digits);
        problem.tell_path(&mut report, vertices, &value.passed);
        if solution.is_chosen_as_series() {
            report.note(format!(
                "other solutions have these values at ${}$ too; this one is free of their fractional powers and logarithms, which --coordinates can add",
                vertices[0]
            ));
        }
        report.set("assumes_finite_limit", !value.assumed_absent.is_empty());
        for (member, coordinate) in &value.assumed_absent {
            let (term, size) = (problem.first_term(member, end), balls::size(coordinate));
            report.note(format!(
                "this is the limit if there is one: the coefficient of ${term}$ is below {size}, but not proved to be 0"
            ));
        }
        report
    }
}
