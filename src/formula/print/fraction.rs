//! A product as a person lays it out: a sign, and factors above and below one line.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::order;
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Node};
use crate::rationals::Rationals;

/// A base and an exponent, which are not brought to normal form again.
pub(super) type Power = (Formula, Formula);

#[derive(Default)]
pub(super) struct Side {
    pub(super) number: BigInt,
    pub(super) powers: Vec<Power>,
    /// Powers that follow the others, in this order.
    pub(super) last: Vec<Power>,
}

pub(super) struct Fraction {
    pub(super) is_negative: bool,
    pub(super) above: Side,
    pub(super) below: Side,
}

/// How often `base` divides a positive number, and what is left.
fn multiplicity(number: &BigInt, base: &BigInt) -> (i64, BigInt) {
    let mut count = 0;
    let mut rest = number.clone();
    while (&rest % base).is_zero() {
        (count, rest) = (count + 1, rest / base);
    }
    (count, rest)
}

/// Whether a sum reads as well with its signs changed: `1 - q^n` or `n - m + 1`, but not `x - x^2 + 1`.
fn is_difference(sum: &Formula) -> bool {
    let terms = sum.terms();
    let is_linear = || !sum.any(&|part| matches!(part.node(), Node::Power(..)));
    2 * terms.iter().filter(|term| order::is_negative(term)).count() >= terms.len() && (terms.len() == 2 || is_linear())
}

/// `(-2)^(n - 1)` and `1000·(21/20)^(n - 1)`: a step of the exponent that leaves 1, or a short integer for a fraction.
fn with_moved_start((base, exponent): Power, number: &mut BigRational) -> Power {
    let is_other = |b: &&BigRational| !b.abs().is_one() && (b.is_negative() || !(b.is_integer() || b.numer().is_one()));
    let Some(ratio) = base.to_number().filter(|b| is_other(b) && !b.is_zero() && exponent.to_number().is_none()) else {
        return (base, exponent);
    };
    let is_simpler = |new: &BigRational| {
        new.is_one() || (new.is_integer() && !number.is_integer() && new.numer().abs() < number.numer().abs())
    };
    let steps = [-1, 1, -2, 2]
        .into_iter()
        .map(|step| (step, Rationals.mul(number, &Rationals.signed_pow(ratio, -step))))
        .find(|(_, new)| is_simpler(new));
    let Some((step, new)) = steps else { return (base, exponent) };
    *number = new;
    (base, exponent + step)
}

impl Fraction {
    pub(super) fn of(term: &Formula) -> Self {
        let (mut number, rest) = term.split_number();
        let powers: Vec<_> =
            rest.factors().iter().map(|f| with_moved_start(f.base_and_exponent(), &mut number)).collect();
        Self::of_powers(&number, powers)
    }

    /// A number times a sum, which the normal form would multiply out.
    pub(super) fn of_sum(number: &BigRational, sum: Formula) -> Self {
        Self::of_powers(number, vec![(sum, 1.into())])
    }

    fn of_powers(number: &BigRational, powers: Vec<Power>) -> Self {
        let side = |number: &BigInt| Side { number: number.abs(), ..Side::default() };
        let mut fraction =
            Self { is_negative: number.is_negative(), above: side(number.numer()), below: side(number.denom()) };
        powers.into_iter().for_each(|power| fraction.place(power));
        fraction.orient_sums();
        fraction.above.absorb_number(&mut fraction.below.number, false);
        fraction.below.absorb_number(&mut fraction.above.number, true);
        fraction.lower_square_root();
        fraction
    }

    fn place(&mut self, (base, exponent): Power) {
        let is_reciprocal = base.to_number().is_some_and(|base| base.numer().is_one());
        let has_minus = !base.is(Constant::E) && exponent.terms().iter().all(order::is_negative);
        let side = if is_reciprocal == has_minus { &mut self.above } else { &mut self.below };
        side.powers
            .push((if is_reciprocal { base.pow(-1) } else { base }, if has_minus { -exponent } else { exponent }));
    }

    /// Each sum starts with a plus, and a difference takes up a minus in front of the whole. One of several divisors
    /// does not, since `(2 - n)·(n - 1)` hides their pattern.
    fn orient_sums(&mut self) {
        let is_sum = |(base, exponent): &Power| matches!(base.node(), Node::Sum(_)) && exponent.to_integer().is_some();
        let has_one_divisor = self.below.powers.iter().filter(|power| is_sum(power)).count() == 1;
        let above = self.above.powers.iter_mut().map(|power| (power, true));
        let powers = above.chain(self.below.powers.iter_mut().map(|power| (power, has_one_divisor)));
        let mut reversible = None;
        for ((base, exponent), may_reverse) in powers.filter(|(power, _)| is_sum(power)) {
            let is_odd = exponent.to_integer().is_some_and(|exponent| exponent % 2 != 0);
            if order::is_negative(&order::terms(base)[0]) {
                *base = -&*base;
                self.is_negative ^= is_odd;
            }
            if is_odd && may_reverse && reversible.is_none() && is_difference(base) {
                reversible = Some(base);
            }
        }
        if let Some(base) = reversible.filter(|_| self.is_negative) {
            *base = -&*base;
            self.is_negative = false;
        }
    }

    /// `sqrt(5)/5` as `1/sqrt(5)`, beside other factors.
    fn lower_square_root(&mut self) {
        let divides = |(base, exponent): &Power| {
            let radicand = base.to_number().filter(|base| base.is_integer() && *exponent == Formula::ratio(1, 2));
            radicand.is_some_and(|radicand| {
                (&self.below.number % radicand.numer()).is_zero() && radicand.numer().bits() > 2
            })
        };
        if let Some(position) = self.above.powers.iter().position(divides).filter(|_| self.above.powers.len() > 1) {
            let root = self.above.powers.remove(position);
            self.below.number /= root.0.to_number().map_or_else(BigInt::one, |radicand| radicand.to_integer());
            self.below.powers.push(root);
        }
    }
}

impl Side {
    /// `2·2^n` as `2^(n + 1)` and `3·2^n/2` as `3·2^(n - 1)`, wherever a number vanishes by it. A short numerator
    /// stays, since `128/2^n` reads better than `1/2^(n - 7)`.
    fn absorb_number(&mut self, opposite: &mut BigInt, is_below: bool) {
        for (base, exponent) in self.powers.iter_mut().filter(|(_, exponent)| exponent.to_number().is_none()) {
            let Some(base) = base.to_integer().filter(|base| *base > 1).map(BigInt::from) else { continue };
            for (number, sign) in [(&mut self.number, 1), (&mut *opposite, -1)] {
                let (count, rest) = if number.bits() < 2_000 { multiplicity(number, &base) } else { continue };
                let stays = is_below && sign < 0 && count > 1 && number.bits() < 14;
                if rest.is_one() && !stays {
                    (*exponent, *number) = (&*exponent + sign * count, rest);
                }
            }
        }
    }
}
