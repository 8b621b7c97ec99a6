//! The ways to give values of the unknown: `a(0) = 1`, `a(0) = ... = a(2) = 1`, `a(0..2) = 1, 1, 2` and others.

use super::choice::exprs;
use super::labels::lone_name;
use super::names;
use super::ranges::Range;
use super::resolve::{Resolver, term};
use super::survey::Survey;
use super::term::{Shape, Term};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::statements::Statement;
use crate::syntax::tree::{Expr, Link, Node, Span};

/// The usual names of variables and indices.
const RUNNING: &str = "x t z r s n k m i j";

/// A value of the unknown, and what it equals.
pub(crate) type Value = [Term; 2];

/// The function and the argument of `y'(…)` or `a_{…}`.
pub(super) fn applied(side: &Expr) -> Option<(&str, &Expr)> {
    let (head, argument) = match (&side.node, side.application()) {
        // The place of `T_0(x)` is its subscript.
        (_, Some((Expr { node: Node::Subscript(base, index), .. }, [argument]))) if argument.name().is_some() => {
            (&**base, &**index)
        }
        (_, Some((head, [argument]))) => (head, argument),
        (Node::Subscript(base, index), _) => (&**base, &**index),
        _ => return None,
    };
    Some((head.postfix_chain().0.name().filter(|name| !names::is_callable(name))?, argument))
}

/// Whether a side is like `y'(0)`, `y(pi/2)`, `a(0..3)`, `(a(1), a(2))` or `y.subs(x, 0)`.
fn is_place(side: &Expr) -> bool {
    let is_fixed = |argument: &Expr| {
        matches!(argument.bare().node, Node::Relation(_))
            || argument.names().iter().all(|name| names::PI.contains(name) || names::is_listed("e infinity", name))
    };
    match &side.bare().node {
        Node::Group(_, items) => items.iter().all(is_place),
        Node::Sum(items) if items.len() == 1 => is_place(&items[0].1),
        _ => {
            let is_substitution = side.bare().application().is_some_and(|(head, arguments)| {
                arguments.len() > 1 && head.name().is_some_and(names::is_substitution)
            });
            is_substitution || applied(side.bare()).is_some_and(|(_, argument)| is_fixed(argument))
        }
    }
}

/// Whether the statement gives values at fixed places, or lists the first ones.
pub(super) fn is_values(statement: &Statement) -> bool {
    let sides = exprs(statement);
    let (places, others): (Vec<&Expr>, Vec<&Expr>) = sides.iter().partition(|side| is_place(side));
    let is_constant = |exprs: &[&Expr]| !Survey::of(exprs, false).relates_a_function();
    match places.len() {
        _ if sides.len() == 1 => is_list(statement) && is_constant(&sides),
        0 => is_at_symbol(&sides) && is_constant(&sides[1..]),
        _ if !is_place(sides[0]) => others.iter().all(|side| side.names().is_empty()),
        _ => is_constant(&others),
    }
}

/// Whether a statement has several values of one function in it, as `y'(1) + 2*y(1) = 0` has.
pub(super) fn joins_values(statement: &Statement) -> bool {
    let is_place = |pair: &&[(Link, Expr)]| {
        let is_fixed = |argument: &Expr| !argument.names().iter().any(|name| names::is_listed(RUNNING, name));
        pair[0].1.postfix_chain().0.name().is_some_and(|name| !names::is_callable(name))
            && pair[1].0 == Link::Touching
            && matches!(pair[1].1.arguments(), Some([argument]) if is_fixed(argument))
    };
    let mut functions = Vec::new();
    for side in exprs(statement) {
        side.walk(&mut |part| {
            if let Node::Product(factors) = &part.node {
                let places = factors.windows(2).filter(is_place);
                functions.extend(places.map(|pair| pair[0].1.postfix_chain().0.name().map(str::to_owned)));
            }
        });
    }
    functions.len() > 1 && functions.iter().all(|name| *name == functions[0])
}

pub(super) fn joint_condition() -> Error {
    Error::unsupported("this condition is not read; give each value by itself, as in y(0) = 3")
}

/// `y'(a) = b` has a derivative, but says too little for an equation.
fn is_at_symbol(sides: &[&Expr]) -> bool {
    let is_symbol = |argument: &Expr| {
        argument
            .names()
            .iter()
            .all(|name| !names::is_listed(RUNNING, name) || argument.name().is_none() && lone_name(argument).is_some())
    };
    sides.len() == 2
        && applied(sides[0]).is_some_and(|(name, argument)| {
            is_symbol(argument)
                && !sides[1].names().contains(&name)
                && !argument.names().iter().any(|inner| sides[1].names().contains(inner))
        })
}

