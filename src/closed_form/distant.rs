//! Hypergeometric terms with a far offset, such as `binomial(1000, n)`. Their normal form has a rational function of
//! about that degree, so the ratio is multiplied up as it stands.

use std::collections::BTreeMap;

use super::terms::{Kernel, Lattice, Scalars, Term, Traces};
use super::write::Writer;
use super::{Answer, Outcome, Solution};
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::{Evaluator, Formula};
use crate::ore::orbit::{NormalForm, normal_form};
use crate::ore::{Operator, Standard};
use crate::tower::RationalFunction;

/// Factors up to this many steps apart are cancelled, or brought to their normal form.
pub(super) const NEAR: u64 = 24;
/// How many terms are compared with the formula.
const CHECKED: i64 = 4;

/// The term that is 1 at index 0, if the ratio has a far factor. It has no pole from there on.
fn distant_term<K: Scalars>(lattice: &Lattice<K>, ratio: &RationalFunction<K>) -> Result<Option<Term<K>>> {
    let k = lattice.field();
    let mut form = normal_form(lattice.rule(), ratio, NEAR)?;
    let mut is_far = false;
    for (p, _) in form.kernel.iter().filter(|(p, _)| lattice.q().is_none() || p.valuation() == Some(0)) {
        is_far |= lattice.steps_to_chosen(p)?.unsigned_abs() > NEAR;
    }
    if !is_far {
        return Ok(None);
    }
    if lattice.zeros(&(form.shell.numerator() * form.shell.denominator()))?.last() >= Some(&0) {
        form = NormalForm::factored(ratio)?;
    }
    let factors = form.kernel.iter().map(|(p, exponent)| (lattice.normalized(p), *exponent)).collect();
    let at_zero = form.shell.evaluate(&lattice.point(0)).expect("the shell has no pole from 0 on");
    let kernel = Kernel { constant: k.one(), factors };
    let mut term = Term { rational: form.shell.scale(&k.reciprocal(&at_zero)), kernel };
    term.kernel.constant = ratio.over(&term.ratio(lattice)).to_constant().expect("all factors are in the term");
    Ok(Some(term))
}

/// The answer to a homogeneous recurrence with at most its first value, if it has order 1 and a far offset, and its
/// leading coefficient does not vanish from the first index on.
pub(super) fn answer<K: Scalars>(
    lattice: &Lattice<K>,
    writer: &Writer<'_>,
    operator: &Operator<Standard<K>>,
    given: &BTreeMap<i64, K::Element>,
) -> Result<Option<Answer>> {
    let k = lattice.field();
    let first = writer.first;
    let [low, high] = operator.numerators() else { return Ok(None) };
    if lattice.zeros(high)?.last() >= Some(&first) {
        return Ok(None);
    }
    let ratio = &RationalFunction::ratio(-low, high.clone());
    let ground = Traces::ground(lattice);
    let moved = lattice.rule().twist(ratio, first).map(|p| ground.field().embed_polynomial(p));
    let Some(term) = distant_term(&ground, &moved)? else { return Ok(None) };
    let written = |writer: &Writer<'_>| writer.term(&ground, &term).shift(writer.variable, -first);
    let formula = written(writer);
    let over_field = written(&Writer { splits_quadratics: false, ..writer.clone() });
    let evaluator = Evaluator::new(k, &lattice.limits);
    let mut expected = k.one();
    for n in first..first + CHECKED {
        if evaluator.at(&over_field, writer.variable, n)? != expected {
            return Err(super::solver::failed_check(&formula));
        }
        expected = k.mul(&expected, &ratio.evaluate(&lattice.point(n)).expect("the ratio has no pole here"));
    }
    let outcome = given.get(&first).map_or(Outcome::NoValues, |value| {
        let formula = Formula::factored_element(k, value) * &formula;
        Outcome::Found(Solution { formula, free: Vec::new(), valid_from: first, earlier: Vec::new() })
    });
    let basis = vec![super::write::without_constant(&formula, writer.variable)];
    Ok(Some(Answer { liouvillian: Some(true), ..Answer::complete(basis, 0.into(), first, outcome) }))
}
