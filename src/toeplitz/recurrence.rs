//! The recurrence with constant coefficients that the minors of a band satisfy.

use super::Band;
use crate::control::{Limit, Limits, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ore::{Operator, Shift};
use crate::poly::{Polynomial, newton};

impl<K: Field> Band<K> {
    /// A monic operator of order at most `C(l + k, k)` that annihilates the minors `D₀ = 1, D₁, D₂, …`.
    ///
    /// # Example: show that a band's minors obey Fibonacci's recurrence
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::Band;
    ///
    /// let band = Band::new(&Rationals, [1, 1, -1].map(|t| Rationals.integer(t)).to_vec(), 1)?;
    /// assert_eq!(band.recurrence(&Limits::default())?.to_string(), "S^2 - S - 1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn recurrence(&self, limits: &Limits) -> Result<Operator<Shift<K>>> {
        let k = &self.field;
        let coefficients =
            self.characteristic(limits)?.into_coefficients().into_iter().map(|c| Polynomial::constant(k, c));
        Ok(Operator::new(&Shift::new(k.clone()), coefficients.collect()))
    }

    pub(super) fn characteristic(&self, limits: &Limits) -> Result<Polynomial<K>> {
        let (k, [lower, upper]) = (&self.field, self.bandwidths());
        let order = limits.check(Limit::Order, self.recurrence_order(), "the order of the recurrence")?;
        // Transposing changes no minor, so the lower bandwidth can be taken to be the smaller.
        let mut t = self.diagonals.clone();
        if lower > upper {
            t.reverse();
        }
        let narrow = lower.min(upper);
        if narrow == 0 {
            return Ok(Polynomial::with_root(k, &self.diagonals[lower]));
        }
        // The monic polynomial whose roots are those of the symbol, inverted and times -t(-l).
        let weights = k.powers(&k.neg(&t[0]), t.len());
        let scaled = t[1..].iter().zip(&weights).map(|(t, weight)| k.neg(&k.mul(t, weight)));
        let symbol = Polynomial::new(k, scaled.rev().chain([k.one()]).collect());
        if narrow == 1 {
            return Ok(symbol);
        }
        let (count, symbols) = (order * narrow + 1, k.generators().len());
        limits.check_size(
            cost::power_sums(count as f64, k.total_size(&t) as f64 / t.len() as f64, symbols),
            "the recurrence",
        )?;
        // By Widom's formula, the characteristic roots are the products of `narrow` of those roots, rescaled.
        let sums = newton::power_sums(&symbol, count);
        let scales = k.powers(&k.pow(&t[0], narrow as u64 - 1), order + 1);
        let product_sum = |m: usize| {
            let of_powers: Vec<_> = (0..=narrow).map(|j| sums[j * m].clone()).collect();
            let signed = newton::from_power_sums(k, &of_powers)?.coefficient(0);
            Some(k.quotient(&if narrow % 2 == 1 { k.neg(&signed) } else { signed }, &scales[m]))
        };
        match (0..=order)
            .map(product_sum)
            .collect::<Option<Vec<_>>>()
            .and_then(|sums| newton::from_power_sums(k, &sums))
        {
            Some(characteristic) => Ok(characteristic),
            // Newton's identities fail in small characteristic; twice the order in minors settle a recurrence too.
            None => {
                let rows: Vec<_> = self.eliminated(2 * order, limits)?.windows(order + 1).map(<[_]>::to_vec).collect();
                Ok(Polynomial::new(k, k.kernel(&rows, order + 1).swap_remove(0)))
            }
        }
    }
}
