//! Closed forms of recurrences and q-recurrences.
//!
//! [`Recurrence::solve`] finds every Liouvillian solution: those that are built from hypergeometric terms by sums and
//! by interlacing. `docs/closed-forms.md` says what it takes and how it works.

mod answer;
mod constants;
mod distant;
mod endings;
mod first_order;
mod method;
mod over_field;
mod places;
mod probe;
mod recheck;
mod search;
mod solver;
mod sources;
mod terms;
mod values;
mod variation;
mod write;

pub use answer::{Answer, Outcome, Solution};
pub(crate) use constants::{Constants, Meanings};
pub(crate) use probe::{at_sample, is_zero_sum, is_zero_throughout};
pub(crate) use terms::{Lattice, Scalars};

use crate::control::Limits;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// The equation `Σ coefficients[i]·u(n + i) = right` for a sequence `u`, with the values that it is to take.
///
/// # Example: find Binet's formula
///
/// ```
/// use indicial::closed_form::Recurrence;
/// use indicial::prelude::*;
///
/// let fibonacci = Recurrence::new("n", [-1, -1, 1]).with_value(0, 0).with_value(1, 1);
/// let answer = fibonacci.solve(&Rationals, &Limits::default())?;
/// let binet = answer.solution().expect("the values pick one solution");
/// assert_eq!(binet.to_string(), "(((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)");
/// assert_eq!(binet.at("n", 10), 55.into());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recurrence {
    variable: String,
    coefficients: Vec<Formula>,
    right: Formula,
    /// Pairs of an index and the term there.
    values: Vec<[Formula; 2]>,
    holds_from: Option<i64>,
}

impl Recurrence {
    /// The homogeneous recurrence with these coefficients, from that of `u(n)` up.
    pub fn new(variable: &str, coefficients: impl IntoIterator<Item: Into<Formula>>) -> Self {
        let coefficients = coefficients.into_iter().map(Into::into).collect();
        Self { variable: variable.to_owned(), coefficients, right: 0.into(), values: Vec::new(), holds_from: None }
    }

    /// The same with this right side.
    #[must_use]
    pub fn with_right_side(self, right: impl Into<Formula>) -> Self {
        Self { right: right.into(), ..self }
    }

    /// The same with one more initial or boundary value. The index is an integer, or holds a symbol.
    ///
    /// If more first terms are given than the order and they do not satisfy the recurrence, it is used only after
    /// them, unless [`holding_from`](Self::holding_from) says where it starts.
    #[must_use]
    pub fn with_value(mut self, index: impl Into<Formula>, value: impl Into<Formula>) -> Self {
        self.values.push([index.into(), value.into()]);
        self
    }

    /// The same, stated only from this `n` on.
    #[must_use]
    pub fn holding_from(self, n: i64) -> Self {
        Self { holds_from: Some(n), ..self }
    }

    /// The name of the index.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The distance from the first coefficient to the last, as they were given.
    pub fn order(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// The closed forms. Symbols are the field's [generators](crate::Field::generators), or else independent parameters.
    /// Algebraic numbers and other constants are adjoined as they are needed.
    ///
    /// # Errors
    /// If all coefficients are 0, a term is undefined, the coefficients of a recurrence of higher order than 1 are
    /// not rational in `n` or in one `qⁿ`, or a limit is passed.
    pub fn solve<K: IntegerRoots + Factorization>(&self, field: &K, limits: &Limits) -> Result<Answer> {
        self.solve_in_tower(&Tower::new(field.clone()), limits)
    }
}
