//! A term that is hypergeometric or q-hypergeometric in two variables, in the shape in which it was written.

use num_integer::Integer;

use super::gamma::Gamma;
use super::plane::Plane;
use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::{Limit, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;

/// A nonzero constant to a power that is a polynomial in the variables, with whole values.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Power<K: Field> {
    pub(super) base: Element<K>,
    pub(super) exponent: Formula,
}

/// A factorial, a binomial or a Pochhammer symbol, as a quotient of Γ functions.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Factor<K: Field> {
    pub(super) above: Gamma<K>,
    pub(super) below: Vec<Gamma<K>>,
    /// Whether a pole of the first function below makes it 0, even at a pole of the function above.
    pub(super) is_binomial: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Term<K: Field> {
    pub(crate) rational: Fraction<K>,
    pub(super) powers: Vec<Power<K>>,
    pub(super) factors: Vec<(Factor<K>, i64)>,
}

impl<K: Scalars> Power<K> {
    /// The power as a rational function of the two points, if it is one.
    pub(super) fn monomial(&self, plane: &Plane<K>) -> Result<Option<Fraction<K>>> {
        let k = plane.ground();
        let Some([inner, rest]) = self.exponent.linear_in(&plane.inner) else { return Ok(None) };
        let Some([outer, constant]) = rest.linear_in(&plane.outer) else { return Ok(None) };
        let mut values = Vec::new();
        for count in [inner, outer, constant] {
            let Some(count) = count.to_integer() else { return Ok(None) };
            let bits = cost::power_bits(k.size(&self.base) as f64, count as f64, !k.generators().is_empty());
            plane.limits().check_bits(bits, "a power")?;
            values.push(k.signed_pow(&self.base, count));
        }
        let degree = |value: &Element<K>| match plane.lattice.q() {
            Some(q) => Ok(Poly::with_root(k, value).power_roots(q)?.pop()),
            None => Result::Ok(k.is_one(value).then_some(0)),
        };
        let Some((inner, outer)) = degree(&values[0])?.zip(degree(&values[1])?) else { return Ok(None) };
        plane.limits().check(Limit::Degree, inner.abs().max(outer.abs()), "the degree")?;
        let scale = plane.element(&Fraction::x(k).signed_pow(outer).scale(&values[2]));
        Ok(Some(Fraction::x(&plane.field).signed_pow(inner).scale(&scale)))
    }
}

impl<K: Scalars> Factor<K> {
    /// Each with its exponent.
    pub(super) fn gammas(&self) -> impl Iterator<Item = (&Gamma<K>, i64)> {
        self.below.iter().map(|gamma| (gamma, -1)).chain([(&self.above, 1)])
    }

    pub(super) fn map(&self, image: &dyn Fn(&Gamma<K>) -> Gamma<K>) -> Self {
        Self { above: image(&self.above), below: self.below.iter().map(image).collect(), ..*self }
    }
}

impl<K: Scalars> From<Fraction<K>> for Term<K> {
    fn from(rational: Fraction<K>) -> Self {
        Self { rational, powers: Vec::new(), factors: Vec::new() }
    }
}

impl<K: Scalars> Term<K> {
    pub(super) fn has_factors_of(&self, other: &Self) -> bool {
        self.powers.len() == other.powers.len()
            && self.factors.len() == other.factors.len()
            && self.powers.iter().all(|power| other.powers.contains(power))
            && self.factors.iter().all(|factor| other.factors.contains(factor))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self { rational: &self.rational * &other.rational, ..self.clone() };
        for power in &other.powers {
            match product.powers.iter_mut().find(|own| own.base == power.base) {
                Some(own) => own.exponent = (&own.exponent + &power.exponent).expand(),
                None => product.powers.push(power.clone()),
            }
        }
        for (factor, count) in &other.factors {
            match product.factors.iter_mut().find(|(own, _)| own == factor) {
                Some((_, total)) => *total += count,
                None => product.factors.push((factor.clone(), *count)),
            }
        }
        product.powers.retain(|power| !power.exponent.is_zero());
        product.factors.retain(|(_, count)| *count != 0);
        product
    }

