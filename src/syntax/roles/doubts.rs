//! Brackets and quotients that could mean something other than plain arithmetic.

use num_traits::Signed;

use super::names;
use super::resolve::{Core, Factor, Resolver, term};
use super::term::{Shape, Term};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::syntax::tree::{Expr, Link, Node};

/// Refuses a quotient such as `\frac{d^2y}{d^2x}`, which is a derivative in no known spelling.
pub(super) fn check_no_derivative(above: &Term, below: &Factor<'_>) -> Result<()> {
    fn starts_with_d(term: &Term) -> bool {
        match &term.shape {
            Shape::Product(items) => starts_with_d(&items[0].1),
            Shape::Power(base, _) => starts_with_d(base),
            shape => matches!(shape, Shape::Parameter(name) if name == "d" || name == "∂"),
        }
    }
    let Core::Other(group) = below.core else { return Ok(()) };
    let is_d = |expr: &Expr| matches!(expr.bare().postfix_chain().0.bare().name(), Some("d" | "∂"));
    let is_differential = match &group.bare().postfix_chain().0.bare().node {
        Node::Product(factors) => is_d(&factors[0].1) && factors[1].0.is_implicit(),
        Node::Name(name) => name.len() == 2 && name.starts_with('d') && !name.ends_with(|c: char| c.is_ascii_digit()),
        _ => false,
    };
    if is_differential && starts_with_d(above) {
        return Err(Error::invalid("this looks like a derivative, but is not written like d^2y/dx^2").at(&below.span));
    }
    Ok(())
}

impl Resolver<'_> {
    fn is_running(&self, name: &str) -> bool {
        name == self.roles.variable || self.index.as_deref() == Some(name)
    }

    /// Whether the expression is like `n - 1`, `2n + 1` or `2*x`.
    fn is_like_an_index(&self, expr: &Expr) -> bool {
        let is_number = |expr: &Expr| matches!(expr.node, Node::Number(_));
        let is_running = |expr: &Expr| expr.name().is_some_and(|name| self.is_running(name));
        let is_multiple = |expr: &Expr| match &expr.node {
            Node::Product(factors) if let [(_, a), (_, b)] = &factors[..] => {
                (is_number(a) && is_running(b)) || (is_running(a) && is_number(b))
            }
            _ => is_running(expr),
        };
        match &expr.node {
            Node::Sum(items) => {
                matches!(&items[..], [(false, first), (_, second)] if is_multiple(first) && is_number(second))
            }
            _ => is_multiple(expr),
        }
    }

    /// Brackets that touch a parameter hold a factor, or the arguments of a function that is not known.
    pub(super) fn check_brackets_after(&mut self, name: &str, is_raised: bool, group: &Expr) -> Result<()> {
        let Node::Group(bracket @ ('(' | '[' | '{'), items) = &group.node else { return Ok(()) };
        let (style, inside) = (&self.roles.style, group.bare());
        let is_word = !names::is_indivisible(name) && !self.roles.symbols.contains(name) && name.len() > 2;
        let of_variable = inside.name().is_some_and(|inner| self.is_running(inner)) && !(is_raised && *bracket == '{');
        let is_call = of_variable || style.is_program || (!is_raised && (is_word || items.len() > 1));
        let of_unknown =
            inside.application().map_or(inside, |(head, _)| head).name().is_some_and(|inner| self.is_unknown(inner));
        let could_be_call = !is_raised && (of_unknown || self.is_like_an_index(inside));
        let is_in_sequence = self.index.is_some()
            || (names::is_listed("n k", &self.roles.variable) && !self.roles.subscripts_name_constants);
        if names::is_step_function(name) {
            return Err(Error::unsupported(
                "steps and impulses are not supported; solve the equation on each interval",
            ));
        }
        if is_call || (could_be_call && style.writes_products && is_in_sequence) {
            return Err(Error::unsupported(format!("{name} is not a known function; write {name}*(…) for a product")));
        }
        let could_be_step = names::is_listed("u U H delta δ", name)
            && !is_raised
            && inside.names().iter().any(|own| self.is_running(own));
        if could_be_call || could_be_step {
            self.warn(format!("{name}(…) is read as a product, since {name} is no known function"));
        }
        Ok(())
    }

    /// Other systems mean the principal value by `(-1)^(2/3)`.
    pub(super) fn check_real_root(&mut self, base: &Term, exponent: &Term) {
        // Only short numbers are looked at, so that reading stays fast.
        let limits = Limits::default().with(Limit::Bits, 1_000);
        let number = |term: &Term| term.to_number(&limits).ok().flatten();
        if matches!(&exponent.shape, Shape::Number(n) if n.is_integer()) {
            return;
        }
        if let Some((power, radicand)) = number(exponent).filter(|power| !power.is_integer()).zip(number(base))
            && radicand.is_negative()
            && let Some(value) = number(&term(Shape::Power(base.clone().into(), exponent.clone().into()), &base.span))
        {
            self.warn(format!("({radicand})^({power}) is read as the real number {value}; write exp({power}*log({radicand})) for the principal value"));
        }
    }

    /// Older texts write `[n/2]` for the integer part.
    pub(super) fn check_integer_part(&mut self, bracket: char, inside: &Expr) {
        let Node::Product(factors) = &inside.bare().node else { return };
        let is_quotient = factors
            .last()
            .is_some_and(|(link, divisor)| *link == Link::Over && matches!(divisor.bare().node, Node::Number(_)));
        if bracket == '[' && is_quotient && inside.names().into_iter().any(|name| self.is_running(name)) {
            self.warn("square brackets are read as plain ones; write floor(…) for an integer part".to_owned());
        }
    }
}
