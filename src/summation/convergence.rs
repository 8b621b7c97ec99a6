//! Entire right sides, and the type below which their series converge.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::mednykh::exponential_sum;
use super::{DifferenceOperator, Solvability};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly::complex_roots::complex_roots;
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial, merged};
use crate::rationals::Rationals;
use crate::series::{End, Series};

/// A sum of terms `p(x)·exp(a·x)`.
///
/// # Example: find the exponential type of x·exp(2x) + exp(-3x)
///
/// ```
/// use indicial::prelude::*;
/// use indicial::summation::ExponentialPolynomial;
///
/// let k = Rationals;
/// let terms = vec![(k.integer(2), Polynomial::x(&k)), (k.integer(-3), Polynomial::one(&k))];
/// let f = ExponentialPolynomial::new(&k, terms);
/// assert_eq!((f.exponential_type(), f.to_polynomial()), (Some(k.integer(3)), None));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ExponentialPolynomial<K: Field> {
    field: K,
    terms: Vec<(K::Element, Polynomial<K>)>,
}

impl<K: IntegerRoots> ExponentialPolynomial<K> {
    /// The sum with these pairs `(a, p)`.
    pub fn new(field: &K, terms: Vec<(K::Element, Polynomial<K>)>) -> Self {
        Self { field: field.clone(), terms: merged(terms) }
    }

    /// The distinct rates with their nonzero polynomials.
    pub fn terms(&self) -> &[(K::Element, Polynomial<K>)] {
        &self.terms
    }

    /// The polynomial, if no exponential occurs.
    pub fn to_polynomial(&self) -> Option<Polynomial<K>> {
        self.terms
            .iter()
            .try_fold(Polynomial::zero(&self.field), |sum, (rate, p)| self.field.is_zero(rate).then(|| sum + p))
    }

    /// The Taylor series at 0.
    ///
    /// # Example: expand (1 + x)·exp(2x)
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::ExponentialPolynomial;
    ///
    /// let k = Rationals;
    /// let f = ExponentialPolynomial::new(&k, vec![(k.integer(2), Polynomial::from_integers(&k, &[1, 1]))]);
    /// assert_eq!(f.series().coefficients(3)?, [1, 3, 4].map(|c| k.integer(c)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn series(&self) -> Series<K> {
        let k = &self.field;
        let terms = self.terms.iter().map(|(rate, p)| {
            exponential_sum(k, vec![(rate.clone(), k.one())]) * Series::from_polynomial(p, End::Ascending)
        });
        terms.fold(Series::finite(k, End::Ascending, 0, Vec::new()), |sum, term| sum + term)
    }

    /// The exponential type, which is the largest `|a|`; `None` unless every rate is rational.
    pub fn exponential_type(&self) -> Option<BigRational> {
        self.terms
            .iter()
            .try_fold(Rationals.zero(), |largest, (rate, _)| Some(largest.max(self.field.to_rational(rate)?.abs())))
    }
}

/// σ is `logarithm / unit`, for the least `|log w|` among the roots of a polynomial in `w = exp(unit·ζ)`.
struct NearestZero {
    logarithm: f64,
    unit: f64,
}

