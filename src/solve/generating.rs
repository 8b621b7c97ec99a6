//! Whether a generating function is rational.

use super::{Particular, rational};
use crate::error::Result;
use crate::field::Field;
use crate::matrix;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sequence::Sequence;
use crate::tower::RationalFunction;

impl<K: IntegerRoots + Factorization> Sequence<K> {
    /// `Σ a(n)·xⁿ`, summed from the start on, as a rational function. `None` is a proof that it is not one.
    ///
    /// # Example: sum the squares' series, and see that Catalan's is not rational
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let function = |text| {
    ///     let recurrence = Equation::parse(&Shift::new(Rationals), text)?;
    ///     Sequence::new(recurrence, 1, vec![Rationals.one()], &Limits::default())?.rational_generating_function()
    /// };
    /// let squares = function("n^2*a(n+1) = (n+1)^2*a(n)")?.unwrap();
    /// assert_eq!(squares, RationalFunction::parse(&Rationals, "x*(1 + x)/(1 - x)^3")?);
    /// assert_eq!(function("(n+2)*a(n+1) = (4*n+2)*a(n)")?, None);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`generating_function`](Self::generating_function), and if some term is neither given nor determined.
    pub fn rational_generating_function(&mut self) -> Result<Option<RationalFunction<K>>> {
        let terms = self.determining_terms()?;
        let equation = self.generating_function()?;
        let k = equation.operator().field().clone();
        if let [only] = equation.operator().numerators() {
            return RationalFunction::new(equation.right().clone(), only.clone()).map(Some);
        }
        let solutions = rational(equation, self.limits())?;
        let base = match solutions.particular {
            Particular::Found(base) => base,
            Particular::Homogeneous => RationalFunction::zero(&k),
            _ => return Ok(None),
        };
        // The recurrence gives every later term, so a solution is the series as soon as it has the known ones.
        let count = solutions.basis.len();
        let all = [&solutions.basis[..], std::slice::from_ref(&base)].concat();
        let (numerators, denominator) = RationalFunction::over_common_denominator(&k, &all);
        let lift = self.start().max(0) as usize;
        let drop = self.start().min(0).unsigned_abs() as usize;
        let numerators: Vec<_> = numerators.into_iter().map(|p| p.times_x_power(drop)).collect();
        let known = lift + terms.len() + denominator.valuation().unwrap_or(0);
        let wanted = (Polynomial::new(&k, terms) * denominator).times_x_power(lift) - &numerators[count];
        let rows: Vec<_> = (0..known).map(|i| numerators[..count].iter().map(|p| p.coefficient(i)).collect()).collect();
        let right: Vec<_> = (0..known).map(|i| wanted.coefficient(i)).collect();
        let combine = |weights: Vec<<K as Field>::Element>| {
            base + RationalFunction::sum(&k, solutions.basis.iter().zip(&weights).map(|(f, weight)| f.scale(weight)))
        };
        Ok(matrix::solve(&k, &rows, &right, count).map(combine))
    }
}
