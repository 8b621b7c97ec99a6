//! Relations between factors whose arguments differ by integers.
//!
//! Such factors `f` and `g` satisfy `below·g = above·f` for polynomials that come from their Γ functions. As long as
//! nothing is cancelled between the two, that holds for all arguments at which `f` and `g` are defined, negative
//! integers included. All that is claimed about the value of a sum comes from these relations.

use super::Hypergeometric;
use super::facts::is_number;
use super::term::{Factor, rising_product};
use super::value::{checked_power, integer_of};
use crate::control::{Limit, Limits, cost};
use crate::error::Result;
use crate::field::Field;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// A quotient in which nothing is cancelled.
#[derive(Clone)]
pub(super) struct Relation<K: Field> {
    pub(super) above: Polynomial<K>,
    pub(super) below: Polynomial<K>,
}

impl<K: IntegerRoots> Relation<K> {
    fn one(k: &K) -> Self {
        Self { above: Polynomial::one(k), below: Polynomial::one(k) }
    }

    fn times_power(self, other: &Self, exponent: i64) -> Self {
        let [above, below] = [&other.above, &other.below].map(|p| p.pow(exponent.unsigned_abs() as usize));
        let (above, below) = if exponent < 0 { (below, above) } else { (above, below) };
        Self { above: self.above * above, below: self.below * below }
    }

    pub(super) fn quotient(&self) -> RationalFunction<K> {
        RationalFunction::ratio(self.above.clone(), self.below.clone())
    }

    /// The relation with `below·to = above·from`, if the arguments differ by integers of at most `reach`.
    fn between(k: &K, from: &Factor<K>, to: &Factor<K>, reach: u64, limits: &Limits) -> Result<Option<Self>> {
        let pairs = match (from, to) {
            (Factor::Power(base, a), Factor::Power(other, b)) if base == other => {
                vec![((a.clone(), 1), (b.clone(), 1))]
            }
            (Factor::Factorial(_) | Factor::Gamma(_), Factor::Factorial(_) | Factor::Gamma(_))
            | (Factor::Binomial(..), Factor::Binomial(..))
            | (Factor::Rising(..), Factor::Rising(..)) => from.gammas(k).into_iter().zip(to.gammas(k)).collect(),
            _ => return Ok(None),
        };
        let mut relation = Self::one(k);
        for ((a, exponent), (b, _)) in pairs {
            let distance = integer_of(k, &k.sub(&b.offset, &a.offset))?;
            let Some(distance) = distance.filter(|d| a.slope == b.slope && d.unsigned_abs() <= reach) else {
                return Ok(None);
            };
            let above = match from {
                Factor::Power(base, _) => Polynomial::constant(k, checked_power(k, base, distance.abs(), limits)?),
                _ => rising_product(&a.polynomial(k), distance),
            };
            relation = relation.times_power(&Self { above, ..Self::one(k) }, exponent * distance.signum());
        }
        Ok(Some(relation))
    }
}

/// How much harm the zeros of a denominator can do: those that depend on symbols do the most.
fn harm<K: IntegerRoots>(p: &Polynomial<K>) -> (bool, usize) {
    (!p.coefficients().iter().all(|c| is_number(p.field(), c)), p.deg())
}

/// Two products of factors, each as `multiplier·common·rest` wherever the multiplier's `below` is not zero.
pub(super) struct Alignment<K: Field> {
    /// Each of these factors is one of either product's, so it is defined wherever both products are.
    pub(super) common: Hypergeometric<K>,
    pub(super) multipliers: [Relation<K>; 2],
    pub(super) rests: [Hypergeometric<K>; 2],
}

impl<K: IntegerRoots + Factorization> Alignment<K> {
    pub(super) fn new(left: &Hypergeometric<K>, right: &Hypergeometric<K>, limits: &Limits) -> Result<Self> {
        let k = left.field();
        let mut alignment = Self {
            common: RationalFunction::one(k).into(),
            multipliers: [Relation::one(k), Relation::one(k)],
            rests: [left.factors_only(), right.factors_only()],
        };
        // Equal factors pair up first.
        for reach in [0, limits.get(Limit::Dispersion)] {
            for i in 0..left.factors.len() {
                for j in 0..right.factors.len() {
                    alignment.pair(i, j, reach, limits)?;
                }
            }
        }
        alignment.rests.iter_mut().for_each(|rest| rest.factors.retain(|(_, exponent)| *exponent != 0));
        Ok(alignment)
    }

    fn pair(&mut self, i: usize, j: usize, reach: u64, limits: &Limits) -> Result<()> {
        let k = self.common.field().clone();
        let [left, right] = &mut self.rests;
        let ((own, own_count), (other, other_count)) = (&mut left.factors[i], &mut right.factors[j]);
        if own_count.signum() * other_count.signum() != 1 {
            return Ok(());
        }
        let count = own_count.signum() * own_count.abs().min(other_count.abs());
        let Some(relation) = Relation::between(&k, own, other, reach / count.unsigned_abs(), limits)? else {
            return Ok(());
        };
        let relation = Relation::one(&k).times_power(&relation, count);
        let (kept, side, direction) =
            if harm(&relation.below) <= harm(&relation.above) { (own, 1, 1) } else { (other, 0, -1) };
        self.multipliers[side] = self.multipliers[side].clone().times_power(&relation, direction);
        let kept = Hypergeometric { rational: RationalFunction::one(&k), factors: vec![(kept.clone(), count)] };
        self.common = self.common.times(&kept);
        *own_count -= count;
        *other_count -= count;
        Ok(())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.rests.iter().all(|rest| rest.factors.is_empty())
    }
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// The relation `below(k)·H(k + 1) = above(k)·H(k)` for the product `H` of the factors.
    pub(super) fn step(&self, limits: &Limits) -> Result<Relation<K>> {
        let k = self.field();
        self.check_ratio_degree(limits)?;
        let mut step = Relation::one(k);
        for ((factor, exponent), (next, _)) in self.factors.iter().zip(&self.shifted().factors) {
            let own = Relation::between(k, factor, next, u64::MAX, limits)?.expect("the slopes are integers");
            if let Factor::Power(..) = factor {
                limits.check_bits(
                    cost::power_bits((own.above.size() + own.below.size()) as f64, *exponent as f64, false),
                    "a power",
                )?;
            }
            step = step.times_power(&own, *exponent);
        }
        Ok(step)
    }
}
