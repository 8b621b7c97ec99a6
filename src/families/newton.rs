//! Bases whose elements are the products of `x - node` over a run of nodes.

use super::{cleared, for_generator};
use crate::basis::actions::{action, compatible_by_actions};
use crate::basis::{Actions, IndexRing, newton_element};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::induction::band::{Band, rational};
use crate::ore::{AlgebraExt, ForwardDifference, OreAlgebra, Rule, Shift};
use crate::poly::{Polynomial, merged};
use crate::tower::RationalFunction;

/// How many steps from node to node σ may be.
const MOST_STEPS: i64 = 64;

/// The Newton basis `P(n) = (x - x₀)·…·(x - xₙ₋₁)` of a sequence of nodes.
///
/// It is two-sided if σ moves along the nodes or fixes them. If σ moves against them, as for the [`Rising`] factorials,
/// it is one-sided.
///
/// # Example: expand in the odd numbers as nodes, for the shift by 2
///
/// ```
/// use indicial::algebras::StepShift;
/// use indicial::bases::Newton;
/// use indicial::prelude::*;
///
/// let (k, algebra) = (Rationals, StepShift::new(Rationals, Rationals.integer(2))?);
/// let odd = Newton::new(&algebra, k.one(), &Polynomial::from_integers(&k, &[2, 1]))?;
/// assert_eq!(odd.element(&algebra, 2).unwrap().to_string(), "x^2 - 4*x + 3");
/// assert_eq!(Operator::generator(&algebra).induce(&odd)?.to_string(), "(2*n + 2)*E + 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Newton<A: OreAlgebra> {
    algebra: A,
    /// Node `n`, in the variable of the index ring.
    node: Polynomial<A::Field>,
    actions: Actions<A::Field>,
}

/// The `s` for which `s` steps are σ.
fn steps_in<K: Field>(sigma: &Polynomial<K>, step: &Polynomial<K>) -> Option<i64> {
    let mut power = step.clone();
    for count in 1..=MOST_STEPS {
        if power == *sigma {
            return Some(count);
        }
        if power.compose(sigma) == Polynomial::x(sigma.field()) {
            return Some(-count);
        }
        power = power.compose(step);
    }
    None
}

/// The nodes from `first` on, and the relations for the derivative of the twist that is `count` steps.
fn relations<K: Field>(first: &K::Element, step: &Polynomial<K>, count: i64) -> (Polynomial<K>, Actions<K>) {
    let (k, slope) = (step.field(), step.coefficient(1));
    let ring = IndexRing::for_slope(k, &slope);
    // The sum 1 + slope + … + slopeⁿ⁻¹, by which the derivative for one step lowers P(n).
    let bracket = match k.inverse(&k.sub(&slope, &k.one())) {
        Some(scale) => Polynomial::from_integers(k, &[-1, 1]).scale(&scale),
        None => Polynomial::x(k),
    };
    let node = bracket.scale(&k.sub(&step.evaluate(first), first)) + Polynomial::constant(k, first.clone());
    let x_action = merged(vec![(0, node.clone()), (1, Polynomial::one(k))]);
    let x = Band::from_action(&ring, rational(&x_action));
    let lowering = Band::from_action(&ring, vec![(-1, bracket.into())]);
    // A step is 1 + (step(x) - x)·𝒟.
    let one_step = Band::one(&ring).plus(&x.substituted_in(&(step - Polynomial::x(k))).times(&lowering));
    // The derivative for several steps is the mean of the moved ones for one, weighted by the powers of the slope.
    let weights = k.powers(&slope, count.unsigned_abs() as usize);
    let total = weights.iter().fold(k.zero(), |sum, weight| k.add(&sum, weight));
    let derivative =
        one_step.substituted_in(&Polynomial::new(k, weights)).times(&lowering).scale(&k.reciprocal(&total));
    let sides = if count > 0 {
        [Band::one(&ring), derivative]
    } else {
        // The steps are the inverse of σ, and 𝒟·σ⁻¹ is their derivative times their slope.
        let steps = Polynomial::monomial(k, k.one(), -count as usize);
        [one_step.substituted_in(&steps), derivative.scale(&k.signed_pow(&slope, -count))]
    };
    let [operand, generator] = cleared(k, sides.map(|side| side.action()));
    (node, Actions { operand, is_two_sided: count > 0, ..Actions::polynomial(ring, x_action, generator) })
}

