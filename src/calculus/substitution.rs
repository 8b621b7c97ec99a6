//! Changes of the variable that may make a formula rational. The new variable keeps the old name.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;

use super::scope::Scope;
use crate::closed_form::Scalars;
use crate::formula::{Formula, Function, Node, fresh_name};

/// The new variable, as a function of the old one.
#[derive(Clone, PartialEq)]
pub(crate) struct Substitution {
    pub(crate) inner: Formula,
}

impl Substitution {
    pub(super) fn is_circular(&self) -> bool {
        self.inner.argument_of(&[Function::Cos, Function::Sin, Function::Tan]).is_some()
    }
}

/// The greatest formula of which all are whole multiples, if they are rational multiples of the first.
fn common_measure(all: &[Formula]) -> Option<Formula> {
    let first = all.first()?;
    let mut measure = BigRational::from_integer(0.into());
    for ratio in all.iter().map(|formula| (formula / first).simplified()) {
        let ratio = ratio.to_number()?;
        measure = BigRational::new(measure.numer().gcd(ratio.numer()), measure.denom().lcm(ratio.denom()));
    }
    Some(first * measure.abs() * if first.has_minus_sign() { -1 } else { 1 })
}

impl<K: Scalars> Scope<'_, K> {
    /// The part of a sum that has the variable.
    fn moving_part(&self, sum: &Formula) -> Formula {
        Formula::sum(sum.expand().terms().iter().filter(|term| self.moves(term)).cloned())
    }

    /// The exponent of `E` that a power of a constant is.
    fn as_exponential(&self, part: &Formula) -> Option<Formula> {
        let (base, exponent) = part.base_and_exponent();
        (self.moves(&exponent) && !self.moves(&base)).then(|| exponent * Formula::log(&base))
    }

    /// The substitutions that the parts of the formulas suggest, the likeliest first.
    pub(crate) fn substitutions(&self, formulas: &[Formula]) -> Vec<Substitution> {
        let plain = formulas.iter().map(|formula| formula.rewritten(&Formula::in_plainer_functions));
        let parts: Vec<_> = plain.flat_map(|formula| formula.parts(&|part| self.moves(part))).collect();
        let measure = |of: &dyn Fn(&Formula) -> Option<Formula>| {
            common_measure(&Vec::from_iter(parts.iter().filter_map(of).map(|sum| self.moving_part(&sum))))
        };
        let mut inners = Vec::new();
        if let Some(exponent) = measure(&|part| self.as_exponential(part)) {
            inners.push(exponent.exp());
        }
        let angle_of = |part: &Formula| part.argument_of(&[Function::Cos, Function::Sin]).cloned();
        let with_phase = common_measure(&Vec::from_iter(parts.iter().filter_map(angle_of)));
        if let Some(angle) = with_phase.or_else(|| measure(&angle_of)) {
            inners.extend(angle.waves());
            // The half angle makes rational functions of waves rational, but puts fractions under any root.
            let has_root = parts.iter().any(|part| part.base_and_exponent().1.to_integer().is_none());
            inners.extend(
                [angle.clone(), angle / 2]
                    .map(|angle| Function::Tan.of([angle]))
                    .into_iter()
                    .take(2 - usize::from(has_root)),
            );
        }
        let mut others = Vec::new();
        for part in parts.iter().rev() {
            match part.node() {
                Node::Power(base, exponent) if exponent.to_integer().is_none() && !self.moves(exponent) => {
                    inners.extend(self.root_among(base, &parts));
                    others.push(base.clone());
                }
                Node::Power(base, exponent) => others.extend([base.clone(), exponent.clone(), part.clone()]),
                Node::Call(_, arguments) => others.extend(arguments.last().into_iter().chain([part]).cloned()),
                _ => {}
            }
        }
        let is_line = |inner: &Formula| inner.linear_in(self.variable).is_some();
        others.retain(|inner| !is_line(inner) && !inner.base_and_exponent().1.has_minus_sign());
        if !parts.iter().filter_map(angle_of).any(|angle| is_line(&angle)) {
            others.extend([2, -1].map(|power| self.x().pow(power)));
        }
        let mut distinct = Vec::new();
        for substitution in inners.into_iter().chain(others).map(|inner| Substitution { inner }) {
            distinct.extend((!distinct.contains(&substitution)).then_some(substitution));
        }
        distinct
    }

    /// The power of a base of which its others among the parts are powers, up to whole powers of the base.
    fn root_among(&self, base: &Formula, parts: &[Formula]) -> Option<Formula> {
        let powers = parts.iter().map(Formula::base_and_exponent).filter(|(own, _)| own == base);
        let exponents: Vec<_> = powers.map(|(_, exponent)| exponent.expand()).collect();
        let symbolic = exponents.iter().filter(|exponent| exponent.to_number().is_none());
        let symbolic: Vec<_> = symbolic.cloned().collect();
        if symbolic.is_empty() {
            return Some(base.pow(common_measure(&[&exponents[..], &[1.into()]].concat())?));
        }
        let without_number =
            |sum: &Formula| Formula::sum(sum.terms().iter().filter(|t| t.to_number().is_none()).cloned());
        let measure =
            common_measure(&symbolic).or_else(|| common_measure(&Vec::from_iter(symbolic.iter().map(without_number))));
        Some(base.pow(measure?))
    }

    /// The formula in the new variable, if it is a function of that alone.
    pub(crate) fn substituted(&self, formula: &Formula, substitution: &Substitution) -> Option<Formula> {
        let inner = &substitution.inner;
        let name = fresh_name(&["t"], &|name| formula.contains(name) || inner.contains(name) || name == self.variable);
        let t = Formula::symbol(&name);
        let is_circular = substitution.is_circular();
        let formula = if is_circular || self.as_exponential(inner).is_some() {
            formula.rewritten(&Formula::in_plainer_functions)
        } else {
            formula.clone()
        };
        let (image, helper) = match inner.node() {
            _ if let Some(measure) = self.as_exponential(inner) => {
                let power = |part: &Formula| {
                    let exponent = self.as_exponential(part)?;
                    let count = (self.moving_part(&exponent) / &measure).simplified();
                    (!self.moves(&count)).then(|| t.pow(&count) * (exponent - &measure * count).simplified().exp())
                };
                (formula.rewritten(&power), None)
            }
            Node::Call(function, arguments) if is_circular => self.in_wave(&formula, function, &arguments[0], &t)?,
            Node::Power(base, step) if !self.moves(step) => self.in_power(&formula, base, step, &t),
            Node::Call(Function::Log, arguments) if arguments[0] == self.x() => {
                (formula.replace(inner, &t).substitute(self.variable, &t.exp()).rewritten(&joined_powers), None)
            }
            _ => (formula.replace(inner, &t), None),
        };
        let is_foreign = |image: &Formula| {
            let is_helper = |part: &Formula| {
                let (base, exponent) = part.base_and_exponent();
                Some(&base) == helper.as_ref() && exponent.to_integer().is_none()
            };
            self.moves(image) || image.any(&is_helper)
        };
        if self.varies(&image) {
            return None;
        }
        let image = if is_foreign(&image) { image.as_fraction()? } else { image };
        (!is_foreign(&image)).then(|| image.substitute(&name, &self.x()))
    }

    /// The image, and the radicand whose root stands for the other wave and has to cancel.
    fn in_wave(
        &self,
        formula: &Formula,
        function: &Function,
        angle: &Formula,
        t: &Formula,
    ) -> Option<(Formula, Option<Formula>)> {
        let radicand = if *function == Function::Tan { t.pow(2) + 1 } else { -t.pow(2) + 1 };
        let wave = |part: &Formula, root: &Formula| {
            let of_angle = match function {
                Function::Cos => [t.clone(), root.clone()],
                Function::Sin => [root.clone(), t.clone()],
                _ => [root.pow(-1), t / root],
            };
            let own = part.argument_of(&[Function::Cos, Function::Sin]).filter(|own| self.moves(own))?;
            let count = (self.moving_part(own) / self.moving_part(angle))
                .simplified()
                .to_integer()
                .filter(|n| n.abs() <= 24)?;
            let step = [of_angle[0].clone(), &of_angle[1] * count.signum()];
            let phase = (own - angle * count).simplified().waves();
            let [cosine, sine] = (0..count.abs()).fold(phase, |sum, _| Formula::complex_product(&sum, &step));
            Some(if part.argument_of(&[Function::Cos]).is_some() { cosine } else { sine })
        };
        let with_sign = |sign: i64| formula.rewritten(&|part| wave(part, &(radicand.sqrt() * sign))).as_fraction();
        let image = with_sign(1)?;
        // The root could also cancel against one of the formula's own, which has another sign on half of the line.
        let has_root = formula.any(&|part| self.moves(part) && part.base_and_exponent().1.to_integer().is_none());
        (!has_root || with_sign(-1)? == image).then_some((image, Some(radicand)))
    }

    /// For `t = base^step`. The variable itself goes if the base has a rational inverse.
    fn in_power(&self, formula: &Formula, base: &Formula, step: &Formula, t: &Formula) -> (Formula, Option<Formula>) {
        let root = t.pow(step.pow(-1));
        let power = |part: &Formula| match part.node() {
            Node::Power(own, exponent) if own == base && exponent.to_integer().is_none() => {
                Some(t.pow((exponent / step).simplified()))
            }
            Node::Call(Function::Log, arguments) if arguments[0] == *base => Some(Formula::log(t) / step),
            _ => None,
        };
        let image = formula.rewritten(&power);
        let Some(f) = self.rational(base).filter(|f| f.numerator().deg() <= 1 && f.denominator().deg() <= 1) else {
            return (image.replace(base, &root), None);
        };
        let [[b, a], [d, c]] =
            [f.numerator(), f.denominator()].map(|p| [0, 1].map(|i| self.constant(&p.coefficient(i))));
        let image = image.substitute(self.variable, &((d * &root - b) / (a - c * &root))).rewritten(&joined_powers);
        let image = image.rewritten(&|part| match part.node() {
            Node::Power(own, exponent) if own == t => Some(t.pow(exponent.simplified())),
            _ => None,
        });
        (image, root.base_and_exponent().1.to_integer().is_none().then(|| t.clone()))
    }

    /// The scope of the new variable.
    pub(crate) fn after(&self, substitution: &Substitution) -> Self {
        let inner = &substitution.inner;
        // The sign of a wave far out is a matter of chance.
        let is_periodic = substitution.is_circular();
        let mut scope =
            if is_periodic && self.centre.is_none() { self.clone().around(&0.into(), 100) } else { self.clone() };
        let value = inner.substitute(self.variable, &scope.probe).approximate();
        scope.probe = value.and_then(|[real, _]| BigRational::from_float(real)).map_or(scope.probe, Formula::from);
        scope.centre =
            scope.centre.map(|centre| inner.substitute(self.variable, &centre)).filter(|centre| !centre.is_undefined());
        scope
    }
}

/// A power of a power as one power, and the logarithm of an exponential as its exponent, which hold for positive values.
fn joined_powers(part: &Formula) -> Option<Formula> {
    match part.node() {
        Node::Power(base, exponent) if let Node::Power(inner, own) = base.node() => Some(inner.pow(own * exponent)),
        Node::Call(Function::Log, arguments) => arguments[0].logarithm(),
        _ => None,
    }
}
