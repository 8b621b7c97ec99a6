//! How the names occur in a tree, and what that says about the unknown and the variable.

use std::collections::{BTreeMap, BTreeSet};

use super::term::Generator;
use super::{Roles, names};
use crate::error::{Error, Result};
use crate::syntax::tree::{Expr, Link, Node};
use crate::syntax::{Kind, Notation};

/// The names besides `y` that operators are customarily applied to.
const OPERANDS: &str = "u v w f g F W psi phi";

/// How the names occur in the text.
#[derive(Default)]
pub(super) struct Survey<'a> {
    pub(super) occurrences: BTreeMap<&'a str, usize>,
    /// Names under primes or a derivative.
    pub(super) differentiated: Vec<&'a str>,
    /// Names before brackets or a subscript, with what stands there.
    pub(super) applied: Vec<(&'a str, &'a Expr)>,
    /// Names that something is differentiated by.
    pub(super) differentials: Vec<&'a str>,
    /// Names with a name as their subscript.
    subscripted: Vec<(&'a str, &'a str)>,
    /// Names that end a product after an operator.
    operands: Vec<&'a str>,
    /// The names that sums run over.
    indices: Vec<&'a str>,
    is_equation: bool,
}

/// The function in `y` or `y(x)`.
fn function_name(expr: &Expr) -> Option<&str> {
    match &expr.bare().node {
        Node::Product(factors)
            if factors.len() == 2 && factors[1].0.is_implicit() && factors[1].1.arguments().is_some() =>
        {
            factors[0]
                .1
                .name()
                .filter(|name| names::function(name).is_none() && !names::is_derivative(name) && *name != "D")
        }
        _ => expr.bare().name(),
    }
}

