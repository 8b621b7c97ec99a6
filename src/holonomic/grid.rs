//! The values of the variable at which an operator's coefficients act on the terms of a sequence.

use num_traits::Signed;

use super::approximants::{Table, Variable};
use crate::control::{Limits, parallel};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::Rule;
use crate::poly::roots::to_index;
use crate::poly::{IntegerRoots, Polynomial};
use crate::sequence::engine;

/// Threads pay for a check on this many bits of coefficients, summed over the equations.
pub(super) const HEAVY_BITS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Grid<K: Field> {
    /// The term `n` stands at `n·step`.
    Steps(K::Element),
    /// It stands at `qⁿ`.
    Powers(K::Element),
}

impl<K: Field> Grid<K> {
    pub(super) fn of(rule: Rule<'_, K>) -> Result<Self> {
        let (k, [offset, scale]) = (rule.field(), rule.affine_twist()?);
        match (rule.delta_of_x().is_zero(), k.is_zero(&offset), k.is_one(&scale)) {
            (true, false, true) => Ok(Self::Steps(offset)),
            (true, true, false) => Ok(Self::Powers(scale)),
            _ => Err(Error::unsupported(format!(
                "sequences need a shift or a q-shift, and {} is neither",
                rule.symbol()
            ))),
        }
    }

    pub(super) fn map<F: Field>(&self, image: &dyn Fn(&K::Element) -> Option<F::Element>) -> Option<Grid<F>> {
        match self {
            Self::Steps(step) => image(step).map(Grid::Steps),
            Self::Powers(q) => image(q).map(Grid::Powers),
        }
    }

    pub(super) fn point(&self, k: &K, n: i64) -> K::Element {
        match self {
            Self::Steps(step) => k.mul(step, &k.integer(n)),
            Self::Powers(q) => k.signed_pow(q, n),
        }
    }

    pub(super) fn points(&self, k: &K, first: i64, count: usize) -> Vec<K::Element> {
        let next = |point: &K::Element| match self {
            Self::Steps(step) => Some(k.add(point, step)),
            Self::Powers(q) => Some(k.mul(point, q)),
        };
        std::iter::successors(Some(self.point(k, first)), next).take(count).collect()
    }

    /// The point of `factor·n + offset`, as a polynomial in that of `n`.
    pub(super) fn moved(&self, k: &K, factor: usize, offset: i64) -> Polynomial<K> {
        match self {
            Self::Steps(_) => Polynomial::new(k, vec![self.point(k, offset), k.natural(factor)]),
            Self::Powers(_) => Polynomial::monomial(k, self.point(k, offset), factor),
        }
    }

    /// A nonzero recurrence with its lowest term moved to `n`, and by how many steps.
    pub(super) fn without_unused_terms(&self, coefficients: Vec<Polynomial<K>>) -> (Vec<Polynomial<K>>, usize) {
        let unused = coefficients.iter().take_while(|c| c.is_zero()).count();
        if unused == 0 {
            return (coefficients, 0);
        }
        let back = self.moved(coefficients[0].field(), 1, -(unused as i64));
        (coefficients[unused..].iter().map(|c| c.compose(&back)).collect(), unused)
    }

    /// The last index at which a nonzero polynomial vanishes.
    pub(super) fn last_root(&self, p: &Polynomial<K>) -> Result<Option<i64>>
    where
        K: IntegerRoots,
    {
        match self {
            Self::Steps(step) => {
                let last = p.dilate(step).integer_roots()?.pop();
                // A root that is too far down for an index lies before every start.
                last.filter(|root| root.is_positive() || to_index(root).is_ok()).as_ref().map(to_index).transpose()
            }
            Self::Powers(q) => Ok(p.power_roots(q)?.into_iter().max()),
        }
    }

    /// Continues the terms from the index `start` on to `count`, or as far as the leading coefficient is not 0.
    pub(super) fn unroll(
        &self,
        coefficients: &[Polynomial<K>],
        start: i64,
        terms: &mut Vec<K::Element>,
        count: usize,
        limits: &Limits,
    ) -> Result<()> {
        let (k, order) = (coefficients[0].field(), coefficients.len() - 1);
        engine::extend(k, terms, order, count, limits, |position| {
            let point = self.point(k, start + position as i64 - order as i64);
            let step: Vec<_> = coefficients.iter().map(|c| c.evaluate(&point)).collect();
            (!k.is_zero(&step[order])).then_some(step)
        })
    }

    /// The system for a recurrence of this order.
    pub(super) fn table(&self, k: &K, start: i64, terms: &[K::Element], order: usize) -> Table<K> {
        let count = terms.len().saturating_sub(order);
        let columns = (0..=order).map(|i| terms.iter().skip(i).take(count).cloned().collect()).collect();
        Table { field: k.clone(), columns, variable: Variable::Points(self.points(k, start, count)) }
    }

    /// The left side of a recurrence at each index from `start` on for which there are enough terms.
    pub(super) fn residuals(
        &self,
        coefficients: &[Polynomial<K>],
        start: i64,
        terms: &[K::Element],
    ) -> Vec<K::Element> {
        let (k, count) = (coefficients[0].field(), (terms.len() + 1).saturating_sub(coefficients.len()));
        let points = self.points(k, start, count);
        let is_heavy = count * coefficients.iter().map(Polynomial::size).sum::<u64>() as usize > HEAVY_BITS;
        let weights = parallel::map(is_heavy, coefficients.iter().collect(), |c| c.values(&points));
        parallel::map(is_heavy, (0..count).collect(), |n| k.dot(weights.iter().map(|row| &row[n]).zip(&terms[n..])))
    }
}
