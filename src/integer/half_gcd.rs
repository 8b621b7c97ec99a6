//! The gcd of long integers in less than quadratic time, after Schönhage. `dashu` has only Lehmer's algorithm, which
//! takes minutes on millions of bits and cannot be stopped meanwhile.
//!
//! Every step is a matrix of determinant ±1, so the gcd is kept even where the top bits suggest a wrong quotient.

use dashu_int::IBig;
use dashu_int::ops::{DivRem, Gcd, UnsignedAbs};

use super::Integer;

/// Below this many bits, Lehmer's algorithm is the faster one.
pub(super) const FROM_BITS: usize = 200_000;

type Row = [IBig; 2];

/// Two numbers with the larger one first, and the rows that gave them from the original pair.
struct Pair {
    values: Row,
    /// `None` if nobody asks for them.
    rows: Option<[Row; 2]>,
}

fn combine([a, b]: &Row, x: &IBig, y: &IBig) -> IBig {
    let mut sum = a.times(x);
    sum.add_product(b, y);
    sum
}

fn identity() -> [Row; 2] {
    [[IBig::ONE, IBig::ZERO], [IBig::ZERO, IBig::ONE]]
}

impl Pair {
    fn put_in_order(&mut self) {
        for i in 0..2 {
            if self.values[i].is_negative() {
                self.values[i].negate();
                self.rows.iter_mut().flat_map(|rows| &mut rows[i]).for_each(Integer::negate);
            }
        }
        if self.values[0] < self.values[1] {
            self.values.swap(0, 1);
            self.rows.iter_mut().for_each(|rows| rows.swap(0, 1));
        }
    }

    fn divide(&mut self) {
        let (quotient, remainder) = DivRem::div_rem(&self.values[0], &self.values[1]);
        self.values[0] = remainder;
        if let Some([first, second]) = &mut self.rows {
            first.iter_mut().zip(&*second).for_each(|(a, b)| *a -= quotient.times(b));
        }
        self.put_in_order();
    }

    /// Removes about `kept/2` bits, by the steps that halve the top `kept` bits; or divides, if those show none.
    fn shorten(&mut self, kept: usize) {
        let before = self.values[0].bits();
        let cut = before - kept;
        let tops = self.values.each_ref().map(|value| value >> cut);
        let lows = [0, 1].map(|i| &self.values[i] - (&tops[i] << cut));
        let (tops, steps) = halve(tops);
        self.values = [0, 1].map(|i| (&tops[i] << cut) + combine(&steps[i], &lows[0], &lows[1]));
        if let Some(rows) = &mut self.rows {
            *rows = steps.each_ref().map(|step| [0, 1].map(|j| combine(step, &rows[0][j], &rows[1][j])));
        }
        self.put_in_order();
        if self.values[0].bits() >= before && !self.values[1].is_zero() {
            self.divide();
        }
    }
}

/// Euclid's steps until the smaller number has half the bits that the larger one had, and their product.
fn halve(values: Row) -> (Row, [Row; 2]) {
    let length = values[0].bits();
    let goal = length / 2 + 1;
    if let [Ok(mut a), Ok(mut b)] = values.each_ref().map(i128::try_from) {
        let mut rows = [[1_i128, 0], [0, 1]];
        while b >> goal != 0 {
            let quotient = a / b;
            (a, b) = (b, a - quotient * b);
            rows = [rows[1], [0, 1].map(|j| rows[0][j] - quotient * rows[1][j])];
        }
        return ([a.into(), b.into()], rows.map(|row| row.map(IBig::from)));
    }
    let mut pair = Pair { values, rows: Some(identity()) };
    while pair.values[1].bits() > goal {
        let left = pair.values[0].bits() - goal;
        pair.shorten((2 * left + 2).min(length / 2 + 32).min(pair.values[0].bits()));
    }
    (pair.values, pair.rows.unwrap_or_else(identity))
}

pub(super) fn gcd(a: &IBig, b: &IBig, from_bits: usize) -> IBig {
    let mut pair = Pair { values: [a.clone(), b.clone()], rows: None };
    pair.put_in_order();
    while pair.values[1].bits() > from_bits {
        pair.shorten(pair.values[0].bits() / 2);
    }
    let [a, b] = pair.values;
    if b.is_zero() { a } else { a.unsigned_abs().gcd(b.unsigned_abs()).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_lehmer() {
        let number = |base: usize, exponent: usize| IBig::from(base).pow(exponent) + IBig::from(exponent);
        let fibonacci = (0..9_000).fold([IBig::ONE, IBig::ZERO], |[a, b], _| [&a + b, a]);
        let mut pairs =
            vec![fibonacci, [IBig::ONE << 5_000, (IBig::ONE << 5_000) - IBig::ONE], [number(3, 999), number(3, 999)]];
        for i in 1..150 {
            let common = number(7, i * i % 700);
            pairs.push([number(3, 37 * i) * &common, -number(5, 997 * i % 3_000) * common]);
        }
        for [a, b] in &pairs {
            assert_eq!(gcd(a, b, 64), Gcd::gcd(a, b).into());
        }
        let [a, b] = [number(3, 140_000), number(5, 100_000)].map(|n| n * number(7, 9_000));
        assert!(b.bits() > FROM_BITS && Integer::gcd(&a, &b) == Gcd::gcd(&a, &b).into());
    }
}
