//! Work modulo word-size primes: fast polynomials and matrices, and the way back to integers and fractions.
//!
//! A polynomial is the slice of its residues, constant term first.

mod division;
pub(crate) mod elimination;
pub(crate) mod gcd;
pub(crate) mod integer_matrices;
mod lift;
mod points;
mod prime_field;
mod prime_tree;
pub(crate) mod product;
mod residues;
mod shift;
mod vector;

pub(crate) use lift::{Image, Lift, Lifted};
pub(crate) use points::Points;
pub(crate) use vector::Kernels;