impl<'a> Survey<'a> {
    pub(super) fn of(exprs: &[&'a Expr], is_equation: bool) -> Self {
        let mut survey = Self { is_equation, ..Self::default() };
        exprs.iter().for_each(|expr| expr.walk(&mut |inner| survey.visit(inner)));
        survey
    }

    fn visit(&mut self, expr: &'a Expr) {
        match &expr.node {
            Node::Name(name) => *self.occurrences.entry(name).or_default() += 1,
            Node::Derivative(variable, _) => self.differentials.push(variable),
            Node::Primes(inner, _) => self.differentiated.extend(inner.name()),
            Node::Power(base, exponent) if exponent.bracketed_order().is_some() => {
                self.differentiated.extend(base.name().filter(|name| name.ends_with('y')))
            }
            Node::Subscript(base, index) => match (base.name(), index.bare().name()) {
                (Some("D" | "∂" | "θ" | "theta"), Some(variable)) if variable != "n" => {
                    self.differentials.push(variable)
                }
                (Some(name), _) if names::big_operator(name).is_some() => {}
                (Some(name), subscript) => {
                    self.applied.push((name, index));
                    self.subscripted.extend(subscript.map(|subscript| (name, subscript)));
                }
                _ => {}
            },
            Node::Relation(sides) if sides[1].0 == '=' => self.indices.extend(sides[0].1.name()),
            Node::Product(factors) => {
                let pairs = factors.windows(2).filter(|pair| pair[1].0.is_implicit());
                pairs.for_each(|pair| self.visit_pair(&pair[0].1, &pair[1].1));
                if let [.., (_, operator), (link, last)] = &factors[..]
                    && let Some(name) = last.name().filter(|name| is_applied_to(operator, *link, name))
                {
                    self.operands.push(name);
                }
            }
            _ => {}
        }
    }

    fn visit_pair(&mut self, head: &'a Expr, next: &'a Expr) {
        if matches!(head.node, Node::Derivative(..)) {
            self.differentiated.extend(function_name(next).filter(|name| names::function(name).is_none()));
        }
        let (Some(name), Some(arguments)) = (head.postfix_chain().0.name(), next.arguments()) else { return };
        if names::is_derivative(name) || (name == "D" && arguments.len() > 1) {
            self.differentiated.extend(function_name(&arguments[0]));
            self.differentials.extend(arguments[1..].iter().flat_map(Expr::names));
        } else if let ([argument], false) = (arguments, names::is_callable(name)) {
            match &head.node {
                Node::Power(_, exponent) if exponent.bracketed_order().is_some() && argument.name().is_some() => {
                    self.differentiated.push(name)
                }
                Node::Power(..) | Node::Subscript(..) | Node::Factorial(_) => return,
                _ => {}
            }
            self.applied.push((name, argument));
        }
    }

    /// The unknown at the end of a name into which factors may have run, as in `xy'`.
    pub(super) fn last_symbol(&self, name: &'a str) -> &'a str {
        if names::is_indivisible(name) || !name.is_ascii() {
            return name;
        }
        let is_factor =
            |piece: &str| self.occurrences.contains_key(piece) || matches!(piece, "x" | "t" | "z" | "n" | "k" | "q");
        let is_ending = |at: &usize| {
            let (front, ending) = name.split_at(*at);
            let short = ending.len() == 1 && !ending.starts_with(|c: char| c.is_ascii_digit());
            let stands_alone = self.occurrences.contains_key(ending) && (short || names::greek(ending).is_some());
            (ending == "y" && name.len() <= 4)
                || (stands_alone && name.len() <= 3 + ending.len())
                || (short && names::split(front, &is_factor).is_some())
        };
        (1..name.len()).find(is_ending).map_or(name, |at| &name[at..])
    }

    pub(super) fn differentiated_unknown(&self) -> Result<Option<&'a str>> {
        let mut found: BTreeSet<_> = self.differentiated.iter().map(|name| self.last_symbol(name)).collect();
        found.retain(|name| !self.differentials.contains(name));
        one_unknown(found)
    }

    /// The unknown and the variable of `y_{xx}` or `y_x + y`, where subscripts cannot be indices.
    pub(super) fn differentiated_by_subscript(&self) -> Option<(&'a str, &'a str)> {
        let has_derivation =
            self.occurrences.keys().any(|name| name.starts_with(['D', '∂']) && names::generator(name).is_some());
        if self.subscripted.is_empty() || !self.differentiated.is_empty() || has_derivation {
            return None;
        }
        let is_shift = |argument: &&Expr| argument.bare().name().is_none() && !argument.names().is_empty();
        let (calls, uses, has_generator) = (self.calls(), self.uses(), self.has_generator());
        let stands_alone =
            |name: &str| uses.get(name).is_some_and(|count| *count > calls.get(name).map_or(0, Vec::len));
        if calls.iter().any(|(name, arguments)| arguments.iter().any(is_shift) && !stands_alone(name)) {
            return None;
        }
        self.subscripted.iter().find_map(|(name, subscript)| {
            let (name, (letter, count)) = (self.last_symbol(name), names::repeated_letter(subscript)?);
            let is_derivative =
                count > 1 || (names::is_listed("x t z", letter) && stands_alone(name) && !has_generator);
            (is_derivative && names::generator(name).is_none()).then_some((name, letter))
        })
    }

    /// The arguments and subscripts of each symbol.
    fn calls(&self) -> BTreeMap<&'a str, Vec<&'a Expr>> {
        let mut calls: BTreeMap<&str, Vec<&Expr>> = BTreeMap::new();
        self.applied
            .iter()
            .for_each(|(name, argument)| calls.entry(self.last_symbol(name)).or_default().push(argument));
        calls
    }

    /// How often each symbol occurs, alone or at the end of a longer name.
    fn uses(&self) -> BTreeMap<&'a str, usize> {
        let mut uses = BTreeMap::new();
        self.occurrences.iter().for_each(|(name, count)| *uses.entry(self.last_symbol(name)).or_default() += count);
        uses
    }

