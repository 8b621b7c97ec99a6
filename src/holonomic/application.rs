//! An operator applied to a formula.

use super::{Domain, prove, sequence_of};
use crate::calculus::{Scope, differs_from_zero};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula, Function, Node, shortest};
use crate::ore::{AlgebraExt, Operator, OreAlgebra, Standard};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// The image of a formula under an operator, simplified. It is 0 if [`prove`] shows that within a short search.
///
/// # Example: apply operators to special functions
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::apply;
/// use indicial::prelude::*;
///
/// let algebra = Differential::new(Tower::new(Rationals));
/// let image = |operator, formula: &str| apply(&Operator::parse(&algebra, operator)?, &formula.parse()?, "x", &Limits::default());
/// assert_eq!(image("D^2 + 1", "x*sin(x)")?.to_string(), "2*cos(x)");
/// assert!(image("x^2*D^2 + x*D + x^2 - 1", "besselj(1, x)")?.is_zero());
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the formula has no derivative that can be written, divides by zero, or a limit is passed.
pub fn apply<K, A>(operator: &Operator<A>, formula: &Formula, variable: &str, limits: &Limits) -> Result<Formula>
where
    K: IntegerRoots + Factorization,
    A: OreAlgebra<Field = Tower<K>>,
{
    let (k, rule, x) = (operator.field(), operator.algebra().rule(), Formula::symbol(variable));
    let [moved, derived] = [rule.sigma_of_x(), rule.delta_of_x()].map(|p| Formula::polynomial(&p, &x));
    let act = |f: &Formula| match (derived.is_zero(), moved == x) {
        (true, _) => Ok(f.substitute(variable, &moved)),
        (false, true) => f.derivative(variable).map(|slope| (slope * &derived).expand()),
        (false, false) => Ok((f.substitute(variable, &moved) - f) * &derived / (&moved - &x)),
    };
    let (mut image, mut terms) = (formula.clone(), Vec::new());
    for (power, c) in operator.coefficients().iter().enumerate() {
        image = if power == 0 { image } else { act(&image)? };
        limits.check(Limit::Terms, image.length(), "the length of the image")?;
        terms.push(Formula::factored(c, &x) * &image);
    }
    let sum = Formula::sum(terms);
    if sum.is_undefined() {
        return Err(Error::division_by_zero());
    }
    let is_shift = derived.is_zero() && moved == &x + 1;
    let mut forms = vec![sum.expand(), sum.simplified(), sum.clone()];
    let short = limits
        .clone()
        .with(Limit::Order, limits.get(Limit::Order).min(12))
        .with(Limit::Degree, limits.get(Limit::Degree).min(500));
    // A proof near 0 or at the natural numbers says nothing of other points if the formula has pieces or periods.
    let is_uniform = !formula.any(&|part| has_pieces(part, variable, is_shift));
    if is_shift {
        forms.push(with_one_harmonic_number(&sum, variable).simplified());
        let is_term = is_uniform && formula.terms().len() == 1;
        forms.extend(is_term.then(|| as_multiple(operator, formula, variable, &short)).flatten());
    } else {
        forms.insert(0, Scope::new(k, variable, limits).with_symbols_of(std::slice::from_ref(&sum))?.tidy(&sum));
    }
    let domain = if is_shift { Domain::Integers(0) } else { Domain::Line };
    let is_zero = |proof: super::Proof| proof.holds == Some(true) && proof.remarks.is_empty();
    let best = shortest(forms);
    let sample = if is_shift { 3.into() } else { Formula::ratio(2, 7) };
    let may_vanish = is_uniform && !best.is_zero() && !differs_from_zero(&sum.substitute(variable, &sample));
    if may_vanish && prove(k, &[sum, 0.into()], variable, &domain, &short).is_ok_and(is_zero) {
        return Ok(0.into());
    }
    Ok(best)
}

/// Whether a part chooses between formulas. In a sequence a root or logarithm may, and a wave may vanish at the integers.
fn has_pieces(part: &Formula, variable: &str, is_shift: bool) -> bool {
    use Function::{Abs, Cases, Ceiling, Floor, Log, Max, Min, Mod, Sign};
    let is_curved =
        |argument: &Formula| is_shift && argument.contains(variable) && argument.linear_in(variable).is_none();
    match part.node() {
        Node::Call(Abs | Cases | Ceiling | Floor | Max | Min | Mod | Sign, _) => part.contains(variable),
        Node::Call(Log, z) => is_curved(&z[0]),
        Node::Power(base, exponent) => exponent.to_integer().is_none() && is_curved(base),
        _ => is_shift && *part == Constant::Pi.into(),
    }
}

/// With `harmonic(n + 2)` as `harmonic(n)` and two fractions.
fn with_one_harmonic_number(formula: &Formula, index: &str) -> Formula {
    const MOST_STEPS: i64 = 32;
    formula.rewritten(&|part| {
        let Node::Call(Function::Harmonic, z) = part.node() else { return None };
        let steps = z[0].at(index, 0).to_integer().filter(|steps| (1..=MOST_STEPS).contains(steps))?;
        let base = &z[0] - steps;
        let fractions = Formula::sum((1..=steps).map(|i| (&base + i).pow(-&z[1])));
        Some(Function::Harmonic.of([base, z[1].clone()]) + fractions)
    })
}

/// The image of a hypergeometric term as a multiple of it, unless that has a pole at a natural number.
fn as_multiple<K, A>(operator: &Operator<A>, term: &Formula, index: &str, limits: &Limits) -> Option<Formula>
where
    K: IntegerRoots + Factorization,
    A: OreAlgebra<Field = Tower<K>>,
{
    let sequence = sequence_of(operator.field(), term, index, 0, None, limits).ok()?.value;
    let own: &Operator<Standard<Tower<K>>> = sequence.operator();
    if own.ord() != 1 || own.field() != operator.field() || sequence.regular_from() > sequence.start() {
        return None;
    }
    let weight = operator.map(own.algebra(), Clone::clone).right_divide(own, limits).ok()?.remainder.coefficient(0);
    Some(Formula::factored(&weight, &Formula::symbol(index)) * term)
}
