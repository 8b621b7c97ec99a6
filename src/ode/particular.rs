//! Solutions for a right side: by undetermined coefficients, by variation of constants, or as a hypergeometric series.

use super::exponentials::characteristic;
use super::space::{Space, divides_by_zero, is_liouvillian, minors};
use super::two_terms;
use crate::calculus::{Fraction, Ode, Poly, Root, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::formula::{Formula, shortest};

/// The minors of more special functions than these have thousands of terms.
const MOST_SPECIAL: usize = 4;

/// A solution for a monic equation of this order. Its `operator` is given if its coefficients are rational.
pub(super) fn solution<K: Scalars>(
    scope: &Scope<'_, K>,
    operator: Option<&Ode<K>>,
    space: &Space,
    order: usize,
    right: &Formula,
    gaps: &mut Space,
) -> Result<Option<Formula>> {
    if order == 0 || right.is_zero() {
        return Ok(Some(scope.tidy(right)));
    }
    let by_ansatz = |operator: &Ode<K>| {
        let larger = scope.for_terms_of(right)?;
        let parts = larger.undetermined(&larger.embedded_operator(scope, operator), &larger.linear(right)?)?;
        Ok(parts.map(|part| larger.written(&part)))
    };
    let parts = operator.map(|operator| gaps.attempt(by_ansatz(operator))).transpose()?.flatten();
    let parts = parts.filter(|[found, _]| !divides_by_zero(found, scope.variable));
    let [found, rest] = parts.unwrap_or_else(|| [0.into(), right.clone()]);
    if rest.is_zero() {
        return Ok(Some(found));
    }
    let by_series = operator.map(|operator| gaps.attempt(two_terms::particular(scope, operator, &rest))).transpose()?;
    let by_series = by_series.flatten().flatten().map(|series| &found + series);
    let is_special = space.basis.iter().any(|y| !is_liouvillian(y, scope.variable));
    gaps.is_cut_short |= is_special && order > MOST_SPECIAL;
    if space.basis.len() < order || (is_special && (by_series.is_some() || order > MOST_SPECIAL)) {
        return Ok(by_series);
    }
    let constant = operator.filter(|_| order > 2).and_then(characteristic);
    let varied = constant
        .map_or_else(|| by_variation(scope, space, &rest), |polynomial| by_partial_fractions(scope, polynomial, &rest));
    let varied = gaps.attempt(varied)?.filter(|varied| !divides_by_zero(varied, scope.variable));
    let varied = varied.map(|varied| scope.tidy(&(found + varied)));
    Ok(if varied.as_ref().is_none_or(Formula::has_integral) { by_series.or(varied) } else { varied })
}

fn by_variation<K: Scalars>(scope: &Scope<'_, K>, space: &Space, right: &Formula) -> Result<Formula> {
    let weight = right / space.wronskian(scope)?;
    // The first minor lacks the last function.
    let minors = minors(scope, &space.basis, space.basis.len() - 1)?;
    let term = |((y, minor), sign): ((&Formula, _), i64)| {
        Ok(y * scope.integral(&scope.tidy(&(scope.written(minor) * &weight * sign)))?)
    };
    space
        .basis
        .iter()
        .rev()
        .zip(&minors)
        .zip([1, -1].into_iter().cycle())
        .map(term)
        .collect::<Result<Vec<_>>>()
        .map(Formula::sum)
}

/// For constant coefficients, `1/P(D)` is the sum of `exp(α·x)·∫exp(-α·x)/P'(α)` over the simple roots. Multiple ones
/// take several rounds.
fn by_partial_fractions<K: Scalars>(scope: &Scope<'_, K>, characteristic: Poly<K>, right: &Formula) -> Result<Formula> {
    let mut rest = characteristic;
    let mut solution = right.clone();
    while !rest.is_constant() {
        let simple = rest.squarefree_part().monic();
        let mut terms = Vec::new();
        for (p, _) in simple.factor()? {
            let residue = simple.derivative().inverse_modulo(&p).expect("the roots are simple");
            let at_root = |root: &Root| {
                let [growth, angle] = [&root.real, &root.imaginary].map(|part| part * scope.x());
                let [real, imaginary] =
                    (-&angle).waves().map(|wave| scope.integral(&(wave * (-&growth).exp() * &solution)));
                let weight = Formula::complex_product(&scope.value_at(&residue, root), &angle.waves());
                Ok((&weight[0] * real? - &weight[1] * imaginary?) * growth.exp() * if root.is_pair() { 2 } else { 1 })
            };
            match scope.radicals(&p) {
                Some(roots) => terms.extend(roots.iter().map(at_root).collect::<Result<Vec<_>>>()?),
                None => {
                    let name = scope.bound_name();
                    let (root, polynomial) = (Formula::symbol(&name), p.primitive());
                    let integrand = (-&root * scope.x()).exp() * &solution;
                    let integral = scope.with_symbols_of(std::slice::from_ref(&root))?.integral(&integrand)?;
                    let term = scope.polynomial_at(&residue, &root) * (&root * scope.x()).exp() * integral;
                    terms.push(term.summed_over_roots(&name, &scope.polynomial_at(&polynomial, &root)));
                }
            }
        }
        (solution, rest) = (scope.tidy(&Formula::sum(terms)), rest.quotient(&simple));
    }
    Ok(solution)
}

/// A solution without the multiples of the basis that only make it longer.
pub(super) fn pruned<K: Scalars>(scope: &Scope<'_, K>, solution: &Formula, basis: &[Formula]) -> Formula {
    let without = |solution: &Formula, member: &Formula| {
        let (all, own) = (scope.linear(solution).ok()?, scope.linear(member).ok()?);
        let (monomial, c) = own.0.last_key_value()?;
        let weight = |(other, d): (&Formula, &Fraction<K>)| {
            let constant = Some(other / monomial).filter(|constant| !scope.moves(constant))?;
            let ratio = d.over(c);
            Some(constant * scope.constant(&ratio.numerator().divide(ratio.denominator()).0.coefficient(0)))
        };
        let weight = Formula::sum(all.0.iter().filter_map(weight));
        (!weight.is_zero()).then(|| scope.tidy(&(solution - weight * member)))
    };
    basis.iter().fold(solution.clone(), |solution, member| {
        let shorter = without(&solution, member);
        shortest([solution].into_iter().chain(shorter))
    })
}
