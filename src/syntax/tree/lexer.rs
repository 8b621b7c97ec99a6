//! From characters to tokens. Unicode and LaTeX spellings become the same tokens as the plain ones.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::characters::{self, FRACTIONS, Located};
use super::tokens::{Gap, Span, Symbol, Token};
use crate::control::{Limits, checkpoint};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::integer::{Int, Integer};
use crate::rationals::Rationals;
use crate::syntax::roles::{higher, names};

/// The tokens of the characters, which end at the byte `end`. Only a number that passes a limit is an error here.
pub(crate) fn lex(content: Vec<Located>, end: usize, limits: &Limits) -> Result<Vec<Token>> {
    let characters = characters::plain_form(content, end);
    let is_command = |pair: &[Located]| pair[0].0 == '\\' && (pair[1].0.is_ascii_alphabetic() || pair[1].0 == '\\');
    let is_tex = characters.windows(2).any(is_command)
        || characters.iter().find(|(c, _)| !c.is_whitespace()).is_some_and(|(c, _)| *c == '$');
    let (tokens, delimiters) = (Vec::new(), Vec::new());
    let mut lexer =
        Lexer { characters, position: 0, tokens, gap: Gap::None, limits, is_tex, delimiters, in_cases: false };
    while lexer.position < lexer.characters.len() {
        checkpoint();
        let start = lexer.position;
        match lexer.next_token() {
            Err(error) if error.is_limit() => return Err(error.at(&lexer.span_from(start))),
            Err(error) => lexer.push(start, Symbol::Stray(error.into())),
            Ok(()) => {}
        }
    }
    Ok(lexer.tokens)
}

pub(super) struct Lexer<'a> {
    pub(super) characters: Vec<Located>,
    pub(super) position: usize,
    pub(super) tokens: Vec<Token>,
    pub(super) gap: Gap,
    limits: &'a Limits,
    /// In LaTeX, `&` and `~` are only layout.
    is_tex: bool,
    /// The bracket after each `\left` that is still open.
    pub(super) delimiters: Vec<char>,
    pub(super) in_cases: bool,
}

