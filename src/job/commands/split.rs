//! `split`.

use super::Task;
use crate::error::{Error, Result};
use crate::factor::{self, Lazov, Obstacle, Splitting};
use crate::job::equations::{self, Needs};
use crate::job::fields::Scalars;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Report};
use crate::job::session::Session;
use crate::ore::Standard;
use crate::{Differential, Field, Operator};

command! {
    /// Every way to write a monic differential operator as a product of D + polynomial
    #[example = "split \"D^2 - x^2 - 1\" --explain"]
    #[doctest(
        task = "prove that an operator has no splitting",
        inputs = ["D^2 - x"],
        answer = { "splittings": [] },
    )]
    Split {
        /// Show the witnesses of Lazov's or Rainville's theorem
        #[arg(long)]
        explain: bool,
    }
}

impl Task for Split {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        equations::read(session, Needs::default())?.over_tower(&|problem| split(problem, self.explain))
    }
}

fn explanation<K: Scalars>(witnesses: &Lazov<K>, x: &str) -> Report {
    let (mut report, order) = (Report::default(), if witnesses.b.is_some() { 3 } else { 2 });
    report.heading(if order == 3 { "Lazov's test" } else { "Rainville's test" });
    let mut show = |key: &'static str, name: String, text: String| {
        _ = report.formula(format!("${name}$ = "), text.clone(), "").set(key, text)
    };
    if let Some(b) = &witnesses.b {
        show("b", "B_1".to_owned(), b.format(x));
    }
    show("delta", format!("Delta_{order}"), witnesses.delta.format(x));
    let mut trials = Vec::new();
    if let Some([root, rest]) = &witnesses.root_and_rest {
        show("s", format!("S_{order}"), root.format(x));
        show("q", format!("Q_{order}"), rest.format(x));
        if let Some((field, sentence)) = notation::extension(root.field()) {
            report.set("field", field).prose(format!("where {sentence}"));
        }
        for trial in &witnesses.trials {
            let signs =
                trial.signs.iter().map(|&sign| if sign > 0 { "+" } else { "-" }).collect::<Vec<_>>().join(" and ");
            let (omega, signs) = (
                root.field().format(&trial.omega),
                if signs.is_empty() {
                    "no sign passes".to_owned()
                } else {
                    format!("the test passes with the sign {signs}")
                },
            );
            report.prose(match (order, trial.passes) {
                (2, _) => signs,
                (_, true) => format!("$omega = {omega}$ passes; {signs}"),
                (_, false) => format!("$omega = {omega}$ fails"),
            });
            trials.push(Json::object([
                ("omega", omega.into()),
                ("passes", trial.passes.into()),
                ("signs", Json::list(trial.signs.iter().map(|&sign| i64::from(sign)))),
            ]));
        }
    }
    let obstacle = witnesses.obstacle.map(|obstacle| match obstacle {
        Obstacle::Hypothesis => "the hypothesis on the degrees fails, so the theorem does not apply",
        Obstacle::Degree => "the order does not divide the degree of Delta",
        Obstacle::CubicTest => "no cube root of unity passes",
        _ => "no sign passes the test of order 2",
    });
    report.set("trials", Json::List(trials)).set("obstacle", obstacle).prose(obstacle.unwrap_or("the test succeeds"));
    report
}

fn show<K: Field>(splitting: &Splitting<K>, x: &str, report: &mut Report) -> Json {
    let factors: Vec<_> = splitting.factors().iter().map(|factor| factor.format(x)).collect();
    let (field, sentence) = notation::extension(&splitting.field).unzip();
    let product = factors.iter().map(|factor| notation::atom(factor)).collect::<Vec<_>>().join("*");
    report.formula("", product, sentence.map_or(String::new(), |sentence| format!(", where {sentence}")));
    Json::object([("factors", Json::list(factors))]).with_field(field)
}

fn split<K: Scalars>(problem: &Problem<'_, K>, explain: bool) -> Result<Report> {
    let Standard::Differential(algebra) = &problem.algebra else {
        return Err(Error::unsupported("split takes a differential operator; use factor"));
    };
    let given: Operator<Differential<K>> = Operator::new(algebra, problem.equation()?.operator().numerators().to_vec());
    let (operator, x, mut section) = (given.monic(), &problem.names.variable, Report::default());
    let splittings = factor::split(&operator, problem.limits())?;
    let count: usize = splittings.iter().map(|splitting| splitting.field.degree()).sum();
    if operator != given {
        section.note("the operator was first divided by its leading coefficient");
    }
    let listed = Json::list(splittings.iter().map(|splitting| show(splitting, x, &mut section)));
    section.set("splittings", listed).set("count", count).prose(if count == 0 {
        "none exists, over any extension".to_owned()
    } else {
        format!("{count} in all")
    });
    if explain {
        match factor::lazov(&operator) {
            Ok(witnesses) => section.nest("witnesses", explanation(&witnesses, x)),
            Err(error) => section.set("witnesses", Json::Null).note(format!("no witnesses: {error}")),
        };
    }
    problem.report("Splittings", |generic| {
        for Splitting { field, terms, .. } in &splittings {
            generic.algebraic(field, terms.iter().flat_map(|term| term.coefficients()));
        }
        Ok(section)
    })
}