impl<A: OreAlgebra> Newton<A> {
    /// The basis whose nodes are `first`, `step(first)`, `step(step(first))`, ….
    ///
    /// Either the nodes are all one point that σ fixes, or σ or its inverse is a whole number of steps, at most 64.
    ///
    /// # Errors
    /// If neither is so, or `step` or σ(x) is not of degree 1.
    pub fn new(algebra: &A, first: <A::Field as Field>::Element, step: &Polynomial<A::Field>) -> Result<Self> {
        let (k, sigma) = (algebra.field(), algebra.rule().sigma_of_x());
        algebra.rule().affine_twist()?;
        if step.degree() != Some(1) || step.field() != k {
            return Err(Error::invalid(format!(
                "the step between nodes must be a*x + b over the algebra's field, not {step}"
            )));
        }
        let is_fixed = |map: &Polynomial<A::Field>| map.evaluate(&first) == first;
        let count = match (is_fixed(step), is_fixed(&sigma)) {
            (true, true) => return Ok(Self::along(algebra, &first, &sigma, 1)),
            (false, false) => steps_in(&sigma, step),
            _ => None,
        };
        let misfit = || {
            let (symbol, first) = (algebra.symbol(), k.format(&first));
            Error::invalid(format!(
                "{symbol} moves x to {sigma}, so it has no finite action on the nodes from {first} with the step {step}"
            ))
        };
        Ok(Self::along(algebra, &first, step, count.ok_or_else(misfit)?))
    }

    /// The basis that every algebra with `σ(x) = a·x + b` has: the powers of `x - c` if σ fixes a point `c`, and else the
    /// falling factorials with the step `b`. In any other algebra the solvers refuse it.
    pub fn natural(algebra: &A) -> Self {
        let k = algebra.field();
        let [offset, slope] = algebra.rule().affine_twist().unwrap_or_else(|_| [k.zero(), k.one()]);
        let first = algebra.rule().fixed_point().unwrap_or_else(|| k.zero());
        Self::along(algebra, &first, &Polynomial::new(k, vec![offset, slope]), 1)
    }

    fn along(algebra: &A, first: &<A::Field as Field>::Element, step: &Polynomial<A::Field>, count: i64) -> Self {
        let (node, derivative) = relations(first, step, count);
        Self { algebra: algebra.clone(), node, actions: for_generator(derivative, algebra.rule()) }
    }

    fn element_in(&self, k: &A::Field, n: i64) -> Option<RationalFunction<A::Field>> {
        (n >= 0 || self.actions.is_two_sided)
            .then(|| newton_element(k, n, &|i| self.actions.ring.evaluate(&self.node, i)))
    }

    fn actions_in(&self, rule: Rule<'_, A::Field>) -> Actions<A::Field> {
        Actions { fits_algebra: self.algebra.rule().is_same_as(rule), ..self.actions.clone() }
    }
}

compatible_by_actions!([A: OreAlgebra] Newton<A>, A, A::Field);

/// The rising factorials `x(x+1)…(x+n-1)`, for [`Shift`] and [`ForwardDifference`]. One-sided.
///
/// The shift has no finite action on them, but its inverse has.
///
/// # Example: expand 2ˣ in rising factorials
///
/// ```
/// use indicial::bases::Rising;
/// use indicial::prelude::*;
///
/// let doubling = Operator::parse(&Shift::new(Rationals), "S - 2")?;
/// let solutions = solve::power_series(&doubling, &Rising, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(3)?.iter().map(|c| c.to_string()).collect::<Vec<_>>(), ["1", "1/2", "1/8"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rising;

impl Rising {
    fn element_in<K: Field>(self, k: &K, n: i64) -> Option<RationalFunction<K>> {
        (n >= 0).then(|| newton_element(k, n, &|i| k.integer(-i)))
    }

    /// `Δ(P(n) - n·P(n - 1)) = n·P(n - 1)`.
    fn actions_in<K: Field>(self, rule: Rule<'_, K>) -> Actions<K> {
        let k = rule.field();
        let (x, difference) = (action(k, &[(0, &[0, -1]), (1, &[1])]), action(k, &[(-1, &[0, 1])]));
        let operand = action(k, &[(-1, &[0, -1]), (0, &[1])]);
        for_generator(Actions { operand, ..Actions::polynomial(IndexRing::integers(k), x, difference) }, rule)
    }
}

compatible_by_actions!([K: Field] Rising, Shift<K>, K, KEEPS_CONTRACT);
compatible_by_actions!([K: Field] Rising, ForwardDifference<K>, K, KEEPS_CONTRACT);
