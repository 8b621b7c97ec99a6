//! Constants that lie outside the field, such as `sqrt(2)`, `cos(a)` or `gamma(1/3)`. Each gets a name and a storey
//! of a tower, and gets its meaning back in the answer.
//!
//! An algebraic constant is adjoined as such. Any other is taken for independent, so a formula is true unless it
//! divides by a relation among them, which the solver then looks for in floating point. That no formula exists is then
//! not proved.

use num_traits::ToPrimitive;

use super::probe;
use super::terms::Scalars;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Binder, Constant, Evaluator, Formula, Function, Node, fresh_name, rational_polynomial};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::{Extension, Tower, TowerElement};

/// Roots and cosines of higher degree are taken for independent.
const LARGEST_DEGREE: usize = 24;
/// A phase of more steps than this is a constant of its own.
const NEAR_PHASE: i64 = 16;

/// Whether a polynomial of low degree is an integer wherever the names are.
fn has_whole_values(polynomial: &Formula, names: &[&str]) -> bool {
    match names.iter().find(|name| polynomial.contains(name)) {
        _ if polynomial.symbols().iter().any(|name| !names.contains(&name.as_str())) => false,
        Some(name) => {
            polynomial.has_integer_coefficients() || (0..=8).all(|n| has_whole_values(&polynomial.at(name, n), names))
        }
        None => polynomial.to_integer().is_some(),
    }
}

/// What the names stand for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meanings {
    names: Vec<(String, Formula)>,
    /// Angles, with their cosines in the field's generators.
    angles: Vec<(Formula, Formula)>,
}

impl Meanings {
    pub(crate) fn restore(&self, formula: &Formula) -> Formula {
        let angle_of = |cosine: &Formula| self.angles.iter().find(|(_, own)| own == cosine).map(|(angle, _)| angle);
        match formula.node() {
            Node::Symbol(name) if let Some((_, meaning)) = self.names.iter().find(|(own, _)| own == name) => {
                meaning.clone()
            }
            Node::Call(Function::ChebyshevT, arguments) if let Some(angle) = angle_of(&arguments[1]) => {
                Function::Cos.of([angle * &arguments[0]])
            }
            Node::Call(Function::ChebyshevU, arguments) if let Some(angle) = angle_of(&arguments[1]) => {
                Function::Sin.of([angle * (&arguments[0] + 1)]) / Function::Sin.of([angle.clone()])
            }
            // The solver's exponents are integers.
            Node::Power(base, count)
                if count.has_integer_coefficients()
                    && let Node::Power(e, x) = self.restore(base).node()
                    && *e == Constant::E.into() =>
            {
                (x * count).exp()
            }
            _ => formula.map(&mut |operand| self.restore(operand)),
        }
    }

    /// An angle whose cosine passes the test, with that cosine.
    pub(super) fn angle_with<K: Scalars>(
        &self,
        k: &K,
        test: &dyn Fn(&K::Element) -> bool,
    ) -> Option<(Formula, K::Element)> {
        let evaluator = Evaluator::new(k, &Limits::default());
        self.angles.iter().find_map(|(angle, cosine)| Some((angle.clone(), evaluator.value(cosine).ok().filter(test)?)))
    }
}

/// A field that grows to hold the constants of some formulas.
#[derive(Clone)]
pub(crate) struct Constants<'a, K: Field> {
    pub(crate) field: Tower<K>,
    pub(crate) meanings: Meanings,
    /// Each constant with its formula in the generators.
    known: Vec<(Formula, Formula)>,
    /// The constants other than symbols that are taken for independent.
    free: Vec<Formula>,
    /// Whether a constant that the field lacks is an error.
    is_frozen: bool,
    variable: &'a str,
    limits: &'a Limits,
}

impl<'a, K: Scalars> Constants<'a, K> {
    pub(crate) fn new(field: &Tower<K>, variable: &'a str, limits: &'a Limits) -> Self {
        Self {
            field: field.clone(),
            meanings: Meanings::default(),
            known: Vec::new(),
            free: Vec::new(),
            is_frozen: false,
            variable,
            limits,
        }
    }

