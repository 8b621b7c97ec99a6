//! The hooks on long inputs and on long numbers, where fast paths take over.
//!
//! Each input is built around its answer, so that nothing swells on the way in a field with symbols.

use quickcheck::{Arbitrary, Gen};

use super::hooks::Plain;
use super::{AnyElement, Violation, require};
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;

/// Lengths just past the usual thresholds.
const LENGTHS: [usize; 4] = [18, 36, 68, 132];
/// How many of them a field with symbols affords.
const LENGTHS_WITH_SYMBOLS: usize = 2;
/// Short inputs get entries of these many bits: near the ends of machine words, and far beyond.
const WIDTHS: [u64; 4] = [31, 62, 127, 700];

/// Whether the powers of an element get more and more terms. Only required methods and the generators are asked.
pub(super) fn has_symbols<K: Field>(k: &K) -> bool {
    let terms = |a: &K::Element, exponent| k.format(&k.pow(a, exponent)).matches(['+', '-']).count();
    let grows = |a: &K::Element| terms(a, 14) > terms(a, 7).max(terms(a, 8)) + 1;
    k.generators().iter().any(|(_, generator)| grows(&k.add(generator, &k.one())))
}

/// Seeded inputs of one size.
pub(super) struct Sample<K: Field> {
    plain: Plain<K>,
    pub(super) length: usize,
    /// What the entries are multiples of, but for a small remainder.
    scale: K::Element,
    random: Gen,
}

/// One sample for each length that the field affords, and for each width.
pub(super) fn samples<K: Field>(k: &K) -> Vec<Sample<K>> {
    let plain = Plain(k.clone());
    let lengths = &LENGTHS[..if has_symbols(k) { LENGTHS_WITH_SYMBOLS } else { LENGTHS.len() }];
    let long = lengths.iter().map(|&length| (length, k.zero()));
    let wide = WIDTHS.map(|bits| (4, plain.pow(&plain.integer(2), bits)));
    let sample = |(seed, (length, scale))| Sample {
        plain: plain.clone(),
        length,
        scale,
        random: Gen::from_size_and_seed(10, seed),
    };
    (0..).zip(long.chain(wide)).map(sample).collect()
}

impl<K: Field> Sample<K> {
    fn small(&mut self) -> K::Element {
        AnyElement::arbitrary(&mut self.random).build(&self.plain.0)
    }

    fn vector(&mut self, length: usize) -> Vec<K::Element> {
        let entry = |_| {
            let (high, low) = (self.small(), self.small());
            self.plain.add(&self.plain.mul(&high, &self.scale), &low)
        };
        (0..length).map(entry).collect()
    }

    /// A polynomial with this many coefficients, of which the last is 1.
    pub(super) fn monic(&mut self, length: usize) -> Vec<K::Element> {
        [self.vector(length - 1), vec![self.plain.one()]].concat()
    }

    fn polynomial(&mut self, length: usize) -> Polynomial<Plain<K>> {
        let coefficients = self.monic(length);
        Polynomial::new(&self.plain, coefficients)
    }

    /// An element outside the prime field, if the generators give one.
    fn irrational(&self) -> K::Element {
        let generators = self.plain.0.generators();
        generators.get(self.length % generators.len().max(1)).map_or_else(|| self.plain.integer(-2), |(_, g)| g.clone())
    }

    fn require(&self, hook: &str, agrees: bool) -> Result<(), Violation> {
        let entries = if self.plain.is_zero(&self.scale) { "small" } else { "large" };
        require!(agrees, "{hook}: wrong on inputs of length {} with {entries} entries", self.length);
        Ok(())
    }

    pub(super) fn scalar_hooks(mut self, k: &K) -> Result<(), Violation> {
        let (u, v) = (self.monic(self.length), self.vector(self.length));
        let plain = &self.plain;
        self.require("dot", k.dot(u.iter().zip(&v)) == plain.dot(u.iter().zip(&v)))?;
        let base = plain.add(&self.irrational(), &plain.integer(2));
        self.require("pow", k.pow(&base, self.length as u64) == plain.pow(&base, self.length as u64))?;
        let agree = |(a, b)| k.sub(a, b) == plain.sub(a, b) && k.div(a, b) == plain.div(a, b);
        self.require("sub and div", u.iter().zip(&v).take(4).all(agree))?;
        let (mut primitive, mut multiple) = (u.clone(), plain.scaled(&u, &base));
        let content = k.make_primitive(&mut primitive);
        k.make_primitive(&mut multiple);
        let is_canonical = plain.is_zero(&base) || multiple == primitive;
        self.require("make_primitive", plain.scaled(&primitive, &content) == u && is_canonical)
    }

