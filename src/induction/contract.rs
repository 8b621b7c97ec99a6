//! The contract of a basis, as far as the solvers rely on it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::Recurrence;
use super::fraction::FractionImages;
use super::operators::unlimited;
use crate::basis::actions::{broken, depth, extremes, loses_degree};
use crate::basis::{Action, Actions, CompatibleBasis};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::ore::{AlgebraExt, Function, Operator, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// The elements up to this distance from `P(0)` are compared with the actions.
const NEAR: i64 = 2;

/// Checks the [contract](CompatibleBasis#the-contract) of a basis, as every solver does before it starts.
///
/// The action of `x` builds all the polynomials from the first ones. So if the generator's relation is right on those and
/// commutes with that of `x` as it should, it is right on all of them. Only the first elements are looked at;
/// the law kit goes much further.
///
/// # Example: check a basis before using it
///
/// ```
/// use indicial::prelude::*;
///
/// assert_eq!(solve::check_basis(&Shift::new(Rationals), &Binomial), Ok(()));
/// ```
///
/// # Errors
/// [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput), with the part of the contract that is broken, or
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) for an algebra whose σ(x) is not of degree 1.
pub fn check_basis<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<()> {
    algebra.rule().affine_twist()?;
    Statement::new(algebra, basis).check().map_err(broken)
}

/// [`check_basis`], unless the basis is built in.
pub(crate) fn check_foreign<A: OreAlgebra, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Result<()> {
    if B::KEEPS_CONTRACT { Ok(()) } else { check_basis(algebra, basis) }
}

/// [`check_basis`], and that the relations can be solved for their highest elements, however far out.
pub(crate) fn require<A: OreAlgebra<Field: IntegerRoots>, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Result<()> {
    if B::KEEPS_CONTRACT {
        return Ok(());
    }
    check_basis(algebra, basis)?;
    check_far_out(&basis.actions(algebra))
}

/// The coefficient of the highest step in an action that is not 0.
pub(crate) fn highest_coefficient<K: Field>(action: &Action<K>) -> &Polynomial<K> {
    &action.iter().max_by_key(|(step, _)| *step).expect("the action is not 0").1
}

fn check_far_out<K: IntegerRoots>(actions: &Actions<K>) -> Result<()> {
    let root = |p: &Polynomial<K>, also_negative: bool| -> Result<_> {
        let roots = if p.is_constant() { Vec::new() } else { actions.ring.roots(p)? };
        Ok(roots.into_iter().find(|n| also_negative || *n >= actions.exceptions.into()))
    };
    if let Some(n) = root(highest_coefficient(&actions.x), false)? {
        return Err(loses_degree(n));
    }
    for (p, name) in [
        (&actions.x_denominator, "x_denominator"),
        (highest_coefficient(&actions.operand), "the operand's highest coefficient"),
    ] {
        if let Some(n) = root(p, actions.is_two_sided)? {
            return Err(broken(format!("{name} is 0 at n = {n}, which is no exception")));
        }
    }
    Ok(())
}

/// What a basis states. Each check describes the fault that it finds.
pub(crate) struct Statement<'a, A: OreAlgebra> {
    algebra: &'a A,
    actions: Actions<A::Field>,
    element: Box<dyn Fn(i64) -> Option<Function<A>> + 'a>,
    elements: BTreeMap<i64, Function<A>>,
}

impl<'a, A: OreAlgebra> Statement<'a, A> {
    pub(crate) fn new(algebra: &'a A, basis: &'a impl CompatibleBasis<A>) -> Self {
        let element = Box::new(move |n| basis.element(algebra, n));
        Self { algebra, actions: basis.actions(algebra), element, elements: BTreeMap::new() }
    }

    pub(crate) fn check(&mut self) -> Result<(), String> {
        self.actions.check_usable().map_err(|error| error.to_string())?;
        let Actions { x, generator, operand, weight, x_denominator, exceptions, is_two_sided, .. } = &self.actions;
        if operand.is_empty() || weight.is_zero() || x_denominator.is_zero() {
            return Err("a weight, an operand or a denominator is 0".to_owned());
        }
        if *is_two_sided && (*exceptions > 0 || !self.actions.is_finite()) {
            return Err("a basis with exceptions, a weight or an operand of several steps must be one-sided".to_owned());
        }
        // The elements must reach far enough for every step to show, and for the weight's multiples to follow.
        let unsettled = (exceptions + weight.deg()) as i64 + depth(operand) + depth(generator) + depth(x) - 1;
        let reach = extremes(generator)[1].max(extremes(operand)[1]).max(NEAR);
        let (lowest, highest) = (if *is_two_sided { -NEAR } else { 0 }, reach + unsettled.max(0));
        (0..=highest).chain(lowest..0).try_for_each(|n| self.check_element(n))?;
        self.check_independence(lowest..=highest)?;
        if extremes(&self.actions.x)[1] != 1 {
            return Err("the highest step in the action of x must be 1".to_owned());
        }
        self.check_boundary()?;
        self.check_commutation()
    }

