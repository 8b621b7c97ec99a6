//! The rationals with small numbers stored in place.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Fraction, fraction};
use crate::control::checkpoint;
use crate::field::Field;
use crate::integer::{Int, Integer};

/// The field Q, with elements that allocate nothing while their parts have fewer than 128 bits.
///
/// It is the fastest of the crate's copies of Q, and the one that the commands use. Longer numbers go to GMP with the
/// feature `gmp`.
///
/// # Example: compute, and convert the result
///
/// ```
/// use indicial::{BigRational, CompactRationals, Field, Polynomial};
///
/// let k = CompactRationals;
/// let value = Polynomial::parse(&k, "x^2 + 1/3")?.evaluate(&k.integer(2));
/// assert_eq!(BigRational::from(value), BigRational::new(13.into(), 3.into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CompactRationals;

/// An element of [`CompactRationals`]. It converts to and from a [`BigRational`].
///
/// # Example: print a fraction
///
/// ```
/// use indicial::{BigRational, CompactRational};
///
/// assert_eq!(CompactRational::from(BigRational::new(2.into(), (-6).into())).to_string(), "-1/3");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CompactRational {
    numerator: Int,
    denominator: Int,
}

impl CompactRational {
    #[inline]
    fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }
}

impl Field for CompactRationals {
    type Element = CompactRational;

    #[inline]
    fn zero(&self) -> CompactRational {
        CompactRational::from_integer(Int::ZERO)
    }

    #[inline]
    fn one(&self) -> CompactRational {
        CompactRational::from_integer(Int::ONE)
    }

    fn add(&self, a: &CompactRational, b: &CompactRational) -> CompactRational {
        checkpoint();
        match a.is_integer() && b.is_integer() {
            true => CompactRational::from_integer(&a.numerator + &b.numerator),
            false => fraction::add(a, b),
        }
    }

    fn sub(&self, a: &CompactRational, b: &CompactRational) -> CompactRational {
        checkpoint();
        match a.is_integer() && b.is_integer() {
            true => CompactRational::from_integer(&a.numerator - &b.numerator),
            false => fraction::add(a, &self.neg(b)),
        }
    }

    fn neg(&self, a: &CompactRational) -> CompactRational {
        CompactRational { numerator: -&a.numerator, denominator: a.denominator.clone() }
    }

    fn mul(&self, a: &CompactRational, b: &CompactRational) -> CompactRational {
        checkpoint();
        match a.is_integer() && b.is_integer() {
            true => CompactRational::from_integer(a.numerator.times(&b.numerator)),
            false => fraction::mul(a, b),
        }
    }

    fn inverse(&self, a: &CompactRational) -> Option<CompactRational> {
        let numerator = if a.numerator.is_negative() { -&a.denominator } else { a.denominator.clone() };
        (!a.vanishes()).then(|| CompactRational { numerator, denominator: a.numerator.abs() })
    }

    fn format(&self, a: &CompactRational) -> String {
        checkpoint();
        a.to_string()
    }

    #[inline]
    fn is_zero(&self, a: &CompactRational) -> bool {
        a.vanishes()
    }

    #[inline]
    fn is_one(&self, a: &CompactRational) -> bool {
        a.numerator.is_one() && a.is_integer()
    }

    #[inline]
    fn integer(&self, n: i64) -> CompactRational {
        CompactRational::from_integer(n.into())
    }

    fn big_integer(&self, n: &BigInt) -> CompactRational {
        CompactRational::from_integer(Int::from_big(n))
    }

    fn rational(&self, r: &BigRational) -> Option<CompactRational> {
        Some(CompactRational { numerator: Int::from_big(r.numer()), denominator: Int::from_big(r.denom()) })
    }

    #[inline]
    fn size(&self, a: &CompactRational) -> u64 {
        (a.numerator.bits() + a.denominator.bits() - 1) as u64
    }

    fn as_integer(&self, a: &CompactRational) -> Option<BigInt> {
        a.is_integer().then(|| a.numerator.to_big())
    }

    super::rational_hooks!();
}

impl Fraction for CompactRational {
    type Integer = Int;

    #[inline]
    fn numerator(&self) -> Cow<'_, Int> {
        Cow::Borrowed(&self.numerator)
    }

    #[inline]
    fn denominator(&self) -> Option<Cow<'_, Int>> {
        (!self.is_integer()).then_some(Cow::Borrowed(&self.denominator))
    }

    #[inline]
    fn from_reduced(numerator: Int, denominator: &Int) -> Self {
        Self { numerator, denominator: denominator.tight() }
    }

    #[inline]
    fn from_integer(numerator: Int) -> Self {
        Self { numerator, denominator: Int::ONE }
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.numerator.is_zero()
    }
}

/// # Panics
/// If the denominator is zero, which only `BigRational::new_raw` allows.
impl From<BigRational> for CompactRational {
    fn from(r: BigRational) -> Self {
        assert!(r.denom().bits() > 0, "the denominator is zero");
        fraction::reduced(Int::from_big(r.numer()), &Int::from_big(r.denom()))
    }
}

impl From<&CompactRational> for BigRational {
    fn from(a: &CompactRational) -> Self {
        Self::from_reduced(a.numerator.clone(), &a.denominator)
    }
}

impl From<CompactRational> for BigRational {
    fn from(a: CompactRational) -> Self {
        Self::from_reduced(a.numerator, &a.denominator)
    }
}

impl fmt::Display for CompactRational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for CompactRational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
