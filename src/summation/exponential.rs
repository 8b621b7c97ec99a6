//! Solutions that are polynomials times exponentials.
//!
//! `L` takes `q(x)·exp(a·x)` to `exp(a·x)·Σ exp(a·τⱼ)·aⱼ(x)·q(x + τⱼ)`. That raises the degree of `q` by `n`, with the
//! leading factor `Λ = Σ aₙ,ⱼ·exp(a·τⱼ)`. For an algebraic `a ≠ 0`, the Lindemann–Weierstrass theorem says that distinct
//! exponentials are linearly independent. So `Λ` is not 0, there is no resonance, and they can be treated as symbols.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{DifferenceOperator, ExponentialPolynomial, Solvability};
use crate::control::{Limits, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Notation};
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// The number `Σ c·exp(r)`, as the pairs `(r, c)`.
///
/// # Example: evaluate exp(3) + 2 in floating point
///
/// ```
/// use indicial::summation::ExponentialSum;
/// use indicial::{Field, Rationals};
/// use num_traits::ToPrimitive;
///
/// let k = Rationals;
/// let sum: ExponentialSum<Rationals> = vec![(k.integer(3), k.one()), (k.zero(), k.integer(2))];
/// let value: Option<f64> = sum.iter().map(|(r, c)| Some(c.to_f64()? * r.to_f64()?.exp())).sum();
/// assert!(value.is_some_and(|value| (value - 22.085_537).abs() < 1e-6));
/// # Ok::<(), indicial::Error>(())
/// ```
pub type ExponentialSum<K> = Vec<(<K as Field>::Element, <K as Field>::Element)>;

/// A function `q(x)·exp(rate·x)`, in which the coefficients of `q` are quotients of sums of exponentials.
///
/// # Example: read the coefficients of (x/(e + 1) - e/(e + 1)²)·exp(x)
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let (k, limits) = (Rationals, Limits::default());
/// let input = Input::read("u(x + 1) + u(x) = x*exp(x)", &Notation::default(), &limits)?;
/// let (operator, f) = input.difference_equation(&k)?;
/// let part = &operator.solve_exactly(&f, &limits)?.expect("the operator has degree 0").exponential[0];
/// assert_eq!((&part.rate, part.format_denominator(&k)), (&k.one(), "exp(1) + 1".into()));
/// assert_eq!(part.numerators, [[(k.one(), k.integer(-1))], [(k.zero(), k.one())]]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExponentialPart<K: Field> {
    /// The nonzero rate.
    pub rate: K::Element,
    /// The coefficient of `xˢ` in `q` is `numerators[s] / denominator^(numerators.len() - s)`.
    pub numerators: Vec<ExponentialSum<K>>,
    /// `Σ aₙ,ⱼ·exp(rate·τⱼ)`. With parameters, the part is a solution wherever this is not 0.
    pub denominator: ExponentialSum<K>,
}

/// The function `u` with `L u = f + Σ conditions[p]·xᵖ`, for an exponential polynomial `f`.
///
/// # Example: take a solution apart into its polynomial and its exponentials
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let input = Input::read("u(x + 1) + u(x) = 2*x + exp(3*x)", &Notation::default(), &Limits::default())?;
/// let (operator, f) = input.difference_equation(&Rationals)?;
/// let u = operator.solve_exactly(&f, &Limits::default())?.expect("the operator has degree 0");
/// assert_eq!(u.polynomial.solution.to_string(), "x - 1/2");
/// assert_eq!((u.exponential.len(), &u.exponential[0].rate), (1, &Rationals.integer(3)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExactSolution<K: Field> {
    /// The answer for the polynomial part of `f`. Its conditions are those of all of `f`.
    pub polynomial: Solvability<K>,
    /// The rest of `u`, which `L` takes to the rest of `f`.
    pub exponential: Vec<ExponentialPart<K>>,
}

impl<K: Field> ExactSolution<K> {
    /// What `L` takes `u` to: the `right` side that was asked for, plus the conditions that fail.
    pub fn nearest_right_side(&self, right: &ExponentialPolynomial<K>) -> ExponentialPolynomial<K>
    where
        K: IntegerRoots,
    {
        let k = self.polynomial.solution.field();
        let added = (k.zero(), Polynomial::new(k, self.polynomial.conditions.clone()));
        ExponentialPolynomial::new(k, right.terms().iter().cloned().chain([added]).collect())
    }

    /// `u` as a formula.
    pub fn formula(&self, variable: &str) -> Formula {
        let polynomial = &self.polynomial.solution;
        let parts = self.exponential.iter().map(|part| part.formula(polynomial.field(), variable));
        Formula::sum(parts) + Formula::polynomial(polynomial, &Formula::symbol(variable))
    }

