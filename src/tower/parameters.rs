//! Q with any number of parameters, as one field of fractions of sparse polynomials.

use std::collections::{BTreeMap, HashSet};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::function_field::special_value;
use crate::error::Result;
use crate::field::{Field, FieldExt, Flat, PrimeField, Reduction, generic};
use crate::integer::{Int, poly};
use crate::matrix::{flat, fraction_free};
use crate::multivariate::{Below, Fraction, SparsePolynomial, value_at};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::sorting::sort_by_key;

/// Its elements print, and are made primitive, just as if each parameter had been adjoined to the earlier ones.
#[derive(Clone, Debug)]
pub(super) struct Parameters(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    names: Vec<String>,
    zero: Fraction,
    one: Fraction,
}

impl PartialEq for Parameters {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.names() == other.names()
    }
}

impl Hash for Parameters {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.names().hash(state);
    }
}

impl Parameters {
    pub(super) fn new(names: Vec<String>) -> Self {
        let [zero, one] =
            [SparsePolynomial::zero, SparsePolynomial::one].map(|make| Fraction::whole(make(names.len())));
        Self(Arc::new(Parts { names, zero, one }))
    }

    pub(super) fn names(&self) -> &[String] {
        &self.0.names
    }

    fn count(&self) -> usize {
        self.names().len()
    }

    /// The irreducible factors of the numerator, and then those of the denominator.
    pub(super) fn factors(&self, a: &Fraction) -> Result<Vec<Fraction>> {
        let below = a.below().iter().flat_map(|denominator| denominator.factors()).collect();
        let mut all = Vec::new();
        for pieces in [vec![a.numerator()], below] {
            let (mut seen, mut factors) = (HashSet::new(), Vec::new());
            for piece in pieces {
                factors.extend(
                    piece
                        .factor()?
                        .1
                        .into_iter()
                        .map(|(factor, _)| factor)
                        .filter(|factor| seen.insert(factor.clone())),
                );
            }
            let mut factors: Vec<_> = factors.into_iter().map(Fraction::whole).collect();
            sort_by_key(&mut factors, |factor| {
                (factor.numerator().last_variable(), factor.nested_size(), self.format(factor))
            });
            all.append(&mut factors);
        }
        Ok(all)
    }

    /// Polynomials as ones over Z with one more variable, and their common denominator.
    fn joined(&self, polynomials: &[&[Fraction]]) -> (Vec<SparsePolynomial>, Below) {
        let (numerators, denominator) = Fraction::cleared(self.count(), polynomials.iter().copied().flatten());
        let mut numerators = numerators.iter().map(|numerator| &**numerator);
        let join = |p: &&[Fraction]| SparsePolynomial::join_last(self.count(), numerators.by_ref().take(p.len()));
        (polynomials.iter().map(join).collect(), denominator)
    }

    fn exact_quotient(&self, a: &[Fraction], b: &[Fraction]) -> Option<Vec<Fraction>> {
        let mut primitive = b.to_vec();
        let scale = self.reciprocal(&self.make_primitive(&mut primitive));
        let (dividend, denominator) = self.joined(&[a]);
        let quotient = dividend[0].exact_quotient(&self.joined(&[&primitive]).0[0])?;
        Some(self.scaled(&Fraction::all_over(quotient.split_last(), [&denominator, &None]), &scale))
    }
}

impl Flat<Fraction> for Parameters {
    fn parameters(&self) -> usize {
        self.count()
    }

    fn split(&self, a: &Fraction) -> [SparsePolynomial; 2] {
        a.parts()
    }

    fn join(&self, [numerator, denominator]: [SparsePolynomial; 2]) -> Fraction {
        Fraction::from_coprime(numerator, denominator)
    }

    fn split_rational(&self, a: &Fraction) -> Option<[Int; 2]> {
        Some([a.numerator().to_constant()?, a.denominator().map_or(Some(Int::ONE), SparsePolynomial::to_constant)?])
    }

    fn whole(&self, polynomial: SparsePolynomial) -> Fraction {
        if polynomial.is_zero() { self.zero() } else { Fraction::whole(polynomial) }
    }
}

impl Field for Parameters {
    type Element = Fraction;

