//! A whole input: the equation, its initial values and its range, read before any field is chosen.

use std::collections::BTreeSet;

use super::parser::{self, Expr};
use super::resolve::Resolver;
use super::roles::Roles;
use super::statements::{flatten, is_lone_label, is_value};
use super::term::{Function, Generator, Shape, Term};
use super::{Formula, names};
use crate::control::Limits;
use crate::error::{Error, Result};

/// Which of the built-in algebras an input belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// [`Differential`](crate::Differential).
    Differential,
    /// [`Shift`](crate::Shift).
    Shift,
    /// [`QShift`](crate::QShift).
    QShift,
}

/// Settles what cannot be inferred from the text. The default infers everything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// The name of the variable.
    pub variable: Option<String>,
    /// The name of the unknown function.
    pub unknown: Option<String>,
    /// Whether `D*x` means `x*D`, as commutative systems print it.
    pub commutative: bool,
    /// Names that are constants, whatever they look like.
    pub constants: Vec<String>,
    /// The kind to expect, which bears on which letter is taken for the variable.
    pub kind: Option<Kind>,
    /// The name of the generator of an algebra that is not built in.
    pub generator: Option<String>,
}

/// An equation or operator that has been read, but not yet evaluated in an algebra.
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Kind, Notation};
///
/// let input = Input::read("(n+1)a_n = (4n-2)a_{n-1}, a_0 = 1", &Notation::default(), &Limits::default())?;
/// assert_eq!((input.kind(), input.variable()), (Some(Kind::Shift), "n"));
/// let equation = input.equation(&Shift::new(Rationals))?;
/// assert_eq!(equation.operator().format("n"), "(n + 2)*S - 4*n - 2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    pub(super) sides: Vec<Term>,
    /// Pairs of a value of the unknown and what it equals.
    pub(super) values: Vec<[Term; 2]>,
    pub(super) holds_from: Option<i64>,
    roles: Roles,
    kind: Option<Kind>,
    has_series: bool,
    pub(super) commutative: bool,
    warnings: Vec<String>,
    pub(super) limits: Limits,
}

/// Names that are parameters by default, but are often the variable.
const RARER_VARIABLES: [&str; 14] = ["r", "s", "u", "y", "j", "rho", "tau", "xi", "zeta", "ρ", "τ", "ξ", "ζ", "eta"];

impl Input {
    /// Reads an input in any of the notations.
    ///
    /// # Errors
    /// If the text is malformed or ambiguous, or passes a limit. The error points at the place where there is one.
    pub fn read(text: &str, notation: &Notation, limits: &Limits) -> Result<Self> {
        names::require_name(notation.variable.as_deref(), "variable")?;
        names::require_name(notation.unknown.as_deref(), "unknown")?;
        let parsed = parser::statements(text, limits)?;
        let mut statements = Vec::new();
        parsed.iter().for_each(|statement| flatten(statement, &mut statements));
        // A Sage session shows the operator's name on one line and its value on the next.
        if statements.len() > 1 && is_lone_label(&statements[0]) {
            statements.remove(0);
        }
        let is_range = |sides: &Vec<(char, &Expr)>| sides.iter().any(|(sign, _)| "≥>".contains(*sign));
        let is_aside = |sides: &Vec<(char, &Expr)>| is_range(sides) || (sides.len() > 1 && is_value(sides[0].1));
        let main = statements.remove(statements.iter().position(|sides| !is_aside(sides)).unwrap_or(0));
        if main.len() > 2 || main[1..].iter().any(|(sign, _)| !"=≔".contains(*sign)) {
            return Err(Error::invalid("expected one equation, with one equals sign").at(&main[main.len() - 1].1.span));
        }
        let sides: Vec<_> = main.into_iter().map(|(_, side)| side).collect();
        let attempt = |bare_y| {
            Self::resolve(
                &sides,
                &statements,
                Roles::infer(&sides, notation, text.contains('*'), bare_y)?,
                notation,
                limits,
            )
        };
        let mut input = match attempt(true) {
            Ok(input) if input.roles.unknown.as_deref() != Some("y") || input.every_term_could_be_applied() => {
                Ok(input)
            }
            first => attempt(false).or(first),
        }?;
        // Sage writes Dy for the generator in the variable y, so without an equals sign there are two readings.
        if sides.len() == 1
            && notation.unknown.is_none()
            && input.unknown() == Some("y")
            && let Some(other) = attempt(false).ok().filter(|other| other.variable() == "y")
        {
            if input.sides[0].could_be_linear() {
                input.warnings.push("y is read as the unknown; if it is the variable, use --var y".to_owned());
            } else {
                input = other;
            }
        }
        Ok(input)
    }

