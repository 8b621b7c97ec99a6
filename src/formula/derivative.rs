//! Derivatives of formulas.

use super::{Binder, Constant, Formula, Function, Node};
use crate::error::{Error, Result};

impl Formula {
    /// The derivative with respect to a symbol.
    ///
    /// # Errors
    /// If the symbol stands where there is no formula for that, as in the order of a Bessel function or the bound of
    /// a sum.
    pub fn derivative(&self, variable: &str) -> Result<Self> {
        if !self.contains(variable) {
            return Ok(0.into());
        }
        let unknown = || Error::unsupported(format!("there is no formula for the derivative of {self} in {variable}"));
        let is_fixed = |operands: &[Self]| !operands.iter().any(|operand| operand.contains(variable));
        let mut terms = Vec::new();
        match self.node() {
            Node::Bound(Binder::Integral, name, operands) if name == variable || is_fixed(&operands[..1]) => {
                terms.push(operands[0].substitute(name, &operands[1]) * operands[1].derivative(variable)?);
            }
            Node::Bound(Binder::DefiniteIntegral, name, operands) if name == variable || is_fixed(&operands[..1]) => {
                for (end, sign) in operands[1..].iter().zip([-1, 1]).filter(|(end, _)| end.contains(variable)) {
                    terms.push(operands[0].substitute(name, end) * end.derivative(variable)? * sign);
                }
            }
            Node::Bound(binder @ (Binder::Sum | Binder::RootSum), name, operands) if is_fixed(&operands[1..]) => {
                terms.push(binder.over(name, [&[operands[0].derivative(variable)?], &operands[1..]].concat()));
            }
            Node::Bound(..) => return Err(unknown()),
            Node::Symbol(_) => terms.push(1.into()),
            _ => {
                for (position, operand) in self.operands().into_iter().enumerate() {
                    if operand.contains(variable) {
                        terms.push(self.partial(position).ok_or_else(unknown)? * operand.derivative(variable)?);
                    }
                }
            }
        }
        Ok(Self::sum(terms))
    }

    /// The derivative with respect to the operand at a position.
    fn partial(&self, position: usize) -> Option<Self> {
        Some(match self.node() {
            Node::Sum(_) => 1.into(),
            Node::Product(factors) => Self::product([&factors[..position], &factors[position + 1..]].concat()),
            Node::Power(base, exponent) if position == 0 => exponent * base.pow(exponent - 1),
            Node::Power(base, _) => self * Function::Log.of([base.clone()]),
            Node::Call(function, arguments) if position + 1 == arguments.len() => {
                last_partial(self, function, &arguments[..position], &arguments[position])?
            }
            _ => return None,
        })
    }
}

/// The derivative of a call with respect to its last argument `x`.
fn last_partial(call: &Formula, function: &Function, parameters: &[Formula], x: &Formula) -> Option<Formula> {
    let of_x = |function: Function| function.of([x.clone()]);
    let moved = |step: i64| function.clone().of([&parameters[0] + step, x.clone()]);
    let lowered = |function: Function, own: &[Formula]| {
        function.of([&[&parameters[0] - 1], own, std::slice::from_ref(x)].concat())
    };
    let one = Formula::from(1);
    let square = x.pow(2);
    let gaussian = |exponent: Formula| exponent.exp() * 2 / Formula::from(Constant::Pi).sqrt();
    Some(match function {
        Function::Log => x.pow(-1),
        Function::Cos => -of_x(Function::Sin),
        Function::Sin => of_x(Function::Cos),
        Function::Tan => call.pow(2) + 1,
        Function::Cosh => of_x(Function::Sinh),
        Function::Sinh => of_x(Function::Cosh),
        Function::Tanh => one - call.pow(2),
        Function::Acos => -(one - square).sqrt().pow(-1),
        Function::Asin => (one - square).sqrt().pow(-1),
        Function::Atan => (square + 1).pow(-1),
        Function::Acosh => ((x - 1).sqrt() * (x + 1).sqrt()).pow(-1),
        Function::Asinh => (square + 1).sqrt().pow(-1),
        Function::Atanh => (one - square).pow(-1),
        Function::Erf => gaussian(-square),
        Function::Erfi => gaussian(square),
        Function::Ei => x.exp() / x,
        Function::AiryAi => of_x(Function::AiryAiPrime),
        Function::AiryBi => of_x(Function::AiryBiPrime),
        Function::AiryAiPrime => x * of_x(Function::AiryAi),
        Function::AiryBiPrime => x * of_x(Function::AiryBi),
        Function::BesselJ | Function::BesselY => (moved(-1) - moved(1)) / 2,
        Function::BesselI => (moved(-1) + moved(1)) / 2,
        Function::BesselK => (moved(-1) + moved(1)) / -2,
        Function::Gamma => call * Function::Polygamma.of([0.into(), x.clone()]),
        Function::Factorial => call * Function::Polygamma.of([0.into(), x + 1]),
        Function::Polygamma => moved(1),
        Function::ChebyshevT => &parameters[0] * Function::ChebyshevU.of([&parameters[0] - 1, x.clone()]),
        Function::ChebyshevU => lowered(Function::Gegenbauer, &[2.into()]) * 2,
        Function::Legendre => lowered(Function::Gegenbauer, &[Formula::ratio(3, 2)]),
        Function::Hermite => &parameters[0] * lowered(Function::Hermite, &[]) * 2,
        Function::HermiteProb => &parameters[0] * lowered(Function::HermiteProb, &[]),
        Function::Laguerre => -lowered(Function::AssocLaguerre, &[1.into()]),
        Function::AssocLaguerre => -lowered(Function::AssocLaguerre, &[&parameters[1] + 1]),
        Function::Gegenbauer => &parameters[1] * lowered(Function::Gegenbauer, &[&parameters[1] + 1]) * 2,
        Function::Jacobi => {
            let weight = (Formula::sum(parameters.to_vec()) + 1) / 2;
            weight * lowered(Function::Jacobi, &[&parameters[1] + 1, &parameters[2] + 1])
        }
        Function::Hyper(upper) => {
            let [above, below] =
                [&parameters[..*upper], &parameters[*upper..]].map(|side| Formula::product(side.to_vec()));
            let raised: Vec<_> = parameters.iter().map(|parameter| parameter + 1).chain([x.clone()]).collect();
            above / below * function.clone().of(raised)
        }
        _ => return None,
    })
}
