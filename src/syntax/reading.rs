//! The stages in order, for the text of an equation.

use std::collections::BTreeSet;

use super::roles::conditions::{self, Subject};
use super::roles::{
    self, Generator, Resolver, Roles, Shape, Style, Term, arbitrary, choice, definitions, labels, names, print,
};
use super::statements::{self, Context, Statement};
use super::tree::{self, Expr};
use super::{Input, Kind, Notation};
use crate::control::Limits;
use crate::error::{Error, Result};

/// Names that are parameters by default, but are often the variable.
const RARER_VARIABLES: &str = "r s u y j rho tau xi zeta ρ τ ξ ζ eta";

/// A text whose equation has been picked out.
#[derive(Clone)]
struct Reading<'a> {
    text: &'a str,
    main: &'a Statement,
    sides: Vec<&'a Expr>,
    others: Vec<&'a Statement>,
    context: Context,
    notation: Notation,
    style: Style,
    /// The names to read as arbitrary functions.
    arbitrary: BTreeSet<String>,
    limits: &'a Limits,
}

/// With `has_items`, a `(2)` or a `2.` at the start may be the number of an item, which only a warning tells.
pub(super) fn read(text: &str, notation: &Notation, has_items: bool, limits: &Limits) -> Result<Input> {
    names::require_name(notation.variable.as_deref(), "variable")?;
    names::require_name(notation.unknown.as_deref(), "unknown")?;
    let (statements, mut context) = statements::read(text, &notation.constants, has_items, limits)?;
    let mut others = Vec::from_iter(&statements);
    let (main, mut style) = (others.remove(choice::equation(&statements)?), Style::of(text));
    style.is_program = main.is_argument && (style.writes_products || main.sign == Some('⩵'));
    let sides = labels::equation_sides(main, notation, &style, &mut context.asides)?;
    let notation = with_names_of_text(notation, &context, main, &others)?;
    let reading = Reading { text, main, sides, others, context, notation, style, arbitrary: BTreeSet::new(), limits };
    let mut input = match reading.attempt(true) {
        Ok(input) if input.unknown().is_none() || input.sides.iter().all(could_be_applied) => Ok(input),
        first => reading.attempt(false).or(first),
    }
    .or_else(|error| reading.with_arbitrary_functions().ok_or(error))?;
    // Sage writes Dy for the generator in the variable y, so without an equals sign there are two readings.
    if reading.sides.len() == 1
        && reading.notation.unknown.is_none()
        && input.unknown() == Some("y")
        && let Some(other) = reading.attempt(false).ok().filter(|other| other.variable() == "y")
    {
        if input.sides[0].could_be_linear() {
            input.warnings.push("y is read as the unknown; if it is the variable, use --var y".to_owned());
        } else {
            input = other;
        }
    }
    Ok(input)
}

/// The notation with the unknown and the variable that a call or the prose names.
fn with_names_of_text(
    notation: &Notation,
    context: &Context,
    main: &Statement,
    others: &[&Statement],
) -> Result<Notation> {
    let in_prose = others
        .iter()
        .filter(|statement| statement.sentence == main.sentence)
        .find_map(|statement| variable_in_prose(statement));
    let merged = |given: &Option<String>, named: Option<&str>, role: &str| match (given.as_deref(), named) {
        (Some(given), Some(named)) if given != named => {
            Err(Error::invalid(format!("the {role} here is {named}, not {given}")))
        }
        (given, named) => Ok(given.or(named).map(str::to_owned)),
    };
    let variable = merged(&notation.variable, context.variable.as_deref().or(in_prose), "variable")?;
    Ok(Notation {
        variable,
        unknown: merged(&notation.unknown, context.unknown.as_deref(), "unknown")?,
        ..notation.clone()
    })
}

/// The `t` of `with respect to t`, `a function of t` or `for y(t)`.
fn variable_in_prose(statement: &Statement) -> Option<&str> {
    let [(_, only)] = &statement.sides[..] else { return None };
    let is_named =
        statement.follows("wrt variable") || (statement.follows("to of") && statement.is_led_by("respect function"));
    match only.application() {
        Some((_, [argument])) if statement.follows("for find") => {
            argument.name().filter(|name| names::is_listed("x t z r s", name))
        }
        _ => only.name().filter(|_| is_named),
    }
}

