//! The rationals on GMP.

use std::alloc::{self, Layout};
use std::borrow::Cow;
use std::ffi::c_void;

use num_bigint::BigInt;
use num_rational::BigRational;
use rug::{Complete, Rational};

use super::Fraction;
use crate::control::checkpoint;
use crate::field::Field;
use crate::integer::Integer;

/// The field Q, with [`rug::Rational`] elements. Needs the feature `gmp`, which links LGPL code.
///
/// # Example: multiply operators with GMP
///
/// ```
/// use indicial::{Differential, GmpRationals, Operator};
///
/// let operator: Operator<Differential<GmpRationals>> = "D + x/2".parse()?;
/// assert_eq!(operator.pow(2).to_string(), "D^2 + x*D + 1/4*x^2 + 1/2");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GmpRationals;

impl GmpRationals {
    /// Makes GMP take its memory from Rust's global allocator. By itself it calls `malloc`, and aborts if that fails.
    ///
    /// # Safety
    /// Call it before anything in the process has used GMP, and while no other thread runs. With the feature `gmp`,
    /// any computation of this crate may use it, whatever the field, and so may reading a number.
    pub unsafe fn use_global_allocator() {
        fn layout(size: usize) -> Layout {
            Layout::from_size_align(size.max(1), align_of::<u64>()).unwrap_or_else(|_| std::process::abort())
        }
        fn checked(block: *mut u8, size: usize) -> *mut c_void {
            if block.is_null() { alloc::handle_alloc_error(layout(size)) } else { block.cast() }
        }
        // SAFETY, of all three: no size is 0, and GMP passes each block back with the size that it asked for.
        extern "C" fn allocate(size: usize) -> *mut c_void {
            checked(unsafe { alloc::alloc(layout(size)) }, size)
        }
        unsafe extern "C" fn reallocate(block: *mut c_void, old: usize, new: usize) -> *mut c_void {
            checked(unsafe { alloc::realloc(block.cast(), layout(old), layout(new).size()) }, new)
        }
        unsafe extern "C" fn free(block: *mut c_void, size: usize) {
            unsafe { alloc::dealloc(block.cast(), layout(size)) }
        }
        // SAFETY: the caller promises that no block of the former functions exists.
        unsafe { gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(free)) };
    }
}

impl Field for GmpRationals {
    type Element = Rational;

    fn zero(&self) -> Rational {
        Rational::new()
    }

    fn one(&self) -> Rational {
        1.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        checkpoint();
        if a.is_integer() && b.is_integer() { (a.numer() + b.numer()).complete().into() } else { (a + b).complete() }
    }

    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        checkpoint();
        if a.is_integer() && b.is_integer() { (a.numer() - b.numer()).complete().into() } else { (a - b).complete() }
    }

    fn neg(&self, a: &Rational) -> Rational {
        (-a).complete()
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        checkpoint();
        if a.is_integer() && b.is_integer() { a.numer().times(b.numer()).into() } else { (a * b).complete() }
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        (!a.is_zero()).then(|| a.recip_ref().complete())
    }

    fn format(&self, a: &Rational) -> String {
        checkpoint();
        a.to_string()
    }

    #[inline]
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Rational) -> bool {
        *a == 1
    }

    fn integer(&self, n: i64) -> Rational {
        n.into()
    }

    fn big_integer(&self, n: &BigInt) -> Rational {
        rug::Integer::from_big(n).into()
    }

    fn rational(&self, r: &BigRational) -> Option<Rational> {
        Some(Rational::from_reduced(Integer::from_big(r.numer()), &Integer::from_big(r.denom())))
    }

    fn size(&self, a: &Rational) -> u64 {
        (a.numer().bits() + a.denom().bits() - 1) as u64
    }

    fn as_integer(&self, a: &Rational) -> Option<BigInt> {
        a.is_integer().then(|| a.numer().to_big())
    }

    super::rational_hooks!();
}

impl Fraction for Rational {
    type Integer = rug::Integer;

    #[inline]
    fn numerator(&self) -> Cow<'_, rug::Integer> {
        Cow::Borrowed(self.numer())
    }

    #[inline]
    fn denominator(&self) -> Option<Cow<'_, rug::Integer>> {
        (!self.is_integer()).then(|| Cow::Borrowed(self.denom()))
    }

    fn from_reduced(numerator: rug::Integer, denominator: &rug::Integer) -> Self {
        // SAFETY: the callers of `from_reduced` pass coprime parts and a positive denominator, which is the
        // canonical form. The safe constructor would repeat the gcd that the fast paths exist to avoid.
        unsafe { Self::from_canonical(numerator, denominator.clone()) }
    }

    fn from_integer(n: rug::Integer) -> Self {
        n.into()
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}
