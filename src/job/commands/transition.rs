//! `transition`.

use super::Task;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::answer::in_json;
use crate::job::balls::{self, DEFAULT_DIGITS};
use crate::job::continuation::Numerical;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::report::{Json, Report};
use crate::job::session::Session;
use crate::numeric::{self, BasisMember};

command! {
    /// The matrix that connects the Frobenius bases at the two ends of a path; on a closed path, the monodromy
    #[example = "transition \"x*(1-x)*y'' + (1-2*x)*y' - y/4 = 0\" --path 0,1"]
    #[doctest(
        task = "see that a square root changes its sign",
        inputs = ["2*x*y' = y"],
        options = { path = Some("1, I, -1, -I, 1".into()) },
        answer = { "is_closed": true },
    )]
    Transition {
        /// The points of the path, from its start to its end
        #[arg(long, value_name = "A,..,Z")]
        path: Option<String>,
        /// Each radius is at most 10^-N, relative to an entry above 1
        #[arg(long, value_name = "N", value_parser = flags::count)]
        digits: usize = DEFAULT_DIGITS,
    }
}

impl Task for Transition {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let problem = Numerical::read(session)?;
        let path =
            problem.numbers(self.path.as_deref().ok_or_else(|| Error::invalid("give the points with --path"))?)?;
        session.progress.done_reading();
        if !problem.equation.values().is_empty() {
            session.progress.warn(&["this command does not use the initial values".to_owned()]);
        }
        if problem.equation.sides().last().is_some_and(|right| !right.is_zero()) {
            session.progress.warn(&["this command does not use the right side".to_owned()]);
        }
        let found = numeric::transition(&problem.equation, &path, self.digits, session.limits())?;
        let (start, end) = (&path[0], &path[path.len() - 1]);
        let mut report = problem.understood()?;
        report.heading(format!(
            "{} along {}",
            if start == end { "Monodromy" } else { "Transition matrix" },
            balls::path(&path)
        ));
        let mut rows = Vec::new();
        for (i, row) in (1..).zip(&found.matrix) {
            let entry = |(j, entry)| balls::line(&mut report, format!("$M$[{i}, {j}] = "), entry, self.digits);
            rows.push(Json::list((1..).zip(row).map(entry)));
        }
        report.set("matrix", Json::List(rows)).set("is_closed", start == end);
        report.prose("column j holds the coordinates at the end of solution j of the start");
        problem.tell_path(&mut report, &path, &found.passed);
        report.heading("Frobenius bases, by their first terms");
        self.list(&problem, &mut report, "from", &found.from, start);
        let shown = report.lines.len();
        self.list(&problem, &mut report, "to", &found.to, end);
        if start == end {
            report.lines.truncate(shown);
        }
        session.progress.done_computing();
        Ok(report)
    }
}

impl Transition {
    fn list(
        &self,
        problem: &Numerical<'_>,
        report: &mut Report,
        key: &'static str,
        basis: &[BasisMember],
        point: &Formula,
    ) {
        let terms = Vec::from_iter(basis.iter().map(|member| format!("${}$", problem.first_term(member, point))));
        report.prose(format!("at ${point}$: {}", terms.join(", ")));
        let entry = |member: &BasisMember| {
            Json::object([
                ("exponent", member.exact_exponent.as_ref().map(in_json).into()),
                ("exponent_ball", balls::json(&member.exponent, self.digits)),
                ("log_power", member.log_power.into()),
            ])
        };
        report.set(key, Json::list(basis.iter().map(entry)));
    }
}
