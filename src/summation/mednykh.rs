//! Mednykh's theorem on `Σ aⱼ(x)·u(x + τⱼ) = f`.

use super::Tables;
use crate::control::{Limit, Limits, cost, parallel};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::induction::SeriesEquation;
use crate::ore::{Differential, zero_operator};
use crate::poly::{Polynomial, merged};
use crate::series::{End, Series, Tail};

/// An operator `u ↦ Σ aⱼ(x)·u(x + τⱼ)` with any shifts in the field, which raises every degree by the same `n`.
///
/// # Example: find the only polynomial solution of an equation
///
/// ```
/// use indicial::prelude::*;
/// use indicial::summation::DifferenceOperator;
///
/// let k = Rationals;
/// let p = |c: &[i64]| Polynomial::from_integers(&k, c);
/// // (x + 1)·u(x + 1) - u(x) = x³ - 1
/// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(&[1, 1])), (k.zero(), p(&[-1]))])?;
/// let answer = operator.solve(&p(&[-1, 0, 0, 1]), &Limits::default())?;
/// assert!(answer.is_solvable());
/// assert_eq!(answer.solution.to_string(), "x^2 - 2*x - 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct DifferenceOperator<K: Field> {
    field: K,
    terms: Vec<(K::Element, Polynomial<K>)>,
}

/// The polynomial `u` with `L u = f + Σ conditions[p]·xᵖ`.
///
/// # Example: repair a right side that has no solution
///
/// ```
/// use indicial::prelude::*;
/// use indicial::summation::DifferenceOperator;
///
/// let (k, p) = (Rationals, |c: &[i64]| Polynomial::from_integers(&Rationals, c));
/// // (x + 1)·u(x + 1) - u(x) = x²
/// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(&[1, 1])), (k.zero(), p(&[-1]))])?;
/// let answer = operator.solve(&p(&[0, 0, 1]), &Limits::default())?;
/// assert_eq!((answer.is_solvable(), &answer.conditions[..]), (false, &[k.one()][..]));
/// assert_eq!([answer.nearest_right_side.to_string(), answer.solution.to_string()], ["x^2 + 1", "x - 1"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solvability<K: Field> {
    /// `u`. If the conditions vanish, it is the only polynomial solution.
    pub solution: Polynomial<K>,
    /// The values `f(μₚ)`, for `p` below the operator's degree.
    pub conditions: Vec<K::Element>,
    /// `L u`: the solvable right side that differs from `f` in those lowest terms only.
    pub nearest_right_side: Polynomial<K>,
}

impl<K: Field> Solvability<K> {
    /// Whether all the conditions vanish.
    pub fn is_solvable(&self) -> bool {
        self.solution.field().all_zero(&self.conditions)
    }
}

impl<K: Field> DifferenceOperator<K> {
    /// The operator with these pairs of a shift and its coefficient.
    ///
    /// # Errors
    /// If it is zero, or if its coefficients of the highest degree sum to 0. The theorem does not apply then.
    pub fn new(field: &K, given: Vec<(K::Element, Polynomial<K>)>) -> Result<Self> {
        let operator = Self { field: field.clone(), terms: merged(given) };
        if operator.terms.is_empty() {
            return Err(zero_operator());
        }
        if field.is_zero(&operator.leading()) {
            let message = "the leading coefficients sum to 0, so the operator does not raise every degree alike; use polynomial for its solutions";
            return Err(Error::unsupported(message));
        }
        Ok(operator)
    }

    /// The field of the shifts and coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The distinct shifts with their nonzero coefficients.
    pub fn terms(&self) -> &[(K::Element, Polynomial<K>)] {
        &self.terms
    }

    /// The highest degree `n` of a coefficient, which is also the number of conditions.
    pub fn degree(&self) -> usize {
        self.terms.iter().map(|(_, a)| a.deg()).max().unwrap_or(0)
    }

    pub(super) fn leading(&self) -> K::Element {
        self.terms.iter().fold(self.field.zero(), |sum, (_, a)| self.field.add(&sum, &a.coefficient(self.degree())))
    }

