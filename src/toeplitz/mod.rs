//! Leading minors of banded Toeplitz matrices, and the two-dimensional Cauchy problem that they decide.

mod cauchy;
mod elimination;
mod embedding;
mod recurrence;
mod skolem;
mod symbol;
mod verdict;

pub use cauchy::cauchy;
use elimination::Elimination;
pub use verdict::Verdict;

use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::sequence::{Sequence, engine};
use crate::tower::Bivariate;

/// The infinite matrix whose entry in row `i` and column `j` is `t(j - i)`, with finitely many nonzero diagonals.
///
/// # Example: find where a band's minors vanish
///
/// ```
/// use indicial::prelude::*;
/// use indicial::toeplitz::{Band, Verdict};
///
/// let (k, limits) = (Rationals, Limits::default());
/// let band = Band::new(&k, [1, 2, 0, -2].map(|t| k.integer(t)).to_vec(), 1)?;
/// assert_eq!(band.minors(4, &limits)?, [2, 4, 6, 8].map(|d| k.integer(d)));
/// assert_eq!(band.recurrence(&limits)?.to_string(), "S^3 - 2*S^2 + 2");
/// assert_eq!(band.verdict(&limits)?, Verdict::Singular { first_zero: 22 });
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Band<K: Field> {
    field: K,
    /// From the lowest diagonal up. The outer ones are nonzero, unless they are the main diagonal.
    diagonals: Vec<K::Element>,
    lower: usize,
}

impl<K: Field> Band<K> {
    /// The band with these diagonals from the lowest to the highest, of which `lower` lie below the main one.
    ///
    /// # Errors
    /// If the diagonals do not reach the main one.
    pub fn new(field: &K, mut diagonals: Vec<K::Element>, lower: usize) -> Result<Self> {
        if lower >= diagonals.len() {
            return Err(Error::invalid(format!(
                "a band with {lower} lower diagonals needs more than {} entries",
                diagonals.len()
            )));
        }
        while diagonals.len() > lower + 1 && diagonals.pop_if(|t| field.is_zero(t)).is_some() {}
        let zeros = diagonals[..lower].iter().take_while(|t| field.is_zero(t)).count();
        Ok(Self { field: field.clone(), diagonals: diagonals.split_off(zeros), lower: lower - zeros })
    }

    /// The band of the Cauchy problem for a difference operator, written as a polynomial in the two shifts, at the
    /// corner `[l, k]`.
    ///
    /// # Example: get the band that decides a Cauchy problem
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::Formula;
    /// use indicial::toeplitz::Band;
    ///
    /// let formula = Formula::read("S1^2 + 3*S1*S2 + 2*S2^2 - S1", None, &["S1", "S2"], &Limits::default())?;
    /// let band = Band::of_operator(&formula.bivariate(&Rationals, ["S1", "S2"])?, [1, 1])?;
    /// assert_eq!(band.diagonals(), [2, 3, 1].map(|t| Rationals.integer(t)));
    /// assert_eq!(band.bandwidths(), [1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If `l + k` is not the operator's total degree, or its coefficient at the corner is zero.
    pub fn of_operator(operator: &Bivariate<K>, [l, k]: [usize; 2]) -> Result<Self> {
        let degree = operator.degree().ok_or_else(|| Error::invalid("the operator is zero"))?;
        if l.checked_add(k) != Some(degree) {
            return Err(Error::invalid(format!(
                "the corner's coordinates must add up to the operator's total degree, {degree}"
            )));
        }
        if operator.field().is_zero(&operator.coefficient(l, k)) {
            return Err(Error::invalid(format!("the operator's coefficient at the corner ({l}, {k}) is zero")));
        }
        Self::new(operator.field(), (0..=degree).map(|a| operator.coefficient(a, degree - a)).collect(), l)
    }

    /// The diagonals from the lowest nonzero one to the highest, with the main one always among them.
    pub fn diagonals(&self) -> &[K::Element] {
        &self.diagonals
    }

    /// How many of the diagonals lie below the main one, and how many above.
    pub fn bandwidths(&self) -> [usize; 2] {
        [self.lower, self.diagonals.len() - 1 - self.lower]
    }

    /// The order of the [recurrence](Self::recurrence): `C(l + k, k)` for the bandwidths `l` and `k`.
    pub fn recurrence_order(&self) -> u64 {
        let [lower, upper] = self.bandwidths().map(|width| width as u128);
        let order = (1..=upper).try_fold(1, |order: u128, i| Some(order.checked_mul(lower + i)? / i));
        order.and_then(|order| order.try_into().ok()).unwrap_or(u64::MAX)
    }

    /// Whether the recurrence is worth setting up for this many minors.
    fn recurrence_pays(&self, count: usize, limits: &Limits) -> bool {
        let [lower, upper] = self.bandwidths();
        let order = self.recurrence_order();
        order <= limits.get(Limit::Order) && count as u64 > 2 * order && order < 64 * ((lower + 1) * (upper + 1)) as u64
    }

    /// The minors of the orders `0..count` by elimination.
    fn eliminated(&self, count: usize, limits: &Limits) -> Result<Vec<K::Element>> {
        let (mut elimination, mut minors) = (Elimination::new(self), vec![self.field.one()]);
        while minors.len() < count {
            if minors.len().is_power_of_two() {
                let all = engine::check_growth(&self.field, &minors, count, limits)?;
                if minors.len() >= 16 {
                    let last = engine::memory_growth(&self.field, &minors).at(count);
                    limits.check_size(cost::elimination(all, self.bandwidths(), last), "the elimination")?;
                }
            }
            minors.push(elimination.next_minor());
        }
        minors.truncate(count);
        Ok(minors)
    }

    /// The minors as a sequence whose index is the order.
    fn sequence(&self, limits: &Limits) -> Result<Sequence<K>> {
        let recurrence = self.recurrence(limits)?;
        Sequence::new(&recurrence, 0, self.eliminated(recurrence.ord(), limits)?, limits)
    }

    /// The leading minors of the orders 1 to `count`.
    ///
    /// # Example: get Chebyshev's polynomials of the second kind, in t = 2x
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::Band;
    ///
    /// let k = RationalFunctions::new(Rationals, "t");
    /// let minors = Band::new(&k, vec![k.one(), k.generator(), k.one()], 1)?.minors(3, &Limits::default())?;
    /// assert_eq!(minors.iter().map(|minor| k.format(minor)).collect::<Vec<_>>(), ["t", "t^2 - 1", "t^3 - 2*t"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn minors(&self, count: usize, limits: &Limits) -> Result<Vec<K::Element>> {
        let count = limits.check(Limit::Terms, count, "the number of minors")? + 1;
        let mut minors = if self.recurrence_pays(count, limits) {
            self.sequence(limits)?.into_terms(count)?
        } else {
            self.eliminated(count, limits)?
        };
        minors.remove(0);
        Ok(minors)
    }

    /// The leading minor of one order, without those before it where the band is narrow.
    ///
    /// # Example: take the determinant of a million second differences
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::Band;
    ///
    /// let band = Band::new(&Rationals, [-1, 2, -1].map(|t| Rationals.integer(t)).to_vec(), 1)?;
    /// assert_eq!(band.minor(1_000_000, &Limits::default())?, Rationals.integer(1_000_001));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn minor(&self, order: usize, limits: &Limits) -> Result<K::Element> {
        if self.recurrence_pays(order, limits) {
            return self.sequence(limits)?.term(crate::poly::roots::to_index(&order.into())?);
        }
        Ok(self
            .eliminated(limits.check(Limit::Terms, order, "the order of the minor")? + 1, limits)?
            .swap_remove(order))
    }
}
