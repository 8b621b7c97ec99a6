//! The sides of the equation, without a name that only labels it.

use super::choice::exprs;
use super::survey::Survey;
use super::{Roles, Style, names};
use crate::error::{Error, Result};
use crate::syntax::Notation;
use crate::syntax::statements::{Asides, Prompt, Statement};
use crate::syntax::tree::{Expr, Node};

/// Parts of names that only labels have.
const CUSTOMARY: &str = "eq eqn eqs equation ode de deq diffeq rec recurrence op operator expr";

/// A name with any subscripts, such as `my_rec` or `F_0`, if that is all.
pub(crate) fn lone_name(expr: &Expr) -> Option<String> {
    let (core, layers) = expr.postfix_chain();
    layers.iter().try_fold(core.name()?.to_owned(), |name, layer| {
        let Node::Subscript(_, index) = &layer.node else { return None };
        match &index.bare().node {
            Node::Name(part) => Some(format!("{name}_{part}")),
            Node::Number(part) => Some(format!("{name}_{part}")),
            _ => None,
        }
    })
}

pub(crate) fn equation_sides<'a>(
    statement: &'a Statement,
    notation: &Notation,
    style: &Style,
    asides: &mut Asides,
) -> Result<Vec<&'a Expr>> {
    let mut sides = &statement.sides[..];
    // The OEIS goes on to say what the right side is in terms of other entries.
    let cites_entry = |(_, side): &(char, Expr)| side.names().into_iter().any(names::is_entry);
    if sides.len() > 2 && sides[2..].iter().all(cites_entry) && !sides[..2].iter().any(cites_entry) {
        asides.add(sides[2].1.span.start..statement.span.end);
        sides = &sides[..2];
    }
    if sides.len() > 1 && is_label(statement, &exprs(statement)[..sides.len()], notation, style, asides) {
        sides = &sides[1..];
    }
    if let Some(extra) = statement.more.first() {
        return Err(
            Error::invalid("expected an initial value or a range such as n >= 2 after the equation").at(&extra.span)
        );
    }
    if sides.len() == 1 && statement.follows("otherwise else") {
        return Err(Error::invalid("this case has no left side").at(&statement.span));
    }
    if sides.len() > 2 || sides[1..].iter().any(|(sign, _)| !"=≔".contains(*sign)) {
        return Err(Error::invalid("expected one equation, with one equals sign").at(&sides[sides.len() - 1].1.span));
    }
    Ok(sides.iter().map(|(_, side)| side).collect())
}

fn is_label(statement: &Statement, sides: &[&Expr], notation: &Notation, style: &Style, asides: &mut Asides) -> bool {
    let others = &sides[1..];
    if !matches!(statement.sign, Some('=' | '≔')) {
        return false;
    }
    let unknown = || Roles::infer(others, &[], &Notation::default(), style, true).ok().and_then(|roles| roles.unknown);
    if let Some(operand) = operand(sides[0], notation) {
        let is_label = unknown().as_deref() == Some(operand);
        if is_label && sides[0].names()[0] != "L" {
            asides.doubt(format!(
                "{0}({operand}) is read as a label; write {0}*{operand} for a product",
                sides[0].names()[0]
            ));
        }
        return is_label;
    }
    let Some(name) = lone_name(sides[0]) else { return false };
    let stem = name.split('_').next().unwrap_or(&name).trim_end_matches(|c: char| c.is_ascii_digit());
    let survey = Survey::of(others, false);
    let is_used = |used: &&str| {
        *used == name || survey.last_symbol(used) == name || (name.contains('_') && *used == stem && stem != "L")
    };
    // `ky = y''` is a product with the unknown.
    let holds_unknown = || {
        name.len() <= 3
            && !names::is_listed("de eq", &name)
            && unknown().is_some_and(|unknown| name.ends_with(&unknown))
    };
    if survey.occurrences.keys().any(is_used) || (holds_unknown() && !name.starts_with('L')) {
        return false;
    }
    let is_word = stem.chars().count() > 1 && names::greek(stem).is_none();
    let is_customary =
        name.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|part| names::is_listed(CUSTOMARY, part));
    if statement.sign == Some('≔')
        || statement.prompt == Some(Prompt::Assigning)
        || others.len() > 1
        || (is_word && is_customary)
    {
        return true;
    }
    let is_variable = names::is_listed("x t z n y", &name) || names::generator(&name).is_some();
    let is_operator = survey.has_generator() && !survey.relates_a_function();
    if !is_operator && !survey.relates_a_function() {
        return false;
    }
    if is_operator && unknown().is_none() {
        return !is_variable;
    }
    // A product such as `kx` is a forcing term as well.
    let is_product = is_word && name.len() <= 3 && name.ends_with(['x', 't', 'z', 'n']) && !style.writes_products;
    let is_label = statement.prompt.is_some() || (!is_variable && !is_product && (is_word || is_operator));
    if is_label {
        asides.doubt(format!("{name} is read as a label; if it is a forcing term, put it on the right side"));
    } else if !names::is_listed("x t z n", &name) {
        asides.doubt(format!("{name} is read as a forcing term; if it is a label, write {name} :="));
    }
    is_label
}

/// The `y` of `L[y]` or `L(y(x))`, where `L` is no generator.
fn operand<'a>(expr: &'a Expr, notation: &Notation) -> Option<&'a str> {
    let (head, [argument]) = expr.application()? else { return None };
    let head = head.postfix_chain().0.name()?;
    let function = argument.application().map_or(argument, |(function, _)| function);
    function.name().filter(|_| head.len() == 1 && head.starts_with(char::is_uppercase) && !notation.is_generator(head))
}
