//! The library through its public API. One binary, so that each generic instance is compiled once.

mod algebras;
mod any_shifts;
mod api;
mod bases;
mod builtin_laws;
mod calculator;
mod closed_forms;
mod common;
mod darboux;
mod dialects;
mod distant_factors;
mod factors;
mod families;
mod formulas;
#[cfg(feature = "job")]
mod jobs;
mod layers;
mod laziness;
mod notations;
mod papers;
mod pasted;
mod pointwise;
mod polynomials;
mod printed_solutions;
mod recurrence_formulas;
mod sequences;
mod series;
mod solvability;
mod stated_bases;
mod stopping;
mod sum_values;
mod sums;
mod toeplitz;
mod wrong_instances;
