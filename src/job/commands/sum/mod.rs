//! `sum`.

mod definite;
mod digits;
mod infinite;
mod moving;
mod reduced;

use std::collections::BTreeSet;

use super::Task;
use crate::Tower;
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula, Node};
use crate::job::fields::{self, Ground};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::notation::is_infinity;
use crate::job::report::{Json, Report};
use crate::job::session::{Session, Written};
use crate::job::{Locate, answer, notation};
use crate::syntax::WrittenSum;

command! {
    /// A finite or infinite sum in closed form; or else its recurrence, or the smallest sum that remains
    #[example = "sum \"(k^3 - 1)*k!\""]
    #[doctest(
        task = "sum k·k! from 1 to n",
        inputs = ["k*k!"],
        options = { from = Some("1".into()), to = Some("n".into()) },
        answer = { "closed_form": "(n + 1)! - 1" },
    )]
    Sum {
        /// The lower bound [default: 0]
        #[arg(long, value_name = "A")]
        from: Option<String>,
        /// The upper bound, which is included, or oo [default: s]
        #[arg(long, value_name = "B")]
        to: Option<String>,
        /// For an infinite sum: the radius of its ball is at most 10^-N, relative to a value above 1 [default: 15]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        digits: Option<usize>,
    }
}

impl Sum {
    /// The index is k, unless the summand has only another customary one.
    fn customary_index<'a>(&self, names: &'a [String]) -> &'a str {
        let shown = ["k", "j", "i"].into_iter().find(|name| names.iter().any(|known| known == name));
        let is_bound = |name: &str| [&self.from, &self.to].into_iter().flatten().any(|bound| bound.contains(name));
        let only = match names {
            [only] if ["n", "m", "x"].contains(&only.as_str()) && !is_bound(only) => Some(only.as_str()),
            _ => None,
        };
        shown.or(only).unwrap_or("k")
    }

    /// The index, and the term and the two bounds, from the input and the options.
    fn read(&self, session: &Session<'_>) -> Result<(String, [Written; 3])> {
        let text = &session.texts[0];
        let read = |index: Option<&str>| WrittenSum::read(text, index, session.limits()).within(text);
        let mut written = read(session.request.var.as_deref())?;
        if written.index.is_none() {
            written = read(Some(self.customary_index(&written.term.parameters())))?;
        }
        let (index, term) = (written.index.unwrap_or_default(), session.adopt(written.term, text)?);
        let [from, to] = match written.bounds {
            Some(_) if self.from.is_some() || self.to.is_some() => {
                return Err(Error::invalid("give the bounds in the sum or with --from and --to, not both"));
            }
            Some([from, to]) => [session.adopt(from, text)?, session.adopt(to, text)?],
            None => {
                let from = session.formula(self.from.as_deref().unwrap_or("0"), None, &[])?;
                let taken = [term.formula.parameters(), from.formula.parameters(), vec![index.clone()]].concat();
                let to = self.to.clone().unwrap_or_else(|| notation::free_name(&["s", "m"], &taken));
                [from, session.formula(&to, None, &[])?]
            }
        };
        Ok((index, [term, from, to]))
    }
}

/// Every answer has these keys, besides its formula.
fn with_all_keys(mut report: Report) -> Report {
    for key in ["early_values", "exceptions"] {
        if report.get(key).is_none() {
            report.set(key, Json::List(Vec::new()));
        }
    }
    report.leave_open(&["value", "summable", "certificate", "remainder", "valid_from", "recurrence", "status"]);
    report
}

/// The polynomials in the parameters that a formula divides by.
fn exceptions(formula: &Formula, parameters: &[String]) -> Vec<String> {
    let is_function = |part: &Formula| matches!(part.node(), Node::Call(..) | Node::Bound(..));
    let without_functions = formula
        .rewritten(&|part| (is_function(part) && !part.symbols().is_empty()).then(|| Formula::symbol("_function")));
    answer::divisors(&[without_functions], parameters)
}

/// A sum as it was written.
struct Problem<'a> {
    session: &'a Session<'a>,
    index: String,
    summand: Written,
    from: Written,
    to: Written,
}

impl Problem<'_> {
    fn heading(&self) -> Report {
        let (mut report, Self { index, summand, from, to, .. }) = (Report::default(), self);
        report
            .heading(format!("Sum of ${}$ for ${index}$ from ${}$ to ${}$", summand.formula, from.formula, to.formula));
        report
    }

    /// As a tree in which the `indices` stand for integers, and `E`, `I` and the names of infinity for the constants.
    fn tree(&self, written: &Written, indices: &[&str]) -> Result<Formula> {
        let formula = written.formula.normalized_in(indices).within(&written.text)?;
        let is_free =
            |name: &&str| self.index != *name && self.session.extensions().iter().all(|(root, _)| root != name);
        let constants = [("E", Constant::E), ("I", Constant::I)].into_iter().filter(|(name, _)| is_free(name));
        let formula = constants.fold(formula, |formula, (name, constant)| formula.substitute(name, &constant.into()));
        let formula = formula.substitute("minf", &-Formula::from(Constant::Infinity));
        Ok(formula.with_constant(is_infinity, Constant::Infinity))
    }

    /// The term and the bounds, whose names stand for integers.
    fn trees(&self) -> Result<(Formula, [Formula; 2])> {
        let bounds = [self.tree(&self.from, &[])?, self.tree(&self.to, &[])?];
        let names = Self::names(&bounds);
        Ok((self.tree(&self.summand, &Vec::from_iter(names.iter().map(String::as_str)))?, bounds))
    }

    fn names(bounds: &[Formula; 2]) -> Vec<String> {
        Vec::from_iter(BTreeSet::from_iter(bounds.iter().flat_map(Formula::symbols)))
    }

    /// Keeps an answer for the case that the run is stopped.
    fn offer(&self, report: &Report) {
        self.session.progress.offer(with_all_keys(report.clone()));
    }

    /// The parameters of some formulas, and their field.
    fn field(&self, formulas: &[&Formula], variable: &str) -> Result<(Vec<String>, Tower<Ground>)> {
        let mut names: Vec<_> = formulas.iter().flat_map(|formula| formula.symbols()).collect();
        let is_root = |name: &String| self.session.extensions().iter().any(|(root, _)| root == name);
        names.retain(|name| *name != self.index && name != variable && !is_root(name));
        names.sort();
        names.dedup();
        Ok((names.clone(), fields::tower(self.session, names)?))
    }
}

impl Task for Sum {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let (index, [summand, from, to]) = self.read(session)?;
        let names = [from.formula.parameters(), to.formula.parameters()].concat();
        if names.contains(&index) {
            return Err(Error::invalid(format!("a bound cannot contain the index {index}")));
        }
        let problem = Problem { session, index, summand, from, to };
        let is_infinite = names.iter().any(|name| name == "minf" || is_infinity(name));
        if self.digits.is_some() && !is_infinite {
            return Err(Error::invalid("--digits is for an infinite sum, with --to oo"));
        }
        let report = if is_infinite { infinite::report(&problem, self.digits) } else { definite::report(&problem) }?;
        Ok(with_all_keys(report))
    }
}
