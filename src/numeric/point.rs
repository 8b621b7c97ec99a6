//! Points of the plane as fractions, so that a rational one stays exact.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::ball::{Ball, ComplexBall, Magnitude, polynomial};
use crate::error::Result;
use crate::formula::{Constant, Formula};

/// A number over a positive integer. If the numerator is exact it has no precision, so that its products are exact too.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub(super) numerator: ComplexBall,
    pub(super) denominator: ComplexBall,
}

/// The real and the imaginary part, if the formula shows them to be rational.
pub(super) fn rational_parts(number: &Formula) -> Option<[BigRational; 2]> {
    if let Some(real) = number.to_number() {
        return Some([real.clone(), BigRational::zero()]);
    }
    let [imaginary, real] = number.replace(&Constant::I.into(), &Formula::symbol("I")).linear_in("I")?;
    Some([real.to_number()?.clone(), imaginary.to_number()?.clone()])
}

pub(super) fn common_denominator<'a>(numbers: impl Iterator<Item = &'a BigRational>) -> BigInt {
    numbers.fold(BigInt::one(), |all, number| if number.is_integer() { all } else { all.lcm(number.denom()) })
}

/// The exact product with a multiple of the denominators.
pub(super) fn cleared(parts: &[BigRational; 2], denominator: &BigInt) -> ComplexBall {
    let [re, im] = parts.each_ref().map(|part| Ball::from(&(part.numer() * (denominator / part.denom()))));
    ComplexBall { re, im }
}

impl From<ComplexBall> for Point {
    fn from(numerator: ComplexBall) -> Self {
        Self { numerator, denominator: ComplexBall::ONE }
    }
}

impl Point {
    /// Exact if it can be, and otherwise with this precision.
    pub(super) fn new(number: &Formula, bits: usize) -> Result<Self> {
        Self::exact(number).map_or_else(|| number.enclose(bits).map(Self::from), Ok)
    }

    pub(super) fn exact(number: &Formula) -> Option<Self> {
        let parts = rational_parts(number)?;
        let denominator = common_denominator(parts.iter());
        Some(Self { numerator: cleared(&parts, &denominator), denominator: Ball::from(&denominator).into() })
    }

    /// The binary fraction with the fewest bits within `tolerance` of the centre.
    pub(super) fn near(z: &ComplexBall, tolerance: Magnitude) -> Self {
        let on_grid = |place: i64| z.map(|part| Ball::dyadic(&part.shifted(-place).nearest_integer(), place));
        let top = tolerance.top();
        let coarse = (top - 1..top + 3).rev().map(on_grid).find(|point| (point - z.centre()).upper() <= tolerance);
        coarse.unwrap_or_else(|| on_grid(top - 2)).into()
    }

    pub(super) fn value(&self, bits: usize) -> ComplexBall {
        self.numerator.with_bits(bits) / &self.denominator
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.denominator - &other.numerator * &self.denominator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    /// For an exact point that is not 0.
    pub(super) fn inverse(&self) -> Self {
        Self { numerator: self.numerator.conj() * &self.denominator, denominator: self.numerator.norm().into() }
    }

    pub(super) fn upper(&self) -> Magnitude {
        self.numerator.upper().over(self.denominator.lower())
    }

    /// How many bits it takes to write an exact point down, apart from its scale.
    pub(super) fn length(&self) -> i64 {
        let length = |z: &ComplexBall| z.lowest_bit().map_or(0, |lowest| z.upper().top() - lowest);
        length(&self.numerator).max(length(&self.denominator))
    }

    /// Each `p(self + x)`, times one power of the denominator that clears them all.
    pub(super) fn translate(&self, polynomials: &[Vec<ComplexBall>]) -> Vec<Vec<ComplexBall>> {
        if self.numerator.is_zero() {
            return polynomials.to_vec();
        }
        let length = polynomials.iter().map(Vec::len).max().unwrap_or(0);
        let powers = polynomial::powers(&self.denominator, length);
        let translated = |p: &Vec<ComplexBall>| {
            let cleared = Vec::from_iter(p.iter().zip(powers.iter().rev()).map(|(c, power)| c * power));
            polynomial::taylor(&cleared, &self.numerator, p.len())
                .iter()
                .zip(&powers)
                .map(|(c, power)| c * power)
                .collect()
        };
        polynomials.iter().map(translated).collect()
    }
}
