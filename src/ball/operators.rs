//! `+`, `-`, `*` and `/` on balls, owned or borrowed.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Ball, ComplexBall};

macro_rules! operators {
    ($ball:ty) => {
        operators!($ball: Add add plus, Sub sub minus, Mul mul times, Div div over);
        operators!(@negation $ball, $ball);
        operators!(@negation $ball, &$ball);
    };
    ($ball:ty: $($operator:ident $method:ident $inner:ident),*) => {$(
        operators!(@binary $ball, $operator $method $inner, $ball, $ball);
        operators!(@binary $ball, $operator $method $inner, $ball, &$ball);
        operators!(@binary $ball, $operator $method $inner, &$ball, $ball);
        operators!(@binary $ball, $operator $method $inner, &$ball, &$ball);
    )*};
    (@binary $ball:ty, $operator:ident $method:ident $inner:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $left {
            type Output = $ball;
            #[inline]
            fn $method(self, other: $right) -> $ball {
                self.$inner(&other)
            }
        }
    };
    (@negation $ball:ty, $operand:ty) => {
        impl Neg for $operand {
            type Output = $ball;
            fn neg(self) -> $ball {
                self.negated()
            }
        }
    };
}

operators!(Ball);
operators!(ComplexBall);

impl std::iter::Sum for ComplexBall {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or(Self::ZERO)
    }
}

impl std::iter::Product for ComplexBall {
    /// In a tree, since a chain of turns would widen the rectangle at each one.
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        crate::field::generic::balanced(factors.collect(), |a, b| a * b).unwrap_or(Self::ONE)
    }
}