    /// The image of a polynomial.
    ///
    /// # Example: check a solution by substitution
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, x) = (Rationals, Polynomial::x(&Rationals));
    /// // x·u(x + 1) + x·u(x - 1)
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), x.clone()), (k.integer(-1), x.clone())])?;
    /// assert_eq!(operator.apply(&x.pow(2)).to_string(), "2*x^3 + 2*x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn apply(&self, u: &Polynomial<K>) -> Polynomial<K> {
        self.terms.iter().fold(Polynomial::zero(&self.field), |sum, (shift, a)| sum + a * u.shift(shift))
    }

    /// The polynomials `Pₖ` and the numbers `μₚ,ₖ`, computed as far as they are asked for.
    pub fn tables(&self, limits: &Limits) -> Tables<K> {
        Tables::new(self, limits)
    }

    /// The Borel transform `Σ aₚ,ⱼ·exp(τⱼζ)·v⁽ᵖ⁾(ζ) = 0`, whose solutions generate the rows of μ.
    ///
    /// # Example: expand the coefficient exp(ζ) + 1 that belongs to u(x + 1) + u(x)
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, one) = (Rationals, Polynomial::one(&Rationals));
    /// let transform = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one)])?.borel_transform()?;
    /// let taylor = transform.coefficients()[0].coefficients(4)?;
    /// assert_eq!(taylor.iter().map(ToString::to_string).collect::<Vec<_>>(), ["2", "1", "1/2", "1/6"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the characteristic is not 0.
    pub fn borel_transform(&self) -> Result<SeriesEquation<Differential<K>>> {
        let k = &self.field;
        if k.characteristic() != 0 {
            return Err(Error::undefined("the exponential series needs characteristic 0"));
        }
        let coefficient = |p: usize| {
            exponential_sum(k, self.terms.iter().map(|(shift, a)| (shift.clone(), a.coefficient(p))).collect())
        };
        Ok(SeriesEquation::new(&Differential::new(k.clone()), (0..=self.degree()).map(coefficient).collect(), None))
    }

    /// The conditions and the solution for one polynomial right side, without the tables.
    ///
    /// # Example: get Euler's polynomial E₃ from u(x + 1) + u(x) = 2x³
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::DifferenceOperator;
    ///
    /// let (k, one) = (Rationals, Polynomial::one(&Rationals));
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one)])?;
    /// let answer = operator.solve(&Polynomial::from_integers(&k, &[0, 0, 0, 2]), &Limits::default())?;
    /// assert_eq!(answer.solution.to_string(), "x^3 - 3/2*x^2 + 1/4");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn solve(&self, right: &Polynomial<K>, limits: &Limits) -> Result<Solvability<K>> {
        let (k, n) = (&self.field, self.degree());
        let count = limits.check(Limit::Degree, right.len().saturating_sub(n), "the degree")?;
        // With x scaled and the right side multiplied up, no fraction arises on the way.
        let mut shifts: Vec<_> = self.terms.iter().map(|(shift, _)| shift.clone()).chain([k.one()]).collect();
        let unit = k.make_primitive(&mut shifts);
        let mut parts: Vec<_> = self.terms.iter().map(|(_, a)| a.dilate(&unit)).collect();
        let content = Polynomial::make_jointly_primitive(k, &mut parts);
        let whole = Self { field: k.clone(), terms: shifts.into_iter().zip(parts).collect() };
        let growth = k.size(&whole.leading())
            + whole.terms.iter().map(|(shift, _)| k.size(shift)).max().unwrap_or(0)
            + k.size(&unit)
            + 8;
        limits.check_size(
            cost::back_substitution(count as f64, self.terms.len(), growth as f64, k.generators().len()),
            "the work on this right side",
        )?;
        let mut scaled = [right.dilate(&unit)];
        let right_content = Polynomial::make_jointly_primitive(k, &mut scaled);
        let power = k.pow(&whole.leading(), count as u64);
        let (solution, low) = whole.substitute_backward(&scaled[0].scale(&power), count);
        let (scale, back) = (k.quotient(&right_content, &power), k.reciprocal(&unit));
        let difference = low.dilate(&back).scale(&scale);
        let solution = solution.dilate(&back).scale(&k.quotient(&scale, &content));
        Ok(Solvability {
            solution,
            conditions: (0..n).map(|p| difference.coefficient(p)).collect(),
            nearest_right_side: right + difference,
        })
    }

    /// `u` from its highest coefficient down, and `L u - right`. Each `u(x + τ)` grows along with it, by the table
    /// of repeated synthetic division, so that large numbers are only ever multiplied by small ones.
    fn substitute_backward(&self, right: &Polynomial<K>, count: usize) -> (Polynomial<K>, Polynomial<K>) {
        let (k, n, leading) = (&self.field, self.degree(), self.leading());
        let mut columns: Vec<Vec<K::Element>> =
            self.terms.iter().map(|(shift, _)| vec![k.zero(); if k.is_zero(shift) { 0 } else { count + 1 }]).collect();
        let is_shared = columns.iter().filter(|column| !column.is_empty()).count() > 1;
        let mut shifted = vec![vec![k.zero(); count + n]; self.terms.len()];
        let mut solution = vec![k.zero(); count];
        let image = |shifted: &[Vec<K::Element>], power: usize| {
            let pairs = self
                .terms
                .iter()
                .zip(shifted)
                .flat_map(|((_, a), w)| a.coefficients().iter().zip(w[..=power].iter().rev()));
            k.sub(&k.dot(pairs), &right.coefficient(power))
        };
        for s in (0..count).rev() {
            // The columns lack the coefficient found last, which belongs in each of their entries.
            let last = solution.get(s + 1).cloned().unwrap_or_else(|| k.zero());
            columns = parallel::map(
                is_shared && s > 200,
                columns.into_iter().zip(&self.terms).collect(),
                |(mut column, (shift, _))| {
                    column.truncate(s + 1);
                    for i in 0..column.len() {
                        let term = k.add(&column[i], &last);
                        let term = if k.is_one(shift) { term } else { k.mul(&term, shift) };
                        column[i] = if i == 0 { term } else { k.add(&column[i - 1], &term) };
                    }
                    column
                },
            );
            shifted
                .iter_mut()
                .zip(&columns)
                .for_each(|(w, column)| w[s] = column.last().cloned().unwrap_or_else(|| k.zero()));
            solution[s] = k.quotient(&image(&shifted, s + n), &k.neg(&leading));
            shifted.iter_mut().for_each(|w| w[s] = k.add(&w[s], &solution[s]));
        }
        (Polynomial::new(k, solution), Polynomial::new(k, (0..n).map(|power| image(&shifted, power)).collect()))
    }
}

/// The series of `Σ weight·exp(rate·x)` over the pairs `(rate, weight)`, in characteristic 0.
pub(super) fn exponential_sum<K: Field>(field: &K, mut terms: Vec<(K::Element, K::Element)>) -> Series<K> {
    let k = field.clone();
    Series::lazy(field, End::Ascending, 0, Vec::new(), move |coefficients, count| {
        for n in coefficients.len()..count {
            coefficients.push(terms.iter().fold(k.zero(), |sum, (_, term)| k.add(&sum, term)));
            terms.iter_mut().for_each(|(rate, term)| *term = k.quotient(&k.mul(term, rate), &k.natural(n + 1)));
        }
        Ok(Tail::Pending)
    })
}
