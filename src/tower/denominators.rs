//! The denominators of scalars with parameters, in parts that are small enough to be factored.

use super::RationalFunction;
use crate::field::{Field, generic};

/// The numerator and the denominator of `a/b`.
fn without_common_part<K: Field>(k: &K, a: &K::Element, b: &K::Element) -> [K::Element; 2] {
    let mut pair = [a.clone(), b.clone()];
    k.make_primitive(&mut pair);
    pair
}

/// The denominator, unless that is a plain integer.
pub(crate) fn symbolic_denominator<K: Field>(k: &K, a: &K::Element) -> Option<K::Element> {
    let [_, denominator] = without_common_part(k, a, &k.one());
    k.as_integer(&denominator).is_none().then_some(denominator)
}

/// What each scalar adds to the least common denominator of those before it. Integer denominators are passed over.
///
/// A generic answer with these scalars may fail where one of the parts vanishes.
///
/// # Example: find where a generic answer may fail
///
/// ```
/// use indicial::{Field, Rationals, Tower, denominator_parts};
///
/// let k = Tower::new(Rationals).with_symbol("a");
/// let a = &k.generators()[0].1;
/// let scalars = Vec::from_iter([a.clone(), k.mul(a, &k.add(a, &k.one()))].iter().filter_map(|d| k.inverse(d)));
/// assert_eq!(denominator_parts(&k, &scalars).iter().map(|d| k.format(d)).collect::<Vec<_>>(), ["a", "a + 1"]);
/// ```
pub fn denominator_parts<K: Field>(k: &K, scalars: &[K::Element]) -> Vec<K::Element> {
    let (mut common, mut parts) = (k.one(), Vec::new());
    for own in scalars.iter().filter_map(|a| symbolic_denominator(k, a)) {
        let [part, _] = without_common_part(k, &own, &common);
        common = k.mul(&common, &part);
        parts.push(part);
    }
    parts
}

/// Parts that multiply to `whole`: a divisor of each of the nonzero `hints`, and what is left.
pub(crate) fn split_along<K: Field>(k: &K, whole: &K::Element, mut hints: Vec<K::Element>) -> Vec<K::Element> {
    let product = generic::balanced(hints.clone(), |a, b| k.mul(&a, &b)).unwrap_or_else(|| k.one());
    let [left, mut spare] = without_common_part(k, whole, &product);
    for hint in &mut hints {
        [*hint, spare] = without_common_part(k, hint, &spare);
    }
    hints.push(left);
    hints
}

#[cfg(feature = "job")]
pub(crate) fn numerator<K: Field>(k: &K, a: &K::Element) -> K::Element {
    let [numerator, _] = without_common_part(k, a, &k.one());
    numerator
}

impl<K: Field> RationalFunction<K> {
    /// The scalars whose denominators show in its text, for [`denominator_parts`].
    ///
    /// A quotient is written without fractions, so it divides by a scalar only if that divides its whole denominator.
    pub fn written_scalars(&self) -> Vec<K::Element> {
        Vec::from_iter(self.field().inverse(&self.denominator().content()))
    }
}
