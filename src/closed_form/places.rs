//! Values at symbolic indices, as in the gambler's ruin `p(0) = 0, p(N) = 1`. Each one fixes a free constant.

use super::write::collected;
use super::{Answer, Outcome, Solution, probe};
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::formula::shortest;

fn vanishes(formula: &Formula, index: &Formula) -> bool {
    let expanded = formula.expand();
    expanded.is_zero() || probe::is_zero_throughout(&expanded, &index.symbols())
}

impl Answer {
    /// The answer with further values, whose indices are taken to lie where the formulas hold.
    pub(super) fn with_values_at(mut self, variable: &str, values: &[[Formula; 2]]) -> Result<Self> {
        if values.is_empty() {
            return Ok(self);
        }
        let mut solution = match (&self.outcome, &self.particular) {
            (Outcome::Found(solution), _) => solution.clone(),
            (Outcome::Impossible, _) => return Ok(self),
            (Outcome::NoValues, Some(particular)) if self.is_complete() => Solution {
                formula: particular.clone(),
                free: self.basis.clone(),
                valid_from: self.general_from,
                earlier: Vec::new(),
            },
            _ => return Ok(Self { outcome: Outcome::NotFound, ..self }),
        };
        for [index, value] in values {
            let at = |formula: &Formula| formula.substitute(variable, index);
            let missing = value - at(&solution.formula);
            let Some(pivot) = solution.free.iter().position(|free| !vanishes(&at(free), index)) else {
                if missing.expand().is_zero() {
                    continue;
                }
                return Err(Error::unsupported(format!(
                    "the other values leave no constant to choose, so the one at {index} is a condition on its symbols"
                )));
            };
            let pivot = solution.free.remove(pivot);
            let candidates =
                [&missing, &missing.expand()].map(|missing| &solution.formula + missing * &pivot / at(&pivot));
            solution.formula = collected(&shortest(candidates), &Formula::symbol(variable));
            solution.free.iter_mut().for_each(|free| *free = &*free * at(&pivot) - at(free) * &pivot);
        }
        self.outcome = Outcome::Found(solution);
        Ok(self)
    }
}
