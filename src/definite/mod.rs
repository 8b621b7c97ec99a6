//! Definite sums: those whose bounds move with a variable that the term holds too, and infinite ones.
//!
//! `docs/definite-sums.md` says what they take and how they work.

mod constants;
mod convergence;
mod digits;
mod dirichlet;
mod finite;
mod first_terms;
mod hyper;
mod infinite;
mod known;
mod naturals;
mod q_forms;
mod rational;
mod solution;
mod table;
mod tail;
mod tidying;

pub use convergence::Convergence;
pub use digits::infinite_sum_digits;
pub use finite::{DefiniteSum, sum};
pub use infinite::{InfiniteSum, infinite_sum, with_infinite_sums_evaluated};
pub use naturals::{NaturalSum, natural_sum};
pub use solution::ClosedForm;
