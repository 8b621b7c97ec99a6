//! Sums and products over an index, in the notations of LaTeX, the OEIS and the algebra systems.

use super::resolve::{Core, Factor, Factors, Resolver, take_group, term};
use super::term::{Function, Shape, Term};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::tree::{Expr, Link, Node, Span};

/// An end of a range: a written one with a step to add to it, or a fixed one.
#[derive(Clone, Copy)]
enum End<'e> {
    Written(&'e Expr, i64),
    One,
    Infinity,
}

struct Range<'e> {
    index: &'e str,
    ends: Option<[End<'e>; 2]>,
}

impl<'e> Range<'e> {
    fn new(index: &'e Expr, from: &'e Expr, to: &'e Expr) -> Option<Self> {
        Some(Self { index: index.name()?, ends: Some([End::Written(from, 0), End::Written(to, 0)]) })
    }

    /// `k = a..b`, `a <= k < b` or `k >= a`; or `k = a` with the upper bound above it.
    fn of_relation(expr: &'e Expr, above: Option<&'e Expr>) -> Option<Self> {
        let Node::Relation(sides) = &expr.bare().node else { return None };
        let step = |sign: char| i64::from("<>".contains(sign));
        match (&sides[..], above) {
            ([(_, index), ('=', from), ('‥', to)], None) | ([(_, index), ('=', from)], Some(to)) => {
                Self::new(index, from, to)
            }
            ([(_, from), (first @ ('<' | '≤'), index), (second @ ('<' | '≤'), to)], None) => Some(Self {
                index: index.name()?,
                ends: Some([End::Written(from, step(*first)), End::Written(to, -step(*second))]),
            }),
            ([(_, index), (sign @ ('>' | '≥'), from)], None) => {
                Some(Self { index: index.name()?, ends: Some([End::Written(from, step(*sign)), End::Infinity]) })
            }
            _ => None,
        }
    }

    /// The term and the range in a call's arguments.
    fn of_call(arguments: &'e [Expr]) -> Option<(&'e Expr, Self)> {
        match arguments {
            [body, index, from, to] => Some((body, Self::new(index, from, to)?)),
            // PARI's sum(k = a, b, term).
            [first, to, body] => Some((body, Self::of_relation(first, Some(to))?)),
            [first, body] if matches!(first.node, Node::Relation(_)) => Some((body, Self::of_relation(first, None)?)),
            [body, range] => Some((
                body,
                match &range.node {
                    Node::Name(index) => Self { index, ends: None },
                    Node::Group(bracket, items) => match &items[..] {
                        [index, from, to] => Self::new(index, from, to)?,
                        // Mathematica's {k, n} starts at 1.
                        [index, to] if *bracket == '{' && !matches!(to.node, Node::Group('{', _)) => {
                            Self { index: index.name()?, ends: Some([End::One, End::Written(to, 0)]) }
                        }
                        _ => return None,
                    },
                    _ => Self::of_relation(range, None)?,
                },
            )),
            _ => None,
        }
    }
}

impl Resolver<'_> {
    /// `None` if the name has neither a range nor arguments.
    pub(super) fn big_operator<'e>(
        &mut self,
        function: Function,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Option<Shape>> {
        let not_read = || {
            Error::unsupported(format!(
                "the range of this {} is not understood; it takes one index and its two bounds",
                function.name()
            ))
        };
        let layer =
            |wanted: fn(&'e Node) -> Option<&'e Expr>| factor.layers.iter().find_map(|layer| wanted(&layer.node));
        let below = layer(|node| if let Node::Subscript(_, index) = node { Some(index) } else { None });
        let above = layer(|node| if let Node::Power(_, exponent) = node { Some(exponent) } else { None });
        let span = factor.span.clone();
        if let Some(below) = below
            .filter(|below| matches!(below.bare().node, Node::Relation(_)) || !matches!(factor.core, Core::Name("Σ")))
        {
            let is_all = factor.layers.len() == 1 + usize::from(above.is_some());
            let range = Range::of_relation(below, above).filter(|_| is_all).ok_or_else(not_read)?;
            if rest.front().is_none_or(|next| next.link == Link::Over) {
                return Err(Error::invalid(format!(
                    "expected the term of this {}; put one that starts with a sign in brackets",
                    function.name()
                )));
            }
            factor.layers.clear();
            factor.span.end = rest.back().map_or(span.end, |last| last.span.end).max(span.start);
            let whole = factor.span.clone();
            return self.over(function, &range, &span, |resolver| resolver.remaining_factors(rest, &whole)).map(Some);
        }
        let is_call = factor.layers.is_empty() && !matches!(factor.core, Core::Name("Σ"));
        let Some((arguments, group)) = is_call.then(|| take_group(rest)).flatten() else { return Ok(None) };
        let (body, range) = Range::of_call(arguments).ok_or_else(|| not_read().at(&group.span))?;
        Self::absorb(factor, group);
        self.over(function, &range, &span, |resolver| resolver.resolve(body)).map(Some)
    }

    fn over(
        &mut self,
        function: Function,
        range: &Range<'_>,
        span: &Span,
        body: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Shape> {
        if self.index.is_some() && !self.roles.is_expression {
            return Err(Error::unsupported("a sum or product inside another is not read"));
        }
        let (outer, index) = (self.index.replace(range.index.to_owned()), Shape::Index(range.index.to_owned()));
        let mut arguments = vec![body(self)?, term(index.clone(), span)];
        // Within an inner sum, this index was a name like any other.
        arguments[0].replace(&Shape::Parameter(range.index.to_owned()), &index);
        if range.index == self.roles.variable {
            arguments[0].replace(&Shape::Variable, &index);
        }
        // An integral may end at the name of its variable.
        if matches!(function, Function::Higher(_)) {
            self.index.clone_from(&outer);
        }
        for end in range.ends.into_iter().flatten() {
            let number = |n: i64| Term::number(Rationals.integer(n), span);
            let bound = match end {
                End::Written(expr, 0) => self.resolve(expr)?,
                End::Written(Expr { node: Node::Number(n), span }, step) => {
                    Term::number(Rationals.add(n, &Rationals.integer(step)), span)
                }
                End::Written(expr, step) => {
                    term(Shape::Sum(vec![(false, self.resolve(expr)?), (step < 0, number(1))]), &expr.span)
                }
                End::One => number(1),
                End::Infinity => term(Shape::Parameter("infinity".to_owned()), span),
            };
            if self.index != outer && bound.contains(&|shape| *shape == index) {
                return Err(Error::invalid(format!("a bound cannot contain the index {}", range.index)).at(&bound.span));
            }
            arguments.push(bound);
        }
        self.index = outer;
        Ok(Shape::Call(function, arguments))
    }
}