/// Tells `(D^2 + 1)*y`, where `y` is the unknown, from `y*D + 1`, where it is not.
fn could_be_applied(term: &Term) -> bool {
    match &term.shape {
        Shape::Sum(items) => items.iter().all(|(_, item)| !item.has_generator() || could_be_applied(item)),
        Shape::Product(items) => items
            .iter()
            .rfind(|(_, item)| item.has_unknown() || item.has_generator())
            .is_none_or(|(_, last)| last.has_unknown() && could_be_applied(last)),
        Shape::Derivative(_, inner) => could_be_applied(inner),
        _ => !term.has_generator(),
    }
}

impl Reading<'_> {
    /// With `bare_y`, a `y` next to generators is what they are applied to.
    fn attempt(&self, bare_y: bool) -> Result<Input> {
        let (roles, limits, mut asides) = (self.roles(bare_y)?, self.limits, self.context.asides.clone());
        let mut resolver = Resolver::new(&roles);
        let mut sides = self.sides.iter().map(|side| resolver.resolve(side)).collect::<Result<Vec<_>>>()?;
        self.check_sides(&sides, &resolver)?;

        let unknown = roles.unknown.clone().or(conditions::function_of_values(&self.others).map(str::to_owned));
        let value_roles = Roles { unknown, subscripts_name_constants: false, ..roles.clone() };
        resolver.roles = &value_roles;
        let mut parameters = BTreeSet::new();
        sides.iter().for_each(|side| side.collect_parameters(&mut parameters));
        let subject = Subject {
            statement: self.main,
            shifts: shifts(&sides, &self.notation, limits)?,
            start: self.notation.start,
            parameters,
        };
        let (mut found, mut left) = conditions::read(&subject, &self.others, &mut resolver, &mut asides, limits)?;
        if let Some(point) = self.context.point.clone() {
            found.point = Some(resolver.resolve(&tree::parse(point, limits)?)?);
        }
        let mut terms =
            Vec::from_iter(sides.iter_mut().chain(found.values.iter_mut().flatten()).chain(&mut found.point));
        definitions::apply(&mut left, self.main, &mut terms, &mut resolver, limits)?;
        for statement in left {
            match definitions::parts(statement) {
                Some((name, _)) if statement.sign == Some('≔') && !resolver.has_role(&name) => {
                    asides.add(statement.span.clone())
                }
                _ => choice::set_aside(statement, self.main, &mut asides)?,
            }
        }

        let mut wishes = self.context.wishes.clone();
        (wishes.at, wishes.first) =
            (found.point.map(|point| print::plain(&point, &roles)), wishes.first.or(found.first_index));
        let warnings = [asides.warnings(self.text), resolver.warnings].concat();
        let (kind, commutative) = (kind_of(&sides)?, self.notation.commutative);
        let (values, holds_from, limits) = (found.values, found.holds_from, limits.clone());
        let mut input = Input {
            sides,
            values,
            holds_from,
            holds_throughout: found.holds_throughout,
            roles,
            kind,
            has_series: false,
            commutative,
            wishes,
            warnings,
            limits,
        };
        input.has_series = input.finds_series();
        self.context.check_parameters(&input.parameters())?;
        input.warnings.extend(doubts(&input, &self.notation));
        Ok(input)
    }

    /// The reading in which one function is the unknown and the others are arbitrary, if just one fits. The unknown of a
    /// differential equation may be written without its argument.
    fn with_arbitrary_functions(&self) -> Option<Input> {
        const MOST_SEQUENCES: usize = 6;
        let mut sequences = roles::sequences(&self.sides);
        sequences.retain(|name| !self.notation.declares(name));
        if !(1..=MOST_SEQUENCES).contains(&sequences.len()) {
            return None;
        }
        let with_unknown = |unknown: Option<&str>| {
            let others = sequences.iter().filter(|name| Some(**name) != unknown);
            // A word is more likely a known function that this reader lacks. Textbooks write `y' + P(x)·y = Q(x)`.
            let is_symbol =
                |name: &&str| names::is_indivisible(name) && (*name == "Q" || names::generator(name).is_none());
            (others.clone().all(is_symbol) && others.clone().next().is_some()).then_some(())?;
            let mut reading = Self { arbitrary: others.map(|name| (*name).to_owned()).collect(), ..self.clone() };
            if unknown.is_some_and(|name| reading.notation.unknown.get_or_insert_with(|| name.to_owned()) != name) {
                return None;
            }
            let input = reading.attempt(false).ok()?;
            let is_defined = |statement: &&Statement| {
                let name = statement.sides.first().and_then(|(_, left)| left.names().first().copied());
                statement.sides.len() > 1 && name.is_some_and(|name| reading.arbitrary.contains(name))
            };
            let fits = match input.kind? {
                Kind::Differential => {
                    let is_known = input.unknown().is_some_and(|name| !reading.arbitrary.contains(name));
                    is_known && input.sides.iter().any(has_derivative_of_unknown)
                }
                Kind::Shift if unknown.is_some() => {
                    let [lowest, highest] = shifts(&input.sides, &self.notation, self.limits).ok()??;
                    lowest < highest || self.notation.unknown.is_some() || !input.values.is_empty()
                }
                _ => false,
            };
            (fits && arbitrary::are_known(&input.sides) && !self.others.iter().any(is_defined)).then_some(input)
        };
        let mut readings: Vec<_> = sequences.iter().copied().map(Some).chain([None]).filter_map(with_unknown).collect();
        readings.pop().filter(|_| readings.is_empty())
    }

    fn roles(&self, bare_y: bool) -> Result<Roles> {
        let defined: Vec<_> = self.others.iter().filter_map(|statement| definitions::parts(statement)).collect();
        let names = if defined.is_empty() {
            BTreeSet::new()
        } else {
            self.sides.iter().flat_map(|side| side.names()).collect()
        };
        let is_parameter = |name: &str| names.contains(name) && !names::is_listed("x t z n y", name);
        let values: Vec<_> = defined.iter().filter(|(name, _)| is_parameter(name)).map(|(_, value)| *value).collect();
        let mut roles = Roles::infer(&self.sides, &values, &self.notation, &self.style, bare_y)?;
        roles.arbitrary.clone_from(&self.arbitrary);
        roles.symbols.extend(self.arbitrary.iter().cloned());
        roles.symbols.extend(defined.into_iter().map(|(name, _)| name));
        Ok(roles)
    }

    fn check_sides(&self, sides: &[Term], resolver: &Resolver<'_>) -> Result<()> {
        let mut occurrences = 0;
        sides.iter().for_each(|side| {
            side.walk(&mut |term| occurrences += usize::from(matches!(term.shape, Shape::Unknown(..))))
        });
        if let Some(span) =
            resolver.subscript.as_ref().filter(|_| occurrences > 1 && matches!(kind_of(sides), Ok(None)))
        {
            let message =
                "no subscript here is shifted; write a shift in braces, as in a_{n-1}, and a derivative with primes";
            return Err(Error::invalid(message).at(span));
        }
        let arguments = &resolver.second_arguments;
        if let Some((_, span)) = arguments.iter().find(|(name, _)| *name != arguments[0].0) {
            return Err(
                Error::unsupported("the unknown must have the same argument after its subscript everywhere").at(span)
            );
        }
        if let Some(name) = self.context.unknown.as_ref().filter(|_| occurrences == 0) {
            return Err(Error::invalid(format!("the call asks for {name}, which the equation does not hold"))
                .at(&self.main.span));
        }
        match &self.context.order {
            Some((order, span)) if sides.iter().map(derivative_order).max() != Some(*order) => {
                Err(Error::invalid(format!("these values fit only an equation of order {order}")).at(span))
            }
            _ => Ok(()),
        }
    }
}

