//! Infinite sums that are power series.

use crate::formula::Formula;

/// A term `coefficient·x^(step·k + offset)` as its coefficient, its positive step and its offset.
pub(super) fn split_term(term: &Formula, index: &str, variable: &str) -> Option<(Formula, usize, Formula)> {
    let (x, [coefficient, moving]) = (Formula::symbol(variable), term.split_constant(variable));
    let (mut coefficients, mut exponents) = (vec![coefficient], Vec::new());
    for (base, exponent) in moving.factors().iter().map(Formula::base_and_exponent) {
        let [scale, power] = base.split_constant(variable);
        let (own, degree) = power.base_and_exponent();
        if own != x || degree.contains(variable) || exponent.contains(variable) || base.contains(index) {
            return None;
        }
        coefficients.push(scale.pow(&exponent));
        exponents.push(degree * exponent);
    }
    let [step, offset] = Formula::sum(exponents).linear_in(index)?;
    let step = usize::try_from(step.to_integer()?).ok().filter(|step| *step > 0)?;
    Some((Formula::product(coefficients), step, offset))
}
