//! The built-in bases on which `x` and the generator have polynomial actions.

use super::actions::action;
use super::{Action, CompatibleBasis, IndexRing};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Euler, ForwardDifference, Jackson, OreAlgebra, QShift, Shift, Standard, StepShift};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The powers `xⁿ`, for [`Differential`], [`Euler`], [`QShift`] and [`Jackson`]. Two-sided.
///
/// # Example: find the recurrence of the Taylor coefficients
///
/// ```
/// use indicial::prelude::*;
///
/// let exponential = Operator::parse(&Differential::new(Rationals), "D - 1")?;
/// assert_eq!(exponential.induce(&Power)?.to_string(), "(n + 1)*E - 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Power;

/// The falling factorials `x(x-1)…(x-n+1)`, and `1/((x+1)…(x+m))` for `n = -m`, for [`Shift`]. Two-sided.
/// See also [`Adapted`].
///
/// # Example: look at an element
///
/// ```
/// use indicial::prelude::*;
///
/// assert_eq!(Falling.element(&Shift::new(Rationals), -2).unwrap().to_string(), "1/(x^2 + 3*x + 2)");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Falling;

/// The products `(x-1)(x-q)…(x-qⁿ⁻¹)`, and `1/((x-q⁻¹)…(x-q⁻ᵐ))` for `n = -m`, for [`QShift`]. Two-sided.
/// See also [`Adapted`].
///
/// # Example: list the nodes of an element
///
/// ```
/// use indicial::prelude::*;
///
/// let algebra = QShift::new(Rationals, Rationals.integer(2))?;
/// assert_eq!(QFalling.element(&algebra, 2), Some("(x - 1)*(x - 2)".parse()?));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct QFalling;

/// The binomial coefficients `C(x, n)`, for [`Shift`]. One-sided. See also [`Adapted`].
///
/// # Example: expand 3ˣ as a Newton series
///
/// ```
/// use indicial::prelude::*;
///
/// let tripling = Operator::parse(&Shift::new(Rationals), "S - 3")?;
/// let solutions = solve::power_series(&tripling, &Binomial, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(4)?, [1, 2, 4, 8].map(|c| Rationals.integer(c)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binomial;

/// A basis of S or Q, for another generator: [`Falling`] and [`Binomial`] for [`ForwardDifference`], [`QFalling`] for
/// [`Jackson`], and [`Falling`] with its factors a step apart for [`StepShift`].
///
/// Those three serve one algebra each, so that the compiler can infer it from the basis.
///
/// # Example: see that the q-derivative lowers the q-falling factorials
///
/// ```
/// use indicial::algebras::Jackson;
/// use indicial::bases::Adapted;
/// use indicial::prelude::*;
///
/// let derivative = Operator::generator(&Jackson::new(Rationals, Rationals.integer(2))?);
/// assert_eq!(derivative.induce(&Adapted(QFalling))?.to_string(), "(2*2^n - 1)*E");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Adapted<B>(pub B);

/// The usual basis of a [`Standard`] algebra: [`Falling`] for S, and [`Power`] for D and Q.
///
/// # Example: induce in an algebra that is chosen at run time
///
/// ```
/// use indicial::algebras::Standard;
/// use indicial::bases::StandardBasis;
/// use indicial::prelude::*;
///
/// let shift = Operator::generator(&Standard::Shift(Shift::new(Rationals)));
/// assert_eq!(shift.induce(&StandardBasis)?.to_string(), "(n + 1)*E + 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StandardBasis;

/// The element `n` of the basis with `P(0) = 1` and `P(i + 1) = (x - node(i))·P(i)`.
pub(crate) fn newton_element<K: Field>(k: &K, n: i64, node: &dyn Fn(i64) -> K::Element) -> RationalFunction<K> {
    let product = Polynomial::product(k, (n.min(0)..n.max(0)).map(|i| Polynomial::with_root(k, &node(i))));
    RationalFunction::from(product).signed_pow(if n < 0 { -1 } else { 1 })
}

/// `J·P(n) = (qⁿ - 1)/(q - 1)·P(n - 1)`, for the powers and for their q-falling analogues.
fn q_lowering<K: Field>(algebra: &Jackson<K>) -> Action<K> {
    vec![(-1, Polynomial::from_integers(algebra.field(), &[-1, 1]).scale(&algebra.scale()))]
}

