//! The commands of LaTeX, as tokens.

use std::ops::Range;

use super::lexer::Lexer;
use super::tokens::{Gap, Symbol};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::roles::names::{self, is_listed};

const SIZES: &str = "big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr middle";
/// Commands that change only the look of what follows.
const LAYOUT: &str = "displaystyle textstyle scriptstyle nonumber notag rm sf it bf boxed fbox mathstrut strut hfill \
    enspace thinspace space large Large small allowbreak";
/// Commands whose argument is no part of the formula.
const ANNOTATIONS: &str = "label tag hspace vspace phantom vphantom hphantom color textcolor";
/// Commands whose argument is read as it stands.
const FONTS: &str = "mathrm mathit mathbf mathsf mathbb mathcal mathscr boldsymbol bm operatorname text textrm textit \
    textbf textnormal emph mbox hbox";

impl Lexer<'_> {
    /// The text in the braces after a command, or the one character after it.
    fn argument(&mut self) -> Range<usize> {
        self.take_while(|c| c == ' ');
        let start = self.position;
        if !self.take("{") {
            self.position = (start + 1).min(self.characters.len());
            if self.characters.get(start).is_some_and(|(c, _)| *c == '\\') {
                self.take_while(|c| c.is_ascii_alphabetic());
            }
            return start..self.position;
        }
        self.take_while(|c| c != '}');
        let inside = start + 1..self.position;
        self.take("}");
        inside
    }

    fn argument_text(&mut self) -> String {
        let inside = self.argument();
        self.characters[inside].iter().map(|(c, _)| *c).filter(|c| !" \\".contains(*c)).collect()
    }

    /// What follows a backslash.
    pub(super) fn command(&mut self, start: usize) -> Result<()> {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        let symbol = match name.as_str() {
            "" => return self.escaped_character(start),
            "left" | "right" => return self.delimiter(start, name == "left"),
            "begin" | "end" => return self.environment(start, name == "begin"),
            "limits" | "nolimits" => return Ok(()),
            "quad" | "qquad" | "newline" => return self.skip(Gap::Line),
            "lfloor" | "lceil" => return self.open_function(start, if name == "lfloor" { "floor" } else { "ceiling" }),
            "dot" | "ddot" | "dddot" => {
                let letters = self.argument_text();
                if letters.is_empty() || !letters.chars().all(char::is_alphabetic) {
                    return Err(Error::invalid("expected a name under the dots"));
                }
                self.push(start, Symbol::Name(letters));
                Symbol::Primes(name.len() - 2)
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" | "ifrac" | "nicefrac" | "sfrac" => {
                return self.with_two_arguments(start, Symbol::Sign('÷'));
            }
            "binom" | "dbinom" | "tbinom" => return self.with_two_arguments(start, Symbol::Name("binom".to_owned())),
            _ if is_listed(SIZES, &name) => {
                self.take_while(|c| c == ' ');
                self.take(".");
                return Ok(());
            }
            _ if is_listed(LAYOUT, &name) => return self.skip(Gap::Space),
            _ if is_listed(ANNOTATIONS, &name) => {
                self.take("*");
                self.argument();
                return self.skip(Gap::Space);
            }
            _ if is_listed(FONTS, &name) => {
                let inside = self.argument();
                if inside.end < self.position {
                    self.characters[inside.end].0 = ' ';
                }
                self.position = inside.start;
                return Ok(());
            }
            _ => plain_symbol(&name)
                .ok_or_else(|| Error::invalid(format!("the LaTeX command \\{name} is not understood")))?,
        };
        self.push(start, symbol);
        Ok(())
    }

    /// `\right.` is a closing bracket that is not shown.
    fn delimiter(&mut self, start: usize, opens: bool) -> Result<()> {
        self.take_while(|c| c == ' ');
        let bracket = self.peek(usize::from(self.peek(0) == '\\'));
        let is_hidden = self.take(".");
        if opens {
            self.delimiters.push(bracket);
        } else if self.delimiters.pop() == Some('{') && is_hidden {
            self.push(start, Symbol::Sign('}'));
        }
        Ok(())
    }

    fn environment(&mut self, start: usize, opens: bool) -> Result<()> {
        let name = self.argument_text();
        if name.contains("matrix") {
            return Err(Error::unsupported("matrices are not read"));
        }
        if opens && matches!(name.as_str(), "array" | "alignat" | "alignat*" | "alignedat") {
            self.argument();
        }
        let follows_equals =
            self.tokens.iter().rev().take(2).find(|token| !token.is("{")).is_some_and(|token| token.is("=≔"));
        let is_table = name.ends_with("cases") || name == "array";
        if is_table && if opens { follows_equals } else { self.in_cases } {
            self.in_cases = opens;
            self.push(start, Symbol::Sign(if opens { '⟦' } else { '⟧' }));
        }
        self.skip(Gap::Space)
    }

    /// `\frac12` and `\binom nk` have two arguments of one character each.
    fn with_two_arguments(&mut self, start: usize, command: Symbol) -> Result<()> {
        self.push(start, command);
        for _ in 0..2 {
            self.take_while(|c| c == ' ');
            let (at, c) = (self.position, self.peek(0));
            let symbol = match c.to_digit(10) {
                Some(digit) => Symbol::Number(Box::new(Rationals.integer(digit.into()))),
                None if c.is_ascii_alphabetic() => Symbol::Name(c.to_string()),
                None => break,
            };
            self.position += 1;
            [Symbol::Sign('{'), symbol, Symbol::Sign('}')].into_iter().for_each(|symbol| self.push(at, symbol));
        }
        Ok(())
    }

    fn escaped_character(&mut self, start: usize) -> Result<()> {
        let c = self.peek(0);
        if self.take("[Prime]") {
            self.push(start, Symbol::Primes(1));
            return Ok(());
        }
        // Mathematica writes the letter nu as \[Nu].
        let word: String = (1..12).map(|i| self.peek(i)).take_while(char::is_ascii_alphabetic).collect();
        if let Some(letter) =
            names::greek(&word.to_lowercase()).filter(|_| c == '[' && self.peek(word.len() + 1) == ']')
        {
            self.position += word.len() + 2;
            self.push(start, Symbol::Name(letter.to_owned()));
            return Ok(());
        }
        self.position += 1;
        match c {
            '{' | '}' => self.push(start, Symbol::Sign(c)),
            '*' => self.push(start, Symbol::Sign('*')),
            '\\' => self.new_row(start),
            _ if "()[]".contains(c) => self.skip(Gap::Line)?,
            _ if ",;:!>/ \n".contains(c) => self.skip(Gap::Space)?,
            _ => return Err(Error::invalid("unexpected backslash")),
        }
        Ok(())
    }

    /// `\\`, with any distance after it, as in `[2pt]`.
    fn new_row(&mut self, start: usize) {
        let distance: String = (0..10).map(|i| self.peek(i)).take_while(|c| *c != ']').collect();
        if distance.starts_with('[') && ["pt", "em", "ex", "mm", "cm"].iter().any(|unit| distance.ends_with(unit)) {
            self.position = (self.position + distance.chars().count() + 1).min(self.characters.len());
        }
        if self.in_cases {
            self.push(start, Symbol::Sign(';'));
        }
        self.gap = Gap::Line;
    }
}

