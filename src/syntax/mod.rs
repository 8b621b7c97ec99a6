//! Reading equations as people type and paste them, and printing LaTeX.
//!
//! [`Operator::parse`] and [`Equation::parse`] read text into an algebra that you name. [`Input`] reads it first and
//! tells you which algebra and which parameters it needs. `docs/input.md` lists the notations.
//! [`Polynomial::parse`](crate::Polynomial::parse) and its like read functions, and [`str::parse`] reads any of these
//! where the field needs no value.

// Text passes through the folders in this order: statements → tree → roles → evaluate.
mod bound;
mod evaluate;
mod expression;
mod formula;
mod from_text;
mod input;
mod latex;
mod planar;
mod reading;
mod roles;
mod statements;
mod sum;
mod terms;
mod tree;

pub use bound::LowerBound;
pub use expression::Expression;
pub use formula::Formula;
pub use input::{Input, Kind, Notation, Wishes};
pub use latex::latex;
pub use planar::PlanarSystem;
#[cfg(feature = "job")]
pub(crate) use roles::names::require_name;
pub use sum::WrittenSum;
pub use terms::WrittenTerms;

use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::ore::{Equation, Operator, OreAlgebra};

fn read_for<A: OreAlgebra>(algebra: &A, text: &str) -> Result<Input> {
    let constants = algebra.field().generators().into_iter().map(|(name, _)| name).collect();
    let notation = Notation { constants, generator: Some(algebra.symbol().to_owned()), ..Notation::default() };
    reading::read(text, &notation, false, &Limits::default())
}

impl<A: OreAlgebra> Operator<A> {
    /// Reads an operator of `algebra`, within the default limits. Other names must be the field's
    /// [generators](Field::generators).
    ///
    /// # Errors
    /// If the text is malformed, does not fit the algebra or has a right side. The error points at the place.
    pub fn parse(algebra: &A, text: &str) -> Result<Self> {
        read_for(algebra, text)?.operator(algebra)
    }
}

impl<A: OreAlgebra> Equation<A> {
    /// Reads an equation, or an operator `L` as `L y = 0`, within the default limits.
    ///
    /// # Errors
    /// If the text is malformed, does not fit the algebra or has initial values, for which there is [`Input`].
    pub fn parse(algebra: &A, text: &str) -> Result<Self> {
        let input = read_for(algebra, text)?;
        input.reject_values()?;
        input.equation(algebra)
    }
}

/// Plain infix text for the sum of `coefficient*monomial` over the terms, with only the brackets and signs it needs.
/// An empty monomial stands for 1.
///
/// # Example: print a sum of terms
///
/// ```
/// let terms = [("-1", "u"), ("a + 1", "v"), ("0", "w"), ("-2", "")].map(|(c, m)| (c.to_owned(), m.to_owned()));
/// assert_eq!(indicial::syntax::linear_combination(terms), "-u + (a + 1)*v - 2");
/// ```
pub fn linear_combination(terms: impl IntoIterator<Item = (String, String)>) -> String {
    crate::infix::sum(terms)
}

pub(crate) fn is_pi(name: &str) -> bool {
    roles::names::PI.contains(&name)
}

/// Whether a name is one for infinity.
pub(crate) fn is_infinity(name: &str) -> bool {
    roles::names::is_infinity(name)
}
