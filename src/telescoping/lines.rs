//! The lines in the plane of `n` and `k` at which a term changes its kind, or a sum ends.

use num_integer::Integer;
use num_rational::{BigRational, Rational64};
use num_traits::{Signed, ToPrimitive, Zero};

use super::gamma::{Gamma, LARGEST_OFFSET};
use super::plane::Plane;
use crate::calculus::Poly;
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function};
use crate::poly::roots::RationalElements;

pub(super) fn small(number: &BigRational) -> Result<Rational64> {
    let [above, below] =
        [number.numer(), number.denom()].map(|n| n.to_i64().filter(|n| n.unsigned_abs() < LARGEST_OFFSET));
    let refusal = || Error::unsupported("a number in an argument or a bound exceeds the fixed limit of 2^30");
    above.zip(below).map(|(above, below)| Rational64::new(above, below)).ok_or_else(refusal)
}

/// The zeros of `n·N + k·K + constant`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Line {
    pub(super) n: Rational64,
    pub(super) k: Rational64,
    pub(super) constant: Rational64,
}

impl Line {
    /// The line between the poles of a Γ function and its values, if it has poles.
    pub(super) fn of_gamma<K: Scalars>(plane: &Plane<K>, gamma: &Gamma<K>) -> Result<Option<Self>> {
        let is_reached = |position: &Rational64| (position * gamma.n.denom().lcm(gamma.k.denom())).is_integer();
        let position = gamma.position(plane)?.filter(is_reached);
        Ok(position.map(|position| Self { n: gamma.n, k: gamma.k, constant: position - Rational64::new(1, 2) }))
    }

    /// The line on which a monic irreducible polynomial in one integer combination of the variables vanishes, if it does
    /// at any integers.
    pub(super) fn of_place<K: Scalars>(plane: &Plane<K>, place: &Poly<K>) -> Result<Option<Self>> {
        let (k, root) = (plane.ground(), plane.function(&plane.field.neg(&place.coefficient(0))));
        let degree = Rational64::from(place.deg() as i64);
        let [slope, offset] = match plane.lattice.q() {
            Some(q) if place.terms().count() == 2 && place.valuation() == Some(0) => {
                let scale =
                    k.quotient(&root.numerator().leading_coefficient(), &root.denominator().leading_coefficient());
                let Some(offset) = Poly::with_root(k, &scale).power_roots(q)?.pop() else { return Ok(None) };
                [root.numerator().deg() as i64 - root.denominator().deg() as i64, offset].map(Rational64::from)
            }
            None if place.deg() == 1 => {
                let coefficient = |i| {
                    k.to_rational(&k.quotient(&root.numerator().coefficient(i), &root.denominator().coefficient(0)))
                };
                let Some((slope, offset)) = coefficient(1).zip(coefficient(0)) else { return Ok(None) };
                [small(&slope)?, small(&offset)?]
            }
            _ => return Ok(None),
        };
        let line = Self { n: -slope / degree, k: 1.into(), constant: -offset / degree };
        Ok((line.constant * line.n.denom()).is_integer().then_some(line))
    }

    /// By how much `K` rises along it; `None` if it is parallel to that axis.
    pub(super) fn slope(&self) -> Option<Rational64> {
        (!self.k.is_zero()).then(|| -self.n / self.k)
    }

    pub(super) fn value(&self, [n, k]: [i64; 2]) -> Rational64 {
        self.n * n + self.k * k + self.constant
    }

    /// The `K` of its point at `n`.
    pub(super) fn crossing(&self, n: i64) -> Rational64 {
        -self.value([n, 0]) / self.k
    }

    /// The first `t` from which on `point + t·direction` stays on one side; `None` if it is parallel.
    pub(super) fn left_behind(&self, point: [i64; 2], [n, k]: [i64; 2]) -> Option<i64> {
        let speed = self.n * n + self.k * k;
        (!speed.is_zero()).then(|| (-self.value(point) * speed.signum() / speed.abs()).floor().to_integer() + 1)
    }
}

/// A bound of a sum: a linear function of the outer variable, with floors and ceilings of such.
#[derive(Clone, Debug)]
pub(crate) struct End {
    formula: Formula,
    variable: String,
    pub(crate) slope: Rational64,
    /// So many steps on, it has risen by the same integer wherever it starts.
    pub(super) period: i64,
}

impl End {
    pub(crate) fn new(formula: &Formula, variable: &str) -> Result<Self> {
        let refusal = || Error::unsupported(format!("the bound {formula} is no whole linear function of {variable}"));
        let rounded = |part: &Formula| part.argument_of(&[Function::Floor, Function::Ceiling]).cloned();
        let slope = |part: &Formula| {
            let [slope, _] = part.linear_in(variable).ok_or_else(refusal)?;
            small(slope.to_number().ok_or_else(refusal)?)
        };
        let mut period = 1;
        for argument in formula.parts(&|part| rounded(part).is_some()).iter().filter_map(rounded) {
            period = slope(&argument)?.denom().lcm(&period).min(LARGEST_OFFSET as i64);
        }
        let slope = slope(&formula.rewritten(&rounded))?;
        let end = Self { formula: formula.clone(), variable: variable.to_owned(), slope, period };
        let is_whole = (slope * period).is_integer() && (0..period.min(1_000)).all(|n| end.at(n).is_ok());
        if is_whole { Ok(end) } else { Err(refusal()) }
    }

    pub(crate) fn at(&self, n: i64) -> Result<i64> {
        let value = self.formula.at(&self.variable, n);
        let number = value.to_number().filter(|number| number.is_integer());
        Ok(small(number.ok_or_else(|| Error::unsupported(format!("the bound {value} is no integer")))?)?.to_integer())
    }
}
