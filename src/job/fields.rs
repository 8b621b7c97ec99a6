//! Choosing the field at run time, and saying what a generic answer assumes.

use std::collections::BTreeSet;

use super::Locate;
use super::report::Report;
use super::session::Session;
use crate::error::{Error, Result};
use crate::syntax::Formula;
use crate::{Extension, Factorization, Field, IntegerRoots, Tower};

pub(super) use crate::CompactRationals as Ground;

/// Above an algebraic number, each further parameter is one more storey of dense polynomials.
const MOST_PARAMETERS: usize = 24;

/// A field that the commands run over.
pub(super) trait Scalars: IntegerRoots + Factorization {
    /// Work on parameters is compiled for the tower only, which keeps the build short.
    const IS_TOWER: bool = false;

    /// The irreducible polynomials in the parameters that occur in `a`.
    fn conditions(&self, a: &Self::Element) -> Vec<String>;
}

impl Scalars for Ground {
    fn conditions(&self, _: &Self::Element) -> Vec<String> {
        Vec::new()
    }
}

impl Scalars for Tower<Ground> {
    const IS_TOWER: bool = true;

    fn conditions(&self, a: &Self::Element) -> Vec<String> {
        /// Larger elements are listed whole rather than factored.
        const FACTORING_BITS: u64 = 20_000;
        let factors = (self.size(a) < FACTORING_BITS).then(|| self.symbolic_factors(a).ok()).flatten();
        factors.unwrap_or_else(|| vec![a.clone()]).iter().map(|factor| self.format(factor)).collect()
    }
}

/// Work that can run over any of the fields.
pub(super) trait OverField {
    fn run<K: Scalars>(self, k: &K) -> Result<Report>;
}

/// Runs the work over the tower, or over Q itself, which is faster, if the tower is no more than that.
pub(super) fn run_over(tower: &Tower<Ground>, work: impl OverField) -> Result<Report> {
    if tower.generators().is_empty() { work.run(&Ground) } else { work.run(tower) }
}

/// Q with the session's extensions and the given parameters.
pub(super) fn tower(session: &Session<'_>, parameters: impl IntoIterator<Item = String>) -> Result<Tower<Ground>> {
    let mut parameters: BTreeSet<_> = parameters.into_iter().collect();
    let mut tower = Tower::new(Ground);
    let mut symbols = Vec::new();
    let mut add_symbols = |tower: Tower<Ground>, names: &BTreeSet<String>| {
        let known: Vec<_> = tower.generators().into_iter().map(|(name, _)| name).collect();
        let new: Vec<_> = names.iter().filter(|name| !known.contains(name)).cloned().collect();
        if symbols.len() + new.len() > MOST_PARAMETERS {
            return Err(Error::unsupported(format!(
                "the input exceeds the fixed limit of {MOST_PARAMETERS} parameters"
            )));
        }
        symbols.extend_from_slice(&new);
        Ok(new.iter().fold(tower, |tower, name| tower.with_symbol(name)))
    };
    for (name, text) in session.extensions() {
        let formula = Formula::read(text, Some(name), &[], session.limits()).within(text)?;
        tower = add_symbols(tower, &formula.parameters().into_iter().collect())?;
        let minimal = formula.polynomial(&tower).within(text)?;
        session.limits().check(crate::Limit::Order, minimal.degree().unwrap_or(0), "the degree of the extension")?;
        tower = Extension::new(&minimal, name)?.into();
        parameters.remove(name);
    }
    tower = add_symbols(tower, &parameters)?;
    session.set_parameters(symbols);
    Ok(tower)
}

/// The operator in an answer would be ambiguous.
pub(super) fn require_no_generator(names: &[String], generator: &str) -> Result<()> {
    match names.iter().any(|name| name == generator) {
        true => Err(Error::invalid(format!("{generator} stands for the operator; give the parameter another name"))),
        false => Ok(()),
    }
}
