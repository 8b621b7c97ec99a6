//! The grammar of one statement.
//!
//! ```text
//! relation = sum (("=" | ":=" | "<" | ">=" | ".." | "$" | …) sum)*
//! sum      = product (("+" | "-") product)*
//! product  = signed (("*" | "/")? signed)*
//! signed   = ("+" | "-")* postfix
//! postfix  = atom (primes | "!" | "!!" | "_" atom | "^" signed | "." method)*
//! atom     = number | name | derivative | "..." | "\frac" atom atom | bracket relation ("," relation)* bracket
//! ```

use super::expr::{Expr, Link, Node};
use super::tokens::{Gap, RELATIONS, Span, Symbol, Token};
use crate::control::{Limit, Limits, checkpoint};
use crate::error::{Error, Result};
use crate::syntax::roles::names;

pub(super) fn relation(mut tokens: Vec<Token>, limits: &Limits) -> Result<Expr> {
    tokens.reverse();
    let mut parser = Parser { tokens, end: 0, depth: 0, brackets: 0, starts_exponent: false, limits };
    let relation = parser.relation()?;
    if parser.peek().is_some() { Err(parser.unexpected("an operator")) } else { Ok(relation) }
}

struct Parser<'a> {
    /// In reverse order.
    tokens: Vec<Token>,
    end: usize,
    depth: usize,
    brackets: usize,
    /// Whether the next atom is the first of an exponent.
    starts_exponent: bool,
    limits: &'a Limits,
}

