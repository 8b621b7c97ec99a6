//! Factorization into irreducible operators.

use super::Factorable;
use super::exterior::{self, Outcome};
use super::first_order::Finder;
use super::reduced::restore_factors;
use crate::control::{Budget, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::ore::{Operator, OreAlgebra, StandardForm};
use crate::tower::RationalFunction;

/// An operator as `unit·factors[0]·factors[1]·…`.
///
/// # Example: multiply the factors back
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Shift::new(Rationals), "x*S^2 - x")?;
/// let found = factor::irreducibles(&operator, &Limits::default())?;
/// let unit = Operator::from_rational_functions(operator.algebra(), &[found.unit]);
/// assert_eq!(unit * &found.factors[0] * &found.factors[1], operator);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors<A: OreAlgebra> {
    /// A rational function, on the left.
    pub unit: RationalFunction<A::Field>,
    /// The factors from left to right, each in [primitive](Operator::primitive) form.
    pub factors: Vec<Operator<A>>,
    /// Whether every factor is proved irreducible. If not, the search for some was not finished.
    pub complete: bool,
}

impl<A: OreAlgebra> Factors<A> {
    /// The product of `left`, whose primitive form is given too, and the factors on its right.
    fn unfinished(left: &Operator<A>, primitive: Operator<A>, right: &[Operator<A>]) -> Self {
        let unit = left.coefficient(left.ord()).over(&primitive.coefficient(left.ord()));
        Self { unit, factors: [&[primitive], right].concat(), complete: false }
    }
}

/// Factors an operator over K(x). The product is checked before it is returned.
///
/// Up to order 4 the search has no gaps but the rare ones in `docs/factoring.md`. Beyond that it goes as far as
/// [`Limit::Effort`](crate::Limit::Effort) allows.
///
/// # Example: split off Airy's operator
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "(D + x)*(D^2 - x)")?;
/// let found = factor::irreducibles(&operator, &Limits::default())?;
/// assert_eq!((format!("{:?}", found.factors), found.complete), ("[D + x, D^2 - x]".into(), true));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, the algebra has no [`StandardForm`], or q is a root of unity.
pub fn irreducibles<A: Factorable>(operator: &Operator<A>, limits: &Limits) -> Result<Factors<A>> {
    factorize(operator, limits, None)
}

/// As [`irreducibles`], and shows each factorization on the way to `progress`, the trivial one first.
///
/// If the run is [stopped](crate::control), the last of them still stands.
///
/// # Example: watch the factors appear
///
/// ```
/// use indicial::prelude::*;
///
/// let (operator, mut counts) = (Operator::parse(&Differential::new(Rationals), "D^3 - D")?, Vec::new());
/// factor::irreducibles_with_progress(&operator, &Limits::default(), &mut |so_far| counts.push(so_far.factors.len()))?;
/// assert_eq!(counts, [1, 2, 3]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`irreducibles`].
pub fn irreducibles_with_progress<A: Factorable>(
    operator: &Operator<A>,
    limits: &Limits,
    progress: &mut dyn FnMut(Factors<A>),
) -> Result<Factors<A>> {
    factorize(operator, limits, Some(progress))
}

fn factorize<A: Factorable>(
    operator: &Operator<A>,
    limits: &Limits,
    progress: Option<&mut dyn FnMut(Factors<A>)>,
) -> Result<Factors<A>> {
    operator.require_nonzero()?;
    let algebra = operator.algebra();
    let found = match StandardForm::unless_standard(algebra)? {
        None => take_apart(operator, limits, progress)?,
        Some(form) => {
            let restore = |found: &_| restore_factors(algebra, &form, found, limits);
            let mut relay =
                progress.map(|progress| move |so_far| restore(&so_far).into_iter().for_each(&mut *progress));
            restore(&take_apart(&form.operator(operator, limits)?, limits, relay.as_mut().map(|relay| relay as _))?)?
        }
    };
    let product = found.factors.iter().fold(Operator::function(algebra, &found.unit), |left, factor| left * factor);
    if product != *operator {
        let symbol = algebra.symbol();
        return Err(Error::undefined(format!("the factors do not multiply back, so {symbol} is no Ore algebra")));
    }
    Ok(found)
}

fn take_apart<A: Factorable>(
    operator: &Operator<A>,
    limits: &Limits,
    mut progress: Option<&mut dyn FnMut(Factors<A>)>,
) -> Result<Factors<A>> {
    let (mut rest, mut factors, mut complete, mut budget) = (operator.clone(), Vec::new(), true, Budget::new(limits));
    while rest.ord() > 0 {
        let mut factor = rest.primitive();
        if let Some(progress) = &mut progress {
            progress(Factors::unfinished(&rest, factor.clone(), &factors));
        }
        loop {
            match proper_right_factor(&factor, &mut budget)? {
                Outcome::Found(smaller) => factor = smaller,
                outcome => {
                    complete &= matches!(outcome, Outcome::NoneExists);
                    break;
                }
            }
            if factor.ord() > 1
                && let Some(progress) = &mut progress
            {
                // Settling this factor may take long too.
                let left = rest.divide(&factor).quotient;
                progress(Factors::unfinished(
                    &left,
                    left.primitive(),
                    &[std::slice::from_ref(&factor), &factors].concat(),
                ));
            }
        }
        rest = rest.divide(&factor).quotient;
        factors.insert(0, factor);
    }
    Ok(Factors { unit: rest.coefficient(0), factors, complete })
}

/// Tries the orders from the outside in: a left factor is a right factor of the adjoint.
fn proper_right_factor<A: Factorable>(operator: &Operator<A>, budget: &mut Budget) -> Result<Outcome<A>> {
    if operator.ord() > 1 && operator.lowest_order() > 0 {
        return Ok(Outcome::Found(Operator::generator(operator.algebra())));
    }
    let mut outcome = Outcome::NoneExists;
    let adjoint = std::cell::LazyCell::new(|| operator.adjoint().primitive());
    for order in 1..=operator.ord() / 2 {
        for from_left in [false, true].into_iter().take(if 2 * order == operator.ord() { 1 } else { 2 }) {
            let subject = if from_left { &*adjoint } else { operator };
            match if order == 1 {
                first_order_factor(subject, budget)
            } else {
                exterior::right_factor(subject, order, budget)
            } {
                Ok(Outcome::Found(factor)) if from_left => {
                    return Ok(Outcome::Found(operator.adjoint().divide(&factor).quotient.adjoint().primitive()));
                }
                Ok(Outcome::Found(factor)) => return Ok(Outcome::Found(factor)),
                Ok(Outcome::NoneExists) => {}
                Err(error) if !error.is_limit() && error.kind() != ErrorKind::Unsupported => return Err(error),
                _ => outcome = Outcome::Undecided,
            }
        }
    }
    Ok(outcome)
}

fn first_order_factor<A: Factorable>(operator: &Operator<A>, budget: &mut Budget) -> Result<Outcome<A>> {
    let (algebra, mut outcome) = (operator.algebra(), Outcome::NoneExists);
    Finder { operator, origin: None, budget }.run(&mut |class| {
        outcome = Outcome::Found(Operator::first_order(algebra, &class.certificates(algebra)[0]).primitive());
        Ok(false)
    })?;
    Ok(outcome)
}
