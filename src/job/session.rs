//! What one run of a command works with: its texts, its options, and what it has noticed so far.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use super::notation::outside_brackets;
use super::report::Report;
use super::{Locate, Progress, Request, generic};
use crate::error::{Error, Result};
use crate::syntax::{Formula, Input, Kind, Notation};
use crate::{Field, Limits};

pub(super) struct Session<'a> {
    pub(super) request: &'a Request,
    pub(super) texts: &'a [String],
    pub(super) progress: &'a Progress,
    limits: &'a Limits,
    /// The name of each adjoined root, and its polynomial.
    extensions: Vec<(String, String)>,
    parameters: OnceCell<Vec<String>>,
}

/// A formula, and the text in which its errors have their place.
#[derive(Clone)]
pub(super) struct Written {
    pub(super) formula: Formula,
    pub(super) text: String,
}

impl Written {
    pub(super) fn value<K: Field>(&self, k: &K) -> Result<K::Element> {
        self.formula.value(k).within(&self.text)
    }
}

impl<'a> Session<'a> {
    pub(super) fn new(request: &'a Request, limits: &'a Limits, progress: &'a Progress) -> Result<Self> {
        let mut extensions: Vec<(String, String)> = Vec::new();
        for text in &request.extension {
            // The root is the first new name; any others are parameters.
            let mut names = Formula::read(text, None, &[], limits).within(text)?.parameters();
            names.retain(|name| extensions.iter().all(|(known, _)| known != name));
            let name = names.into_iter().min_by_key(|name| text.find(name.as_str()));
            extensions.push((
                name.ok_or_else(|| Error::invalid(format!("--extension {text} names no new root")))?,
                text.clone(),
            ));
        }
        Ok(Self { request, texts: &request.inputs, progress, limits, extensions, parameters: OnceCell::new() })
    }

    pub(super) fn limits(&self) -> &Limits {
        self.limits
    }

    pub(super) fn extensions(&self) -> &[(String, String)] {
        &self.extensions
    }

    pub(super) fn tell_extensions(&self, report: &mut Report) -> Result<()> {
        for (_, minimal) in &self.extensions {
            report.prose(format!("where ${} = 0$", self.formula(minimal, None, &[])?.formula));
        }
        Ok(())
    }

    /// The transcendental symbols of the field.
    pub(super) fn parameters(&self) -> &[String] {
        self.parameters.get().map_or(&[], Vec::as_slice)
    }

    pub(super) fn set_parameters(&self, names: Vec<String>) {
        self.parameters.get_or_init(|| names);
    }

    /// Keeps an answer for the case that the run is stopped. What `missing` names is null in it, unless it is known.
    pub(super) fn offer(&self, so_far: &Report, missing: &[&'static str]) {
        let mut report = so_far.clone();
        report.leave_open(missing).append(generic::preface(self, self.parameters()));
        self.progress.offer(report);
    }

    pub(super) fn expect_inputs(&self, count: RangeInclusive<usize>) -> Result<()> {
        let least = count.start();
        let wanted = if least == count.end() { least.to_string() } else { format!("at least {least}") };
        let message =
            format!("this command takes {wanted} input(s), but has {}; put each one in quotes", self.texts.len());
        if count.contains(&self.texts.len()) { Ok(()) } else { Err(Error::invalid(message)) }
    }

    pub(super) fn formula(&self, text: &str, variable: Option<&str>, symbols: &[&str]) -> Result<Written> {
        self.adopt(Formula::read(text, variable, symbols, self.limits).within(text)?, text)
    }

    /// Takes note of the warnings of a formula that was read from `text`, and gives q its value.
    pub(super) fn adopt(&self, mut formula: Formula, text: &str) -> Result<Written> {
        self.progress.warn(formula.warnings());
        if let Some(q) = self.request.q.as_ref().filter(|q| *q != text) {
            formula.substitute("q", &Formula::read(q, None, &[], self.limits).within(q)?);
        }
        Ok(Written { formula, text: text.to_owned() })
    }

    /// The formulas in a list such as `1, 2/3, a` or `[1, 2]`.
    pub(super) fn formulas(&self, list: &str) -> Result<Vec<Written>> {
        let list = list.trim();
        let list = ["[]", "{}"]
            .iter()
            .find_map(|pair| list.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]))
            .unwrap_or(list);
        list.split_terminator(outside_brackets(",;")).map(|item| self.formula(item, None, &[])).collect()
    }

    /// What the options say about the notation of an equation.
    pub(super) fn notation(&self) -> Notation {
        let Request { var, unknown, commutative, .. } = self.request;
        let constants = self.extensions.iter().map(|(name, _)| name.clone()).collect();
        Notation {
            variable: var.clone(),
            unknown: unknown.clone(),
            commutative: *commutative,
            constants,
            ..Notation::default()
        }
    }

    /// Reads all the texts as equations or operators of one kind in one variable. The `constants` are no parameters.
    pub(super) fn inputs(&self, start: Option<i64>, constants: &[&str]) -> Result<(Vec<Input>, Option<Kind>)> {
        let mut notation = Notation { start, ..self.notation() };
        notation.constants.extend(constants.iter().map(|name| (*name).to_owned()));
        let read = |text: &String, notation: &Notation| Input::read(text, notation, self.limits).within(text);
        let mut inputs = self.texts.iter().map(|text| read(text, &notation)).collect::<Result<Vec<_>, _>>()?;
        notation.kind = inputs.iter().find_map(Input::kind);
        for (input, text) in inputs.iter_mut().zip(self.texts).filter(|(input, _)| input.kind() != notation.kind) {
            if input.kind().is_some() {
                return Err(Error::invalid("the inputs mix different kinds of operators, but must share one algebra"));
            }
            *input = read(text, &notation)?;
        }
        let shown = inputs.iter().filter(|input| input.shows_variable());
        notation.variable = shown
            .min_by_key(|input| (input.variable() != "x", input.kind().is_none()))
            .map(|input| input.variable().to_owned());
        for (input, text) in inputs.iter_mut().zip(self.texts) {
            if notation.variable.as_ref().is_some_and(|variable| variable != input.variable()) {
                *input = read(text, &notation)?;
            }
            self.progress.warn(input.warnings());
        }
        if notation.constants.iter().any(|name| name == inputs[0].variable()) {
            return Err(Error::invalid(format!(
                "{} is both the variable and the root of an extension",
                inputs[0].variable()
            )));
        }
        Ok((inputs, notation.kind))
    }
}
