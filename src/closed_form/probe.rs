//! Telling in floating point whether a formula is zero. This only ever chooses between exact forms, or withholds one.

use crate::formula::Formula;

/// Whether the terms of a formula cancel; `None` if it has no value. Its symbols have none unless `are_free`, when
/// they are given some distinct integers, twice.
pub(super) fn is_zero(formula: &Formula, are_free: bool) -> Option<bool> {
    let cancels = |first: i64| {
        let symbols = formula.symbols().into_iter().filter(|_| are_free).zip((0..).map(|i| first + i * (i + first)));
        let at = |term: &Formula| {
            symbols.clone().fold(term.clone(), |term, (name, value)| term.substitute(&name, &value.into()))
        };
        let values = formula.terms().iter().map(|term| at(term).approximate()).collect::<Option<Vec<_>>>()?;
        let [x, y] = values.iter().fold([0.0; 2], |[x, y], [real, imaginary]| [x + real, y + imaginary]);
        Some(x.hypot(y) <= 1e-12 * values.iter().map(|[x, y]| x.hypot(*y)).sum::<f64>())
    };
    Some(cancels(7)? && cancels(12)?)
}
