//! One distant term, without the terms before it.

use super::{Sequence, engine, vanishing_leading_coefficient};
use crate::control::{Limit, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::tower::denominators::{split_along, symbolic_denominator};

/// Up to this distance, unrolling is as fast as anything, and it shows how the terms grow.
const NEAR: usize = 64;

impl<K: Field> Sequence<K> {
    /// The term with this index, by binary splitting, or by powering if the coefficients are constant.
    ///
    /// # Example: jump to the 100th Fibonacci number
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "f(n+2) = f(n+1) + f(n)")?;
    /// let mut fibonacci = Sequence::new(recurrence, 0, vec![Rationals.zero(), Rationals.one()], &Limits::default())?;
    /// assert_eq!(fibonacci.term(100)?.to_string(), "354224848179261915075");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the index lies before the start, a term on the way is not determined, or a limit is passed.
    pub fn term(&mut self, index: i64) -> Result<K::Element> {
        let position = super::position(self.start, index)?;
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
        self.check_splitting(position, steps)?;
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

    fn check_splitting(&self, position: usize, steps: usize) -> Result<()> {
        let k = self.field();
        let most = |of: fn(&Polynomial<K>) -> u64| self.coefficients.iter().map(of).max().unwrap_or(0) as f64;
        let unreduced = cost::unreduced_bits(steps as f64, most(|c| c.deg() as u64), most(Polynomial::size));
        let expected = engine::bit_growth(k, &self.terms).at(position);
        let (entry, term) = if k.generators().is_empty() {
            (unreduced, expected.min(unreduced))
        } else {
            (unreduced.max(expected), expected)
        };
        if k.characteristic() == 0 {
            self.limits.check_size(cost::transition(self.order(), entry), "the products")?;
        }
        self.limits.check_bits(term, "the term")
    }

    /// Parts that multiply to the symbolic denominator of `term`, which is the term with this index.
    ///
    /// That denominator is too large to factor, but most of it comes from the leading coefficient, step by step.
    ///
    /// # Example: find the parameters at which a term is undefined
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let k = RationalFunctions::new(Rationals, "a");
    /// let recurrence = Equation::parse(&Shift::new(k.clone()), "(n + a)*u(n + 1) = u(n)")?;
    /// let mut sequence = Sequence::new(&recurrence, 0, vec![k.one()], &Limits::default())?;
    /// let term = sequence.term(2)?;
    /// let parts: Vec<_> = sequence.denominator_parts(&term, 2).iter().map(|part| k.format(part)).collect();
    /// assert_eq!(parts, ["a", "a + 1", "1"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn denominator_parts(&self, term: &K::Element, index: i64) -> Vec<K::Element> {
        /// What later steps add to the denominator is left in one piece.
        const MOST_STEPS: usize = 2_000;
        let (k, leading) = (self.field(), &self.coefficients[self.order()]);
        let Some(whole) = symbolic_denominator(k, term) else { return Vec::new() };
        let hint = |n: i64| symbolic_denominator(k, &k.inverse(&leading.evaluate(&k.integer(n)))?);
        split_along(k, &whole, (self.start..index).take(MOST_STEPS).filter_map(hint).collect())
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
            let before = power.largest();
            power = (&power * &power).times_x_power(exponent >> bit & 1).remainder(&monic);
            let after = power.largest();
            if after.bits > 4_000.0 {
                self.limits.check_bits(cost::after_squarings(before.bits, after.bits, bit), "the term")?;
                let coefficient = cost::after_squarings(before.memory(), after.memory(), bit);
                self.limits.check_size(cost::powering(order, coefficient), "the powers")?;
            }
        }
        let known = self.terms[self.terms.len() - order..].iter().zip(k.powers(&leading, order));
        let scaled: Vec<_> = known.map(|(term, scale)| k.mul(term, &scale)).collect();
        self.limits.check_bits(
            cost::power_bits(
                k.size(&leading).saturating_sub(1) as f64 * f64::from(!k.is_one(&leading)),
                exponent as f64,
                false,
            ),
            "the denominator",
        )?;
        Ok(k.quotient(&k.dot(power.coefficients().iter().zip(&scaled)), &k.pow(&leading, exponent as u64)))
    }
}
