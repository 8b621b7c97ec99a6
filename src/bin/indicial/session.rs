//! What one run of a command works with: its texts, its options, and what it has noticed so far.

use std::cell::{OnceCell, RefCell};
use std::time::Instant;

use indicial::syntax::{Formula, Input, Kind, Notation};
use indicial::{Field, Limits};

use crate::args::Cli;
use crate::failure::{Failure, Locate};

pub struct Session<'a> {
    pub cli: &'a Cli,
    pub texts: &'a [String],
    limits: Limits,
    /// The name of each adjoined root, and its polynomial.
    extensions: Vec<(String, String)>,
    parameters: OnceCell<Vec<String>>,
    warnings: RefCell<Vec<String>>,
    read_at: OnceCell<Instant>,
    computed_at: OnceCell<Instant>,
}

/// A formula, and the text in which its errors have their place.
#[derive(Clone)]
pub struct Written {
    pub formula: Formula,
    pub text: String,
}

impl Written {
    pub fn value<K: Field>(&self, k: &K) -> Result<K::Element, Failure> {
        self.formula.value(k).within(&self.text)
    }
}

impl<'a> Session<'a> {
    pub fn new(cli: &'a Cli, texts: &'a [String]) -> Result<Self, Failure> {
        let limits = cli.limits.value();
        let mut extensions: Vec<(String, String)> = Vec::new();
        for text in &cli.extension {
            // The root is the first new name; any others are parameters.
            let mut names = Formula::read(text, None, &[], &limits).within(text)?.parameters();
            names.retain(|name| extensions.iter().all(|(known, _)| known != name));
            let name = names.into_iter().min_by_key(|name| text.find(name.as_str()));
            extensions.push((
                name.ok_or_else(|| Failure::invalid(format!("--extension {text} names no new root")))?,
                text.clone(),
            ));
        }
        let (parameters, warnings, read_at, computed_at) = Default::default();
        Ok(Self { cli, texts, limits, extensions, parameters, warnings, read_at, computed_at })
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn extensions(&self) -> &[(String, String)] {
        &self.extensions
    }

    /// The transcendental symbols of the field.
    pub fn parameters(&self) -> &[String] {
        self.parameters.get().map_or(&[], Vec::as_slice)
    }

    pub fn set_parameters(&self, names: Vec<String>) {
        self.parameters.get_or_init(|| names);
    }

    pub fn warn(&self, warnings: &[String]) {
        let mut all = self.warnings.borrow_mut();
        let new: Vec<_> = warnings.iter().filter(|warning| !all.contains(warning)).cloned().collect();
        all.extend(new);
    }

    pub fn warnings(&self) -> Vec<String> {
        self.warnings.borrow().clone()
    }

    /// Marks the moment at which reading ends and computing starts.
    pub fn done_reading(&self) {
        self.read_at.get_or_init(Instant::now);
    }

    /// Marks the moment at which the answer stands, and returns it. Freeing the parsed text comes after that.
    pub fn done_computing(&self) -> Instant {
        *self.computed_at.get_or_init(Instant::now)
    }

    pub fn read_at(&self) -> Option<Instant> {
        self.read_at.get().copied()
    }

    /// Fails unless there are between `least` and `most` inputs.
    pub fn expect_inputs(&self, least: usize, most: usize) -> Result<(), Failure> {
        let wanted = if least == most { least.to_string() } else { format!("at least {least}") };
        let message =
            format!("this command takes {wanted} input(s), but has {}; put each one in quotes", self.texts.len());
        if (least..=most).contains(&self.texts.len()) { Ok(()) } else { Err(Failure::invalid(message)) }
    }

    pub fn formula(&self, text: &str, variable: Option<&str>, symbols: &[&str]) -> Result<Written, Failure> {
        self.adopt(Formula::read(text, variable, symbols, &self.limits).within(text)?, text)
    }

    /// Takes note of the warnings of a formula that was read from `text`, and gives q its value.
    pub fn adopt(&self, mut formula: Formula, text: &str) -> Result<Written, Failure> {
        self.warn(formula.warnings());
        if let Some(q) = self.cli.q.as_ref().filter(|q| *q != text) {
            formula.substitute("q", &Formula::read(q, None, &[], &self.limits).within(q)?);
        }
        Ok(Written { formula, text: text.to_owned() })
    }

    /// The formulas in a list such as `1, 2/3, a` or `[1, 2]`.
    pub fn formulas(&self, list: &str) -> Result<Vec<Written>, Failure> {
        let list = list.trim();
        let list = ["[]", "{}"]
            .iter()
            .find_map(|pair| list.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]))
            .unwrap_or(list);
        let mut depth = 0;
        let is_separator = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0 && ",;".contains(c)
        };
        list.split_terminator(is_separator).map(|item| self.formula(item, None, &[])).collect()
    }

    /// Reads all the texts as equations or operators of one kind in one variable.
    pub fn inputs(&self) -> Result<(Vec<Input>, Option<Kind>), Failure> {
        let mut notation = Notation::default();
        (notation.variable, notation.unknown, notation.commutative) =
            (self.cli.var.clone(), self.cli.unknown.clone(), self.cli.commutative);
        notation.constants = self.extensions.iter().map(|(name, _)| name.clone()).collect();
        let read = |text: &String, notation: &Notation| Input::read(text, notation, &self.limits).within(text);
        let mut inputs = self.texts.iter().map(|text| read(text, &notation)).collect::<Result<Vec<_>, _>>()?;
        notation.kind = inputs.iter().find_map(Input::kind);
        for (input, text) in inputs.iter_mut().zip(self.texts).filter(|(input, _)| input.kind() != notation.kind) {
            if input.kind().is_some() {
                return Err(Failure::invalid(
                    "the inputs mix different kinds of operators, but must share one algebra",
                ));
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
            self.warn(input.warnings());
        }
        if notation.constants.iter().any(|name| name == inputs[0].variable()) {
            return Err(Failure::invalid(format!(
                "{} is both the variable and the root of an extension",
                inputs[0].variable()
            )));
        }
        Ok((inputs, notation.kind))
    }
}
