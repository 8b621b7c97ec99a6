//! The usual forms of q-hypergeometric terms.

use crate::formula::{Formula, Function, Node, shortest};

/// With Gaussian binomials and collected powers, where that is shorter. `n` stands for an integer.
pub(super) fn tidied(formula: &Formula, n: &str) -> Formula {
    let of_term = |term: &Formula| {
        let paired = term.factors().iter().flat_map(|factor| binomials(term, factor));
        shortest(paired.chain([term.clone()]).map(|form| with_powers_collected(&form, n)).chain([term.clone()]))
    };
    let has_q = formula.any(&|part| part.argument_of(&[Function::QPochhammer]).is_some());
    if has_q { Formula::sum(formula.terms().iter().map(of_term)) } else { formula.clone() }
}

/// The term with a Gaussian binomial that has this factor above its line.
fn binomials(term: &Formula, factor: &Formula) -> Vec<Formula> {
    let Node::Call(Function::QPochhammer, z) = factor.node() else { return Vec::new() };
    let ((base, a), q, length) = (z[0].base_and_exponent(), &z[1], &z[2]);
    let factorial = |length: &Formula| Function::QPochhammer.of([q.clone(), q.clone(), length.clone()]);
    let binomial = |top: Formula, low: &Formula| Function::QBinomial.of([top, low.clone(), q.clone()]);
    let below = term.factors().iter().map(Formula::base_and_exponent).filter(|(_, count)| count.has_minus_sign());
    let lengths = below.filter_map(|(call, _)| {
        call.argument_of(&[Function::QPochhammer]).filter(|own| factorial(own) == call).cloned()
    });
    let with_low = |low: Formula| {
        let quotient = match (a.is_one(), low == *length, a.has_minus_sign()) {
            (true, false, _) => binomial(length.clone(), &low) * factorial(&(length - &low)),
            (false, true, true) => {
                Formula::from(-1).pow(&low) * q.pow(&a * &low + &low * (&low - 1) / 2) * binomial(-&a, &low)
            }
            (false, true, false) => binomial(&a + &low - 1, &low),
            _ => return None,
        };
        // The rest of the length must be that of a factor too.
        let rest = factorial(&(length - &low));
        (!a.is_one() || term.any(&|part| *part == rest)).then(|| term / factor * factorial(&low) * quotient)
    };
    lengths.filter(|_| base == *q).filter_map(with_low).collect()
}

fn with_powers_collected(term: &Formula, n: &str) -> Formula {
    let spread = |factor: &Formula| {
        let (base, count) = factor.base_and_exponent();
        if count.symbols() != [n] || !count.has_integer_coefficients() {
            return factor.clone();
        }
        Formula::product(
            base.factors().iter().map(Formula::base_and_exponent).map(|(base, own)| base.pow(own * &count)),
        )
    };
    let expanded = |factor: &Formula| {
        let (base, exponent) = factor.base_and_exponent();
        base.pow(shortest([exponent.expand(), exponent]))
    };
    Formula::product(Formula::product(term.factors().iter().map(spread)).factors().iter().map(expanded))
}
