//! An equation at a point, as the recurrence that it induces on series with logarithms.

use super::point::Point;
use crate::ball::{ComplexBall, polynomial};

/// An equation with polynomial coefficients, which are exact integers if they can be.
#[derive(Clone)]
pub(super) struct BallEquation {
    /// The coefficient of each derivative, and then the right side.
    pub(super) polynomials: Vec<Vec<ComplexBall>>,
}

impl BallEquation {
    pub(super) fn order(&self) -> usize {
        self.polynomials.len() - 2
    }

    pub(super) fn is_exact(&self) -> bool {
        self.polynomials.iter().flatten().all(ComplexBall::is_exact)
    }

    /// At an ordinary point.
    pub(super) fn at(&self, centre: &Point) -> Local {
        Local::new(centre.translate(&self.polynomials))
    }
}

/// `Σ diagonals[j](θ)·uʲ·y = u^increment·right(u)`, where u is the local variable and θ is `u·d/du`.
pub(super) struct Local {
    pub(super) diagonals: Vec<Vec<ComplexBall>>,
    right: Vec<ComplexBall>,
    increment: i64,
}

/// The exponents that differ by integers, whose series are summed together.
#[derive(Clone)]
pub(super) struct Class {
    /// The least of them.
    pub(super) exponent: Point,
    pub(super) roots: Vec<Root>,
    /// A bound on the number of powers of the logarithm, the 0th included.
    pub(super) logarithms: usize,
    /// The exponent, if it is an integer and so belongs to the right side.
    pub(super) integer: Option<i64>,
    /// Lower bounds on the real part of the exponent less each root of the indicial polynomial, rising.
    pub(super) gaps: Vec<f64>,
}

/// A root of the indicial polynomial, at which as many coefficients are free as its multiplicity says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    /// Its distance from the least exponent of the class.
    pub(super) offset: usize,
    pub(super) multiplicity: usize,
    /// The place of its first solution in the basis.
    pub(super) position: usize,
}

impl Class {
    /// The places of its members in the basis.
    pub(super) fn positions(&self) -> impl Iterator<Item = usize> {
        self.roots.iter().flat_map(|root| root.position..root.position + root.multiplicity)
    }

    pub(super) fn ordinary(order: usize) -> Self {
        Self {
            exponent: ComplexBall::ZERO.into(),
            roots: (0..order).map(|offset| Root { offset, multiplicity: 1, position: offset }).collect(),
            logarithms: 1,
            integer: Some(0),
            gaps: (0..order).rev().map(|root| -(root as f64)).collect(),
        }
    }
}

/// `Σ polynomials[j](n + S)·u(n - j) = right[n]` for the terms `u(n)` of a class at one point, where S lowers the power of
/// the logarithm.
pub(super) struct Recurrence {
    pub(super) polynomials: Vec<Vec<ComplexBall>>,
    pub(super) right: Vec<ComplexBall>,
}

impl Recurrence {
    /// How many earlier terms it needs.
    pub(super) fn span(&self) -> usize {
        self.polynomials.len() - 1
    }
}

/// `Σ weights[k]·(X - shift)·(X - shift - 1)·…`, with `k` factors in each product.
fn in_powers(weights: Vec<ComplexBall>, shift: usize) -> Vec<ComplexBall> {
    let mut p = weights;
    for done in (0..p.len()).rev() {
        let root = ComplexBall::natural(shift + done);
        for i in done..p.len() - 1 {
            p[i] = &p[i] - &p[i + 1] * &root;
        }
    }
    p
}

impl Local {
    /// At 0, which is at worst a regular singular point. Coefficients that vanish there do so exactly.
    pub(super) fn new(mut polynomials: Vec<Vec<ComplexBall>>) -> Self {
        let right = polynomials.pop().unwrap_or_default();
        let order = polynomials.len() - 1;
        let valuation = polynomials[order].iter().take_while(|c| c.is_zero()).count();
        let increment = order as i64 - valuation as i64;
        let power = |k: usize, j: usize| usize::try_from((j + k) as i64 - increment).ok();
        let weights = |j: usize| {
            let weight = |(k, p): (usize, &Vec<ComplexBall>)| power(k, j).and_then(|i| p.get(i)).cloned();
            polynomials.iter().enumerate().map(|term| weight(term).unwrap_or(ComplexBall::ZERO)).collect()
        };
        let reach = polynomials.iter().enumerate().filter(|(_, p)| !p.is_empty());
        let count = reach.map(|(k, p)| p.len() as i64 - k as i64 + increment).max().unwrap_or(1) as usize;
        Self { diagonals: (0..count).map(|j| in_powers(weights(j), j)).collect(), right, increment }
    }

    pub(super) fn order(&self) -> usize {
        self.diagonals[0].len() - 1
    }

    /// The recurrence for the terms of a class's series at `u = step`.
    pub(super) fn recurrence(&self, class: &Class, step: &Point, bits: usize) -> Recurrence {
        // A constant beside the diagonals shows the factor that clears the exponent's denominator.
        let mut polynomials = class.exponent.translate(&[&self.diagonals[..], &[vec![ComplexBall::ONE]]].concat());
        let factor = polynomials.pop().map_or(ComplexBall::ONE, |mut constant| constant.remove(0));
        let [above, below] = [&step.numerator, &step.denominator].map(|z| polynomial::powers(z, polynomials.len()));
        for ((p, above), below) in polynomials.iter_mut().zip(&above).zip(below.iter().rev()) {
            let weight = above * below;
            p.iter_mut().for_each(|c| *c = &*c * &weight);
        }
        let Some(whole) = class.integer.filter(|_| !self.right.is_empty()) else {
            return Recurrence { polynomials, right: Vec::new() };
        };
        let (factor, first) = (factor * &below[below.len() - 1], self.increment - whole);
        let powers = polynomial::powers(&step.value(bits), (first + self.right.len() as i64) as usize);
        let term = |(n, power): (i64, ComplexBall)| match usize::try_from(n - first) {
            Ok(i) => &self.right[i] * &factor * power,
            Err(_) => ComplexBall::ZERO,
        };
        Recurrence { polynomials, right: (0..).zip(powers).map(term).collect() }
    }
}