fn derivative_order(term: &Term) -> usize {
    match &term.shape {
        Shape::Unknown(order, _) => *order,
        Shape::Derivative(order, inner) => order.saturating_add(derivative_order(inner)),
        _ => term.children().map(derivative_order).max().unwrap_or(0),
    }
}

/// The lowest and the highest shift, as far as arguments show them, if this could be a recurrence.
fn shifts(sides: &[Term], notation: &Notation, limits: &Limits) -> Result<Option<[i64; 2]>> {
    if kind_of(sides)?.or(notation.kind).is_some_and(|kind| kind != Kind::Shift) {
        return Ok(None);
    }
    let mut offsets = Vec::new();
    let mut visit = |term: &Term| match &term.shape {
        Shape::Unknown(_, None) => offsets.push(0),
        Shape::Unknown(_, Some(argument)) => {
            offsets.extend(argument.at(&Shape::Variable, 0).to_integer(limits).ok().flatten())
        }
        _ => {}
    };
    sides.iter().for_each(|side| side.walk(&mut visit));
    Ok(Some([offsets.iter().min(), offsets.iter().max()].map(|offset| offset.copied().unwrap_or(0))))
}

fn kind_of<'a>(sides: &'a [Term]) -> Result<Option<Kind>> {
    let mut found: Vec<(Kind, &Term)> = Vec::new();
    let mut visit = |term: &'a Term| {
        let shape = &term.shape;
        let derivative = matches!(
            shape,
            Shape::Unknown(1.., _) | Shape::Derivative(..) | Shape::Generator(Generator::Derivation | Generator::Euler)
        );
        let moved = match shape {
            Shape::Generator(Generator::Shift | Generator::Forward | Generator::Backward) => Some(Kind::Shift),
            Shape::Generator(Generator::Dilation) => Some(Kind::QShift),
            Shape::Unknown(_, Some(argument)) if argument.has_variable() => {
                Some(if matches!(&argument.shape, Shape::Sum(items) if items.len() > 1) {
                    Kind::Shift
                } else {
                    Kind::QShift
                })
            }
            _ => None,
        };
        found.extend(derivative.then_some(Kind::Differential).into_iter().chain(moved).map(|kind| (kind, term)));
    };
    sides.iter().for_each(|side| side.walk(&mut visit));
    let noun = |kind| match kind {
        Kind::Differential => "derivatives",
        Kind::Shift => "shifts",
        Kind::QShift => "q-shifts",
    };
    match found.iter().find(|(kind, _)| *kind != found[0].0) {
        Some((other, term)) => {
            Err(Error::unsupported(format!("an equation cannot mix both {} and {}", noun(found[0].0), noun(*other)))
                .at(&term.span))
        }
        None => Ok(found.first().map(|(kind, _)| *kind)),
    }
}