    /// The constants so far that are taken for independent, unless they are known to be.
    pub(crate) fn assumed(&self) -> Vec<Formula> {
        let is_plain = |x: &Formula| {
            !x.any(&|part| !matches!(part.node(), Node::Number(_) | Node::Symbol(_) | Node::Sum(_) | Node::Product(_)))
        };
        // By Lindemann's theorem.
        let is_transcendental = |constant: &Formula| match constant.node() {
            Node::Constant(constant) => matches!(constant, Constant::Pi | Constant::E),
            Node::Call(Function::Log | Function::Cos | Function::Sin | Function::Tan, x) => is_plain(&x[0]),
            Node::Power(base, exponent) => *base == Constant::E.into() && is_plain(exponent),
            _ => false,
        };
        match &self.free[..] {
            [only] if is_transcendental(only) => Vec::new(),
            all => all.to_vec(),
        }
    }

    /// The same formula with generators of the field in place of its constants.
    pub(crate) fn lift(&mut self, formula: &Formula) -> Result<Formula> {
        self.lift_within(formula, &[self.variable])
    }

    /// The element that a constant is, if the field holds it as it stands.
    pub(crate) fn value(&self, constant: &Formula) -> Option<TowerElement<K>> {
        let evaluator = Evaluator::new(&self.field, self.limits);
        let lifted = || Self { is_frozen: true, ..self.clone() }.lift(constant).ok();
        let with_names = || (!self.known.is_empty()).then(lifted).flatten();
        evaluator.value(constant).ok().or_else(|| evaluator.value(&with_names()?).ok())
    }

    fn lift_within(&mut self, formula: &Formula, moving: &[&str]) -> Result<Formula> {
        let is_moving = |part: &Formula| moving.iter().any(|name| part.contains(name));
        let linear = |argument: &Formula| {
            let variable = moving.iter().find(|name| argument.contains(name))?;
            let parts = argument.linear_in(variable).filter(|parts| !parts.iter().any(is_moving))?;
            Some((Formula::symbol(variable), parts))
        };
        let simpler = formula.without_wave_products(&is_moving);
        match formula.node() {
            _ if simpler != *formula => return self.lift_within(&simpler, moving),
            Node::Number(_) | Node::Sum(_) | Node::Product(_) => {}
            Node::Symbol(name) if is_moving(formula) || self.field.generators().iter().any(|(own, _)| own == name) => {}
            Node::Power(_, exponent) if exponent.to_integer().is_some() => {}
            Node::Power(base, exponent) if !is_moving(base) && !base.is_zero() => {
                return self.power(base, exponent, moving);
            }
            Node::Call(function @ (Function::Cosh | Function::Sinh), arguments) => {
                let falling = (-&arguments[0]).exp() * if *function == Function::Cosh { 1 } else { -1 };
                return self.lift_within(&((arguments[0].exp() + falling) / 2), moving);
            }
            _ if let Some(sum) = formula.in_logarithms_of_primes() => return self.lift_within(&sum, moving),
            _ if !is_moving(formula) => {
                let expanded = formula.expand();
                return if expanded == *formula { self.constant(formula) } else { self.lift_within(&expanded, moving) };
            }
            Node::Call(function @ (Function::Cos | Function::Sin), arguments)
                if let Some((n, parts)) = linear(&arguments[0]) =>
            {
                return self.wave(function, &n, parts);
            }
            // An angle with two indices is split, and each part lifted on its own.
            Node::Call(function @ (Function::Cos | Function::Sin), arguments)
                if let Some(name) = moving.iter().find(|name| arguments[0].contains(name))
                    && let Some([slope, rest]) =
                        arguments[0].linear_in(name).filter(|[slope, _]| !is_moving(slope)) =>
            {
                let mut lifted = |angle: Formula| {
                    let [cosine, sine] = angle.waves();
                    Result::Ok([self.lift_within(&cosine, moving)?, self.lift_within(&sine, moving)?])
                };
                let [cosine, sine] = Formula::complex_product(&lifted(slope * Formula::symbol(name))?, &lifted(rest)?);
                return Ok(if *function == Function::Cos { cosine } else { sine });
            }
            Node::Call(function @ (Function::Gamma | Function::Factorial), arguments)
                if let Some((n, [slope, offset])) =
                    linear(&(&arguments[0] + i64::from(*function == Function::Factorial)))
                    && offset.to_integer().is_none() =>
            {
                let rising = Function::Rising.of([offset.clone(), slope * n]);
                return self.lift_within(&(Function::Gamma.of([offset]) * rising), moving);
            }
            Node::Bound(_, index, _) => return self.lift_operands(formula, &[moving, &[index]].concat()),
            _ => {}
        }
        self.lift_operands(formula, moving)
    }

