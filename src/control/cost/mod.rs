//! Estimates of memory, in bits, for [`Limit::Size`](super::Limit::Size), and of one number's length.
//!
//! Each is meant to lie within a factor of 10 of the peak that is measured; `tests/resources.rs` checks that.
//! Where the inputs leave more open, as they do with several parameters, an estimate errs low: one that is too high
//! refuses what could be answered, while one that is too low still meets the limit on memory.

mod operators;
mod sequences;
mod sums;

pub(crate) use operators::*;
pub(crate) use sequences::*;
pub(crate) use sums::*;

/// What a stored number takes apart from its digits: two vectors and their signs.
const SLOT: f64 = 512.0;
/// A fast product holds its operands and its result three times over: as numbers, packed, and transformed.
const PACKING: f64 = 8.0;

/// The size of an element of a field.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scalar {
    /// Of all its digits.
    pub(crate) bits: f64,
    /// How many numbers the element 1 is stored as.
    pub(crate) base_slots: f64,
    /// How many more this one takes, which is about its number of terms in the parameters.
    pub(crate) extra_slots: f64,
}

impl Scalar {
    pub(crate) fn memory(self) -> f64 {
        (self.base_slots + self.extra_slots) * SLOT + self.bits
    }

    pub(crate) fn max(self, other: Self) -> Self {
        Self {
            bits: self.bits.max(other.bits),
            base_slots: self.base_slots.max(other.base_slots),
            extra_slots: self.extra_slots.max(other.extra_slots),
        }
    }

    fn terms(self) -> f64 {
        1.0 + self.extra_slots
    }

    /// The degrees in a parameter add up, and so do the lengths of the terms.
    fn times(self, other: Self) -> Self {
        let extra_slots = self.extra_slots + other.extra_slots;
        let bits = (self.bits / self.terms() + other.bits / other.terms()) * (1.0 + extra_slots);
        Self { bits, extra_slots, ..self.max(other) }
    }

    /// Exact for a number and for a monomial; the power of a sum has longer terms.
    pub(crate) fn power(self, exponent: f64) -> Self {
        Self { bits: self.bits * exponent, extra_slots: self.extra_slots * exponent, ..self }
    }

    /// Times an integer of this many bits.
    fn grown(self, bits: f64) -> Self {
        Self { bits: self.bits + bits * self.terms(), ..self }
    }
}

/// At least 1, so that small arguments cause no special cases.
fn log2(n: f64) -> f64 {
    (n + 2.0).log2()
}

/// The number of monomials up to a total degree: C(degree + symbols, symbols).
fn monomials(degree: f64, symbols: usize) -> f64 {
    (1..=symbols).map(|i| (degree + i as f64) / i as f64).product()
}

/// The bits of a power. One with a parameter has about as many terms as its exponent, each of them that long.
pub(crate) fn power_bits(base_bits: f64, exponent: f64, has_parameter: bool) -> f64 {
    base_bits * exponent.abs() * if has_parameter { exponent.abs() } else { 1.0 }
}

/// The bits of a product of `length` consecutive factors, each a power's base plus at most `length`.
pub(crate) fn progression_bits(first_bits: f64, length: f64, has_parameter: bool) -> f64 {
    power_bits(first_bits + log2(length), length, has_parameter)
}

/// A size after `remaining` more squarings, if each multiplies it as the last one did.
pub(crate) fn after_squarings(before: f64, after: f64, remaining: u32) -> f64 {
    after * (after / before).powi(remaining as i32)
}

/// A polynomial as it is stored, zeros included, with half the largest coefficient's length on average.
fn polynomial(length: f64, nonzero: f64, largest: Scalar) -> f64 {
    length * largest.base_slots * SLOT + nonzero.min(length) * (largest.extra_slots * SLOT + largest.bits) / 2.0
}

/// The product of two polynomials, of which `length` coefficients are stored.
pub(crate) fn polynomial_product(length: f64, a: Scalar, b: Scalar) -> f64 {
    PACKING * polynomial(length, length, a.times(b))
}

/// The product of `count` linear factors: its coefficients are as long as `count!`, and the last step is a fast product.
pub(crate) fn linear_factors(count: f64) -> f64 {
    PACKING * count * (SLOT + count * log2(count))
}

/// A product of polynomials in two variables: a triangle of coefficients, packed into a square for a fast product.
pub(crate) fn bivariate(degree: f64, height: f64) -> f64 {
    2.0 * PACKING * (degree + 1.0).powi(2) * (height + degree + SLOT / PACKING)
}

/// A power of a curve, of this degree: as [`bivariate`], with a height that grows with the degree. A monomial is free.
pub(crate) fn curve_power(degree: f64, base_height: f64, is_monomial: bool) -> f64 {
    if is_monomial { 0.0 } else { 2.0 * PACKING * degree.powi(3) * base_height }
}
