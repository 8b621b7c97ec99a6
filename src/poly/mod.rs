//! Polynomials in one variable: arithmetic, integer roots and factorization.

pub(crate) mod algebraic;
pub(crate) mod complex_roots;
mod conversions;
mod euclid;
pub(crate) mod factor;
pub(crate) mod newton;
pub(crate) mod roots;

use std::fmt;
use std::hash::{Hash, Hasher};

pub use factor::Factorization;
pub use roots::IntegerRoots;

use crate::arithmetic::{integer_operands, ring_identities, ring_operators};
use crate::control::checkpoint;
use crate::control::cost::{Row, Scalar, TypicalScalar};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::infix;
use crate::rationals::hash_element;

/// A polynomial in one variable over the field `K`.
///
/// # Example: multiply polynomials and take a gcd
///
/// ```
/// use indicial::{Polynomial, Rationals};
///
/// let p = Polynomial::from_integers(&Rationals, &[-1, 0, 1]);
/// let q = Polynomial::from_integers(&Rationals, &[1, 1]);
/// assert_eq!((&p * &q).to_string(), "x^3 + x^2 - x - 1");
/// assert_eq!(p.gcd(&q).format("t"), "t + 1");
/// ```
///
/// # Panics
/// Arithmetic panics if the operands lie over different fields of one type, such as two different primes.
#[derive(Clone, PartialEq)]
pub struct Polynomial<K: Field> {
    field: K,
    coefficients: Vec<K::Element>,
}

impl<K: Field> Polynomial<K> {
    /// The polynomial with these coefficients, constant term first.
    pub fn new(field: &K, coefficients: Vec<K::Element>) -> Self {
        checkpoint();
        Self { field: field.clone(), coefficients: field.trimmed(coefficients) }
    }

    /// The polynomial with these integer coefficients, constant term first.
    pub fn from_integers(field: &K, coefficients: &[i64]) -> Self {
        Self::new(field, coefficients.iter().map(|&c| field.integer(c)).collect())
    }

    /// The polynomial 0.
    pub fn zero(field: &K) -> Self {
        Self::new(field, Vec::new())
    }

    /// The polynomial 1.
    pub fn one(field: &K) -> Self {
        Self::constant(field, field.one())
    }

    /// A polynomial without the variable.
    pub fn constant(field: &K, value: K::Element) -> Self {
        Self::new(field, vec![value])
    }

    /// The polynomial `x`.
    pub fn x(field: &K) -> Self {
        Self::new(field, vec![field.zero(), field.one()])
    }

    /// The polynomial `x - root`.
    pub fn with_root(field: &K, root: &K::Element) -> Self {
        Self::new(field, vec![field.neg(root), field.one()])
    }

    /// The polynomial `coefficient·x^degree`.
    pub fn monomial(field: &K, coefficient: K::Element, degree: usize) -> Self {
        Self::constant(field, coefficient).times_x_power(degree)
    }