    fn lift_operands(&mut self, formula: &Formula, moving: &[&str]) -> Result<Formula> {
        let lifted = formula.operands().into_iter().map(|operand| self.lift_within(operand, moving));
        let mut lifted = lifted.collect::<Result<Vec<_>>>()?.into_iter();
        Ok(formula.map(&mut |operand| lifted.next().unwrap_or_else(|| operand.clone())))
    }

    /// `cos(n·θ)` is a Chebyshev polynomial at `cos θ`, and `sin(n·θ)` is `sin θ` times another.
    fn wave(&mut self, function: &Function, n: &Formula, [angle, phase]: [Formula; 2]) -> Result<Formula> {
        // A multiple of the angle in the phase moves the index, and so brings no further constants.
        let steps =
            phase.terms().iter().find_map(|term| (term / &angle).to_integer()).filter(|j| j.abs() <= NEAR_PHASE);
        let n = &(n + steps.unwrap_or(0));
        let phase = phase - &angle * steps.unwrap_or(0);
        let mut at = |function: Function, x: &Formula| self.lift(&function.of([x.clone()]));
        let cosine = at(Function::Cos, &angle)?;
        let weights = [at(Function::Cos, &phase)?, at(Function::Sin, &phase)?];
        let [of_cosine, of_sine] = match (function, weights) {
            (Function::Cos, [cosine, sine]) => [cosine, -sine],
            (_, [cosine, sine]) => [sine, cosine],
        };
        if let Some(sign @ (-1 | 1)) = cosine.to_integer() {
            return Ok(of_cosine * Formula::from(sign).pow(n));
        }
        let of_sine = if of_sine.is_zero() { of_sine } else { of_sine * at(Function::Sin, &angle)? };
        let angles = &mut self.meanings.angles;
        // Angles with one cosine differ in the sign of the sine, which `of_sine` holds.
        if angles.iter().all(|(_, known)| *known != cosine) {
            angles.push((angle, cosine.clone()));
        }
        Ok(of_cosine * Function::ChebyshevT.of([n.clone(), cosine.clone()])
            + of_sine * Function::ChebyshevU.of([n - 1, cosine]))
    }

    /// A power of a constant, as integer powers of constants.
    fn power(&mut self, base: &Formula, exponent: &Formula, moving: &[&str]) -> Result<Formula> {
        let is_moving = |part: &&Formula| moving.iter().any(|name| part.contains(name));
        let expanded = exponent.expand();
        let mut terms = expanded.terms().to_vec();
        let mut factors = Vec::new();
        // Such as n·(n - 1)/2, which needs no root.
        let whole = Formula::sum(terms.iter().filter(is_moving).cloned());
        if !whole.is_zero() && has_whole_values(&whole, moving) {
            terms.retain(|term| !is_moving(&term));
            factors.push(self.lift(base)?.pow(whole));
        }
        for term in terms {
            let (number, rest) = term.split_number();
            let (count, fixed): (Vec<_>, Vec<_>) = rest.factors().iter().partition(is_moving);
            let count = Formula::product(count.into_iter().cloned()) * number.numer().clone();
            let radicand = base.pow(Formula::product(fixed.iter().map(|factor| (*factor).clone())));
            let lifted = if fixed.is_empty() { self.lift(base)? } else { self.constant(&radicand)? };
            let root = match number.denom().to_usize().filter(|degree| *degree <= LARGEST_DEGREE) {
                Some(1) => lifted,
                degree => {
                    let meaning = base.pow(Formula::product(fixed.into_iter().cloned()) / number.denom().clone());
                    let lifted = Evaluator::new(&self.field, self.limits).value(&lifted)?;
                    let minimal = degree.map(|degree| {
                        Polynomial::monomial(&self.field, self.field.one(), degree)
                            - Polynomial::constant(&self.field, lifted)
                    });
                    self.named(&meaning, minimal)?
                }
            };
            factors.push(root.pow(count));
        }
        Ok(Formula::product(factors))
    }

