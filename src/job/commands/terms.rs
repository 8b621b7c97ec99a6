//! `terms`.

use std::collections::BTreeMap;

use crate::Shift;
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::job::Locate;
use crate::job::equations::{Needs, OnEquations, Recurrences, Values};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::in_basis::transfer;
use crate::job::notation::Names;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::job::session::Session;
use crate::ore::Standard;
use crate::plot::{SequencePlot, Wide};
use crate::poly::roots::RationalElements;
use crate::sequence::{Pointwise, Sequence, position};
use crate::syntax::{Input, Kind, Wishes};

command! {
    /// Terms of the sequence that a recurrence defines
    #[example = "terms \"a(n) = a(n-1) + a(n-2)\" --initial 0,1 --count 10"]
    #[doctest(
        task = "get the 50th Fibonacci number",
        inputs = ["a(n) = a(n-1) + a(n-2)"],
        options = { initial = Some("0, 1".into()), nth = Some(50) },
        answer = { "value": "12586269025" },
    )]
    Terms {
        /// The first terms, with commas between them; or give them with the equation, as a(0) = 1
        #[arg(long, value_name = "A,B,..")]
        initial: Option<String>,
        /// The index of the first term [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
        /// How many, from the first on [default: 10]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        count: Option<usize>,
        /// Only the one with this index
        #[arg(long, value_name = "N", value_parser = flags::index)]
        nth: Option<i64>,
        /// Draw the terms, for [`Report::plot`]
        #[arg(skip)]
        plot: bool,
    }
}

impl OnEquations for Terms {
    fn needs(&self) -> Needs<'_> {
        Needs { recurrences: Recurrences::AnyCoefficients, ..needs(self.initial.as_deref(), self.start) }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let given = Given::read(problem, self.initial.as_deref(), self.start)?;
        let (first, extent) = self.wanted(problem.inputs[0].wishes(), given.start)?;
        if self.plot && matches!(extent, Extent::Only(_)) {
            return Err(Error::invalid("--plot draws a run of terms, so give --count and not --nth or a single index"));
        }
        let (terms, late_start) = Source::new(problem, given)?;
        let mut picture = None;
        let mut report = match extent {
            Extent::First(count) => problem.report("Terms", |generic| {
                let terms = terms.run(problem, first, count)?;
                picture = self.plot.then(|| draw(problem, first, &terms)).transpose()?;
                Ok(rows(problem, first, terms, generic))
            }),
            Extent::Only(index) => problem.report("Term", |generic| {
                let value = Pieces::elements(problem.field(), vec![terms.only(problem, index, generic)?]);
                let (mut section, label) = (Report::default(), format!("${}({index})$ = ", problem.names.unknown));
                section.set("value", value.clone()).formula(label, value, "");
                Ok(section)
            }),
        }?;
        report.plot = picture;
        tell_late_start(problem.session, &problem.names, late_start, &mut report);
        Ok(report)
    }
}

impl Terms {
    /// The first index to show and the extent: as the options say, or else the input.
    fn wanted(&self, wishes: &Wishes, start: i64) -> Result<(i64, Extent)> {
        let first = wishes.first.unwrap_or(start);
        let extent = match wishes.last.filter(|_| self.count.is_none() && self.nth.is_none()) {
            Some(last) if wishes.first == Some(last) && last != start => Extent::new(None, Some(last))?,
            Some(last) => Extent::First(usize::try_from(last.saturating_sub(first).saturating_add(1)).unwrap_or(0)),
            None => Extent::new(self.count, self.nth)?,
        };
        Ok((first, extent))
    }
}

pub(super) fn needs(initial: Option<&str>, start: Option<i64>) -> Needs<'_> {
    Needs { default_kind: Kind::Shift, initial, start, values: Values::Used, ..Needs::default() }
}

/// The first terms for an overview, on one line.
pub(super) fn first_terms<K: Scalars>(
    problem: &Problem<'_, K>,
    count: usize,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let given = Given::read(problem, None, None)?;
    let first = problem.inputs[0].wishes().first.unwrap_or(given.start);
    let (source, late_start) = Source::new(problem, given)?;
    let mut report = rows(problem, first, source.run(problem, first, count)?, generic);
    if let Some(Json::Strings(terms)) = report.get("terms").filter(|_| count > 0).cloned() {
        let line = Pieces::one(move || (0..terms.count).map(&*terms.piece).collect::<Vec<_>>().join(", "));
        report.lines =
            vec![Line::Formula(format!("from ${}({first})$ on: ", problem.names.unknown), line, String::new())];
    }
    tell_late_start(problem.session, &problem.names, late_start, &mut report);
    Ok(report)
}

