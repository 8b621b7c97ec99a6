//! Terms as rational numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, One, Signed, ToPrimitive, Zero};

use super::{Builder, evaluate};
use crate::control::{Limit, Limits, checkpoint, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::integer::{Int, Integer};
use crate::poly::roots::to_index;
use crate::rationals::Rationals;
use crate::series::{Elementary, exact_root};
use crate::syntax::roles::names::PI;
use crate::syntax::roles::{Discrete, Function, Shape, Term};
use crate::syntax::tree::Span;

const K: Rationals = Rationals;

impl Term {
    /// The value, if the term is made of numbers alone and is rational.
    pub(crate) fn to_number(&self, limits: &Limits) -> Result<Option<BigRational>> {
        let is_symbol = |shape: &Shape| match shape {
            Shape::Parameter(name) => !PI.contains(&name.as_str()),
            _ => matches!(shape, Shape::Variable | Shape::Generator(_) | Shape::Unknown(..) | Shape::Arbitrary(..)),
        };
        if self.contains(&is_symbol) { Ok(None) } else { evaluate(&Numbers(limits), self) }
    }

    pub(crate) fn to_integer(&self, limits: &Limits) -> Result<Option<i64>> {
        let integer = self.to_number(limits)?.filter(BigRational::is_integer);
        integer.map(|n| to_index(n.numer()).map_err(|error| error.at(&self.span))).transpose()
    }
}

/// Builds a number, or `None` for one that is not known to be rational.
struct Numbers<'a>(&'a Limits);

impl Builder for Numbers<'_> {
    type Value = Option<BigRational>;

    fn limits(&self) -> &Limits {
        self.0
    }

    /// Any rational exponent may give a rational power.
    fn shortcut(&self, term: &Term) -> Result<Option<Self::Value>> {
        let Shape::Power(base, exponent) = &term.shape else { return Ok(None) };
        let (Some(base), Some(exponent)) = (evaluate(self, base)?, evaluate(self, exponent)?) else {
            return Ok(Some(None));
        };
        self.rational_power(&base, &exponent).map(Some)
    }

    fn atom(&self, term: &Term) -> Result<Self::Value> {
        match &term.shape {
            Shape::Number(value) => Ok(Some((**value).clone())),
            Shape::Call(Function::Elementary(function @ (Elementary::Sin | Elementary::Cos)), arguments) => {
                Ok(self.half_turns(&arguments[0])?.and_then(|angle| circular(*function, &angle)))
            }
            Shape::Call(Function::Sum | Function::Product, _) => Ok(None),
            Shape::Call(Function::Discrete(step @ (Discrete::Floor | Discrete::Ceiling)), arguments)
                if let Shape::Call(Function::Sqrt, square) = &arguments[0].shape =>
            {
                Ok(evaluate(self, &square[0])?.and_then(|square| rounded_root(&square, *step == Discrete::Ceiling)))
            }
            Shape::Call(function, arguments) => {
                let values = arguments.iter().map(|argument| evaluate(self, argument)).collect::<Result<_>>()?;
                self.checked(values)?.map_or(Ok(None), |values| self.call(*function, &values))
            }
            _ => Ok(None),
        }
    }

    fn sum(&self, terms: Vec<(bool, Self::Value)>) -> Result<Self::Value> {
        let signed = terms.into_iter().map(|(negative, value)| value.map(|v| if negative { -v } else { v }));
        Ok(self.checked(signed.collect())?.and_then(|values| generic::balanced(values, |a, b| K.add(&a, &b))))
    }

    fn product(&self, factors: Vec<(Self::Value, &Span)>) -> Result<Self::Value> {
        let values = self.checked(factors.into_iter().map(|(value, _)| value).collect())?;
        Ok(values.and_then(|values| generic::balanced(values, |a, b| K.mul(&a, &b))))
    }

    fn reciprocal(&self, value: Self::Value) -> Result<Self::Value> {
        value.map(|value| K.inverse(&value).ok_or_else(Error::division_by_zero)).transpose()
    }

    fn power(&self, base: Self::Value, count: u64) -> Result<Self::Value> {
        base.map_or(Ok(None), |base| self.rational_power(&base, &K.big_integer(&count.into())))
    }
}

