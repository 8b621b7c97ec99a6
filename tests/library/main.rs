//! The library through its public API. One binary, so that each generic instance is compiled once.

mod builtin_laws;
mod calculator;
mod closed_forms;
mod common;
mod darboux;
mod factors;
mod notations;
mod papers;
mod polynomials;
mod sequences;
mod series;
mod sum_values;
mod sums;
mod toeplitz;
mod wrong_instances;
