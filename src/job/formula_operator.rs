//! Writing operators whose coefficients are formulas, and the first terms of their solutions.

use super::expression::Variable;
use super::{answer, notation};
use crate::formula::{Formula, Notation};
use crate::syntax::linear_combination;

/// `Σ coefficients[i]·monomial(i)`, the highest first.
fn combination(coefficients: &[Formula], variable: &str, monomial: &dyn Fn(usize) -> String) -> String {
    let by_falling_powers = |c: &Formula| {
        let mut terms = c.terms().to_vec();
        terms.sort_by_key(|term| {
            term.split_constant(variable)[1].factors().first().map(|power| power.base_and_exponent().1)
        });
        linear_combination(terms.iter().rev().map(|term| (answer::in_json(term), String::new())))
    };
    linear_combination(coefficients.iter().enumerate().rev().map(|(order, c)| (by_falling_powers(c), monomial(order))))
}

pub(super) fn operator(coefficients: &[Formula], variable: &str, generator: &str) -> String {
    combination(coefficients, variable, &|order| notation::power(generator, order))
}

/// The equation for `y` or `a(n)`, or for another letter if that one is taken.
pub(super) fn equation(coefficients: &[Formula], variable: &Variable, taken: &[String]) -> String {
    format!("{} = 0", left_side(coefficients, variable, taken))
}

pub(super) fn left_side(coefficients: &[Formula], variable: &Variable, taken: &[String]) -> String {
    let (name, x) = (unknown(variable, taken), &variable.name);
    let applied = |order: usize| match order {
        _ if variable.is_index => format!("{name}({})", notation::shifted(x, order)),
        ..=3 => format!("{name}{}", "'".repeat(order)),
        _ => format!("{name}^({order})"),
    };
    combination(coefficients, x, &applied)
}

pub(super) fn unknown(variable: &Variable, taken: &[String]) -> String {
    notation::free_name(if variable.is_index { &["a", "u", "c"] } else { &["y", "f", "u"] }, taken)
}

/// The nonzero terms of a series, each given as a monomial and its coefficient, in their order and with dots after them.
pub(super) fn series(mut terms: Vec<[Formula; 2]>) -> impl Fn(Notation) -> String + Clone + Send + Sync + 'static {
    /// Of more terms, the middle ones are left out.
    const SHOWN: usize = 10;
    terms.retain(|[_, coefficient]| !coefficient.is_zero());
    move |notation| {
        let dots = if notation == Notation::Latex { r"\cdots" } else { "..." };
        let mut texts: Vec<_> = terms.iter().map(|[monomial, c]| (c * monomial).render(notation)).collect();
        if texts.len() > SHOWN {
            texts.splice(SHOWN - 2..texts.len() - 1, [dots.to_owned()]);
        }
        texts.extend(texts.is_empty().then(|| "0".to_owned()));
        format!("{} + {dots}", texts.join(" + ").replace(" + -", " - "))
    }
}
