//! `induce`, `exponents` and `series`.

use std::sync::Arc;

use indicial::solve::{InitialValue, Particular};
use indicial::{End, IndexRing, Indicial, Polynomial, Series};

use super::in_basis::Local;
use super::problem::Problem;
use crate::args::Basis;
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::generic::Generic;
use crate::notation::{self, power, term};
use crate::report::{Json, Line, Pieces, Report};

/// A polynomial in the index, in factors where that reads better.
fn in_index<K: Scalars>(ring: &IndexRing<K>, p: &Polynomial<K>, index: &str) -> String {
    let is_plain = ring.format(&Polynomial::x(p.field()), index) == index;
    if is_plain { notation::factored(p, index) } else { ring.format(p, index) }
}

/// The element of the basis with the given index, and what that notation means.
fn element<K: Scalars>(
    problem: &Problem<'_, K>,
) -> (impl Fn(&str) -> String + Clone + Send + Sync + use<K>, Option<String>) {
    let (basis, x, n, q) = (problem.basis(), problem.local_variable(), &problem.names.index, &problem.names.q);
    let p = notation::free_name(&["P", "B"], &problem.names.taken);
    let meaning = match basis {
        Basis::Falling => Some(format!("{}*{p}({n})", notation::atom(&format!("{x} - {n}")))),
        Basis::QFalling => Some(format!("({x} - {})*{p}({n})", power(q, n))),
        Basis::Power | Basis::Binomial => None,
    };
    let meaning = meaning.map(|step| format!("where ${p}(0) = 1$ and ${p}({n} + 1) = {step}$"));
    let element = move |index: &str| match basis {
        Basis::Power => power(&x, index),
        Basis::Binomial => format!("binomial({x}, {index})"),
        Basis::Falling | Basis::QFalling => format!("{p}({index})"),
    };
    (element, meaning)
}

pub fn recurrence_section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    generic: &mut Generic<K>,
) -> Result<Report, Failure> {
    let infinite =
        || Failure::unsupported("series coefficients induce an infinite recurrence; use exponents or series");
    // Outside the power basis, each power of x spreads over as many diagonals as its degree.
    let exponent = match problem.basis() {
        Basis::Power => None,
        Basis::Falling | Basis::Binomial => Some(3),
        Basis::QFalling => Some(4),
    };
    if let Some(exponent) = exponent.filter(|_| !problem.has_series()) {
        problem.check_work("the estimated size of the recurrence, in bytes,", |order, degree| {
            (order + degree) * degree.powi(exponent - 1) * 4.0
        })?;
    }
    let recurrence = local.recurrence().ok_or_else(infinite)??;
    let (ring, terms) = (recurrence.index_ring().clone(), Arc::new(recurrence.terms()));
    terms.iter().for_each(|(_, p)| _ = generic.polynomial(p));
    let (n, c, (element, meaning)) = (problem.names.index.clone(), problem.names.coefficient.clone(), element(problem));
    let entry = |i: usize| {
        let (ring, all, n) = (ring.clone(), terms.clone(), n.clone());
        Json::object([
            ("shift", terms[i].0.into()),
            ("coefficient", Pieces::one(move || ring.format(&all[i].1, &n)).into()),
        ])
    };
    let mut report = Report::default();
    report.set("basis", problem.basis().name()).set("recurrence", Json::list((0..terms.len()).map(entry)));
    report.heading(format!("Induced recurrence, for the terms ${c}({n})*{}$", element(&n)));
    let right = if problem.equation()?.right().is_zero() {
        " = 0".to_owned()
    } else {
        format!(" = the right side's coefficient of ${}$", element(&n))
    };
    let piece = move |terms: &[(i64, Polynomial<K>)], i: usize| {
        term(in_index(&ring, &terms[i].1, &n), format!("{c}({})", notation::shifted(&n, terms[i].0)))
    };
    report.formula("", Pieces::new(terms.len(), move |i| piece(&terms, i)), right);
    report.lines.extend(meaning.map(Line::Prose));
    Ok(report)
}

pub fn induce<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    let mut generic = problem.generic();
    let section = recurrence_section(problem, &problem.local(End::Ascending)?, &mut generic)?;
    let mut report = problem.understood()?;
    report.append(section).append(generic.report(problem.session));
    Ok(report)
}

pub fn end_heading<K: Scalars>(problem: &Problem<'_, K>, end: End) -> String {
    match (end, problem.basis()) {
        (End::Ascending, Basis::Power) => {
            format!("Ascending, at ${} = {}$", problem.names.variable, problem.field().format(&problem.centre))
        }
        (End::Ascending, _) => "Ascending".to_owned(),
        (End::Descending, _) => "Descending, at infinity".to_owned(),
    }
}

pub fn end_key(end: End) -> &'static str {
    if end == End::Ascending { "ascending" } else { "descending" }
}

