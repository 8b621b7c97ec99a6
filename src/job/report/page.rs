//! Writing a report's lines as text or as LaTeX.

use std::fmt::Display;
use std::io::{self, Write};

use super::Line;

pub(super) fn write(lines: &[Line], latex: bool, out: &mut dyn Write) -> io::Result<()> {
    if latex {
        writeln!(out, "\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\begin{{document}}\n\\raggedright")?;
    }
    Page { latex, started: false, out }.lines(lines)?;
    if latex { writeln!(out, "\\end{{document}}") } else { Ok(()) }
}

struct Page<'a> {
    latex: bool,
    started: bool,
    out: &'a mut dyn Write,
}

fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '^' | '~' => format!("\\{c}{{}}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
        '-' => "{-}".to_owned(),
        '…' => "\\dots{}".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("U{:04X}", c as u32),
    };
    text.chars().map(escaped).collect()
}

fn math(text: &str) -> String {
    crate::syntax::latex(text).unwrap_or_else(|_| format!("\\text{{{}}}", escape(text)))
}

impl Page<'_> {
    fn prose(&self, text: &str) -> String {
        let part = |(i, part): (usize, &str)| match (self.latex, i % 2) {
            (false, _) => part.to_owned(),
            (true, 0) => escape(part),
            (true, _) => format!("${}$", math(part)),
        };
        text.split('$').enumerate().map(part).collect()
    }

    fn formula(&mut self, before: &str, formula: &dyn Display, after: &str) -> io::Result<()> {
        let (before, after) = (self.prose(before), self.prose(after));
        if self.latex {
            // A space keeps two formulas in a row from reading as TeX's display delimiter.
            writeln!(self.out, "{before} ${formula}$ {after}\\par")
        } else {
            writeln!(self.out, "  {before}{formula}{after}")
        }
    }

    fn lines(&mut self, lines: &[Line]) -> io::Result<()> {
        let [indent, end] = if self.latex { ["", "\\par"] } else { ["  ", ""] };
        for line in lines {
            match line {
                Line::Heading(text) if self.latex => writeln!(self.out, "\n\\subsection*{{{}}}", self.prose(text))?,
                Line::Heading(text) => {
                    writeln!(self.out, "{}{}", if self.started { "\n" } else { "" }, self.prose(text))?
                }
                Line::Prose(text) if text.is_empty() => writeln!(self.out)?,
                Line::Prose(text) => writeln!(self.out, "{indent}{}{end}", self.prose(text))?,
                Line::Formula(before, terms, after) => {
                    let terms = if self.latex { terms.map(|_, term| math(&term)) } else { terms.clone() };
                    self.formula(before, &terms, after)?;
                }
                Line::Typeset(before, texts, after) => {
                    self.formula(before, texts[usize::from(self.latex)].get(), after)?
                }
                Line::Rows(rows) => {
                    let rows = if self.latex { rows.map(|_, row| format!("${}$", math(&row))) } else { rows.clone() };
                    rows.texts().try_for_each(|row| writeln!(self.out, "{indent}{row}{end}"))?;
                }
                Line::Later(lines) => self.lines(lines.get())?,
            }
            self.started = true;
        }
        Ok(())
    }
}
