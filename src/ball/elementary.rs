//! The elementary functions. All come from the exponential, which is summed piece by piece of its argument (bit-burst).

use std::f64::consts::LN_2;

use super::splitting::partial_sum;
use super::{Ball, ComplexBall, Magnitude};

const GUARD_BITS: usize = 24;
/// The series starts from an argument below 2 to the minus this.
const SMALL_BITS: i64 = 8;
/// The bits of the largest real and imaginary parts whose exponential is taken.
const LARGEST_BITS: [i64; 2] = [48, 100_000];

/// For an exact number whose absolute value is below 1/2.
fn exp_of_small(z: &ComplexBall, bits: usize) -> ComplexBall {
    let (mut count, mut term) = (0, 0.0);
    while term > -(bits as f64) {
        count += 1;
        term += z.upper().log2() - (count as f64).log2();
    }
    let [sum, next] = partial_sum(&|k| [z.clone(), (k + 1).into()], count, bits);
    sum.widened_along(next.upper().shifted(1), z.is_real())
}

/// A first value for the principal logarithm.
fn rough_log(z: &ComplexBall) -> ComplexBall {
    let size = z.upper().top();
    let scaled = z.shifted(-size).to_f64();
    let angle = scaled.im.abs().atan2(scaled.re) * if z.im.has_negative_centre() { -1.0 } else { 1.0 };
    ComplexBall::from_f64(num_complex::Complex64::new(scaled.norm().ln() + size as f64 * LN_2, angle))
}

impl ComplexBall {
    /// The exponential function.
    ///
    /// # Example: check Euler's identity
    ///
    /// ```
    /// use indicial::ball::{Ball, ComplexBall};
    ///
    /// let value = (ComplexBall::from(Ball::pi(100)) * ComplexBall::I).exp();
    /// assert!(value.overlaps(&ComplexBall::from(-1)) && value.radius() < 1e-27);
    /// ```
    #[must_use]
    pub fn exp(&self) -> Self {
        let bits = self.bits();
        if self.re.upper().top() > LARGEST_BITS[0] || self.im.upper().top() > LARGEST_BITS[1] {
            return Self::UNKNOWN;
        }
        let halvings = (self.upper().top() + SMALL_BITS).max(0);
        let working = bits + GUARD_BITS + 2 * halvings as usize;
        let small = self.shifted(-halvings);
        let (mut power, mut taken, mut place) = (Self::ONE.with_bits(working), Self::ZERO, SMALL_BITS);
        while place < working as i64 {
            place = (3 * place).min(working as i64);
            let longer = small.map(|part| part.truncated(-place));
            let piece = &longer - &taken;
            if !piece.is_zero() {
                power = power * exp_of_small(&piece, working);
            }
            taken = longer;
        }
        // What is left is below 1, so its exponential is within twice that of 1.
        let rest = (small.with_bits(working) - taken).upper();
        let power = power.widened_along(power.upper() * rest.shifted(1), self.is_real());
        (0..halvings).fold(power, |power, _| &power * &power).with_bits(bits)
    }

    /// The principal logarithm, by Newton's method.
    #[must_use]
    pub fn log(&self) -> Self {
        let bits = self.bits();
        if self.contains_zero() {
            return Self::UNKNOWN;
        }
        if self.im.contains_zero() && self.re.is_negative() {
            let (modulus, pi) = ((-self).log().re, Ball::pi(bits));
            return Self { re: modulus, im: if self.is_real() { pi } else { Ball::ZERO.widened(pi.upper()) } };
        }
        let mut logarithm = rough_log(self);
        let working = bits + GUARD_BITS + logarithm.upper().top().max(0) as usize;
        let defect =
            |z: &Self, logarithm: &Self, bits| z.with_bits(bits) * (-logarithm.with_bits(bits)).exp() - Self::ONE;
        let halved = std::iter::successors(Some(working / 2 + 32), |&bits| (bits > 80).then_some(bits / 2 + 32));
        for precision in Vec::from_iter(halved).into_iter().rev() {
            logarithm = (&logarithm + defect(&self.centre(), &logarithm, precision)).centre();
        }
        // |log(1 + ε) - ε| ≤ |ε|² for |ε| ≤ 1/2.
        let epsilon = defect(self, &logarithm, working);
        if epsilon.upper() > Magnitude::two_to(-1) {
            return Self::UNKNOWN;
        }
        (logarithm + &epsilon).widened_along(epsilon.upper().pow(2), self.is_real()).with_bits(bits)
    }