    /// `u` in plain infix text.
    pub fn format(&self, variable: &str) -> String {
        self.formula(variable).render(Notation::Infix)
    }
}

impl<K: Field> ExponentialPart<K> {
    /// The function as a formula.
    pub fn formula(&self, k: &K, variable: &str) -> Formula {
        let (x, denominator) = (Formula::symbol(variable), written_sum(k, &self.denominator));
        let term = |(s, numerator): (usize, &ExponentialSum<K>)| {
            let power = (self.numerators.len() - s) as i64;
            written_sum(k, numerator) * denominator.pow(-power) * x.pow(s as i64)
        };
        let polynomial = Formula::sum(self.numerators.iter().enumerate().map(term));
        polynomial.with_common_factors() * (Formula::element(k, &self.rate) * &x).exp()
    }

    /// The [denominator](Self::denominator) in plain infix text.
    pub fn format_denominator(&self, k: &K) -> String {
        written_sum(k, &self.denominator).render(Notation::Infix)
    }
}

impl<K: IntegerRoots> ExponentialPolynomial<K> {
    /// The function as a formula.
    pub fn formula(&self, variable: &str) -> Formula {
        let x = Formula::symbol(variable);
        let exponential = |k: &K, rate| (Formula::element(k, rate) * &x).exp();
        Formula::sum(self.terms().iter().map(|(rate, p)| Formula::polynomial(p, &x) * exponential(p.field(), rate)))
    }
}

fn written_sum<K: Field>(k: &K, sum: &ExponentialSum<K>) -> Formula {
    Formula::sum(sum.iter().map(|(r, c)| Formula::element(k, c) * Formula::element(k, r).exp()))
}

/// `Σ exp(r)·p(x)`: the pairs `(r, p)`, by the integer coordinates of `r`.
#[derive(Clone)]
struct Combination<K: Field>(BTreeMap<Vec<BigInt>, (K::Element, Polynomial<K>)>);

impl<K: Field> Combination<K> {
    fn term(coordinates: Vec<BigInt>, exponent: K::Element, p: Polynomial<K>) -> Self {
        Self(BTreeMap::from([(coordinates, (exponent, p))]))
    }

    fn sum(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut sum: BTreeMap<_, (K::Element, Polynomial<K>)> = BTreeMap::new();
        for (coordinates, (exponent, p)) in parts.into_iter().flat_map(|part| part.0) {
            let total = if let Some((_, old)) = sum.remove(&coordinates) { old + p } else { p };
            if !total.is_zero() {
                sum.insert(coordinates, (exponent, total));
            }
        }
        Self(sum)
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|first| other.0.iter().map(move |second| (first, second)));
        Self::sum(pairs.map(|((u, (r, p)), (v, (s, q)))| {
            Self::term(u.iter().zip(v).map(|(u, v)| u + v).collect(), p.field().add(r, s), p * q)
        }))
    }

    fn map(&self, f: impl Fn(&Polynomial<K>) -> Polynomial<K>) -> Self {
        Self::sum(self.0.iter().map(|(coordinates, (r, p))| Self::term(coordinates.clone(), r.clone(), f(p))))
    }

    fn coefficient(&self, power: usize) -> Self {
        self.map(|p| Polynomial::constant(p.field(), p.coefficient(power)))
    }

    fn constant_terms(&self) -> ExponentialSum<K> {
        self.0.values().rev().map(|(r, p)| (r.clone(), p.coefficient(0))).collect()
    }

    fn bits(&self) -> f64 {
        /// What handling a coefficient costs apart from its digits.
        const OVERHEAD_BITS: u64 = 512;
        self.0.values().map(|(_, p)| p.size() + OVERHEAD_BITS * p.len() as u64).sum::<u64>() as f64
    }
}

/// The operator `q ↦ exp(-a·x)·L(q·exp(a·x))`.
struct Twisted<K: Field> {
    /// Each `τⱼ`, with `exp(a·τⱼ)·aⱼ(x)`.
    terms: Vec<(K::Element, Combination<K>)>,
    /// The coordinates of the exponent 0.
    origin: Vec<BigInt>,
}

