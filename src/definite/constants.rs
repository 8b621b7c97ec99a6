//! Taking the constants out of a term, so that the values of the rest lie in a small field.

use crate::formula::{Constant, Formula, Function, Node};

/// A constant, and the rest of the term. A Γ function leaves its value where all the `indices` are 0 to the constant.
pub(super) fn constant_and_rest(term: &Formula, indices: &[&str]) -> [Formula; 2] {
    let moves = |part: &Formula| indices.iter().any(|index| part.contains(index));
    let split = |z: &Formula| {
        let (moving, fixed): (Vec<_>, Vec<_>) = z.expand().terms().iter().cloned().partition(moves);
        [moving, fixed].map(Formula::sum)
    };
    let is_fractional = |z: &Formula| {
        let [moving, fixed] = split(z);
        moving.has_integer_coefficients() && fixed.to_integer().is_none()
    };
    let gamma = |z: Formula| match split(&z) {
        [moving, fixed] if is_fractional(&z) => Formula::gamma(&fixed) * Function::Rising.of([fixed, moving]),
        _ => Formula::gamma(z),
    };
    let plain = |factor: &Formula| {
        let (base, exponent) = factor.base_and_exponent();
        Some(match (base.node(), &base.operands()[..]) {
            _ if exponent.to_integer().is_none() => {
                let [moving, fixed] = Some(split(&exponent)).filter(|[_, fixed]| !moves(&base) && !fixed.is_zero())?;
                let power = if exponent.has_integer_coefficients() {
                    |base: &Formula, own: &Formula| base.pow(own)
                } else {
                    Formula::principal_power
                };
                return Some([power(&base, &fixed), power(&base, &moving)]);
            }
            (Node::Call(Function::Gamma, _), [z]) => gamma((*z).clone()),
            (Node::Call(Function::Factorial, _), [z]) if is_fractional(z) => gamma(*z + 1),
            (Node::Call(Function::Rising, _), [a, count]) if is_fractional(count) => {
                gamma(*a + *count) / gamma((*a).clone())
            }
            (Node::Call(Function::Binomial, _), [a, b]) if is_fractional(b) => {
                gamma(*a + 1) / gamma(*b + 1) / gamma((*a - *b + 1).expand())
            }
            _ => return None,
        })
        .map(|product| {
            let (moving, fixed): (Vec<_>, Vec<_>) = product.pow(&exponent).factors().iter().cloned().partition(moves);
            [fixed, moving].map(Formula::product)
        })
    };
    let of_factor = |factor: &Formula| match moves(factor) {
        true => plain(factor).unwrap_or_else(|| [1.into(), factor.clone()]),
        false => [factor.clone(), 1.into()],
    };
    let (constants, rest): (Vec<_>, Vec<_>) = term.factors().iter().map(|factor| of_factor(factor).into()).unzip();
    [constants, rest].map(Formula::product)
}

/// The product, with the constant joined to the terms where that is shorter, and `(-1)^a` for `exp(π·I·a)`.
pub(super) fn restored(constant: &Formula, rest: &Formula) -> Formula {
    let spread = Formula::sum(rest.terms().iter().map(|term| constant * term));
    let product = crate::formula::shortest([constant * rest, spread].map(|form| form.with_gammas_joined()));
    product.rewritten(&|part| {
        let turns = (part.logarithm()? / Constant::Pi / Constant::I).expand();
        let is_plain = !turns.any(&|own| matches!(own.node(), Node::Constant(_))) && turns.to_number().is_none();
        is_plain.then(|| Formula::from(-1).principal_power(&turns))
    })
}
