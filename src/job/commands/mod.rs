//! The commands, each with its own options. Their defaults are those of the binary.

/// Defines a command's options, for Rust, for serde and for the command line. The comments are its help.
///
/// `example` is a command line for the help. `doctest` becomes the example in the API documentation: it runs the
/// command on the `inputs` with the `options`, and checks the keys in `answer`. Only rustdoc sees it, not clap.
macro_rules! command {
    (
        $(#[doc = $about:literal])*
        #[example = $example:literal]
        $(#[doctest($($doctest:tt)*)])?
        $name:ident {$(
            #[doc = $help:literal]
            #[arg($($flag:tt)*)]
            $option:ident: $type:ty $(= $default:expr)?,
        )*}
    ) => {
        $(#[doc = $about])*
        $(#[cfg_attr(doc, doc = command!(@doctest $name, $($doctest)*))])?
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
    (
        @doctest $name:ident,
        task = $task:literal,
        inputs = $inputs:tt,
        $(options = {$($option:ident = $value:expr),+},)?
        answer = {$($key:literal: $expected:tt),+},
    ) => {
        concat!(
            "\n# Example: ", $task, "\n\n```\n",
            "use indicial::Limits;\n",
            "use indicial::job::{self, Request, commands};\n",
            "use serde_json::json;\n\n",
            "let ", command!(@binding $($($option)+)?), " = commands::", stringify!($name), "::default();\n",
            $($("options.", stringify!($option), " = ", stringify!($value), ";\n",)+)?
            "let request = Request::new(options, ", stringify!($inputs), ");\n",
            "let answer = serde_json::to_value(job::run(&request, &Limits::default())?)?;\n",
            $("assert_eq!(answer[", stringify!($key), "], json!(", stringify!($expected), "));\n",)+
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```",
        )
    };
    (@binding) => { "options" };
    (@binding $($option:ident)+) => { "mut options" };
}

mod annihilator;
mod apply;
mod arithmetic;
mod asymptotics;
mod cauchy;
mod closed_form;
mod closure;
mod darboux;
mod evaluate;
mod exponents;
mod factor;
mod frobenius;
mod generating_function;
mod guess;
mod induce;
mod minors;
mod normalize;
mod polynomial;
mod prove;
mod rational;
mod right_factors;
mod series;
mod solvability;
mod solve;
mod split;
mod sum;
mod telescope;
pub(super) mod terms;
mod transition;

use std::ops::RangeInclusive;

pub use annihilator::AnnihilatorKind;
pub use guess::GuessKind;
pub use telescope::TelescopeKind;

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
        ///
        /// # Example: choose a command by its name at run time
        ///
        /// ```
        /// use indicial::job::{Command, commands};
        ///
        /// let command: Command = serde_json::from_str(r#"{"command": "divide", "left": true}"#)?;
        /// assert!(matches!(command, Command::Divide(commands::Divide { left: true, .. })));
        /// assert_eq!(command.input_count(), 2..=2);
        /// # Ok::<(), serde_json::Error>(())
        /// ```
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
    closed_form::ClosedForm,
    guess::Guess,
    annihilator::Annihilator,
    prove::Prove,
    induce::Induce,
    exponents::Exponents,
    series::Series,
    polynomial::Polynomial,
    rational::Rational,
    frobenius::Frobenius,
    asymptotics::Asymptotics,
    evaluate::Evaluate,
    transition::Transition,
    arithmetic::Multiply,
    arithmetic::Divide,
    arithmetic::Gcrd,
    arithmetic::Lclm,
    arithmetic::Adjoint,
    apply::Apply,
    closure::SymmetricProduct,
    closure::SymmetricPower,
    closure::Desingularize,
    right_factors::RightFactors,
    factor::Factor,
    split::Split,
    terms::Terms,
    generating_function::GeneratingFunction,
    minors::Minors,
    cauchy::Cauchy,
    solvability::Solvability,
    sum::Sum,
    telescope::Telescope,
    darboux::Darboux,
    normalize::Normalize,
}

impl Command {
    /// How many inputs the command takes with these options.
    pub fn input_count(&self) -> RangeInclusive<usize> {
        self.task().input_count()
    }
}
