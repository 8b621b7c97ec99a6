//! Floating-point values of the higher functions and of integrals. The power series serve moderate arguments only.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::Function;
use super::numeric::{gamma, whole};

/// A sum whose terms are this much larger than its value has too few digits left.
const MOST_CANCELLATION: f64 = 1e6;
const MOST_TERMS: u32 = 20_000;

fn hyper_series(upper: &[Complex64], lower: &[Complex64], z: Complex64) -> Option<Complex64> {
    let (mut term, mut sum, mut largest) = (Complex64::ONE, Complex64::ONE, 1.0f64);
    let settled = upper.iter().chain(lower).map(|a| a.norm()).fold(0.0, f64::max);
    for n in (0..MOST_TERMS).map(f64::from) {
        let rising = |parameters: &[Complex64]| parameters.iter().map(|a| a + n).product::<Complex64>();
        term *= rising(upper) / rising(lower) * z / (n + 1.0);
        sum += term;
        largest = largest.max(term.norm());
        if term == Complex64::ZERO || (n > settled && term.norm() < 1e-18 * largest) {
            return (largest < MOST_CANCELLATION * sum.norm().max(1.0)).then_some(sum);
        }
    }
    None
}

/// The value at 0 of a function that is analytic near it but cannot be evaluated there: its mean on a circle.
fn mean_around(f: &dyn Fn(Complex64) -> Option<Complex64>) -> Option<Complex64> {
    const POINTS: u32 = 24;
    let point = |j| Complex64::from_polar(0.2, 2.0 * PI * (f64::from(j) + 0.5) / f64::from(POINTS));
    Some((0..POINTS).map(|j| f(point(j))).sum::<Option<Complex64>>()? / f64::from(POINTS))
}

fn reciprocal_gamma(z: Complex64) -> Option<Complex64> {
    if whole(z).is_some_and(|n| n <= 0) { Some(Complex64::ZERO) } else { gamma(z).map(|value| value.inv()) }
}

fn tricomi(a: Complex64, b: Complex64, z: Complex64) -> Option<Complex64> {
    if whole(b).is_some() {
        return mean_around(&|step| tricomi(a, b + step, z));
    }
    let first = gamma(1.0 - b)? * reciprocal_gamma(a - b + 1.0)? * hyper_series(&[a], &[b], z)?;
    let second = gamma(b - 1.0)? * reciprocal_gamma(a)? * hyper_series(&[a - b + 1.0], &[2.0 - b], z)?;
    difference(first, -second * z.powc(1.0 - b))
}

fn difference(a: Complex64, b: Complex64) -> Option<Complex64> {
    (a.norm() < MOST_CANCELLATION * (a - b).norm()).then_some(a - b)
}

fn hyper(upper: &[Complex64], lower: &[Complex64], z: Complex64) -> Option<Complex64> {
    match (upper, lower) {
        (&[a, b], []) => Some((-z.inv()).powc(a) * tricomi(a, a - b + 1.0, -z.inv())?),
        (&[a, b], &[c]) if z.re < 0.0 => Some((1.0 - z).powc(-a) * hyper_series(&[a, c - b], lower, z / (z - 1.0))?),
        _ => hyper_series(upper, lower, z),
    }
}

/// `J` for the sign -1, and `I` for 1.
fn bessel(order: Complex64, z: Complex64, sign: f64) -> Option<Complex64> {
    if let Some(n @ ..0) = whole(order) {
        return Some(bessel(-order, z, sign)? * sign.powi(n as i32));
    }
    let power = if order == Complex64::ZERO { Complex64::ONE } else { (z / 2.0).powc(order) };
    Some(power * reciprocal_gamma(order + 1.0)? * hyper_series(&[], &[order + 1.0], sign * z * z / 4.0)?)
}

/// `Y` for the sign -1, and `K` for 1.
fn second_bessel(order: Complex64, z: Complex64, sign: f64) -> Option<Complex64> {
    if whole(order).is_some() {
        return mean_around(&|step| second_bessel(order + step, z, sign));
    }
    let (plus, minus, angle) = (bessel(order, z, sign)?, bessel(-order, z, sign)?, order * PI);
    let above = if sign < 0.0 { plus * angle.cos() - minus } else { FRAC_PI_2 * difference(minus, plus)? };
    Some(above / angle.sin())
}

fn airy(function: &Function, z: Complex64) -> Option<Complex64> {
    let series = |thirds: f64| hyper_series(&[], &[(thirds / 3.0).into()], z.powi(3) / 9.0);
    let is_value = matches!(function, Function::AiryAi | Function::AiryBi);
    let [even, odd] =
        if is_value { [series(2.0)?, z * series(4.0)?] } else { [z * z / 2.0 * series(5.0)?, series(1.0)?] };
    let [even, odd] = [even * 0.355_028_053_887_817_2, odd * 0.258_819_403_792_806_8];
    match function {
        Function::AiryAi | Function::AiryAiPrime => difference(even, odd),
        _ => Some(3f64.sqrt() * (even + odd)),
    }
}

pub(super) fn value(function: &Function, arguments: &[Complex64]) -> Option<Complex64> {
    let [one, two, three_halves] = [1.0, 2.0, 1.5].map(Complex64::from);
    let error = |z: Complex64, square: Complex64| {
        let series = match square.re {
            0.0.. => hyper_series(&[one / 2.0], &[three_halves], square)?,
            _ => square.exp() * hyper_series(&[one], &[three_halves], -square)?,
        };
        Some(2.0 * z / PI.sqrt() * series)
    };
    match (function, arguments) {
        (Function::Erf, &[z]) => error(z, -z * z),
        (Function::Erfi, &[z]) => error(z, z * z),
        (Function::Ei, &[z]) => {
            let logarithm = if z.im == 0.0 { z.norm().ln().into() } else { z.ln() };
            Some(0.577_215_664_901_532_9 + logarithm + z * hyper_series(&[one, one], &[two, two], z)?)
        }
        (Function::AiryAi | Function::AiryBi | Function::AiryAiPrime | Function::AiryBiPrime, &[z]) => {
            airy(function, z)
        }
        (Function::BesselJ, &[order, z]) => bessel(order, z, -1.0),
        (Function::BesselI, &[order, z]) => bessel(order, z, 1.0),
        (Function::BesselY, &[order, z]) => second_bessel(order, z, -1.0),
        (Function::BesselK, &[order, z]) => second_bessel(order, z, 1.0),
        (Function::Hyper(upper), [parameters @ .., z]) => hyper(&parameters[..*upper], &parameters[*upper..], *z),
        _ => None,
    }
}

/// By the tanh-sinh rule, which allows mild singularities at the ends. `None` unless two step sizes agree.
pub(super) fn integral(
    f: &dyn Fn(Complex64) -> Option<Complex64>,
    from: Complex64,
    to: Complex64,
) -> Option<Complex64> {
    const STEP: f64 = 1.0 / 16.0;
    const STEPS: i32 = 48;
    let mut halves = [Complex64::ZERO; 2];
    for j in -STEPS..=STEPS {
        let t = f64::from(j) * STEP;
        let share = 1.0 / (1.0 + (-PI * t.sinh()).exp());
        let weight = PI * t.cosh() * share * (1.0 - share) * STEP;
        halves[j.rem_euclid(2) as usize] += f(from + (to - from) * share)? * weight * (to - from);
    }
    let [even, odd] = halves;
    ((even - odd).norm() <= 1e-6 * (even.norm() + odd.norm())).then_some(even + odd)
}
