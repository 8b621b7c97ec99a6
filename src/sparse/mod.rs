//! Sparse polynomials over Z in several variables, and their ring operations.

mod division;
mod monomials;
mod product;
mod terms;
mod windows;

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;

use self::monomials::{Layout, Monomial, Monomials};
pub(crate) use self::terms::Builder;
use crate::control::checkpoint;
use crate::infix;
use crate::integer::{Int, Integer};

/// A polynomial with integer coefficients in a fixed number of variables, stored as its nonzero terms.
///
/// Terms are ordered by the exponent of the last variable, then by that of the one before, and so on. The last term
/// is the leading one.
///
/// # Example: expand a product
///
/// ```
/// use indicial::multivariate::SparsePolynomial;
///
/// let [a, b] = [0, 1].map(|i| SparsePolynomial::variable(2, i));
/// let product = (&a + &b).pow(2) * (&b - &a);
/// assert_eq!(product.format(&["a", "b"]), "b^3 + a*b^2 - a^2*b - a^3");
/// assert_eq!(product.exact_quotient(&(&a + &b)), Some(&b * &b - &a * &a));
/// ```
///
/// # Panics
/// Arithmetic panics if the operands have different numbers of variables, or an exponent passes 2⁶⁴.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SparsePolynomial {
    variables: usize,
    monomials: Monomials,
    coefficients: Vec<Int>,
}

impl SparsePolynomial {
    /// The polynomial 0.
    pub fn zero(variables: usize) -> Self {
        Self { variables, monomials: Monomials::Packed(Vec::new()), coefficients: Vec::new() }
    }

    /// The polynomial 1.
    pub fn one(variables: usize) -> Self {
        Self::of_integer(variables, Int::ONE)
    }

    /// A polynomial in which no variable occurs.
    pub fn constant(variables: usize, value: &BigInt) -> Self {
        Self::of_integer(variables, Int::from_big(value))
    }

    pub(crate) fn of_integer(variables: usize, value: Int) -> Self {
        if value.is_zero() {
            return Self::zero(variables);
        }
        Self { variables, monomials: Monomials::Packed(vec![0]), coefficients: vec![value] }
    }

    /// The variable with this index, counted from 0.
    ///
    /// # Panics
    /// If there is no such variable.
    pub fn variable(variables: usize, index: usize) -> Self {
        let mut exponents = vec![0; variables];
        exponents[index] = 1;
        Self::term(&exponents, Int::ONE)
    }

    pub(crate) fn term(exponents: &[u64], coefficient: Int) -> Self {
        let mut builder = Builder::new(exponents.len());
        builder.push(exponents, coefficient);
        builder.finish()
    }

    /// The sum of the terms, each given by its exponents and its coefficient.
    ///
    /// # Panics
    /// If a term has not one exponent for each variable.
    pub fn from_terms(variables: usize, terms: impl IntoIterator<Item = (Vec<u64>, BigInt)>) -> Self {
        let mut builder = Builder::new(variables);
        for (exponents, coefficient) in terms {
            assert!(exponents.len() == variables, "a term needs one exponent for each variable");
            builder.push(&exponents, Int::from_big(&coefficient));
        }
        builder.finish()
    }

