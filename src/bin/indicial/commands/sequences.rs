//! `terms` and `generating-function`.

use std::collections::BTreeMap;

use indicial::Polynomial;
use indicial::sequence::Sequence;
use indicial::syntax::Kind;

use super::closed::whole_report;
use super::problem::Problem;
use crate::algebra::{Algebra, transfer};
use crate::args::{Extent, Start};
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::generic::Generic;
use crate::notation::{self, Names};
use crate::report::{Json, Line, Pieces, Report};

fn to_index<K: Scalars>(k: &K, point: &K::Element) -> Option<i64> {
    let roots = Polynomial::new(k, vec![k.neg(point), k.one()]).integer_roots().ok()?;
    i64::try_from(roots.first()?).ok()
}

/// The sequence with the values from the options and from the equation.
pub fn sequence<K: Scalars>(problem: &Problem<'_, K>, start: &Start) -> Result<Sequence<K>, Failure> {
    let Algebra::Shift(shift) = &problem.algebra else {
        return Err(Failure::unsupported(
            "this command takes a recurrence; series gives the coefficients for other equations",
        ));
    };
    let (k, first) = (problem.field(), start.start.unwrap_or(0));
    let listed = start.initial.as_ref().map(|list| problem.session.formulas(list)).transpose()?.unwrap_or_default();
    let mut given = BTreeMap::new();
    for (offset, written) in (0..).zip(&listed) {
        given.insert(first.saturating_add(offset), written.value(k)?);
    }
    for value in &problem.values {
        let index = to_index(k, &value.point).filter(|_| value.derivative == 0);
        let index = index
            .ok_or_else(|| Failure::invalid("an initial value of a sequence needs a whole number as its index"))?;
        if given.insert(index, value.value.clone()).is_some_and(|other| other != value.value) {
            return Err(Failure::invalid(format!(
                "the initial values are impossible: index {index} has two different ones"
            )));
        }
    }
    let (equation, holds_from) =
        (transfer(problem.equation()?, shift), problem.inputs[0].holds_from(&problem.algebra)?);
    let first = start.start.or(given.keys().next().copied()).unwrap_or(0);
    let sequence = Sequence::from_values(equation, first, given, holds_from, problem.limits())?;
    let restart = |n: &i64| {
        format!(
            "the given terms do not satisfy the recurrence at {} = {n}, where its leading coefficient vanishes",
            problem.names.variable
        )
    };
    problem.session.warn(&sequence.restarts().iter().map(restart).collect::<Vec<_>>());
    Ok(sequence)
}

pub fn term_rows<K: Scalars>(
    problem: &Problem<'_, K>,
    sequence: Sequence<K>,
    count: usize,
    generic: &mut Generic<K>,
) -> Result<Report, Failure> {
    let (start, name) = (sequence.start(), problem.names.unknown.clone());
    let terms = sequence.into_terms(count)?;
    generic.scalars(&terms);
    let terms = Pieces::elements(problem.field(), terms);
    let mut report = Report::default();
    report.lines.push(Line::Rows(terms.map(move |i, term| format!("{name}({}) = {term}", start + i as i64))));
    report.set("start", start).set("terms", Json::Strings(terms));
    Ok(report)
}

pub fn terms<K: Scalars>(problem: &Problem<'_, K>, start: &Start, extent: &Extent) -> Result<Report, Failure> {
    let mut sequence = sequence(problem, start)?;
    let Some(index) = extent.nth else {
        return whole_report(problem, "Terms", |generic| term_rows(problem, sequence, extent.count, generic));
    };
    whole_report(problem, "Term", |generic| {
        let value = sequence.term(index)?;
        if let Some(leading) = problem.equation()?.operator().numerators().last() {
            generic.distant_term(&value, leading, sequence.start()..index);
        }
        let (mut section, value) = (Report::default(), Pieces::elements(problem.field(), vec![value]));
        section.set("value", value.clone()).formula(format!("${}({index})$ = ", problem.names.unknown), value, "");
        Ok(section)
    })
}

pub fn generating_function<K: Scalars>(problem: &Problem<'_, K>, start: &Start) -> Result<Report, Failure> {
    let mut sequence = sequence(problem, start)?;
    sequence.check_continuation()?;
    let equation = sequence.generating_function()?;
    let free: Vec<_> = problem.names.taken.iter().filter(|name| **name != problem.names.variable).cloned().collect();
    let (variable, unknown) = (notation::free_name(&["x", "z", "t"], &free), notation::free_name(&["F", "G"], &free));
    let names = Names {
        kind: Kind::Differential,
        variable: variable.clone(),
        unknown: unknown.clone(),
        ..problem.names.clone()
    };
    let mut section = Report::default();
    section
        .set("variable", variable.as_str())
        .set("operator", notation::operator(equation.operator().clone(), &variable));
    section.set("rhs", notation::polynomial(equation.right().clone(), &variable));
    section.formula(
        "",
        names.left_side(equation.operator().clone()),
        format!(" = ${}$", equation.right().format(&variable)),
    );
    let n = if problem.names.variable == variable { &problem.names.index } else { &problem.names.variable };
    let heading = format!(
        "Generating function ${unknown}$, the sum of ${}({n})*{variable}^{n}$ from ${n} = {}$",
        problem.names.unknown,
        sequence.start()
    );
    whole_report(problem, &heading, |generic| {
        generic.operator(equation.operator()).polynomial(equation.right());
        Ok(section)
    })
}
