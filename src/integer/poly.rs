//! Polynomials with integer coefficients, as slices with the constant term first.

use std::borrow::Cow;

use super::Integer;
use crate::control::checkpoint;

pub(crate) fn max_bits<Z: Integer>(a: &[Z]) -> usize {
    a.iter().map(Z::bits).max().unwrap_or(0)
}

pub(crate) fn total_bits<Z: Integer>(a: &[Z]) -> u64 {
    a.iter().map(|c| c.bits() as u64).sum()
}

pub(crate) fn trim<Z: Integer>(a: &mut Vec<Z>) {
    while a.pop_if(|c| c.is_zero()).is_some() {}
}

/// Divides a nonzero polynomial by its content, which has the sign of the leading coefficient, and returns that.
pub(crate) fn make_primitive<Z: Integer>(a: &mut [Z]) -> Z {
    let mut content = a.iter().rev().fold(Z::from(0), |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
    if a.last().is_some_and(Z::is_negative) {
        content.negate();
    }
    if !content.is_one() {
        a.iter_mut().for_each(|c| *c = c.div_exact(&content));
    }
    content
}

pub(crate) fn mul<Z: Integer>(a: &[Z], b: &[Z]) -> Vec<Z> {
    let mut product = vec![Z::from(0); if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }];
    let [a, b] =
        [a, b].map(|p| p.iter().map(Cow::Borrowed).enumerate().filter(|(_, c)| !c.is_zero()).collect::<Vec<_>>());
    add_product(&mut product, &a, &b);
    product
}

/// Adds the product of two polynomials that are given by their nonzero terms.
pub(crate) fn add_product<Z: Integer>(sum: &mut [Z], a: &[(usize, Cow<'_, Z>)], b: &[(usize, Cow<'_, Z>)]) {
    let (Some((a_top, _)), Some((b_top, _))) = (a.last(), b.last()) else { return };
    let length = a_top + b_top + 1;
    if a.len() * b.len() > 5 * length {
        let [a_bits, b_bits] = [a, b].map(|p| p.iter().map(|(_, c)| c.bits()).max().unwrap_or(0));
        let slot = a_bits + b_bits + a.len().min(b.len()).ilog2() as usize + 3;
        if a.len() * b.len() > slot_cost::<Z>(slot, [a_bits, b_bits]) * length {
            let [a, b] =
                [(a, a_top), (b, b_top)].map(|(p, top)| pack_terms(p.iter().map(|(i, c)| (*i, &**c)), top + 1, slot));
            for (total, term) in sum.iter_mut().zip(unpack(&a.times(&b), slot, length)) {
                if total.is_zero() { *total = term } else { total.add_in(&term) }
            }
            return;
        }
    }
    for (i, c) in a {
        b.iter().for_each(|(j, d)| sum[i + j].add_product(c, d));
    }
}

/// How many products of coefficients of these sizes cost as much as one slot of Kronecker's substitution, which pads
/// every coefficient to the size of the largest product.
fn slot_cost<Z: Integer>(slot: usize, [a_bits, b_bits]: [usize; 2]) -> usize {
    let lopsided = (a_bits.max(b_bits) / (a_bits.min(b_bits) + 64)).min(16);
    if slot <= Z::INLINE_BITS { 20 + slot / 4 } else { 5 + 2 * lopsided }
}

/// The value at `2^slot`, for coefficients of fewer than `slot` bits.
fn pack<Z: Integer>(a: &[Z], slot: usize) -> Z {
    pack_terms(a.iter().enumerate(), a.len(), slot)
}

fn pack_terms<'a, Z: Integer>(terms: impl Iterator<Item = (usize, &'a Z)>, length: usize, slot: usize) -> Z {
    let mut by_sign = [(); 2].map(|()| vec![0_u64; length * slot / 64 + 3]);
    for (i, c) in terms {
        let (start, shift) = (i * slot / 64, i * slot % 64);
        let target = &mut by_sign[usize::from(c.is_negative())][start..];
        for (j, word) in c.words().iter().enumerate() {
            let spread = u128::from(*word) << shift;
            target[j] |= spread as u64;
            target[j + 1] |= (spread >> 64) as u64;
        }
    }
    let mut value = Z::from_words(false, &by_sign[0]);
    value.sub_in(&Z::from_words(false, &by_sign[1]));
    value
}

/// The first `length` digits of `value` in base `2^slot`, each between `-2^(slot-1)` and `2^(slot-1)`.
fn unpack<Z: Integer>(value: &Z, slot: usize, length: usize) -> Vec<Z> {
    let words = value.words();
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    let mut digit = vec![0_u64; slot / 64 + 1];
    let (top, top_mask) = (slot / 64, (1_u64 << (slot % 64)) - 1);
    let mut borrowed = false;
    let next = |i: usize| {
        let (start, shift) = (i * slot / 64, i * slot % 64);
        for (j, target) in digit.iter_mut().enumerate() {
            *target = ((word(start + j + 1) << 64 | word(start + j)) >> shift) as u64;
        }
        let negative = digit[(slot - 1) / 64] >> ((slot - 1) % 64) & 1 == 1;
        // The magnitude is digit + borrowed, or for a negative one 2^slot - digit - borrowed.
        let mut carry = negative != borrowed;
        if negative {
            digit.iter_mut().for_each(|word| *word = !*word);
        }
        digit[top] &= top_mask;
        for word in &mut digit {
            (*word, carry) = word.overflowing_add(u64::from(carry));
        }
        borrowed = negative;
        Z::from_words(negative != value.is_negative(), &digit)
    };
    (0..length).map(next).collect()
}