/// Whether the words before it announce the first terms.
pub(super) fn is_list(statement: &Statement) -> bool {
    statement.sides.len() == 1
        && statement.is_led_by("initial starting starts start started beginning begins begin seeded seeds seed first")
        && statement
            .follows("with terms values conditions starting starts beginning begins are is by term value seeds seed")
}

fn place(index: i64, span: &Span) -> Term {
    term(Shape::Unknown(0, Some(Term::number(Rationals.integer(index), span).into())), span)
}

pub(super) struct Reader<'a, 'r> {
    pub(super) resolver: &'a mut Resolver<'r>,
    pub(super) limits: &'a Limits,
}

impl Reader<'_, '_> {
    /// The items of `1, 2, 3`, `[1, 2, 3]` or `1, 2, ...`.
    pub(super) fn list(&mut self, first: &Expr, more: &[Expr]) -> Result<Vec<Term>> {
        let mut items = match &first.bare().node {
            Node::Group(_, items) if more.is_empty() => Vec::from_iter(items),
            _ => std::iter::once(first).chain(more).collect(),
        };
        while items.len() > 1 && items.pop_if(|last| matches!(last.node, Node::Ellipsis)).is_some() {}
        items.into_iter().map(|item| self.resolver.resolve(item)).collect()
    }

    pub(super) fn numbered(values: Vec<Term>, start: i64) -> Vec<Value> {
        (start..).zip(values).map(|(index, value)| [place(index, &value.span), value]).collect()
    }

    fn indices(&self, from: i64, to: i64, span: &Span) -> Result<Vec<i64>> {
        if to < from {
            return Err(Error::invalid("this range is empty").at(span));
        }
        self.limits
            .check(Limit::Effort, to.abs_diff(from), "the length of this range")
            .map_err(|error| error.at(span))?;
        Ok((from..=to).collect())
    }

    pub(super) fn index_of(&self, place: &Term) -> Result<i64> {
        let index = if let Shape::Unknown(0, Some(at)) = &place.shape { at.to_integer(self.limits)? } else { None };
        index.ok_or_else(|| Error::invalid("expected a term with a whole number as its index here").at(&place.span))
    }

    fn integer(&mut self, expr: &Expr) -> Result<i64> {
        self.resolver
            .resolve(expr)?
            .to_integer(self.limits)?
            .ok_or_else(|| Error::invalid("expected a whole number here").at(&expr.span))
    }

    /// The places that a side names, each with whether it is negated; none if it is no place of the unknown.
    fn places(&mut self, side: &Expr) -> Result<Vec<(bool, Term)>> {
        match (&side.bare().node, applied(side.bare())) {
            (Node::Group(_, items), _) if is_place(side) => {
                Ok(items.iter().map(|item| self.places(item)).collect::<Result<Vec<_>>>()?.concat())
            }
            (Node::Sum(items), _) if is_place(side) => {
                Ok(self.places(&items[0].1)?.into_iter().map(|(sign, place)| (sign != items[0].0, place)).collect())
            }
            (Node::Group(..) | Node::Ellipsis, _) => Ok(Vec::new()),
            (_, Some((name, argument))) if let Node::Relation(ends) = &argument.bare().node => {
                let ([(_, from), ('‥', to)] | [_, ('=', from), ('‥', to)]) = &ends[..] else {
                    return Err(Error::invalid("expected a range such as 0..3 here").at(&argument.span));
                };
                let (from, to) = (self.integer(from)?, self.integer(to)?);
                let is_plain = self.resolver.is_unknown(name)
                    && side.bare().application().is_none_or(|(head, _)| head.name().is_some());
                Ok(self
                    .indices(from, to, &side.span)?
                    .into_iter()
                    .filter(|_| is_plain)
                    .map(|index| (false, place(index, &side.span)))
                    .collect())
            }
            _ => {
                let place = self.resolver.resolve(side)?;
                let is_fixed = matches!(&place.shape, Shape::Unknown(_, Some(at)) if !at.has_variable());
                Ok(Vec::from_iter(is_fixed.then_some((false, place))))
            }
        }
    }

    /// The value of `y(0) = y_0` or `a_0 = a`, whose right side is a parameter that is named after the unknown.
    fn named_value(&mut self, statement: &Statement) -> Result<Option<Value>> {
        let [(_, left), ('=', right)] = &statement.sides[..] else { return Ok(None) };
        let Some(name) = lone_name(right).filter(|_| self.resolver.is_unknown(right.names()[0])) else {
            return Ok(None);
        };
        let is_alike = right.name().is_none() && left.application().is_none();
        Ok(match &self.places(left)?[..] {
            [(false, place)] if !is_alike && statement.more.is_empty() => {
                Some([place.clone(), term(Shape::Parameter(name), &right.span)])
            }
            _ => None,
        })
    }

