//! The expansion of a formula on one side of a point, in powers and logarithms of the distance `t`.

use std::collections::BTreeMap;

use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};

use super::scope::Scope;
use crate::closed_form::Scalars;
use crate::control::checkpoint;
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Function, Node};

pub(super) type Power = Ratio<i64>;

/// More terms of one series are not computed.
const MOST_TERMS: i64 = 200;

/// `t^power·log(t)^logarithms·other`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Scale {
    pub(crate) power: Power,
    pub(crate) logarithms: i64,
    /// A product in the variable that is no rational power, such as `t^a` or `exp(1/t)`. It counts as of size 1.
    pub(crate) other: Formula,
}

impl Scale {
    pub(crate) fn plain(power: Power) -> Self {
        Self { power, logarithms: 0, other: 1.into() }
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.logarithms == 0 && self.other.is_one()
    }
}

/// The terms below some power.
#[derive(Clone, Debug)]
pub(crate) struct Germ {
    pub(crate) terms: BTreeMap<Scale, Formula>,
    /// `None` if nothing is left out.
    pub(crate) precision: Option<Power>,
}

fn least(a: Option<Power>, b: Option<Power>) -> Option<Power> {
    a.into_iter().chain(b).min()
}

impl Germ {
    pub(super) fn term(scale: Scale, coefficient: Formula) -> Self {
        Self { terms: (!coefficient.is_zero()).then_some((scale, coefficient)).into_iter().collect(), precision: None }
    }

    pub(super) fn constant(value: Formula) -> Self {
        Self::term(Scale::plain(Power::zero()), value)
    }

    /// The least power that may occur; `None` for 0.
    pub(crate) fn valuation(&self) -> Option<Power> {
        self.terms.keys().next().map(|scale| scale.power).or(self.precision)
    }

    pub(super) fn cut(mut self, precision: Option<Power>) -> Self {
        self.precision = least(self.precision, precision);
        self.terms.retain(|scale, c| !c.is_zero() && self.precision.is_none_or(|precision| scale.power < precision));
        self
    }

    pub(crate) fn plus(mut self, other: Self) -> Self {
        for (scale, c) in other.terms {
            let sum = self.terms.remove(&scale).into_iter().fold(c, |sum, own| sum + own);
            self.terms.insert(scale, sum);
        }
        self.cut(other.precision)
    }

    pub(crate) fn scaled(mut self, factor: &Formula) -> Self {
        self.terms.values_mut().for_each(|c| *c = (&*c * factor).expand());
        self.cut(None)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        checkpoint();
        let error = |a: &Self, b: &Self| Some(a.precision? + b.valuation()?);
        let precision = least(error(self, other), error(other, self));
        let mut terms = BTreeMap::<_, Vec<_>>::new();
        for ((a, c), (b, d)) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            let power = a.power + b.power;
            if precision.is_none_or(|precision| power < precision) {
                let scale = Scale { power, logarithms: a.logarithms + b.logarithms, other: &a.other * &b.other };
                terms.entry(scale).or_default().push((c * d).expand());
            }
        }
        Self { terms: terms.into_iter().map(|(scale, all)| (scale, Formula::sum(all))).collect(), precision }.cut(None)
    }

    pub(crate) fn coefficient(&self, scale: &Scale) -> Formula {
        self.terms.get(scale).cloned().unwrap_or_else(|| 0.into())
    }
}

/// Where to expand, and how far.
pub(crate) struct Site<'a, K: Field> {
    pub(crate) scope: &'a Scope<'a, K>,
    /// A constant, or either infinity, where the distance is `1/|x|`.
    pub(crate) point: Formula,
    /// The sign of `x - point`.
    pub(crate) side: i64,
    /// How many powers each series is taken beyond its first.
    pub(crate) depth: i64,
}

