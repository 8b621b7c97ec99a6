//! Series of rational functions, plain or alternating, by the values of Hurwitz's zeta function.
//!
//! `ζ(s, z)` is the sum of `1/(k + z)^s` from 0 on, and `ζ(1, z)` stands for `-ψ(z)`.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::tail::{Tail, Value};
use crate::calculus::{Fraction, Poly, Root, Scope};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Function};
use crate::poly::Polynomial;
use crate::rationals::Rationals;
use crate::telescoping::{OfDifferences, Reduction};

/// An argument is not moved by more steps than this.
const MOST_STEPS: i64 = 200;

/// `weight·ζ(s, z)`.
struct Zeta {
    weight: Formula,
    s: i64,
    z: Formula,
}

/// `None` unless the terms are rational up to their signs.
pub(super) fn sum<K: Scalars>(scope: &Scope<'_, K>, tail: &Tail<K>) -> Result<Option<Value<K>>> {
    let (k, limits) = (tail.field(), &tail.lattice.limits);
    let from_start = |step: i64, offset: i64| {
        tail.multiple.map(|p| p.compose(&Poly::from_integers(k, &[tail.start + offset, step])))
    };
    let f = match tail.kernel().to_constant().and_then(|sign| k.as_integer(&sign)?.to_i64()) {
        Some(1) => from_start(1, 0),
        Some(-1) => from_start(2, 0) - from_start(2, 1),
        _ => return Ok(None),
    };
    let (reduction, _) = OfDifferences::new(tail.lattice.algebra.clone(), &Fraction::one(k), limits)?;
    let [part, remainder] = reduction.reduce(&f)?;
    let plain = k.neg(&part.evaluate(&k.zero()).expect("the poles lie between those of the terms"));
    let (mut zetas, mut named) = (Vec::new(), Vec::new());
    for (place, _) in remainder.denominator().factor()? {
        let weights = remainder.principal_part(&place);
        limits.check(Limit::Order, weights.len(), "the order of a pole")?;
        let at = |root: &Formula| {
            let zeta = |(s, weight): (i64, &Poly<K>)| Zeta {
                weight: scope.polynomial_at(weight, root).expand(),
                s,
                z: (-root).expand(),
            };
            (1..).zip(&weights).filter(|(_, weight)| !weight.is_zero()).map(zeta).collect::<Vec<_>>()
        };
        match scope.radicals(&place) {
            Some(roots) => zetas.extend(roots.iter().flat_map(Root::values).flat_map(|root| at(&root))),
            None => {
                let (name, root) = (scope.bound_name(), Formula::symbol(&scope.bound_name()));
                let term = Formula::sum(at(&root).iter().map(|own| &own.weight * unevaluated(own.s, &own.z)));
                named.push(term.summed_over_roots(&name, &scope.polynomial_at(&place.primitive(), &root)));
            }
        }
    }
    while let Some(zeta) = zetas.pop() {
        let opposite =
            |other: &Zeta| other.s == zeta.s && (&other.weight - &zeta.weight * sign(zeta.s)).simplified().is_zero();
        let distance =
            |other: &Zeta| (&other.z + &zeta.z - 1).expand().to_integer().filter(|steps| steps.abs() <= MOST_STEPS);
        let mirror = zetas
            .iter()
            .enumerate()
            .filter(|(_, other)| opposite(other))
            .find_map(|(i, other)| Some((i, distance(other)?)));
        named.push(match mirror.filter(|_| zeta.z.to_integer().is_none()) {
            Some((i, steps)) => {
                let other = zetas.remove(i);
                zeta.weight * both_ways(zeta.s, &zeta.z) - other.weight * first_terms(zeta.s, &(-&zeta.z + 1), steps)
            }
            None => zeta.weight * value(zeta.s, &zeta.z),
        });
    }
    Ok(Some(Value { plain, named: Formula::sum(named).expand() }))
}

fn sign(s: i64) -> i64 {
    1 - 2 * (s % 2)
}

/// `ζ(s, z) - ζ(s, z + count)`.
fn first_terms(s: i64, z: &Formula, count: i64) -> Formula {
    Formula::sum((count.min(0)..count.max(0)).map(|i| (z + i).pow(-s))) * count.signum()
}

fn unevaluated(s: i64, z: &Formula) -> Formula {
    Function::Polygamma.of([(s - 1).into(), z.clone()]) * sign(s) / Formula::gamma(s)
}

