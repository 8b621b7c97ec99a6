//! Rational solutions: a bound on the denominator, then polynomial solutions.

use super::{InitialValue, Particular, PoleBound, Solutions, polynomial};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::Field;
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

/// Narrows the answer of [`rational`] to the solutions that meet the values, and so have no pole at their points.
///
/// The result's particular solution meets them, and its basis spans what may still be added to that.
///
/// # Example: pick the solution that is finite at a singular point
///
/// ```
/// use indicial::prelude::*;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let all = solve::rational(&Equation::parse(&Differential::new(k), "x*y' + y = 2*x + 1")?, &limits)?;
/// let chosen = solve::rational_with_values(&k, &all, &[solve::InitialValue::new(0, k.zero(), k.one())], &limits)?;
/// assert_eq!((chosen.particular.found().unwrap().to_string(), chosen.basis.len()), ("x + 1".into(), 0));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the order of a derivative passes its limit.
pub fn rational_with_values<K: Field>(
    field: &K,
    solutions: &Solutions<K, RationalFunction<K>>,
    values: &[InitialValue<K>],
    limits: &Limits,
) -> Result<Solutions<K, RationalFunction<K>>> {
    let (k, count) = (field, solutions.basis.len());
    let base = match &solutions.particular {
        Particular::Found(base) => base.clone(),
        Particular::Homogeneous => RationalFunction::zero(k),
        _ => return Ok(solutions.clone()),
    };
    let all = [&solutions.basis[..], std::slice::from_ref(&base)].concat();
    let (mut rows, mut right) = (Vec::new(), Vec::new());
    for value in values {
        let order = limits.check(Limit::Order, value.derivative, "the order")?;
        let derivatives: Vec<_> = all.iter().map(|f| (0..order).fold(f.clone(), |f, _| f.derivative())).collect();
        let (numerators, denominator) = RationalFunction::over_common_denominator(k, &derivatives);
        let numerators: Vec<_> = numerators.iter().map(|p| p.shift(&value.point)).collect();
        // The numerator agrees with the value times the denominator up to the first term of that.
        let denominator = denominator.shift(&value.point);
        for power in 0..=denominator.valuation().unwrap_or(0) {
            rows.push(numerators[..count].iter().map(|p| p.coefficient(power)).collect());
            let wanted = k.mul(&value.value, &denominator.coefficient(power));
            right.push(k.sub(&wanted, &numerators[count].coefficient(power)));
        }
    }
    let combine = |weights: &Vec<K::Element>| {
        RationalFunction::sum(k, solutions.basis.iter().zip(weights).map(|(f, weight)| f.scale(weight)))
    };
    let particular = matrix::solve(k, &rows, &right, count)
        .map_or(Particular::NoneExists, |weights| Particular::Found(base + combine(&weights)));
    Ok(Solutions { basis: k.kernel(&rows, count).iter().map(combine).collect(), particular, ..solutions.clone() })
}
