//! A holonomic function: a differential operator, and enough of an expansion at 0 to tell which solution is meant.

use num_traits::Signed;

use super::expansion::{LocalSeries, diagonals};
use super::{annihilator_of_image, symmetric_power, symmetric_product};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Operator};
use crate::poly::roots::{RationalElements, to_index};
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

type Ode<K> = Operator<Differential<K>>;
/// A series for each class of exponents modulo the integers.
type Classes<K> = Vec<LocalSeries<K>>;

/// A solution of a differential operator, as a sum of series at 0. They may have any exponents and logarithms, so 0 may
/// be a singular point. Their coefficients are known up to the last exponent of the operator, which fixes all others.
///
/// The operators `+`, `-` and `*` on references give a [`Result`], since they may pass the limits of the left operand.
///
/// # Example: prove that sin² + cos² = 1
///
/// ```
/// use indicial::holonomic::HolonomicFunction;
/// use indicial::prelude::*;
///
/// let (limits, [zero, one]) = (Limits::default(), [0, 1].map(|n| Rationals.integer(n)));
/// let oscillator = Operator::parse(&Differential::new(Rationals), "D^2 + 1")?;
/// let sine = HolonomicFunction::new(&oscillator, &[zero, one], &limits)?;
/// let sum = (&sine.pow(2)? + &sine.derivative()?.pow(2)?)?;
/// assert_eq!(sum.operator().to_string(), "D^3 + 4*D");
/// assert!(sum.equals(&HolonomicFunction::from_rational(&RationalFunction::one(&Rationals), &limits))?);
/// assert_eq!(sum.minimized()?.operator().to_string(), "D");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HolonomicFunction<K: Field> {
    pub(super) operator: Ode<K>,
    /// No two exponents differ by an integer, and each first row is nonzero.
    pub(super) classes: Vec<LocalSeries<K>>,
    pub(super) limits: Limits,
}

/// A summand of a function: its exponent, and its series to any number of rows.
pub(super) type Part<'a, K> = (<K as Field>::Element, Box<dyn Fn(usize) -> Result<LocalSeries<K>> + 'a>);

impl<K: IntegerRoots> HolonomicFunction<K> {
    /// The power series solution that starts with these coefficients.
    ///
    /// # Errors
    /// If the operator is zero, or no solution or more than one has these coefficients.
    pub fn new(operator: &Operator<Differential<K>>, coefficients: &[K::Element], limits: &Limits) -> Result<Self> {
        operator.require_nonzero()?;
        let (k, operator) = (operator.field(), operator.primitive());
        let needed = rows_needed(&diagonals(operator.numerators())[0], &k.zero(), limits)?;
        if coefficients.len() < needed {
            return Err(Error::invalid(format!("too few initial values: the operator needs {needed} coefficients")));
        }
        let series = LocalSeries::plain(k, k.zero(), coefficients);
        let part: Part<'_, K> = (k.zero(), Box::new(|_| Ok(series.clone())));
        let function = Self::of_parts(&operator, &[part], limits)?;
        // The rows of the image start at the lowest power that the operator can reach.
        let mut image = LocalSeries { exponent: k.zero(), rows: vec![Vec::new(); coefficients.len()] };
        for (distance, alpha) in diagonals(operator.numerators()).iter().enumerate() {
            let weighted = |(n, c): (usize, &K::Element)| k.mul(c, &alpha.evaluate(&k.natural(n)));
            let weighted: Vec<_> = coefficients.iter().enumerate().map(weighted).collect();
            image.add(k, distance, &LocalSeries::plain(k, k.zero(), &weighted));
        }
        match image.rows.iter().position(|row| !row.is_empty()) {
            Some(n) => Err(Error::invalid(format!("the initial values are impossible: the equation fails at x^{n}"))),
            None => Ok(function),
        }
    }

    /// A rational function.
    pub fn from_rational(f: &RationalFunction<K>, limits: &Limits) -> Self {
        let (k, algebra) = (f.field(), Differential::new(f.field().clone()));
        let [Some(above), Some(below)] = [f.numerator(), f.denominator()].map(Polynomial::valuation) else {
            return Self { operator: Operator::one(&algebra), classes: Vec::new(), limits: limits.clone() };
        };
        let first = k.quotient(&f.numerator().coefficient(above), &f.denominator().coefficient(below));
        let classes = vec![LocalSeries::plain(k, k.integer(above as i64 - below as i64), &[first])];
        let operator = Operator::first_order(&algebra, &f.derivative().over(f)).primitive();
        Self { operator, classes, limits: limits.clone() }
    }

