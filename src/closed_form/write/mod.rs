//! From the solver's sequences to the formulas that a person would write.

mod bounds;
mod polar;
mod roots;
mod sums;
mod term;

use super::constants::Meanings;
use super::search::Listed;
use super::terms::{Germ, Piece, Scalars, Traces};
use crate::error::{ErrorKind, Result};
use crate::field::Field;
use crate::formula::shortest;
use crate::formula::{Evaluator, Formula, Function, fresh_name};
use crate::tower::Extension;

/// What the formulas of one problem share.
#[derive(Clone)]
pub(super) struct Writer<'a> {
    pub(super) variable: &'a str,
    /// The names of the field's generators, and any others that a bound name must avoid.
    pub(super) taken: &'a [String],
    pub(super) meanings: &'a Meanings,
    /// The first index at which the formula is wanted.
    pub(super) first: i64,
    /// Whether a product over a quadratic is written with the Pochhammer symbols of its roots.
    pub(super) splits_quadratics: bool,
}

/// A formula, and the parts that it is made from, in which the algebraic numbers are still exact.
pub(super) struct Written<K: Field> {
    pub(super) formula: Formula,
    parts: Vec<Part<K>>,
}

/// The formula of a piece in the generator of its field, for the indices in one residue class.
struct Part<K: Field> {
    body: Formula,
    field: Extension<K>,
    evaluator: Evaluator<Extension<K>>,
    period: i64,
    residue: i64,
}

/// The shortest of a formula, its expansion, and that with `n` in front.
pub(super) fn collected(formula: &Formula, n: &Formula) -> Formula {
    let expanded = formula.expand();
    let has_factor = |term: &Formula| {
        term.factors()
            .iter()
            .map(Formula::base_and_exponent)
            .any(|(base, count)| base == *n && count.to_integer() > Some(0))
    };
    let over_n = || Formula::sum(expanded.terms().iter().map(|term| term / n));
    let factored = expanded.terms().iter().all(has_factor).then(|| over_n() * n);
    shortest([formula.clone(), expanded].into_iter().chain(factored))
}

/// The formula at `variable + offset`, with its polynomials multiplied out where that is shorter.
pub(super) fn shifted(formula: &Formula, variable: &str, offset: i64) -> Formula {
    fn tidied(formula: &Formula) -> Formula {
        match formula.terms() {
            [_, _, ..] if formula.has_integer_coefficients() => shortest([formula.clone(), formula.expand()]),
            _ => formula.map(&mut tidied),
        }
    }
    if offset == 0 { formula.clone() } else { tidied(&formula.shift(variable, offset)) }
}

/// The factors without a name, and those with it.
fn split_constant(formula: &Formula, name: &str) -> [Formula; 2] {
    let (moving, fixed): (Vec<_>, Vec<_>) = formula.factors().iter().cloned().partition(|factor| factor.contains(name));
    [fixed, moving].map(Formula::product)
}

/// A multiple of a nonzero formula that has no constant factor.
pub(super) fn without_constant(formula: &Formula, variable: &str) -> Formula {
    let [_, moving] = split_constant(formula, variable);
    let is_shared = |factor: &&Formula| moving.terms().iter().all(|term| term.factors().contains(factor));
    let shared = Formula::product(moving.terms()[0].factors().iter().filter(is_shared).cloned());
    let [constant, _] = split_constant(&shared, variable);
    let primitive = Formula::sum(moving.terms().iter().map(|term| term / &constant)).split_content().1;
    shortest([primitive.clone(), -primitive])
}

/// The formula plus that multiple of `free` which cancels one of its terms, if that is shorter.
pub(super) fn reduced_by(formula: Formula, free: &Formula) -> Formula {
    let pairs = formula.terms().iter().flat_map(|own| free.terms().iter().map(move |other| own / other));
    let reduced: Vec<_> =
        pairs.filter(|ratio| ratio.to_number().is_some()).map(|ratio| &formula - ratio * free).collect();
    shortest([formula].into_iter().chain(reduced))
}

/// The sum of a formula in `index`, which is raised by that one of the `offsets` that makes it shortest.
pub(super) fn summed(body: &Formula, index: &str, first: i64, last: &Formula, offsets: &[i64]) -> Formula {
    shortest(offsets.iter().map(|offset| {
        let [fixed, moving] = split_constant(&shifted(body, index, -offset), index);
        fixed * moving.summed(index, first + offset, last + *offset)
    }))
}

