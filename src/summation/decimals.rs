//! Decimals for the conditions and the solution that belong to an exponential polynomial.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::estimate::Estimate;
use super::{DifferenceOperator, ExponentialPart, ExponentialPolynomial, ExponentialSum};
use crate::control::Limits;
use crate::field::{Field, FieldExt};
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// The working precisions, in bits, that are tried on a closed form.
const PRECISIONS: [usize; 3] = [256, 1_024, 4_096];

/// Numbers in scientific notation, rounded to the digits that have settled, 13 at most. `None` where none has.
///
/// # Example: read u(0) = 1/(e + 1) as a decimal
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let input = Input::read("u(x + 1) + u(x) = exp(x)", &Notation::default(), &Limits::default())?;
/// let (operator, f) = input.difference_equation(&Rationals)?;
/// let decimals = operator.decimals(&f, 1, 200, &Limits::default()).expect("the data are rational");
/// assert_eq!((decimals.conditions.len(), decimals.solution[0].as_deref()), (0, Some("2.689414213700e-1")));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Decimals {
    /// The values `f(μₚ)`.
    pub conditions: Vec<Option<String>>,
    /// The first Taylor coefficients of `u`.
    pub solution: Vec<Option<String>>,
}

/// The conditions, followed by the first Taylor coefficients of the solution.
type Estimates = Vec<Option<Estimate>>;

/// The shifts or rates with their polynomials, if all of them are rational.
pub(crate) fn rational_terms<K: IntegerRoots>(
    terms: &[(K::Element, Polynomial<K>)],
) -> Option<Vec<(BigRational, Polynomial<Rationals>)>> {
    terms.iter().map(|(key, p)| p.field().to_rational(key).zip(p.to_rational())).collect()
}

impl<K: IntegerRoots> DifferenceOperator<K> {
    /// The conditions, and `count` Taylor coefficients of the solution; `None` unless all the data are rational.
    ///
    /// Each term of `f` is taken alone. Where it has an [exact solution](Self::solve_exactly), the error is bounded
    /// rigorously. Otherwise ever longer partial sums are taken, over at most `most_terms` Taylor coefficients and
    /// within the limits. The last change then counts as the error, if the type is below σ and that change is at
    /// most a quarter of the one before. That is an estimate, not a proof.
    ///
    /// # Example: evaluate a condition that has no exact form here
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::{DifferenceOperator, ExponentialPolynomial};
    ///
    /// let k = Rationals;
    /// let p = |c: &[i64]| Polynomial::from_integers(&k, c);
    /// // (x + 1)·u(x + 1) - u(x) = exp(x), whose condition is -exp(-1/e)
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), p(&[1, 1])), (k.zero(), p(&[-1]))])?;
    /// let f = ExponentialPolynomial::new(&k, vec![(k.one(), p(&[1]))]);
    /// let decimals = operator.decimals(&f, 1, 200, &Limits::default()).unwrap();
    /// assert_eq!(decimals.conditions[0].as_deref(), Some("-6.922006275553e-1"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn decimals(
        &self,
        f: &ExponentialPolynomial<K>,
        count: usize,
        most_terms: usize,
        limits: &Limits,
    ) -> Option<Decimals> {
        let operator = DifferenceOperator::new(&Rationals, rational_terms(self.terms())?).ok()?;
        let estimator = Estimator { operator, count, most_terms, limits };
        let mut totals = vec![Some(Estimate::exact(BigRational::zero())); self.degree() + count];
        for (rate, p) in rational_terms(f.terms())? {
            let parts = estimator.of_term(&rate, &p).unwrap_or_else(|| vec![None; totals.len()]);
            totals = totals.into_iter().zip(parts).map(|(total, part)| Some(total?.plus(&part?))).collect();
        }
        let mut conditions: Vec<_> = totals.iter().map(|total| total.as_ref()?.digits()).collect();
        let solution = conditions.split_off(self.degree());
        Some(Decimals { conditions, solution })
    }
}

struct Estimator<'a> {
    operator: DifferenceOperator<Rationals>,
    count: usize,
    most_terms: usize,
    limits: &'a Limits,
}

