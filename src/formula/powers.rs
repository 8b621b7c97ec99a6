//! The normal form of powers and radicals.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Constant, Formula, Function, Node};
use crate::field::FieldExt;
use crate::rationals::Rationals;

/// A power of a number that would have more bits is left as a power.
const MOST_BITS: u64 = 1 << 22;
/// `2^(k·n)` becomes `(2^k)^n` while the new base has no more bits than this.
const BASE_BITS: u64 = 64;
/// `2^(n + k)` becomes `2^k·2^n` while the new factor has no more bits than this.
const FACTOR_BITS: u64 = 256;
/// Radicands are searched for powers of the numbers up to this one.
const LARGEST_TRIAL: u32 = 300;

fn number_power(base: &BigRational, exponent: &BigInt, most_bits: u64) -> Option<BigRational> {
    if base.abs().is_one() {
        return Some(if exponent.bit(0) { base.clone() } else { BigRational::one() });
    }
    let bits = base.numer().bits().max(base.denom().bits());
    let exponent = exponent.to_i64().filter(|e| e.unsigned_abs() <= 1.max(most_bits / bits))?;
    Some(Rationals.signed_pow(base, exponent))
}

/// A positive integer as `outside^degree·inside`.
fn extract_root(mut inside: BigInt, degree: u32) -> (BigInt, BigInt) {
    let mut outside = BigInt::one();
    for trial in (2..=LARGEST_TRIAL).map(BigInt::from) {
        let power = trial.pow(degree);
        if power > inside {
            break;
        }
        while (&inside % &power).is_zero() {
            inside /= &power;
            outside *= &trial;
        }
    }
    let root = inside.nth_root(degree);
    if root.pow(degree) == inside { (outside * root, BigInt::one()) } else { (outside, inside) }
}

