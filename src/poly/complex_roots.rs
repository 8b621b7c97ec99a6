//! The complex roots of a rational polynomial, in floating point.

use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::control::checkpoint;
use crate::poly::Polynomial;
use crate::rationals::Rationals;

/// Aberth's iteration on a monic, squarefree polynomial.
/// `None` if floats cannot hold its coefficients, or it does not settle.
pub(crate) fn complex_roots(p: &Polynomial<Rationals>) -> Option<Vec<Complex64>> {
    let float = |c: &BigRational| c.to_f64().filter(|float| float.is_normal() || c.is_zero());
    let c = p.coefficients().iter().map(float).collect::<Option<Vec<_>>>()?;
    let degree = p.deg() as f64;
    let start = |i: usize| {
        Complex64::from_polar(c[0].abs().powf(1.0 / degree), 0.4 + std::f64::consts::TAU * i as f64 / degree)
    };
    let mut roots: Vec<_> = (0..p.deg()).map(start).collect();
    // Outside the unit circle, the reversed polynomial keeps the powers from overflowing.
    let logarithmic_derivative = |z: Complex64| {
        let horner = |z: Complex64, c: &mut dyn Iterator<Item = &f64>| {
            c.fold([Complex64::ZERO; 2], |[value, slope], c| [value * z + c, slope * z + value])
        };
        let [value, slope] =
            if z.norm() <= 1.0 { horner(z, &mut c.iter().rev()) } else { horner(z.inv(), &mut c.iter()) };
        (value != Complex64::ZERO)
            .then(|| if z.norm() <= 1.0 { slope / value } else { (degree - slope / (value * z)) / z })
    };
    for _ in 0..200 {
        let mut settled = true;
        for i in 0..roots.len() {
            checkpoint();
            let repulsion: Complex64 = (0..roots.len()).filter(|&j| j != i).map(|j| (roots[i] - roots[j]).inv()).sum();
            let step = logarithmic_derivative(roots[i]).map_or(Complex64::ZERO, |pull| (pull - repulsion).finv());
            roots[i] -= step;
            settled &= step.norm() <= 1e-13 * roots[i].norm();
        }
        if settled {
            return Some(roots);
        }
    }
    None
}
