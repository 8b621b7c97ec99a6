//! The two families of sums in Mednykh's paper.

use super::DifferenceOperator;
use crate::control::{Limit, Limits, checkpoint};
use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;

/// A sum of `f(x)·T(x)` as a closed part, made of the polynomial `u`, plus `weight` times the sum of `T(x)`.
///
/// # Example: decide which sums of f(x)·x! have a closed form
///
/// ```
/// use indicial::{Field, Limits, Polynomial, Rationals, summation};
///
/// let sum = |f: &[i64]| summation::factorial_sum(&Polynomial::from_integers(&Rationals, f), &Limits::default());
/// // Σ (x² + 1)·x! = s·(s + 1)! + 1, but Σ (x + 1)·x! needs Σ x!.
/// let (closed, open) = (sum(&[1, 0, 1])?, sum(&[1, 1])?);
/// assert_eq!((closed.u.to_string(), closed.weight), ("x - 1".into(), Rationals.zero()));
/// assert_eq!(open.weight, Rationals.one());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassicalSum<K: Field> {
    /// The polynomial in the closed part.
    pub u: Polynomial<K>,
    /// The multiple of the plain sum that remains. The sum has a closed form exactly if this is 0.
    pub weight: K::Element,
}

/// `Σ f(x)·x! = u(s+1)·(s+1)! - u(0) + weight·Σ x!`, with both sums over `0..=s`.
///
/// # Example: reduce Σ x²·x! to Σ x!
///
/// ```
/// use indicial::{Limits, Polynomial, Rationals, summation};
///
/// let sum = summation::factorial_sum(&Polynomial::from_integers(&Rationals, &[0, 0, 1]), &Limits::default())?;
/// assert_eq!((sum.u.to_string(), sum.weight.to_string()), ("x - 1".into(), "-1".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If a limit is passed.
pub fn factorial_sum<K: Field>(f: &Polynomial<K>, limits: &Limits) -> Result<ClassicalSum<K>> {
    let k = f.field();
    let terms = vec![(k.one(), Polynomial::from_integers(k, &[1, 1])), (k.zero(), -Polynomial::one(k))];
    let answer = DifferenceOperator::new(k, terms)?.solve(f, limits)?;
    Ok(ClassicalSum { weight: k.neg(&answer.conditions[0]), u: answer.solution })
}

/// `Σ f(x)·C(n, x) = u(s)·C(n, s) + weight·Σ C(n, x)`, with both sums over `0..=s`. `n` may be a symbol.
///
/// # Example: reduce Σ x·C(n, x) for a symbolic n
///
/// ```
/// use indicial::{Field, Limits, Polynomial, RationalFunctions, Rationals, summation};
///
/// let k = RationalFunctions::new(Rationals, "n");
/// let sum = summation::binomial_sum(&Polynomial::x(&k), &k.generator(), &Limits::default())?;
/// assert_eq!((sum.u.to_string(), k.format(&sum.weight)), ("1/2*x - 1/2*n".into(), "1/2*n".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If the characteristic is 2, or a limit is passed.
pub fn binomial_sum<K: Field>(f: &Polynomial<K>, n: &K::Element, limits: &Limits) -> Result<ClassicalSum<K>> {
    // With u = (n - x)·v, the closed part telescopes by (n - x)·v(x) - x·v(x - 1).
    let (k, rest) = (f.field(), -Polynomial::with_root(f.field(), n));
    let answer = DifferenceOperator::new(k, vec![(k.zero(), rest.clone()), (k.integer(-1), -Polynomial::x(k))])?
        .solve(f, limits)?;
    Ok(ClassicalSum { weight: k.neg(&answer.conditions[0]), u: rest * answer.solution })
}

/// `T(n, s) = Σ C(n, x)` over `0..=s`, by the recurrence `T(n + 1, s) = 2·T(n, s) - C(n, s)`.
///
/// # Example: count the subsets with at most 2 of 10 elements
///
/// ```
/// use indicial::{Field, Limits, Rationals, summation};
///
/// assert_eq!(summation::partial_row_sum(&Rationals, 10, 2, &Limits::default())?, Rationals.integer(56));
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If a limit is passed.
pub fn partial_row_sum<K: Field>(k: &K, n: usize, s: usize, limits: &Limits) -> Result<K::Element> {
    limits.check(Limit::Terms, n, "the length of the row")?;
    // C(m, s) is 0 below m = s, where the sum is the whole row.
    let (mut sum, mut binomial) = (num_bigint::BigInt::from(1) << n.min(s), num_bigint::BigInt::from(1));
    for m in s..n {
        checkpoint();
        sum = 2 * sum - &binomial;
        binomial = binomial * (m + 1) / (m + 1 - s);
    }
    Ok(k.big_integer(&sum))
}
