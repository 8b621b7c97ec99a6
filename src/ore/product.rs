//! Products of operators that are given by their polynomial coefficients.

use super::{AlgebraExt, Operator, OreAlgebra, Rule, modular};
use crate::control::cost::{self, Extent};
use crate::control::{Limit, Limits, parallel};
use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::tower::{RationalFunction, nested};

/// `∂·operator`.
pub(super) fn times_generator<K: Field>(algebra: Rule<'_, K>, operator: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    let mut product = vec![Polynomial::zero(algebra.field())];
    product.extend(operator.iter().map(|c| algebra.sigma(c)));
    for (sum, derived) in product.iter_mut().zip(operator.iter().map(|c| algebra.delta(c))) {
        if !derived.is_zero() {
            *sum = std::mem::replace(sum, Polynomial::zero(algebra.field())).plus_owned(derived);
        }
    }
    product
}

pub(super) fn multiply<K: Field>(
    algebra: Rule<'_, K>,
    left: &[Polynomial<K>],
    right: &[Polynomial<K>],
) -> Vec<Polynomial<K>> {
    /// The numbers grow with the left order and the right degree; below this, too little to pay for working modulo primes.
    const MODULAR_FROM: usize = 16;
    /// It also pays if each coefficient sums this many products, and there are this many products of scalars in all.
    const SUMMANDS_FROM: usize = 6;
    const WORK_FROM: usize = 100_000;
    let terms = |operator: &[Polynomial<K>]| operator.iter().map(Polynomial::len).sum::<usize>();
    let is_large = left.len().min(nested::inner_length(right)) >= MODULAR_FROM
        || (left.len().min(right.len()).min(nested::inner_length(right)) >= SUMMANDS_FROM
            && terms(left) * terms(right) >= WORK_FROM);
    is_large
        .then(|| modular::multiply(algebra, left, right))
        .flatten()
        .unwrap_or_else(|| multiply_directly(algebra, left, right))
}

/// The sum of `aᵢ·(∂ⁱ·right)`, a block of `i` at a time, so that each coefficient is one sum of products.
pub(super) fn multiply_directly<K: Field>(
    algebra: Rule<'_, K>,
    left: &[Polynomial<K>],
    right: &[Polynomial<K>],
) -> Vec<Polynomial<K>> {
    const BLOCK: usize = 16;
    let k = algebra.field();
    let mut product = vec![Polynomial::zero(k); (left.len() + right.len()).saturating_sub(1)];
    let mut moved: Vec<Vec<Polynomial<K>>> = Vec::new();
    for block in left.chunks(BLOCK) {
        moved = vec![moved.last().map_or_else(|| right.to_vec(), |last| times_generator(algebra, last))];
        (1..block.len()).for_each(|i| moved.push(times_generator(algebra, &moved[i - 1])));
        let heavy = k.characteristic() == 0
            && moved[block.len() - 1].iter().map(Polynomial::size).sum::<u64>() * block.len() as u64 > 50_000;
        product = parallel::map(heavy, product.into_iter().enumerate().collect(), |(order, sum)| {
            let part = Polynomial::dot(k, block.iter().zip(&moved).filter_map(|(a, row)| Some((a, row.get(order)?))));
            sum.plus_owned(part)
        });
    }
    product
}

/// `operator·(1/divisor)`, as numerators and a denominator on the left.
pub(super) fn times_reciprocal<K: Field>(
    algebra: Rule<'_, K>,
    operator: &[Polynomial<K>],
    divisor: &Polynomial<K>,
) -> (Vec<Polynomial<K>>, Polynomial<K>) {
    let k = algebra.field();
    if divisor.is_one() {
        return (operator.to_vec(), divisor.clone());
    }
    let mut product = vec![RationalFunction::zero(k); operator.len()];
    let mut moved = vec![RationalFunction::from_coprime(Polynomial::one(k), divisor.clone())];
    for (power, a) in operator.iter().enumerate() {
        if power > 0 {
            let twisted = std::iter::once(RationalFunction::zero(k)).chain(moved.iter().map(|f| algebra.twist(f, 1)));
            let derived = moved.iter().map(|f| algebra.derive(f)).chain([RationalFunction::zero(k)]);
            moved = twisted.zip(derived).map(|(a, b)| a + b).collect();
        }
        let a = RationalFunction::from(a.clone());
        product.iter_mut().zip(&moved).for_each(|(sum, b)| *sum = &*sum + &a * b);
    }
    RationalFunction::over_common_denominator(k, &product)
}

impl<A: OreAlgebra> Operator<A> {
    /// The product `self·other`, like `*`, but with its size checked first.
    ///
    /// # Errors
    /// If the two belong to different algebras, or the product would pass a limit.
    pub fn multiply(&self, other: &Self, limits: &Limits) -> Result<Self> {
        self.require_same_algebra(other)?;
        limits.check(Limit::Order, self.ord() + other.ord(), "the order of the product")?;
        let moved = other.extent_beside(self).degree.min(u32::MAX.into()) as usize;
        let degree = self.degree() + moved.max(other.degree()) + self.ord() * other.denominator().deg();
        limits.check(Limit::Degree, degree, "the degree of the product")?;
        // Each generator that passes a denominator adds to it.
        let right = Extent { degree: (degree - self.degree()) as f64, ..other.extent() };
        limits.check_size(cost::product(self.extent(), right, self.algebra().rule().motion()), "the product")?;
        Ok(self * other)
    }
}
