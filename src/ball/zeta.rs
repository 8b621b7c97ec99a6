//! Riemann's ζ and the polygamma functions, from Hurwitz's ζ by the Euler-Maclaurin formula.

use super::{Ball, ComplexBall, Magnitude};
use crate::integer::Int;

const GUARD_BITS: usize = 40;
/// No more terms than this are added one by one.
const MOST_TERMS: f64 = 1e6;

/// The tangent numbers 1, 2, 16, …, by Brent and Harvey's recurrence. The k-th is `4ᵏ·(4ᵏ - 1)·|B₂ₖ|/(2k)`.
fn tangent_numbers(count: usize) -> Vec<Int> {
    let mut numbers = vec![Int::ONE; count];
    for k in 1..count {
        numbers[k] = &numbers[k - 1] * Int::from(k);
    }
    for k in 1..count {
        for j in k..count {
            numbers[j] = &numbers[j - 1] * Int::from(j - k) + &numbers[j] * Int::from(j - k + 2);
        }
    }
    numbers
}

/// `Σ (a + k)^-s` for an `s` that is an integer or an `a` that is real. At s = 1 the pole is left out, which gives -ψ(a).
fn hurwitz(s: &ComplexBall, whole: Option<i64>, a: &ComplexBall, bits: usize) -> ComplexBall {
    // Each correction gains over 5 bits if the sum has gone beyond their number and |s|.
    let corrections = bits / 5 + (-s.re.to_f64()).clamp(0.0, MOST_TERMS) as usize + 3;
    let count = (corrections as f64 + s.upper().to_f64() - a.re.to_f64()).max(0.0);
    if count > MOST_TERMS || corrections.pow(2) as f64 > 1e3 * MOST_TERMS || s.error() > Magnitude::ONE {
        return ComplexBall::UNKNOWN;
    }
    let power = |x: &ComplexBall| whole.map_or_else(|| x.pow(&-s), |s| x.powi(-s));
    let moved = |k: usize| a.with_bits(bits) + ComplexBall::natural(k);
    let (x, head) = (moved(count as usize), (0..count as usize).map(|k| power(&moved(k))).sum::<ComplexBall>());
    if !head.is_finite() {
        return head;
    }
    let (first, inverse_square) = (power(&x), x.powi(-2));
    let integral = if whole == Some(1) { -x.log() } else { &first * &x / (s - ComplexBall::ONE) };
    let mut sum = head + integral + first.shifted(-1);
    // `(s)₂ₖ₋₁·x^(1 - s - 2k)/(2k - 1)!`, and a bound on `|(s)₂ₖ|/(2π·Re x)²ᵏ`.
    let (mut term, mut rest) = (first * s / &x, Magnitude::ONE);
    for (k, tangent) in (1..).zip(tangent_numbers(corrections)) {
        let fours = Ball::ONE.shifted(2 * k);
        let weight = Ball::dyadic(&tangent, -2 * k).with_bits(bits) / (fours - Ball::ONE);
        sum = sum + &term * ComplexBall::from(if k % 2 == 1 { weight } else { -weight });
        let [before, odd, even] = [2 * k - 2, 2 * k - 1, 2 * k].map(|shift| s + ComplexBall::from(shift));
        rest =
            (rest * before.upper() * odd.upper()).over(x.re.lower().times_down(x.re.lower()).times_down(39.0.into()));
        term = term * odd * even * &inverse_square / ComplexBall::from(2 * k * (2 * k + 1));
    }
    // The remainder is below 4·|(s)₂ₘ|/(2π)²ᵐ times the integral of (Re x + t)^(-Re s - 2m), whose exponent is below -2.
    let size = ComplexBall::from(x.re.with_bits(64)).pow(&(Ball::ONE - s.re.with_bits(64)).into()).upper();
    sum.widened_along((rest * size).shifted(2), s.is_real() && a.is_real())
}

impl ComplexBall {
    /// Riemann's ζ. Its radius is infinite at 1, and for a very large argument or precision.
    ///
    /// # Example: compare ζ(2) with π²/6
    ///
    /// ```
    /// use indicial::ball::{Ball, ComplexBall};
    ///
    /// let value = ComplexBall::from(2).with_bits(100).zeta() * ComplexBall::from(6);
    /// assert!(value.overlaps(&(Ball::pi(200) * Ball::pi(200)).into()) && value.radius() < 1e-25);
    /// ```
    #[must_use]
    pub fn zeta(&self) -> Self {
        if self.overlaps(&Self::ONE) || self.upper() > MOST_TERMS.into() {
            return Self::UNKNOWN;
        }
        let whole = self.is_exact().then(|| self.re.to_f64().round() as i64).filter(|&n| self.overlaps(&n.into()));
        let bits = self.bits() + GUARD_BITS;
        hurwitz(&self.with_bits(bits), whole, &Self::ONE, bits).with_bits(self.bits())
    }

    /// This derivative of ψ = Γ'/Γ. Its radius is infinite at a pole, and far to the left.
    #[must_use]
    pub fn polygamma(&self, derivative: u16) -> Self {
        let (bits, s) = (self.bits() + GUARD_BITS, i64::from(derivative) + 1);
        let factor: Self = (1..s).map(|i| Self::from(-i)).product();
        (-hurwitz(&Self::from(s).with_bits(bits), Some(s), self, bits) * factor).with_bits(self.bits())
    }
}
