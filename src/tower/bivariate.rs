//! Polynomials in two variables.

use std::fmt;

use super::{RationalFunctions, nested};
use crate::arithmetic::{eq_and_hash, integer_operands, ring_identities, ring_operators};
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::infix;
use crate::poly::{Factorization, Polynomial};
use crate::sorting::sort_by_key;

/// A polynomial in `x` and `y` over the field `K`.
///
/// # Example: factor a polynomial in two variables
///
/// ```
/// use indicial::{Bivariate, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let factors = (&x * &x - &y * &y).factor()?;
/// assert_eq!(format!("{factors:?}"), "[(x + y, 1), (x - y, 1)]");
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Panics
/// Arithmetic panics if the operands lie over different fields of one type.
#[derive(Clone, PartialEq)]
pub struct Bivariate<K: Field> {
    field: K,
    rows: Vec<Polynomial<K>>,
}

impl<K: Field> Bivariate<K> {
    /// The polynomial `Σ rows[j](x)·yʲ`.
    pub fn new(field: &K, mut rows: Vec<Polynomial<K>>) -> Self {
        while rows.pop_if(|row| row.is_zero()).is_some() {}
        Self { field: field.clone(), rows }
    }

    /// The polynomial `x`.
    pub fn x(field: &K) -> Self {
        Self::new(field, vec![Polynomial::x(field)])
    }

    /// The polynomial `y`.
    pub fn y(field: &K) -> Self {
        Self::new(field, vec![Polynomial::zero(field), Polynomial::one(field)])
    }

    /// A polynomial without the variables.
    pub fn constant(field: &K, value: K::Element) -> Self {
        Self::new(field, vec![Polynomial::constant(field, value)])
    }

    /// The polynomial 0.
    pub fn zero(field: &K) -> Self {
        Self::new(field, Vec::new())
    }

    /// The polynomial 1.
    pub fn one(field: &K) -> Self {
        Self::constant(field, field.one())
    }

    /// The sum of `c·xⁱ·yʲ` over the terms `([i, j], c)`.
    pub fn from_terms(field: &K, terms: impl IntoIterator<Item = ([usize; 2], K::Element)>) -> Self {
        let mut rows: Vec<Vec<K::Element>> = Vec::new();
        for ([i, j], c) in terms {
            rows.resize(rows.len().max(j + 1), Vec::new());
            let length = rows[j].len().max(i + 1);
            rows[j].resize(length, field.zero());
            rows[j][i] = if field.is_zero(&rows[j][i]) { c } else { field.add(&rows[j][i], &c) };
        }
        Self::new(field, rows.into_iter().map(|row| Polynomial::new(field, row)).collect())
    }

    /// The sum of the terms; 0 if there are none. Unlike [`Iterator::sum`], it takes any field.
    pub fn sum(field: &K, terms: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(terms.into_iter().collect(), |a, b| a + b).unwrap_or_else(|| Self::zero(field))
    }

    /// The product of the factors; 1 if there are none. Unlike [`Iterator::product`], it takes any field.
    pub fn product(field: &K, factors: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(factors.into_iter().collect(), |a, b| a * b).unwrap_or_else(|| Self::one(field))
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The coefficient of each power of `y`, as a polynomial in `x`.
    pub fn rows(&self) -> &[Polynomial<K>] {
        &self.rows
    }

    /// The coefficient of `xⁱ·yʲ`.
    pub fn coefficient(&self, i: usize, j: usize) -> K::Element {
        self.rows.get(j).map_or_else(|| self.field.zero(), |row| row.coefficient(i))
    }

    /// The nonzero terms with their powers of `x` and `y`, by falling total degree and then by falling power of `x`.
    pub fn terms(&self) -> Vec<([usize; 2], &K::Element)> {
        let mut terms = Vec::new();
        for (j, row) in self.rows.iter().enumerate() {
            for (i, c) in row.coefficients().iter().enumerate() {
                if !self.field.is_zero(c) {
                    terms.push(([i, j], c));
                }
            }
        }
        sort_by_key(&mut terms, |([i, j], _)| std::cmp::Reverse((i + j, *i)));
        terms
    }

    /// The total degree, or `None` for the polynomial 0.
    pub fn degree(&self) -> Option<usize> {
        self.rows.iter().enumerate().filter_map(|(j, row)| Some(j + row.degree()?)).max()
    }

    pub(crate) fn deg(&self) -> usize {
        self.degree().unwrap_or(0)
    }

    /// Whether this is the polynomial 0.
    pub fn is_zero(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether this is the polynomial 1.
    pub fn is_one(&self) -> bool {
        matches!(&self.rows[..], [only] if only.is_one())
    }

    pub(crate) fn height(&self) -> u64 {
        self.rows.iter().map(Polynomial::height).max().unwrap_or(0)
    }

    fn map_rows(&self, f: impl FnMut(&Polynomial<K>) -> Polynomial<K>) -> Self {
        Self::new(&self.field, self.rows.iter().map(f).collect())
    }

    /// The polynomial over `field` whose coefficients are the images under `f`.
    pub fn map<F: Field>(&self, field: &F, f: impl Fn(&K::Element) -> F::Element) -> Bivariate<F> {
        Bivariate::new(field, self.rows.iter().map(|row| row.map(field, &f)).collect())
    }

    /// The polynomial times a scalar.
    #[must_use]
    pub fn scale(&self, scalar: &K::Element) -> Self {
        self.map_rows(|row| row.scale(scalar))
    }

    /// The multiple without fractions and common scalar factors. Proportional polynomials have the same one.
    #[must_use]
    pub fn primitive(&self) -> Self {
        let (powers, mut coefficients): (Vec<_>, Vec<_>) =
            self.terms().into_iter().rev().map(|(powers, c)| (powers, c.clone())).unzip();
        self.field.make_primitive(&mut coefficients);
        Self::from_terms(&self.field, powers.into_iter().zip(coefficients))
    }

    /// The polynomial to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        generic::power(Self::one(&self.field), self, exponent as u64, |a, b| a * b)
    }

    /// The partial derivatives by `x` and by `y`.
    pub fn gradient(&self) -> [Self; 2] {
        let by_y = self.rows.iter().enumerate().skip(1).map(|(j, row)| row.scale(&self.field.natural(j)));
        [self.map_rows(Polynomial::derivative), Self::new(&self.field, by_y.collect())]
    }

    /// The value at a point.
    pub fn evaluate(&self, x: &K::Element, y: &K::Element) -> K::Element {
        nested::specialize(&self.field, &self.rows, x).evaluate(y)
    }

    /// The polynomial with `x` and `y` replaced.
    #[must_use]
    pub fn substitute(&self, x: &Self, y: &Self) -> Self {
        let k = &self.field;
        let at_x = |row: &Polynomial<K>| {
            row.coefficients().iter().rev().fold(Self::zero(k), |sum, c| sum * x + Self::constant(k, c.clone()))
        };
        self.rows.iter().rev().fold(Self::zero(k), |sum, row| sum * y + at_x(row))
    }

    /// The quotient by a nonzero divisor, if there is no remainder.
    pub(crate) fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        nested::exact_quotient(&self.field, &self.rows, &divisor.rows).map(|rows| Self::new(&self.field, rows))
    }

