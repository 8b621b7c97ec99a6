//! The values of a term far out on parallel rays, all as rational multiples of one product.
//!
//! Along a ray each argument ends on one side of its poles. A factor is then 0, a pole, or a quotient of Γ functions in
//! which the poles cancel, so that their residues can stand for them.

use num_traits::{Signed, Zero};

use super::gamma::Gamma;
use super::lines::Line;
use super::plane::Plane;
use super::term::{Factor, Power, Term};
use crate::calculus::{Element, Fraction};
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::Formula;

/// The rays `point + t·direction` for any points. The outer variable of the plane serves as `t`.
pub(super) struct Rays<'a, K: Field> {
    plane: &'a Plane<K>,
    term: &'a Term<K>,
    direction: [i64; 2],
    /// The point whose powers are part of the product.
    origin: [i64; 2],
    /// One argument of each class that has no poles. Its function stands for the others, and cancels.
    classes: Vec<Gamma<K>>,
    /// The product. It is the same on all rays on which the term is not 0.
    pub(super) product: Option<Formula>,
    /// No denominator that was evaluated vanishes from this `t` on.
    pub(super) from: i64,
}

fn undefined() -> Error {
    Error::undefined("the summand has a pole inside the range")
}

impl<'a, K: Scalars> Rays<'a, K> {
    pub(super) fn new(plane: &'a Plane<K>, term: &'a Term<K>, origin: [i64; 2], direction: [i64; 2]) -> Self {
        Self { plane, term, direction, origin, classes: Vec::new(), product: None, from: 0 }
    }

    /// A rational function on the ray from the point `[n, k]`. Its outer variable has been moved there already. Its two
    /// parts are jointly primitive, so a pole in that variable alone is a zero of the denominator too.
    fn rational(&mut self, f: &Fraction<K>, k: i64) -> Result<Element<K>> {
        let (plane, point) = (self.plane, self.plane.element(&self.plane.point(self.direction[1], k)));
        let below =
            Some(f.denominator().evaluate(&point)).filter(|below| !plane.field.is_zero(below)).ok_or_else(undefined)?;
        self.from = plane.lattice.past_zeros(plane.function(&below).numerator(), self.from)?;
        Ok(plane.field.quotient(&f.numerator().evaluate(&point), &below))
    }

    fn along(&self, gamma: &Gamma<K>, point: [i64; 2]) -> Gamma<K> {
        let slope = gamma.n * self.direction[0] + gamma.k * self.direction[1];
        Gamma { n: slope, k: Zero::zero(), ..gamma.moved(self.plane, point) }
    }

    fn ends_in_poles(&self, gamma: &Gamma<K>) -> Result<Option<bool>> {
        let position = gamma.position(self.plane)?.filter(|position| position.is_integer());
        Ok(position.map(|position| if gamma.n.is_zero() { !position.is_positive() } else { gamma.n.is_negative() }))
    }

    /// The order of the factor's pole, which is negative for a zero.
    fn order(&self, factor: &Factor<K>) -> Result<i64> {
        let mut order = 0;
        for (position, (gamma, sign)) in factor.gammas().enumerate() {
            if self.ends_in_poles(gamma)? == Some(true) {
                if position == 0 && factor.is_binomial {
                    return Ok(-1);
                }
                order += sign;
            }
        }
        Ok(order)
    }

    /// The argument that stands for this one, and the steps from there.
    fn reference(&mut self, gamma: &Gamma<K>) -> Result<(Gamma<K>, i64)> {
        let plane = self.plane;
        if let Some((has_poles, position)) = self.ends_in_poles(gamma)?.zip(gamma.position(plane)?) {
            let steps = position.to_integer() - i64::from(!has_poles);
            return Ok((gamma.plus(plane, (-steps).into()), steps));
        }
        for known in &self.classes {
            let reference = Gamma { n: gamma.n, ..known.clone() };
            if let Some(steps) = gamma.distance(plane, &reference)? {
                return Ok((reference, steps));
            }
        }
        self.classes.push(gamma.clone());
        Ok((gamma.clone(), 0))
    }

    fn exponent(&self, power: &Power<K>, point: [i64; 2]) -> Formula {
        let t = Formula::symbol(&self.plane.outer);
        let [n, k] = [0, 1].map(|i| &t * self.direction[i] + point[i]);
        power.exponent.substitute(&self.plane.outer, &n).substitute(&self.plane.inner, &k).expand()
    }

    /// The term with `multiple` for its rational function, over the product.
    pub(super) fn value(&mut self, multiple: &Fraction<K>, point: [i64; 2]) -> Result<Element<K>> {
        let (plane, k) = (self.plane, &self.plane.field);
        let (mut value, mut factors, mut is_zero) = (self.rational(multiple, point[1])?, Vec::new(), false);
        for (factor, count) in &self.term.factors {
            let factor = factor.map(&|gamma| self.along(gamma, point));
            match self.order(&factor)? * count {
                1.. => return Err(undefined()),
                order => is_zero |= order < 0,
            }
            factors.push((factor, *count));
        }
        if is_zero || k.is_zero(&value) {
            return Ok(k.zero());
        }
        let mut written = Vec::new();
        for (gamma, count) in
            factors.iter().flat_map(|(own, count)| own.gammas().map(move |(g, sign)| (g, sign * count)))
        {
            let (reference, steps) = self.reference(gamma)?;
            let rising = reference.rising(plane, steps)?.to_constant().expect("the inner variable is gone");
            value = k.mul(&value, &k.signed_pow(&rising, count));
            written.extend(self.product.is_none().then(|| reference.written(plane).pow(count)));
        }
        for power in &self.term.powers {
            let first = self.exponent(power, self.origin);
            let rest = Power { base: power.base.clone(), exponent: self.exponent(power, point) - &first };
            let rest = rest.monomial(plane)?.and_then(|rest| rest.to_constant()).expect("the quotients are rational");
            value = k.mul(&value, &rest);
            written.push(Formula::element(plane.ground(), &power.base).integer_power(&first));
        }
        self.product.get_or_insert_with(|| Formula::product(written));
        Ok(value)
    }
}

impl<K: Scalars> Term<K> {
    /// The value at `k`, for a term without `n` whose values lie in the field.
    pub(crate) fn value(&self, plane: &Plane<K>, k: i64) -> Result<Element<K>> {
        Rays::new(plane, self, [0, 0], [0, 0]).value(&self.rational, [0, k])
    }

    /// The first `k` from which on each argument stays on one side of its poles, at `n = 0`.
    pub(crate) fn past_lines(&self, plane: &Plane<K>) -> Result<i64> {
        self.gammas().try_fold(0, |first, (gamma, _)| {
            Ok(Line::of_gamma(plane, gamma)?
                .and_then(|line| line.left_behind([0, 0], [0, 1]))
                .map_or(first, |own| first.max(own)))
        })
    }
}