    /// The principal square root.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        if self.is_real() && self.re.sign().is_some() {
            let root = Self::from(self.re.abs().sqrt());
            return if self.re.is_negative() { root.times_i() } else { root };
        }
        if self.im.contains_zero() && !self.re.is_positive() {
            return Self::ZERO.with_bits(self.bits()).widened(self.upper().around_sqrt()[1]);
        }
        // The larger part of the root comes first, which avoids cancellation.
        if self.re.is_negative() {
            let im = (self.abs() - &self.re).shifted(-1).sqrt();
            let im = if self.im.is_negative() { -im } else { im };
            return Self { re: &self.im / im.shifted(1), im };
        }
        let re = (self.abs() + &self.re).shifted(-1).sqrt();
        Self { im: &self.im / re.shifted(1), re }
    }

    /// The principal power.
    #[must_use]
    pub fn pow(&self, exponent: &Self) -> Self {
        if self.is_zero() && exponent.re.is_positive() {
            return self.clone();
        }
        (self.with_bits(self.bits().max(exponent.bits())).log() * exponent).exp()
    }

    /// The hyperbolic cosine and sine.
    pub fn cosh_sinh(&self) -> [Self; 2] {
        let power = self.exp();
        let inverse = if self.re.is_zero() { power.conj() } else { Self::ONE / &power };
        [(&power + &inverse).shifted(-1), (power - inverse).shifted(-1)]
    }

    /// The cosine and the sine.
    pub fn cos_sin(&self) -> [Self; 2] {
        let [cosh, sinh] = self.times_i().cosh_sinh();
        [cosh, -sinh.times_i()].map(|value| value.real_if(self.is_real()))
    }

    /// The inverse tangent, whose cuts lie on the imaginary axis.
    #[must_use]
    pub fn atan(&self) -> Self {
        (-self.times_i().atanh().times_i()).real_if(self.is_real())
    }

    /// The inverse hyperbolic tangent, whose cuts lie on the real axis.
    #[must_use]
    pub fn atanh(&self) -> Self {
        let one = Self::ONE.with_bits(self.bits());
        ((&one + self).log() - (&one - self).log()).shifted(-1)
    }

    /// The inverse sine.
    #[must_use]
    pub fn asin(&self) -> Self {
        let is_real = self.is_real() && self.upper() < Magnitude::ONE;
        (-self.times_i().asinh().times_i()).real_if(is_real)
    }

    /// The inverse cosine.
    #[must_use]
    pub fn acos(&self) -> Self {
        Self::from(Ball::pi(self.bits()).shifted(-1)) - self.asin()
    }

    /// The inverse hyperbolic sine.
    #[must_use]
    pub fn asinh(&self) -> Self {
        let root = (self * self + Self::ONE.with_bits(self.bits())).sqrt();
        // The two arguments are reciprocal, and the larger one has no cancellation.
        if self.re.is_negative() { -(root - self).log() } else { (root + self).log() }
    }

    /// The inverse hyperbolic cosine.
    #[must_use]
    pub fn acosh(&self) -> Self {
        let one = Self::ONE.with_bits(self.bits());
        ((self + &one).sqrt() * (self - &one).sqrt() + self).log()
    }

    /// Drops the imaginary part of a number that is known to be real.
    pub(crate) fn real_if(self, is_real: bool) -> Self {
        if is_real { self.re.into() } else { self }
    }
}
