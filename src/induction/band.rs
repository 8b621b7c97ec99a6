//! Recurrence operators with rational coefficients, as operators in the shift of the index.

use crate::basis::{Action, IndexRing};
use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::ore::{Operator, QShift, Shift, Standard};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The operator `Σ bⱼ(n)·Eʲ`, which is a banded matrix. It is `operator·E^lowest`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Band<K: Field> {
    ring: IndexRing<K>,
    /// Its coefficient of order 0 is not zero, unless all are.
    operator: Operator<Standard<K>>,
    lowest: i64,
}

/// Pairs of a step and a coefficient, as in an [`Action`], or of a shift and a coefficient.
pub(crate) type Terms<K> = Vec<(i64, RationalFunction<K>)>;

/// The terms of an action, as rational functions.
pub(crate) fn rational<K: Field>(action: &Action<K>) -> Terms<K> {
    action.iter().map(|(step, alpha)| (*step, alpha.clone().into())).collect()
}

/// The terms of the transposed matrix: a recurrence from an action, or an action from a recurrence.
fn transposed<K: Field>(ring: &IndexRing<K>, terms: Terms<K>) -> Terms<K> {
    terms.into_iter().map(|(step, f)| (-step, f.map(|p| ring.shift(p, -step)))).collect()
}

impl<K: Field> Band<K> {
    fn new(ring: &IndexRing<K>, operator: Operator<Standard<K>>, lowest: i64) -> Self {
        let ring = ring.clone();
        match operator.lowest_order() {
            _ if operator.is_zero() => Self { ring, operator, lowest: 0 },
            0 => Self { ring, operator, lowest },
            zeros => {
                let numerators = operator.numerators()[zeros..].to_vec();
                let operator = Operator::fraction(operator.algebra(), numerators, operator.denominator());
                Self { ring, operator, lowest: lowest + zeros as i64 }
            }
        }
    }

    /// The sum of the `bⱼ(n)·Eʲ`.
    fn from_terms(ring: &IndexRing<K>, terms: Terms<K>) -> Self {
        let k = ring.field();
        let algebra = match ring.base() {
            None => Standard::Shift(Shift::new(k.clone())),
            Some(q) => Standard::QShift(QShift::new(k.clone(), q.clone()).expect("q is nonzero")),
        };
        let lowest = terms.iter().map(|(shift, _)| *shift).min().unwrap_or(0);
        let mut coefficients = Vec::new();
        for (shift, f) in terms {
            let order = (shift - lowest) as usize;
            coefficients.resize(coefficients.len().max(order + 1), RationalFunction::zero(k));
            coefficients[order] = &coefficients[order] + f;
        }
        Self::new(ring, Operator::from_rational_functions(&algebra, &coefficients), lowest)
    }

    /// What an operator with this action on the basis induces.
    pub(crate) fn from_action(ring: &IndexRing<K>, action: Terms<K>) -> Self {
        Self::from_terms(ring, transposed(ring, action))
    }

    pub(crate) fn constant(ring: &IndexRing<K>, c: K::Element) -> Self {
        Self::from_terms(ring, vec![(0, RationalFunction::constant(ring.field(), c))])
    }

    pub(crate) fn one(ring: &IndexRing<K>) -> Self {
        Self::constant(ring, ring.field().one())
    }

    pub(crate) fn ring(&self) -> &IndexRing<K> {
        &self.ring
    }

    fn terms(&self) -> Terms<K> {
        (self.lowest..).zip(self.operator.coefficients()).filter(|(_, f)| !f.is_zero()).collect()
    }

    /// The action on the basis.
    pub(crate) fn action(&self) -> Terms<K> {
        transposed(&self.ring, self.terms())
    }

    /// The coefficients' numerators from the lowest shift on, and their common denominator.
    pub(super) fn parts(&self) -> (&[Polynomial<K>], &Polynomial<K>) {
        (self.operator.numerators(), self.operator.denominator())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.operator.is_zero()
    }

