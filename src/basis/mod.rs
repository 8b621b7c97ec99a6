//! Bases in which an operator acts by a recurrence.

mod builtin;
pub(crate) mod conversion;
mod index_ring;

pub use builtin::{Binomial, Falling, Power, QFalling};
pub use index_ring::IndexRing;

use crate::ore::OreAlgebra;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// An action on a basis: the pairs `(i, α)` stand for `P(n) ↦ Σ α(n)·P(n + i)`.
///
/// Each `α` is a polynomial in the variable of the basis's [`IndexRing`].
pub type Action<K> = Vec<(i64, Polynomial<K>)>;

/// A basis `P(n)` on which `x` and the generator of `A` act with finitely many steps.
///
/// A *two-sided* basis has elements for all integers. In a *one-sided* basis, `P(n)` counts as 0 for `n < 0`.
/// Induction and every solver follow from the two actions.
///
/// # The contract
///
/// - For `n ≥ 0`, `P(n)` is a polynomial of degree `n`.
/// - The elements are linearly independent, those with negative `n` included. So `P(-n) = P(n)` is not allowed.
/// - Each action holds as it is stated for every `n` that has an element, with no exception at the boundary.
/// - In a two-sided basis, no action leads from an `n ≥ 0` to a negative index: that coefficient is 0 there.
/// - In a one-sided basis an action may do so, but then none may lead from a negative `n` to an index `≥ 0`.
///
/// The solvers call [`solve::check_basis`](crate::solve::check_basis), and return an error for a basis that fails it.
///
/// A basis that is not compatible with an algebra does not compile:
///
/// ```compile_fail,E0277
/// use indicial::prelude::*;
///
/// Operator::generator(&Differential::new(Rationals)).induce(&Falling);
/// ```
pub trait CompatibleBasis<A: OreAlgebra>: Clone + Send + Sync + 'static {
    /// True for the built-in bases, whose contract the law kit has tested. Searches call the solvers thousands of times,
    /// and neither run nor compile the check for these.
    #[doc(hidden)]
    const KEEPS_CONTRACT: bool = false;

    /// `P(n)`, or `None` for a negative `n` in a one-sided basis.
    fn element(&self, algebra: &A, n: i64) -> Option<RationalFunction<A::Field>>;

    /// How multiplication by `x` acts.
    fn x_action(&self, algebra: &A) -> Action<A::Field>;

    /// How the generator acts.
    fn generator_action(&self, algebra: &A) -> Action<A::Field>;

    /// What the actions' coefficients are polynomials in: by default `n` itself.
    fn index_ring(&self, algebra: &A) -> IndexRing<A::Field> {
        IndexRing::integers(algebra.field())
    }

    /// Whether there are elements for negative `n`.
    fn is_two_sided(&self, algebra: &A) -> bool {
        self.element(algebra, -1).is_some()
    }
}
