//! From the neutral tree to terms: names are split, calls are told from products, and derivatives are recognised.

use std::collections::VecDeque;

use num_traits::ToPrimitive;

use super::lexer::Span;
use super::names;
use super::parser::{Expr, Link, Node};
use super::roles::{Roles, bracketed_order};
use super::term::{Function, Generator, Shape, Term};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;
use crate::series::Elementary;

pub(super) struct Resolver<'a> {
    pub(super) roles: &'a Roles,
    pub(super) warnings: Vec<String>,
    /// Where the unknown first has a subscript.
    pub(super) subscript: Option<Span>,
}

/// A factor taken apart: what its postfix operators stand on, and those operators from the inside out.
struct Factor<'e> {
    link: Link,
    core: Core<'e>,
    layers: VecDeque<&'e Expr>,
    span: Span,
}

#[derive(Clone, Copy)]
enum Core<'e> {
    Name(&'e str),
    Other(&'e Expr),
}

type Factors<'e> = VecDeque<Factor<'e>>;

fn term(shape: Shape, span: &Span) -> Term {
    Term { shape, span: span.clone() }
}

fn integer(n: usize, span: &Span) -> Box<Term> {
    Term::number(Rationals.big_integer(&n.into()), span).into()
}

/// Takes the next factor if it is a group that follows without an operator.
fn take_group<'e>(rest: &mut Factors<'e>) -> Option<(&'e [Expr], Factor<'e>)> {
    let next = rest.front().filter(|next| next.link.is_implicit())?;
    let Core::Other(group @ Expr { node: Node::Group('(' | '[' | '{', _), .. }) = next.core else { return None };
    Some((group.arguments()?, rest.pop_front()?))
}