enum Source<'a, K: Scalars> {
    Sequence(Sequence<K>),
    Pointwise(Pointwise<'a, K>, Given<K>),
}

impl<'a, K: Scalars> Source<'a, K> {
    /// With the first index at which the recurrence is used, if the given terms make it start late.
    fn new(problem: &'a Problem<'_, K>, given: Given<K>) -> Result<(Self, Option<i64>)> {
        Ok(match problem.pointwise()? {
            Some(recurrence) => {
                let text = &problem.session.texts[0];
                let late_start = recurrence.late_start(given.start, &given.terms).within(text)?;
                check_start(
                    problem.session,
                    &problem.inputs[0],
                    late_start,
                    &recurrence.restarts(given.start, &given.terms, problem.limits()).within(text)?,
                )?;
                (Self::Pointwise(recurrence, given), late_start)
            }
            None => sequence(problem, given).map(|(sequence, late_start)| (Self::Sequence(sequence), late_start))?,
        })
    }

    /// `count` terms from the index `first` on.
    fn run(self, problem: &Problem<'_, K>, first: i64, count: usize) -> Result<Vec<K::Element>> {
        let start = match &self {
            Self::Sequence(sequence) => sequence.start(),
            Self::Pointwise(_, given) => given.start,
        };
        let skipped = position(start, first)?;
        let mut terms = match self {
            Self::Sequence(sequence) => sequence.into_terms(count.saturating_add(skipped))?,
            Self::Pointwise(recurrence, given) => recurrence
                .terms(start, &given.terms, count.saturating_add(skipped), problem.limits())
                .within(&problem.session.texts[0])?,
        };
        terms.drain(..skipped);
        Ok(terms)
    }

    fn only(self, problem: &Problem<'_, K>, index: i64, generic: &mut Generic<K>) -> Result<K::Element> {
        if let Self::Sequence(mut sequence) = self {
            let value = (sequence.term(index)?, sequence);
            generic.divides(&value, move |(term, sequence)| sequence.denominator_parts(term, index));
            return Ok(value.0);
        }
        let term = self.run(problem, index, 1)?.remove(0);
        generic.scalars([&term]);
        Ok(term)
    }
}

/// Which terms are asked for.
pub(super) enum Extent {
    First(usize),
    Only(i64),
}

impl Extent {
    pub(super) fn new(count: Option<usize>, nth: Option<i64>) -> Result<Self> {
        match (count, nth) {
            (Some(_), Some(_)) => Err(Error::invalid("give --count or --nth, not both")),
            // A longer number on the command line arrives as the greatest one.
            (None, Some(i64::MAX)) => {
                Err(Error::unsupported("the index is too large: it exceeds the fixed limit of 2^63 - 2"))
            }
            (None, Some(index)) => Ok(Self::Only(index)),
            (count, None) => Ok(Self::First(count.unwrap_or(10))),
        }
    }
}

/// The terms that the options and the equation give.
pub(super) struct Given<K: Scalars> {
    start: i64,
    terms: BTreeMap<i64, K::Element>,
}

