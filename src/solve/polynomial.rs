//! Polynomial solutions: the descending solutions that stop at index 0.

use super::Solutions;
use super::laurent::{Indices, Problem};
use crate::basis::CompatibleBasis;
use crate::basis::conversion::Conversion;
use crate::control::Limits;
use crate::error::Result;
use crate::field::FieldExt;
use crate::matrix;
use crate::ore::{Equation, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::End;

/// All the polynomial solutions, found in `basis` and returned in powers of `x`.
///
/// They are monic, sorted by degree, and each is 0 at the degree of every other. A particular solution is 0 at all
/// those degrees.
///
/// ```
/// use indicial::prelude::*;
///
/// let legendre = Equation::parse(&Differential::new(Rationals), "(1-x^2)*y'' - 2*x*y' + 12*y = 0")?;
/// let solutions = solve::polynomial(&legendre, &Power, &Limits::default())?;
/// assert_eq!(solutions.basis[0].to_string(), "x^3 - 3/5*x");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the basis [breaks its contract](super::check_basis), the operator is zero, q is a root of unity,
/// or a limit is passed.
pub fn polynomial<A: OreAlgebra<Field: IntegerRoots>>(
    equation: impl Into<Equation<A>>,
    basis: &impl CompatibleBasis<A>,
    limits: &Limits,
) -> Result<Solutions<A::Field, Polynomial<A::Field>>> {
    let equation = equation.into();
    let problem = Problem::new(&equation, basis, End::Descending, Indices::Natural)?;
    in_powers(problem, &Conversion::new(equation.operator().algebra(), basis)?, limits)
}

fn in_powers<K: IntegerRoots>(
    problem: Problem<K>,
    conversion: &Conversion<K>,
    limits: &Limits,
) -> Result<Solutions<K, Polynomial<K>>> {
    let mut solutions = problem.solve(limits)?.try_map(|series| {
        let (k, count) = (series.field().clone(), (series.valuation() + 1).max(0) as usize);
        let mut coordinates = series.into_coefficients(count)?;
        coordinates.reverse();
        limits.check_size(conversion.estimate_bits(count, k.total_size(&coordinates)), "the polynomial")?;
        conversion.polynomial(coordinates)
    })?;
    solutions.basis = matrix::normal_basis(solutions.basis);
    solutions.particular = solutions.particular.map(|p| matrix::reduce(p, &solutions.basis));
    Ok(solutions)
}