    /// The exponents and the coefficient of each nonzero term, in rising order.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Vec<u64>, BigInt)> + ExactSizeIterator {
        let exponents = |term: usize| (0..self.variables).map(|variable| self.exponent(term, variable)).collect();
        self.coefficients.iter().enumerate().map(move |(term, c)| (exponents(term), c.to_big()))
    }

    fn from_lists<M: Monomial>(variables: usize, monomials: Vec<M>, coefficients: Vec<Int>) -> Self {
        Self { variables, monomials: M::collect(monomials, Layout::of(variables)), coefficients }
    }

    /// The number of variables, whether or not they occur.
    pub fn variables(&self) -> usize {
        self.variables
    }

    #[inline]
    fn layout(&self) -> Layout {
        Layout::of(self.variables)
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn coefficients(&self) -> &[Int] {
        &self.coefficients
    }

    /// Whether this is the polynomial 0.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether this is the polynomial 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(Int::is_one)
    }

    /// Whether no variable occurs. That holds for 0, too.
    #[inline]
    pub fn is_constant(&self) -> bool {
        matches!(&self.monomials, Monomials::Packed(list) if list.last().is_none_or(|&top| top == 0))
    }

    pub(crate) fn to_constant(&self) -> Option<Int> {
        self.is_constant().then(|| self.coefficients.first().cloned().unwrap_or_default())
    }

    /// Whether the leading coefficient is.
    pub(crate) fn is_negative(&self) -> bool {
        self.coefficients.last().is_some_and(Int::is_negative)
    }

    /// The gcd of the coefficients and `start`.
    pub(crate) fn content_with(&self, start: &Int) -> Int {
        let mut content = start.abs();
        for c in self.coefficients.iter().rev() {
            if content.is_one() {
                break;
            }
            content = content.gcd(c);
        }
        content
    }

    /// Divides a nonzero polynomial by its integer content, with the sign of the leading coefficient, and returns that.
    pub(crate) fn make_primitive(&mut self) -> Int {
        crate::integer::poly::make_primitive(&mut self.coefficients)
    }

    pub(crate) fn negated(mut self) -> Self {
        self.coefficients.iter_mut().for_each(Int::negate);
        self
    }

    /// The product with a nonzero integer.
    pub(crate) fn scaled(mut self, factor: &Int) -> Self {
        if !factor.is_one() {
            self.coefficients.iter_mut().for_each(|c| c.mul_in(factor));
        }
        self
    }

    /// The quotient by an integer that divides every coefficient.
    pub(crate) fn divided(mut self, divisor: &Int) -> Self {
        if !divisor.is_one() {
            self.coefficients.iter_mut().for_each(|c| *c = c.div_exact(divisor));
        }
        self
    }

    fn common_variables(&self, other: &Self) -> usize {
        assert!(self.variables == other.variables, "the polynomials have different numbers of variables");
        self.variables
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.merged(other, false)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.merged(other, true)
    }

    fn merged(&self, other: &Self, subtracts: bool) -> Self {
        checkpoint();
        self.common_variables(other);
        match (&self.monomials, &other.monomials) {
            (Monomials::Packed(a), Monomials::Packed(b)) => self.merged_by(other, [a, b], subtracts),
            (a, b) => self.merged_by(other, [&a.widened(self.layout()), &b.widened(self.layout())], subtracts),
        }
    }

    fn merged_by<M: Monomial>(&self, other: &Self, [a, b]: [&[M]; 2], subtracts: bool) -> Self {
        let most = a.len() + b.len();
        let (mut monomials, mut coefficients) = (Vec::with_capacity(most), Vec::with_capacity(most));
        let (mut i, mut j) = (0, 0);
        while i < a.len() || j < b.len() {
            let order = match (a.get(i), b.get(j)) {
                (Some(first), Some(second)) => first.cmp(second),
                (first, _) => {
                    if first.is_some() {
                        Ordering::Less
                    } else {
                        Ordering::Greater
                    }
                }
            };
            let mut c = if order.is_le() { self.coefficients[i].clone() } else { Int::ZERO };
            if order.is_ge() {
                if subtracts { c -= &other.coefficients[j] } else { c += &other.coefficients[j] }
            }
            if !c.is_zero() {
                monomials.push(if order.is_le() { &a[i] } else { &b[j] }.clone());
                coefficients.push(c);
            }
            (i, j) = (i + usize::from(order.is_le()), j + usize::from(order.is_ge()));
        }
        Self::from_lists(self.variables, monomials, coefficients).trimmed()
    }

    /// Gives back the spare memory of a long polynomial.
    fn trimmed(mut self) -> Self {
        if self.coefficients.capacity() > self.len() + self.len() / 4 + 4 {
            self.coefficients.shrink_to_fit();
            if let Monomials::Packed(list) = &mut self.monomials {
                list.shrink_to_fit();
            }
        }
        self
    }

    /// Plain infix text with these names for the variables, leading term first.
    ///
    /// # Panics
    /// If there are fewer names than variables.
    pub fn format(&self, names: &[&str]) -> String {
        let monomial =
            |term: usize| infix::product((0..self.variables).map(|i| infix::power(names[i], self.exponent(term, i))));
        infix::sum((0..self.len()).rev().map(|term| (self.coefficients[term].to_string(), monomial(term))))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $inner:ident),*) => {$(
        operators!(@ $operator $method $inner:
            (SparsePolynomial, SparsePolynomial), (SparsePolynomial, &SparsePolynomial),
            (&SparsePolynomial, SparsePolynomial), (&SparsePolynomial, &SparsePolynomial));
    )*};
    (@ $operator:ident $method:ident $inner:ident: $(($left:ty, $right:ty)),*) => {$(
        impl std::ops::$operator<$right> for $left {
            type Output = SparsePolynomial;
            fn $method(self, other: $right) -> SparsePolynomial {
                self.$inner(&other)
            }
        }
    )*};
}
operators!(Add add plus, Sub sub minus, Mul mul times);

impl std::ops::Neg for SparsePolynomial {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated()
    }
}

impl std::ops::Neg for &SparsePolynomial {
    type Output = SparsePolynomial;
    fn neg(self) -> SparsePolynomial {
        self.clone().negated()
    }
}

/// Plain infix text in `x0`, `x1` and so on.
impl fmt::Display for SparsePolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = (0..self.variables).map(|i| format!("x{i}")).collect();
        f.write_str(&self.format(&names.iter().map(String::as_str).collect::<Vec<_>>()))
    }
}

impl fmt::Debug for SparsePolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
