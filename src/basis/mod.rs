//! Bases in which an operator acts by a recurrence.

pub(crate) mod actions;
mod builtin;
mod conversion;
mod index_ring;

pub(crate) use actions::Actions;
pub(crate) use builtin::newton_element;
pub use builtin::{Adapted, Binomial, Falling, Power, QFalling, StandardBasis};
pub use conversion::Conversion;
pub use index_ring::IndexRing;

use crate::ore::OreAlgebra;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// An action on a basis: the pairs `(i, α)` stand for `P(n) ↦ Σ α(n)·P(n + i)`.
///
/// Each `α` is a polynomial in the variable of the basis's [`IndexRing`].
///
/// # Example: read how x acts on the falling factorials
///
/// ```
/// use indicial::prelude::*;
///
/// // x·P(n) = n·P(n) + P(n + 1)
/// let action: Action<Rationals> = vec![(0, Polynomial::x(&Rationals)), (1, Polynomial::one(&Rationals))];
/// assert_eq!(Falling.x_action(&Shift::new(Rationals)), action);
/// ```
pub type Action<K> = Vec<(i64, Polynomial<K>)>;

/// A basis `P(n)` in which `x` and the generator ∂ of `A` satisfy relations with finitely many steps:
///
/// ```text
/// x_denominator(n) · x · P(n)                   = x_action
/// generator_weight(x) · ∂ (generator_operand)   = generator_action         for n ≥ exceptions
/// ```
///
/// By default the left sides are `x·P(n)` and `∂P(n)`, with no exceptions. Induction and every solver follow from the
/// two relations. [`ThreeTerm`](crate::bases::ThreeTerm) and [`Newton`](crate::bases::Newton) write them for you.
///
/// A *two-sided* basis has elements for all integers. In a *one-sided* basis, `P(n)` counts as 0 for `n < 0`.
///
/// # The contract
///
/// - For `n ≥ 0`, `P(n)` is a polynomial of degree `n`.
/// - The elements are linearly independent, those with negative `n` included. So `P(-n) = P(n)` is not allowed.
/// - Both relations hold for every `n` that has an element and is no exception. At those `n`, `x_denominator` and the
///   coefficients of the highest steps in `x_action` and `generator_operand` are not 0.
/// - A two-sided basis has no exceptions, a constant weight and an operand of one step. No action of it leads from an
///   `n ≥ 0` to a negative index: that coefficient is 0 there.
///
/// The solvers call [`solve::check_basis`](crate::solve::check_basis), and return an error for a basis that fails it.
///
/// # Example: state Legendre's polynomials, on which D acts through integration
///
/// ```
/// use indicial::bases::Legendre;
/// use indicial::prelude::*;
///
/// type D = Differential<Rationals>;
///
/// fn in_n(coefficients: &[i64]) -> Polynomial<Rationals> {
///     Polynomial::from_integers(&Rationals, coefficients)
/// }
///
/// #[derive(Clone)]
/// struct Mine;
///
/// impl CompatibleBasis<D> for Mine {
///     fn element(&self, algebra: &D, n: i64) -> Option<RationalFunction<Rationals>> { Legendre.element(algebra, n) }
///     // (2n + 1)·x·P(n) = (n + 1)·P(n + 1) + n·P(n - 1)
///     fn x_denominator(&self, _: &D) -> Polynomial<Rationals> { in_n(&[1, 2]) }
///     fn x_action(&self, _: &D) -> Action<Rationals> { vec![(1, in_n(&[1, 1])), (-1, in_n(&[0, 1]))] }
///     // D(P(n + 1) - P(n - 1)) = (2n + 1)·P(n)
///     fn generator_operand(&self, _: &D) -> Action<Rationals> { vec![(1, in_n(&[1])), (-1, in_n(&[-1]))] }
///     fn generator_action(&self, _: &D) -> Action<Rationals> { vec![(0, in_n(&[1, 2]))] }
/// }
///
/// let operator = Operator::parse(&D::new(Rationals), "(1 - x^2)*D^2 - 2*x*D")?;
/// assert_eq!(operator.induce(&Mine)?.to_string(), "-n^2 - n");
/// # Ok::<(), Error>(())
/// ```
///
/// # Example: a basis that does not fit the algebra does not compile
///
/// ```compile_fail,E0277
/// use indicial::prelude::*;
///
/// Operator::generator(&Differential::new(Rationals)).induce(&Falling);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a basis for the algebra `{A}`",
    note = "`bases::Adapted` takes `Falling`, `Binomial` and `QFalling` to other generators",
    note = "every algebra whose twist has degree 1 has the basis `bases::Newton::natural`"
)]
pub trait CompatibleBasis<A: OreAlgebra>: Clone + Send + Sync + 'static {
    /// True for the built-in bases with two polynomial actions. Searches call the solvers thousands of times, and neither
    /// run nor compile the fractions and the check for these.
    #[doc(hidden)]
    const IS_PLAIN: bool = false;

    /// True for the built-in bases, whose contract the law kit has tested.
    #[doc(hidden)]
    const KEEPS_CONTRACT: bool = Self::IS_PLAIN;

    /// `P(n)`, or `None` for a negative `n` in a one-sided basis. In characteristic p, a basis that divides by p has
    /// none from there on.
    fn element(&self, algebra: &A, n: i64) -> Option<RationalFunction<A::Field>>;

    /// How multiplication by `x` acts, but for the [denominator](Self::x_denominator).
    fn x_action(&self, algebra: &A) -> Action<A::Field>;

    /// What the generator makes of its [operand](Self::generator_operand), times its [weight](Self::generator_weight).
    fn generator_action(&self, algebra: &A) -> Action<A::Field>;

    /// The polynomial in the index by which the [action of `x`](Self::x_action) is divided; by default 1.
    fn x_denominator(&self, algebra: &A) -> Polynomial<A::Field> {
        Polynomial::one(algebra.field())
    }

    /// The combination of elements that the generator is applied to; by default `P(n)`.
    ///
    /// With one step, it gives the generator's action a denominator. With several, it is an integral: it states a right
    /// inverse of a generator that has no finite action itself.
    fn generator_operand(&self, algebra: &A) -> Action<A::Field> {
        actions::identity(algebra.field())
    }

    /// The polynomial in `x` by which the generator's result is multiplied; by default 1.
    fn generator_weight(&self, algebra: &A) -> Polynomial<A::Field> {
        Polynomial::one(algebra.field())
    }

    /// How many of the first `n` the relations need not hold for; by default 0. What holds there instead follows from
    /// the [elements](Self::element).
    fn exceptions(&self, algebra: &A) -> usize {
        let _ = algebra;
        0
    }

    /// What the actions' coefficients are polynomials in: by default `n` itself.
    fn index_ring(&self, algebra: &A) -> IndexRing<A::Field> {
        IndexRing::integers(algebra.field())
    }

    /// Whether there are elements for negative `n`.
    fn is_two_sided(&self, algebra: &A) -> bool {
        self.element(algebra, -1).is_some()
    }

    /// All of the above but the elements. A basis that computes them together overrides this.
    #[doc(hidden)]
    fn actions(&self, algebra: &A) -> Actions<A::Field> {
        let actions = Actions {
            ring: self.index_ring(algebra),
            x: self.x_action(algebra),
            x_denominator: self.x_denominator(algebra),
            generator: self.generator_action(algebra),
            operand: self.generator_operand(algebra),
            weight: self.generator_weight(algebra),
            exceptions: self.exceptions(algebra),
            is_two_sided: self.is_two_sided(algebra),
            fits_algebra: true,
        };
        actions.merged()
    }
}
