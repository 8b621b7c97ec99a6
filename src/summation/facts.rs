//! What is known about the symbols of a sum, and which linear inequalities follow from it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::field::FieldExt;
use crate::matrix;
use crate::poly::IntegerRoots;
use crate::poly::algebraic::minimal_polynomial;
use crate::poly::roots::RationalElements;
use crate::rationals::Rationals;
use crate::tower::RationalFunction;

/// An inequality that needs more of the facts than this counts as unknown.
const MOST_FACTS_COMBINED: usize = 3;

/// Whether `a` is certainly free of symbols.
pub(super) fn is_number<K: IntegerRoots>(k: &K, a: &K::Element) -> bool {
    minimal_polynomial(k, a).is_some()
}

/// Whether `a` is a number, but no integer.
pub(super) fn is_fraction<K: IntegerRoots>(k: &K, a: &K::Element) -> bool {
    is_number(k, a) && k.to_integer(a).is_none()
}

/// `a` as a function of one parameter, if the field can tell.
pub(super) fn in_parameter<K: IntegerRoots>(k: &K, a: &K::Element, name: &str) -> Option<RationalFunction<K>> {
    if k.to_rational(a).is_some() {
        return Some(RationalFunction::constant(k, a.clone()));
    }
    k.parameter_fraction(a, name).map(|[above, below]| RationalFunction::from_coprime(above, below))
}

/// Whether `a` certainly varies with the parameter.
pub(super) fn depends_on<K: IntegerRoots>(k: &K, a: &K::Element, name: &str) -> bool {
    in_parameter(k, a, name).is_some_and(|f| f.to_constant().is_none())
}

/// Whether `b/a` is certainly defined wherever `b` is.
pub(super) fn divides<K: IntegerRoots>(k: &K, a: &K::Element, b: &K::Element) -> bool {
    let Some(inverse) = k.inverse(a) else { return false };
    let is_polynomial = |c: K::Element| {
        let mut fractions = k.generators().into_iter().map(|(name, _)| k.parameter_fraction(&c, &name));
        k.is_purely_transcendental() && fractions.all(|fraction| fraction.is_some_and(|[_, below]| below.is_constant()))
    };
    is_number(k, a)
        || is_polynomial(k.mul(&RationalFunction::constant(k, b.clone()).numerator().coefficient(0), &inverse))
}

/// An element as `constant + Σ weights[i]·parts[i]`.
pub(super) struct Combination {
    pub(super) constant: BigRational,
    pub(super) weights: Vec<BigRational>,
}

impl Combination {
    /// A part that depends on those before it gets the weight 0.
    pub(super) fn of<K: IntegerRoots>(k: &K, a: &K::Element, parts: &[K::Element]) -> Option<Self> {
        let mut rows = k.components(&[&[k.one()], parts, std::slice::from_ref(a)].concat());
        let right: Vec<_> = rows.iter_mut().filter_map(Vec::pop).collect();
        let mut weights = matrix::solve(&Rationals, &rows, &right, parts.len() + 1)?;
        Some(Self { constant: weights.remove(0), weights })
    }
}

/// Elements that are known to be integers, and elements that are known not to be negative.
#[derive(Clone)]
pub(super) struct Facts<K: IntegerRoots> {
    field: K,
    integers: Vec<K::Element>,
    nonnegative: Vec<K::Element>,
}

impl<K: IntegerRoots> Facts<K> {
    pub(super) fn none(field: &K) -> Self {
        Self { field: field.clone(), integers: Vec::new(), nonnegative: Vec::new() }
    }

    pub(super) fn field(&self) -> &K {
        &self.field
    }

    pub(super) fn with_integer(mut self, a: &K::Element) -> Self {
        self.integers.extend(self.field.to_rational(a).is_none().then(|| a.clone()));
        self
    }

    pub(super) fn with_nonnegative(mut self, a: &K::Element) -> Self {
        self.nonnegative.extend(self.field.to_rational(a).is_none().then(|| a.clone()));
        self
    }

    /// Whether `a` is certainly an integer.
    pub(super) fn is_integer(&self, a: &K::Element) -> bool {
        if let Some(number) = self.field.to_rational(a) {
            return number.is_integer();
        }
        // Of m and m/2, only the first gets a weight, so both orders are tried.
        let reversed: Vec<_> = self.integers.iter().rev().cloned().collect();
        let mut combinations =
            [&self.integers, &reversed].into_iter().filter_map(|parts| Combination::of(&self.field, a, parts));
        combinations.any(|found| found.constant.is_integer() && found.weights.iter().all(BigRational::is_integer))
    }

    /// Whether `a` is an integer for some values of the known integers, on which alone it depends.
    pub(super) fn is_sometimes_integer(&self, a: &K::Element) -> bool {
        Combination::of(&self.field, a, &self.integers).is_some_and(|found| {
            let step = found.weights.iter().fold(BigInt::from(1), |lcm, w| num_integer::lcm(lcm, w.denom().clone()));
            (step % found.constant.denom()).is_zero()
        })
    }

    /// The best `c` for which `a` is `c` plus a nonnegative combination of a few facts.
    fn lower_bound(&self, a: &K::Element) -> Option<BigRational> {
        if let Some(number) = self.field.to_rational(a) {
            return Some(number);
        }
        let mut selections = vec![Vec::new()];
        for fact in &self.nonnegative {
            let growing = selections.iter().filter(|selection| selection.len() < MOST_FACTS_COMBINED);
            let longer: Vec<_> = growing.map(|selection| [selection, std::slice::from_ref(fact)].concat()).collect();
            selections.extend(longer);
        }
        let combinations = selections.iter().skip(1).filter_map(|parts| Combination::of(&self.field, a, parts));
        combinations.filter(|found| !found.weights.iter().any(Signed::is_negative)).map(|found| found.constant).max()
    }

    /// How many of the values -1, -2, … the element `a` may take; `None` if the facts set no bound.
    fn shortfall(&self, a: &K::Element) -> Option<u64> {
        (-self.lower_bound(a)?).floor().to_integer().max(BigInt::zero()).to_u64()
    }

    /// Whether `a` is certainly above -1, and so no negative integer.
    pub(super) fn is_nonnegative(&self, a: &K::Element) -> bool {
        self.shortfall(a) == Some(0)
    }

    /// At most `most` elements, one of which vanishes whenever `a` is a negative integer.
    pub(super) fn exceptions_to_nonnegative(&self, a: &K::Element, most: u64) -> Option<Vec<K::Element>> {
        let k = &self.field;
        let most = if k.to_rational(a).is_some() { 0 } else { most };
        let count = self.shortfall(a).filter(|count| *count <= most)?;
        Some((1..=count).map(|i| k.add(a, &k.natural(i as usize))).collect())
    }
}
