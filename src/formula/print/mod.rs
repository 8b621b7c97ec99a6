//! Printing formulas. The notations share one layout.

mod arranged;
mod fraction;
mod names;
mod order;

use std::fmt;

use num_traits::{One, Signed};

use super::{Constant, Formula, Function, Node};
use crate::control::checkpoint;
use crate::field::Field;
use crate::rationals::Rationals;
pub(crate) use arranged::Arranged;
use fraction::{Fraction, Power, Side};
pub(super) use order::has_variables;

/// How a [`Formula`] is written.
///
/// # Example: print one formula three ways
///
/// ```
/// use indicial::formula::{Formula, Notation};
///
/// let formula: Formula = "RisingFactorial(a, n)/factorial(n)".parse()?;
/// assert_eq!(formula.render(Notation::Text), "rf(a, n)/n!");
/// assert_eq!(formula.render(Notation::SymPy), "RisingFactorial(a, n)/factorial(n)");
/// assert_eq!(formula.render(Notation::Latex), r"\frac{\left(a\right)_{n}}{n!}");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// What SymPy's `sympify` reads, with `^` for powers. [`str::parse`] reads it back.
    SymPy,
    /// Plain text for people.
    Text,
    /// LaTeX for math mode, with the package `amsmath`.
    Latex,
    /// [`Text`](Self::Text) for programs that know few names: a root is a power, also `(-1)^(1/2)`, and a sum is `Sum`.
    Infix,
}

impl Formula {
    /// The formula as a person would write it.
    pub fn render(&self, notation: Notation) -> String {
        notation.formula(self).text
    }

    /// Whether the text starts with a minus sign.
    pub(crate) fn starts_with_minus(&self) -> bool {
        self.to_string().starts_with('-')
    }

    /// The formula or its negative, whichever does not.
    pub(crate) fn unsigned(&self) -> Self {
        if self.starts_with_minus() { -self } else { self.clone() }
    }

    /// The length in SymPy's notation, by which the shorter of two equal formulas is chosen.
    pub(crate) fn length(&self) -> usize {
        self.render(Notation::SymPy).len()
    }
}

/// The first of the shortest.
pub(crate) fn shortest(candidates: impl IntoIterator<Item = Formula>) -> Formula {
    candidates.into_iter().min_by_key(Formula::length).unwrap_or_else(|| 0.into())
}

/// The preferred form, unless the other is shorter by more than a sign and a space.
pub(crate) fn unless_longer(preferred: Formula, other: Formula) -> Formula {
    if other.length() + 2 < preferred.length() { other } else { preferred }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Notation::Text))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// How firmly a text holds together. One with a minus sign in front counts as a sum.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grip {
    Sum,
    Product,
    Power,
    Atom,
}

struct Written {
    text: String,
    grip: Grip,
}

impl Grip {
    fn of(self, text: String) -> Written {
        Written { text, grip: self }
    }
}

impl Notation {
    fn is_latex(self) -> bool {
        self == Self::Latex
    }

    pub(crate) fn is_for_people(self) -> bool {
        matches!(self, Self::Text | Self::Latex)
    }

    fn bracketed(self, text: &str) -> String {
        if self.is_latex() { format!(r"\left({text}\right)") } else { format!("({text})") }
    }

    fn at_least(self, grip: Grip, written: Written) -> String {
        if written.grip < grip { self.bracketed(&written.text) } else { written.text }
    }

    fn text(self, formula: &Formula) -> String {
        self.formula(formula).text
    }

    fn formula(self, formula: &Formula) -> Written {
        checkpoint();
        match formula.node() {
            Node::Number(number) if number.is_integer() => {
                (if number.is_negative() { Grip::Sum } else { Grip::Atom }).of(Rationals.format(number))
            }
            Node::Number(_) | Node::Power(..) | Node::Product(_) => self.signed(self.term(formula)),
            Node::Sum(_) => self.sum(formula),
            Node::Constant(Constant::I) if self == Self::Infix => Grip::Power.of("(-1)^(1/2)".to_owned()),
            Node::Constant(constant) => Grip::Atom.of(self.constant(*constant).to_owned()),
            Node::Symbol(name) => Grip::Atom.of(self.symbol(name)),
            Node::Call(function, arguments) => self.call(function, arguments),
            Node::Bound(binder, name, operands) => self.binder(*binder, name, operands),
        }
    }

    fn signed(self, (is_negative, magnitude): (bool, Written)) -> Written {
        if is_negative { Grip::Sum.of(format!("-{}", self.at_least(Grip::Product, magnitude))) } else { magnitude }
    }

