//! Rational solutions: a bound on the denominator, then polynomial solutions.

use super::{PoleBound, Solutions, polynomial};
use crate::control::Limits;
use crate::error::Result;
use crate::matrix;
use crate::ore::{Equation, Operator};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// All the rational solutions.
///
/// Over their least common monic denominator, the numerators are in the normal form of [`polynomial`](fn@polynomial).
/// A particular solution with further poles is reduced over its own, larger, common denominator.
///
/// # Example: sum a rational function
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Shift::new(Rationals), "y(x+1) - y(x) = 1/(x^2 + 3*x + 2)")?;
/// let solutions = solve::rational(&equation, &Limits::default())?;
/// assert_eq!(solutions.basis[0].to_string(), "1");
/// assert_eq!(solutions.particular.found().unwrap().to_string(), "-1/(x + 1)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, q is a root of unity, or a limit is passed.
pub fn rational<A: PoleBound>(
    equation: impl Into<Equation<A>>,
    limits: &Limits,
) -> Result<Solutions<A::Field, RationalFunction<A::Field>>> {
    solve(&equation.into(), limits)
}

fn solve<A: PoleBound>(
    equation: &Equation<A>,
    limits: &Limits,
) -> Result<Solutions<A::Field, RationalFunction<A::Field>>> {
    equation.operator().require_nonzero()?;
    let equation = equation.primitive();
    let (algebra, k) = (equation.operator().algebra(), equation.operator().field());
    let bound = algebra.denominator_bound(equation.operator().numerators(), equation.right(), limits)?;
    let reciprocal = Operator::function(algebra, &RationalFunction::from_coprime(Polynomial::one(k), bound.clone()));
    let for_numerator =
        Equation::new(&(equation.operator() * reciprocal), &equation.right().clone().into()).primitive();
    let Solutions { basis, particular, complete, obstructions } = polynomial(for_numerator, &algebra.basis(), limits)?;
    // The normal form refers to the least denominator, which may be smaller than the bound.
    let over_least_denominator = |extra: Option<&Polynomial<A::Field>>| {
        let spare = Polynomial::gcd_of(k, basis.iter().chain(extra).chain([&bound]));
        (matrix::normal_basis(basis.iter().map(|p| p.quotient(&spare)).collect()), bound.quotient(&spare).monic())
    };
    let particular = particular.map(|p| {
        let (basis, denominator) = over_least_denominator(Some(&p));
        let numerator = p.quotient(&bound.quotient(&denominator));
        RationalFunction::ratio(matrix::reduce(numerator, &basis), denominator)
    });
    let (basis, denominator) = over_least_denominator(None);
    let basis = basis.into_iter().map(|p| RationalFunction::ratio(p, denominator.clone())).collect();
    Ok(Solutions { basis, particular, complete, obstructions })
}