/// The rational part of `z`, and the rest.
fn split(z: &Formula) -> [Formula; 2] {
    let number = z.terms().iter().find(|term| term.to_number().is_some()).cloned().unwrap_or_else(|| 0.into());
    [number.clone(), z - number]
}

/// `cot(π·z)`, with its real and imaginary parts apart.
fn cotangent(z: &Formula) -> Formula {
    let (pi, [number, rest]) = (Formula::from(Constant::Pi), split(z));
    let (imaginary, real): (Vec<_>, Vec<_>) =
        rest.terms().iter().cloned().partition(|term| term.factors().contains(&Constant::I.into()));
    let number = &number - Function::Ceiling.of([&number - Formula::ratio(1, 2)]);
    let (x, y) = (Formula::sum(real) * &pi, (Formula::sum(imaginary) / Constant::I).expand() * &pi);
    let tangent = match (x.is_zero(), y.is_zero(), (&number * 2).to_integer()) {
        (_, true, Some(_)) => Function::Tan.of([x]),
        (true, false, Some(_)) => Function::Tanh.of([y]) * Constant::I,
        (_, true, None) => return Function::Tan.of([x + number * pi]).pow(-1),
        _ => {
            let [cosine, sine] = ((x + number * pi) * 2).waves();
            return (sine - Function::Sinh.of([&y * 2]) * Constant::I) / (Function::Cosh.of([y * 2]) - cosine);
        }
    };
    if number.is_zero() { tangent.pow(-1) } else { -tangent }
}

/// The sum of `1/(k + z)^s` over all integers, which is `ζ(s, z) ± ζ(s, 1 - z)`: a derivative of `π·cot(π·z)`.
fn both_ways(s: i64, z: &Formula) -> Formula {
    let slope = Polynomial::from_integers(&Rationals, &[1, 0, 1]);
    let next = |p: Polynomial<Rationals>, order: i64| {
        (p.derivative() * &slope).scale(&Rationals.reciprocal(&Rationals.integer(order)))
    };
    Formula::polynomial(&(1..s).fold(Polynomial::x(&Rationals), next), &cotangent(z))
        * Formula::from(Constant::Pi).pow(s)
}

/// `ζ(s, z)`, with the rational part of `z` moved to between 0 and 1.
fn value(s: i64, z: &Formula) -> Formula {
    let [number, rest] = split(z);
    let steps =
        if rest.is_zero() { Function::Ceiling.of([number - 1]) } else { Function::Floor.of([number]) }.to_integer();
    let Some(steps) = steps.filter(|steps| steps.abs() <= MOST_STEPS) else { return unevaluated(s, z) };
    let z = z - steps;
    at_fraction(s, &z).unwrap_or_else(|| unevaluated(s, &z)) - first_terms(s, &z, steps)
}

/// For the denominators with at most two residues prime to them, where reflection and multiplication tell the values.
fn at_fraction(s: i64, z: &Formula) -> Option<Formula> {
    let denominator = z.to_number()?.denom().to_i64().filter(|d| [1, 2, 3, 4, 6].contains(d))?;
    let primes = [2, 3].into_iter().filter(|p| denominator % p == 0);
    let count = if denominator > 2 { 2 } else { 1 };
    // The sum over the residues that are prime to the denominator.
    let all = if s == 1 {
        let logarithms =
            primes.map(|p| Formula::log(p) * (Formula::ratio(1, p - 1) + 1 + i64::from(denominator % (p * p) == 0)));
        (Formula::sum(logarithms) + Constant::EulerGamma) * count
    } else {
        let totient = primes.fold(Formula::from(denominator).pow(s), |all, p| all * (-Formula::from(p).pow(-s) + 1));
        totient * riemann(s)
    };
    match (count, s % 2) {
        (1, _) => Some(all),
        (_, 1) => Some((all + both_ways(s, z)) / 2),
        _ => ((s, denominator) == (2, 4)).then(|| all / 2 + cotangent(z) * Constant::Catalan * 8),
    }
}

fn riemann(s: i64) -> Formula {
    match s % 2 {
        0 => both_ways(s, &Formula::ratio(1, 2)) / ((BigInt::from(2) << s) - 2_u8),
        _ => Function::Zeta.of([s.into()]),
    }
}
