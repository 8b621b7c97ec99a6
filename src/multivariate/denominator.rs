//! A denominator that remembers the factors from which it was multiplied together.
//!
//! They need be neither irreducible nor coprime. Equal ones are matched without a gcd, and a numerator is compared
//! with each small factor instead of with their large product.

use std::borrow::Cow;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, OnceLock};

use super::images::Images;
use super::{SparsePolynomial, gcd};
use crate::field::generic;
use crate::integer::{Int, Integer};

/// A variable, or a primitive polynomial with a positive leading coefficient that no variable divides.
struct Factor {
    polynomial: SparsePolynomial,
    /// Orders the factors, so that two lists are matched in one pass.
    key: u64,
    images: OnceLock<Images>,
}

impl Factor {
    fn new(polynomial: SparsePolynomial) -> Arc<Self> {
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one(&polynomial);
        Arc::new(Self { polynomial, key, images: OnceLock::new() })
    }

    fn variable(&self) -> Option<usize> {
        self.polynomial.last_variable().filter(|_| self.polynomial.len() == 1).map(|(variable, _)| variable)
    }

    /// Bounds on the degrees of its gcd with a polynomial that has these images, or divides one that has.
    fn gcd_degrees(&self, other: &Images) -> Vec<u64> {
        let own = self.images.get_or_init(|| Images::of(&self.polynomial));
        (0..self.polynomial.variables()).map(|variable| own.gcd_degree(other, variable)).collect()
    }
}

/// Factors with their multiplicities, by rising key.
type Factors = Vec<(Arc<Factor>, u64)>;

fn merged(mut factors: Factors) -> Factors {
    factors.retain(|(_, count)| *count > 0);
    factors.sort_by_key(|(factor, _)| factor.key);
    factors.dedup_by(|later, earlier| {
        let is_same = is_same(&later.0, &earlier.0);
        earlier.1 += if is_same { later.1 } else { 0 };
        is_same
    });
    factors
}

fn is_same(a: &Arc<Factor>, b: &Arc<Factor>) -> bool {
    Arc::ptr_eq(a, b) || (a.key == b.key && a.polynomial == b.polynomial)
}

/// What each list has more than the other.
fn surpluses(lists: [&Factors; 2]) -> [Factors; 2] {
    let [mut a, mut b] = lists.map(|list| list.iter().peekable());
    let [mut only_a, mut only_b] = [Factors::new(), Factors::new()];
    while let (Some((first, m)), Some((second, n))) = (a.peek(), b.peek()) {
        if is_same(first, second) {
            only_a.extend((m > n).then(|| (first.clone(), m - n)));
            only_b.extend((n > m).then(|| (first.clone(), n - m)));
            _ = (a.next(), b.next());
        } else if first.key < second.key {
            only_a.extend(a.next().cloned());
        } else {
            only_b.extend(b.next().cloned());
        }
    }
    only_a.extend(a.cloned());
    only_b.extend(b.cloned());
    [only_a, only_b]
}

fn expanded(variables: usize, factors: &Factors) -> SparsePolynomial {
    let powers = factors.iter().map(|(factor, count)| factor.polynomial.pow(*count)).collect();
    generic::balanced(powers, |a, b| a * b).unwrap_or_else(|| SparsePolynomial::one(variables))
}

/// Divides a nonzero polynomial and the factors by all that they have in common, and returns the parts of that.
fn cancel(numerator: &mut Cow<'_, SparsePolynomial>, factors: &mut Factors) -> Vec<SparsePolynomial> {
    let (mut removed, mut rests) = (Vec::new(), Vec::new());
    let (mut images, mut valuations, mut monomial) = (None, None, vec![0; numerator.variables()]);
    for (factor, count) in factors.iter_mut() {
        if let Some(variable) = factor.variable() {
            let valuations = valuations.get_or_insert_with(|| numerator.valuations());
            let common = (valuations[variable] - monomial[variable]).min(*count);
            (monomial[variable], *count) = (monomial[variable] + common, *count - common);
            continue;
        }
        while *count > 0 && numerator.len() > 1 {
            let bounds = factor.gcd_degrees(images.get_or_insert_with(|| Images::of(numerator)));
            let Some((common, [quotient, rest])) = gcd::with_bounds(numerator, &factor.polynomial, &bounds) else {
                break;
            };
            rests.extend((!rest.is_one()).then(|| (Factor::new(rest), 1)));
            (*numerator, *count, images) = (Cow::Owned(quotient), *count - 1, None);
            removed.push(common);
        }
    }
    if monomial.iter().any(|&exponent| exponent > 0) {
        let common = SparsePolynomial::term(&monomial, Int::ONE);
        *numerator = Cow::Owned(numerator.quotient(&common));
        removed.push(common);
    }
    if !removed.is_empty() {
        rests.append(factors);
        *factors = merged(rests);
    }
    removed
}

