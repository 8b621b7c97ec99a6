//! Hyperexponential functions, up to constant factors.

use super::rational::Primitive;
use super::scope::{Fraction, Poly, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function, Node};

/// The exponential of a formula, times powers of monic irreducible polynomials. The exponents may lie outside the field.
#[derive(Clone)]
pub(crate) struct Exponential<K: Field> {
    exponent: Formula,
    powers: Vec<(Poly<K>, Formula)>,
}

impl<K: Scalars> Exponential<K> {
    pub(crate) fn exp(exponent: Formula) -> Self {
        Self { exponent, powers: Vec::new() }
    }

    pub(crate) fn power(monic: &Poly<K>, exponent: Formula) -> Self {
        Self { exponent: 0.into(), powers: vec![(monic.clone(), exponent)] }
    }

    /// The function with this logarithm.
    pub(crate) fn of_primitive(scope: &Scope<'_, K>, primitive: &Primitive<K>) -> Self {
        let powers = primitive.logarithms.iter().map(|(p, c)| (p.monic(), scope.constant(c))).collect();
        Self { exponent: &primitive.rational + &primitive.algebraic, powers }
    }

    /// The function with this logarithmic derivative.
    pub(crate) fn of_certificate(scope: &Scope<'_, K>, certificate: &Fraction<K>) -> Result<Self> {
        Ok(Self::of_primitive(scope, &scope.primitive(certificate)?))
    }

    pub(crate) fn of_function(f: &Fraction<K>) -> Result<Self> {
        let mut powers = Vec::new();
        for (part, sign) in [(f.numerator(), 1), (f.denominator(), -1)] {
            powers.extend(part.factor()?.into_iter().map(|(p, count)| (p, (sign * count as i64).into())));
        }
        Ok(Self { exponent: 0.into(), powers })
    }

    pub(crate) fn pow(&self, exponent: &Formula) -> Self {
        let powers = self.powers.iter().map(|(p, own)| (p.clone(), own * exponent)).collect();
        Self { exponent: Formula::sum(self.exponent.terms().iter().map(|term| term * exponent)), powers }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut powers = self.powers.clone();
        for (p, exponent) in &other.powers {
            match powers.iter_mut().find(|(own, _)| own == p) {
                Some((_, own)) => *own = &*own + exponent,
                None => powers.push((p.clone(), exponent.clone())),
            }
        }
        Self { exponent: &self.exponent + &other.exponent, powers }
    }

    /// The logarithmic derivative.
    pub(crate) fn certificate(&self, scope: &Scope<'_, K>) -> Result<Formula> {
        let of_power =
            |(p, exponent): &(Poly<K>, Formula)| exponent * scope.polynomial(&p.derivative()) / scope.polynomial(p);
        Ok(self.exponent.derivative(scope.variable)? + Formula::sum(self.powers.iter().map(of_power)))
    }

    pub(crate) fn written(&self, scope: &Scope<'_, K>) -> Formula {
        let powers = self.powers.iter().map(|(p, exponent)| (p.clone(), exponent.simplified())).collect();
        scope.powers(powers) * scope.exp_of_integral(&self.exponent)
    }
}

impl<K: Scalars> Scope<'_, K> {
    /// A constant multiple of the exponential, with its logarithms turned into powers.
    pub(crate) fn exp_of_integral(&self, exponent: &Formula) -> Formula {
        let in_logarithms = |part: &Formula| {
            let argument = part.argument_of(&[Function::Atanh, Function::Asinh])?;
            let angle = argument
                .argument_of(&[Function::Cos, Function::Sin])
                .filter(|_| part.argument_of(&[Function::Atanh]).is_some());
            // For a wave, the other one saves a square root.
            let other = angle.and_then(|angle| angle.waves().into_iter().find(|wave| wave != argument));
            other.map(|other| Formula::log(argument + 1) - Formula::log(other)).or_else(|| part.in_plainer_functions())
        };
        let plain = exponent.rewritten(&in_logarithms);
        let Ok(mut linear) = self.linear(&plain) else { return plain.exp() };
        for (_, c) in linear.0.iter_mut().filter(|(monomial, _)| !self.moves(monomial)) {
            let constant = c.numerator().divide(c.denominator()).0.coefficient(0);
            *c -= Fraction::constant(self.field(), constant);
        }
        let terms = linear.0.iter().filter(|(_, c)| !c.is_zero()).map(|(monomial, c)| self.written_term(monomial, c));
        let power = Formula::sum(terms).exp();
        let tidy = |factor: &Formula| match factor.node() {
            Node::Power(base, exponent) if base.terms().len() > 1 => base.without_content().pow(exponent.simplified()),
            Node::Power(base, exponent) => base.principal_power(&exponent.simplified()),
            _ => factor.clone(),
        };
        Formula::product(power.factors().iter().map(tidy))
    }
}
