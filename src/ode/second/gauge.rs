//! Gauge transformations `y = h·(a·w + b·w')` from `w'' = s·w` to `y'' = r·y`, with a hyperexponential `h`.

use super::model::Model;
use super::places::Normal;
use crate::calculus::{Fraction, Poly};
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

/// `h·b` is a sum of products of a solution of each equation. This gives the certificate of its worst poles at their
/// apparent singular points, and a polynomial that has the others.
fn poles<K: Scalars>(model: &Model<K>, normal: &Normal<'_, K>) -> (Fraction<K>, Poly<K>) {
    let (k, z) = (normal.scope.field(), &model.argument);
    let power = |p: &Poly<K>, doubled: &_| {
        Fraction::ratio(p.derivative(), p.clone()).scale(&k.quotient(doubled, &k.integer(2)))
    };
    let mut singular = model.base.potential(z).denominator() * z.denominator();
    let mut known = power(z.derivative().numerator(), &k.integer(-1));
    for (place, p) in normal.places.iter().filter_map(|place| Some((place, place.factor.as_ref()?))) {
        match place.difference.as_ref().and_then(|difference| difference.root.as_ref()) {
            Some(gap) if place.is_apparent => known += power(p, &k.sub(&k.one(), gap)),
            _ => singular *= p,
        }
    }
    (known, singular.squarefree_part())
}

impl<K: Scalars> Gauge<K> {
    /// Substitution gives two equations in `h·a` and `h·b`. One expresses the former, and the other is then of order 4.
    pub(super) fn between(model: &Model<K>, s: &Fraction<K>, normal: &Normal<'_, K>) -> Result<Option<Self>> {
        let (scope, r) = (normal.scope, &normal.r);
        let (k, algebra) = (scope.field(), scope.algebra());
        let (generator, function) = (Operator::generator(&algebra), |f: &Fraction<K>| Operator::function(&algebra, f));
        let excess = r - s;
        let slope_of_first = (function(&excess) - generator.pow(2)).scale(&k.reciprocal(&k.integer(2)));
        let with_potential = Operator::from_rational_functions(&algebra, &[s.derivative(), s + s]);
        let first = function(&excess.signed_pow(-1)) * (&generator * &slope_of_first + with_potential);
        let equation = (&generator * &first - slope_of_first).primitive();
        let (known, singular) = poles(model, normal);
        for rest in
            factor::certificates_outside(&factor::twisted(&equation, &known).primitive(), &singular, scope.limits)?
        {
            let factor = Operator::first_order(&algebra, &(rest + &known));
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
