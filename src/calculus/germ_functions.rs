//! The expansions of the functions, at their singular points too. At a logarithmic point of a higher function only the
//! first terms are known.

use num_traits::Zero;

use super::germ::{Germ, Power, Scale, Site};
use super::scope::is_negative;
use crate::closed_form::Scalars;
use crate::formula::{Constant, Formula, Function, fresh_name};

fn digamma(x: &Formula) -> Formula {
    Function::Polygamma.of([0.into(), x.clone()])
}

/// A function near a singular point: a formula in `z` whose parts are analytic or elementary there, and the power of
/// `z` from which on it may differ.
type Near = (Formula, Option<i64>);

fn bessel_near_zero(function: &Function, order: &Formula, z: &Formula) -> Near {
    /// Of a higher whole order, only the first term of the second kind is given.
    const HIGHEST_ORDER: i64 = 100;
    let is_modified = matches!(function, Function::BesselI | Function::BesselK);
    let sign = Formula::from(if is_modified { 1 } else { -1 });
    let first_kind = |order: &Formula| {
        (z / 2).pow(order) / Formula::gamma(order + 1) * Formula::hyper(&[], &[order + 1], z.pow(2) * &sign / 4)
    };
    let pi = Formula::from(Constant::Pi);
    let scale = if is_modified { 1.into() } else { pi.pow(-1) * -2 };
    let [cosine, sine] = (order * &pi).waves();
    match (function, order.to_integer()) {
        (Function::BesselJ | Function::BesselI, _) => (first_kind(order), None),
        // Up to the first term with a logarithm.
        (_, Some(n @ ..=HIGHEST_ORDER)) => {
            let factorial = |m: i64| Formula::gamma(m + 1);
            let pole = |j: i64| (-&sign).pow(j) * factorial(n - j - 1) / factorial(j) * (z / 2).pow(2 * j - n) / 2;
            let constant = Formula::from(Constant::EulerGamma) - Function::Harmonic.of([n.into(), 1.into()]) / 2;
            let logarithmic = (-&sign).pow(n) * (Formula::log(z / 2) + constant) * (z / 2).pow(n) / factorial(n);
            ((Formula::sum((0..n).map(pole)) - logarithmic) * scale, Some(n + 2))
        }
        (_, Some(n)) => (Formula::gamma(order.clone()) * (z / 2).pow(-n) * scale / 2, Some(2 - n)),
        (Function::BesselY, None) => ((first_kind(order) * cosine - first_kind(&-order)) / sine, None),
        _ => ((first_kind(&-order) - first_kind(order)) * pi / sine / 2, None),
    }
}

/// `2F1(a, b; c; 1 - z)`.
fn gauss_near_one([a, b, c]: [&Formula; 3], z: &Formula) -> Near {
    let excess = (c - a - b).simplified();
    let regular = || {
        Formula::gamma(c.clone()) * Formula::gamma(excess.clone())
            / Formula::gamma((c - a).simplified())
            / Formula::gamma((c - b).simplified())
    };
    let weight = Formula::gamma(c.clone()) / Formula::gamma(a.clone()) / Formula::gamma(b.clone());
    let singular = || &weight * Formula::gamma(-&excess) * z.pow(&excess);
    match excess.to_integer() {
        Some(0) => (
            -&weight * (Formula::log(z.clone()) + Formula::from(Constant::EulerGamma) * 2 + digamma(a) + digamma(b)),
            Some(1),
        ),
        Some(1..) => (regular(), Some(1)),
        Some(n) => (singular(), Some(n + 1)),
        None => {
            let first = Formula::hyper(&[a.clone(), b.clone()], &[-&excess + 1], z.clone());
            (regular() * first + singular() * Formula::hyper(&[c - a, c - b], &[&excess + 1], z.clone()), None)
        }
    }
}

/// Tricomi's `U(a, b, z)`, for an integer `b` of at least 1.
fn tricomi_near_zero(a: &Formula, b: i64, z: &Formula) -> Near {
    match b {
        1 => (
            -(Formula::log(z.clone()) + digamma(a) + Formula::from(Constant::EulerGamma) * 2)
                / Formula::gamma(a.clone()),
            Some(1),
        ),
        _ => (Formula::gamma(b - 1) * z.pow(1 - b) / Formula::gamma(a.clone()), Some(2 - b)),
    }
}

