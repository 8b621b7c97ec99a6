//! A bound on the tail of a series, and on what an error in its terms does to the sum, after Mezzarobba's "Truncation
//! bounds for differentially finite series".
//!
//! Write the operator as `Σ θᵏ·pₖ(t)` with `p = pᵣ`, `p(0) = 1` and the indicial polynomial Q, and let the sum be wanted at
//! t = 1. If an approximation leaves a residual g that starts at the index N, then its error e makes `w = p·e` satisfy
//!
//! `Q(θ)·w + Σ θᵏ·fₖ·w = g`, where `fₖ = pₖ/p - pₖ(0)`.
//!
//! With `cₖ ≥ n·|nᵏ/Q(n)|` from N on, and `a = Σ cₖ·|fₖ|`, induction on n shows that `|g/Q|·exp(∫ a/t)` majorizes w. So does
//! `|g/Q|/(1 - a/N)`. The series 1/p is bounded through an approximate inverse q, as `|q|/(1 - |1 - p·q|)`, which also
//! proves that no singular point lies in the disc.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::local::{Class, Local};
use crate::ball::{ComplexBall, Magnitude};
use crate::control::checkpoint;

/// The disc reaches this share beyond t = 1, for Cauchy's bound on the derivatives.
const MARGIN: usize = 16;
/// Covers the rounding in a sum or product of up to a million floats that are not negative.
const SAFETY: f64 = 1.0 + 1e-9;
/// Covers what underflows.
const TINY: f64 = 1e-140;

/// A polynomial in floats, and a bound on the sum of the errors in its coefficients.
struct Rough {
    coefficients: Vec<Complex64>,
    error: f64,
}

impl Rough {
    fn sizes(&self) -> impl Iterator<Item = f64> {
        self.coefficients.iter().map(|c| c.norm_sqr().sqrt())
    }

    /// A bound on the sum of the absolute values.
    fn norm(&self) -> f64 {
        (self.sizes().sum::<f64>() + self.error + TINY) * SAFETY
    }

    /// A bound on the integral of the absolute values over t, for a polynomial without a constant term.
    fn integral(&self) -> f64 {
        (self.sizes().enumerate().map(|(j, size)| size / j.max(1) as f64).sum::<f64>() + self.error + TINY) * SAFETY
    }

    fn times(&self, other: &Self) -> Self {
        checkpoint();
        let mut coefficients = vec![Complex64::ZERO; self.coefficients.len() + other.coefficients.len() - 1];
        for (i, a) in self.coefficients.iter().enumerate().filter(|(_, a)| **a != Complex64::ZERO) {
            coefficients[i..].iter_mut().zip(&other.coefficients).for_each(|(sum, b)| *sum += a * b);
        }
        let rounding = (self.coefficients.len() + 4) as f64 * 2.0 * f64::EPSILON;
        let error = self.error * other.norm() + (other.error + rounding * other.norm()) * self.norm();
        Self { coefficients, error: error * SAFETY + TINY }
    }

    /// The first terms of the inverse series, for the constant term 1. Any polynomial would be sound here.
    fn inverse(&self, count: usize) -> Self {
        let mut coefficients = vec![Complex64::ONE];
        for _ in 1..count {
            let next: Complex64 =
                self.coefficients[1..].iter().zip(coefficients.iter().rev()).map(|(p, q)| p * q).sum();
            coefficients.push(-next);
        }
        Self { coefficients, error: 0.0 }
    }
}

/// A coefficient `value·2^exponent`, within `error`. The value is rounded by less than 2⁻⁴⁸ of its size besides.
struct Scaled {
    value: Complex64,
    exponent: i64,
    error: Magnitude,
    size: Magnitude,
}

impl Scaled {
    fn new(z: &ComplexBall) -> Self {
        let exponent = z.upper().top();
        Self { value: z.shifted(-exponent).to_f64(), exponent, error: z.error(), size: z.upper() }
    }
}

