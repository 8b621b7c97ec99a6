//! Hypergeometric terms, kept in the shape in which they were written.

use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly::roots::{RationalElements, to_index};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// `slope·k + offset`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Affine<K: Field> {
    pub(super) slope: i64,
    pub(super) offset: K::Element,
}

impl<K: Field> Affine<K> {
    pub(super) fn constant(offset: K::Element) -> Self {
        Self { slope: 0, offset }
    }

    pub(super) fn at(&self, k: &K, point: &K::Element) -> K::Element {
        k.add(&k.mul(&k.integer(self.slope), point), &self.offset)
    }

    /// `self + sign·other + constant`.
    pub(super) fn combine(&self, k: &K, sign: i64, other: Option<&Self>, constant: i64) -> Self {
        let (slope, offset) =
            other.map_or((0, k.zero()), |other| (sign * other.slope, k.mul(&k.integer(sign), &other.offset)));
        Self { slope: self.slope + slope, offset: k.add(&k.add(&self.offset, &offset), &k.integer(constant)) }
    }

    pub(super) fn polynomial(&self, k: &K) -> Polynomial<K> {
        Polynomial::new(k, vec![self.offset.clone(), k.integer(self.slope)])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Factor<K: Field> {
    Power(K::Element, Affine<K>),
    Factorial(Affine<K>),
    Gamma(Affine<K>),
    Binomial(Affine<K>, Affine<K>),
    Rising(Affine<K>, Affine<K>),
}

impl<K: Field> Factor<K> {
    /// The arguments and exponents of the Γ functions that this is a product of.
    pub(super) fn gammas(&self, k: &K) -> Vec<(Affine<K>, i64)> {
        match self {
            Self::Power(..) => Vec::new(),
            Self::Factorial(a) => vec![(a.combine(k, 0, None, 1), 1)],
            Self::Gamma(a) => vec![(a.clone(), 1)],
            Self::Binomial(a, b) => {
                vec![(a.combine(k, 0, None, 1), 1), (b.combine(k, 0, None, 1), -1), (a.combine(k, -1, Some(b), 1), -1)]
            }
            Self::Rising(a, count) => vec![(a.combine(k, 1, Some(count), 0), 1), (a.clone(), -1)],
        }
    }

    pub(super) fn map(&self, f: impl Fn(&Affine<K>) -> Affine<K>) -> Self {
        match self {
            Self::Power(base, a) => Self::Power(base.clone(), f(a)),
            Self::Factorial(a) => Self::Factorial(f(a)),
            Self::Gamma(a) => Self::Gamma(f(a)),
            Self::Binomial(a, b) => Self::Binomial(f(a), f(b)),
            Self::Rising(a, b) => Self::Rising(f(a), f(b)),
        }
    }

    /// The factor with another base and other offsets.
    pub(super) fn try_map_elements(&self, f: impl Fn(&K::Element) -> Option<K::Element>) -> Option<Self> {
        let argument = |a: &Affine<K>| Some(Affine { slope: a.slope, offset: f(&a.offset)? });
        Some(match self {
            Self::Power(base, a) => Self::Power(f(base)?, argument(a)?),
            Self::Factorial(a) => Self::Factorial(argument(a)?),
            Self::Gamma(a) => Self::Gamma(argument(a)?),
            Self::Binomial(a, b) => Self::Binomial(argument(a)?, argument(b)?),
            Self::Rising(a, b) => Self::Rising(argument(a)?, argument(b)?),
        })
    }

    /// The argument that makes the factor a finite product where it is an integer.
    pub(super) fn count(&self) -> &Affine<K> {
        match self {
            Self::Power(_, a) | Self::Factorial(a) | Self::Gamma(a) | Self::Binomial(_, a) | Self::Rising(_, a) => a,
        }
    }
}

/// `first·(first + 1)·…` with `count` factors, or `(first - 1)·(first - 2)·…` for a negative `count`.
pub(super) fn rising_product<K: Field>(first: &Polynomial<K>, count: i64) -> Polynomial<K> {
    let k = first.field();
    Polynomial::product(k, (count.min(0)..count.max(0)).map(|i| first + Polynomial::constant(k, k.integer(i))))
}

/// `Γ(first + count)/Γ(first)`.
fn rising_function<K: Field>(first: &Polynomial<K>, count: i64) -> RationalFunction<K> {
    RationalFunction::from(rising_product(first, count)).signed_pow(if count < 0 { -1 } else { 1 })
}

/// A rational function of `k` times powers, factorials, binomials, Pochhammer symbols and Γ functions whose
/// arguments are `integer·k + constant`.
///
/// # Example: build k·k!, and ask whether it telescopes
///
/// ```
/// use indicial::prelude::*;
/// use indicial::summation::Hypergeometric;
///
/// let k = Polynomial::x(&Rationals);
/// let term = Hypergeometric::from(RationalFunction::from(k.clone())).times(&Hypergeometric::factorial(&k)?);
/// assert_eq!(term.to_string(), "k*k!");
/// assert!(term.reduce(&Limits::default())?.is_summable());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Hypergeometric<K: Field> {
    pub(super) rational: RationalFunction<K>,
    pub(super) factors: Vec<(Factor<K>, i64)>,
}

impl<K: Field> From<RationalFunction<K>> for Hypergeometric<K> {
    fn from(rational: RationalFunction<K>) -> Self {
        Self { rational, factors: Vec::new() }
    }
}

fn affine<K: IntegerRoots>(p: &Polynomial<K>) -> Result<Affine<K>> {
    let slope = p.field().to_integer(&p.coefficient(1)).filter(|_| p.deg() <= 1);
    let slope = slope.ok_or_else(|| {
        Error::unsupported("an exponent or argument in a sum must be an integer times the variable, plus a constant")
    })?;
    Ok(Affine { slope: to_index(&slope)?, offset: p.coefficient(0) })
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    pub(super) fn of(k: &K, factor: Factor<K>) -> Self {
        Self { rational: RationalFunction::one(k), factors: vec![(factor, 1)] }
    }

    /// `base^exponent`.
    ///
    /// # Errors
    /// If the base is 0, or an argument is not `integer·k + constant`; likewise for the other constructors.
    pub fn power(base: K::Element, exponent: &Polynomial<K>) -> Result<Self> {
        if exponent.field().is_zero(&base) {
            return Err(Error::unsupported("a power of zero is not hypergeometric"));
        }
        Ok(Self::of(exponent.field(), Factor::Power(base, affine(exponent)?)))
    }

    /// `argument!`.
    ///
    /// # Errors
    /// As for [`power`](Self::power).
    pub fn factorial(argument: &Polynomial<K>) -> Result<Self> {
        Ok(Self::of(argument.field(), Factor::Factorial(affine(argument)?)))
    }

    /// `Γ(argument)`.
    ///
    /// # Errors
    /// As for [`power`](Self::power).
    pub fn gamma(argument: &Polynomial<K>) -> Result<Self> {
        Ok(Self::of(argument.field(), Factor::Gamma(affine(argument)?)))
    }

    /// The binomial coefficient. For an integer `bottom` it is `top·(top - 1)·…/bottom!`, and 0 below 0, whatever
    /// `top` is.
    ///
    /// # Errors
    /// As for [`power`](Self::power).
    pub fn binomial(top: &Polynomial<K>, bottom: &Polynomial<K>) -> Result<Self> {
        Ok(Self::of(top.field(), Factor::Binomial(affine(top)?, affine(bottom)?)))
    }

    /// Pochhammer's symbol `first·(first + 1)·…` with `count` factors, and `1/((first - 1)·(first - 2)·…)` for a
    /// negative `count`.
    ///
    /// # Errors
    /// As for [`power`](Self::power).
    pub fn rising(first: &Polynomial<K>, count: &Polynomial<K>) -> Result<Self> {
        Ok(Self::of(first.field(), Factor::Rising(affine(first)?, affine(count)?)))
    }

    pub(super) fn field(&self) -> &K {
        self.rational.field()
    }

    /// The product of two terms.
    ///
    /// # Panics
    /// If the exponent of a factor overflows 64 bits.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let mut factors = self.factors.clone();
        for (factor, exponent) in &other.factors {
            match factors.iter_mut().find(|(known, _)| known == factor) {
                Some((_, total)) => *total = total.checked_add(*exponent).expect("the exponent fits 64 bits"),
                None => factors.push((factor.clone(), *exponent)),
            }
        }
        factors.retain(|(_, exponent)| *exponent != 0);
        Self { rational: &self.rational * &other.rational, factors }
    }

