//! `guess`.

use std::sync::Arc;

use super::Task;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::holonomic::HolonomicFunction;
use crate::holonomic::guess::{self, Excluded};
use crate::job::answer::{differential, sequences};
use crate::job::fields::{self, Ground, Scalars};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic;
use crate::job::notation::{self, Names, free_name};
use crate::job::report::{Json, Later, Line, Report};
use crate::job::session::{Session, Written};
use crate::syntax::{Kind, WrittenTerms};
use crate::{Equation, Field, Limits, Polynomial, PrimeField, QShift, Shift, Tower};

/// So many further terms are shown.
const NEXT_TERMS: usize = 4;

/// Which equation [`Guess`] looks for.
///
/// # Example: guess an algebraic equation
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Request, commands};
///
/// let mut options = commands::Guess::default();
/// options.kind = Some(commands::GuessKind::Algebraic);
/// let request = Request::new(options, ["1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862"]);
/// assert_eq!(serde_json::to_value(job::run(&request, &Limits::default())?)?["polynomial"], "x*y^2 - y + 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GuessKind {
    /// A recurrence with coefficients in n
    Recurrence,
    /// A differential equation for the generating function
    Differential,
    /// An algebraic equation for the generating function
    Algebraic,
    /// A recurrence with coefficients in x = q^n
    Q,
}

command! {
    /// Guess a recurrence or another equation from the first terms of a sequence
    #[example = "guess \"1, 1, 2, 5, 14, 42, 132, 429, 1430\""]
    #[doctest(
        task = "guess the recurrence of the derangements",
        inputs = ["1 0 1 2 9 44 265 1854 14833 133496 1334961"],
        answer = { "operator": "S^2 + (-n - 1)*S - n - 1", "valid_from": 0 },
    )]
    Guess {
        /// The kind of equation [default: recurrence, and then q if the terms hold q]
        #[arg(long)]
        kind: Option<GuessKind>,
        /// The index of the first term [default: that of a b-file, or 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
        /// Take the terms modulo this prime
        #[arg(long, value_name = "P")]
        modulus: Option<u64>,
    }
}

impl Task for Guess {
    fn input_count(&self) -> std::ops::RangeInclusive<usize> {
        1..=usize::MAX
    }

    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        // Terms without quotes arrive one by one.
        let list = WrittenTerms::read(&session.texts.join(" "), session.limits())?;
        let start = match (self.start, list.start) {
            (Some(given), Some(own)) if given != own => {
                return Err(Error::invalid(format!("the terms start at the index {own}, not at {given}")));
            }
            (given, own) => given.or(own).unwrap_or(0),
        };
        let has_q =
            session.request.q.is_some() || list.terms.iter().any(|term| term.parameters().contains(&"q".to_owned()));
        let adopted = list.terms.into_iter().map(|term| session.adopt(term, "")).collect::<Result<Vec<_>>>()?;
        let kinds = match self.kind {
            Some(kind) => vec![kind],
            None => [GuessKind::Recurrence].into_iter().chain(has_q.then_some(GuessKind::Q)).collect(),
        };
        let q = kinds
            .contains(&GuessKind::Q)
            .then(|| session.formula(session.request.q.as_deref().unwrap_or("q"), None, &[]))
            .transpose()?;
        let parameters: Vec<_> = adopted.iter().chain(&q).flat_map(|term| term.formula.parameters()).collect();
        if let Some(name) = session.request.var.as_ref().filter(|name| parameters.contains(name)) {
            return Err(Error::invalid(format!("{name} is the variable, so it cannot stand in a term")));
        }
        let tower = fields::tower(session, parameters)?;
        let data = Data { session, written: &adopted, start, q: q.as_ref(), kinds: &kinds, tower: &tower };
        let mut report = match self.modulus {
            Some(_) if !tower.generators().is_empty() => {
                return Err(Error::unsupported("--modulus takes numbers only, without parameters or extensions"));
            }
            Some(prime) => data.report(&PrimeField::new(prime)?, None)?,
            None if tower.generators().is_empty() => data.report(&Ground, Some(closed_form))?,
            None => data.report(&tower, Some(closed_form))?,
        };
        report.append(generic::symbolic(session.parameters()));
        Ok(report)
    }
}

struct Data<'a> {
    session: &'a Session<'a>,
    written: &'a [Written],
    start: i64,
    q: Option<&'a Written>,
    kinds: &'a [GuessKind],
    tower: &'a Tower<Ground>,
}

