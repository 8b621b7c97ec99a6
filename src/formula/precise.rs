//! Values of algebraic formulas in floating point of any precision, with no bound on the error.

use std::collections::HashMap;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::IBig;
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::enclosure::sorted_roots;
use super::numeric::rational_polynomial;
use super::{Binder, Constant, Formula, Function, Node};
use crate::ball::ComplexBall;
use crate::control::checkpoint;
use crate::integer::Integer;

pub(crate) type Real = FBig<HalfEven>;
pub(crate) type Number = Complex<Real>;

/// The exponential of a larger number has an exponent that no machine word holds.
const LARGEST_ARGUMENT_BITS: f64 = 48.0;

/// The binary logarithm of the modulus, to within 1. It is minus infinity for 0.
pub(crate) fn magnitude(z: &Number) -> f64 {
    let of_part = |x: &Real| match x.is_zero() {
        true => f64::NEG_INFINITY,
        false => (x.repr().exponent() + x.repr().digits() as isize) as f64,
    };
    of_part(&z.re).max(of_part(&z.im))
}

/// The rational number that a float is.
pub(crate) fn to_rational(x: &Real) -> BigRational {
    let (digits, exponent) = (x.repr().significand().to_big(), x.repr().exponent());
    BigRational::new(digits << exponent.max(0), BigInt::from(1) << (-exponent).max(0))
}

/// Evaluates formulas, and keeps the values of their radicals, roots and logarithms.
pub(crate) struct Precise {
    bits: usize,
    known: HashMap<Formula, Option<Number>>,
    /// The roots of each polynomial, or none if they were not found.
    roots: HashMap<Formula, Vec<ComplexBall>>,
}

impl Precise {
    pub(crate) fn new(bits: usize) -> Self {
        Self { bits, known: HashMap::new(), roots: HashMap::new() }
    }

    pub(crate) fn bits(&self) -> usize {
        self.bits
    }

    fn real(&self, x: Real) -> Real {
        x.with_precision(self.bits).value()
    }

    fn big_integer(&self, n: &BigInt) -> Real {
        let dropped = n.bits().saturating_sub(self.bits as u64 + 8);
        let digits = BigInt::from_biguint(n.sign(), n.magnitude() >> dropped);
        self.real(Real::from_parts(IBig::from_big(&digits), dropped as isize))
    }

    fn complex(&self, re: Real) -> Number {
        Complex::new(re, self.real(Real::ZERO))
    }

    pub(crate) fn integer(&self, n: i64) -> Number {
        self.complex(self.real(n.into()))
    }

    pub(crate) fn rational(&self, r: &BigRational) -> Number {
        self.complex(self.big_integer(r.numer()) / self.big_integer(r.denom()))
    }

    pub(crate) fn exp(&self, z: &Number) -> Option<Number> {
        if magnitude(z) > LARGEST_ARGUMENT_BITS {
            return None;
        }
        let modulus = self.real(z.re.clone()).exp();
        if z.im.is_zero() {
            return Some(self.complex(modulus));
        }
        let (sine, cosine) = self.real(z.im.clone()).sin_cos();
        Some(Complex::new(cosine * &modulus, sine * modulus))
    }

    /// The principal value.
    pub(crate) fn log(&self, z: &Number) -> Option<Number> {
        if z.is_zero() {
            return None;
        }
        let angle = match z.im.is_zero() {
            true if z.re.is_negative() => Real::pi(self.bits),
            true => self.real(Real::ZERO),
            false => self.real(z.im.clone()).atan2(&self.real(z.re.clone())),
        };
        Some(Complex::new(self.real(z.norm_sqr()).ln() / self.real(2.into()), angle))
    }

    pub(crate) fn integer_power(&self, z: &Number, exponent: i64) -> Option<Number> {
        if !z.is_zero() && ((magnitude(z).abs() + 1.0) * exponent.unsigned_abs() as f64).log2() > LARGEST_ARGUMENT_BITS
        {
            return None;
        }
        let power = crate::field::generic::power(self.integer(1), z, exponent.unsigned_abs(), |a, b| a * b);
        if exponent >= 0 { Some(power) } else { (!power.is_zero()).then(|| self.integer(1) / power) }
    }

    /// `None` if a symbol is left, at a pole, and for any function but the logarithm.
    pub(crate) fn value(&mut self, formula: &Formula) -> Option<Number> {
        checkpoint();
        match formula.node() {
            Node::Number(number) => Some(self.rational(number)),
            Node::Constant(Constant::I) => Some(Complex::new(self.real(Real::ZERO), self.real(Real::ONE))),
            Node::Sum(terms) => terms.iter().try_fold(self.integer(0), |sum, term| Some(sum + self.value(term)?)),
            Node::Product(factors) => factors.iter().try_fold(self.integer(1), |all, f| Some(all * self.value(f)?)),
            _ => {
                if !self.known.contains_key(formula) {
                    let value = self.of_atom(formula);
                    self.known.insert(formula.clone(), value);
                }
                self.known[formula].clone()
            }
        }
    }

    fn of_atom(&mut self, formula: &Formula) -> Option<Number> {
        match formula.node() {
            Node::Constant(Constant::Pi) => Some(self.complex(Real::pi(self.bits))),
            Node::Constant(Constant::E) => self.exp(&self.integer(1)),
            Node::Power(base, exponent) if let Some(count) = exponent.to_integer() => {
                let base = self.value(base)?;
                self.integer_power(&base, count)
            }
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?);
                self.exp(&(self.log(&base)? * exponent))
            }
            Node::Call(Function::Log, arguments) => {
                let argument = self.value(&arguments[0])?;
                self.log(&argument)
            }
            Node::Bound(Binder::Root(index), name, operands) => self.root(&operands[0], name, *index),
            _ => None,
        }
    }

    fn root(&mut self, polynomial: &Formula, variable: &str, index: usize) -> Option<Number> {
        if !self.roots.contains_key(polynomial) {
            let roots = rational_polynomial(polynomial, variable).and_then(|p| sorted_roots(&p.monic(), 2 * self.bits));
            self.roots.insert(polynomial.clone(), roots.unwrap_or_default());
        }
        let root = self.roots[polynomial].get(index)?;
        let [re, im] = [&root.re, &root.im].map(|part| self.rational(&part.centre_as_rational()).re);
        Some(Complex::new(re, im))
    }
}
