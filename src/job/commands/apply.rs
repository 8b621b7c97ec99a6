//! `apply`.

use super::Task;
use crate::error::{Error, Result};
use crate::holonomic;
use crate::job::answer::in_json;
use crate::job::expression::{Variable, Written};
use crate::job::report::Report;
use crate::job::session::Session;
use crate::job::{Locate, fields, notation};
use crate::ore::Standard;
use crate::syntax::{Input, Kind, Notation};
use crate::{Differential, QShift, Shift};

command! {
    /// Apply an operator to a formula
    #[example = "apply \"D^2 + 1\" \"x*sin(x)\""]
    #[doctest(
        task = "take the difference of the factorial",
        inputs = ["S - 1", "n!"],
        answer = { "result": "n*factorial(n)" },
    )]
    Apply {}
}

impl Task for Apply {
    fn input_count(&self) -> std::ops::RangeInclusive<usize> {
        2..=2
    }

    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let (text, request) = (&session.texts[0], session.request);
        let read = |variable: Option<&str>| {
            let notation = Notation { variable: variable.map(str::to_owned), ..session.notation() };
            Input::read(text, &notation, session.limits()).within(text)
        };
        // An operator such as `S - 1` takes its variable from the formula.
        let first = read(request.var.as_deref())?;
        let written = Written::read(session, &session.texts[1], first.shows_variable().then(|| first.variable()))?;
        let is_index = first.kind() == Some(Kind::Shift);
        let name = match first.shows_variable() {
            true => first.variable().to_owned(),
            false => written.variables(Some(is_index), false)?.swap_remove(0).name,
        };
        let (mut input, variable) = (read(Some(&name))?, Variable { name, is_index });
        session.progress.warn(input.warnings());
        let scaling = input.scaling().map(|q| q.to_string());
        let q = session.formula(request.q.as_deref().or(scaling.as_deref()).unwrap_or("q"), None, &[])?;
        if request.q.is_some() {
            input.substitute("q", &q.formula);
        }
        let of_q = q.formula.parameters().into_iter().filter(|_| input.kind() == Some(Kind::QShift));
        let parameters = input.parameters().into_iter().chain(written.symbols()?).chain(of_q);
        let k = fields::tower(session, parameters.filter(|name| *name != variable.name))?;
        let algebra = match input.kind() {
            Some(Kind::Shift) => Standard::Shift(Shift::new(k)),
            Some(Kind::QShift) => Standard::QShift(QShift::new(k.clone(), q.value(&k)?)?),
            _ => Standard::Differential(Differential::new(k)),
        };
        let (operator, formula) = (input.operator(&algebra).within(text)?, written.only(&variable)?);
        if !written.expression.bounds.is_empty() {
            return Err(Error::invalid("this command takes no range"));
        }
        session.progress.done_reading();
        let result = holonomic::apply(&operator, &formula, &variable.name, session.limits())?;
        let mut report = Report::default();
        report.heading("Operator and formula").formula("L = ", notation::operator(operator, &variable.name), "");
        report.typeset("f = ", &formula, "");
        session.tell_extensions(&mut report)?;
        report.heading("Result").typeset("L f = ", &result, "");
        report.set("result", in_json(&result)).set("variable", variable.name);
        Ok(report)
    }
}