    /// The sum of the parts, which must be a solution of the operator.
    pub(super) fn of_parts(operator: &Ode<K>, parts: &[Part<'_, K>], limits: &Limits) -> Result<Self> {
        let (k, operator) = (operator.field(), operator.primitive());
        let sums = initial_rows(&operator, parts, &lowest_exponents(k, parts), limits)?;
        let classes: Vec<_> = sums.into_iter().filter_map(|sum| sum.without_leading_zeros(k)).collect();
        let operator = if classes.is_empty() { Operator::one(operator.algebra()) } else { operator };
        Ok(Self { operator, classes, limits: limits.clone() })
    }

    pub(super) fn parts(&self) -> Vec<Part<'_, K>> {
        let diagonals = diagonals(self.operator.numerators());
        let mut parts: Vec<Part<'_, K>> = Vec::new();
        for class in &self.classes {
            let diagonals = diagonals.clone();
            parts.push((
                class.exponent.clone(),
                Box::new(move |count| class.continued(&diagonals, count, &self.limits)),
            ));
        }
        parts
    }

    pub(super) fn field(&self) -> &K {
        self.operator.field()
    }

    /// An operator that annihilates it, in [primitive](Operator::primitive) form. It is 1 for the function 0.
    pub fn operator(&self) -> &Operator<Differential<K>> {
        &self.operator
    }

    /// The terms that fix it among the solutions: a series for each class of exponents modulo the integers.
    pub fn initial(&self) -> &[LocalSeries<K>] {
        &self.classes
    }

    /// These series to `count` rows each.
    ///
    /// # Errors
    /// If they would pass a limit.
    pub fn expansion(&self, count: usize) -> Result<Vec<LocalSeries<K>>> {
        self.parts().iter().map(|(_, series)| series(count)).collect()
    }

    /// The exponent of the first term, if this is a power series. It is 0 for the function 0.
    pub(crate) fn valuation(&self) -> Result<usize> {
        let exponent = match &self.classes[..] {
            [] => Some(0.into()),
            [only] if only.height() == 1 => self.field().to_integer(&only.exponent).filter(|n| !n.is_negative()),
            _ => None,
        };
        let exponent = exponent.ok_or_else(|| Error::invalid("the function is no power series at 0"))?;
        self.limits.check(Limit::Terms, to_index(&exponent)?, "the exponent of the first term")
    }

    /// The coefficients of `x⁰` to `x^(count - 1)`.
    ///
    /// # Errors
    /// If the function is no power series, or they would pass a limit.
    pub fn coefficients(&self, count: usize) -> Result<Vec<K::Element>> {
        let (k, valuation) = (self.field(), self.valuation()?);
        let series = self.expansion(count.saturating_sub(valuation))?.pop();
        let coefficient = |n: usize| Some(series.as_ref()?.entry(k, n.checked_sub(valuation)?, 0));
        Ok((0..count).map(|n| coefficient(n).unwrap_or_else(|| k.zero())).collect())
    }

    /// Whether this is the function 0.
    pub fn is_zero(&self) -> bool {
        self.classes.is_empty()
    }

    /// Whether the two are equal. Either answer is a proof.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok((self - other)?.is_zero())
    }

    /// A common operator, and the terms of the two up to its last exponents.
    pub(super) fn side_by_side(&self, other: &Self) -> Result<(Ode<K>, [Classes<K>; 2])> {
        let operator = self.operator.lclm(&other.operator, &self.limits)?;
        let both: Vec<_> = self.parts().into_iter().chain(other.parts()).collect();
        let exponents = lowest_exponents(self.field(), &both);
        let (left, right) = both.split_at(self.classes.len());
        let [left, right] = [left, right].map(|parts| initial_rows(&operator, parts, &exponents, &self.limits));
        Ok((operator, [left?, right?]))
    }

    /// The function times a constant.
    #[must_use]
    pub fn scale(&self, factor: &K::Element) -> Self {
        let k = self.field();
        if k.is_zero(factor) {
            return Self::from_rational(&RationalFunction::zero(k), &self.limits);
        }
        let factor = LocalSeries::plain(k, k.zero(), std::slice::from_ref(factor));
        Self { classes: self.classes.iter().map(|class| class.times(k, &factor)).collect(), ..self.clone() }
    }

    pub(super) fn plus(&self, other: &Self) -> Result<Self> {
        let parts: Vec<_> = self.parts().into_iter().chain(other.parts()).collect();
        Self::of_parts(&self.operator.lclm(&other.operator, &self.limits)?, &parts, &self.limits)
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        let (k, left, right) = (self.field(), self.parts(), other.parts());
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| product(k, k.one(), vec![(a, 1), (b, 1)])));
        let operator = symmetric_product(&self.operator, &other.operator, &self.limits)?;
        Self::of_parts(&operator, &Vec::from_iter(pairs), &self.limits)
    }

    /// The function to a power.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn pow(&self, exponent: usize) -> Result<Self> {
        let (k, parts) = (self.field(), self.parts());
        let operator = symmetric_power(&self.operator, exponent, &self.limits)?;
        // The terms of the multinomial formula: a weight, the powers so far, and how many factors are left.
        let mut terms = vec![(k.one(), Vec::new(), exponent)];
        for (position, part) in parts.iter().enumerate() {
            for (mut weight, powers, left) in std::mem::take(&mut terms) {
                for count in 0..=left {
                    if count == left || position + 1 < parts.len() {
                        terms.push((weight.clone(), [&powers[..], &[(part, count)]].concat(), left - count));
                    }
                    weight = k.quotient(&k.mul(&weight, &k.natural(left - count)), &k.natural(count + 1));
                }
                self.limits.check(Limit::Terms, terms.len(), "the number of products of series")?;
            }
        }
        let whole = terms.into_iter().filter(|(.., left)| *left == 0);
        let products = Vec::from_iter(whole.map(|(weight, powers, _)| product(k, weight, powers)));
        Self::of_parts(&operator, &products, &self.limits)
    }

    /// The image under an operator.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn apply(&self, operator: &Operator<Differential<K>>) -> Result<Self> {
        let (k, own, mut parts) = (self.field(), self.parts(), Vec::<Part<'_, K>>::new());
        for (order, c) in operator.numerators().iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            for (exponent, series) in &own {
                let weight = LocalSeries::plain(k, k.zero(), c.coefficients());
                let term = move |count| Ok((0..order).fold(series(count)?, |f, _| f.derivative(k)).times(k, &weight));
                parts.push((k.sub(exponent, &k.natural(order)), Box::new(term)));
            }
        }
        let cleared = Operator::new(operator.algebra(), operator.numerators().to_vec());
        let image =
            Self::of_parts(&annihilator_of_image(&self.operator, &cleared, &self.limits)?, &parts, &self.limits)?;
        match operator.denominator() {
            one if one.is_one() => Ok(image),
            below => image.times(&Self::from_rational(&RationalFunction::from(below).signed_pow(-1), &self.limits)),
        }
    }

    /// The derivative.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn derivative(&self) -> Result<Self> {
        self.apply(&Operator::generator(self.operator.algebra()))
    }

    /// The antiderivative whose expansion has no constant term.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn integral(&self) -> Result<Self> {
        let (k, own, mut parts) = (self.field(), self.parts(), Vec::<Part<'_, K>>::new());
        for (exponent, series) in &own {
            parts.push((k.add(exponent, &k.one()), Box::new(move |count| Ok(series(count)?.integral(k)))));
        }
        Self::of_parts(&(&self.operator * Operator::generator(self.operator.algebra())), &parts, &self.limits)
    }
}

