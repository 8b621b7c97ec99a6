//! The solution of a first-order equation, written with powers, exponentials, factorials and Pochhammer symbols.

use super::hermite::Integrated;
use crate::error::{ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Function, Node, Notation, fresh_name};
use crate::ore::orbit::{NormalForm, normal_form};
use crate::ore::{AlgebraExt, OreAlgebra, QShift, Shift};
use crate::poly::algebraic::{has_all_roots_in_unit_disc, minimal_polynomial};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// A longer product of shifted factors reads better as a quotient of factorials.
const LONGEST_SHELL: u64 = 8;

/// A solution in closed form, with what it takes for granted. See [`Factorable::solution`](super::Factorable::solution).
///
/// # Example: write the solution of y(n + 1) = (2n + 2)·y(n)
///
/// ```
/// use indicial::factor::Factorable;
/// use indicial::prelude::*;
///
/// let ratio = Polynomial::from_integers(&Rationals, &[2, 2]).into();
/// let solution = Shift::new(Rationals).solution(&ratio, "n")?;
/// assert_eq!((solution.text.as_str(), solution.assumption), ("2^n*n!", None));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClosedForm<K: Field> {
    /// The formula, in [plain infix](Notation::Infix).
    pub text: String,
    /// The formula. It is missing only if an algebra gives just a text, and that does not parse.
    pub formula: Option<Formula>,
    /// The constants and rational functions that it is built from. It divides by their denominators.
    pub parts: Vec<RationalFunction<K>>,
    /// The inequality under which its infinite products converge, if it has any and that is not known to hold.
    pub assumption: Option<String>,
}

impl<K: Field> ClosedForm<K> {
    fn new(factors: Vec<Formula>, parts: Vec<RationalFunction<K>>) -> Self {
        let formula = Formula::product(factors);
        Self { text: formula.render(Notation::Infix), formula: Some(formula), parts, assumption: None }
    }

    pub(super) fn of_text(text: String) -> Self {
        // The parser takes the second argument of `qpochhammer` for a length, and `integral` for an unknown function.
        let is_misread =
            |part: &Formula| matches!(part.node(), Node::Call(Function::QPochhammer | Function::Named(_), _));
        let formula = text.parse().ok().filter(|formula: &Formula| !formula.any(&is_misread));
        Self { text, formula, parts: Vec::new(), assumption: None }
    }
}

/// Factors too far apart to count the steps between them are left as they are.
fn short_normal_form<A: OreAlgebra<Field: IntegerRoots + Factorization>>(
    algebra: &A,
    certificate: &RationalFunction<A::Field>,
) -> Result<NormalForm<A::Field>> {
    match normal_form(algebra.rule(), certificate, LONGEST_SHELL) {
        Err(error) if error.kind() == ErrorKind::Unsupported => NormalForm::factored(certificate),
        outcome => outcome,
    }
}

/// A name for a bound index.
fn index_name<K: Field>(k: &K, x: &Formula) -> String {
    let generators = k.generators();
    fresh_name(&["j", "i", "m", "l"], &|name| x.contains(name) || generators.iter().any(|(taken, _)| taken == name))
}

/// The irreducible factors of a function, without its scalar.
fn primitive_factors<K: Factorization>(f: &RationalFunction<K>, x: &Formula) -> Vec<Formula> {
    let powers = |(part, sign): (&Polynomial<K>, i64)| {
        let factors = part.primitive_factors().1.into_iter();
        factors.map(move |(p, count)| Formula::polynomial(&p, x).pow(sign * count as i64))
    };
    [(f.numerator(), 1), (f.denominator(), -1)].into_iter().flat_map(powers).collect()
}

/// `exp` of the integral of the certificate.
pub(super) fn hyperexponential<K: IntegerRoots + Factorization>(
    certificate: &RationalFunction<K>,
    x: &Formula,
) -> Result<ClosedForm<K>> {
    let k = certificate.field();
    let Integrated { polynomial, poles, simple } = Integrated::of(certificate)?;
    let (mut factors, mut parts, mut unevaluated) = (Vec::new(), Vec::new(), RationalFunction::zero(k));
    for [numerator, p] in simple {
        match RationalFunction::ratio(numerator.clone(), p.derivative()).to_constant() {
            Some(residue) => {
                factors.push(Formula::polynomial(&p, x).pow(Formula::element(k, &residue)));
                parts.push(RationalFunction::constant(k, residue));
            }
            None => unevaluated += RationalFunction::ratio(numerator, p),
        }
    }
    parts.extend([polynomial.clone().into(), poles.clone(), unevaluated.clone()]);
    let variable = index_name(k, x);
    let integral = Formula::factored(&unevaluated, &Formula::symbol(&variable)).integral(&variable);
    let exponent =
        Formula::polynomial(&polynomial, x) + Formula::factored(&poles, x) + integral.substitute(&variable, x);
    factors.push(exponent.exp());
    Ok(ClosedForm::new(factors, parts))
}