impl<K: Scalars> Part<K> {
    fn value(&self, variable: &str, n: i64) -> Result<Option<crate::poly::Polynomial<K>>> {
        if n.rem_euclid(self.period) != self.residue {
            return Ok(Some(self.field.zero()));
        }
        match self.evaluator.at(&self.body, variable, n.div_euclid(self.period)) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
            value => value.map(Some),
        }
    }
}

impl<K: Scalars> Written<K> {
    /// The exact value of the formula; `None` where it is undefined.
    pub(super) fn value(&self, k: &K, variable: &str, n: i64) -> Result<Option<K::Element>> {
        let mut sum = k.zero();
        for part in &self.parts {
            let Some(value) = part.value(variable, n)? else { return Ok(None) };
            sum = k.add(&sum, &part.field.trace(&value));
        }
        Ok(Some(sum))
    }

    /// Numbers that all satisfy the recurrence if the formula does, and for a set of conjugates if all those do.
    pub(super) fn coordinates(
        &self,
        k: &K,
        variable: &str,
        n: i64,
        of_conjugates: bool,
    ) -> Result<Option<Vec<K::Element>>> {
        match &self.parts[..] {
            [part] if of_conjugates => Ok(part
                .value(variable, n)?
                .map(|value| (0..part.field.degree()).map(|i| value.coefficient(i)).collect())),
            _ => Ok(self.value(k, variable, n)?.map(|value| vec![value])),
        }
    }
}

impl Writer<'_> {
    pub(super) fn n(&self) -> Formula {
        Formula::symbol(self.variable)
    }

    /// A name to bind, other than those in use.
    pub(super) fn bound_name(&self, wishes: &[&str], used: &[&str]) -> String {
        fresh_name(wishes, &|name| {
            name == self.variable || used.contains(&name) || self.taken.iter().any(|own| own == name)
        })
    }

    fn part<K: Scalars>(&self, piece: &Piece<K>, period: usize, residue: usize) -> Result<Part<K>> {
        let body = Writer { splits_quadratics: false, ..self.clone() }.nested(piece)?;
        let evaluator = Evaluator::new(piece.field(), &piece.lattice.limits);
        Ok(Part { body, field: piece.field().clone(), evaluator, period: period as i64, residue: residue as i64 })
    }

    /// The sum of the traces as a formula in the variable. Adds their parts, as those of one residue class.
    fn traces<K: Scalars>(
        &self,
        traces: &Traces<K>,
        period: usize,
        residue: usize,
        parts: &mut Vec<Part<K>>,
    ) -> Result<Formula> {
        let writer = Writer { first: -(residue as i64 - self.first).div_euclid(period as i64), ..self.clone() };
        let mut terms = Vec::new();
        for piece in &traces.descended()?.pieces {
            parts.push(writer.part(piece, period, residue)?);
            terms.push(writer.trace(piece)?);
        }
        let sum = Formula::sum(terms).with_common_denominator();
        Ok(sum.substitute(self.variable, &((self.n() - residue as i64) / period as i64)))
    }

    pub(super) fn germ<K: Scalars>(&self, germ: &Germ<K>) -> Result<Written<K>> {
        let mut parts = Vec::new();
        let mut formula = self.traces(&germ.plain, 1, 0, &mut parts)?;
        if !germ.sections.is_empty() {
            let mut cases = vec![self.n()];
            for (residue, section) in germ.sections.iter().enumerate() {
                cases.push(self.traces(section, germ.sections.len(), residue, &mut parts)?);
            }
            formula = formula + Function::Cases.of(cases);
        }
        Ok(Written { formula, parts })
    }

    /// The formulas of members of a basis, without constant factors, and what they are made from.
    pub(super) fn listed<K: Scalars>(&self, listed: &Listed<K>) -> Result<(Vec<Formula>, Written<K>)> {
        let (formulas, written) = match listed {
            Listed::Alone(germ) => self.germ(germ).map(|written| (vec![written.formula.clone()], written))?,
            Listed::Conjugates(piece) => {
                let part = self.part(piece, 1, 0)?;
                (self.conjugates(piece)?, Written { formula: part.body.clone(), parts: vec![part] })
            }
        };
        Ok((formulas.iter().map(|formula| without_constant(formula, self.variable)).collect(), written))
    }
}
