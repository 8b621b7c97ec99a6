//! Infinite sums that have finitely many terms for each natural value of the index.

use num_integer::Integer;

use crate::formula::{Binder, Formula, Function, Node};

/// The whole coefficients of `n`, of `k` and of 1.
type Form = [i64; 3];

fn form(z: &Formula, [n, k]: [&str; 2]) -> Option<Form> {
    let [of_k, rest] = z.linear_in(k)?;
    let [of_n, constant] = rest.linear_in(n)?;
    let small = |c: Formula| c.to_integer().and_then(|c| i32::try_from(c).ok()).map(i64::from);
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
        (Function::Binomial, [a, b]) if is_natural(a) => (vec![b.clone(), a - b], falls(b) || falls(&(a - b))),
        (Function::Binomial, [a, b]) => (vec![b.clone()], falls(b) || falls(&(a - b))),
        (Function::QBinomial, [a, b, _]) => (vec![b.clone(), a - b], falls(b) || falls(&(a - b))),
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

/// A bound past which the term is 0, and which is never below `least`.
fn last_index(term: &Formula, names: [&str; 2], least: &Formula) -> Option<Formula> {
    let [rise, _, start] = form(least, names)?;
    let arguments = term.factors().iter().map(|factor| limiting(factor, names)).collect::<Option<Vec<_>>>()?.concat();
    let forms = arguments.iter().filter_map(|z| form(z, names)).filter(|[n, k, _]| *k < 0 && *n >= -k * rise);
    let [n, k, constant] = forms.min_by(|a, b| (a[0] * -b[1], a[2]).cmp(&(b[0] * -a[1], b[2])))?;
    let (slope, constant) = (Formula::symbol(names[0]) * n / -k, constant.max(-k * start));
    Some(if n % k == 0 {
        slope + Integer::div_floor(&constant, &-k)
    } else {
        Function::Floor.of([slope + Formula::ratio(constant, -k)])
    })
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
