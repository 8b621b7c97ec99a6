//! A last look at the finished formulas. The solver's exact check comes before roots are written as radicals or angles,
//! and before unevaluated sums are added.

use super::solver::failed_check;
use super::{Answer, Outcome, Recurrence, probe};
use crate::error::Result;
use crate::formula::{Binder, Formula, Function, Node};

/// Further out, multiplying a formula out takes long.
const LARGEST_INDEX: i64 = 48;
/// What is left of terms that should cancel, as a share of their size.
const TOLERANCE: f64 = 1e-6;

/// The formula with some function in place of each arbitrary one.
fn without_arbitrary_functions(formula: &Formula) -> Formula {
    match formula.node() {
        Node::Call(Function::Named(name), arguments) => {
            arguments[0].pow(2) + Formula::ratio(name.bytes().map(i64::from).sum(), 89)
        }
        _ => formula.map(&mut without_arbitrary_functions),
    }
}

/// Whether some terms are seen not to add up to 0.
fn do_not_cancel(terms: &[Formula]) -> bool {
    let expanded: Vec<_> = terms.iter().map(Formula::expand).collect();
    probe::sizes(expanded.iter().flat_map(Formula::terms)).is_some_and(|[left, all]| left > TOLERANCE * all.max(1.0))
}

impl Recurrence {
    /// Puts the solution, or else a combination of the general ones, into the recurrence and the values.
    pub(super) fn recheck(&self, answer: &Answer) -> Result<()> {
        let (members, particular, values) = match &answer.outcome {
            Outcome::Found(solution) => (&solution.free, Some(&solution.formula), &self.values[..]),
            _ => (&answer.basis, answer.particular.as_ref(), &[][..]),
        };
        let multiples = members.iter().zip(2_i64..).map(|(member, weight)| member * weight);
        let formula = Formula::sum(multiples.chain(particular.cloned()));
        // These only rename a root of the formula that was checked.
        let has_roots = formula.any(&|part| matches!(part.node(), Node::Bound(Binder::Root(_) | Binder::RootSum, ..)));
        let starts = answer.restarts.iter().chain(&answer.late_start).chain(&self.holds_from);
        let first = starts.fold(answer.valid_from(), |first, start| first.max(*start));
        if has_roots || first.abs() + self.coefficients.len() as i64 > LARGEST_INDEX {
            return Ok(());
        }

        let indices: Vec<_> = self.values.iter().flat_map(|[index, _]| index.symbols()).collect();
        let parts = self.coefficients.iter().chain(self.values.iter().flatten()).chain([&self.right]);
        let mut symbols: Vec<_> = parts.chain([&formula]).flat_map(Formula::symbols).collect();
        symbols.sort();
        symbols.dedup();
        symbols.retain(|name| *name != self.variable);
        let sampled = |part: &Formula| without_arbitrary_functions(&probe::at_sample(part, &symbols, &indices, 7));
        let at = |part: &Formula, n: i64| sampled(part).substitute(&self.variable, &n.into());

        let equation = |n: i64| {
            let terms = self.coefficients.iter().zip(n..).filter(|(c, _)| !c.is_zero());
            let right = particular.map(|_| -at(&self.right, n));
            terms.map(|(c, index)| at(c, n) * at(&formula, index)).chain(right).collect::<Vec<_>>()
        };
        let condition = |[index, value]: &[Formula; 2]| {
            let n = sampled(index).to_integer().filter(|n| (answer.valid_from()..=LARGEST_INDEX).contains(n))?;
            Some(vec![at(&formula, n), -sampled(value)])
        };
        let mut relations = [first, first + 1].map(equation).into_iter().chain(values.iter().filter_map(condition));
        if relations.any(|terms| do_not_cancel(&terms)) { Err(failed_check(&formula)) } else { Ok(()) }
    }
}
