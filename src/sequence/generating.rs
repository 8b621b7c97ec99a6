//! The inverse of induction in the power basis.

use super::Sequence;
use crate::control::{Limit, cost};
use crate::error::Result;
use crate::field::Field;
use crate::ore::{Differential, Equation, Operator};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

impl<K: Field> Sequence<K> {
    /// Computes the terms up to a position from which on every equation of the recurrence holds, and returns it.
    pub(super) fn settle(&mut self) -> Result<usize> {
        while !self.is_usable(self.terms.len()) {
            self.extend(self.terms.len() + 1)?;
        }
        Ok(self.terms.len())
    }

    /// The same sequence without its terms before `index`.
    ///
    /// # Example: drop the terms with negative indices
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "a(n+1) = 2*a(n)")?;
    /// let mut powers = Sequence::new(recurrence, -2, vec![Rationals.one()], &Limits::default())?.starting_at(0)?;
    /// assert_eq!((powers.start(), powers.terms(1)?), (0, &[Rationals.integer(4)][..]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the index lies before the start, or as for [`terms`](Self::terms).
    pub fn starting_at(mut self, index: i64) -> Result<Self> {
        let skipped = super::position(self.start, index)?;
        if skipped == 0 {
            return Ok(self);
        }
        self.settle()?;
        self.extend(skipped.saturating_add(self.order()))?;
        let holds_from = Some(self.equation_of(self.terms.len()));
        let terms = self.terms.split_off(skipped);
        Ok(Self { start: index, given: (index..).zip(terms.clone()).collect(), holds_from, terms, ..self })
    }

    /// A differential equation for `Σ a(n)·xⁿ`, summed from the start on.
    ///
    /// # Example: get the differential equation of Catalan's series
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "(n+2)*a(n+1) = (4*n+2)*a(n)")?;
    /// let mut catalan = Sequence::new(&recurrence, 0, vec![Rationals.one()], &Limits::default())?;
    /// assert_eq!(catalan.generating_function()?.to_string(), "(4*x^2 - x)*D + 2*x - 1 = -1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are too few initial values, no sequence has them, or a limit is passed.
    ///
    /// Where the leading coefficient vanishes and the term is not given, the equation is returned only if some choice
    /// of that term is shown to satisfy the recurrence; it then holds for every such choice. That a sequence exists
    /// is not claimed: over a bare [`Field`], a very distant place of that kind can go unnoticed.
    /// [`check_continuation`](Self::check_continuation) finds them all.
    pub fn generating_function(&mut self) -> Result<Equation<Differential<K>>> {
        let settled = self.settle()?;
        self.check_visible_gaps()?;
        self.limits.check(
            Limit::Degree,
            self.start.unsigned_abs() + settled as u64,
            "the index of the last given term",
        )?;
        let degree = self.coefficients.iter().chain([&self.right]).map(Polynomial::deg).max().unwrap_or(0);
        self.limits.check(Limit::Order, degree, "the order")?;
        self.limits.check_size(cost::generating_equation(degree as f64), "the work on the equation")?;
        let (k, order) = (self.field(), self.order());
        let algebra = Differential::new(k.clone());
        let (x, euler) = (Operator::x(&algebra), Operator::x(&algebra) * Operator::generator(&algebra));
        // The coefficient of x^(n + order) in this operator's image is the left side of the recurrence at n.
        let parts = self
            .coefficients
            .iter()
            .enumerate()
            .map(|(i, c)| x.pow(order - i) * euler.substituted_in(&c.shift(&k.integer(-(i as i64)))));
        let operator = parts.fold(Operator::zero(&algebra), |sum, part| sum + part);
        let x_power = |exponent: i64| RationalFunction::from(Polynomial::x(k)).signed_pow(exponent);
        let early = Polynomial::new(k, (0..settled).map(|position| self.defect(position)).collect());
        let geometric = x_power(self.start).over(&Polynomial::from_integers(k, &[1, -1]).into());
        let regular = euler.substituted_in(&self.right.shift(&k.integer(-(order as i64)))).apply(&geometric);
        Ok(Equation::new(&operator, &(regular + x_power(self.start) * RationalFunction::from(early))).primitive())
    }
}
