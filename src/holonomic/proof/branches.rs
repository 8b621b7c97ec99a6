//! How far an identity between series reaches along the real line.

use super::{Domain, Proof, Prover};
use crate::closed_form::{Scalars, at_sample};
use crate::error::Result;
use crate::formula::{Formula, Function, Node};

/// The numerators of the positive points that are sampled, over 427.
const SAMPLES: [i64; 9] = [7, 183, 366, 610, 1_037, 1_891, 4_453, 12_871, 128_161];

impl<K: Scalars> Prover<'_, K> {
    /// Principal values may part from each other at a branch point. If 0 may be one, and both sides are real on its left,
    /// the identity is proved or refuted there too. Further out, floating point looks at a few points.
    pub(super) fn with_branches(&self, mut proof: Proof, sides: &[Formula; 2]) -> Result<Proof> {
        let x = self.variable;
        let parameters: Vec<_> =
            (&sides[0] * Formula::symbol("_") + &sides[1]).symbols().into_iter().filter(|name| name != x).collect();
        let numeric = sides.each_ref().map(|side| at_sample(side, &parameters, &[], 7));
        let values = |at: &Formula| {
            Some([numeric[0].substitute(x, at).approximate()?, numeric[1].substitute(x, at).approximate()?])
        };
        let differ = |at: &Formula| {
            let Some([[a, b], [c, d]]) = values(at) else { return false };
            let exceeds = |size: f64| (a - c).hypot(b - d) > 1e-6 * size;
            // The error is that of the largest part, which may cancel.
            let parts = numeric.iter().flat_map(|side| side.parts(&|_| true));
            exceeds(1.0)
                && parts.filter_map(|part| part.substitute(x, at).approximate()).all(|[a, b]| exceeds(a.hypot(b)))
        };
        let positive = SAMPLES.map(|above| Formula::ratio(above, 427));
        let (just_left, is_line) = (-&positive[0], *self.domain == Domain::Line);
        let is_real = |[real, imaginary]: [f64; 2]| imaginary.abs() <= 1e-9 * real.abs();
        let are_real = is_line && values(&just_left).is_some_and(|both| both.into_iter().all(is_real));
        if are_real && (differ(&just_left) || sides.iter().any(|side| side.any(&|part| branches_at_zero(part, x)))) {
            let reflected = sides.each_ref().map(|side| side.substitute(x, &-self.scope.x()));
            let mut left = self.on_the_right(&reflected)?;
            if left.holds != Some(true) {
                left.remarks.push(format!("the sides agree for small positive {x}; to claim only that, add {x} > 0"));
                return Ok(Proof { is_reflected: true, ..left });
            }
        }
        let negative = positive.iter().map(|at| -at).filter(|_| is_line);
        if let Some(at) = positive.iter().cloned().chain(negative).find(differ) {
            proof.remarks.push(format!("beyond a branch point the principal values differ, as at {x} = {at}"));
        }
        Ok(proof)
    }
}

/// Whether a root, a logarithm or an inverse function has a singular argument at 0.
fn branches_at_zero(part: &Formula, variable: &str) -> bool {
    use Function::{Abs, Acos, Acosh, Asin, Asinh, Atan, Atanh, Log, Sign};
    let (argument, singular) = match part.node() {
        Node::Power(base, exponent) if exponent.to_integer().is_none() => (base, Some(0)),
        Node::Call(Abs | Sign | Log, z) => (&z[0], Some(0)),
        Node::Call(Asin | Acos | Acosh | Atanh, z) => (&z[0], Some(1)),
        Node::Call(Atan | Asinh, z) => (&z[0], None),
        _ => return false,
    };
    let value = argument.at(variable, 0);
    argument.contains(variable)
        && (value.is_undefined() || value.to_integer().is_some_and(|n| Some(n.abs()) == singular))
}
