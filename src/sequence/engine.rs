//! The one engine that unrolls a recurrence, and refuses early if the terms would be too large.

use crate::control::cost::{self, Growth, Scalar};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};

/// The growth of less data than this says too little to refuse on.
const EVIDENCE_BITS: f64 = 300_000.0;
/// The growth of this many terms is trusted far ahead.
const TRUSTED_TERMS: usize = 64;

/// Terms whose estimate fits the limit this many times are computed without another look at their growth.
const MARGIN: f64 = 8.0;

/// Extends `terms` to `count` entries. `step(position)` is the equation that gives the term at that position from
/// the `order` terms before it, as in [`Field::unroll`]. Terms before the first count as 0.
/// The engine stops early where `step` gives `None`.
pub(crate) fn extend<K: Field>(
    k: &K,
    terms: &mut Vec<K::Element>,
    order: usize,
    count: usize,
    limits: &Limits,
    mut step: impl FnMut(usize) -> Option<Vec<K::Element>>,
) -> Result<()> {
    while terms.len() < count {
        let estimate = check_growth(k, terms, count, limits)?;
        let comfortable = terms.len() >= TRUSTED_TERMS
            && count <= 256 * terms.len()
            && limits.check_size(MARGIN * estimate, "").is_ok();
        let next = if comfortable { count } else { count.min((2 * terms.len()).max(2)) };
        terms.extend(k.unroll(&window(k, terms, order), &mut (terms.len()..next).map_while(&mut step)));
        if terms.len() < next {
            break;
        }
    }
    Ok(())
}

/// The last `order` terms, with zeros for those before the first.
pub(crate) fn window<K: Field>(k: &K, terms: &[K::Element], order: usize) -> Vec<K::Element> {
    [&vec![k.zero(); order.saturating_sub(terms.len())], &terms[terms.len().saturating_sub(order)..]].concat()
}

/// The estimated bits of `count` terms, or a refusal if the terms so far show that they pass the size limit.
pub(crate) fn check_growth<K: Field>(k: &K, terms: &[K::Element], count: usize, limits: &Limits) -> Result<f64> {
    limits.check(Limit::Terms, count, "the number of terms")?;
    let (base_slots, growth) = (k.largest(&[]).base_slots, memory_growth(k, terms));
    let estimate = cost::terms(count, base_slots, growth.total(count));
    // A parameter's first few powers take much memory, and show little.
    let evidence = bit_growth(k, terms).total(terms.len()).max(growth.total(terms.len()) / 32.0);
    limits.check_size(if evidence > EVIDENCE_BITS { estimate } else { cost::terms(count, 1.0, 0.0) }, "the terms")?;
    Ok(estimate)
}

/// How the terms' digits grow.
pub(crate) fn bit_growth<K: Field>(k: &K, terms: &[K::Element]) -> Growth {
    Growth::fit(terms.len(), &|i| k.size(&terms[i]) as f64)
}

/// How their memory grows, beyond what any element takes.
pub(crate) fn memory_growth<K: Field>(k: &K, terms: &[K::Element]) -> Growth {
    let base = k.largest(&[]);
    Growth::fit(terms.len(), &|i| {
        let slots = (k.slots(&terms[i]) as f64).max(base.base_slots);
        Scalar { bits: k.size(&terms[i]) as f64, base_slots: 0.0, extra_slots: slots - base.base_slots }.memory()
    })
}
