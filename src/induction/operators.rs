//! Induction for operators and equations with polynomial coefficients, in any basis.

use super::general::{General, unless_plain};
use super::polynomial_actions::Images;
use super::{Ascent, Indicial, Induced, InducibleOperator, Recurrence};
use crate::basis::actions::extremes;
use crate::basis::{Actions, CompatibleBasis, Conversion};
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::FieldExt;
use crate::ore::{AlgebraExt, Equation, Operator, OreAlgebra, Poly};
use crate::poly::Polynomial;
use crate::series::{End, Series};

/// For the calls that take no limits.
pub(crate) fn unlimited() -> Limits {
    Limits::default().with(Limit::Size, u64::MAX)
}

impl<A: OreAlgebra> Operator<A> {
    /// The recurrence by which the operator acts on the coefficients of a series in `basis`.
    ///
    /// In general it is a left fraction in lowest terms, whose numerator is the recurrence of least order. It knows
    /// from which index it [holds](Recurrence::holds_from).
    ///
    /// # Example: find the recurrence of the Chebyshev coefficients of eˣ
    ///
    /// ```
    /// use indicial::bases::Chebyshev;
    /// use indicial::prelude::*;
    ///
    /// let recurrence = Operator::parse(&Differential::new(Rationals), "D - 1")?.induce(&Chebyshev)?;
    /// assert_eq!(recurrence.numerator().to_string(), "E + 2*n - E^(-1)");
    /// assert_eq!(recurrence.holds_from(), Some(2));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a coefficient is not a polynomial, since [`Equation`] is there to clear denominators, or σ(x) is not of degree 1.
    /// The basis is taken on trust, but one that plainly breaks its contract is refused.
    pub fn induce(&self, basis: &impl CompatibleBasis<A>) -> Result<Recurrence<A::Field>> {
        self.induce_within(basis, &unlimited())
    }

    /// As [`induce`](Self::induce), with the size checked first.
    ///
    /// # Example: refuse a recurrence that is too large
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Shift::new(Rationals), "x^20000*S - 1")?;
    /// let refusal = operator.checked_induce(&Falling, &Limits::default()).unwrap_err();
    /// assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Size));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the recurrence would pass the size limit.
    pub fn checked_induce(&self, basis: &impl CompatibleBasis<A>, limits: &Limits) -> Result<Recurrence<A::Field>> {
        self.check_induced_size(&basis.actions(self.algebra()), limits)?;
        self.induce_within(basis, limits)
    }

    fn check_induced_size(&self, actions: &Actions<A::Field>, limits: &Limits) -> Result<()> {
        actions.check_usable()?;
        let size = |[above, below]: [&[(i64, Poly<A>)]; 2], weight: f64| {
            let width = |action: &[_]| (extremes(action)[1] - extremes(action)[0]) as f64;
            let degree = |action: &[(i64, Poly<A>)]| action.iter().map(|(_, p)| p.deg()).max().unwrap_or(0) as f64;
            // Each diagonal of a product has its own shift of a denominator, and all of them are cleared.
            let width = width(above).max(width(below)).max(weight);
            cost::Action { width, degree: degree(above) + degree(below) * (width + 1.0) }
        };
        let x = size([&actions.x, &[(0, actions.x_denominator.clone())]], 0.0);
        let generator = size([&actions.generator, &actions.operand], actions.weight.deg() as f64 * x.width);
        let q = actions.ring.base().map(|q| self.field().measure(q));
        limits.check_size(cost::recurrence(self.extent(), x, generator, q), "the recurrence")
    }

    fn induce_within<B: CompatibleBasis<A>>(&self, basis: &B, limits: &Limits) -> Result<Recurrence<A::Field>> {
        let recurrence = if !B::IS_PLAIN
            && let Some(actions) = unless_plain(self.algebra(), basis)
        {
            General::new(self, basis, actions, limits)?.sharpened()?
        } else {
            self.induce_from(basis, End::Ascending, usize::MAX)?.known
        };
        Ok(recurrence.one_sided_if(!basis.is_two_sided(self.algebra())))
    }

    pub(super) fn polynomial_coefficients(&self) -> Result<&[Poly<A>]> {
        self.algebra().rule().affine_twist()?;
        if self.denominator().is_one() {
            return Ok(self.numerators());
        }
        Err(Error::undefined("only polynomial coefficients induce a finite recurrence; clear the denominators"))
    }

    /// For an operator with polynomial coefficients.
    pub(crate) fn apply_to_polynomial(&self, p: &Poly<A>) -> Poly<A> {
        self.apply(&p.clone().into()).to_polynomial().expect("the generator keeps polynomials")
    }
}

impl<A: OreAlgebra, B: CompatibleBasis<A>> InducibleOperator<B> for Operator<A> {
    type Algebra = A;

    fn algebra(&self) -> &A {
        Operator::algebra(self)
    }

    fn order_bound(&self) -> usize {
        self.ord()
    }

    fn induce_from(&self, basis: &B, end: End, depth: usize) -> Result<Induced<A::Field>> {
        if !B::IS_PLAIN
            && let Some(actions) = unless_plain(self.algebra(), basis)
        {
            let general = General::new(self, basis, actions, &unlimited())?;
            let ascent = if end == End::Ascending { general.ascent(&unlimited())? } else { Ascent::Unknown };
            return Ok(Induced { ascent, ..Induced::whole(general.recurrence) });
        }
        Ok(Images::new(self.algebra(), basis).induce(self.polynomial_coefficients()?, end, depth))
    }

    fn indicial(&self, basis: &B, end: End) -> Result<Indicial<A::Field>> {
        // A fraction is the same from either end, and only the ascending one costs its true rows.
        let from = if unless_plain(self.algebra(), basis).is_some() { End::Descending } else { end };
        let induced = self.induce_from(basis, from, 1)?;
        Induced { known: induced.known.one_sided_if(!basis.is_two_sided(self.algebra())), ..induced }.indicial(end)
    }

    /// A fraction cannot be computed from one end alone.
    fn check_size(&self, basis: &B, limits: &Limits) -> Result<()> {
        unless_plain(self.algebra(), basis).map_or(Ok(()), |actions| self.check_induced_size(&actions, limits))
    }
}

impl<A: OreAlgebra, B: CompatibleBasis<A>> InducibleOperator<B> for Equation<A> {
    type Algebra = A;

    fn algebra(&self) -> &A {
        self.operator().algebra()
    }

    fn order_bound(&self) -> usize {
        self.operator().ord()
    }

    fn induce_from(&self, basis: &B, end: End, depth: usize) -> Result<Induced<A::Field>> {
        self.operator().induce_from(basis, end, depth)
    }

    fn check_size(&self, basis: &B, limits: &Limits) -> Result<()> {
        self.operator().check_size(basis, limits)
    }

    fn indicial(&self, basis: &B, end: End) -> Result<Indicial<A::Field>> {
        self.operator().indicial(basis, end)
    }

    fn right_side(&self, basis: &B, end: End) -> Result<Option<Series<A::Field>>> {
        if self.right().is_zero() {
            return Ok(None);
        }
        let coordinates = Conversion::new(self.operator().algebra(), basis)?.coordinates(self.right())?;
        Ok(Some(Series::from_polynomial(&Polynomial::new(self.right().field(), coordinates), end)))
    }
}