    /// For a term that is not 0.
    pub(super) fn pow(&self, count: i64) -> Self {
        let raised = |power: &Power<K>| Power { base: power.base.clone(), exponent: &power.exponent * count };
        Self {
            rational: self.rational.signed_pow(count),
            powers: self.powers.iter().map(raised).collect(),
            factors: self.factors.iter().map(|(factor, own)| (factor.clone(), own * count)).collect(),
        }
    }

    pub(crate) fn gammas(&self) -> impl Iterator<Item = (&Gamma<K>, i64)> {
        self.factors.iter().flat_map(|(factor, count)| factor.gammas().map(move |(gamma, sign)| (gamma, sign * count)))
    }

    /// The product of the powers and the factors at `n + i` and `k + j`, without the rational function.
    pub(super) fn factors_at(&self, plane: &Plane<K>, [i, j]: [i64; 2]) -> Self {
        let moved = |power: &Power<K>| Power {
            base: power.base.clone(),
            exponent: power.exponent.shift(&plane.outer, i).shift(&plane.inner, j).expand(),
        };
        let factors = self.factors.iter().map(|(factor, count)| (factor.map(&|own| own.moved(plane, [i, j])), *count));
        Self {
            rational: Fraction::one(&plane.field),
            powers: self.powers.iter().map(moved).collect(),
            factors: factors.collect(),
        }
    }

    /// By what the product of the powers and the factors changes in a move, if that is rational.
    pub(crate) fn quotient(&self, plane: &Plane<K>, steps: [i64; 2]) -> Result<Option<Fraction<K>>> {
        self.factors_at(plane, steps).times(&self.factors_at(plane, [0, 0]).pow(-1)).to_rational(plane)
    }

    /// The rational function that the term is for generic arguments, if its Γ functions cancel in pairs.
    pub(super) fn to_rational(&self, plane: &Plane<K>) -> Result<Option<Fraction<K>>> {
        let mut parts = vec![self.rational.clone()];
        for power in &self.powers {
            let Some(monomial) = power.monomial(plane)? else { return Ok(None) };
            parts.push(monomial);
        }
        /// The members of a class: how far each is from the first, and its exponent.
        type Members = Vec<(i64, i64)>;
        let mut classes: Vec<(&Gamma<K>, Members)> = Vec::new();
        'gammas: for (gamma, count) in self.gammas() {
            for (first, members) in &mut classes {
                if let Some(distance) = gamma.distance(plane, first)? {
                    members.push((distance, count));
                    continue 'gammas;
                }
            }
            classes.push((gamma, vec![(0, count)]));
        }
        let mut degree = 0_u64;
        for (first, mut members) in classes {
            members.sort_unstable();
            // A step counts once for each member that lies above it.
            let mut above: i64 = members.iter().map(|(_, count)| count).sum();
            if above != 0 {
                return Ok(None);
            }
            for (&(low, count), &(high, _)) in members.iter().zip(&members[1..]) {
                above -= count;
                degree = degree.saturating_add(above.unsigned_abs().saturating_mul(high.abs_diff(low)));
                plane.limits().check(Limit::Order, degree, "the degree of the term's ratio")?;
                if above != 0 {
                    parts.push(first.plus(plane, low.into()).rising(plane, high - low)?.signed_pow(above));
                }
            }
        }
        Ok(Some(Fraction::product(&plane.field, parts)))
    }

    /// Whether one step in `k` moves each argument by a whole number.
    pub(crate) fn has_whole_inner_slopes(&self) -> bool {
        self.gammas().all(|(gamma, _)| gamma.k.is_integer())
    }

    /// The least step in `n` that moves each argument by a whole number.
    pub(super) fn whole_step(&self) -> i64 {
        self.gammas().fold(1, |step, (gamma, _)| step.lcm(gamma.n.denom()))
    }
}
