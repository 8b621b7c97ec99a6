//! The commands, each with its own options. Their defaults are those of the binary.

/// Defines a command's options, for Rust, for serde and for the command line. The comments are its help.
macro_rules! command {
    (
        $(#[doc = $about:literal])*
        #[example = $example:literal]
        $name:ident {$(
            #[doc = $help:literal]
            #[arg($($flag:tt)*)]
            $option:ident: $type:ty $(= $default:expr)?,
        )*}
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[cfg_attr(feature = "cli", derive(clap::Args), command(after_help = concat!("Example: indicial ", $example)))]
        #[non_exhaustive]
        pub struct $name {$(
            #[doc = $help]
            #[cfg_attr(feature = "cli", arg($($flag)* $(, default_value_t = $default)?))]
            pub $option: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self {$($option: command!(@default $($default)?),)*}
            }
        }
    };
    (@default) => { Default::default() };
    (@default $default:expr) => { $default };
}

mod arithmetic;
mod cauchy;
mod darboux;
mod exponents;
mod factor;
mod frobenius;
mod generating_function;
mod induce;
mod minors;
mod normalize;
mod polynomial;
mod rational;
mod right_factors;
mod series;
mod solvability;
mod solve;
mod split;
mod sum;
mod terms;

use std::ops::RangeInclusive;

use super::Report;
use super::session::Session;
use crate::error::Result;

/// What a command does. One that takes equations implements [`OnEquations`](super::equations::OnEquations) instead.
pub(super) trait Task {
    /// How many inputs it takes.
    fn input_count(&self) -> RangeInclusive<usize> {
        1..=1
    }

    fn run(&self, session: &Session<'_>) -> Result<Report>;
}

macro_rules! commands {
    ($($module:ident::$name:ident,)*) => {
        $(pub use $module::$name;)*

        /// Any of the [`commands`](self). With serde, the key `command` holds its name on the command line.
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(tag = "command", rename_all = "kebab-case")]
        #[cfg_attr(feature = "cli", derive(clap::Subcommand))]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each is described at the type that it holds")]
        pub enum Command {
            $($name($name),)*
        }

        impl Command {
            pub(super) fn task(&self) -> &dyn Task {
                match self {
                    $(Self::$name(task) => task,)*
                }
            }
        }

        $(impl From<$name> for Command {
            fn from(options: $name) -> Self {
                Self::$name(options)
            }
        })*
    };
}

// In the order of the binary's help.
commands! {
    solve::Solve,
    induce::Induce,
    exponents::Exponents,
    series::Series,
    polynomial::Polynomial,
    rational::Rational,
    frobenius::Frobenius,
    arithmetic::Multiply,
    arithmetic::Divide,
    arithmetic::Gcrd,
    arithmetic::Lclm,
    arithmetic::Adjoint,
    right_factors::RightFactors,
    factor::Factor,
    split::Split,
    terms::Terms,
    generating_function::GeneratingFunction,
    minors::Minors,
    cauchy::Cauchy,
    solvability::Solvability,
    sum::Sum,
    darboux::Darboux,
    normalize::Normalize,
}

impl Command {
    /// How many inputs the command takes with these options.
    pub fn input_count(&self) -> RangeInclusive<usize> {
        self.task().input_count()
    }
}
