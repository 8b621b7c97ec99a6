//! A formula as a sum of rational functions times monomials in whatever is not rational.

use std::collections::BTreeMap;

use num_traits::ToPrimitive;

use super::scope::{Fraction, Scope};
use crate::closed_form::Scalars;
use crate::control::{Limit, checkpoint};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Constant, Formula, Function, Node, shortest};

/// A product with more terms is refused.
const MOST_TERMS: usize = 5_000;

/// Each monomial with its nonzero coefficient. The whole part of an exponent belongs to the coefficient, and a monomial
/// without a quotient of waves has at most one wave.
#[derive(Clone)]
pub(crate) struct Linear<K: Field>(pub(crate) BTreeMap<Formula, Fraction<K>>);

impl<K: Field> Linear<K> {
    pub(crate) fn zero() -> Self {
        Self(BTreeMap::new())
    }

    pub(crate) fn term(monomial: Formula, coefficient: Fraction<K>) -> Self {
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn add(&mut self, other: Self) {
        for (monomial, coefficient) in other.0 {
            let sum = self.0.remove(&monomial).into_iter().fold(coefficient, |sum, own| sum + own);
            self.0.extend((!sum.is_zero()).then_some((monomial, sum)));
        }
    }

    pub(crate) fn scaled(&self, factor: &Fraction<K>) -> Self {
        Self(self.0.iter().filter(|_| !factor.is_zero()).map(|(m, c)| (m.clone(), c * factor)).collect())
    }

    /// The only term.
    pub(crate) fn single(&self) -> Option<(&Formula, &Fraction<K>)> {
        self.0.first_key_value().filter(|_| self.0.len() == 1)
    }
}

impl<K: Scalars> Scope<'_, K> {
    pub(crate) fn linear(&self, formula: &Formula) -> Result<Linear<K>> {
        checkpoint();
        let k = self.field();
        if formula.is_undefined() {
            return Err(Error::division_by_zero());
        }
        if let Some(value) = (!self.moves(formula)).then(|| self.element(formula)).flatten() {
            return Ok(Linear::term(1.into(), Fraction::constant(k, value)));
        }
        match formula.node() {
            Node::Symbol(name) if name == self.variable => Ok(Linear::term(1.into(), Fraction::x(k))),
            Node::Sum(terms) => terms.iter().try_fold(Linear::zero(), |mut sum, term| {
                sum.add(self.linear(term)?);
                Ok(sum)
            }),
            Node::Product(factors) => factors
                .iter()
                .try_fold(self.atom(1.into()), |product, factor| self.times(&product, &self.linear(factor)?)),
            Node::Power(base, exponent) if *base == Constant::E.into() => self.exponential(exponent),
            Node::Power(base, exponent) => match exponent.to_integer() {
                Some(count) => self.integer_power(base, count),
                None => self.fractional_power(base, exponent),
            },
            Node::Call(Function::Cosh | Function::Sinh, _) if let Some(plain) = formula.in_plainer_functions() => {
                self.linear(&plain)
            }
            Node::Call(Function::Cos | Function::Sin, _) => {
                self.normal(&formula.map(&mut |angle| self.tidy_sum(angle)))
            }
            _ => Ok(self.atom(formula.clone())),
        }
    }

    /// The rational function that a formula is as it stands.
    pub(crate) fn rational(&self, formula: &Formula) -> Option<Fraction<K>> {
        let linear = self.linear(formula).ok()?;
        let only = linear.single().filter(|(monomial, _)| monomial.is_one()).map(|(_, c)| c.clone());
        only.or_else(|| linear.is_zero().then(|| Fraction::zero(self.field())))
    }

    fn atom(&self, monomial: Formula) -> Linear<K> {
        Linear::term(monomial, Fraction::one(self.field()))
    }

    /// An exponent or an angle in a form that equal ones share.
    fn tidy_sum(&self, sum: &Formula) -> Formula {
        let Ok(linear) = self.linear(sum) else { return sum.clone() };
        let term = |(monomial, c): (&Formula, &Fraction<K>)| {
            let (whole, rest) = c.numerator().divide(c.denominator());
            let proper = self.fraction(&Fraction::ratio(rest, c.denominator().clone()));
            Formula::sum(
                [self.polynomial(&whole), proper].map(|part| shortest([&part * monomial, (part * monomial).expand()])),
            )
        };
        Formula::sum(linear.0.iter().map(term))
    }

    fn exponential(&self, exponent: &Formula) -> Result<Linear<K>> {
        let power = self.tidy_sum(exponent).exp();
        if power.logarithm().is_some() { Ok(self.atom(power)) } else { self.linear(&power) }
    }

