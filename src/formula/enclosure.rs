//! The values of constant formulas, as balls.

use std::collections::HashMap;

use num_rational::BigRational;

use super::numeric::rational_polynomial;
use super::{Binder, Constant, Formula, Function, Node, root_order};
use crate::ball::{Ball, ComplexBall};
use crate::error::{Error, Result};
use crate::poly::Polynomial;
use crate::poly::complex_roots::isolated_roots;
use crate::rationals::Rationals;

impl Formula {
    /// A ball that holds the value, computed with this precision. Cancellation widens it, and its radius is infinite if
    /// the precision does not tell a divisor from 0.
    ///
    /// # Example: enclose the value of Airy's function at 0
    ///
    /// ```
    /// use indicial::formula::Formula;
    ///
    /// let value: Formula = "1/(3^(2/3)*gamma(2/3))".parse()?;
    /// assert_eq!(value.enclose(100)?.to_decimal(20).unwrap().real, "0.355028053887817239260");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a symbol is left, the formula is undefined, or it has a function for which there are no balls.
    pub fn enclose(&self, bits: usize) -> Result<ComplexBall> {
        Enclosures::new(bits).of(self)
    }
}

/// Evaluates formulas at one precision, and keeps the values of their constants.
pub(crate) struct Enclosures {
    bits: usize,
    known: HashMap<Formula, ComplexBall>,
    roots: HashMap<Formula, Option<Vec<ComplexBall>>>,
}

/// The roots of a squarefree polynomial in the order of [`Binder::Root`], if the precision tells them apart.
pub(super) fn sorted_roots(p: &Polynomial<Rationals>, bits: usize) -> Option<Vec<ComplexBall>> {
    let roots = isolated_roots(p, bits)?;
    let accuracy = |root: &ComplexBall| root.upper().top() - root.error().top() - 4;
    let accuracy = roots.iter().filter(|root| !root.is_exact()).map(accuracy).fold(bits as i64, i64::min);
    let centres = Vec::from_iter(roots.iter().map(|z| [&z.re, &z.im].map(Ball::centre_as_rational)));
    let accuracy = usize::try_from(accuracy).ok()?;
    // The order takes a root for real if it is within its error of the axis.
    if roots.iter().any(|z| !z.is_real() && z.im.lower() <= z.upper().shifted(2 - accuracy as i64)) {
        return None;
    }
    let order = root_order::arrange(p, &centres, accuracy)?;
    Some(
        order
            .into_iter()
            .map(|(i, is_conjugate)| if is_conjugate { roots[i].conj() } else { roots[i].clone() })
            .collect(),
    )
}

/// Whether the top of a formula takes conjugate operands to conjugate values, as one with a cut or an `I` does not.
fn has_real_values(part: &Formula) -> bool {
    match part.node() {
        Node::Number(_) | Node::Symbol(_) | Node::Sum(_) | Node::Product(_) | Node::Call(Function::Polygamma, _) => {
            true
        }
        Node::Power(_, exponent) => exponent.to_integer().is_some(),
        _ => false,
    }
}

fn no_balls(formula: &Formula) -> Error {
    Error::unsupported(format!("there is no method for certified digits of {formula}"))
}

impl Enclosures {
    pub(crate) fn new(bits: usize) -> Self {
        Self { bits, known: HashMap::new(), roots: HashMap::new() }
    }

    pub(crate) fn of(&mut self, formula: &Formula) -> Result<ComplexBall> {
        match formula.node() {
            Node::Number(number) => Ok(Ball::from_rational(number, self.bits).into()),
            Node::Sum(terms) => terms.iter().map(|term| self.of(term)).sum(),
            Node::Product(factors) => factors.iter().map(|factor| self.of(factor)).product(),
            _ if let Some(value) = self.known.get(formula) => Ok(value.clone()),
            _ => {
                let value = self.of_atom(formula)?.with_bits(self.bits);
                self.known.insert(formula.clone(), value.clone());
                Ok(value)
            }
        }
    }

    fn of_atom(&mut self, formula: &Formula) -> Result<ComplexBall> {
        Ok(match formula.node() {
            Node::Symbol(name) => return Err(Error::invalid(format!("the parameter {name} has no value"))),
            Node::Constant(Constant::I) => ComplexBall::I,
            Node::Constant(Constant::E) => ComplexBall::ONE.with_bits(self.bits).exp(),
            Node::Constant(Constant::Pi) => Ball::pi(self.bits).into(),
            Node::Constant(Constant::EulerGamma) => Ball::euler_gamma(self.bits).into(),
            Node::Constant(Constant::Catalan) => Ball::catalan(self.bits).into(),
            Node::Constant(Constant::Infinity) => return Err(Error::invalid("infinity is no number")),
            Node::Constant(_) => return Err(Error::division_by_zero()),
            // On an axis, a root of unity has to be exact.
            Node::Power(..)
                if let turn = formula.with_turns_as_waves()
                    && turn != *formula =>
            {
                self.of(&turn)?
            }
            _ if let Some(exponent) = formula.logarithm() => self.of(&exponent)?.exp(),
            Node::Power(base, exponent) => match (self.of(base)?, exponent.to_integer(), (exponent * 2).to_integer()) {
                (base, Some(count), _) => base.powi(count),
                (base, _, Some(halves)) => base.sqrt().powi(halves),
                (base, ..) => base.pow(&self.of(exponent)?),
            },
            Node::Call(function, arguments) => self.of_call(function, arguments)?.ok_or_else(|| no_balls(formula))?,
            Node::Bound(Binder::Root(index), name, operands) => match self.roots_of(&operands[0], name)? {
                Some(roots) => roots.get(*index).ok_or_else(|| no_balls(formula))?.clone(),
                None => ComplexBall::UNKNOWN,
            },
            Node::Bound(Binder::RootSum, name, operands) => {
                let Some(roots) = self.roots_of(&operands[1], name)? else { return Ok(ComplexBall::UNKNOWN) };
                let at_root = |root| {
                    Self { known: [(Formula::symbol(name), root)].into(), ..Self::new(self.bits) }.of(&operands[0])
                };
                let is_real = !operands[0].any(&|part| !has_real_values(part));
                roots.into_iter().map(at_root).sum::<Result<ComplexBall>>()?.real_if(is_real)
            }
            _ => return Err(no_balls(formula)),
        })
    }

