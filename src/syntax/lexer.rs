//! From characters to tokens. Unicode and LaTeX spellings become the same tokens as the plain ones.

use std::ops::Range;

use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::names;
use super::surroundings::{self, Located};
use crate::control::{Limit, Limits, checkpoint};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::integer::Integer;
use crate::rationals::Rationals;

pub(super) type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbol {
    Number(Box<BigRational>),
    Name(String),
    /// An operator or a bracket, in ASCII; also `≥`, `≤`, `≔`, and `÷` for `\frac`.
    Sign(char),
    Primes(usize),
    /// `d^order/d variable^order`.
    Derivative(String, usize),
}

/// What stands between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) span: Span,
    pub(super) gap: Gap,
}

const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏˣᵗᵐᵛ", "0123456789+-()nikxtmv");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₓₜₘ", "0123456789+-()nijkxtm");
const FRACTIONS: [(char, i64, i64); 9] = [
    ('½', 1, 2),
    ('⅓', 1, 3),
    ('⅔', 2, 3),
    ('¼', 1, 4),
    ('¾', 3, 4),
    ('⅕', 1, 5),
    ('⅙', 1, 6),
    ('⅛', 1, 8),
    ('⅜', 3, 8),
];

fn plain_script((scripts, plain): (&str, &str), c: char) -> Option<char> {
    if c.is_ascii() {
        None
    } else {
        scripts.chars().zip(plain.chars()).find(|(script, _)| *script == c).map(|(_, plain)| plain)
    }
}

/// The ordinary character for a typographic one; `None` for one that cannot be seen.
fn plain(c: char) -> Option<char> {
    Some(match c {
        _ if c.is_ascii() => c,
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '﹣' => '-',
        '·' | '⋅' | '×' | '∗' | '∙' | '•' => '*',
        '÷' | '∕' | '⁄' => '/',
        '′' | '’' | '‘' | 'ʹ' | '´' | 'ʼ' => '\'',
        '″' | '”' | '“' | 'ʺ' => '"',
        '∆' => 'Δ',
        'µ' => 'μ',
        '⩾' => '≥',
        'ℎ' => 'h',
        'ⅆ' => 'd',
        '\u{2062}' | '\u{2061}' => ' ',
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => return None,
        '！'..='～' => char::from_u32(c as u32 - 0xfee0)?,
        // The bold, italic and other mathematical alphabets of web pages.
        '\u{1d400}'..='\u{1d6a3}' => (('A'..='Z').chain('a'..='z')).nth((c as usize - 0x1d400) % 52)?,
        _ => c,
    })
}

