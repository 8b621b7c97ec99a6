//! Many steps of a recurrence at once, as an exact product of matrices that is taken in a tree (binary splitting).

use std::ops::Range;

use super::integers::IntegerRecurrence;
use super::partial_sum::{PartialSum, Term, binomials};
use crate::ball::Ball;
use crate::control::parallel;
use crate::integer::{Int, Integer};
use crate::modular::integer_matrices;

/// The rows that give the new window and then the sums from the old window, followed by their denominator.
struct Block(Vec<Int>);

pub(super) struct Splitting {
    /// It links each term to those that lie multiples of the stride before it.
    integers: IntegerRecurrence,
    stride: usize,
    /// How many sums there are.
    rows: usize,
    /// For each integer of a product, the pairs whose products it adds. They count through the later block, the
    /// earlier one, and the integers of the later one that are needed with a minus sign.
    plan: Vec<Vec<[usize; 2]>>,
    negated: Vec<usize>,
}

impl Splitting {
    pub(super) fn new(integers: &IntegerRecurrence, rows: usize) -> Self {
        let (integers, stride) = integers.thinned();
        let integers = integers.reduced();
        let (span, width) = (integers.span, integers.layout.width());
        let place = |row: usize, column: usize, component: usize| (row * span + column) * width + component;
        let denominator = place(span + rows, 0, 0);
        let (earlier, mut plan, mut negated) = (denominator + 1, vec![Vec::new(); denominator + 1], Vec::new());
        for (row, inner) in (0..span + rows).flat_map(|row| (0..span).map(move |inner| (row, inner))) {
            for &([i, j, k], is_subtracted) in &integers.layout.products {
                let mut left = place(row, inner, i);
                if is_subtracted {
                    negated.extend((negated.last() != Some(&left)).then_some(left));
                    left = 2 * earlier + negated.len() - 1;
                }
                (0..span)
                    .for_each(|column| plan[place(row, column, k)].push([left, earlier + place(inner, column, j)]));
            }
        }
        // The sums so far, and the denominator, get the later denominator as a factor.
        (place(span, 0, 0)..earlier).for_each(|own| plan[own].push([denominator, earlier + own]));
        Self { integers, stride, rows, plan, negated }
    }

    /// How many indices from `n` on make numbers of at most so many bits. Those fill a power of 2, as transforms do.
    pub(super) fn length_for(&self, bits: usize, n: usize) -> usize {
        let bits = 1 << bits.max(1).ilog2();
        let steps = |last: usize| bits / self.integers.growth(last) * self.stride;
        steps(n + steps(n))
    }

    /// Moves the sums over at least so many indices from `n` on, each with its precision, and returns their number.
    pub(super) fn advance(
        &self,
        sums: &mut [PartialSum],
        n: usize,
        length: usize,
        bits: &dyn Fn(&PartialSum) -> usize,
    ) -> usize {
        let steps = length.div_ceil(self.stride);
        for residue in 0..self.stride {
            let first_place = self.stride - 1 - residue;
            let is_present = |sum: &&mut PartialSum| {
                sum.window.iter().skip(first_place).step_by(self.stride).flatten().any(|u| !u.is_zero())
            };
            let mut block = None;
            for sum in sums.iter_mut().filter(is_present) {
                self.apply(block.get_or_insert_with(|| self.block(n + residue, steps)), sum, first_place, bits(sum));
            }
        }
        steps * self.stride
    }

    fn block(&self, first: usize, steps: usize) -> Block {
        /// Up to this many bits, single steps are cheaper than products.
        const LEAF_BITS: usize = 250;
        /// From this many bits on, the halves are worth a thread each.
        const HEAVY_BITS: usize = 10_000;
        let indices = first..first + steps * self.stride;
        let growth = self.integers.growth(indices.end);
        self.tree(indices, [(LEAF_BITS / growth).max(self.integers.span), HEAVY_BITS / growth])
    }

