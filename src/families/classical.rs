//! The classical orthogonal polynomials, in the normalization of the DLMF (§18.3, §18.9).

use super::three_term::Family;
use super::{Structure, ThreeTerm, for_generator};
use crate::basis::actions::{action, compatible_by_actions};
use crate::basis::{Actions, IndexRing};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{Differential, Euler, Rule};
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// Chebyshev's polynomials of the first kind `T(n)`, for [`Differential`] and [`Euler`]. One-sided.
///
/// The coefficient of `T(0)` is not halved.
///
/// # Example: write x⁴ in Chebyshev's polynomials
///
/// ```
/// use indicial::bases::{Chebyshev, Conversion};
/// use indicial::prelude::*;
///
/// let conversion = Conversion::new(&Differential::new(Rationals), &Chebyshev)?;
/// let coordinates = conversion.coordinates(&Polynomial::from_integers(&Rationals, &[0, 0, 0, 0, 8]))?;
/// assert_eq!(coordinates, [3, 0, 4, 0, 1].map(|c| Rationals.integer(c)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Chebyshev;

/// Legendre's polynomials, for [`Differential`] and [`Euler`]. One-sided.
///
/// # Example: see that they diagonalize Legendre's operator
///
/// ```
/// use indicial::bases::Legendre;
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D*(x^2 - 1)*D")?;
/// assert_eq!(operator.induce(&Legendre)?.to_string(), "n^2 + n");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Legendre;

/// Hermite's polynomials `H(n)` for the weight exp(-x²), for [`Differential`] and [`Euler`]. One-sided.
///
/// # Example: expand exp(2x), up to a constant
///
/// ```
/// use indicial::bases::Hermite;
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D - 2")?;
/// let solutions = solve::power_series(&operator, &Hermite, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(5)?[4].to_string(), "1/24");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hermite;

/// Laguerre's polynomials, for [`Differential`] and [`Euler`]. One-sided. See also [`GeneralizedLaguerre`].
///
/// # Example: find the recurrence of the coefficients of exp(-x)
///
/// ```
/// use indicial::bases::Laguerre;
/// use indicial::prelude::*;
///
/// let recurrence = Operator::parse(&Differential::new(Rationals), "D + 1")?.induce(&Laguerre)?;
/// assert_eq!(recurrence.numerator().to_string(), "-2*E + 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Laguerre;

/// The polynomials `L(n)` of Laguerre with a parameter α, for [`Differential`] and [`Euler`]. One-sided.
///
/// # Example: look at an element with a symbolic parameter
///
/// ```
/// use indicial::bases::GeneralizedLaguerre;
/// use indicial::prelude::*;
///
/// let k = RationalFunctions::new(Rationals, "a");
/// let basis = GeneralizedLaguerre::new(&k, k.generator());
/// assert_eq!(basis.element(&Differential::new(k), 1).unwrap().to_string(), "-x + a + 1");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct GeneralizedLaguerre<K: Field>(Family<K>);

/// Gegenbauer's polynomials `C(n)` with a parameter λ, for [`Differential`] and [`Euler`]. One-sided.
///
/// # Example: use Chebyshev's polynomials of the second kind
///
/// ```
/// use indicial::bases::Gegenbauer;
/// use indicial::prelude::*;
///
/// let second_kind = Gegenbauer::new(&Rationals, Rationals.one())?;
/// assert_eq!(second_kind.element(&Differential::new(Rationals), 2).unwrap().to_string(), "4*x^2 - 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Gegenbauer<K: Field>(Family<K>);

/// Jacobi's polynomials with the parameters α and β, for [`Differential`] and [`Euler`]. One-sided.
///
/// # Example: diagonalize Jacobi's operator, with symbolic parameters
///
/// ```
/// use indicial::bases::Jacobi;
/// use indicial::Tower;
/// use indicial::prelude::*;
///
/// let k = Tower::new(Rationals).with_symbol("a").with_symbol("b");
/// let [a, b] = [0, 1].map(|i| k.generators()[i].1.clone());
/// let operator = Operator::parse(&Differential::new(k.clone()), "(x^2 - 1)*D^2 + (a - b + (a + b + 2)*x)*D")?;
/// assert_eq!(operator.induce(&Jacobi::new(&k, a, b)?)?.to_string(), "n^2 + (b + a + 1)*n");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Jacobi<K: Field>(Family<K>);

