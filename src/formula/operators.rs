//! `+`, `-`, `*` and `/` on formulas, with anything on the right that converts to one.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Formula;

macro_rules! operators {
    ($($left:ty),*) => {$(
        impl<T: Into<Formula>> Add<T> for $left {
            type Output = Formula;
            fn add(self, other: T) -> Formula {
                Formula::sum([self.into(), other.into()])
            }
        }

        impl<T: Into<Formula>> Sub<T> for $left {
            type Output = Formula;
            fn sub(self, other: T) -> Formula {
                Formula::sum([self.into(), other.into().neg()])
            }
        }

        impl<T: Into<Formula>> Mul<T> for $left {
            type Output = Formula;
            fn mul(self, other: T) -> Formula {
                Formula::product([self.into(), other.into()])
            }
        }

        /// A quotient by zero is [`Constant::Pole`](super::Constant::Pole) or
        /// [`Constant::Undefined`](super::Constant::Undefined).
        impl<T: Into<Formula>> Div<T> for $left {
            type Output = Formula;
            fn div(self, other: T) -> Formula {
                Formula::product([self.into(), other.into().pow(-1)])
            }
        }

        impl Neg for $left {
            type Output = Formula;
            fn neg(self) -> Formula {
                Formula::product([self.into(), (-1).into()])
            }
        }
    )*};
}

operators!(Formula, &Formula);