/// A polynomial with a positive leading coefficient. Only its value counts for equality.
#[derive(Clone)]
pub(crate) struct Denominator {
    product: SparsePolynomial,
    /// The positive integer content.
    scalar: Int,
    factors: Factors,
}

impl Denominator {
    /// Takes apart what is plain to see: the integer content and the variables.
    pub(crate) fn new(product: SparsePolynomial) -> Self {
        if let Some(scalar) = product.to_constant() {
            return Self { product, scalar, factors: Vec::new() };
        }
        let (scalar, valuations, rest) = product.without_term();
        let occurring = valuations.iter().enumerate().filter(|(_, e)| **e > 0);
        let mut factors: Factors =
            occurring.map(|(i, &e)| (Factor::new(SparsePolynomial::variable(valuations.len(), i)), e)).collect();
        factors.extend((!rest.is_one()).then(|| (Factor::new(rest), 1)));
        Self { product, scalar, factors: merged(factors) }
    }

    pub(crate) fn product(&self) -> &SparsePolynomial {
        &self.product
    }

    /// The known factors that are not constant, each once.
    pub(crate) fn factors(&self) -> impl Iterator<Item = &SparsePolynomial> {
        self.factors.iter().map(|(factor, _)| &factor.polynomial)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let factors = merged([&self.factors[..], &other.factors].concat());
        Self { product: &self.product * &other.product, scalar: &self.scalar * &other.scalar, factors }
    }

    /// For a positive exponent.
    pub(super) fn pow(&self, exponent: u64) -> Self {
        let factors = self.factors.iter().map(|(factor, count)| (factor.clone(), count * exponent)).collect();
        Self { product: self.product.pow(exponent), scalar: self.scalar.pow(exponent as usize), factors }
    }

    /// The least common multiple, unless it is this one, and what each of the two lacks of it.
    pub(super) fn lcm(&self, other: &Self) -> (Option<Self>, [SparsePolynomial; 2]) {
        let variables = self.product.variables();
        let [own, mut added] = surpluses([&self.factors, &other.factors]);
        let mut surplus = Cow::Owned(expanded(variables, &own));
        cancel(&mut surplus, &mut added);
        let common = self.scalar.gcd(&other.scalar);
        let scalar = other.scalar.div_exact(&common);
        let missing = Self { product: expanded(variables, &added).scaled(&scalar), scalar, factors: added };
        let lcm = (!missing.product.is_one()).then(|| self.times(&missing));
        (lcm, [missing.product, surplus.into_owned().scaled(&self.scalar.div_exact(&common))])
    }

    /// Brings a nonzero numerator over this denominator to lowest terms, and returns the new denominator if there is one.
    pub(super) fn cancel(&self, numerator: &mut Cow<'_, SparsePolynomial>) -> Option<Self> {
        let common = numerator.content_with(&self.scalar);
        let mut factors = if numerator.is_constant() { Vec::new() } else { self.factors.clone() };
        let removed = cancel(numerator, &mut factors);
        if removed.is_empty() && common.is_one() {
            return None;
        }
        *numerator = Cow::Owned(
            std::mem::replace(numerator, Cow::Owned(SparsePolynomial::zero(0))).into_owned().divided(&common),
        );
        let scalar = self.scalar.div_exact(&common);
        Some(match generic::balanced(removed, |a, b| a * b) {
            None => Self { product: self.product.clone().divided(&common), scalar, factors: self.factors.clone() },
            Some(_) if factors.len() <= 2 => {
                Self { product: expanded(self.product.variables(), &factors).scaled(&scalar), scalar, factors }
            }
            Some(removed) => Self { product: self.product.quotient(&removed).divided(&common), scalar, factors },
        })
    }
}
