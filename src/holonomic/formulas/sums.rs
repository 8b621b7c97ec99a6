//! Sums whose bounds move with the index: partial sums, definite sums of hypergeometric terms, and convolutions.

use super::sequences::{Sequences, Value};
use crate::closed_form::Scalars;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Binder, Formula, Function, Node};
use crate::ore::Operator;
use crate::telescoping::{Plane, Reader, SumRecurrence, recurrence_of_sum};

impl<K: Scalars> Sequences<'_, K> {
    /// The sum of `body` over `index` from `first` to `last`, which is the `whole` formula.
    pub(super) fn sum(&self, whole: &Formula, index: &str, operands: &[Formula]) -> Result<Value<K>> {
        let [body, first, last] = operands else { return Err(self.outside(whole)) };
        let (n, shown) = (self.index, || self.shown(whole));
        if [first, last].iter().any(|end| end.any(&Formula::is_infinite)) {
            return Err(Error::unsupported(format!(
                "the terms of {} are not seen to end for each natural {n}",
                shown()
            )));
        }
        if !body.contains(n) {
            return self.between_partial_sums(whole, &body.substitute(index, &Formula::symbol(n)), [first, last]);
        }
        let refusal = match self.telescoped(whole) {
            Err(error) if error.kind() == ErrorKind::Unsupported => error,
            recurrence => return self.of_recurrence(whole, &recurrence?),
        };
        let start = self.first_ordered_index(whole, first, last)?;
        let is_product = self.separated(body, index, [first, last]).is_some();
        let terms = if is_product { vec![body.clone()] } else { body.expand().terms().to_vec() };
        let mut total: Option<Value<K>> = None;
        for term in &terms {
            let sum = match self.by_closure(term, index, [first, last]) {
                Err(error) if error.kind() == ErrorKind::Unsupported => None,
                outcome => outcome?,
            };
            let sum = sum.ok_or_else(|| refusal.clone().prefixed(&format!("{} is outside the class", shown())))?;
            total = Some(total.map_or_else(|| Ok(sum.clone()), |total| total.plus(&sum))?.minimized()?);
        }
        let total = total.map_or_else(|| self.build(&0.into()), Ok)?;
        total.starting_at(start.max(total.start()))
    }

    /// The sum of one product, as a factor without the index times a simpler sum.
    fn by_closure(&self, term: &Formula, index: &str, [first, last]: [&Formula; 2]) -> Result<Option<Value<K>>> {
        let (outer, sum) = match self.separated(term, index, [first, last]) {
            Some([outer, inner, reflected]) if reflected.is_one() => {
                (outer, Some(self.build(&inner.summed(index, first, last))?))
            }
            Some([outer, inner, reflected]) => (
                outer,
                self.convolution(&inner.substitute(index, &Formula::symbol(self.index)), &reflected, [first, last])?,
            ),
            None => {
                let [outer, inner] = term.split_constant(index);
                let sum = inner.summed(index, first, last);
                (outer, Some(self.of_recurrence(&sum, &self.telescoped(&sum)?)?))
            }
        };
        sum.map(|sum| sum.times(&self.build(&outer)?)).transpose()
    }

    /// The recurrence of a sum of hypergeometric terms, by creative telescoping.
    fn telescoped(&self, sum: &Formula) -> Result<SumRecurrence<K>> {
        let Node::Bound(Binder::Sum, index, operands) = sum.node() else { return Err(self.outside(sum)) };
        let plane = Plane::new(self.field(), [self.index, index], self.lattice().q().cloned(), self.limits)?;
        let terms = Reader::new(&plane, &self.constants).terms(&operands[0])?;
        recurrence_of_sum(&plane, &terms, [&operands[1], &operands[2]])
    }

    /// A recurrence of any formula, with a right side if it is such a sum.
    pub(crate) fn recurrence(&self, formula: &Formula) -> Result<SumRecurrence<K>> {
        match self.telescoped(formula) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                let sequence = self.build(formula)?;
                Ok(SumRecurrence {
                    operator: sequence.operator().clone(),
                    right: 0.into(),
                    from: sequence.valid_from().max(0),
                })
            }
            outcome => outcome,
        }
    }

    /// The operator of the right side makes the recurrence homogeneous.
    fn of_recurrence(&self, sum: &Formula, recurrence: &SumRecurrence<K>) -> Result<Value<K>> {
        let right = self.build(&recurrence.right)?;
        let operator = right.operator() * &recurrence.operator;
        self.of_operator(sum, &operator, recurrence.from, recurrence.from.max(right.valid_from()))?.minimized()
    }

    /// The operator of the partial sums annihilates constants, so it does not matter where they start.
    fn between_partial_sums(&self, whole: &Formula, term: &Formula, [first, last]: [&Formula; 2]) -> Result<Value<K>> {
        let sums = self.build(term)?.partial_sums()?;
        let (mut start, mut from) = (self.first_ordered_index(whole, first, last)?, 0);
        let mut operator = Operator::generator(&self.algebra) - 1;
        for end in [last.clone(), first - 1].iter().filter(|end| end.contains(self.index)) {
            let slope = self.slope(end)?.and_then(|slope| usize::try_from(slope).ok());
            let (slope, offset) = slope.zip(end.at(self.index, 0).to_integer()).ok_or_else(|| self.outside(whole))?;
            let moved = sums.subsequence(slope, offset)?;
            (start, from) = (start.max(moved.start()), from.max(moved.regular_from()));
            operator = operator.lclm(moved.operator(), self.limits)?;
        }
        self.of_operator(whole, &operator, start, start.max(from))?.minimized()
    }

    /// A term as `u(n)·f(k)·g(n - k)`, with `g` written in `n`.
    fn separated(&self, term: &Formula, index: &str, [first, last]: [&Formula; 2]) -> Option<[Formula; 3]> {
        let (n, k) = (Formula::symbol(self.index), Formula::symbol(index));
        let is_inside = first.to_integer() >= Some(0) && (&n - last).to_integer() >= Some(0);
        let in_factorials = |part: &Formula| match part.node() {
            Node::Call(Function::Binomial, z) if is_inside && z[0] == n && (z[1] == k || z[1] == &n - &k) => {
                let factorial = |z: Formula| Function::Factorial.of([z]);
                Some(factorial(n.clone()) / factorial(k.clone()) / factorial(&n - &k))
            }
            _ => None,
        };
        let mut parts = [Vec::new(), Vec::new(), Vec::new()];
        for factor in term.rewritten(&in_factorials).factors() {
            let reflected = with_expanded_arguments(&factor.substitute(self.index, &(&n + &k)));
            match (factor.contains(index), factor.contains(self.index)) {
                (false, _) => parts[0].push(factor.clone()),
                (true, false) => parts[1].push(factor.clone()),
                _ if !reflected.contains(index) => parts[2].push(reflected),
                _ => return None,
            }
        }
        Some(parts.map(Formula::product))
    }

    /// `Σ f(k)·g(n - k)`, if the bounds are a number and `n` less a number.
    fn convolution(&self, f: &Formula, g: &Formula, [first, last]: [&Formula; 2]) -> Result<Option<Value<K>>> {
        let Some(starts) = first.to_integer().zip((Formula::symbol(self.index) - last).to_integer()) else {
            return Ok(None);
        };
        let factor = |formula: &Formula, start: i64| match self.reaching(formula, self.build(formula)?, start)? {
            sequence if sequence.start() == start => Ok(sequence),
            sequence => Err(Error::undefined(format!(
                "a term of the sum is undefined: {} at {}",
                self.shown(formula),
                sequence.start() - 1
            ))),
        };
        factor(f, starts.0)?.cauchy_product(&factor(g, starts.1)?)?.minimized().map(Some)
    }
}

/// With the linear parts multiplied out, so that what cancels in them is gone.
fn with_expanded_arguments(formula: &Formula) -> Formula {
    formula.rewritten(&|part| matches!(part.node(), Node::Sum(_)).then(|| part.expand()))
}
