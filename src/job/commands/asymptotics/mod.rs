//! `asymptotics`.

mod growth;
mod listing;

use listing::Listing;

use super::Task;
use crate::asymptotics::{self, Expansions, FormalSolution, Writing};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Constant, Formula};
use crate::job::answer::{self, in_json};
use crate::job::balls::DEFAULT_DIGITS;
use crate::job::equations::{self, Equations, Needs, Values};
use crate::job::fields::{Ground, Scalars};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::{distinct, list_later};
use crate::job::problem::Problem;
use crate::job::report::Report;
use crate::job::session::Session;
use crate::job::{Basis, Locate};
use crate::solve::Solutions;
use crate::syntax::Kind;
use crate::tower::denominators;
use crate::{End, Field, Limits, Tower};

command! {
    /// All formal solutions at a point or at infinity, and how a sequence grows
    #[example = "asymptotics \"(n+1)*u(n+1) = (4*n+2)*u(n), u(0) = 1\" --terms 4"]
    #[doctest(
        task = "expand Airy's functions at infinity",
        inputs = ["y'' = x*y"],
        answer = { "count": 2, "ramification": 2 },
    )]
    Asymptotics {
        /// How many terms of each series, in steps of 1/ramification [default: 8]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        terms: Option<usize>,
        /// Expand at this point instead of infinity, such as 0, a or sqrt(2)
        #[arg(long, value_name = "A")]
        at: Option<String>,
        /// The first terms of a sequence, with commas between them; or give them with the equation, as a(0) = 1
        #[arg(long, value_name = "A,B,..")]
        initial: Option<String>,
        /// The index of the first term [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
        /// The radius of a sequence's constant is at most 10^-N, relative to a value above 1
        #[arg(long, value_name = "N", value_parser = flags::count)]
        digits: usize = DEFAULT_DIGITS,
    }
}

type Numbers = Tower<Ground>;
type Found = Solutions<Numbers, FormalSolution<Numbers>>;

impl Task for Asymptotics {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        let (at, initial) = (Some(self.at.as_deref()), self.initial.as_deref());
        let needs =
            Needs { at, is_asymptotic: true, initial, start: self.start, values: Values::Shown, ..Needs::default() };
        let equations = equations::read(session, needs)?;
        equations.over_tower(&|problem| self.answer(&equations, problem))
    }
}

impl Asymptotics {
    fn answer(&self, equations: &Equations<'_>, problem: &Problem<'_, Numbers>) -> Result<Report> {
        if problem.basis() != Basis::usual(&problem.algebra) && problem.basis() != Basis::Power {
            return Err(Error::undefined("formal solutions are series in powers; this command takes no --basis"));
        }
        let end = if problem.at_infinity { End::Descending } else { End::Ascending };
        let found = solutions(problem, end, problem.limits())?;
        let point =
            (end == End::Ascending).then(|| equations.restore(&Formula::element(problem.field(), &problem.centre)));
        let variable = Formula::symbol(&problem.names.variable) - point.clone().unwrap_or_else(|| 0.into());
        let terms = problem.series_terms(self.terms);
        let expansions = Writing { variable: &variable, meaning: &|f| equations.restore(f) }.all(&found, terms)?;
        check_names(&expansions, problem.session.parameters())?;

        let mut report = problem.understood()?;
        let mut listing = Listing::new(&problem.names, &expansions);
        let mut section = listing.solutions(point.as_ref(), terms);
        if !problem.has_series() && problem.equation()?.operator().ord() > expansions.basis.len() {
            section.note("the lowest shift is not 0, so the solutions are fewer than the highest one");
        }
        let has_values = !problem.values.is_empty() || self.initial.is_some();
        if has_values && (problem.names.kind == Kind::Shift || self.initial.is_some()) {
            problem.session.offer(report.clone().append(section.clone()), &growth::KEYS);
            let closed_form = || answer::sequences::quick_formula(equations);
            report.append(growth::section(
                equations,
                problem,
                &found,
                &closed_form,
                &mut listing,
                self.digits,
                problem.limits(),
            )?);
        } else if has_values {
            section.note("these expansions do not use the initial values");
        }
        listing.tell_roots(&mut section);
        report.append(section).append(parameters(equations, &found, &expansions));
        Ok(report)
    }
}

