//! The complex roots of a rational polynomial, in floating point or in balls.

use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::ball::{Ball, ComplexBall, isolate_roots, rough_roots};
use crate::poly::Polynomial;
use crate::rationals::Rationals;

/// For a monic, squarefree polynomial. `None` if floats cannot hold its coefficients, or the iteration does not settle.
pub(crate) fn complex_roots(p: &Polynomial<Rationals>) -> Option<Vec<Complex64>> {
    let float = |c: &BigRational| c.to_f64().filter(|float| float.is_normal() || c.is_zero()).map(Complex64::from);
    let (roots, is_settled) = rough_roots(&p.iter().map(float).collect::<Option<Vec<_>>>()?);
    is_settled.then_some(roots)
}

/// For a squarefree polynomial. `None` if the precision does not tell its roots apart.
pub(crate) fn isolated_roots(p: &Polynomial<Rationals>, bits: usize) -> Option<Vec<ComplexBall>> {
    isolate_roots(&Vec::from_iter(p.clone().primitive().iter().map(|c| Ball::from(c.numer()).into())), bits)
}