/// The family that starts with these elements. A constant denominator is divided out, which may open the fast path.
fn family<K: Field>(k: &K, first: &[&[i64]], mut derivative: Actions<K>) -> Family<K> {
    if let Some(scale) =
        k.inverse(&derivative.x_denominator.coefficient(0)).filter(|_| derivative.x_denominator.is_constant())
    {
        derivative.x.iter_mut().for_each(|(_, alpha)| *alpha = alpha.scale(&scale));
        derivative.x_denominator = Polynomial::one(k);
    }
    let first: Vec<_> = first.iter().map(|coefficients| Polynomial::from_integers(k, coefficients)).collect();
    Family::new(&first, derivative.merged()).expect("x raises the degree")
}

impl Chebyshev {
    /// `2x·T(n) = T(n + 1) + T(n - 1)`, and `D((n - 1)·T(n + 1) - (n + 1)·T(n - 1)) = 2(n² - 1)·T(n)`.
    fn family<K: Field>(self, k: &K) -> Family<K> {
        let (x, image) = (action(k, &[(1, &[1]), (-1, &[1])]), action(k, &[(0, &[-2, 0, 2])]));
        let derivative = Actions {
            x_denominator: Polynomial::from_integers(k, &[2]),
            operand: action(k, &[(1, &[-1, 1]), (-1, &[-1, -1])]),
            exceptions: 2,
            ..Actions::polynomial(IndexRing::integers(k), x, image)
        };
        family(k, &[&[1], &[0, 1]], derivative)
    }
}

impl Legendre {
    fn family<K: Field>(self, k: &K) -> Family<K> {
        ultraspherical(k, k.one())
    }
}

/// `2(n + λ)·x·C(n) = (n + 1)·C(n + 1) + (n + 2λ - 1)·C(n - 1)`, and `D(C(n + 1) - C(n - 1)) = 2(n + λ)·C(n)`.
/// The parameter is 2λ.
fn ultraspherical<K: Field>(k: &K, twice: K::Element) -> Family<K> {
    let x_denominator = Polynomial::new(k, vec![twice.clone(), k.integer(2)]);
    let x = vec![
        (1, Polynomial::from_integers(k, &[1, 1])),
        (-1, Polynomial::new(k, vec![k.sub(&twice, &k.one()), k.one()])),
    ];
    let plain = Actions::polynomial(IndexRing::integers(k), x, vec![(0, x_denominator.clone())]);
    family(k, &[&[1]], Actions { x_denominator, operand: action(k, &[(1, &[1]), (-1, &[-1])]), ..plain })
}

impl Hermite {
    /// `2x·H(n) = H(n + 1) + 2n·H(n - 1)`, and `D·H(n) = 2n·H(n - 1)`.
    fn family<K: Field>(self, k: &K) -> Family<K> {
        let (x, image) = (action(k, &[(1, &[1]), (-1, &[0, 2])]), action(k, &[(-1, &[0, 2])]));
        let plain = Actions::polynomial(IndexRing::integers(k), x, image);
        family(k, &[&[1]], Actions { x_denominator: Polynomial::from_integers(k, &[2]), ..plain })
    }
}

impl Laguerre {
    fn family<K: Field>(self, k: &K) -> Family<K> {
        GeneralizedLaguerre::new(k, k.zero()).0
    }
}

impl<K: Field> GeneralizedLaguerre<K> {
    /// The basis for the weight `x^alpha·exp(-x)`.
    pub fn new(field: &K, alpha: K::Element) -> Self {
        // x·L(n) = -(n + 1)·L(n + 1) + (2n + α + 1)·L(n) - (n + α)·L(n - 1), and D(L(n) - L(n + 1)) = L(n).
        let (k, alpha) = (field, Polynomial::constant(field, alpha));
        let [up, down] = [Polynomial::from_integers(k, &[1, 1]), Polynomial::x(k) + alpha];
        let x = vec![(0, &up + &down), (1, -up), (-1, -down)];
        let plain = Actions::polynomial(IndexRing::integers(k), x, action(k, &[(0, &[1])]));
        Self(family(k, &[&[1]], Actions { operand: action(k, &[(0, &[1]), (1, &[-1])]), ..plain }))
    }
}

