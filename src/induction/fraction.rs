//! Left fractions of recurrence operators, and the induction map into them.
//!
//! A fraction expands in descending steps as an infinite matrix, whose entries on each diagonal are one rational
//! function of the index. The true matrix of the operator agrees with that expansion from some row on.

use super::Recurrence;
use super::band::{Band, rational};
use super::recurrence::{Boundary, Origin};
use crate::basis::actions::{broken, extremes, lacks_element};
use crate::basis::{Actions, IndexRing};
use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::ore::Rule;
use crate::poly::Polynomial;
use crate::tower::{RationalFunction, nested};

/// `below⁻¹·above`. A single diagonal is invertible, so `below` is 1 or has several.
#[derive(Clone)]
pub(crate) struct Fraction<K: Field> {
    below: Band<K>,
    above: Band<K>,
    /// The row from which the true matrix is the expansion.
    regular_from: i64,
}

impl<K: Field> Fraction<K> {
    fn new(below: Band<K>, above: Band<K>, regular_from: i64) -> Self {
        match below.inverse() {
            Some(inverse) => Self::whole(inverse.times(&above), regular_from),
            None if above.is_zero() => Self::whole(above, regular_from),
            None => Self { below, above, regular_from },
        }
    }

    pub(super) fn whole(above: Band<K>, regular_from: i64) -> Self {
        Self { below: Band::one(above.ring()), above, regular_from }
    }

    fn top(&self) -> i64 {
        self.above.top() - self.below.top()
    }

    pub(crate) fn plus(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let [u, v] = match other.below.width() {
            0 => [other.below.clone(), self.below.clone()],
            _ => self.below.left_cofactors(&other.below, limits)?,
        };
        let above = u.times(&self.above).plus(&v.times(&other.above));
        Ok(Self::new(u.times(&self.below), above, self.regular_from.max(other.regular_from)))
    }

    /// If `u·above = v·other.below`, then `above·other.below⁻¹ = u⁻¹·v`.
    pub(crate) fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let [u, v] = if other.below.width() == 0 || self.above.is_zero() {
            [Band::one(self.above.ring()), self.above.clone()]
        } else {
            self.above.left_cofactors(&other.below, limits)?
        };
        // Row n of the product is made of the right factor's rows from n - top on.
        let regular_from = self.regular_from.max(other.regular_from + self.top());
        Ok(Self::new(u.times(&self.below), v.times(&other.above), regular_from))
    }

    /// The same fraction with the narrowest denominator.
    fn in_lowest_terms(self, limits: &Limits) -> Result<Self> {
        if self.below.width() == 0 || self.above.width() == 0 {
            return Ok(self);
        }
        let [below, above] = Band::without_common_left_factor([self.below, self.above], limits)?;
        Ok(Self::new(below, above, self.regular_from))
    }

    pub(super) fn of(recurrence: &Recurrence<K>) -> Self {
        let band = |part: &Recurrence<K>| {
            let action = part.action().map(|(step, alpha)| (step, alpha.clone())).collect();
            Band::from_action(part.index_ring(), rational(&action))
        };
        let regular_from = recurrence.boundary().map_or(0, |boundary| boundary.regular_from);
        Self::new(band(&recurrence.denominator()), band(recurrence), regular_from)
    }

    /// The normal form: lowest terms, the denominator centred, and coefficients that are polynomials without a common
    /// factor. An `origin` is given in a one-sided basis, and makes its [`Boundary`].
    pub(crate) fn into_recurrence(self, origin: Option<Origin>, limits: &Limits) -> Result<Recurrence<K>> {
        let Self { below, above, regular_from } = self.in_lowest_terms(limits)?;
        let centring = below.top() - below.width() / 2;
        let (below, above) = (below.shifted(centring), above.shifted(centring));
        let (ring, count) = (below.ring(), above.parts().0.len());
        let mut coefficients = without_denominators([&above, &below]);
        // The last entry sets the sign, so the denominator's diagonal of the highest step stands there for a moment.
        let last = coefficients.len() - 1;
        coefficients.swap(count, last);
        nested::make_primitive(ring.field(), &mut coefficients);
        coefficients.swap(count, last);
        if let [constant] = &coefficients[count..]
            && constant.is_constant()
        {
            coefficients = coefficients.iter().map(|p| p.quotient(constant)).collect();
        }
        let denominator = from_coefficients(ring, below.top(), &coefficients[count..]);
        let boundary = origin.map(|origin| Boundary { regular_from, holds_from: regular_from + below.top(), origin });
        Ok(from_coefficients(ring, above.top(), &coefficients[..count]).over(denominator, boundary))
    }
}