fn solutions(problem: &Problem<'_, Numbers>, end: End, limits: &Limits) -> Result<Found> {
    let centre = if end == End::Ascending { problem.centre.clone() } else { problem.field().zero() };
    if problem.has_series() && problem.names.kind != Kind::Shift {
        let equation = problem.inputs[0].series_equation(&problem.algebra, end, &centre);
        let equation = equation.within(&problem.session.texts[0])?;
        problem.session.progress.done_reading();
        return asymptotics::solutions(&equation, end, limits);
    }
    asymptotics::solutions(&problem.equation()?.checked_translate(&centre, limits)?, end, limits)
}

/// The first terms at infinity, for an overview. There are none where they could take long, or do not exist.
pub(super) fn overview(equations: &Equations<'_>) -> Result<Option<Report>> {
    // The limits see none of these costs.
    const HIGHEST_DEGREE: usize = 100;
    let highest_order = if equations.tower.generators().is_empty() { 12 } else { 3 };
    let section = equations.in_tower(&|problem| {
        let is_small =
            |operator: &crate::Operator<_>| operator.ord() <= highest_order && operator.degree() <= HIGHEST_DEGREE;
        if !problem.has_series() && !is_small(problem.equation()?.operator()) {
            return Ok(None);
        }
        let limits = answer::quick(problem.limits());
        let found = solutions(problem, End::Descending, &limits)?;
        let expansions = asymptotics::expansions(&found, &Formula::symbol(&problem.names.variable), 1)?;
        check_names(&expansions, problem.session.parameters())?;
        let mut listing = Listing::new(&problem.names, &expansions);
        let mut section = listing.first_terms();
        if problem.names.kind == Kind::Shift && !problem.values.is_empty() {
            let mut alone = Listing::new(&problem.names, &expansions);
            let growth = growth::section(equations, problem, &found, &|| None, &mut alone, DEFAULT_DIGITS, &limits);
            if let Some(growth) = growth.ok().filter(growth::is_known) {
                section.lines.clear();
                section.append(growth);
                listing = alone;
            }
        }
        listing.tell_roots(&mut section);
        Ok(Some(section))
    });
    section.or_else(|error| if error.kind() == ErrorKind::Internal { Err(error) } else { Ok(None) })
}

fn formulas(expansions: &Expansions) -> Vec<Formula> {
    expansions.members().flat_map(|own| own.formulas().cloned()).collect()
}

/// A parameter must not look like the imaginary unit of the answer.
fn check_names(expansions: &Expansions, parameters: &[String]) -> Result<()> {
    let unit = Formula::from(Constant::I);
    if parameters.contains(&in_json(&unit)) && formulas(expansions).iter().any(|own| own.any(&|part| *part == unit)) {
        return Err(Error::unsupported("the answer needs the constant I; give the parameter another name"));
    }
    Ok(())
}

/// The note on parameters.
fn parameters(equations: &Equations<'_>, found: &Found, expansions: &Expansions) -> Report {
    let (k, names) = (&equations.tower, equations.session.parameters());
    if names.is_empty() {
        return Report::default();
    }
    let mut report = answer::parameters(equations, &answer::divisors(&formulas(expansions), names));
    let conditions = found.obstructions.iter().flat_map(|c| k.conditions(&denominators::numerator(k, c)));
    let restored = |text: String| match text.parse::<Formula>() {
        Ok(formula) if equations.restore(&formula) != formula => {
            Some(equations.restore(&formula)).filter(|f| !f.symbols().is_empty()).map(|f| in_json(&f))
        }
        _ => Some(text),
    };
    let conditions = distinct(conditions.filter_map(restored));
    list_later(&mut report, "obstructions", ["The solutions may take another form at the zeros of ", "."], move || {
        conditions.clone()
    });
    report
}
