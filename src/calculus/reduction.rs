//! Hermite's reduction of a rational function times a hyperexponential one, whose logarithmic derivative is the
//! *certificate*. Unless that has a whole residue, the remainder is linear, and is 0 whenever it can be.

use super::scope::{Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::roots::RationalElements;

/// `f = part' + certificate·part + remainder`.
pub(crate) struct Reduced<K: Field> {
    pub(crate) part: Fraction<K>,
    pub(crate) remainder: Fraction<K>,
}

impl<K: Scalars> Reduced<K> {
    pub(crate) fn of(f: &Fraction<K>, certificate: &Fraction<K>, limits: &Limits) -> Result<Self> {
        let (k, a, b) = (f.field(), certificate.numerator(), certificate.denominator());
        let mut reduced = Self { part: Fraction::zero(k), remainder: f.clone() };
        for (p, _) in f.denominator().factor()? {
            reduced.lower_pole(&p, certificate);
        }
        // Over `b`, what is left is a polynomial and simple poles. A polynomial `u` changes the former by `b·u' + a·u`.
        let over_b = &reduced.remainder * Fraction::from(b);
        let mut polynomial = over_b.numerator().divide(over_b.denominator()).0;
        let rise = a.len().max(b.deg()) as i64 - 1;
        let ratio = k.neg(&k.quotient(&a.leading_coefficient(), &b.leading_coefficient()));
        let cancelling = k.to_integer(&ratio).filter(|n| a.deg() + 1 == b.deg() && *n >= 0.into());
        let cancelling = cancelling.map(|n| limits.check(Limit::Gap, &n, "an exponent")).transpose()?;
        // Images with distinct degrees, each with its polynomial.
        let mut images: Vec<[Poly<K>; 2]> = Vec::new();
        let lower = |images: &[[Poly<K>; 2]], [mut image, mut u]: [Poly<K>; 2]| {
            for [known, source] in images.iter().rev() {
                let weight = k.quotient(&image.coefficient(known.deg()), &known.leading_coefficient());
                if !k.is_zero(&weight) {
                    (image, u) = (image - known.scale(&weight), u - source.scale(&weight));
                }
            }
            [image, u]
        };
        let count = (polynomial.len() as i64 - rise).max(0) as usize;
        for power in 0..count.max(cancelling.map_or(0, |n| n + 1)) {
            let u = Poly::monomial(k, k.one(), power);
            let pair = [b * u.derivative() + a * &u, u];
            let pair = if Some(power) == cancelling { lower(&images, pair) } else { pair };
            if !pair[0].is_zero() {
                images.insert(images.partition_point(|[known, _]| known.deg() < pair[0].deg()), pair);
            }
        }
        [_, polynomial] = lower(&images, [polynomial, Poly::zero(k)]);
        reduced.take(&(-polynomial).into(), certificate);
        Ok(reduced)
    }

    fn take(&mut self, step: &Fraction<K>, certificate: &Fraction<K>) {
        self.remainder -= step.derivative() + certificate * step;
        self.part += step;
    }

    /// Lowers the pole at `p` to the order that the certificate has there, or to a simple one.
    fn lower_pole(&mut self, p: &Poly<K>, certificate: &Fraction<K>) {
        let floor = certificate.denominator().remove_factor(p).0.max(1);
        loop {
            let (order, rest) = self.remainder.denominator().remove_factor(p);
            if order <= floor {
                return;
            }
            let pole = Fraction::from(p).signed_pow(floor as i64 - order as i64);
            let image = (pole.derivative() + certificate * &pole) * Fraction::from(p.pow(order));
            // Only a certificate with a whole residue leaves no inverse.
            let Some(inverse) = (image.numerator() * rest).remainder(p).inverse_modulo(p) else { return };
            let weight = (self.remainder.numerator().remainder(p) * image.denominator() * inverse).remainder(p);
            self.take(&(pole * Fraction::from(weight)), certificate);
        }
    }
}
