//! What can be done for sides that lie outside the class.

use super::super::formulas::Sequences;
use super::operator::vanishes_at_integers;
use super::{Comparison, Domain, Proof, Prover, unless_refused};
use crate::calculus::{Scale, Site};
use crate::closed_form::Scalars;
use crate::control::Limit;
use crate::error::Result;
use crate::formula::{Formula, Function, Node};

/// Without an operator, so many terms or coefficients are searched for a counterexample.
const TERMS_TO_TRY: i64 = 40;
const COEFFICIENTS_TO_TRY: i64 = 10;

impl<K: Scalars> Prover<'_, K> {
    /// A search for a counterexample alone.
    pub(super) fn by_first_values(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let mut proof = Proof::default();
        if let Domain::Integers(start) = *self.domain {
            let lowered = |limits: crate::Limits, (limit, most): (Limit, u64)| {
                limits.with(limit, self.limits.get(limit).min(most))
            };
            let limits =
                [(Limit::Bits, 1 << 16), (Limit::Terms, 1 << 14)].into_iter().fold(self.limits.clone(), lowered);
            let (builder, lifted) = Sequences::new(self.field, sides, self.variable, None, &limits)?;
            let has_symbols = sides.iter().any(|side| side.symbols().len() > 1);
            let mut values = Vec::new();
            for n in start..start + if has_symbols { COEFFICIENTS_TO_TRY } else { TERMS_TO_TRY } {
                let Ok(pair) = Self::direct_terms(&builder, &lifted, n..n + 1, &mut proof) else { break };
                values.extend(pair);
            }
            return Ok(self.judged(proof, &builder.built(()), values));
        }
        // The expansion of an integral may lack its constant.
        if sides.iter().any(|side| side.any(&|part| matches!(part.node(), Node::Bound(..)))) {
            return Ok(proof);
        }
        let site = Site { scope: self.scope, point: 0.into(), side: 1, depth: COEFFICIENTS_TO_TRY };
        let Some((left, right)) = site.germ(&sides[0]).zip(site.germ(&sides[1])) else { return Ok(proof) };
        let scales: std::collections::BTreeSet<_> = left.terms.keys().chain(right.terms.keys()).collect();
        let is_known = |scale: &&Scale| left.knows(scale) && right.knows(scale);
        for scale in scales.into_iter().filter(|_| left.has_one_class() && right.has_one_class()).take_while(is_known) {
            let (x, sides) = (self.scope.x(), [left.coefficient(scale), right.coefficient(scale)]);
            let difference = &sides[0] - &sides[1];
            let Some(vanishes) = self.scope.vanishes(&difference) else { break };
            if !vanishes && !vanishes_at_integers(&difference) {
                let place = x.pow(scale.exponent()) * Formula::log(x).pow(scale.logarithms);
                return Ok(Proof {
                    holds: Some(false),
                    point: Some(0.into()),
                    counterexample: Some(Comparison { place, sides }),
                    ..proof
                });
            }
        }
        Ok(proof)
    }

    pub(super) fn without_denominators(&self, sides: &[Formula; 2]) -> Result<Option<Proof>> {
        let [[a, b], [c, d]] = sides.each_ref().map(|side| fraction(side, self.variable));
        let (denominator, cleared) = (&b * &d, [a * d, c * b]);
        if denominator.is_one() || self.by_operator(&[denominator, 0.into()])?.holds != Some(false) {
            return Ok(None);
        }
        let proof = self.by_operator(&cleared)?;
        if let (Domain::Integers(_), Some(n)) =
            (self.domain, proof.counterexample.as_ref().and_then(|at| at.place.to_integer()))
        {
            // A denominator may vanish just there.
            let from_there = Prover { domain: &Domain::Integers(n), ..*self };
            return Ok(
                Some(unless_refused(from_there.by_first_values(sides))?).filter(|direct| direct.holds == Some(false))
            );
        }
        Ok(Some(Proof { cleared: Some(cleared), ..proof }))
    }
}

/// The numerator and the denominator, with a tangent as a quotient.
fn fraction(formula: &Formula, variable: &str) -> [Formula; 2] {
    let parts = formula.operands().into_iter().map(|operand| fraction(operand, variable));
    let whole = || [formula.clone(), 1.into()];
    match formula.node() {
        _ if !formula.contains(variable) => whole(),
        Node::Sum(_) => parts
            .reduce(|[a, b], [c, d]| if b == d { [a + c, b] } else { [a * &d + c * &b, b * d] })
            .unwrap_or_else(whole),
        Node::Product(_) => parts.reduce(|[a, b], [c, d]| [a * c, b * d]).unwrap_or_else(whole),
        // The reciprocal of a factorial may be 0.
        Node::Power(base, _) if base.argument_of(&[Function::Factorial, Function::Gamma]).is_some() => whole(),
        Node::Power(base, exponent) if let Some(count) = exponent.to_integer() => {
            let [above, below] = fraction(base, variable).map(|part| part.pow(count.abs()));
            if count < 0 { [below, above] } else { [above, below] }
        }
        Node::Call(Function::Tan, z) => [Function::Sin, Function::Cos].map(|function| function.of(z.clone())),
        Node::Call(Function::Tanh, z) => [Function::Sinh, Function::Cosh].map(|function| function.of(z.clone())),
        _ => whole(),
    }
}