impl Estimator<'_> {
    fn of_term(&self, rate: &BigRational, p: &Polynomial<Rationals>) -> Option<Estimates> {
        if rate.is_zero() {
            return Some(self.values(p)?.into_iter().map(Estimate::exact).map(Some).collect());
        }
        match self.operator.exponential_part(rate, p, self.limits) {
            Ok(Some(part)) => self.of_closed_form(&part),
            _ => self.of_partial_sums(rate, p),
        }
    }

    /// The conditions and the coefficients for a polynomial right side.
    fn values(&self, right: &Polynomial<Rationals>) -> Option<Vec<BigRational>> {
        let answer = self.operator.solve(right, self.limits).ok()?;
        Some(answer.conditions.into_iter().chain((0..self.count).map(|i| answer.solution.coefficient(i))).collect())
    }

    fn of_closed_form(&self, part: &ExponentialPart<Rationals>) -> Option<Estimates> {
        let mut best = None;
        for coefficients in PRECISIONS.into_iter().filter_map(|bits| taylor_coefficients(part, self.count, bits)) {
            if best.insert(coefficients).iter().all(Estimate::is_sharp) {
                break;
            }
        }
        let conditions = vec![Estimate::exact(BigRational::zero()); self.operator.degree()];
        Some(conditions.into_iter().chain(best?).map(Some).collect())
    }

    fn of_partial_sums(&self, rate: &BigRational, p: &Polynomial<Rationals>) -> Option<Estimates> {
        self.operator.converges_for(&rate.abs()).filter(|&converges| converges)?;
        let series = ExponentialPolynomial::new(&Rationals, vec![(rate.clone(), p.clone())]).series();
        let lengths = std::iter::successors(self.shortest_sum(rate, p), |length| length.checked_add(length / 2));
        let right_sides = lengths.take_while(|&length| length <= self.most_terms).map(|n| series.coefficients(n));
        let (mut sums, mut best) = (Vec::new(), None);
        for sum in right_sides.map_while(|right| self.values(&Polynomial::new(&Rationals, right.ok()?))) {
            sums.push(sum);
            let [.., first, second, third] = &sums[..] else { continue };
            let estimates: Estimates = (0..third.len()).map(|i| limit_of(&first[i], &second[i], &third[i])).collect();
            if best.insert(estimates).iter().all(|estimate| estimate.as_ref().is_some_and(Estimate::is_sharp)) {
                break;
            }
        }
        best
    }

    /// A length from which on every value has had its first terms, and the terms have passed their peaks. In the end
    /// they behave like `kᵈ·(|rate|/σ)ᵏ`, for the degree `d` of `p`. Before that, each shift τ adds terms like
    /// `(rate·τ)ᵏ/k!`, however small its coefficient, and several shifts can cancel for as many terms as they are.
    fn shortest_sum(&self, rate: &BigRational, p: &Polynomial<Rationals>) -> Option<usize> {
        let (rate, terms) = (rate.abs().to_f64()?, self.operator.terms());
        let decay = (self.operator.convergence_bound()? / rate).ln();
        let shifts = terms.iter().map(|(shift, _)| shift.to_f64()).collect::<Option<Vec<_>>>()?;
        let spread = shifts.iter().copied().fold(0.0, f64::max) - shifts.iter().copied().fold(0.0, f64::min);
        let peak = (p.len() as f64 / decay + std::f64::consts::E * rate * spread).ceil() as usize;
        Some(peak.saturating_add(p.len() + terms.len() + self.operator.degree() + self.count + 8))
    }
}

/// If each change is at most a quarter of the one before, all the later ones add up to a third of the last.
/// Sums that are all 0 show no digit.
fn limit_of(first: &BigRational, second: &BigRational, third: &BigRational) -> Option<Estimate> {
    let k = Rationals;
    let (earlier, last) = (k.sub(second, first).abs(), k.sub(third, second).abs());
    let contracts = !k.sub(&earlier, &k.mul(&last, &k.integer(4))).is_negative();
    (contracts && !third.is_zero()).then(|| Estimate { value: third.clone(), error: last })
}

/// `None` if the precision does not tell the denominator from 0.
fn taylor_coefficients(part: &ExponentialPart<Rationals>, count: usize, bits: usize) -> Option<Vec<Estimate>> {
    let zero = Estimate::exact(BigRational::zero());
    let mut exponentials = BTreeMap::new();
    let mut evaluate = |sum: &ExponentialSum<Rationals>| {
        sum.iter().try_fold(zero.clone(), |total, (r, c)| {
            let exponential = exponentials.entry(r.clone()).or_insert_with(|| Estimate::exp(r, bits));
            Some(total.plus(&exponential.as_ref()?.scale(c)))
        })
    };
    let inverse = evaluate(&part.denominator)?.inverse(bits)?;
    let mut power = inverse.clone();
    let mut coefficients = vec![zero.clone(); count];
    for (s, numerator) in part.numerators.iter().enumerate().rev() {
        if s < count {
            let mut term = evaluate(numerator)?.times(&power, bits);
            for (i, coefficient) in coefficients[s..].iter_mut().enumerate() {
                *coefficient = coefficient.plus(&term);
                term = term.scale(&Rationals.quotient(&part.rate, &Rationals.natural(i + 1)));
            }
        }
        power = power.times(&inverse, bits);
    }
    Some(coefficients)
}
