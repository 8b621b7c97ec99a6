//! Runs of tokens that mean something other than their parts: Leibniz's quotients, and the derivative operators
//! of Maple, Mathematica and Sage.

use num_traits::ToPrimitive;

use super::lexer::{Gap, Symbol, Token};
use crate::control::checkpoint;
use crate::error::{Error, Result};

/// A position in the tokens. Each method returns the position after what it has matched.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [Token]);

impl<'a> Cursor<'a> {
    fn next(self) -> Option<(&'a Symbol, Self)> {
        self.0.split_first().map(|(token, rest)| (&token.symbol, Self(rest)))
    }

    fn signs(self, wanted: &str) -> Option<Self> {
        wanted.chars().try_fold(self, |at, sign| {
            at.next().filter(|(symbol, _)| **symbol == Symbol::Sign(sign)).map(|(_, rest)| rest)
        })
    }

    fn name(self) -> Option<(&'a str, Self)> {
        if let (Symbol::Name(name), rest) = self.next()? { Some((name, rest)) } else { None }
    }

    fn word(self, wanted: &str) -> Option<Self> {
        self.name().filter(|(name, _)| *name == wanted).map(|(_, rest)| rest)
    }

    fn count(self) -> Option<(usize, Self)> {
        let (Symbol::Number(n), rest) = self.next()? else { return None };
        Some((n.is_integer().then(|| n.numer().to_usize())??, rest))
    }

    /// An optional `^k`, `^{k}` or `^(k)`.
    fn exponent(self) -> (usize, Self) {
        let bracketed = |(open, close)| self.signs(open)?.count().and_then(|(k, rest)| Some((k, rest.signs(close)?)));
        [("^", ""), ("^{", "}"), ("^(", ")")].into_iter().find_map(bracketed).unwrap_or((1, self))
    }

    /// `dx`, `d x` or `∂x` with an optional exponent.
    fn differential(self) -> Option<(&'a str, usize, Self)> {
        let (name, rest) = self
            .signs("{")
            .and_then(|inner| Some((inner.word("d").map(|_| "d")?, inner.word("d")?.signs("}")?)))
            .or(self.name())?;
        let (variable, rest) = match name {
            "d" | "∂" => rest
                .name()
                .or_else(|| rest.signs("{")?.name().and_then(|(name, rest)| Some((name, rest.signs("}")?))))?,
            _ => (name.strip_prefix('d').filter(|v| v.len() == 1 || super::names::greek(v).is_some())?, rest),
        };
        let (order, rest) = rest.exponent();
        Some((variable, order, rest))
    }

    /// The end of a bracketed run that starts here, if it is short.
    fn brackets(self) -> Option<Self> {
        const LONGEST: usize = 200;
        let mut depth = 0;
        for (i, token) in self.0.iter().enumerate().take(LONGEST) {
            match token.symbol {
                Symbol::Sign('(' | '[' | '{') => depth += 1,
                Symbol::Sign(')' | ']' | '}') => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return (depth == 0 && i > 0).then(|| Self(&self.0[i + 1..]));
            }
        }
        None
    }

    fn up_to(self, end: Self) -> impl Iterator<Item = Symbol> + 'a {
        self.0[..self.0.len() - end.0.len()].iter().map(|token| token.symbol.clone())
    }
}

type Match<'a> = Option<(Result<Vec<Symbol>>, Cursor<'a>)>;

