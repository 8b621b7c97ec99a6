//! What each argument of a solver says, as statements and wishes.

use super::signatures::{Signature, Slot, is_harmless};
use super::{Expansion, whole_number};
use crate::error::{Error, Result};
use crate::syntax::statements::draft::{Draft, value_at};
use crate::syntax::tree::tokens::{self, find, identifier, inside, lone_name, span_of, split};
use crate::syntax::tree::{Symbol, Token};

/// The arguments of one call, by what they are.
struct Arguments<'t>(Vec<(Slot, &'t [Token])>);

impl<'t> Arguments<'t> {
    fn sort(name: &str, signature: &Signature, given: &[&'t [Token]]) -> Result<Self> {
        let (mut sorted, mut slots) = (Vec::new(), signature.slots.iter().map(|(_, slot)| *slot));
        for (_, &argument) in given.iter().enumerate().filter(|(at, argument)| *at == 0 || !is_harmless(argument)) {
            let keyword = identifier(argument).filter(|(_, rest)| rest.first().is_some_and(|sign| sign.is("=→")));
            let named = keyword.as_ref().and_then(|(keyword, rest)| {
                let (_, slot) = signature.slots.iter().chain(signature.keywords).find(|(known, _)| known == keyword)?;
                // Maple's `rsolve(f = …)` has no keywords.
                Some((*slot, &rest[1..])).filter(|_| !sorted.is_empty() || keyword.len() > 1)
            });
            let is_strange = keyword.is_some_and(|(keyword, _)| keyword.len() > 2 && !sorted.is_empty());
            let in_order = || match slots.next().or(signature.rest) {
                // Values may stand where the unknown is left out.
                Some(Slot::Unknown) if argument.iter().any(|token| token.is("=⩵")) => {
                    Some((Slot::Equations, argument))
                }
                slot => Some((slot?, argument)),
            };
            match if is_strange && named.is_none() { None } else { named.or_else(in_order) } {
                Some((_, [])) => return Err(Error::invalid(format!("an argument of {name} is empty"))),
                Some((_, value)) if lone_name(value).is_some_and(|value| value == "None") => {}
                Some((Slot::Equations, value)) if !sorted.is_empty() && lone_name(value).is_some() => {
                    return Err(not_understood(&format!("this option of {name}"), argument));
                }
                Some((slot, _)) if !slot.repeats() && sorted.iter().any(|(earlier, _)| *earlier == slot) => {
                    return Err(Error::invalid(format!("{name} has this argument twice")).at(&span_of(argument)));
                }
                Some(found) => sorted.push(found),
                None => return Err(not_understood(&format!("this argument of {name}"), argument)),
            }
        }
        Ok(Self(sorted))
    }

    fn all(&self, wanted: Slot) -> impl Iterator<Item = &'t [Token]> {
        self.0.iter().filter(move |(slot, _)| *slot == wanted).map(|(_, argument)| *argument)
    }

