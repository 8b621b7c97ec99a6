//! The places at which a formula may change its branch.

use super::scope::Scope;
use crate::closed_form::Scalars;
use crate::formula::{Binder, Formula, Function, Node};

/// The functions at whose zeros a formula may have poles.
fn divisors(formula: &Formula) -> Vec<Formula> {
    let plain = formula.rewritten(&Formula::in_plainer_functions);
    let quotients = plain.parts(&|part| part.logarithm().is_none() && part.base_and_exponent().1.has_minus_sign());
    quotients.iter().map(|quotient| quotient.base_and_exponent().0).collect()
}

/// The argument of a power or a call that may branch, and the finite values of it at which it does.
pub(super) fn branch_values(part: &Formula) -> Option<(&Formula, &'static [i64])> {
    match part.node() {
        Node::Power(base, exponent) if exponent.to_integer().is_none() => Some((base, &[0])),
        Node::Call(function, arguments) => {
            let is_first_kind = matches!(function, Function::BesselJ | Function::BesselI);
            let values: &[i64] = match function {
                _ if is_first_kind && arguments[0].to_integer().is_some() => return None,
                Function::Hyper(upper) if 2 * upper < arguments.len() => return None,
                Function::Hyper(upper) if 2 * upper == arguments.len() => &[1],
                Function::Atan | Function::Asinh | Function::Erf | Function::Erfi => &[],
                Function::Asin | Function::Acos | Function::Atanh | Function::Acosh => &[1, -1],
                Function::Log | Function::Ei | Function::Abs | Function::Hyper(_) => &[0],
                _ if function.is_bessel() => &[0],
                _ => return None,
            };
            Some((arguments.last()?, values))
        }
        _ => None,
    }
}

impl<K: Scalars> Scope<'_, K> {
    /// The functions at whose zeros a formula may branch or jump. Under an integral the `harmless` ones are left out.
    pub(crate) fn branchings(&self, formula: &Formula, harmless: &[Formula]) -> Vec<Formula> {
        let of_integrand = |integrand: &Formula| {
            let inner = self.branchings(integrand, harmless).into_iter().filter(|own| !harmless.contains(own));
            Vec::from_iter(inner.chain(divisors(integrand)))
        };
        match formula.node() {
            _ if !self.moves(formula) => Vec::new(),
            Node::Bound(Binder::Integral, _, operands) => of_integrand(&operands[0]),
            Node::Bound(Binder::DefiniteIntegral, name, operands) => {
                of_integrand(&operands[0].substitute(name, &self.x()))
            }
            _ => {
                let own = branch_values(formula)
                    .into_iter()
                    .flat_map(|(z, values)| values.iter().map(move |value| z - *value).chain(divisors(z)));
                let inner = formula.operands().into_iter().flat_map(|operand| self.branchings(operand, harmless));
                own.chain(inner).filter(|function| self.moves(function)).collect()
            }
        }
    }
}
