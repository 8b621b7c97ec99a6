//! Reading the notation that SymPy reads and formulas print. What people paste is the business of `syntax`.

use std::str::FromStr;

use num_bigint::BigInt;

use super::functions::CONSTANTS;
use super::{Binder, Formula, Function, Node};
use crate::error::{Error, Result};

const DEEPEST: usize = 100;

/// Reads [`Notation::SymPy`](super::Notation::SymPy), and also `n!`. An unknown function is
/// [named](Function::Named).
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Parser { text, position: 0, depth: 0, knows_constants: true }.whole()
    }
}

/// Reads plain infix text in which every name is a symbol.
pub(super) fn plain_infix(text: &str) -> Result<Formula> {
    Parser { text, position: 0, depth: 0, knows_constants: false }.whole()
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
    depth: usize,
    knows_constants: bool,
}

/// Tuples and lists are calls without a name, until the call around them takes them apart.
fn tuple(formula: &Formula, head: &str) -> Option<Vec<Formula>> {
    match formula.node() {
        Node::Call(Function::Named(name), items) if name == head => Some(items.clone()),
        _ => None,
    }
}

fn name_of(formula: &Formula) -> Option<String> {
    if let Node::Symbol(name) = formula.node() { Some(name.clone()) } else { None }
}

impl<'a> Parser<'a> {
    fn whole(mut self) -> Result<Formula> {
        let formula = self.sum()?;
        if !self.rest().is_empty() {
            return Err(self.expected("an operator"));
        }
        if formula.any(&|part| tuple(part, "").is_some()) {
            return Err(Error::invalid("a list stands where a formula is expected"));
        }
        Ok(formula)
    }

    fn rest(&self) -> &'a str {
        self.text[self.position..].trim_start()
    }

    fn expected(&self, what: &str) -> Error {
        let place = self.text.len() - self.rest().len();
        Error::invalid(format!("expected {what}")).at(&(place..place)).within(self.text)
    }

    fn take(&mut self, token: &str) -> bool {
        let after = self.rest().strip_prefix(token);
        after.inspect(|after| self.position = self.text.len() - after.len()).is_some()
    }

    fn take_while(&mut self, is_wanted: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !is_wanted(c)).unwrap_or(rest.len())];
        self.take(word);
        word
    }

    fn sum(&mut self) -> Result<Formula> {
        let mut terms = vec![self.product()?];
        while self.take("+") || self.rest().starts_with('-') {
            terms.push(self.product()?);
        }
        Ok(Formula::sum(terms))
    }

    fn product(&mut self) -> Result<Formula> {
        let mut factors = vec![self.power()?];
        loop {
            if self.take("*") {
                factors.push(self.power()?);
            } else if self.take("/") {
                factors.push(self.power()?.pow(-1));
            } else {
                return Ok(Formula::product(factors));
            }
        }
    }

    fn power(&mut self) -> Result<Formula> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Error::unsupported(format!("the formula exceeds the fixed limit of {DEEPEST} levels")));
        }
        let mut value = if self.take("-") { -self.power()? } else { self.atom()? };
        if self.take("!") {
            value = Function::Factorial.of([value]);
        }
        if self.take("^") || self.take("**") {
            value = value.pow(self.power()?);
        }
        self.depth -= 1;
        Ok(value)
    }

    fn list(&mut self, close: &str) -> Result<Vec<Formula>> {
        let mut items = Vec::new();
        while !self.take(close) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.expected(close));
            }
            items.push(self.sum()?);
        }
        Ok(items)
    }

    fn atom(&mut self) -> Result<Formula> {
        let unnamed = |items| Formula::raw(Node::Call(Function::Named(String::new()), items));
        if self.take("(") {
            let mut items = self.list(")")?;
            return Ok(if items.len() == 1 { items.remove(0) } else { unnamed(items) });
        }
        if self.take("[") {
            return self.list("]").map(unnamed);
        }
        if let Ok(number) = self.take_while(|c| c.is_ascii_digit()).parse::<BigInt>() {
            return Ok(number.into());
        }
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
        if name.is_empty() {
            return Err(self.expected("a number, a name or a bracket"));
        }
        if self.take("(") {
            let arguments = self.list(")")?;
            return call(name, arguments)
                .ok_or_else(|| self.expected(&format!("other arguments for {name} before this")));
        }
        let constant = CONSTANTS.iter().find(|(_, names)| self.knows_constants && names[0] == name);
        Ok(constant.map_or_else(|| Formula::symbol(name), |(constant, _)| (*constant).into()))
    }
}