pub(super) fn tokens(text: &str, limits: &Limits) -> Result<Vec<Token>> {
    limits.check(Limit::Input, text.len(), "the input's length in bytes")?;
    let mut characters: Vec<Located> = Vec::with_capacity(text.len());
    let mut open_script = None;
    for (c, at) in surroundings::content(text).into_iter().chain([('\n', text.len())]) {
        checkpoint();
        let script =
            plain_script(SUPERSCRIPTS, c).map(|c| ('^', c)).or_else(|| Some(('_', plain_script(SUBSCRIPTS, c)?)));
        if open_script != script.map(|(mark, _)| mark) {
            characters.extend(open_script.map(|_| ('}', at)));
            open_script = script.map(|(mark, _)| mark);
            characters.extend(open_script.into_iter().flat_map(|mark| [(mark, at), ('{', at)]));
        }
        characters.extend(script.map(|(_, c)| c).or_else(|| plain(c)).map(|c| (c, at)));
    }
    let in_dollars = characters.iter().find(|(c, _)| !c.is_whitespace()).is_some_and(|(c, _)| *c == '$');
    let mut lexer = Lexer { characters, position: 0, tokens: Vec::new(), gap: Gap::None, limits, in_dollars };
    while lexer.position < lexer.characters.len() {
        checkpoint();
        let start = lexer.position;
        lexer.next_token().map_err(|error| error.at(&lexer.span_from(start)))?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    characters: Vec<Located>,
    position: usize,
    tokens: Vec<Token>,
    gap: Gap,
    limits: &'a Limits,
    /// Dollar signs then delimit LaTeX, and are not Maple's repetition.
    in_dollars: bool,
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.position + ahead).map_or('\n', |(c, _)| *c)
    }

    fn take(&mut self, wanted: &str) -> bool {
        let found = wanted.chars().enumerate().all(|(i, c)| self.peek(i) == c);
        self.position += if found { wanted.chars().count() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let run: String = self.characters[self.position..].iter().map(|(c, _)| *c).take_while(|&c| wanted(c)).collect();
        self.position += run.chars().count();
        run
    }

    fn span_from(&self, start: usize) -> Span {
        let offset = |position: usize| self.characters[position.min(self.characters.len() - 1)].1;
        offset(start)..offset(self.position).max(offset(start))
    }

    fn push(&mut self, start: usize, symbol: Symbol) {
        self.tokens.push(Token {
            symbol,
            span: self.span_from(start),
            gap: std::mem::replace(&mut self.gap, Gap::None),
        });
    }

    fn skip(&mut self, gap: Gap) -> Result<()> {
        self.gap = self.gap.max(gap);
        Ok(())
    }

    fn next_token(&mut self) -> Result<()> {
        let (start, c) = (self.position, self.peek(0));
        let after_operand = self.gap == Gap::None
            && self.tokens.last().is_some_and(|t| !matches!(t.symbol, Symbol::Sign(s) if !")]}".contains(s)));
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit() && !after_operand) {
            let number = self.number()?;
            self.push(start, Symbol::Number(Box::new(number)));
            return Ok(());
        }
        let is_letter = |c: char| c.is_alphabetic() && !names::is_greek_letter(c);
        if is_letter(c) {
            let name = self.take_while(|c| is_letter(c) || c.is_ascii_digit());
            let name = self.with_dots(name);
            self.push(start, Symbol::Name(name));
            return self.dots();
        }
        self.position += 1;
        let symbol = match c {
            '\\' => return self.command(start),
            '\n' => return self.skip(Gap::Line),
            '$' if !self.in_dollars && ends_in_name(&self.tokens) && self.digit_follows() => Symbol::Sign('$'),
            '&' if self.take("&") => Symbol::Sign(','),
            '(' if self.take("*") => return self.comment(),
            _ if c.is_whitespace() || "$&~`".contains(c) => return self.skip(Gap::Space),
            '\'' => Symbol::Primes(1),
            '"' => Symbol::Primes(2),
            '‴' => Symbol::Primes(3),
            '⁗' => Symbol::Primes(4),
            '*' if self.take("*") => Symbol::Sign('^'),
            ':' if self.take("=") => Symbol::Sign('≔'),
            '>' if self.take("=") => Symbol::Sign('≥'),
            '<' if self.take("=") => Symbol::Sign('≤'),
            '!' if self.peek(0) == '!' => {
                return Err(Error::unsupported("double factorials are not read; write them with factorials"));
            }
            '=' | '@' => {
                self.take(&c.to_string());
                Symbol::Sign(c)
            }
            '√' => Symbol::Name("sqrt".to_owned()),
            _ if "+-*/^_()[]{},;:.!>≥≤≔".contains(c) => Symbol::Sign(c),
            _ if names::is_greek_letter(c) || "∂∇".contains(c) => {
                Symbol::Name(format!("{c}{}", self.take_while(|c| c.is_ascii_digit())))
            }
            _ => match FRACTIONS.iter().find(|(fraction, ..)| *fraction == c) {
                Some((_, a, b)) => Symbol::Number(Box::new(BigRational::new((*a).into(), (*b).into()))),
                None => return Err(Error::invalid(format!("unexpected character {c:?}"))),
            },
        };
        self.push(start, symbol);
        Ok(())
    }

    /// The rest of Mathematica's `(* … *)`.
    fn comment(&mut self) -> Result<()> {
        while !self.take("*)") {
            if self.position >= self.characters.len() {
                return Err(Error::invalid("this comment has no closing *)"));
            }
            self.position += 1;
        }
        self.skip(Gap::Space)
    }

    fn digit_follows(&self) -> bool {
        self.peek(usize::from(self.peek(0) == ' ')).is_ascii_digit()
    }

    /// Takes Newton's dot off a letter such as `ẏ`, and leaves it to be read as a combining one.
    fn with_dots(&mut self, mut name: String) -> String {
        let dotted = [('ẋ', 'x', '\u{307}'), ('ẍ', 'x', '\u{308}'), ('ẏ', 'y', '\u{307}'), ('ÿ', 'y', '\u{308}')];
        if let Some((_, letter, dots)) = dotted.into_iter().find(|(dotted, ..)| name.ends_with(*dotted)) {
            name.pop();
            name.push(letter);
            self.position -= 1;
            self.characters[self.position].0 = dots;
        }
        name
    }

    fn dots(&mut self) -> Result<()> {
        let start = self.position;
        if let Some(order) = ["\u{307}", "\u{308}"].iter().position(|dots| self.take(dots)) {
            self.push(start, Symbol::Primes(order + 1));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<BigRational> {
        let mut digits = self.take_while(|c| c.is_ascii_digit());
        let mut exponent = BigInt::ZERO;
        // A final dot closes the statement, unless an operator follows it at once.
        if self.peek(0) == '.'
            && (self.peek(1).is_ascii_digit() || "*/+-)]^".contains(self.peek(1)) || self.implicit_factor_follows())
        {
            self.position += 1;
            let decimals = self.take_while(|c| c.is_ascii_digit());
            exponent -= decimals.len();
            digits += &decimals;
        }
        let marker =
            if self.peek(0) == '*' && self.peek(1) == '^' { 2 } else { usize::from("eE".contains(self.peek(0))) };
        let sign = usize::from("+-".contains(self.peek(marker)));
        if marker > 0 && self.peek(marker + sign).is_ascii_digit() {
            let negative = self.peek(marker) == '-';
            self.position += marker + sign;
            let power = integer(&self.take_while(|c| c.is_ascii_digit()));
            exponent += if negative { -power } else { power };
        }
        let scale = num_traits::ToPrimitive::to_i64(&exponent).unwrap_or(i64::MAX);
        self.limits
            .check_bits((digits.len() as f64 + (scale as f64).abs()) * std::f64::consts::LOG2_10, "the number")?;
        let value = Rationals.big_integer(&integer(&digits));
        Ok(if scale == 0 { value } else { Rationals.mul(&value, &Rationals.signed_pow(&Rationals.integer(10), scale)) })
    }

    /// Mathematica prints `2. y[x]`; a sentence that ends in a number is followed by a capital or by nothing.
    fn implicit_factor_follows(&self) -> bool {
        self.peek(1).is_lowercase()
            || (self.peek(1) == ' ' && (self.peek(2).is_lowercase() || "+-(".contains(self.peek(2))))
    }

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

    fn command(&mut self, start: usize) -> Result<()> {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        let symbol = match name.as_str() {
            "" => return self.escaped_character(start),
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" => {
                self.take_while(|c| c == ' ');
                self.take(".");
                return Ok(());
            }
            "displaystyle" | "textstyle" | "nonumber" | "notag" | "rm" | "it" => return self.skip(Gap::Space),
            "quad" | "qquad" => return self.skip(Gap::Line),
            "begin" | "end" | "label" | "tag" | "hspace" => {
                self.argument();
                return self.skip(Gap::Space);
            }
            "mathrm" | "mathit" | "mathbf" | "operatorname" | "text" | "textrm" | "textit" | "mbox" => {
                // The content is read as it stands, without its braces.
                let inside = self.argument();
                if inside.end < self.position {
                    self.characters[inside.end].0 = ' ';
                }
                self.position = inside.start;
                return Ok(());
            }
            "dot" | "ddot" | "dddot" => {
                let inside = self.argument();
                let letters =
                    self.characters[inside].iter().map(|(c, _)| *c).filter(|c| !" \\".contains(*c)).collect::<String>();
                if letters.is_empty() || !letters.chars().all(char::is_alphabetic) {
                    return Err(Error::invalid("expected a name under the dots"));
                }
                self.push(start, Symbol::Name(letters));
                Symbol::Primes(name.len() - 2)
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                self.push(start, Symbol::Sign('÷'));
                self.bare_digits();
                return Ok(());
            }
            "cdot" | "times" | "ast" => Symbol::Sign('*'),
            "ge" | "geq" | "geqslant" => Symbol::Sign('≥'),
            "gt" => Symbol::Sign('>'),
            "prime" => Symbol::Primes(1),
            "partial" => Symbol::Name("∂".to_owned()),
            _ if name == "nabla" || names::greek(&name).is_some() || names::function(&name).is_some() => {
                Symbol::Name(name)
            }
            _ => return Err(Error::invalid(format!("the LaTeX command \\{name} is not understood"))),
        };
        self.push(start, symbol);
        Ok(())
    }

    /// `\frac12` has two arguments of one digit each.
    fn bare_digits(&mut self) {
        for _ in 0..2 {
            self.take_while(|c| c == ' ');
            let Some(digit) = self.peek(0).to_digit(10) else { return };
            self.position += 1;
            self.push(self.position - 1, Symbol::Number(Box::new(Rationals.integer(digit.into()))));
        }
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
            '\\' => self.skip(Gap::Line)?,
            _ if ",;:! ()[]".contains(c) => self.skip(Gap::Space)?,
            _ => return Err(Error::invalid("unexpected backslash")),
        }
        Ok(())
    }
}

fn ends_in_name(tokens: &[Token]) -> bool {
    matches!(tokens.last(), Some(Token { symbol: Symbol::Name(_), .. }))
}

/// The backend converts long digit strings in subquadratic time.
fn integer(digits: &str) -> BigInt {
    digits.parse::<IBig>().map_or(BigInt::ZERO, |n| n.to_big())
}
