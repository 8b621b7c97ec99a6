//! The leading minors of a band as a sequence.

use super::Recurrence;
use crate::control::Limits;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::IntegerRoots;
use crate::toeplitz::Band;

impl Recurrence {
    /// The recurrence of a band's leading minors from `D(0) = 1` on, with their first values.
    ///
    /// # Errors
    /// As for [`of_equation`](Self::of_equation), or if a limit is passed.
    ///
    /// # Example: find the determinant of the second difference matrix
    ///
    /// ```
    /// use indicial::closed_form::Recurrence;
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::Band;
    ///
    /// let (k, limits) = (Rationals, Limits::default());
    /// let band = Band::new(&k, [-1, 2, -1].map(|t| k.integer(t)).into(), 1)?;
    /// let answer = Recurrence::of_minors(&band, "p", &limits)?.solve(&k, &limits)?;
    /// assert_eq!(answer.solution().expect("the coefficients are constant").to_string(), "p + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn of_minors<K: IntegerRoots>(band: &Band<K>, variable: &str, limits: &Limits) -> Result<Self> {
        let operator = band.recurrence(limits)?;
        let minors = band.minors(operator.ord().saturating_sub(1), limits)?;
        let mut recurrence = Self::of_equation(&operator, variable)?.holding_from(0).with_value(0, 1);
        for (minor, order) in minors.iter().zip(1_i64..) {
            recurrence = recurrence.with_value(order, Formula::element(operator.field(), minor));
        }
        Ok(recurrence)
    }
}
