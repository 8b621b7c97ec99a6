//! Floats with an exponent of any size.

use std::f64::consts::LOG10_2;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// mantissa·2^exponent, for values that no f64 holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    pub(crate) mantissa: f64,
    pub(crate) exponent: i64,
}

impl Wide {
    pub(super) const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };

    /// The decimal logarithm of the absolute value, which is −∞ for 0.
    pub(super) fn decades(self) -> f64 {
        self.mantissa.abs().log10() + self.exponent as f64 * LOG10_2
    }

    /// The value divided by 2^`exponent`. It may be infinite.
    pub(super) fn over_power_of_two(self, exponent: i64) -> f64 {
        // Three factors, since the power alone may overflow where the product does not.
        let shift = self.exponent.saturating_sub(exponent).clamp(-3000, 3000) as i32;
        let third = 2f64.powi(shift / 3);
        self.mantissa * third * third * 2f64.powi(shift - 2 * (shift / 3))
    }

    fn from_integer(integer: &BigInt) -> Self {
        let dropped = integer.bits().saturating_sub(64);
        Self { mantissa: (integer >> dropped).to_f64().unwrap_or(f64::NAN), exponent: dropped as i64 }
    }
}

impl From<&BigRational> for Wide {
    fn from(number: &BigRational) -> Self {
        let [above, below] = [number.numer(), number.denom()].map(Self::from_integer);
        Self { mantissa: above.mantissa / below.mantissa, exponent: above.exponent - below.exponent }
    }
}
