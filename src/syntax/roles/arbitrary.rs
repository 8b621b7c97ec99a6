//! Named functions of the index that the text leaves open, as the `f` of `a(n+1) = 2*a(n) + f(n)`.

use super::resolve::{Core, Factor, Factors, Resolver, take_group};
use super::term::{Discrete, Function, Shape, Term};
use crate::error::{Error, Result};
use crate::syntax::tree::{Link, Node};

/// The name that stands for the harmonic numbers.
const HARMONIC: &str = "H";

impl Resolver<'_> {
    /// The call of such a function; `None` if the name is none, or has no argument here.
    pub(super) fn arbitrary<'e>(
        &mut self,
        name: &str,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Option<Shape>> {
        if !self.roles.arbitrary.contains(name) {
            return Ok(None);
        }
        let unclear = || Error::unsupported(format!("{name} is read only with one argument or subscript"));
        let mut arguments = Vec::new();
        if let Some(Node::Subscript(_, index)) = factor.layers.front().map(|layer| &layer.node) {
            arguments.push(self.resolve(index)?);
            factor.layers.pop_front();
            // `H_n^{(2)}` has an order, and `H_n(x)` is a polynomial.
            if let Some(Node::Power(_, order)) = factor.layers.front().map(|layer| &layer.node)
                && order.bracketed_order().is_some()
            {
                arguments.push(self.resolve(order)?);
                factor.layers.pop_front();
            }
            let is_group = |next: &Factor<'_>| matches!(next.core, Core::Other(expr) if expr.arguments().is_some());
            if rest.front().is_some_and(|next| next.link == Link::Touching && is_group(next)) {
                return Err(unclear());
            }
        } else if let Some((inside, group)) = factor.layers.is_empty().then(|| take_group(rest)).flatten() {
            arguments = inside.iter().map(|argument| self.resolve(argument)).collect::<Result<_>>()?;
            Self::absorb(factor, group);
        }
        match (name, arguments.len()) {
            (HARMONIC, 1 | 2) => {
                self.warn(format!("{name} is read as the harmonic numbers; give any other function another name"));
                Ok(Some(Shape::Call(Function::Discrete(Discrete::Harmonic), arguments)))
            }
            (_, 1) => {
                self.warn(format!("{name} is read as an arbitrary function; write {name}*(…) for a product"));
                Ok(Some(Shape::Arbitrary(name.to_owned(), arguments.remove(0).into())))
            }
            _ => Err(unclear()),
        }
    }
}

/// Whether each such function runs with the index, and is apart from the unknown.
pub(crate) fn are_known(sides: &[Term]) -> bool {
    let is_open = |shape: &Shape| matches!(shape, Shape::Arbitrary(..));
    let is_running = |shape: &Shape| matches!(shape, Shape::Variable | Shape::Index(_));
    let is_misplaced = |shape: &Shape| match shape {
        Shape::Arbitrary(_, argument) => argument.has_unknown() || !argument.contains(&is_running),
        Shape::Call(Function::Discrete(Discrete::Harmonic), arguments) => arguments.iter().any(Term::has_unknown),
        Shape::Unknown(_, Some(argument)) => argument.contains(&is_open),
        _ => false,
    };
    !sides.iter().any(|side| side.contains(&is_misplaced))
}