/// A function for a large real argument of this sign, by its asymptotic series.
fn far_away(function: &Function, parameters: &[Formula], z: &Formula, sign: i64) -> Option<Formula> {
    let (pi, half) = (Formula::from(Constant::Pi), Formula::ratio(1, 2));
    // A growing or decaying exponential times its series.
    let exponential =
        |a: Formula, b: Formula, exponent: Formula, step: Formula| exponent.exp() * Formula::hyper(&[a, b], &[], step);
    let error = |square: Formula| exponential(half.clone(), 1.into(), square.clone(), square.pow(-1)) / z / pi.sqrt();
    let airy = |sign: i64| {
        let exponent = z.pow(Formula::ratio(3, 2)) * Formula::ratio(2 * sign, 3);
        let step = (&exponent * 2).pow(-1);
        exponential(Formula::ratio(1, 6), Formula::ratio(5, 6), exponent, step)
            / pi.sqrt()
            / z.pow(Formula::ratio(1, 4))
    };
    let modified = |sign: i64| {
        exponential(&half + &parameters[0], &half - &parameters[0], z * sign, (z * 2 * sign).pow(-1)) / (z * 2).sqrt()
    };
    let waves = || {
        let order = &parameters[0];
        let series = |first: i64, lower: i64| {
            let upper =
                [first, first + 2].map(|quarters| [1, -1].map(|sign| order * sign / 2 + Formula::ratio(quarters, 4)));
            Formula::hyper(&upper.concat(), &[Formula::ratio(lower, 2)], -z.pow(-2))
        };
        let amplitude = [series(1, 1), series(3, 3) * (order.pow(2) * 4 - 1) / z / 8];
        Formula::complex_product(&amplitude, &(z - (order * 2 + 1) * &pi / 4).waves())
            .map(|part| part / (&pi * z / 2).sqrt())
    };
    Some(match function {
        Function::Erf => -error(-z.pow(2)) + sign,
        Function::Erfi => error(z.pow(2)),
        Function::Ei => exponential(1.into(), 1.into(), z.clone(), z.pow(-1)) / z,
        Function::Atan => &pi * sign / 2 - Function::Atan.of([z.pow(-1)]),
        _ if sign < 0 => return None,
        Function::AiryAi => airy(-1) / 2,
        Function::AiryBi => airy(1),
        Function::BesselJ | Function::BesselY => waves()[usize::from(*function == Function::BesselY)].clone(),
        Function::BesselI => modified(1) / pi.sqrt(),
        Function::BesselK => modified(-1) * pi.sqrt(),
        _ => return None,
    })
}

