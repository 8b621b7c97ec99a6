//! `series`.

use super::exponents::end_heading;
use crate::End;
use crate::control::parallel;
use crate::error::{Error, Result};
use crate::job::Basis;
use crate::job::elements::element;
use crate::job::equations::{Needs, OnEquations, Values};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::notation::{self, term};
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::job::solutions::list_solutions;
use crate::solve::{InitialValue, Particular};

command! {
    /// All Laurent solutions
    #[example = "series \"y'' + y = 0\" --terms 10"]
    #[doctest(
        task = "expand the exponential",
        inputs = ["y' = y"],
        options = { terms = Some(4) },
        answer = { "solutions": [{"valuation": 0, "coefficients": ["1", "1", "1/2", "1/6"]}] },
    )]
    Series {
        /// How many terms of each series [default: 8]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        terms: Option<usize>,
        /// Expand at this point instead of 0; may be "infinity"
        #[arg(long, value_name = "A")]
        at: Option<String>,
        /// Series that run downward from a highest term
        #[arg(long)]
        descending: bool,
    }
}

impl OnEquations for Series {
    fn needs(&self) -> Needs<'_> {
        Needs { at: Some(self.at.as_deref()), values: Values::Used, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let end = if self.descending || problem.at_infinity { End::Descending } else { End::Ascending };
        if end == End::Descending && !problem.values.is_empty() {
            return Err(Error::unsupported("initial values pick out ascending series only"));
        }
        problem.report(&end_heading(problem, end), |generic| {
            let mut section =
                series_section(problem, &problem.local(end)?, end, problem.series_terms(self.terms), generic)?;
            section.lines.extend(element(problem).1.map(Line::Prose));
            Ok(section)
        })
    }
}

/// A series with its terms computed.
struct Shown {
    json: Json,
    terms: Pieces,
    count: usize,
}

fn show<K: Scalars>(
    problem: &Problem<'_, K>,
    series: crate::Series<K>,
    wanted: usize,
    generic: &mut Generic<K>,
) -> Result<Shown> {
    let (valuation, step, (element, _)) =
        (series.valuation(), if series.end() == End::Ascending { 1 } else { -1 }, element(problem));
    let coefficients = series.into_coefficients(wanted)?;
    generic.scalars(&coefficients);
    let coefficients = Pieces::elements(problem.field(), coefficients);
    let (count, texts, is_power) = (coefficients.count, coefficients.piece.clone(), problem.basis() == Basis::Power);
    let terms = Pieces::new(count + 1, move |i| match element(&(valuation + step * i as i64).to_string()) {
        monomial if i < count => term(texts(i), monomial),
        monomial => format!("O({})", if monomial.is_empty() && is_power { "1" } else { &monomial }),
    });
    Ok(Shown {
        json: Json::object([("valuation", valuation.into()), ("coefficients", Json::Strings(coefficients))]),
        terms,
        count,
    })
}

/// How the series solve the equation, in a basis where that is not plain.
fn sense_of_solutions<K: Scalars>(problem: &Problem<'_, K>, local: &Local<K>) -> Result<Option<String>> {
    if problem.basis() == Basis::Rising {
        let acts = local.recurrence(problem.limits()).transpose()?.is_some_and(|recurrence| recurrence.is_finite());
        let last = if acts { 0 } else { -(local.order() as i64) };
        let points = notation::list(&[last, last - 1, last - 2].map(|point| point.to_string()));
        return Ok(Some(format!(
            "a series has to solve the equation where ${}$ is {points}, ...",
            problem.local_variable()
        )));
    }
    let is_classical = problem.basis().is_classical();
    Ok(is_classical.then(|| "a formal series has to solve the equation term by term, and may diverge".to_owned()))
}

pub(super) fn series_section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    end: End,
    wanted: usize,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let (mut report, names, k) = (Report::default(), &problem.names, problem.field());
    let picks = !problem.values.is_empty() && end == End::Ascending;
    let kind =
        if local.is_two_sided() { "Laurent".to_owned() } else { format!("formal {} series", problem.basis().name()) };
    let solutions = if picks {
        let moved = problem
            .values
            .iter()
            .map(|v| InitialValue::new(v.derivative, k.sub(&v.point, &problem.centre), v.value.clone()));
        local.series_with_values(&moved.collect::<Vec<_>>(), problem.limits())?
    } else {
        local.series(end, problem.limits())?
    };
    if picks && matches!(solutions.particular, Particular::NoneExists) {
        return Err(Error::invalid(if local.is_two_sided() {
            "the initial values are impossible: no power series solution has them".to_owned()
        } else {
            format!("no {kind} solution has the initial values")
        }));
    }
    generic.obstructions(&solutions.obstructions);
    let all: Vec<_> = solutions.basis.iter().chain(solutions.particular.found()).collect();
    parallel::map(wanted > 20, all, |series| series.compute(wanted)).into_iter().collect::<Result<()>>()?;
    let basis =
        solutions.basis.into_iter().map(|series| show(problem, series, wanted, generic)).collect::<Result<Vec<_>>>()?;
    let particular = solutions.particular.try_map(|series| show(problem, series, wanted, generic))?;
    report.set(if picks { "free" } else { "solutions" }, Json::list(basis.iter().map(|shown| shown.json.clone())));
    if picks {
        report.set("solutions", Json::list(particular.found().map(|shown| shown.json.clone())));
    }
    if !matches!(particular, Particular::Homogeneous) {
        report.set("particular", particular.found().map(|shown| shown.json.clone()));
    }
    report.set("complete", solutions.complete);
    let is_cut_short = basis.iter().chain(particular.found()).any(|shown| shown.count < wanted);
    let basis = basis.into_iter().map(|shown| shown.terms).collect();
    list_solutions(&mut report, names, &kind, basis, picks, particular.map(|shown| shown.terms), solutions.complete);
    if let Some(sense) = sense_of_solutions(problem, local)? {
        report.note(sense);
    }
    if is_cut_short {
        report.note("the truncated coefficients determine no more terms than these");
    }
    if !solutions.complete {
        report.note("the truncated coefficients leave open whether there are further solutions");
    }
    Ok(report)
}