    /// The distance between its outer diagonals, which is the order of the recurrence.
    pub(crate) fn width(&self) -> i64 {
        self.operator.ord() as i64
    }

    /// By how much it raises a degree.
    pub(crate) fn top(&self) -> i64 {
        -self.lowest
    }

    /// The operator times `E^-lowest`, for a `lowest` at most its own.
    fn counted_from(&self, lowest: i64) -> Operator<Standard<K>> {
        if lowest == self.lowest {
            return self.operator.clone();
        }
        let zeros = vec![Polynomial::zero(self.ring.field()); (self.lowest - lowest) as usize];
        let (numerators, denominator) = self.parts();
        Operator::fraction(self.operator.algebra(), [&zeros, numerators].concat(), denominator)
    }

    /// `E^shift·self`.
    pub(crate) fn shifted(&self, shift: i64) -> Self {
        let operator = self.operator.map(self.operator.algebra(), |p| self.ring.shift(p, shift));
        Self::new(&self.ring, operator, self.lowest + shift)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let lowest = self.lowest.min(other.lowest);
        Self::new(&self.ring, self.counted_from(lowest) + other.counted_from(lowest), lowest)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let moved = other.shifted(self.lowest);
        Self::new(&self.ring, &self.operator * moved.operator, self.lowest + other.lowest)
    }

    pub(crate) fn scale(&self, c: &K::Element) -> Self {
        Self::new(&self.ring, self.operator.scale(c), self.lowest)
    }

    /// The polynomial at this operator, by Horner's rule. The small factor stands on the right, where it is shifted.
    pub(crate) fn substituted_in(&self, p: &Polynomial<K>) -> Self {
        let constant = |c: &K::Element| Self::constant(&self.ring, c.clone());
        let zero = Self::from_terms(&self.ring, Vec::new());
        p.coefficients().iter().rev().fold(zero, |higher, c| higher.times(self).plus(&constant(c)))
    }

    /// The inverse, which only a single diagonal has.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let reciprocal = self.operator.coefficient(0).inverse().filter(|_| self.width() == 0)?;
        Some(Self::from_terms(&self.ring, vec![(0, reciprocal)]).shifted(-self.lowest))
    }

    /// The `[u, v]` with `u·self = v·other`, for nonzero operators.
    pub(super) fn left_cofactors(&self, other: &Self, limits: &Limits) -> Result<[Self; 2]> {
        let one = Self::one(&self.ring);
        if self == other {
            return Ok([one.clone(), one]);
        }
        if let Some(inverse) = self.inverse() {
            return Ok([other.times(&inverse), one]);
        }
        if let Some(inverse) = other.inverse() {
            return Ok([one, self.times(&inverse)]);
        }
        // With their lowest shifts at 0, they are operators of the algebra.
        let [a, b] = [self, other].map(|band| band.shifted(-band.lowest).operator);
        let multiple = a.lclm(&b, limits)?;
        Ok([(a, self), (b, other)]
            .map(|(own, band)| Self::new(&self.ring, multiple.divide(&own).quotient, -band.lowest)))
    }

    /// Two nonzero operators without their greatest common left factor. It is a right factor of the transposes.
    pub(super) fn without_common_left_factor(pair: [Self; 2], limits: &Limits) -> Result<[Self; 2]> {
        let ring = pair[0].ring.clone();
        let transposes = pair.each_ref().map(|band| Self::from_terms(&ring, band.action()));
        let operators = transposes.each_ref().map(|band| band.shifted(-band.lowest).operator);
        let common = operators[0].gcrd(&operators[1], limits)?;
        if common.ord() == 0 {
            return Ok(pair);
        }
        Ok([0, 1].map(|i| {
            let rest = Self::new(&ring, operators[i].divide(&common).quotient, 0).shifted(transposes[i].lowest);
            Self::from_terms(&ring, rest.action())
        }))
    }
}
