//! Quotients of polynomials.

use std::fmt;
use std::sync::Arc;

use crate::arithmetic::{eq_and_hash, integer_operands, ring_identities, ring_operators};
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::infix;
use crate::poly::Polynomial;

/// A quotient of two polynomials over `K`, in lowest terms. Cloning is cheap.
///
/// Numerator and denominator are kept free of fractions together: over Q they have integer coefficients.
///
/// # Example: cancel a common factor
///
/// ```
/// use indicial::{Polynomial, RationalFunction, Rationals};
///
/// let polynomial = |c: &[i64]| Polynomial::from_integers(&Rationals, c);
/// let f = RationalFunction::new(polynomial(&[-1, 0, 1]), polynomial(&[2, 2, 0]))?;
/// assert_eq!(f.to_string(), "1/2*x - 1/2");
/// assert_eq!((1 / f).to_string(), "2/(x - 1)");
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Panics
/// `/` and `/=` panic if the divisor is zero, which includes a multiple of the characteristic;
/// [`checked_div`](Self::checked_div) does not. Arithmetic panics if the operands lie over different fields of one
/// type.
#[derive(Clone, PartialEq)]
pub struct RationalFunction<K: Field>(Arc<[Polynomial<K>; 2]>);

impl<K: Field> RationalFunction<K> {
    /// The quotient `numerator / denominator`.
    ///
    /// # Errors
    /// If the denominator is zero.
    pub fn new(numerator: Polynomial<K>, denominator: Polynomial<K>) -> Result<Self> {
        if denominator.is_zero() { Err(Error::division_by_zero()) } else { Ok(Self::ratio(numerator, denominator)) }
    }

    /// As `new`, for a denominator that the caller has shown to be nonzero.
    pub(crate) fn ratio(numerator: Polynomial<K>, denominator: Polynomial<K>) -> Self {
        let common = numerator.primitive_gcd(&denominator);
        if common.is_constant() {
            return Self::from_coprime(numerator, denominator);
        }
        Self::from_coprime(numerator.quotient(&common), denominator.quotient(&common))
    }

    pub(crate) fn from_coprime(numerator: Polynomial<K>, denominator: Polynomial<K>) -> Self {
        let k = numerator.field().clone();
        let mut parts = if numerator.is_zero() { [numerator, Polynomial::one(&k)] } else { [numerator, denominator] };
        Polynomial::make_jointly_primitive(&k, &mut parts);
        Self(Arc::new(parts))
    }

    /// For a sum of functions with denominator 1, whose result is normal as it stands.
    fn whole(numerator: Polynomial<K>) -> Self {
        let one = Polynomial::one(numerator.field());
        Self(Arc::new([numerator, one]))
    }

    /// A function without the variable.
    pub fn constant(field: &K, value: K::Element) -> Self {
        Polynomial::constant(field, value).into()
    }

    /// The function 0.
    pub fn zero(field: &K) -> Self {
        Self::whole(Polynomial::zero(field))
    }

    /// The function 1.
    pub fn one(field: &K) -> Self {
        Self::whole(Polynomial::one(field))
    }

    /// The function `x`.
    pub fn x(field: &K) -> Self {
        Polynomial::x(field).into()
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        self.numerator().field()
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial<K> {
        &self.0[0]
    }

    /// The denominator. It need not be monic.
    pub fn denominator(&self) -> &Polynomial<K> {
        &self.0[1]
    }

    /// Whether this is the function 0.
    pub fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    /// Whether this is the function 1.
    pub fn is_one(&self) -> bool {
        self.numerator().is_one() && self.denominator().is_one()
    }

    /// The same function as a polynomial, if it is one.
    pub fn to_polynomial(&self) -> Option<Polynomial<K>> {
        self.denominator().is_constant().then(|| self.numerator().quotient(self.denominator()))
    }

    /// The value of the function, if it is constant.
    pub fn to_constant(&self) -> Option<K::Element> {
        self.numerator().is_constant().then(|| Some(self.to_polynomial()?.coefficient(0)))?
    }

    /// `1 / self`, or `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        (!self.is_zero()).then(|| Self::from_coprime(self.denominator().clone(), self.numerator().clone()))
    }

