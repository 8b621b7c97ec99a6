//! Sums whose bounds move with the index: partial sums, and convolutions.

use super::sequences::{Sequences, Value};
use crate::closed_form::Scalars;
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Constant, Formula, Function, Node};
use crate::ore::Operator;

impl<K: Scalars> Sequences<'_, K> {
    /// The sum of `body` over `index` from `first` to `last`, which is the `whole` formula.
    pub(super) fn sum(&self, whole: &Formula, index: &str, operands: &[Formula]) -> Result<Value<K>> {
        let [body, first, last] = operands else { return Err(self.outside(whole)) };
        let (n, shown) = (self.index, || self.shown(whole));
        if last.any(&|part| *part == Constant::Infinity.into()) {
            return Err(Error::unsupported(format!("{} is an infinite sum, and those are not supported", shown())));
        }
        if !body.contains(n) {
            return self.between_partial_sums(whole, &body.substitute(index, &Formula::symbol(n)), [first, last]);
        }
        let start = self.first_ordered_index(whole, first, last)?;
        let is_product = self.separated(body, index, [first, last]).is_some();
        let terms = if is_product { vec![body.clone()] } else { body.expand().terms().to_vec() };
        let mut total: Option<Value<K>> = None;
        for term in &terms {
            let definite = || {
                Error::unsupported(format!(
                    "the term of {} depends on {n}, and such definite sums are not supported",
                    shown()
                ))
            };
            let [outer, inner, reflected] = self.separated(term, index, [first, last]).ok_or_else(definite)?;
            let sum = match reflected.is_one() {
                true => self.build(&inner.summed(index, first, last))?,
                false => self
                    .convolution(&inner.substitute(index, &Formula::symbol(n)), &reflected, [first, last])
                    .map_err(|error| if error.kind() == ErrorKind::Unsupported { definite() } else { error })?
                    .ok_or_else(definite)?,
            };
            let product = sum.times(&self.build(&outer)?)?;
            total = Some(total.map_or_else(|| Ok(product.clone()), |total| total.plus(&product))?.minimized()?);
        }
        let total = total.map_or_else(|| self.build(&0.into()), Ok)?;
        total.starting_at(start.max(total.start()))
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