/// A basis of one algebra as one of another with the same twist, which differs in the generator's action alone.
macro_rules! same_elements {
    ($basis:ty, $algebra:ident like $own:ident in $model:expr, $generator:expr) => {
        impl<K: Field> CompatibleBasis<$algebra<K>> for $basis {
            const IS_PLAIN: bool = true;

            fn element(&self, algebra: &$algebra<K>, n: i64) -> Option<RationalFunction<K>> {
                $own.element(&$model(algebra), n)
            }

            fn x_action(&self, algebra: &$algebra<K>) -> Action<K> {
                $own.x_action(&$model(algebra))
            }

            fn generator_action(&self, algebra: &$algebra<K>) -> Action<K> {
                $generator(algebra)
            }

            fn index_ring(&self, algebra: &$algebra<K>) -> IndexRing<K> {
                $own.index_ring(&$model(algebra))
            }
        }
    };
}

fn differential<K: Field>(algebra: &Euler<K>) -> Differential<K> {
    Differential::new(algebra.field().clone())
}

fn shift<K: Field>(algebra: &ForwardDifference<K>) -> Shift<K> {
    Shift::new(algebra.field().clone())
}

fn q_shift<K: Field>(algebra: &Jackson<K>) -> QShift<K> {
    QShift::new(algebra.field().clone(), algebra.q().clone()).expect("q is nonzero")
}

same_elements!(Power, Euler like Power in differential, |algebra: &Euler<K>| action(algebra.field(), &[(0, &[0, 1])]));
same_elements!(Power, Jackson like Power in q_shift, q_lowering);
same_elements!(Adapted<QFalling>, Jackson like QFalling in q_shift, q_lowering);
same_elements!(Adapted<Falling>, ForwardDifference like Falling in shift, |algebra: &ForwardDifference<K>| {
    action(algebra.field(), &[(-1, &[0, 1])])
});
same_elements!(Adapted<Binomial>, ForwardDifference like Binomial in shift, |algebra: &ForwardDifference<K>| {
    action(algebra.field(), &[(-1, &[1])])
});

impl<K: Field> CompatibleBasis<Differential<K>> for Power {
    const IS_PLAIN: bool = true;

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
    const IS_PLAIN: bool = true;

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
    const IS_PLAIN: bool = true;

    fn element(&self, algebra: &Shift<K>, n: i64) -> Option<RationalFunction<K>> {
        Some(newton_element(algebra.field(), n, &|i| algebra.field().integer(i)))
    }

    fn x_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(0, &[0, 1]), (1, &[1])])
    }

    fn generator_action(&self, algebra: &Shift<K>) -> Action<K> {
        action(algebra.field(), &[(-1, &[0, 1]), (0, &[1])])
    }
}

impl<K: Field> CompatibleBasis<QShift<K>> for QFalling {
    const IS_PLAIN: bool = true;

    fn element(&self, algebra: &QShift<K>, n: i64) -> Option<RationalFunction<K>> {
        Some(newton_element(algebra.field(), n, &|i| algebra.field().signed_pow(algebra.q(), i)))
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
    const IS_PLAIN: bool = true;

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

impl<K: Field> CompatibleBasis<StepShift<K>> for Adapted<Falling> {
    const IS_PLAIN: bool = true;

    fn element(&self, algebra: &StepShift<K>, n: i64) -> Option<RationalFunction<K>> {
        let k = algebra.field();
        Some(newton_element(k, n, &|i| k.mul(&k.integer(i), algebra.step())))
    }

    fn x_action(&self, algebra: &StepShift<K>) -> Action<K> {
        vec![(0, Polynomial::x(algebra.field()).scale(algebra.step())), (1, Polynomial::one(algebra.field()))]
    }

    fn generator_action(&self, algebra: &StepShift<K>) -> Action<K> {
        vec![(-1, Polynomial::x(algebra.field()).scale(algebra.step())), (0, Polynomial::one(algebra.field()))]
    }
}

/// Calls a method of the usual basis for the algebra that a [`Standard`] holds.
macro_rules! in_usual_basis {
    ($method:ident($algebra:expr $(, $argument:expr)?)) => {
        match $algebra {
            Standard::Differential(inner) => Power.$method(inner $(, $argument)?),
            Standard::Shift(inner) => Falling.$method(inner $(, $argument)?),
            Standard::QShift(inner) => Power.$method(inner $(, $argument)?),
        }
    };
}

impl<K: Field> CompatibleBasis<Standard<K>> for StandardBasis {
    const IS_PLAIN: bool = true;

    fn element(&self, algebra: &Standard<K>, n: i64) -> Option<RationalFunction<K>> {
        in_usual_basis!(element(algebra, n))
    }

    fn x_action(&self, algebra: &Standard<K>) -> Action<K> {
        in_usual_basis!(x_action(algebra))
    }

    fn generator_action(&self, algebra: &Standard<K>) -> Action<K> {
        in_usual_basis!(generator_action(algebra))
    }

    fn index_ring(&self, algebra: &Standard<K>) -> IndexRing<K> {
        in_usual_basis!(index_ring(algebra))
    }

    fn is_two_sided(&self, _: &Standard<K>) -> bool {
        true
    }
}
