//! Sums of products: term by term if they are short, through windows if they are sparse, and by Kronecker's
//! substitution if they are dense.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::monomials::{Layout, Monomial, Monomials, Wide};
use super::{SparsePolynomial, terms, windows};
use crate::control::checkpoint;
use crate::integer::{Int, Integer, poly};

/// A polynomial whose monomials are packed.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub(super) monomials: &'a [u64],
    pub(super) coefficients: &'a [Int],
}

impl Packed<'_> {
    /// The monomial of the degrees.
    pub(super) fn hull(self, layout: Layout) -> u64 {
        self.monomials.iter().fold(0, |hull, &monomial| layout.lcm(hull, monomial))
    }
}

/// Numbers the monomials up to given degrees in their order, so that the number of a product is the sum.
pub(super) struct Numbering {
    layout: Layout,
    /// For each variable, one more than its degree.
    radices: Vec<u64>,
}

impl Numbering {
    pub(super) fn up_to(layout: Layout, hull: u64) -> Self {
        Self { layout, radices: layout.unpack(hull).map(|degree| degree + 1).collect() }
    }

    pub(super) fn count(&self) -> u64 {
        self.radices.iter().product()
    }

    pub(super) fn number(&self, monomial: u64) -> usize {
        self.layout.unpack(monomial).rev().zip(self.radices.iter().rev()).fold(0, |high, (e, radix)| high * radix + e)
            as usize
    }

    /// The polynomial that has these coefficients for the monomials in their order.
    pub(super) fn polynomial(&self, dense: Vec<Int>) -> SparsePolynomial {
        let (mut monomials, mut coefficients, mut monomial) = (Vec::new(), Vec::new(), 0_u64);
        for c in dense {
            if !c.is_zero() {
                monomials.push(monomial);
                coefficients.push(c);
            }
            for (variable, radix) in self.radices.iter().enumerate() {
                let (exponent, unit) = (self.layout.exponent(monomial, variable), 1 << (variable * self.layout.width));
                if exponent + 1 < *radix {
                    monomial += unit;
                    break;
                }
                monomial -= exponent * unit;
            }
        }
        SparsePolynomial::from_lists(self.layout.variables, monomials, coefficients).trimmed()
    }
}

impl SparsePolynomial {
    pub(super) fn packed(&self) -> Option<Packed<'_>> {
        let Monomials::Packed(monomials) = &self.monomials else { return None };
        Some(Packed { monomials, coefficients: &self.coefficients })
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let variables = self.common_variables(other);
        let (short, long) = if self.len() < other.len() || self.is_constant() { (self, other) } else { (other, self) };
        match short.coefficients() {
            [] => Self::zero(variables),
            [scalar] if short.is_constant() => long.clone().scaled(scalar),
            _ => Self::dot(variables, &[[short, long]]),
        }
    }

    /// The polynomial to the power `exponent`.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return Self::one(self.variables) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot(variables: usize, pairs: &[[&Self; 2]]) -> Self {
        /// Up to this many products are just sorted.
        const FEW: usize = 40;
        checkpoint();
        let (layout, mut packed, mut hull, mut work) = (Layout::of(variables), Vec::with_capacity(pairs.len()), 0, 0);
        for &[a, b] in pairs.iter().filter(|[a, b]| !a.is_zero() && !b.is_zero()) {
            let [short, long] = if a.len() < b.len() { [a, b] } else { [b, a] };
            let Some((short, long)) = short.packed().zip(long.packed()) else { return wide_dot(layout, pairs) };
            let own = short.hull(layout) + long.hull(layout);
            if !layout.fits(own) {
                return wide_dot(layout, pairs);
            }
            (hull, work) = (layout.lcm(hull, own), work + a.len() * b.len());
            packed.push([short, long]);
        }
        if work <= FEW || matches!(packed[..], [[short, _]] if short.monomials.len() == 1) {
            return term_by_term(variables, &packed, work);
        }
        let height = |[a, b]: &[Packed<'_>; 2]| poly::max_bits(a.coefficients) + poly::max_bits(b.coefficients);
        let terms: usize = packed.iter().map(|[short, _]| short.monomials.len()).sum();
        let bits = packed.iter().map(height).max().unwrap_or(0) + terms.ilog2() as usize + 1;
        let (is_short, numbering) = (bits < 128, Numbering::up_to(layout, hull));
        if kronecker_pays(&numbering, &packed, bits, work) {
            return kronecker(&numbering, &packed);
        }
        let (monomials, coefficients) = match is_short {
            true => windows::dot::<i128>(layout, hull, &packed),
            false => windows::dot::<Int>(layout, hull, &packed),
        };
        Self::from_lists(variables, monomials, coefficients).trimmed()
    }
}

/// For `work` products of terms, whose sums have up to so many bits. Every slot is as wide as the widest of them.
fn kronecker_pays(numbering: &Numbering, pairs: &[[Packed<'_>; 2]], bits: usize, work: usize) -> bool {
    // The costs are in products of two words.
    const SHORT_TERM: f64 = 2.0;
    const LONG_TERM: f64 = 32.0;
    const WORD_OF_SLOT: f64 = 64.0;
    let words = |p: &Packed<'_>| poly::total_bits(p.coefficients) as f64 / 64.0;
    let by_terms = match bits < 128 {
        true => SHORT_TERM * work as f64,
        false => LONG_TERM * work as f64 + pairs.iter().map(|[a, b]| words(a) * words(b)).sum::<f64>(),
    };
    let slot = WORD_OF_SLOT * (bits.div_ceil(64).max(2) + 1) as f64;
    slot * numbering.count() as f64 * (pairs.len() as f64) < by_terms
}

fn term_by_term(variables: usize, pairs: &[[Packed<'_>; 2]], work: usize) -> SparsePolynomial {
    let (mut monomials, mut coefficients) = (Vec::with_capacity(work), Vec::with_capacity(work));
    for [a, b] in pairs {
        for (monomial, c) in a.monomials.iter().zip(a.coefficients) {
            monomials.extend(b.monomials.iter().map(|other| monomial + other));
            coefficients.extend(b.coefficients.iter().map(|d| c.times(d)));
        }
    }
    terms::sorted(variables, monomials, coefficients)
}

fn kronecker(numbering: &Numbering, pairs: &[[Packed<'_>; 2]]) -> SparsePolynomial {
    let mut sum = vec![Int::ZERO; numbering.count() as usize];
    for pair in pairs {
        let [a, b] = pair.map(|p| {
            let numbers = p.monomials.iter().map(|&monomial| numbering.number(monomial));
            numbers.zip(p.coefficients.iter().map(Cow::Borrowed)).collect::<Vec<_>>()
        });
        poly::add_product(&mut sum, &a, &b);
    }
    numbering.polynomial(sum)
}

fn wide_dot(layout: Layout, pairs: &[[&SparsePolynomial; 2]]) -> SparsePolynomial {
    let mut sums: BTreeMap<Wide, Int> = BTreeMap::new();
    for [a, b] in pairs {
        let others = b.monomials.widened(layout);
        for (monomial, c) in a.monomials.widened(layout).iter().zip(&a.coefficients) {
            checkpoint();
            for (other, d) in others.iter().zip(&b.coefficients) {
                sums.entry(monomial.times(other)).or_default().add_product(c, d);
            }
        }
    }
    let (monomials, coefficients) = sums.into_iter().filter(|(_, c)| !c.is_zero()).unzip();
    SparsePolynomial::from_lists::<Wide>(layout.variables, monomials, coefficients)
}
