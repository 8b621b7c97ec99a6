//! The solution in closed form, which `closed-form` gives and `solve` starts with.

pub(super) mod differential;
pub(super) mod functions;
pub(super) mod sequences;

use std::collections::{BTreeMap, BTreeSet};

use super::equations::Equations;
use super::generic::{Generic, distinct};
use super::report::{Json, Report};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{Binder, Constant, Formula, Node, Notation};
use crate::syntax::{self, Kind};

pub(super) const LIOUVILLIAN: &str = "Liouvillian (built from hypergeometric terms by sums and interlacing)";

/// The keys that every answer has.
const KEYS: [&str; 6] = ["basis", "complete", "particular", "solution", "valid_from", "liouvillian"];

pub(super) struct Answer {
    /// The keys, and the lines under their heading.
    pub(super) report: Report,
    /// Whether a formula gives all that was asked: the solution with the values, or else the general one.
    pub(super) is_closed: bool,
    /// The formulas in the parameters that it divides by.
    pub(super) divisors: Vec<String>,
}

impl Answer {
    /// The keys that the report lacks become null.
    pub(super) fn new(mut report: Report, is_closed: bool) -> Self {
        report.leave_open(&KEYS);
        Self { report, is_closed, divisors: Vec::new() }
    }

    /// The answer to an equation that no method here takes.
    pub(super) fn not_sought(reason: &str) -> Self {
        let mut report = Report::default();
        report.set("basis", Json::List(Vec::new())).set("complete", false);
        report.heading("Solution").note(format!("no closed form was sought: {reason}"));
        Self::new(report, false)
    }

    /// Whether it holds a formula, or a proof that there is none.
    pub(super) fn has_result(&self) -> bool {
        let is_filled = |key: &&str| match self.report.get(key) {
            Some(Json::List(items)) => !items.is_empty(),
            value => !matches!(value, None | Some(Json::Null)),
        };
        self.is_closed || ["basis", "particular", "solution", "liouvillian"].iter().any(is_filled)
    }
}

/// How long the search for formulas may be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Patience {
    /// Other parts of the report wait for it.
    Short,
    Unlimited,
}

/// The limits of a search that should be short.
pub(super) fn quick(limits: &Limits) -> Limits {
    limits.clone().with(Limit::Effort, 3_000).with(Limit::Degree, 500).with(Limit::Dispersion, 100)
}

pub(super) fn answer(equations: &Equations<'_>, patience: Patience) -> Result<Answer> {
    // An equation of order 0 shows no kind but by its variable.
    let has_index = equations.input().kind().is_none() && ["n", "k", "m"].contains(&equations.input().variable());
    if equations.kind == Kind::Shift || has_index {
        sequences::answer(equations, patience)
    } else if equations.kind == Kind::Differential {
        differential::answer(equations, patience)
    } else {
        functions::answer(equations)
    }
}

pub(super) fn in_json(formula: &Formula) -> String {
    formula.render(Notation::SymPy)
}

/// `C1*basis[0] + C2*basis[1] + … + particular`, without the names that are taken.
fn combination(basis: &[Formula], particular: &Formula, taken: &[String]) -> Formula {
    let constants = (1..).map(|i| format!("C{i}")).filter(|name| !taken.contains(name));
    Formula::sum(constants.zip(basis).map(|(name, member)| Formula::symbol(&name) * member)) + particular
}

/// The expressions in the parameters alone that formulas divide by.
pub(super) fn divisors(formulas: &[Formula], parameters: &[String]) -> Vec<String> {
    let mut pending = Vec::from_iter(formulas);
    let mut found = Vec::new();
    while let Some(formula) = pending.pop() {
        if let Node::Power(base, exponent) = formula.node()
            && exponent.has_minus_sign()
            && let symbols @ [_, ..] = &base.symbols()[..]
            && symbols.iter().all(|name| parameters.contains(name))
            && !found.iter().any(|known| (base + known).is_zero())
        {
            found.push(base.unsigned());
        }
        pending.extend(formula.operands());
    }
    found.sort();
    distinct(found.iter().map(in_json))
}

