//! The forms in which formulas read best.

use super::linear::Linear;
use super::scope::{Fraction, Poly, Scope};
use crate::closed_form::Scalars;
use crate::field::Field;
use crate::formula::{Formula, Function, Node, shortest, unless_longer};

impl<K: Scalars> Scope<'_, K> {
    /// One term, with the powers of its bases that the coefficient has taken into the monomial.
    pub(crate) fn written_term(&self, monomial: &Formula, coefficient: &Fraction<K>) -> Formula {
        let mut rest = coefficient.clone();
        let absorb = |factor: &Formula| {
            let (base, exponent) = factor.base_and_exponent();
            let radicand = exponent.to_integer().is_none().then(|| self.rational(&base)?.to_polynomial()).flatten();
            let Some(p) = radicand.filter(|p| !p.is_constant()) else {
                return match factor.logarithm() {
                    Some(exponent) if exponent.terms().len() > 1 => exponent.simplified().exp(),
                    _ => factor.clone(),
                };
            };
            let count = rest.numerator().remove_factor(&p).0 as i64 - rest.denominator().remove_factor(&p).0 as i64;
            rest *= Fraction::from(p).signed_pow(-count);
            base.pow((exponent + count).simplified())
        };
        let monomial = Formula::product(Vec::from_iter(monomial.factors().iter().map(absorb)));
        self.fraction_times(&rest, &monomial)
    }

    pub(crate) fn written(&self, linear: &Linear<K>) -> Formula {
        let sum = Formula::sum(linear.0.iter().map(|(monomial, c)| self.written_term(monomial, c)));
        if linear.0.len() < 2 {
            return sum;
        }
        let coefficients: Vec<_> = linear.0.values().cloned().collect();
        let (numerators, denominator) = Fraction::over_common_denominator(self.field(), &coefficients);
        let common = Fraction::ratio(Poly::gcd_of(self.field(), &numerators).primitive(), denominator);
        let is_shared = |factor: &&Formula| linear.0.keys().all(|monomial| monomial.factors().contains(factor));
        let first = linear.0.keys().next().map_or(&[][..], Formula::factors);
        let shared = Formula::product(first.iter().filter(is_shared).cloned());
        let inner = linear.0.iter().map(|(monomial, c)| self.written_term(&(monomial / &shared), &c.over(&common)));
        let factored = self.written_term(&shared, &common) * Formula::sum(inner);
        let apart = sum.with_common_factors();
        // A sign in front should not decide against one denominator.
        if common.is_one() { shortest([factored, apart]) } else { unless_longer(factored, apart) }
    }

    /// A function as a constant times the multiple of it that reads best.
    pub(crate) fn without_constant(&self, function: &Formula) -> (Formula, Formula) {
        let split = |function: &Formula| {
            let [constant, moving] = function.split_constant(self.variable);
            // A sum is arranged otherwise behind a constant than alone.
            let plain = moving.without_content();
            let plain = if (Formula::symbol("C") * &plain).starts_with_minus() { -plain } else { plain };
            (constant * (moving / &plain), plain)
        };
        let without_content = || {
            let linear = self.linear(function).ok().filter(|linear| linear.0.len() > 1)?;
            let mut numerators =
                Fraction::over_common_denominator(self.field(), &Vec::from_iter(linear.0.values().cloned())).0;
            let first = numerators[0].leading_coefficient();
            Poly::make_jointly_primitive(self.field(), &mut numerators);
            let scale = self.field().div(&numerators[0].leading_coefficient(), &first)?;
            let (constant, plain) =
                split(&self.written(&linear.scaled(&Fraction::constant(self.field(), scale.clone()))));
            Some((constant / self.constant(&scale), plain))
        };
        let has_parameter = function.symbols().len() > 1;
        let other = has_parameter.then(without_content).flatten();
        let own = split(function);
        other.filter(|(_, plain)| plain.length() < own.1.length()).unwrap_or(own)
    }

    /// The formula by tangents or hyperbolic functions, where that is shorter.
    pub(crate) fn polished(&self, formula: &Formula) -> Formula {
        let as_tangent = |part: &Formula| {
            let angle = part.factors().iter().find_map(|factor| factor.argument_of(&[Function::Sin]))?;
            let [cosine, sine] = angle.waves();
            part.factors().contains(&cosine.pow(-1)).then(|| part / sine * cosine * Function::Tan.of([angle.clone()]))
        };
        let exponents = Vec::from_iter(formula.parts(&|part| self.moves(part)).iter().filter_map(Formula::logarithm));
        let as_hyperbolic = |part: &Formula| {
            let exponent =
                part.logarithm().filter(|exponent| exponents.contains(exponent) && exponents.contains(&-exponent))?;
            Some(Function::Cosh.of([exponent.clone()]) + Function::Sinh.of([exponent]))
        };
        let hyperbolic =
            Some(formula.rewritten(&as_hyperbolic)).filter(|other| other != formula && !formula.has_integral());
        shortest(
            [formula.rewritten(&as_tangent)]
                .into_iter()
                .chain(hyperbolic.map(|other| other.expand().with_common_factors())),
        )
    }

    /// The formula with like terms collected.
    pub(crate) fn tidy(&self, formula: &Formula) -> Formula {
        let Ok(linear) = self.linear(formula) else { return formula.clone() };
        let written = self.written(&linear);
        let has_quotient = |part: &Formula| match part.node() {
            Node::Power(base, exponent) => exponent.has_minus_sign() && self.rational(base).is_none(),
            _ => part.argument_of(&[Function::Tan]).is_some(),
        };
        if written.any(&has_quotient) { written.simplified() } else { written }
    }
}