fn call(name: &str, mut arguments: Vec<Formula>) -> Option<Formula> {
    match (name, &arguments[..]) {
        ("sqrt", [x]) => return Some(x.sqrt()),
        ("exp", [x]) => return Some(x.exp()),
        ("Poly", [polynomial, _]) => return Some(polynomial.clone()),
        ("Sum" | "Product" | "Integral" | "RootSum" | "CRootOf", [first, second]) => return bound(name, first, second),
        ("Piecewise", _) => return cases(&arguments),
        ("hyper", [upper, lower, x]) => {
            return Some(Formula::hyper(&tuple(upper, "")?, &tuple(lower, "")?, x.clone()));
        }
        ("harmonic", [_]) => arguments.push(1.into()),
        ("qpochhammer", [_, _]) => arguments.insert(1, Formula::symbol("q")),
        ("qbinomial", [_, _]) => arguments.push(Formula::symbol("q")),
        _ => {}
    }
    Formula::call(Function::named(name), arguments).ok()
}

fn bound(name: &str, first: &Formula, second: &Formula) -> Option<Formula> {
    Some(match (name, &tuple(second, "").or_else(|| tuple(second, "Lambda")).unwrap_or_default()[..]) {
        ("Sum", [index, from, to]) => first.summed(&name_of(index)?, from, to),
        ("Product", [index, from, to]) => first.multiplied(&name_of(index)?, from, to),
        ("Integral", []) => first.integral(&name_of(second)?),
        ("Integral", [variable, at]) => Binder::Integral.over(&name_of(variable)?, vec![first.clone(), at.clone()]),
        ("Integral", [variable, from, to]) => first.integrated(&name_of(variable)?, from, to),
        ("RootSum", [variable, body]) => body.summed_over_roots(&name_of(variable)?, first),
        ("CRootOf", []) => match &first.symbols()[..] {
            [variable] => first.root(variable, second.to_integer()?.try_into().ok()?),
            _ => return None,
        },
        _ => return None,
    })
}

/// The branches must be for residues of one index, and the last one for `True`.
fn cases(pairs: &[Formula]) -> Option<Formula> {
    const LARGEST_MODULUS: i64 = 10_000;
    let pairs = pairs.iter().map(|pair| <[_; 2]>::try_from(tuple(pair, "")?).ok()).collect::<Option<Vec<_>>>()?;
    let ([otherwise, _], others) = pairs.split_last().filter(|([_, last], _)| *last == Formula::symbol("True"))?;
    let remainder = tuple(&others.first()?[1], "Eq")?.into_iter().next()?;
    let Node::Call(Function::Mod, operands) = remainder.node() else { return None };
    let modulus = operands[1].to_integer().filter(|modulus| (1..=LARGEST_MODULUS).contains(modulus))?;
    let mut branches = vec![otherwise.clone(); modulus as usize];
    // The first condition that holds decides.
    for [branch, condition] in others.iter().rev() {
        let [left, residue] = <[_; 2]>::try_from(tuple(condition, "Eq")?).ok()?;
        let residue = residue.to_integer().filter(|_| left == remainder)?;
        branches.get_mut(usize::try_from(residue).ok()?)?.clone_from(branch);
    }
    Some(Function::Cases.of([&operands[..1], &branches].concat()))
}
