//! The commands that take equations or operators: choosing the field, the algebra and the names.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::commands::Task;
use super::fields::{self, Ground, Scalars};
use super::notation::{self, Names, free_name};
use super::point::Point;
use super::problem::Problem;
use super::report::Report;
use super::session::{Session, Written};
use super::{Basis, Locate};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Formula;
use crate::ore::Standard;
use crate::poly::roots::require_distinct_powers;
use crate::syntax::{self, Input, Kind};
use crate::{Differential, Field, OreAlgebra, QShift, Shift, Tower};

/// What a command asks of the reading of its equations.
pub(super) struct Needs<'a> {
    pub(super) inputs: RangeInclusive<usize>,
    /// The kind of an input that shows none.
    pub(super) default_kind: Kind,
    /// For a command that expands at a point, the text of that point if it is given.
    pub(super) at: Option<Option<&'a str>>,
    /// Whether that point is infinity unless another is given, and may be any constant, such as `sqrt(2)` or `I`.
    pub(super) is_asymptotic: bool,
    /// A list of first terms, whose parameters belong in the field.
    pub(super) initial: Option<&'a str>,
    /// The index of the first term.
    pub(super) start: Option<i64>,
    pub(super) values: Values,
    /// Names that the command takes for constants.
    pub(super) constants: &'a [&'a str],
    pub(super) recurrences: Recurrences,
}

/// Which recurrences are taken besides those of the shift algebra.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recurrences {
    NoOthers,
    /// With shifts that are no integers.
    AnyShifts,
    /// With coefficients that are no rational functions.
    AnyCoefficients,
}

/// What becomes of initial values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    Unused,
    Shown,
    Used,
}

impl Default for Needs<'_> {
    fn default() -> Self {
        let (default_kind, values) = (Kind::Differential, Values::Unused);
        Self {
            inputs: 1..=1,
            default_kind,
            at: None,
            is_asymptotic: false,
            initial: None,
            start: None,
            values,
            constants: &[],
            recurrences: Recurrences::NoOthers,
        }
    }
}

/// A command whose inputs are equations or operators, written once for all fields.
pub(super) trait OnEquations {
    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report>;
}

impl<T: OnEquations> Task for T {
    fn input_count(&self) -> RangeInclusive<usize> {
        self.needs().inputs
    }

    fn run(&self, session: &Session<'_>) -> Result<Report> {
        read(session, self.needs())?.over_simplest(&|problem| self.answer(problem), &|problem| self.answer(problem))
    }
}

type Work<'a, K, T = Report> = &'a dyn Fn(&Problem<'_, K>) -> Result<T>;

/// The inputs of a command, with the field that holds all their constants.
pub(super) struct Equations<'a> {
    pub(super) session: &'a Session<'a>,
    pub(super) needs: Needs<'a>,
    pub(super) tower: Tower<Ground>,
    inputs: Vec<Input>,
    pub(super) kind: Kind,
    q: Written,
    /// The parameters of the basis.
    of_basis: Vec<Written>,
    at: Option<Point>,
}

pub(super) fn read<'a>(session: &'a Session<'a>, needs: Needs<'a>) -> Result<Equations<'a>> {
    let request = session.request;
    session.expect_inputs(needs.inputs.clone())?;
    let (mut inputs, kind) = session.inputs(needs.start, needs.constants)?;
    let kind = kind.unwrap_or(request.basis.as_ref().and_then(Basis::kind).unwrap_or(needs.default_kind));
    // Without --q, an argument such as y(2*x) shows the value of q.
    let has_symbol = inputs.iter().any(|input| input.parameters().contains(&"q".to_owned()));
    let scaling =
        inputs.iter().find_map(Input::scaling).filter(|_| kind == Kind::QShift && !has_symbol).map(|q| q.to_string());
    let q = session.formula(request.q.as_deref().or(scaling.as_deref()).unwrap_or("q"), None, &[])?;
    inputs.iter_mut().filter(|_| request.q.is_some()).for_each(|input| input.substitute("q", &q.formula));
    let default = needs.is_asymptotic.then_some("infinity");
    let at = needs.at.and_then(|given| given.or(inputs[0].wishes().at.as_deref()).or(default));
    let at = at.map(|at| Point::read(session, at, &inputs[0].parameters())).transpose()?;
    let initial = needs.initial.map(|list| session.formulas(list)).transpose()?.unwrap_or_default();
    let of_basis = request.basis.iter().flat_map(Basis::parameters).map(|text| session.formula(text, None, &[]));
    let of_basis = of_basis.collect::<Result<Vec<_>>>()?;
    let is_unknown = |name: &String| inputs[0].unknown() == Some(name);
    if let Some(name) = of_basis.iter().flat_map(|written| written.formula.parameters()).find(is_unknown) {
        return Err(Error::invalid(format!("{name} is the unknown, so it cannot be a parameter of the basis")));
    }
    let options = initial.iter().chain(&of_basis).chain((kind == Kind::QShift).then_some(&q));
    let options = options.flat_map(|written| written.formula.parameters());
    let of_inputs: Vec<_> = inputs.iter().flat_map(Input::parameters).chain(options).collect();
    let of_point = at.iter().flat_map(|at| at.parameters(needs.is_asymptotic));
    let parameters: Vec<_> = of_inputs.iter().cloned().chain(of_point).collect();
    if parameters.iter().any(|name| name == inputs[0].variable()) {
        return Err(Error::invalid(format!(
            "{} is the variable, so it cannot stand in a constant",
            inputs[0].variable()
        )));
    }
    let tower = fields::tower(session, parameters)?;
    let (at, tower) = match at {
        Some(at) if needs.is_asymptotic => {
            let (at, tower) = at.adjoined(tower, &of_inputs, inputs[0].variable(), session)?;
            (Some(at), tower)
        }
        at => (at, tower),
    };
    Ok(Equations { session, needs, tower, inputs, kind, q, of_basis, at })
}

