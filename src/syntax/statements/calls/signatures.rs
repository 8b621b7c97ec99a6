//! The solvers of SymPy, Sage, Maple, Mathematica and Maxima, and what their arguments are.

use crate::syntax::roles::names::is_listed;
use crate::syntax::tree::tokens::{find as find_sign, identifier, inside, lone_name, split};
use crate::syntax::tree::{Symbol, Token};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    /// An equation, or a list of equations and values.
    Equations,
    /// `y`, `y(x)` or Sage's `[y, x]`.
    Unknown,
    /// `x`, or `{x, a, b}`, whose interval does not bear on the solution.
    Variable,
    /// SymPy's dictionary of values, or its list of a sequence's terms from index 0.
    Values,
    /// Sage's `[x0, y(x0), y'(x0)]`, or `[x0, y(x0), x1, y(x1)]`.
    SageValues,
    /// `[x0, y(x0), y'(x0), y''(x0), …]`.
    PointAndDerivatives,
    Point,
    /// `[y(x0), y'(x0), …]`.
    Derivatives,
    /// The number of a series' terms.
    Order,
    /// `{x, x0, n}`, which includes the power n, or `x -> x0`.
    Expansion,
    /// `{n, last}` or `{n, first, last}`.
    Indices,
    /// The coefficients of `a(n-1)`, `a(n-2)`, ….
    Kernel,
    /// The terms from index 1.
    FirstTerms,
    /// `count`, `{index}` or `{first, last}`.
    Length,
    /// Maxima's `x = 0`, and then each `y = 1` at that point.
    Condition,
    /// The function, the point and the value of Maxima's `atvalue`.
    AtValue,
}

impl Slot {
    pub(super) fn repeats(self) -> bool {
        matches!(self, Self::Equations | Self::Condition | Self::AtValue)
    }
}

pub(super) struct Signature {
    names: &'static str,
    /// Each argument in order, with its keyword if it has one.
    pub(super) slots: &'static [(&'static str, Slot)],
    /// Arguments that are given only by their keyword.
    pub(super) keywords: &'static [(&'static str, Slot)],
    /// What any further arguments are.
    pub(super) rest: Option<Slot>,
}

const fn plain(names: &'static str, slots: &'static [(&'static str, Slot)]) -> Signature {
    Signature { names, slots, keywords: &[], rest: None }
}

use Slot::*;

static SIGNATURES: [Signature; 14] = [
    // Maple puts the point of a series among the options, as `x = 0`.
    Signature {
        names: "dsolve",
        slots: &[("eq", Equations), ("func", Unknown)],
        keywords: &[("ics", Values), ("x0", Point), ("n", Order)],
        rest: Some(Equations),
    },
    plain("rsolve", &[("f", Equations), ("y", Unknown), ("init", Values)]),
    plain("HolonomicFunction", &[("annihilator", Equations), ("x", Variable), ("x0", Point), ("y0", Derivatives)]),
    plain("desolve", &[("de", Equations), ("dvar", Unknown), ("ics", SageValues), ("ivar", Variable)]),
    plain("desolve_laplace", &[("de", Equations), ("dvar", Unknown), ("ics", PointAndDerivatives), ("ivar", Variable)]),
    plain(
        "DSolve DSolveValue NDSolve NDSolveValue RSolve RSolveValue ode2 solve Solve",
        &[("", Equations), ("", Unknown), ("", Variable)],
    ),
    Signature {
        names: "AsymptoticDSolveValue",
        slots: &[("", Equations), ("", Unknown), ("", Expansion)],
        keywords: &[("SeriesTermGoal", Order)],
        rest: None,
    },
    plain("RecurrenceTable", &[("", Equations), ("", Unknown), ("", Indices)]),
    plain("LinearRecurrence", &[("", Kernel), ("", FirstTerms), ("", Length)]),
    Signature { names: "solve_rec", slots: &[("", Equations), ("", Unknown)], keywords: &[], rest: Some(Equations) },
    plain("ic1", &[("", Equations), ("", Condition), ("", Condition)]),
    plain("ic2", &[("", Equations), ("", Condition), ("", Condition), ("", Condition)]),
    plain("bc2", &[("", Equations), ("", Condition), ("", Condition), ("", Condition), ("", Condition)]),
    plain("atvalue", &[("", AtValue), ("", AtValue), ("", AtValue)]),
];

/// Options that choose a method or the form of the result, and say nothing about the problem.
const HARMLESS: &str = "\
    abserr algorithm contrib_ode evaluate explicit formal_series formal_solution genfunc hint implicit makeproc method \
    numeric output parametric prep range relerr series show_method simplify type useInt DependentVariables \
    GeneratedParameters Method WorkingPrecision True False true false";
const METHODS: &str = "separable linear exact homogeneous quadrature Bernoulli Kovacic hypergeometric";

pub(super) fn find(name: &str) -> Option<&'static Signature> {
    SIGNATURES.iter().find(|signature| is_listed(signature.names, name))
}

pub(in crate::syntax::statements) fn is_keyword(name: &str) -> bool {
    let keywords = SIGNATURES.iter().flat_map(|signature| signature.slots.iter().chain(signature.keywords));
    is_listed(HARMLESS, name) || keywords.into_iter().any(|(keyword, _)| *keyword == name)
}

pub(super) fn is_harmless(argument: &[Token]) -> bool {
    let is_quote = |token: &Token| matches!(token.symbol, Symbol::Primes(_));
    // SymPy's hints are strings such as '1st_linear'.
    let is_hint = matches!(argument, [open, inside @ .., close] if is_quote(open) && is_quote(close)
        && inside.iter().all(|token| token.name().is_some() || token.is_number() || token.is("_"))
        && inside.iter().any(|token| token.name().is_some_and(|name| name.len() > 2)));
    let unquoted = &argument[usize::from(argument.first().is_some_and(is_quote))..];
    // Maple takes a list of the methods to try.
    let is_method = |item: &&[Token]| lone_name(item).is_some_and(|name| is_listed(METHODS, &name));
    let is_methods = inside(argument).is_some_and(|items| !items.is_empty() && split(items, ",").iter().all(is_method));
    is_hint
        || is_methods
        || identifier(unquoted).is_some_and(|(name, rest)| {
            let is_option = rest.first().is_none_or(|next| next.is("=→(") || is_quote(next));
            // An inequality only picks a case of the general answer.
            let is_inequality =
                name == "Assumptions" && find_sign(rest, "→") == Some(0) && !rest.iter().any(|token| token.is("=⩵"));
            (is_listed(HARMLESS, &name) && is_option) || is_inequality
        })
}
