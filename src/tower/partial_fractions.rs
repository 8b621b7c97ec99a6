//! Partial fractions.

use super::{Extension, RationalFunction};
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Factorization, Polynomial};

/// A monic irreducible polynomial, and the numerators of lower degree over its powers, from the first on.
pub(crate) type Pole<K> = (Polynomial<K>, Vec<Polynomial<K>>);

impl<K: Factorization> RationalFunction<K> {
    /// The polynomial part and the poles.
    pub(crate) fn partial_fractions(&self) -> Result<(Polynomial<K>, Vec<Pole<K>>)> {
        let (polynomial, proper) = self.numerator().divide(self.denominator());
        let mut poles = Vec::new();
        for (place, order) in self.denominator().factor()? {
            let mut numerators = proper.digits_over(&self.denominator().quotient(&place.pow(order)), &place, order);
            numerators.reverse();
            poles.push((place, numerators));
        }
        Ok((polynomial, poles))
    }

    /// The coefficients of `1/(x - α)`, `1/(x - α)²`, … at a root `α` of the irreducible `place`, as polynomials in `α`.
    pub(crate) fn principal_part(&self, place: &Polynomial<K>) -> Vec<Polynomial<K>> {
        let field = Extension::of_irreducible(place, "root");
        let root = Polynomial::x(self.field()).remainder(place);
        let [above, below] = [self.numerator(), self.denominator()].map(|p| field.embed_polynomial(p).shift(&root));
        let order = below.valuation().unwrap_or(0);
        let (mut coefficients, unit) = (Vec::new(), field.inverse(&below.coefficient(order)).expect("it is not 0"));
        for i in 0..order {
            let known = field.dot(coefficients.iter().zip(&below.coefficients()[order + 1..]));
            coefficients.insert(0, field.mul(&field.sub(&above.coefficient(i), &known), &unit));
        }
        coefficients
    }
}
