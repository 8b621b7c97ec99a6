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

/// The letter of a basis's elements, and what it means.
fn letter<K: Scalars>(problem: &Problem<'_, K>) -> (String, Option<String>) {
    let (basis, x, n, q) = (problem.basis(), problem.local_variable(), &problem.names.index, &problem.names.q);
    let (wishes, family): (&[&str], _) = match basis {
        Basis::Chebyshev => (&["T", "P"], "Chebyshev"),
        Basis::Legendre => (&["P", "B"], "Legendre"),
        Basis::Hermite => (&["H", "P"], "Hermite"),
        Basis::Laguerre | Basis::GeneralizedLaguerre(_) => (&["L", "P"], "Laguerre"),
        Basis::Gegenbauer(_) => (&["C", "P"], "Gegenbauer"),
        Basis::Jacobi(..) => (&["P", "B"], "Jacobi"),
        _ => (&["P", "B"], ""),
    };
    let p = notation::free_name(wishes, &problem.names.taken);
    let product = |factor: String| format!("where ${p}(0) = 1$ and ${p}({n} + 1) = ({factor})*{p}({n})$");
    let values: Vec<_> = problem.of_basis.iter().map(|value| problem.field().format(value)).collect();
    let parameters = match values.len() {
        0 => String::new(),
        count => format!(" with the parameter{} {}", if count > 1 { "s" } else { "" }, notation::list(&values)),
    };
    let meaning = match basis {
        Basis::Power | Basis::Binomial => None,
        Basis::Falling => Some(product(format!("{x} - {n}"))),
        Basis::Rising => Some(product(format!("{x} + {n}"))),
        Basis::QFalling => Some(product(format!("{x} - {}", power(q, n)))),
        _ => Some(format!("where ${p}({n})$ is the {family} polynomial in ${x}${parameters}")),
    };
    (p, meaning)
}

/// The element of the basis with the given index, and what that notation means.
pub(super) fn element<K: Scalars>(
    problem: &Problem<'_, K>,
) -> (impl Fn(&str) -> String + Clone + Send + Sync + use<K>, Option<String>) {
    let (basis, x, (p, meaning)) = (problem.basis(), problem.local_variable(), letter(problem));
    let element = move |index: &str| match basis {
        Basis::Power => power(&x, index),
        Basis::Binomial => format!("binomial({x}, {index})"),
        _ => format!("{p}({index})"),
    };
    (element, meaning)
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