/// The coefficients of two operators, one after the other, times one common denominator.
fn without_denominators<K: Field>(bands: [&Band<K>; 2]) -> Vec<Polynomial<K>> {
    let common = bands[0].parts().1.lcm(bands[1].parts().1);
    let cleared = |band: &Band<K>| {
        let (numerators, denominator) = band.parts();
        let missing = common.quotient(denominator);
        numerators.iter().map(|p| p * &missing).collect::<Vec<_>>()
    };
    bands.into_iter().flat_map(cleared).collect()
}

/// The recurrence whose coefficients these are, from the shift `-top` on.
fn from_coefficients<K: Field>(ring: &IndexRing<K>, top: i64, coefficients: &[Polynomial<K>]) -> Recurrence<K> {
    Recurrence::from_action(
        ring,
        (-top..).zip(coefficients).map(|(shift, b)| (-shift, ring.shift(b, -shift))).collect(),
    )
}

/// The images of `x` and of the generator, for any basis.
pub(crate) struct FractionImages<'a, K: Field> {
    actions: &'a Actions<K>,
    x: Band<K>,
    generator: Fraction<K>,
}

/// The image of `x`.
pub(crate) fn x_band<K: Field>(actions: &Actions<K>) -> Result<Band<K>> {
    let divided = |(step, alpha): &(i64, Polynomial<K>)| {
        let alpha = RationalFunction::new(alpha.clone(), actions.x_denominator.clone());
        let pole = |_| lacks_element(actions.field(), 1, broken("the denominator of the action of x is 0"));
        Ok((*step, alpha.map_err(pole)?))
    };
    Ok(Band::from_action(&actions.ring, actions.x.iter().map(divided).collect::<Result<_>>()?))
}

impl<'a, K: Field> FractionImages<'a, K> {
    pub(crate) fn new(actions: &'a Actions<K>, limits: &Limits) -> Result<Self> {
        let (ring, x) = (&actions.ring, x_band(actions)?);
        let [operand, image] =
            [&actions.operand, &actions.generator].map(|action| Band::from_action(ring, rational(action)));
        let weight = x.substituted_in(&actions.weight);
        if operand.is_zero() || weight.is_zero() {
            return Err(broken("the generator's operand and weight must not be 0"));
        }
        // ∂ = weight⁻¹·image·operand⁻¹.
        let generator = Fraction::new(weight, image, 0).times(&Fraction::new(operand, Band::one(ring), 0), limits)?;
        let generator = generator.in_lowest_terms(limits)?;
        // The relation gives the generator's column at the operand's top from those before it. The columns that it
        // does not give reach no further than this row.
        let exceptions = actions.exceptions as i64;
        let regular_from = exceptions + (extremes(&actions.operand)[1] + generator.top()).max(0);
        Ok(Self { actions, x, generator: Fraction { regular_from, ..generator } })
    }

    /// The image of a polynomial in `x`.
    pub(crate) fn of_polynomial(&self, p: &Polynomial<K>) -> Fraction<K> {
        Fraction::whole(self.x.substituted_in(p), self.actions.regular_row(p.deg()))
    }

    pub(crate) fn generator(&self) -> &Fraction<K> {
        &self.generator
    }

    /// The image of `Σ coefficients[j]·∂ʲ`, by Paszkowski's method. With the coefficients moved to the right of the
    /// generator, Horner's rule divides from the left alone, and needs no common multiples for an integral.
    pub(crate) fn of_operator(
        &self,
        rule: Rule<'_, K>,
        coefficients: &[Polynomial<K>],
        limits: &Limits,
    ) -> Result<Fraction<K>> {
        let mut right = coefficients_on_the_right(rule, coefficients);
        let highest = self.of_polynomial(&right.pop().unwrap_or_else(|| Polynomial::zero(rule.field())));
        right
            .iter()
            .rev()
            .try_fold(highest, |higher, q| self.generator.times(&higher, limits)?.plus(&self.of_polynomial(q), limits))
    }
}

/// The `q` with `Σ coefficients[j]·∂ʲ = Σ ∂ʲ·q[j]`: the remainders of repeated left division by the generator.
/// σ must be affine.
fn coefficients_on_the_right<K: Field>(rule: Rule<'_, K>, coefficients: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    let mut q = coefficients.to_vec();
    for done in 0..q.len() {
        for j in (done + 1..q.len()).rev() {
            q[j] = rule.sigma_power(&q[j], -1);
            q[j - 1] = &q[j - 1] - rule.delta(&q[j]);
        }
    }
    q
}