    /// Refuses exponents so large that adding up those of several factors could overflow.
    pub(crate) fn with_small_exponents(self) -> Result<Self> {
        if self.factors.iter().any(|(_, exponent)| exponent.unsigned_abs() >= 1 << 40) {
            return Err(Error::unsupported(
                "the exponent of a factor is too large: it exceeds the fixed limit of 2^40",
            ));
        }
        Ok(self)
    }

    /// `1 / self`, or `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        Some(Self {
            rational: self.rational.inverse()?,
            factors: self.factors.iter().map(|(factor, exponent)| (factor.clone(), -exponent)).collect(),
        })
    }

    /// The same factors with another rational function.
    pub(super) fn with_rational(&self, rational: RationalFunction<K>) -> Self {
        Self { rational, factors: self.factors.clone() }
    }

    pub(super) fn with_scalar(&self, scalar: K::Element) -> Self {
        self.with_rational(RationalFunction::constant(self.field(), scalar))
    }

    pub(super) fn factors_only(&self) -> Self {
        self.with_rational(RationalFunction::one(self.field()))
    }

    pub(super) fn negated(&self) -> Self {
        self.with_rational(-&self.rational)
    }

    /// The rational part of a term without the index.
    pub(super) fn scalar(&self) -> K::Element {
        self.rational.to_constant().expect("the term is a constant")
    }

    /// The same term, with its binomials and Pochhammer symbols of a fixed length in the rational function.
    pub(super) fn with_products_expanded(&self, limits: &Limits) -> Result<Self> {
        let k = self.field();
        let mut term = Self::from(self.rational.clone());
        for (factor, exponent) in &self.factors {
            let count = k.to_integer(&factor.count().offset).filter(|_| factor.count().slope == 0);
            let expanded = match (factor, count.as_ref().map(to_index).transpose()?) {
                (Factor::Rising(first, _), Some(count)) if first.slope != 0 => {
                    limits.check(Limit::Degree, count.abs().saturating_mul(exponent.abs()), "the degree")?;
                    rising_function(&first.polynomial(k), count)
                }
                (Factor::Binomial(top, _), Some(count @ 0..)) if top.slope != 0 => {
                    limits.check(Limit::Degree, count.saturating_mul(exponent.abs()), "the degree")?;
                    let above = rising_function(&top.combine(k, 0, None, 1 - count).polynomial(k), count);
                    above.over(&rising_function(&Polynomial::one(k), count))
                }
                _ => {
                    term.factors.push((factor.clone(), *exponent));
                    continue;
                }
            };
            term.rational = &term.rational * expanded.signed_pow(*exponent);
        }
        Ok(term)
    }

    pub(super) fn gammas(&self) -> impl Iterator<Item = (Affine<K>, i64)> {
        self.factors.iter().flat_map(|(factor, exponent)| {
            factor.gammas(self.field()).into_iter().map(move |(a, own)| (a, own * exponent))
        })
    }

    pub(super) fn check_ratio_degree(&self, limits: &Limits) -> Result<()> {
        let degrees =
            self.gammas().map(|(a, exponent)| u128::from(a.slope.unsigned_abs()) * u128::from(exponent.unsigned_abs()));
        limits.check(Limit::Order, degrees.sum::<u128>(), "the degree of the term's ratio").map(drop)
    }

    /// The part of `H(k + 1)/H(k)` that comes from Γ functions of falling integers, which end the term.
    pub(super) fn ending_ratio(&self) -> RationalFunction<K> {
        let k = self.field();
        let ending = self.gammas().filter(|(a, _)| a.slope < 0 && k.to_integer(&a.offset).is_some());
        RationalFunction::product(
            k,
            ending.map(|(a, exponent)| rising_function(&a.polynomial(k), a.slope).signed_pow(exponent)),
        )
    }

    /// The term at `k + offset`.
    pub(super) fn moved(&self, offset: &K::Element) -> Self {
        let k = self.field();
        let argument = |a: &Affine<K>| Affine { slope: a.slope, offset: a.at(k, offset) };
        let factors = self.factors.iter().map(|(factor, exponent)| (factor.map(argument), *exponent));
        Self { rational: self.rational.map(|p| p.shift(offset)), factors: factors.collect() }
    }

    /// The term at `k + 1`.
    pub(super) fn shifted(&self) -> Self {
        self.moved(&self.field().one())
    }
}
