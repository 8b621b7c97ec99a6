//! The roots of a polynomial, by Aberth's iteration, in discs that are proved to hold one each.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{ComplexBall, Magnitude, polynomial};
use crate::control::checkpoint;

/// Disjoint balls, each of which holds exactly one root of the polynomial with these coefficients, from the constant one
/// on. If all the coefficients are real, so are the balls of the real roots.
///
/// It is `None` if `bits` do not tell the roots apart, which they never do for a multiple one.
///
/// # Example: isolate the roots of x³ - x - 1
///
/// ```
/// use indicial::ball::{ComplexBall, isolate_roots};
///
/// let roots = isolate_roots(&[-1, -1, 0, 1].map(ComplexBall::from), 100).unwrap();
/// let real: Vec<_> = roots.iter().filter(|root| root.is_real()).collect();
/// assert_eq!(real[0].to_decimal(20).unwrap().real, "1.32471795724474602596");
/// assert_eq!((roots.len(), real.len()), (3, 1));
/// ```
pub fn isolate_roots(coefficients: &[ComplexBall], bits: usize) -> Option<Vec<ComplexBall>> {
    if coefficients.last()?.contains_zero() || !coefficients.iter().all(ComplexBall::is_finite) {
        return None;
    }
    if coefficients[0].is_zero() {
        let mut others = isolate_roots(&coefficients[1..], bits)?;
        others.push(ComplexBall::ZERO);
        return (others.iter().filter(|root| root.contains_zero()).count() == 1).then_some(others);
    }
    let mut roots = first_values(coefficients);
    let precisions = std::iter::successors(Some(bits.max(32)), |&bits| (bits > 160).then_some(bits / 2));
    let mut p = Vec::new();
    for precision in Vec::from_iter(precisions).into_iter().rev() {
        p = coefficients.iter().map(|c| c.with_bits(precision)).collect();
        roots.iter_mut().for_each(|root| *root = root.with_bits(precision).centre());
        refine(&p, &mut roots, precision);
    }
    certified(&p, roots)
}

/// Points on the circles that the Newton polygon gives, each as a float and a power of 2.
fn on_circles(sizes: &[f64]) -> Vec<(Complex64, i64)> {
    let (mut points, mut from) = (Vec::new(), 0);
    while from + 1 < sizes.len() {
        let slope = |to: &usize| (sizes[*to] - sizes[from].max(-1e15)) / (to - from) as f64;
        let to = (from + 1..sizes.len()).max_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(from + 1);
        let (size, count) = (-slope(&to), (to - from) as f64);
        let angle = |i: usize| 0.4 + from as f64 + TAU * i as f64 / count;
        points.extend((0..to - from).map(|i| (Complex64::from_polar(size.fract().exp2(), angle(i)), size as i64)));
        from = to;
    }
    points
}

fn first_values(coefficients: &[ComplexBall]) -> Vec<ComplexBall> {
    let sizes = Vec::from_iter(coefficients.iter().map(|c| c.upper().log2()));
    let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
    if sizes.iter().all(|size| size.is_infinite() || largest - size < 900.0) {
        let floats = Vec::from_iter(coefficients.iter().map(|c| c.shifted(-largest as i64).to_f64()));
        let (roots, _) = rough_roots(&floats);
        if roots.iter().all(|root| root.is_finite()) {
            // Floats may have merged two roots, which the iteration could not part.
            let apart = |(i, root): (usize, Complex64)| root * (1.0 + 1e-14 * Complex64::cis(i as f64 + 0.4));
            return roots.into_iter().enumerate().map(apart).map(ComplexBall::from_f64).collect();
        }
    }
    on_circles(&sizes).into_iter().map(|(z, exponent)| ComplexBall::from_f64(z).shifted(exponent)).collect()
}

