//! `induce`.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::job::Basis;
use crate::job::equations::OnEquations;
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::in_basis::Local;
use crate::job::notation::{self, power, term};
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::{End, IndexRing, Polynomial};

command! {
    /// The recurrence that the operator induces on series coefficients
    #[example = "induce \"y'' = x*y\""]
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

/// The element of the basis with the given index, and what that notation means.
pub(super) fn element<K: Scalars>(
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

pub(super) fn recurrence_section<K: Scalars>(
    problem: &Problem<'_, K>,
    local: &Local<K>,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let infinite = || Error::unsupported("series coefficients induce an infinite recurrence; use exponents or series");
    let recurrence = local.recurrence(problem.limits()).ok_or_else(infinite)??;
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
    report.set("basis", problem.basis().to_string()).set("recurrence", Json::list((0..terms.len()).map(entry)));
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
