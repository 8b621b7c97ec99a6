//! Factorization of operators: first-order right factors, irreducible factors, and splittings.

mod closed_form;
mod difference;
mod differential;
mod exterior;
mod first_order;
mod growth;
pub(crate) mod hermite;
mod irreducible;
mod lazov;
mod local;
mod quadric;
mod reduced;
mod search;
mod split;

pub use closed_form::ClosedForm;
pub(crate) use differential::trace_of_poles;
pub use first_order::{AlgebraicFactors, algebraic_right_factors, right_factors};
pub(crate) use first_order::{certificates_outside, twisted};
pub use irreducible::{Factors, irreducibles, irreducibles_with_progress};
pub use lazov::{Lazov, Obstacle, Trial, lazov};
pub use search::Search;
pub use split::{Splitting, split};

use crate::error::Result;
use crate::solve::PoleBound;
use crate::tower::{Extension, RationalFunction};

/// An algebra whose first-order right factors can be found from local data. This is what differs between D, S and Q;
/// the rest of factorization is common to them. Every [`Reducible`](crate::algebras::Reducible) algebra has it.
///
/// A right factor `∂ - r` belongs to a solution `y` with `∂y = r·y`; `r` is called its *certificate*.
///
/// # Example: write the closed forms of an operator in any algebra
///
/// ```
/// use indicial::algebras::{Euler, ForwardDifference};
/// use indicial::factor::Factorable;
/// use indicial::prelude::*;
///
/// fn closed_forms<A: Factorable>(operator: &Operator<A>) -> Result<Vec<String>, Error> {
///     let factors = factor::right_factors(operator, &Limits::default())?;
///     factors.iter().map(|factor| operator.algebra().closed_form(&-factor.coefficient(0), "x")).collect()
/// }
///
/// assert_eq!(closed_forms(&Operator::parse(&ForwardDifference::new(Rationals), "Delta - 1")?)?, ["2^x"]);
/// assert_eq!(closed_forms(&Operator::parse(&Euler::new(Rationals), "theta - x")?)?, ["exp(x)"]);
/// # Ok::<(), Error>(())
/// ```
pub trait Factorable: PoleBound {
    /// The same algebra over an algebraic extension.
    type Extended: Factorable<Field = Extension<Self::Field>>;

    /// The same algebra over `field`.
    fn extend(&self, field: &Extension<Self::Field>) -> Self::Extended;

    /// Offers the search a certificate for each combination of local types that a solution could have. Every
    /// solution with a certificate over the field is then a polynomial times the solution of exactly one of them.
    ///
    /// It is called only if σ and δ are those of D, S or Q, and an algebra that wraps one of these passes it on.
    /// Any other is first brought to its [`StandardForm`](crate::algebras::StandardForm).
    ///
    /// # Errors
    /// If a limit is passed.
    fn search(&self, search: &mut Search<'_, Self::Field>) -> Result<()>;

    /// A solution of `∂y = certificate·y` in closed form, as text.
    ///
    /// # Errors
    /// If the certificate cannot be factored.
    fn closed_form(&self, certificate: &RationalFunction<Self::Field>, variable: &str) -> Result<String>;

    /// That closed form with what it takes for granted. The default knows the text alone.
    ///
    /// # Example: learn when a q-product converges
    ///
    /// ```
    /// use indicial::factor::Factorable;
    /// use indicial::prelude::*;
    ///
    /// let algebra = QShift::symbolic(Rationals);
    /// let certificate = Polynomial::from_integers(algebra.field(), &[1, -1]).into();
    /// let solution = algebra.solution(&certificate, "x")?;
    /// assert_eq!(solution.text, "1/qpochhammer(x, q)");
    /// assert_eq!(solution.assumption.as_deref(), Some("abs(q) < 1"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`closed_form`](Self::closed_form).
    fn solution(&self, certificate: &RationalFunction<Self::Field>, variable: &str) -> Result<ClosedForm<Self::Field>> {
        Ok(ClosedForm::of_text(self.closed_form(certificate, variable)?))
    }
}