impl<K: Scalars> Site<'_, K> {
    /// `None` if some part has no such expansion, or none that is known here.
    pub(crate) fn germ(&self, formula: &Formula) -> Option<Germ> {
        let distance = |power: i64, sign: i64| Germ::term(Scale::plain(power.into()), sign.into());
        let x = match self.is_at_infinity() {
            true => distance(-1, if self.point.has_minus_sign() { -1 } else { 1 }),
            false => Germ::constant(self.point.clone()).plus(distance(1, self.side)),
        };
        self.composed(formula, self.scope.variable, &x)
    }

    /// The germ of a formula in which a name stands for a germ.
    pub(super) fn composed(&self, formula: &Formula, name: &str, inner: &Germ) -> Option<Germ> {
        let germ = |part: &Formula| self.composed(part, name, inner);
        let mut operands = formula.operands().into_iter().map(germ);
        match formula.node() {
            _ if !formula.contains(name) => (!formula.is_undefined()).then(|| Germ::constant(formula.clone())),
            Node::Symbol(_) => Some(inner.clone()),
            Node::Sum(_) => operands.try_fold(Germ::constant(0.into()), |sum, term| Some(sum.plus(term?))),
            Node::Product(_) => operands.try_fold(Germ::constant(1.into()), |all, factor| Some(all.times(&factor?))),
            Node::Power(base, exponent) if exponent.contains(name) => {
                self.exp(germ(&(exponent * Function::Log.of([base.clone()])))?)
            }
            Node::Power(base, exponent) => self.power(germ(base)?, exponent),
            Node::Call(function, arguments) => {
                let (argument, parameters) = arguments.split_last()?;
                let is_fixed = !parameters.iter().any(|parameter| parameter.contains(name));
                self.call(function, parameters, is_fixed.then(|| germ(argument))??)
            }
            Node::Bound(Binder::DefiniteIntegral, bound, operands) if operands[2] == self.scope.x() => {
                let integrand = germ(&operands[0].substitute(bound, &operands[2]))?;
                self.integral(&integrand, Some(formula.substitute(name, &self.point)))
            }
            Node::Bound(Binder::RootSum, root, operands) => {
                let mut sum = germ(&operands[0]).filter(|term| term.terms.keys().all(Scale::is_plain))?;
                sum.terms.values_mut().for_each(|c| *c = self.scope.summed_over_roots(c, root, &operands[1]));
                Some(sum.cut(None))
            }
            Node::Bound(Binder::Integral, _, operands) => self.integral(&germ(&operands[0])?, None),
            _ => None,
        }
    }

    fn is_at_infinity(&self) -> bool {
        self.point.split_number().1 == Constant::Infinity.into()
    }

    /// The integral with this value at the point. Without one, or if it diverges, only its poles are known.
    fn integral(&self, integrand: &Germ, value: Option<Formula>) -> Option<Germ> {
        let converges = integrand.valuation().is_none_or(|first| first > (-1).into());
        let constant = value
            .filter(|_| converges)
            .map_or_else(|| Germ::constant(0.into()).cut(Some(Power::zero())), Germ::constant);
        let mut integral = Some(constant.cut(integrand.precision.map(|precision| precision + 1)))
            .filter(|_| !self.is_at_infinity())?;
        for (scale, c) in &integrand.terms {
            let (base, symbolic) = scale.other.base_and_exponent();
            let symbolic =
                if scale.other.is_one() { 0.into() } else { Some(symbolic).filter(|_| base == self.scope.x())? };
            let (power, mut c) = (scale.power + 1, c * self.side);
            let divisor = symbolic + Formula::ratio(*power.numer(), *power.denom());
            for logarithms in (0..=scale.logarithms).rev().filter(|_| !divisor.is_zero()) {
                c = c / &divisor;
                integral =
                    integral.plus(Germ::term(Scale { power, logarithms, other: scale.other.clone() }, c.clone()));
                c = c * -logarithms;
            }
            // The unknown constant hides a logarithm, unless that is marked as a little larger.
            if divisor.is_zero() {
                let marked =
                    Scale { power: Power::new(-1, 1 << 20), logarithms: scale.logarithms + 1, other: 1.into() };
                integral = integral.plus(Germ::term(marked, c / (scale.logarithms + 1)));
            }
        }
        Some(integral)
    }

    /// `Σ coefficient(n)·small^n`.
    pub(super) fn series(&self, small: &Germ, coefficient: &mut dyn FnMut(i64) -> Option<Formula>) -> Option<Germ> {
        let mut sum = Germ::constant(coefficient(0)?);
        let Some(first) = small.valuation() else { return Some(sum) };
        let is_small = first > Power::zero() && small.terms.keys().all(|scale| scale.other.is_one());
        let count = (Power::from(self.depth) / Some(first).filter(|_| is_small)?).ceil().to_integer();
        let (mut power, precision) = (Germ::constant(1.into()), Some(Power::from(self.depth)));
        for n in 1..Some(count).filter(|count| *count <= MOST_TERMS)? {
            power = power.times(small).cut(precision);
            sum = sum.plus(power.clone().scaled(&coefficient(n)?));
        }
        Some(sum.cut(precision))
    }

    /// The germ without the first coefficients that vanish in disguise.
    pub(super) fn cleaned(&self, mut germ: Germ) -> Germ {
        while let Some(first) = germ.terms.first_entry().filter(|first| self.scope.is_zero(first.get())) {
            first.remove();
        }
        germ
    }

    /// The first term, and the `small` for which the germ is that times `1 + small`.
    pub(super) fn leading(&self, germ: Germ) -> Option<(Scale, Formula, Germ)> {
        let mut germ = self.cleaned(germ);
        let (scale, c) = germ.terms.pop_first().filter(|(scale, _)| scale.logarithms == 0)?;
        let c = c.simplified();
        let inverse = Scale { power: -scale.power, logarithms: 0, other: scale.other.pow(-1) };
        Some((scale, c.clone(), germ.times(&Germ::term(inverse, c.pow(-1)))))
    }

    /// The germ of `t^exponent`.
    fn distance_power(&self, exponent: &Formula) -> Option<Scale> {
        let exponent = exponent.expand();
        let number = exponent.terms().iter().find_map(Formula::to_number).cloned().unwrap_or_default();
        let power = Power::new(number.numer().to_i32()?.into(), number.denom().to_i16()?.into());
        Some(Scale { power, logarithms: 0, other: self.scope.x().pow(exponent - number) })
    }

    pub(super) fn power(&self, base: Germ, exponent: &Formula) -> Option<Germ> {
        if let Some(count @ 0..=8) = exponent.to_integer() {
            return Some((0..count).fold(Germ::constant(1.into()), |power, _| power.times(&base)));
        }
        let (scale, c, small) = self.leading(base)?;
        let is_whole = exponent.to_integer().is_some();
        let mut first =
            self.distance_power(&(exponent * Formula::ratio(*scale.power.numer(), *scale.power.denom())))?;
        first.other = first.other * Some(scale.other.pow(exponent)).filter(|other| is_whole || other.is_one())?;
        // The normal form would take a symbol in the exponent of a negative number for an integer.
        let factor = match c.to_number().is_some() && c.has_minus_sign() && exponent.to_number().is_none() {
            true => (-c).pow(exponent) * (exponent * Constant::I * Constant::Pi).exp(),
            false => c.pow(exponent),
        };
        let mut binomial = Formula::from(1);
        let mut next = |n: i64| {
            binomial = if n == 0 { 1.into() } else { (&binomial * (exponent - (n - 1)) / n).expand() };
            Some(binomial.clone())
        };
        Some(Germ::term(first, factor).times(&self.series(&small, &mut next)?))
    }

    /// The terms that do not tend to 0, and the rest.
    pub(super) fn split(&self, germ: Germ) -> Option<(BTreeMap<Scale, Formula>, Germ)> {
        let mut small = self.cleaned(germ);
        if small.precision.is_some_and(|precision| precision <= Power::zero()) {
            return None;
        }
        Some((small.terms.extract_if(.., |scale, _| scale.power <= Power::zero()).collect(), small))
    }

    pub(super) fn exp(&self, exponent: Germ) -> Option<Germ> {
        let (large, small) = self.split(exponent)?;
        let mut product = self.series(&small, &mut |n| Some(Function::Factorial.of([n.into()]).pow(-1)))?;
        for (scale, c) in &large {
            let factor = match (scale.power.is_zero(), scale.logarithms) {
                _ if !scale.other.is_one() => return None,
                (true, 0) => Germ::constant(c.exp()),
                (true, 1) => Germ::term(self.distance_power(c)?, 1.into()),
                (false, 0) => self.wild((c * self.written(scale)).exp()),
                _ => return None,
            };
            product = product.times(&factor);
        }
        Some(product)
    }

    fn written(&self, scale: &Scale) -> Formula {
        self.scope.x().pow(Formula::ratio(*scale.power.numer(), *scale.power.denom()))
    }

    /// The sum of some plain terms as a formula in the distance.
    pub(super) fn sum_of(&self, terms: &BTreeMap<Scale, Formula>) -> Option<Formula> {
        let term = |(scale, c): (&Scale, &Formula)| {
            let logarithm = Function::Log.of([self.scope.x()]).pow(scale.logarithms);
            scale.other.is_one().then(|| c * self.written(scale) * logarithm)
        };
        terms.iter().map(term).collect::<Option<Vec<_>>>().map(Formula::sum)
    }

    /// A function of the distance that is a scale of its own.
    pub(super) fn wild(&self, other: Formula) -> Germ {
        let [constant, other] = other.split_constant(self.scope.variable);
        Germ::term(Scale { other, ..Scale::plain(Power::zero()) }, constant)
    }
}
