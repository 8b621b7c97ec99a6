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

    /// The size of 1 in the same field.
    fn unit(self) -> Self {
        Self { base_slots: self.base_slots, ..Self::default() }
    }

    /// A field counts one bit for each slot, even for a zero. The rest are digits.
    fn digits(self) -> f64 {
        (self.bits - self.extra_slots).max(0.0)
    }

    /// A nonzero term takes a slot, and at least one digit.
    fn terms(self) -> f64 {
        self.digits().clamp(1.0, 1.0 + self.extra_slots)
    }

    /// The degrees in a parameter add up, and so do the lengths of the terms.
    fn times(self, other: Self) -> Self {
        let extra_slots = self.extra_slots + other.extra_slots;
        let terms = (self.terms() * other.terms()).min(1.0 + extra_slots);
        let bits = extra_slots + terms * (self.digits() / self.terms() + other.digits() / other.terms());
        Self { bits, extra_slots, ..self.max(other) }
    }

    /// Exact for a number and for a parameter; the power of a sum has more digits.
    pub(crate) fn power(self, exponent: f64) -> Self {
        let extra_slots = self.extra_slots * exponent;
        let digits = if self.extra_slots > 0.0 { 1.0 } else { self.bits * exponent };
        Self { bits: extra_slots + digits, extra_slots, ..self }
    }

    /// Times an integer of this many bits.
    fn grown(self, bits: f64) -> Self {
        Self { bits: self.bits + bits * self.terms(), ..self }
    }
}

/// The size of the larger ones among some numbers, without the outliers.
#[derive(Clone, Copy, Default)]
struct Typical {
    largest: f64,
    logarithms: f64,
    count: f64,
}

impl Typical {
    fn add(&mut self, value: f64, times: f64) {
        self.largest = self.largest.max(value);
        self.logarithms += times * value.ln_1p();
        self.count += times;
    }

    /// The largest of evenly spread numbers is e times their geometric mean, which one outlier hardly moves.
    fn get(self) -> f64 {
        self.largest.min(std::f64::consts::E * (self.logarithms / self.count.max(1.0)).exp_m1())
    }
}

/// The same for scalars.
#[derive(Clone, Copy, Default)]
pub(crate) struct TypicalScalar {
    bits: Typical,
    extra_slots: Typical,
    base_slots: f64,
}

impl TypicalScalar {
    pub(crate) fn add(&mut self, scalar: Scalar, times: f64) {
        self.bits.add(scalar.bits, times);
        self.extra_slots.add(scalar.extra_slots, times);
        self.base_slots = scalar.base_slots;
    }

    pub(crate) fn get(self) -> Scalar {
        Scalar { bits: self.bits.get(), base_slots: self.base_slots, extra_slots: self.extra_slots.get() }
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

/// A polynomial as it is stored, with a slot for each zero. On average a coefficient is half the largest.
fn polynomial(length: f64, nonzero: f64, largest: Scalar) -> f64 {
    length * SLOT + nonzero.min(length) * (largest.memory() - SLOT).max(0.0) / 2.0
}

/// The product of two polynomials, of which `length` coefficients are stored. With fewer `pairs` of nonzero terms
/// than that, it is taken term by term, and held only as integers and as elements.
pub(crate) fn polynomial_product(length: f64, pairs: f64, a: Scalar, b: Scalar) -> f64 {
    let is_sparse = pairs < length;
    polynomial(length, pairs, a.times(b)) * if is_sparse { 2.0 } else { PACKING }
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
