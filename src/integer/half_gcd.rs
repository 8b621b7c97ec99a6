//! Euclid's algorithm on long integers in less than quadratic time, after Schönhage. It serves rational
//! reconstruction, and the gcd where the library has only Lehmer's algorithm, which takes minutes on millions of bits
//! and cannot be stopped meanwhile.
//!
//! Every step is a matrix of determinant ±1, so the gcd is kept even where the top bits suggest a wrong quotient.

use super::Integer;

type Row<Z> = [Z; 2];

/// Two numbers with the larger one first, and the rows that gave them from the original pair.
struct Pair<Z> {
    values: Row<Z>,
    /// `None` if nobody asks for them.
    rows: Option<[Row<Z>; 2]>,
}

fn combine<Z: Integer>([a, b]: &Row<Z>, x: &Z, y: &Z) -> Z {
    let mut sum = a.times(x);
    sum.add_product(b, y);
    sum
}

fn identity<Z: Integer>() -> [Row<Z>; 2] {
    [[1, 0], [0, 1]].map(|row| row.map(Z::from))
}

impl<Z: Integer> Pair<Z> {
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
        let (quotient, remainder) = self.values[0].div_rem(&self.values[1]);
        self.values[0] = remainder;
        if let Some([first, second]) = &mut self.rows {
            first.iter_mut().zip(&*second).for_each(|(a, b)| a.sub_in(&quotient.times(b)));
        }
        self.put_in_order();
    }

    /// Removes about `kept/2` bits, by the steps that halve the top `kept` bits; or divides, if those show none.
    fn shorten(&mut self, kept: usize) {
        let before = self.values[0].bits();
        let cut = before - kept;
        let tops = self.values.each_ref().map(|value| value.shifted_right(cut));
        let mut lows = self.values.clone();
        lows.iter_mut().zip(&tops).for_each(|(low, top)| low.sub_in(&top.shifted_left(cut)));
        let (tops, steps) = halve(tops);
        self.values = steps.each_ref().map(|step| combine(step, &lows[0], &lows[1]));
        self.values.iter_mut().zip(&tops).for_each(|(value, top)| value.add_in(&top.shifted_left(cut)));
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
fn halve<Z: Integer>(values: Row<Z>) -> (Row<Z>, [Row<Z>; 2]) {
    let length = values[0].bits();
    let goal = length / 2 + 1;
    if length < 127 {
        let join = |value: &Z| value.words().iter().rev().fold(0, |high, &low| high << 64 | i128::from(low));
        let split = |n: i128| Z::from_words(n < 0, &[n.unsigned_abs() as u64, (n.unsigned_abs() >> 64) as u64]);
        let ([mut a, mut b], mut rows) = (values.each_ref().map(join), [[1_i128, 0], [0, 1]]);
        while b >> goal != 0 {
            let quotient = a / b;
            (a, b) = (b, a - quotient * b);
            rows = [rows[1], [0, 1].map(|j| rows[0][j] - quotient * rows[1][j])];
        }
        return ([a, b].map(split), rows.map(|row| row.map(split)));
    }
    let mut pair = Pair { values, rows: Some(identity()) };
    while pair.values[1].bits() > goal {
        let left = pair.values[0].bits() - goal;
        pair.shorten((2 * left + 2).min(length / 2 + 32).min(pair.values[0].bits()));
    }
    (pair.values, pair.rows.unwrap_or_else(identity))
}

/// Numbers of up to `from_bits` bits are left to the library.
pub(super) fn gcd<Z: Integer>(a: &Z, b: &Z, from_bits: usize) -> Z {
    let mut pair = Pair { values: [a.clone(), b.clone()], rows: None };
    pair.put_in_order();
    while pair.values[1].bits() > from_bits {
        pair.shorten(pair.values[0].bits() / 2);
    }
    pair.values[0].gcd(&pair.values[1])
}

/// A numerator and a positive denominator whose quotient is `value` modulo `modulus`, and which are together at least
/// `margin` bits shorter than that.
///
/// Such a pair stands just before a quotient of `margin` bits in Euclid's algorithm. The steps are taken in batches that
/// remove fewer bits than that, so no batch runs through it.
pub(crate) fn short_fraction<Z: Integer>(value: &Z, modulus: &Z, margin: usize) -> Option<(Z, Z)> {
    let mut pair = Pair { values: [modulus.clone(), value.clone()], rows: Some([0, 1].map(|i| [0, i].map(Z::from))) };
    pair.put_in_order();
    let short = |pair: &Pair<Z>| {
        let (numerator, denominator) = (&pair.values[1], &pair.rows.as_ref()?[1][1]);
        let is_short = !numerator.is_zero() && numerator.bits() + denominator.bits() + margin < modulus.bits();
        is_short.then(|| match denominator.is_negative() {
            true => (numerator.clone().negated(), denominator.clone().negated()),
            false => (numerator.clone(), denominator.clone()),
        })
    };
    while !pair.values[1].is_zero() {
        if let Some(fraction) = short(&pair) {
            return Some(fraction);
        }
        pair.shorten((2 * margin - 8).min(pair.values[0].bits()));
    }
    None
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;
    use dashu_int::ops::Gcd;

    use super::*;
    use crate::integer::dashu::LEHMER_BITS;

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
        assert!(b.bits() > LEHMER_BITS && Integer::gcd(&a, &b) == Gcd::gcd(&a, &b).into());
    }
}
