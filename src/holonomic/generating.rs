//! Between a power series and the sequence of its coefficients, and the operations that need that step.

use super::expansion::{LocalSeries, diagonals};
use super::function::Part;
use super::grid::Grid;
use super::{HolonomicFunction, HolonomicSequence, algebraic, composition};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Operator, OreAlgebra, Shift};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sequence::Sequence;
use crate::tower::Bivariate;

impl<K: IntegerRoots> HolonomicFunction<K> {
    /// The power series whose first coefficients a source gives, and which is known to solve the operator.
    fn of_coefficients(
        operator: &Operator<Differential<K>>,
        source: &dyn Fn(usize) -> Result<Vec<K::Element>>,
        limits: &Limits,
    ) -> Result<Self> {
        let k = operator.field();
        let part: Part<'_, K> = (k.zero(), Box::new(|count| Ok(LocalSeries::plain(k, k.zero(), &source(count)?))));
        Self::of_parts(operator, &[part], limits)
    }

    /// The coefficients of a power series, from the index 0 on.
    ///
    /// # Errors
    /// If the function is no power series, or a limit is passed.
    pub fn to_sequence(&self) -> Result<HolonomicSequence<Shift<K>>> {
        self.sequence_in(&Shift::new(self.field().clone()))
    }

    fn sequence_in<A: OreAlgebra<Field = K>>(&self, shift: &A) -> Result<HolonomicSequence<A>> {
        let (k, diagonals) = (self.field(), diagonals(self.operator.numerators()));
        let coefficients = diagonals.iter().rev().enumerate().map(|(i, alpha)| alpha.shift(&k.natural(i))).collect();
        // The primitive form may have lost a factor.
        let common = Polynomial::gcd_of(k, &coefficients);
        let from = Grid::Steps(k.one()).last_root(&common)?.map_or(0, |root| root + 1);
        let source = |count: usize| self.coefficients(count);
        HolonomicSequence::of_source(&Operator::new(shift, coefficients), 0, from, &source, &self.limits)
    }

    /// The power series whose coefficients are the products of theirs.
    ///
    /// # Example: turn the exponential into a Bessel function
    ///
    /// ```
    /// use indicial::holonomic::HolonomicFunction;
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Differential::new(Rationals), "D - 1")?;
    /// let exp = HolonomicFunction::new(&operator, &[Rationals.one()], &Limits::default())?;
    /// assert_eq!(exp.hadamard_product(&exp)?.operator().to_string(), "x*D^2 + D - 1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If one is no power series, or a limit is passed.
    pub fn hadamard_product(&self, other: &Self) -> Result<Self> {
        (&self.to_sequence()? * &other.to_sequence()?)?.generating_function()
    }
}

impl<K: IntegerRoots + Factorization> HolonomicFunction<K> {
    /// The power series `y` with `P(x, y) = 0` that starts with these coefficients.
    ///
    /// # Errors
    /// If they do not pick exactly one simple root, or a limit is passed.
    pub fn algebraic(polynomial: &Bivariate<K>, coefficients: &[K::Element], limits: &Limits) -> Result<Self> {
        let algebra = Differential::new(polynomial.field().clone());
        let identity = Operator::x(&algebra) * Operator::generator(&algebra) - 1;
        let operator = composition(&identity, polynomial, limits)?;
        root(polynomial, coefficients, 0)?;
        Self::of_coefficients(&operator, &|count| root(polynomial, coefficients, count), limits)
    }

