//! The series of Riemann's zeta function, for an exponent that is no integer.

use super::convergence::{Convergence, power_converges};
use super::infinite::InfiniteSum;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::formula::{Formula, Function};

/// The sum from `first` on, if the term is `1/(k + a)^s` for an integer `a`, plain or with alternating signs.
pub(super) fn sum(term: &Formula, index: &str, first: i64, limits: &Limits) -> Result<Option<InfiniteSum>> {
    let (k, sign) = (Formula::symbol(index), Formula::from(-1).pow(Formula::symbol(index)));
    let alternates = term.factors().contains(&sign);
    let power = Formula::product(term.factors().iter().filter(|factor| **factor != sign).cloned());
    let (base, s) = match power.base_and_exponent() {
        (base, exponent) if exponent.to_integer() == Some(-1) => base.base_and_exponent(),
        (base, exponent) => (base, -exponent),
    };
    let offset = (base - k).to_integer().filter(|offset| offset.saturating_add(first) > 0);
    let Some(offset) = offset.filter(|_| s.to_integer().is_none() && !s.contains(index)) else { return Ok(None) };
    let start =
        limits.check(Limit::Dispersion, offset.saturating_add(first), "the number of terms before the start")? as i64;
    let conditions: Vec<Convergence> = power_converges(&-&s, alternates, index)?.into_iter().collect();
    let signed = |j: i64| Formula::from(if alternates { -1 } else { 1 }).pow(j - offset);
    let share = if alternates { -Formula::from(2).pow(-&s + 1) + 1 } else { 1.into() };
    let missing = Formula::sum((1..start).map(|j| signed(j) * Formula::from(j).pow(-&s)));
    Ok(Some(InfiniteSum { value: signed(1) * share * Function::Zeta.of([s]) - missing, conditions }))
}
