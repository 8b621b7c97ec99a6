//! The rationals on `num-rational`.

use std::any::Any;
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::{Fraction, fraction};
use crate::control::checkpoint;
use crate::field::{Field, FieldExt};
use crate::integer::{Int, Integer};

/// The field Q, with [`BigRational`] elements.
///
/// Its methods avoid `BigRational`'s own operators, whose gcd is slow, so prefer them in loops.
///
/// # Example: evaluate a polynomial at a fraction
///
/// ```
/// use indicial::prelude::*;
///
/// let half = BigRational::new(1.into(), 2.into());
/// let value = Polynomial::parse(&Rationals, "x^2 + 1/3")?.evaluate(&half);
/// assert_eq!(Rationals.format(&value), "7/12");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

/// Up to this size `num-bigint` multiplies as fast as the backend, and needs no conversion.
const SCHOOLBOOK_BITS: u64 = 2048;

fn whole(n: BigInt) -> BigRational {
    BigRational::new_raw(n, BigInt::one())
}

fn small(a: &BigRational) -> Option<(i128, i128)> {
    Some((a.numer().to_i64()?.into(), a.denom().to_i64()?.into()))
}

fn small_reduced(numerator: i128, denominator: i128) -> BigRational {
    let common = num_integer::Integer::gcd(&(numerator.mod_floor(&denominator)), &denominator);
    BigRational::new_raw((numerator / common).into(), (denominator / common).into())
}

/// Hashes an element of any field. The hash of a `BigRational` recurses along its continued fraction, which
/// overflows the stack at some thousand digits, so its lowest terms are hashed instead.
pub(crate) fn hash_element<E: Hash + Any>(a: &E, state: &mut impl Hasher) {
    let Some(a) = (a as &dyn Any).downcast_ref::<BigRational>() else { return a.hash(state) };
    Rationals.quotient(&whole(a.numer().clone()), &whole(a.denom().clone())).into_raw().hash(state);
}

impl Field for Rationals {
    type Element = BigRational;

    #[inline]
    fn zero(&self) -> BigRational {
        whole(BigInt::ZERO)
    }

    fn one(&self) -> BigRational {
        whole(BigInt::one())
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        checkpoint();
        if a.is_integer() && b.is_integer() {
            return whole(a.numer() + b.numer());
        }
        match (small(a), small(b)) {
            (Some((0, _)), _) => b.clone(),
            (_, Some((0, _))) => a.clone(),
            (Some((a, a_den)), Some((b, b_den))) => small_reduced(a * b_den + b * a_den, a_den * b_den),
            _ => fraction::add(a, b),
        }
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        checkpoint();
        if a.is_integer() && b.is_integer() { whole(a.numer() - b.numer()) } else { self.add(a, &-b) }
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        checkpoint();
        if a.is_integer() && b.is_integer() && a.numer().bits().min(b.numer().bits()) <= SCHOOLBOOK_BITS {
            return whole(a.numer() * b.numer());
        }
        match (small(a), small(b)) {
            (Some((a, a_den)), Some((b, b_den))) => small_reduced(a * b, a_den * b_den),
            _ => fraction::mul(a, b),
        }
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn format(&self, a: &BigRational) -> String {
        checkpoint();
        match a.denominator() {
            None => a.numerator().to_string(),
            Some(denominator) => format!("{}/{denominator}", a.numerator()),
        }
    }

    #[inline]
    fn is_zero(&self, a: &BigRational) -> bool {
        a.numer().is_zero()
    }

    #[inline]
    fn is_one(&self, a: &BigRational) -> bool {
        a.numer().is_one() && a.is_integer()
    }

    fn big_integer(&self, n: &BigInt) -> BigRational {
        whole(n.clone())
    }

    fn rational(&self, r: &BigRational) -> Option<BigRational> {
        Some(r.clone())
    }

    fn size(&self, a: &BigRational) -> u64 {
        a.numer().bits() + a.denom().bits() - 1
    }

    fn as_integer(&self, a: &BigRational) -> Option<BigInt> {
        a.is_integer().then(|| a.numer().clone())
    }

    super::rational_hooks!();
}

impl Fraction for BigRational {
    type Integer = Int;

    #[inline]
    fn numerator(&self) -> Cow<'_, Int> {
        Cow::Owned(Int::from_big(self.numer()))
    }

    #[inline]
    fn denominator(&self) -> Option<Cow<'_, Int>> {
        (!self.is_integer()).then(|| Cow::Owned(Int::from_big(self.denom())))
    }

    fn from_reduced(numerator: Int, denominator: &Int) -> Self {
        Self::new_raw(numerator.to_big(), denominator.to_big())
    }

    fn from_integer(n: Int) -> Self {
        whole(n.to_big())
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.numer().is_zero()
    }
}
