//! The adjoint: the involution of an algebra that reverses products.

use super::{AlgebraExt, Function, Operator, OreAlgebra};
use crate::control::{Limits, cost};
use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

impl<A: OreAlgebra> Operator<A> {
    /// The adjoint `L*`, with `(AB)* = B*·A*` and `L** = L`.
    ///
    /// For `D` it is `Σ (-D)ⁱ·aᵢ(x)`. The adjoint of a shift is the inverse shift, which the algebra lacks, so there
    /// the variable is reflected as well: `Σ Sⁱ·aᵢ(-x)` and `Σ Qⁱ·aᵢ(1/x)`.
    ///
    /// # Example: see that Bessel's operator is its own adjoint
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Differential::new(Rationals), "x*D^2 + D + x")?;
    /// assert_eq!(operator.adjoint(), operator);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    /// If σ(x) is not of degree 1. Such an algebra has no adjoint; [`checked_adjoint`](Self::checked_adjoint) says so.
    #[must_use]
    pub fn adjoint(&self) -> Self {
        let algebra = self.algebra();
        assert!(algebra.rule().affine_twist().is_ok(), "the algebra of {} has no adjoint", algebra.symbol());
        let generator = adjoint_of_generator(algebra);
        let reflected = |p: &Polynomial<A::Field>| Self::function(algebra, &reflect(algebra, &p.clone().into()));
        let numerator =
            self.numerators().iter().rev().fold(Self::zero(algebra), |sum, c| &generator * sum + reflected(c));
        let reciprocal = RationalFunction::from_coprime(Polynomial::one(self.field()), self.denominator().clone());
        numerator * Self::function(algebra, &reflect(algebra, &reciprocal))
    }

    /// The [adjoint](Self::adjoint), with its size checked first.
    ///
    /// # Example: refuse an adjoint that is too large
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Shift::new(Rationals), "x^20000*S^1000")?;
    /// let refusal = operator.checked_adjoint(&Limits::default()).unwrap_err();
    /// assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Size));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If it would pass a limit, or σ(x) is not of degree 1.
    pub fn checked_adjoint(&self, limits: &Limits) -> Result<Self> {
        self.algebra().rule().affine_twist()?;
        limits.check_size(cost::adjoint(self.extent(), self.algebra().rule().motion()), "the adjoint")?;
        Ok(self.adjoint())
    }
}

fn adjoint_of_generator<A: OreAlgebra>(algebra: &A) -> Operator<A> {
    let generator = Operator::generator(algebra);
    let Some(h) = algebra.rule().inner_factor() else { return -generator };
    // ∂ + h acts as a multiple of σ, and is its own adjoint.
    generator + Operator::function(algebra, &(&h - reflect(algebra, &h)))
}

/// The involution of K(x) that conjugates σ into its inverse.
fn reflect<A: OreAlgebra>(algebra: &A, f: &Function<A>) -> Function<A> {
    let k = algebra.field();
    let Some(fixed_point) = algebra.rule().fixed_point() else {
        let is_identity = algebra.rule().sigma_of_x() == Polynomial::x(k);
        return if is_identity { f.clone() } else { f.map(|p| p.dilate(&k.integer(-1))) };
    };
    let length = f.numerator().len().max(f.denominator().len());
    f.map(|p| p.shift(&fixed_point).reversed(length).shift(&k.neg(&fixed_point)))
}
