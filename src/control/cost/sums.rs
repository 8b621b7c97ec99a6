//! Estimates for sums and for difference equations with arbitrary shifts.

use super::{PACKING, SLOT, log2, monomials};

/// A sum that is added up in a tree: its last step takes fast products and gcds of two fractions of the final size.
pub(crate) fn direct_sum(result: f64) -> f64 {
    2.0 * PACKING * result
}

/// Moving poles together leaves a certificate whose denominator is the product of `degree` shifted factors. It and its
/// numerator are multiplied out, shifted, and cancelled against each other.
pub(crate) fn gathered_poles(degree: f64, factor_bits: f64) -> f64 {
    4.0 * PACKING * degree * degree * (factor_bits + log2(degree))
}

/// A polynomial certificate gains one small factor for each degree. With a parameter it also gains a term, and on
/// average a quarter of them are there.
pub(crate) fn polynomial_certificate(degree: f64, ratio_bits: f64, has_parameter: bool) -> f64 {
    let terms = if has_parameter { 1.0 + degree / 4.0 } else { 1.0 };
    PACKING * degree * degree * (ratio_bits + log2(degree)) * terms
}

/// The bit operations for such a certificate: each of `degree` steps changes that many coefficients, which have gained
/// the ratio's bits and about a byte at each step before.
pub(crate) fn certificate_work(degree: f64, ratio_bits: f64, has_parameter: bool) -> f64 {
    degree.powi(3 + i32::from(has_parameter)) * (ratio_bits + 8.0)
}

/// Back substitution keeps `count` entries for each shift. Each of its steps makes them `growth` bits longer, and raises
/// their degree in the parameters.
pub(crate) fn back_substitution(count: f64, shifts: usize, growth: f64, symbols: usize) -> f64 {
    (shifts as f64 * count) * monomials(count / 2.0, symbols) * count * growth
}

/// Expanding the shifts to the order `r` gives `r` coefficients of this degree, with the shifts to the power `r` over
/// `r!`. The recurrence that they induce has `r` times as many numbers.
pub(crate) fn expanded_shifts(order: f64, degree: f64, shift_bits: f64, symbols: usize) -> f64 {
    order * order * monomials(order, symbols.min(3)) * (order + degree) * (shift_bits + log2(order))
}

/// The tables up to `count`, from the bits of polynomial number `known`: both its length and its coefficients' grow
/// in proportion. The first few are too short to tell.
pub(crate) fn tables(count: f64, known: f64, known_bits: f64) -> f64 {
    const TOO_SHORT: f64 = 8.0;
    count * (known_bits * (count / (known + TOO_SHORT)).powi(2) + count * SLOT / 2.0)
}

/// An exact solution keeps one coefficient of the remainder from each of `count` steps, and each step makes one image
/// of the remainder for each shift.
pub(crate) fn exact_solution(remainder_bits: f64, count: usize, shifts: usize) -> f64 {
    remainder_bits * (count + PACKING as usize * shifts) as f64
}
