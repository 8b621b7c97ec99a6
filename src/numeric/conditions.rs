//! Mednykh's conditions for a right side with exponentials, as balls.
//!
//! The condition for `exp(a·x)` is the value at ζ = a of a solution of the Borel transform, and for `xᵏ·exp(a·x)` it is
//! its k-th derivative. With rational shifts, that equation has polynomial coefficients in `w = exp(unit·ζ)`.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::exact::Exact;
use super::path::Path;
use super::precision::precise;
use super::precision::{Significant, refine};
use super::route::continued;
use super::summation::Effort;
use crate::ball::matrix::Column;
use crate::ball::{Ball, ComplexBall, polynomial};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::ode::DifferentialEquation;
use crate::ore::{Differential, Operator};
use crate::poly::complex_roots::isolated_roots;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::summation::{DifferenceOperator, ExponentialPolynomial, rational_terms};

type Terms = Vec<(BigRational, Polynomial<Rationals>)>;

/// σ, the [type](DifferenceOperator::convergence_bound) below which the series converge, with a radius below
/// `10^-digits·max(1, σ)`. It is `None` if σ is infinite.
///
/// # Example: enclose σ = π for u(x + 1) + u(x)
///
/// ```
/// use indicial::ball::Ball;
/// use indicial::prelude::*;
/// use indicial::summation::DifferenceOperator;
///
/// let (k, one) = (Rationals, Polynomial::one(&Rationals));
/// let operator = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one)])?;
/// let sigma = indicial::numeric::convergence_radius(&operator, 30, &Limits::default())?.unwrap();
/// assert!(sigma.contains(&Ball::pi(300)));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) where the floating-point σ is not known either; or if a limit is passed.
pub fn convergence_radius<K: IntegerRoots>(
    operator: &DifferenceOperator<K>,
    digits: usize,
    limits: &Limits,
) -> Result<Option<Ball>> {
    let (p, unit) = operator.characteristic().ok_or_else(not_rational)?;
    if p.is_constant() {
        return Ok(None);
    }
    // Each step of the iteration compares every root with every other.
    limits.check(Limit::Effort, p.deg().pow(2), "the work on the roots")?;
    let attempt = |bits: usize| {
        let roots = precise!(isolated_roots(&p, bits));
        let distances = Vec::from_iter(roots.iter().map(|w| w.log().abs() / Ball::from_rational(&unit, bits)));
        let may_be_least = |own: &&Ball| !distances.iter().any(|other| (*own - other).is_positive());
        let least = distances.iter().filter(may_be_least).cloned().reduce(|a, b| a.union(&b));
        Ok(least.map(|least| (vec![least.into()], ())))
    };
    Ok(Some(refine(digits, Significant::All, limits, attempt)?.0.remove(0).re))
}

fn not_rational() -> Error {
    Error::unsupported("balls need rational shifts, coefficients and rates")
}

