//! The search along the curve of orders and degrees, over a field in which arithmetic is cheap.

use super::super::approximants::{Approximant, Relation, Table};
use super::Excluded;
use super::evidence::{Evidence, LEAST_SPARE};
use super::terms::{Ansatz, Kind, Terms};
use crate::control::{Budget, Limit, Limits, announce};
use crate::error::Result;
use crate::field::Field;
use crate::sorting::sort_by_key;
use crate::tower::nested;

/// Every order up to this one is tried, and later only the highest for each degree.
const ALL_ORDERS: usize = 32;
/// Longer data is first tried in part, with this many terms and twice as many.
const FIRST_PART: usize = 512;
/// About this many products modulo a prime are one unit of effort.
const PRODUCTS_PER_EFFORT: u64 = 1 << 17;
/// So many equations are kept beyond those that fix a relation, to see that it exists modulo another prime too.
pub(super) const MARGIN: usize = 2;

/// A system, and the member of its basis that is the equation.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub(super) ansatz: Ansatz,
    pub(super) member: usize,
}

pub(super) struct Finding<F: Field> {
    /// The way to the equation. If there are two stages, the first gives the further terms that the second needs.
    pub(super) stages: Vec<Stage>,
    pub(super) equation: Relation<F>,
    pub(super) failures: Vec<usize>,
    /// How many terms it was fitted to.
    pub(super) needed: usize,
    pub(super) spare: usize,
}

pub(super) struct Search<F: Field> {
    pub(super) finding: Option<Finding<F>>,
    pub(super) excluded: Vec<Excluded>,
    pub(super) is_cut_short: bool,
}

/// The pairs of an order and a number of terms, the cheapest first.
fn schedule(count: usize) -> Vec<[usize; 2]> {
    let parts = std::iter::successors(Some(FIRST_PART), |length| Some(2 * length));
    let mut pairs = Vec::new();
    for length in parts.take_while(|length| 3 * length < 2 * count).chain([count]) {
        let degrees = |order: usize| (length + 1).saturating_sub(order + LEAST_SPARE) / (order + 1);
        let orders = (1..).take_while(|&order| degrees(order) > 0);
        let corners = orders.filter(|&order| order <= ALL_ORDERS || degrees(order + 1) < degrees(order));
        pairs.extend(corners.map(|order| [order, length]));
    }
    sort_by_key(&mut pairs, |&[order, length]| products(order, length));
    pairs
}

fn products(order: usize, length: usize) -> u64 {
    (order as u64 + 1).saturating_mul((length as u64).pow(2) / 2)
}

pub(super) fn search<F: Field>(terms: &Terms<F>, evidence: &Evidence, limits: &Limits) -> Result<Search<F>> {
    let mut search = Search { finding: None, excluded: Vec::new(), is_cut_short: false };
    let (mut budget, mut highest) = (Budget::new(limits), usize::MAX);
    'search: for [order, length] in schedule(terms.values.len()) {
        if order > highest {
            continue;
        }
        let ansatzes = terms.ansatzes(order, length);
        let effort = products(order, length).saturating_mul(ansatzes.len() as u64) / PRODUCTS_PER_EFFORT;
        if order as u64 > limits.get(Limit::Order) || budget.spend(effort).is_err() {
            search.is_cut_short = true;
            continue;
        }
        announce(&|| format!("order {order} on {length} terms"));
        for ansatz in ansatzes {
            let basis = terms.table(&ansatz).approximants(false);
            if ansatz.skipped == 0 && ansatz.weight == 0 {
                let degree = basis.iter().map(|member| member.degree).min().and_then(|least| least.checked_sub(1));
                search.excluded.extend(degree.map(|degree| Excluded { order, degree }));
            }
            let Some(next) = candidate(terms, &ansatz, &basis, evidence) else { continue };
            if search.finding.as_ref().is_some_and(|known| !outdoes(terms, &next, known, limits)) {
                continue;
            }
            // With a period above the order, a relation that fits some classes of indices passes all their later terms.
            let reach = 2 * order + 8;
            let is_firm = search.finding.insert(next).spare > reach;
            if is_firm {
                break 'search;
            }
            highest = 2 * reach;
        }
    }
    if let Some(finding) = &mut search.finding {
        search.is_cut_short = false;
        lower(terms, finding, limits)?;
    }
    Ok(search)
}

/// Whether a finding has more support than the known one, and continues the terms in a way that this one forbids.
fn outdoes<F: Field>(terms: &Terms<F>, next: &Finding<F>, known: &Finding<F>, limits: &Limits) -> bool {
    let count = terms.values.len() + 4 * next.equation.len();
    let is_forbidden = |longer: Terms<F>| longer.failures(&known.equation).len() > known.failures.len();
    // A high order meets a wrong term only once, which gains it spare equations, and then carries the fault on. So it
    // may fail at the start alone.
    let is_clean = next.failures.iter().copied().eq(0..next.failures.len());
    is_clean && next.spare > known.spare && terms.continued(&next.equation, count, limits).is_ok_and(is_forbidden)
}