    fn zero(&self) -> Fraction {
        self.0.zero.clone()
    }

    fn one(&self) -> Fraction {
        self.0.one.clone()
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.plus(b, false)
    }

    fn sub(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.plus(b, true)
    }

    fn neg(&self, a: &Fraction) -> Fraction {
        if a.is_zero() { a.clone() } else { a.negated() }
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a.times(b)
    }

    fn inverse(&self, a: &Fraction) -> Option<Fraction> {
        a.inverse()
    }

    fn format(&self, a: &Fraction) -> String {
        a.format(self.names())
    }

    fn generators(&self) -> Vec<(String, Fraction)> {
        let generator = |i: usize| Fraction::whole(SparsePolynomial::variable(self.count(), i));
        self.names().iter().enumerate().map(|(i, name)| (name.clone(), generator(i))).collect()
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Fraction) -> bool {
        a.is_one()
    }

    fn pow(&self, a: &Fraction, exponent: u64) -> Fraction {
        a.pow(exponent)
    }

    fn integer(&self, n: i64) -> Fraction {
        self.whole(SparsePolynomial::of_integer(self.count(), n.into()))
    }

    fn big_integer(&self, n: &BigInt) -> Fraction {
        self.whole(SparsePolynomial::constant(self.count(), n))
    }

    fn size(&self, a: &Fraction) -> u64 {
        let [bits, length] = a.extent();
        bits.saturating_add(length)
    }

    fn nested_size(&self, a: &Fraction) -> u64 {
        a.nested_size()
    }

    /// The two lists take about one slot each.
    fn slots(&self, a: &Fraction) -> u64 {
        a.extent()[1].saturating_add(2)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Fraction, &'a Fraction)>) -> Fraction {
        match &pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(<[_; 2]>::from).collect::<Vec<_>>()[..] {
            [] => self.zero(),
            [[a, b]] => a.times(b),
            pairs => Fraction::dot(pairs, &self.0.one),
        }
    }

    fn make_primitive(&self, vector: &mut [Fraction]) -> Fraction {
        Fraction::make_primitive(self.count(), vector)
    }

    /// One product in all the variables, unless clearing the denominators would cost more than it saves.
    fn poly_dot(&self, pairs: &[[&[Fraction]; 2]]) -> Vec<Fraction> {
        let nonzero = |p: &[Fraction]| p.iter().filter(|c| !c.is_zero()).count();
        if pairs.iter().all(|[a, b]| nonzero(a).min(nonzero(b)) < 3) {
            let coefficient = |n: usize| self.dot(pairs.iter().flat_map(|[a, b]| generic::diagonal(a, b, n)));
            return (0..generic::product_length(pairs)).map(coefficient).collect();
        }
        let [(left, a_den), (right, b_den)] =
            [0, 1].map(|side| self.joined(&pairs.iter().map(|pair| pair[side]).collect::<Vec<_>>()));
        let sum =
            SparsePolynomial::dot(self.count() + 1, &left.iter().zip(&right).map(<[_; 2]>::from).collect::<Vec<_>>());
        Fraction::all_over(sum.split_last(), [&a_den, &b_den])
    }

    fn poly_div_rem(&self, a: &[Fraction], b: &[Fraction]) -> [Vec<Fraction>; 2] {
        let exact = (a.len() > b.len() && b.len() > 2).then(|| self.exact_quotient(a, b)).flatten();
        exact.map_or_else(|| generic::poly_div_rem(self, a, b), |quotient| [quotient, Vec::new()])
    }

    fn poly_gcd(&self, a: &[Fraction], b: &[Fraction]) -> Vec<Fraction> {
        if generic::gcd_degree_bound(self, a, b) == 0 { vec![self.one()] } else { flat::gcd(self, self, a, b) }
    }

    /// With the denominators cleared, no step needs a gcd.
    fn poly_shift(&self, a: &[Fraction], offset: &Fraction) -> Vec<Fraction> {
        let (numerators, denominator) = Fraction::cleared(self.count(), a);
        if denominator.is_none() || offset.below().is_some() {
            return generic::poly_shift(self, a, offset);
        }
        let whole: Vec<_> = numerators.into_iter().map(|numerator| Fraction::whole(numerator.into_owned())).collect();
        generic::poly_shift(self, &whole, offset)
            .iter()
            .map(|c| Fraction::over(c.numerator().clone(), &denominator))
            .collect()
    }

