//! Recurrences of order 0 or 1 with any coefficients, by products and sums.

use super::terms::Scalars;
use super::variation::{last_pole, undefined_at};
use super::{Answer, Outcome, Recurrence, Solution};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::formula::{Formula, Node, fresh_name};
use crate::tower::Tower;

/// The products from one index on.
struct Products<'a, K: crate::Field> {
    variable: &'a str,
    first: i64,
    tower: &'a Tower<K>,
    reserved: &'a [String],
    limits: &'a Limits,
}

impl<K: Scalars> Products<'_, K> {
    /// The solution of `u(n + 1) = ratio·u(n) + right` with this first term, if it holds from there on.
    fn closed(&self, ratio: &Formula, right: &Formula, first_term: i64) -> Result<Option<Formula>> {
        let recurrence = Recurrence::new(self.variable, [-ratio, 1.into()]).with_right_side(right);
        let answer = recurrence.with_value(self.first, first_term).with_rational_coefficients(
            self.tower,
            self.reserved,
            self.limits,
        )?;
        Ok(answer.filter(|answer| answer.valid_from() == self.first).and_then(|answer| answer.solution().cloned()))
    }

    /// The solution that starts with 0, if the homogeneous one is made of exponentials, which never vanish.
    fn particular(&self, product: &Formula, right: &Formula) -> Result<Option<Formula>> {
        if !product.factors().iter().all(|factor| factor.is_exponential_in(self.variable)) {
            return Ok(None);
        }
        Ok(self.closed(&1.into(), &(right / product.shift(self.variable, 1)), 0)?.map(|sum| sum * product))
    }

    /// The product of the values of `ratio` below `n`. Exponentials and rational factors are multiplied out.
    fn of(&self, ratio: &Formula, index: &str) -> Result<Formula> {
        let is_rational = |formula: &Formula| {
            !formula.any(&|part| match part.node() {
                Node::Power(_, exponent) => exponent.to_integer().is_none() && part.contains(self.variable),
                Node::Call(..) | Node::Bound(..) => part.contains(self.variable),
                _ => false,
            })
        };
        let (rational, others): (Vec<_>, Vec<_>) = ratio.factors().iter().cloned().partition(is_rational);
        let rational = Formula::product(rational);
        let mut closed = Vec::new();
        let mut left = Vec::new();
        match self.closed(&rational, &0.into(), 1)? {
            Some(product) => closed.push(product),
            None => left.push(rational),
        }
        for factor in others {
            let (base, exponent) = factor.base_and_exponent();
            match factor
                .is_exponential_in(self.variable)
                .then(|| self.closed(&1.into(), &exponent, 0))
                .transpose()?
                .flatten()
            {
                Some(sum) => closed.push(base.pow(sum)),
                None => left.push(factor),
            }
        }
        let left = Formula::product(left).substitute(self.variable, &Formula::symbol(index));
        Ok(Formula::product(closed) * left.multiplied(index, self.first, Formula::symbol(self.variable) - 1))
    }
}

impl Recurrence {
    /// The formulas hold wherever the coefficients have values and the leading one is not 0.
    pub(super) fn by_products<K: Scalars>(
        &self,
        tower: &Tower<K>,
        reserved: &[String],
        limits: &Limits,
    ) -> Result<Answer> {
        let variable = &self.variable;
        let n = Formula::symbol(&self.variable);
        let order = self.coefficients.len() - 1;
        let leading = &self.coefficients[order];
        let start = self.start();
        let ratio = -&self.coefficients[0] / leading;
        let right = &self.right / leading;
        let mut given = self.values.clone();
        given.sort();
        given.dedup();
        let is_run = given.iter().zip(start.unwrap_or(0)..).all(|([index, _], own)| index.to_integer() == Some(own));
        let last = start.map(|start| start + given.len() as i64 - 1);
        if !is_run
            || (order == 0 && start.is_some())
            || last.zip(self.holds_from).is_some_and(|(last, from)| from != last && (from > last || given.len() > 1))
        {
            return Err(Error::unsupported(
                "with such coefficients, the values must be the terms just before the recurrence starts",
            ));
        }
        let mut first = last.or(self.holds_from).unwrap_or(0);
        // A general solution also starts past the zeros of the ratio, which would end it.
        let checked = [ratio.clone(), right.clone()].into_iter().chain(start.is_none().then(|| ratio.pow(-1)));
        match checked.filter_map(|formula| last_pole(&formula, variable, first)).max() {
            Some(pole) if start.is_some() => return Err(undefined_at(variable, pole)),
            pole => first = pole.map_or(first, |pole| pole + 1),
        }
        let is_taken = |name: &str| {
            let in_values = given.iter().any(|[_, value]| value.contains(name));
            name == variable
                || ratio.contains(name)
                || right.contains(name)
                || in_values
                || reserved.iter().any(|own| own == name)
        };
        let outer = fresh_name(&["k", "i", "l"], &is_taken);
        let inner = fresh_name(&["j", "i", "m"], &|name| is_taken(name) || name == outer);
        let (basis, particular) = if order == 0 {
            (Vec::new(), right)
        } else {
            let [k, j] = [&outer, &inner].map(|name| Formula::symbol(name));
            let reserved =
                &[reserved, &given.iter().flat_map(|[_, value]| value.symbols()).collect::<Vec<_>>(), &ratio.symbols()]
                    .concat();
            let products = Products { variable, first, tower, reserved, limits };
            let product = products.of(&ratio, &outer)?;
            let carried = ratio.substitute(variable, &j).multiplied(&inner, &k + 1, &n - 1);
            let particular = products.particular(&product, &right)?;
            let summed = || (right.substitute(variable, &k) * carried).summed(&outer, first, n - 1);
            (vec![product], particular.unwrap_or_else(summed))
        };
        let outcome = match given.split_last() {
            None => Outcome::NoValues,
            Some(([_, value], before)) => Outcome::Found(Solution {
                formula: value * &basis[0] + &particular,
                free: Vec::new(),
                valid_from: first,
                earlier: before
                    .iter()
                    .filter_map(|[index, value]| Some((index.to_integer()?, value.clone())))
                    .collect(),
            }),
        };
        let late_start = (given.len() > 1 && self.holds_from.is_none()).then_some(first + 1);
        Ok(Answer { late_start, ..Answer::complete(basis, particular, first, outcome) })
    }
}
