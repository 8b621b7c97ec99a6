//! The laws of a field.

use super::{AnyElement, Violation, check, require, text};
use crate::field::Field;

/// An element that is not as plain as the recipes are: `a·b + c`, divided by `d` where that is nonzero.
pub(super) fn compound<K: Field>(k: &K, [a, b, c, d]: &[AnyElement; 4]) -> K::Element {
    let numerator = k.add(&k.mul(&a.build(k), &b.build(k)), &c.build(k));
    k.div(&numerator, &d.build(k)).unwrap_or(numerator)
}

/// The field axioms, the stated characteristic, and that the text of an element reads back as that element.
///
/// # Errors
/// The violation, if there is one.
pub fn axioms<K: Field>(k: &K) -> Result<(), Violation> {
    let (zero, one) = (k.zero(), k.one());
    require!(
        zero != one && k.format(&zero) == "0" && k.format(&one) == "1",
        "0 and 1 must differ, and print as 0 and 1"
    );
    require!(
        k.big_integer(&k.characteristic().into()) == zero,
        "the characteristic {} is not zero in the field",
        k.characteristic()
    );
    let vanishing = (1..1000).take_while(|&n| n as u64 != k.characteristic()).find(|&n| k.integer(n) == zero);
    require!(vanishing.is_none(), "{vanishing:?} is zero, but the characteristic is said to be {}", k.characteristic());
    check(|recipes: &[[AnyElement; 4]; 3]| {
        let [a, b, c] = &recipes.each_ref().map(|recipe| compound(k, recipe));
        let laws = [
            ("a + b = b + a", k.add(a, b) == k.add(b, a)),
            ("a*b = b*a", k.mul(a, b) == k.mul(b, a)),
            ("(a + b) + c = a + (b + c)", k.add(&k.add(a, b), c) == k.add(a, &k.add(b, c))),
            ("(a*b)*c = a*(b*c)", k.mul(&k.mul(a, b), c) == k.mul(a, &k.mul(b, c))),
            ("a*(b + c) = a*b + a*c", k.mul(a, &k.add(b, c)) == k.add(&k.mul(a, b), &k.mul(a, c))),
            ("a + 0 = a = a*1", k.add(a, &zero) == *a && k.mul(a, &one) == *a),
            ("a + (-a) = 0", k.add(a, &k.neg(a)) == zero),
            ("a*(1/a) = 1 unless a = 0", k.inverse(a).map_or(*a == zero, |inverse| k.mul(a, &inverse) == one)),
        ];
        for (law, holds) in laws {
            require!(holds, "{law} fails for a = {}, b = {}, c = {}", k.format(a), k.format(b), k.format(c));
        }
        Ok(())
    })?;
    let p = k.characteristic();
    require!(p == 0 || primal_check::miller_rabin(p), "the characteristic {p} is not a prime");
    text::reads_back(k)
}
