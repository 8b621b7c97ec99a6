//! The commands that take a formula: choosing its variable, its range and its field.

use super::Locate;
use super::fields::{self, Ground};
use super::session::Session;
use crate::Tower;
use crate::error::{Error, Result};
use crate::formula::{Binder, Formula, Function, Node};
use crate::syntax::{Expression, LowerBound};

/// The names that make a formula a sequence.
pub(super) const INDICES: [&str; 3] = ["n", "k", "m"];
const CONTINUOUS: [&str; 3] = ["x", "z", "t"];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) is_index: bool,
}

pub(super) struct Written<'a> {
    session: &'a Session<'a>,
    text: &'a str,
    pub(super) expression: Expression,
    /// The value of `--q`.
    q: Option<Formula>,
}

impl<'a> Written<'a> {
    pub(super) fn read(session: &'a Session<'a>, text: &'a str, variable: Option<&str>) -> Result<Self> {
        let roots: Vec<_> = session.extensions().iter().map(|(name, _)| name.clone()).collect();
        let expression = Expression::read(text, variable, &roots, session.limits()).within(text)?;
        session.progress.warn(&expression.warnings);
        let q = session.request.q.as_ref().map(|q| session.formula(q, None, &[])?.formula.normalized().within(q));
        Ok(Self { session, text, expression, q: q.transpose()? })
    }

    /// The formula, or the two sides.
    pub(super) fn sides(&self, variable: &Variable) -> Result<Vec<Formula>> {
        self.sides_in(variable.is_index.then_some(variable.name.as_str()).as_slice())
    }

    /// The same with these names for integers.
    pub(super) fn sides_in(&self, indices: &[&str]) -> Result<Vec<Formula>> {
        let sides = self.expression.formulas_in(indices).within(self.text)?;
        Ok(sides
            .into_iter()
            .map(|side| self.q.as_ref().map_or_else(|| side.clone(), |q| side.substitute("q", q)))
            .collect())
    }

    pub(super) fn only(&self, variable: &Variable) -> Result<Formula> {
        let [only] =
            self.sides(variable)?.try_into().map_err(|_| Error::invalid("expected one formula, with no = in it"))?;
        Ok(only)
    }

    /// The free names, but for the roots of extensions.
    pub(super) fn symbols(&self) -> Result<Vec<String>> {
        let sides = self.sides(&Variable { name: String::new(), is_index: false })?;
        let mut names: Vec<_> = sides.iter().flat_map(Formula::symbols).collect();
        names.retain(|name| self.session.extensions().iter().all(|(root, _)| root != name));
        names.sort();
        names.dedup();
        Ok(names)
    }

    /// The names to try as the variable: the given one, or else an index and the customary continuous ones. The index
    /// comes first if it is preferred, or stands where only an integer can. `is_index` is the kind that was asked for.
    pub(super) fn variables(&self, is_index: Option<bool>, prefers_index: bool) -> Result<Vec<Variable>> {
        let (symbols, counters) = (self.symbols()?, self.counters()?);
        let counts = |name: &str| counters.iter().any(|own| own == name);
        let named = |name: &str| Variable {
            name: name.to_owned(),
            is_index: is_index.unwrap_or(INDICES.contains(&name) || counts(name)),
        };
        // A range picks the variable, unless another name has to be an index.
        let bounded: Vec<_> = self.expression.bounds.iter().map(|bound| &bound.name).collect();
        let ranged = match bounded[..] {
            [only] if counters.is_empty() || counts(only) => Some(only),
            _ => None,
        };
        if let Some(given) = self.session.request.var.as_ref().or(ranged) {
            return Ok(vec![named(given)]);
        }
        let is_shown = |name: &&str| symbols.iter().any(|own| own == name);
        let customary = || INDICES.into_iter().filter(is_shown);
        let counted = customary().chain(symbols.iter().map(String::as_str)).find(|name| counts(name));
        let index = counted.or(customary().next());
        let mut names: Vec<_> = CONTINUOUS.into_iter().filter(|name| is_shown(name) && Some(*name) != index).collect();
        let place = if is_index.unwrap_or(prefers_index || counted.is_some()) { 0 } else { names.len() };
        names.splice(place..place, index);
        match (&names[..], &symbols[..]) {
            ([first, ..], _) if is_index.is_some() => Ok(vec![named(first)]),
            ([_, ..], _) => Ok(names.into_iter().map(named).collect()),
            (_, []) => Ok(vec![named(if is_index == Some(true) { "n" } else { "x" })]),
            (_, [only]) => Ok(vec![named(only)]),
            _ => Err(Error::invalid(format!(
                "it is not clear which of {} is the variable; name it with --var",
                symbols.join(", ")
            ))),
        }
    }

    /// The first index that the text or `--start` allows. For a function, there is one if the text says `x > 0`.
    pub(super) fn bound(&self, variable: &Variable, start: Option<i64>) -> Result<Option<i64>> {
        let (own, others): (Vec<&LowerBound>, Vec<_>) =
            self.expression.bounds.iter().partition(|bound| bound.name == variable.name);
        let unused = |bound: &&LowerBound| format!("the range of {} is not used: parameters are generic", bound.name);
        let mut warnings: Vec<_> = others.iter().map(unused).collect();
        if variable.is_index && start.is_none() && CONTINUOUS.contains(&variable.name.as_str()) {
            warnings.push(format!("{} is taken for an integer", variable.name));
        }
        self.session.progress.warn(&warnings);
        match own.into_iter().max_by_key(|bound| (bound.first(), bound.value)) {
            None => Ok(start),
            Some(_) if start.is_some() => {
                Err(Error::invalid("give the first index in the text or with --start, not both"))
            }
            Some(bound) if variable.is_index || bound.value == 0 => Ok(Some(bound.first())),
            Some(bound) => Err(Error::unsupported(format!(
                "the only range of a function is {} > 0; for an index, use --start",
                bound.name
            ))),
        }
    }

    /// The names in a bound of a sum or product, or in the index of a classical sequence.
    fn counters(&self) -> Result<Vec<String>> {
        let counted = |part: &Formula| match part.node() {
            Node::Bound(Binder::Sum | Binder::Product, _, operands) => operands[1..].to_vec(),
            Node::Call(Function::Fibonacci | Function::Lucas | Function::Harmonic | Function::Cases, z) => {
                z[..1].to_vec()
            }
            Node::Call(Function::QPochhammer, z) => z[2..].to_vec(),
            _ => Vec::new(),
        };
        let sides = self.expression.formulas(None).within(self.text)?;
        let parts = sides.iter().flat_map(|side| side.parts(&|part| !counted(part).is_empty()));
        Ok(parts.flat_map(|part| counted(&part)).flat_map(|index| index.symbols()).collect())
    }

    /// The field of the extensions and of all other names than the variable.
    pub(super) fn field(&self, variable: &Variable) -> Result<Tower<Ground>> {
        if self.session.extensions().iter().any(|(root, _)| *root == variable.name) {
            return Err(Error::invalid(format!("{} is both the variable and the root of an extension", variable.name)));
        }
        fields::require_no_generator(&self.symbols()?, if variable.is_index { "S" } else { "D" })?;
        fields::tower(self.session, self.symbols()?.into_iter().filter(|name| *name != variable.name))
    }

    /// The base of a q-recurrence: the value of `--q`, or else the symbol.
    pub(super) fn q(&self) -> Formula {
        self.q.clone().unwrap_or_else(|| Formula::symbol("q"))
    }
}
