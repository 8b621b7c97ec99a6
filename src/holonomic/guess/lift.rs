//! From an equation modulo one prime to the equation itself, which is checked on all the terms.

use std::sync::atomic::{AtomicIsize, Ordering};

use super::super::approximants::{Relation, Table};
use super::evidence::Evidence;
use super::search::{Finding, Search, Stage, member_of, search};
use super::terms::Terms;
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, PrimeField, Reduction};
use crate::integer::Int;
use crate::matrix::modular::{from_integers, image_of};
use crate::modular::{Lift, Lifted};
use crate::poly::Polynomial;

/// Only data that is made for it fails with a prime, so a few tries are enough.
const PRIMES_TO_TRY: usize = 32;

type Solver<'a, F> = &'a mut dyn FnMut(&Table<F>, &Stage) -> Option<Relation<F>>;

/// The equation that the stages lead to.
fn follow<F: Field>(terms: &Terms<F>, stages: &[Stage], solve: Solver<'_, F>, limits: &Limits) -> Option<Relation<F>> {
    let mut equation: Option<Relation<F>> = None;
    for stage in stages {
        let longer = equation.map(|known| terms.continued(&known, stage.ansatz.length, limits)).transpose().ok()?;
        let terms = Some(longer.as_ref().unwrap_or(terms)).filter(|terms| terms.values.len() >= stage.ansatz.length)?;
        equation = Some(terms.normalized(stage.ansatz.restored(solve(&terms.table(&stage.ansatz), stage)?)));
    }
    equation
}

/// Over Q the primes are those of the vector kernels.
fn reduction<K: Field>(k: &K, attempt: usize) -> Option<Reduction<K::Element>> {
    if !k.is_rationals() {
        return k.reduction(attempt);
    }
    let (k, prime) = (k.clone(), PrimeField::for_transforms().nth(attempt)?);
    Some(Reduction::new(prime, move |a| residue(&k, &prime, a)))
}

/// Of a rational number.
fn residue<K: Field>(k: &K, prime: &PrimeField, a: &K::Element) -> Option<u64> {
    let [above, below] = k.flat_view()?.split_rational(a)?.map(|part| prime.residue(&part));
    if below == 1 { Some(above) } else { prime.div(&above, &below) }
}

/// Searches modulo a prime, or in the field itself if it has no map to one.
pub(super) fn solve<K: Field>(terms: &Terms<K>, evidence: &Evidence, limits: &Limits) -> Result<Search<K>> {
    let k = &terms.field;
    for attempt in 0..PRIMES_TO_TRY {
        let Some(reduction) = reduction(k, attempt) else { return search(terms, evidence, limits) };
        // A term that vanishes there alone would look like a pattern.
        let faithful = |a: &K::Element| reduction.apply(a).filter(|image| *image != 0 || k.is_zero(a));
        let Some(image) = terms.image(&reduction.target(), usize::MAX, &faithful) else { continue };
        let Search { finding, excluded, is_cut_short } = search(&image, evidence, limits)?;
        let Some(finding) = finding else { return Ok(Search { finding: None, excluded, is_cut_short }) };
        let is_right = |equation: &Relation<K>| terms.failures(equation) == finding.failures;
        let equation = match k.is_rationals() {
            true => from_primes(terms, &finding, &is_right, limits),
            false => by_elimination(terms, &image, &finding.stages, limits).filter(is_right),
        };
        if let Some(equation) = equation {
            let Finding { stages, failures, needed, spare, .. } = finding;
            let finding = Some(Finding { stages, equation, failures, needed, spare });
            return Ok(Search { finding, excluded, is_cut_short });
        }
    }
    Err(Error::unsupported(format!("the terms look different modulo each of {PRIMES_TO_TRY} primes than they are")))
}

/// The modular relations tell which unknowns and which equations the systems over the field itself need.
fn by_elimination<K: Field>(
    terms: &Terms<K>,
    image: &Terms<PrimeField>,
    stages: &[Stage],
    limits: &Limits,
) -> Option<Relation<K>> {
    let mut patterns = Vec::new();
    let mut note = |table: &Table<PrimeField>, stage: &Stage| {
        member_of(table, stage).inspect(|own| patterns.push((own.clone(), table.independent_equations(own))))
    };
    follow(image, stages, &mut note, limits)?;
    let mut patterns = patterns.iter();
    let mut solve =
        |table: &Table<K>, _: &Stage| patterns.next().and_then(|(own, rows)| table.relation_like(own, rows));
    follow(terms, stages, &mut solve, limits)
}

/// `None` if the relation was one of the first prime alone.
fn from_primes<K: Field>(
    terms: &Terms<K>,
    finding: &Finding<PrimeField>,
    is_right: &dyn Fn(&Relation<K>) -> bool,
    limits: &Limits,
) -> Option<Relation<K>> {
    let (k, stages) = (&terms.field, &finding.stages);
    let used = stages.iter().map(|stage| stage.ansatz.length).max()?;
    let shape =
        |equation: &Relation<PrimeField>| (equation.len(), Vec::from_iter(equation.iter().map(Polynomial::len)));
    // Primes without the relation use up the credit. An image of the greatest shape, an error, then ends the lift.
    let credit = AtomicIsize::new(PRIMES_TO_TRY as isize);
    let image = |prime: &PrimeField, _: &[u64]| {
        let equation = follow(&terms.image(prime, used, &|a| residue(k, prime, a))?, stages, &mut member_of, limits);
        match equation.filter(|equation| shape(equation) >= shape(&finding.equation)) {
            Some(equation) => Some(image_of(Ok(equation.len()), equation)),
            None => (credit.fetch_sub(1, Ordering::Relaxed) <= 0).then(|| image_of(Err(()), Vec::new())),
        }
    };
    let mut refuted = None;
    Lift { least_bits: 0, is_heavy: used > 100 }.run(&[], &image, |lifted: &mut Lifted<Int, Result<usize, ()>>| {
        if lifted.shape().is_err() {
            return Some(None);
        }
        let (numerators, _) = lifted.residues().fractions(0..lifted.residues().values().len())?;
        let equation = terms.normalized(from_integers(k, lifted.split(numerators)));
        if refuted.as_ref() == Some(&equation) {
            return Some(None);
        }
        if is_right(&equation) {
            return Some(Some(equation));
        }
        refuted = Some(equation);
        None
    })
}
