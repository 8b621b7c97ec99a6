//! The hooks of a prime field against their defaults, at sizes that reach each method.

use indicial::prelude::*;

use crate::common::*;

/// A prime field with its required methods only.
#[derive(Clone, Debug, PartialEq)]
struct Plain(PrimeField);

impl Field for Plain {
    type Element = u64;
    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b) % self.0.characteristic()
    }
    fn neg(&self, a: &u64) -> u64 {
        self.0.neg(a)
    }
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        (*a as u128 * *b as u128 % self.0.characteristic() as u128) as u64
    }
    fn inverse(&self, a: &u64) -> Option<u64> {
        self.0.inverse(a)
    }
    fn format(&self, a: &u64) -> String {
        a.to_string()
    }
}

/// They need one, two and three primes for a transform, or have their own. The last suits no vector instruction.
fn fields() -> [PrimeField; 5] {
    [2, 1_000_000_007, (1 << 50) - 27, (1 << 50) - (7 << 26) + 1, (1 << 63) - 25].map(|p| PrimeField::new(p).unwrap())
}

fn residues(k: &PrimeField, dice: &mut Dice, count: usize) -> Vec<u64> {
    (0..count).map(|_| dice.word() % k.characteristic()).collect()
}

fn monic(k: &PrimeField, dice: &mut Dice, length: usize) -> Vec<u64> {
    [residues(k, dice, length - 1), vec![1]].concat()
}

#[test]
fn products_and_quotients_agree_with_the_defaults() {
    for (k, seed) in fields().into_iter().zip(0..) {
        let (plain, mut dice) = (Plain(k), Dice::new(seed));
        for (m, n) in [(3, 40), (100, 130), (20, 900), (512, 513), (540, 530), (1_000, 420)] {
            let (a, b, low) = (monic(&k, &mut dice, m), monic(&k, &mut dice, n), monic(&k, &mut dice, n - 1));
            let dividend = plain.poly_dot(&[[&a, &b], [&low, &[1]]]);
            assert!(k.poly_dot(&[[&a, &b], [&low, &[1]]]) == dividend, "{k:?}, lengths {m} and {n}");
            assert!(k.poly_div_rem(&dividend, &b) == [a, low], "{k:?}, lengths {m} and {n}");
        }
        let largest = vec![k.neg(&1); 1_500];
        let triangle = (0..2_999).map(|n| k.integer(1_500 - (n - 1_499_i64).abs()));
        assert!(k.poly_dot(&[[&largest, &largest]]).into_iter().eq(triangle), "{k:?}");
    }
}

#[test]
fn the_half_gcd_finds_what_is_planted() {
    for (k, seed) in fields().into_iter().zip(0..) {
        let mut dice = Dice::new(seed);
        // Running Euclid's algorithm backwards gives a known gcd, and quotients of any degree on the way.
        let common = Polynomial::new(&k, monic(&k, &mut dice, 37));
        let mut pair = [common.clone(), Polynomial::zero(&k)];
        while pair[0].coefficients().len() < 2_300 {
            let length = dice.pick(&[2, 2, 2, 2, 2, 2, 3, 4, 11, 130]);
            pair = [Polynomial::new(&k, monic(&k, &mut dice, length)) * &pair[0] + &pair[1], pair[0].clone()];
        }
        assert_eq!(pair[0].gcd(&pair[1]), common, "{k:?}");
    }
}

#[test]
fn evaluation_interpolation_and_shifts_agree_with_the_defaults() {
    for (k, seed) in fields().into_iter().zip(0..).skip(1) {
        let (plain, mut dice) = (Plain(k), Dice::new(seed));
        for length in [13, 65, 300, 1_100] {
            let (a, points) = (monic(&k, &mut dice, length), Vec::from_iter((1..=length as u64).map(|i| i * i)));
            let values = k.poly_values(&a, &points);
            assert!(values == plain.poly_values(&a, &points), "{k:?}, length {length}");
            assert!(k.poly_through(&points, &values) == Some(a.clone()), "{k:?}, length {length}");
            let moved: Vec<_> = points.iter().map(|point| k.sub(point, &5)).collect();
            assert!(k.poly_values(&k.poly_shift(&a, &5), &moved) == values, "{k:?}, length {length}");
        }
        assert!(Polynomial::interpolate(&k, &[Vec::from_iter(0..99), vec![7]].concat(), &[1; 100]).is_err());
    }
}

#[test]
fn elimination_in_panels_agrees_with_the_default() {
    for (k, seed) in fields().into_iter().zip(0..) {
        let (plain, mut dice) = (Plain(k), Dice::new(seed));
        for (height, width) in [(0, 3), (40, 20), (25, 400), (134, 140)] {
            let mut rows: Vec<_> = (0..height).map(|_| residues(&k, &mut dice, width)).collect();
            // Dependent columns, also at the edges of panels, and a dependent row.
            for row in &mut rows {
                [1, 15, 16, 127].into_iter().filter(|&j| j < width).for_each(|j| row[j] = k.add(&row[0], &row[j - 1]));
            }
            rows.extend(rows.first().cloned());
            assert!(k.kernel(&rows, width) == plain.kernel(&rows, width), "{k:?}, {height} by {width}");
        }
    }
}

#[test]
fn shifts_of_a_degree_above_the_prime_agree_with_the_default() {
    for (p, length) in [(2, 1_025), (3, 100), (7, 700), (101, 101), (101, 102), (127, 1_000)] {
        let k = PrimeField::new(p).unwrap();
        let (a, offset) = (monic(&k, &mut Dice::new(p), length), p / 2);
        assert!(k.poly_shift(&a, &offset) == Plain(k).poly_shift(&a, &offset), "{p}, length {length}");
    }
}