/// The conditions `f(μₚ)`, each with a radius below `10^-digits·max(1, |value|)`. One that excludes 0 proves that no
/// solution of exponential type below σ exists.
///
/// # Example: prove that a condition, -exp(-1/e), is not 0
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let limits = Limits::default();
/// let input = Input::read("(x + 1)*u(x + 1) - u(x) = exp(x)", &Notation::default(), &limits)?;
/// let (operator, f) = input.difference_equation(&Rationals)?;
/// let condition = &indicial::numeric::conditions(&operator, &f, 20, &limits)?[0];
/// assert_eq!(condition.to_decimal(20).unwrap().real, "-0.692200627555346353865");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) unless all the data are rational and the type of the right side is
/// proved to lie below σ; or if a limit is passed.
pub fn conditions<K: IntegerRoots>(
    operator: &DifferenceOperator<K>,
    right: &ExponentialPolynomial<K>,
    digits: usize,
    limits: &Limits,
) -> Result<Vec<ComplexBall>> {
    let (terms, right) =
        rational_terms(operator.terms()).zip(rational_terms(right.terms())).ok_or_else(not_rational)?;
    let order = operator.degree();
    if order == 0 {
        return Ok(Vec::new());
    }
    let sigma = convergence_radius(operator, 30, limits)?;
    let is_below = |rate: &BigRational| {
        sigma.as_ref().is_none_or(|sigma| (sigma - Ball::from_rational(&rate.abs(), 128)).is_positive())
    };
    if !right.iter().all(|(rate, _)| is_below(rate)) {
        return Err(Error::unsupported("the type of the right side is not proved to lie below sigma"));
    }
    let transform = Transform::new(&terms, order, limits)?;
    let exact = Exact::new(&DifferentialEquation::of(&(&transform.operator).into(), "w"), limits)?;
    let functional = |(rate, p): &(BigRational, Polynomial<Rationals>)| {
        let point = Formula::from(rate * &transform.unit).exp();
        Ok((Path::new(&exact, &[1.into(), point.clone()])?, transform.weights(p, &point, limits)?))
    };
    let functionals = right.iter().map(functional).collect::<Result<Vec<_>>>()?;
    let attempt = |bits: usize| {
        let mut totals = vec![ComplexBall::ZERO; order];
        for (path, weights) in &functionals {
            let (solutions, _) =
                precise!(continued(path, transform.start(order, 2 * bits), Effort { bits, method: None, limits })?);
            let weights = weights.iter().map(|weight| weight.enclose(bits)).collect::<Result<Vec<_>>>()?;
            for (total, solution) in totals.iter_mut().zip(solutions) {
                *total = &*total + weights.iter().zip(solution).map(|(weight, c)| weight * c).sum::<ComplexBall>();
            }
        }
        Ok(Some((totals, ())))
    };
    Ok(refine(digits, Significant::All, limits, attempt)?.0)
}

/// The Borel transform in `w`.
struct Transform {
    operator: Operator<Differential<Rationals>>,
    /// The derivative by ζ.
    derivative: Operator<Differential<Rationals>>,
    unit: BigRational,
}

impl Transform {
    fn new(terms: &Terms, order: usize, limits: &Limits) -> Result<Self> {
        let (k, algebra) = (Rationals, Differential::new(Rationals));
        let lowest = terms.iter().map(|(shift, _)| shift).min().cloned().unwrap_or_default();
        let shifts = Vec::from_iter(terms.iter().map(|(shift, _)| shift - &lowest));
        let unit = if shifts.iter().all(Zero::is_zero) { k.one() } else { k.make_primitive(&mut shifts.clone()).abs() };
        let derivative = (Operator::x(&algebra) * Operator::generator(&algebra)).scale(&unit);
        let mut operator = Operator::zero(&algebra);
        for (shift, (_, a)) in shifts.iter().zip(terms) {
            let power =
                limits.check(Limit::Degree, (shift / &unit).to_u64().unwrap_or(u64::MAX), "the degree in exp(z)")?;
            operator += Operator::x(&algebra).pow(power) * derivative.substituted_in(a);
        }
        limits.check(Limit::Effort, order.saturating_pow(3), "the work on the Borel transform")?;
        Ok(Self { operator, derivative, unit })
    }

    /// The Taylor coefficients at w = 1 of the solutions that start with `-ζᵖ/p!`.
    fn start(&self, order: usize, bits: usize) -> Vec<Column> {
        let unit = ComplexBall::from(Ball::from_rational(&self.unit, bits));
        let zeta = Vec::from_iter(polynomial::logarithm(order, bits).iter().map(|c| c / &unit));
        let mut columns = vec![polynomial::product(&[-ComplexBall::ONE], &[ComplexBall::ONE], order)];
        for p in 1..order {
            columns.push(
                polynomial::product(&columns[p - 1], &zeta, order)
                    .iter()
                    .map(|c| c / ComplexBall::natural(p))
                    .collect(),
            );
        }
        columns
    }

    /// The weights of a solution's first Taylor coefficients at the point that give `p(d/dζ)` of it there.
    fn weights(&self, p: &Polynomial<Rationals>, point: &Formula, limits: &Limits) -> Result<Vec<Formula>> {
        let remainder = self.derivative.substituted_in(p).right_divide(&self.operator, limits)?.remainder;
        let weight = |(i, numerator): (i64, &Polynomial<Rationals>)| {
            let [above, below] = [numerator, remainder.denominator()].map(|p| Formula::polynomial(p, point));
            above * Function::Factorial.of([i.into()]) / below
        };
        Ok((0..).zip(remainder.numerators()).map(weight).collect())
    }
}