impl Numbers<'_> {
    fn checked(&self, values: Option<Vec<BigRational>>) -> Result<Option<Vec<BigRational>>> {
        self.0.check_bits(values.as_ref().map_or(0, |values| K.total_size(values)) as f64, "this number")?;
        Ok(values)
    }

    fn rational_power(&self, base: &BigRational, exponent: &BigRational) -> Result<Option<BigRational>> {
        let Some(root) = exponent.denom().to_u32().and_then(|degree| exact_root(base, degree)) else { return Ok(None) };
        let mut exponent = exponent.numer().clone();
        if K.size(&root) <= 1 {
            // Powers of 0, 1 and -1 depend on the exponent's sign and parity alone.
            exponent = (2 + i32::from(exponent.bit(0))) * exponent.signum();
        }
        let bits = cost::power_bits(K.size(&root) as f64, exponent.to_f64().unwrap_or(f64::MAX), false);
        self.0.check_bits(bits, "this power")?;
        if root.is_zero() && exponent.is_negative() {
            return Err(Error::division_by_zero());
        }
        let exponent = to_index(&exponent)?;
        let [numerator, denominator] =
            [root.numer(), root.denom()].map(|n| K.pow(&K.big_integer(n), exponent.unsigned_abs()).to_integer());
        let power = BigRational::new_raw(numerator, denominator);
        Ok(Some(if exponent < 0 { power.recip() } else { power }))
    }

    /// The rational `r`, if the angle is written as `r·π`.
    fn half_turns(&self, angle: &Term) -> Result<Option<BigRational>> {
        fn is_multiple(term: &Term) -> bool {
            let has_pi = |term: &Term| term.contains(&|shape| matches!(shape, Shape::Parameter(_)));
            match &term.shape {
                Shape::Parameter(_) => true,
                Shape::Sum(items) => items.iter().all(|(_, item)| is_multiple(item)),
                Shape::Product(items) => {
                    let with_pi: Vec<_> = items.iter().filter(|(_, item)| has_pi(item)).collect();
                    matches!(with_pi[..], [(false, only)] if is_multiple(only))
                }
                _ => false,
            }
        }
        if !is_multiple(angle) {
            return Ok(None);
        }
        let without_pi = |term: Term, name: &str| term.at(&Shape::Parameter(name.to_owned()), 1);
        evaluate(self, &PI.into_iter().fold(angle.clone(), without_pi))
    }

    fn call(&self, function: Function, values: &[BigRational]) -> Result<Option<BigRational>> {
        match (function, values) {
            (Function::Sqrt, [value]) => Ok(exact_root(value, 2)),
            (Function::Factorial, [n]) => self.factorial(n),
            (Function::Gamma, [n]) => self.factorial(&K.sub(n, &K.one())),
            (Function::Rising, [first, count]) => self.continued(first, 1, count),
            (Function::Falling, [first, count]) => self.continued(first, -1, count),
            (Function::Binomial, [_, count]) if count.is_integer() && count.is_negative() => Ok(Some(K.zero())),
            (Function::Binomial, [top, count]) => {
                Ok(self.progression(top, -1, count)?.zip(self.factorial(count)?).and_then(|(a, b)| K.div(&a, &b)))
            }
            (Function::Discrete(function), _) => self.discrete(function, values),
            _ => Ok(None),
        }
    }

    /// The product of `count` factors from `first` on.
    fn progression(&self, first: &BigRational, step: i64, count: &BigRational) -> Result<Option<BigRational>> {
        if !count.is_integer() || count.is_negative() {
            return Ok(None);
        }
        let length = count.to_f64().unwrap_or(f64::MAX);
        self.0.check_bits(cost::progression_bits(K.size(first) as f64, length, false), "this product")?;
        let factors = (0..length as i64).map(|i| K.add(first, &K.integer(step * i)));
        Ok(Some(generic::balanced(factors.collect(), |a, b| K.mul(&a, &b)).unwrap_or_else(One::one)))
    }

    /// The same, where a negative count divides by the factors that come before the first.
    fn continued(&self, first: &BigRational, step: i64, count: &BigRational) -> Result<Option<BigRational>> {
        if !count.is_negative() {
            return self.progression(first, step, count);
        }
        self.reciprocal(self.progression(&K.sub(first, &K.integer(step)), -step, &-count)?)
    }

    fn factorial(&self, n: &BigRational) -> Result<Option<BigRational>> {
        if n.is_integer() && n.is_negative() {
            return Err(Error::undefined("the factorial of a negative integer is undefined"));
        }
        self.progression(&K.one(), 1, n)
    }

    fn discrete(&self, function: Discrete, values: &[BigRational]) -> Result<Option<BigRational>> {
        let are_integers = values.iter().all(BigRational::is_integer);
        Ok(Some(match (function, values) {
            (Discrete::Floor, [a]) => a.floor(),
            (Discrete::Ceiling, [a]) => a.ceil(),
            (Discrete::Abs, [a]) => a.abs(),
            (Discrete::Sign, [a]) => a.signum(),
            (Discrete::Min, [a, b]) => a.min(b).clone(),
            (Discrete::Max, [a, b]) => a.max(b).clone(),
            (Discrete::Mod, [a, b]) => K.sub(a, &K.mul(b, &K.div(a, b).ok_or_else(Error::division_by_zero)?.floor())),
            _ if !are_integers => return Ok(None),
            (Discrete::Gcd, [a, b]) => K.of_int(Int::from_big(a.numer()).gcd(&Int::from_big(b.numer()))),
            (Discrete::Lcm, [a, b]) if a.is_zero() || b.is_zero() => K.zero(),
            (Discrete::Lcm, [a, b]) => K.of_int(Int::from_big(a.numer()).lcm(&Int::from_big(b.numer())).abs()),
            (Discrete::DoubleFactorial, [n]) => return self.continued(n, -2, &(n / K.integer(2)).ceil()),
            (Discrete::Fibonacci, [n]) => self.fibonacci_like([0, 1], n)?,
            (Discrete::Lucas, [n]) => self.fibonacci_like([2, 1], n)?,
            (_, [n, ..]) if n.is_negative() => return Err(Error::undefined("this sequence has no negative indices")),
            (Discrete::Harmonic, [n]) => {
                let reciprocals = (1..=self.distance(n)?).map(|i| K.integer(i).recip());
                generic::balanced(reciprocals.collect(), |a, b| K.add(&a, &b)).unwrap_or_default()
            }
            (Discrete::Harmonic, [n, power]) => {
                let (count, exponent) = (self.distance(n)?, -power);
                let bits = cost::power_bits(K.size(n) as f64, power.abs().to_f64().unwrap_or(f64::MAX), false);
                self.0.check_bits(count as f64 * bits, "this harmonic number")?;
                let terms = (1..=count).map(|i| Ok((false, self.rational_power(&K.integer(i), &exponent)?)));
                return self.sum(terms.chain([Ok((false, Some(K.zero())))]).collect::<Result<_>>()?);
            }
            (Discrete::Catalan, [n]) => {
                let central = self.call(Function::Binomial, &[K.add(n, n), n.clone()])?;
                return Ok(central.and_then(|central| K.div(&central, &K.add(n, &K.one()))));
            }
            _ => return Ok(None),
        }))
    }

    fn distance(&self, index: &BigRational) -> Result<i64> {
        let distance = index.numer().magnitude().to_u64().unwrap_or(u64::MAX);
        Ok(self.0.check(Limit::Effort, distance, "the index")? as i64)
    }

    /// The term of Fibonacci's recurrence with these values at 0 and 1.
    fn fibonacci_like(&self, first: [i64; 2], index: &BigRational) -> Result<BigRational> {
        let [mut term, mut next] = first.map(BigInt::from);
        for _ in 0..self.distance(index)? {
            checkpoint();
            (term, next) = if index.is_negative() { (next - &term, term) } else { (next.clone(), term + next) };
        }
        Ok(K.big_integer(&term))
    }
}

fn rounded_root(square: &BigRational, is_upward: bool) -> Option<BigRational> {
    let root = K.big_integer(&Some(square).filter(|square| !square.is_negative())?.to_integer().sqrt());
    Some(if is_upward && K.mul(&root, &root) != *square { K.add(&root, &K.one()) } else { root })
}

/// The sine or cosine of `half_turns·π`, where that is rational.
fn circular(function: Elementary, half_turns: &BigRational) -> Option<BigRational> {
    let sixths = Some(K.mul(half_turns, &K.integer(6))).filter(BigRational::is_integer)?;
    let cosine_at: BigInt = sixths.numer() - if function == Elementary::Sin { 3 } else { 0 };
    let twice = match cosine_at.rem_euclid(&12.into()).to_u8()? {
        0 => 2,
        2 | 10 => 1,
        3 | 9 => 0,
        4 | 8 => -1,
        6 => -2,
        _ => return None,
    };
    K.div(&K.integer(twice), &K.integer(2))
}
