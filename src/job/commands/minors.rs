//! `minors`.

use super::Task;
use super::terms::Extent;
use crate::closed_form::Recurrence;
use crate::control::scope;
use crate::error::{Error, Result};
use crate::job::answer;
use crate::job::fields::{self, Ground, OverField, Scalars};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::{Generic, list_later};
use crate::job::report::{Json, Line, Pieces, Report};
use crate::job::session::{Session, Written};
use crate::job::{self, Locate, notation};
use crate::toeplitz::{Band, Verdict};
use crate::{Bivariate, Field, Limit, Tower};

pub(super) const SHIFTS: [&str; 2] = ["S1", "S2"];
/// A recurrence of higher order is shown only if the minors need it.
const LONGEST_SHOWN_RECURRENCE: [u64; 2] = [260, 20];
/// Beyond this order, without and with parameters, a closed form fills pages.
const LONGEST_SOLVED_RECURRENCE: [u64; 2] = [10, 4];

pub(super) fn operator<K: Scalars>(written: &Written, k: &K) -> Result<Bivariate<K>> {
    written.formula.bivariate(k, SHIFTS).within(&written.text)
}

pub(super) fn parameters<'a>(all: impl IntoIterator<Item = &'a Written>, bound: &[&str]) -> Vec<String> {
    all.into_iter()
        .flat_map(|written| written.formula.parameters())
        .filter(|name| !bound.contains(&name.as_str()))
        .collect()
}

command! {
    /// Leading minors of a banded Toeplitz matrix, and whether any vanishes
    #[example = "minors --band 1,10,8,7 --lower 1 --count 6"]
    #[doctest(
        task = "find the first singular block of a Cauchy problem",
        inputs = ["S1^2 + S1*S2 + S2^2"],
        options = { corner = Some([1, 1]), count = Some(4) },
        answer = { "minors": ["1", "0", "-1", "-1"], "first_zero": 2 },
    )]
    Minors {
        /// The diagonals, from the lowest to the highest
        #[arg(long, value_name = "T,..")]
        band: Option<String>,
        /// How many of them lie below the main diagonal
        #[arg(long, value_name = "L", value_parser = flags::count)]
        lower: Option<usize>,
        /// The corner, if the input is an operator in S1 and S2
        #[arg(long, value_name = "L,K", value_parser = flags::corner)]
        corner: Option<[usize; 2]>,
        /// How many, from the first on [default: 10]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        count: Option<usize>,
        /// Only the one with this index
        #[arg(long, value_name = "N", value_parser = flags::index)]
        nth: Option<i64>,
    }
}

impl Task for Minors {
    fn input_count(&self) -> std::ops::RangeInclusive<usize> {
        if self.band.is_some() { 0..=0 } else { 1..=1 }
    }

    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let shape = match (&self.band, self.lower, self.corner) {
            (Some(list), Some(lower), None) => Shape::Diagonals(session.formulas(list)?, lower),
            (None, Some(lower), None) => Shape::Diagonals(session.formulas(&session.texts[0])?, lower),
            (None, None, Some(corner)) => {
                Shape::Operator(session.formula(&session.texts[0], None, &SHIFTS)?.into(), corner)
            }
            _ => return Err(Error::invalid("give --band with --lower, or an operator with --corner")),
        };
        let names = match &shape {
            Shape::Diagonals(written, _) => parameters(written, &SHIFTS),
            Shape::Operator(written, _) => parameters([&**written], &SHIFTS),
        };
        let extent = Extent::new(self.count, self.nth)?;
        let tower = &fields::tower(session, names)?;
        fields::run_over(tower, Matrix { session, tower, shape, extent })
    }
}

enum Shape {
    /// With the number of those below the main one.
    Diagonals(Vec<Written>, usize),
    /// With its corner.
    Operator(Box<Written>, [usize; 2]),
}

struct Matrix<'a> {
    session: &'a Session<'a>,
    tower: &'a Tower<Ground>,
    shape: Shape,
    extent: Extent,
}

impl OverField for Matrix<'_> {
    fn run<K: Scalars>(self, k: &K) -> Result<Report> {
        let (session, limits) = (self.session, self.session.limits());
        let band = match &self.shape {
            Shape::Operator(written, corner) => Band::of_operator(&operator(written, k)?, *corner)?,
            Shape::Diagonals(written, lower) => {
                Band::new(k, written.iter().map(|t| t.value(k)).collect::<Result<_>>()?, *lower)?
            }
        };
        let ([lower, upper], mut report) = (band.bandwidths(), Report::default());
        limits.check(Limit::Order, lower + upper, "the width of the band")?;
        session.progress.done_reading();
        let diagonals: Vec<_> = band.diagonals().iter().map(|t| k.format(t)).collect();
        report
            .heading("Band")
            .prose(format!("{}, with {lower} below the main diagonal and {upper} above", notation::list(&diagonals)));
        let mut generic = Generic::new(session, k);
        let (section, known) = self.minors(k, &band, &report, &mut generic)?;
        report.append(section);
        self.offer(&report, &known);
        report.append(self.recurrence(&band, &mut generic));
        self.offer(&report, &known);
        report.append(self.closed_form(&band)?);
        self.offer(&report, &known);
        // The search always goes well past the minors that are printed.
        let printed = if let Extent::First(count) = self.extent { count as u64 } else { 0 };
        let effort = limits.get(Limit::Effort).max(4 * printed);
        let verdict = band.verdict(&limits.clone().with(Limit::Effort, effort))?;
        report.append(verdict_section(&verdict, "no criterion applies to the rest")).append(generic.report(session));
        Ok(report)
    }
}

