//! Estimates for the terms of sequences and series, and for minors.

use super::{PACKING, SLOT, log2, monomials};

/// A power law that is fitted to the sizes of the terms so far.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    count: f64,
    last: f64,
    exponent: f64,
}

impl Growth {
    /// From the largest size in the last half of `count` terms, and in the quarter before that.
    pub(crate) fn fit(count: usize, size: &dyn Fn(usize) -> f64) -> Self {
        /// Short terms are dominated by their constants and would suggest any law.
        const DAMPING: f64 = 16.0;
        let largest_before = |end: usize| (end / 2..end).map(size).fold(0.0, f64::max) + 1.0;
        let (last, half) = (largest_before(count), largest_before(count / 2));
        Self {
            count: count.max(1) as f64,
            last,
            exponent: ((last + DAMPING) / (half + DAMPING)).log2().clamp(0.0, 5.0),
        }
    }

    pub(crate) fn at(self, position: usize) -> f64 {
        self.last * (position as f64 / self.count).powf(self.exponent)
    }

    /// The integral of the law.
    pub(crate) fn total(self, count: usize) -> f64 {
        count as f64 * self.at(count) / (self.exponent + 1.0)
    }
}

/// `count` terms that are all kept, each with its slots.
pub(crate) fn terms(count: usize, base_slots: f64, digits: f64) -> f64 {
    count as f64 * base_slots * SLOT + digits
}

/// The bits of a product of `steps` matrices whose entries are polynomials in the index, if nothing cancels.
pub(crate) fn unreduced_bits(steps: f64, degree: f64, coefficient_bits: f64) -> f64 {
    steps * (degree * log2(steps) + coefficient_bits)
}

/// Binary splitting holds a matrix of such entries, with a row for the right side.
pub(crate) fn transition(order: usize, entry: f64) -> f64 {
    ((order + 1) as f64).powi(2) * entry
}

/// Powering squares a polynomial with `order` such coefficients by a fast product.
pub(crate) fn powering(order: usize, coefficient: f64) -> f64 {
    PACKING * order as f64 * coefficient
}

/// Elimination keeps the minors, and a window of rows whose entries are quotients of two minors.
pub(crate) fn elimination(minors: f64, [lower, upper]: [usize; 2], last_minor: f64) -> f64 {
    minors + 2.0 * ((lower + 1) * (upper + 1)) as f64 * last_minor
}

/// The recurrence of minors comes from `count` power sums, and the last is a polynomial of degree `count` in the
/// diagonals. Only the rank of a symbol among the diagonals sets its weight, so a third of that degree is typical.
pub(crate) fn power_sums(count: f64, diagonal_bits: f64, symbols: usize) -> f64 {
    count * monomials(count / 3.0, symbols) * (SLOT + count * (diagonal_bits + 2.0))
}

/// A triangle of `count` values, which are on average half as long as those on its last diagonal.
pub(crate) fn triangle(count: usize, last_value: f64) -> f64 {
    count as f64 * (SLOT + last_value / 2.0)
}
