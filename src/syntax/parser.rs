//! The grammar. It builds a tree that leaves open what only the roles of the names can settle:
//! `a(n + 1)` is a name next to a group, whether that turns out to be a call or a product.
//!
//! ```text
//! statements = relation (separator relation)*
//! relation   = sum (("=" | ":=" | ">=" | ">" | "$") sum)*
//! sum        = product (("+" | "-") product)*
//! product    = signed (("*" | "/")? signed)*
//! signed     = ("+" | "-")* postfix
//! postfix    = atom (primes | "!" | "_" atom | "^" signed | "." method)*
//! atom       = number | name | derivative | "\frac" atom atom | bracket relation ("," relation)* bracket
//! ```

use num_rational::BigRational;

use super::lexer::{self, Gap, Span, Symbol, Token};
use super::{idioms, names};
use crate::control::{Limit, Limits, checkpoint};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub(super) node: Node,
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Node {
    Number(Box<BigRational>),
    Name(String),
    Derivative(String, usize),
    /// An opening bracket, and what stands in it between commas.
    Group(char, Vec<Expr>),
    /// Each operand, and whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    Product(Vec<(Link, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Subscript(Box<Expr>, Box<Expr>),
    Primes(Box<Expr>, usize),
    Factorial(Box<Expr>),
    /// Each side, with the sign before it.
    Relation(Vec<(char, Expr)>),
}

/// How a factor is joined to the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Times,
    Over,
    Touching,
    Spaced,
}

impl Link {
    pub(super) fn is_implicit(self) -> bool {
        matches!(self, Self::Touching | Self::Spaced)
    }
}

impl Expr {
    /// Visits this expression and all that it contains, parents first.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        checkpoint();
        visit(self);
        match &self.node {
            Node::Number(_) | Node::Name(_) | Node::Derivative(..) => {}
            Node::Group(_, items) => items.iter().for_each(|item| item.walk(visit)),
            Node::Sum(items) => items.iter().for_each(|(_, item)| item.walk(visit)),
            Node::Product(items) => items.iter().for_each(|(_, item)| item.walk(visit)),
            Node::Relation(items) => items.iter().for_each(|(_, item)| item.walk(visit)),
            Node::Power(a, b) | Node::Subscript(a, b) => [a, b].into_iter().for_each(|item| item.walk(visit)),
            Node::Primes(a, _) | Node::Factorial(a) => a.walk(visit),
        }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Node::Name(name) = &self.node { Some(name) } else { None }
    }

    /// The expression without brackets that only group it.
    pub(super) fn bare(&self) -> &Self {
        match &self.node {
            Node::Group(_, items) if items.len() == 1 => items[0].bare(),
            _ => self,
        }
    }

    /// The operand of the postfix operators, and those operators from the inside out.
    pub(super) fn postfix_chain(&self) -> (&Self, Vec<&Self>) {
        let (mut core, mut layers) = (self, Vec::new());
        while let Node::Power(inner, _) | Node::Subscript(inner, _) | Node::Primes(inner, _) | Node::Factorial(inner) =
            &core.node
        {
            layers.insert(0, core);
            core = inner;
        }
        (core, layers)
    }

    /// What stands in the brackets, if this is a group under any postfix operators.
    pub(super) fn arguments(&self) -> Option<&[Self]> {
        let Node::Group(bracket, items) = &self.postfix_chain().0.node else { return None };
        // SymPy's LaTeX wraps a call's brackets in braces.
        match &items[..] {
            [Self { node: Node::Group('(', inner), .. }] if *bracket == '{' => Some(inner),
            _ => Some(items),
        }
    }
}

const SEPARATING_WORDS: [&str; 7] = ["for", "with", "and", "where", "if", "when", "all"];

pub(super) fn statements(text: &str, limits: &Limits) -> Result<Vec<Expr>> {
    let mut tokens = idioms::rewrite(lexer::tokens(text, limits)?)?;
    tokens.reverse();
    let mut parser = Parser { tokens, end: 0, depth: 0, brackets: 0, limits };
    let mut statements = Vec::new();
    loop {
        let mut separated = statements.is_empty();
        while parser.peek().is_some_and(is_separator) {
            parser.advance();
            separated = true;
        }
        match parser.peek() {
            None if statements.is_empty() => return Err(Error::invalid("the input is empty")),
            None => return Ok(statements),
            Some(token) if separated || token.gap == Gap::Line => statements.push(parser.relation()?),
            Some(_) => return Err(parser.unexpected("an operator")),
        }
    }
}