impl Lexer<'_> {
    pub(super) fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.position + ahead).map_or('\n', |(c, _)| *c)
    }

    pub(super) fn take(&mut self, wanted: &str) -> bool {
        let found = wanted.chars().enumerate().all(|(i, c)| self.peek(i) == c);
        self.position += if found { wanted.chars().count() } else { 0 };
        found
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let run: String = self.characters[self.position..].iter().map(|(c, _)| *c).take_while(|&c| wanted(c)).collect();
        self.position += run.chars().count();
        run
    }

    fn span_from(&self, start: usize) -> Span {
        let offset = |position: usize| self.characters[position.min(self.characters.len() - 1)].1;
        offset(start)..offset(self.position).max(offset(start))
    }

    pub(super) fn push(&mut self, start: usize, symbol: Symbol) {
        self.tokens.push(Token {
            symbol,
            span: self.span_from(start),
            gap: std::mem::replace(&mut self.gap, Gap::None),
        });
    }

    pub(super) fn skip(&mut self, gap: Gap) -> Result<()> {
        self.gap = self.gap.max(gap);
        Ok(())
    }

    fn next_token(&mut self) -> Result<()> {
        let (start, c) = (self.position, self.peek(0));
        let after_operand = self.gap == Gap::None && self.tokens.last().is_some_and(Token::ends_operand);
        if c.is_ascii_digit() || (c == '.' && self.peek(1).is_ascii_digit() && !after_operand) {
            let number = self.number()?;
            self.push(start, Symbol::Number(Box::new(number)));
            return Ok(());
        }
        if is_letter(c) {
            return self.name(start);
        }
        self.position += 1;
        let symbol = match c {
            '\\' => return self.command(start),
            '\n' => return self.skip(Gap::Line),
            '$' if self.repeats_a_name() => Symbol::Sign('$'),
            '$' => return self.skip(Gap::Line),
            '&' if self.in_cases => Symbol::Sign('&'),
            '&' if self.take("&") || !(self.is_tex || self.beside_equals()) => Symbol::Sign('∧'),
            '~' if !self.is_tex => Symbol::Sign('~'),
            // Mathematica's patterns, as in a[n_].
            '_' if self.peek(0) == ']' => return Ok(()),
            '!' if self.take("!!") => {
                return Err(Error::unsupported("factorials with more than two marks are not read"));
            }
            '(' if self.peek(1) != ')' && self.take("*") => return self.comment("*)"),
            '/' if self.take("*") => return self.comment("*/"),
            '%' if self.is_tex && self.peek(0) == '\n' => return self.skip_one(),
            _ if c.is_whitespace() || "&~`".contains(c) => return self.skip(Gap::Space),
            '\'' => Symbol::Primes(1),
            '"' => Symbol::Primes(2),
            '‴' => Symbol::Primes(3),
            '⁗' => Symbol::Primes(4),
            '.' if self.peek(0) == '.' => self.dots_between(),
            '⌊' | '⌈' => return self.open_function(start, if c == '⌊' { "floor" } else { "ceiling" }),
            '⌋' | '⌉' => Symbol::Sign(')'),
            _ => self.sign(c).map(Symbol::Sign).map_or_else(|| self.special(c), Ok)?,
        };
        self.push(start, symbol);
        Ok(())
    }

    fn sign(&mut self, c: char) -> Option<char> {
        Some(match c {
            '*' if self.take("*") => '^',
            ':' if self.take("=") => '≔',
            '=' if self.take("=") => '⩵',
            '>' if self.take("=") => '≥',
            '<' if self.take("=") => '≤',
            '<' if self.take(">") => '≠',
            '!' if self.gap > Gap::None && self.take("=") => '≠',
            '!' if self.take("!") => '‼',
            '-' if self.take(">") => '→',
            '@' if self.take("@") => '@',
            _ if "+-*/^_()[]{},;:.!?=<>≥≤≠≔∈@|→…¶".contains(c) => c,
            _ => return None,
        })
    }

    /// A character that is a name or a number by itself.
    fn special(&mut self, c: char) -> Result<Symbol> {
        Ok(Symbol::Name(match c {
            '√' => "sqrt".to_owned(),
            '∞' => "infinity".to_owned(),
            '∑' => "Sum".to_owned(),
            '∏' => "Product".to_owned(),
            // Maxima's constants. Any other percent sign is a remainder, or stands for an earlier result.
            '%' => match self.take_while(|c| c.is_ascii_alphabetic()).as_str() {
                "i" => "I".to_owned(),
                name @ ("e" | "pi") => name.to_owned(),
                other => {
                    self.position -= other.len();
                    return Ok(Symbol::Sign('%'));
                }
            },
            _ if names::is_greek_letter(c) || "∂∇".contains(c) => {
                format!("{c}{}", self.take_while(|c| c.is_ascii_digit()))
            }
            _ => {
                let fraction = FRACTIONS.iter().find(|(fraction, ..)| *fraction == c);
                let (_, a, b) = fraction.ok_or_else(|| Error::invalid(format!("unexpected character {c:?}")))?;
                return Ok(Symbol::Number(Box::new(BigRational::new((*a).into(), (*b).into()))));
            }
        }))
    }

    fn name(&mut self, start: usize) -> Result<()> {
        let is_exponent = self.is_tex && self.gap == Gap::None && self.tokens.last().is_some_and(|last| last.is("^"));
        let mut name = self.take_while(|c| is_letter(c) || c.is_ascii_digit());
        if matches!(name.as_str(), "sp" | "sym" | "smp" | "sympy") && self.peek(0) == '.' && is_letter(self.peek(1)) {
            return self.skip_one();
        }
        // In assoc_laguerre, the second word is no subscript.
        if self.peek(0) == '_' {
            let tail = (1..).map(|offset| self.peek(offset)).take_while(char::is_ascii_alphabetic).take(9);
            let joined: String = name.chars().chain(['_']).chain(tail).collect();
            if higher::is_known(&joined) {
                self.position += joined.len() - name.len();
                name = joined;
            }
        }
        // TeX raises one letter, as in x^ny.
        if is_exponent && name.is_ascii() && !names::is_indivisible(&name) {
            name.truncate(1);
            self.position = start + 1;
        }
        // In k2^k, the digits are the base.
        let exponent = self.peek(1 + usize::from("{(".contains(self.peek(1))));
        if self.peek(0) == '^'
            && name.len() > 1
            && name.starts_with(exponent)
            && name.bytes().skip(1).all(|c| c.is_ascii_digit())
        {
            name.truncate(1);
            self.position = start + 1;
        }
        let name = self.with_dots(name);
        self.push(start, Symbol::Name(name));
        self.dots()
    }

    fn skip_one(&mut self) -> Result<()> {
        self.position += 1;
        Ok(())
    }

    /// A bracket that is a function, such as `⌊`.
    pub(super) fn open_function(&mut self, start: usize, name: &str) -> Result<()> {
        self.push(start, Symbol::Name(name.to_owned()));
        self.push(start, Symbol::Sign('('));
        Ok(())
    }

    fn comment(&mut self, end: &str) -> Result<()> {
        while !self.take(end) {
            if self.position >= self.characters.len() {
                return Err(Error::invalid(format!("this comment has no closing {end}")));
            }
            self.position += 1;
        }
        self.skip(Gap::Space)
    }

    fn next_visible(&self) -> char {
        self.peek(usize::from(self.peek(0) == ' '))
    }

    /// Whether a dollar sign is Maple's, as in `diff(y(x), x$2)`. Others delimit LaTeX or end Maxima's statements.
    fn repeats_a_name(&self) -> bool {
        let [.., before, last] = &self.tokens[..] else { return false };
        before.is(",[") && last.name().is_some_and(names::is_indivisible) && self.next_visible().is_ascii_digit()
    }

    fn beside_equals(&self) -> bool {
        self.next_visible() == '=' || self.tokens.last().is_some_and(|last| last.is("="))
    }

    /// Dots between two operands join the ends of a range, as in `0..3`.
    fn dots_between(&mut self) -> Symbol {
        self.take_while(|c| c == '.');
        let next = self.next_visible();
        let is_range =
            self.tokens.last().is_some_and(Token::ends_operand) && (next.is_alphanumeric() || "(-∞\\".contains(next));
        Symbol::Sign(if is_range { '‥' } else { '…' })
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
            && (self.peek(1).is_ascii_digit() || "*/+-)]^".contains(self.peek(1)) || self.peek(1).is_lowercase())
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
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !names::is_greek_letter(c)
}

/// The backend converts long digit strings in subquadratic time.
fn integer(digits: &str) -> BigInt {
    digits.parse::<Int>().map_or(BigInt::ZERO, |n| n.to_big())
}