    /// Tells `(D^2 + 1)*y`, where `y` is the unknown, from `y*D + 1`, where it is not.
    fn every_term_could_be_applied(&self) -> bool {
        fn is_applied(term: &Term) -> bool {
            match &term.shape {
                Shape::Sum(items) => items.iter().all(|(_, item)| !item.has_generator() || is_applied(item)),
                Shape::Product(items) => items
                    .iter()
                    .rfind(|(_, item)| item.has_unknown() || item.has_generator())
                    .is_none_or(|(_, last)| last.has_unknown() && is_applied(last)),
                Shape::Derivative(_, inner) => is_applied(inner),
                _ => !term.has_generator(),
            }
        }
        self.sides.iter().all(is_applied)
    }

    fn resolve(
        sides: &[&Expr],
        asides: &[Vec<(char, &Expr)>],
        roles: Roles,
        notation: &Notation,
        limits: &Limits,
    ) -> Result<Self> {
        let mut resolver = Resolver { roles: &roles, warnings: Vec::new(), subscript: None };
        let sides = sides.iter().map(|side| resolver.resolve(side)).collect::<Result<Vec<_>>>()?;
        let (kind, mut occurrences) = (kind_of(&sides)?, 0);
        sides.iter().for_each(|side| {
            side.walk(&mut |term| occurrences += usize::from(matches!(term.shape, Shape::Unknown(..))))
        });
        if let Some(span) = resolver.subscript.as_ref().filter(|_| kind.is_none() && occurrences > 1) {
            let message =
                "no subscript here is shifted; write a shift in braces, as in a_{n-1}, and a derivative with primes";
            return Err(Error::invalid(message).at(span));
        }
        // An operator names no unknown, so its initial values name their own.
        let named = asides.iter().find(|aside| is_value(aside[0].1)).and_then(|aside| {
            let mut first = None;
            aside[0].1.walk(&mut |expr| first = first.or(expr.name()));
            first.map(str::to_owned)
        });
        let value_roles = Roles { unknown: roles.unknown.clone().or(named), ..roles.clone() };
        resolver.roles = &value_roles;
        let (mut values, mut holds_from) = (Vec::new(), None);
        for aside in asides {
            let mut terms = aside.iter().map(|(_, side)| resolver.resolve(side)).collect::<Result<Vec<_>>>()?;
            let (last, is_place) = (
                terms.pop().expect("a statement has a side"),
                |term: &Term| matches!(&term.shape, Shape::Unknown(_, Some(at)) if !at.has_variable()),
            );
            match (&terms[..], aside[aside.len() - 1].0) {
                ([Term { shape: Shape::Variable, .. }], sign @ ('≥' | '>')) if last.to_integer(limits)?.is_some() => {
                    holds_from = last.to_integer(limits)?.map(|bound| bound + i64::from(sign == '>'));
                }
                ([_, ..], _) if terms.iter().all(is_place) && aside.iter().all(|(sign, _)| "=≔".contains(*sign)) => {
                    values.extend(terms.into_iter().map(|place| [place, last.clone()]))
                }
                _ => {
                    let message = "expected an initial value or a range such as n >= 2 after the equation; for several equations use --batch";
                    return Err(Error::invalid(message).at(&aside[0].1.span));
                }
            }
        }
        let warnings = resolver.warnings;
        let mut input = Self {
            sides,
            values,
            holds_from,
            roles,
            kind,
            has_series: false,
            commutative: notation.commutative,
            warnings,
            limits: limits.clone(),
        };
        input.has_series = input.finds_series();
        input.add_warnings(notation);
        Ok(input)
    }

