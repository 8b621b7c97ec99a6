//! An operator together with a right side.

use std::fmt;

use super::{AlgebraExt, Operator, OreAlgebra, Poly};
use crate::arithmetic::eq_and_hash;
use crate::control::{Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The equation `L y = f`, with denominators cleared: the coefficients of `L` and `f` are polynomials.
///
/// An [`Operator`] converts into its homogeneous equation.
///
/// # Example: read an equation and clear its denominators
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Differential::new(Rationals), "y' + y/x = 1")?;
/// assert_eq!(equation.to_string(), "x*D + 1 = x");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Equation<A: OreAlgebra> {
    operator: Operator<A>,
    right: Poly<A>,
}

impl<A: OreAlgebra> Equation<A> {
    /// The equation `operator·y = right`, times the monic least common denominator of both sides.
    pub fn new(operator: &Operator<A>, right: &RationalFunction<A::Field>) -> Self {
        let right = right * RationalFunction::from(operator.denominator().clone());
        let missing = right.denominator().monic();
        let numerators = operator.numerators().iter().map(|c| c * &missing).collect();
        let right = right.numerator().quotient(&right.denominator().quotient(&missing));
        Self { operator: Operator::new(operator.algebra(), numerators), right }
    }

    /// The operator `L`.
    pub fn operator(&self) -> &Operator<A> {
        &self.operator
    }

    /// The right side `f`.
    pub fn right(&self) -> &Polynomial<A::Field> {
        &self.right
    }

    /// The operator and the right side.
    pub fn into_parts(self) -> (Operator<A>, Polynomial<A::Field>) {
        (self.operator, self.right)
    }

    /// Whether the right side is 0.
    pub fn is_homogeneous(&self) -> bool {
        self.right.is_zero()
    }

    /// The equation for `y(x + offset)`, which moves the point `offset` to 0.
    ///
    /// # Errors
    /// If the generator does not commute with translations, as for q-differences.
    pub fn translate(&self, offset: &<A::Field as Field>::Element) -> Result<Self> {
        let algebra = self.operator.algebra();
        let k = algebra.field();
        if k.is_zero(offset) {
            return Ok(self.clone());
        }
        if !self.commutes_with_translations() {
            let symbol = algebra.symbol();
            return Err(Error::unsupported(format!(
                "an equation in {symbol} has expansions only at 0 and at infinity"
            )));
        }
        Ok(Self { operator: self.operator.map(algebra, |c| c.shift(offset)), right: self.right.shift(offset) })
    }

    /// As [`translate`](Self::translate), with the size checked first.
    ///
    /// # Example: have a huge translation refused
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let equation = Equation::parse(&Differential::new(Rationals), "x^20000*D - 1")?;
    /// let refusal = equation.checked_translate(&Rationals.integer(1_000_000), &Limits::default()).unwrap_err();
    /// assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Size));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the result would pass the size limit.
    pub fn checked_translate(&self, offset: &<A::Field as Field>::Element, limits: &Limits) -> Result<Self> {
        let k = self.operator.field();
        if !k.is_zero(offset) && self.commutes_with_translations() {
            let moved = |p: &Poly<A>| cost::translation(&p.row(0), k.measure(offset));
            limits.check_size(
                self.operator.numerators().iter().chain([&self.right]).map(moved).sum(),
                "the equation at this point",
            )?;
        }
        self.translate(offset)
    }

    fn commutes_with_translations(&self) -> bool {
        let rule = self.operator.algebra().rule();
        (rule.sigma_of_x() - Polynomial::x(rule.field())).is_constant() && rule.delta_of_x().is_constant()
    }

    /// The equivalent equation without common factors and without fractions.
    #[must_use]
    pub fn primitive(&self) -> Self {
        let mut parts = [std::slice::from_ref(&self.right), self.operator.numerators()].concat();
        if parts.iter().any(|p| !p.is_zero()) {
            crate::tower::nested::make_primitive(self.operator.field(), &mut parts);
        }
        Self { right: parts.remove(0), operator: Operator::new(self.operator.algebra(), parts) }
    }
}

eq_and_hash!(Equation<A: OreAlgebra> where <A::Field as Field>::Element, |e| (&e.operator, &e.right));

impl<A: OreAlgebra> From<Operator<A>> for Equation<A> {
    fn from(operator: Operator<A>) -> Self {
        Self::from(&operator)
    }
}

impl<A: OreAlgebra> From<&Operator<A>> for Equation<A> {
    fn from(operator: &Operator<A>) -> Self {
        let cleared = Operator::new(operator.algebra(), operator.numerators().to_vec());
        Self { operator: cleared, right: Polynomial::zero(operator.field()) }
    }
}

impl<A: OreAlgebra> From<&Self> for Equation<A> {
    fn from(equation: &Self) -> Self {
        equation.clone()
    }
}

/// `L = f` in `x`, which [`Equation::parse`] reads back unless `L` is zero.
impl<A: OreAlgebra> fmt::Display for Equation<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.operator, self.right)
    }
}

pub(crate) fn zero_operator() -> Error {
    Error::undefined("the operator is zero, so it says nothing about the unknown")
}

impl<A: OreAlgebra> Operator<A> {
    pub(crate) fn require_nonzero(&self) -> Result<()> {
        if self.is_zero() { Err(zero_operator()) } else { Ok(()) }
    }
}