impl Parser<'_> {
    fn peek(&self) -> Option<&Token> {
        checkpoint();
        self.tokens.last()
    }

    fn advance(&mut self) -> Option<Token> {
        self.tokens.pop().inspect(|token| self.end = token.span.end)
    }

    fn here(&self) -> Span {
        self.peek().map_or(self.end..self.end, |token| token.span.clone())
    }

    fn take(&mut self, signs: &str) -> Option<char> {
        let Symbol::Sign(sign) = self.peek()?.symbol else { return None };
        signs.contains(sign).then(|| self.advance()).map(|_| sign)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let message = match self.peek().map(|token| &token.symbol) {
            None => format!("expected {wanted}, but the input ends"),
            Some(Symbol::Sign(')' | ']' | '}')) if self.brackets == 0 => {
                "this closing parenthesis or bracket has no opening one".to_owned()
            }
            Some(Symbol::Stray(error)) => return (**error).clone().at(&self.here()),
            Some(Symbol::Primes(_)) => "a prime or a quotation mark cannot stand here".to_owned(),
            Some(Symbol::Sign('~')) => "an asymptotic relation, with ~, is no equation".to_owned(),
            Some(Symbol::Sign('|')) => "this bar has no partner".to_owned(),
            Some(_) => format!("expected {wanted} here"),
        };
        Error::invalid(message).at(&self.here())
    }

    fn since(&self, start: usize, node: Node) -> Expr {
        Expr { node, span: start..self.end.max(start) }
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        self.limits
            .check(Limit::Nesting, self.depth, "the depth of nesting")
            .map(drop)
            .map_err(|error| error.at(&self.here()))
    }

    fn relation(&mut self) -> Result<Expr> {
        let (start, first) = (self.here().start, self.sum()?);
        let mut sides = Vec::new();
        while !self.peek().is_some_and(|token| token.is("~"))
            && let Some(sign) = self.take(RELATIONS).or_else(|| self.take("‥$"))
        {
            sides.push((if sign == '⩵' { '=' } else { sign }, self.sum()?));
        }
        Ok(if sides.is_empty() {
            first
        } else {
            self.since(start, Node::Relation([('=', first)].into_iter().chain(sides).collect()))
        })
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.here().start;
        let mut terms = vec![(self.signs(), self.product()?)];
        while matches!(self.peek(), Some(Token { symbol: Symbol::Sign('+' | '-'), .. })) {
            terms.push((self.signs(), self.product()?));
        }
        Ok(if let [(false, _)] = terms[..] { terms.remove(0).1 } else { self.since(start, Node::Sum(terms)) })
    }

    /// Whether a run of signs is negative.
    fn signs(&mut self) -> bool {
        std::iter::from_fn(|| self.take("+-")).fold(false, |negative, sign| negative != (sign == '-'))
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.here().start;
        let mut factors = vec![(Link::Times, self.signed()?)];
        while let Some(link) = self
            .take("*/")
            .map(|sign| if sign == '*' { Link::Times } else { Link::Over })
            .or_else(|| self.implicit_link())
        {
            let factor = self.signed()?;
            let is_number = |expr: &Expr| matches!(expr.node, Node::Number(_));
            if link.is_implicit() && is_number(factor.postfix_chain().0) && is_number(&factors[factors.len() - 1].1) {
                return Err(Error::invalid("expected an operator between these two numbers").at(&factor.span));
            }
            let is_fraction = matches!(&factor.node, Node::Group('÷', _)) && factor.names().is_empty();
            if link == Link::Touching && is_fraction && is_number(&factors[factors.len() - 1].1) {
                return Err(Error::invalid(
                    "this could be a mixed number or a product; write + or * before the fraction",
                )
                .at(&factor.span));
            }
            factors.push((link, factor));
        }
        Ok(if factors.len() == 1 { factors.remove(0).1 } else { self.since(start, Node::Product(factors)) })
    }

    fn implicit_link(&self) -> Option<Link> {
        let token = self.peek().filter(|token| token.starts_operand())?;
        Some(if token.gap == Gap::None { Link::Touching } else { Link::Spaced })
    }

    fn signed(&mut self) -> Result<Expr> {
        let (start, depth) = (self.here().start, self.depth);
        self.deepen()?;
        let (negative, operand) = (self.signs(), self.postfix()?);
        self.depth = depth;
        Ok(if negative { self.since(start, Node::Sum(vec![(true, operand)])) } else { operand })
    }

    fn postfix(&mut self) -> Result<Expr> {
        let start = self.here().start;
        let mut expr = self.atom()?;
        loop {
            let node = if let Some(Token { symbol: Symbol::Primes(order), .. }) = self.peek().cloned() {
                self.advance();
                if let Node::Primes(_, total) = &mut expr.node {
                    (*total, expr.span.end) = (total.saturating_add(order), self.end);
                    continue;
                }
                Node::Primes(expr.into(), order)
            } else {
                match self.take("!‼_^") {
                    Some('!') => Node::Factorial(expr.into()),
                    Some('‼') => self.call("doublefactorial", vec![expr], start).node,
                    Some('_') => Node::Subscript(expr.into(), self.atom()?.into()),
                    Some(_) => Node::Power(expr.into(), self.exponent()?.into()),
                    None => return self.method(expr),
                }
            };
            self.deepen()?;
            expr = self.since(start, node);
        }
    }

    /// LaTeX's braces end an exponent, so that `y^{(2)}_n` and `x^{2}'` keep their base.
    fn exponent(&mut self) -> Result<Expr> {
        if matches!(self.peek(), Some(Token { symbol: Symbol::Sign('{'), .. })) {
            return self.atom();
        }
        self.starts_exponent = true;
        self.signed()
    }

    /// Whether the brackets after a name in an exponent hold its arguments, as in `2^floor(n/2)` and `2^f(n)`. In
    /// `x^a(1 - x)` and `x^gamma(1 - x)` they are a factor.
    fn is_call_in_exponent(&self, name: &str) -> bool {
        let [.., closing, inside, opening] = &self.tokens[..] else { return false };
        let is_simple = inside.name().is_some() && closing.is(")");
        let is_function = match name {
            "f" | "g" | "h" | "gamma" => is_simple,
            _ => names::is_callable(name) || names::is_named_sequence(name),
        };
        is_function && (opening.is("(") || opening.is("[")) && opening.touches()
    }

    /// `name(arguments)`, as one operand.
    fn call(&self, name: &str, arguments: Vec<Expr>, start: usize) -> Expr {
        let call = Expr::call(name, arguments, &(start..self.end.max(start)));
        self.since(start, Node::Group('{', vec![call]))
    }

    /// `y.diff(x, 2)` as `diff(y, x, 2)`. A call `y(x).diff(x)` is still two factors here, so `atom` joins it first.
    fn method(&mut self, mut expr: Expr) -> Result<Expr> {
        while let Some(name) = self.method_after(0) {
            self.deepen()?;
            self.tokens.truncate(self.tokens.len() - 2);
            let (start, opening) = (expr.span.start, self.here());
            self.advance();
            let mut arguments = vec![expr];
            if self.take(")").is_none() {
                arguments.extend(self.items('(', &opening)?);
            }
            expr = self.call(&name, arguments, start);
        }
        Ok(expr)
    }

    fn method_after(&self, skipped: usize) -> Option<String> {
        let [.., open, name, dot] = &self.tokens[..self.tokens.len().checked_sub(skipped)?] else { return None };
        name.name().filter(|name| dot.is(".") && open.is("(") && names::is_method(name)).map(str::to_owned)
    }

    fn atom(&mut self) -> Result<Expr> {
        let opening = self.here();
        let starts_exponent = std::mem::take(&mut self.starts_exponent);
        if let Some(bracket) = self.take("([{") {
            return self.group(bracket, &opening);
        }
        if self.take("÷").is_some() {
            self.deepen()?;
            let parts = vec![(Link::Times, self.atom()?), (Link::Over, self.atom()?)];
            let quotient = self.since(opening.start, Node::Product(parts));
            return Ok(self.since(opening.start, Node::Group('÷', vec![quotient])));
        }
        // Maxima quotes its derivatives.
        if let [.., name, quote] = &self.tokens[..]
            && quote.symbol == Symbol::Primes(1)
            && name.name().is_some_and(names::is_derivative)
        {
            self.advance();
        }
        let node = match self.peek().map(|token| token.symbol.clone()) {
            Some(Symbol::Sign('…')) => Node::Ellipsis,
            Some(Symbol::Number(value)) => Node::Number(value),
            Some(Symbol::Name(name)) => Node::Name(name),
            Some(Symbol::Derivative(variable, order)) => Node::Derivative(variable, order),
            _ => return Err(self.unexpected("a number, a name or a parenthesis")),
        };
        self.advance();
        let atom = self.since(opening.start, node);
        let is_exponent = starts_exponent && atom.name().is_some_and(|name| self.is_call_in_exponent(name));
        if !is_exponent && (atom.name().is_none() || !self.is_call_with_method()) {
            return Ok(atom);
        }
        let arguments = self.atom()?;
        let call = self.since(opening.start, Node::Product(vec![(Link::Times, atom), (Link::Touching, arguments)]));
        Ok(if is_exponent { self.since(opening.start, Node::Group('{', vec![call])) } else { call })
    }

    /// Whether short arguments follow, and a method after them.
    fn is_call_with_method(&self) -> bool {
        const LONGEST: usize = 60;
        if !self.peek().is_some_and(|token| token.is("(") && token.touches()) {
            return false;
        }
        let mut depth = 0;
        let closing = self.tokens.iter().rev().take(LONGEST).position(|token| {
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            depth == 0
        });
        closing.is_some_and(|at| self.method_after(at + 1).is_some())
    }

    fn group(&mut self, bracket: char, opening: &Span) -> Result<Expr> {
        let items = self.items(bracket, opening)?;
        Ok(self.since(opening.start, Node::Group(bracket, items)))
    }

    /// What stands after an opening bracket, up to and including the closing one.
    fn items(&mut self, bracket: char, opening: &Span) -> Result<Vec<Expr>> {
        self.brackets += 1;
        let mut items = vec![self.relation()?];
        // The colon is that of Python's dictionaries.
        while self.take(if bracket == '{' { ",:" } else { "," }).is_some() {
            items.push(self.relation()?);
        }
        let closing = match bracket {
            '(' => ")",
            '[' => "]",
            _ => "}",
        };
        if self.take(closing).is_none() {
            let unclosed =
                Error::invalid(format!("unclosed parenthesis: expected `{closing}` for this `{bracket}`")).at(opening);
            return Err(if self.peek().is_none() { unclosed } else { self.unexpected(&format!("`{closing}`")) });
        }
        self.brackets -= 1;
        Ok(items)
    }
}
