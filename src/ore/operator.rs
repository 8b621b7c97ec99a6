//! Operators with polynomial or rational coefficients.

use std::fmt;
use std::sync::Arc;

use super::{AlgebraExt, OreAlgebra, Poly, product};
use crate::arithmetic::{eq_and_hash, integer_operands, ring_identities, ring_operators};
use crate::control::cost::Extent;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::infix;
use crate::poly::Polynomial;
use crate::tower::{RationalFunction, nested};

/// An operator `a₀ + a₁·∂ + … + aᵣ·∂ʳ` of the algebra `A`, whose coefficients are rational functions.
///
/// Build one by arithmetic on [`x`](Self::x), the [`generator`](Self::generator) and integers, or
/// [`parse`](Self::parse) it.
///
/// # Example: build Hermite's operator by arithmetic
///
/// ```
/// use indicial::prelude::*;
///
/// let algebra = Differential::new(Rationals);
/// let (x, d) = (Operator::x(&algebra), Operator::generator(&algebra));
/// let hermite = &d * &d - 2 * &x * &d + 6;
/// assert_eq!((hermite * x).to_string(), "x*D^2 + (-2*x^2 + 2)*D + 4*x");
/// ```
///
/// # Panics
/// Arithmetic panics if the operands belong to different algebras of one type, such as two values of q. The
/// methods that take [`Limits`](crate::Limits) return an error then.
#[derive(Clone, PartialEq)]
pub struct Operator<A: OreAlgebra> {
    algebra: A,
    numerators: Arc<[Poly<A>]>,
    /// Monic, and coprime to the gcd of the numerators.
    denominator: Poly<A>,
}

impl<A: OreAlgebra> Operator<A> {
    /// The operator with these polynomial coefficients, order 0 first.
    pub fn new(algebra: &A, mut coefficients: Vec<Polynomial<A::Field>>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Self {
            algebra: algebra.clone(),
            numerators: coefficients.into(),
            denominator: Polynomial::one(algebra.field()),
        }
    }

    /// The operator with these rational coefficients, order 0 first.
    pub fn from_rational_functions(algebra: &A, coefficients: &[RationalFunction<A::Field>]) -> Self {
        let (numerators, denominator) = RationalFunction::over_common_denominator(algebra.field(), coefficients);
        Self::new(algebra, numerators).with_coprime_denominator(&denominator)
    }

    /// Multiplication by `x`.
    pub fn x(algebra: &A) -> Self {
        Self::new(algebra, vec![Polynomial::x(algebra.field())])
    }

    /// The generator ∂.
    pub fn generator(algebra: &A) -> Self {
        Self::new(algebra, vec![Polynomial::zero(algebra.field()), Polynomial::one(algebra.field())])
    }

    /// Multiplication by a constant.
    pub fn constant(algebra: &A, value: <A::Field as Field>::Element) -> Self {
        Self::new(algebra, vec![Polynomial::constant(algebra.field(), value)])
    }

    /// The operator 0.
    pub fn zero(algebra: &A) -> Self {
        Self::new(algebra, Vec::new())
    }

    /// The identity.
    pub fn one(algebra: &A) -> Self {
        Self::constant(algebra, algebra.field().one())
    }

    /// Multiplication by a function.
    pub fn function(algebra: &A, f: &RationalFunction<A::Field>) -> Self {
        Self::new(algebra, vec![f.numerator().clone()]).with_coprime_denominator(f.denominator())
    }

