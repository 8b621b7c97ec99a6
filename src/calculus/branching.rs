//! The places at which a formula may change its branch.

use super::scope::Scope;
use crate::closed_form::Scalars;
use crate::formula::{Binder, Constant, Formula, Function, Node};

/// The functions at whose zeros a formula may have poles.
pub(crate) fn divisors(formula: &Formula) -> Vec<Formula> {
    let plain = formula.rewritten(&Formula::in_plainer_functions);
    let quotients = plain.parts(&|part| part.logarithm().is_none() && part.base_and_exponent().1.has_minus_sign());
    quotients.iter().map(|quotient| quotient.base_and_exponent().0).collect()
}

/// The argument of a power or a call that may branch, and the functions of it that are 0 at the finite branch points
/// and negative on the cuts.
pub(super) fn cuts(part: &Formula) -> Option<(&Formula, Vec<Formula>)> {
    match part.node() {
        Node::Power(base, exponent) if exponent.to_integer().is_none() => Some((base, vec![base.clone()])),
        Node::Call(function, arguments) => {
            let z = arguments.last()?;
            let is_first_kind = matches!(function, Function::BesselJ | Function::BesselI);
            let is_complex = z.any(&|part| *part == Constant::I.into());
            let cuts = match function {
                _ if is_first_kind && arguments[0].to_integer().is_some() => return None,
                Function::Hyper(upper) if 2 * upper < arguments.len() => return None,
                Function::Hyper(upper) if 2 * upper == arguments.len() => vec![-z + 1],
                Function::Hyper(_) => vec![-z],
                Function::Atan | Function::Asinh if is_complex => vec![z.pow(2) + 1],
                Function::Atan | Function::Asinh | Function::Erf | Function::Erfi => Vec::new(),
                Function::Asin | Function::Acos | Function::Atanh => vec![-z + 1, z + 1],
                Function::Acosh => vec![z - 1, z + 1],
                Function::Log | Function::Ei | Function::Abs => vec![z.clone()],
                _ if function.is_bessel() => vec![z.clone()],
                _ => return None,
            };
            Some((z, cuts))
        }
        _ => None,
    }
}

/// What is left out under an integral.
#[derive(Default)]
pub(crate) struct Harmless {
    pub(crate) branchings: Vec<Formula>,
    pub(crate) divisors: Vec<Formula>,
}

impl<K: Scalars> Scope<'_, K> {
    /// The functions at whose zeros or negative values a formula may branch or jump.
    pub(crate) fn branchings(&self, formula: &Formula, harmless: &Harmless) -> Vec<Formula> {
        let of_integrand = |integrand: &Formula| {
            let inner =
                self.branchings(integrand, harmless).into_iter().filter(|own| !harmless.branchings.contains(own));
            Vec::from_iter(inner.chain(divisors(integrand).into_iter().filter(|own| !harmless.divisors.contains(own))))
        };
        match formula.node() {
            _ if !self.moves(formula) => Vec::new(),
            Node::Bound(Binder::Integral, _, operands) => of_integrand(&operands[0]),
            Node::Bound(Binder::DefiniteIntegral, name, operands) => {
                of_integrand(&operands[0].substitute(name, &self.x()))
            }
            _ => {
                let own = cuts(formula).into_iter().flat_map(|(z, cuts)| [cuts, divisors(z)].concat());
                let inner = formula.operands().into_iter().flat_map(|operand| self.branchings(operand, harmless));
                own.chain(inner).filter(|function| self.moves(function)).collect()
            }
        }
    }
}
