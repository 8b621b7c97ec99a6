//! All that a basis states about `x` and the generator, in one value.

use std::ops::{Range, RangeInclusive};

use super::{Action, IndexRing};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly::{Polynomial, merged};

/// The elements below an exception are computed one by one.
pub(crate) const MOST_EXCEPTIONS: usize = 200;
/// And checking a step takes all the elements that it passes.
const STEPS: RangeInclusive<i64> = -1_000..=100_000;

/// The relations `x·x_denominator(n)·P(n) = x` and `weight(x)·∂(operand) = generator`, for `n ≥ exceptions`.
#[derive(Clone, Debug, PartialEq)]
pub struct Actions<K: Field> {
    pub(crate) ring: IndexRing<K>,
    pub(crate) x: Action<K>,
    pub(crate) x_denominator: Polynomial<K>,
    pub(crate) generator: Action<K>,
    pub(crate) operand: Action<K>,
    pub(crate) weight: Polynomial<K>,
    pub(crate) exceptions: usize,
    pub(crate) is_two_sided: bool,
    /// False if a constructor made the relations for another algebra than the one at hand.
    pub(crate) fits_algebra: bool,
}

pub(crate) fn broken(fault: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the basis breaks its contract: {fault}"))
}

pub(crate) fn loses_degree(n: impl std::fmt::Display) -> Error {
    broken(format!("x must raise every degree, but it is said not to raise that of P({n})"))
}

/// A good basis may divide by the characteristic.
pub(crate) fn lacks_element<K: Field>(k: &K, n: usize, fault: Error) -> Error {
    match k.characteristic() {
        0 => fault,
        p => Error::undefined(format!("the basis has no element of degree {n} in characteristic {p}")),
    }
}

pub(crate) fn check_reach<K: Field>(exceptions: usize, actions: &[&Action<K>]) -> Result<()> {
    if exceptions > MOST_EXCEPTIONS {
        return Err(Error::unsupported(format!("a basis may have at most {MOST_EXCEPTIONS} exceptions")));
    }
    match actions.iter().flat_map(|action| extremes(action)).find(|step| !STEPS.contains(step)) {
        Some(step) => Err(Error::unsupported(format!("the step {step} of an action is not within {STEPS:?}"))),
        None => Ok(()),
    }
}

/// The action that leaves each element as it is.
pub(crate) fn identity<K: Field>(k: &K) -> Action<K> {
    vec![(0, Polynomial::one(k))]
}

/// The action with these integer coefficients, constant term first.
pub(crate) fn action<K: Field>(k: &K, steps: &[(i64, &[i64])]) -> Action<K> {
    steps.iter().map(|(step, coefficients)| (*step, Polynomial::from_integers(k, coefficients))).collect()
}

/// The lowest and the highest step, or 0 for both if there is none.
pub(crate) fn extremes<K: Field>(action: &[(i64, Polynomial<K>)]) -> [i64; 2] {
    let steps = action.iter().map(|(step, _)| *step);
    [steps.clone().min().unwrap_or(0), steps.max().unwrap_or(0)]
}

/// How far an action lowers an index.
pub(crate) fn depth<K: Field>(action: &Action<K>) -> i64 {
    (-extremes(action)[0]).max(0)
}

impl<K: Field> Actions<K> {
    /// Those of a one-sided basis on which both actions are polynomial and always hold.
    pub(crate) fn polynomial(ring: IndexRing<K>, x: Action<K>, generator: Action<K>) -> Self {
        let (one, operand) = (Polynomial::one(ring.field()), identity(ring.field()));
        Self {
            ring,
            x,
            x_denominator: one.clone(),
            generator,
            operand,
            weight: one,
            exceptions: 0,
            is_two_sided: false,
            fits_algebra: true,
        }
    }

    /// The same, with each step listed once and none with the coefficient 0.
    pub(crate) fn merged(self) -> Self {
        Self { x: merged(self.x), generator: merged(self.generator), operand: merged(self.operand), ..self }
    }

    pub(crate) fn field(&self) -> &K {
        self.ring.field()
    }

