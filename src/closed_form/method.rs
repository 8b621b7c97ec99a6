//! Checking a recurrence, moving its index, and choosing the method.

use super::terms::Scalars;
use super::write::shifted;
use super::{Answer, Recurrence};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{Formula, Function, Node};
use crate::poly::IntegerRoots;
use crate::poly::roots::to_index;
use crate::tower::Tower;

/// With constant coefficients, a sequence that starts further from 0 is written in the distance from its start.
const NEAR_START: u64 = 4;

impl Recurrence {
    /// The same equation for the sequence whose term at `n` is the term at `n + offset` here.
    pub(super) fn moved(&self, offset: i64) -> Self {
        let values = self.values.iter().map(|[index, value]| [index - offset, value.clone()]).collect();
        let holds_from = self.holds_from.map(|n| n - offset);
        Self { values, holds_from, ..self.restated(offset) }
    }

    /// The same with the image of each coefficient, of the right side and of each value.
    pub(crate) fn map(&self, image: &dyn Fn(&Formula) -> Formula) -> Self {
        let values = self.values.iter().map(|[index, value]| [index.clone(), image(value)]).collect();
        Self { values, ..self.with_equation(image) }
    }

    fn with_equation(&self, image: &dyn Fn(&Formula) -> Formula) -> Self {
        Self { coefficients: self.coefficients.iter().map(image).collect(), right: image(&self.right), ..self.clone() }
    }

    /// The equation at `n + offset`, with the same values.
    fn restated(&self, offset: i64) -> Self {
        self.with_equation(&|formula| shifted(formula, &self.variable, offset))
    }

    /// The same recurrence without zeros among its first and last coefficients.
    pub(super) fn trimmed(&self, is_zero: &dyn Fn(usize) -> bool) -> Result<Self> {
        let mut nonzero = (0..self.coefficients.len()).filter(|i| !is_zero(*i));
        let lowest = nonzero.next().ok_or_else(|| Error::invalid("the operator is zero: all its terms cancel"))?;
        let kept = self.coefficients[lowest..=nonzero.next_back().unwrap_or(lowest)].to_vec();
        let holds_from = self.holds_from.map(|n| n + lowest as i64);
        Ok(Self { coefficients: kept, holds_from, ..self.clone() }.restated(-(lowest as i64)))
    }

    /// The first index that has a value.
    pub(crate) fn start(&self) -> Option<i64> {
        self.values.iter().filter_map(|[index, _]| index.to_integer()).min()
    }

    /// Whether the right side has a place of its own, as `1/n` and `n!` have.
    pub(super) fn is_anchored(&self) -> bool {
        let is_anchored = |part: &Formula| match part.node() {
            Node::Power(base, exponent) => base.contains(&self.variable) && exponent.to_integer() < Some(0),
            Node::Call(Function::Cos | Function::Sin, _) => false,
            Node::Call(..) | Node::Bound(..) => part.contains(&self.variable),
            _ => false,
        };
        self.right.any(&is_anchored)
    }

    /// Whether moving the index leaves the recurrence as simple as it is.
    fn is_autonomous(&self) -> bool {
        !self.coefficients.iter().any(|c| c.contains(&self.variable)) && !self.is_anchored()
    }

    fn check(&self, limits: &Limits) -> Result<()> {
        limits.check(Limit::Order, self.order(), "the order")?;
        let mut parts = self.coefficients.iter().chain([&self.right]).chain(self.values.iter().flatten());
        if parts.any(Formula::is_undefined) {
            return Err(Error::undefined("a part of the recurrence has no value, as after a division by zero"));
        }
        for [index, value] in &self.values {
            if index.contains(&self.variable) || value.contains(&self.variable) {
                return Err(Error::invalid(format!(
                    "{} is the variable, so it cannot stand in a constant",
                    self.variable
                )));
            }
            match index.to_number() {
                Some(number) if number.is_integer() => drop(to_index(number.numer())?),
                _ if !index.symbols().is_empty() => {}
                _ => return Err(Error::invalid("an initial value of a sequence needs a whole number as its index")),
            }
        }
        self.holds_from.map_or(Ok(()), |n| to_index(&n.into()).map(drop))
    }

    /// As [`solve`](Self::solve), for a field that is a tower already.
    pub(crate) fn solve_in_tower<K: Scalars>(&self, tower: &Tower<K>, limits: &Limits) -> Result<Answer> {
        self.check(limits)?;
        if let Some(start) = self.start().filter(|start| start.unsigned_abs() > NEAR_START && self.is_autonomous()) {
            return Ok(self.moved(start).solve_in_tower(tower, limits)?.moved(&self.variable, start));
        }
        let (numeric, symbolic): (Vec<_>, Vec<_>) =
            self.values.iter().cloned().partition(|[index, _]| index.to_integer().is_some());
        let recurrence = Self { values: numeric, ..self.clone() }.trimmed(&|i| self.coefficients[i].is_zero())?;
        let reserved: Vec<_> = symbolic.iter().flatten().flat_map(Formula::symbols).collect();
        let answer = match recurrence.with_rational_coefficients(tower, &reserved, limits)? {
            Some(answer) => answer,
            None => recurrence.with_other_coefficients(tower, &reserved, limits)?,
        };
        let answer = answer.with_values_at(&self.variable, &symbolic)?;
        // No sample value can stand for an algebraic generator.
        if tower.is_purely_transcendental() {
            self.recheck(&answer)?;
        }
        Ok(answer)
    }

    fn with_other_coefficients<K: Scalars>(
        &self,
        tower: &Tower<K>,
        reserved: &[String],
        limits: &Limits,
    ) -> Result<Answer> {
        // An exponential never vanishes, so the equation may be divided by one.
        let is_exponential =
            |factor: &&Formula| factor.contains(&self.variable) && factor.is_exponential_in(&self.variable);
        let common = Formula::product(
            self.coefficients[self.coefficients.len() - 1].factors().iter().filter(is_exponential).cloned(),
        );
        let coefficients = self.coefficients.iter().map(|c| c / &common).collect();
        let divided = Self { coefficients, right: &self.right / &common, ..self.clone() };
        match divided.with_rational_coefficients(tower, reserved, limits)? {
            Some(answer) => Ok(answer),
            None if self.coefficients.len() <= 2 => self.by_products(tower, reserved, limits),
            None => Err(Error::unsupported(format!(
                "above order 1, the coefficients must be rational functions of {0} or of one power q^{0}",
                self.variable
            ))),
        }
    }
}
