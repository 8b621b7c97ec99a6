//! Picking out solutions by their initial values.

use super::evaluation::Evaluation;
use super::{Particular, Solutions};
use crate::basis::{CompatibleBasis, Conversion};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::induction::contract;
use crate::matrix;
use crate::ore::OreAlgebra;
use crate::series::{End, Series};

/// The condition that a derivative of the solution has a given value at a point.
///
/// # Example: prescribe a slope
///
/// ```
/// use indicial::prelude::*;
///
/// let (k, algebra, limits) = (Rationals, Differential::new(Rationals), Limits::default());
/// let all = solve::power_series(&Operator::parse(&algebra, "D^2 + 1")?, &Power, &limits)?;
/// let slope = solve::InitialValue::new(1, k.zero(), k.integer(2));
/// let chosen = solve::with_values(&all, &algebra, &Power, &[slope], &limits)?;
/// // Any multiple of the cosine may still be added.
/// assert_eq!(chosen.basis.iter().map(Series::valuation).collect::<Vec<_>>(), [0]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InitialValue<K: Field> {
    /// The order of the derivative; 0 for the solution itself.
    pub derivative: usize,
    /// The point, or the index of a sequence.
    pub point: K::Element,
    /// The value there.
    pub value: K::Element,
}

impl<K: Field> InitialValue<K> {
    /// The condition `y^(derivative)(point) = value`.
    pub fn new(derivative: usize, point: K::Element, value: K::Element) -> Self {
        Self { derivative, point, value }
    }
}

/// Narrows the answer of [`power_series`](super::power_series) to the solutions that meet the values.
///
/// The result's particular solution meets them, and its basis spans what may still be added to that.
/// A value has to be a finite sum: either the elements vanish at the point from some index on, as the powers do at 0,
/// or every solution is a polynomial.
///
/// # Example: solve an initial value problem
///
/// ```
/// use indicial::prelude::*;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let equation = Equation::parse(&Differential::new(k), "y' = y")?;
/// let all = solve::power_series(&equation, &Power, &limits)?;
/// let start = solve::InitialValue::new(0, k.zero(), k.integer(6));
/// let chosen = solve::with_values(&all, &Differential::new(k), &Power, &[start], &limits)?;
/// assert_eq!(chosen.particular.found().unwrap().coefficients(4)?, [6, 6, 3, 1].map(|n| k.integer(n)));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a value is not seen to be a finite sum, the series are truncated too early to tell, or the basis
/// [breaks its contract](super::check_basis).
pub fn with_values<K: Field, A: OreAlgebra<Field = K>>(
    solutions: &Solutions<K, Series<K>>,
    algebra: &A,
    basis: &impl CompatibleBasis<A>,
    values: &[InitialValue<K>],
    limits: &Limits,
) -> Result<Solutions<K, Series<K>>> {
    contract::check_foreign(algebra, basis)?;
    let k = algebra.field();
    let base = match &solutions.particular {
        Particular::Found(series) => series.clone(),
        Particular::Homogeneous => Series::finite(k, End::Ascending, 0, Vec::new()),
        _ => return Ok(solutions.clone()),
    };
    if solutions.basis.iter().chain([&base]).any(|series| series.end() != End::Ascending || series.valuation() < 0) {
        return Err(Error::invalid("initial values apply to power series only"));
    }
    let (conversion, mut rows, mut right) = (Conversion::new(algebra, basis)?, Vec::new(), Vec::new());
    for value in values {
        let mut evaluation = Evaluation::new(conversion.clone(), &value.point, value.derivative, limits)?;
        // Taking the latest solutions as pivots leaves the free ones in normal form.
        rows.push(solutions.basis.iter().rev().map(|series| evaluation.of(series)).collect::<Result<Vec<_>>>()?);
        right.push(k.sub(&value.value, &evaluation.of(&base)?));
    }
    let combine = |start: Option<Series<K>>, weights: &[K::Element]| -> Result<Series<K>> {
        let used = solutions.basis.iter().rev().zip(weights).filter(|(_, weight)| !k.is_zero(weight));
        let terms = start
            .into_iter()
            .chain(used.map(|(series, weight)| series * Series::finite(k, End::Ascending, 0, vec![weight.clone()])));
        let sum = terms.reduce(|a, b| a + b).expect("a kernel vector is nonzero");
        Ok(sum.without_leading_zeros()?.unwrap_or(sum))
    };
    let count = solutions.basis.len();
    let particular = match matrix::solve(k, &rows, &right, count) {
        Some(weights) => Particular::Found(combine(Some(base), &weights)?),
        None if solutions.complete => Particular::NoneExists,
        None => Particular::Undetermined,
    };
    let basis = k.kernel(&rows, count).iter().rev().map(|weights| combine(None, weights)).collect::<Result<_>>()?;
    Ok(Solutions { basis, particular, ..solutions.clone() })
}