pub(super) fn hypergeometric<K: IntegerRoots + Factorization>(
    algebra: &Shift<K>,
    certificate: &RationalFunction<K>,
    x: &Formula,
) -> Result<ClosedForm<K>> {
    let (k, NormalForm { shell, constant, kernel, .. }) = (algebra.field(), short_normal_form(algebra, certificate)?);
    let mut factors = primitive_factors(&shell, x);
    factors.push(Formula::factored_element(k, &constant).principal_power(x));
    let mut parts = vec![RationalFunction::constant(k, constant)];
    for (p, exponent) in kernel {
        let index = index_name(k, x);
        let factor = match p.deg() {
            1 if k.to_integer(&p.coefficient(0)).is_some() => Function::Factorial.of([Formula::polynomial(&p, x) - 1]),
            1 => Function::Gamma.of([Formula::polynomial(&p, x)]),
            _ => Formula::polynomial(&p, &Formula::symbol(&index)).multiplied(&index, 0, x - 1),
        };
        factors.push(factor.pow(exponent));
        parts.push(p.into());
    }
    Ok(ClosedForm::new(factors, parts))
}

/// Whether `|q| < 1`, if that or `|q| > 1` holds for every conjugate of a number `q`.
fn is_contracting<K: IntegerRoots>(k: &K, q: &K::Element) -> Option<bool> {
    let minimal = minimal_polynomial(k, q)?;
    let is_inside = has_all_roots_in_unit_disc(&minimal);
    (is_inside || has_all_roots_in_unit_disc(&minimal.reversed(minimal.len()))).then_some(is_inside)
}

/// The product of the `p(baseʲ·x)` over `j ≥ 0`, where `p(0) = 1`. For `p = 1 - a` it is `qpochhammer(a, base)`.
fn infinite_product<K: Field>(p: &Polynomial<K>, base: &K::Element, x: &Formula) -> Formula {
    let (k, index) = (p.field(), index_name(p.field(), x));
    let base = Formula::element(k, base);
    if p.deg() == 1 {
        let first = Formula::polynomial(&(Polynomial::one(k) - p), x);
        return Function::QPochhammer.of([first, base, Constant::Infinity.into()]);
    }
    Formula::polynomial(p, &(base.pow(Formula::symbol(&index)) * x)).multiplied(&index, 0, Constant::Infinity)
}

/// A factor `p` of the certificate with `p(0) = 1` has the solutions `1/Π p(qʲ·x)` over `j ≥ 0` and `Π p(x/qʲ)` over
/// `j ≥ 1`. The first converges if `|q| < 1`, and the second if `|q| > 1`.
pub(super) fn q_hypergeometric<K: IntegerRoots + Factorization>(
    algebra: &QShift<K>,
    certificate: &RationalFunction<K>,
    x: &Formula,
) -> Result<ClosedForm<K>> {
    let (k, q) = (algebra.field(), algebra.q());
    let NormalForm { shell, mut constant, kernel, .. } = short_normal_form(algebra, certificate)?;
    let (mut factors, mut parts, mut assumption) = (primitive_factors(&shell, x), Vec::new(), None);
    let contracts = is_contracting(k, q);
    let logarithm = |a: Formula| Function::Log.of([a]) / Function::Log.of([Formula::element(k, q)]);
    for (p, exponent) in kernel {
        let Some(inverse) = k.inverse(&p.coefficient(0)) else {
            factors.push(x.pow((logarithm(x.clone()) - 1) * Formula::ratio(exponent, 2)));
            parts.push(RationalFunction::constant(k, q.clone()));
            continue;
        };
        constant = k.mul(&constant, &k.signed_pow(&p.coefficient(0), exponent));
        let (p, base, exponent) = match contracts {
            Some(false) => (p.scale(&inverse).dilate(&k.reciprocal(q)), k.reciprocal(q), exponent),
            _ => (p.scale(&inverse), q.clone(), -exponent),
        };
        factors.push(infinite_product(&p, &base, x).pow(exponent));
        parts.extend([p.into(), RationalFunction::constant(k, base)]);
        assumption = contracts.is_none().then(|| format!("abs({}) < 1", k.format(q)));
    }
    match Polynomial::with_root(k, &constant).power_roots(q)?.pop() {
        Some(exponent) => factors.push(x.pow(exponent)),
        None => {
            factors.push(x.pow(logarithm(Formula::element(k, &constant))));
            parts.extend([constant, q.clone()].map(|c| RationalFunction::constant(k, c)));
        }
    }
    Ok(ClosedForm { assumption, ..ClosedForm::new(factors, parts) })
}