impl<K: Scalars> Given<K> {
    pub(super) fn count(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn read(problem: &Problem<'_, K>, initial: Option<&str>, start: Option<i64>) -> Result<Self> {
        shift_algebra(problem)?;
        let (k, mut terms) = (problem.field(), BTreeMap::new());
        let listed = initial.map(|list| problem.session.formulas(list)).transpose()?.unwrap_or_default();
        for (offset, written) in (0..).zip(&listed) {
            terms.insert(start.unwrap_or(0).saturating_add(offset), written.value(k)?);
        }
        for value in &problem.values {
            let index = k
                .to_integer(&value.point)
                .and_then(|index| i64::try_from(index).ok())
                .filter(|_| value.derivative == 0);
            let index = index.ok_or_else(|| {
                Error::invalid(format!(
                    "an initial value of a sequence needs a whole number as its index here, not {}",
                    k.format(&value.point)
                ))
            })?;
            if terms.insert(index, value.value.clone()).is_some_and(|other| other != value.value) {
                return Err(Error::invalid(format!(
                    "the initial values are impossible: index {index} has two different ones"
                )));
            }
        }
        // Terms before a given start may feed the recurrence, if the input says that they are not shown.
        let start = start.filter(|start| problem.inputs[0].wishes().first != Some(*start));
        Ok(Self { start: start.or(terms.keys().next().copied()).unwrap_or(0), terms })
    }
}

fn shift_algebra<'a, K: Scalars>(problem: &'a Problem<'_, K>) -> Result<&'a Shift<K>> {
    match &problem.algebra {
        Standard::Shift(shift) => Ok(shift),
        _ => Err(Error::unsupported(
            "this command takes a recurrence; series gives the coefficients for other equations",
        )),
    }
}

/// The sequence, and the first index at which the recurrence is used if the given terms make it start late.
pub(super) fn sequence<K: Scalars>(problem: &Problem<'_, K>, given: Given<K>) -> Result<(Sequence<K>, Option<i64>)> {
    let equation = transfer(problem.equation()?, shift_algebra(problem)?);
    let (sequence, late_start) = match problem.inputs[0].holds_from(&problem.algebra)? {
        None => Sequence::with_late_start(equation, given.start, given.terms, problem.limits())?,
        stated => (Sequence::from_values(equation, given.start, given.terms, stated, problem.limits())?, None),
    };
    check_start(problem.session, &problem.inputs[0], late_start, &sequence.restarts())?;
    Ok((sequence, late_start))
}

/// The same from the first index that is to be shown.
pub(super) fn shown_sequence<K: Scalars>(
    problem: &Problem<'_, K>,
    given: Given<K>,
) -> Result<(Sequence<K>, Option<i64>)> {
    let first = problem.inputs[0].wishes().first.unwrap_or(given.start);
    let (sequence, late_start) = sequence(problem, given)?;
    Ok((sequence.starting_at(first)?, late_start))
}

pub(in crate::job) fn check_start(
    session: &Session<'_>,
    input: &Input,
    late_start: Option<i64>,
    restarts: &[i64],
) -> Result<()> {
    let n = input.variable();
    if late_start.is_some() && input.holds_throughout() {
        return Err(Error::invalid(format!(
            "the initial values are impossible: they do not satisfy the recurrence for all {n}"
        )));
    }
    let restart = |at: &i64| {
        format!("the given terms do not satisfy the recurrence at {n} = {at}, where its leading coefficient vanishes")
    };
    session.progress.warn(&restarts.iter().map(restart).collect::<Vec<_>>());
    Ok(())
}

pub(in crate::job) fn tell_late_start(
    session: &Session<'_>,
    names: &Names,
    late_start: Option<i64>,
    report: &mut Report,
) {
    let Some(index) = late_start else { return };
    let term = format!("{}({index})", names.unknown);
    session
        .progress
        .warn(&[format!("the given terms do not all satisfy the recurrence, so it is used only from {term} on")]);
    report.set("recurrence_from", index);
}

fn rows<K: Scalars>(problem: &Problem<'_, K>, start: i64, terms: Vec<K::Element>, generic: &mut Generic<K>) -> Report {
    generic.scalars(&terms);
    let (terms, name) = (Pieces::elements(problem.field(), terms), problem.names.unknown.clone());
    let mut report = Report::default();
    report.lines.push(Line::Rows(terms.map(move |i, term| format!("{name}({}) = {term}", start + i as i64))));
    report.set("start", start).set("terms", Json::Strings(terms));
    report
}

fn draw<K: Scalars>(problem: &Problem<'_, K>, start: i64, terms: &[K::Element]) -> Result<String> {
    let Names { variable, unknown, .. } = &problem.names;
    let approximate = |(offset, term): (i64, &K::Element)| {
        checkpoint();
        problem.field().to_rational(term).map(|number| Wide::from(&number)).ok_or_else(|| {
            let index = start.saturating_add(offset);
            Error::unsupported(format!(
                "a plot needs rational terms without parameters, and {unknown}({index}) is not one"
            ))
        })
    };
    let terms = (0..).zip(terms).map(approximate).collect::<Result<_>>()?;
    SequencePlot { title: &problem.session.texts[0], names: [variable, unknown], start, terms }.draw()
}
