//! Parts of a function in the forms that the rules of closure take.

use crate::formula::{Binder, Formula, Function, Node};

/// A binomial or rising factorial of a fixed length as a product, and an integral with the variable taken out of its
/// integrand.
pub(super) fn written_out(formula: &Formula, variable: &str) -> Option<Formula> {
    const MOST_FACTORS: i64 = 200;
    match formula.node() {
        Node::Call(Function::Binomial | Function::Rising, z) if z[1].to_integer()? <= MOST_FACTORS => {
            formula.written_out()
        }
        Node::Bound(Binder::DefiniteIntegral, name, operands) if name != variable && operands[0].contains(variable) => {
            let integral = |term: &Formula| {
                let [outer, inner] = term.split_constant(name);
                (!inner.contains(variable)).then(|| outer * inner.integrated(name, &operands[1], &operands[2]))
            };
            operands[0].expand().terms().iter().map(integral).collect::<Option<Vec<_>>>().map(Formula::sum)
        }
        _ => None,
    }
}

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