impl<K: Scalars> Site<'_, K> {
    pub(super) fn call(&self, function: &Function, parameters: &[Formula], argument: Germ) -> Option<Germ> {
        let is_taken = |name: &str| name == self.scope.variable || parameters.iter().any(|p| p.contains(name));
        let name = fresh_name(&["_z"], &is_taken);
        let z = Formula::symbol(&name);
        let call = function.clone().unevaluated([parameters, std::slice::from_ref(&z)].concat());
        let near = |(formula, error): Near, distance: Germ| {
            let error = error.zip(distance.valuation()).map(|(power, first)| first * power);
            Some(self.composed(&formula, &name, &distance)?.cut(error))
        };
        if let Some(plain) = call.in_plainer_functions() {
            return near((plain, None), argument);
        }
        if *function == Function::Log {
            return self.log(argument);
        }
        if *function == Function::Abs {
            return self.abs(argument);
        }
        let (large, small) = self.split(argument.clone())?;
        let value = large.get(&Scale::plain(Power::zero())).map_or_else(|| 0.into(), Formula::simplified);
        if large.keys().any(|scale| *scale != Scale::plain(Power::zero())) {
            let sum = self.sum_of(&large)?;
            let (_, first) = large.first_key_value()?;
            let sign = if self.scope.looks_negative(first) { -1 } else { 1 };
            let is_real = self.scope.looks_negative(&(first * -sign));
            return match (function, parameters) {
                (Function::Cos | Function::Sin, _) => {
                    let [cosine, sine] = (&sum - &value).waves().map(|wave| self.wild(wave));
                    let rest = small.plus(Germ::constant(value));
                    let [c, s] = [self.call(&Function::Cos, &[], rest.clone())?, self.call(&Function::Sin, &[], rest)?];
                    Some(match function {
                        Function::Cos => cosine.times(&c).plus(sine.times(&s).scaled(&(-1).into())),
                        _ => sine.times(&c).plus(cosine.times(&s)),
                    })
                }
                (Function::Hyper(2), [a, b]) => {
                    let gap = (a - b).simplified().to_integer()?;
                    let (a, order) = (if gap < 0 { b } else { a }, gap.abs() + 1);
                    let distance = self.power(argument, &(-1).into())?.scaled(&(-1).into());
                    let tricomi = near(tricomi_near_zero(a, order, &z), distance.clone())?;
                    Some(self.power(distance, a)?.times(&tricomi))
                }
                _ if is_real => near((far_away(function, parameters, &z, sign)?, None), argument),
                _ => None,
            };
        }
        let negated = || small.clone().scaled(&(-1).into());
        match (function, parameters) {
            (Function::BesselJ | Function::BesselY | Function::BesselI | Function::BesselK, [order])
                if value.is_zero() =>
            {
                near(bessel_near_zero(function, order, &z), small)
            }
            (Function::Ei, _) if value.is_zero() => {
                let sign = if self.scope.looks_negative(small.terms.values().next()?) { -1 } else { 1 };
                let entire = Formula::hyper(&[1.into(), 1.into()], &[2.into(), 2.into()], z.clone()) * &z;
                near((Formula::log(&z * sign) + Constant::EulerGamma + entire, None), small)
            }
            (Function::Hyper(2), [a, b, c]) if value.is_one() => near(gauss_near_one([a, b, c], &z), negated()),
            (Function::Hyper(upper), _) if value.is_one() && 2 * upper == parameters.len() + 1 => None,
            (Function::Acos, _) => {
                near((Formula::from(Constant::Pi) / 2 - Function::Asin.of([z.clone()]), None), argument)
            }
            (Function::Asin, _) if let Some(sign @ (1 | -1)) = value.to_integer() => {
                let half_angle = Function::Asin.of([(&z / 2).sqrt()]);
                let distance = small.scaled(&(-sign).into());
                near(((Formula::from(Constant::Pi) / 2 - half_angle * 2) * sign, None), distance)
            }
            (Function::Acosh, _) if value.to_integer().is_some_and(|n| n.abs() == 1) => {
                near((Formula::log((&z - 1).sqrt() * (&z + 1).sqrt() + &z), None), argument)
            }
            (Function::Sign | Function::Floor | Function::Ceiling, _) => None,
            _ => self.taylor(call, &name, &value, &small),
        }
    }

    fn taylor(&self, mut derivative: Formula, name: &str, value: &Formula, small: &Germ) -> Option<Germ> {
        // At a branch point the value alone would pass for an expansion.
        if derivative.derivative(name).is_ok_and(|slope| slope.at(name, value).is_undefined()) {
            return None;
        }
        let mut is_known = true;
        let mut known = i64::MAX;
        let mut coefficient = |n: i64| {
            if n > 0 && is_known {
                match derivative.derivative(name) {
                    Ok(next) => derivative = (next / n).expand(),
                    Err(_) => (is_known, known) = (false, n),
                }
            }
            Some(if is_known { derivative.at(name, value) } else { 0.into() }).filter(|c| !c.is_undefined())
        };
        let series = self.series(small, &mut coefficient)?;
        Some(series.cut(small.valuation().filter(|_| known < i64::MAX).map(|first| first * known)))
    }

    /// For a germ with real numbers as its coefficients.
    fn abs(&self, argument: Germ) -> Option<Germ> {
        let is_real = |c: &Formula| c.approximate().is_some_and(|[_, imaginary]| imaginary == 0.0);
        let is_plain = argument.terms.iter().all(|(scale, c)| scale.is_plain() && is_real(c));
        let (_, first, _) = self.leading(argument.clone()).filter(|_| is_plain)?;
        Some(if is_negative(&first)? { argument.scaled(&(-1).into()) } else { argument })
    }

    fn log(&self, argument: Germ) -> Option<Germ> {
        let (scale, c, small) = self.leading(argument).filter(|(scale, ..)| scale.other.is_one())?;
        let series = self.series(&small, &mut |n| {
            Some(if n == 0 { Formula::log(c.clone()) } else { Formula::ratio(if n % 2 == 0 { -1 } else { 1 }, n) })
        })?;
        let power = scale.exponent();
        Some(series.plus(Germ::term(Scale { logarithms: 1, ..Scale::plain(Power::zero()) }, power)))
    }
}