    fn roots_of(&mut self, polynomial: &Formula, name: &str) -> Result<Option<Vec<ComplexBall>>> {
        let p = rational_polynomial(polynomial, name).filter(|p| !p.is_constant() && p.is_separable());
        let p = p.ok_or_else(|| no_balls(polynomial))?.monic();
        Ok(self.roots.entry(polynomial.clone()).or_insert_with(|| sorted_roots(&p, self.bits + 32)).clone())
    }

    fn gamma(&mut self, argument: &Formula) -> Result<ComplexBall> {
        let whole = |number: &BigRational| ComplexBall::from(Ball::from(number.numer())).with_bits(self.bits);
        match argument.to_number() {
            Some(number) => Ok(whole(number).gamma_over(&number.denom().into())),
            None => Ok(self.of(argument)?.gamma()),
        }
    }

    fn of_call(&mut self, function: &Function, arguments: &[Formula]) -> Result<Option<ComplexBall>> {
        if let Some(simpler) = by_series(function, arguments) {
            return self.of(&simpler).map(Some);
        }
        let values = arguments.iter().map(|argument| self.of(argument)).collect::<Result<Vec<_>>>()?;
        let quotient = |[below, above]: [ComplexBall; 2]| above / below;
        Ok(Some(match (function, &values[..]) {
            (Function::Gamma, _) => self.gamma(&arguments[0])?,
            (Function::Factorial, _) => self.gamma(&(&arguments[0] + 1))?,
            (Function::Zeta, [s]) => s.zeta(),
            (Function::Polygamma, [_, z]) if let Some(Ok(order)) = arguments[0].to_integer().map(u16::try_from) => {
                z.polygamma(order)
            }
            (Function::Log, [z]) => z.log(),
            (Function::Cos, [z]) => z.cos_sin()[0].clone(),
            (Function::Sin, [z]) => z.cos_sin()[1].clone(),
            (Function::Tan, [z]) => quotient(z.cos_sin()),
            (Function::Cosh, [z]) => z.cosh_sinh()[0].clone(),
            (Function::Sinh, [z]) => z.cosh_sinh()[1].clone(),
            (Function::Tanh, [z]) => quotient(z.cosh_sinh()),
            (Function::Acos, [z]) => z.acos(),
            (Function::Asin, [z]) => z.asin(),
            (Function::Atan, [z]) => z.atan(),
            (Function::Acosh, [z]) => z.acosh(),
            (Function::Asinh, [z]) => z.asinh(),
            (Function::Atanh, [z]) => z.atanh(),
            (Function::Abs, [z]) => z.abs().into(),
            (Function::Hyper(count), [parameters @ .., z]) => {
                let (upper, lower) = parameters.split_at(*count);
                let is_inside = upper.len() == lower.len() + 1 && z.upper().to_f64() < 1.0;
                if upper.len() > lower.len() && !is_inside {
                    return Ok(None);
                }
                z.hypergeometric(upper, lower)
            }
            _ => return Ok(None),
        }))
    }
}

/// A value of a higher function, in terms of Γ and of convergent series.
fn by_series(function: &Function, arguments: &[Formula]) -> Option<Formula> {
    let series = |upper: &[Formula], lower: &[Formula], z: Formula| {
        Formula::raw(Node::Call(Function::Hyper(upper.len()), [upper, lower, &[z]].concat()))
    };
    let (gamma, ratio) = (|z: Formula| Function::Gamma.of([z]), Formula::ratio);
    Some(match (function, arguments) {
        (Function::Erf | Function::Erfi, [z]) => {
            let square = z.pow(2) * if *function == Function::Erf { -1 } else { 1 };
            series(&[ratio(1, 2)], &[ratio(3, 2)], square) * z * 2 / Formula::from(Constant::Pi).sqrt()
        }
        (Function::BesselJ | Function::BesselI, [order, z]) => {
            let sign = Formula::from(if *function == Function::BesselJ { -1 } else { 1 });
            let (factor, order) = match order.to_integer() {
                Some(..0) => (sign.pow(order), -order),
                _ => (1.into(), order.clone()),
            };
            series(&[], &[&order + 1], z.pow(2) * sign / 4) * (z / 2).pow(&order) * factor / gamma(order + 1)
        }
        (Function::AiryAi | Function::AiryBi | Function::AiryAiPrime | Function::AiryBiPrime, [z]) => {
            let part = |thirds: i64| series(&[], &[ratio(thirds, 3)], z.pow(3) / 9);
            let [even, odd] = match function {
                Function::AiryAi | Function::AiryBi => [part(2), part(4) * z],
                _ => [part(5) * z.pow(2) / 2, part(1)],
            };
            let weight = |thirds: i64| Formula::from(3).pow(ratio(-thirds, 3)) / gamma(ratio(thirds, 3));
            match function {
                Function::AiryAi | Function::AiryAiPrime => even * weight(2) - odd * weight(1),
                _ => (even * weight(2) + odd * weight(1)) * Formula::from(3).sqrt(),
            }
        }
        _ => return None,
    })
}
