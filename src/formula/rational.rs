//! Formulas as rational functions.

use super::{Formula, Node};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::tower::RationalFunction;

pub(crate) type Leaf<'a, K> = &'a dyn Fn(&Formula) -> Result<Option<RationalFunction<K>>>;

/// The sums, products and whole powers of the parts that have the variable; `None` if `leaf` gives that for a part.
pub(crate) fn rational<K: Field>(
    k: &K,
    formula: &Formula,
    variable: &str,
    leaf: Leaf<'_, K>,
    limits: &Limits,
) -> Result<Option<RationalFunction<K>>> {
    let of = |part: &Formula| rational(k, part, variable, leaf, limits);
    let all = |parts: &[Formula]| parts.iter().map(of).collect::<Result<Option<Vec<_>>>>();
    Ok(match formula.node() {
        _ if !formula.contains(variable) => leaf(formula)?,
        Node::Sum(terms) => all(terms)?.map(|terms| RationalFunction::sum(k, terms)),
        Node::Product(factors) => all(factors)?.map(|factors| RationalFunction::product(k, factors)),
        Node::Power(base, exponent) if let Some(count) = exponent.to_integer() => {
            let Some(base) = of(base)? else { return Ok(None) };
            let degree = base.numerator().deg().max(base.denominator().deg()) as u64;
            limits.check(Limit::Degree, degree.saturating_mul(count.unsigned_abs()), "the degree")?;
            Some(base.pow(count).ok_or_else(Error::division_by_zero)?)
        }
        _ => leaf(formula)?,
    })
}

/// The first operand of a sum or product and the others. The rational ones count as one, which comes last.
pub(crate) fn rational_last<K: Field>(formula: &Formula, rational: Leaf<'_, K>) -> Result<(Formula, Vec<Formula>)> {
    let (mut plain, mut others) = (Vec::new(), Vec::new());
    for operand in formula.operands() {
        if rational(operand)?.is_some() { &mut plain } else { &mut others }.push(operand.clone());
    }
    if !plain.is_empty() {
        others.push(if matches!(formula.node(), Node::Sum(_)) { Formula::sum(plain) } else { Formula::product(plain) });
    }
    Ok((others.remove(0), others))
}
