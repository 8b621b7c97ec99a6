//! From the neutral tree to terms: names are split, calls are told from products, and derivatives are recognised.

use std::collections::VecDeque;

use super::doubts::check_no_derivative;
use super::term::{Function, Shape, Term};
use super::{Roles, names};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::series::Elementary;
use crate::syntax::tree::{Expr, Link, Node, Span};

pub(crate) struct Resolver<'a> {
    pub(crate) roles: &'a Roles,
    pub(crate) warnings: Vec<String>,
    /// Where the unknown first has a subscript.
    pub(crate) subscript: Option<Span>,
    /// What stands in brackets after the unknown's subscript, as the `x` of `P_n(x)`, at each such place.
    pub(crate) second_arguments: Vec<(Option<String>, Span)>,
    /// The index of the sum that is being read.
    pub(super) index: Option<String>,
}

/// A factor taken apart: what its postfix operators stand on, and those operators from the inside out.
pub(super) struct Factor<'e> {
    pub(super) link: Link,
    pub(super) core: Core<'e>,
    pub(super) layers: VecDeque<&'e Expr>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum Core<'e> {
    Name(&'e str),
    Other(&'e Expr),
}

pub(super) type Factors<'e> = VecDeque<Factor<'e>>;

pub(super) fn term(shape: Shape, span: &Span) -> Term {
    Term { shape, span: span.clone() }
}

/// Takes the next factor if it is a group that follows without an operator.
pub(super) fn take_group<'e>(rest: &mut Factors<'e>) -> Option<(&'e [Expr], Factor<'e>)> {
    let next = rest.front().filter(|next| next.link.is_implicit())?;
    let Core::Other(group @ Expr { node: Node::Group('(' | '[' | '{', _), .. }) = next.core else { return None };
    Some((group.arguments()?, rest.pop_front()?))
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(roles: &'a Roles) -> Self {
        Self { roles, warnings: Vec::new(), subscript: None, second_arguments: Vec::new(), index: None }
    }

    pub(super) fn warn(&mut self, warning: String) {
        const MOST_WARNINGS: usize = 8;
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(crate) fn resolve(&mut self, expr: &Expr) -> Result<Term> {
        checkpoint();
        let shape = match &expr.node {
            Node::Number(value) => Shape::Number(value.clone()),
            Node::Ellipsis => {
                return Err(Error::unsupported("an ellipsis cannot stand for terms; write them out").at(&expr.span));
            }
            Node::Group(bracket, items) if items.len() == 1 => {
                self.check_integer_part(*bracket, &items[0]);
                return self.remainder(&items[0])?.map_or_else(|| self.resolve(&items[0]), Ok);
            }
            Node::Group(..) => {
                return Err(Error::invalid("expected one expression in these brackets, not a list").at(&expr.span));
            }
            Node::Relation(_) => {
                return Err(Error::invalid("expected an expression here, not a relation").at(&expr.span));
            }
            Node::Sum(items) => {
                let items = items.iter().map(|(negative, item)| Ok((*negative, self.resolve(item)?)));
                let items = items.collect::<Result<Vec<_>>>()?;
                items.iter().for_each(|(_, item)| self.check_summand(item));
                Shape::Sum(items)
            }
            Node::Product(factors) => {
                return self.product(factors.iter().map(|(link, factor)| (*link, factor)), &expr.span);
            }
            _ => return self.product([(Link::Times, expr)].into_iter(), &expr.span),
        };
        Ok(term(shape, &expr.span))
    }

    pub(crate) fn has_role(&self, name: &str) -> bool {
        name == self.roles.variable || self.is_unknown(name) || self.roles.generators.contains_key(name)
    }

    pub(super) fn is_unknown(&self, name: &str) -> bool {
        self.roles.unknown.as_deref() == Some(name)
    }

    pub(super) fn product<'e>(&mut self, factors: impl Iterator<Item = (Link, &'e Expr)>, span: &Span) -> Result<Term> {
        let mut rest = Factors::new();
        for (mut link, expr) in factors {
            let (core, layers) = expr.postfix_chain();
            let mut core = match core.name() {
                Some(name) => self.pieces(name, link == Link::Over).into_iter().map(Core::Name).collect(),
                None => vec![Core::Other(core)],
            };
            if let [.., Core::Name(first), Core::Name(index @ ("n" | "k"))] = core[..]
                && self.is_unknown(first)
                && index == self.roles.variable
            {
                return Err(Error::invalid(format!(
                    "write {first}({index}) for a term, with any shift in the brackets"
                ))
                .at(&expr.span));
            }
            let last = core.pop().expect("a name has at least one piece");
            for piece in core {
                rest.push_back(Factor {
                    link: std::mem::replace(&mut link, Link::Touching),
                    core: piece,
                    layers: VecDeque::new(),
                    span: expr.span.clone(),
                });
            }
            rest.push_back(Factor { link, core: last, layers: layers.into(), span: expr.span.clone() });
        }
        self.remaining_factors(&mut rest, span)
    }

    /// The product of all the factors that are left.
    pub(super) fn remaining_factors(&mut self, rest: &mut Factors<'_>, span: &Span) -> Result<Term> {
        let mut resolved: Vec<(bool, Term)> = Vec::new();
        while let Some(factor) = rest.pop_front() {
            let (link, span) = (factor.link, factor.span.clone());
            if let (Link::Over, Some((_, above))) = (link, resolved.last()) {
                check_no_derivative(above, &factor)?;
            }
            let next = self.factor(factor, rest).map_err(|error| error.at(&span))?;
            if link == Link::Touching && resolved.last().is_some_and(|(divides, _)| *divides) {
                self.check_after_slash(&resolved, &next)?;
            }
            if (link.is_implicit() && !resolved.is_empty()) || rest.front().is_some_and(|next| next.link.is_implicit())
            {
                self.check_juxtaposed(&next)?;
            }
            resolved.push((link == Link::Over, next));
        }
        Ok(if resolved.len() == 1 { resolved.remove(0).1 } else { term(Shape::Product(resolved), span) })
    }

    /// In `1/2x`, people disagree on whether the `x` is under the line.
    fn check_after_slash(&mut self, before: &[(bool, Term)], next: &Term) -> Result<()> {
        if next.has_unknown() || next.has_generator() {
            return Ok(());
        }
        if before.iter().rev().take(2).all(|(_, factor)| matches!(factor.shape, Shape::Number(_))) {
            self.warn("a factor after a fraction, as in 1/2x, is read as (1/2)*x".to_owned());
            return Ok(());
        }
        Err(Error::invalid("it is ambiguous whether this factor belongs to the denominator; add parentheses or *")
            .at(&next.span))
    }

    /// One factor, together with the arguments that follow it.
    pub(super) fn factor<'e>(&mut self, mut factor: Factor<'e>, rest: &mut Factors<'e>) -> Result<Term> {
        let shape = match factor.core {
            Core::Other(Expr { node: Node::Derivative(variable, order), .. }) => {
                self.leibniz(variable, *order, &mut factor, rest)?
            }
            Core::Other(expr) => self.resolve(expr)?.shape,
            Core::Name(name) if self.is_constant_named_after_unknown(name, &factor) => {
                self.symbol(name, &mut factor, rest)?
            }
            Core::Name(name) if self.is_unknown(name) => self.unknown(&mut factor, rest)?,
            Core::Name(name) => match self.call(name, &mut factor, rest)? {
                Some(shape) => shape,
                None => self.symbol(name, &mut factor, rest)?,
            },
        };
        let whole = factor
            .layers
            .iter()
            .try_fold(term(shape, &factor.span), |inner, layer| self.postfix(inner, layer, &factor.span))?;
        if matches!(factor.core, Core::Other(Expr { node: Node::Group(..), .. }))
            && rest.front().is_some_and(|next| self.is_own_argument(next))
            && whole.has_unknown()
        {
            rest.pop_front();
        }
        Ok(whole)
    }

    /// Whether the factor is the `T_0` of `dT/dt = T - T_0`.
    fn is_constant_named_after_unknown(&self, name: &str, factor: &Factor<'_>) -> bool {
        let has_subscript = factor.layers.front().is_some_and(|layer| matches!(layer.node, Node::Subscript(..)));
        self.roles.subscripts_name_constants && self.is_unknown(name) && has_subscript
    }

    /// Whether the factor is the `[x]` of `(y'')[x]`, if the brackets before it hold the unknown.
    fn is_own_argument(&self, next: &Factor<'_>) -> bool {
        let Core::Other(group @ Expr { node: Node::Group('(' | '[', _), .. }) = next.core else { return false };
        next.link == Link::Touching && next.layers.is_empty() && group.bare().name() == Some(&self.roles.variable)
    }

    fn postfix(&mut self, inner: Term, layer: &Expr, span: &Span) -> Result<Term> {
        let shape = match &layer.node {
            Node::Power(_, exponent) => {
                let exponent = self.resolve(exponent)?;
                self.check_base(&inner, &exponent);
                self.check_real_root(&inner, &exponent);
                match &inner.shape {
                    Shape::Parameter(name) if matches!(name.as_str(), "e" | "E") && exponent.has_variable() => {
                        Shape::Call(Function::Elementary(Elementary::Exp), vec![exponent])
                    }
                    _ => Shape::Power(inner.into(), exponent.into()),
                }
            }
            Node::Primes(_, order) => Shape::Derivative(*order, inner.into()),
            // `(a)_k` is Pochhammer's symbol.
            Node::Subscript(base, index) if matches!(base.node, Node::Group('(', _)) => {
                Shape::Call(Function::Rising, vec![inner, self.resolve(index)?])
            }
            Node::Subscript(..) => return Err(Error::invalid("this subscript is not understood").at(&layer.span)),
            _ => Shape::Call(Function::Factorial, vec![inner]),
        };
        Ok(term(shape, span))
    }

    /// Continues a factor with the postfix operators of the group that holds its arguments.
    pub(super) fn absorb<'e>(factor: &mut Factor<'e>, group: Factor<'e>) {
        factor.span.end = group.span.end;
        factor.layers.extend(group.layers);
    }

    fn unknown<'e>(&mut self, factor: &mut Factor<'e>, rest: &mut Factors<'e>) -> Result<Shape> {
        let (mut order, mut argument) = (0_usize, None);
        while let Some(layer) = factor.layers.front() {
            match &layer.node {
                Node::Primes(_, more) => order = order.saturating_add(*more),
                Node::Power(_, exponent) => match exponent.bracketed_order() {
                    Some(more) => order = order.saturating_add(more),
                    None => break,
                },
                Node::Subscript(_, index) if self.roles.subscripts_differentiate => {
                    let letters = index.bare().name().and_then(names::repeated_letter);
                    let (letter, more) = letters
                        .ok_or_else(|| Error::invalid("expected the variable as this subscript").at(&index.span))?;
                    self.require_variable(letter)?;
                    order = order.saturating_add(more);
                }
                Node::Subscript(_, index) if argument.is_none() => {
                    self.subscript.get_or_insert_with(|| layer.span.clone());
                    argument = Some(self.resolve(index)?);
                }
                _ => break,
            }
            factor.layers.pop_front();
        }
        if argument.is_some() && factor.layers.is_empty() {
            let name = rest.front().filter(|next| next.link == Link::Touching).and_then(|next| match next.core {
                Core::Other(group @ Expr { node: Node::Group('(' | '{', _), .. }) => group.bare().name(),
                _ => None,
            });
            let name = name.filter(|name| *name != self.roles.variable).map(str::to_owned);
            if let Some(group) = rest.pop_front_if(|_| name.is_some()) {
                Self::absorb(factor, group);
            }
            self.second_arguments.push((name, factor.span.clone()));
        }
        if let Some((arguments, group)) =
            (argument.is_none() && factor.layers.is_empty()).then(|| take_group(rest)).flatten()
        {
            let [only] = arguments else {
                return Err(Error::unsupported("the unknown may depend on one variable only").at(&group.span));
            };
            argument = Some(self.resolve(only)?);
            Self::absorb(factor, group);
        }
        Ok(Shape::Unknown(order, argument.filter(|argument| argument.shape != Shape::Variable).map(Box::new)))
    }

    /// The variable, a generator or a parameter.
    fn symbol(&mut self, name: &str, factor: &mut Factor<'_>, rest: &Factors<'_>) -> Result<Shape> {
        if names::is_entry(name) {
            return Err(Error::unsupported(format!("{name} is another sequence, whose terms are not known here")));
        }
        let mut name = name.to_owned();
        while let Some(Node::Subscript(_, index)) = factor.layers.front().map(|layer| &layer.node) {
            match &index.bare().node {
                Node::Name(index) if *index == self.roles.variable && self.roles.generators.contains_key(&name) => {}
                Node::Name(index) if *index != self.roles.variable && self.index.as_ref() != Some(index) => {
                    name = format!("{name}_{index}")
                }
                Node::Number(index) if index.is_integer() => name = format!("{name}_{index}"),
                _ if self.is_unknown(&name) => {
                    return Err(Error::invalid(format!(
                        "{name} with this subscript could be a derivative or a constant; use primes or another name"
                    )));
                }
                _ => {
                    return Err(Error::unsupported(format!(
                        "{name} with this subscript is a second sequence; only one may be unknown"
                    )));
                }
            }
            factor.layers.pop_front();
        }
        if self.index.as_ref() == Some(&name) {
            return Ok(Shape::Index(name));
        }
        if name == self.roles.variable {
            return Ok(Shape::Variable);
        }
        if let Some(generator) = self.roles.generators.get(&name) {
            return Ok(Shape::Generator(*generator));
        }
        if let Some(Factor { link: Link::Touching, core: Core::Other(group), .. }) = rest.front() {
            self.check_brackets_after(&name, !factor.layers.is_empty(), group)?;
        }
        Ok(Shape::Parameter(name))
    }
}
