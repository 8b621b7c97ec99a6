//! The classical bases, and constructors for more of their kind.
//!
//! Tables state a family's relations for the *derivative* 𝒟 of an algebra: d/dx if σ is the identity, and
//! `(σ - 1)/(σ(x) - x)` otherwise. The generator is `δ(x)·𝒟`, or `1 + (σ(x) - x)·𝒟` if δ is 0.

mod classical;
mod newton;
mod three_term;

pub use classical::{Chebyshev, Gegenbauer, GeneralizedLaguerre, Hermite, Jacobi, Laguerre, Legendre};
pub use newton::{Newton, Rising};
pub use three_term::{Structure, ThreeTerm};

use crate::basis::actions::depth;
use crate::basis::{Action, Actions};
use crate::field::Field;
use crate::induction::band::{Band, Terms, rational};
use crate::induction::fraction::x_band;
use crate::ore::Rule;
use crate::poly::{Polynomial, merged};
use crate::tower::RationalFunction;

/// The two sides of a relation, times one polynomial in the index that clears their denominators.
fn cleared<K: Field>(k: &K, [left, right]: [Terms<K>; 2]) -> [Action<K>; 2] {
    let (steps, functions): (Vec<_>, Vec<_>) = left.iter().chain(&right).cloned().unzip();
    let (mut numerators, denominator) = RationalFunction::over_common_denominator(k, &functions);
    if denominator.is_constant() {
        numerators = numerators.iter().map(|p| p.quotient(&denominator)).collect();
    }
    let mut all: Vec<_> = steps.into_iter().zip(numerators).collect();
    let right = all.split_off(left.len());
    [merged(all), merged(right)]
}

/// The relations for the generator, from those for the derivative.
fn for_generator<K: Field>(derivative: Actions<K>, rule: Rule<'_, K>) -> Actions<K> {
    let (k, delta) = (rule.field(), rule.delta_of_x());
    if delta.is_one() {
        return derivative;
    }
    // In a characteristic in which x has no action, every use of the basis fails on that.
    let Ok(x) = x_band(&derivative) else { return derivative };
    let ring = &derivative.ring;
    let times = |p: &Polynomial<K>, action| x.substituted_in(p).times(&Band::from_action(ring, rational(action)));
    // weight·∂(operand) = factor·image + kept·operand.
    let (factor, kept) = match delta.is_zero() {
        true => (rule.sigma_of_x() - Polynomial::x(k), derivative.weight.clone()),
        false => (delta, Polynomial::zero(k)),
    };
    let image = times(&factor, &derivative.generator).plus(&times(&kept, &derivative.operand));
    let [operand, generator] = cleared(k, [rational(&derivative.operand), image.action()]);
    // The action of x is used on the elements that the relation names, and on those that it leads to.
    let named = depth(&derivative.generator).max(depth(&derivative.operand));
    let further = match factor.deg().max(kept.deg()) as i64 {
        degree if degree == 0 || derivative.x_depth() == 0 => 0,
        degree => degree * derivative.x_depth() + named,
    };
    Actions { generator, operand, exceptions: derivative.exceptions + further as usize, ..derivative }
}
