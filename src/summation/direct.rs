//! Sums of constants, and adding up a term point by point.

use super::Hypergeometric;
use super::contiguous::{Alignment, Relation};
use super::facts::{divides, is_number};
use super::run::Run;
use super::term::Factor;
use super::value::Evaluator;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots};

/// A sum of nonzero constants. Two become one only if that is right for all values of the symbols.
#[derive(Clone)]
pub(super) struct Total<K: IntegerRoots>(Vec<Hypergeometric<K>>);

impl<K: IntegerRoots + Factorization> Total<K> {
    pub(super) fn zero() -> Self {
        Self(Vec::new())
    }

    pub(super) fn constants(&self) -> &[Hypergeometric<K>] {
        &self.0
    }

    /// Whether the sum is certainly zero.
    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The sum as an element of the field, if it is one.
    pub(super) fn to_element(&self, k: &K) -> Option<K::Element> {
        match &self.0[..] {
            [] => Some(k.zero()),
            [only] => only.factors.is_empty().then(|| only.scalar()),
            _ => None,
        }
    }

    pub(super) fn formula(&self) -> Formula {
        Formula::sum(self.0.iter().map(|constant| constant.formula("k")))
    }

    pub(super) fn add(&mut self, constant: Hypergeometric<K>, limits: &Limits) -> Result<()> {
        if constant.rational.is_zero() {
            return Ok(());
        }
        for (position, known) in self.0.iter_mut().enumerate() {
            let alignment = Alignment::new(known, &constant, limits)?;
            // A relation may be used as it stands if nothing has to be divided by a symbol.
            let is_exact = |(relation, term): (&Relation<K>, &Hypergeometric<K>)| {
                divides(term.field(), &relation.below.coefficient(0), &term.scalar())
            };
            if alignment.is_whole() && alignment.multipliers.iter().zip([&*known, &constant]).all(is_exact) {
                let [own, other] = alignment.multipliers.each_ref().map(|multiplier| multiplier.quotient());
                *known = alignment.common.with_rational(&known.rational * own + &constant.rational * other);
                if known.rational.is_zero() {
                    self.0.remove(position);
                }
                return Ok(());
            }
        }
        self.0.push(constant);
        Ok(())
    }

    /// Adds the term's value at a point. False if it has a pole there.
    pub(super) fn add_value(
        &mut self,
        term: &Hypergeometric<K>,
        point: &K::Element,
        evaluator: &Evaluator<'_, K>,
    ) -> Result<bool> {
        let Some(value) = evaluator.value(term, point)? else { return Ok(false) };
        self.add(value, evaluator.limits).map(|()| true)
    }

    /// Adds the terms' values at `count` points from `first` on. False if there is a pole among them.
    pub(super) fn add_directly(
        &mut self,
        terms: &[Hypergeometric<K>],
        first: &K::Element,
        count: usize,
        evaluator: &Evaluator<'_, K>,
    ) -> Result<bool> {
        for term in terms.iter().filter(|_| count > 0) {
            let term = term.moved(first);
            let is_defined = if term.steps_exactly() {
                self.add_by_steps(&term, count, evaluator)?
            } else {
                self.add_by_values(&term, count, evaluator)?
            };
            if !is_defined {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn add_by_values(&mut self, term: &Hypergeometric<K>, count: usize, evaluator: &Evaluator<'_, K>) -> Result<bool> {
        evaluator.limits.check(Limit::Gap, 8 * count as u128, "eight times the number of symbolic terms")?;
        for point in 0..count {
            if !self.add_value(term, &term.field().natural(point), evaluator)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Each value comes from the one before it, and is computed afresh only where the step divides by zero.
    fn add_by_steps(&mut self, term: &Hypergeometric<K>, count: usize, evaluator: &Evaluator<'_, K>) -> Result<bool> {
        let k = term.field();
        let step = term.step(evaluator.limits)?;
        // A run ends with each point at which the step divides by zero. For special symbols that can be every one.
        let breaks =
            if step.below.is_zero() { (0..count).map(Into::into).collect() } else { step.below.integer_roots()? };
        let breaks = breaks.into_iter().filter_map(|root| usize::try_from(root).ok());
        let mut start = 0;
        for end in breaks.take_while(|last| *last < count - 1).map(|last| last + 1).chain([count]) {
            let Some(unit) = evaluator.value(&term.factors_only(), &k.natural(start))? else { return Ok(false) };
            let run = Run { weight: &term.rational, above: &step.above, below: &step.below };
            let Some(sum) = run.sum(unit.scalar(), start..end, evaluator.limits)? else { return Ok(false) };
            self.add(unit.with_scalar(sum), evaluator.limits)?;
            start = end;
        }
        Ok(true)
    }
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// Whether the values at the integers are one constant times elements of the field, for all values of the symbols.
    pub(super) fn steps_exactly(&self) -> bool {
        let k = self.field();
        self.factors.iter().all(|(factor, _)| match factor {
            Factor::Binomial(_, count) | Factor::Rising(_, count) if k.to_integer(&count.offset).is_some() => true,
            _ => {
                let gammas = factor.gammas(k);
                gammas.iter().all(|(a, _)| a.slope == 0) || gammas.iter().all(|(a, _)| is_number(k, &a.offset))
            }
        })
    }
}
