//! The binary, run as a user would run it.

mod answers;
mod asymptotics;
mod bases;
mod common;
mod files;
#[cfg(unix)]
mod holonomic;
mod manual;
mod pasted;
mod plots;
mod recurrences;
mod refusals;
mod solving;
mod stopping;
mod sums;
