//! The solutions found for a homogeneous equation, with their Wronskian.

use std::collections::{BTreeMap, BTreeSet};

use super::Degeneracy;
use crate::calculus::{Linear, Poly, Scope};
use crate::closed_form::{Scalars, is_zero_throughout};
use crate::error::{Error, Result};
use crate::field::generic;
use crate::formula::{Formula, Function, Node};

/// A determinant of functions takes work that doubles with each further one.
const LARGEST_DETERMINANT: usize = 10;

/// A factor of the Wronskian.
#[derive(Clone)]
pub(super) enum Block {
    Known(Formula),
    /// The Wronskian of these functions, which is computed only if it is needed.
    Of(Vec<Formula>),
}

#[derive(Clone, Default)]
pub(super) struct Space {
    pub(super) basis: Vec<Formula>,
    /// It holds for a full basis only.
    pub(super) wronskian: Vec<Block>,
    pub(super) degenerate: Vec<Degeneracy>,
    pub(super) liouvillian: Option<bool>,
    pub(super) is_cut_short: bool,
}

/// Whether a formula is built by roots, exponentials and integrals.
pub(super) fn is_liouvillian(formula: &Formula, variable: &str) -> bool {
    !formula.any(
        &|part| matches!(part.node(), Node::Call(function, _) if !function.is_liouvillian() && part.contains(variable)),
    )
}

/// Whether a formula divides by constants that were taken for independent, and cancel.
pub(super) fn divides_by_zero(formula: &Formula, variable: &str) -> bool {
    formula.is_undefined()
        || formula.any(&|part| {
            let Node::Power(base, exponent) = part.node() else { return false };
            let has_constant = base.any(&|inner| matches!(inner.node(), Node::Call(..) | Node::Constant(_)));
            let is_divisor = exponent.has_minus_sign() && base.terms().len() > 1 && !base.contains(variable);
            is_divisor && has_constant && is_zero_throughout(base, &[])
        })
}

impl Space {
    pub(super) fn of(basis: Vec<Formula>) -> Self {
        Self { wronskian: vec![Block::Of(basis.clone())], basis, ..Self::default() }
    }

    pub(super) fn has_integral(&self) -> bool {
        self.basis.iter().any(Formula::has_integral)
    }

    /// A search that is refused leaves the rest of the answer standing.
    pub(super) fn attempt<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error) if error.is_refusal() => {
                self.is_cut_short = true;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Notes that the basis degenerates where a constant factor of this formula has a zero or a pole.
    pub(super) fn degenerates_with(&mut self, formula: &Formula, variable: &str) {
        for (base, _) in formula.factors().iter().map(Formula::base_and_exponent) {
            if base.contains(variable) || base.symbols().is_empty() {
                continue;
            }
            match (base.node(), base.argument_of(&[Function::Gamma])) {
                (_, Some(argument)) => self.degenerates_at_integer(argument),
                (Node::Product(_) | Node::Power(..), _) => self.degenerates_with(&base, variable),
                _ => self.degenerate.push(Degeneracy::Zero(base.split_content().1.unsigned())),
            }
        }
    }

    pub(super) fn degenerates_with_discriminant<K: Scalars>(&mut self, scope: &Scope<'_, K>, p: &Poly<K>) {
        if p.to_rational().is_none() && p.deg() > 1 {
            let discriminant = generic::resultant(scope.field(), p.coefficients(), p.derivative().coefficients());
            self.degenerates_with(&scope.factored(&discriminant), scope.variable);
        }
    }

    pub(super) fn degenerates_at_integer(&mut self, formula: &Formula) {
        let expanded = formula.expand();
        let rest = Formula::sum(expanded.terms().iter().filter(|term| term.to_integer().is_none()).cloned());
        if !rest.symbols().is_empty() {
            self.degenerate.push(Degeneracy::Integer(rest.simplified().unsigned()));
        }
    }

    /// Notes the lower parameters of the hypergeometric series in a formula.
    pub(super) fn degenerates_with_series(&mut self, formula: &Formula) {
        for call in formula.parts(&|part| matches!(part.node(), Node::Call(Function::Hyper(_), _))) {
            if let Node::Call(Function::Hyper(upper), arguments) = call.node() {
                arguments[*upper..arguments.len() - 1].iter().for_each(|lower| self.degenerates_at_integer(lower));
            }
        }
    }

    /// Each condition once.
    pub(super) fn conditions(&self) -> Vec<Degeneracy> {
        BTreeSet::from_iter(self.degenerate.iter().cloned()).into_iter().collect()
    }

    /// Takes over what is known of a space that this one builds on.
    pub(super) fn note(&mut self, other: &Self) {
        self.degenerate.extend_from_slice(&other.degenerate);
        self.is_cut_short |= other.is_cut_short;
    }

    pub(super) fn wronskian<K: Scalars>(&self, scope: &Scope<'_, K>) -> Result<Formula> {
        let of_block = |block: &Block| match block {
            Block::Known(wronskian) => Ok(wronskian.clone()),
            Block::Of(functions) => {
                let determinant = scope.written(&minors(scope, functions, functions.len())?[0]);
                Ok(if determinant.terms().len() > 1 { determinant.simplified() } else { determinant })
            }
        };
        self.wronskian.iter().map(of_block).collect::<Result<Vec<_>>>().map(Formula::product)
    }
}

/// The Wronskians of all choices of `size` functions, in the order of the binary numbers that mark them.
pub(super) fn minors<K: Scalars>(scope: &Scope<'_, K>, functions: &[Formula], size: usize) -> Result<Vec<Linear<K>>> {
    if functions.len() > LARGEST_DETERMINANT {
        return Err(Error::unsupported(format!(
            "a Wronskian exceeds the fixed limit of {LARGEST_DETERMINANT} functions"
        )));
    }
    let mut minors = BTreeMap::from([(0u32, scope.linear(&1.into())?)]);
    let mut row = functions.to_vec();
    for level in 0..size {
        if level > 0 {
            row = row.iter().map(|f| Ok(scope.tidy(&f.derivative(scope.variable)?))).collect::<Result<_>>()?;
        }
        let mut larger = BTreeMap::new();
        for (column, function) in row.iter().enumerate() {
            let entries = [scope.linear(function)?, scope.linear(&-function)?];
            for (chosen, minor) in minors.iter().filter(|(chosen, _)| *chosen >> column & 1 == 0) {
                let entry = &entries[(chosen >> column).count_ones() as usize % 2];
                larger.entry(chosen | 1 << column).or_insert_with(Linear::zero).add(scope.times(minor, entry)?);
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().collect())
}
