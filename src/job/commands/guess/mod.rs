//! `guess`.

mod page;
mod solution;

use std::sync::Arc;

use solution::closed_form;

use super::Task;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::holonomic::guess;
use crate::job::fields::{self, Ground};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic;
use crate::job::notation::{self, Names, free_name};
use crate::job::report::{Later, Line, Report};
use crate::job::session::{Session, Written};
use crate::syntax::{Kind, WrittenTerms, require_name};
use crate::{Field, Limits, Polynomial, PrimeField, QShift, Shift, Tower};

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

impl GuessKind {
    fn generator(self) -> Option<&'static str> {
        match self {
            Self::Recurrence => Some("S"),
            Self::Differential => Some("D"),
            Self::Q => Some("Q"),
            Self::Algebraic => None,
        }
    }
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
    /// How many of the field's generators are transcendental.
    parameters: usize,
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
        if q.as_ref().is_some_and(|q| k.is_one(q)) {
            return Err(Error::invalid("q must not be 1; leave it out for an ordinary recurrence"));
        }
        let names = self.names(k, kind, q.as_ref())?;
        let guess = match (kind, &q) {
            (_, Some(q)) => guess::recurrence(&QShift::new(k.clone(), q.clone())?, start, &terms, limits)?
                .map(|it| it.numerators().to_vec()),
            (GuessKind::Differential, _) => {
                guess::differential(k, start, &terms, limits)?.map(|it| it.numerators().to_vec())
            }
            (GuessKind::Algebraic, _) => guess::algebraic(k, start, &terms, limits)?.map(|it| it.rows().to_vec()),
            _ => guess::recurrence(&Shift::new(k.clone()), start, &terms, limits)?.map(|it| it.numerators().to_vec()),
        };
        Ok(Outcome { field: k.clone(), kind, start, terms, guess, names, parameters: self.session.parameters().len() })
    }

    /// The letters of the options, or else the first that no term holds.
    fn names<K: Field>(&self, k: &K, kind: GuessKind, q: Option<&K::Element>) -> Result<Names> {
        let mut taken: Vec<_> = k.generators().into_iter().map(|(name, _)| name).collect();
        kind.generator().map_or(Ok(()), |generator| fields::require_no_generator(&taken, generator))?;
        let wishes = if kind == GuessKind::Recurrence { ["n", "k", "m"] } else { ["x", "z", "t"] };
        let variable = self.session.request.var.clone().unwrap_or_else(|| free_name(&wishes, &taken));
        taken.push(variable.clone());
        let given = self.session.request.unknown.as_ref();
        require_name(given.map(String::as_str), "unknown")?;
        if let Some(name) = given.filter(|name| taken.contains(name)) {
            return Err(Error::invalid(format!("{name} cannot be the unknown, since it stands for something else")));
        }
        let is_series = matches!(kind, GuessKind::Differential | GuessKind::Algebraic);
        let term = free_name(&["a", "u", "c"], &taken);
        let usual = if is_series { free_name(&["y", "f", "u"], &taken) } else { term.clone() };
        let unknown = given.cloned().unwrap_or(usual);
        Ok(Names {
            kind: if is_series { Kind::Differential } else { Kind::Shift },
            index: if kind == GuessKind::Recurrence { variable.clone() } else { free_name(&["n", "k", "m"], &taken) },
            coefficient: if is_series { term } else { unknown.clone() },
            q: q.map_or_else(String::new, |q| k.format(q)),
            unknown,
            variable,
            taken: Arc::new(taken),
        })
    }
}
