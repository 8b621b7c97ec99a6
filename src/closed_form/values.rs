//! The first terms of all the sequences that satisfy a recurrence and take some values.

use std::collections::BTreeMap;

use super::terms::Scalars;
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::sequence::Row;

/// The terms from `start` on of one sequence, and of a basis of those that may be added to it.
pub(super) struct Family<K: Field> {
    pub(super) start: i64,
    pub(super) base: Vec<K::Element>,
    pub(super) directions: Vec<Vec<K::Element>>,
    /// The given terms that start the sequence afresh, where the leading coefficient vanishes.
    pub(super) restarts: Vec<i64>,
}

/// A recurrence between the terms at `n` and at `n + order`, and the values that its sequences take.
pub(super) struct Conditions<'a, K: Field> {
    pub(super) field: &'a K,
    pub(super) order: usize,
    /// The equation at `n`; `None` where the right side is undefined.
    pub(super) row: &'a dyn Fn(i64) -> Result<Option<Row<K>>>,
    pub(super) holds_from: Option<i64>,
    pub(super) given: &'a BTreeMap<i64, K::Element>,
}

/// A constant, and then the weights of the free terms so far.
type Affine<K> = Vec<<K as Field>::Element>;

impl<K: Scalars> Conditions<'_, K> {
    /// The `c` and the `r` of the equation `c·term = r` for the term after `earlier`, if the recurrence says anything.
    /// The first terms are free. Only where values are lacking does the recurrence give those that need no term before
    /// the start.
    fn equation(&self, start: i64, earlier: &[Affine<K>]) -> Result<Option<(K::Element, Affine<K>)>> {
        let k = self.field;
        let index = start + earlier.len() as i64;
        let n = index - self.order as i64;
        let missing = self.order.saturating_sub(earlier.len());
        let is_given = self.given.contains_key(&index);
        let is_free = is_given || earlier.is_empty() || self.given.len() >= self.order;
        if self.holds_from.is_some_and(|from| n < from) || (missing > 0 && is_free) {
            return Ok(None);
        }
        let Some(Row { mut weights, right }) = (self.row)(n)? else {
            let message =
                format!("the right side is undefined where it gives the term at index {index}; give that term too");
            return if is_given || missing > 0 { Ok(None) } else { Err(Error::undefined(message)) };
        };
        let leading = weights.remove(self.order);
        let mut rest = vec![right];
        for (weight, term) in weights.iter().rev().zip(earlier.iter().rev()) {
            rest.resize(rest.len().max(term.len()), k.zero());
            k.subtract_multiple(&mut rest, weight, term);
        }
        Ok((k.all_zero(&weights[..missing]) && (missing == 0 || !k.is_zero(&leading))).then_some((leading, rest)))
    }

    /// The terms from `start` to before `end`, which lies past the given ones; `None` if no sequence has them.
    pub(super) fn unroll(&self, start: i64, end: i64, limits: &crate::Limits) -> Result<Option<Family<K>>> {
        let k = self.field;
        let mut terms = Vec::<Affine<K>>::new();
        let mut constraints = Vec::new();
        let mut restarts = Vec::new();
        let mut width = 1;
        let mut bits = 0;
        for index in start..end {
            checkpoint();
            let given = self.given.get(&index);
            let equation = self.equation(start, &terms)?;
            let term = match (equation.as_ref().and_then(|(c, rest)| Some(k.scaled(rest, &k.inverse(c)?))), given) {
                (Some(mut computed), Some(given)) => {
                    computed[0] = k.sub(&computed[0], given);
                    constraints.push(computed);
                    vec![given.clone()]
                }
                (Some(computed), None) => computed,
                (None, Some(given)) => {
                    let fails = |(_, rest): &(K::Element, Affine<K>)| !k.is_zero(&rest[0]) && k.all_zero(&rest[1..]);
                    match equation {
                        Some(equation) if fails(&equation) => restarts.push(index),
                        equation => constraints.extend(equation.map(|(_, rest)| rest)),
                    }
                    vec![given.clone()]
                }
                (None, None) => {
                    constraints.extend(equation.map(|(_, rest)| rest));
                    width += 1;
                    (1..=width).map(|i| k.integer((i == width).into())).collect()
                }
            };
            bits += k.total_size(&term);
            limits.check_size(bits as f64, "the first terms")?;
            terms.push(term);
        }
        terms.iter_mut().chain(&mut constraints).for_each(|form| form.resize(width, k.zero()));
        let rows: Vec<_> = constraints.iter().map(|form| form[1..].to_vec()).collect();
        let wanted: Vec<_> = constraints.iter().map(|form| k.neg(&form[0])).collect();
        let Some(free) = matrix::solve(k, &rows, &wanted, width - 1) else { return Ok(None) };
        let at = |constant: K::Element, free: &[K::Element]| -> Vec<_> {
            terms.iter().map(|form| k.dot(form.iter().zip([&constant].into_iter().chain(free)))).collect()
        };
        let directions = k.kernel(&rows, width - 1).iter().map(|free| at(k.zero(), free)).collect();
        Ok(Some(Family { start, base: at(k.one(), &free), directions, restarts }))
    }
}