    fn get(&self, wanted: Slot) -> Option<&'t [Token]> {
        self.all(wanted).next()
    }

    /// A name that no argument uses.
    fn free_name(&self, wishes: [&'static str; 3]) -> &'static str {
        let is_used = |name: &str| {
            self.0
                .iter()
                .flat_map(|(_, tokens)| *tokens)
                .any(|token| token.name().is_some_and(|used| used.contains(name)))
        };
        wishes.into_iter().find(|name| !is_used(name)).unwrap_or("Ψ")
    }
}

fn not_understood(what: &str, tokens: &[Token]) -> Error {
    Error::unsupported(format!("{what} is not understood, and may change the problem")).at(&span_of(tokens))
}

fn list(tokens: &[Token]) -> Result<Vec<&[Token]>> {
    let items = inside(tokens).map(|items| split(items, ",")).filter(|items| items.iter().all(|item| !item.is_empty()));
    items.ok_or_else(|| Error::invalid("expected a list in brackets here").at(&span_of(tokens)))
}

impl Expansion<'_> {
    pub(super) fn solver(&mut self, name: &str, signature: &Signature, given: &[&[Token]]) -> Result<()> {
        let arguments = Arguments::sort(name, signature, given)?;
        if arguments.0.first().is_none_or(|(first, _)| *first != signature.slots[0].1)
            && arguments.get(Slot::Equations).is_none()
        {
            return Err(Error::invalid(format!("{name} has no equation")));
        }
        // The percent sign stands for the statement before.
        arguments
            .all(Slot::Equations)
            .filter(|equations| !equations[0].is("%"))
            .try_for_each(|equations| self.nested(equations))?;
        let is_fricas = given.iter().copied().flatten().any(|token| token.name() == Some("fricas"));
        for &(slot, argument) in &arguments.0 {
            match slot {
                Slot::Unknown => self.unknown(argument, name == "rsolve", &arguments)?,
                Slot::Variable => match inside(argument).map(|items| split(items, ",")).as_deref() {
                    Some([variable, _, _]) if name.contains("DSolve") => self.variable(variable)?,
                    _ => self.variable(argument)?,
                },
                Slot::Order => self.context.wishes.terms = Some(whole_number(argument)?),
                Slot::Expansion => self.expansion(argument)?,
                Slot::Indices => self.indices(argument)?,
                _ => {}
            }
        }
        // These need the names of the unknown and the variable.
        let unknown = self.context.unknown.clone().unwrap_or_else(|| arguments.free_name(["y", "f", "u"]).to_owned());
        for &(slot, argument) in &arguments.0 {
            match slot {
                Slot::Values => self.values(argument, &unknown, name == "rsolve")?,
                Slot::SageValues | Slot::PointAndDerivatives => {
                    self.sage_values(argument, &unknown, slot == Slot::SageValues && !is_fricas)?
                }
                Slot::Point => self.context.point = Some(argument.to_vec()),
                Slot::Derivatives if argument[0].is("{") => {
                    return Err(not_understood("a dictionary of series coefficients", argument));
                }
                Slot::Derivatives => {
                    let zero = Draft::at(argument).number(0).tokens;
                    self.derivatives(&unknown, arguments.get(Slot::Point).unwrap_or(&zero), &list(argument)?)?;
                }
                Slot::Kernel => self.linear_recurrence(argument, &arguments)?,
                _ => {}
            }
        }
        self.conditions(&arguments)
    }

    fn unknown(&mut self, argument: &[Token], may_rename_index: bool, arguments: &Arguments<'_>) -> Result<()> {
        let mut function = argument;
        while let Some(items) = inside(function) {
            match split(items, ",")[..] {
                [only] => function = only,
                [first, variable]
                    if arguments.get(Slot::Equations).is_some()
                        && argument[0].is("[(")
                        && lone_name(variable).is_some() =>
                {
                    self.variable(variable)?;
                    function = first;
                }
                _ => return Err(Error::unsupported("only one function may be unknown").at(&span_of(argument))),
            }
        }
        let (name, variable) = match identifier(function) {
            Some((name, [])) => (name, None),
            Some((name, rest)) if inside(rest).and_then(lone_name).is_some() => (name, inside(rest)),
            _ => return Err(not_understood("what is asked for here", argument)),
        };
        self.context.unknown = Some(name);
        let occurs = |variable: &&[Token]| {
            arguments.all(Slot::Equations).flatten().any(|token| token.symbol == variable[0].symbol)
        };
        variable
            .filter(|variable| !may_rename_index || occurs(variable))
            .map_or(Ok(()), |variable| self.variable(variable))
    }

    fn variable(&mut self, argument: &[Token]) -> Result<()> {
        let name = lone_name(argument).or_else(|| lone_name(inside(argument)?));
        self.context.variable =
            Some(name.ok_or_else(|| Error::invalid("expected one variable here").at(&span_of(argument)))?);
        Ok(())
    }

    fn expansion(&mut self, argument: &[Token]) -> Result<()> {
        let parts = if find(argument, "→").is_some() { split(argument, "→") } else { list(argument)? };
        let ([variable, point] | [variable, point, _]) = parts[..] else {
            return Err(not_understood("this point", argument));
        };
        if let Some(order) = parts.get(2) {
            self.context.wishes.terms = Some(whole_number::<usize>(order)?.saturating_add(1));
        }
        self.context.point = Some(point.to_vec());
        self.variable(variable)
    }

    fn indices(&mut self, argument: &[Token]) -> Result<()> {
        let (variable, first, last) = match list(argument)?[..] {
            [variable, last] => (variable, None, last),
            [variable, first, last] => (variable, Some(first), last),
            [variable, first, last, step] if tokens::integer(step) == Some(1) => (variable, Some(first), last),
            _ => return Err(not_understood("this range", argument)),
        };
        (self.context.wishes.first, self.context.wishes.last) =
            (first.map(whole_number).transpose()?, Some(whole_number(last)?));
        self.variable(variable)
    }

    /// `unknown^(order)(point) = value`.
    fn value(&mut self, unknown: &str, order: usize, point: &[Token], value: &[Token]) {
        let name = Draft::at(value).name(unknown);
        let function = if order == 0 { name } else { name.symbol(Symbol::Primes(order)) };
        self.push(function.bracketed(point).signs("=").part(value).tokens);
    }

    fn derivatives(&mut self, unknown: &str, point: &[Token], values: &[&[Token]]) -> Result<()> {
        for (order, value) in values.iter().enumerate() {
            self.context.spend(point)?;
            self.value(unknown, order, point, value);
        }
        Ok(())
    }

    fn terms(&mut self, unknown: &str, start: usize, values: &[&[Token]]) {
        for (index, value) in (start..).zip(values) {
            self.value(unknown, 0, &Draft::at(value).number(index).tokens, value);
        }
    }

    fn values(&mut self, argument: &[Token], unknown: &str, is_sequence: bool) -> Result<()> {
        let items = list(argument)?;
        if !argument[0].is("{") && is_sequence {
            self.terms(unknown, 0, &items);
            return Ok(());
        }
        for item in items {
            match split(item, ":")[..] {
                [key, value] if is_sequence && tokens::integer(key).is_some() => self.value(unknown, 0, key, value),
                [key, value] => self.push(Draft::at(item).part(key).signs("=").part(value).tokens),
                _ => return Err(Error::invalid("expected a value such as y(0): 1 here").at(&span_of(item))),
            }
        }
        Ok(())
    }

    fn sage_values(&mut self, argument: &[Token], unknown: &str, has_boundary_form: bool) -> Result<()> {
        match &list(argument)?[..] {
            [a, at_a, b, at_b] if has_boundary_form => {
                self.value(unknown, 0, a, at_a);
                self.value(unknown, 0, b, at_b);
                self.context.order = Some((2, span_of(argument)));
            }
            [point, values @ ..] if !values.is_empty() => self.derivatives(unknown, point, values)?,
            _ => return Err(Error::invalid("expected a point and the values there").at(&span_of(argument))),
        }
        Ok(())
    }

    fn linear_recurrence(&mut self, kernel: &[Token], arguments: &Arguments<'_>) -> Result<()> {
        let (unknown, variable) = (arguments.free_name(["a", "u", "f"]), arguments.free_name(["n", "k", "m"]));
        let mut equation = Draft::at(kernel).name(unknown).signs("(").name(variable).signs(")=").number(0);
        for (steps, coefficient) in (1..).zip(list(kernel)?) {
            equation = equation
                .signs("+")
                .bracketed(coefficient)
                .signs("*")
                .name(unknown)
                .signs("(")
                .name(variable)
                .signs("-")
                .number(steps)
                .signs(")");
        }
        self.push(equation.tokens);
        let first_terms =
            arguments.get(Slot::FirstTerms).ok_or_else(|| Error::invalid("the first terms are missing"))?;
        self.terms(unknown, 1, &list(first_terms)?);
        let Some(length) = arguments.get(Slot::Length) else { return Ok(()) };
        let (first, last) = match list(length).as_deref() {
            Ok([only]) if length[0].is("{") => (whole_number(only)?, whole_number(only)?),
            Ok([first, last]) => (whole_number(first)?, whole_number(last)?),
            _ => (1, whole_number(length)?),
        };
        (self.context.wishes.first, self.context.wishes.last) = (Some(first), Some(last));
        Ok(())
    }

    /// The values of Maxima's `ic1`, `ic2`, `bc2` and `atvalue`.
    fn conditions(&mut self, arguments: &Arguments<'_>) -> Result<()> {
        match Vec::from_iter(arguments.all(Slot::AtValue))[..] {
            [] => {}
            [function, point, value] => self.push(value_at(function, point, value)),
            _ => return Err(Error::invalid("atvalue takes a function, a point and a value")),
        }
        let mut point: Option<&[Token]> = None;
        for condition in arguments.all(Slot::Condition) {
            let [left, right] = split(condition, "=")[..] else {
                return Err(not_understood("this condition", condition));
            };
            match point {
                Some(point) if lone_name(left) != lone_name(&point[..1]) => self.push(value_at(left, point, right)),
                _ => point = Some(condition),
            }
        }
        Ok(())
    }
}