/// The iteration in machine floats, for a constant term that is not 0, and whether it has settled.
pub(crate) fn rough_roots(c: &[Complex64]) -> (Vec<Complex64>, bool) {
    let starts = on_circles(&Vec::from_iter(c.iter().map(|c| c.norm().log2())));
    let mut roots = Vec::from_iter(starts.into_iter().map(|(z, exponent)| z * (exponent as f64).exp2()));
    let degree = roots.len() as f64;
    // Outside the unit circle, the reversed polynomial keeps the powers from overflowing.
    let logarithmic_derivative = |z: Complex64| {
        let horner = |z: Complex64, c: &mut dyn Iterator<Item = &Complex64>| {
            c.fold([Complex64::ZERO; 2], |[value, slope], c| [value * z + c, slope * z + value])
        };
        let [value, slope] =
            if z.norm() <= 1.0 { horner(z, &mut c.iter().rev()) } else { horner(z.finv(), &mut c.iter()) };
        let quotient = (value != Complex64::ZERO).then(|| slope.fdiv(value))?;
        Some(if z.norm() <= 1.0 { quotient } else { (degree - quotient.fdiv(z)).fdiv(z) })
    };
    for _ in 0..200 {
        let mut is_settled = true;
        for i in 0..roots.len() {
            checkpoint();
            let repulsion: Complex64 = (0..roots.len()).filter(|&j| j != i).map(|j| (roots[i] - roots[j]).inv()).sum();
            let step = logarithmic_derivative(roots[i]).map_or(Complex64::ZERO, |pull| (pull - repulsion).finv());
            roots[i] -= step;
            is_settled &= step.norm() <= 1e-13 * roots[i].norm();
        }
        if is_settled {
            return (roots, true);
        }
    }
    (roots, false)
}

/// The value at a root's approximation, with a radius that turns do not widen at every step of Horner's rule.
fn value_at(p: &[ComplexBall], z: &ComplexBall) -> ComplexBall {
    polynomial::powers(z, p.len()).iter().zip(p).map(|(power, c)| power * c).sum()
}

/// Moves each root until its value or its step is lost in the precision.
fn refine(p: &[ComplexBall], roots: &mut [ComplexBall], bits: usize) {
    let derivative = Vec::from_iter(p.iter().enumerate().skip(1).map(|(i, c)| c * ComplexBall::natural(i)));
    let mut pending = Vec::from_iter(0..roots.len());
    // Within a cluster, a sweep gains only a few bits.
    for _ in 0..bits + 50 {
        pending.retain(|&i| {
            let value = value_at(p, &roots[i]);
            if value.contains_zero() {
                return false;
            }
            let others = roots.iter().map(|other| (&roots[i] - other).with_bits(64)).filter(|gap| !gap.contains_zero());
            let repulsion: ComplexBall = others.map(|gap| ComplexBall::ONE / gap).sum();
            let slope = value_at(&derivative, &roots[i]) - &value * repulsion.centre();
            let step = (value.centre() / slope.centre()).centre();
            roots[i] = (&roots[i] - &step).centre();
            step.upper() > roots[i].upper().shifted(8 - bits as i64)
        });
    }
}

/// By Gershgorin's theorem, the discs of radius `n·|p(zᵢ)/(pₙ·∏(zᵢ - zⱼ))|` hold one root each if they are disjoint.
fn certified(p: &[ComplexBall], roots: Vec<ComplexBall>) -> Option<Vec<ComplexBall>> {
    let degree = roots.len();
    let distances = |i: usize| Vec::from_iter(roots.iter().map(|other| (&roots[i] - other).lower()));
    let distances = Vec::from_iter((0..degree).map(distances));
    let radius = |i: usize| {
        let slope = (0..degree).filter(|&j| j != i).fold(p[degree].lower(), |all, j| all.times_down(distances[i][j]));
        (value_at(p, &roots[i]).upper() * Magnitude::from(degree as f64)).over(slope)
    };
    let radii = Vec::from_iter((0..degree).map(radius));
    // With this margin the squares are disjoint too, and so are the discs when they are mirrored in an axis that they meet.
    let are_apart = |i: usize| (0..i).all(|j| (radii[i] + radii[j]).shifted(2) < distances[i][j]);
    let is_real = p.iter().all(ComplexBall::is_real);
    let ball = |(root, radius): (&ComplexBall, &Magnitude)| {
        let ball = root.widened(*radius);
        let meets_axis = ball.im.contains_zero();
        ball.real_if(is_real && meets_axis)
    };
    (0..degree).all(are_apart).then(|| roots.iter().zip(&radii).map(ball).collect())
}
