//! The order in which the methods of integration are tried.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::linear::{Linear, is_wave};
use super::scope::{Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::formula::{Binder, Constant, Formula, Function, Node, shortest};

/// How many substitutions may follow each other.
const DEEPEST_SUBSTITUTION: usize = 2;
/// How often integration by parts may lower a power.
const DEEPEST_PARTS: usize = 24;
/// Parts and substitutions multiply each other's work, so the length of all that one integral substitutes into is bounded.
const MOST_TRIED: usize = 30_000;

/// Work in a larger number field could take long.
const LARGEST_DEGREE: i64 = 32;

#[derive(Clone, Copy)]
struct Depth<'a> {
    substitutions: usize,
    parts: usize,
    /// The powers that integration by parts has taken. One that keeps coming back shows a circle.
    powers: &'a [Formula],
    /// The total length of the integrands that were substituted into.
    tried: &'a Cell<usize>,
}

impl<K: Scalars> Scope<'_, K> {
    /// An antiderivative, with an `Integral` for what no method takes.
    pub(crate) fn integral(&self, integrand: &Formula) -> Result<Formula> {
        self.integral_at(integrand, Depth { substitutions: 0, parts: 0, powers: &[], tried: &Cell::new(0) })
    }

    fn integral_at(&self, integrand: &Formula, depth: Depth<'_>) -> Result<Formula> {
        match self.term_by_term(integrand, depth) {
            Err(error) if error.is_refusal() => Ok(self.unevaluated(integrand)),
            outcome => outcome,
        }
    }

    pub(super) fn unevaluated(&self, integrand: &Formula) -> Formula {
        let [constant, moving] = integrand.split_constant(self.variable);
        let (number, moving) = if moving.terms().len() > 1 { moving.split_content() } else { moving.split_number() };
        constant * number * moving.integral(self.variable)
    }

    /// The scope whose field has the constants that the methods must compute with. Constant factors stay outside.
    pub(crate) fn for_terms_of(&self, formula: &Formula) -> Result<Self> {
        let mut inner = Vec::new();
        for factor in self.linear(formula)?.0.keys().flat_map(Formula::factors).filter(|factor| self.moves(factor)) {
            match factor.node() {
                Node::Power(base, exponent) if !self.moves(base) => inner.push(exponent * Formula::log(base)),
                Node::Bound(..) => {}
                _ => inner.push(factor.clone()),
            }
        }
        let without_offset = |part: &Formula| {
            let terms = part.argument_of(&[Function::Cos, Function::Sin]).unwrap_or(part).terms();
            Formula::sum(terms.iter().filter(|term| self.moves(term)).cloned())
        };
        let inner = Vec::from_iter(inner.iter().map(without_offset));
        let constants = BTreeSet::from_iter(inner.iter().flat_map(|part| part.parts(&|own| !self.moves(own))));
        let foreign = constants
            .iter()
            .filter_map(|constant| Some((degree_bound(constant)?, constant)))
            .filter(|(_, constant)| self.element(constant).is_none());
        if foreign.fold(1i64, |degree, (own, _)| degree.saturating_mul(own)) > LARGEST_DEGREE {
            return Err(Error::unsupported(format!(
                "the constants may exceed the fixed limit of degree {LARGEST_DEGREE}"
            )));
        }
        self.with_constants_of(&inner)
    }

    fn term_by_term(&self, integrand: &Formula, depth: Depth<'_>) -> Result<Formula> {
        let scope = self.for_terms_of(integrand)?;
        let linear = scope.linear(integrand)?;
        let powers = linear
            .0
            .keys()
            .flat_map(Formula::factors)
            .filter(|factor| self.moves(factor) && is_power_of_primitive(factor));
        if let Some(power) = powers.max_by_key(|power| power.base_and_exponent().1.to_integer()).cloned() {
            return scope.with_primitive(linear, &power, depth);
        }
        let (mut found, mut left, mut others) = (Vec::new(), Vec::new(), Linear::zero());
        for (monomial, c) in linear.0 {
            let [constant, moving] = monomial.split_constant(self.variable);
            if moving.is_one() {
                found.push(constant * scope.rational_integral(&c)?);
            } else if let Some(certificate) = scope.certificate(&moving).filter(|certificate| !certificate.is_zero()) {
                let [integral, rest] = scope.hyperexponential_integral(&c, &moving, &certificate)?;
                found.push(integral * &constant);
                left.extend((!rest.is_zero()).then(|| rest * constant));
            } else {
                others.add(Linear::term(monomial, c));
            }
        }
        let [integral, rest] = scope.undetermined(&Ode::generator(&scope.algebra()), &others)?;
        found.push(scope.written(&integral));
        left.extend(rest.0.iter().map(|(monomial, c)| scope.written_term(monomial, c)));
        Ok(Formula::sum(found) + scope.leftovers(&left, depth)?)
    }

    /// What integration by parts leaves of the terms with this power joins the other terms, where it may cancel.
    fn with_primitive(&self, mut rest: Linear<K>, power: &Formula, depth: Depth<'_>) -> Result<Formula> {
        let terms = rest.0.extract_if(.., |monomial, _| monomial.factors().contains(power));
        let factor = Formula::sum(terms.map(|(monomial, c)| self.written_term(&(monomial / power), &c)));
        let powers = [depth.powers, std::slice::from_ref(power)].concat();
        let (rest, deeper) = (self.written(&rest), Depth { parts: depth.parts + 1, powers: &powers, ..depth });
        let may_go_on = depth.parts < DEEPEST_PARTS && depth.powers.iter().filter(|own| *own == power).count() < 2;
        let parts = if may_go_on { self.by_parts(&factor, power, deeper)? } else { None };
        let integral =
            parts.map(|[done, left]| self.integral_at(&(left + &rest), deeper).map(|left| done + left)).transpose()?;
        if let Some(integral) = integral.as_ref().filter(|integral| !integral.has_integral() || power.has_integral()) {
            return Ok(integral.clone());
        }
        let apart = self.leftovers(&[factor * power], depth)? + self.integral_at(&rest, depth)?;
        Ok(if apart.has_integral() { shortest([apart].into_iter().chain(integral)) } else { apart })
    }

    /// The terms together, and failing that each alone.
    fn leftovers(&self, terms: &[Formula], depth: Depth<'_>) -> Result<Formula> {
        if terms.len() > 1
            && let Some(integral) = self.by_substitution(&Formula::sum(terms.to_vec()), depth)?
        {
            return Ok(integral);
        }
        let (mut found, mut left) = (Vec::new(), Vec::new());
        for term in terms {
            match self.by_substitution(term, depth)?.map_or_else(|| self.by_lowering(term, depth), |f| Ok(Some(f)))? {
                Some(integral) => found.push(integral),
                None => left.push(term.clone()),
            }
        }
        let apart = Formula::sum(left.iter().map(|term| self.unevaluated(term)));
        let together = (left.len() > 1).then(|| self.unevaluated(&self.tidy(&Formula::sum(left))));
        Ok(Formula::sum(found) + shortest([apart].into_iter().chain(together)))
    }

    fn by_substitution(&self, integrand: &Formula, depth: Depth<'_>) -> Result<Option<Formula>> {
        let is_open = |part: &Formula| match part.node() {
            Node::Call(function, _) => !function.is_liouvillian() && self.moves(part),
            node => matches!(node, Node::Bound(..)),
        };
        if depth.substitutions >= DEEPEST_SUBSTITUTION || integrand.any(&is_open) {
            return Ok(None);
        }
        let deeper = Depth { substitutions: depth.substitutions + 1, ..depth };
        let [constant, moving] = integrand.split_constant(self.variable);
        let moving = moving.rewritten(&|part| self.by_multiple_angles(part));
        let (mut found, length) = (Vec::new(), moving.length());
        for substitution in self.substitutions(std::slice::from_ref(&moving)) {
            let Ok(slope) = substitution.inner.derivative(self.variable) else { continue };
            depth.tried.set(depth.tried.get() + length);
            // Only the circular functions give forms of very different lengths.
            if depth.tried.get() > MOST_TRIED || (!found.is_empty() && !substitution.is_circular()) {
                break;
            }
            let Some(image) = self.substituted(&(&moving / slope), &substitution) else { continue };
            let integral = self.after(&substitution).integral_at(&image, deeper)?;
            if !integral.has_integral() {
                let integral = self.integral_back(&integral, &substitution);
                let slope = || integral.derivative(self.variable).ok();
                found.extend(self.keeps_signs(&moving, slope, depth.substitutions == 0).then(|| &constant * &integral));
            }
        }
        Ok((!found.is_empty()).then(|| shortest(found)))
    }

    /// A sum of products of waves as one of single waves, if that is shorter. A larger angle may then be substituted.
    fn by_multiple_angles(&self, sum: &Formula) -> Option<Formula> {
        let has_waves = sum.terms().len() > 1 && sum.any(&|part| is_wave(part) && self.moves(part));
        let spread = self.written(&has_waves.then(|| self.linear(sum))?.ok()?);
        (spread.length() < sum.length()).then_some(spread)
    }

    /// For `factor·primitive^count`: a part of its integral, and the integrand that is left.
    fn by_parts(&self, factor: &Formula, power: &Formula, depth: Depth<'_>) -> Result<Option<[Formula; 2]>> {
        let (primitive, count) = power.base_and_exponent();
        let slope = primitive.derivative(self.variable)?.simplified();
        let ratio = Some(factor / &slope).filter(|ratio| !self.varies(ratio)).map(|ratio| self.tidy(&ratio));
        if let Some(ratio) = ratio.filter(|ratio| !self.moves(ratio)) {
            return Ok(Some([ratio * power * primitive / (count + 1), 0.into()]));
        }
        let mut whole = self.linear(&self.integral_at(factor, depth)?)?;
        let is_multiple = |monomial: &Formula| monomial.split_constant(self.variable)[1] == primitive;
        let multiples = whole.0.extract_if(.., |monomial, c| is_multiple(monomial) && c.to_constant().is_some());
        let multiple = self.written(&Linear(multiples.collect()));
        let whole = self.written(&whole);
        let is_new =
            |part: &Formula| is_power_of_primitive(part) && self.moves(part) && !factor.any(&|own| own == part);
        let left = -&whole * slope * primitive.pow(&count - 1) * &count;
        Ok((!whole.any(&is_new)).then(|| [(whole + multiple / (count + 1)) * power, left]))
    }

    /// By parts, for a power of the variable times a function that has an integral.
    fn by_lowering(&self, term: &Formula, depth: Depth<'_>) -> Result<Option<Formula>> {
        let is_polynomial = |factor: &&Formula| {
            self.moves(factor) && self.rational(factor).is_some_and(|f| f.to_polynomial().is_some())
        };
        let polynomial = Formula::product(term.factors().iter().filter(is_polynomial).cloned());
        let rest = term / &polynomial;
        if polynomial.is_one() || depth.parts > 2 || self.certificate(&rest).is_some() {
            return Ok(None);
        }
        let depth = Depth { parts: depth.parts + 1, ..depth };
        let whole = self.integral_at(&rest, depth)?;
        if whole.has_integral() {
            return Ok(None);
        }
        let lower = self.integral_at(&(&whole * polynomial.derivative(self.variable)?), depth)?;
        Ok((!lower.has_integral()).then(|| whole * polynomial - lower))
    }
}

/// For a root, or a wave at a rational multiple of π.
fn degree_bound(constant: &Formula) -> Option<i64> {
    let angle = constant.argument_of(&[Function::Cos, Function::Sin]);
    let fraction = angle.map_or_else(|| constant.base_and_exponent().1, |angle| angle / Constant::Pi);
    fraction.to_number().filter(|fraction| !fraction.is_integer())?.denom().try_into().ok()
}

fn is_power_of_primitive(factor: &Formula) -> bool {
    let (base, exponent) = factor.base_and_exponent();
    let is_primitive = matches!(base.node(), Node::Call(function, _) if function.is_primitive())
        || matches!(base.node(), Node::Bound(Binder::Integral, ..));
    is_primitive && exponent.to_integer() > Some(0)
}
