//! What a caller asks for.

use serde::{Deserialize, Serialize};

use super::{Basis, Command};

/// A command with its inputs and options. The fields have the names of the binary's flags.
///
/// With serde it is one flat object, in which options may be left out and an unknown key is an error.
///
/// # Example: read a request from JSON
///
/// ```
/// use indicial::job::{Request, commands};
///
/// let mut series = commands::Series::default();
/// series.terms = Some(4);
/// let text = r#"{"command": "series", "inputs": ["y' = y"], "terms": 4}"#;
/// assert_eq!(serde_json::from_str::<Request>(text).unwrap(), Request::new(series, ["y' = y"]));
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct Request {
    /// What to do, with the options that belong to that alone
    #[serde(flatten)]
    #[cfg_attr(feature = "cli", command(subcommand))]
    pub command: Command,
    /// The equations, operators or formulas
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub inputs: Vec<String>,
    /// A number for q; without it q is a symbol
    #[cfg_attr(feature = "cli", arg(long, global = true, value_name = "VALUE", help_heading = "Input"))]
    pub q: Option<String>,
    /// Adjoin a root of an irreducible polynomial, named by its variable; repeatable
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, global = true, value_name = "POLY", help_heading = "Input"))]
    pub extension: Vec<String>,
    /// Read D·x as x·D, as commutative systems print it
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, global = true, help_heading = "Input"))]
    pub commutative: bool,
    /// The name of the variable
    #[cfg_attr(feature = "cli", arg(long, global = true, value_name = "NAME", help_heading = "Input"))]
    pub var: Option<String>,
    /// The name of the unknown function
    #[cfg_attr(feature = "cli", arg(long, global = true, value_name = "NAME", help_heading = "Input"))]
    pub unknown: Option<String>,
    /// The basis of the series [default: power for D and Q, falling for S]
    #[cfg_attr(feature = "cli", arg(long, global = true, value_name = "NAME", value_parser = super::flags::BasisName, help_heading = "Output"))]
    pub basis: Option<Basis>,
}

impl Request {
    /// The request with no further options.
    pub fn new(command: impl Into<Command>, inputs: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            command: command.into(),
            inputs: inputs.into_iter().map(Into::into).collect(),
            q: None,
            extension: Vec::new(),
            commutative: false,
            var: None,
            unknown: None,
            basis: None,
        }
    }
}
