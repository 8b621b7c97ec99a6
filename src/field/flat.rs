//! A field that is Q with independent parameters, as the fast paths see it.

use crate::integer::Int;
use crate::sparse::SparsePolynomial;

/// The elements as quotients of polynomials over Z, with a variable for each generator of the field, in that order.
pub trait Flat<E>: Sync {
    /// It is 0 for Q itself.
    fn parameters(&self) -> usize;

    /// The numerator and the denominator. They are coprime, and the denominator's leading coefficient is positive.
    fn split(&self, a: &E) -> [SparsePolynomial; 2];

    /// The element with such parts.
    fn join(&self, parts: [SparsePolynomial; 2]) -> E;

    /// As `split`, for an element without parameters.
    fn split_rational(&self, a: &E) -> Option<[Int; 2]> {
        let [numerator, denominator] = self.split(a);
        Some([numerator.to_constant()?, denominator.to_constant()?])
    }

    /// As `join`, for such an element.
    fn join_rational(&self, parts: [Int; 2]) -> E {
        self.join(parts.map(|part| SparsePolynomial::of_integer(self.parameters(), part)))
    }

    /// The element that is this polynomial.
    fn whole(&self, polynomial: SparsePolynomial) -> E {
        self.join([polynomial, SparsePolynomial::one(self.parameters())])
    }
}