    /// The operator `∂ - f`, whose solutions have `∂y/y = f`.
    ///
    /// # Example: annihilate a given function
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let y = RationalFunction::parse(&Rationals, "x^2/(x + 1)")?;
    /// let operator = Operator::first_order(&Differential::new(Rationals), &(y.derivative() / &y));
    /// assert!(operator.apply(&y).is_zero());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn first_order(algebra: &A, f: &RationalFunction<A::Field>) -> Self {
        Self::new(algebra, vec![-f.numerator(), f.denominator().clone()]).with_coprime_denominator(f.denominator())
    }

    /// The sum of the terms; 0 if there are none. Unlike [`Iterator::sum`], it takes any algebra.
    pub fn sum(algebra: &A, terms: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(terms.into_iter().collect(), |a, b| a + b).unwrap_or_else(|| Self::zero(algebra))
    }

    /// The product of the factors from left to right; 1 if there are none. Unlike [`Iterator::product`], it takes any
    /// algebra.
    pub fn product(algebra: &A, factors: impl IntoIterator<Item = Self>) -> Self {
        generic::balanced(factors.into_iter().collect(), |a, b| a * b).unwrap_or_else(|| Self::one(algebra))
    }

    fn with_coprime_denominator(self, denominator: &Poly<A>) -> Self {
        if self.is_zero() {
            return self;
        }
        let scale = self.field().reciprocal(&denominator.leading_coefficient());
        Self { denominator: denominator.scale(&scale), ..self.scale(&scale) }
    }

    /// The operator `(1/denominator)·Σ numerators[i]·∂ⁱ`, for a nonzero denominator.
    pub(crate) fn fraction(algebra: &A, numerators: Vec<Poly<A>>, denominator: &Poly<A>) -> Self {
        if denominator.is_one() {
            return Self::new(algebra, numerators);
        }
        let common = Polynomial::gcd_of(algebra.field(), numerators.iter().chain([denominator]));
        let numerators =
            if common.is_constant() { numerators } else { numerators.iter().map(|c| c.quotient(&common)).collect() };
        Self::new(algebra, numerators).with_coprime_denominator(&denominator.quotient(&common))
    }

    /// The algebra that the operator belongs to.
    pub fn algebra(&self) -> &A {
        &self.algebra
    }

    /// The field of constants.
    pub fn field(&self) -> &A::Field {
        self.algebra.field()
    }

    /// The highest power of the generator, or `None` for the operator 0.
    pub fn order(&self) -> Option<usize> {
        self.numerators.len().checked_sub(1)
    }

    /// The order, with 0 for the operator 0.
    pub(crate) fn ord(&self) -> usize {
        self.numerators.len().saturating_sub(1)
    }

    /// The highest degree of a numerator or of the denominator.
    pub(crate) fn degree(&self) -> usize {
        nested::inner_length(&self.numerators).max(self.denominator.len()) - 1
    }

    /// Roughly the bits of the largest scalar.
    pub(crate) fn height(&self) -> u64 {
        self.numerators.iter().map(Polynomial::height).fold(self.denominator.height(), u64::max)
    }

    pub(crate) fn extent(&self) -> Extent {
        let below = self.denominator.row(0);
        Extent::of(
            &mut (0..).zip(self.numerators()).filter(|(_, c)| !c.is_zero()).map(|(power, c)| c.row(power).over(&below)),
        )
    }

    /// The scalars whose denominators show in its text, for [`denominator_parts`](crate::denominator_parts).
    pub fn written_scalars(&self) -> Vec<<A::Field as Field>::Element> {
        if self.denominator.is_constant() {
            return self.numerators.iter().flat_map(|p| p.coefficients().to_vec()).collect();
        }
        (0..self.numerators.len()).flat_map(|order| self.coefficient(order).written_scalars()).collect()
    }

    /// Whether this is the operator 0.
    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// Whether this is the identity.
    pub fn is_one(&self) -> bool {
        self.denominator.is_one() && matches!(self.numerators(), [only] if only.is_one())
    }

    /// The coefficient of `∂^power`.
    pub fn coefficient(&self, power: usize) -> RationalFunction<A::Field> {
        let numerator = self.numerators.get(power).cloned().unwrap_or_else(|| Polynomial::zero(self.field()));
        RationalFunction::ratio(numerator, self.denominator.clone())
    }

    /// The coefficients, order 0 first, with no zero at the end.
    pub fn coefficients(&self) -> Vec<RationalFunction<A::Field>> {
        (0..self.numerators.len()).map(|power| self.coefficient(power)).collect()
    }

    /// The nonzero coefficients, each after its power of the generator, lowest first.
    ///
    /// # Example: take an operator apart
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Shift::new(Rationals), "x*S^3 - 1/x")?;
    /// let terms: Vec<_> = operator.terms().map(|(power, c)| format!("{power}: {c}")).collect();
    /// assert_eq!(terms, ["0: -1/x", "3: x"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, RationalFunction<A::Field>)> + Clone {
        let powers = (0..self.numerators.len()).filter(|&power| !self.numerators[power].is_zero());
        powers.map(|power| (power, self.coefficient(power)))
    }

    /// The coefficient of the highest power of the generator; 0 for the operator 0.
    pub fn leading_coefficient(&self) -> RationalFunction<A::Field> {
        self.coefficient(self.ord())
    }

    /// The coefficients times the [`denominator`](Self::denominator), order 0 first.
    pub fn numerators(&self) -> &[Polynomial<A::Field>] {
        &self.numerators
    }

    /// The monic least common denominator of the coefficients; 1 if they are polynomials.
    pub fn denominator(&self) -> &Polynomial<A::Field> {
        &self.denominator
    }

    /// The leading numerator of a nonzero operator.
    pub(crate) fn leading(&self) -> &Poly<A> {
        &self.numerators[self.ord()]
    }

    /// The lowest power of the generator that occurs.
    pub(crate) fn lowest_order(&self) -> usize {
        self.numerators.iter().take_while(|c| c.is_zero()).count()
    }

    /// The polynomial with this operator in the place of its variable.
    pub(crate) fn substituted_in(&self, p: &Poly<A>) -> Self {
        p.iter().rev().fold(Self::zero(self.algebra()), |sum, c| self * sum + Self::constant(self.algebra(), c.clone()))
    }

    /// The operator times a constant.
    #[must_use]
    pub fn scale(&self, scalar: &<A::Field as Field>::Element) -> Self {
        if self.field().is_one(scalar) {
            return self.clone();
        }
        let scaled = Self::new(&self.algebra, self.numerators.iter().map(|c| c.scale(scalar)).collect());
        if scaled.is_zero() { scaled } else { Self { denominator: self.denominator.clone(), ..scaled } }
    }

    /// The left multiple with leading coefficient 1; 0 stays 0.
    #[must_use]
    pub fn monic(&self) -> Self {
        if self.is_zero() {
            self.clone()
        } else {
            Self::fraction(&self.algebra, self.numerators.to_vec(), self.leading())
        }
    }

    /// The left multiple whose coefficients are polynomials with no common factor and no fractions; 0 stays 0.
    #[must_use]
    pub fn primitive(&self) -> Self {
        let mut numerators = self.numerators.to_vec();
        if !self.is_zero() {
            nested::make_primitive(self.field(), &mut numerators);
        }
        Self::new(&self.algebra, numerators)
    }

    /// The operator to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        generic::power(Self::one(&self.algebra), self, exponent as u64, |a, b| a * b)
    }

    /// The result of applying the operator to a function. A polynomial converts with `into`.
    pub fn apply(&self, f: &RationalFunction<A::Field>) -> RationalFunction<A::Field> {
        let mut image = f.clone();
        let mut sum = RationalFunction::zero(self.field());
        for (power, c) in self.numerators.iter().enumerate() {
            if power > 0 {
                image = self.algebra.rule().act(&image);
            }
            sum += RationalFunction::from(c.clone()) * &image;
        }
        sum.over(&self.denominator.clone().into())
    }

    /// The operator of another algebra whose coefficients are the images under `f`, an injective ring map.
    pub(crate) fn map<B: OreAlgebra>(&self, algebra: &B, f: impl Fn(&Poly<A>) -> Poly<B>) -> Operator<B> {
        Operator::new(algebra, self.numerators.iter().map(&f).collect()).with_coprime_denominator(&f(&self.denominator))
    }

    /// Plain infix text in the given variable, with the coefficients on the left.
    pub fn format(&self, variable: &str) -> String {
        let coefficient = |power: usize| {
            if self.denominator.is_one() {
                self.numerators[power].format(variable)
            } else {
                self.coefficient(power).format(variable)
            }
        };
        infix::sum(
            (0..self.numerators.len())
                .rev()
                .map(|power| (coefficient(power), infix::power(self.algebra.symbol(), power))),
        )
    }

    pub(crate) fn require_same_algebra(&self, other: &Self) -> Result<()> {
        if self.algebra == other.algebra || self.algebra.rule().is_same_as(other.algebra.rule()) {
            return Ok(());
        }
        Err(Error::invalid("the operators belong to different algebras"))
    }

    fn common_algebra(&self, other: &Self) -> &A {
        self.require_same_algebra(other).unwrap_or_else(|error| panic!("{error}"));
        &self.algebra
    }

    fn plus(&self, other: &Self) -> Self {
        let algebra = self.common_algebra(other);
        let denominator = self.denominator.lcm(&other.denominator);
        let mut sum = vec![Polynomial::zero(self.field()); self.numerators.len().max(other.numerators.len())];
        for operand in [self, other] {
            let missing = denominator.quotient(&operand.denominator);
            sum.iter_mut().zip(operand.numerators()).for_each(|(total, c)| *total = &*total + c * &missing);
        }
        Self::fraction(algebra, sum, &denominator)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        let algebra = self.common_algebra(other);
        let (left, denominator) = product::times_reciprocal(algebra.rule(), &self.numerators, &other.denominator);
        Self::fraction(
            algebra,
            product::multiply(algebra.rule(), &left, &other.numerators),
            &(denominator * &self.denominator),
        )
    }

    fn negated(&self) -> Self {
        self.scale(&self.field().integer(-1))
    }
}

ring_operators!(Operator<A: OreAlgebra>);
integer_operands!(Operator<A: OreAlgebra>, algebra);
ring_identities!(Operator<A: OreAlgebra>, algebra);
eq_and_hash!(Operator<A: OreAlgebra> where <A::Field as Field>::Element, |l| (&l.numerators, &l.denominator));

/// Multiplication by the polynomial.
impl<A: OreAlgebra + Default> From<Polynomial<A::Field>> for Operator<A> {
    fn from(polynomial: Polynomial<A::Field>) -> Self {
        Self::new(&A::default(), vec![polynomial])
    }
}

/// Multiplication by the function.
impl<A: OreAlgebra + Default> From<RationalFunction<A::Field>> for Operator<A> {
    fn from(f: RationalFunction<A::Field>) -> Self {
        Self::function(&A::default(), &f)
    }
}

/// Plain infix text in `x`, which [`Operator::parse`] reads back.
impl<A: OreAlgebra> fmt::Display for Operator<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format("x"))
    }
}

impl<A: OreAlgebra> fmt::Debug for Operator<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