/// The note on parameters, for an answer that has no other divisors than these.
pub(super) fn parameters(equations: &Equations<'_>, divisors: &[String]) -> Report {
    let mut generic = Generic::new(equations.session, &equations.tower);
    divisors.iter().for_each(|divisor| _ = generic.divides_by(divisor.clone()));
    // A constant has only one value.
    let euler = equations.input().names_of_euler();
    let is_constant = |name: &String| syntax::is_pi(name) || syntax::is_infinity(name) || euler.contains(name);
    let free = Vec::from_iter(equations.session.parameters().iter().filter(|name| !is_constant(name)).cloned());
    let mut report = generic.report_in(equations.session, &free);
    if free.is_empty() {
        report.lines.clear();
    }
    report
}

/// The keys of the formulas. A particular solution of 0 is that of a homogeneous equation.
fn set_formulas(
    report: &mut Report,
    basis: &[Formula],
    order: usize,
    particular: Option<&Formula>,
    solution: Option<&Formula>,
) {
    report.set("basis", Json::list(basis.iter().map(in_json))).set("complete", basis.len() == order);
    report.set("particular", particular.filter(|y| !y.is_zero()).map(in_json)).set("solution", solution.map(in_json));
}

fn warn_of_euler(equations: &Equations<'_>) {
    let warning = |name: String| format!("{name} is read as Euler's number; give a parameter another name");
    equations.session.progress.warn(&equations.input().names_of_euler().into_iter().map(warning).collect::<Vec<_>>());
}

fn tell_family(report: &mut Report, family: &Formula, count: usize) {
    let constants = if count == 1 { "one constant".to_owned() } else { format!("{count} constants") };
    report.set("family", in_json(family)).note(format!("the values leave {constants} free"));
}

fn tell_independent(report: &mut Report, constants: &[Formula]) {
    let constants: Vec<_> = constants.iter().map(|constant| format!("${constant}$")).collect();
    report.note(format!("this takes {} for transcendental and unrelated", constants.join(", ")));
}

/// A formula between two texts, and below it what its roots are.
pub(super) fn typeset_with_roots(report: &mut Report, label: String, formula: &Formula, after: &str, taken: &[String]) {
    let (short, sets) = with_named_roots(formula, taken);
    report.typeset(label, &short, after);
    for (polynomial, names) in sets {
        report.typeset(format!("where ${}$ are the roots of ", names.join("$, $")), &polynomial, "");
    }
}

/// The formula with `r1`, `r2`, … for the roots that have no radicals, and each polynomial with the names of its roots.
fn with_named_roots(formula: &Formula, taken: &[String]) -> (Formula, BTreeMap<Formula, Vec<String>>) {
    fn replaced(formula: &Formula, name: &mut dyn FnMut(&Formula, usize) -> String) -> Formula {
        match formula.node() {
            Node::Bound(Binder::Root(position), _, polynomial) => Formula::symbol(&name(&polynomial[0], *position)),
            _ => formula.map(&mut |operand| replaced(operand, name)),
        }
    }
    let mut roots = BTreeSet::new();
    replaced(formula, &mut |polynomial, position| {
        roots.insert((polynomial.clone(), position));
        "r".to_owned()
    });
    let names = (1..).map(|i| format!("r{i}")).filter(|name| !taken.contains(name));
    let (named, mut sets): (BTreeMap<_, _>, BTreeMap<_, Vec<_>>) =
        (roots.into_iter().zip(names).collect(), BTreeMap::new());
    named.iter().for_each(|((polynomial, _), name)| sets.entry(polynomial.clone()).or_default().push(name.clone()));
    (replaced(formula, &mut |polynomial, position| named[&(polynomial.clone(), position)].clone()), sets)
}

/// A parameter must not look like a constant of the answer.
fn check_names<'a>(formulas: impl Iterator<Item = &'a Formula> + Clone, parameters: &[String]) -> Result<()> {
    for constant in [Constant::I, Constant::E].map(Formula::from) {
        let name = in_json(&constant);
        if parameters.contains(&name)
            && formulas.clone().any(|formula| formula.contains(&name))
            && formulas.clone().any(|formula| shows(formula, &constant))
        {
            return Err(Error::unsupported(format!(
                "the answer needs the constant {name}; give the parameter another name"
            )));
        }
    }
    Ok(())
}

/// Whether the name of a constant is printed. That of `E` is not, in the exponential function.
fn shows(formula: &Formula, constant: &Formula) -> bool {
    match formula.node() {
        Node::Power(base, exponent) if *base == Constant::E.into() => shows(exponent, constant),
        _ => formula == constant || formula.operands().into_iter().any(|operand| shows(operand, constant)),
    }
}
