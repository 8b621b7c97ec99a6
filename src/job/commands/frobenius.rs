//! `frobenius`.

use std::sync::Arc;

use super::exponents::end_heading;
use crate::error::{Error, Result};
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::notation::{self, power, term};
use crate::job::problem::Problem;
use crate::job::report::{Json, Pieces, Report};
use crate::job::solutions::list_solutions;
use crate::solve::{FrobeniusSolution, Particular};
use crate::syntax::linear_combination;
use crate::{End, Field};

command! {
    /// The regular solutions of a differential equation at a point, with any exponents and logarithms
    #[example = "frobenius \"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\" --terms 5"]
    #[doctest(
        task = "see that a singular point is irregular",
        inputs = ["x^2*y' = y"],
        answer = { "count": 0, "complete": false },
    )]
    Frobenius {
        /// How many terms of each series [default: 8]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        terms: Option<usize>,
        /// Expand at this point instead of 0; may be "infinity"
        #[arg(long, value_name = "A")]
        at: Option<String>,
    }
}

impl OnEquations for Frobenius {
    fn needs(&self) -> Needs<'_> {
        Needs { at: Some(self.at.as_deref()), ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let end = if problem.at_infinity { End::Descending } else { End::Ascending };
        if problem.basis().is_classical() {
            problem.chosen_basis()?;
            let name = problem.basis().name();
            return Err(Error::undefined(format!(
                "Frobenius solutions are series in powers, and have no meaning in the {name} basis"
            )));
        }
        let local = problem.local(end)?;
        let place = end_heading(problem, end).split_once(", ").map_or_else(String::new, |(_, place)| place.to_owned());
        problem.report(&format!("Frobenius solutions {place}"), |generic| {
            section(problem, &local, end, problem.series_terms(self.terms), generic)
        })
    }
}

/// The solution as JSON, and as a sum that is sorted by the power of the local variable `t`.
fn show<K: Field>(solution: FrobeniusSolution<K>, t: &str) -> (Json, Pieces) {
    let (field, exponent, rows) =
        (solution.field.clone(), solution.field.format(&solution.exponent), Arc::new(solution.coefficients));
    let as_json = {
        let (field, rows) = (field.clone(), rows.clone());
        Json::Items(rows.len(), Arc::new(move |m| Json::Strings(Pieces::elements(&field, rows[m].clone()))))
    };
    let keys = [("exponent", exponent.into()), ("log_power", solution.log_power.into()), ("coefficients", as_json)];
    let json = Json::object(keys).with_field(notation::extension(&field).map(|(json, _)| json));
    let (t, logs) = (t.to_owned(), rows.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1));
    let terms = Pieces::new(rows.len() + 1, move |m| {
        let monomial = power(&t, field.format(&field.add(&solution.exponent, &field.integer(m as i64))));
        let logarithm =
            |j: usize| [String::new(), format!("log({t})")].get(j).cloned().unwrap_or_else(|| format!("log({t})^{j}"));
        let Some(row) = rows.get(m) else {
            let parts: Vec<_> = [monomial, logarithm(logs)].into_iter().filter(|part| !part.is_empty()).collect();
            return format!("O({})", if parts.is_empty() { "1".to_owned() } else { parts.join("*") });
        };
        let mut factorial = field.one();
        let over_factorial = |(j, c): (usize, &_)| {
            factorial = field.mul(&factorial, &field.integer(j.max(1) as i64));
            (field.div(c, &factorial).map_or_else(String::new, |c| field.format(&c)), logarithm(j))
        };
        let parts: Vec<_> = row.iter().enumerate().map(over_factorial).collect();
        term(linear_combination(parts.into_iter().rev()), monomial)
    });
    (json, terms)
}

pub(super) fn section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    end: End,
    terms: usize,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let not_differential = || Error::unsupported("Frobenius solutions are for differential equations; use series");
    let solutions = local.frobenius(end, terms, problem.limits()).ok_or_else(not_differential)??;
    let t = if end == End::Ascending {
        problem.local_variable()
    } else {
        format!("1/{}", notation::atom(&problem.local_variable()))
    };
    let count: usize = solutions.basis.iter().map(|solution| solution.field.degree()).sum();
    let all = || solutions.basis.iter().chain(solutions.particular.found());
    for solution in all() {
        generic.algebraic(&solution.field, solution.coefficients.iter().flatten().chain([&solution.exponent]));
    }
    let is_cut_short = all().any(|solution| solution.coefficients.len() < terms);
    let roots: Vec<_> = solutions.basis.iter().map(|solution| notation::extension(&solution.field)).collect();
    let (json, sums): (Vec<_>, Vec<_>) = solutions.basis.into_iter().map(|solution| show(solution, &t)).unzip();
    let particular = solutions.particular.map(|solution| show(solution, &t));
    let mut report = Report::default();
    report
        .set("solutions", Json::List(json))
        .set("count", count)
        .set("complete", solutions.complete)
        .set("local_variable", t);
    if let Particular::Found((json, _)) = &particular {
        report.set("particular", json.clone());
    }
    list_solutions(&mut report, &problem.names, "regular", sums, false, particular.map(|(_, sum)| sum), true);
    for (position, (_, sentence)) in
        roots.iter().enumerate().filter_map(|(position, root)| Some((position, root.as_ref()?)))
    {
        report.prose(format!("in solution {}, {sentence}", position + 1));
    }
    if !solutions.complete {
        let proviso = if local.has_known_order() { "" } else { "unless the leading coefficient is 0, " };
        let reason = format!(
            "{proviso}the point is an irregular singular one: {count} of the {} solutions are regular, and the others are not listed",
            local.order()
        );
        report.set("reason", reason.as_str()).prose(format!("not complete: {reason}"));
        let point = if end == End::Ascending { problem.field().format(&problem.centre) } else { "infinity".to_owned() };
        let point = if point.contains([' ', '(', '*']) { format!("\"{point}\"") } else { point };
        report.note(format!("asymptotics --at {point} gives all of them"));
    }
    if is_cut_short {
        report.note("the truncated coefficients determine no more terms than these");
    }
    Ok(report)
}
