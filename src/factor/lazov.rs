//! Lazov's theorem for order 3, and Rainville's for order 2.

use num_rational::BigRational;

use super::split::{Splitting, require_monic};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Operator};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::series::{End, Series};
use crate::tower::{Adjunction, Extension};

type Extended<K> = Polynomial<Extension<K>>;

/// The witnesses of Lazov's test for `D³ + 3A₁D² + A₂D + A₃`, or of Rainville's for order 2.
///
/// # Example: read the witnesses of Rainville's test
///
/// ```
/// use indicial::prelude::*;
///
/// let test = factor::lazov(&Operator::parse(&Differential::new(Rationals), "D^2 - x^2 - 1")?)?;
/// assert_eq!(test.delta.to_string(), "4*x^2 + 4");
/// assert_eq!(test.root_and_rest.map(|[_, rest]| rest.to_string()), Some("4".into()));
/// assert_eq!((test.splittings.len(), test.obstacle), (1, None));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lazov<K: Field> {
    /// B₁; `None` for order 2.
    pub b: Option<Polynomial<K>>,
    /// Δ₃ or Δ₂.
    pub delta: Polynomial<K>,
    /// The polynomial part S of the root of Δ, and `Q = Δ - S^order`, over a field that holds the roots needed.
    /// `None` if the degrees already decide.
    pub root_and_rest: Option<[Polynomial<Extension<K>>; 2]>,
    /// The test for each root of unity. For order 2 there is one trial, with ω = 1, whose signs tell.
    pub trials: Vec<Trial<K>>,
    /// All the splittings, one for each set of conjugates, unless the hypothesis fails.
    pub splittings: Vec<Splitting<K>>,
    /// The condition that fails, if there is no splitting.
    pub obstacle: Option<Obstacle>,
}

/// The test for one root of unity.
///
/// # Example: see which cube root of unity splits off a factor
///
/// ```
/// use indicial::prelude::*;
///
/// // This is (D + x)·(D² - x·D + x² + 1), whose second factor does not split.
/// let test = factor::lazov(&Operator::parse(&Differential::new(Rationals), "D^3 + x^3 + 3*x")?)?;
/// let passed: Vec<_> = test.trials.iter().filter(|trial| trial.passes).collect();
/// assert_eq!((passed.len(), passed[0].omega.to_string()), (1, "1".into()));
/// assert!(passed[0].signs.is_empty());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial<K: Field> {
    /// ω, in the field of S.
    pub omega: Polynomial<K>,
    /// Whether `ωB₁S + 3ω²SS' + ωS'' = Q`, so that a factor splits off on the left.
    pub passes: bool,
    /// The signs, 1 or -1, for which the factor of order 2 then passes Rainville's test `±2S₂' = Q₂`.
    pub signs: Vec<i8>,
}

/// Why the test gives no splitting.
///
/// # Example: tell a proof that nothing splits from a theorem that does not apply
///
/// ```
/// use indicial::factor::Obstacle;
/// use indicial::prelude::*;
///
/// let test = |text| factor::lazov(&Operator::parse(&Differential::new(Rationals), text)?);
/// assert_eq!(test("D^3 + x^3")?.obstacle, Some(Obstacle::CubicTest));
/// assert_eq!(test("D^3 + x*D + x^3")?.obstacle, Some(Obstacle::Hypothesis));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// `deg A₁ < deg A₃/6` or `deg A₂ < deg A₃/3` fails. The theorem says nothing then; [`split`](fn@super::split) does.
    Hypothesis,
    /// The order does not divide the degree of Δ, so there is no splitting.
    Degree,
    /// No cube root of unity passes, so there is no splitting.
    CubicTest,
    /// No sign passes Rainville's test, so there is no splitting.
    QuadraticTest,
}

/// Applies Lazov's theorem to a monic operator of order 3, or Rainville's to one of order 2.
///
/// # Example: rule out a splitting by the degree alone
///
/// ```
/// use indicial::factor::{self, Obstacle};
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D^3 + x^4")?;
/// assert_eq!(factor::lazov(&operator)?.obstacle, Some(Obstacle::Degree));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is not monic, has another order, or has coefficients that are not polynomials.
pub fn lazov<K: IntegerRoots + Factorization>(operator: &Operator<Differential<K>>) -> Result<Lazov<K>> {
    require_monic(operator)?;
    let base = Extension::trivial(operator.field());
    let mut report = match operator.numerators() {
        _ if !operator.denominator().is_one() => {
            return Err(Error::unsupported("Lazov's theorem is about polynomial coefficients"));
        }
        [a0, a1, _] => {
            let test = rainville(&base.embed_polynomial(a1), &base.embed_polynomial(a0), None)?;
            let obstacle = Some(if test.root_and_rest.is_some() { Obstacle::QuadraticTest } else { Obstacle::Degree });
            let trials = Vec::from_iter(test.root_and_rest.is_some().then(|| Trial {
                omega: base.one(),
                passes: true,
                signs: test.signs,
            }));
            Lazov {
                b: None,
                delta: discriminant(a1, a0),
                root_and_rest: test.root_and_rest,
                trials,
                splittings: test.splittings,
                obstacle,
            }
        }
        [a3, a2, triple, _] => order_three(&times(triple, 1, 3), a2, a3)?,
        _ => return Err(Error::unsupported("Lazov's and Rainville's theorems are about the orders 3 and 2")),
    };
    let all = std::mem::take(&mut report.splittings);
    report.splittings = all
        .iter()
        .enumerate()
        .filter(|(i, splitting)| !all[..*i].contains(splitting))
        .map(|(_, s)| s.clone())
        .collect();
    report.obstacle = report.obstacle.filter(|_| all.is_empty());
    Ok(report)
}