pub(super) fn rewrite(mut tokens: Vec<Token>) -> Result<Vec<Token>> {
    remove_equation_number(&mut tokens)?;
    let mut rewritten: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut at = Cursor(&tokens);
    while let Some((first, rest)) = at.0.split_first() {
        checkpoint();
        let idioms: &[fn(Cursor<'_>) -> Match<'_>] = match &first.symbol {
            Symbol::Name(name) if name.contains(['d', 'D', '∂']) => &[leibniz, named_operator],
            Symbol::Name(name) if name == "Subscript" => &[spelled_subscript],
            Symbol::Name(name) if matches!(name.as_str(), "sp" | "sym" | "sympy") => &[module_prefix],
            Symbol::Sign('÷' | '{') => &[leibniz],
            Symbol::Sign('(') => &[named_operator, bracketed_range],
            Symbol::Sign('^') => &[raised_primes],
            _ => &[],
        };
        let Some((symbols, end)) = idioms.iter().find_map(|idiom| idiom(at)) else {
            rewritten.push(first.clone());
            at = Cursor(rest);
            continue;
        };
        let span = first.span.start..at.0[at.0.len() - end.0.len() - 1].span.end;
        let gaps = std::iter::once(first.gap).chain(std::iter::repeat(Gap::None));
        rewritten.extend(symbols.map_err(|error| error.at(&span))?.into_iter().zip(gaps).map(|(symbol, gap)| Token {
            symbol,
            span: span.clone(),
            gap,
        }));
        at = end;
    }
    Ok(rewritten)
}

/// `d^2y/dx^2`, `\frac{d y(x)}{dx}` and `d/dx`, also with factors run into the first `d`, as in `xdy/dx`.
fn leibniz(start: Cursor<'_>) -> Match<'_> {
    let fraction = start.signs("÷{");
    let at = fraction.unwrap_or(start);
    let (name, at) = at.signs("{").and_then(|inner| Some(("d", inner.word("d")?.signs("}")?))).or(at.name())?;
    let (factors, attached) = name.split_once(['d', '∂']).filter(|(factors, _)| factors.len() <= 2)?;
    let (order, operand) = if attached.is_empty() { at.exponent() } else { (1, at) };
    let after_name = operand.name().filter(|_| attached.is_empty()).map_or(operand, |(_, rest)| rest);
    let after_operand = after_name.brackets().unwrap_or(after_name);
    let below = after_operand.signs(if fraction.is_some() { "}{" } else { "/" })?;
    let bracketed = below.signs("(").and_then(Cursor::differential).and_then(|(variable, inner, rest)| {
        let (outer, rest) = rest.signs(")")?.exponent();
        Some((variable, inner.saturating_mul(outer), rest))
    });
    let (variable, order_below, end) = bracketed.or_else(|| below.differential())?;
    let end = if fraction.is_some() { end.signs("}")? } else { end };
    if order != order_below {
        return Some((Err(Error::invalid("the orders above and below the line of this derivative differ")), end));
    }
    let named = |name: &str| (!name.is_empty()).then(|| Symbol::Name(name.to_owned()));
    let operand: Vec<_> = named(attached).into_iter().chain(operand.up_to(after_operand)).collect();
    let mut symbols = Vec::from_iter(named(factors));
    let derivative = Symbol::Derivative(variable.to_owned(), order);
    if operand.is_empty() {
        symbols.push(derivative);
    } else {
        symbols.extend(
            [Symbol::Sign('{'), derivative, Symbol::Sign('(')]
                .into_iter()
                .chain(operand)
                .chain(")}".chars().map(Symbol::Sign)),
        );
    }
    Some((Ok(symbols), end))
}

/// `D(y)(x)` and `(D@@2)(y)(x)` of Maple, `Derivative[2][y][x]` of Mathematica, `D[0, 0](y)(x)` of Sage.
fn named_operator(start: Cursor<'_>) -> Match<'_> {
    let maple_power =
        |at: Cursor<'_>| at.word("D")?.signs("@")?.count().map(|(order, rest)| (order, start.0.len() - rest.0.len()));
    let skip = |count: usize| Cursor(&start.0[count..]);
    let (order, at, brackets) = if let Some((order, length)) = start.signs("(").and_then(maple_power) {
        (order, skip(length).signs(")")?, ["(", ")"])
    } else if let Some(at) = start.word("Derivative") {
        let (order, rest) = at.signs("[")?.count()?;
        (order, rest.signs("]")?, ["[", "]"])
    } else {
        let at = start.word("D")?;
        let zeros = at
            .signs("[")
            .and_then(|_| at.brackets())
            .map(|end| (at.up_to(end).filter(|s| matches!(s, Symbol::Number(_))).count(), end));
        let (order, rest) = zeros.unwrap_or((1, at));
        (order, rest, ["(", ")"])
    };
    let (name, rest) = at.signs(brackets[0])?.name()?;
    let end = rest.signs(brackets[1])?;
    end.signs(brackets[0])?;
    // `D(x)(x + 1)` is a product of operators.
    (order > 0 && (name != "x" || end.signs("(").and_then(|inner| inner.word("x")).is_none()))
        .then(|| (Ok(vec![Symbol::Name(name.to_owned()), Symbol::Primes(order)]), end))
}

/// LaTeX's `^{\prime\prime}` and `^\prime`.
fn raised_primes(start: Cursor<'_>) -> Match<'_> {
    let braced = start.signs("^{");
    let mut at = braced.or_else(|| start.signs("^"))?;
    let mut order = 0;
    while let Some((Symbol::Primes(more), rest)) = at.next() {
        (order, at) = (order + more, rest);
    }
    (order > 0).then_some((Ok(vec![Symbol::Primes(order)]), if braced.is_some() { at.signs("}")? } else { at }))
}

/// `(n >= 2)` after a recurrence is a statement of its own.
fn bracketed_range(start: Cursor<'_>) -> Match<'_> {
    let inside = start.signs("(")?;
    let (_, relation) = inside.word("for").unwrap_or(inside).name()?;
    let (_, close) = relation.signs("≥").or_else(|| relation.signs(">"))?.count()?;
    Some((Ok([Symbol::Sign(',')].into_iter().chain(inside.up_to(close)).collect()), close.signs(")")?))
}

/// Mathematica's `Subscript[a, n + 1]`.
fn spelled_subscript(start: Cursor<'_>) -> Match<'_> {
    let (name, rest) = start.word("Subscript")?.signs("[")?.name()?;
    Some((Ok(vec![Symbol::Name(name.to_owned()), Symbol::Sign('_'), Symbol::Sign('[')]), rest.signs(",")?))
}

/// Python's `sp.Rational`.
fn module_prefix(start: Cursor<'_>) -> Match<'_> {
    let (name, end) = start.name()?.1.signs(".")?.name()?;
    Some((Ok(vec![Symbol::Name(name.to_owned())]), end))
}

/// Takes a label such as `(2.1)` off the end, and refuses one that could also be a factor.
fn remove_equation_number(tokens: &mut Vec<Token>) -> Result<()> {
    let [.., before, open, number, close] = &tokens[..] else { return Ok(()) };
    let is_number = matches!(
        [&open.symbol, &number.symbol, &close.symbol],
        [Symbol::Sign('('), Symbol::Number(_), Symbol::Sign(')')]
    );
    let ends_statement = match &before.symbol {
        _ if !is_number || open.gap == Gap::None => return Ok(()),
        Symbol::Sign(',' | ';' | '.') | Symbol::Number(_) => true,
        Symbol::Sign(')' | ']' | '}') | Symbol::Primes(_) => open.gap == Gap::Line,
        Symbol::Name(name) if super::names::function(name).is_none() => open.gap == Gap::Line,
        _ => return Ok(()),
    };
    if !ends_statement {
        let message = "this could be a factor or the equation's number; write * before it, or remove it";
        return Err(Error::invalid(message).at(&(open.span.start..close.span.end)));
    }
    tokens.truncate(tokens.len() - 3);
    Ok(())
}
