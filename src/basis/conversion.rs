//! Polynomials to and from their coordinates in a basis, by the basis's action of x alone.

use super::{Action, CompatibleBasis, IndexRing};
use crate::control::cost;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::ore::OreAlgebra;
use crate::poly::{Polynomial, merged};

pub(crate) struct Conversion<K: Field> {
    ring: IndexRing<K>,
    action: Action<K>,
    /// The constant `P(0)`.
    first: K::Element,
}

fn not_graded() -> Error {
    Error::invalid("element n of a basis must be a polynomial of degree n")
}

impl<K: Field> Conversion<K> {
    pub(crate) fn new<A: OreAlgebra<Field = K>>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<Self> {
        let first = basis.element(algebra, 0).and_then(|p| p.to_constant()).filter(|c| !algebra.field().is_zero(c));
        let action = merged(basis.x_action(algebra));
        let first = first.filter(|_| action.iter().all(|(step, _)| *step <= 1)).ok_or_else(not_graded)?;
        Ok(Self { ring: basis.index_ring(algebra), action, first })
    }

    fn is_identity(&self) -> bool {
        self.ring.field().is_one(&self.first) && matches!(&self.action[..], [(1, alpha)] if alpha.is_one())
    }

    /// The coefficient of `P(n + step)` in `x·P(n)`.
    fn weight(&self, step: i64, n: usize) -> K::Element {
        let matching = self.action.iter().find(|(own, _)| *own == step);
        matching.map_or_else(|| self.ring.field().zero(), |(_, alpha)| self.ring.evaluate(alpha, n as i64))
    }

    /// The coordinates of `p`, by Horner's rule.
    pub(crate) fn coordinates(&self, p: &Polynomial<K>) -> Vec<K::Element> {
        if self.is_identity() {
            return p.coefficients().to_vec();
        }
        let k = self.ring.field();
        let weights = |(step, alpha): &(i64, Polynomial<K>)| {
            (*step, (0..p.len()).map(|n| self.ring.evaluate(alpha, n as i64)).collect())
        };
        let weights: Vec<(i64, Vec<_>)> = self.action.iter().map(weights).collect();
        p.coefficients().iter().rev().fold(Vec::new(), |old: Vec<K::Element>, c| {
            let sources = |n: usize| {
                let source = move |step: i64| usize::try_from(n as i64 - step).ok();
                let old = &old;
                weights
                    .iter()
                    .filter_map(move |(step, weights)| old.get(source(*step)?).zip(weights.get(source(*step)?)))
            };
            let mut new: Vec<_> = (0..=old.len()).map(|n| k.dot(sources(n))).collect();
            new[0] = k.add(&new[0], &k.quotient(c, &self.first));
            new
        })
    }

    /// Roughly the bits at work in converting `count` coordinates that take `bits` together.
    pub(crate) fn estimate_bits(&self, count: usize, bits: u64) -> f64 {
        let growth: u64 = self.action.iter().map(|(step, _)| self.ring.field().size(&self.weight(*step, count))).sum();
        if self.is_identity() { bits as f64 } else { cost::change_of_basis(count as f64, bits as f64, growth as f64) }
    }

    /// The polynomial with these coordinates.
    pub(crate) fn polynomial(&self, mut coordinates: Vec<K::Element>) -> Result<Polynomial<K>> {
        let k = self.ring.field();
        if self.is_identity() {
            return Ok(Polynomial::new(k, coordinates));
        }
        let scale = k.mul(&k.make_primitive(&mut coordinates), &self.first);
        let rise = |n: usize| k.inverse(&self.weight(1, n)).ok_or_else(not_graded);
        let linear = |n: usize| Ok(Polynomial::with_root(k, &self.weight(0, n)).scale(&rise(n)?));
        if self.action.iter().all(|(step, _)| *step >= 0) {
            // Each element is the one before times a linear factor, so a product tree applies.
            let leaves = coordinates.into_iter().enumerate().map(|(n, c)| Ok((Polynomial::constant(k, c), linear(n)?)));
            let combine = |low: (Polynomial<K>, Polynomial<K>), high: (_, _)| (low.0 + &low.1 * high.0, low.1 * high.1);
            let sum = generic::balanced(leaves.collect::<Result<_>>()?, combine);
            return Ok(sum.map_or_else(|| Polynomial::zero(k), |(sum, _)| sum.scale(&scale)));
        }
        let mut elements = vec![Polynomial::one(k)];
        let mut sum = Polynomial::zero(k);
        for (n, c) in coordinates.iter().enumerate() {
            sum = sum + elements[n].scale(c);
            let mut next = &elements[n] * linear(n)?;
            for (step, alpha) in self.action.iter().filter(|(step, _)| (-(n as i64)..0).contains(step)) {
                let weight = k.mul(&self.ring.evaluate(alpha, n as i64), &rise(n)?);
                next = next - elements[(n as i64 + step) as usize].scale(&weight);
            }
            elements.push(next);
        }
        Ok(sum.scale(&scale))
    }
}
