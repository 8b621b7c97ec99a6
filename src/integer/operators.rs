//! The arithmetic operators of [`Int`]. An owned left operand lends its memory to the result.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub, SubAssign};

use super::{Int, Integer};

macro_rules! in_place {
    ($($operator:ident $method:ident, $assign:ident $assign_method:ident, $inner:ident;)*) => {$(
        in_place!(@ $operator $method, $assign $assign_method, $inner, Int);
        in_place!(@ $operator $method, $assign $assign_method, $inner, &Int);
    )*};
    (@ $operator:ident $method:ident, $assign:ident $assign_method:ident, $inner:ident, $right:ty) => {
        impl $assign<$right> for Int {
            #[inline]
            fn $assign_method(&mut self, other: $right) {
                self.$inner(&other);
            }
        }

        impl $operator<$right> for Int {
            type Output = Int;
            #[inline]
            fn $method(mut self, other: $right) -> Int {
                self.$inner(&other);
                self
            }
        }

        impl $operator<$right> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                $operator::$method(self.clone(), other)
            }
        }
    };
}

in_place! {
    Add add, AddAssign add_assign, add_in;
    Sub sub, SubAssign sub_assign, sub_in;
    Mul mul, MulAssign mul_assign, mul_in;
}

macro_rules! divisions {
    ($($left:ty),*) => {$(
        impl Div<&Int> for $left {
            type Output = Int;
            fn div(self, divisor: &Int) -> Int {
                self.div_rem(divisor).0
            }
        }

        impl Rem<&Int> for $left {
            type Output = Int;
            fn rem(self, divisor: &Int) -> Int {
                <Int as Integer>::rem(&self, divisor)
            }
        }
    )*};
}
divisions!(Int, &Int);

impl Neg for Int {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.negated()
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        self.clone().negated()
    }
}

impl std::iter::Sum for Int {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
