//! Choosing the field at run time, and saying what a generic answer assumes.

use std::collections::BTreeSet;

use indicial::syntax::Formula;
use indicial::{Extension, Factorization, Field, IntegerRoots, Tower};

use crate::failure::{Failure, Locate};
use crate::report::Report;
use crate::session::Session;

#[cfg(feature = "gmp")]
pub use indicial::GmpRationals as Ground;
#[cfg(not(feature = "gmp"))]
pub use indicial::Rationals as Ground;

/// Each further parameter makes the dense representation deeper and slower.
const MOST_PARAMETERS: usize = 24;

/// A field that the commands run over.
pub trait Scalars: IntegerRoots + Factorization {
    /// Work that adjoins roots is compiled for the tower only, which keeps the build short.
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
pub trait Job {
    fn run<K: Scalars>(self, k: &K) -> Result<Report, Failure>;
}

/// Runs the job over the tower, or over Q itself, which is faster, if the tower is no more than that.
pub fn run_over(tower: &Tower<Ground>, job: impl Job) -> Result<Report, Failure> {
    if tower.generators().is_empty() { job.run(&Ground) } else { job.run(tower) }
}

/// Q with the session's extensions and the given parameters.
pub fn tower(session: &Session<'_>, parameters: impl IntoIterator<Item = String>) -> Result<Tower<Ground>, Failure> {
    let mut parameters: BTreeSet<_> = parameters.into_iter().collect();
    let mut tower = Tower::new(Ground);
    let mut symbols = Vec::new();
    let mut add_symbols = |tower: Tower<Ground>, names: &BTreeSet<String>| {
        let known: Vec<_> = tower.generators().into_iter().map(|(name, _)| name).collect();
        let new: Vec<_> = names.iter().filter(|name| !known.contains(name)).cloned().collect();
        if symbols.len() + new.len() > MOST_PARAMETERS {
            return Err(Failure::unsupported(format!(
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
        session.limits().check(indicial::Limit::Order, minimal.degree().unwrap_or(0), "the degree of the extension")?;
        tower = Extension::new(&minimal, name)?.into();
        parameters.remove(name);
    }
    tower = add_symbols(tower, &parameters)?;
    session.set_parameters(symbols);
    Ok(tower)
}

/// The nearest float, if the element is rational.
pub fn to_float<K: Scalars>(k: &K, a: &K::Element) -> Option<f64> {
    let value = k.specialize(a, 0).filter(|value| k.rational(value).as_ref() == Some(a))?;
    num_traits::ToPrimitive::to_f64(&value)
}