impl<K: IntegerRoots> Gegenbauer<K> {
    /// The basis for the weight `(1 - x²)^(lambda - 1/2)`.
    ///
    /// # Errors
    /// If `lambda` is 0 or a negative integer, for which `C(n)` loses its degree.
    pub fn new(field: &K, lambda: K::Element) -> Result<Self> {
        if field.to_integer(&lambda).is_some_and(|n| n <= 0.into()) {
            let lambda = field.format(&lambda);
            return Err(Error::invalid(format!(
                "Gegenbauer's polynomials with the parameter {lambda} are no basis: they lose their degrees"
            )));
        }
        Ok(Self(ultraspherical(field, field.add(&lambda, &lambda))))
    }
}

impl<K: IntegerRoots> Jacobi<K> {
    /// The basis for the weight `(1 - x)^alpha·(1 + x)^beta`.
    ///
    /// # Errors
    /// If `alpha + beta` is an integer below -1, for which `P(n)` loses its degree.
    pub fn new(field: &K, alpha: K::Element, beta: K::Element) -> Result<Self> {
        let (k, sum, difference) = (field, field.add(&alpha, &beta), field.sub(&alpha, &beta));
        if k.to_integer(&sum).is_some_and(|n| n < (-1).into()) {
            let sum = k.format(&sum);
            return Err(Error::invalid(format!(
                "Jacobi's polynomials whose parameters add up to {sum} are no basis: they lose their degrees"
            )));
        }
        let constant = |c: &K::Element| RationalFunction::constant(k, c.clone());
        let first = Polynomial::new(k, vec![difference.clone(), k.add(&sum, &k.integer(2))])
            .scale(&k.inverse(&k.integer(2)).expect("the characteristic is 0"));
        let [a, b, sum, difference] = [&alpha, &beta, &sum, &difference].map(constant);
        let n = RationalFunction::from(Polynomial::x(k));
        let s = 2 * &n + &sum;
        let up = 2 * (&n + &sum + 1) / ((&s + 1) * (&s + 2));
        let level = difference / (&s * (&s + 2));
        let down = 2 * (&n + a) * (&n + b) / (&s * (&s + 1));
        let recurrence = [(&n + 1) * &up, -(&sum * &level), down.clone()];
        let integral = Structure::Integral([up, 2 * level, -(down / (n + sum))]);
        // If α + β is 0 or -1, the recurrence does not give P(1).
        let family = Family::stated(IndexRing::integers(k), &[Polynomial::one(k), first], recurrence, integral)?;
        Ok(Self(ThreeTerm::with_exceptions(&Differential::new(k.clone()), family, 1)?.into_family()))
    }
}

/// Makes a family a basis for the two algebras of derivatives.
macro_rules! for_derivatives {
    ($($basis:ident),*; $($with_parameters:ident),*) => {
        $(
            impl $basis {
                fn element_in<K: Field>(self, k: &K, n: i64) -> Option<RationalFunction<K>> {
                    self.family(k).element(n)
                }

                fn actions_in<K: Field>(self, rule: Rule<'_, K>) -> Actions<K> {
                    for_generator(self.family(rule.field()).derivative, rule)
                }
            }
            compatible_by_actions!([K: Field] $basis, Differential<K>, K, KEEPS_CONTRACT);
            compatible_by_actions!([K: Field] $basis, Euler<K>, K, KEEPS_CONTRACT);
        )*
        $(
            impl<K: Field> $with_parameters<K> {
                fn element_in(&self, _: &K, n: i64) -> Option<RationalFunction<K>> {
                    self.0.element(n)
                }

                fn actions_in(&self, rule: Rule<'_, K>) -> Actions<K> {
                    for_generator(self.0.derivative.clone(), rule)
                }
            }
            compatible_by_actions!([K: Field] $with_parameters<K>, Differential<K>, K, KEEPS_CONTRACT);
            compatible_by_actions!([K: Field] $with_parameters<K>, Euler<K>, K, KEEPS_CONTRACT);
        )*
    };
}

for_derivatives!(Chebyshev, Legendre, Hermite, Laguerre; GeneralizedLaguerre, Gegenbauer, Jacobi);