/// The names and products that have a second plausible reading.
fn doubts(input: &Input, notation: &Notation) -> Vec<String> {
    let mut warnings = Vec::new();
    let is_power_of_variable = |term: &Term| {
        matches!(&term.shape, Shape::Power(base, _) if base.shape == Shape::Variable) || term.shape == Shape::Variable
    };
    let ends_in_variable = |shape: &Shape| match shape {
        Shape::Product(items) => items.split_last().is_some_and(|((divides, last), before)| {
            (is_power_of_variable(last) || (*divides && last.has_variable()))
                && before.iter().any(|(_, item)| item.has_generator() && !item.has_unknown())
        }),
        _ => false,
    };
    if !input.commutative && input.sides.iter().any(|side| side.contains(&ends_in_variable)) {
        let warning = "the variable stands after a generator, and that is read as a product of operators; if a commutative system printed it, use --commutative";
        warnings.push(warning.to_owned());
    }
    let is_operand = notation.kind.is_some() || notation.generator.is_some();
    if input.kind.is_none() && !is_operand && !input.parameters().is_empty() {
        warnings.push("no derivative, shift or generator was found; the other names are parameters".to_owned());
    }
    for name in input.parameters().iter().filter(|name| !notation.constants.contains(name)) {
        let could_be_variable =
            !input.shows_variable() && input.kind.is_some() && names::is_listed(RARER_VARIABLES, name);
        warnings.push(if name == "I" {
                "I is read as a parameter; --extension \"I^2 + 1\" makes it the imaginary unit".to_owned()
            } else if could_be_variable {
                format!("{name} is read as a parameter; if it is the variable, use --var {name}")
            } else if names::generator(name).is_some() {
                format!("{name} is read as a parameter; it is also a generator's name, so an operator printed with it will not read back")
            } else {
                continue;
            });
    }
    warnings
}

fn has_derivative_of_unknown(side: &Term) -> bool {
    side.contains(&|shape| match shape {
        Shape::Unknown(order, _) => *order > 0,
        Shape::Derivative(_, inner) => inner.has_unknown(),
        shape => matches!(shape, Shape::Generator(..)),
    })
}
