//! `minors` and `cauchy`.

use std::sync::Arc;

use indicial::syntax::Formula;
use indicial::toeplitz::{self, Band, Verdict};
use indicial::{Bivariate, Error, ErrorKind, Limit};

use crate::args::{CauchyOptions, MinorsOptions};
use crate::failure::{Failure, Locate};
use crate::fields::{self, Job, Scalars};
use crate::generic::Generic;
use crate::report::{Json, Line, Pieces, Report};
use crate::session::{Session, Written};
use crate::table::{self, Table};
use crate::{notation, source};

const SHIFTS: [&str; 2] = ["S1", "S2"];
const PLACE: [&str; 2] = ["x1", "x2"];
/// A recurrence of higher order is shown only if the minors need it.
const LONGEST_SHOWN_RECURRENCE: [u64; 2] = [260, 20];

fn operator<K: Scalars>(written: &Written, k: &K) -> Result<Bivariate<K>, Failure> {
    written.formula.bivariate(k, SHIFTS).within(&written.text)
}

fn parameters<'a>(all: impl IntoIterator<Item = &'a Written>, bound: &[&str]) -> Vec<String> {
    all.into_iter()
        .flat_map(|written| written.formula.parameters())
        .filter(|name| !bound.contains(&name.as_str()))
        .collect()
}

struct Minors<'a> {
    session: &'a Session<'a>,
    options: &'a MinorsOptions,
    /// The diagonals, or the one operator.
    written: Vec<Written>,
}

pub fn minors<'a>(session: &'a Session<'a>, options: &'a MinorsOptions) -> Result<Report, Failure> {
    let inputs = usize::from(options.band.is_none());
    session.expect_inputs(inputs, inputs)?;
    let written = match &options.band {
        Some(band) => session.formulas(band)?,
        None if options.corner.is_none() => session.formulas(&session.texts[0])?,
        None => vec![session.formula(&session.texts[0], None, &SHIFTS)?],
    };
    fields::run_over(&fields::tower(session, parameters(&written, &SHIFTS))?, Minors { session, options, written })
}

impl Job for Minors<'_> {
    fn run<K: Scalars>(self, k: &K) -> Result<Report, Failure> {
        let Self { session, options, written } = self;
        let band = match (options.corner, options.lower) {
            (Some(corner), _) => Band::of_operator(&operator(&written[0], k)?, corner)?,
            (None, Some(lower)) => Band::new(k, written.iter().map(|t| t.value(k)).collect::<Result<_, _>>()?, lower)?,
            (None, None) => return Err(Failure::invalid("give --band with --lower, or an operator with --corner")),
        };
        let (limits, [lower, upper], mut report) = (session.limits(), band.bandwidths(), Report::default());
        limits.check(Limit::Order, lower + upper, "the width of the band")?;
        session.done_reading();
        let diagonals: Vec<_> = band.diagonals().iter().map(|t| k.format(t)).collect();
        report
            .heading("Band")
            .prose(format!("{}, with {lower} below the main diagonal and {upper} above", notation::list(&diagonals)));
        let mut generic = Generic::new(session, k);
        let last = match options.extent.nth {
            Some(order) => {
                let order =
                    usize::try_from(order).map_err(|_| Failure::invalid("the order of a minor cannot be negative"))?;
                let value = vec![band.minor(order, limits)?];
                generic.scalars(&value);
                let value = Pieces::elements(k, value);
                report
                    .heading("Leading minor")
                    .formula(format!("$D({order})$ = "), value.clone(), "")
                    .set("value", value);
                0
            }
            None => {
                let minors = band.minors(options.extent.count, limits)?;
                generic.scalars(&minors);
                let minors = Pieces::elements(k, minors);
                report
                    .heading("Leading minors")
                    .lines
                    .push(Line::Rows(minors.map(|i, minor| format!("D({}) = {minor}", i + 1))));
                report.set("minors", Json::Strings(minors));
                options.extent.count
            }
        };
        report.heading("Recurrence, from $D(0) = 1$ on").set("recurrence", Json::Null);
        let is_short =
            band.recurrence_order() <= LONGEST_SHOWN_RECURRENCE[usize::from(!session.parameters().is_empty())];
        match is_short
            .then(|| band.recurrence(limits).ok())
            .flatten()
            .inspect(|recurrence| _ = generic.operator(recurrence))
            .map(|recurrence| notation::operator(recurrence, "x"))
        {
            Some(recurrence) => report.formula("", recurrence.clone(), "").set("recurrence", recurrence),
            None => report.note(format!("the recurrence has order up to {}, and is left out", band.recurrence_order())),
        };
        // The search always goes well past the minors that are printed.
        let (verdict, reason, first_zero) = match band
            .verdict(&limits.clone().with(Limit::Effort, limits.get(Limit::Effort).max(4 * last as u64)))?
        {
            Verdict::Singular { first_zero } => {
                ("singular", format!("the minor of order {first_zero} is 0, and none before it is"), Some(first_zero))
            }
            Verdict::Nonsingular { reason } => ("nonsingular", reason, None),
            Verdict::Undecided { searched } => {
                report.set("searched", searched);
                (
                    "undecided",
                    format!("no minor up to order {searched} is 0, and no criterion applies to the rest"),
                    None,
                )
            }
            _ => return Err(Failure::unsupported("this verdict is unknown to the command")),
        };
        report.heading("Verdict for all orders").prose(format!("{verdict}: {reason}"));
        report
            .set("verdict", verdict)
            .set("reason", reason)
            .set("first_zero", first_zero)
            .append(generic.report(session));
        Ok(report)
    }
}

