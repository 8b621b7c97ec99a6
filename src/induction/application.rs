//! The action of an operator on a series, through its induced recurrence.

use super::general::{General, unless_plain};
use super::operators::unlimited;
use super::{Recurrence, no_ascending_series};
use crate::basis::CompatibleBasis;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{Operator, OreAlgebra};
use crate::series::{End, Series, Tail, tail_after};

impl<A: OreAlgebra> Operator<A> {
    /// The result of applying the operator to a series in `basis`, as a lazy series.
    ///
    /// # Example: multiply a Chebyshev series by x
    ///
    /// ```
    /// use indicial::bases::Chebyshev;
    /// use indicial::prelude::*;
    ///
    /// let (k, x) = (Rationals, Operator::x(&Differential::new(Rationals)));
    /// let twos = Series::from_fn(&k, End::Ascending, 0, move |_| k.integer(2));
    /// assert_eq!(x.apply_to_series(&Chebyshev, &twos)?.coefficients(4)?, [1, 3, 2, 2].map(|c| k.integer(c)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a coefficient is not a polynomial, or the recurrence is not [finite](Recurrence::is_finite). If its first rows
    /// are special, the series must be ascending and have no negative index.
    pub fn apply_to_series(
        &self,
        basis: &impl CompatibleBasis<A>,
        series: &Series<A::Field>,
    ) -> Result<Series<A::Field>> {
        let is_two_sided = basis.is_two_sided(self.algebra());
        let Some(actions) = unless_plain(self.algebra(), basis) else {
            return Ok(self.induce(basis)?.apply(series, is_two_sided));
        };
        let general = General::new(self, basis, actions, &unlimited())?;
        if !general.recurrence.is_finite() {
            return Err(no_ascending_series());
        }
        let image = general.recurrence.apply(series, is_two_sided);
        if is_two_sided {
            return Ok(image);
        }
        if series.end() == End::Descending || series.valuation() < 0 {
            return Err(Error::undefined("this basis has only ascending series without negative indices"));
        }
        let rows = general.true_rows()?;
        let misses_rows = |row: &Vec<_>| row.len() as i64 <= series.valuation();
        let is_far = image.valuation() >= rows.len() as i64 && rows.iter().all(misses_rows);
        Ok(if is_far { image } else { with_first_rows(rows, series.clone(), image) })
    }
}

/// The `image` of a series, from index 0, with its first coefficients taken from the true rows.
fn with_first_rows<K: Field>(rows: Vec<Vec<K::Element>>, series: Series<K>, image: Series<K>) -> Series<K> {
    let k = series.field().clone();
    Series::lazy(&k.clone(), End::Ascending, 0, Vec::new(), move |terms, count| {
        for row in rows.iter().take(count).skip(terms.len()) {
            let known = series.coefficients_from(0, row.len())?;
            if known.len() < row.len() {
                return Ok(Tail::Unknown);
            }
            terms.push(k.dot(row.iter().zip(&known)));
        }
        terms.extend(image.coefficients_from(terms.len() as i64, count.saturating_sub(terms.len()))?);
        let end = image.finite_length().map(|length| (image.valuation() + length as i64).max(rows.len() as i64));
        let has_ended = end.is_some_and(|end| end <= terms.len() as i64);
        Ok(if has_ended { Tail::Zero } else { tail_after(terms.len(), count) })
    })
}

impl<K: Field> Recurrence<K> {
    /// A finite recurrence applied to a series. The result is 0 where the denominator vanishes.
    pub(crate) fn apply(&self, series: &Series<K>, two_sided: bool) -> Series<K> {
        let (end, k, ring) = (series.end(), series.field().clone(), self.index_ring().clone());
        let (diagonals, direction, input) = (self.diagonals_from(end), end.direction(), series.clone());
        let valuation = series.valuation() + self.reach(end).unwrap_or(0) * direction;
        let divisor = self.has_denominator().then(|| self.denominator().diagonals_from(end).remove(0));
        Series::lazy(series.field(), end, valuation, Vec::new(), move |terms, count| {
            let known = input.coefficients(count)?;
            for n in terms.len()..known.len() {
                let index = valuation + direction * n as i64;
                let sources = diagonals.iter().zip((0..=n).rev()).filter(|_| two_sided || index >= 0);
                let weights: Vec<_> =
                    sources.map(|(alpha, i)| ring.evaluate(alpha, input.valuation() + direction * i as i64)).collect();
                let sum = k.dot(weights.iter().zip(known[..=n].iter().rev()));
                terms.push(match &divisor {
                    Some(divisor) => k.div(&sum, &ring.evaluate(divisor, index)).unwrap_or_else(|| k.zero()),
                    None => sum,
                });
            }
            let has_ended = input.finite_length().is_some_and(|length| length + diagonals.len() <= terms.len());
            Ok(if has_ended { Tail::Zero } else { tail_after(known.len(), count) })
        })
    }
}
