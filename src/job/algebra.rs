//! One type for the three algebras and one for their bases, so that each solver is compiled once for each field.

use std::sync::Arc;

use super::Basis;
use crate::error::Result;
use crate::factor::{ClosedForm, Factorable, Search};
use crate::solve::PoleBound;
use crate::{
    Action, Binomial, CompatibleBasis, Differential, Equation, Extension, Factorization, Falling, Field, IndexRing,
    IntegerRoots, Limits, Operator, OreAlgebra, Polynomial, Power, QFalling, QShift, RationalFunction, Shift,
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Algebra<K: Field> {
    Differential(Differential<K>),
    Shift(Shift<K>),
    QShift(QShift<K>),
}

macro_rules! delegate {
    ($algebra:expr, |$inner:ident| $body:expr) => {
        match $algebra {
            Algebra::Differential($inner) => $body,
            Algebra::Shift($inner) => $body,
            Algebra::QShift($inner) => $body,
        }
    };
}

impl<K: Field> OreAlgebra for Algebra<K> {
    type Field = K;

    fn field(&self) -> &K {
        delegate!(self, |inner| inner.field())
    }

    fn symbol(&self) -> &str {
        delegate!(self, |inner| inner.symbol())
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        delegate!(self, |inner| inner.sigma(p))
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        delegate!(self, |inner| inner.delta(p))
    }
}

impl<K: IntegerRoots + Factorization> PoleBound for Algebra<K> {
    type Basis = ChosenBasis<K>;

    fn basis(&self) -> ChosenBasis<K> {
        delegate!(self, |inner| ChosenBasis::new(inner, inner.basis()))
    }

    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<K>],
        right: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Polynomial<K>> {
        delegate!(self, |inner| inner.denominator_bound(coefficients, right, limits))
    }
}

impl<K: IntegerRoots + Factorization> Factorable for Algebra<K> {
    type Extended = Algebra<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        match self {
            Self::Differential(inner) => Algebra::Differential(inner.extend(field)),
            Self::Shift(inner) => Algebra::Shift(inner.extend(field)),
            Self::QShift(inner) => Algebra::QShift(inner.extend(field)),
        }
    }

    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        delegate!(self, |inner| inner.search(search))
    }

    fn closed_form(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<String> {
        delegate!(self, |inner| inner.closed_form(certificate, variable))
    }

    fn solution(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<ClosedForm<K>> {
        delegate!(self, |inner| inner.solution(certificate, variable))
    }
}

impl<K: Field> Algebra<K> {
    pub(super) fn default_basis(&self) -> Basis {
        if matches!(self, Self::Shift(_)) { Basis::Falling } else { Basis::Power }
    }

    /// `None` if the basis is not compatible with the algebra.
    pub(super) fn in_basis(&self, basis: Basis) -> Option<ChosenBasis<K>> {
        Some(match (self, basis) {
            (Self::Differential(inner), Basis::Power) => ChosenBasis::new(inner, Power),
            (Self::Shift(inner), Basis::Falling) => ChosenBasis::new(inner, Falling),
            (Self::Shift(inner), Basis::Binomial) => ChosenBasis::new(inner, Binomial),
            (Self::QShift(inner), Basis::Power) => ChosenBasis::new(inner, Power),
            (Self::QShift(inner), Basis::QFalling) => ChosenBasis::new(inner, QFalling),
            _ => return None,
        })
    }
}

/// The equation with the same coefficients in another type of algebra.
pub(super) fn transfer<K: Field, A: OreAlgebra<Field = K>, B: OreAlgebra<Field = K>>(
    equation: &Equation<A>,
    algebra: &B,
) -> Equation<B> {
    Equation::new(&Operator::new(algebra, equation.operator().numerators().to_vec()), &equation.right().clone().into())
}

/// What a basis states for the algebra that it was chosen with.
#[derive(Clone)]
pub(super) struct ChosenBasis<K: Field> {
    element: Arc<dyn Fn(i64) -> Option<RationalFunction<K>> + Send + Sync>,
    actions: [Action<K>; 2],
    ring: IndexRing<K>,
}

impl<K: Field> ChosenBasis<K> {
    fn new<A: OreAlgebra<Field = K>>(algebra: &A, basis: impl CompatibleBasis<A>) -> Self {
        let (actions, ring, algebra) =
            ([basis.x_action(algebra), basis.generator_action(algebra)], basis.index_ring(algebra), algebra.clone());
        Self { element: Arc::new(move |n| basis.element(&algebra, n)), actions, ring }
    }
}

impl<K: Field> CompatibleBasis<Algebra<K>> for ChosenBasis<K> {
    const KEEPS_CONTRACT: bool = true;

    fn element(&self, _: &Algebra<K>, n: i64) -> Option<RationalFunction<K>> {
        (self.element)(n)
    }

    fn x_action(&self, _: &Algebra<K>) -> Action<K> {
        self.actions[0].clone()
    }

    fn generator_action(&self, _: &Algebra<K>) -> Action<K> {
        self.actions[1].clone()
    }

    fn index_ring(&self, _: &Algebra<K>) -> IndexRing<K> {
        self.ring.clone()
    }
}
