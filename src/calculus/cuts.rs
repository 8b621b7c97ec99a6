//! Arguments that start on a branch cut. The value on the cut is the limit from one side, so an expansion that is built
//! on it is wrong on the other.

use crate::formula::{Constant, Formula, Function, Node};

/// The formulas that are negative on the cuts of a power or call, and whose imaginary part is negative on the far side.
fn across_cuts(part: &Formula) -> Vec<Formula> {
    let both_ways = |w: Formula| vec![&w + 1, -w + 1];
    match part.node() {
        Node::Power(base, exponent) if exponent.to_integer().is_none() => vec![base.clone()],
        Node::Call(function, arguments) if let Some(w) = arguments.last() => match function {
            Function::Log => vec![w.clone()],
            Function::Asin | Function::Acos | Function::Atanh => both_ways(w.clone()),
            Function::Asinh | Function::Atan => both_ways(w * Constant::I),
            Function::Acosh => vec![w - 1],
            // Its value on the cut is the mean of the two sides.
            Function::Ei => vec![w.clone(), w.pow(-1)],
            Function::Hyper(upper) if 2 * upper == arguments.len() => vec![-w + 1],
            Function::Hyper(upper) if 2 * upper > arguments.len() => vec![-w],
            _ if function.is_bessel() => vec![w.clone()],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Whether floating point shows that an argument is on a cut at the point, and beyond it on this side of the point.
pub(super) fn leaves_on_the_far_side(formula: &Formula, variable: &str, point: &Formula, side: i64) -> bool {
    const NOISE: f64 = 1e-14;
    let Some([centre, 0.0]) = point.approximate() else { return false };
    let leaves = |argument: &Formula| {
        let angle_below = |distance: f64| {
            let [real, imaginary] = argument.approximate_at(variable, centre + side as f64 * distance)?;
            (real < 0.0).then_some(imaginary / real)
        };
        let angles = angle_below(1e-9).zip(angle_below(1e-2));
        angles.is_some_and(|(near, far)| (-NOISE..1e-3).contains(&near) && far > NOISE.max(4.0 * near))
    };
    formula.any(&|part| part.contains(variable) && across_cuts(part).iter().any(leaves))
}
