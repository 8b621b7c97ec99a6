//! Induction in a basis that states more than two polynomial actions.

use super::band::{Band, rational};
use super::boundary::{deciding_powers, first_rows, least_index};
use super::fraction::{Fraction, FractionImages, x_band};
use super::recurrence::Origin;
use super::{Ascent, Recurrence};
use crate::basis::{Actions, CompatibleBasis, Conversion};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ore::{AlgebraExt, Operator, OreAlgebra, Rule};
use crate::poly::Polynomial;

/// What a basis states, unless that is two polynomial actions that always hold.
pub(crate) fn unless_plain<A: OreAlgebra, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Option<Actions<A::Field>> {
    if B::IS_PLAIN { None } else { Some(basis.actions(algebra)).filter(|actions| !actions.is_plain()) }
}

/// An operator with polynomial coefficients, and the fraction that it induces.
pub(crate) struct General<'a, A: OreAlgebra> {
    operator: &'a Operator<A>,
    actions: Actions<A::Field>,
    conversion: Conversion<A::Field>,
    fraction: Fraction<A::Field>,
    /// The index from which it holds is a bound.
    pub(crate) recurrence: Recurrence<A::Field>,
}

/// Whether the operand is a constant times σ⁻¹, as on the rising factorials.
fn operand_undoes_twist<K: Field>(actions: &Actions<K>, rule: Rule<'_, K>) -> Result<bool> {
    if actions.exceptions > 0 || !actions.weight.is_constant() {
        return Ok(false);
    }
    let (k, ring, x) = (actions.field(), &actions.ring, x_band(actions)?);
    let operand = Band::from_action(ring, rational(&actions.operand));
    let image = Band::from_action(ring, rational(&actions.generator));
    let image = image.scale(&k.reciprocal(&actions.weight.coefficient(0)));
    // σ⁻¹ keeps P(0), which shows the constant.
    let diagonal = actions.operand.iter().find(|(step, _)| *step == 0);
    let constant = diagonal.map_or_else(|| k.zero(), |(_, alpha)| ring.evaluate(alpha, 0));
    if rule.delta_of_x().is_zero() {
        return Ok(image == Band::constant(ring, constant));
    }
    // δ(x)·σ = δ(x) + (σ(x) - x)·∂.
    let delta = x.substituted_in(&rule.delta_of_x());
    let movement = x.substituted_in(&(rule.sigma_of_x() - Polynomial::x(k)));
    Ok(delta.times(&operand).plus(&movement.times(&image)) == delta.scale(&constant))
}

impl<'a, A: OreAlgebra> General<'a, A> {
    pub(crate) fn new(
        operator: &'a Operator<A>,
        basis: &impl CompatibleBasis<A>,
        actions: Actions<A::Field>,
        limits: &Limits,
    ) -> Result<Self> {
        let (algebra, coefficients) = (operator.algebra(), operator.polynomial_coefficients()?);
        actions.check_usable()?;
        let conversion = Conversion::new(algebra, basis)?;
        let fraction = FractionImages::new(&actions, limits)?.of_operator(algebra.rule(), coefficients, limits)?;
        let origin = Origin { order: operator.ord() as i64, x_depth: conversion.depth() as i64 };
        let recurrence = fraction.clone().into_recurrence((!actions.is_two_sided).then_some(origin), limits)?;
        Ok(Self { operator, actions, conversion, fraction, recurrence })
    }

    /// The recurrence, with the least index from which it holds.
    pub(super) fn sharpened(self) -> Result<Recurrence<A::Field>> {
        let Some(bound) = self.recurrence.holds_from() else { return Ok(self.recurrence) };
        let (order, degree) = (self.operator.ord() as i64, self.operator.degree() as i64);
        let count = deciding_powers(&self.recurrence, &self.actions, order, degree, bound);
        let apply = |p: &_| self.operator.apply_to_polynomial(p);
        let least = least_index(&self.recurrence, bound, &self.conversion, &apply, count)?;
        Ok(self.recurrence.holding_from(least))
    }

    /// For a finite recurrence, the rows of the true matrix that it does not give.
    pub(super) fn true_rows(&self) -> Result<Vec<Vec<<A::Field as Field>::Element>>> {
        first_rows(&self.conversion, &|p| self.operator.apply_to_polynomial(p), self.recurrence.doubtful_corner())
    }

    /// The operator times as many operands as its order, over those operands and with nothing cancelled: a factor that
    /// is cancelled from the left can take an equation with it. `None` unless that product is polynomial in every row.
    fn finite_multiple(&self, limits: &Limits) -> Result<Option<Recurrence<A::Field>>> {
        let ring = &self.actions.ring;
        let operand = Band::from_action(ring, rational(&self.actions.operand));
        let power = (0..self.operator.ord()).fold(Band::one(ring), |power, _| power.times(&operand));
        let power = Fraction::whole(power, 0);
        let multiple = power.times(&self.fraction, limits)?.into_recurrence(Some(Origin::default()), limits)?;
        let is_plain = !multiple.has_denominator() && multiple.holds_from().is_none();
        let boundary = multiple.boundary();
        Ok(is_plain.then_some(multiple.over(power.into_recurrence(None, limits)?, boundary)))
    }

    /// What an ascending series has to satisfy.
    ///
    /// An operand has a kernel among the series, so a multiple has more solutions than the operator. It stands in only
    /// for an operator that does not act on them, and only if it is the same equation with its arguments moved back.
    pub(super) fn ascent(&self, limits: &Limits) -> Result<Ascent<A::Field>> {
        if self.recurrence.is_finite() {
            return self.true_rows().map(Ascent::Rows);
        }
        if !operand_undoes_twist(&self.actions, self.operator.algebra().rule())? {
            return Ok(Ascent::Meaningless);
        }
        Ok(self.finite_multiple(limits)?.map_or(Ascent::Meaningless, Ascent::Multiple))
    }
}
