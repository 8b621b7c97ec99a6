//! One distant term, without the terms before it.

use super::engine::{self, Growth};
use super::{Sequence, vanishing_leading_coefficient};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::limits::Limit;
use crate::poly::Polynomial;

/// Up to this distance, unrolling is as fast as anything, and it shows how the terms grow.
const NEAR: usize = 64;

impl<K: Field> Sequence<K> {
    /// The term with this index, by binary splitting, or by powering if the coefficients are constant.
    ///
    /// # Errors
    /// If the index lies before the start, a term on the way is not determined, or a limit is passed.
    pub fn term(&mut self, index: i64) -> Result<K::Element> {
        let position = usize::try_from(i128::from(index) - i128::from(self.start));
        let position = position
            .map_err(|_| Error::invalid(format!("the index {index} lies before the start at {}", self.start)))?;
        let unsettled = self.holds_from.map_or(0, |from| (from - self.start).max(0) as usize) + 2 * self.order();
        let near = self.terms.len().max(unsettled + if self.field().generators().is_empty() { NEAR } else { NEAR / 4 });
        if position < near {
            return Ok(self.terms(position + 1)?[position].clone());
        }
        self.extend(near)?;
        let (k, steps) = (self.field(), position + 1 - near);
        if self.coefficients.iter().all(Polynomial::is_constant) {
            let unit_roots = Polynomial::from_integers(k, &[-1, 1]).pow(self.right.len());
            let characteristic =
                Polynomial::new(k, self.coefficients.iter().map(|c| c.coefficient(0)).collect()) * unit_roots;
            self.extend(near + self.right.len())?;
            return self.by_powering(characteristic, position);
        }
        self.limits.check(Limit::Terms, position, "the distance to the term")?;
        let growth = Growth::measure(k, &self.terms).bits_at(position);
        let degree = self.coefficients.iter().map(Polynomial::deg).max().unwrap_or(0) as f64;
        let unreduced = steps as f64
            * (degree * (steps as f64).log2()
                + self.coefficients.iter().map(Polynomial::size).max().unwrap_or(0) as f64);
        let bits = if k.generators().is_empty() { unreduced } else { unreduced.max(growth) };
        self.limits.check_size(
            if k.characteristic() == 0 { bits * ((self.order() + 1) as f64).powi(2) } else { 0.0 },
            "the products",
        )?;
        self.limits.check_bits(growth.min(bits), "the term")?;
        let first = k.integer(self.equation_of(near));
        let shifted: Vec<_> = self.coefficients.iter().map(|c| c.shift(&first).into_coefficients()).collect();
        let leading = &shifted[self.order()];
        let vanishing = || (0..steps).find(|&i| k.is_zero(&k.horner(leading, &k.natural(i)))).unwrap_or(0);
        let term = k.distant_term(
            &shifted,
            self.right.shift(&first).coefficients(),
            &engine::window(k, &self.terms, self.order()),
            steps,
        );
        term.ok_or_else(|| vanishing_leading_coefficient(self.start + (near + vanishing()) as i64))
    }

    /// Reduces `x^n` modulo the characteristic polynomial, which also annihilates the right side.
    fn by_powering(&self, characteristic: Polynomial<K>, position: usize) -> Result<K::Element> {
        let (k, characteristic) = (self.field(), characteristic.primitive());
        if position < self.terms.len() || characteristic.is_constant() {
            return Ok(self.terms.get(position).cloned().unwrap_or_else(|| k.zero()));
        }
        let (order, leading) = (characteristic.deg(), characteristic.leading_coefficient());
        let exponent = position - (self.terms.len() - order);
        // The terms times powers of the leading coefficient obey a monic recurrence, so no fractions arise.
        let monic = characteristic.reversed(order + 1).dilate(&leading).reversed(order + 1).monic();
        let mut power = Polynomial::one(k);
        for bit in (0..=exponent.ilog2()).rev() {
            let before = power.height() as f64;
            power = (&power * &power).times_x_power(exponent >> bit & 1).remainder(&monic);
            let after = power.height() as f64;
            if after > 4_000.0 {
                let bits = after * (after / before).powi(bit as i32);
                self.limits.check_bits(bits, "the term")?;
                // Products are dense in every symbol, however sparse the result.
                let symbols = if after > 1.5 * before { k.generators().len() as i32 } else { 0 };
                let dense = bits.max(after * 2_f64.powi(if symbols > 1 { (symbols + 1) * bit as i32 } else { 0 }));
                self.limits.check_size(8.0 * dense * order as f64, "the powers")?;
            }
        }
        let known = self.terms[self.terms.len() - order..].iter().zip(k.powers(&leading, order));
        let scaled: Vec<_> = known.map(|(term, scale)| k.mul(term, &scale)).collect();
        self.limits.check_bits(
            k.size(&leading).saturating_sub(1) as f64 * f64::from(!k.is_one(&leading)) * exponent as f64,
            "the denominator",
        )?;
        Ok(k.quotient(&k.dot(power.coefficients().iter().zip(&scaled)), &k.pow(&leading, exponent as u64)))
    }
}
