//! Exact division: with a heap of the divisor's terms, or in one variable by Kronecker's substitution.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::SparsePolynomial;
use super::monomials::{Monomial, Wide};
use super::product::{Numbering, Packed};
use crate::control::checkpoint;
use crate::integer::{Int, Integer, poly};

impl SparsePolynomial {
    /// The quotient, or `None` if it is no polynomial with integer coefficients, or the divisor is zero.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        self.common_variables(divisor);
        if divisor.is_zero() || self.is_zero() || divisor.is_one() {
            return (!divisor.is_zero()).then(|| self.clone());
        }
        // The lowest terms divide too, which is the quickest way to fail.
        if !self.coefficients[0].rem(&divisor.coefficients[0]).is_zero() {
            return None;
        }
        let layout = self.layout();
        let Some((a, b)) = self.packed().zip(divisor.packed()) else {
            let [a, b] = [self, divisor].map(|p| p.degrees().into_iter().rev().collect::<Wide>());
            let monomials = [self, divisor].map(|p| p.monomials.widened(layout));
            return self.by_heap(divisor, [&monomials[0], &monomials[1]], &a.over(&b, layout)?);
        };
        let hull = a.hull(layout);
        let bound = hull.over(&b.hull(layout), layout)?;
        if divisor.len() > 2 {
            let numbering = Numbering::up_to(layout, hull);
            if numbering.count() < (self.len() * divisor.len().min(32)) as u64 {
                let places = Numbering::up_to(layout, bound).count() as usize;
                let quotient = poly::exact_quotient_with_gaps(dense(&numbering, a), &dense(&numbering, b), places)?;
                let quotient = numbering.polynomial(quotient);
                // Within these degrees no exponent has carried, so the identity holds in all the variables.
                return bound.over(&quotient.packed()?.hull(layout), layout).map(|_| quotient);
            }
        }
        self.by_heap(divisor, [a.monomials, b.monomials], &bound)
    }

    /// The quotient by a known divisor.
    pub(crate) fn quotient(&self, divisor: &Self) -> Self {
        self.exact_quotient(divisor).expect("the division is exact")
    }

    /// From the top down. Each lower term of the divisor is in the heap with its product by the next term of the
    /// quotient, or waits for that term. Every monomial of the quotient must divide `bound`.
    fn by_heap<M: Monomial>(&self, divisor: &Self, [own, lower]: [&[M]; 2], bound: &M) -> Option<Self> {
        let (layout, (leading, lower)) = (self.layout(), lower.split_last()?);
        let weights: Vec<_> = divisor.coefficients[..lower.len()].iter().map(|c| -c).collect();
        let (mut monomials, mut coefficients): (Vec<M>, Vec<Int>) = (Vec::new(), Vec::new());
        let (mut heap, mut waiting, mut next) =
            (BinaryHeap::new(), Vec::from_iter(0..lower.len()), vec![0; lower.len()]);
        let mut terms = own.iter().zip(&self.coefficients).rev().peekable();
        while let Some(current) = terms.peek().map(|term| term.0).max(heap.peek().map(|(product, _)| product)).cloned()
        {
            checkpoint();
            let mut sum = terms.next_if(|term| *term.0 == current).map_or(Int::ZERO, |term| term.1.clone());
            while let Some(mut top) = heap.peek_mut().filter(|top: &PeekMut<'_, (M, usize)>| top.0 == current) {
                let j = top.1;
                sum.add_product(&coefficients[next[j]], &weights[j]);
                next[j] += 1;
                match monomials.get(next[j]) {
                    Some(monomial) => top.0 = monomial.times(&lower[j]),
                    None => waiting.push(PeekMut::pop(top).1),
                }
            }
            if sum.is_zero() {
                continue;
            }
            let monomial = current.over(leading, layout).filter(|monomial| bound.over(monomial, layout).is_some())?;
            let (quotient, remainder) = match &divisor.coefficients[lower.len()] {
                one if one.is_one() => (sum, Int::ZERO),
                leading => sum.div_rem(leading),
            };
            if !remainder.is_zero() {
                return None;
            }
            waiting.drain(..).for_each(|j| heap.push((monomial.times(&lower[j]), j)));
            monomials.push(monomial);
            coefficients.push(quotient);
        }
        monomials.reverse();
        coefficients.reverse();
        Some(Self::from_lists(self.variables, monomials, coefficients).trimmed())
    }
}

fn dense(numbering: &Numbering, p: Packed<'_>) -> Vec<Int> {
    let mut dense = Vec::with_capacity(p.monomials.last().map_or(0, |&top| numbering.number(top) + 1));
    for (&monomial, c) in p.monomials.iter().zip(p.coefficients) {
        dense.resize(numbering.number(monomial), Int::ZERO);
        dense.push(c.clone());
    }
    dense
}