    /// The values of a chain of equal sides; `None` if it is no such chain.
    pub(super) fn values(&mut self, statement: &Statement) -> Result<Option<Vec<Value>>> {
        if let Some(value) = self.named_value(statement)? {
            return Ok(Some(vec![value]));
        }
        let (mut places, mut others, mut is_open) = (Vec::<(bool, Term)>::new(), Vec::new(), false);
        let mut is_tuple = false;
        for (sign, side) in &statement.sides {
            let mut found = self.places(side)?;
            is_tuple |= found.len() > 1 || *sign == '‥';
            if let (Some((_, last)), [(false, next)], true) = (places.last(), &found[..], is_open || *sign == '‥') {
                let between = self.indices(self.index_of(last)? + 1, self.index_of(next)?, &side.span)?;
                found = between.into_iter().map(|index| (false, place(index, &side.span))).collect();
            } else if is_open || !"=≔".contains(*sign) {
                return Ok(None);
            }
            is_open = matches!(side.node, Node::Ellipsis);
            others.extend((found.is_empty() && !is_open).then_some(side));
            places.extend(found);
        }
        let ([value], false, false) = (&others[..], is_open, places.is_empty()) else { return Ok(None) };
        let mut values = self.list(value, &statement.more)?;
        if values.iter().any(Term::has_unknown) {
            return Ok(None);
        }
        if values.len() > 1 && !is_tuple {
            return Err(
                Error::invalid("expected one value here, not a list; a decimal has a point").at(&values[1].span)
            );
        }
        // Maple's f(n = 1..3) = n has the index in its value.
        let index_name = applied(statement.sides[0].1.bare()).and_then(|(_, argument)| {
            if let Node::Relation(ends) = &argument.bare().node { ends[0].1.name() } else { None }
        });
        if let (Some(name), [formula]) = (index_name, &values[..]) {
            values = places
                .iter()
                .map(|(_, place)| Ok(formula.at(&self.shape_of(name), self.index_of(place)?)))
                .collect::<Result<_>>()?;
        }
        let pairs = self.paired(places, values, &statement.span)?.into_iter().map(|((is_negated, place), value)| {
            let span = value.span.clone();
            [place, if is_negated { term(Shape::Sum(vec![(true, value)]), &span) } else { value }]
        });
        Ok(Some(pairs.collect()))
    }

    fn shape_of(&self, name: &str) -> Shape {
        if name == self.resolver.roles.variable { Shape::Variable } else { Shape::Parameter(name.to_owned()) }
    }

    /// One value for all the places, or one for each.
    fn paired<T>(&self, places: Vec<T>, mut values: Vec<Term>, span: &Span) -> Result<Vec<(T, Term)>> {
        if let [only] = &values[..] {
            self.limits.check(
                Limit::Effort,
                places.len().saturating_mul(only.size().div_ceil(16)),
                "the work on this range",
            )?;
            values = vec![only.clone(); places.len()];
        }
        if values.len() != places.len() {
            return Err(
                Error::invalid(format!("there are {} values here for {} terms", values.len(), places.len())).at(span)
            );
        }
        Ok(places.into_iter().zip(values).collect())
    }

    /// The values of a formula such as `a(n) = 2^n` on a range that ends. It starts at `from` if it has no start.
    pub(super) fn on_range(&mut self, statement: &Statement, range: &Range, from: i64) -> Result<Vec<Value>> {
        let not_values =
            || Error::invalid("expected a formula for some first terms, such as a(n) = n").at(&statement.span);
        let [(_, left), ('=' | '≔', right)] = &statement.sides[..] else { return Err(not_values()) };
        let (left, index) = (self.resolver.resolve(left)?, self.shape_of(&range.name));
        let Shape::Unknown(0, argument) = left.shape else { return Err(not_values()) };
        let argument = argument.map_or_else(|| term(Shape::Variable, &left.span), |argument| *argument);
        let indices = match (&range.members, range.to) {
            (Some(members), _) => members.clone(),
            (None, Some(to)) if argument.contains(&|shape| *shape == index) => {
                self.indices(range.from.unwrap_or(from.min(to)), to, &statement.span)?
            }
            _ => return Err(not_values()),
        };
        let values = self.list(right, &statement.more)?;
        let at = |(n, value): (i64, Term)| {
            [term(Shape::Unknown(0, Some(argument.at(&index, n).into())), &left.span), value.at(&index, n)]
        };
        Ok(self.paired(indices, values, &statement.span)?.into_iter().map(at).collect())
    }
}
