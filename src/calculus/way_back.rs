//! Undoing a substitution, so that the result does not jump or bend where that can be avoided.

use super::branching::cuts;
use super::scope::{Fraction, Poly, Scope, differs_from_zero, is_negative};
use super::substitution::Substitution;
use crate::closed_form::Scalars;
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Function, Node, shortest};

/// The image of a part that is not put together from those of its operands.
type Shortcut<'a> = &'a dyn Fn(&Formula) -> Option<Formula>;

impl<K: Scalars> Scope<'_, K> {
    /// An antiderivative in the new variable as one in the old.
    pub(super) fn integral_back(&self, integral: &Formula, substitution: &Substitution) -> Formula {
        let continuous = |term: &Formula| {
            let [constant, call] = term.split_constant(self.variable);
            Some(self.continued_arctangent(&call, substitution)? * constant)
        };
        let has_arctangent = integral.any(&|part| part.argument_of(&[Function::Atan]).is_some());
        let terms = if has_arctangent && substitution.is_circular() { integral.expand() } else { integral.clone() };
        let back = |term: &Formula| continuous(term).unwrap_or_else(|| self.back(term, substitution, &|_| None));
        Formula::sum(terms.terms().iter().map(back))
    }

    /// The solutions of a linear equation and their Wronskian in the old variable. Any branch of them will do, if it is
    /// the same in all. So an inverse of the wave becomes the angle, and `sqrt(1 - cos(x)²)` becomes `sin(x)`.
    pub(crate) fn solutions_back(&self, formulas: &[Formula], substitution: &Substitution) -> Vec<Formula> {
        let mut parts = formulas.iter().flat_map(|formula| formula.parts(&|part| self.moves(part)));
        let is_unwrapped = substitution.is_circular() && parts.all(|part| self.can_unwrap(&part, substitution));
        let shortcut = |part: &Formula| {
            let continued =
                self.continued_arctangent(part, substitution).and_then(|own| Some(own + self.lost_constant(part)?));
            let unwrapped = || is_unwrapped.then(|| self.unwrapped(part, substitution)).flatten();
            continued.or_else(unwrapped).or_else(|| self.as_other_square(part, substitution))
        };
        let back = |formula: &Formula| self.back(formula, substitution, &shortcut);
        let by_terms = |formula: &Formula| {
            let [cosine, sine] = (substitution.inner.argument_of(&[Function::Tan])? * 2).waves();
            let tangent = sine / (cosine + 1);
            let term =
                |(monomial, c)| back(monomial) * self.fraction(c).substitute(self.variable, &tangent).simplified();
            Some(Formula::sum(self.linear(formula).ok()?.0.iter().map(term)))
        };
        // A fraction in a tangent is often a polynomial in the waves of twice its angle.
        let others = |formula: &Formula| by_terms(formula).into_iter().flat_map(|sum| [sum.simplified(), sum]);
        formulas.iter().map(|formula| shortest([back(formula)].into_iter().chain(others(formula)))).collect()
    }

    /// Whether the image of a formula in the original variable comes back with the same signs of its roots.
    pub(crate) fn comes_back(&self, formula: &Formula, image: &Formula, substitution: &Substitution) -> bool {
        self.keeps_signs(formula, || Some(self.back(image, substitution, &|_| None)), true)
    }

    /// A substitution is an identity up to the signs of roots. This looks for a wrong one in the `result` at the probe.
    /// If the variable runs `on_whole_line`, it also looks at some points where the formula is real.
    pub(super) fn keeps_signs(
        &self,
        formula: &Formula,
        result: impl FnOnce() -> Option<Formula>,
        on_whole_line: bool,
    ) -> bool {
        let is_root = |part: &Formula| {
            let (base, exponent) = part.base_and_exponent();
            self.moves(&base) && exponent.to_integer().is_none()
        };
        if !formula.any(&is_root) {
            return true;
        }
        let Some(defect) = result().map(|result| result - formula) else { return false };
        let probe = if self.centre.is_some() { self.probe.clone() } else { Formula::ratio(10, 23) };
        let others = [10, 31, 53, 90].into_iter().flat_map(|n| [n, -n]).map(|n| Formula::ratio(n, 23));
        let is_real = |point: &Formula| is_negative(&formula.substitute(self.variable, point)).is_some();
        let mut points = [probe].into_iter().chain(others.filter(|point| on_whole_line && is_real(point)));
        !points.any(|point| differs_from_zero(&defect.substitute(self.variable, &point)))
    }

    /// Powers and logarithms are continued along the substitution.
    fn back(&self, formula: &Formula, substitution: &Substitution, shortcut: Shortcut<'_>) -> Formula {
        let inner = &substitution.inner;
        let (base, step) = inner.base_and_exponent();
        let is_whole = step.to_integer().is_some();
        match formula.node() {
            _ if !self.moves(formula) => formula.clone(),
            _ if let Some(image) = shortcut(formula) => image,
            Node::Symbol(_) => inner.clone(),
            Node::Power(t, exponent) if *t == self.x() && !is_whole => {
                base.principal_power(&(step * exponent).simplified())
            }
            Node::Call(Function::Log, t) if t[0] == self.x() && !is_whole => step * Formula::log(&base),
            Node::Bound(Binder::Integral, _, operands) => {
                let slope = inner.derivative(self.variable).unwrap_or_else(|_| Constant::Undefined.into());
                self.unevaluated(&(self.back(&operands[0], substitution, shortcut) * slope))
            }
            _ => formula.map(&mut |operand| self.back(operand, substitution, shortcut)),
        }
    }

    /// Up to a constant, the arctangent of a polynomial in a tangent, without the jumps at the poles of that.
    fn continued_arctangent(&self, call: &Formula, substitution: &Substitution) -> Option<Formula> {
        let (tangent, z) = (&substitution.inner, call.argument_of(&[Function::Atan])?);
        let angle = tangent.argument_of(&[Function::Tan])?;
        let Some([slope, offset]) = z.linear_in(self.variable) else {
            let (degree, leading) = self.leading_term(z)?;
            let jumps = (angle - Function::Atan.of([tangent.clone()])) * self.sign(&leading);
            return (degree % 2 == 1).then(|| call.substitute(self.variable, tangent) + jumps);
        };
        // The angle plus a periodic part.
        let sign = self.sign(&slope);
        let (slope, offset) = (slope * sign, offset * sign);
        let size = (&slope + 1).pow(2) + offset.pow(2);
        let ratio = [offset.pow(2) - slope.pow(2) + 1, offset * slope * 2].map(|part| (part / &size).simplified());
        let [real, imaginary] = Formula::complex_product(&ratio, &(angle * -2).waves());
        let scaled =
            |scale: Formula| (&imaginary * &scale).simplified() / ((&real * &scale).simplified() + scale.simplified());
        let periodic =
            shortest([scaled(1.into())].into_iter().chain((!ratio[0].is_zero()).then(|| scaled(ratio[0].pow(-1)))));
        Some((Function::Atan.of([periodic]) + angle) * sign)
    }

    /// What an arctangent exceeds its continuation by.
    fn lost_constant(&self, call: &Formula) -> Option<Formula> {
        let continued = self.continued_arctangent(call, &Substitution { inner: Function::Tan.of([self.x()]) })?;
        Some((call - continued).substitute(self.variable, &0.into()).simplified())
    }

    fn sign(&self, constant: &Formula) -> i64 {
        if self.looks_negative(constant) { -1 } else { 1 }
    }

    /// The degree and the leading coefficient of a polynomial whose coefficients may lie outside the field.
    fn leading_term(&self, polynomial: &Formula) -> Option<(i64, Formula)> {
        let term = |term: &Formula| {
            let [constant, power] = term.split_constant(self.variable);
            let (base, exponent) = power.base_and_exponent();
            let degree = if power.is_one() { 0 } else { exponent.to_integer().filter(|_| base == self.x())? };
            (degree >= 0).then_some((degree, constant))
        };
        let terms = polynomial.expand().terms().iter().map(term).collect::<Option<Vec<_>>>()?;
        let degree = terms.iter().map(|(degree, _)| *degree).max()?;
        Some((degree, Formula::sum(terms.into_iter().filter(|(own, _)| *own == degree).map(|(_, c)| c))))
    }

    /// Whether a part keeps its branch where the wave turns round, or changes it in a way that is followed or harmless.
    fn can_unwrap(&self, part: &Formula, substitution: &Substitution) -> bool {
        let Some((_, cuts)) = cuts(part).filter(|(z, _)| self.moves(z)) else { return true };
        // A constant added to a logarithm or an arctangent changes no Wronskian.
        let only_jumps = part.argument_of(&[Function::Log, Function::Atan, Function::Atanh]).is_some();
        let is_critical = |turn: i64| {
            let mut values = cuts.iter().map(|cut| cut.substitute(self.variable, &turn.into()).simplified());
            values.any(|value| value.is_undefined() || value.is_zero())
        };
        let is_tangent = substitution.inner.argument_of(&[Function::Tan]).is_some();
        only_jumps || self.unwrapped(part, substitution).is_some() || !(is_tangent || is_critical(1) || is_critical(-1))
    }

    /// An inverse of the wave, or a square root that branches where the wave turns round.
    fn unwrapped(&self, part: &Formula, substitution: &Substitution) -> Option<Formula> {
        let Node::Call(wave, angle) = substitution.inner.node() else { return None };
        let right_angle = Formula::from(Constant::Pi) / 2;
        let arccosine = if *wave == Function::Cos { angle[0].clone() } else { &right_angle - &angle[0] };
        match part.node() {
            Node::Call(Function::Acos, t) if *wave != Function::Tan && t[0] == self.x() => Some(arccosine),
            Node::Call(Function::Asin, t) if *wave != Function::Tan && t[0] == self.x() => {
                Some(right_angle - arccosine)
            }
            Node::Power(base, exponent) if let Some(halves) = (exponent * 2).to_integer().filter(|n| n % 2 != 0) => {
                let mut rest = self.rational(base)?;
                let mut take_out = |coefficients: &[i64]| {
                    let p = Poly::new(self.field(), coefficients.iter().map(|c| self.field().integer(*c)).collect());
                    let [zeros, poles] =
                        [rest.numerator(), rest.denominator()].map(|own| own.remove_factor(&p).0 as i64);
                    rest *= Fraction::from(p).signed_pow(poles - zeros);
                    zeros - poles
                };
                let [cosine, sine] = angle[0].waves();
                let root = if *wave == Function::Tan {
                    let count = take_out(&[1, 0, 1]);
                    rest.to_constant().map(|_| cosine.pow(-count))?
                } else {
                    let [at_top, at_bottom] = [take_out(&[1, -1]), take_out(&[1, 1])];
                    let [half_cosine, half_sine] =
                        (arccosine / 2).expand().waves().map(|half| half * Formula::from(2).sqrt());
                    let other = if *wave == Function::Cos { sine } else { cosine };
                    if at_top == at_bottom {
                        other.pow(at_top)
                    } else {
                        half_sine.pow(at_top) * half_cosine.pow(at_bottom)
                    }
                };
                let rest = self.fraction(&rest).substitute(self.variable, &substitution.inner);
                (!root.is_one()).then(|| root.pow(halves) * rest.pow(exponent))
            }
            _ => None,
        }
    }

    /// `1 - cos(x)²` as `sin(x)²`, and the other way round.
    fn as_other_square(&self, part: &Formula, substitution: &Substitution) -> Option<Formula> {
        let waves = substitution.inner.argument_of(&[Function::Cos, Function::Sin])?.waves();
        let other = waves.iter().find(|wave| **wave != substitution.inner)?;
        let square = -self.x().pow(2) + 1;
        [1, -1].into_iter().find(|sign| *part == (&square * *sign).expand()).map(|sign| other.pow(2) * sign)
    }
}
