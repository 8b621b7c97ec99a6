//! The point of expansion.

use super::Locate;
use super::fields::Ground;
use super::session::{Session, Written};
use crate::closed_form::{Constants, Meanings};
use crate::error::{Error, Result};
use crate::formula::{Constant, Evaluator, Formula};
use crate::{IntegerRoots, Tower};

const INFINITY: [&str; 4] = ["infinity", "inf", "oo", "∞"];
const IMAGINARY_UNIT: [&str; 2] = ["I", "i"];

fn is_infinity(name: &str) -> bool {
    INFINITY.contains(&name.to_lowercase().as_str())
}

pub(super) enum Point {
    Infinity,
    InField(Box<Written>),
    /// A formula in generators that were adjoined for it, and what they stand for.
    Adjoined(Formula, Meanings),
}

impl Point {
    /// Within a formula, a name for infinity is one of the `parameters` or a mistake.
    pub(super) fn read(session: &Session<'_>, text: &str, parameters: &[String]) -> Result<Self> {
        let text = text.trim();
        let means_infinity =
            |name: &str| (is_infinity(name) || name == "infty") && !parameters.iter().any(|own| own == name);
        if is_infinity(text) || means_infinity(text.trim_start_matches(['+', ' ', '\\'])) {
            return Ok(Self::Infinity);
        }
        if text.split(|c: char| !c.is_alphanumeric() && c != '∞' && c != '_').any(means_infinity) {
            return Err(Error::invalid(format!(
                "{text} is no point: there is one infinity, whose expansions hold for x → +∞; for another direction, substitute in the equation"
            )));
        }
        session.formula(text, None, &[]).map(|written| Self::InField(Box::new(written)))
    }

    /// The names in it that are parameters. If it may be any constant, `I` is none.
    pub(super) fn parameters(&self, may_be_any: bool) -> Vec<String> {
        let Self::InField(written) = self else { return Vec::new() };
        let mut names = written.formula.parameters();
        names.retain(|name| !may_be_any || !IMAGINARY_UNIT.contains(&name.as_str()));
        names
    }

    /// The point, and a field that holds its radicals and other constants. A name that the inputs have stays a symbol.
    pub(super) fn adjoined(
        self,
        tower: Tower<Ground>,
        symbols: &[String],
        variable: &str,
        session: &Session<'_>,
    ) -> Result<(Self, Tower<Ground>)> {
        let written = match &self {
            Self::InField(written) if written.value(&tower).is_err() => written,
            _ => return Ok((self, tower)),
        };
        let is_symbol = |name: &str| symbols.iter().any(|own| own == name);
        let mut formula = written.formula.normalized().within(&written.text)?;
        for name in IMAGINARY_UNIT.into_iter().filter(|name| !is_symbol(name)) {
            formula = formula.substitute(name, &Constant::I.into());
        }
        for constant in [Constant::I, Constant::Pi].map(Formula::from) {
            if is_symbol(&constant.to_string()) {
                formula = formula.replace(&constant, &Formula::symbol(&constant.to_string()));
            }
        }
        let mut constants = Constants::new(&tower, variable, session.limits());
        let lifted = constants.lift(&formula)?;
        if let [_, ..] = constants.assumed()[..] {
            return Err(Error::unsupported(format!(
                "it is not known which equations the point {formula} satisfies; name it by --extension, or by a parameter"
            )));
        }
        Ok((Self::Adjoined(lifted, constants.meanings), constants.field))
    }

    /// `None` at infinity.
    pub(super) fn value<K: IntegerRoots>(&self, k: &K, session: &Session<'_>) -> Result<Option<K::Element>> {
        match self {
            Self::Infinity => Ok(None),
            Self::InField(written) => written.value(k).map(Some),
            Self::Adjoined(formula, _) => Evaluator::new(k, session.limits()).value(formula).map(Some),
        }
    }

    /// The formula with the constants for which generators were adjoined.
    pub(super) fn restore(&self, formula: &Formula) -> Formula {
        if let Self::Adjoined(_, meanings) = self { meanings.restore(formula) } else { formula.clone() }
    }
}
