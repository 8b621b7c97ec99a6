//! Division of polynomials and what follows from it.

use num_bigint::BigUint;

use super::Polynomial;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::sorting::sort_by_key;

impl<K: Field> Polynomial<K> {
    /// The quotient and the remainder.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() { Err(Error::division_by_zero()) } else { Ok(self.divide(divisor)) }
    }

    /// As `div_rem`, for a divisor that the caller has shown to be nonzero.
    pub(crate) fn divide(&self, divisor: &Self) -> (Self, Self) {
        let k = self.common_field(divisor);
        if let [scalar] = divisor.coefficients() {
            return (if k.is_one(scalar) { self.clone() } else { self.scale(&k.reciprocal(scalar)) }, Self::zero(k));
        }
        k.poly_div_rem(&self.coefficients, &divisor.coefficients).map(|part| self.with(part)).into()
    }

    pub(crate) fn quotient(&self, divisor: &Self) -> Self {
        self.divide(divisor).0
    }

    pub(crate) fn remainder(&self, divisor: &Self) -> Self {
        if self.len() < divisor.len() { self.clone() } else { self.divide(divisor).1 }
    }

    /// The quotient, or `None` if there is a remainder or the divisor is zero.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        // A failing division over a large field is slow, and one modular image usually shows the failure.
        let remainder_image = self.field.reduction(0).and_then(|reduction| {
            let (a, b) =
                (reduction.apply_all(&self.coefficients)?, reduction.apply_keeping_degree(&divisor.coefficients)?);
            let [_, remainder] = reduction.target().poly_div_rem(&reduction.target().trimmed(a), &b);
            Some(remainder)
        });
        if remainder_image.is_some_and(|remainder| !remainder.is_empty()) {
            return None;
        }
        let (quotient, remainder) = self.divide(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// How often a nonconstant `factor` divides this nonzero polynomial, and what is left.
    pub(crate) fn remove_factor(&self, factor: &Self) -> (usize, Self) {
        let (mut count, mut rest) = (0, self.clone());
        while let Some(quotient) = rest.exact_quotient(factor) {
            (count, rest) = (count + 1, quotient);
        }
        (count, rest)
    }

    /// The monic greatest common divisor; 0 if both are 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.primitive_gcd(other).monic()
    }

    /// The gcd without fractions, so that dividing by it brings in none.
    pub(crate) fn primitive_gcd(&self, other: &Self) -> Self {
        let k = self.common_field(other);
        match (self.len(), other.len()) {
            (0, _) => other.clone().primitive(),
            (_, 0) => self.clone().primitive(),
            (1, _) | (_, 1) => Self::one(k),
            _ => self.with(k.poly_gcd(&self.coefficients, &other.coefficients)).primitive(),
        }
    }

    /// The primitive gcd of them all.
    pub(crate) fn gcd_of<'a>(field: &K, polynomials: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut nonzero: Vec<_> = polynomials.into_iter().filter(|p| !p.is_zero()).collect();
        sort_by_key(&mut nonzero, |p| p.len());
        nonzero.into_iter().fold(Self::zero(field), |gcd, p| if gcd.len() == 1 { gcd } else { gcd.primitive_gcd(p) })
    }

    /// A least common multiple, up to a scalar; 0 if either is 0. It is not made [monic](Self::monic), which would
    /// bring in fractions.
    ///
    /// # Example: find a common denominator
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let read = |text| Polynomial::parse(&Rationals, text);
    /// assert_eq!(read("2*x^2 - 2")?.lcm(&read("x^2 + x")?).monic(), read("x^3 - x")?);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self * other.quotient(&self.primitive_gcd(other)) }
    }

    /// The product of the distinct factors, in characteristic 0.
    pub(crate) fn squarefree_part(&self) -> Self {
        self.quotient(&self.primitive_gcd(&self.derivative()))
    }

    pub(crate) fn is_separable(&self) -> bool {
        self.primitive_gcd(&self.derivative()).len() == 1
    }

    /// The inverse modulo a nonconstant polynomial, if the two are coprime.
    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let k = &self.field;
        let mut previous = [modulus.clone(), Self::zero(k)];
        let mut current = [self.remainder(modulus), Self::one(k)];
        while !current[0].is_constant() {
            let (quotient, remainder) = previous[0].divide(&current[0]);
            let mut next = [remainder, &previous[1] - quotient * &current[1]];
            Self::make_jointly_primitive(k, &mut next);
            previous = std::mem::replace(&mut current, next);
        }
        Some(current[1].scale(&k.inverse(&current[0].coefficient(0))?))
    }

    /// The first digits of `self/unit` in the base `place`, which is coprime to the unit. One inverse modulo the place
    /// gives them all, and is far cheaper than one modulo its power.
    pub(crate) fn digits_over(&self, unit: &Self, place: &Self, count: usize) -> Vec<Self> {
        let modulus = place.pow(count);
        let inverse = unit.inverse_modulo(place).expect("the unit is coprime to the place");
        let (mut rest, unit) = (self.remainder(&modulus), unit.remainder(&modulus));
        let next = |_| {
            let digit = (rest.remainder(place) * &inverse).remainder(place);
            rest = (&rest - &digit * &unit).quotient(place);
            digit
        };
        (0..count).map(next).collect()
    }

    pub(crate) fn pow_modulo(&self, exponent: &BigUint, modulus: &Self) -> Self {
        (0..exponent.bits()).rev().fold(Self::one(&self.field).remainder(modulus), |power, bit| {
            let square = (&power * &power).remainder(modulus);
            if exponent.bit(bit) { (square * self).remainder(modulus) } else { square }
        })
    }
}
