//! An answer, before it is written in one of the formats.

mod json;
mod page;
mod value;

use std::borrow::Cow;
use std::{fmt, io};

pub(super) use value::{Json, Keys, Later, Line, Pieces};

use crate::error::Result;
use crate::formula::{Formula, Notation};

/// How a [`Report`] is written.
///
/// # Example: write one answer for a program, a person and a paper
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Format, Request, commands};
///
/// let report = job::run(&Request::new(commands::Multiply::default(), ["D", "D + x"]), &Limits::default())?;
/// assert_eq!(report.render(Format::Json), "{\"operator\": \"D^2 + x*D + 1\"}\n");
/// assert!(report.render(Format::Text).ends_with("Product\n  D^2 + x*D + 1\n"));
/// assert!(report.render(Format::Latex).contains("D^{2} + x D + 1"));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// For people
    Text,
    /// One object on one line
    Json,
    /// A whole document
    Latex,
}

/// The answer to a [`Request`](super::Request). It holds numbers, and makes their text only while it is written.
///
/// With serde it is the JSON answer with one more key, `presentation`, so that it reads back whole. There an integer
/// beyond 64 bits is an object such as `{"$integer": "100000000000000000000"}`.
///
/// # Example: store an answer, and print it later
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Format, Report, Request, commands};
///
/// let report = job::run(&Request::new(commands::Multiply::default(), ["D", "x"]), &Limits::default())?;
/// let stored = serde_json::to_value(&report).unwrap();
/// assert_eq!(stored["operator"], "x*D + 1");
/// let again: Report = serde_json::from_value(stored).unwrap();
/// assert!(again.render(Format::Text).ends_with("Product\n  x*D + 1\n"));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Report {
    /// The JSON keys, and the lines of text that say the same thing.
    pub(super) keys: Keys,
    pub(super) lines: Vec<Line>,
    pub(super) warnings: Vec<String>,
    pub(super) plot: Option<String>,
}

impl Report {
    /// Writes the answer as a stream, in many small pieces. Under a [`Control`](crate::control::Control), that can be
    /// stopped too, and the report can then be written again. One that was read from bare JSON has only that format.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, format: Format, out: &mut dyn io::Write) -> io::Result<()> {
        if format == Format::Json || self.lines.is_empty() {
            return json::write(&self.keys, out);
        }
        page::write(&self.lines, format == Format::Latex, out)
    }

    /// What [`write`](Self::write) writes, as one string.
    pub fn render(&self, format: Format) -> String {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).expect("a vector takes any bytes");
        String::from_utf8(bytes).expect("only text is written")
    }

    /// Whether the job was stopped, so that this is only a part of the answer.
    pub fn is_partial(&self) -> bool {
        matches!(self.get("partial"), Some(Json::Bool(true)))
    }

    /// Doubts about how the input was read. No format includes them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The picture as SVG, if one was asked for.
    pub fn plot(&self) -> Option<&str> {
        self.plot.as_deref()
    }

    /// One line of a batch: the answer with its `warnings`, or `error` and `exit_code`, and the number of the `line`.
    pub fn record(outcome: Result<Self>, line: usize) -> Self {
        let mut record = outcome.unwrap_or_else(|error| {
            let mut record = Self::default();
            record.set("error", super::message(&error)).set("exit_code", usize::from(super::exit_code(&error)));
            record
        });
        if !record.warnings.is_empty() {
            record.set("warnings", Json::list(record.warnings.clone()));
        }
        record.set("line", line);
        record
    }

    /// Does the mathematics that was put off, so that writing is only printing.
    pub(super) fn settle(&self) {
        self.keys.iter().for_each(|(_, value)| value.settle());
    }

    /// Sets those of the keys to null that have no value yet.
    pub(super) fn leave_open(&mut self, keys: &[&'static str]) -> &mut Self {
        for key in keys {
            if self.get(key).is_none() {
                self.set(key, Json::Null);
            }
        }
        self
    }

    pub(super) fn set(&mut self, key: &'static str, value: impl Into<Json>) -> &mut Self {
        self.put(key.into(), value.into())
    }

    fn put(&mut self, key: Cow<'static, str>, value: Json) -> &mut Self {
        self.keys.retain(|(other, _)| *other != key);
        self.keys.push((key, value));
        self
    }

    pub(super) fn get(&self, key: &str) -> Option<&Json> {
        self.keys.iter().find(|(other, _)| *other == key).map(|(_, value)| value)
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.lines.push(Line::Heading(text.into()));
        self
    }

    pub(super) fn prose(&mut self, text: impl Into<String>) -> &mut Self {
        self.lines.push(Line::Prose(text.into()));
        self
    }

    pub(super) fn formula(
        &mut self,
        before: impl Into<String>,
        terms: impl Into<Pieces>,
        after: impl Into<String>,
    ) -> &mut Self {
        self.lines.push(Line::Formula(before.into(), terms.into(), after.into()));
        self
    }

    /// A line with a formula, which each format prints from the tree.
    pub(super) fn typeset(
        &mut self,
        before: impl Into<String>,
        formula: &Formula,
        after: impl Into<String>,
    ) -> &mut Self {
        let formula = formula.clone();
        self.typeset_later(before, move || formula.clone(), after)
    }

    /// As [`typeset`](Self::typeset), for a formula that is built only if the line is written.
    pub(super) fn typeset_later(
        &mut self,
        before: impl Into<String>,
        formula: impl Fn() -> Formula + Send + Sync + 'static,
        after: impl Into<String>,
    ) -> &mut Self {
        let formula = Later::new(formula);
        self.typeset_by(before, move |notation| formula.get().render(notation), after)
    }

    /// As [`typeset`](Self::typeset), for mathematics that has a layout of its own in each notation.
    pub(super) fn typeset_by(
        &mut self,
        before: impl Into<String>,
        render: impl Fn(Notation) -> String + Clone + Send + Sync + 'static,
        after: impl Into<String>,
    ) -> &mut Self {
        let texts = [(Notation::Text, render.clone()), (Notation::Latex, render)]
            .map(|(notation, render)| Later::new(move || render(notation)));
        self.lines.push(Line::Typeset(before.into(), texts, after.into()));
        self
    }

    /// A remark that both formats carry.
    pub(super) fn note(&mut self, text: impl Into<String>) -> &mut Self {
        let text = text.into();
        self.add_notes(vec![text.replace('$', "").into()]);
        self.prose(text)
    }

    fn add_notes(&mut self, new: Vec<Json>) {
        match self.keys.iter_mut().find(|(key, _)| *key == "notes") {
            Some((_, Json::List(notes))) => notes.extend(new),
            _ => self.keys.push(("notes".into(), Json::List(new))),
        }
    }

    pub(super) fn append(&mut self, other: Self) -> &mut Self {
        for (key, value) in other.keys {
            match value {
                Json::List(notes) if key == "notes" => self.add_notes(notes),
                value => _ = self.put(key, value),
            }
        }
        self.lines.extend(other.lines);
        self
    }

    /// Appends the other's lines, and its keys as one object.
    pub(super) fn nest(&mut self, key: &'static str, other: Self) -> &mut Self {
        self.lines.extend(other.lines);
        self.set(key, Json::Object(other.keys))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys: Vec<_> = self.keys.iter().map(|(key, _)| key).collect();
        f.debug_struct("Report").field("keys", &keys).field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
