//! When the terms that an equation predicts are too many for chance.

use std::ops::Range;

use crate::field::Field;

/// No guess rests on fewer equations.
pub(super) const LEAST_SPARE: usize = 3;
/// The spare equations must predict this many bits of the terms, or else so many terms, or half of them.
const LEAST_BITS: u64 = 20;
const MANY_SPARE: usize = 40;

pub(super) struct Evidence {
    /// How much it takes to predict each term.
    bits: Vec<u64>,
    is_modular: bool,
}

impl Evidence {
    pub(super) fn of<K: Field>(k: &K, values: &[K::Element]) -> Self {
        Self { bits: surprises(k, values), is_modular: k.characteristic() != 0 }
    }

    /// For an equation that was fitted to some terms and predicts others, of which only one in `stride` tells something.
    /// It is easier to fit the terms if it `has_failures` among them.
    pub(super) fn is_enough(
        &self,
        fitted: Range<usize>,
        predicted: &[usize],
        stride: usize,
        has_failures: bool,
    ) -> bool {
        let (spare, bits) =
            (predicted.len() / stride, predicted.iter().map(|&i| self.bits[i]).sum::<u64>() / stride as u64);
        // A chance fit to large numbers has large coefficients, and predicts fractions.
        let rigidity = if self.is_modular { 0 } else { self.bits[fitted.clone()].iter().sum::<u64>() / 2 };
        let half = if has_failures { 2 * fitted.end } else { fitted.end };
        spare >= LEAST_SPARE && (bits + rigidity.min(bits) >= LEAST_BITS || spare >= half.min(MANY_SPARE))
    }
}

/// About how many bits each term tells beyond the one before it.
fn surprises<K: Field>(k: &K, values: &[K::Element]) -> Vec<u64> {
    /// More than this is never needed, and saves the subtraction.
    const PLENTY: u64 = 64;
    let bits = |a: &K::Element| match (k.characteristic(), k.as_integer(a)) {
        _ if k.is_zero(a) => 0,
        (0, Some(integer)) => integer.bits(),
        (0, None) if k.size(a) > PLENTY => PLENTY,
        (0, None) => 2 * k.format(a).len() as u64,
        (p, _) => p.ilog2().into(),
    };
    let of_term = |i: usize| match (bits(&values[i]), i.checked_sub(1)) {
        (own, Some(before)) if own < PLENTY || values[i] == values[before] => {
            own.min(bits(&k.sub(&values[i], &values[before])))
        }
        (own, _) => own,
    };
    (0..values.len()).map(of_term).collect()
}