/// The member that has stood longest, and its system without the terms that it does not need.
fn best_stage<F: Field>(ansatz: &Ansatz, basis: &[Approximant<F>]) -> Option<Stage> {
    let rank = |&i: &usize| (basis[i].needed(), basis[i].degree);
    let member = (0..basis.len()).filter(|&i| basis[i].needed() > 0).min_by_key(rank)?;
    let length = ansatz.length.checked_sub(basis[member].run().checked_sub(MARGIN)?)?;
    Some(Stage { ansatz: Ansatz { length: length.max(ansatz.order + ansatz.skipped + 1), ..*ansatz }, member })
}

/// The relation of a stage in its table.
pub(super) fn member_of<F: Field>(table: &Table<F>, stage: &Stage) -> Option<Relation<F>> {
    let member = table.approximants(true).swap_remove(stage.member);
    (member.run() > 0).then(|| table.relation(&member))
}

fn equation_of<F: Field>(terms: &Terms<F>, stage: &Stage) -> Option<Relation<F>> {
    Some(terms.normalized(stage.ansatz.restored(member_of(&terms.table(&stage.ansatz), stage)?)))
}

/// The best relation of a system, if chance cannot explain it and all the later terms agree.
fn candidate<F: Field>(
    terms: &Terms<F>,
    ansatz: &Ansatz,
    basis: &[Approximant<F>],
    evidence: &Evidence,
) -> Option<Finding<F>> {
    let (stage, count) = (best_stage(ansatz, basis)?, terms.values.len());
    let (run, stride) = (basis[stage.member].run(), basis[stage.member].stride());
    let needed = ansatz.length.saturating_sub(run);
    let is_enough = |predicted: &[usize], has_failures: bool| {
        evidence.is_enough(ansatz.skipped.min(needed)..needed, predicted, stride, has_failures)
    };
    if !is_enough(&Vec::from_iter(needed..ansatz.length), false) {
        return None;
    }
    let equation = equation_of(terms, &stage)?;
    let (failures, predicted) = (terms.failures(&equation), terms.determined(&equation, needed..count));
    (holds_after(terms, &equation, &failures, needed) && is_enough(&predicted, !failures.is_empty())).then(|| Finding {
        stages: vec![stage],
        equation,
        failures,
        needed,
        spare: predicted.len() / stride,
    })
}

/// A recurrence may fail among the terms that it was fitted to, since a factor that it has lost vanished there.
fn holds_after<F: Field>(terms: &Terms<F>, equation: &Relation<F>, failures: &[usize], needed: usize) -> bool {
    failures.last().is_none_or(|last| terms.is_recurrence() && last + equation.len() <= needed)
}

/// Replaces an equation by a right factor that the terms satisfy too. The equation continues the terms, until other left
/// multiples of that factor show beside it.
fn lower<F: Field>(terms: &Terms<F>, finding: &mut Finding<F>, limits: &Limits) -> Result<()> {
    let (count, first) = (terms.values.len(), finding.stages[0]);
    let order = finding.equation.len() - 1;
    let skipped = finding.failures.last().map_or(0, |last| last + 1);
    let wanted = match terms.kind {
        _ if order < 2 => return Ok(()),
        // A multiple of an algebraic equation has no lower degree, so it is met only if the factor's order was left out.
        Kind::Algebraic if order <= ALL_ORDERS => return Ok(()),
        Kind::Algebraic => count,
        _ => skipped + 2 * first.ansatz.length + 8 * order,
    };
    let longer = terms.continued(&finding.equation, wanted, limits)?;
    let ansatz = Ansatz { order, length: wanted.min(longer.values.len()), skipped, ..first.ansatz };
    let divisor = longer.table(&ansatz).common_divisor(&terms.algebra(), &|own| ansatz.restored(own), limits)?;
    let Some(divisor) = divisor.map(|divisor| terms.normalized(divisor)) else { return Ok(()) };
    let failures = longer.failures(&divisor);
    if divisor.len() > order || !holds_after(terms, &divisor, &failures, finding.needed) {
        return Ok(());
    }
    let skipped = failures.last().map_or(0, |last| last + 1);
    let unknowns = divisor.len() * (nested::inner_length(&divisor) + 1);
    for length in [1, 2, 4].map(|factor| skipped + factor * unknowns + 4 * MARGIN) {
        let longer = longer.continued(&finding.equation, length, limits)?;
        let weight = if matches!(terms.kind, Kind::Algebraic) { first.ansatz.weight } else { 0 };
        let ansatz = Ansatz { order: divisor.len() - 1, length: length.min(longer.values.len()), skipped, weight };
        let second = best_stage(&ansatz, &longer.table(&ansatz).approximants(false));
        if let Some(second) = second.filter(|second| equation_of(&longer, second).as_ref() == Some(&divisor)) {
            finding.stages = if second.ansatz.length <= count { vec![second] } else { vec![first, second] };
            (finding.equation, finding.failures) = (divisor, failures);
            break;
        }
    }
    Ok(())
}