/// The outcome for one kind, with the equation as its coefficients.
struct Outcome<K: Field> {
    field: K,
    kind: GuessKind,
    start: i64,
    terms: Vec<K::Element>,
    guess: guess::Guess<K, Vec<Polynomial<K>>>,
    names: Names,
}

type Solver<K> = fn(&Outcome<K>, &Tower<Ground>, &Limits) -> Result<Option<(Formula, i64)>>;

impl Data<'_> {
    fn report<K: Field>(&self, k: &K, solver: Option<Solver<K>>) -> Result<Report> {
        let value = |(term, position): (&Written, usize)| {
            let place = |error: Error| Error::new(error.kind(), format!("term {position}, {}: {error}", term.formula));
            term.formula.value(k).map_err(place)
        };
        let terms = self.written.iter().zip(1..).map(value).collect::<Result<Vec<_>>>()?;
        self.session.progress.done_reading();
        let mut outcomes = Vec::new();
        for &kind in self.kinds {
            if outcomes.last().is_none_or(|last: &Outcome<K>| last.guess.equation.is_none()) {
                outcomes.push(self.guess(k, kind, terms.clone())?);
            }
        }
        let (count, mut report) = (terms.len(), Report::default());
        let modulus = if k.characteristic() == 0 { String::new() } else { format!(" modulo {}", k.characteristic()) };
        let range = format!("from the index {} to {}", self.start, self.start + count as i64 - 1);
        report.heading("Terms").prose(format!("{}{modulus}, {range}", notation::counted(count, "term")));
        self.session.tell_extensions(&mut report)?;
        let last = Arc::new(outcomes.pop().expect("there is a kind"));
        if last.guess.equation.is_none() {
            outcomes.iter().for_each(|outcome| _ = report.append(outcome.nothing()));
            report.append(last.nothing());
            return Ok(report);
        }
        report.append(last.found()).append(last.next_terms(self.session.limits()));
        let (tower, limits) = (self.tower.clone(), self.session.limits().clone());
        // Only text shows the closed form, so it is not sought before that is written.
        report.lines.push(Line::Later(Later::new(move || {
            let found = solver.and_then(|solve| solve(&last, &tower, &limits).ok()?);
            found.map(|(formula, first)| last.closed_form_section(&formula, first).lines).unwrap_or_default()
        })));
        Ok(report)
    }

    fn guess<K: Field>(&self, k: &K, kind: GuessKind, terms: Vec<K::Element>) -> Result<Outcome<K>> {
        let (start, limits) = (self.start, self.session.limits());
        let q = self.q.filter(|_| kind == GuessKind::Q).map(|q| q.value(k)).transpose()?;
        let guess = match (kind, &q) {
            (_, Some(q)) => guess::recurrence(&QShift::new(k.clone(), q.clone())?, start, &terms, limits)?
                .map(|it| it.numerators().to_vec()),
            (GuessKind::Differential, _) => {
                guess::differential(k, start, &terms, limits)?.map(|it| it.numerators().to_vec())
            }
            (GuessKind::Algebraic, _) => guess::algebraic(k, start, &terms, limits)?.map(|it| it.rows().to_vec()),
            _ => guess::recurrence(&Shift::new(k.clone()), start, &terms, limits)?.map(|it| it.numerators().to_vec()),
        };
        let mut taken: Vec<_> = k.generators().into_iter().map(|(name, _)| name).collect();
        let wishes = if kind == GuessKind::Recurrence { ["n", "k", "m"] } else { ["x", "z", "t"] };
        let variable = self.session.request.var.clone().unwrap_or_else(|| free_name(&wishes, &taken));
        taken.push(variable.clone());
        let is_series = matches!(kind, GuessKind::Differential | GuessKind::Algebraic);
        let names = Names {
            kind: if is_series { Kind::Differential } else { Kind::Shift },
            unknown: free_name(if is_series { &["y", "f", "u"] } else { &["a", "u", "c"] }, &taken),
            index: if kind == GuessKind::Recurrence { variable.clone() } else { free_name(&["n", "k", "m"], &taken) },
            coefficient: free_name(&["a", "u", "c"], &taken),
            q: q.map_or_else(String::new, |q| k.format(&q)),
            variable,
            taken: Arc::new(taken),
        };
        Ok(Outcome { field: k.clone(), kind, start, terms, guess, names })
    }
}