pub fn indicial_section<K: Scalars>(
    indicial: &Indicial<K>,
    index: &str,
    generic: &mut Generic<K>,
) -> Result<Report, Failure> {
    let (roots, p) = (indicial.integer_roots()?, indicial.polynomial());
    generic.polynomial(&p);
    let listed = if roots.is_empty() {
        "none".to_owned()
    } else {
        roots.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    };
    let shown = |format: fn(&IndexRing<K>, &Polynomial<K>, &str) -> String| {
        let (ring, p, index) = (indicial.index_ring().clone(), p.clone(), index.to_owned());
        Pieces::one(move || format(&ring, &p, &index))
    };
    let mut report = Report::default();
    report
        .set("increment", indicial.increment())
        .set("polynomial", shown(IndexRing::format))
        .set("integer_roots", Json::list(roots));
    report.formula("indicial polynomial  ", shown(in_index), "");
    report
        .prose(format!("increment            {}", indicial.increment()))
        .prose(format!("integer roots        {listed}"));
    Ok(report)
}

/// Runs `section` at both ends. Series coefficients usually exist at one end only; the other is then null.
pub fn at_both_ends<K: Scalars>(
    problem: &Problem<'_, K>,
    mut section: impl FnMut(&Local<K>, End) -> Result<Report, Failure>,
) -> Result<Report, Failure> {
    let (mut report, mut first_failure) = (Report::default(), None);
    for end in [End::Ascending, End::Descending] {
        report.heading(end_heading(problem, end));
        match problem.local(end).and_then(|local| section(&local, end)) {
            Ok(part) => _ = report.nest(end_key(end), part),
            Err(failure) if problem.has_series() && first_failure.is_none() => {
                report.set(end_key(end), Json::Null).note(format!(
                    "no {} expansion: {}",
                    end_key(end),
                    failure.message()
                ));
                first_failure = Some(failure);
            }
            Err(failure) => return Err(first_failure.unwrap_or(failure)),
        }
    }
    Ok(report)
}

pub fn exponents<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    let (mut generic, index) = (problem.generic(), &problem.names.index);
    let ends = at_both_ends(problem, |local, end| indicial_section(&local.indicial(end)?, index, &mut generic))?;
    let mut report = problem.understood()?;
    report.append(ends).append(generic.report(problem.session));
    Ok(report)
}

/// A series with its terms computed.
struct Shown {
    json: Json,
    terms: Pieces,
    count: usize,
}

fn show<K: Scalars>(
    problem: &Problem<'_, K>,
    series: Series<K>,
    wanted: usize,
    generic: &mut Generic<K>,
) -> indicial::Result<Shown> {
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

pub fn series_section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    end: End,
    wanted: usize,
    generic: &mut Generic<K>,
) -> Result<Report, Failure> {
    let (mut report, names, k) = (Report::default(), &problem.names, problem.field());
    let picks = !problem.values.is_empty() && end == End::Ascending;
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
        return Err(Failure::invalid("the initial values are impossible: no power series solution has them"));
    }
    generic.obstructions(&solutions.obstructions);
    let all: Vec<_> = solutions.basis.iter().chain(solutions.particular.found()).collect();
    crate::threads::map(wanted > 20, 0..all.len(), &|i| all[i].compute(wanted))
        .into_iter()
        .collect::<indicial::Result<()>>()?;
    let basis = solutions
        .basis
        .into_iter()
        .map(|series| show(problem, series, wanted, generic))
        .collect::<indicial::Result<Vec<_>>>()?;
    let particular = solutions.particular.try_map(|series| show(problem, series, wanted, generic))?;
    report.set(if picks { "free" } else { "solutions" }, Json::list(basis.iter().map(|shown| shown.json.clone())));
    if picks {
        report.set("solutions", Json::list(particular.found().map(|shown| shown.json.clone())));
    }
    if !matches!(particular, Particular::Homogeneous) {
        report.set("particular", particular.found().map(|shown| shown.json.clone()));
    }
    report.set("complete", solutions.complete);
    let kind = if local.is_two_sided() { "Laurent" } else { "power series" };
    let is_cut_short = basis.iter().chain(particular.found()).any(|shown| shown.count < wanted);
    let basis = basis.into_iter().map(|shown| shown.terms).collect();
    super::closed::list_solutions(
        &mut report,
        names,
        kind,
        basis,
        picks,
        particular.map(|shown| shown.terms),
        solutions.complete,
    );
    if is_cut_short {
        report.note("the truncated coefficients determine no more terms than these");
    }
    if !solutions.complete {
        report.note("the truncated coefficients leave open whether there are further solutions");
    }
    Ok(report)
}

pub fn series<K: Scalars>(problem: &Problem<'_, K>, wanted: usize, descending: bool) -> Result<Report, Failure> {
    let end = if descending || problem.at_infinity { End::Descending } else { End::Ascending };
    if end == End::Descending && !problem.values.is_empty() {
        return Err(Failure::unsupported("initial values pick out ascending series only"));
    }
    super::closed::whole_report(problem, &end_heading(problem, end), |generic| {
        let mut section = series_section(problem, &problem.local(end)?, end, wanted, generic)?;
        section.lines.extend(element(problem).1.map(Line::Prose));
        Ok(section)
    })
}
