//! The solution of a first-order equation, written with powers, exponentials, factorials and Pochhammer symbols.

use crate::error::{ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::infix::{self, Product};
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
    /// The formula, as plain infix text.
    pub text: String,
    /// The constants and rational functions that it is built from. It divides by their denominators.
    pub parts: Vec<RationalFunction<K>>,
    /// The inequality under which its infinite products converge, if it has any and that is not known to hold.
    pub assumption: Option<String>,
}

impl<K: Field> ClosedForm<K> {
    pub(super) fn new(text: String, parts: Vec<RationalFunction<K>>) -> Self {
        Self { text, parts, assumption: None }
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
fn index_name<K: Field>(k: &K, variable: &str) -> &'static str {
    let generators = k.generators();
    ["j", "i", "m", "l"]
        .into_iter()
        .find(|name| *name != variable && generators.iter().all(|(taken, _)| taken != name))
        .unwrap_or("j_0")
}

/// `exp` of the integral of the certificate, by Hermite's reduction at each factor of its denominator.
pub(super) fn hyperexponential<K: IntegerRoots + Factorization>(
    certificate: &RationalFunction<K>,
    variable: &str,
) -> Result<ClosedForm<K>> {
    let (k, denominator) = (certificate.field(), certificate.denominator());
    let (polynomial, proper) = certificate.numerator().divide(denominator);
    let integral = polynomial.coefficients().iter().enumerate().map(|(i, c)| k.quotient(c, &k.natural(i + 1)));
    let polynomial = Polynomial::new(k, integral.collect()).times_x_power(1);
    let (mut product, mut poles, mut unevaluated) =
        (Product::default(), RationalFunction::zero(k), RationalFunction::zero(k));
    let mut parts = Vec::new();
    for (p, count) in denominator.factor()? {
        let (p, slope) = (p.clone().primitive(), p.primitive().derivative());
        let (power, inverse_slope) =
            (p.pow(count), slope.inverse_modulo(&p).expect("an irreducible polynomial is squarefree"));
        let mut numerator = (&proper
            * denominator.quotient(&power).inverse_modulo(&power).expect("the factors are coprime"))
        .remainder(&power);
        for order in (1..count).rev() {
            let integrated =
                (&numerator * &inverse_slope).remainder(&p).scale(&k.reciprocal(&k.integer(-(order as i64))));
            numerator =
                (numerator + (&integrated * &slope).scale(&k.natural(order))).quotient(&p) - integrated.derivative();
            poles += RationalFunction::ratio(integrated, p.pow(order));
        }
        match RationalFunction::ratio(numerator.clone(), slope).to_constant() {
            Some(residue) => {
                product.push_power(&p.format(variable), &k.format(&residue));
                parts.push(RationalFunction::constant(k, residue));
            }
            None => unevaluated += RationalFunction::ratio(numerator, p),
        }
    }
    parts.extend([polynomial.clone().into(), poles.clone(), unevaluated.clone()]);
    let unevaluated = if unevaluated.is_zero() {
        "0".to_owned()
    } else {
        format!("integral({}, {variable})", unevaluated.format(variable))
    };
    let exponent = infix::sum(
        [polynomial.format(variable), poles.format(variable), unevaluated].map(|term| (term, String::new())),
    );
    product.push(&format!("exp({exponent})"), (exponent != "0").into());
    Ok(ClosedForm::new(product.to_string(), parts))
}

pub(super) fn hypergeometric<K: IntegerRoots + Factorization>(
    algebra: &Shift<K>,
    certificate: &RationalFunction<K>,
    variable: &str,
) -> Result<ClosedForm<K>> {
    let (k, NormalForm { shell, constant, kernel, .. }) = (algebra.field(), short_normal_form(algebra, certificate)?);
    let mut product = Product::default();
    shell.push_factors(&mut product, variable, false);
    product.push(&infix::power(&k.format(&constant), variable), (!k.is_one(&constant)).into());
    let mut parts = vec![RationalFunction::constant(k, constant)];
    for (p, exponent) in kernel {
        let index = index_name(k, variable);
        let factor = match p.deg() {
            1 if k.to_integer(&p.coefficient(0)).is_some() => {
                format!("{}!", infix::atom(&p.shift(&k.integer(-1)).format(variable)))
            }
            1 => format!("gamma({})", p.format(variable)),
            _ => format!("product({}, ({index}, 0, {variable} - 1))", p.format(index)),
        };
        product.push(&factor, exponent);
        parts.push(p.into());
    }
    Ok(ClosedForm::new(product.to_string(), parts))
}

/// Whether `|q| < 1`, if that or `|q| > 1` holds for every conjugate of a number `q`.
fn is_contracting<K: IntegerRoots>(k: &K, q: &K::Element) -> Option<bool> {
    let minimal = minimal_polynomial(k, q)?;
    let is_inside = has_all_roots_in_unit_disc(&minimal);
    (is_inside || has_all_roots_in_unit_disc(&minimal.reversed(minimal.len()))).then_some(is_inside)
}

/// The product of the `p(baseʲ·x)` over `j ≥ 0`, where `p(0) = 1`. For `p = 1 - a` it is `qpochhammer(a, base)`.
fn infinite_product<K: Field>(p: &Polynomial<K>, base: &K::Element, variable: &str) -> String {
    let (k, index) = (p.field(), index_name(p.field(), variable));
    if p.deg() == 1 {
        return format!("qpochhammer({}, {})", (Polynomial::one(k) - p).format(variable), k.format(base));
    }
    let argument = format!("({}*{variable})", infix::power(&k.format(base), index));
    format!("product({}, ({index}, 0, infinity))", p.format(&argument))
}

/// A factor `p` of the certificate with `p(0) = 1` has the solutions `1/Π p(qʲ·x)` over `j ≥ 0` and `Π p(x/qʲ)` over
/// `j ≥ 1`. The first converges if `|q| < 1`, and the second if `|q| > 1`.
pub(super) fn q_hypergeometric<K: IntegerRoots + Factorization>(
    algebra: &QShift<K>,
    certificate: &RationalFunction<K>,
    variable: &str,
) -> Result<ClosedForm<K>> {
    let (k, q) = (algebra.field(), algebra.q());
    let NormalForm { shell, mut constant, kernel, .. } = short_normal_form(algebra, certificate)?;
    let (mut product, mut parts, mut assumption) = (Product::default(), Vec::new(), None);
    let (q_text, contracts) = (k.format(q), is_contracting(k, q));
    shell.push_factors(&mut product, variable, false);
    for (p, exponent) in kernel {
        let Some(inverse) = k.inverse(&p.coefficient(0)) else {
            let half = k.format(&k.quotient(&k.integer(exponent), &k.integer(2)));
            product.push_power(variable, &infix::product([half, format!("(log({variable})/log({q_text}) - 1)")]));
            parts.push(RationalFunction::constant(k, q.clone()));
            continue;
        };
        constant = k.mul(&constant, &k.signed_pow(&p.coefficient(0), exponent));
        let (p, base, exponent) = match contracts {
            Some(false) => (p.scale(&inverse).dilate(&k.reciprocal(q)), k.reciprocal(q), exponent),
            _ => (p.scale(&inverse), q.clone(), -exponent),
        };
        product.push(&infinite_product(&p, &base, variable), exponent);
        parts.extend([p.into(), RationalFunction::constant(k, base)]);
        assumption = contracts.is_none().then(|| format!("abs({q_text}) < 1"));
    }
    match Polynomial::with_root(k, &constant).power_roots(q)?.pop() {
        Some(exponent) => product.push(variable, exponent),
        None => {
            product.push_power(variable, &format!("log({})/log({q_text})", k.format(&constant)));
            parts.extend([constant, q.clone()].map(|c| RationalFunction::constant(k, c)));
        }
    }
    Ok(ClosedForm { text: product.to_string(), parts, assumption })
}
