//! The recurrences of single terms: powers, factorials and their like, products, and functions of three terms.

use num_traits::ToPrimitive;

use super::pieces;
use super::sequences::{Sequences, Value};
use crate::calculus::Fraction;
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Binder, Formula, Function, Node, three_term};
use crate::ore::{AlgebraExt, Operator, PseudoLinear};
use crate::poly::Polynomial;
use crate::tower::RationalFunctions;

/// The factors of the quotient of consecutive terms, with their exponents. Nothing is cancelled, so the quotient holds
/// beyond all their zeros.
type Quotient = Vec<(Formula, i64)>;

/// `Π factor(i)` for `i` from 0 to `count - 1`, or its reciprocal from `count` to -1, to the power `sign`.
fn run_of(count: i64, sign: i64, factor: &dyn Fn(i64) -> Formula) -> Quotient {
    (count.min(0)..count.max(0)).map(|i| (factor(i), sign * count.signum())).collect()
}

impl<K: Scalars> Sequences<'_, K> {
    pub(super) fn single_term(&self, formula: &Formula) -> Result<Value<K>> {
        if let Some(sequence) = self.hypergeometric(formula)? {
            return Ok(sequence);
        }
        let n = self.index;
        let (one, shift) = (Operator::one(&self.algebra), Operator::generator(&self.algebra));
        match formula.node() {
            // Only in the algebra of Q is the index itself no rational function.
            Node::Symbol(_) => self.of_operator(formula, &(shift - one).pow(2), 0, 0),
            Node::Call(function, arguments) if function.has_three_terms() => {
                self.three_terms(formula, function, arguments)
            }
            // A polynomial that takes whole values has the same parity after twice its denominator.
            Node::Power(base, exponent)
                if base.to_integer() == Some(-1)
                    && let Some(d) = pieces::denominator(exponent, n) =>
            {
                let period = self.limits.check(Limit::Order, (d * 2_u8).to_u64().unwrap_or(u64::MAX), "the period")?;
                self.of_operator(formula, &(shift.pow(period) - one), 0, 0)?.minimized()
            }
            Node::Power(base, exponent) if let Some(count @ ..0) = exponent.to_integer() => {
                let divisor = self.build(base)?;
                let mut coefficients = divisor.operator().numerators().to_vec();
                let order = coefficients.len() - 1;
                if order == 0 || coefficients.iter().filter(|c| !c.is_zero()).count() > 2 {
                    return Err(if order == 0 { Error::division_by_zero() } else { self.outside(formula) });
                }
                // With two terms, the recurrence of the reciprocals has the same coefficients the other way round.
                coefficients.swap(0, order);
                let start = divisor.regular_from().max(self.beyond(&coefficients)?);
                let reciprocal =
                    self.of_operator(&base.pow(-1), &Operator::new(&self.algebra, coefficients), start, start)?;
                reciprocal.pow(self.limits.check(Limit::Degree, -count, "the power")?)
            }
            _ => Err(self.outside(formula)),
        }
    }

    fn hypergeometric(&self, formula: &Formula) -> Result<Option<Value<K>>> {
        let Some(quotient) = self.quotient(formula)? else { return Ok(None) };
        let k = self.field();
        let (mut start, mut sides) = (0, [Polynomial::one(k), Polynomial::one(k)]);
        for (factor, exponent) in &quotient {
            let Some(factor) = self.rational(factor)? else { return Ok(None) };
            start = start.max(self.beyond([factor.numerator(), factor.denominator()])?);
            let count = self.limits.check(Limit::Degree, exponent.unsigned_abs(), "the power")?;
            let above = usize::from(*exponent < 0);
            sides[above] = &sides[above] * factor.numerator().pow(count);
            sides[1 - above] = &sides[1 - above] * factor.denominator().pow(count);
        }
        if let Node::Bound(_, _, operands) = formula.node() {
            start = start.max(self.first_ordered_index(formula, &operands[1], &operands[2])?);
        }
        let [above, below] = sides;
        if below.is_zero() {
            return Err(Error::division_by_zero());
        }
        self.of_operator(formula, &Operator::new(&self.algebra, vec![-above, below]), start, start).map(Some)
    }

    /// The slope of a formula that moves in whole steps.
    pub(super) fn slope(&self, formula: &Formula) -> Result<Option<i64>> {
        let slope = formula.linear_in(self.index).and_then(|[slope, _]| slope.to_integer());
        slope
            .map(|slope| {
                self.limits.check(Limit::Degree, slope.unsigned_abs(), "the slope of an argument").map(|_| slope)
            })
            .transpose()
    }

    /// The first index from which on a range does not run backwards.
    pub(super) fn first_ordered_index(&self, range: &Formula, first: &Formula, last: &Formula) -> Result<i64> {
        let length = last - first + 2;
        match pieces::final_sign(&length, self.index).filter(|_| length.linear_in(self.index).is_some()) {
            Some((1, from)) => Ok(from),
            Some(_) => Err(Error::undefined(format!(
                "the range of {} runs backwards for all large {}",
                self.shown(range),
                self.index
            ))),
            None => Err(self.outside(range)),
        }
    }

    fn quotient(&self, formula: &Formula) -> Result<Option<Quotient>> {
        let n = self.index;
        let (base, exponent) = formula.base_and_exponent();
        if !base.contains(n) {
            let step = (exponent.shift(n, 1) - &exponent).expand();
            // Zero has no negative powers, and is 1 to the power 0.
            let from = base.is_zero().then(|| (exponent.clone(), 0));
            let is_whole = step.at(n, 0).to_integer().is_some();
            return Ok(is_whole.then(|| [(base.pow(step), 1)].into_iter().chain(from).collect()));
        }
        let Some(count) = exponent.to_integer() else { return Ok(None) };
        let gamma = |z: Formula, sign: i64| Ok(self.slope(&z)?.map(|slope| run_of(slope, sign * count, &|i| &z + i)));
        // The infinite product (z; p), for a `z` that a step multiplies by a power of `p`.
        let infinite = |z: Formula, p: &Formula, sign: i64| {
            let (Some(own), false) = (self.rational(&z)?, p.contains(n)) else { return Ok(None) };
            let step = self.algebra.rule().twist(&own, 1).checked_div(&own);
            let Some(step) = step.map_or(Some(self.field().one()), |step| step.to_constant()) else { return Ok(None) };
            let slope = Polynomial::with_root(self.field(), &step).power_roots(&self.constant(p)?)?.pop();
            Ok(slope.map(|slope| run_of(slope, -sign * count, &|i| -(p.pow(i) * &z) + 1)))
        };
        let runs: Vec<Result<Option<Quotient>>> = match (base.node(), &base.operands()[..]) {
            (Node::Call(Function::Factorial, _), [z]) => vec![gamma(*z + 1, 1)],
            (Node::Call(Function::Rising, _), [a, length]) => vec![gamma(*a + *length, 1), gamma((*a).clone(), -1)],
            (Node::Call(Function::Binomial, _), [a, b]) => {
                vec![gamma(*a + 1, 1), gamma(*b + 1, -1), gamma(*a - *b + 1, -1)]
            }
            (Node::Call(Function::QPochhammer, _), [a, p, length]) => {
                vec![infinite((*a).clone(), p, 1), infinite(p.integer_power(length) * *a, p, -1)]
            }
            (Node::Call(Function::QBinomial, _), [a, b, p]) => {
                let factorial = |m: Formula, sign: i64| infinite(p.integer_power(&(m + 1)), p, -sign);
                vec![factorial((*a).clone(), 1), factorial((*b).clone(), -1), factorial(*a - *b, -1)]
            }
            (Node::Bound(Binder::Product, index, _), [body, first, last]) if !body.contains(n) => {
                let from = |end: Formula, sign: i64| {
                    Ok(self
                        .slope(&end)?
                        .map(|slope| run_of(slope, sign * count, &|i| body.substitute(index, &(&end + i)))))
                };
                vec![from(*last + 1, 1), from((*first).clone(), -1)]
            }
            _ => return Ok(None),
        };
        Ok(runs.into_iter().collect::<Result<Option<Vec<_>>>>()?.map(|runs| runs.concat()))
    }

    /// A step of the index acts on the values at the function's own index and the next.
    fn three_terms(&self, formula: &Formula, function: &Function, arguments: &[Formula]) -> Result<Value<K>> {
        let (k, (own, others)) = (self.field(), (&arguments[0], &arguments[1..]));
        let is_fixed = !others.iter().any(|argument| argument.contains(self.index));
        let slope = self.slope(own)?.filter(|_| is_fixed).ok_or_else(|| self.outside(formula))?;
        let weights = |m: i64| {
            let [a, b] = function.three_terms(&(own + m), others).ok_or_else(|| self.outside(formula))?;
            let rational = |weight: &Formula| self.rational(weight)?.ok_or_else(|| self.outside(formula));
            Ok([rational(&a)?, rational(&b)?])
        };
        let mut start = 0;
        for m in slope.min(0)..=slope.max(0) {
            let [a, b]: [Fraction<K>; 2] = weights(m)?;
            start = start.max(self.beyond([a.denominator(), b.denominator(), b.numerator()])?);
        }
        if function.needs_natural_degree()
            && let Some((sign, from)) = pieces::final_sign(own, self.index)
        {
            start = if sign > 0 { start.max(from) } else { return Err(self.outside(formula)) };
        }
        let functions = RationalFunctions::new(k.clone(), "x");
        let units = [[functions.one(), functions.zero()], [functions.zero(), functions.one()]];
        let image =
            |i: i64| units.iter().map(|unit| three_term::walk(&functions, unit.clone(), slope + i, &weights)).collect();
        let map = PseudoLinear::new(&self.algebra, (0..2).map(image).collect::<Result<_>>()?)?;
        self.of_operator(formula, &map.first_relation(&units[0], self.limits)?, start, start)?.minimized()
    }
}