impl Resolver<'_> {
    fn warn(&mut self, warning: String) {
        const MOST_WARNINGS: usize = 8;
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn resolve(&mut self, expr: &Expr) -> Result<Term> {
        checkpoint();
        let shape = match &expr.node {
            Node::Number(value) => Shape::Number(value.clone()),
            Node::Group(_, items) if items.len() == 1 => return self.resolve(&items[0]),
            Node::Group(..) => {
                return Err(Error::invalid("expected one expression in these brackets, not a list").at(&expr.span));
            }
            Node::Relation(_) => {
                return Err(Error::invalid("expected an expression here, not a relation").at(&expr.span));
            }
            Node::Sum(items) => Shape::Sum(
                items.iter().map(|(negative, item)| Ok((*negative, self.resolve(item)?))).collect::<Result<_>>()?,
            ),
            Node::Product(factors) => {
                return self.product(factors.iter().map(|(link, factor)| (*link, factor)), &expr.span);
            }
            _ => return self.product([(Link::Times, expr)].into_iter(), &expr.span),
        };
        Ok(term(shape, &expr.span))
    }

    fn is_unknown(&self, name: &str) -> bool {
        self.roles.unknown.as_deref() == Some(name)
    }

    /// The symbols that a name stands for: itself, or the factors that were run together in it.
    fn pieces<'e>(&mut self, name: &'e str) -> Vec<&'e str> {
        let roles = self.roles;
        let has_role = |piece: &str| {
            piece == roles.variable || roles.unknown.as_deref() == Some(piece) || roles.generators.contains_key(piece)
        };
        if has_role(name) || names::is_indivisible(name) || roles.symbols.contains(name) {
            return vec![name];
        }
        let is_known = |piece: &str| {
            has_role(piece) || piece == "q" || roles.symbols.contains(piece) || names::is_prefix_function(piece)
        };
        let known = names::split(name, &is_known);
        if let Some(pieces) = known.as_ref().filter(|pieces| {
            !roles.writes_products || pieces.iter().any(|piece| has_role(piece) || roles.declared.contains(*piece))
        }) {
            return pieces.clone();
        }
        let letters = names::split(name, &|piece| {
            is_known(piece) || (piece.len() == 1 && piece.bytes().all(|c| c.is_ascii_alphabetic()))
        });
        let Some(letters) = letters.filter(|pieces| known.is_some() || pieces.iter().any(|piece| has_role(piece)))
        else {
            let after_variable = name.strip_prefix(&roles.variable).unwrap_or("");
            if !roles.writes_products && after_variable.starts_with(|c| ('2'..='9').contains(&c)) {
                self.warn(format!("{name} is read as one parameter; write ^ before an exponent"));
            }
            return vec![name];
        };
        let ends_in_unknown = letters.last().is_some_and(|last| self.is_unknown(last));
        if letters.len() <= 3 + usize::from(ends_in_unknown)
            && (!roles.writes_products || (ends_in_unknown && letters.len() == 2))
        {
            return letters;
        }
        if letters.len() <= 3 || !roles.writes_products {
            self.warn(format!("{name} is read as one parameter; write {} for the product", letters.join("*")));
        }
        vec![name]
    }

    fn product<'e>(&mut self, factors: impl Iterator<Item = (Link, &'e Expr)>, span: &Span) -> Result<Term> {
        let mut rest = Factors::new();
        for (mut link, expr) in factors {
            let (core, layers) = expr.postfix_chain();
            let mut core = match core.name() {
                Some(name) => self.pieces(name).into_iter().map(Core::Name).collect(),
                None => vec![Core::Other(core)],
            };
            let last = core.pop().expect("a name has at least one piece");
            if let (Core::Name(name), true) = (last, core.is_empty() && link == Link::Spaced) {
                self.check_word(name).map_err(|error| error.at(&expr.span))?;
            }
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
        let mut resolved: Vec<(bool, Term)> = Vec::new();
        while let Some(factor) = rest.pop_front() {
            let (link, span) = (factor.link, factor.span.clone());
            let next = self.factor(factor, &mut rest).map_err(|error| error.at(&span))?;
            if link == Link::Touching && resolved.last().is_some_and(|(divides, _)| *divides) {
                self.check_after_slash(&resolved, &next)?;
            }
            resolved.push((link == Link::Over, next));
        }
        Ok(if resolved.len() == 1 { resolved.remove(0).1 } else { term(Shape::Product(resolved), span) })
    }

    /// A word after a space may be prose that was pasted along.
    fn check_word(&mut self, name: &str) -> Result<()> {
        if matches!(name, "mod" | "modulo" | "div" | "xor" | "or") {
            return Err(Error::unsupported(format!("{name} cannot stand in a linear equation")));
        }
        let is_known = self.roles.symbols.contains(name) || self.is_unknown(name) || name == self.roles.variable;
        if name.len() > 3 && name.bytes().all(|c| c.is_ascii_alphabetic()) && !is_known {
            self.warn(format!("the word {name} is read as a parameter"));
        }
        Ok(())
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
    fn factor<'e>(&mut self, mut factor: Factor<'e>, rest: &mut Factors<'e>) -> Result<Term> {
        let shape = match factor.core {
            Core::Other(Expr { node: Node::Derivative(variable, order), .. }) => {
                self.leibniz(variable, *order, &mut factor, rest)?
            }
            Core::Other(expr) => self.resolve(expr)?.shape,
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

    /// Whether the factor is the `[x]` of `(y'')[x]`, if the brackets before it hold the unknown.
    fn is_own_argument(&self, next: &Factor<'_>) -> bool {
        let Core::Other(group @ Expr { node: Node::Group('(' | '[', _), .. }) = next.core else { return false };
        next.link == Link::Touching && next.layers.is_empty() && group.bare().name() == Some(&self.roles.variable)
    }

    fn postfix(&mut self, inner: Term, layer: &Expr, span: &Span) -> Result<Term> {
        let shape = match &layer.node {
            Node::Power(_, exponent) => {
                let exponent = self.resolve(exponent)?;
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
    fn absorb<'e>(factor: &mut Factor<'e>, group: Factor<'e>) {
        factor.span.end = group.span.end;
        factor.layers.extend(group.layers);
    }

    fn unknown<'e>(&mut self, factor: &mut Factor<'e>, rest: &mut Factors<'e>) -> Result<Shape> {
        let (mut order, mut argument) = (0_usize, None);
        while let Some(layer) = factor.layers.front() {
            match &layer.node {
                Node::Primes(_, more) => order = order.saturating_add(*more),
                Node::Power(_, exponent) => match bracketed_order(exponent) {
                    Some(more) => order = order.saturating_add(more),
                    None => break,
                },
                Node::Subscript(_, index) if argument.is_none() => {
                    self.subscript.get_or_insert_with(|| layer.span.clone());
                    argument = Some(self.resolve(index)?);
                }
                _ => break,
            }
            factor.layers.pop_front();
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

    fn require_variable(&self, name: &str) -> Result<()> {
        let variable = &self.roles.variable;
        if name == variable {
            Ok(())
        } else {
            Err(Error::invalid(format!("this derivative is by {name}, but the variable is {variable}")))
        }
    }

    /// `d/dx` acts on the brackets after it, or else on the rest of the product.
    fn leibniz<'e>(
        &mut self,
        variable: &str,
        order: usize,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Shape> {
        self.require_variable(variable)?;
        let is_plain = factor.layers.is_empty() && rest.front().is_some_and(|next| next.layers.is_empty());
        if let Some(([operand], _)) = is_plain.then(|| take_group(rest)).flatten() {
            return Ok(Shape::Derivative(order, self.resolve(operand)?.into()));
        }
        Ok(Shape::Power(
            term(Shape::Generator(Generator::Derivation), &factor.span).into(),
            integer(order, &factor.span),
        ))
    }

    /// The order in the arguments `x, x`, `x, 2`, `x$2`, `(x, 2)`, `{x, 2}` or `[x$2]` of a derivative.
    fn derivative_order(&self, arguments: &[&Expr]) -> Result<usize> {
        let mut order = 0_usize;
        for (i, argument) in arguments.iter().enumerate() {
            let more = match &argument.node {
                Node::Name(name) => self.require_variable(name).map(|()| 1)?,
                Node::Number(n) if n.is_integer() => {
                    order -= usize::from(i > 0 && arguments[i - 1].name().is_some());
                    n.numer().to_usize().unwrap_or(usize::MAX)
                }
                Node::Group(_, items) => self.derivative_order(&Vec::from_iter(items))?,
                Node::Relation(sides) if sides.len() == 2 && sides[1].0 == '$' => {
                    self.derivative_order(&[&sides[0].1, &sides[1].1])?
                }
                _ => return Err(Error::invalid("expected the variable or an order here").at(&argument.span)),
            };
            order = order.saturating_add(more);
        }
        Ok(if arguments.is_empty() { 1 } else { order })
    }

    /// A known function or a derivative with its arguments; `None` if the name is neither here.
    fn call<'e>(&mut self, name: &str, factor: &mut Factor<'e>, rest: &mut Factors<'e>) -> Result<Option<Shape>> {
        let next = rest
            .front()
            .filter(|next| next.link.is_implicit())
            .and_then(|next| if let Core::Other(expr) = next.core { expr.arguments() } else { None });
        if let Some(arguments) =
            next.filter(|arguments| names::is_derivative(name) || (name == "D" && arguments.len() > 1))
        {
            let order = self.derivative_order(&Vec::from_iter(&arguments[1..]))?;
            Self::absorb(factor, rest.pop_front().expect("the arguments follow"));
            return Ok(Some(Shape::Derivative(order, self.resolve(&arguments[0])?.into())));
        }
        let is_binomial = name == "C" && next.is_some_and(|arguments| arguments.len() == 2);
        // SymPy makes a number exact with S(1).
        let is_exact = name == "S"
            && !self.roles.generators.contains_key(name)
            && matches!(next, Some([Expr { node: Node::Number(_), .. }]));
        let function = names::function(name)
            .or(is_binomial.then_some(Function::Binomial))
            .or(is_exact.then_some(Function::Identity));
        let Some(function) =
            function.filter(|_| name != self.roles.variable && (next.is_some() || names::is_prefix_function(name)))
        else {
            return Ok(None);
        };
        let mut arguments = Vec::new();
        // LaTeX gives each argument its own braces.
        while let Some((more, group)) = (arguments.len() < function.arity()).then(|| take_group(rest)).flatten() {
            let is_index = matches!(group.core, Core::Other(Expr { node: Node::Group('[', _), .. })) && name == "sqrt";
            if is_index {
                return Err(Error::unsupported("write a higher root as a power, such as (1 + x)^(1/3)"));
            }
            arguments.extend(more.iter().map(|argument| self.resolve(argument)).collect::<Result<Vec<_>>>()?);
            Self::absorb(factor, group);
        }
        if arguments.is_empty() {
            arguments.extend(self.bare_argument(rest)?);
        }
        if arguments.len() != function.arity() {
            return Err(Error::invalid(format!("{name} takes {} argument(s)", function.arity())));
        }
        Ok(Some(match function {
            Function::Ratio => Shape::Product([false, true].into_iter().zip(arguments).collect()),
            Function::Identity => arguments.remove(0).shape,
            _ => Shape::Call(function, arguments),
        }))
    }

    /// The argument in `sin 2x`: numbers and parameters up to and including the variable.
    fn bare_argument(&mut self, rest: &mut Factors<'_>) -> Result<Option<Term>> {
        let is_plain = |next: &mut Factor<'_>| match next.core {
            Core::Name(name) => {
                self.roles.unknown.as_deref() != Some(name)
                    && !self.roles.generators.contains_key(name)
                    && names::function(name).is_none()
            }
            Core::Other(expr) => matches!(expr.node, Node::Number(_) | Node::Group('÷', _)),
        };
        let mut taken = Vec::new();
        while let Some(next) = rest.pop_front_if(|next| next.link.is_implicit() && is_plain(next)) {
            let is_last = matches!(next.core, Core::Name(name) if name == self.roles.variable);
            taken.push(next);
            if is_last {
                break;
            }
        }
        let factors = taken
            .into_iter()
            .map(|next| Ok((false, self.factor(next, &mut Factors::new())?)))
            .collect::<Result<Vec<_>>>()?;
        Ok(factors.first().map(|(_, first)| first.span.clone()).map(|span| term(Shape::Product(factors), &span)))
    }

    /// The variable, a generator or a parameter.
    fn symbol(&mut self, name: &str, factor: &mut Factor<'_>, rest: &Factors<'_>) -> Result<Shape> {
        let mut name = name.to_owned();
        while let Some(Node::Subscript(_, index)) = factor.layers.front().map(|layer| &layer.node) {
            match &index.bare().node {
                Node::Name(index) if *index == self.roles.variable && self.roles.generators.contains_key(&name) => {}
                Node::Name(index) if *index != self.roles.variable => name = format!("{name}_{index}"),
                Node::Number(index) if index.is_integer() => name = format!("{name}_{index}"),
                _ => {
                    return Err(Error::unsupported(format!(
                        "{name} with this subscript is a second sequence; only one may be unknown"
                    )));
                }
            }
            factor.layers.pop_front();
        }
        if name == self.roles.variable {
            return Ok(Shape::Variable);
        }
        if let Some(generator) = self.roles.generators.get(&name) {
            return Ok(Shape::Generator(*generator));
        }
        if let Some(Factor {
            link: Link::Touching,
            core: Core::Other(group @ Expr { node: Node::Group(bracket, items), .. }),
            ..
        }) = rest.front()
        {
            let of_variable = group.bare().name() == Some(&self.roles.variable);
            let is_word = !names::is_indivisible(&name) && !self.roles.symbols.contains(&name) && name.len() > 2;
            if factor.layers.is_empty() && *bracket != '÷' && (of_variable || is_word || items.len() > 1) {
                return Err(Error::unsupported(format!(
                    "{name} is not a known function; write {name}*(…) for a product"
                )));
            }
        }
        Ok(Shape::Parameter(name))
    }
}
