//! Telling in floating point whether a formula is zero. This only ever chooses between exact forms, or withholds one.

use crate::formula::Formula;

/// The size of the sum of some terms, and the sum of their sizes; `None` if one has a symbol or no value.
pub(super) fn sizes<'a>(terms: impl IntoIterator<Item = &'a Formula>) -> Option<[f64; 2]> {
    let values = terms.into_iter().map(Formula::approximate).collect::<Option<Vec<_>>>()?;
    let [x, y] = values.iter().fold([0.0; 2], |[x, y], [real, imaginary]| [x + real, y + imaginary]);
    Some([x.hypot(y), values.iter().map(|[x, y]| x.hypot(*y)).sum()])
}

/// Whether the terms of a formula cancel.
pub(super) fn is_zero(formula: &Formula) -> Option<bool> {
    is_zero_sum(formula.terms(), 1e-12)
}

/// Whether no more than this share of their sizes is left of some terms.
pub(crate) fn is_zero_sum<'a>(terms: impl IntoIterator<Item = &'a Formula>, share: f64) -> Option<bool> {
    sizes(terms).map(|[left, all]| left <= share * all)
}

/// The formula with distinct numbers for the `symbols`. They are fractions, but for those among the `integers`.
pub(crate) fn at_sample(formula: &Formula, symbols: &[String], integers: &[String], seed: i64) -> Formula {
    symbols.iter().zip(0..).fold(formula.clone(), |formula, (name, i)| {
        let integer = seed + i * (i + seed);
        let value = if integers.contains(name) { integer.into() } else { Formula::ratio(10 * integer + 1, 97) };
        formula.substitute(name, &value)
    })
}

/// Whether a formula is zero at a few values of its symbols. No period divides the distances of all those.
pub(crate) fn is_zero_throughout(formula: &Formula, integers: &[String]) -> bool {
    let symbols = formula.symbols();
    [7, 12, 16].into_iter().all(|seed| is_zero(&at_sample(formula, &symbols, integers, seed)) == Some(true))
}
