//! The order in which a person writes terms and factors.

use std::cmp::Reverse;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::formula::{Constant, Formula, Function, Node};

/// These letters are taken for variables, which come first in a sum and last in a monomial: `a*n + b`.
fn is_variable(name: &str) -> bool {
    matches!(name, "i" | "j" | "k" | "l" | "m" | "n" | "s" | "t" | "x" | "y" | "z")
}

fn has_symbols(formula: &Formula) -> bool {
    formula.any(&|part| matches!(part.node(), Node::Symbol(_)))
}

pub(crate) fn has_variables(formula: &Formula) -> bool {
    formula.any(&|part| matches!(part.node(), Node::Symbol(name) if is_variable(name)))
}

fn is_algebraic(formula: &Formula) -> bool {
    !formula.any(&|part| match part.node() {
        Node::Power(_, exponent) => has_symbols(exponent),
        Node::Call(..) | Node::Bound(..) => has_variables(part),
        _ => false,
    })
}

/// The degree in the symbols that are wanted. Monomials take no gcd, which would be most of the time to print a long sum.
fn degree(formula: &Formula, is_wanted: fn(&str) -> bool) -> BigRational {
    let degrees = formula.operands().into_iter().map(|operand| degree(operand, is_wanted));
    let plus = |a: BigRational, b: BigRational| match a.is_integer() && b.is_integer() {
        true => BigRational::from_integer(a.numer() + b.numer()),
        false => a + b,
    };
    match formula.node() {
        Node::Symbol(name) => BigRational::from_integer(u8::from(is_wanted(name)).into()),
        Node::Power(base, exponent) => match (degree(base, is_wanted), exponent.to_number()) {
            (own, Some(exponent)) if own.is_one() => exponent.clone(),
            (own, Some(exponent)) if !own.is_zero() => own * exponent,
            _ => Zero::zero(),
        },
        Node::Product(_) => degrees.reduce(plus).unwrap_or_default(),
        Node::Sum(_) => degrees.max().unwrap_or_default(),
        _ => Zero::zero(),
    }
}

/// The `i` of a free constant `Ci` among the factors.
fn free_constant(term: &Formula) -> Option<usize> {
    term.factors().iter().find_map(|factor| match factor.node() {
        Node::Symbol(name) => name.strip_prefix('C')?.parse().ok(),
        _ => None,
    })
}

/// Roughly how fast a term grows: the functions in it, and the size of its exponentials. Those that decay stay with
/// the others, so that conjugates are neighbours.
fn growth(term: &Formula) -> (usize, bool, i64) {
    let mut functions = 0;
    let mut rate = 0.0;
    for (base, exponent) in term.factors().iter().filter(|factor| !is_algebraic(factor)).map(Formula::base_and_exponent)
    {
        match base.node() {
            _ if has_symbols(&exponent) => rate += base.approximate().map_or(9.0, |[x, y]| x.hypot(y).ln() + 0.01),
            Node::Call(Function::Cos | Function::Sin, _) => rate += 0.001,
            _ => functions += 1,
        }
    }
    (functions, rate != 0.0, (rate * 1e6) as i64)
}

/// The terms of a sum: free constants in their order, then by falling growth and degree. A number comes before
/// radicals, as in `1 + sqrt(5)`, and a polynomial before a root.
pub(super) fn terms(sum: &Formula) -> Vec<Formula> {
    let is_number_last = has_symbols(sum) || sum.any(&|part| part.is(Constant::E));
    let key = |term: &Formula| {
        let is_root = |factor: &Formula| {
            let (base, exponent) = factor.base_and_exponent();
            !base.is(Constant::E) && exponent.to_number().is_some_and(|e| !e.is_integer())
        };
        let powers: Vec<_> = term.split_number().1.factors().iter().map(Formula::base_and_exponent).collect();
        let powers: Vec<_> = powers.into_iter().map(|(base, exponent)| (base, Reverse(exponent))).collect();
        let size =
            (growth(term), degree(term, is_variable), !term.factors().iter().any(is_root), degree(term, |_| true));
        let is_last = is_number_last && term.to_number().is_some();
        (free_constant(term).unwrap_or(usize::MAX), Reverse(size), is_last, powers)
    };
    let mut terms = sum.terms().to_vec();
    terms.sort_by_cached_key(key);
    terms
}

/// Whether a term is written with a minus sign, were it no product of sums.
pub(super) fn is_negative(term: &Formula) -> bool {
    term.split_number().0.is_negative()
}

/// The place of a power in a product: constants, signs, monomials, polynomials, exponentials, functions and sums.
pub(super) fn rank(base: &Formula, exponent: &Formula) -> u8 {
    match base.node() {
        Node::Symbol(_) if free_constant(base).is_some() => 0,
        Node::Number(_) | Node::Constant(_) if !has_symbols(exponent) => 1,
        Node::Number(_) if base.to_integer() == Some(-1) => 5,
        _ if has_symbols(exponent) && (has_variables(exponent) || !has_variables(base)) => 8,
        Node::Symbol(name) if !is_variable(name) => 2,
        Node::Sum(_) if !has_variables(base) => 3,
        Node::Call(..) if !has_variables(base) => 4,
        Node::Symbol(_) => 6,
        _ if is_algebraic(base) => 7,
        Node::Call(Function::Factorial | Function::Gamma | Function::Binomial | Function::Rising, _) => 9,
        Node::Call(..) => 10,
        _ => 11,
    }
}