impl<K: Field> Outcome<K> {
    /// The name of the kind in JSON, and in prose.
    fn words(&self) -> [&'static str; 2] {
        match self.kind {
            GuessKind::Recurrence => ["recurrence", "recurrence"],
            GuessKind::Differential => ["differential", "differential equation"],
            GuessKind::Algebraic => ["algebraic", "algebraic equation"],
            GuessKind::Q => ["q", "q-recurrence"],
        }
    }

    fn keys(&self) -> Report {
        let (guess, mut report) = (&self.guess, Report::default());
        let bounds = |it: &Excluded| Json::object([("order", it.order.into()), ("degree", it.degree.into())]);
        let found = guess.equation.as_ref();
        report.set("kind", self.words()[0]).set("variable", self.names.variable.as_str());
        report.set("operator", Json::Null);
        let (key, generator) = match self.kind {
            GuessKind::Recurrence => ("operator", "S"),
            GuessKind::Differential => ("operator", "D"),
            GuessKind::Q => ("operator", "Q"),
            GuessKind::Algebraic => ("polynomial", self.names.unknown.as_str()),
        };
        let generator = generator.to_owned();
        report.set(
            key,
            found.map(|own| {
                notation::combination(own.clone(), &self.names.variable, move |i| notation::power(&generator, i))
            }),
        );
        report.set("is_guess", true).set("start", self.start).set("valid_from", found.map(|_| guess.valid_from));
        report.set("spare", found.map(|_| guess.spare)).set("excused", Json::list(guess.excused.iter().copied()));
        report.set("searched", Json::list(guess.excluded.iter().map(bounds))).set("cut_short", guess.is_cut_short);
        report
    }

    fn nothing(&self) -> Report {
        /// A longer list is thinned out.
        const SHOWN: usize = 8;
        let (mut report, excluded, name) = (self.keys(), &self.guess.excluded, self.words()[1]);
        report.heading(format!("No {name} was found")).set("next_terms", Json::List(Vec::new()));
        let order = if self.kind == GuessKind::Algebraic {
            format!("degree in ${}$", self.names.unknown)
        } else {
            "order".to_owned()
        };
        let is_shown = |(i, _): &(usize, _)| {
            excluded.len() <= SHOWN || *i < SHOWN / 2 || i.is_power_of_two() || i + 1 == excluded.len()
        };
        if !excluded.is_empty() {
            report.prose(format!("the terms rule out every {name} within these bounds:"));
        }
        for (_, bounds) in excluded.iter().enumerate().filter(is_shown) {
            report.prose(format!("  {order} {}, with coefficients of degree {}", bounds.order, bounds.degree));
        }
        report.note(match self.guess.is_cut_short {
            true => "the search ended at its limit, so a larger equation may still fit; raise it with --max-effort",
            false => "a larger equation may exist; finding it takes more terms",
        });
        report
    }

    fn found(&self) -> Report {
        let (mut report, guess, names) = (self.keys(), &self.guess, self.names.clone());
        let (n, x) = (&self.names.index, &self.names.variable);
        let in_index = Names { variable: n.clone(), ..names.clone() };
        let monomial: Box<dyn Fn(usize) -> String + Send + Sync> = match self.kind {
            GuessKind::Algebraic => Box::new(move |i| notation::power(&names.unknown, i)),
            GuessKind::Differential => Box::new(move |i| names.applied(i)),
            _ => Box::new(move |i| in_index.applied(i)),
        };
        let range = if guess.valid_from > self.start {
            format!("  for ${n}$ from {} on", guess.valid_from)
        } else {
            String::new()
        };
        let left = notation::combination(guess.equation.clone().unwrap_or_default(), x, monomial);
        report.heading(format!("Guessed {}", self.words()[1])).formula("", left, format!(" = $0${range}"));
        match self.kind {
            GuessKind::Recurrence => &mut report,
            GuessKind::Q => report.prose(format!("where ${x} = {}$", notation::power(&self.names.q, n))),
            _ => report.prose(format!(
                "where ${}$ is the sum of ${}({n})*{x}^{n}$",
                self.names.unknown, self.names.coefficient
            )),
        };
        let spare = notation::counted(guess.spare, "more equation");
        report.note(format!("this is a guess: it fits the terms, with {spare} than it took to find it"));
        if !guess.excused.is_empty() {
            let indices: Vec<_> = guess.excused.iter().map(i64::to_string).collect();
            report.note(format!(
                "at ${n}$ = {} it holds only because all its coefficients vanish; check the terms there",
                indices.join(", ")
            ));
        }
        report
    }

