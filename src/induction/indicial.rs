//! Indicial data and its multiplicativity.

use std::fmt;

use num_bigint::BigInt;

use crate::arithmetic::eq_and_hash;
use crate::basis::IndexRing;
use crate::error::Result;
use crate::field::Field;
use crate::infix;
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// What an operator does to the first term of a series: `c·P(ν)` becomes `c·I(ν)·P(ν + ω)`.
///
/// The data of a product or a power follows from that of the factors, which are never multiplied out. If the
/// recurrence is a fraction, `I` is the quotient of [`polynomial`](Self::polynomial) and [`denominator`](Self::denominator).
///
/// # Example: find the exponents of a power without forming it
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "x*D^2 - 3*D + x")?;
/// let indicial = operator.indicial(&Power, End::Ascending)?;
/// assert_eq!(indicial.pow(3), operator.pow(3).indicial(&Power, End::Ascending)?);
/// assert_eq!(indicial.pow(3).increment(), -3);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Indicial<K: Field> {
    ring: IndexRing<K>,
    increment: i64,
    /// The pairs `(I, s)` stand for the product of the `I(n + s)`. Keeping them apart keeps root finding small.
    factors: Vec<(Polynomial<K>, i64)>,
    /// Likewise for the denominator.
    divisors: Vec<(Polynomial<K>, i64)>,
    holds_from: Option<i64>,
}

impl<K: Field> Indicial<K> {
    pub(super) fn new(ring: &IndexRing<K>, increment: i64, polynomial: Polynomial<K>) -> Self {
        Self { ring: ring.clone(), increment, factors: vec![(polynomial, 0)], divisors: Vec::new(), holds_from: None }
    }

    /// The data of `Q⁻¹·P`, from that of `P` and the increment and polynomial of `Q`. This is Theorem 2 for `Q·(Q⁻¹·P)`.
    pub(super) fn left_divided(self, step: i64, divisor: &Polynomial<K>) -> Self {
        let increment = self.increment - step;
        Self { increment, divisors: vec![(divisor.clone(), increment)], ..self }
    }

    pub(super) fn holding_from(self, holds_from: Option<i64>) -> Self {
        Self { holds_from: holds_from.map(|n| n.max(0)), ..self }
    }

    /// An index ν from which this describes the operator, if the basis has a boundary that matters. A solution may
    /// then start at a lower index too.
    pub fn holds_from(&self) -> Option<i64> {
        self.holds_from.filter(|n| *n > 0)
    }

    /// The numerator and the denominator of `I` in lowest terms. A constant denominator is 1.
    fn fraction(&self) -> [Polynomial<K>; 2] {
        let k = self.ring.field();
        let [above, below] = [&self.factors, &self.divisors]
            .map(|part| Polynomial::product(k, part.iter().map(|(factor, shift)| self.ring.shift(factor, *shift))));
        if below.is_one() {
            return [above, below];
        }
        let f = RationalFunction::ratio(above, below);
        f.to_polynomial().map_or_else(|| [f.numerator().clone(), f.denominator().clone()], |p| [p, Polynomial::one(k)])
    }

    /// The increment ω.
    pub fn increment(&self) -> i64 {
        self.increment
    }

    /// The indicial polynomial `I`, in the variable of the [index ring](Self::index_ring).
    pub fn polynomial(&self) -> Polynomial<K> {
        let [numerator, _] = self.fraction();
        numerator
    }

    /// What the [polynomial](Self::polynomial) is divided by. It is 1 if the basis has two polynomial actions.
    pub fn denominator(&self) -> Polynomial<K> {
        if self.divisors.is_empty() {
            return Polynomial::one(self.ring.field());
        }
        let [_, denominator] = self.fraction();
        denominator
    }

    /// Whether the polynomial is one in `n` or in `qⁿ`.
    pub fn index_ring(&self) -> &IndexRing<K> {
        &self.ring
    }

    /// The data of the product `self·right`, from that of the factors at the same end (Theorem 2).
    ///
    /// # Panics
    /// If the two have different index rings.
    #[must_use]
    pub fn product(&self, right: &Self) -> Self {
        assert!(self.ring == right.ring, "the indicial data have different index rings");
        let joined = |own: &[(Polynomial<K>, i64)], others: &[(Polynomial<K>, i64)]| {
            let moved = own.iter().map(|(factor, shift)| (factor.clone(), shift + right.increment));
            moved.chain(others.iter().cloned()).collect()
        };
        Self {
            ring: self.ring.clone(),
            increment: self.increment + right.increment,
            factors: joined(&self.factors, &right.factors),
            divisors: joined(&self.divisors, &right.divisors),
            holds_from: self.holds_from.map(|n| n - right.increment).max(right.holds_from),
        }
    }

    /// The data of the operator's power (the corollary of Theorem 2).
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        let identity = Self::new(&self.ring, 0, Polynomial::one(self.ring.field()));
        crate::field::generic::power(identity, self, exponent as u64, Self::product)
    }

    /// The integers at which `I` vanishes, in rising order. They include the valuation of every solution, unless
    /// that lies below [`holds_from`](Self::holds_from).
    ///
    /// # Errors
    /// If q is a root of unity, or the field cannot find its powers.
    pub fn integer_roots(&self) -> Result<Vec<BigInt>>
    where
        K: IntegerRoots,
    {
        if !self.divisors.is_empty() {
            return self.ring.roots(&self.polynomial());
        }
        let mut roots = Vec::new();
        for run in self.factors.chunk_by(|a, b| a.0 == b.0) {
            let own = self.ring.roots(&run[0].0)?;
            roots.extend(run.iter().flat_map(|(_, shift)| own.iter().map(move |root| root - shift)));
        }
        roots.sort();
        roots.dedup();
        Ok(roots)
    }
}

impl<K: Field> PartialEq for Indicial<K> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.increment == other.increment && self.fraction() == other.fraction()
    }
}

eq_and_hash!(Indicial<K: Field> where K::Element, |indicial| (indicial.increment, indicial.fraction()));

/// `I` as plain infix text in `n`.
impl<K: Field> fmt::Display for Indicial<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [numerator, denominator] = self.fraction().map(|p| self.ring.format(&p, "n"));
        f.write_str(&infix::quotient(&numerator, &denominator))
    }
}
