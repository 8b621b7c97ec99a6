//! Infinite sums that have finitely many terms for each natural value of the index.

use num_integer::Integer;
use num_rational::Rational64;

use crate::formula::{Binder, Formula, Function, Node};

/// The whole coefficients of `n`, of `k` and of 1.
type Form = [i64; 3];

fn form(z: &Formula, [n, k]: [&str; 2]) -> Option<Form> {
    let [of_k, rest] = z.linear_in(k)?;
    let [of_n, constant] = rest.linear_in(n)?;
    let small = |c: Formula| c.to_integer().and_then(|c| i16::try_from(c).ok()).map(i64::from);
    Some([small(of_n)?, small(of_k)?, small(constant)?])
}

/// The arguments below whose zero a factor vanishes for all natural `n` and large `k`. `None` if it may have poles there.
fn limiting(factor: &Formula, names: [&str; 2]) -> Option<Vec<Formula>> {
    let (call, exponent) = factor.base_and_exponent();
    let (Node::Call(function, z), Some(count)) = (call.node(), exponent.to_integer()) else { return Some(Vec::new()) };
    let is_natural = |z: &Formula| form(z, names).is_some_and(|form| form.iter().all(|c| *c >= 0));
    let falls = |z: &Formula| form(z, names).is_some_and(|[_, k, _]| k < 0);
    let (zeros, may_vanish) = match (function, &z[..]) {
        (Function::Factorial | Function::Gamma, [z]) => {
            let z = z - i64::from(*function == Function::Gamma);
            return if count > 0 { (!falls(&z)).then(Vec::new) } else { Some(vec![z]) };
        }
        (Function::Binomial | Function::QBinomial, [a, b, ..]) if is_natural(a) => {
            (vec![b.clone(), a - b], falls(b) || falls(&(a - b)))
        }
        (Function::Binomial | Function::QBinomial, [a, b, ..]) => (vec![b.clone()], falls(b) || falls(&(a - b))),
        (Function::Rising, [a, length]) if is_natural(&-a) => (vec![-(a + length)], true),
        (Function::Rising, [a, _]) => (Vec::new(), form(a, names).is_some() && !is_natural(&(a - 1))),
        (Function::QPochhammer, [a, q, length])
            if let (base, power) = a.base_and_exponent()
                && base == *q =>
        {
            (Vec::from_iter(is_natural(&-&power).then(|| -(&power + length))), !is_natural(&(power - 1)))
        }
        _ => (Vec::new(), false),
    };
    if count > 0 { Some(zeros) } else { (!may_vanish).then(Vec::new) }
}

/// Whether a divisor has no zero for natural `n` and any `k` above `slope·n + offset`.
fn stays_nonzero(divisor: &Formula, [n, k]: [&str; 2], [slope, offset]: [Rational64; 2]) -> bool {
    let ratio = |r: Rational64| Formula::ratio(*r.numer(), *r.denom());
    let margin = if slope.is_integer() {
        offset.floor() + 1
    } else {
        offset + Rational64::new(1, slope.denom() * offset.denom())
    };
    let start = Formula::symbol(n) * ratio(slope) + ratio(margin);
    let moved = divisor.shift(k, start).expand();
    let is_generic = |term: &Formula| {
        term.symbols().iter().any(|name| name != n && name != k) && !term.contains(n) && !term.contains(k)
    };
    let has_one_sign = moved.terms().iter().all(|term| term.has_minus_sign() == moved.has_minus_sign());
    let skips_zero = form(divisor, [n, k]).is_some_and(|[a, b, c]| c % a.gcd(&b) != 0);
    skips_zero || moved.terms().iter().any(is_generic) || (has_one_sign && !moved.at(n, 0).at(k, 0).is_zero())
}

/// The slope and the offset of a line past which a product is 0, and which is never below `least`.
fn last_line(product: &Formula, names: [&str; 2], [rise, _, start]: Form) -> Option<[Rational64; 2]> {
    let arguments =
        product.factors().iter().map(|factor| limiting(factor, names)).collect::<Option<Vec<_>>>()?.concat();
    let forms = arguments.iter().filter_map(|z| form(z, names)).filter(|[_, k, _]| *k < 0);
    let lines =
        forms.map(|[n, k, c]| [Rational64::new(n, -k).max(rise.into()), Rational64::new(c, -k).max(start.into())]);
    let line = lines.min()?;
    let is_divisor = |part: &Formula| {
        let (base, exponent) = part.base_and_exponent();
        exponent.has_minus_sign() && base.contains(names[1]) && !matches!(base.node(), Node::Call(..))
    };
    product
        .parts(&is_divisor)
        .iter()
        .all(|power| stays_nonzero(&power.base_and_exponent().0, names, line))
        .then_some(line)
}

/// A bound past which the term is 0, and which is never below `least`.
fn last_index(term: &Formula, names: [&str; 2], least: &Formula) -> Option<Formula> {
    let least = form(least, names)?;
    let of_parts = || {
        let lines =
            term.expand().terms().iter().map(|product| last_line(product, names, least)).collect::<Option<Vec<_>>>()?;
        lines.into_iter().reduce(|a, b| [0, 1].map(|i| a[i].max(b[i])))
    };
    let [slope, offset] = last_line(term, names, least).or_else(of_parts)?;
    let [moving, fixed] = [slope, offset].map(|r| Formula::ratio(*r.numer(), *r.denom()));
    let moving = moving * Formula::symbol(names[0]);
    Some(if slope.is_integer() { moving + offset.floor().to_integer() } else { Function::Floor.of([moving + fixed]) })
}

/// The bounds with finite ones for the infinite, if for every natural `n` the term is 0 beyond them.
pub(crate) fn finite_range(term: &Formula, names: [&str; 2], [first, last]: [&Formula; 2]) -> Option<[Formula; 2]> {
    if (first.is_infinite() && !first.has_minus_sign()) || (last.is_infinite() && last.has_minus_sign()) {
        return None;
    }
    let mirrored = || term.substitute(names[1], &-Formula::symbol(names[1]));
    let first = match (first.is_infinite(), last.is_infinite()) {
        (false, _) => first.clone(),
        (true, false) => -last_index(&mirrored(), names, &(-last - 1))?,
        (true, true) => -last_index(&mirrored(), names, &0.into())?,
    };
    let least = if form(&first, names).is_some() { &first - 1 } else { 0.into() };
    Some([first, if last.is_infinite() { last_index(term, names, &least)? } else { last.clone() }])
}

/// The formula with finite bounds for all such sums, for the indices from `start` on.
pub(in super::super) fn with_finite_sums(formula: &Formula, n: &str, start: i64) -> Formula {
    formula.rewritten(&|part| {
        let Node::Bound(Binder::Sum, k, z) = part.node() else { return None };
        let is_open = start >= 0 && k != n && z[1..].iter().any(Formula::is_infinite);
        let [first, last] = is_open.then(|| finite_range(&z[0], [n, k], [&z[1], &z[2]]))??;
        Some(z[0].summed(k, first, last))
    })
}