    /// `self / divisor`, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.inverse()?)
    }

    /// The quotient by a function that the caller has shown to be nonzero.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).expect("division by zero")
    }

    /// Any integer power, or `None` for a negative power of zero. `0⁰` is 1.
    ///
    /// # Example: take a negative power
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let f = RationalFunction::parse(&Rationals, "x/2")?;
    /// assert_eq!(f.pow(-2), Some("4/x^2".parse()?));
    /// assert_eq!(RationalFunction::zero(&Rationals).pow(-1), None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pow(&self, exponent: i64) -> Option<Self> {
        (exponent >= 0 || !self.is_zero()).then(|| self.signed_pow(exponent))
    }

    /// Any integer power; a negative one needs a nonzero function.
    pub(crate) fn signed_pow(&self, exponent: i64) -> Self {
        let [a, b] = self.0.each_ref().map(|part| part.pow(exponent.unsigned_abs() as usize));
        if exponent < 0 { Self::from_coprime(b, a) } else { Self::from_coprime(a, b) }
    }

    /// The sum of the terms; 0 if there are none. Unlike [`Iterator::sum`], it takes any field.
    pub fn sum(field: &K, terms: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(terms.into_iter().collect(), |a, b| a + b).unwrap_or_else(|| Self::zero(field))
    }

    /// The product of the factors; 1 if there are none. Unlike [`Iterator::product`], it takes any field.
    pub fn product(field: &K, factors: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(factors.into_iter().collect(), |a, b| a * b).unwrap_or_else(|| Self::one(field))
    }

    /// The function times a scalar.
    #[must_use]
    pub fn scale(&self, scalar: &K::Element) -> Self {
        Self::from_coprime(self.numerator().scale(scalar), self.denominator().clone())
    }

    /// The value at `point`, or `None` at a pole.
    pub fn evaluate(&self, point: &K::Element) -> Option<K::Element> {
        self.field().div(&self.numerator().evaluate(point), &self.denominator().evaluate(point))
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let [a, b] = &*self.0;
        Self::ratio(a.derivative() * b - a * b.derivative(), b * b)
    }

    /// The function `f(inner(x))`, or `None` if `inner` is a constant at which `f` has a pole.
    ///
    /// # Example: move infinity to 0
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let read = |text| RationalFunction::parse(&Rationals, text);
    /// assert_eq!(read("x/(x^2 - 2)")?.compose(&read("1/x")?), Some(read("x/(1 - 2*x^2)")?));
    /// assert_eq!(read("1/(x - 1)")?.compose(&read("1")?), None);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Option<Self> {
        let (k, [p, q]) = (self.field(), &*inner.0);
        // Horner's rule on both parts, times the same power of q, so that no gcd is needed on the way.
        let (mut parts, mut power) = ([Polynomial::zero(k), Polynomial::zero(k)], Polynomial::one(k));
        for i in (0..self.numerator().len().max(self.denominator().len())).rev() {
            parts = [0, 1].map(|side| &parts[side] * p + power.scale(&self.0[side].coefficient(i)));
            power *= q;
        }
        let [numerator, denominator] = parts;
        Self::new(numerator, denominator).ok()
    }

    /// The image under an injective ring map of polynomials that keeps coprime ones coprime.
    pub(crate) fn map<F: Field>(&self, f: impl Fn(&Polynomial<K>) -> Polynomial<F>) -> RationalFunction<F> {
        RationalFunction::from_coprime(f(self.numerator()), f(self.denominator()))
    }

    /// The function `f(x + offset)`.
    pub(crate) fn shift(&self, offset: i64) -> Self {
        self.map(|p| p.shift(&self.field().integer(offset)))
    }

    /// The numerators over a least common denominator, and that denominator. None of them has fractions.
    pub(crate) fn over_common_denominator(field: &K, functions: &[Self]) -> (Vec<Polynomial<K>>, Polynomial<K>) {
        if functions.iter().all(|f| f.denominator().is_one()) {
            return (functions.iter().map(|f| f.numerator().clone()).collect(), Polynomial::one(field));
        }
        let denominator = functions.iter().fold(Polynomial::one(field), |lcm, f| lcm.lcm(f.denominator()).primitive());
        let mut parts: Vec<_> =
            functions.iter().map(|f| f.numerator() * denominator.quotient(f.denominator())).collect();
        parts.push(denominator);
        Polynomial::make_jointly_primitive(field, &mut parts);
        let denominator = parts.remove(functions.len());
        (parts, denominator)
    }

    pub(crate) fn size(&self) -> u64 {
        self.numerator().size() + self.denominator().size()
    }

    /// Plain infix text in the given variable.
    pub fn format(&self, variable: &str) -> String {
        if let Some(polynomial) = self.to_polynomial() {
            return polynomial.format(variable);
        }
        infix::quotient(&self.numerator().format(variable), &self.denominator().format(variable))
    }

    /// Henrici's sum, whose gcds involve the denominators only.
    fn plus(&self, other: &Self) -> Self {
        let ([a, a_den], [b, b_den]) = (&*self.0, &*other.0);
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        if a_den == b_den {
            return if a_den.is_one() { Self::whole(a + b) } else { Self::ratio(a + b, a_den.clone()) };
        }
        let common = a_den.primitive_gcd(b_den);
        let a_cofactor = a_den.quotient(&common);
        let sum = a * b_den.quotient(&common) + b * &a_cofactor;
        let cancelled = sum.primitive_gcd(&common);
        Self::from_coprime(sum.quotient(&cancelled), a_cofactor * b_den.quotient(&cancelled))
    }

    fn minus(&self, other: &Self) -> Self {
        if self.denominator().is_one() && other.denominator().is_one() {
            return Self::whole(self.numerator() - other.numerator());
        }
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        let ([a, a_den], [b, b_den]) = (&*self.0, &*other.0);
        if self.is_zero() || other.is_one() {
            return self.clone();
        }
        if other.is_zero() || self.is_one() {
            return other.clone();
        }
        if a_den.is_one() && b_den.is_one() {
            return (a * b).into();
        }
        let (first, second) = (a.primitive_gcd(b_den), b.primitive_gcd(a_den));
        Self::from_coprime(a.quotient(&first) * b.quotient(&second), a_den.quotient(&second) * b_den.quotient(&first))
    }

    fn negated(&self) -> Self {
        Self(Arc::new([-self.numerator(), self.denominator().clone()]))
    }
}

