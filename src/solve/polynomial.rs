//! Polynomial solutions: the descending solutions that stop at index 0.

use super::laurent::{Indices, Problem};
use super::{Particular, Solutions};
use crate::basis::{CompatibleBasis, Conversion};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::induction::general::unless_plain;
use crate::matrix;
use crate::ore::{Equation, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::End;

/// All the polynomial solutions, found in `basis` and returned in powers of `x`.
///
/// They are monic, sorted by degree, and each is 0 at the degree of every other. A particular solution is 0 at all
/// those degrees. [`Conversion`] gives their coordinates.
///
/// # Example: find Legendre's polynomial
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
    let (operator, algebra) = (equation.operator(), equation.operator().algebra());
    let problem = Problem::new(&equation, basis, End::Descending, Indices::Natural, limits)?;
    let solutions = in_powers(problem, &Conversion::new(algebra, basis)?, limits)?;
    if unless_plain(algebra, basis).is_none() {
        return Ok(solutions);
    }
    Ok(normalized(by_substitution(solutions, &|p| operator.apply_to_polynomial(p), equation.right())))
}

type Polynomials<K> = Solutions<K, Polynomial<K>>;

fn in_powers<K: IntegerRoots>(
    problem: Problem<K>,
    conversion: &Conversion<K>,
    limits: &Limits,
) -> Result<Polynomials<K>> {
    let solutions = problem.solve(limits)?.try_map(|series| {
        let (k, count) = (series.field().clone(), (series.valuation() + 1).max(0) as usize);
        let mut coordinates = series.into_coefficients(count)?;
        coordinates.reverse();
        limits.check_size(conversion.estimate_bits(count, k.total_size(&coordinates)), "the polynomial")?;
        conversion.assemble(coordinates)
    })?;
    Ok(normalized(solutions))
}

fn normalized<K: Field>(mut solutions: Polynomials<K>) -> Polynomials<K> {
    solutions.basis = matrix::normal_basis(solutions.basis);
    solutions.particular = solutions.particular.map(|p| matrix::reduce(p, &solutions.basis));
    solutions
}

/// The true solutions among the candidates that the recurrence leaves. It says nothing about the first rows, nor about
/// what its denominator annihilates.
fn by_substitution<K: Field>(
    candidates: Polynomials<K>,
    apply: &dyn Fn(&Polynomial<K>) -> Polynomial<K>,
    right: &Polynomial<K>,
) -> Polynomials<K> {
    let Solutions { basis: free, particular, complete, mut obstructions } = candidates;
    // The candidates that fail, each with its residual. No two residuals have one degree.
    let mut failing: Vec<[Polynomial<K>; 2]> = Vec::new();
    let mut corrected = |mut p: Polynomial<K>, mut residual: Polynomial<K>| {
        while let Some([other, pivot]) = failing.iter().find(|[_, pivot]| pivot.len() == residual.len()) {
            let factor = right.field().quotient(&residual.leading_coefficient(), &pivot.leading_coefficient());
            (p, residual) = (p - other.scale(&factor), residual - pivot.scale(&factor));
        }
        if residual.is_zero() {
            return Some(p);
        }
        obstructions.push(residual.leading_coefficient());
        failing.push([p, residual]);
        None
    };
    let basis = free.iter().filter_map(|p| corrected(p.clone(), apply(p))).collect();
    let particular = match particular {
        Particular::Found(p) => {
            corrected(p.clone(), apply(&p) - right).map_or(Particular::NoneExists, Particular::Found)
        }
        other => other,
    };
    Solutions { basis, particular, complete, obstructions }
}
