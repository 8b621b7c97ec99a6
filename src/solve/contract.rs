//! The contract of a basis, as far as the solvers rely on it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::basis::CompatibleBasis;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::induction::Recurrence;
use crate::matrix;
use crate::ore::{Function, Operator, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// The elements up to this distance from `P(0)` are compared with the actions.
const NEAR: i64 = 2;

/// Checks the [contract](CompatibleBasis#the-contract) of a basis, as every solver does before it starts.
///
/// The action of `x` builds all the polynomials from `P(0)`. So if the generator's action is right on `P(0)` and
/// commutes with that of `x` as it should, it is right on all of them. Only the elements near `P(0)` are looked at;
/// the law kit goes much further.
///
/// ```
/// use indicial::prelude::*;
///
/// assert_eq!(solve::check_basis(&Shift::new(Rationals), &Binomial), Ok(()));
/// ```
///
/// # Errors
/// [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput), with the part of the contract that is broken.
pub fn check_basis<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<()> {
    Statement::new(algebra, basis).check().map_err(broken)
}

pub(super) fn broken(fault: String) -> Error {
    Error::invalid(format!("the basis breaks its contract: {fault}"))
}

pub(super) fn loses_degree(n: impl std::fmt::Display) -> Error {
    broken(format!("x must raise every degree, but it is said not to raise that of P({n})"))
}

/// [`check_basis`], unless the basis is built in.
pub(super) fn check_foreign<A: OreAlgebra, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Result<()> {
    if B::KEEPS_CONTRACT { Ok(()) } else { check_basis(algebra, basis) }
}

/// [`check_basis`], and that `x` raises the degree of every element, however far out.
pub(super) fn require<A: OreAlgebra<Field: IntegerRoots>, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Result<()> {
    if B::KEEPS_CONTRACT {
        return Ok(());
    }
    check_basis(algebra, basis)?;
    let x = Recurrence::from_action(&basis.index_ring(algebra), basis.x_action(algebra));
    let Some((_, rise)) = x.action().next_back().filter(|(_, rise)| !rise.is_constant()) else { return Ok(()) };
    x.index_ring().roots(rise)?.into_iter().find(|n| *n >= 0.into()).map_or(Ok(()), |n| Err(loses_degree(n)))
}

/// What a basis states. Each check describes the fault that it finds.
pub(crate) struct Statement<'a, A: OreAlgebra> {
    algebra: &'a A,
    x: Recurrence<A::Field>,
    generator: Recurrence<A::Field>,
    is_two_sided: bool,
    element: Box<dyn Fn(i64) -> Option<Function<A>> + 'a>,
    elements: BTreeMap<i64, Function<A>>,
}

impl<'a, A: OreAlgebra> Statement<'a, A> {
    pub(crate) fn new(algebra: &'a A, basis: &'a impl CompatibleBasis<A>) -> Self {
        let ring = basis.index_ring(algebra);
        Self {
            algebra,
            x: Recurrence::from_action(&ring, basis.x_action(algebra)),
            generator: Recurrence::from_action(&ring, basis.generator_action(algebra)),
            is_two_sided: basis.is_two_sided(algebra),
            element: Box::new(move |n| basis.element(algebra, n)),
            elements: BTreeMap::new(),
        }
    }

    pub(crate) fn check(&mut self) -> Result<(), String> {
        let highest = self.generator.action().next_back().map_or(0, |(step, _)| step).max(NEAR);
        let lowest = if self.is_two_sided { -NEAR } else { 0 };
        (0..=highest).chain(lowest..0).try_for_each(|n| self.check_element(n))?;
        self.check_independence(lowest..=highest)?;
        if self.x.action().next_back().is_none_or(|(step, _)| step != 1) {
            return Err("the highest step in the action of x must be 1".to_owned());
        }
        self.check_boundary()?;
        self.check_commutation()
    }

    pub(crate) fn element(&mut self, n: i64) -> Function<A> {
        let stated = || (n >= 0 || self.is_two_sided).then(|| (self.element)(n)).flatten();
        let element = || stated().unwrap_or_else(|| RationalFunction::zero(self.algebra.field()));
        self.elements.entry(n).or_insert_with(element).clone()
    }