    fn kernel(&self, rows: &[Vec<Fraction>], columns: usize) -> Vec<Vec<Fraction>> {
        fraction_free::scalar_kernel(self, rows, columns)
    }

    /// The leading weight joins the known factors of the denominators, and each term is cancelled once.
    fn unroll(&self, window: &[Fraction], steps: &mut dyn Iterator<Item = Vec<Fraction>>) -> Vec<Fraction> {
        let mut terms = window.to_vec();
        for (n, step) in steps.enumerate() {
            let known = step.iter().zip(&terms[n..]).filter(|(a, b)| !a.is_zero() && !b.is_zero());
            let scale = self.reciprocal(&self.neg(&step[window.len()]));
            terms.push(Fraction::dot(&known.map(<[_; 2]>::from).collect::<Vec<_>>(), &scale));
        }
        terms.split_off(window.len())
    }

    fn as_integer(&self, a: &Fraction) -> Option<BigInt> {
        a.to_integer()
    }

    fn reduction(&self, attempt: usize) -> Option<Reduction<Fraction>> {
        let prime = PrimeField::large().nth(attempt)?;
        let point: Vec<_> = self.names().iter().map(|name| prime.scrambled(name)).collect();
        Some(Reduction::new(prime, move |a: &Fraction| {
            let numerator = value_at(a.numerator(), &prime, &point);
            a.denominator()
                .map_or(Some(numerator), |denominator| prime.div(&numerator, &value_at(denominator, &prime, &point)))
        }))
    }

    fn flat_view(&self) -> Option<&dyn Flat<Fraction>> {
        Some(self)
    }
}

impl IntegerRoots for Parameters {
    fn components(&self, elements: &[Fraction]) -> Vec<Vec<BigRational>> {
        let mut rows = BTreeMap::new();
        for (position, numerator) in Fraction::cleared(self.count(), elements).0.iter().enumerate() {
            numerator.for_each_term(|exponents, _, c| {
                let row = rows.entry(exponents.to_vec()).or_insert_with(|| vec![Rationals.zero(); elements.len()]);
                row[position] = Rationals.of_int(c.clone());
            });
        }
        rows.into_values().collect()
    }

    fn specialize(&self, a: &Fraction, attempt: usize) -> Option<BigRational> {
        let point: Vec<_> = (0..self.count()).map(|depth| special_value(attempt, depth).into()).collect();
        let value = |p: SparsePolynomial| Rationals.of_int(poly::evaluate(&p.to_dense(0, &point), &point[0]));
        let [numerator, denominator] = a.parts().map(value);
        Rationals.div(&numerator, &denominator)
    }

    fn is_purely_transcendental(&self) -> bool {
        true
    }

    fn parameter_fraction(&self, a: &Fraction, name: &str) -> Option<[Polynomial<Self>; 2]> {
        let variable = self.names().iter().rposition(|own| own == name)?;
        let in_variable = |p: SparsePolynomial| p.coefficients_in(variable).into_iter().map(Fraction::whole).collect();
        let mut parts = a.parts().map(|part| Polynomial::new(self, in_variable(part)));
        Polynomial::make_jointly_primitive(self, &mut parts);
        Some(parts)
    }

    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        let [own, other] = [minimal, p].map(|f| flat::to_primitive(self, self, f.coefficients()).degrees());
        if let Some(variable) = (0..self.count()).rfind(|&i| own[i] > 0) {
            // At some place q has a valuation of at least 1/degree, and a root of p has at most p's degree there.
            return Ok(Some(minimal.deg() as u64 * (other[variable] + 1)));
        }
        let constant_roots = |f: &Polynomial<Self>| {
            let rows: Vec<_> =
                self.components(f.coefficients()).into_iter().map(|row| Polynomial::new(&Rationals, row)).collect();
            Polynomial::gcd_of(&Rationals, &rows)
        };
        Rationals.exponent_bound(&constant_roots(&minimal.monic()), &constant_roots(p))
    }
}

impl Factorization for Parameters {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        flat::factors(self, p)
    }
}
