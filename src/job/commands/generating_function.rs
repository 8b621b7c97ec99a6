//! `generating-function`.

use super::terms;
use crate::error::{ErrorKind, Result};
use crate::formula::Formula;
use crate::job;
use crate::job::answer::{self, differential};
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields;
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::notation::{self, Names};
use crate::job::problem::Problem;
use crate::job::report::Report;
use crate::sequence::Sequence;
use crate::syntax::Kind;
use crate::{Differential, Equation};

command! {
    /// A sequence's generating function in closed form, and its differential equation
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
            Ok(None) => {
                report.set("is_rational", false);
                problem.session.offer(report.clone().append(section.clone()), &[]);
                match closed_form(problem, &mut sequence, &equation, &variable)? {
                    Some(function) => {
                        let remark = if is_irregular_at_zero(&equation) {
                            "  if the series diverges, it is the asymptotic one of this function"
                        } else if differential::branches_at(&function, &variable, &0.into()) {
                            "  to the right of 0"
                        } else {
                            ""
                        };
                        report.set("function", answer::in_json(&function)).typeset(
                            format!("${unknown}$ = "),
                            &function,
                            remark,
                        )
                    }
                    None => report
                        .prose(format!("${unknown}$ is not a rational function, and no other closed form was found")),
                };
            }
            Err(error) if error.is_refusal() || error.kind() == ErrorKind::Undefined => {
                report.note(format!("whether ${unknown}$ is rational is not decided: {}", job::message(&error)));
            }
            Err(error) => return Err(error),
        }
        report.append(section).append(generic.report(problem.session));
        Ok(report)
    }
}

/// By Fuchs's criterion.
fn is_irregular_at_zero<K: Scalars>(equation: &Equation<Differential<K>>) -> bool {
    let valuations = equation
        .operator()
        .numerators()
        .iter()
        .enumerate()
        .filter_map(|(order, c)| Some(c.valuation()? as i64 - order as i64));
    valuations.clone().min() < valuations.clone().next_back()
}

/// The solution of the equation that has the sequence as its coefficients, if a short search finds it.
fn closed_form<K: Scalars>(
    problem: &Problem<'_, K>,
    sequence: &mut Sequence<K>,
    equation: &Equation<Differential<K>>,
    variable: &str,
) -> Result<Option<Formula>> {
    let terms = sequence.determining_terms()?;
    let Some(zeros) = usize::try_from(sequence.start()).ok().filter(|start| *start <= differential::MOST_TERMS) else {
        return Ok(None);
    };
    let tower = fields::tower(problem.session, problem.session.parameters().to_vec())?;
    differential::of_series(
        equation,
        &[vec![problem.field().zero(); zeros], terms].concat(),
        variable,
        &tower,
        problem.limits(),
    )
}
