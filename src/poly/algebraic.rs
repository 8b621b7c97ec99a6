//! Recognising algebraic numbers in a field, and where their conjugates lie.

use num_traits::Signed;

use super::{IntegerRoots, Polynomial};
use crate::field::{Field, FieldExt};
use crate::rationals::Rationals;

/// Algebraic numbers are recognised in fields up to this degree.
const LARGEST_DEGREE: usize = 64;

/// The monic minimal polynomial over Q. `None` claims nothing: `a` has symbols, or too high a degree.
pub(crate) fn minimal_polynomial<K: IntegerRoots>(k: &K, a: &K::Element) -> Option<Polynomial<Rationals>> {
    // A homomorphism to Q fixes the rational numbers, and no other algebraic number has an image.
    if let Some(image) = (0..2).find_map(|attempt| k.specialize(a, attempt)) {
        return (k.rational(&image).as_ref() == Some(a)).then(|| Polynomial::with_root(&Rationals, &image));
    }
    for degree in (0..=LARGEST_DEGREE.ilog2()).map(|exponent| 1 << exponent) {
        let mut rows = k.components(&k.powers(a, degree + 1));
        rows.retain(|row| !Rationals.all_zero(row));
        if rows.len() > LARGEST_DEGREE {
            break;
        }
        if let Some(relation) = Rationals.kernel(&rows, degree + 1).into_iter().next() {
            return Some(Polynomial::new(&Rationals, relation));
        }
    }
    None
}

/// Whether every complex root of a nonzero polynomial has an absolute value below 1, by Schur and Cohn's test.
pub(crate) fn has_all_roots_in_unit_disc(p: &Polynomial<Rationals>) -> bool {
    let mut p = p.monic();
    while !p.is_constant() {
        let product_of_roots = p.coefficient(0);
        if product_of_roots.abs() >= Rationals.one() {
            return false;
        }
        p = (&p - p.reversed(p.len()).scale(&product_of_roots)).over_x_power(1).monic();
    }
    true
}
