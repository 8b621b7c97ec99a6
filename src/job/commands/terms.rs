//! `terms`.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::job::algebra::{Algebra, transfer};
use crate::job::equations::{Needs, OnEquations, Values};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::poly::roots::RationalElements;
use crate::sequence::Sequence;
use crate::syntax::Kind;

command! {
    /// Terms of the sequence that a recurrence defines
    #[example = "terms \"a(n) = a(n-1) + a(n-2)\" --initial 0,1 --count 10"]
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
    }
}

impl OnEquations for Terms {
    fn needs(&self) -> Needs<'_> {
        Needs { default_kind: Kind::Shift, initial: self.initial.as_deref(), values: Values::Used, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let extent = Extent::new(self.count, self.nth)?;
        let mut sequence = sequence(problem, self.initial.as_deref(), self.start)?;
        match extent {
            Extent::First(count) => problem.report("Terms", |generic| rows(problem, sequence, count, generic)),
            Extent::Only(index) => problem.report("Term", |generic| {
                let value = (sequence.term(index)?, sequence);
                generic.divides(&value, move |(term, sequence)| sequence.denominator_parts(term, index));
                let (mut section, value) = (Report::default(), Pieces::elements(problem.field(), vec![value.0]));
                section.set("value", value.clone()).formula(
                    format!("${}({index})$ = ", problem.names.unknown),
                    value,
                    "",
                );
                Ok(section)
            }),
        }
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

/// The sequence with the values from the options and from the equation.
pub(super) fn sequence<K: Scalars>(
    problem: &Problem<'_, K>,
    initial: Option<&str>,
    start: Option<i64>,
) -> Result<Sequence<K>> {
    let Algebra::Shift(shift) = &problem.algebra else {
        return Err(Error::unsupported(
            "this command takes a recurrence; series gives the coefficients for other equations",
        ));
    };
    let (k, first) = (problem.field(), start.unwrap_or(0));
    let listed = initial.map(|list| problem.session.formulas(list)).transpose()?.unwrap_or_default();
    let mut given = BTreeMap::new();
    for (offset, written) in (0..).zip(&listed) {
        given.insert(first.saturating_add(offset), written.value(k)?);
    }
    for value in &problem.values {
        let index =
            k.to_integer(&value.point).and_then(|index| i64::try_from(index).ok()).filter(|_| value.derivative == 0);
        let index =
            index.ok_or_else(|| Error::invalid("an initial value of a sequence needs a whole number as its index"))?;
        if given.insert(index, value.value.clone()).is_some_and(|other| other != value.value) {
            return Err(Error::invalid(format!(
                "the initial values are impossible: index {index} has two different ones"
            )));
        }
    }
    let (equation, holds_from) =
        (transfer(problem.equation()?, shift), problem.inputs[0].holds_from(&problem.algebra)?);
    let first = start.or(given.keys().next().copied()).unwrap_or(0);
    let sequence = Sequence::from_values(equation, first, given, holds_from, problem.limits())?;
    let restart = |n: &i64| {
        format!(
            "the given terms do not satisfy the recurrence at {} = {n}, where its leading coefficient vanishes",
            problem.names.variable
        )
    };
    problem.session.progress.warn(&sequence.restarts().iter().map(restart).collect::<Vec<_>>());
    Ok(sequence)
}

pub(super) fn rows<K: Scalars>(
    problem: &Problem<'_, K>,
    sequence: Sequence<K>,
    count: usize,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let (start, name) = (sequence.start(), problem.names.unknown.clone());
    let terms = sequence.into_terms(count)?;
    generic.scalars(&terms);
    let terms = Pieces::elements(problem.field(), terms);
    let mut report = Report::default();
    report.lines.push(Line::Rows(terms.map(move |i, term| format!("{name}({}) = {term}", start + i as i64))));
    report.set("start", start).set("terms", Json::Strings(terms));
    Ok(report)
}