    /// Refuses relations that nothing should be computed from.
    pub(crate) fn check_usable(&self) -> Result<()> {
        if !self.fits_algebra {
            return Err(Error::invalid("the basis was made for another algebra"));
        }
        check_reach(self.exceptions, &[&self.x, &self.generator, &self.operand])
    }

    /// Whether the generator takes each element to finitely many, as it is stated.
    pub(crate) fn is_finite(&self) -> bool {
        self.operand.len() == 1 && self.weight.is_constant()
    }

    /// Whether the action of every operator is the product of two polynomial actions, at every index.
    pub(crate) fn is_plain(&self) -> bool {
        let is_polynomial =
            self.x_denominator.is_one() && self.weight.is_one() && self.operand == identity(self.field());
        let crosses = |sign| self.crossing(&self.x, sign).or_else(|| self.crossing(&self.generator, sign)).is_some();
        self.fits_algebra
            && is_polynomial
            && self.exceptions == 0
            && (self.is_two_sided || !(crosses(-1) && crosses(1)))
    }

    /// A pair of indices by which an action leads from one side of the boundary to the other, in the direction `sign`.
    pub(crate) fn crossing(&self, action: &Action<K>, sign: i64) -> Option<[i64; 2]> {
        action.iter().filter(|(step, _)| step.signum() == sign).find_map(|(step, alpha)| {
            let mut sources = step.saturating_neg().min(0)..step.saturating_neg().max(0);
            sources.find(|&n| !self.field().is_zero(&self.ring.evaluate(alpha, n))).map(|n| [n, n + step])
        })
    }

    /// How far `x` lowers an index.
    pub(crate) fn x_depth(&self) -> i64 {
        depth(&self.x)
    }

    /// The first row from which a polynomial of this degree in `x` acts as the product of the stated actions.
    pub(crate) fn regular_row(&self, degree: usize) -> i64 {
        let has_pole = |mut indices: Range<i64>| {
            indices.any(|n| self.field().is_zero(&self.ring.evaluate(&self.x_denominator, n)))
        };
        // A product is formed over all the integers. That does no harm if nothing leaves the polynomials and comes back.
        let is_closed = self.exceptions == 0
            && [-1, 1].into_iter().any(|sign| self.crossing(&self.x, sign).is_none())
            && !has_pole(-(degree as i64) * self.x_depth()..0);
        if degree == 0 || is_closed { 0 } else { (self.exceptions + degree) as i64 }
    }
}

/// Implements `CompatibleBasis` for a type whose methods `element_in` and `actions_in` say all.
macro_rules! compatible_by_actions {
    ([$($bounds:tt)*] $basis:ty, $algebra:ty, $field:ty $(, $trusted:ident)?) => {
        impl<$($bounds)*> $crate::basis::CompatibleBasis<$algebra> for $basis {
            $(const $trusted: bool = true;)?

            fn element(&self, algebra: &$algebra, n: i64) -> Option<$crate::tower::RationalFunction<$field>> {
                self.element_in($crate::ore::OreAlgebra::field(algebra), n)
            }

            fn actions(&self, algebra: &$algebra) -> $crate::basis::Actions<$field> {
                self.actions_in($crate::ore::AlgebraExt::rule(algebra))
            }

            $crate::basis::actions::compatible_by_actions!(@ $algebra:
                x_action x -> $crate::basis::Action<$field>,
                x_denominator x_denominator -> $crate::poly::Polynomial<$field>,
                generator_action generator -> $crate::basis::Action<$field>,
                generator_operand operand -> $crate::basis::Action<$field>,
                generator_weight weight -> $crate::poly::Polynomial<$field>,
                exceptions exceptions -> usize,
                index_ring ring -> $crate::basis::IndexRing<$field>,
                is_two_sided is_two_sided -> bool);
        }
    };
    (@ $algebra:ty: $($method:ident $part:ident -> $type:ty),*) => {$(
        fn $method(&self, algebra: &$algebra) -> $type {
            self.actions(algebra).$part
        }
    )*};
}
pub(crate) use compatible_by_actions;
