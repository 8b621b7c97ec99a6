//! From trees to roles: which statement is the equation and which are its conditions, which name is the unknown,
//! which the variable, and which stand for generators. The result is a [`Term`].

pub(crate) mod arbitrary;
mod calls;
pub(crate) mod choice;
pub(crate) mod conditions;
pub(crate) mod definitions;
mod doubts;
pub(crate) mod higher;
pub(crate) mod labels;
pub(crate) mod names;
pub(crate) mod print;
mod ranges;
mod resolve;
mod style;
mod sums;
mod survey;
mod term;
mod values;
mod words;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use resolve::Resolver;
pub(crate) use style::Style;
use survey::Survey;
pub(crate) use term::{Discrete, Function, Generator, Shape, Term};

use super::Notation;
use super::tree::Expr;
use crate::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Roles {
    pub(crate) variable: String,
    /// Whether the text or the notation gave the variable, rather than the default.
    pub(crate) variable_is_shown: bool,
    pub(crate) unknown: Option<String>,
    pub(crate) generators: BTreeMap<String, Generator>,
    /// Names that are symbols in their own right, and of which longer names may be products.
    pub(crate) symbols: BTreeSet<String>,
    /// The names of [higher] functions that stand somewhere without brackets, and so are parameters.
    pub(crate) bare: BTreeSet<String>,
    /// The symbols that the caller named.
    pub(crate) declared: BTreeSet<String>,
    /// The names of functions other than the unknown that the text leaves open.
    pub(crate) arbitrary: BTreeSet<String>,
    /// Whether the unknown's subscripts are derivatives, as in `y_{xx}`.
    pub(crate) subscripts_differentiate: bool,
    /// Whether they make the names of constants, as in `y' = y - y_0`.
    pub(crate) subscripts_name_constants: bool,
    /// Whether this is a formula on its own, which may nest sums and hold the [higher] functions.
    pub(crate) is_expression: bool,
    pub(crate) style: Style,
}

/// Whether a function or a generator occurs, so that this is no constant.
pub(crate) fn has_function(expr: &Expr) -> bool {
    Survey::of(&[expr], false).has_function()
}

/// The names that could each be a sequence.
pub(crate) fn sequences<'a>(sides: &[&'a Expr]) -> Vec<&'a str> {
    Survey::of(sides, true).sequences()
}

impl Roles {
    /// The roles in a formula, which has only a variable and parameters.
    pub(crate) fn of_formula(expr: &Expr, variable: &str, symbols: &[String], style: &Style) -> Self {
        let indivisible = expr.names().into_iter().filter(|name| names::is_indivisible(name)).map(str::to_owned);
        let (declared, symbols) =
            (symbols.iter().cloned().collect(), indivisible.chain(symbols.iter().cloned()).collect());
        Self {
            variable: variable.to_owned(),
            variable_is_shown: true,
            bare: higher::bare_names(&[expr]),
            symbols,
            declared,
            style: style.clone(),
            ..Self::default()
        }
    }

    /// The roles in an equation. With `bare_y`, a `y` next to generators is what they are applied to.
    /// The `definitions` are the values of some of its names.
    pub(crate) fn infer(
        sides: &[&Expr],
        definitions: &[&Expr],
        notation: &Notation,
        style: &Style,
        bare_y: bool,
    ) -> Result<Self> {
        let survey = Survey::of(&[sides, definitions].concat(), sides.len() > 1);
        let by_subscript = survey
            .differentiated_by_subscript()
            .filter(|(name, _)| notation.unknown.as_deref().is_none_or(|given| given == *name));
        let differentiated =
            survey.differentiated_unknown().or_else(|error| notation.unknown.as_ref().map(|_| None).ok_or(error))?;
        let unknown = match notation.unknown.as_deref().or(differentiated).or(by_subscript.map(|(name, _)| name)) {
            Some(name) => Some(name),
            None => {
                survey.applied_unknown(notation)?.map(|name| survey.operand_in_brackets(name, notation).unwrap_or(name))
            }
        };
        let has_y = survey.occurrences.keys().any(|name| survey.last_symbol(name) == "y");
        let is_free = |name: &str| !notation.declares(name);
        let unknown = unknown.or((bare_y && has_y && is_free("y")).then_some("y"));
        let unknown = unknown.or(survey.operand().filter(|name| bare_y && is_free(name)));
        survey.check_no_double_use(unknown)?;
        let mut roles = Self {
            unknown: unknown.map(str::to_owned),
            subscripts_differentiate: by_subscript.is_some(),
            subscripts_name_constants: !survey.differentiated.is_empty(),
            style: style.clone(),
            ..Self::default()
        };
        // Next to primes or shifted arguments, letters such as D and Q are constants.
        let shifted = survey
            .applied
            .iter()
            .any(|(name, argument)| Some(survey.last_symbol(name)) == unknown && argument.bare().name().is_none());
        let derivatives_are_spelled = !survey.differentiated.is_empty() || by_subscript.is_some();
        let pieces = survey
            .occurrences
            .keys()
            .flat_map(|name| [*name, name.strip_suffix(unknown.unwrap_or("")).unwrap_or(name)]);
        let run_in = survey
            .occurrences
            .keys()
            .filter(|name| name.len() == 2 && !style.writes_products)
            .filter_map(|name| name.get(1..).filter(|_| name.starts_with(['x', 't', 'z', 'n'])));
        for name in pieces
            .chain(run_in)
            .filter(|name| Some(*name) != unknown && is_free(name) && !survey.differentials.contains(name))
        {
            let generator = match names::generator(name) {
                _ if notation.generator.as_deref() == Some(name) && !names::is_listed("D S Q", name) => {
                    Some(Generator::Custom)
                }
                Some((_, Some(suffix))) if Some(suffix) == unknown => None,
                Some((generator @ (Generator::Forward | Generator::Backward), _)) if !derivatives_are_spelled => {
                    Some(generator)
                }
                Some((generator, _)) => (!derivatives_are_spelled && !shifted).then_some(generator),
                None => None,
            };
            roles.generators.extend(generator.map(|generator| (name.to_owned(), generator)));
        }
        // Next to D or S, theta is a parameter only if it could not be the Euler operator.
        if roles.generators.values().any(|g| matches!(g, Generator::Shift | Generator::Dilation)) {
            roles.generators.retain(|name, g| *g != Generator::Euler || name.starts_with('T') && name.len() == 2);
        }
        let named =
            by_subscript.map_or_else(|| survey.named_variable(&roles, notation), |(_, variable)| Ok(Some(variable)));
        let variable = match (notation.variable.as_deref(), named) {
            (Some(given), Ok(Some(named))) if given != named && !survey.occurrences.contains_key(given) => {
                return Err(Error::invalid(format!("the variable here is {named}, not {given}")));
            }
            (Some(given), _) => Some(given),
            (None, named) => {
                named?.map_or_else(|| survey.customary_variable(&roles, notation), |name| Ok(Some(name)))?
            }
        };
        let default = ["x", "t", "z"].into_iter().find(|name| unknown != Some(name) && is_free(name)).unwrap_or("x");
        (roles.variable, roles.variable_is_shown) = (variable.unwrap_or(default).to_owned(), variable.is_some());
        roles.bare = higher::bare_names(sides);
        let indivisible = survey.occurrences.keys().copied().filter(|name| names::is_indivisible(name));
        roles.symbols = indivisible.map(str::to_owned).chain(notation.constants.iter().cloned()).collect();
        Ok(roles)
    }
}