    /// Terms with one denominator share it, as in `(n + 1)/2`.
    fn sum(self, sum: &Formula) -> Written {
        let denominators: Vec<_> = sum.terms().iter().map(|term| term.split_number().0.denom().clone()).collect();
        if !denominators[0].is_one() && denominators.iter().all(|denominator| *denominator == denominators[0]) {
            let numerator = self.sum(&(sum * denominators[0].clone()));
            return self.quotient(numerator, Grip::Atom.of(denominators[0].to_string()));
        }
        let mut terms: Vec<_> = order::terms(sum).iter().map(|term| self.term(term)).collect();
        if let Some(first_positive) = terms.iter().position(|(is_negative, _)| !is_negative) {
            terms[..=first_positive].rotate_right(1);
        }
        self.added(terms)
    }

    fn added(self, terms: Vec<(bool, Written)>) -> Written {
        let mut text = String::new();
        for (is_negative, magnitude) in terms {
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(is_negative)];
            text += &if is_negative { self.at_least(Grip::Product, magnitude) } else { magnitude.text };
        }
        Grip::Sum.of(text)
    }

    /// Whether the term has a minus sign, and the rest of it.
    fn term(self, term: &Formula) -> (bool, Written) {
        self.fraction(Fraction::of(term))
    }

    fn fraction(self, Fraction { is_negative, above, below }: Fraction) -> (bool, Written) {
        let is_whole = below.number.is_one() && below.powers.is_empty() && below.last.is_empty();
        (is_negative, if is_whole { self.side(above) } else { self.quotient(self.side(above), self.side(below)) })
    }

    fn quotient(self, above: Written, below: Written) -> Written {
        Grip::Product.of(match self {
            Self::Latex => format!(r"\frac{{{}}}{{{}}}", above.text, below.text),
            _ => format!("{}/{}", self.at_least(Grip::Product, above), self.at_least(Grip::Power, below)),
        })
    }

    fn side(self, Side { number, powers, last }: Side) -> Written {
        let mut factors: Vec<_> =
            powers.iter().map(|power| (order::rank(&power.0, &power.1), self.power(power))).collect();
        // `n - 1` comes before `n + 1`.
        factors.sort_by_cached_key(|(rank, factor)| {
            let length = if factor.grip == Grip::Sum { factor.text.len() } else { 0 };
            (*rank, length, factor.text.replace('-', "*"))
        });
        let sorted = factors.into_iter().map(|(_, factor)| factor);
        let mut factors: Vec<_> = sorted.chain(last.iter().map(|power| self.power(power))).collect();
        if !number.is_one() || factors.is_empty() {
            factors.insert(0, Grip::Atom.of(Rationals.format(&number.into())));
        }
        if factors.len() == 1 { factors.remove(0) } else { self.joined(factors) }
    }

    fn joined(self, factors: Vec<Written>) -> Written {
        let mut text = String::new();
        let count = factors.len();
        for (position, factor) in factors.into_iter().enumerate() {
            // In LaTeX, a sum over an index reaches to the end of its product.
            let is_open = factor.grip == Grip::Product && position + 1 == count;
            let factor = if is_open { factor.text } else { self.at_least(Grip::Power, factor) };
            text += match self {
                _ if position == 0 => "",
                Self::Latex if factor.starts_with(|c: char| c.is_ascii_digit()) => r" \cdot ",
                Self::Latex => " ",
                _ => "*",
            };
            text += &factor;
        }
        Grip::Product.of(text)
    }

    fn power(self, (base, exponent): &Power) -> Written {
        if exponent.is_one() {
            return self.formula(base);
        }
        let is_square_root = *exponent == Formula::ratio(1, 2) && self != Self::Infix;
        let operand = |formula: &Formula| self.at_least(Grip::Atom, self.formula(formula));
        match self {
            Self::Latex if is_square_root => Grip::Power.of(format!(r"\sqrt{{{}}}", self.text(base))),
            Self::Latex => Grip::Power.of(format!("{}^{{{}}}", operand(base), self.text(exponent))),
            _ if base.is(Constant::E) => Grip::Atom.of(format!("exp({})", self.text(exponent))),
            _ if is_square_root => Grip::Atom.of(format!("sqrt({})", self.text(base))),
            _ if matches!(base.node(), Node::Call(Function::Factorial, _)) => {
                Grip::Power.of(format!("{}^{}", self.text(base), operand(exponent)))
            }
            _ => Grip::Power.of(format!("{}^{}", operand(base), operand(exponent))),
        }
    }
}
