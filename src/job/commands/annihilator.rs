//! `annihilator`.

use super::Task;
use crate::error::{ErrorKind, Result};
use crate::formula::{Formula, Function, Node};
use crate::holonomic::{function_of, sequence_of};
use crate::job::answer::in_json;
use crate::job::expression::{Variable, Written};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::report::{Json, Report};
use crate::job::session::Session;
use crate::job::{fields, formula_operator, generic, notation};

/// Which operator [`Annihilator`] gives.
///
/// # Example: take the degree of a polynomial for the variable
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Request, commands};
///
/// let mut options = commands::Annihilator::default();
/// options.kind = Some(commands::AnnihilatorKind::Shift);
/// let answer = serde_json::to_value(job::run(&Request::new(options, ["chebyshevt(n, x)"]), &Limits::default())?)?;
/// assert_eq!(answer["operator"], "S^2 - 2*x*S + 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AnnihilatorKind {
    /// A differential operator
    Differential,
    /// A recurrence
    Shift,
    /// A recurrence in q^n
    Q,
}

command! {
    /// The differential equation or recurrence of a formula, with its initial values
    #[example = "annihilator \"exp(x)*sin(x)\""]
    #[doctest(
        task = "find the recurrence of the squares of the Fibonacci numbers",
        inputs = ["fibonacci(n)^2"],
        answer = { "operator": "S^3 - 2*S^2 - 2*S + 1", "initial": ["0", "1", "1"] },
    )]
    Annihilator {
        /// The kind of operator [default: shift if the variable is n, k or m]
        #[arg(long)]
        kind: Option<AnnihilatorKind>,
        /// The index of the first term [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
    }
}

impl Task for Annihilator {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let written = Written::read(session, &session.texts[0], session.request.var.as_deref())?;
        let is_index = self.kind.map(|kind| kind != AnnihilatorKind::Differential).or(self.start.map(|_| true));
        let mut refusal = None;
        for variable in written.variables(is_index, false)? {
            match self.in_variable(session, &written, &variable) {
                Err(error) if error.kind() == ErrorKind::Unsupported => _ = refusal.get_or_insert(error),
                outcome => {
                    let doubt =
                        |error: &crate::Error| format!("{} is taken for the variable, since {error}", variable.name);
                    session.progress.warn(&Vec::from_iter(refusal.iter().filter(|_| outcome.is_ok()).map(doubt)));
                    return outcome;
                }
            }
        }
        Err(refusal.expect("there is a variable"))
    }
}

impl Annihilator {
    fn in_variable(&self, session: &Session<'_>, written: &Written<'_>, variable: &Variable) -> Result<Report> {
        let (formula, taken) = (written.only(variable)?, written.symbols()?);
        session.progress.done_reading();
        let mut report = Report::default();
        report.heading("Formula").typeset("", &formula, "");
        session.tell_extensions(&mut report)?;
        let section = match variable.is_index {
            true => self.recurrence(session, written, &formula, variable, &taken)?,
            false => differential(session, written, &formula, variable, &taken)?,
        };
        let parameters: Vec<_> = taken.into_iter().filter(|name| *name != variable.name).collect();
        report.append(section).append(generic::symbolic(&parameters));
        Ok(report)
    }

    fn recurrence(
        &self,
        session: &Session<'_>,
        written: &Written<'_>,
        formula: &Formula,
        variable: &Variable,
        taken: &[String],
    ) -> Result<Report> {
        let (n, field) = (&variable.name, written.field(variable)?);
        let wanted = written.bound(variable, self.start)?.unwrap_or(0);
        let build =
            |q: Option<Formula>| Ok((sequence_of(&field, formula, n, wanted, q.as_ref(), session.limits())?, q));
        let base = formula.parts(&|part| part.contains(n)).iter().find_map(q_of);
        let has_q = base.is_some() || formula.contains("q") || session.request.q.is_some();
        let q =
            Some(base.filter(|_| !formula.contains("q") && session.request.q.is_none()).unwrap_or_else(|| written.q()));
        let (built, q) = match self.kind {
            Some(AnnihilatorKind::Q) => build(q)?,
            None if has_q => {
                build(None).or_else(|error: crate::Error| if error.is_refusal() { build(q) } else { Err(error) })?
            }
            _ => build(None)?,
        };
        let (sequence, mut report) = (&built.value, Report::default());
        let x = if q.is_some() { notation::free_name(&["x", "z", "t"], taken) } else { n.clone() };
        let coefficients = built.coefficients(sequence.operator(), &x);
        let initial: Vec<_> = sequence.initial().iter().map(|term| built.written(term)).collect();
        report.set("kind", if q.is_some() { "q" } else { "shift" }).set("variable", x.as_str());
        report.set("operator", formula_operator::operator(&coefficients, &x, if q.is_some() { "Q" } else { "S" }));
        report.set("initial", Json::list(initial.iter().map(in_json)));
        report.set("start", sequence.start()).set("valid_from", sequence.valid_from());

        let point = q.as_ref().map_or_else(|| Formula::symbol(n), |q| q.pow(Formula::symbol(n)));
        if let Some(q) = &q {
            fields::require_no_generator(taken, "Q")?;
            report.set("q", in_json(q)).set("index", n.as_str());
        }
        let in_index: Vec<_> = coefficients.iter().map(|c| c.substitute(&x, &point)).collect();
        let range = format!("  for ${n}$ from {} on", sequence.valid_from());
        report.heading("Recurrence").formula("", formula_operator::equation(&in_index, variable, taken), range);
        for (index, term) in (sequence.start()..).zip(&initial) {
            report.typeset(format!("${}({index})$ = ", formula_operator::unknown(variable, taken)), term, "");
        }
        if sequence.start() > wanted {
            report.note(format!(
                "the formula is undefined at ${n} = {}$, so the sequence starts after that",
                sequence.start() - 1
            ));
        }
        Ok(report)
    }
}

/// The base of a q-function.
fn q_of(call: &Formula) -> Option<Formula> {
    match call.node() {
        Node::Call(Function::QPochhammer, arguments) => Some(arguments[1].base_and_exponent().0),
        Node::Call(Function::QBinomial, arguments) => Some(arguments[2].base_and_exponent().0),
        _ => None,
    }
}

fn differential(
    session: &Session<'_>,
    written: &Written<'_>,
    formula: &Formula,
    variable: &Variable,
    taken: &[String],
) -> Result<Report> {
    let x = &variable.name;
    // The expansion is to the right of 0 in any case.
    written.bound(variable, None)?;
    let built = function_of(&written.field(variable)?, formula, x, session.limits())?;
    let (coefficients, terms) = (built.coefficients(built.value.operator(), x), built.initial_terms(x));
    let mut report = Report::default();
    report
        .set("kind", "differential")
        .set("variable", x.as_str())
        .set("operator", formula_operator::operator(&coefficients, x, "D"));
    report.set("initial", Json::list(terms.iter().map(|[_, c]| in_json(c))));
    report.set("monomials", Json::list(terms.iter().map(|[monomial, _]| in_json(monomial))));
    report.set("point", in_json(&built.point)).set("valid_from", Json::Null);
    report.heading("Differential equation").formula("", formula_operator::equation(&coefficients, variable, taken), "");
    if !terms.is_empty() {
        let label = format!("${}$ = ", formula_operator::unknown(variable, taken));
        report.typeset_by(label, formula_operator::series(terms), format!("  at ${x} = {}$", built.point));
    }
    Ok(report)
}
