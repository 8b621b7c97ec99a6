//! From images modulo word-size primes back to integers and fractions.

mod lift;
mod residues;

pub(crate) use lift::{Image, Lift, Lifted};
