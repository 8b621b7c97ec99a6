//! Formulas whose terms and factors stay in the order in which they are given, as those of a series do.

use super::fraction::{Fraction, Power};
use super::{Grip, Notation, Written};
use crate::formula::{Formula, Node};

pub(crate) enum Arranged {
    /// A coefficient times powers, laid out as one fraction.
    Term(Formula, Vec<Power>),
    /// A power whose base and exponent stay as they are.
    Power(Formula, Formula),
    Exponential(Box<Self>),
    Product(Vec<Self>),
    Sum(Vec<Self>),
    /// The terms that a sum leaves out. Notations for programs do not show them.
    Dots,
}

impl Arranged {
    pub(crate) fn render(&self, notation: Notation) -> String {
        notation.signed(self.written(notation)).text
    }

    /// Whether it has a minus sign, and the rest of it.
    fn written(&self, notation: Notation) -> (bool, Written) {
        let positive = |written| (false, written);
        match self {
            Self::Term(coefficient, powers) => notation.fraction(fraction(coefficient, powers)),
            Self::Power(base, exponent) => positive(notation.power(&(base.clone(), exponent.clone()))),
            Self::Exponential(exponent) if notation.is_latex() => {
                positive(Grip::Atom.of(format!(r"\exp{}", notation.bracketed(&exponent.render(notation)))))
            }
            Self::Exponential(exponent) => positive(Grip::Atom.of(format!("exp({})", exponent.render(notation)))),
            Self::Product(factors) => {
                let (signs, mut sizes): (Vec<_>, Vec<_>) = factors.iter().map(|f| f.written(notation)).unzip();
                sizes.retain(|size| size.text != "1");
                // A quotient in front needs no brackets.
                if let [first, _, ..] = &mut sizes[..]
                    && first.grip == Grip::Product
                {
                    first.grip = Grip::Power;
                }
                let size = match sizes.len() {
                    0 => Grip::Atom.of("1".to_owned()),
                    1 => sizes.remove(0),
                    _ => notation.joined(sizes),
                };
                (signs.into_iter().fold(false, |all, is_negative| all ^ is_negative), size)
            }
            Self::Sum(terms) => {
                let shown = terms.iter().filter(|term| notation.is_for_people() || !matches!(term, Self::Dots));
                let mut written: Vec<_> = shown.map(|term| term.written(notation)).collect();
                if written.len() > 1 {
                    // A power of `x - 1` with the coefficient 1 is one term.
                    for (_, size) in written.iter_mut().filter(|(_, size)| size.grip == Grip::Sum) {
                        *size = Grip::Atom.of(notation.bracketed(&size.text));
                    }
                }
                if written.len() == 1 { written.remove(0) } else { positive(notation.added(written)) }
            }
            Self::Dots => positive(Grip::Atom.of(if notation.is_latex() { r"\cdots" } else { "…" }.to_owned())),
        }
    }
}

fn fraction(coefficient: &Formula, powers: &[Power]) -> Fraction {
    let mut fraction = match coefficient.node() {
        Node::Sum(_) => {
            let (content, primitive) = coefficient.split_content();
            Fraction::of_sum(&content, primitive)
        }
        _ => Fraction::of(coefficient),
    };
    for (base, exponent) in powers.iter().filter(|(_, exponent)| !exponent.is_zero()) {
        match exponent.has_minus_sign() {
            true => fraction.below.last.push((base.clone(), -exponent)),
            false => fraction.above.last.push((base.clone(), exponent.clone())),
        }
    }
    fraction
}
