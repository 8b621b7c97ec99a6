//! The binary, run as a user would run it.

mod answers;
mod asymptotics;
mod bases;
mod common;
mod files;
mod holonomic;
#[cfg(unix)]
mod manual;
mod numerics;
mod pasted;
mod plots;
mod recurrences;
mod refusals;
mod solving;
mod stopping;
mod sums;