    /// The product of the factors; 1 if there are none. Unlike [`Iterator::product`], it takes any field.
    ///
    /// # Example: build a polynomial from its roots
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let k = PrimeField::new(5)?;
    /// let p = Polynomial::product(&k, (0..5).map(|root| Polynomial::with_root(&k, &root)));
    /// assert_eq!(p, Polynomial::parse(&k, "x^5 - x")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn product(field: &K, factors: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(factors.into_iter().collect(), |a, b| a * b).unwrap_or_else(|| Self::one(field))
    }

    /// The sum of the terms; 0 if there are none. Unlike [`Iterator::sum`], it takes any field.
    pub fn sum(field: &K, terms: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(terms.into_iter().collect(), |a, b| a + b).unwrap_or_else(|| Self::zero(field))
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot<'a>(field: &K, pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut nonzero = Vec::new();
        for (a, b) in pairs {
            if !a.is_zero() && !b.is_zero() {
                nonzero.push([a.coefficients(), b.coefficients()]);
            }
        }
        Self::new(field, field.poly_dot(&nonzero))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The coefficients, constant term first, with no zero at the end.
    pub fn coefficients(&self) -> &[K::Element] {
        &self.coefficients
    }

    /// The [coefficients](Self::coefficients), without a copy.
    pub fn into_coefficients(self) -> Vec<K::Element> {
        self.coefficients
    }

    /// The coefficient of `x^power`.
    pub fn coefficient(&self, power: usize) -> K::Element {
        self.coefficients.get(power).cloned().unwrap_or_else(|| self.field.zero())
    }

    /// The coefficient of the highest power; 0 for the polynomial 0.
    pub fn leading_coefficient(&self) -> K::Element {
        self.coefficient(self.deg())
    }

    /// The degree, or `None` for the polynomial 0.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// The degree, with 0 for the polynomial 0.
    pub(crate) fn deg(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// The lowest power that occurs, or `None` for the polynomial 0.
    pub fn valuation(&self) -> Option<usize> {
        self.coefficients.iter().position(|c| !self.field.is_zero(c))
    }

    /// Whether this is the polynomial 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is the polynomial 1.
    pub fn is_one(&self) -> bool {
        self.len() == 1 && self.field.is_one(&self.coefficients[0])
    }

    /// Whether the variable does not occur. That holds for 0, too.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    /// Roughly the bits of all the coefficients.
    pub(crate) fn size(&self) -> u64 {
        self.field.total_size(&self.coefficients) + self.len() as u64
    }

    /// As `size`, by [`Field::nested_size`].
    pub(crate) fn nested_size(&self) -> u64 {
        self.coefficients.iter().map(|c| self.field.nested_size(c)).fold(self.len() as u64, u64::saturating_add)
    }

    /// How many numbers the coefficients are stored as.
    pub(crate) fn slots(&self) -> u64 {
        self.coefficients.iter().map(|c| self.field.slots(c)).sum()
    }

    /// Its size as the coefficient of this power of a generator.
    pub(crate) fn row(&self, power: i64) -> Row {
        let (k, mut typical, mut terms) = (&self.field, TypicalScalar::default(), 0);
        let base_slots = k.largest(&[]).base_slots;
        for c in self.coefficients.iter().filter(|c| !k.is_zero(c)) {
            let extra_slots = (k.slots(c) as f64 - base_slots).max(0.0);
            typical.add(Scalar { bits: k.size(c) as f64, base_slots, extra_slots }, 1.0);
            terms += 1;
        }
        Row { power, valuation: self.valuation().unwrap_or(0), degree: self.deg(), terms, largest: typical.get() }
    }

    pub(crate) fn largest(&self) -> Scalar {
        self.field.largest(&self.coefficients)
    }

    /// Roughly the bits of the largest coefficient.
    pub(crate) fn height(&self) -> u64 {
        self.coefficients.iter().map(|c| self.field.size(c)).max().unwrap_or(0)
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: &K::Element) -> K::Element {
        self.field.horner(&self.coefficients, point)
    }

    /// The values at all the points. Modulo a prime that takes nearly linear time.
    ///
    /// # Example: evaluate and interpolate
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let k = PrimeField::new(101)?;
    /// let (p, points) = (Polynomial::parse(&k, "x^2 + 1")?, [1, 2, 10]);
    /// assert_eq!(p.values(&points), [2, 5, 0]);
    /// assert_eq!(Polynomial::interpolate(&k, &points, &[2, 5, 0])?, p);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn values(&self, points: &[K::Element]) -> Vec<K::Element> {
        self.field.poly_values(&self.coefficients, points)
    }

    /// The polynomial of least degree that takes these [values](Self::values) at the points.
    ///
    /// # Errors
    /// If two points are equal, or there is not one value for each.
    pub fn interpolate(field: &K, points: &[K::Element], values: &[K::Element]) -> Result<Self> {
        if points.len() != values.len() {
            return Err(Error::invalid(format!("there are {} points, but {} values", points.len(), values.len())));
        }
        let coefficients = field.poly_through(points, values);
        Ok(Self::new(field, coefficients.ok_or_else(|| Error::invalid("two points are equal"))?))
    }

    /// The polynomial times a scalar.
    #[must_use]
    pub fn scale(&self, scalar: &K::Element) -> Self {
        if self.field.is_one(scalar) { self.clone() } else { self.with(self.field.scaled(&self.coefficients, scalar)) }
    }

    /// The multiple with leading coefficient 1; 0 stays 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        let mut monic = self.clone();
        generic::make_monic(&self.field, &mut monic.coefficients);
        monic
    }

    /// The multiple that is free of fractions and of common scalar factors; 0 stays 0. Proportional polynomials have
    /// the same one. See [`Field::make_primitive`].
    ///
    /// # Example: clear fractions
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let p = Polynomial::parse(&Rationals, "2/3*x + 4")?;
    /// assert_eq!(Rationals.format(&p.content()), "2/3");
    /// assert_eq!(p.primitive().to_string(), "x + 6");
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn primitive(mut self) -> Self {
        self.field.make_primitive(&mut self.coefficients);
        self
    }

    /// The scalar by which this differs from its [primitive](Self::primitive) multiple; 1 for the polynomial 0.
    pub fn content(&self) -> K::Element {
        self.field.make_primitive(&mut self.coefficients.clone())
    }

    /// Divides all the polynomials by their common scalar content, which it returns.
    pub(crate) fn make_jointly_primitive(field: &K, polynomials: &mut [Self]) -> K::Element {
        let lengths: Vec<_> = polynomials.iter().map(Self::len).collect();
        let mut all = Vec::with_capacity(lengths.iter().sum());
        polynomials.iter_mut().for_each(|p| all.append(&mut p.coefficients));
        let content = field.make_primitive(&mut all);
        let mut all = all.into_iter();
        polynomials.iter_mut().zip(lengths).for_each(|(p, length)| p.coefficients.extend(all.by_ref().take(length)));
        content
    }

    /// The polynomial to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        generic::power(Self::one(&self.field), self, exponent as u64, |a, b| a * b)
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let k = &self.field;
        self.with(self.coefficients.iter().enumerate().skip(1).map(|(i, c)| k.mul(c, &k.natural(i))).collect())
    }

    /// The polynomial `p(x + offset)`.
    #[must_use]
    pub fn shift(&self, offset: &K::Element) -> Self {
        if self.is_constant() || self.field.is_zero(offset) {
            return self.clone();
        }
        self.with(self.field.poly_shift(&self.coefficients, offset))
    }

    /// The polynomial `p(factor·x)`.
    #[must_use]
    pub fn dilate(&self, factor: &K::Element) -> Self {
        let k = &self.field;
        if k.is_one(factor) {
            return self.clone();
        }
        // Powers for the zeros are skipped: those of a parameter would take memory quadratic in the degree.
        let (mut dilated, mut power, mut exponent) = (self.coefficients.clone(), k.one(), 0);
        for (i, c) in dilated.iter_mut().enumerate().skip(1).filter(|(_, c)| !k.is_zero(c)) {
            let gap = i - std::mem::replace(&mut exponent, i);
            power = if gap == 1 { k.mul(&power, factor) } else { k.mul(&power, &k.pow(factor, gap as u64)) };
            *c = k.mul(c, &power);
        }
        self.with(dilated)
    }

    /// The polynomial `p(inner(x))`.
    #[must_use]
    pub fn compose(&self, inner: &Self) -> Self {
        if inner.len() == 2 {
            return self.shift(&inner.coefficients[0]).dilate(&inner.coefficients[1]);
        }
        let k = &self.field;
        self.coefficients.iter().rev().fold(Self::zero(k), |sum, c| sum * inner + Self::constant(k, c.clone()))
    }

    /// The polynomial over `field` whose coefficients are the images under `f`.
    pub fn map<F: Field>(&self, field: &F, f: impl FnMut(&K::Element) -> F::Element) -> Polynomial<F> {
        Polynomial::new(field, self.coefficients.iter().map(f).collect())
    }

    /// The product with `x^power`.
    #[must_use]
    pub fn times_x_power(mut self, power: usize) -> Self {
        if !self.is_zero() {
            self.coefficients.splice(..0, std::iter::repeat_n(self.field.zero(), power));
        }
        self
    }

    /// The quotient by `x^power`, without the remainder.
    #[must_use]
    pub fn over_x_power(&self, power: usize) -> Self {
        self.with(self.coefficients.get(power..).unwrap_or_default().to_vec())
    }

    /// The remainder modulo `x^length`.
    #[must_use]
    pub fn truncated(&self, length: usize) -> Self {
        self.with(self.coefficients[..length.min(self.len())].to_vec())
    }

    /// The first `length` coefficients in reverse order: `x^(length-1)·p(1/x)` if the degree is below `length`.
    #[must_use]
    pub fn reversed(&self, length: usize) -> Self {
        self.with((0..length).rev().map(|i| self.coefficient(i)).collect())
    }

    /// Plain infix text in the given variable, highest power first.
    pub fn format(&self, variable: &str) -> String {
        self.format_with(|power| infix::power(variable, power))
    }

    pub(crate) fn format_with(&self, monomial: impl Fn(usize) -> String) -> String {
        infix::sum(self.terms().rev().map(|(power, c)| (self.field.format(c), monomial(power))))
    }

    fn with(&self, coefficients: Vec<K::Element>) -> Self {
        Self::new(&self.field, coefficients)
    }

    fn common_field(&self, other: &Self) -> &K {
        assert!(self.field == other.field, "the polynomials lie over different fields");
        &self.field
    }

    fn plus(&self, other: &Self) -> Self {
        let k = self.common_field(other);
        let (long, short) = if self.len() < other.len() { (other, self) } else { (self, other) };
        let sums = long.coefficients.iter().zip(&short.coefficients).map(|(a, b)| k.add(a, b));
        self.with(sums.chain(long.coefficients[short.len()..].iter().cloned()).collect())
    }

    /// The sum, in the memory of the longer one.
    pub(crate) fn plus_owned(self, other: Self) -> Self {
        let (mut long, short) = if self.len() < other.len() { (other, self) } else { (self, other) };
        let k = short.common_field(&long);
        long.coefficients.iter_mut().zip(&short.coefficients).for_each(|(a, b)| *a = k.add(a, b));
        Self::new(k, long.coefficients)
    }

    fn minus(&self, other: &Self) -> Self {
        let k = self.common_field(other);
        let shared = self.len().min(other.len());
        let differences = self.coefficients.iter().zip(&other.coefficients).map(|(a, b)| k.sub(a, b));
        let rest =
            self.coefficients[shared..].iter().cloned().chain(other.coefficients[shared..].iter().map(|b| k.neg(b)));
        self.with(differences.chain(rest).collect())
    }

    fn times(&self, other: &Self) -> Self {
        let k = self.common_field(other);
        match (self.coefficients(), other.coefficients()) {
            ([], _) | (_, []) => Self::zero(k),
            ([scalar], _) => other.scale(scalar),
            (_, [scalar]) => self.scale(scalar),
            (a, b) => self.with(k.poly_dot(&[[a, b]])),
        }
    }

    fn negated(&self) -> Self {
        self.map(&self.field, |c| self.field.neg(c))
    }
}

ring_operators!(Polynomial<K: Field>);
integer_operands!(Polynomial<K: Field>, field);
ring_identities!(Polynomial<K: Field>, field);

impl<K: Field<Element: Eq>> Eq for Polynomial<K> {}

impl<K: Field<Element: Hash>> Hash for Polynomial<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|c| hash_element(c, state));
    }
}

/// Plain infix text in `x`.
impl<K: Field> fmt::Display for Polynomial<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format("x"))
    }
}

impl<K: Field> fmt::Debug for Polynomial<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Adds up the polynomials that have the same key, and drops the zeros.
pub(crate) fn merged<Key: PartialEq, K: Field>(terms: Vec<(Key, Polynomial<K>)>) -> Vec<(Key, Polynomial<K>)> {
    let mut merged: Vec<(Key, Polynomial<K>)> = Vec::new();
    for (key, p) in terms {
        match merged.iter_mut().find(|(other, _)| *other == key) {
            Some((_, sum)) => *sum = &*sum + p,
            None => merged.push((key, p)),
        }
    }
    merged.retain(|(_, p)| !p.is_zero());
    merged
}
