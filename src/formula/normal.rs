//! The normal form of sums and products.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Constant, Formula, Node};
use crate::control::checkpoint;
use crate::field::Field;
use crate::integer::{Int, Integer};
use crate::rationals::Rationals;

/// Sorts the pairs, and joins the values of equal keys.
fn collected<T>(mut pairs: Vec<(Formula, T)>, join: impl Fn(&T, &T) -> T) -> Vec<(Formula, T)> {
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    pairs.dedup_by(|later, first| {
        let is_same = later.0 == first.0;
        if is_same {
            first.1 = join(&first.1, &later.1);
        }
        is_same
    });
    pairs
}

impl Formula {
    /// The sum of the terms; 0 if there are none.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::normal_sum(&Vec::from_iter(terms))
    }

    /// The product of the factors; 1 if there are none.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::normal_product(&Vec::from_iter(factors))
    }

    pub(super) fn is(&self, constant: Constant) -> bool {
        *self.node() == Node::Constant(constant)
    }

    /// The product of factors that are sorted and collected already.
    pub(super) fn of_factors(mut factors: Vec<Self>) -> Self {
        if factors.len() > 1 { Self::raw(Node::Product(factors)) } else { factors.pop().unwrap_or_else(|| 1.into()) }
    }

    /// A nonzero number times a product without one. Only a lone sum is multiplied out.
    fn scaled(&self, number: &BigRational) -> Self {
        if number.is_one() {
            return self.clone();
        }
        if let Node::Sum(terms) = self.node() {
            let scale = |(own, rest): (BigRational, Self)| rest.scaled(&Rationals.mul(&own, number));
            return Self::raw(Node::Sum(terms.iter().map(Self::split_number).map(scale).collect()));
        }
        Self::of_factors([&[number.clone().into()], self.factors()].concat())
    }

    fn normal_sum(operands: &[Self]) -> Self {
        checkpoint();
        let poles = operands.iter().filter(|term| term.is(Constant::Pole)).count();
        if poles > 1 || operands.iter().any(|term| term.is(Constant::Undefined)) {
            return Constant::Undefined.into();
        }
        if poles == 1 {
            return Constant::Pole.into();
        }
        let split = operands.iter().flat_map(Self::terms).map(Self::split_number).map(|(number, rest)| (rest, number));
        let like_terms = collected(split.collect(), |a, b| Rationals.add(a, b));
        let mut terms: Vec<_> = like_terms
            .iter()
            .filter(|(_, number)| !number.is_zero())
            .map(|(rest, number)| rest.scaled(number))
            .collect();
        if terms.len() > 1 { Self::raw(Node::Sum(terms)) } else { terms.pop().unwrap_or_else(|| 0.into()) }
    }

    /// A sum as a number times a sum with coprime integer coefficients. Proportional sums have the same one.
    pub(crate) fn split_content(&self) -> (BigRational, Self) {
        let (mut above, mut below) = (Int::ZERO, Int::ONE);
        for (number, _) in self.terms().iter().map(Self::split_number) {
            above = above.gcd(&Int::from_big(number.numer()));
            below = below.lcm(&Int::from_big(number.denom()));
        }
        let above = if self.has_minus_sign() { above.negated() } else { above };
        let content = BigRational::new_raw(above.to_big(), below.to_big());
        let primitive = self.scaled(&content.recip());
        (content, primitive)
    }

    /// A positive multiple with coprime integer coefficients.
    pub(crate) fn without_content(&self) -> Self {
        if self.is_zero() { self.clone() } else { self.scaled(&self.split_content().0.abs().recip()) }
    }

    fn normal_product(operands: &[Self]) -> Self {
        checkpoint();
        let mut number = BigRational::one();
        let mut powers = Vec::new();
        for factor in operands.iter().flat_map(Self::factors) {
            match factor.node() {
                Node::Number(own) => number = Rationals.mul(&number, own),
                Node::Sum(_) => {
                    let (content, primitive) = factor.split_content();
                    number = Rationals.mul(&number, &content);
                    powers.push((primitive, (Self::from(1), None)));
                }
                _ => {
                    let (base, exponent) = factor.base_and_exponent();
                    powers.push((base, (exponent, Some(factor.clone()))));
                }
            }
        }
        let has = |constant: Constant| powers.iter().any(|(base, _)| base.is(constant));
        if has(Constant::Undefined) || (has(Constant::Pole) && number.is_zero()) {
            return Constant::Undefined.into();
        }
        if has(Constant::Pole) {
            return Constant::Pole.into();
        }
        if number.is_zero() {
            return 0.into();
        }
        let count = powers.len();
        let powers = collected(powers, |a, b| (&a.0 + &b.0, None));
        let has_joined = powers.len() < count;
        let factors = powers.into_iter().map(|(base, (exponent, whole))| whole.unwrap_or_else(|| base.pow(exponent)));
        let (mut factors, has_merged) = Self::merge_numeric_bases(factors.collect());
        if has_joined || has_merged {
            // A joined power may have become a number or a product, or meet another of its new base.
            factors.push(number.into());
            return Self::normal_product(&factors);
        }
        Self::of_factors(factors).scaled(&number)
    }

    /// Joins `2^n·3^n` to `6^n`, and says whether there was anything to join.
    fn merge_numeric_bases(mut factors: Vec<Self>) -> (Vec<Self>, bool) {
        let mergeable = |factor: &Self| match factor.node() {
            Node::Power(base, exponent) => base
                .to_number()
                .filter(|base| base.is_positive() || exponent.has_integer_coefficients())
                .map(|base| (exponent.clone(), base.clone())),
            _ => None,
        };
        let powers: Vec<_> = factors.iter().filter_map(mergeable).collect();
        let count = powers.len();
        let merged = collected(powers, |a, b| Rationals.mul(a, b));
        if merged.len() == count {
            return (factors, false);
        }
        factors.retain(|factor| mergeable(factor).is_none());
        factors.extend(merged.into_iter().map(|(exponent, base)| Self::from(base).pow(exponent)));
        (factors, true)
    }

    /// Whether this is a polynomial in symbols with integer coefficients, and so an integer wherever they are.
    pub(crate) fn has_integer_coefficients(&self) -> bool {
        match self.node() {
            Node::Number(value) => value.is_integer(),
            Node::Symbol(_) => true,
            Node::Sum(parts) | Node::Product(parts) => parts.iter().all(Self::has_integer_coefficients),
            Node::Power(base, exponent) => base.has_integer_coefficients() && exponent.to_integer() > Some(0),
            _ => false,
        }
    }
}
