//! The built-in bases.

use super::{Action, CompatibleBasis, IndexRing};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, OreAlgebra, QShift, Shift};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The powers `xⁿ`, for differential and q-difference operators. Two-sided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Power;

/// The falling factorials `x(x-1)…(x-n+1)`, and `1/((x+1)…(x+m))` for `n = -m`, for shifts. Two-sided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Falling;

/// The products `(x-1)(x-q)…(x-qⁿ⁻¹)`, and `1/((x-q⁻¹)…(x-q⁻ᵐ))` for `n = -m`, for q-differences. Two-sided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct QFalling;

/// The binomial coefficients `C(x, n)`, for shifts. One-sided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binomial;

fn action<K: Field>(k: &K, steps: &[(i64, &[i64])]) -> Action<K> {
    steps.iter().map(|(step, coefficients)| (*step, Polynomial::from_integers(k, coefficients))).collect()
}

/// The element `n` of the basis with `P(0) = 1` and `P(i + 1) = (x - node(i))·P(i)`.
fn newton_element<K: Field>(k: &K, n: i64, node: impl Fn(i64) -> K::Element) -> RationalFunction<K> {
    let product = Polynomial::product(k, (n.min(0)..n.max(0)).map(|i| Polynomial::with_root(k, &node(i))));
    RationalFunction::from(product).signed_pow(if n < 0 { -1 } else { 1 })
}

impl<K: Field> CompatibleBasis<Differential<K>> for Power {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, algebra: &Differential<K>, n: i64) -> Option<RationalFunction<K>> {
        Some(RationalFunction::from(Polynomial::x(algebra.field())).signed_pow(n))
    }

    fn x_action(&self, algebra: &Differential<K>) -> Action<K> {
        action(algebra.field(), &[(1, &[1])])
    }

    fn generator_action(&self, algebra: &Differential<K>) -> Action<K> {
        action(algebra.field(), &[(-1, &[0, 1])])
    }
}

impl<K: Field> CompatibleBasis<QShift<K>> for Power {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, algebra: &QShift<K>, n: i64) -> Option<RationalFunction<K>> {
        self.element(&Differential::new(algebra.field().clone()), n)
    }

    fn x_action(&self, algebra: &QShift<K>) -> Action<K> {
        action(algebra.field(), &[(1, &[1])])
    }

    fn generator_action(&self, algebra: &QShift<K>) -> Action<K> {
        action(algebra.field(), &[(0, &[0, 1])])
    }

    fn index_ring(&self, algebra: &QShift<K>) -> IndexRing<K> {
        IndexRing::powers(algebra.field(), algebra.q())
    }
}

impl<K: Field> CompatibleBasis<Shift<K>> for Falling {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, algebra: &Shift<K>, n: i64) -> Option<RationalFunction<K>> {
        Some(newton_element(algebra.field(), n, |i| algebra.field().integer(i)))
    }

    fn x_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(0, &[0, 1]), (1, &[1])])
    }

    fn generator_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(-1, &[0, 1]), (0, &[1])])
    }
}

impl<K: Field> CompatibleBasis<QShift<K>> for QFalling {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, algebra: &QShift<K>, n: i64) -> Option<RationalFunction<K>> {
        Some(newton_element(algebra.field(), n, |i| algebra.field().signed_pow(algebra.q(), i)))
    }

    fn x_action(&self, algebra: &QShift<K>) -> Action<K> {
        action(algebra.field(), &[(0, &[0, 1]), (1, &[1])])
    }

    /// `P(n)(qx) = qⁿ·P(n) + qⁿ⁻¹(qⁿ - 1)·P(n - 1)`.
    fn generator_action(&self, algebra: &QShift<K>) -> Action<K> {
        let k = algebra.field();
        vec![(-1, Polynomial::from_integers(k, &[0, -1, 1]).scale(&k.reciprocal(algebra.q()))), (0, Polynomial::x(k))]
    }

    fn index_ring(&self, algebra: &QShift<K>) -> IndexRing<K> {
        IndexRing::powers(algebra.field(), algebra.q())
    }
}

impl<K: Field> CompatibleBasis<Shift<K>> for Binomial {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, algebra: &Shift<K>, n: i64) -> Option<RationalFunction<K>> {
        let k = algebra.field();
        let falling = Falling.element(algebra, n).filter(|_| n >= 0)?;
        Some(falling.scale(&k.inverse(&falling.evaluate(&k.integer(n))?)?))
    }

    fn x_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(0, &[0, 1]), (1, &[1, 1])])
    }

    fn generator_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(-1, &[1]), (0, &[1])])
    }
}