fn is_separator(token: &Token) -> bool {
    match &token.symbol {
        Symbol::Sign(sign) => ",;:.".contains(*sign),
        Symbol::Name(name) => SEPARATING_WORDS.contains(&name.as_str()),
        _ => false,
    }
}

struct Parser<'a> {
    /// In reverse order.
    tokens: Vec<Token>,
    end: usize,
    depth: usize,
    brackets: usize,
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
        while let Some(sign) = self.take("=≔≥≤>$") {
            sides.push((sign, self.sum()?));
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
            factors.push((link, factor));
        }
        Ok(if factors.len() == 1 { factors.remove(0).1 } else { self.since(start, Node::Product(factors)) })
    }

    /// Outside brackets, a factor on a new line starts a new statement.
    fn implicit_link(&self) -> Option<Link> {
        let token = self.peek().filter(|token| !is_separator(token) && (token.gap < Gap::Line || self.brackets > 0))?;
        let starts_atom = matches!(
            token.symbol,
            Symbol::Number(_) | Symbol::Name(_) | Symbol::Derivative(..) | Symbol::Sign('(' | '[' | '{' | '÷')
        );
        starts_atom.then_some(if token.gap == Gap::None { Link::Touching } else { Link::Spaced })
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
                match self.take("!_^") {
                    Some('!') => Node::Factorial(expr.into()),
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
        if matches!(self.peek(), Some(Token { symbol: Symbol::Sign('{'), .. })) { self.atom() } else { self.signed() }
    }

    /// `y.diff(x, 2)` as `diff(y, x, 2)`. A call `y(x).diff(x)` is still two factors here, so `atom` joins it first.
    fn method(&mut self, mut expr: Expr) -> Result<Expr> {
        while self.method_follows(0) {
            self.deepen()?;
            self.advance();
            let (start, head, mut group) = (expr.span.start, self.atom()?, self.atom()?);
            let Node::Group(_, items) = &mut group.node else {
                return Err(Error::invalid("expected the variable in brackets").at(&group.span));
            };
            items.insert(0, expr);
            let call = self.since(start, Node::Product(vec![(Link::Times, head), (Link::Touching, group)]));
            expr = self.since(start, Node::Group('{', vec![call]));
        }
        Ok(expr)
    }

    fn method_follows(&self, skipped: usize) -> bool {
        let mut ahead = self.tokens.iter().rev().skip(skipped).map(|token| &token.symbol);
        ahead.next() == Some(&Symbol::Sign('.'))
            && matches!(ahead.next(), Some(Symbol::Name(name)) if names::is_derivative(name))
    }

    fn atom(&mut self) -> Result<Expr> {
        let opening = self.here();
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
        if matches!(&self.tokens[..], [.., Token { symbol: Symbol::Name(name), .. }, Token { symbol: Symbol::Primes(1), .. }] if names::is_derivative(name))
        {
            self.advance();
        }
        let node = match self.peek().filter(|token| !is_separator(token)).map(|token| token.symbol.clone()) {
            Some(Symbol::Number(value)) => Node::Number(value),
            Some(Symbol::Name(name)) => Node::Name(name),
            Some(Symbol::Derivative(variable, order)) => Node::Derivative(variable, order),
            _ => return Err(self.unexpected("a number, a name or a parenthesis")),
        };
        self.advance();
        let atom = self.since(opening.start, node);
        if atom.name().is_some_and(|name| !names::is_derivative(name))
            && self.method_follows(3)
            && self.take("(").is_some()
        {
            let arguments = self.group('(', &opening)?;
            return Ok(self.since(opening.start, Node::Product(vec![(Link::Times, atom), (Link::Touching, arguments)])));
        }
        Ok(atom)
    }

    fn group(&mut self, bracket: char, opening: &Span) -> Result<Expr> {
        self.brackets += 1;
        let mut items = vec![self.relation()?];
        while self.take(",").is_some() {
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
        Ok(self.since(opening.start, Node::Group(bracket, items)))
    }
}
