//! Whether formulas may change their branch between the points of a boundary problem. They would then not be the same
//! solutions at both. The search is in floating point, and only ever withholds an answer.

use crate::calculus::Scope;
use crate::closed_form::{Scalars, at_sample};
use crate::formula::{Binder, Formula, Function, Node};

const SAMPLES: u32 = 300;

/// The real part of a point, for some positive parameters.
pub(super) fn position(point: &Formula) -> Option<f64> {
    if point.is_infinite() {
        return Some(if point.has_minus_sign() { f64::NEG_INFINITY } else { f64::INFINITY });
    }
    at_sample(point, &point.symbols(), &[], 7).approximate().map(|[real, _]| real)
}

/// Functions at whose zeros or poles this part may branch or jump.
fn critical<K: Scalars>(scope: &Scope<'_, K>, part: &Formula) -> Vec<Formula> {
    let divisors = |formula: &Formula| {
        let plain = formula.rewritten(&Formula::in_plainer_functions);
        let quotients = plain.parts(&|part| part.logarithm().is_none() && part.base_and_exponent().1.has_minus_sign());
        quotients.iter().map(|quotient| quotient.base_and_exponent().0).collect()
    };
    match part.node() {
        Node::Power(base, exponent) if exponent.to_integer().is_none() => vec![base.clone()],
        Node::Call(function, arguments) => {
            let z = &arguments[arguments.len() - 1];
            let is_first_kind = matches!(function, Function::BesselJ | Function::BesselI);
            match function {
                _ if is_first_kind && arguments[0].to_integer().is_some() => Vec::new(),
                Function::Hyper(upper) if 2 * upper < arguments.len() => Vec::new(),
                Function::Hyper(upper) if 2 * upper == arguments.len() => vec![z - 1],
                Function::Atan | Function::Erf | Function::Erfi => divisors(z),
                Function::Asin | Function::Acos | Function::Atanh | Function::Acosh => vec![z - 1, z + 1],
                Function::Log | Function::Ei | Function::Hyper(_) => vec![z.clone()],
                _ => Vec::from_iter(function.is_bessel().then(|| z.clone())),
            }
        }
        Node::Bound(Binder::DefiniteIntegral, name, operands) => {
            let integrand = operands[0].substitute(name, &scope.x());
            let inner = integrand.parts(&|part| scope.moves(part)).into_iter().flat_map(|part| critical(scope, &part));
            inner.chain(divisors(&integrand)).collect()
        }
        _ => Vec::new(),
    }
}

pub(super) fn lie_between<K: Scalars>(scope: &Scope<'_, K>, functions: &[Formula], points: &[Formula]) -> bool {
    // The arctangent makes an infinite range finite.
    let angles = Vec::from_iter(points.iter().filter_map(position).map(f64::atan));
    let [first, last] = [f64::min, f64::max].map(|pick| angles.iter().copied().reduce(pick).unwrap_or(0.0));
    if first == last {
        return false;
    }
    let sample = |i: u32| {
        let share = (1.0 - (std::f64::consts::PI * (f64::from(i) + 0.4) / f64::from(SAMPLES)).cos()) / 2.0;
        (first + (last - first) * share).tan()
    };
    let changes_sign = |factor: &Formula| {
        let base = factor.base_and_exponent().0;
        let parameters = Vec::from_iter(base.symbols().into_iter().filter(|name| name != scope.variable));
        let base = at_sample(&base, &parameters, &[], 7);
        let values = Vec::from_iter((0..SAMPLES).filter_map(|i| base.approximate_at(scope.variable, sample(i))));
        let crosses_zero = |a: &[f64; 2], b: &[f64; 2]| a[0] * b[0] + a[1] * b[1] <= 0.0 && a != b;
        let crosses_cut = |a: &[f64; 2], b: &[f64; 2]| a[0] < 0.0 && a[1] * b[1] < 0.0;
        values.windows(2).any(|pair| crosses_zero(&pair[0], &pair[1]) || crosses_cut(&pair[0], &pair[1]))
    };
    // In factors, a double zero changes a sign too.
    let has_zero = |function: Formula| {
        let factored = function.as_fraction().unwrap_or(function);
        factored.factors().iter().filter(|factor| scope.moves(factor)).any(changes_sign)
    };
    let parts = functions.iter().flat_map(|function| function.parts(&|part| scope.moves(part)));
    parts.flat_map(|part| critical(scope, &part)).filter(|function| scope.moves(function)).any(has_zero)
}