impl Matrix<'_> {
    fn offer(&self, so_far: &Report, known: &Verdict) {
        let minors = if let Extent::First(_) = self.extent { "minors" } else { "value" };
        let verdict = verdict_section(known, "the rest was not settled");
        self.session.offer(so_far.clone().append(verdict), &[minors, "recurrence", "closed_form"]);
    }

    /// The minors that were asked for, and what they show by themselves.
    fn minors<K: Scalars>(
        &self,
        k: &K,
        band: &Band<K>,
        before: &Report,
        generic: &mut Generic<K>,
    ) -> Result<(Report, Verdict)> {
        /// Under a deadline, these many minors are offered first. That little is quick to print, too.
        const FIRST_COUNTS: [usize; 2] = [10, 100];
        let (limits, mut section) = (self.session.limits(), Report::default());
        let count = match self.extent {
            Extent::First(count) => count,
            Extent::Only(order) => {
                let order =
                    usize::try_from(order).map_err(|_| Error::invalid("the order of a minor cannot be negative"))?;
                let value = vec![band.minor(order, limits)?];
                generic.scalars(&value);
                let value = Pieces::elements(k, value);
                section
                    .heading("Leading minor")
                    .formula(format!("$D({order})$ = "), value.clone(), "")
                    .set("value", value);
                return Ok((section, Verdict::of_first(k, &[])));
            }
        };
        for first in FIRST_COUNTS.into_iter().filter(|first| scope::has_deadline() && 2 * first <= count) {
            let Ok(minors) = band.minors(first, limits) else { break };
            let known = Verdict::of_first(k, &minors);
            self.offer(before.clone().append(list(k, minors)), &known);
        }
        let minors = band.minors(count, limits)?;
        generic.scalars(&minors);
        let known = Verdict::of_first(k, &minors);
        Ok((list(k, minors), known))
    }

    fn recurrence<K: Scalars>(&self, band: &Band<K>, generic: &mut Generic<K>) -> Report {
        let (order, mut section) = (band.recurrence_order(), Report::default());
        section.heading("Recurrence, from $D(0) = 1$ on").set("recurrence", Json::Null);
        let is_short = order <= LONGEST_SHOWN_RECURRENCE[usize::from(!self.session.parameters().is_empty())];
        if is_short && let Ok(recurrence) = band.recurrence(self.session.limits()) {
            generic.operator(&recurrence);
            let recurrence = notation::operator(recurrence, "x");
            section.formula("", recurrence.clone(), "").set("recurrence", recurrence);
        } else {
            section.note(format!("the recurrence has order up to {order}, and is left out"));
        }
        section
    }

    fn closed_form<K: Scalars>(&self, band: &Band<K>) -> Result<Report> {
        let (limits, parameters, mut section) = (self.session.limits(), self.session.parameters(), Report::default());
        section.heading("Closed form").set("closed_form", Json::Null);
        let longest = LONGEST_SOLVED_RECURRENCE[usize::from(!parameters.is_empty())];
        if band.recurrence_order() > longest {
            section.prose(format!("not sought, since the order of the recurrence may exceed {longest}"));
            return Ok(section);
        }
        let taken: Vec<_> = self.tower.generators().into_iter().map(|(name, _)| name).collect();
        let p = notation::free_name(&["p", "n", "m"], &taken);
        let found = Recurrence::of_minors(band, &p, limits).and_then(|own| own.solve_in_tower(self.tower, limits));
        match found.map(|found| (found.valid_from(), found.solution().cloned())) {
            Ok((first, Some(formula))) => {
                let range = if first > 1 { format!("  for ${p}$ from {first} on") } else { String::new() };
                section.typeset(format!("$D({p})$ = "), &formula, range).set("closed_form", answer::in_json(&formula));
                section.set("closed_form_variable", p).set("closed_form_from", first);
                let divisors = answer::divisors(&[formula], parameters);
                list_later(&mut section, "closed_form_divided_by", ["It divides by ", "."], move || divisors.clone());
            }
            Ok(_) => _ = section.prose("not found"),
            Err(error) if error.is_refusal() => _ = section.prose(format!("skipped: {}", job::message(&error))),
            Err(error) => return Err(error),
        }
        Ok(section)
    }
}

fn list<K: Scalars>(k: &K, minors: Vec<K::Element>) -> Report {
    let (mut section, minors) = (Report::default(), Pieces::elements(k, minors));
    section.heading("Leading minors").lines.push(Line::Rows(minors.map(|i, minor| format!("D({}) = {minor}", i + 1))));
    section.set("minors", Json::Strings(minors));
    section
}

/// `rest` says why an undecided verdict goes no further.
fn verdict_section(verdict: &Verdict, rest: &str) -> Report {
    let mut section = Report::default();
    let (name, reason, first_zero) = match verdict {
        Verdict::Singular { first_zero } => {
            ("singular", format!("the minor of order {first_zero} is 0, and none before it is"), Some(*first_zero))
        }
        Verdict::Nonsingular { reason } => ("nonsingular", reason.clone(), None),
        Verdict::Undecided { searched } => {
            section.set("searched", *searched);
            ("undecided", format!("no minor up to order {searched} is 0, and {rest}"), None)
        }
    };
    section.heading("Verdict for all orders").prose(format!("{name}: {reason}"));
    section.set("verdict", name).set("reason", reason).set("first_zero", first_zero);
    section
}