fn times<K: Field>(p: &Polynomial<K>, numerator: i64, denominator: i64) -> Polynomial<K> {
    let k = p.field();
    p.scale(&k.quotient(&k.integer(numerator), &k.integer(denominator)))
}

fn discriminant<K: Field>(a1: &Polynomial<K>, a0: &Polynomial<K>) -> Polynomial<K> {
    a1 * a1 + times(&a1.derivative(), 2, 1) - times(a0, 4, 1)
}

/// A field with a root of `delta`'s leading coefficient, and there the polynomial part of `delta`'s root and the rest.
fn root_and_rest<K: IntegerRoots + Factorization>(
    delta: &Extended<K>,
    degree: usize,
) -> Result<(Adjunction<K>, [Extended<K>; 2])> {
    let field = delta.field();
    let larger = field.adjoin(
        &(Polynomial::monomial(field, field.one(), degree) - Polynomial::constant(field, delta.leading_coefficient())),
    )?;
    let (k, delta) = (&larger.field, larger.embed_polynomial(delta));
    let mut root = Polynomial::zero(k);
    if !delta.is_zero() {
        let exponent = k.embed_rational(&BigRational::new(1.into(), degree.into()));
        let terms = Series::from_polynomial(&delta.monic(), End::Descending)
            .power(&exponent)?
            .into_coefficients(delta.deg() / degree + 1)?;
        root = Polynomial::new(k, terms.into_iter().rev().collect()).scale(&larger.root);
    }
    let rest = delta - root.pow(degree);
    Ok((larger, [root, rest]))
}

struct Rainville<K: Field> {
    root_and_rest: Option<[Extended<K>; 2]>,
    signs: Vec<i8>,
    splittings: Vec<Splitting<K>>,
}

/// The splittings of `D² + a1·D + a0`, each with the factor `D + left` before it.
fn rainville<K: IntegerRoots + Factorization>(
    a1: &Extended<K>,
    a0: &Extended<K>,
    left: Option<&Extended<K>>,
) -> Result<Rainville<K>> {
    let delta = discriminant(a1, a0);
    if delta.deg() % 2 == 1 {
        return Ok(Rainville { root_and_rest: None, signs: Vec::new(), splittings: Vec::new() });
    }
    let (larger, [root, rest]) = root_and_rest(&delta, 2)?;
    let signs: Vec<i8> =
        [1, -1].into_iter().filter(|&sign| times(&root.derivative(), 2 * i64::from(sign), 1) == rest).collect();
    let splitting = |sign: &i8| {
        let (a1, z) = (larger.embed_polynomial(a1), times(&root, (*sign).into(), 1));
        let terms = left
            .map(|left| larger.embed_polynomial(left))
            .into_iter()
            .chain([times(&(&a1 + &z), 1, 2), times(&(a1 - z), 1, 2)]);
        Splitting::new(&larger.field, &terms.collect::<Vec<_>>())
    };
    Ok(Rainville { splittings: signs.iter().map(splitting).collect(), signs, root_and_rest: Some([root, rest]) })
}

fn order_three<K: IntegerRoots + Factorization>(
    a1: &Polynomial<K>,
    a2: &Polynomial<K>,
    a3: &Polynomial<K>,
) -> Result<Lazov<K>> {
    let slope = a1.derivative();
    let b = a2 - times(&(a1 * a1 + &slope), 3, 1);
    let delta =
        a3 + times(&(a1.pow(3) + slope.derivative()), 2, 1) - a1 * a2 + times(&(a1 * &slope), 6, 1) - a2.derivative();
    let mut report = Lazov {
        b: Some(b.clone()),
        delta: delta.clone(),
        root_and_rest: None,
        trials: Vec::new(),
        splittings: Vec::new(),
        obstacle: None,
    };
    let is_small = |p: &Polynomial<K>, ratio: usize| p.degree().map(|degree| degree * ratio) < a3.degree();
    if !is_small(a1, 6) || !is_small(a2, 3) {
        return Ok(Lazov { obstacle: Some(Obstacle::Hypothesis), ..report });
    }
    if !a3.deg().is_multiple_of(3) {
        return Ok(Lazov { obstacle: Some(Obstacle::Degree), ..report });
    }
    let base = Extension::trivial(a1.field());
    let with_unity = base.adjoin(&Polynomial::from_integers(&base, &[1, 1, 1]))?;
    let (larger, [root, rest]) = root_and_rest(&with_unity.field.embed_polynomial(&delta), 3)?;
    let [a1, a2, b] = [a1, a2, &b].map(|p| larger.field.embed_polynomial(p));
    for omega in larger.field.powers(&larger.embed(&with_unity.root), 3) {
        let y = root.scale(&omega);
        let passes = &b * &y + times(&(&y * y.derivative()), 3, 1) + y.derivative().derivative() == rest;
        let mut signs = Vec::new();
        if passes {
            let a0 = &y * &y - &a1 * &y + y.derivative() + &a2 - times(&(&a1 * &a1 + a1.derivative()), 2, 1);
            let test = rainville(&(times(&a1, 2, 1) - &y), &a0, Some(&(&y + &a1)))?;
            report.splittings.extend(test.splittings);
            signs = test.signs;
        }
        report.trials.push(Trial { omega, passes, signs });
    }
    let obstacle =
        if report.trials.iter().any(|trial| trial.passes) { Obstacle::QuadraticTest } else { Obstacle::CubicTest };
    Ok(Lazov { root_and_rest: Some([root, rest]), obstacle: Some(obstacle), ..report })
}
