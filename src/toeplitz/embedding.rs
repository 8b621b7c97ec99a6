//! Proved bounds on the absolute values of algebraic numbers, in each complex embedding.
//!
//! Floats suggest where the roots of a minimal polynomial lie. Every bound is then derived in exact arithmetic.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::poly::algebraic::minimal_polynomial;
use crate::poly::complex_roots::complex_roots;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// Roots and bounds are multiples of `2^-BITS`.
const BITS: usize = 256;
/// Enough to get from the precision of floats to `BITS`.
const NEWTON_STEPS: usize = 3;

/// Numbers as polynomials in one algebraic number.
pub(super) struct AlgebraicNumbers {
    minimal: Polynomial<Rationals>,
    numbers: Vec<Polynomial<Rationals>>,
}

impl AlgebraicNumbers {
    /// `None` if the numbers are not found to be algebraic.
    pub(super) fn new<K: IntegerRoots>(k: &K, numbers: &[K::Element]) -> Option<Self> {
        // The field's generators are only a hint: their minimal polynomials tend to suit floats better.
        let generators = k.generators().into_iter().map(|(_, generator)| generator);
        let algebraic: Vec<_> = generators.filter(|generator| minimal_polynomial(k, generator).is_some()).collect();
        [&algebraic[..], numbers].into_iter().find_map(|ingredients| {
            let candidates = (1..=4).map(|weight| k.horner(ingredients, &k.integer(weight)));
            candidates
                .map_while(|theta| Some((minimal_polynomial(k, &theta)?, theta)))
                .find_map(|(minimal, theta)| Self::in_powers_of(k, numbers, &theta, minimal))
        })
    }

    fn in_powers_of<K: IntegerRoots>(
        k: &K,
        numbers: &[K::Element],
        theta: &K::Element,
        minimal: Polynomial<Rationals>,
    ) -> Option<Self> {
        let powers = k.powers(theta, minimal.deg());
        let express = |number: &K::Element| {
            let mut rows = k.components(&[&powers[..], std::slice::from_ref(number)].concat());
            let right: Vec<_> = rows.iter_mut().filter_map(Vec::pop).collect();
            Some(Polynomial::new(&Rationals, matrix::solve(&Rationals, &rows, &right, powers.len())?))
        };
        Some(Self { numbers: numbers.iter().map(express).collect::<Option<_>>()?, minimal })
    }

    /// For each embedding that floats can locate, up to conjugation, upper bounds on the absolute values.
    pub(super) fn bounds(&self) -> impl Iterator<Item = Vec<BigRational>> {
        let roots = complex_roots(&self.minimal).unwrap_or_default();
        roots.into_iter().filter(|root| root.im >= -1e-9 * root.norm()).filter_map(|root| self.bounds_near(root))
    }

    fn bounds_near(&self, guess: Complex64) -> Option<Vec<BigRational>> {
        let mut centre = on_grid(&Complex::new(BigRational::from_float(guess.re)?, BigRational::from_float(guess.im)?));
        for _ in 0..NEWTON_STEPS {
            centre = &centre - on_grid(&self.newton_step(&centre)?);
        }
        // p'/p is the sum of 1/(z - root), so some root is within the degree times |p/p'| of z.
        let radius = absolute_bound(&self.newton_step(&centre)?) * BigInt::from(self.minimal.deg());
        let farthest = (absolute_bound(&value(&Polynomial::x(&Rationals), &centre)) + &radius).ceil();
        let bound = |number: &Polynomial<Rationals>| {
            let steepest = number.map(&Rationals, Signed::abs).derivative().evaluate(&farthest);
            absolute_bound(&value(number, &centre)) + steepest * &radius
        };
        Some(self.numbers.iter().map(bound).collect())
    }

    fn newton_step(&self, point: &Complex<BigInt>) -> Option<Complex<BigRational>> {
        let slope = value(&self.minimal.derivative(), point);
        (!slope.is_zero()).then(|| value(&self.minimal, point) / slope)
    }
}

/// A point near `z`, in units of `2^-BITS`.
fn on_grid(z: &Complex<BigRational>) -> Complex<BigInt> {
    let scaled = |part: &BigRational| (part.numer() << BITS) / part.denom();
    Complex::new(scaled(&z.re), scaled(&z.im))
}

/// The exact value at a point that is given in units of `2^-BITS`.
fn value(p: &Polynomial<Rationals>, point: &Complex<BigInt>) -> Complex<BigRational> {
    let mut whole = p.coefficients().to_vec();
    let content = Rationals.make_primitive(&mut whole);
    let terms = whole.iter().rev().enumerate().map(|(i, c)| c.numer() << (BITS * i));
    let sum = terms.fold(Complex::<BigInt>::zero(), |sum, term| sum * point + term);
    let unit = Rationals.quotient(&content, &(BigInt::one() << (BITS * p.deg())).into());
    Complex::new(Rationals.mul(&sum.re.into(), &unit), Rationals.mul(&sum.im.into(), &unit))
}

/// A number just above `|z|`.
fn absolute_bound(z: &Complex<BigRational>) -> BigRational {
    let near = on_grid(z);
    // Cutting off moves the point by less than √2 units, and the root by less than 1.
    BigRational::new(near.norm_sqr().sqrt() + 3, BigInt::one() << BITS)
}