    fn tree(&self, indices: Range<usize>, [leaf, heavy]: [usize; 2]) -> Block {
        let steps = indices.len() / self.stride;
        if steps <= leaf {
            return self.leaf(indices);
        }
        let (middle, is_heavy) = (indices.start + steps / 2 * self.stride, steps > heavy);
        let halves = vec![indices.start..middle, middle..indices.end];
        let halves = parallel::map(is_heavy, halves, |half| self.tree(half, [leaf, heavy]));
        let (Block(earlier), Block(later)) = (&halves[0], &halves[1]);
        let negated = Vec::from_iter(self.negated.iter().map(|&i| -&later[i]));
        let operands = Vec::from_iter(later.iter().chain(earlier).chain(&negated));
        Block(integer_matrices::sums_of_products(&operands, &self.plan, is_heavy))
    }

    fn leaf(&self, indices: Range<usize>) -> Block {
        let (span, layout) = (self.integers.span, &self.integers.layout);
        let (width, length) = (layout.width(), span * layout.width());
        let mut block = vec![Int::ZERO; self.plan.len()];
        (0..span).for_each(|i| block[i * length + i * width] = Int::ONE);
        block[self.plan.len() - 1] = Int::ONE;
        let (mut values, mut next) = (Vec::new(), vec![Int::ZERO; length]);
        for n in indices.step_by(self.stride) {
            self.integers.evaluate(n, &mut values);
            for (numerator, row) in values.chunks_exact(width).zip(block.chunks(length)).take(span) {
                for &([i, j, k], is_subtracted) in
                    layout.products.iter().filter(|([i, ..], _)| !numerator[*i].is_zero())
                {
                    let factor = if is_subtracted { -&numerator[i] } else { numerator[i].clone() };
                    (0..length).step_by(width).for_each(|at| next[at + k].add_product(&factor, &row[at + j]));
                }
            }
            block[..span * length].rotate_right(length);
            block[length..].iter_mut().for_each(|entry| entry.mul_in(&values[length]));
            for (sum, weight) in block[span * length..].chunks_mut(length).zip(binomials(n, self.rows)) {
                sum.iter_mut().zip(&next).for_each(|(sum, entry)| sum.add_product(&weight, entry));
            }
            block.iter_mut().zip(&mut next).for_each(|(entry, new)| *entry = std::mem::take(new));
        }
        Block(block)
    }

    /// Moves the terms of one residue, which begin at this place of the window, over the block.
    fn apply(&self, Block(block): &Block, sum: &mut PartialSum, first_place: usize, bits: usize) {
        let (span, layout) = (self.integers.span, &self.integers.layout);
        let rounded = |entry: &Int| Ball::dyadic(entry, 0).with_bits(bits);
        let (width, inverse) = (layout.width(), Ball::ONE / rounded(&block[block.len() - 1]));
        let is_heavy = bits > 20_000;
        let window = Vec::from_iter(
            sum.window.iter().skip(first_place).step_by(self.stride).flat_map(|term| layout.components(term)),
        );
        let window = parallel::map(is_heavy, window, |part| part.with_bits(bits) * &inverse);
        let image = |row: &[Int]| -> Term {
            let mut parts = vec![Ball::ZERO; width];
            for (entry, term) in row.chunks(width).zip(window.chunks(width)) {
                let entry = Vec::from_iter(entry.iter().map(rounded));
                for &([i, j, k], is_subtracted) in &layout.products {
                    let product = &entry[i] * &term[j];
                    parts[k] = if is_subtracted { &parts[k] - product } else { &parts[k] + product };
                }
            }
            layout.term(&parts)
        };
        let mut images = parallel::map(is_heavy, block.chunks(span * width).take(span + self.rows).collect(), image);
        for (total, own) in sum.sums.iter_mut().zip(images.split_off(span)) {
            total.iter_mut().zip(own).for_each(|(total, own)| *total = &*total + own);
        }
        sum.window
            .iter_mut()
            .skip(first_place)
            .step_by(self.stride)
            .zip(images)
            .for_each(|(term, image)| *term = image);
    }
}