ring_operators!(RationalFunction<K: Field>);
ring_operators!(RationalFunction<K: Field>, Div, div, DivAssign, div_assign, over);
integer_operands!(RationalFunction<K: Field>, field);
integer_operands!(RationalFunction<K: Field>, field, Div, div, DivAssign, div_assign);
ring_identities!(RationalFunction<K: Field>, field);
eq_and_hash!(RationalFunction<K: Field> where K::Element, |f| f.0);

impl<K: Field> From<Polynomial<K>> for RationalFunction<K> {
    fn from(polynomial: Polynomial<K>) -> Self {
        let one = Polynomial::one(polynomial.field());
        Self::from_coprime(polynomial, one)
    }
}

impl<K: Field> From<&Polynomial<K>> for RationalFunction<K> {
    fn from(polynomial: &Polynomial<K>) -> Self {
        polynomial.clone().into()
    }
}

/// Fails if the variable occurs in the denominator.
impl<K: Field> TryFrom<RationalFunction<K>> for Polynomial<K> {
    type Error = Error;

    fn try_from(f: RationalFunction<K>) -> Result<Self> {
        f.to_polynomial().ok_or_else(|| Error::invalid("expected a polynomial"))
    }
}

/// Plain infix text in `x`.
impl<K: Field> fmt::Display for RationalFunction<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format("x"))
    }
}

impl<K: Field> fmt::Debug for RationalFunction<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