    /// The content in `x`, and the rest as a polynomial in `y` over K(x).
    fn over_functions(&self) -> (Polynomial<K>, Polynomial<RationalFunctions<K>>) {
        let functions = RationalFunctions::new(self.field.clone(), "the inner variable");
        (
            Polynomial::gcd_of(&self.field, &self.rows),
            Polynomial::new(&functions, self.rows.iter().map(|row| row.clone().into()).collect()),
        )
    }

    fn from_functions(p: &Polynomial<RationalFunctions<K>>) -> Self {
        Self::new(p.field().base(), p.field().primitive_numerators(p.coefficients()))
    }

    /// The primitive gcd of two polynomials that are not both zero.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let ((a_content, a), (b_content, b)) = (self.over_functions(), other.over_functions());
        (Self::from_functions(&a.primitive_gcd(&b)) * Self::new(&self.field, vec![a_content.primitive_gcd(&b_content)]))
            .primitive()
    }

    /// The irreducible factors, free of fractions, with their multiplicities.
    ///
    /// # Errors
    /// For the polynomial 0, or if the field has no method for this polynomial.
    pub fn factor(&self) -> Result<Vec<(Self, usize)>>
    where
        K: Factorization,
    {
        let (content, rest) = self.over_functions();
        let in_x = content.factor()?.into_iter().map(|(factor, count)| (Self::new(&self.field, vec![factor]), count));
        let in_y = rest.factor()?.into_iter().map(|(factor, count)| (Self::from_functions(&factor), count));
        let mut factors: Vec<_> = in_x.chain(in_y).map(|(factor, count)| (factor.primitive(), count)).collect();
        sort_by_key(&mut factors, |(factor, _)| (factor.deg(), factor.to_string()));
        Ok(factors)
    }

    /// Plain infix text in the given variables, highest total degree first.
    pub fn format(&self, x: &str, y: &str) -> String {
        infix::sum(
            self.terms()
                .into_iter()
                .map(|([i, j], c)| (self.field.format(c), infix::product([infix::power(x, i), infix::power(y, j)]))),
        )
    }

    fn plus(&self, other: &Self) -> Self {
        let (long, short) = if self.rows.len() < other.rows.len() { (other, self) } else { (self, other) };
        let mut rest = short.rows.iter();
        long.map_rows(|row| rest.next().map_or_else(|| row.clone(), |other| row + other))
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        assert!(self.field == other.field, "the polynomials lie over different fields");
        Self::new(&self.field, nested::mul(&self.field, &self.rows, &other.rows))
    }

    fn negated(&self) -> Self {
        self.map_rows(|row| -row)
    }
}

ring_operators!(Bivariate<K: Field>);
integer_operands!(Bivariate<K: Field>, field);
ring_identities!(Bivariate<K: Field>, field);
eq_and_hash!(Bivariate<K: Field> where K::Element, |p| p.rows);

/// The same polynomial in `x`.
impl<K: Field> From<Polynomial<K>> for Bivariate<K> {
    fn from(polynomial: Polynomial<K>) -> Self {
        Self::new(&polynomial.field().clone(), vec![polynomial])
    }
}

/// Plain infix text in `x` and `y`.
impl<K: Field> fmt::Display for Bivariate<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format("x", "y"))
    }
}

impl<K: Field> fmt::Debug for Bivariate<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
