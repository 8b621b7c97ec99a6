//! What a generating function says of its sequence: the sum, and by singularity analysis the constants of its growth.

use super::precision::precise;
use super::precision::{Significant, refine};
use super::route::{End, Route};
use super::solution::Solution;
use crate::ball::{ComplexBall, Magnitude};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Constant, Formula, Function};
use crate::ode::DifferentialEquation;
use crate::ore::{Equation, Operator};
use crate::sequence::Sequence;

/// `Σ a(n)·xⁿ`, as the solution of a differential equation for which 0 is at worst a regular singular point.
///
/// # Example: sum 1/n², and find the constant in the growth of the terms
///
/// ```
/// use indicial::numeric::GeneratingFunction;
/// use indicial::prelude::*;
/// use indicial::sequence::Sequence;
///
/// let (k, limits) = (Rationals, Limits::default());
/// let recurrence = Equation::parse(&Shift::new(k), "(n + 1)^2*a(n + 1) = n^2*a(n)")?;
/// let function = GeneratingFunction::new(&mut Sequence::new(&recurrence, 1, vec![k.one()], &limits)?)?;
/// let sum = function.solution().evaluate(&[1.into()], 20)?.ball;
/// assert_eq!(sum.to_decimal(20).unwrap().real, "1.64493406684822643647");
/// assert!(function.constant(&1.into(), &(-2).into(), 0, 20)?.overlaps(&1.into()));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeneratingFunction(Solution);

impl GeneratingFunction {
    /// The function of a sequence over a field without parameters.
    ///
    /// # Errors
    /// If the given terms do not determine the sequence; if some solution of its recurrence grows faster than any
    /// exponential; if a parameter is left; or if a limit is passed.
    pub fn new<K: Field>(sequence: &mut Sequence<K>) -> Result<Self> {
        Self::with_meanings(sequence, &Formula::clone)
    }

    /// The same, where `meaning` replaces the generators of the field by numbers.
    pub(crate) fn with_meanings<K: Field>(
        sequence: &mut Sequence<K>,
        meaning: &dyn Fn(&Formula) -> Formula,
    ) -> Result<Self> {
        let (k, limits) = (sequence.field().clone(), sequence.limits().clone());
        check_order(sequence.polynomials().map(|p| p.deg()).max().unwrap_or(0), &limits)?;
        let mut equation = sequence.generating_function()?;
        if equation.operator().ord() == 0 {
            let derived = Operator::generator(equation.operator().algebra()) * equation.operator();
            equation = Equation::new(&derived, &equation.right().derivative().into());
        }
        let variable =
            crate::formula::fresh_name(&["x", "z"], &|name| k.generators().iter().any(|(own, _)| own == name));
        let equation = DifferentialEquation::of(&equation, &variable).map(meaning);
        let mut coefficient = |n: i64| match n < sequence.start() {
            true => Ok(0.into()),
            false => Ok(meaning(&Formula::element(&k, &sequence.term(n)?))),
        };
        Solution::of_series(&equation, &mut coefficient, &limits).map(Self)
    }

    /// The function as a solution that starts at 0. By Abel's theorem, its value at 1 is the sum of a convergent series.
    pub fn solution(&self) -> &Solution {
        &self.0
    }

    /// The sum of a series that is known to converge, with one precision.
    pub(crate) fn sum(&self, bits: usize) -> Result<ComplexBall> {
        Ok(self.0.attempt(&self.0.path(&[1.into()])?, bits)?.map_or(ComplexBall::UNKNOWN, |(value, _)| value))
    }

    /// The constant C of a term `C·ratioⁿ·n^power·log(n)^log_power` in the growth of the sequence, if the terms that grow
    /// faster are absent. It comes from the expansion at the singular point `1/ratio`, by Flajolet and Odlyzko's transfer.
    ///
    /// # Errors
    /// If that point is irregular; if the function branches on the way to it; or if a limit is passed.
    pub fn constant(&self, ratio: &Formula, power: &Formula, log_power: usize, digits: usize) -> Result<ComplexBall> {
        self.scaled_constant([ratio, power], log_power, &1.into(), digits)
    }

    /// The same times a factor.
    pub(crate) fn scaled_constant(
        &self,
        [ratio, power]: [&Formula; 2],
        log_power: usize,
        factor: &Formula,
        digits: usize,
    ) -> Result<ComplexBall> {
        let (point, exponent) = (ratio.pow(-1), (-power - 1).expand());
        let path = self.0.path(std::slice::from_ref(&point))?;
        let (Some(geometry), Some(_)) = (&path.geometry, &path.sites[1]) else { return Ok(ComplexBall::ZERO) };
        // A natural power has no coefficients from some index on, unless it comes with a logarithm.
        let (place, transfer) = match exponent.to_integer() {
            Some(natural @ 0..) => {
                (log_power + 1, Function::Factorial.of([natural.into()]) * Formula::from(-1).pow(natural))
            }
            _ => (log_power, Function::Gamma.of([-&exponent]).pow(-1)),
        };
        let weight = factor * transfer * Formula::from(-1).pow(place as i64)
            / Function::Factorial.of([(log_power as i64).into()]);
        let attempt = |bits: usize| {
            let route = precise!(Route::plan((&path, geometry), 1, Magnitude::INFINITE, self.0.effort(bits))?);
            let start = precise!(self.0.start_for(&route)?);
            let (End::Expansion(expansion), coordinates) = (&route.ends[1], route.follow(vec![start], false)?) else {
                unreachable!("a singular end has an expansion")
            };
            let exponent = exponent.enclose(bits)?;
            let coefficients = precise!(expansion.coefficients(&coordinates[0], &exponent, route.effort)?);
            // On the way from 0, x - ξ is -ξ·(1 - x/ξ).
            let scale = (-&point).expand().enclose(bits)?.pow(&exponent) * weight.enclose(bits)?;
            Ok(Some((vec![coefficients.get(place).map_or(ComplexBall::ZERO, |c| c * scale)], ())))
        };
        Ok(refine(digits, Significant::All, &self.0.exact.limits, attempt)?.0.remove(0))
    }

    /// The factor by which `n!^count` exceeds `(n/e)^(count·n)·n^(count/2)` in the limit.
    pub(crate) fn stirling(count: i64) -> Formula {
        (Formula::from(Constant::Pi) * 2).pow(Formula::ratio(count, 2))
    }
}

/// The degree of the recurrence becomes the order, and the work of a step grows with the third power of that.
fn check_order(order: usize, limits: &Limits) -> Result<()> {
    limits.check(Limit::Effort, order.saturating_pow(3), "the work on the generating function").map(drop)
}