    fn integer_power(&self, base: &Formula, count: i64) -> Result<Linear<K>> {
        let linear = self.linear(base)?;
        self.limits.check(Limit::Degree, count.unsigned_abs(), "the degree")?;
        match linear.single() {
            Some((monomial, c)) => Ok(self.normal(&monomial.pow(count))?.scaled(&c.signed_pow(count))),
            None if count > 0 => (1..count).try_fold(linear.clone(), |power, _| self.times(&power, &linear)),
            None if linear.is_zero() => Err(Error::division_by_zero()),
            None => Ok(self.atom(base.pow(count))),
        }
    }

    fn fractional_power(&self, base: &Formula, exponent: &Formula) -> Result<Linear<K>> {
        let Some(rational) = self.rational(base).filter(|f| !f.is_zero() && base.to_number().is_none()) else {
            return Ok(self.atom(base.principal_power(exponent)));
        };
        let exponent = exponent.expand();
        let whole =
            exponent.terms().iter().find_map(|term| term.to_number()?.floor().to_integer().to_i64()).unwrap_or(0);
        self.limits.check(Limit::Degree, whole.unsigned_abs(), "the degree")?;
        let expanded = rational.to_polynomial().filter(|_| self.moves(base)).map(|p| self.polynomial(&p));
        let (base, exponent) = (expanded.as_ref().unwrap_or(base), exponent - whole);
        // Proportional radicands have one root.
        let plain = if exponent.to_number().is_some() { base.without_content() } else { base.clone() };
        let power = (base / &plain).pow(&exponent) * plain.pow(exponent);
        let rest = if power.factors().len() == 1 { self.atom(power) } else { self.linear(&power)? };
        Ok(rest.scaled(&rational.signed_pow(whole)))
    }

    /// A product of atoms, of which some may have joined.
    fn normal(&self, product: &Formula) -> Result<Linear<K>> {
        let is_quotient = |part: &Formula| match part.node() {
            Node::Call(function, _) => *function == Function::Tan,
            Node::Power(base, exponent) => {
                exponent.to_integer().is_none_or(|n| n < 0) && base.any(&|inner| is_wave(inner) && self.moves(inner))
            }
            _ => false,
        };
        let spread = match product.any(&is_quotient) {
            true => product.clone(),
            false => product.without_wave_products(&|part| self.moves(part)),
        };
        if spread != *product || matches!(product.node(), Node::Sum(_)) {
            return self.linear(&spread);
        }
        let (mut atoms, mut others) = (Vec::new(), Vec::new());
        for factor in product.factors() {
            let (base, exponent) = factor.base_and_exponent();
            let is_settled = exponent.to_integer().is_some() && matches!(base.node(), Node::Call(..) | Node::Bound(..));
            let linear = if is_settled || matches!(factor.node(), Node::Constant(_)) {
                None
            } else {
                Some(self.linear_factor(factor)?)
            };
            match linear {
                Some(linear) if linear.single().is_none_or(|(m, c)| m != factor || !c.is_one()) => others.push(linear),
                _ => atoms.push(factor.clone()),
            }
        }
        others.iter().try_fold(self.atom(Formula::product(atoms)), |product, factor| self.times(&product, factor))
    }

    /// As [`linear`](Self::linear), for a factor that may be a power of an atom.
    fn linear_factor(&self, factor: &Formula) -> Result<Linear<K>> {
        let (base, exponent) = factor.base_and_exponent();
        let is_name = matches!(base.node(), Node::Constant(_) | Node::Symbol(_)) && !self.moves(factor);
        let is_atom = is_name && exponent.to_integer().is_some() && self.element(factor).is_none();
        if is_atom { Ok(self.atom(factor.clone())) } else { self.linear(factor) }
    }

    pub(crate) fn times(&self, a: &Linear<K>, b: &Linear<K>) -> Result<Linear<K>> {
        if a.0.len() * b.0.len() > MOST_TERMS {
            return Err(Error::unsupported(format!("a product exceeds the fixed limit of {MOST_TERMS} terms")));
        }
        let mut product = Linear::zero();
        for ((m, c), (n, d)) in a.0.iter().flat_map(|a| b.0.iter().map(move |b| (a, b))) {
            let joined = if m.is_one() || n.is_one() { self.atom(m * n) } else { self.normal(&(m * n))? };
            product.add(joined.scaled(&(c * d)));
        }
        Ok(product)
    }
}

pub(super) fn is_wave(formula: &Formula) -> bool {
    formula.argument_of(&[Function::Cos, Function::Sin]).is_some()
}
