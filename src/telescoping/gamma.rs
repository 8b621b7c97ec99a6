//! Γ functions of linear arguments, and their q-analogues, with one set of rules.
//!
//! For the base `p` the function is `g(w) = (p; p)∞/(w; p)∞`. Then `g(p·w) = (1 - w)·g(w)` takes the place of
//! `Γ(z + 1) = z·Γ(z)`, and the poles are at the `w = pᶻ` with `z` = 0, -1, -2, ….

use num_rational::Rational64;
use num_traits::{ToPrimitive, Zero};

use super::plane::Plane;
use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function};
use crate::poly::roots::RationalElements;

/// The argument `n·N + k·K + offset` in the variables `N` and `K`, or else `offset·p^(n·N + k·K)` with `p = q^base`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gamma<K: Field> {
    pub(super) base: i64,
    pub(crate) n: Rational64,
    pub(crate) k: Rational64,
    pub(super) offset: Element<K>,
}

/// Lines and places are computed in machine words, which numbers up to this size leave room for.
pub(super) const LARGEST_OFFSET: u64 = 1 << 30;

impl<K: Scalars> Gamma<K> {
    /// The argument plus `steps`.
    pub(super) fn plus(&self, plane: &Plane<K>, steps: Rational64) -> Self {
        let k = plane.ground();
        let offset = match plane.lattice.q() {
            Some(q) => k.mul(&self.offset, &k.signed_pow(q, (steps * self.base).to_integer())),
            None => k.add(&self.offset, &k.quotient(&k.integer(*steps.numer()), &k.integer(*steps.denom()))),
        };
        Self { offset, ..self.clone() }
    }

    /// The function at `N + i` and `K + j`.
    pub(super) fn moved(&self, plane: &Plane<K>, [i, j]: [i64; 2]) -> Self {
        self.plus(plane, self.n * i + self.k * j)
    }

    /// The offset as a number, or as a power of the base, if it is one.
    pub(crate) fn position(&self, plane: &Plane<K>) -> Result<Option<Rational64>> {
        let k = plane.ground();
        let Some(q) = plane.lattice.q() else {
            return k.to_rational(&self.offset).map(|number| super::lines::small(&number)).transpose();
        };
        let exponent = Poly::with_root(k, &self.offset).power_roots(q)?.pop();
        Ok(exponent.map(|exponent| Rational64::new(exponent, self.base)))
    }

    /// By how many whole steps the argument lies above the other's, if it does.
    pub(super) fn distance(&self, plane: &Plane<K>, other: &Self) -> Result<Option<i64>> {
        if (self.base, self.n, self.k) != (other.base, other.n, other.k) {
            return Ok(None);
        }
        let k = plane.ground();
        let difference =
            if plane.lattice.q().is_some() { Field::div } else { |k: &_, a: &_, b: &_| Some(Field::sub(k, a, b)) };
        let Some(offset) = difference(k, &self.offset, &other.offset) else { return Ok(None) };
        Ok(Self { offset, ..self.clone() }
            .position(plane)?
            .filter(Rational64::is_integer)
            .map(|steps| steps.to_integer()))
    }

    /// The quotient of the function one step on and the function itself.
    fn step(&self, plane: &Plane<K>) -> Fraction<K> {
        let (ground, field) = (plane.ground(), &plane.field);
        if plane.lattice.q().is_some() {
            let [n, k] = [self.n, self.k].map(|slope| (slope * self.base).to_integer());
            let outer = plane.element(&plane.point(n, 0).scale(&self.offset));
            return Fraction::one(field) - Fraction::x(field).signed_pow(k).scale(&outer);
        }
        let [n, k] = [self.n, self.k]
            .map(|slope| ground.quotient(&ground.integer(*slope.numer()), &ground.integer(*slope.denom())));
        let outer = plane.element(&Poly::new(ground, vec![self.offset.clone(), n]).into());
        Poly::new(field, vec![outer, plane.embed(&k)]).into()
    }

    /// The quotient of the function `count` steps on and the function itself. No step may be 0.
    pub(super) fn rising(&self, plane: &Plane<K>, count: i64) -> Result<Fraction<K>> {
        plane.limits().check(Limit::Dispersion, count.unsigned_abs(), "the distance between two arguments")?;
        let steps = (count.min(0)..count.max(0)).map(|i| self.plus(plane, i.into()).step(plane));
        Ok(Fraction::product(&plane.field, steps).signed_pow(count.signum()))
    }

    /// The function over its value at `N = 0`, for a whole slope in `N` alone. Past the poles it is their residue.
    pub(super) fn written(&self, plane: &Plane<K>) -> Formula {
        let (k, slope) = (plane.ground(), self.n.to_i64().unwrap_or_default());
        let (count, first) = (Formula::symbol(&plane.outer) * slope.abs(), Formula::element(k, &self.offset));
        let p = plane.lattice.q().map(|q| Formula::element(k, q).pow(self.base));
        let product = |first: Formula| match &p {
            Some(p) => Function::QPochhammer.of([first, p.clone(), count.clone()]),
            None if first.is_one() => Function::Factorial.of([count.clone()]),
            None => Function::Rising.of([first, count.clone()]),
        };
        match &p {
            _ if self.n.is_zero() => 1.into(),
            _ if slope > 0 => product(first),
            Some(p) => {
                let triangle = (&count * (&count + 1) / 2).expand();
                (-first.pow(-1)).integer_power(&count) * p.integer_power(&triangle) / product(p / first)
            }
            None => Formula::from(-1).pow(&count) / product(-first + 1),
        }
    }
}