/// A multiple of a product of powers of parts.
fn product<'a, K: Field>(k: &'a K, weight: K::Element, powers: Vec<(&'a Part<'a, K>, usize)>) -> Part<'a, K> {
    let exponent = powers.iter().fold(k.zero(), |sum, ((own, _), count)| k.add(&sum, &k.mul(own, &k.natural(*count))));
    let series = move |length: usize| {
        let mut first = LocalSeries::plain(k, k.zero(), std::slice::from_ref(&weight));
        first.rows.resize(length, Vec::new());
        powers.iter().try_fold(first, |product, ((_, factor), count)| {
            let factor = factor(length)?;
            Ok((0..*count).fold(product, |product, _| product.times(k, &factor)))
        })
    };
    (exponent, Box::new(series))
}

/// How many rows from an exponent on reach the last root of the indicial polynomial.
fn rows_needed<K: IntegerRoots>(indicial: &Polynomial<K>, exponent: &K::Element, limits: &Limits) -> Result<usize> {
    match indicial.shift(exponent).integer_roots()?.pop().filter(|root| !root.is_negative()) {
        Some(last) => Ok(limits.check(Limit::Gap, to_index(&last)?, "the distance to the last exponent")? + 1),
        None => Ok(0),
    }
}

/// The lowest exponent in each class.
fn lowest_exponents<K: IntegerRoots>(k: &K, parts: &[Part<'_, K>]) -> Vec<K::Element> {
    let mut lowest: Vec<K::Element> = Vec::new();
    for (exponent, _) in parts {
        match lowest.iter_mut().find_map(|own| Some((k.to_integer(&k.sub(exponent, own))?, own))) {
            Some((offset, own)) if offset.is_negative() => own.clone_from(exponent),
            Some(_) => {}
            None => lowest.push(exponent.clone()),
        }
    }
    lowest
}

/// The sum of the parts from each of the exponents to the operator's last one in that class. A solution starts at a root
/// of the indicial polynomial, so it is 0 in a class where these rows are.
fn initial_rows<K: IntegerRoots>(
    operator: &Ode<K>,
    parts: &[Part<'_, K>],
    exponents: &[K::Element],
    limits: &Limits,
) -> Result<Vec<LocalSeries<K>>> {
    let (k, indicial) = (operator.field(), diagonals(operator.numerators()).swap_remove(0));
    let in_class = |lowest: &K::Element| {
        let count = rows_needed(&indicial, lowest, limits)?;
        let mut sum = LocalSeries { exponent: lowest.clone(), rows: vec![Vec::new(); count] };
        for (exponent, series) in parts {
            let offset = k.to_integer(&k.sub(exponent, lowest)).and_then(|offset| usize::try_from(offset).ok());
            if let Some(offset) = offset.filter(|offset| *offset < count) {
                sum.add(k, offset, &series(count - offset)?);
            }
        }
        Ok(sum)
    };
    exponents.iter().map(in_class).collect()
}
