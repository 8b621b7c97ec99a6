//! The order in which SymPy's `CRootOf` counts the roots of a polynomial.
//!
//! The real roots come first, rising. For the others, a rectangle over the real axis is halved along its longer side
//! until each root is alone. They follow in the order of these rectangles' lower left corners, each after its conjugate.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::control::checkpoint;
use crate::poly::Polynomial;
use crate::rationals::Rationals;

/// The real and the imaginary part.
pub(super) type Point = [BigRational; 2];

/// Larger prime factors of a scale are found only if there is one alone.
const LARGEST_TRIAL: u32 = 10_000;

/// The greatest integer by which the roots can be divided so that the coefficients stay integers, where SymPy does so.
fn scale(coefficients: &[BigInt]) -> BigInt {
    let (degree, lower) = (coefficients.len() - 1, &coefficients[..coefficients.len() - 1]);
    if coefficients[degree].abs() >= lower[0].abs() {
        return BigInt::one();
    }
    if lower[1..].iter().all(Zero::is_zero) {
        let root = lower[0].abs().nth_root(degree as u32);
        return if root.pow(degree as u32) == lower[0].abs() { root } else { BigInt::one() };
    }
    let fits =
        |scale: &BigInt| lower.iter().enumerate().all(|(i, c)| c.is_multiple_of(&scale.pow((degree - i) as u32)));
    let (mut rest, mut scale) = (lower.iter().fold(BigInt::zero(), |gcd, c| gcd.gcd(c)), BigInt::one());
    for trial in (2..=LARGEST_TRIAL).map(BigInt::from) {
        if rest.is_one() {
            break;
        }
        while rest.is_multiple_of(&trial) {
            rest /= &trial;
            scale = Some(&scale * &trial).filter(fits).unwrap_or(scale);
        }
    }
    Some(&scale * rest).filter(fits).unwrap_or(scale)
}

/// The height of the first rectangle, which is half its width.
fn bound(p: &Polynomial<Rationals>) -> BigRational {
    let coefficients: Vec<_> = p.clone().primitive().iter().map(BigRational::to_integer).collect();
    let (scale, degree) = (scale(&coefficients), p.deg());
    let scaled = coefficients.iter().enumerate().map(|(i, c)| c.abs() / scale.pow((degree - i) as u32));
    BigRational::new(scaled.max().unwrap_or_default() * &scale * 2, coefficients[degree].abs())
}

/// For each index of `CRootOf`, the position among `roots` of that root or, if the flag is set, of its conjugate. The
/// roots have about `bits` correct bits, and it is `None` if these cannot tell them apart.
pub(super) fn arrange(p: &Polynomial<Rationals>, roots: &[Point], bits: usize) -> Option<Vec<(usize, bool)>> {
    let errors: Vec<_> = roots.iter().map(|[x, y]| (x.abs() + y.abs()) / (BigInt::one() << bits)).collect();
    let mut real: Vec<_> = (0..roots.len()).filter(|&i| roots[i][1].abs() <= errors[i]).collect();
    real.sort_by_key(|&i| &roots[i][0]);
    let upper: Vec<_> = (0..roots.len()).filter(|&i| roots[i][1] > errors[i]).collect();
    let height = bound(p);
    let mut pending = vec![([-&height, BigRational::zero()], [&height + &height, height], upper)];
    let mut isolated = Vec::new();
    while let Some((corner, mut size, inside)) = pending.pop() {
        checkpoint();
        match inside[..] {
            [] => {}
            [only] => isolated.push((corner, only)),
            [first, ..] if size[0] < errors[first] => return None,
            _ => {
                let axis = usize::from(size[0] <= size[1]);
                size[axis] /= BigInt::from(2);
                let mut middle = corner.clone();
                middle[axis] += &size[axis];
                // A root on the line belongs to the upper or the right half.
                let (near, far) = inside.into_iter().partition(|&i| &roots[i][axis] + &errors[i] < middle[axis]);
                pending.extend([(corner, size.clone(), near), (middle, size, far)]);
            }
        }
    }
    isolated.sort();
    let pairs = isolated.into_iter().flat_map(|(_, i)| [(i, true), (i, false)]);
    Some(real.into_iter().map(|i| (i, false)).chain(pairs).collect::<Vec<_>>()).filter(|all| all.len() == roots.len())
}
