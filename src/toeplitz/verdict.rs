//! Whether any leading minor vanishes: a search modulo a prime, and the criteria that end it.

use num_rational::BigRational;

use super::elimination::Elimination;
use super::skolem::{Linear, Proof};
use super::{Band, symbol};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// What is known about all the leading minors of a band.
///
/// # Example: tell a proof from a search that found nothing
///
/// ```
/// use indicial::prelude::*;
/// use indicial::toeplitz::{Band, Verdict};
///
/// let (k, limits) = (Rationals, Limits::default().with(Limit::Effort, 1_000));
/// let verdict = |t: &[i64]| Band::new(&k, t.iter().map(|&t| k.integer(t)).collect(), 1)?.verdict(&limits);
/// assert_eq!(verdict(&[1, 1, 1])?, Verdict::Singular { first_zero: 2 });
/// assert!(matches!(verdict(&[1, 2, 1])?, Verdict::Nonsingular { .. }));
/// assert_eq!(verdict(&[1, 2, 3, 1])?, Verdict::Undecided { searched: 1_000 });
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// A minor vanishes.
    Singular {
        /// The order of the first one that does.
        first_zero: usize,
    },
    /// It is proved that none does.
    Nonsingular {
        /// The proof, in a sentence.
        reason: String,
    },
    /// Neither a zero nor a proof was found.
    Undecided {
        /// No minor up to this order vanishes.
        searched: usize,
    },
}

impl Verdict {
    /// What the minors of the orders 1, 2, … show by themselves: a zero, or that none of them is one.
    ///
    /// # Example: judge minors that are already computed
    ///
    /// ```
    /// use indicial::toeplitz::Verdict;
    /// use indicial::{Field, Rationals};
    ///
    /// let minors = [1, 0, -1].map(|d| Rationals.integer(d));
    /// assert_eq!(Verdict::of_first(&Rationals, &minors), Verdict::Singular { first_zero: 2 });
    /// ```
    pub fn of_first<K: Field>(k: &K, minors: &[K::Element]) -> Self {
        match minors.iter().position(|minor| k.is_zero(minor)) {
            Some(position) => Self::Singular { first_zero: position + 1 },
            None => Self::Undecided { searched: minors.len() },
        }
    }
}

/// Most zeros are early, so this many orders are searched before any proof is tried.
const FIRST_SEARCH: usize = 64;
/// The criteria that need the recurrence are tried up to this order of it.
const LARGEST_ORDER: u64 = 70;

impl<K: Field> Band<K> {
    /// How far the effort limit lets the search go.
    fn search_range(&self, limits: &Limits) -> usize {
        let [lower, upper] = self.bandwidths();
        let is_modular = self.field.characteristic() != 0 || self.field.reduction(0).is_some();
        let cost = if is_modular { ((lower + 1) * (upper + 1)).div_ceil(100) } else { 500 };
        usize::try_from(limits.get(Limit::Effort)).unwrap_or(usize::MAX) / cost
    }

