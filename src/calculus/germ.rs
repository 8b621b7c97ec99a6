//! The expansion of a formula on one side of a point, in powers and logarithms of the distance `t`.

use std::collections::BTreeMap;

use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};

use super::cuts;
use super::scope::Scope;
use crate::closed_form::Scalars;
use crate::control::checkpoint;
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Function, Node};

pub(super) type Power = Ratio<i64>;

/// More terms of one series are not computed.
const MOST_TERMS: i64 = 200;

/// An unknown constant would hide a logarithm, so that gets this power, which is just below 0.
const BEFORE_THE_CONSTANT: Power = Power::new_raw(-1, 1 << 20);

/// `t^power·log(t)^logarithms·other`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Scale {
    pub(crate) power: Power,
    pub(crate) logarithms: i64,
    /// A product in the variable that is no rational power, such as `t^a` or `exp(1/t)`.
    pub(crate) other: Formula,
}

impl Scale {
    pub(crate) fn plain(power: Power) -> Self {
        Self { power, logarithms: 0, other: 1.into() }
    }

    pub(crate) fn exponent(&self) -> Formula {
        Formula::ratio(*self.power.numer(), *self.power.denom())
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.logarithms == 0 && self.other.is_one()
    }
}

/// The first terms of each class. A class is the `other` factor of a scale.
#[derive(Clone, Debug, Default)]
pub(crate) struct Germ {
    pub(crate) terms: BTreeMap<Scale, Formula>,
    /// For each class that is not exact, the power from which on its terms are left out.
    pub(crate) errors: BTreeMap<Formula, Power>,
}

/// The product of two classes as a combination of classes, since waves are not independent of their products.
fn class_product(a: &Formula, b: &Formula) -> Vec<(Formula, Formula)> {
    let sum = (a * b).without_wave_products(&|_| true);
    sum.terms().iter().map(Formula::split_number).map(|(number, class)| (number.into(), class)).collect()
}

impl Germ {
    pub(super) fn term(scale: Scale, coefficient: Formula) -> Self {
        Self { terms: BTreeMap::from([(scale, coefficient)]), ..Self::default() }.trimmed()
    }

    pub(super) fn constant(value: Formula) -> Self {
        Self::term(Scale::plain(Power::zero()), value)
    }

    /// The powers of the terms and of the errors, each with its class.
    fn powers(&self) -> impl Iterator<Item = (&Formula, Power)> {
        let errors = self.errors.iter().map(|(class, power)| (class, *power));
        self.terms.keys().map(|scale| (&scale.other, scale.power)).chain(errors)
    }

    /// The least power that may occur; `None` for 0.
    pub(crate) fn valuation(&self) -> Option<Power> {
        self.powers().map(|(_, power)| power).min()
    }

    /// Whether it has only rational powers and logarithms.
    pub(crate) fn has_one_class(&self) -> bool {
        self.powers().all(|(class, _)| class.is_one())
    }

    pub(crate) fn knows(&self, scale: &Scale) -> bool {
        self.errors.get(&scale.other).is_none_or(|error| scale.power < *error)
    }

    fn add_error(&mut self, class: Formula, power: Power) {
        self.errors.entry(class).and_modify(|own| *own = power.min(*own)).or_insert(power);
    }

    fn trimmed(mut self) -> Self {
        let terms = std::mem::take(&mut self.terms);
        self.terms = terms.into_iter().filter(|(scale, c)| !c.is_zero() && self.knows(scale)).collect();
        self
    }

    /// The germ with an error at this rational power.
    pub(super) fn cut(mut self, error: Option<Power>) -> Self {
        error.into_iter().for_each(|power| self.add_error(1.into(), power));
        self.trimmed()
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        for (scale, c) in other.terms {
            let sum = self.terms.remove(&scale).into_iter().fold(c, |sum, own| sum + own);
            self.terms.insert(scale, sum);
        }
        other.errors.into_iter().for_each(|(class, power)| self.add_error(class, power));
        self.trimmed()
    }