    /// This power series at the root `y` of `P(x, y)` that starts with these coefficients, of which the first must be 0.
    ///
    /// # Example: put the series of the Catalan numbers into the exponential
    ///
    /// ```
    /// use indicial::holonomic::HolonomicFunction;
    /// use indicial::prelude::*;
    /// use indicial::syntax::Formula;
    ///
    /// let (k, limits) = (Rationals, Limits::default());
    /// let exp = HolonomicFunction::new(&Operator::parse(&Differential::new(k), "D - 1")?, &[k.one()], &limits)?;
    /// let catalan = Formula::read("y - x - y^2", None, &[], &limits)?.bivariate(&k, ["x", "y"])?;
    /// let coefficients = exp.compose(&catalan, &[k.zero()])?.coefficients(4)?;
    /// assert_eq!(coefficients.iter().map(|c| k.format(c)).collect::<Vec<_>>(), ["1", "1", "3/2", "19/6"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If this is no power series, the coefficients do not pick exactly one simple root that vanishes at 0, or a limit
    /// is passed.
    pub fn compose(&self, polynomial: &Bivariate<K>, coefficients: &[K::Element]) -> Result<Self> {
        let (k, operator) = (self.field(), composition(&self.operator, polynomial, &self.limits)?);
        self.valuation()?;
        if !k.is_zero(&root(polynomial, coefficients, 1)?[0]) {
            return Err(Error::invalid("the inner series must have no constant term"));
        }
        let source = |count: usize| {
            let outer: Vec<_> = self.coefficients(count)?.into_iter().map(|c| Polynomial::constant(k, c)).collect();
            let series = algebraic::value(&outer, &Polynomial::new(k, root(polynomial, coefficients, count)?), count);
            Ok((0..count).map(|n| series.coefficient(n)).collect())
        };
        Self::of_coefficients(&operator, &source, &self.limits)
    }
}

fn root<K: Field>(polynomial: &Bivariate<K>, first: &[K::Element], count: usize) -> Result<Vec<K::Element>> {
    let mut terms = first.to_vec();
    if !algebraic::continue_root(polynomial.rows(), &mut terms, count) {
        return Err(Error::invalid("the coefficients do not pick exactly one simple root of the polynomial"));
    }
    Ok(terms)
}

impl<A: OreAlgebra<Field: IntegerRoots>> HolonomicSequence<A> {
    /// The series `Σ a(n)·xⁿ`, from the start on.
    ///
    /// # Errors
    /// If the algebra is not that of the shift by 1, or a limit is passed.
    pub fn generating_function(&self) -> Result<HolonomicFunction<A::Field>> {
        let k = self.field();
        if self.grid != Grid::Steps(k.one()) {
            return Err(Error::unsupported("only a recurrence in the shift by 1 has a holonomic generating function"));
        }
        let recurrence = Operator::new(&Shift::new(k.clone()), self.operator.numerators().to_vec());
        let given = (self.start..).zip(self.terms.iter().cloned()).collect();
        let mut sequence =
            Sequence::from_values(recurrence, self.start, given, Some(self.regular_from()), &self.limits)?;
        let (mut operator, right) = sequence.generating_function()?.into_parts();
        if !right.is_zero() {
            operator = Operator::new(operator.algebra(), vec![-right.derivative(), right]) * operator;
        }
        let exponent = k.integer(self.start);
        let series = |count: usize| Ok(LocalSeries::plain(k, exponent.clone(), &self.terms(count)?));
        HolonomicFunction::of_parts(&operator, &[(exponent.clone(), Box::new(series))], &self.limits)
    }

    /// The sums `Σ a(i)·b(j)` over `i + j = n`, from the sum of the starts on.
    ///
    /// # Example: convolve the central binomial coefficients
    ///
    /// ```
    /// use indicial::holonomic::HolonomicSequence;
    /// use indicial::prelude::*;
    ///
    /// let recurrence = Operator::parse(&Shift::new(Rationals), "(n + 1)*S - 4*n - 2")?;
    /// let central = HolonomicSequence::new(&recurrence, 0, &[Rationals.one()], &Limits::default())?;
    /// assert_eq!(central.cauchy_product(&central)?.operator().to_string(), "S - 4");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the algebra is not that of the shift by 1, or a limit is passed.
    pub fn cauchy_product(&self, other: &Self) -> Result<Self> {
        let [left, right] = [self, other].map(|own| own.shift(own.start)?.generating_function());
        (&left? * &right?)?.sequence_in(self.operator.algebra())?.shift(-self.start - other.start)
    }
}