    fn next_terms(self: &Arc<Self>, limits: &Limits) -> Report {
        let (own, limits, mut report) = (self.clone(), limits.clone(), Report::default());
        let texts = Later::new(move || {
            Vec::from_iter(
                own.guess.next_terms(NEXT_TERMS, &limits).unwrap_or_default().iter().map(|term| own.field.format(term)),
            )
        });
        let (listed, name, first) =
            (texts.clone(), self.names.coefficient.clone(), self.start + self.terms.len() as i64);
        report.set("next_terms", Json::Later(Later::new(move || Json::list(listed.get().clone()))));
        report.lines.push(Line::Later(Later::new(move || {
            let mut section = Report::default();
            section.heading("Next terms, if the guess is right");
            (first..)
                .zip(texts.get())
                .for_each(|(n, term)| _ = section.formula(format!("${name}({n})$ = "), term.clone(), ""));
            if texts.get().len() < NEXT_TERMS {
                section.prose(format!("the equation does not give ${name}({})$", first + texts.get().len() as i64));
            }
            section.lines
        })));
        report
    }

    fn closed_form_section(&self, formula: &Formula, first: i64) -> Report {
        let (names, mut section) = (&self.names, Report::default());
        let label = match names.kind {
            Kind::Shift => format!("${}({})$ = ", names.unknown, names.index),
            _ => format!("${}$ = ", names.unknown),
        };
        let range = if first > self.start { format!("  for ${}$ from {first} on", names.index) } else { String::new() };
        section.heading("Closed form, if the guess is right");
        crate::job::answer::typeset_with_roots(&mut section, label, formula, &range, &names.taken);
        section
    }
}

/// The formula and the index from which on it holds, if a short search finds one.
fn closed_form<K: Scalars>(
    outcome: &Outcome<K>,
    tower: &Tower<Ground>,
    limits: &Limits,
) -> Result<Option<(Formula, i64)>> {
    /// A larger equation is unlikely to have a closed form, and the search could be long.
    const MOST_COEFFICIENTS: usize = 80;
    let (k, names, start) = (&outcome.field, &outcome.names, outcome.start);
    let coefficients = outcome.guess.equation.clone().unwrap_or_default();
    if coefficients.iter().map(|c| c.terms().count()).sum::<usize>() > MOST_COEFFICIENTS {
        return Ok(None);
    }
    let series = || {
        usize::try_from(start)
            .ok()
            .filter(|zeros| *zeros < MOST_COEFFICIENTS)
            .map(|zeros| [&vec![k.zero(); zeros], &outcome.terms[..]].concat())
    };
    let function = match outcome.kind {
        GuessKind::Recurrence | GuessKind::Q => {
            let index = Formula::symbol(&names.index);
            let point = if names.q.is_empty() { index } else { names.q.parse::<Formula>()?.pow(index) };
            let mut recurrence = crate::closed_form::Recurrence::new(
                &names.index,
                coefficients.iter().map(|c| Formula::polynomial(c, &point)),
            );
            let needed = outcome.guess.excused.last().map_or(outcome.guess.valid_from, |last| last + 1) - start;
            let count = outcome.terms.len().min(needed as usize + coefficients.len() + MOST_COEFFICIENTS / 4);
            for (n, term) in (start..).zip(&outcome.terms[..count]) {
                recurrence = recurrence.with_value(n, Formula::element(k, term));
            }
            let found = sequences::solve_quickly(&recurrence.holding_from(outcome.guess.valid_from), tower, limits)?;
            return Ok(found.solution().map(|formula| (formula.clone(), found.valid_from())));
        }
        GuessKind::Differential => {
            let operator = crate::Operator::new(&crate::Differential::new(k.clone()), coefficients);
            series().map(|terms| HolonomicFunction::new(&operator, &terms, limits))
        }
        GuessKind::Algebraic => {
            let polynomial = crate::Bivariate::new(k, coefficients);
            series()
                .filter(|_| polynomial.rows().len() <= 4)
                .map(|terms| HolonomicFunction::algebraic(&polynomial, &terms, limits))
        }
    };
    let Some(function) = function.transpose()? else { return Ok(None) };
    let known = function.valuation()? + function.initial().first().map_or(0, |series| series.rows.len());
    let formula = differential::of_series(
        &Equation::from(function.operator()),
        &function.coefficients(known)?,
        &names.variable,
        tower,
        limits,
    )?;
    Ok(formula.map(|formula| (formula, start)))
}
