//! The coefficients of a series by their index, wherever the series starts.

use std::alloc::Layout;
use std::iter::FusedIterator;

use super::Series;
use crate::control::{Limit, Limits, checkpoint};
use crate::error::{Error, Result};
use crate::field::Field;

impl<K: Field> Series<K> {
    /// The coefficients at `count` indices from `index` on, in the direction of the series, or all the known ones among
    /// them if it is truncated sooner. Those before the valuation are 0.
    ///
    /// # Example: read Taylor coefficients, whatever the valuation
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let f = RationalFunction::parse(&Rationals, "x^2/(1 - 2*x)")?;
    /// let series = Series::from_rational_function(&f, End::Ascending);
    /// assert_eq!(series.coefficients_from(0, 4)?, [0, 0, 1, 2].map(|n| Rationals.integer(n)));
    /// assert_eq!(series.coefficients_from(5, 2)?, [8, 16].map(|n| Rationals.integer(n)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If computing them would pass a limit that the series was made with, or if no vector can have `count` of them.
    /// Also if `index` lies further from the valuation than the default of [`Limit::Terms`], unless the series is known
    /// that far, as after [`compute`](Self::compute).
    pub fn coefficients_from(&self, index: i64, count: usize) -> Result<Vec<K::Element>> {
        let too_many = || Error::unsupported(format!("{count} coefficients do not fit in memory"));
        Layout::array::<K::Element>(count).map_err(|_| too_many())?;
        let offset = (i128::from(index) - i128::from(self.valuation)) * i128::from(self.end.direction());
        let distance = usize::try_from(offset.unsigned_abs()).unwrap_or(usize::MAX);
        if offset <= 0 || count == 0 {
            let (mut coefficients, zeros) = (Vec::new(), distance.min(count));
            coefficients.try_reserve_exact(zeros).map_err(|_| too_many())?;
            coefficients.resize(zeros, self.field.zero());
            coefficients.extend(self.coefficients(count - coefficients.len())?);
            return Ok(coefficients);
        }
        // Only a series that has ended is known this far, and it is the same at all such positions.
        let start = distance.min(usize::MAX - count);
        if !self.stream.reaches(start) {
            Limits::default().check(Limit::Terms, distance, "the distance of the index from the valuation")?;
        }
        self.window(start, start + count)
    }

    /// The coefficient at `index`, or `None` if the series is truncated before it.
    ///
    /// # Errors
    /// As for [`coefficients_from`](Self::coefficients_from).
    pub fn coefficient(&self, index: i64) -> Result<Option<K::Element>> {
        Ok(self.coefficients_from(index, 1)?.pop())
    }

    /// Each index with its coefficient, from the valuation on. It ends where a truncated series does, or after an
    /// error; a finite series goes on with zeros.
    ///
    /// Nothing is computed ahead. Many coefficients come much faster if [`compute`](Self::compute) is called first.
    ///
    /// # Example: find the first Fibonacci number above 100
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let f = RationalFunction::parse(&Rationals, "x/(1 - x - x^2)")?;
    /// for term in Series::from_rational_function(&f, End::Ascending).iter() {
    ///     let (index, c) = term?;
    ///     if c > Rationals.integer(100) {
    ///         assert_eq!((index, c), (12, Rationals.integer(144)));
    ///         break;
    ///     }
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn iter(&self) -> impl FusedIterator<Item = Result<(i64, K::Element)>> + Clone + use<K> {
        Terms { series: self.clone(), position: Some(0), skips_zeros: false }
    }

    /// As [`iter`](Self::iter), but only the nonzero coefficients. It also ends once the rest is known to be zero.
    ///
    /// A lazy series may be zero from some point on without knowing it. The search for the next term then lasts until a
    /// limit of the series or a [stop](crate::control) ends it.
    ///
    /// # Example: list the terms of a polynomial from the top
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let series = Series::from_polynomial(&Polynomial::parse(&Rationals, "x^5 - 2*x")?, End::Descending);
    /// let terms = series.terms().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(terms, [(5, Rationals.integer(1)), (1, Rationals.integer(-2))]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn terms(&self) -> impl FusedIterator<Item = Result<(i64, K::Element)>> + Clone + use<K> {
        Terms { series: self.clone(), position: Some(0), skips_zeros: true }
    }

    /// The index and the coefficient at a position, which counts from the valuation.
    fn term_at(&self, position: usize) -> Result<Option<(i64, K::Element)>> {
        let Some(coefficient) = self.window(position, position + 1)?.pop() else { return Ok(None) };
        let index = self.valuation.checked_add(position as i64 * self.end.direction());
        Ok(Some((index.ok_or_else(|| Error::unsupported("the index does not fit 64 bits"))?, coefficient)))
    }
}

#[derive(Clone)]
struct Terms<K: Field> {
    series: Series<K>,
    /// `None` after the end or an error.
    position: Option<usize>,
    skips_zeros: bool,
}

impl<K: Field> Iterator for Terms<K> {
    type Item = Result<(i64, K::Element)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            checkpoint();
            let position = self.position?;
            let has_ended = self.skips_zeros && self.series.is_finite_within(position);
            let term = if has_ended { None } else { self.series.term_at(position).transpose() };
            self.position = matches!(term, Some(Ok(_))).then_some(position + 1);
            if !matches!(&term, Some(Ok((_, c))) if self.skips_zeros && self.series.field.is_zero(c)) {
                return term;
            }
        }
    }
}

impl<K: Field> FusedIterator for Terms<K> {}