enum Data {
    Formula(Box<Written>),
    Table(Table),
}

struct Cauchy<'a> {
    session: &'a Session<'a>,
    options: &'a CauchyOptions,
    operator: Written,
    right: Written,
    data: Data,
}

pub fn cauchy<'a>(session: &'a Session<'a>, options: &'a CauchyOptions) -> Result<Report, Failure> {
    session.expect_inputs(1, 1)?;
    let (left, right) = match (session.texts[0].split_once('='), &options.rhs) {
        (Some(_), Some(_)) => return Err(Failure::invalid("give the right side after = or with --rhs, not both")),
        (Some((left, right)), None) => (left, right.trim_start_matches('=')),
        (None, right) => (session.texts[0].as_str(), right.as_deref().unwrap_or("0")),
    };
    let (operator, right) = (session.formula(left, None, &SHIFTS)?, session.formula(right, None, &PLACE)?);
    let mut names = [parameters([&operator], &SHIFTS), parameters([&right], &PLACE)].concat();
    let data = match (&options.initial, &options.initial_file) {
        (Some(text), _) => Data::Formula(session.formula(text, None, &PLACE)?.into()),
        (None, Some(path)) => {
            let is_known =
                |name: &String| names.contains(name) || session.extensions().iter().any(|(root, _)| root == name);
            let is_value = |cell: &str| {
                Formula::read(cell, None, &[], session.limits())
                    .is_ok_and(|formula| formula.parameters().iter().all(is_known))
            };
            Data::Table(table::read(&source::read(path, session.limits())?, is_value)?)
        }
        (None, None) => return Err(Failure::invalid("give the initial data with --initial or --initial-file")),
    };
    if let Data::Formula(written) = &data {
        names.extend(parameters([&**written], &PLACE));
    }
    fields::run_over(&fields::tower(session, names)?, Cauchy { session, options, operator, right, data })
}

impl Job for Cauchy<'_> {
    fn run<K: Scalars>(self, k: &K) -> Result<Report, Failure> {
        let (session, CauchyOptions { corner, size, .. }) = (self.session, self.options);
        let operator = operator(&self.operator, k)?;
        session.done_reading();
        let placed = |place: String, error: Error| Error::new(error.kind(), format!("{place}: {error}"));
        let at = |written: &Written, x1: usize, x2: usize| {
            let value = written.formula.at(&[(PLACE[0], x1 as i64), (PLACE[1], x2 as i64)]).value(k);
            value.map_err(|error| placed(format!("{} at x1 = {x1}, x2 = {x2}", written.text.trim()), error))
        };
        let initial = |x1: usize, x2: usize| match &self.data {
            Data::Formula(written) => at(written, x1, x2),
            Data::Table(table) => {
                let missing =
                    || Error::new(ErrorKind::InvalidInput, format!("the table has no value for x1 = {x1}, x2 = {x2}"));
                let (line, cell) = table.get(&[x1, x2]).ok_or_else(missing)?;
                Formula::read(cell, None, &[], session.limits())
                    .and_then(|formula| formula.value(k))
                    .map_err(|error| placed(format!("line {line} of the table"), error))
            }
        };
        let values =
            toeplitz::cauchy(&operator, *corner, *size, initial, |x1, x2| at(&self.right, x1, x2), session.limits())?;
        let mut generic = Generic::new(session, k);
        generic.scalars(values.iter().flatten());
        let rows: Arc<Vec<_>> = Arc::new(values.into_iter().map(|row| Pieces::elements(k, row)).collect());
        let mut report = Report::default();
        report.heading("Equation").prose(format!(
            "$({})*f = {}$, with the corner ({}, {})",
            operator.format(SHIFTS[0], SHIFTS[1]),
            self.right.formula,
            corner[0],
            corner[1]
        ));
        report
            .heading("Values, one row for each $x1$")
            .set("values", Json::list(rows.iter().cloned().map(Json::Strings)));
        let row = move |x1: usize| (0..rows[x1].count).map(&*rows[x1].piece).collect::<Vec<_>>().join(", ");
        report.lines.push(Line::Rows(Pieces::new(size + 1, row)));
        report.append(generic.report(session));
        Ok(report)
    }
}