    pub(crate) fn element(&mut self, n: i64) -> Function<A> {
        let stated = || (n >= 0 || self.actions.is_two_sided).then(|| (self.element)(n)).flatten();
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
        if (0..self.actions.exceptions as i64).contains(&n) { Ok(()) } else { self.check_relations(n) }
    }

    /// The function that an action makes of `P(n)`.
    fn combination(&mut self, action: &Action<A::Field>, n: i64) -> Function<A> {
        action.iter().fold(RationalFunction::zero(self.algebra.field()), |sum, (step, alpha)| {
            sum + self.element(n + step).scale(&self.actions.ring.evaluate(alpha, n))
        })
    }

    /// Both relations hold at `n`, and can be solved for their highest elements.
    pub(crate) fn check_relations(&mut self, n: i64) -> Result<(), String> {
        let Actions { ring, x, x_denominator, generator, operand, weight, .. } = self.actions.clone();
        let weighted = Operator::new(self.algebra, vec![Polynomial::zero(ring.field()), weight]);
        let relations = [(Operator::x(self.algebra), vec![(0, x_denominator)], x), (weighted, operand, generator)];
        for (operator, operand, action) in relations {
            if ring.field().is_zero(&ring.evaluate(highest_coefficient(&operand), n)) {
                return Err(format!("the relation for {operator} degenerates at n = {n}, which is no exception"));
            }
            let (mut p, mut stated) = (self.combination(&operand, n), self.combination(&action, n));
            if let [(_, denominator)] = &operand[..] {
                let scale = ring.field().reciprocal(&ring.evaluate(denominator, n));
                (p, stated) = (p.scale(&scale), stated.scale(&scale));
            }
            let real = operator.apply(&p);
            if stated != real {
                let name = if p == self.element(n) {
                    format!("P({n}) = {p}")
                } else {
                    format!("{p}, its operand at n = {n},")
                };
                return Err(format!("{operator} takes {name} to {real}, but the basis states {stated}"));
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

    /// Polynomials must stay among the polynomials.
    fn check_boundary(&self) -> Result<(), String> {
        let crossing =
            [&self.actions.x, &self.actions.generator].into_iter().find_map(|action| self.actions.crossing(action, -1));
        match crossing.filter(|_| self.actions.is_two_sided) {
            Some([from, to]) => {
                Err(format!("an action leads from the polynomial P({from}) to P({to}), across the boundary"))
            }
            None => Ok(()),
        }
    }

    /// `∂·x = σ(x)·∂ + δ(x)` holds for the actions, as an identity in `n`.
    fn check_commutation(&self) -> Result<(), String> {
        let [sigma, delta] = [self.algebra.rule().sigma_of_x(), self.algebra.rule().delta_of_x()];
        let [left, right] = commutation_sides(&self.actions, &sigma, &delta).map_err(|error| error.to_string())?;
        if left == right {
            return Ok(());
        }
        let product = Operator::new(self.algebra, vec![delta, sigma]);
        Err(format!("the actions do not satisfy {}*x = {product} for all n", self.algebra.symbol()))
    }
}

fn commutation_sides<K: Field>(
    actions: &Actions<K>,
    sigma: &Polynomial<K>,
    delta: &Polynomial<K>,
) -> Result<[Recurrence<K>; 2]> {
    let limits = &unlimited();
    let images = FractionImages::new(actions, limits)?;
    let left = images.generator().times(&images.of_polynomial(&Polynomial::x(actions.field())), limits)?;
    let right =
        images.of_polynomial(sigma).times(images.generator(), limits)?.plus(&images.of_polynomial(delta), limits)?;
    Ok([left.into_recurrence(None, limits)?, right.into_recurrence(None, limits)?])
}