    /// In `a(n) = a(n-1) + a`, the brackets would all be factors if `a` were a parameter.
    pub(super) fn check_no_double_use(&self, unknown: Option<&str>) -> Result<()> {
        let is_call = |(name, argument): &&(&str, &Expr)| {
            let is_variable = |inner: &str| names::is_listed("n k x t z", inner) && inner != *name;
            argument.bare().name().is_some_and(is_variable)
                && !names::is_listed("n x", name)
                && names::generator(name).is_none()
        };
        let is_repeated = |name: &str| self.applied.iter().filter(|(other, _)| *other == name).count() > 1;
        match self.applied.iter().filter(is_call).take(20).find(|(name, _)| {
            unknown.is_none() && !self.has_generator() && self.subscripted.is_empty() && is_repeated(name)
        }) {
            Some((name, argument)) => {
                Err(Error::invalid(format!("{name} stands both as a function and as a number")).at(&argument.span))
            }
            None => Ok(()),
        }
    }

    /// The `w` of `(d^2/dz^2 + 1) w = 0`.
    pub(super) fn operand(&self) -> Option<&'a str> {
        let is_variable = |name: &str| {
            self.differentials.contains(&name)
                || (name == "z" && !["x", "t"].iter().any(|other| self.occurrences.contains_key(other)))
        };
        self.operands.iter().copied().find(|name| self.is_equation && !is_variable(name))
    }

    /// Whether a function is related to its derivatives or to its other values.
    pub(super) fn relates_a_function(&self) -> bool {
        let mut first_arguments = BTreeMap::new();
        let is_second = |(name, argument): &(&'a str, &'a Expr)| {
            let (name, inner) = (self.last_symbol(name), argument.names());
            let is_call = !inner.is_empty() && !inner.contains(&name) && !names::is_named_sequence(name);
            let is_plain = argument.bare().name().is_some_and(|name| !name.contains('q'));
            is_call && first_arguments.insert(name, is_plain).is_some_and(|was_plain| !(was_plain && is_plain))
        };
        !self.differentiated.is_empty()
            || !self.differentials.is_empty()
            || self.applied.iter().any(is_second)
            || self.differentiated_by_subscript().is_some()
    }

    /// Whether a function or a generator occurs, so that this is no constant.
    pub(super) fn has_function(&self) -> bool {
        let is_call = |(_, argument): &(&str, &Expr)| !argument.names().is_empty();
        self.relates_a_function() || self.applied.iter().any(is_call) || self.has_generator()
    }

    pub(super) fn has_generator(&self) -> bool {
        self.occurrences.keys().any(|name| names::generator(name).is_some())
    }

    /// A name that never occurs without an argument, such as `a` in `n*a(n + 1) = a(n)`.
    pub(super) fn applied_unknown(&self, notation: &Notation) -> Result<Option<&'a str>> {
        let (mut calls, uses) = (self.calls(), self.uses());
        let generator_names: Vec<_> = self
            .occurrences
            .keys()
            .filter(|name| names::generator(name).is_some() && !calls.contains_key(*name))
            .collect();
        calls.retain(|name, arguments| {
            let is_index = |argument: &&Expr| {
                argument
                    .names()
                    .iter()
                    .all(|inner| inner != name && (names::generator(inner).is_none() || inner.starts_with('Q')))
            };
            let plain_call = arguments.iter().any(|argument| argument.bare().name().is_some());
            let convincing = match names::generator(name) {
                Some(_) => arguments.len() > 1 && (plain_call || self.is_equation) || self.is_equation && plain_call,
                None => generator_names.is_empty() || (plain_call && self.is_equation),
            };
            uses.get(name).is_none_or(|count| arguments.len() >= *count)
                && arguments.iter().all(is_index)
                && arguments.iter().any(|a| !a.names().is_empty())
                && convincing
                && !notation.declares(name)
        });
        // A sequence with a name of its own is the unknown only if no other is.
        if calls.keys().any(|name| !names::is_named_sequence(name)) {
            calls.retain(|name, _| !names::is_named_sequence(name));
        }
        if calls.len() > 1 {
            let likely = |arguments: &Vec<&Expr>| arguments.len() > 1 || arguments[0].bare().name().is_some();
            if calls.values().any(likely) {
                calls.retain(|_, arguments| likely(arguments));
            }
        }
        one_unknown(calls.into_keys().collect())
    }

    /// The symbols that never occur without an argument, and have one like `n`, `2*n` or `n - 1`.
    pub(super) fn sequences(&self) -> Vec<&'a str> {
        fn is_index(expr: &Expr) -> bool {
            let is_number = |expr: &Expr| matches!(expr.node, Node::Number(_));
            match &expr.bare().node {
                Node::Sum(items) => {
                    matches!(&items[..], [(false, a), (_, b)] if is_index(a) && is_number(b) || is_number(a) && is_index(b))
                }
                Node::Product(items) => matches!(&items[..], [(_, a), (_, b)] if is_number(a) && b.name().is_some()),
                node => matches!(node, Node::Name(_)),
            }
        }
        let uses = self.uses();
        let is_sequence = |(name, arguments): &(&str, Vec<&Expr>)| {
            uses.get(name).is_none_or(|count| arguments.len() >= *count)
                && arguments.iter().any(|argument| is_index(argument))
                && !names::is_named_sequence(name)
        };
        self.calls().into_iter().filter(is_sequence).map(|(name, _)| name).collect()
    }

    /// The `y` of `D(y) = x*y`, where `name` is the `D`: a generator on a function, and not a function of `y`.
    pub(super) fn operand_in_brackets(&self, name: &str, notation: &Notation) -> Option<&'a str> {
        let arguments = self.calls().remove(name)?;
        let operand = arguments[0].bare().name()?;
        let is_function = (operand == "y" || names::is_listed(OPERANDS, operand)) && !notation.declares(operand);
        let is_only_argument = arguments.iter().all(|argument| argument.bare().name() == Some(operand))
            && !self.subscripted.contains(&(name, operand));
        (notation.is_generator(name) && is_function && is_only_argument).then_some(operand)
    }

    /// The variable that the derivatives, the generators or the arguments of the unknown name.
    pub(super) fn named_variable(&self, roles: &Roles, notation: &Notation) -> Result<Option<&'a str>> {
        let mut named: BTreeSet<&str> = self.differentials.iter().copied().collect();
        // An algebra's own name may end in any letter, as `Dq` does, and its operators are printed in x all the same.
        let is_free_here = |letter: &str| {
            self.occurrences.contains_key(letter) && !notation.constants.iter().any(|name| name == letter)
        };
        named.extend(self.occurrences.keys().filter_map(|name| {
            let (generator, suffix) = (roles.generators.get(*name)?, names::generator(name)?.1?);
            (*generator != Generator::Custom || is_free_here(suffix)).then_some(suffix)
        }));
        let of_generator = |(name, index): &(&'a str, &'a Expr)| {
            let inner = index.bare().name()?;
            let is_operand = roles.unknown.as_deref() == Some(inner) && !self.subscripted.contains(&(*name, inner));
            (roles.generators.contains_key(*name) && index.arguments().is_none() && !is_operand).then_some(inner)
        };
        named.extend(self.applied.iter().filter_map(of_generator));
        let is_unknown = |name: &str| roles.unknown.as_deref().is_some_and(|unknown| name.ends_with(unknown));
        // The subscript of `T_a` in a differential equation is a part of a constant's name.
        let constants: BTreeSet<_> = self.subscripted.iter().filter(|_| roles.subscripts_name_constants).collect();
        let is_argument = |(name, argument): &&(&'a str, &'a Expr)| {
            is_unknown(name) && !argument.bare().name().is_some_and(|index| constants.contains(&(*name, index)))
        };
        let arguments: Vec<_> = self.applied.iter().filter(is_argument).map(|(_, argument)| argument).collect();
        let is_product_with_q = |name: &&str| name.len() == 2 && name.contains('q');
        named.extend(
            arguments
                .iter()
                .filter_map(|argument| argument.bare().name())
                .filter(|name| !is_product_with_q(name) && !self.indices.contains(name)),
        );
        if named.is_empty() {
            let inner: BTreeSet<_> = arguments
                .iter()
                .flat_map(|argument| argument.names())
                .map(|name| if is_product_with_q(&name) { name.trim_matches('q') } else { name })
                .filter(|name| !matches!(*name, "q" | "") && !self.indices.contains(name))
                .collect();
            return Ok(["x", "n", "k", "t", "z"]
                .into_iter()
                .find(|name| inner.contains(name))
                .or(inner.first().copied()));
        }
        match Vec::from_iter(named)[..] {
            [a, b, ..] => {
                Err(Error::invalid(format!("both {a} and {b} are used as the variable; an equation has only one")))
            }
            ref at_most_one => Ok(at_most_one.first().copied()),
        }
    }

    /// The variable among the free names, by the customs of each kind of equation.
    pub(super) fn customary_variable(&self, roles: &Roles, notation: &Notation) -> Result<Option<&'static str>> {
        let mut usual_meanings = roles.generators.keys().filter_map(|name| names::generator(name));
        let shifts = notation.kind == Some(Kind::Shift)
            || usual_meanings.any(|(g, _)| matches!(g, Generator::Shift | Generator::Forward | Generator::Backward));
        let is_piece = |piece: &str| piece.len() == 1 || names::is_prefix_function(piece);
        let runs_into = |name: &str, letter: &str| {
            let is_product = !names::is_indivisible(name)
                && (!roles.style.writes_products || roles.unknown.as_deref() == Some(self.last_symbol_of(name)));
            is_product
                && (name.len() <= 4 || name.ends_with(letter))
                && !name.contains(|c: char| c.is_ascii_digit())
                && names::split(name, &is_piece).is_some_and(|pieces| pieces.contains(&letter))
        };
        let occurs = |letter: &&str| {
            let is_free = roles.unknown.as_deref() != Some(letter)
                && !roles.generators.contains_key(*letter)
                && !notation.constants.iter().any(|name| name == letter);
            is_free && self.occurrences.keys().any(|name| name == letter || runs_into(name, letter))
        };
        let customary: &[&[&str]] =
            if shifts { &[&["x"], &["n"], &["k"], &["t", "z", "m"]] } else { &[&["x"], &["t", "z"]] };
        for rank in customary {
            match rank.iter().copied().filter(occurs).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok(Some(only)),
                [a, b, ..] => {
                    return Err(Error::invalid(format!(
                        "it is ambiguous whether {a} or {b} is the variable; say which with --var"
                    )));
                }
            }
        }
        Ok(None)
    }

    fn last_symbol_of(&self, name: &str) -> &'a str {
        self.occurrences.get_key_value(name).map_or("", |(name, _)| self.last_symbol(name))
    }
}

