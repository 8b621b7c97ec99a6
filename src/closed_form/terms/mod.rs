//! The sequences that the solver computes with. Each stands for its terms from some index on.
//!
//! A [`Term`] is hypergeometric, a [`Nested`] is a sum of terms times nested sums over one field, [`Traces`] adds
//! those up over their conjugates, and a [`Germ`] interlaces them.

mod germ;
mod lattice;
mod nested;
mod term;
mod traces;

pub(super) use germ::Germ;
pub(crate) use lattice::Lattice;
pub(super) use nested::{Monomial, Nested};
pub(super) use term::{Kernel, Term};
pub(super) use traces::{Piece, Traces, coordinates};

use crate::poly::{Factorization, IntegerRoots};

/// The fields that the solver works over.
pub(crate) trait Scalars: IntegerRoots + Factorization {}

impl<K: IntegerRoots + Factorization> Scalars for K {}
