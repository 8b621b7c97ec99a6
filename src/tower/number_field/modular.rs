//! Inverses and gcds in a number field, from their images modulo primes.

use std::cmp::Reverse;

use super::{AlgebraicNumber, NumberField, common_denominator};
use crate::field::{Field, FieldExt, PrimeField, generic};
use crate::integer::{Int, Integer};
use crate::modular::{Image, Kernels, Lift, Lifted, gcd};

/// The numbers modulo a prime, which form a product of fields.
struct Ring {
    kernels: Kernels,
    /// The monic minimal polynomial.
    modulus: Vec<u64>,
}

/// A polynomial over that ring: for each power of α, its coefficients. The lists are equally long.
type Rows = Vec<Vec<u64>>;

impl Ring {
    /// `None` if the prime divides the leading coefficient or the discriminant.
    fn new(k: &PrimeField, minimal: &[u64]) -> Option<Self> {
        let (kernels, modulus) = (Kernels::new(k), k.scaled(minimal, &k.inverse(minimal.last()?)?));
        let derivative: Vec<_> = modulus.iter().enumerate().skip(1).map(|(i, c)| k.mul(c, &k.natural(i))).collect();
        (gcd::gcd(&kernels, &modulus, &derivative).len() == 1).then_some(Self { kernels, modulus })
    }

    /// Adds `factor·x^shift·source` to `target`.
    fn add_multiple(&self, target: &mut Rows, mut factor: Vec<u64>, shift: usize, source: &Rows) {
        let k = self.kernels.field();
        factor.resize(source.len(), 0);
        // The matrix of the multiplication: each column is α times the one before.
        let mut matrix = vec![Vec::with_capacity(source.len()); source.len()];
        for _ in source {
            matrix.iter_mut().zip(&factor).for_each(|(row, &c)| row.push(c));
            factor.insert(0, 0);
            let top = factor.pop().unwrap_or(0);
            k.add_multiple(&mut factor, k.neg(&top), &self.modulus);
        }
        let rows: Vec<_> = source.iter().map(Vec::as_slice).collect();
        for (own, weights) in target.iter_mut().zip(&matrix) {
            self.kernels.combine(&mut own[shift..shift + rows[0].len()], weights, &rows);
        }
    }

    /// `None` if the leading coefficient has no inverse.
    fn monic(&self, p: &Rows) -> Option<Rows> {
        let leading = self.kernels.field().trimmed(p.iter().map(|own| own[own.len() - 1]).collect());
        let mut monic = vec![vec![0; p[0].len()]; p.len()];
        self.add_multiple(&mut monic, gcd::inverse_modulo(&self.kernels, &leading, &self.modulus)?, 0, p);
        Some(monic)
    }

    /// The monic gcd, or `None` if Euclid's algorithm meets a divisor of zero.
    fn gcd(&self, a: &Rows, mut b: Rows) -> Option<Rows> {
        let (k, mut a) = (self.kernels.field(), self.monic(a)?);
        while !b[0].is_empty() {
            b = self.monic(&b)?;
            while a[0].len() >= b[0].len() {
                let (factor, shift) =
                    (a.iter().map(|own| k.neg(&own[own.len() - 1])).collect(), a[0].len() - b[0].len());
                self.add_multiple(&mut a, factor, shift, &b);
                let length =
                    a.iter().filter_map(|own| own.iter().rposition(|&c| c != 0)).max().map_or(0, |top| top + 1);
                a.iter_mut().for_each(|own| own.truncate(length));
            }
            std::mem::swap(&mut a, &mut b);
        }
        Some(a)
    }
}

impl NumberField {
    /// The inverse times the resultant has integer coordinates, and one product checks it.
    pub(super) fn modular_inverse(&self, a: &AlgebraicNumber) -> AlgebraicNumber {
        let image = |k: &PrimeField, residues: &[u64]| {
            let (minimal, own) = residues.split_at(self.degree() + 1);
            let keeps_degrees = minimal.last() != Some(&0) && own.last() != Some(&0);
            let mut inverse = keeps_degrees.then(|| gcd::inverse_modulo(&Kernels::new(k), own, minimal))??;
            inverse.resize(self.degree(), 0);
            inverse.push(1);
            Some(Image { shape: (), vectors: vec![k.scaled(&inverse, &generic::resultant(k, minimal, own))] })
        };
        let inputs: Vec<_> = self.0.minimal.iter().chain(&a.numerators).collect();
        Lift::default().run(&inputs, &image, |lifted: &mut Lifted<Int, _>| {
            let (resultant, cofactor) =
                lifted.residues().looks_settled().then(|| lifted.residues().values().split_last())??;
            let candidate =
                AlgebraicNumber::ratio(cofactor.iter().map(|c| c.times(&a.denominator)).collect(), resultant.clone());
            self.is_one(&self.mul(a, &candidate)).then_some(candidate)
        })
    }

    /// Encarnación's algorithm. At a prime that divides neither the discriminant nor the norms of the leading
    /// coefficients, the monic gcd has an image. So no image has too low a degree, and a candidate that divides both is
    /// the gcd.
    pub(super) fn modular_gcd(&self, a: &[AlgebraicNumber], b: &[AlgebraicNumber]) -> Vec<AlgebraicNumber> {
        let degree = self.degree();
        let by_powers = |p: &[AlgebraicNumber]| {
            let denominator = common_denominator(p.iter().map(|c| &c.denominator));
            let numerators: Vec<_> = p.iter().map(|c| c.numerators_over(&denominator)).collect();
            let row = |power: usize| numerators.iter().map(move |own| own.get(power).cloned().unwrap_or_default());
            (0..degree).flat_map(row).collect::<Vec<_>>()
        };
        let integers = [by_powers(a), by_powers(b)];
        let image = |k: &PrimeField, mut residues: &[u64]| {
            let ring = Ring::new(k, residues.split_off(..=degree)?)?;
            let mut rows = |length: usize| {
                Some(residues.split_off(..degree * length)?.chunks(length).map(<[_]>::to_vec).collect())
            };
            let gcd = ring.gcd(&rows(a.len())?, rows(b.len())?)?;
            let coefficients = (0..gcd[0].len()).rev().map(|n| gcd.iter().map(|own| own[n]).collect());
            Some(Image { shape: Reverse(gcd[0].len()), vectors: coefficients.collect() })
        };
        let inputs: Vec<_> = self.0.minimal.iter().chain(integers.iter().flatten()).collect();
        Lift::default().run(&inputs, &image, |lifted: &mut Lifted<Int, _>| {
            let (Reverse(length), residues) = (*lifted.shape(), lifted.residues());
            let candidate = match [a, b].into_iter().find(|p| p.len() == length) {
                Some(whole) => whole.to_vec(),
                None => {
                    let (numerators, denominator) = residues.fractions(0..residues.values().len())?;
                    numerators
                        .chunks(degree)
                        .rev()
                        .map(|own| AlgebraicNumber::ratio(own.to_vec(), denominator.clone()))
                        .collect()
                }
            };
            (length == 1 || [a, b].iter().all(|p| self.poly_div_rem(p, &candidate)[1].is_empty())).then_some(candidate)
        })
    }
}