    /// The first order up to `range` whose minor vanishes. A zero modulo the prime is confirmed exactly.
    fn first_zero(&self, range: usize, limits: &Limits) -> Result<Option<usize>> {
        let image = (0..3).find_map(|attempt| {
            let reduction = self.field.reduction(attempt)?;
            Band::new(&reduction.target(), reduction.apply_all(&self.diagonals)?, self.lower)
                .ok()
                .filter(|image| image.bandwidths() == self.bandwidths())
        });
        let Some(image) = image else {
            let mut elimination = Elimination::new(self);
            return Ok((1..=range).find(|_| !elimination.next_row().is_regular));
        };
        let mut elimination = Elimination::new(&image);
        for order in (1..=range).filter(|_| !elimination.next_row().is_regular) {
            if self.field.is_zero(&self.minor(order, limits)?) {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// A short search, then `prove`, then a search as far as the proof needs or the effort allows.
    fn conclude(&self, limits: &Limits, prove: impl FnOnce() -> Result<Option<Proof>>) -> Result<Verdict> {
        let range = self.search_range(limits);
        if let Some(first_zero) = self.first_zero(FIRST_SEARCH.min(range).max(1), limits)? {
            return Ok(Verdict::Singular { first_zero });
        }
        let triangular =
            self.bandwidths().contains(&0).then(|| Proof::outright("the matrix is triangular with a nonzero diagonal"));
        let proof = triangular.map_or_else(prove, |proof| Ok(Some(proof)))?.filter(|proof| proof.from <= range);
        Ok(match (self.first_zero(proof.as_ref().map_or(range, |proof| proof.from), limits)?, proof) {
            (Some(first_zero), _) => Verdict::Singular { first_zero },
            (None, Some(Proof { reason, from: 0 })) => Verdict::Nonsingular { reason },
            (None, Some(Proof { reason, from })) => {
                Verdict::Nonsingular { reason: format!("{reason}; the minors up to order {from} were checked") }
            }
            (None, None) => Verdict::Undecided { searched: range },
        })
    }
}

impl<K: IntegerRoots + Factorization> Band<K> {
    /// Whether some leading minor vanishes, for all orders. With parameters, the answer is about the generic band.
    ///
    /// [`Limit::Effort`] bounds the range of the search and of the primes tried.
    ///
    /// # Example: prove that no minor vanishes
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::{Band, Verdict};
    ///
    /// let band = Band::new(&Rationals, [1, 3, 1].map(|t| Rationals.integer(t)).to_vec(), 1)?;
    /// let reason = "the matrix is strictly diagonally dominant".to_owned();
    /// assert_eq!(band.verdict(&Limits::default())?, Verdict::Nonsingular { reason });
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If confirming a zero passes a limit.
    pub fn verdict(&self, limits: &Limits) -> Result<Verdict> {
        self.conclude(limits, || {
            let k = &self.field;
            let images = (0..4).filter_map(|attempt| {
                self.diagonals.iter().map(|t| k.specialize(t, attempt)).collect::<Option<Vec<_>>>()
            });
            let mut images: Vec<_> = images.collect();
            images.dedup();
            for image in images {
                let is_special =
                    image.iter().zip(&self.diagonals).any(|(value, t)| k.rational(value).as_ref() != Some(t));
                let band = Band::new(&Rationals, image, self.lower)?;
                if !is_special {
                    return band.prove(limits);
                }
                if let Verdict::Nonsingular { reason } =
                    band.verdict(&limits.clone().with(Limit::Effort, limits.get(Limit::Effort) / 4))?
                {
                    let values: Vec<_> = band.diagonals.iter().map(BigRational::to_string).collect();
                    return Ok(Some(Proof::outright(format!(
                        "the band {} is a special case of this one, and there {reason}",
                        values.join(", ")
                    ))));
                }
            }
            match symbol::algebraic_dominance(self) {
                Some(reason) => Ok(Some(Proof::outright(reason))),
                None => self.prove_tridiagonal(),
            }
        })
    }

    /// With characteristic roots α and β, the minors are `(αⁿ⁺¹ - βⁿ⁺¹)/(α - β)`.
    fn prove_tridiagonal(&self) -> Result<Option<Proof>> {
        let (k, [a, b, c]) = (&self.field, &self.diagonals[..]) else { return Ok(None) };
        let ratios =
            Polynomial::new(k, vec![k.one(), k.sub(&k.integer(2), &k.quotient(&k.mul(b, b), &k.mul(a, c))), k.one()]);
        let (minimal, _) = ratios.factor()?.swap_remove(0);
        let never = k.is_zero(&minimal.evaluate(&k.one()))
            || k.exponent_bound(&minimal, &Polynomial::one(k)).is_ok_and(|bound| bound.is_some());
        Ok(never.then(|| {
            Proof::outright("the recurrence has order 2, and the ratio of its roots is no root of unity other than 1")
        }))
    }
}

impl Band<Rationals> {
    fn prove(&self, limits: &Limits) -> Result<Option<Proof>> {
        if let Some(reason) = symbol::dominance(self).or_else(|| symbol::definiteness(self)) {
            return Ok(Some(Proof::outright(reason)));
        }
        if self.recurrence_order() > LARGEST_ORDER {
            return Ok(None);
        }
        let mut whole = self.clone();
        Rationals.make_primitive(&mut whole.diagonals);
        let attempt = || {
            let characteristic = whole.characteristic(limits)?;
            Linear::minimal(&characteristic, whole.eliminated(characteristic.deg(), limits)?)
                .of_band(self.bandwidths(), self.recurrence_order())
                .prove(limits)
        };
        attempt().or_else(|error| if error.is_limit() { Ok(None) } else { Err(error) })
    }
}

impl Band<PrimeField> {
    /// Whether some leading minor vanishes, for all orders. Here the minors are periodic, so one period decides.
    ///
    /// # Example: find the first minor that a prime divides
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::{Band, Verdict};
    ///
    /// // Over the integers, the minors are 3, 8, 21, 55, …
    /// let k = PrimeField::new(11)?;
    /// let band = Band::new(&k, [1, 3, 1].map(|t| k.integer(t)).to_vec(), 1)?;
    /// assert_eq!(band.verdict(&Limits::default())?, Verdict::Singular { first_zero: 4 });
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the recurrence passes a limit.
    pub fn verdict(&self, limits: &Limits) -> Result<Verdict> {
        self.conclude(limits, || {
            if self.recurrence_order() > LARGEST_ORDER {
                return Ok(None);
            }
            let order = self.recurrence_order() as usize;
            let minors = self.sequence(limits)?.into_terms(self.search_range(limits) + order)?;
            let period = minors.windows(order).skip(1).position(|window| *window == minors[..order]);
            Ok(period.map(|before| Proof {
                reason: format!("the minors repeat with the period {}", before + 1),
                from: before + 1,
            }))
        })
    }
}