/// What the bounds need of an equation at a point, for a step of any length.
pub(super) struct Outline {
    /// The polynomial p.
    leading: Vec<Scaled>,
    /// The numerator of each fₖ.
    numerators: Vec<Vec<Scaled>>,
    /// The sizes of the coefficients of each pₖ.
    sizes: Vec<Vec<Magnitude>>,
}

impl Outline {
    /// `None` if the leading coefficient is not known well enough.
    pub(super) fn new(local: &Local) -> Option<Self> {
        const BITS: usize = 60;
        let order = local.order();
        let lead = local.diagonals[0][order].with_bits(BITS);
        if lead.error() >= lead.lower().shifted(-48) {
            return None;
        }
        let inverse = ComplexBall::ONE / lead;
        let part =
            |k: usize| Vec::from_iter(local.diagonals.iter().map(|diagonal| diagonal[k].with_bits(BITS) * &inverse));
        let parts = Vec::from_iter((0..=order).map(part));
        let numerator = |p: &Vec<ComplexBall>| {
            let terms = p.iter().zip(&parts[order]).skip(1).map(|(c, top)| c - top * &p[0]);
            [ComplexBall::ZERO].into_iter().chain(terms).map(|c| Scaled::new(&c)).collect()
        };
        Some(Self {
            leading: parts[order].iter().map(Scaled::new).collect(),
            numerators: parts[..order].iter().map(numerator).collect(),
            sizes: parts.iter().map(|p| p.iter().map(ComplexBall::upper).collect()).collect(),
        })
    }

    /// The bounds for steps of up to this length. `None` if the disc may hold a singular point, or floats overflow.
    pub(super) fn majorant(&self, length: Magnitude) -> Option<Majorant> {
        let reach = length * Magnitude::from(1.0 + 1.0 / MARGIN as f64);
        let powers = std::iter::successors(Some(Magnitude::ONE), |power| Some(*power * reach));
        let powers = Vec::from_iter(powers.take(self.leading.len()));
        let rough = |p: &Vec<Scaled>| {
            let mut error = Magnitude::ZERO;
            let coefficient = |(j, (c, power)): (usize, (&Scaled, &Magnitude))| {
                error += (c.error + c.size * Magnitude::new(j as f64 + 16.0, -50)) * *power;
                let (mantissa, exponent) = power.parts();
                c.value * Magnitude::new(mantissa, exponent + c.exponent).to_f64()
            };
            let coefficients = p.iter().zip(&powers).enumerate().map(coefficient).collect();
            Rough { coefficients, error: error.to_f64() + TINY }
        };
        let leading = rough(&self.leading);
        let counts = (0..4).map(|doublings| (24 + self.leading.len()) << doublings);
        let (inverse, defect) = counts.map(|count| leading.inverse(count)).find_map(|inverse| {
            let mut product = leading.times(&inverse);
            product.coefficients[0] -= 1.0;
            Some((inverse, product.norm())).filter(|(_, defect)| *defect <= 0.125)
        })?;
        let correction = SAFETY / (1.0 - defect);
        let quotients = Vec::from_iter(self.numerators.iter().map(|numerator| rough(numerator).times(&inverse)));
        let majorant = Majorant {
            inverse: inverse.norm() * correction,
            values: quotients.iter().map(|f| f.norm() * correction).collect(),
            integrals: quotients.iter().map(|f| f.integral() * correction).collect(),
            sizes: self
                .sizes
                .iter()
                .map(|p| p.iter().zip(&powers).map(|(size, power)| *size * *power).collect())
                .collect(),
        };
        majorant.values.iter().all(|value| value.is_finite()).then_some(majorant)
    }
}

/// Bounds at the edge of the disc, on the series with the absolute values of the coefficients.
pub(super) struct Majorant {
    /// Of 1/p.
    inverse: f64,
    /// Of each fₖ, and of the integral of fₖ/t.
    values: Vec<f64>,
    integrals: Vec<f64>,
    /// Of each term of each pₖ.
    sizes: Vec<Vec<Magnitude>>,
}

