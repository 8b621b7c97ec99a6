//! A written term as a difference and the smallest remainder.

use super::Hypergeometric;
use super::reducer::Reducer;
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::orbit::full_normal_form;
use crate::ore::{AlgebraExt, Shift};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::RationalFunction;

/// A term `F` as `Δ(certificate·F) + remainder·F`, where `remainder·F` is as small as it can be.
///
/// # Example: see what keeps k²·k! from telescoping
///
/// ```
/// use indicial::syntax::Formula;
/// use indicial::{Limits, Rationals};
///
/// let terms = Formula::read("k^2*k!", Some("k"), &[], &Limits::default())?.hypergeometric_terms(&Rationals)?;
/// let parts = terms[0].reduce(&Limits::default())?;
/// // k²·k! = Δ((k - 1)·k!) - k!
/// assert_eq!([parts.certificate.format("k"), parts.remainder.format("k")], ["(k - 1)/k^2", "-1/k^2"]);
/// assert!(!parts.is_summable());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Telescoping<K: Field> {
    /// The term `F`.
    pub term: Hypergeometric<K>,
    /// The rational function whose product with `F` telescopes.
    pub certificate: RationalFunction<K>,
    /// The rational function whose product with `F` remains.
    pub remainder: RationalFunction<K>,
}

impl<K: Field> Telescoping<K> {
    /// Whether nothing remains. Otherwise it is proved that no hypergeometric term has the difference `F`.
    pub fn is_summable(&self) -> bool {
        self.remainder.is_zero()
    }
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// Splits the term into a difference and the smallest remainder.
    ///
    /// # Example: find the antidifference (k - 2)·2ᵏ of k·2ᵏ
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::Hypergeometric;
    ///
    /// let k = Polynomial::x(&Rationals);
    /// let term = Hypergeometric::power(Rationals.integer(2), &k)?.times(&RationalFunction::from(k).into());
    /// let parts = term.reduce(&Limits::default())?;
    /// assert!(parts.is_summable());
    /// assert_eq!(term.times(&parts.certificate.into()).to_string(), "(k - 2)*2^k");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term is zero, or a limit is passed.
    pub fn reduce(&self, limits: &Limits) -> Result<Telescoping<K>> {
        if self.rational.is_zero() {
            return Err(Error::undefined("the term is zero"));
        }
        self.reduce_within(f64::INFINITY, limits)
    }

    /// The reduction, unless its polynomial part takes more bit operations than `most_work`.
    pub(super) fn reduce_within(&self, most_work: f64, limits: &Limits) -> Result<Telescoping<K>> {
        let (ratio, ending) = (self.step(limits)?.quotient(), self.ending_ratio());
        // A term that ends, like C(5, k), is treated as it would be for a symbol in place of 5. Cancelling its last
        // zero against its first would put poles on all its nonzero values.
        let kept_apart = self.reduce_with(&[ratio.over(&ending), ending.clone()], most_work, limits)?;
        if ending.is_one() || kept_apart.is_summable() {
            return Ok(kept_apart);
        }
        Ok(Some(self.reduce_with(&[ratio], most_work, limits)?).filter(Telescoping::is_summable).unwrap_or(kept_apart))
    }

    /// The reduction in which shifted factors cancel within each part of the ratio.
    fn reduce_with(&self, parts: &[RationalFunction<K>], most_work: f64, limits: &Limits) -> Result<Telescoping<K>> {
        let k = self.field();
        let (mut ratio, mut shell) = (RationalFunction::one(k), self.rational.clone());
        for part in parts {
            let form = full_normal_form(Shift::new(k.clone()).rule(), part, limits)?;
            (ratio, shell) = (ratio * form.quotient(), shell * form.shell);
        }
        let algebra = Shift::new(k.clone());
        let reducer = Reducer::new(algebra.rule(), &ratio, &shell);
        let [difference, rest] = reducer.run(&|_| Ok(None), most_work, limits)?;
        Ok(Telescoping { term: self.clone(), certificate: difference.over(&shell), remainder: rest.over(&shell) })
    }
}
