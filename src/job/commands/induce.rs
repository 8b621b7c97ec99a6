//! `induce`.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::job::elements::element;
use crate::job::equations::OnEquations;
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::notation::{self, term};
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::syntax::Kind;
use crate::{End, IndexRing, Polynomial, Recurrence};

command! {
    /// The recurrence that the operator induces on series coefficients
    #[example = "induce \"y'' = x*y\""]
    #[doctest(
        task = "get the recurrence of Airy's series",
        inputs = ["y'' = x*y"],
        answer = { "recurrence": [{"shift": 2, "coefficient": "n^2 + 3*n + 2"}, {"shift": -1, "coefficient": "-1"}] },
    )]
    Induce {}
}

impl OnEquations for Induce {
    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let mut generic = problem.generic();
        let section = recurrence_section(problem, &problem.local(End::Ascending)?, &mut generic)?;
        let mut report = problem.understood()?;
        report.append(section).append(generic.report(problem.session));
        Ok(report)
    }
}

/// A polynomial in the index, in factors where that reads better.
pub(super) fn in_index<K: Scalars>(ring: &IndexRing<K>, p: &Polynomial<K>, index: &str) -> String {
    let is_plain = ring.format(&Polynomial::x(p.field()), index) == index;
    if is_plain { notation::factored(p, index) } else { ring.format(p, index) }
}

/// The terms of a recurrence's numerator as JSON, and as a sum in which it is applied to `sequence`.
fn side<K: Scalars>(
    recurrence: &Recurrence<K>,
    index: &str,
    sequence: &str,
    generic: &mut Generic<K>,
) -> (Json, Pieces) {
    let (ring, terms) = (recurrence.index_ring().clone(), Arc::new(recurrence.terms()));
    terms.iter().for_each(|(_, p)| _ = generic.polynomial(p));
    let entry = |i: usize| {
        let (ring, all, n) = (ring.clone(), terms.clone(), index.to_owned());
        Json::object([
            ("shift", terms[i].0.into()),
            ("coefficient", Pieces::one(move || ring.format(&all[i].1, &n)).into()),
        ])
    };
    let json = Json::list((0..terms.len()).map(entry));
    let (count, n, c) = (terms.len(), index.to_owned(), sequence.to_owned());
    let piece =
        move |i: usize| term(in_index(&ring, &terms[i].1, &n), format!("{c}({})", notation::shifted(&n, terms[i].0)));
    (json, Pieces::new(count, piece))
}

pub(super) fn recurrence_section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let infinite = || Error::unsupported("series coefficients induce an infinite recurrence; use exponents or series");
    let recurrence = local.recurrence(problem.limits()).ok_or_else(infinite)??;
    let (n, c, (element, meaning)) = (&problem.names.index, &problem.names.coefficient, element(problem));
    let f = notation::free_name(&["f", "g", "h"], &problem.names.taken);
    let (numerator, left) = side(&recurrence, n, c, generic);
    let (denominator, right) = side(&recurrence.denominator(), n, &f, generic);
    let valid_from = (!local.is_two_sided()).then(|| recurrence.holds_from().unwrap_or(0));
    let mut report = Report::default();
    report.set("basis", problem.basis().to_string()).set("recurrence", numerator);
    report.set("denominator", denominator).set("valid_from", valid_from);
    report.heading(format!("Induced recurrence, for the terms ${c}({n})*{}$", element(n)));
    let right_side = format!("the right side's coefficient of ${}$", element(n));
    let has_right_side = !problem.equation()?.right().is_zero();
    let names_right_side = has_right_side && recurrence.has_denominator();
    let right = match has_right_side {
        true if names_right_side => format!(" = ${right}$"),
        true => format!(" = {right_side}"),
        false => " = 0".to_owned(),
    };
    report.formula("", left, right);
    if let Some(first) = valid_from {
        let reaches_below = recurrence.action().any(|(step, _)| step > first);
        let below = if reaches_below { format!(", with ${c}({n}) = 0$ for negative ${n}$") } else { String::new() };
        report.prose(format!("for ${n}$ from {first} on{below}"));
    }
    report.lines.extend(meaning.map(Line::Prose));
    if names_right_side {
        report.prose(format!("and ${f}({n})$ is {right_side}"));
    }
    if recurrence.boundary().is_some() && problem.names.kind == Kind::Differential {
        report.note("it holds for the solutions whose series may be differentiated term by term");
    }
    Ok(report)
}