impl Majorant {
    /// The first index from which the bounds are of use, and the gain there, unless that is above `2^budget` for all.
    pub(super) fn start(&self, class: &Class, budget: usize) -> Option<(usize, Magnitude)> {
        let past_roots = 2.0 * class.gaps.iter().fold(0.0, |most: f64, gap| most.max(-gap)) + 4.0;
        let first = past_roots.min(1e15) as usize;
        let starts = std::iter::successors(Some(first), |start| (*start < budget).then_some(2 * start));
        let candidates = starts.map(|start| (start, self.gain(class, start)));
        // A later start costs more terms with radii, and a larger gain more bits in all of them.
        let cost = |(start, gain): &(usize, Magnitude)| gain.log2() + *start as f64 / 2.0;
        let within = candidates.filter(|(_, gain)| gain.top() <= budget as i64);
        within.min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    /// Bounds on `|(λ + n + S)ᵏ/Q(λ + n + S)|` from `n` on, for each k up to the order. Below the order, `n` times the
    /// bound is one for all the later products with the index too.
    ///
    /// Each factor of the numerator, and the index, is paired with one of Q. Such a quotient is monotone with the limit 1.
    fn symbol(&self, class: &Class, n: usize) -> Vec<Magnitude> {
        let (n, shift) = (n as f64, f64::from(u8::from(class.logarithms > 1)));
        let inverses =
            Vec::from_iter(class.gaps.iter().map(|gap| Magnitude::from(SAFETY / (n + gap - shift).max(0.0))));
        let size = class.exponent.upper() + Magnitude::from(n + shift);
        let bound = |k: usize| {
            // The index takes the first factor of Q that is left.
            let factor = |(i, inverse): (usize, &Magnitude)| match i.cmp(&k) {
                Ordering::Less => (size * *inverse).max(Magnitude::ONE),
                Ordering::Equal => inverse.max((SAFETY / n).into()),
                Ordering::Greater => *inverse,
            };
            inverses.iter().enumerate().map(factor).fold(Magnitude::ONE, |all, own| all * own)
        };
        (0..self.sizes.len()).map(bound).collect()
    }

    /// The factor by which an error in a term from `n` on can grow in the sum of all the terms.
    pub(super) fn gain(&self, class: &Class, n: usize) -> Magnitude {
        let symbol = self.symbol(class, n);
        let weighted = |parts: &[f64]| symbol.iter().zip(parts).map(|(c, part)| *c * (*part).into()).sum::<Magnitude>();
        let geometric = Magnitude::ONE.over(Magnitude::ONE.less(weighted(&self.values)));
        let exponential = (weighted(&self.integrals) * (n as f64).into()).exp();
        geometric.min(exponential) * self.inverse.into()
    }

    /// The limit of the gain.
    pub(super) fn last_gain(&self) -> Magnitude {
        self.inverse.into()
    }

    /// For each of the terms before an index from `n` on, the nearest first: how much residual a unit of it leaves.
    pub(super) fn residuals(&self, class: &Class, n: usize) -> Vec<Magnitude> {
        let symbol = self.symbol(class, n);
        let diagonal = |j: usize| symbol.iter().zip(&self.sizes).map(|(c, p)| *c * p[j]).sum::<Magnitude>();
        let mut residuals = Vec::from_iter((1..self.sizes[0].len()).map(diagonal));
        for i in (1..residuals.len()).rev() {
            residuals[i - 1] = residuals[i - 1] + residuals[i];
        }
        residuals
    }
}

/// Turns the bound for residuals up to the index `n` into one for the Taylor coefficient `k` at t = 1. It is Cauchy's
/// bound on the circle of radius δ = min(1/n, the margin), where `(1 + δ)ⁿ` is below 3.
pub(super) fn derivative_weight(n: usize, k: usize) -> Magnitude {
    Magnitude::from(n.max(MARGIN) as f64).pow(k) * 3.0.into()
}