    pub(super) fn polynomial_hooks(mut self, k: &K) -> Result<(), Violation> {
        let [a, b, low] = [self.length, self.length, self.length - 1].map(|length| self.polynomial(length));
        let (linear, plain) = (self.polynomial(2), &self.plain);
        let (u, v) = (a.coefficients(), b.coefficients());
        let product = &a * &b;
        let sum = &product + &a * &linear;
        self.require("poly_dot", k.trimmed(k.poly_dot(&[[u, v], [u, linear.coefficients()]])) == sum.coefficients())?;
        let division = k.poly_div_rem((&product + &low).coefficients(), v);
        self.require("poly_div_rem", division == [u, low.coefficients()])?;
        // Euclid's algorithm ends after two steps on these.
        let gcd = k.poly_gcd((&product * &linear + &a).coefficients(), product.coefficients());
        self.require("poly_gcd", gcd.len() == u.len() && Polynomial::new(plain, gcd).monic() == a)?;
        for offset in [plain.one(), self.irrational()] {
            self.require("poly_shift", k.poly_shift(u, &offset) == plain.poly_shift(u, &offset))?;
        }
        // In a small characteristic the points repeat, and there is no interpolant.
        let points: Vec<_> = (0..u.len()).map(|n| plain.natural(n)).collect();
        let values = plain.poly_values(u, &points);
        self.require("poly_values", k.poly_values(u, &points) == values)?;
        let are_distinct = !plain.is_zero(&points[1..].iter().fold(plain.one(), |product, n| plain.mul(&product, n)));
        self.require("poly_through", k.poly_through(&points, &values) == are_distinct.then(|| u.to_vec()))?;
        Ok(())
    }

    /// The rows mix those of an echelon form, and one of them is dependent.
    pub(super) fn linear_algebra_hooks(mut self, k: &K) -> Result<(), Violation> {
        let rank = self.length / 2;
        let mut rows: Vec<Vec<K::Element>> = Vec::new();
        for i in 0..rank {
            let mut row: Vec<_> = (0..rank).map(|j| self.plain.integer((i == j).into())).collect();
            row.extend(self.vector(2));
            if let Some(last) = rows.last() {
                self.plain.subtract_multiple(&mut row, &self.plain.integer(-1), last);
            }
            rows.push(row);
        }
        rows.insert(1, self.plain.scaled(&rows[0], &self.irrational()));
        let (source, factor) = (self.vector(self.length), self.irrational());
        let mut targets = [(); 2].map(|()| [&source[1..], &rows[0][..]].concat());
        k.subtract_multiple(&mut targets[0], &factor, &source);
        self.plain.subtract_multiple(&mut targets[1], &factor, &source);
        self.require("subtract_multiple", targets[0] == targets[1])?;
        self.require("kernel", k.kernel(&rows, rank + 2) == self.plain.kernel(&rows, rank + 2))
    }

    pub(super) fn recurrence_hooks(mut self, k: &K) -> Result<(), Violation> {
        let (window, right) = (self.vector(3), self.monic(2));
        let plain = &self.plain;
        let [one, two] = [1, 2].map(|n| plain.integer(n));
        let coefficients =
            [vec![self.irrational(), one.clone()], Vec::new(), vec![two, plain.neg(&one)], vec![one.clone()]];
        let steps = || {
            (0..self.length)
                .map(|n| coefficients.iter().map(|c| plain.horner(c, &plain.natural(n))).collect::<Vec<_>>())
        };
        self.require("unroll", k.unroll(&window, &mut steps()) == plain.unroll(&window, &mut steps()))?;
        let distant = k.distant_term(&coefficients, &right, &window, self.length);
        self.require("distant_term", distant == plain.distant_term(&coefficients, &right, &window, self.length))
    }
}
