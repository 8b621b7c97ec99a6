//! The integers modulo a prime as a field, with its hooks on the kernels of this module.

use num_bigint::BigInt;

use super::{Kernels, Points, division, elimination, gcd, points, product, shift};
use crate::control::checkpoint;
use crate::field::{Field, FieldExt, PrimeField, Sum, generic};
use crate::integer::{Int, Integer};

/// Below this length, setting up a kernel costs more than it saves.
const KERNEL_FROM: usize = 12;

impl Field for PrimeField {
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.modulus()))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let difference = a.wrapping_sub(*b);
        difference.min(difference.wrapping_add(self.modulus()))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.product(*a, *b)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        checkpoint();
        let (mut previous, mut current) = ((self.modulus(), 0_i64), (*a, 1_i64));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) =
                (current, (previous.0 - quotient * current.0, previous.1 - quotient as i64 * current.1));
        }
        (current.0 == 1).then(|| self.integer(current.1))
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    #[inline]
    fn characteristic(&self) -> u64 {
        self.modulus()
    }

    #[inline]
    fn integer(&self, n: i64) -> u64 {
        let magnitude =
            if n.unsigned_abs() < self.modulus() { n.unsigned_abs() } else { self.reduce(0, n.unsigned_abs()) };
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    fn big_integer(&self, n: &BigInt) -> u64 {
        self.residue(&Int::from_big(n))
    }

    /// Sums in three words and reduces once.
    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.settle(pairs.fold(Sum::of(0), |sum, (a, b)| sum.plus(*a, *b)))
    }

    fn subtract_multiple(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        if target.len().min(source.len()) < 2 * KERNEL_FROM {
            return generic::subtract_multiple(self, target, factor, source);
        }
        Kernels::new(self).add_multiple(target, self.neg(factor), source);
    }

    fn poly_dot(&self, pairs: &[[&[u64]; 2]]) -> Vec<u64> {
        product::dot(self, pairs)
    }

    fn poly_div_rem(&self, a: &[u64], b: &[u64]) -> [Vec<u64>; 2] {
        division::div_rem(self, a, b)
    }

    fn poly_gcd(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        gcd::gcd(&Kernels::new(self), a, b)
    }

    fn poly_shift(&self, a: &[u64], offset: &u64) -> Vec<u64> {
        const PRODUCT_FROM: usize = 100;
        if a.len() < KERNEL_FROM {
            return generic::poly_shift(self, a, offset);
        }
        if a.len() >= PRODUCT_FROM {
            return shift::shift(self, a, *offset);
        }
        let mut shifted = a.to_vec();
        Kernels::new(self).shift(&mut shifted, *offset);
        shifted
    }

    fn poly_values(&self, a: &[u64], points: &[u64]) -> Vec<u64> {
        /// Up to this length times the speed of the kernels, Horner's rule beats building the tree.
        const TREE_FROM: usize = 1_000;
        let (kernels, shorter) = (Kernels::new(self), a.len().min(points.len()));
        if shorter < KERNEL_FROM {
            return generic::poly_values(self, a, points);
        }
        if shorter < TREE_FROM * kernels.speed() {
            return points.chunks(256).flat_map(|points| points::horner(&kernels, a, points)).collect();
        }
        points.chunks(a.len()).flat_map(|points| Points::new(self, points.to_vec()).evaluate(a)).collect()
    }

    fn poly_through(&self, points: &[u64], values: &[u64]) -> Option<Vec<u64>> {
        if points.len() < KERNEL_FROM {
            return generic::poly_through(self, points, values);
        }
        Some(self.trimmed(Points::new(self, points.to_vec()).interpolate(values)?))
    }

    fn kernel(&self, rows: &[Vec<u64>], columns: usize) -> Vec<Vec<u64>> {
        let mut rows = rows.to_vec();
        let pivots = elimination::echelon(self, &mut rows, columns);
        generic::kernel_of_echelon(self, &rows, &pivots, columns)
    }
}
