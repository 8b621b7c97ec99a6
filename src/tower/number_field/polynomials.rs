//! Polynomials over a number field, by way of integer polynomials.

use std::borrow::Cow;

use super::{AlgebraicNumber, NumberField, common_denominator};
use crate::field::{Field, FieldExt, generic};
use crate::integer::{Int, Integer, poly};
use crate::poly::Polynomial;
use crate::rationals::{CompactRational, CompactRationals, fraction};

/// The coefficients of one power of the generator.
fn coordinate(p: &[AlgebraicNumber], power: usize) -> Vec<CompactRational> {
    let entry =
        |c: &AlgebraicNumber| fraction::reduced(c.numerators.get(power).cloned().unwrap_or_default(), &c.denominator);
    CompactRationals.trimmed(p.iter().map(entry).collect())
}

fn from_coordinates(coordinates: &[Vec<CompactRational>]) -> Vec<AlgebraicNumber> {
    let k = CompactRationals;
    let coefficient =
        |n: usize| coordinates.iter().map(|own| own.get(n).cloned().unwrap_or_else(|| k.zero())).collect();
    let length = coordinates.iter().map(Vec::len).max().unwrap_or(0);
    (0..length).map(|n| AlgebraicNumber::from_polynomial(&Polynomial::new(&k, coefficient(n)))).collect()
}

/// The most coordinates that a coefficient has.
fn depth(p: &[AlgebraicNumber]) -> usize {
    p.iter().map(|c| c.numerators.len()).max().unwrap_or(0)
}

impl NumberField {
    /// Kronecker's substitution of a power of α for the variable.
    pub(super) fn packed_dot(&self, pairs: &[[&[AlgebraicNumber]; 2]]) -> Vec<AlgebraicNumber> {
        let stride = pairs.iter().map(|[a, b]| depth(a) + depth(b)).fold(2, usize::max) - 1;
        let denominators =
            [0, 1].map(|side| common_denominator(pairs.iter().flat_map(|pair| pair[side]).map(|c| &c.denominator)));
        let mut sum = vec![Int::ZERO; generic::product_length(pairs) * stride];
        for pair in pairs {
            let [a, b] = [0, 1].map(|side| {
                let numerators = pair[side].iter().map(|c| c.numerators_over(&denominators[side]));
                let terms = numerators.enumerate().flat_map(|(n, own)| (n * stride..).zip(own));
                terms.filter(|(_, c)| !c.is_zero()).map(|(place, c)| (place, Cow::Owned(c))).collect::<Vec<_>>()
            });
            poly::add_product(&mut sum, &a, &b);
        }
        let denominator = denominators[0].times(&denominators[1]);
        sum.chunks_mut(stride)
            .map(|own| self.reduced(own.iter_mut().map(std::mem::take).collect(), denominator.clone()))
            .collect()
    }

    /// A rational divisor divides each coordinate by itself.
    pub(super) fn by_coordinates(
        &self,
        a: &[AlgebraicNumber],
        b: &[AlgebraicNumber],
    ) -> Option<[Vec<AlgebraicNumber>; 2]> {
        let divisor = (depth(b) == 1).then(|| coordinate(b, 0))?;
        let divide = |power: usize| CompactRationals.poly_div_rem(&coordinate(a, power), &divisor).into();
        let (quotients, remainders): (Vec<_>, Vec<_>) = (0..depth(a)).map(divide).unzip();
        Some([from_coordinates(&quotients), from_coordinates(&remainders)])
    }

    pub(super) fn gcd(&self, a: &[AlgebraicNumber], b: &[AlgebraicNumber]) -> Vec<AlgebraicNumber> {
        /// With no more steps than this, Euclid's algorithm ends before its numbers grow.
        const FEW_STEPS: usize = 2;
        if depth(a) == 1 && depth(b) == 1 {
            return from_coordinates(&[CompactRationals.poly_gcd(&coordinate(a, 0), &coordinate(b, 0))]);
        }
        if a.len().min(b.len()) <= FEW_STEPS { generic::euclid(self, a, b) } else { self.modular_gcd(a, b) }
    }
}