    fn constant(&mut self, constant: &Formula) -> Result<Formula> {
        let k = &self.field;
        let turns =
            |angle: &Formula| (angle / Constant::Pi).to_number()?.denom().to_usize().filter(|d| *d <= LARGEST_DEGREE);
        // `cos(d·θ)` is 1 or -1 for θ = r·π/d, and likewise a sine, which is the cosine of π/2 - θ.
        let chebyshev = |d: usize| {
            let step = |[before, last]: [Polynomial<_>; 2], _| [last.clone(), last.times_x_power(1) * 2 - before];
            let [t, _] = (0..d).fold([Polynomial::one(k), Polynomial::x(k)], step);
            &t * &t - 1
        };
        let polynomial = match constant.node() {
            Node::Constant(Constant::I) => Some(Polynomial::from_integers(k, &[1, 0, 1])),
            Node::Bound(Binder::Root(_), name, own) => {
                rational_polynomial(&own[0], name).map(|p| p.map(k, |c| k.embed_rational(c)))
            }
            Node::Call(Function::Cos, angle) => turns(&angle[0]).map(chebyshev),
            Node::Call(Function::Sin, angle) => turns(&(&angle[0] - Formula::from(Constant::Pi) / 2)).map(chebyshev),
            _ => None,
        };
        let lifted = self.named(constant, polynomial)?;
        if let Node::Call(Function::Cos, angle) = constant.node()
            && self.meanings.angles.iter().all(|(_, known)| *known != lifted)
        {
            self.meanings.angles.push((angle[0].clone(), lifted.clone()));
        }
        Ok(lifted)
    }

    /// The factor of a polynomial that vanishes at a number, if floating point leaves no doubt.
    fn vanishing_factor(&self, polynomial: &Polynomial<Tower<K>>, root: &Formula) -> Result<Polynomial<Tower<K>>> {
        let factors = polynomial.factor()?;
        let vanishes = |factor| probe::is_zero(&self.meanings.restore(&Formula::polynomial(factor, root)));
        let mut candidates: Vec<_> = factors.iter().map(|(factor, _)| (factor, vanishes(factor))).collect();
        let has_zero = candidates.iter().any(|(_, vanishes)| *vanishes == Some(true));
        candidates.retain(|(_, vanishes)| factors.len() == 1 || vanishes.unwrap_or(!has_zero));
        match candidates[..] {
            [(factor, _)] => Ok(factor.clone()),
            _ => Err(Error::unsupported(format!(
                "it is not clear which root {root} is; write it in terms of the other constants"
            ))),
        }
    }

    /// The constant in the generators. It gets a new one unless the field holds it.
    fn named(&mut self, meaning: &Formula, polynomial: Option<Polynomial<Tower<K>>>) -> Result<Formula> {
        if let Some((_, lifted)) = self.known.iter().find(|(own, _)| own == meaning) {
            return Ok(lifted.clone());
        }
        let generators = self.field.generators();
        self.limits.check(Limit::Nesting, 3 * generators.len(), "the number of constants, times 3,")?;
        let wish = if let Node::Symbol(name) = meaning.node() { name } else { "_c" };
        let name = fresh_name(&[wish], &|name| name == self.variable || generators.iter().any(|(own, _)| own == name));
        let minimal = polynomial.map(|polynomial| self.vanishing_factor(&polynomial, meaning)).transpose()?;
        let lifted = match minimal {
            Some(linear) if linear.deg() == 1 => Formula::element(&self.field, &self.field.neg(&linear.coefficient(0))),
            _ if self.is_frozen => return Err(Error::unsupported(format!("{meaning} is not in the field"))),
            minimal => {
                if minimal.is_none() && !matches!(meaning.node(), Node::Symbol(_)) {
                    self.free.push(meaning.clone());
                }
                self.field = minimal
                    .map_or_else(|| self.field.with_symbol(&name), |p| Extension::of_irreducible(&p, &name).into());
                self.meanings.names.push((name.clone(), meaning.clone()));
                Formula::symbol(&name)
            }
        };
        self.known.push((meaning.clone(), lifted.clone()));
        Ok(lifted)
    }
}
