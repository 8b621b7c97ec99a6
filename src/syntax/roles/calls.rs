//! Functions, derivatives and substitutions with their arguments.

use num_traits::ToPrimitive;

use super::names;
use super::resolve::{Core, Factor, Factors, Resolver, take_group, term};
use super::term::{Discrete, Function, Generator, Shape, Term};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::tree::{Expr, Link, Node};

/// `sin^2 x` is a square, but `sin^-1 x` and `log_2 x` are other functions.
fn check_decoration(name: &str, layer: &Expr) -> Result<()> {
    match &layer.node {
        Node::Power(_, exponent)
            if matches!(exponent.bare().node, Node::Number(_)) && exponent.bracketed_order().is_none() =>
        {
            Ok(())
        }
        _ => Err(Error::unsupported(format!("{name} is not read with this mark on it")).at(&layer.span)),
    }
}

impl Resolver<'_> {
    pub(super) fn require_variable(&self, name: &str) -> Result<()> {
        let variable = &self.roles.variable;
        if name == variable {
            Ok(())
        } else {
            Err(Error::invalid(format!("this derivative is by {name}, but the variable is {variable}")))
        }
    }

    /// `d/dx` acts on the brackets after it, or else on the rest of the product.
    pub(super) fn leibniz<'e>(
        &mut self,
        variable: &str,
        order: usize,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Shape> {
        self.require_variable(variable)?;
        let is_plain = factor.layers.is_empty() && rest.front().is_some_and(|next| next.layers.is_empty());
        let reaches_on = is_plain && self.reaches_past_brackets(rest);
        if let Some(([operand], _)) = (is_plain && !reaches_on).then(|| take_group(rest)).flatten() {
            return Ok(Shape::Derivative(order, self.resolve(operand)?.into()));
        }
        Ok(Shape::Power(
            term(Shape::Generator(Generator::Derivation), &factor.span).into(),
            Term::number(Rationals.big_integer(&order.into()), &factor.span).into(),
        ))
    }

    /// Whether `d/dx` acts on all of `(1 - x^2) dy/dx`. Before the unknown itself, it acts on the brackets alone.
    fn reaches_past_brackets(&mut self, rest: &Factors<'_>) -> bool {
        let (Some(Core::Other(group)), Some(next)) = (rest.front().map(|first| first.core), rest.get(1)) else {
            return false;
        };
        if group.arguments().is_none()
            || !next.link.is_implicit()
            || group.names().into_iter().any(|name| self.ends_in_unknown(name))
        {
            return false;
        }
        let mut is_derivative = next.layers.front().is_some_and(|layer| matches!(layer.node, Node::Primes(..)));
        if let Core::Other(expr) = next.core {
            expr.walk(&mut |inner| is_derivative |= matches!(inner.node, Node::Derivative(..)));
        }
        let reach = if is_derivative { "all that follows it in the product" } else { "the brackets after it alone" };
        self.warn(format!("d/d{} is read as acting on {reach}", self.roles.variable));
        is_derivative
    }

    fn ends_in_unknown(&self, name: &str) -> bool {
        self.roles.unknown.as_deref().is_some_and(|unknown| name.ends_with(unknown) && !names::is_callable(name))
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
    pub(super) fn call<'e>(
        &mut self,
        name: &str,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Option<Shape>> {
        if let Some(shape) = self.arbitrary(name, factor, rest)? {
            return Ok(Some(shape));
        }
        if let Some(shape) = self.higher(name, factor, rest)? {
            return Ok(Some(shape));
        }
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
        if let Some(function) = names::big_operator(name)
            && let Some(shape) = self.big_operator(function, factor, rest)?
        {
            return Ok(Some(shape));
        }
        if let Some(arguments) = next.filter(|arguments| names::is_substitution(name) && arguments.len() > 1) {
            Self::absorb(factor, rest.pop_front().expect("the arguments follow"));
            return self.substitution(arguments).map(Some);
        }
        // In `n mod (k + 1)`, the word stands between its operands.
        let is_letter = (name == "gamma" && self.roles.style.has_letter_gamma)
            || (name == "mod" && next.is_none_or(|arguments| arguments.len() < 2));
        if is_letter || (!factor.layers.is_empty() && !names::is_prefix_function(name) && name == "gamma") {
            return Ok(None);
        }
        let operand = rest
            .iter()
            .take_while(|next| next.link.is_implicit())
            .find(|next| !matches!(next.core, Core::Other(Expr { node: Node::Number(_), .. })));
        let has_variable =
            operand.is_some_and(|next| matches!(next.core, Core::Name(name) if name == self.roles.variable));
        let rarer =
            names::rarer_function(name).filter(|function| next.is_some() || (has_variable && function.arity() == 1));
        let is_prefix = names::is_prefix_function(name) || rarer.is_some();
        if let Some(layer) = factor.layers.front().filter(|_| is_prefix) {
            check_decoration(name, layer)?;
        }
        let is_binomial = name == "C" && next.is_some_and(|arguments| arguments.len() == 2);
        // SymPy makes a number exact with S(1).
        let is_exact = name == "S"
            && !self.roles.generators.contains_key(name)
            && matches!(next, Some([Expr { node: Node::Number(_), .. }]));
        let function = names::function(name)
            .or(rarer)
            .or(names::sequence(name))
            .or(names::is_listed("doit simplify expand", name).then_some(Function::Identity))
            .or(is_binomial.then_some(Function::Binomial))
            .or(is_exact.then_some(Function::Identity));
        let Some(function) = function.filter(|_| name != self.roles.variable && (next.is_some() || is_prefix)) else {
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
        let (least, is_open) = (function.arity(), function.has_optional_argument());
        if !(least..=least + usize::from(is_open)).contains(&arguments.len()) {
            let count = if is_open { format!("{least} or {}", least + 1) } else { least.to_string() };
            return Err(Error::invalid(format!("{name} takes {count} argument(s)")));
        }
        if matches!(function, Function::QPochhammer | Function::QBinomial) && arguments.len() == 2 {
            // With two arguments, Mathematica's symbol is the infinite product.
            if name == "QPochhammer" || self.has_role("q") {
                return Err(Error::invalid(format!("{name} needs three arguments here, with the base among them")));
            }
            let base = term(Shape::Parameter("q".to_owned()), &factor.span);
            arguments.insert(if function == Function::QPochhammer { 1 } else { 2 }, base);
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
                // As in `\cos n\pi`.
                taken.extend(
                    rest.pop_front_if(|next| {
                        next.link == Link::Touching && matches!(next.core, Core::Name("pi" | "π"))
                    }),
                );
                break;
            }
        }
        let factors = taken
            .into_iter()
            .map(|next| Ok((false, self.factor(next, &mut Factors::new())?)))
            .collect::<Result<Vec<_>>>()?;
        Ok(factors.first().map(|(_, first)| first.span.clone()).map(|span| term(Shape::Product(factors), &span)))
    }

    /// `subs(y', x, 0)`, `subs(y', x = 0)` or `subs(y', {x: 0})` as the value `y'(0)`.
    fn substitution(&mut self, arguments: &[Expr]) -> Result<Shape> {
        let (function, variable, point) = match arguments {
            [function, variable, point] => (function, variable, point),
            [function, pair] => match &pair.bare().node {
                Node::Relation(sides) if sides.len() == 2 && sides[1].0 == '=' => (function, &sides[0].1, &sides[1].1),
                Node::Group(_, items) if items.len() == 2 => (function, &items[0], &items[1]),
                _ => return Err(Error::invalid("expected a point such as x = 0 here").at(&pair.span)),
            },
            _ => return Err(Error::invalid("expected a function and a point")),
        };
        if self.roles.unknown.is_none() {
            return Err(Error::unsupported(
                "a value can be put only into the unknown; define a parameter as in n = 10",
            ));
        }
        if variable.bare().name() != Some(&self.roles.variable) {
            return Err(Error::unsupported(format!(
                "only the variable {} can be given a value here",
                self.roles.variable
            ))
            .at(&variable.span));
        }
        let (mut order, mut shape) = (0_usize, self.resolve(function)?.shape);
        while let Shape::Derivative(more, inner) = shape {
            (order, shape) = (order.saturating_add(more), inner.shape);
        }
        let Shape::Unknown(more, None) = shape else {
            return Err(
                Error::unsupported("only the unknown and its derivatives can be taken at a point").at(&function.span)
            );
        };
        Ok(Shape::Unknown(order.saturating_add(more), Some(self.resolve(point)?.into())))
    }

    /// `n mod 2`, which is clear only as all that stands in its brackets.
    pub(super) fn remainder(&mut self, inside: &Expr) -> Result<Option<Term>> {
        let Node::Product(factors) = &inside.node else { return Ok(None) };
        let [dividend @ .., (before, word), (after, divisor)] = &factors[..] else { return Ok(None) };
        if dividend.is_empty() || word.name() != Some("mod") || !before.is_implicit() || !after.is_implicit() {
            return Ok(None);
        }
        let dividend =
            self.product(dividend.iter().map(|(link, factor): &(Link, Expr)| (*link, factor)), &inside.span)?;
        Ok(Some(term(
            Shape::Call(Function::Discrete(Discrete::Mod), vec![dividend, self.resolve(divisor)?]),
            &inside.span,
        )))
    }
}