impl<K: IntegerRoots> Twisted<K> {
    fn new(operator: &DifferenceOperator<K>, rate: &K::Element) -> Self {
        let k = operator.field();
        let exponents: Vec<_> = operator.terms().iter().map(|(shift, _)| k.mul(rate, shift)).collect();
        let mut rows = k.components(&exponents);
        for row in &mut rows {
            // The sign is kept, so that the order of the coordinates is that of rational exponents.
            let content = Rationals.make_primitive(&mut row.clone()).abs();
            *row = Rationals.scaled(row, &content.recip());
        }
        let terms = operator.terms().iter().zip(exponents).enumerate().map(|(j, ((shift, a), exponent))| {
            let coordinates = rows.iter().map(|row| row[j].to_integer()).collect();
            (shift.clone(), Combination::term(coordinates, exponent, a.clone()))
        });
        Self { terms: terms.collect(), origin: vec![BigInt::ZERO; rows.len()] }
    }

    fn embed(&self, p: Polynomial<K>) -> Combination<K> {
        Combination::term(self.origin.clone(), p.field().zero(), p)
    }

    fn apply(&self, q: &Combination<K>) -> Combination<K> {
        Combination::sum(self.terms.iter().map(|(shift, a)| a.times(&q.map(|p| p.shift(shift)))))
    }

    /// Substitutes the polynomial with these numerators, the highest first. Both sides are multiplied by its
    /// denominator, which is a power of `leading`.
    fn solves(&self, numerators: &[Combination<K>], leading: &Combination<K>, right: &Polynomial<K>) -> bool {
        let step = leading.map(|c| c.clone().times_x_power(1));
        let (mut q, mut negated_right) = (Combination::sum([]), self.embed(-right));
        for numerator in numerators {
            q = Combination::sum([q.times(&step), numerator.clone()]);
            negated_right = negated_right.times(leading);
        }
        Combination::sum([self.apply(&q), negated_right]).0.is_empty()
    }
}

impl<K: IntegerRoots> DifferenceOperator<K> {
    /// The exponential polynomial `u` for which `L u` differs from `f` only by a polynomial of degree below `n`.
    /// There is at most one, and `None` proves that there is none. If `n` is 0, there always is one.
    ///
    /// Where the series of [`solve_entire`](Self::solve_entire) converge, this is their limit. It is checked by
    /// substitution, and holds whether they converge or not.
    ///
    /// # Example: solve for an exponential right side
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::{DifferenceOperator, ExponentialPolynomial};
    ///
    /// let (k, one) = (Rationals, Polynomial::one(&Rationals));
    /// // u(x + 1) + u(x) = exp(3·x)
    /// let operator = DifferenceOperator::new(&k, vec![(k.one(), one.clone()), (k.zero(), one.clone())])?;
    /// let f = ExponentialPolynomial::new(&k, vec![(k.integer(3), one)]);
    /// let u = operator.solve_exactly(&f, &Limits::default())?.unwrap();
    /// assert_eq!(u.format("x"), "exp(3*x)/(exp(3) + 1)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn solve_exactly(&self, f: &ExponentialPolynomial<K>, limits: &Limits) -> Result<Option<ExactSolution<K>>> {
        let (mut polynomial, mut exponential) = (Polynomial::zero(self.field()), Vec::new());
        for (rate, p) in f.terms() {
            if self.field().is_zero(rate) {
                polynomial = p.clone();
                continue;
            }
            let Some(part) = self.exponential_part(rate, p, limits)? else { return Ok(None) };
            exponential.push(part);
        }
        Ok(Some(ExactSolution { polynomial: self.solve(&polynomial, limits)?, exponential }))
    }

    /// The solution `q·exp(rate·x)` for the right side `p·exp(rate·x)`, from the highest coefficient of `q` down.
    /// The remainder is multiplied by `Λ` at each step, in place of a division.
    pub(super) fn exponential_part(
        &self,
        rate: &K::Element,
        p: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Option<ExponentialPart<K>>> {
        let (k, n, twisted) = (self.field(), self.degree(), Twisted::new(self, rate));
        let leading = Combination::sum(twisted.terms.iter().map(|(_, a)| a.coefficient(n)));
        let count = p.len().saturating_sub(n);
        let mut remainder = twisted.embed(p.clone());
        let mut numerators = Vec::new();
        for s in (0..count).rev() {
            let work = cost::exact_solution(remainder.bits(), count, self.terms().len());
            limits.check_size(work, "the work on the exact solution")?;
            let numerator = remainder.coefficient(s + n);
            let image = twisted.apply(&twisted.embed(Polynomial::monomial(k, k.integer(-1), s)));
            remainder = Combination::sum([leading.times(&remainder), numerator.times(&image)]);
            numerators.push(numerator);
        }
        // These are the only possible coefficients, but the n lowest equations have not been used.
        if !twisted.solves(&numerators, &leading, p) {
            return Ok(None);
        }
        let numerators = numerators.iter().rev().map(Combination::constant_terms).collect();
        Ok(Some(ExponentialPart { rate: rate.clone(), numerators, denominator: leading.constant_terms() }))
    }
}
