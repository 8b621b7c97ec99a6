//! Gauge transformations `y = h·(a·w + b·w')` from `w'' = s·w` to `y'' = r·y`, with a hyperexponential `h`.

use crate::calculus::{Fraction, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor;
use crate::field::{Field, FieldExt};
use crate::ore::Operator;

pub(super) struct Gauge<K: Field> {
    /// The logarithmic derivative of `h`.
    pub(super) certificate: Fraction<K>,
    /// `a` and `b`.
    pub(super) weights: [Fraction<K>; 2],
    /// The ratio of the Wronskians, over `h²`.
    pub(super) determinant: Fraction<K>,
}

impl<K: Scalars> Gauge<K> {
    /// Substitution gives two equations in `h·a` and `h·b`. One expresses the former, and the other is then of order 4.
    pub(super) fn between(scope: &Scope<'_, K>, s: &Fraction<K>, r: &Fraction<K>) -> Result<Option<Self>> {
        let (k, algebra) = (scope.field(), scope.algebra());
        let (generator, function) = (Operator::generator(&algebra), |f: &Fraction<K>| Operator::function(&algebra, f));
        let excess = r - s;
        let slope_of_first = (function(&excess) - generator.pow(2)).scale(&k.reciprocal(&k.integer(2)));
        let with_potential = Operator::from_rational_functions(&algebra, &[s.derivative(), s + s]);
        let first = function(&excess.signed_pow(-1)) * (&generator * &slope_of_first + with_potential);
        let equation = (&generator * &first - slope_of_first).primitive();
        for factor in factor::right_factors(&equation, scope.limits)? {
            let ratio = first.divide(&factor).remainder.coefficient(0);
            let [a, b] = [ratio.numerator(), ratio.denominator()].map(Fraction::from);
            let certificate = -factor.coefficient(0) - b.derivative().over(&b);
            let derivative = |[a, b]: &[Fraction<K>; 2]| {
                [a.derivative() + &certificate * a + s * b, b.derivative() + &certificate * b + a]
            };
            let weights = [a, b];
            let slope = derivative(&weights);
            let determinant = &weights[0] * &slope[1] - &weights[1] * &slope[0];
            if !determinant.is_zero() && derivative(&slope) == weights.each_ref().map(|weight| weight * r) {
                return Ok(Some(Self { certificate, weights, determinant }));
            }
        }
        Ok(None)
    }
}