impl Equations<'_> {
    /// The first input, which most commands have alone.
    pub(super) fn input(&self) -> &Input {
        &self.inputs[0]
    }

    /// Answers over Q itself, which is faster, if the tower is no more than that.
    pub(super) fn over_simplest(&self, ground: Work<'_, Ground>, tower: Work<'_, Tower<Ground>>) -> Result<Report> {
        self.with_problem(&|problem| self.finished(ground(problem)), &|problem| self.finished(tower(problem)))
    }

    /// The same for one step of an answer.
    pub(super) fn with_problem<T>(&self, ground: Work<'_, Ground, T>, tower: Work<'_, Tower<Ground>, T>) -> Result<T> {
        if self.tower.generators().is_empty() { ground(&self.over(&Ground)?) } else { tower(&self.over(&self.tower)?) }
    }

    /// Work that adjoins roots is compiled for the tower only, which keeps the build short.
    pub(super) fn over_tower(&self, answer: Work<'_, Tower<Ground>>) -> Result<Report> {
        self.finished(self.in_tower(answer))
    }

    /// The same for one step of an answer.
    pub(super) fn in_tower<T>(&self, step: Work<'_, Tower<Ground>, T>) -> Result<T> {
        step(&self.over(&self.tower)?)
    }

    /// A formula in the generators of the tower, with the constants of the point for those that were adjoined for it.
    pub(super) fn restore(&self, formula: &Formula) -> Formula {
        self.at.as_ref().map_or_else(|| formula.clone(), |at| at.restore(formula))
    }

    fn finished(&self, answer: Result<Report>) -> Result<Report> {
        answer.inspect(|_| self.session.progress.done_computing())
    }

    /// The section that shows how the input was understood, also for one that makes no [`Problem`].
    pub(super) fn understood(&self) -> Result<Report> {
        match self.with_problem(&|problem| problem.understood(), &|problem| problem.understood()) {
            Err(error) if error.kind() == ErrorKind::Unsupported && self.kind != Kind::QShift => self.as_written(),
            outcome => outcome,
        }
    }

    fn as_written(&self) -> Result<Report> {
        let (mut report, input) = (Report::default(), self.input());
        report.heading("Equation").formula("", input.to_string(), "");
        if !input.written_values().is_empty() {
            report.prose(format!("with {}", notation::list(&input.written_values())));
        }
        if let Some(first) = input.pointwise(&self.tower).ok().and_then(|recurrence| recurrence.holds_from()) {
            report.prose(format!("for ${}$ from {first} on", input.variable()));
        }
        self.session.tell_extensions(&mut report)?;
        self.session.progress.done_reading();
        Ok(report)
    }

    fn over<K: Scalars>(&self, k: &K) -> Result<Problem<'_, K>> {
        let (algebra, q) = match self.kind {
            Kind::Shift => (Standard::Shift(Shift::new(k.clone())), String::new()),
            Kind::QShift => {
                let q = self.q.value(k)?;
                require_distinct_powers(k, &q)?;
                (Standard::QShift(QShift::new(k.clone(), q.clone())?), k.format(&q))
            }
            _ => (Standard::Differential(Differential::new(k.clone())), String::new()),
        };
        self.problem(algebra, q)
    }

    /// The names in the answer. That of q is its value, which only a [`Problem`] knows.
    pub(super) fn names(&self) -> Names {
        let (variable, generators) = (self.input().variable().to_owned(), self.tower.generators());
        let mut taken: Vec<_> = generators.into_iter().map(|(name, _)| name).chain([variable.clone()]).collect();
        let unknown = self.input().unknown().map_or_else(|| free_name(&["y", "u", "f"], &taken), str::to_owned);
        taken.push(unknown.clone());
        let (index, coefficient) = (free_name(&["n", "k", "m", "j"], &taken), free_name(&["c", "u", "b"], &taken));
        Names { kind: self.kind, variable, unknown, index, coefficient, q: String::new(), taken: Arc::new(taken) }
    }

    fn problem<K: Scalars>(&self, algebra: Standard<K>, q: String) -> Result<Problem<'_, K>> {
        let (k, first, names) = (algebra.field(), self.input(), Names { q, ..self.names() });
        let values = first.initial_values(&algebra).within(&self.session.texts[0])?;
        if !values.is_empty() && self.needs.values == Values::Unused {
            self.session.progress.warn(&["this command does not use the initial values".to_owned()]);
        }
        // A differential equation is expanded in powers where its values are given. Any other basis has its own place.
        let is_in_powers = self.session.request.basis.as_ref().is_none_or(|basis| *basis == Basis::Power);
        let moves = self.kind == Kind::Differential && self.needs.values == Values::Used && is_in_powers;
        let is_finite =
            |point: &K::Element| !Formula::element(k, point).symbols().iter().any(|name| syntax::is_infinity(name));
        let given = values.iter().find(|value| moves && is_finite(&value.point));
        let at = self.at.as_ref().map_or(Ok(None), |at| at.value(k, self.session))?;
        let centre = at.or_else(|| given.map(|value| value.point.clone())).unwrap_or_else(|| k.zero());
        let of_basis = self.of_basis.iter().map(|written| written.value(k)).collect::<Result<_>>()?;
        let (session, inputs, at_infinity) = (self.session, &self.inputs[..], matches!(self.at, Some(Point::Infinity)));
        Ok(Problem {
            session,
            inputs,
            algebra,
            names,
            centre,
            of_basis,
            at_infinity,
            values,
            recurrences: self.needs.recurrences,
            equations: Default::default(),
            chosen_basis: Default::default(),
        })
    }
}