impl<K: IntegerRoots> DifferenceOperator<K> {
    /// σ, the distance from 0 to the nearest zero of `Σ aₙ,ⱼ·exp(τⱼζ)`, in floating point. It may be infinite.
    ///
    /// `None` unless the ratios of those coefficients and the differences of their shifts are rational, and make a
    /// polynomial of degree at most 1,000 whose roots can be found.
    ///
    /// # Example: find σ = π for u(x + 1) + u(x)
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, one) = (Rationals, Polynomial::one(&Rationals));
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one)])?;
    /// assert!(operator.convergence_bound().is_some_and(|sigma| (sigma - std::f64::consts::PI).abs() < 1e-9));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn convergence_bound(&self) -> Option<f64> {
        self.nearest_zero().map(|zero| zero.logarithm / zero.unit)
    }

    /// Whether the series converge for every right side of this exponential type, because it is clearly below
    /// [σ](Self::convergence_bound). `None` if σ is not known.
    ///
    /// # Example: ask for which exp(a·x) the series converge
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// // For u(x + 1) - 3·u(x), σ is log 3 = 1.098…
    /// let (k, p) = (Rationals, |c| Polynomial::from_integers(&Rationals, &[c]));
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(1)), (k.zero(), p(-3))])?;
    /// assert_eq!([1, 2].map(|a| operator.converges_for(&k.integer(a))), [Some(true), Some(false)]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn converges_for(&self, exponential_type: &BigRational) -> Option<bool> {
        /// The roots are floats, so a type whose exponential is this close to one counts as not below.
        const MARGIN: f64 = 1e-9;
        let NearestZero { logarithm, unit } = self.nearest_zero()?;
        let is_below = |rate: f64| rate * unit < logarithm * (1.0 - MARGIN) - MARGIN;
        Some(logarithm.is_infinite() || exponential_type.to_f64().is_some_and(is_below))
    }

    fn nearest_zero(&self) -> Option<NearestZero> {
        let (p, unit) = self.characteristic()?;
        let (roots, unit) = (complex_roots(&p)?, unit.to_f64().filter(|unit| unit.is_normal())?);
        let logarithm = roots.iter().map(|w| w.ln().norm()).fold(f64::INFINITY, f64::min);
        (roots.is_empty() || (logarithm / unit).is_finite()).then_some(NearestZero { logarithm, unit })
    }

    /// The monic, squarefree polynomial in `w = exp(unit·ζ)` with the zeros of `Σ aₙ,ⱼ·exp(τⱼζ)`, and that unit.
    pub(crate) fn characteristic(&self) -> Option<(Polynomial<Rationals>, BigRational)> {
        const HIGHEST_DEGREE: usize = 1_000;
        let (k, n) = (self.field(), self.degree());
        let top: Vec<_> = self.terms().iter().filter(|(_, a)| a.len() == n + 1).collect();
        let relative = |(shift, a): &&(K::Element, Polynomial<K>)| {
            Some((
                k.to_rational(&k.sub(shift, &top[0].0))?,
                k.to_rational(&k.div(&a.coefficient(n), &top[0].1.coefficient(n))?)?,
            ))
        };
        let (mut shifts, weights): (Vec<_>, Vec<_>) = top.iter().map(relative).collect::<Option<_>>()?;
        let unit = Rationals.make_primitive(&mut shifts).abs();
        let lowest = shifts.iter().min()?.clone();
        let monomial = |(shift, weight): (&BigRational, BigRational)| {
            (shift - &lowest)
                .to_usize()
                .filter(|&power| power <= HIGHEST_DEGREE)
                .map(|power| Polynomial::monomial(&Rationals, weight, power))
        };
        let p = shifts
            .iter()
            .zip(weights)
            .map(monomial)
            .try_fold(Polynomial::zero(&Rationals), |sum, term| Some(sum + term?))?;
        Some((p.squarefree_part().monic(), unit))
    }

    /// Theorem 1: the partial sums of `u` and of each `f(μₚ)` over the first `terms` Taylor coefficients of an entire
    /// `f`. They converge if its exponential type is below [σ](Self::convergence_bound).
    ///
    /// # Example: approximate the condition -exp(-1/e) = -0.692… from four terms
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("(x + 1)*u(x + 1) - u(x) = exp(x)", &Notation::default(), &Limits::default())?;
    /// let (operator, f) = input.difference_equation(&Rationals)?;
    /// let answer = operator.solve_entire(&f.series(), f.exponential_type().as_ref(), 4, &Limits::default())?;
    /// assert_eq!(answer.conditions[0].to_string(), "-2/3");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the type is given and is not clearly below a known σ, the series is not a power series known that far,
    /// or a limit is passed.
    pub fn solve_entire(
        &self,
        f: &Series<K>,
        exponential_type: Option<&BigRational>,
        terms: usize,
        limits: &Limits,
    ) -> Result<Solvability<K>> {
        if let Some((rate, sigma)) = exponential_type.zip(self.convergence_bound())
            && self.converges_for(rate) == Some(false)
        {
            let message = format!(
                "the right side has the exponential type {rate}, which is not clearly below sigma = {sigma:.9}, so the series need not converge"
            );
            return Err(Error::unsupported(message));
        }
        if f.end() != End::Ascending || f.valuation() < 0 {
            return Err(Error::invalid("an entire function is given by a power series"));
        }
        let coefficients =
            f.coefficients_from(0, limits.check(Limit::Degree, terms, "the number of Taylor coefficients")?)?;
        if coefficients.len() < terms {
            return Err(Error::undefined(format!(
                "only {} Taylor coefficients of the right side are known",
                coefficients.len()
            )));
        }
        self.solve(&Polynomial::new(self.field(), coefficients), limits)
    }
}
