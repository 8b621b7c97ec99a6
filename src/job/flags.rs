//! The values of the commands' options, as the command line writes them.

use std::ffi::OsStr;
use std::num::{IntErrorKind, ParseIntError};

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};

use super::Basis;

/// A count too large for the machine is past the limits, not malformed.
pub(super) fn count(text: &str) -> Result<usize, String> {
    text.trim().parse().or_else(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => Ok(usize::MAX),
        _ => Err("expected a whole number that is not negative".to_owned()),
    })
}

/// So is such an index.
pub(super) fn index(text: &str) -> Result<i64, String> {
    text.trim().parse().or_else(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => Ok(i64::MAX),
        IntErrorKind::NegOverflow => Ok(-i64::MAX),
        _ => Err("expected a whole number".to_owned()),
    })
}

pub(super) fn corner(text: &str) -> Result<[usize; 2], String> {
    let (l, k) = text.split_once(',').ok_or("expected two whole numbers with a comma between them")?;
    Ok([count(l)?, count(k)?])
}

pub(super) fn window(text: &str) -> Result<[f64; 4], String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| "expected four numbers".to_owned())
}

/// Reads a [`Basis`], and lists its forms for the help and for completion.
#[derive(Clone)]
pub(super) struct BasisName;

impl TypedValueParser for BasisName {
    type Value = Basis;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, text: &OsStr) -> Result<Basis, clap::Error> {
        str::parse::<Basis>.parse_ref(command, flag, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Basis::forms().map(PossibleValue::new)))
    }
}
