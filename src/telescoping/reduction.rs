//! What the algebra of the inner variable supplies: the reduction of the multiples of one term.

use std::cell::RefCell;

use super::plane::Plane;
use crate::calculus::{self, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ore::orbit::{distance, full_normal_form};
use crate::ore::{AlgebraExt, Standard};
use crate::poly::roots::RationalElements;
use crate::summation::reducer::Reducer;
use crate::tower::Tower;

/// Writes each rational multiple `f·H` of a term `H` as `∂(g·H) + r·H`, where `∂` is a difference or a derivative. The
/// remainder `r` is linear in `f`, and is 0 whenever it can be.
pub(crate) trait Reduction<K: Field> {
    /// The `g` and the `r`.
    fn reduce(&self, f: &Fraction<K>) -> Result<[Fraction<K>; 2]>;

    /// The partial fractions of a remainder times this polynomial are such products themselves.
    fn scale(&self) -> Poly<K>;

    /// Whether some shifts of the outer variable bring a pole at `place` back to where it is reduced to.
    fn is_recurrent(&self, plane: &Plane<K>, place: &Poly<K>) -> Result<bool>;
}

/// Abramov and Petkovšek's, for a shift or a q-shift.
pub(crate) struct OfDifferences<K: Field> {
    algebra: Standard<Tower<K>>,
    kernel: Fraction<K>,
    /// One place of each orbit that has had a pole. All later poles of the orbit are brought there too.
    places: RefCell<Vec<Poly<K>>>,
    limits: Limits,
}

impl<K: Scalars> OfDifferences<K> {
    /// For the term with this quotient, which is the returned shell times the `H` of the reduction.
    pub(crate) fn new(
        algebra: Standard<Tower<K>>,
        quotient: &Fraction<K>,
        limits: &Limits,
    ) -> Result<(Self, Fraction<K>)> {
        let form = full_normal_form(algebra.rule(), quotient, limits)?;
        Ok((Self { kernel: form.quotient(), algebra, places: RefCell::default(), limits: limits.clone() }, form.shell))
    }

    /// The quotient of `H`.
    pub(crate) fn kernel(&self) -> &Fraction<K> {
        &self.kernel
    }

    fn meeting(&self, place: &Poly<K>) -> Result<Option<i64>> {
        for known in self.places.borrow().iter() {
            if let Some(steps) = distance(self.algebra.rule(), place, known)? {
                return Ok(Some(steps));
            }
        }
        self.places.borrow_mut().push(place.clone());
        Ok(Some(0))
    }
}

impl<K: Scalars> Reduction<K> for OfDifferences<K> {
    fn reduce(&self, f: &Fraction<K>) -> Result<[Fraction<K>; 2]> {
        Reducer::new(self.algebra.rule(), &self.kernel, f).run(
            &|place| self.meeting(place),
            f64::INFINITY,
            &self.limits,
        )
    }

    fn scale(&self) -> Poly<K> {
        Poly::one(self.kernel.field())
    }

    /// Abramov's criterion: the place is a polynomial in `a·n + b·k` for integers `a` and `b`, or in q to that power.
    fn is_recurrent(&self, plane: &Plane<K>, place: &Poly<K>) -> Result<bool> {
        let (k, degree) = (&plane.field, place.deg());
        if plane.lattice.q().is_some() {
            let moved = plane.moved(place, 1, degree as i64).monic();
            return Ok(moved == *place || distance(self.algebra.rule(), place, &moved)?.is_some());
        }
        let moved = plane.moved(place, 1, 1);
        let slope = k.quotient(&(&moved - place).coefficient(degree - 1), &k.natural(degree));
        Ok(k.to_rational(&slope).is_some() && place.shift(&slope) == moved)
    }
}

/// Hermite's.
pub(super) struct OfDerivatives<K: Field> {
    kernel: Fraction<K>,
    limits: Limits,
}

impl<K: Scalars> OfDerivatives<K> {
    /// For the function with this logarithmic derivative, which is the returned shell times the `H` of the reduction.
    pub(super) fn new(derivative: &Fraction<K>, limits: &Limits) -> Result<(Self, Fraction<K>)> {
        let (k, below) = (derivative.field(), derivative.denominator());
        let mut shell = Fraction::one(k);
        for (place, _) in below.factor()?.into_iter().filter(|(_, count)| *count == 1) {
            let inverse = below.derivative().inverse_modulo(&place).expect("the pole is simple");
            let residue = (derivative.numerator() * inverse).remainder(&place);
            if let Some(exponent) = k.to_integer(&residue.coefficient(0)).filter(|_| residue.is_constant()) {
                limits.check(Limit::Degree, exponent.magnitude(), "the degree")?;
                shell *= Fraction::from(place).signed_pow(crate::poly::roots::to_index(&exponent)?);
            }
        }
        Ok((Self { kernel: derivative - shell.derivative().over(&shell), limits: limits.clone() }, shell))
    }
}

impl<K: Scalars> Reduction<K> for OfDerivatives<K> {
    fn reduce(&self, f: &Fraction<K>) -> Result<[Fraction<K>; 2]> {
        calculus::Reduced::of(f, &self.kernel, &self.limits).map(|reduced| [reduced.part, reduced.remainder])
    }

    fn scale(&self) -> Poly<K> {
        self.kernel.denominator().clone()
    }

    fn is_recurrent(&self, plane: &Plane<K>, place: &Poly<K>) -> Result<bool> {
        Ok(plane.moved(place, 1, 1) == *place)
    }
}
