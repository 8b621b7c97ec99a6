//! The differential equation of each function in its last argument.

use crate::formula::{Formula, Function};

/// The coefficients in `t`, from that of the function up. `None` if the function has no such equation.
pub(super) fn equation(function: &Function, parameters: &[Formula], t: &Formula) -> Option<Vec<Formula>> {
    let [zero, one] = [0, 1].map(Formula::from);
    let square = t.pow(2);
    let jacobi =
        |n: &Formula, a: &Formula, b: &Formula| vec![n * (n + a + b + 1), b - a - (a + b + 2) * t, &one - &square];
    let gegenbauer = |n: &Formula, a: Formula| jacobi(n, &(&a - Formula::ratio(1, 2)), &(&a - Formula::ratio(1, 2)));
    Some(match (function, parameters) {
        (Function::Sin | Function::Cos, []) => vec![one.clone(), zero, one],
        (Function::Sinh | Function::Cosh, []) => vec![-&one, zero, one],
        (Function::Log, []) => vec![zero, one, t.clone()],
        (Function::Asin | Function::Acos | Function::Acosh, []) => vec![zero, t.clone(), square - 1],
        (Function::Asinh, []) => vec![zero, t.clone(), square + 1],
        (Function::Atan, []) => vec![zero, t * 2, square + 1],
        (Function::Atanh, []) => vec![zero, t * 2, square - 1],
        (Function::Erf, []) => vec![zero, t * 2, one],
        (Function::Erfi, []) => vec![zero, t * -2, one],
        (Function::Ei, []) => vec![zero, one - t, t.clone()],
        (Function::AiryAi | Function::AiryBi, []) => vec![-t, zero, one],
        (Function::AiryAiPrime | Function::AiryBiPrime, []) => vec![-square, -one, t.clone()],
        (Function::BesselJ | Function::BesselY, [order]) => vec![&square - order.pow(2), t.clone(), square],
        (Function::BesselI | Function::BesselK, [order]) => vec![-&square - order.pow(2), t.clone(), square],
        (Function::ChebyshevT, [n]) => gegenbauer(n, zero),
        (Function::ChebyshevU, [n]) => gegenbauer(n, 1.into()),
        (Function::Legendre, [n]) => gegenbauer(n, Formula::ratio(1, 2)),
        (Function::Gegenbauer, [n, a]) => gegenbauer(n, a.clone()),
        (Function::Jacobi, [n, a, b]) => jacobi(n, a, b),
        (Function::Hermite, [n]) => vec![n * 2, t * -2, one],
        (Function::HermiteProb, [n]) => vec![n.clone(), -t, one],
        (Function::Laguerre, [n]) => vec![n.clone(), one - t, t.clone()],
        (Function::AssocLaguerre, [n, a]) => vec![n.clone(), a + 1 - t, t.clone()],
        (Function::Hyper(upper), _) => hypergeometric(&parameters[..*upper], &parameters[*upper..], t),
        _ => return None,
    })
}

/// Whether a hypergeometric series reaches a zero of its denominator before it ends.
pub(super) fn has_pole(upper: usize, arguments: &[Formula]) -> bool {
    let first_zero =
        |parameters: &[Formula]| parameters.iter().filter_map(Formula::to_integer).filter(|n| *n <= 0).max();
    first_zero(&arguments[upper..arguments.len() - 1]) > first_zero(&arguments[..upper])
}

/// `θ·Π(θ + b - 1) - t·Π(θ + a)`, with `θ = t·D`.
fn hypergeometric(upper: &[Formula], lower: &[Formula], t: &Formula) -> Vec<Formula> {
    let length = upper.len().max(lower.len() + 1) + 1;
    // The weights of `tⁱ·Dⁱ`, which θ takes to `i` times itself plus the next.
    let product = |offsets: Vec<Formula>| {
        let start = (0..length).map(|i| Formula::from(i64::from(i == 0))).collect();
        offsets.iter().fold(start, |weights: Vec<Formula>, offset| {
            let lower = |i: usize| i.checked_sub(1).map_or_else(|| 0.into(), |i| weights[i].clone());
            (0..length).map(|i| (&weights[i] * (offset + i as i64) + lower(i)).expand()).collect()
        })
    };
    let left = product(lower.iter().map(|b| b - 1).chain([0.into()]).collect());
    left.into_iter()
        .zip(product(upper.to_vec()))
        .zip(0..)
        .map(|((left, right), i)| (left - right * t) * t.pow(i))
        .collect()
}