    pub(super) fn scaled(mut self, factor: &Formula) -> Self {
        self.terms.values_mut().for_each(|c| *c = (&*c * factor).expand());
        self.trimmed()
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        checkpoint();
        let mut product = Self::default();
        for (inexact, factor) in [(self, other), (other, self)] {
            for ((a, error), (b, power)) in inexact.errors.iter().flat_map(|a| factor.powers().map(move |b| (a, b))) {
                class_product(a, b).into_iter().for_each(|(_, class)| product.add_error(class, error + power));
            }
        }
        let mut terms = BTreeMap::<_, Vec<_>>::new();
        for ((a, c), (b, d)) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            for (weight, other) in class_product(&a.other, &b.other) {
                let scale = Scale { power: a.power + b.power, logarithms: a.logarithms + b.logarithms, other };
                if product.knows(&scale) {
                    terms.entry(scale).or_default().push((weight * c * d).expand());
                }
            }
        }
        product.terms = terms.into_iter().map(|(scale, all)| (scale, Formula::sum(all))).collect();
        product.trimmed()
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
        if cuts::leaves_on_the_far_side(formula, self.scope.variable, &self.point, self.side) {
            return None;
        }
        let distance = |power: i64, sign: i64| Germ::term(Scale::plain(power.into()), sign.into());
        let x = match self.point.is_infinite() {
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
            Node::Power(base, exponent) if exponent.contains(name) => self.exp(germ(&(exponent * Formula::log(base)))?),
            Node::Power(base, exponent) => self.power(germ(base)?, exponent),
            Node::Call(function, arguments) => {
                let (argument, parameters) = arguments.split_last()?;
                let is_fixed = !parameters.iter().any(|parameter| parameter.contains(name));
                self.call(function, parameters, is_fixed.then(|| germ(argument))??)
            }
            Node::Bound(Binder::DefiniteIntegral, bound, operands)
                if operands[2] == self.scope.x()
                    && !operands[1].contains(name)
                    && (bound == name || !operands[0].contains(name)) =>
            {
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

    /// The integral with this value at the point. Without one, or if it diverges, only its poles are known.
    fn integral(&self, integrand: &Germ, value: Option<Formula>) -> Option<Germ> {
        if self.point.is_infinite() || !integrand.powers().all(|(class, _)| self.symbolic_power(class).is_some()) {
            return None;
        }
        let converges = integrand.valuation().is_none_or(|first| first > (-1).into());
        let value = value.filter(|_| converges);
        let mut integral = value.map_or_else(|| Germ::default().cut(Some(Power::zero())), Germ::constant);
        integrand.errors.iter().for_each(|(class, error)| integral.add_error(class.clone(), error + 1));
        for (scale, c) in &integrand.terms {
            let (raised, mut c) = (Scale { power: scale.power + 1, ..scale.clone() }, c * self.side);
            let divisor = self.symbolic_power(&scale.other)? + raised.exponent();
            if divisor.is_zero() {
                let logarithms = scale.logarithms + 1;
                integral = integral
                    .plus(Germ::term(Scale { power: BEFORE_THE_CONSTANT, logarithms, ..raised }, c / logarithms));
                continue;
            }
            for logarithms in (0..=scale.logarithms).rev() {
                c = c / &divisor;
                integral = integral.plus(Germ::term(Scale { logarithms, ..raised.clone() }, c.clone()));
                c = c * -logarithms;
            }
        }
        Some(integral.trimmed())
    }

    /// The `a` of the class `t^a`.
    fn symbolic_power(&self, class: &Formula) -> Option<Formula> {
        let (base, exponent) = class.base_and_exponent();
        if class.is_one() { Some(0.into()) } else { (base == self.scope.x()).then_some(exponent) }
    }

    /// `Σ coefficient(n)·small^n`.
    pub(super) fn series(&self, small: &Germ, coefficient: &mut dyn FnMut(i64) -> Option<Formula>) -> Option<Germ> {
        let mut sum = Germ::constant(coefficient(0)?);
        let Some(first) = small.valuation() else { return Some(sum) };
        let is_small = first > Power::zero() && small.has_one_class();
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
        let mut first = self.distance_power(&(exponent * scale.exponent()))?;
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
        if small.errors.values().any(|error| *error <= Power::zero()) || !small.has_one_class() {
            return None;
        }
        Some((small.terms.extract_if(.., |scale, _| scale.power <= Power::zero()).collect(), small))
    }

    pub(super) fn exp(&self, exponent: Germ) -> Option<Germ> {
        let (large, small) = self.split(exponent)?;
        let mut product = self.series(&small, &mut |n| Some(Function::Factorial.of([n.into()]).pow(-1)))?;
        for (scale, c) in &large {
            let factor = match (scale.power.is_zero(), scale.logarithms) {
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
        self.scope.x().pow(scale.exponent())
    }

    /// The sum of some plain terms as a formula in the distance.
    pub(super) fn sum_of(&self, terms: &BTreeMap<Scale, Formula>) -> Option<Formula> {
        let term = |(scale, c): (&Scale, &Formula)| {
            let logarithm = Formula::log(self.scope.x()).pow(scale.logarithms);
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