    /// `P(n)` has its degree, and `x` and the generator do to it what the actions say.
    pub(crate) fn check_element(&mut self, n: i64) -> Result<(), String> {
        let p = self.element(n);
        if n < 0 && p.is_zero() {
            return Err(format!("P({n}) is missing or 0, but the basis is two-sided"));
        }
        if n >= 0 && p.to_polynomial().and_then(|p| p.degree()) != Some(n as usize) {
            return Err(format!("P({n}) = {p} is not of degree {n}"));
        }
        let actions =
            [(Operator::x(self.algebra), self.x.clone()), (Operator::generator(self.algebra), self.generator.clone())];
        for (operator, action) in actions {
            let stated = action.action().fold(RationalFunction::zero(p.field()), |sum, (step, alpha)| {
                sum + self.element(n + step).scale(&action.index_ring().evaluate(alpha, n))
            });
            let real = operator.apply(&p);
            if stated != real {
                return Err(format!("{operator} takes P({n}) = {p} to {real}, but the basis states {stated}"));
            }
        }
        Ok(())
    }

    pub(crate) fn check_independence(&mut self, indices: RangeInclusive<i64>) -> Result<(), String> {
        let k = self.algebra.field();
        let elements: Vec<_> = indices.clone().map(|n| self.element(n)).collect();
        let degrees: BTreeSet<_> =
            elements.iter().map(|p| p.numerator().deg() as i64 - p.denominator().deg() as i64).collect();
        if degrees.len() == elements.len() {
            return Ok(());
        }
        let relations = matrix::relations(k, &RationalFunction::over_common_denominator(k, &elements).0);
        let Some(relation) = relations.first() else { return Ok(()) };
        let involved: Vec<_> =
            indices.zip(relation).filter(|(_, c)| !k.is_zero(c)).map(|(n, _)| format!("P({n})")).collect();
        Err(format!("the elements must be linearly independent, but {} are not", involved.join(", ")))
    }

    /// An index pair by which an action leads from one side of the boundary to the other, in the direction `sign`.
    fn crossing(&self, sign: i64) -> Option<[i64; 2]> {
        let ring = self.x.index_ring();
        let mut steps = self.x.action().chain(self.generator.action()).filter(|(step, _)| step.signum() == sign);
        steps.find_map(|(step, alpha)| {
            let mut sources = (-step).min(0)..(-step).max(0);
            sources.find(|&n| !ring.field().is_zero(&ring.evaluate(alpha, n))).map(|n| [n, n + step])
        })
    }

    /// A product of actions is computed over all the integers, so what leaves the polynomials must not come back.
    fn check_boundary(&self) -> Result<(), String> {
        match (self.crossing(-1), self.crossing(1)) {
            (Some([from, to]), _) if self.is_two_sided => {
                Err(format!("an action leads from the polynomial P({from}) to P({to}), across the boundary"))
            }
            (Some([from, below]), Some([under, to])) => Err(format!(
                "the actions cross the boundary in both directions, from P({from}) to P({below}) and from P({under}) to P({to})"
            )),
            _ => Ok(()),
        }
    }

    /// `∂·x = σ(x)·∂ + δ(x)` holds for the actions, as an identity in `n`.
    fn check_commutation(&self) -> Result<(), String> {
        let ring = self.x.index_ring();
        let constant =
            |c: &_| Recurrence::from_action(ring, vec![(0, Polynomial::constant(ring.field(), Clone::clone(c)))]);
        let zero = Recurrence::from_action(ring, Vec::new());
        let product = Operator::generator(self.algebra) * Operator::x(self.algebra);
        let image = product.numerators().iter().rev().fold(zero.clone(), |sum, p| {
            let at_x = p.coefficients().iter().rev().fold(zero.clone(), |sum, c| &self.x * sum + constant(c));
            sum * &self.generator + at_x
        });
        if image == &self.generator * &self.x {
            return Ok(());
        }
        Err(format!("the actions do not satisfy {}*x = {product} for all n", self.algebra.symbol()))
    }
}
