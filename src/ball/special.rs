//! Γ and convergent hypergeometric series.

use std::f64::consts::{E, LN_2, LOG2_E, PI};

use super::splitting::partial_sum;
use super::{Ball, ComplexBall, Magnitude};

const GUARD_BITS: usize = 40;
/// The work grows with the arguments, and larger ones are not taken.
const LARGEST_ARGUMENT: f64 = 1e6;

/// The bits by which `|Γ(z)|` may lie below `Γ(Re z)`.
fn decay_bits(z: &ComplexBall) -> usize {
    (z.im.upper().to_f64() * PI / 2.0 * LOG2_E) as usize
}

impl ComplexBall {
    /// The gamma function. Its radius is infinite at a pole, and for an argument beyond 10⁶.
    ///
    /// # Example: square Γ(1/2)
    ///
    /// ```
    /// use indicial::ball::{Ball, ComplexBall};
    ///
    /// let root = ComplexBall::from(Ball::from_f64(0.5)).with_bits(200).gamma();
    /// assert!((&root * &root).overlaps(&Ball::pi(400).into()) && root.radius() < 1e-55);
    /// ```
    #[must_use]
    pub fn gamma(&self) -> Self {
        self.gamma_over(&Ball::ONE)
    }

    /// Γ of the quotient by a positive number, which is much faster if both are short.
    ///
    /// For `1 ≤ Re z ≤ 3`, the integral up to N is `N^z·exp(-N)·Σ N^k/(z)ₖ₊₁`, and the rest is below `2·N²·exp(-N)`.
    pub(crate) fn gamma_over(&self, denominator: &Ball) -> Self {
        let (bits, denominator) = (self.bits(), Self::from(denominator.clone()));
        let argument = self / &denominator;
        if argument.upper() > LARGEST_ARGUMENT.into() || argument.error() > Magnitude::two_to(-2) {
            return Self::UNKNOWN;
        }
        let working = bits + GUARD_BITS + decay_bits(&argument);
        let shift = 2 - argument.re.to_f64().round() as i64;
        let moved = |k: i64| self.with_bits(working) + &denominator * Self::from(k);
        let n = (working as f64 * LN_2) as i64 + 2 * i64::from(working.ilog2());
        let quotient = |k: i64| [&denominator * Self::from(n), moved(shift + k + 1)];
        let [sum, next] = partial_sum(&quotient, (n as f64 * E) as usize, working);
        let (z, end) = (moved(shift) / &denominator, Self::from(n).with_bits(working));
        let integral = (end.log() * &z - &end).exp() * sum.widened_along(next.upper().shifted(1), self.is_real()) / z;
        let rest = (-end.with_bits(64)).exp().upper() * end.upper().pow(2).shifted(1);
        let near = integral.widened_along(rest, self.is_real());
        let steps = (shift.min(0)..shift.max(0)).map(moved).product::<Self>()
            / denominator.with_bits(working).powi(shift.abs());
        if shift > 0 { near / steps } else { near * steps }.with_bits(bits)
    }

    /// The hypergeometric series with these parameters at this point, where it converges geometrically. Elsewhere the
    /// radius is infinite.
    #[must_use]
    pub fn hypergeometric(&self, upper: &[Self], lower: &[Self]) -> Self {
        let (bits, lower) = (self.bits(), [lower, &[Self::ONE]].concat());
        let product = |parameters: &[Self], k: i64| parameters.iter().map(|a| a + Self::from(k)).product::<Self>();
        let is_real = upper.iter().chain(&lower).chain([self]).all(Self::is_real);
        // A bound on all the quotients from an index on.
        let bound = |k: Magnitude| {
            let factor = |(i, b): (usize, &Self)| match (upper.get(i), k.less(b.upper())) {
                (Some(a), least) => Magnitude::ONE + (a - b).upper().over(least),
                (None, least) => Magnitude::ONE.over(least),
            };
            lower.iter().enumerate().map(factor).fold(self.upper(), |all, own| all * own)
        };
        let counts = (4..LARGEST_ARGUMENT.log2() as u32 + 4).map(|power| 1_usize << power);
        for count in counts.filter(|_| upper.len() <= lower.len()) {
            let gap = Magnitude::ONE.less(bound((count as f64).into()));
            if gap.is_zero() {
                continue;
            }
            let [sum, next] =
                partial_sum(&|k| [self * product(upper, k), product(&lower, k)], count, bits + GUARD_BITS);
            let tail = next.upper().over(gap);
            if !sum.is_finite() || tail <= sum.upper().shifted(-(bits as i64)) {
                return sum.widened_along(tail, is_real).with_bits(bits);
            }
        }
        Self::UNKNOWN
    }
}