    fn add_warnings(&mut self, notation: &Notation) {
        let is_power_of_variable = |term: &Term| {
            matches!(&term.shape, Shape::Power(base, _) if base.shape == Shape::Variable)
                || term.shape == Shape::Variable
        };
        let ends_in_variable = |shape: &Shape| match shape {
            Shape::Product(items) => items.split_last().is_some_and(|((divides, last), before)| {
                (is_power_of_variable(last) || (*divides && last.has_variable()))
                    && before.iter().any(|(_, item)| item.has_generator() && !item.has_unknown())
            }),
            _ => false,
        };
        if !self.commutative && self.sides.iter().any(|side| side.contains(&ends_in_variable)) {
            let warning = "the variable stands after a generator, and that is read as a product of operators; if a commutative system printed it, use --commutative";
            self.warnings.push(warning.to_owned());
        }
        let is_operand = notation.kind.is_some() || notation.generator.is_some();
        if self.kind.is_none() && !is_operand && !self.parameters().is_empty() {
            self.warnings
                .push("no derivative, shift or generator was found; the other names are parameters".to_owned());
        }
        for name in self.parameters().iter().filter(|name| !notation.constants.contains(name)) {
            let could_be_variable =
                !self.shows_variable() && self.kind.is_some() && RARER_VARIABLES.contains(&name.as_str());
            self.warnings.push(if name == "I" {
                "I is read as a parameter; --extension \"I^2 + 1\" makes it the imaginary unit".to_owned()
            } else if could_be_variable {
                format!("{name} is read as a parameter; if it is the variable, use --var {name}")
            } else if names::generator(name).is_some() {
                format!("{name} is read as a parameter; it is also a generator's name, so an operator printed with it will not read back")
            } else {
                continue;
            });
        }
    }

    /// The kind of equation, or `None` if it has order 0 and so fits every kind.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.roles.variable
    }

    /// Whether the text shows its variable. If not, the variable is the default one.
    pub fn shows_variable(&self) -> bool {
        self.roles.variable_is_shown
    }

    /// The name of the unknown, or `None` for an operator.
    pub fn unknown(&self) -> Option<&str> {
        self.roles.unknown.as_deref()
    }

    /// The other free names, sorted.
    pub fn parameters(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        self.sides.iter().chain(self.values.iter().flatten()).for_each(|term| term.collect_parameters(&mut names));
        names.into_iter().collect()
    }

    /// Places that were read in one of two plausible ways.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether a coefficient or the right side is a series, so that only [`series_equation`](Self::series_equation) applies.
    pub fn has_series(&self) -> bool {
        self.has_series
    }

    fn finds_series(&self) -> bool {
        let is_series = |shape: &Shape| match shape {
            Shape::Call(Function::BigO, _) => true,
            Shape::Call(Function::Elementary(_) | Function::Quotient(..) | Function::Sqrt, arguments) => {
                arguments[0].has_variable()
            }
            Shape::Power(base, exponent) => {
                base.has_variable() && matches!(exponent.to_integer(&self.limits), Ok(None))
            }
            _ => false,
        };
        self.sides.iter().any(|side| side.contains(&is_series))
    }

    /// The number `c` of least size among the arguments `c·x` of the unknown. It can serve as q.
    pub fn scaling(&self) -> Option<num_rational::BigRational> {
        let mut factors = Vec::new();
        let mut visit = |term: &Term| {
            if let Shape::Unknown(_, Some(argument)) = &term.shape {
                let mut at_one = (**argument).clone();
                at_one.replace(&Shape::Variable, &Shape::Number(Box::new(num_traits::One::one())));
                factors.extend(at_one.to_number(&self.limits).ok().flatten().filter(|c| !num_traits::One::is_one(c)));
            }
        };
        self.sides.iter().for_each(|side| side.walk(&mut visit));
        factors.into_iter().min_by_key(|c| (c.numer().magnitude() * c.denom().magnitude(), !c.is_integer()))
    }

    /// Replaces a parameter by a value.
    pub fn substitute(&mut self, parameter: &str, value: &Formula) {
        let target = Shape::Parameter(parameter.to_owned());
        self.sides
            .iter_mut()
            .chain(self.values.iter_mut().flatten())
            .for_each(|term| term.replace(&target, &value.term().shape));
        self.has_series = self.finds_series();
    }
}

/// The equation or operator as it was understood, in plain infix text.
impl std::fmt::Display for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sides: Vec<_> = self.sides.iter().map(|side| super::print::plain(side, &self.roles)).collect();
        f.write_str(&sides.join(" = "))
    }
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
