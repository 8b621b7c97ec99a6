//! π, Euler's constant and Catalan's. Each series alternates and falls, so its next term bounds its tail.

use std::f64::consts::LN_2;

use super::splitting::{Quotient, partial_sum};
use super::{Ball, ComplexBall, Magnitude};

const GUARD_BITS: usize = 32;

fn product(factors: &[i64]) -> ComplexBall {
    factors.iter().fold(ComplexBall::ONE, |product, &factor| product * ComplexBall::from(factor))
}

fn alternating(quotient: Quotient<'_>, count: usize, bits: usize) -> Ball {
    let [sum, next] = partial_sum(quotient, count, bits + GUARD_BITS);
    sum.re.widened(next.upper())
}

impl Ball {
    /// π, by the series of the Chudnovskys.
    ///
    /// # Example: print thirty digits
    ///
    /// ```
    /// use indicial::ball::Ball;
    ///
    /// assert_eq!(format!("{:.30}", Ball::pi(120)), "3.141592653589793238462643383280 +/- 5.0e-31");
    /// ```
    pub fn pi(bits: usize) -> Self {
        const BITS_PER_TERM: usize = 47;
        let linear = |k: i64| 13_591_409 + 545_140_134 * k;
        let quotient = |k: i64| {
            let cube = 640_320_i64.pow(3) / 24;
            [
                product(&[-6 * k - 1, 2 * k + 1, 6 * k + 5, linear(k + 1)]),
                product(&[k + 1, k + 1, k + 1, cube, linear(k)]),
            ]
        };
        let sum = alternating(&quotient, bits / BITS_PER_TERM + 2, bits);
        let root = Self::from(10_005).with_bits(bits + GUARD_BITS).sqrt();
        (root * Self::from(426_880) / (sum * Self::from(linear(0)))).with_bits(bits)
    }

    /// Euler's constant, which is `Σ (-1)^(k-1)·N^k/(k·k!) - log N` to within `exp(-N)`.
    pub fn euler_gamma(bits: usize) -> Self {
        let n = ((bits + 4) as f64 * LN_2) as i64 + 2;
        // The terms grow to exp(N) before they cancel, and have fallen to exp(-N) at 3.6·N.
        let sum =
            alternating(&|k| [product(&[-n, k + 1]), product(&[k + 2, k + 2])], n as usize * 18 / 5 + 1, 2 * bits);
        let logarithm = ComplexBall::from(n).with_bits(bits + GUARD_BITS).log().re;
        (sum * Self::from(n) - logarithm).widened(Magnitude::two_to(-(bits as i64) - 4)).with_bits(bits)
    }

    /// Catalan's constant, which is half of `Σ (-8)^k·(3k + 2)/((2k + 1)·C(2k, k))³`.
    pub fn catalan(bits: usize) -> Self {
        let quotient = |k: i64| {
            [product(&[-3 * k - 5, k + 1, k + 1, k + 1]), product(&[3 * k + 2, 2 * k + 3, 2 * k + 3, 2 * k + 3])]
        };
        alternating(&quotient, bits / 3 + 2, bits).with_bits(bits)
    }
}