impl Formula {
    /// The power. `0^0` is 1.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        self.normal_power(&exponent.into())
    }

    /// The principal square root.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.pow(Self::ratio(1, 2))
    }

    /// The exponential function.
    #[must_use]
    pub fn exp(&self) -> Self {
        Self::from(Constant::E).pow(self)
    }

    /// The power, for an exponent whose symbols need not be integers: `(-2)^(2·x)` does not become `4^x`.
    pub(crate) fn principal_power(&self, exponent: &Self) -> Self {
        let is_multiple = match exponent.terms() {
            [term] => term.to_number().is_none() && !term.split_number().0.is_one(),
            [offset, term] => offset.to_number().is_some() && !term.split_number().0.is_one(),
            _ => false,
        };
        let is_negative = self.to_number().is_some_and(Signed::is_negative);
        if is_negative && is_multiple { self.raw_power(exponent) } else { self.pow(exponent) }
    }

    /// The power, for an exponent that is known to be an integer: `(q^2)^n` becomes `q^(2·n)`.
    pub(crate) fn integer_power(&self, exponent: &Self) -> Self {
        match self.node() {
            Node::Power(inner, own) if own.to_integer().is_some() => inner.pow((own * exponent).expand()),
            _ => self.pow(exponent),
        }
    }

    fn raw_power(&self, exponent: &Self) -> Self {
        Self::raw(Node::Power(self.clone(), exponent.clone()))
    }

    fn normal_power(&self, exponent: &Self) -> Self {
        if self.is(Constant::Undefined) || exponent.is(Constant::Undefined) || exponent.is(Constant::Pole) {
            return Constant::Undefined.into();
        }
        if exponent.is_zero() || self.is_one() {
            return 1.into();
        }
        if exponent.is_one() {
            return self.clone();
        }
        let number = exponent.to_number();
        let is_integer = number.is_some_and(BigRational::is_integer);
        match (self.node(), number) {
            (_, Some(number)) if self.is_zero() || self.is(Constant::Pole) => {
                if number.is_positive() == self.is_zero() { 0.into() } else { Constant::Pole.into() }
            }
            (Node::Number(base), Some(number)) => {
                Self::radical(base, number).unwrap_or_else(|| self.raw_power(exponent))
            }
            (Node::Number(base), None) if !base.is_zero() => self.exponential(base, exponent),
            (Node::Constant(Constant::I), _) if is_integer => Self::from(-1).pow(exponent / 2),
            (Node::Constant(Constant::E), None) => exponent.without_logarithms(),
            (Node::Power(base, inner), _) if is_integer || Self::keeps_its_branch(base, inner) => {
                base.pow(inner * exponent)
            }
            (Node::Product(factors), _) if is_integer => {
                Self::product(factors.iter().map(|factor| factor.pow(exponent)))
            }
            (Node::Product(_), Some(_)) => self.root_of_multiple(self.split_number().0, exponent),
            (Node::Sum(_), Some(_)) if is_integer => match self.split_content() {
                (content, _) if content.is_one() => self.raw_power(exponent),
                (content, primitive) => Self::from(content).pow(exponent) * primitive.raw_power(exponent),
            },
            (Node::Sum(_), Some(_)) => self.root_of_multiple(self.split_content().0, exponent),
            _ => self.raw_power(exponent),
        }
    }

    /// Whether `log(base^exponent) = exponent·log(base)`.
    fn keeps_its_branch(base: &Self, exponent: &Self) -> bool {
        let is_positive = base.is(Constant::E) || base.to_number().is_some_and(Signed::is_positive);
        exponent.to_number().is_some_and(|exponent| is_positive || exponent.abs() < BigRational::one())
    }

    /// Takes the rational part of the root of the `content` out of a root of this formula.
    fn root_of_multiple(&self, content: BigRational, exponent: &Self) -> Self {
        let degree = Self::from(exponent.to_number().map_or_else(BigInt::one, |exponent| exponent.denom().clone()));
        let outside = Self::from(Self::from(content.abs()).pow(degree.pow(-1)).split_number().0);
        if outside.is_one() {
            return self.raw_power(exponent);
        }
        outside.pow(exponent * &degree) * (self / outside.pow(degree)).pow(exponent)
    }

    /// A rational power of a nonzero number, as a number times a root of an integer with an exponent between 0 and 1.
    fn radical(base: &BigRational, exponent: &BigRational) -> Option<Self> {
        let whole = Self::from(number_power(base, &exponent.floor().to_integer(), MOST_BITS)?);
        let fraction = exponent - exponent.floor();
        if fraction.is_zero() {
            return Some(whole);
        }
        let degree = fraction.denom().to_u32().filter(|degree| *degree <= 1_000)?;
        let sign = match degree {
            _ if base.is_positive() => 1.into(),
            2 => Constant::I.into(),
            _ => Self::from(-1).raw_power(&fraction.clone().into()),
        };
        let (outside, inside) = extract_root(base.numer().abs() * base.denom().pow(degree - 1), degree);
        let outside = Rationals.quotient(&outside.into(), &base.denom().clone().into());
        let outside = number_power(&outside, fraction.numer(), MOST_BITS)?;
        let is_power = |power: &u32| inside.nth_root(*power).pow(*power) == inside;
        let root = match (2..=inside.bits().min(degree.into()) as u32).rev().find(is_power) {
            _ if inside.is_one() => 1.into(),
            Some(power) => Self::from(inside.nth_root(power)).pow(fraction * BigInt::from(power)),
            None => Self::from(inside).raw_power(&fraction.into()),
        };
        Some(Self::product([whole, outside.into(), sign, root]))
    }

    /// A power of this nonzero number whose exponent is no number.
    fn exponential(&self, base: &BigRational, exponent: &Self) -> Self {
        if let [first, _, ..] = exponent.terms()
            && let Some(offset) = first.to_number().filter(|offset| offset.is_integer())
            && let Some(factor) = number_power(base, offset.numer(), FACTOR_BITS)
        {
            return self.pow(exponent - first) * factor;
        }
        let (multiple, rest) = exponent.split_number();
        if multiple.is_integer()
            && !multiple.is_one()
            && (base.is_positive() || rest.has_integer_coefficients())
            && let Some(base) = number_power(base, multiple.numer(), BASE_BITS)
        {
            return Self::from(base).pow(rest);
        }
        if base.is_positive() && !multiple.is_integer() && !rest.is_one() {
            let root = self.pow(BigRational::new(1.into(), multiple.denom().clone()));
            if root.to_number().is_some() {
                return root.pow(rest * multiple.numer().clone());
            }
        }
        self.raw_power(exponent)
    }

    /// The exponential function of this formula, with each term `c·log(u)` turned into a factor `u^c`.
    fn without_logarithms(&self) -> Self {
        let mut factors = Vec::new();
        let mut rest = Vec::new();
        for term in self.terms() {
            let logarithms = term.factors().iter().filter_map(|factor| match factor.node() {
                Node::Call(Function::Log, arguments) => Some((factor, &arguments[0])),
                _ => None,
            });
            match logarithms.collect::<Vec<_>>()[..] {
                [(logarithm, argument)] => factors.push(argument.pow(term / logarithm)),
                _ => rest.push(term.clone()),
            }
        }
        if factors.is_empty() {
            return Self::from(Constant::E).raw_power(self);
        }
        Self::product(factors) * Self::sum(rest).exp()
    }
}