/// A command that is one token.
fn plain_symbol(command: &str) -> Option<Symbol> {
    let name = |name: &str| Symbol::Name(name.to_owned());
    Some(match command {
        "cdot" | "times" | "ast" => Symbol::Sign('*'),
        "div" => Symbol::Sign('/'),
        "ge" | "geq" | "geqslant" => Symbol::Sign('≥'),
        "le" | "leq" | "leqslant" => Symbol::Sign('≤'),
        "gt" => Symbol::Sign('>'),
        "lt" => Symbol::Sign('<'),
        "ne" | "neq" => Symbol::Sign('≠'),
        "in" => Symbol::Sign('∈'),
        "sim" => Symbol::Sign('~'),
        "to" | "rightarrow" => Symbol::Sign('→'),
        "coloneqq" => Symbol::Sign('≔'),
        "colon" => Symbol::Sign(':'),
        "vert" => Symbol::Sign('|'),
        "lbrace" => Symbol::Sign('{'),
        "rbrace" => Symbol::Sign('}'),
        "dots" | "ldots" | "cdots" | "dotsc" | "dotsb" => Symbol::Sign('…'),
        "rfloor" | "rceil" => Symbol::Sign(')'),
        "over" => Symbol::Sign('⁄'),
        "choose" => Symbol::Sign('⑀'),
        "prime" => Symbol::Primes(1),
        "partial" => name("∂"),
        "infty" => name("infinity"),
        "sum" => name("Sum"),
        "prod" => name("Product"),
        "mod" | "bmod" | "pmod" => name("mod"),
        "forall" => name("for"),
        _ if command == "nabla"
            || names::greek(command).is_some()
            || names::function(command).or(names::rarer_function(command)).is_some() =>
        {
            name(command)
        }
        _ => return None,
    })
}