/// `(q, r, s)` with `s·a = q·b + r`, where `s` takes only the factors that the division needs.
pub(crate) fn pseudo_div_rem<Z: Integer>(mut a: Vec<Z>, b: &[Z]) -> (Vec<Z>, Vec<Z>, Z) {
    if let Some(quotient) = packed_quotient(&a, b, usize::MAX) {
        return (quotient, Vec::new(), 1.into());
    }
    let (leading, degree) = (&b[b.len() - 1], b.len() - 1);
    let (mut scale, lower) = (Z::from(1), lower_terms(b));
    for top in (degree..a.len()).rev() {
        if a[top].is_zero() {
            continue;
        }
        let (mut quotient, remainder) = a[top].div_rem(leading);
        if !remainder.is_zero() {
            let missing = leading.div_exact(&leading.gcd(&remainder));
            a.iter_mut().chain([&mut scale]).for_each(|c| c.mul_in(&missing));
            quotient = a[top].div_exact(leading);
        }
        add_multiple(&mut a[top - degree..top], &quotient, &lower);
        a[top] = quotient;
    }
    let quotient = a.split_off(degree.min(a.len()));
    trim(&mut a);
    (quotient, a, scale)
}

/// The nonzero terms below the leading one, negated.
fn lower_terms<Z: Integer>(b: &[Z]) -> Vec<(usize, Z)> {
    b[..b.len() - 1].iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| (i, c.clone().negated())).collect()
}

fn add_multiple<Z: Integer>(target: &mut [Z], factor: &Z, terms: &[(usize, Z)]) {
    checkpoint();
    terms.iter().for_each(|(i, c)| target[*i].add_product(factor, c));
}

/// An exact quotient of long polynomials by one integer division, if that shows one.
fn packed_quotient<Z: Integer>(a: &[Z], b: &[Z], places: usize) -> Option<Vec<Z>> {
    /// A division of integers costs about as much as this many products.
    const PRODUCTS: usize = 4;
    let nonzero = |p: &[Z]| p.iter().filter(|c| !c.is_zero()).count();
    let length = (a.len() + 1).checked_sub(b.len()).filter(|length| b.len().min(*length) > 5 * PRODUCTS)?;
    let (margin, bits) = (a.len().ilog2() as usize + 3, [max_bits(a), max_bits(b)]);
    let slot = bits[0].max(bits[1]) + 2 * margin + 8;
    // The quotient is taken to be as dense as the dividend.
    let work = length.min(places) * nonzero(a) / a.len() * nonzero(b);
    if work < PRODUCTS * slot_cost::<Z>(bits[0], [bits[0].saturating_sub(bits[1]), bits[1]]) * a.len() {
        return None;
    }
    let (quotient, remainder) = pack(a, slot).div_rem(&pack(b, slot));
    let digits = remainder.is_zero().then(|| unpack(&quotient, slot, length))?;
    // If no coefficient of the product overflows its slot, equal values mean equal polynomials.
    let fits = max_bits(&digits) + max_bits(b) + margin <= slot;
    (if fits { pack(&digits, slot) == quotient } else { mul(&digits, b) == a }).then_some(digits)
}

/// `a / b`, if that has integer coefficients.
pub(crate) fn exact_quotient<Z: Integer>(a: Vec<Z>, b: &[Z]) -> Option<Vec<Z>> {
    exact_quotient_with_gaps(a, b, usize::MAX)
}

/// The same, where only so many `places` of the quotient can hold a term. That number only chooses the method.
pub(crate) fn exact_quotient_with_gaps<Z: Integer>(mut a: Vec<Z>, b: &[Z], places: usize) -> Option<Vec<Z>> {
    if let Some(quotient) = packed_quotient(&a, b, places) {
        return Some(quotient);
    }
    let (degree, lower) = (b.len() - 1, lower_terms(b));
    // Mignotte's bound stops a failing division before its numbers grow.
    let most_bits = max_bits(&a) + 2 * a.len() + 2;
    for top in (degree..a.len()).rev() {
        if a[top].is_zero() {
            continue;
        }
        let (quotient, remainder) = a[top].div_rem(&b[degree]);
        if !remainder.is_zero() || quotient.bits() > most_bits {
            return None;
        }
        add_multiple(&mut a[top - degree..top], &quotient, &lower);
        a[top] = quotient;
    }
    let quotient = a.split_off(degree.min(a.len()));
    a.iter().all(Z::is_zero).then_some(quotient)
}

/// Replaces `a(x)` by `a(x + offset)`.
pub(crate) fn shift<Z: Integer>(a: &mut [Z], offset: &Z) {
    for done in 1..a.len() {
        checkpoint();
        for i in (done..a.len()).rev() {
            let (low, high) = a.split_at_mut(i);
            if offset.is_one() { low[i - 1].add_in(&high[0]) } else { low[i - 1].add_product(&high[0], offset) }
        }
    }
}

pub(crate) fn evaluate<Z: Integer>(a: &[Z], point: &Z) -> Z {
    a.iter().rev().fold(Z::from(0), |mut value, c| {
        value.mul_in(point);
        value.add_in(c);
        value
    })
}

pub(crate) fn derivative<Z: Integer>(a: &[Z]) -> Vec<Z> {
    (0..).zip(a).skip(1).map(|(i, c)| c.times(&Z::from(i))).collect()
}
