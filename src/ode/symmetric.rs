//! Symmetric powers of an equation of order 2, whose solutions are the products of its solutions.

use super::chain;
use super::space::{Block, Space};
use crate::calculus::{Exponential, Fraction, Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor::twisted;
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function};
use crate::ore::Operator;

/// For a monic operator of order 2: the logarithmic derivative of a factor, and the `r` of the equation `y'' = r·y` for
/// the solutions over that factor.
pub(super) fn normal_form<K: Scalars>(operator: &Ode<K>) -> (Fraction<K>, Fraction<K>) {
    let twist = mean_certificate(operator);
    let r = &twist * &twist - twist.derivative() - operator.coefficient(0);
    (twist, r)
}

/// The logarithmic derivative of the factor that takes the second coefficient from a monic operator.
pub(super) fn mean_certificate<K: Scalars>(operator: &Ode<K>) -> Fraction<K> {
    let (k, order) = (operator.field(), operator.ord());
    operator.coefficient(order - 1).scale(&k.reciprocal(&k.integer(-(order as i64))))
}

/// The monic operator for the products of `power` solutions of `y'' = r·y`.
pub(super) fn power<K: Scalars>(scope: &Scope<'_, K>, r: &Fraction<K>, power: usize) -> Ode<K> {
    let algebra = scope.algebra();
    let generator = Operator::generator(&algebra);
    let step = |[before, last]: [Ode<K>; 2], i: usize| {
        let weight = Operator::function(&algebra, &r.scale(&scope.field().natural(i * (power - i + 1))));
        let next = &generator * &last - weight * before;
        [last, next]
    };
    let [_, operator] = (1..=power).fold([Operator::one(&algebra), generator.clone()], step);
    operator
}

/// The solutions of a monic operator, if it is such a power up to a hyperexponential factor.
pub(super) fn solutions<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Option<Space>> {
    let (k, order) = (scope.field(), operator.ord());
    let certificate = mean_certificate(operator);
    let normal = twisted(&operator.primitive(), &certificate).monic();
    let r = normal.coefficient(order - 2).scale(&k.quotient(&k.integer(-6), &k.natural(order * (order * order - 1))));
    // The next coefficient rules out most operators at little cost.
    let expected = normal.coefficient(order - 2).derivative().scale(&k.quotient(&k.natural(order - 2), &k.integer(2)));
    if normal.coefficient(order - 3) != expected || power(scope, &r, order - 1) != normal {
        return Ok(None);
    }
    let base = chain::solutions(scope, &power(scope, &r, 1))?;
    let [first, second] = &base.basis[..] else { return Ok(Some(Space { basis: Vec::new(), ..base })) };
    let (factor, degree) = (Exponential::of_certificate(scope, &certificate)?.written(scope), order as i64 - 1);
    let basis = (0..=degree).map(|i| scope.tidy(&(&factor * first.pow(degree - i) * second.pow(i)))).collect();
    let factorials = Formula::product((1..=degree).map(|i| Function::Factorial.of([i.into()])));
    let wronskian = factor.pow(degree + 1) * base.wronskian(scope)?.pow(degree * (degree + 1) / 2) * factorials;
    Ok(Some(Space { basis, wronskian: vec![Block::Known(wronskian)], ..base }))
}