/// Whether the expression is an operator, and the name after it could be its operand.
fn is_applied_to(expr: &Expr, link: Link, name: &str) -> bool {
    fn has_open_derivative(expr: &Expr) -> bool {
        match &expr.bare().postfix_chain().0.bare().node {
            Node::Derivative(..) => true,
            Node::Sum(items) => items.iter().any(|(_, item)| has_open_derivative(item)),
            Node::Product(factors) => factors.iter().any(|(_, factor)| has_open_derivative(factor)),
            _ => false,
        }
    }
    let has_generator = || expr.names().into_iter().any(|name| names::generator(name).is_some());
    let is_group = matches!(expr.postfix_chain().0.node, Node::Group(..));
    let is_letter = name.len() == 1 && !names::is_listed("x t n k", name) && names::generator(name).is_none();
    let is_function = names::is_listed(OPERANDS, name) || (is_letter && is_group && link.is_implicit());
    link != Link::Over && ((is_group && has_open_derivative(expr)) || (is_function && has_generator()))
}

fn one_unknown(found: BTreeSet<&str>) -> Result<Option<&str>> {
    match Vec::from_iter(found)[..] {
        [a, b, ..] => Err(Error::invalid(format!(
            "both {a} and {b} look like unknown functions; name one with --unknown, and write products with *"
        ))),
        ref at_most_one => Ok(at_most_one.first().copied()),
    }
}
