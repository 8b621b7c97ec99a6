//! Series solutions: each root of the indicial polynomial adds a free constant and a condition on the earlier ones.

use std::sync::Arc;

use super::stepper::{Candidate, Inducer, Stepper};
use super::{Particular, Solutions, contract};
use crate::basis::CompatibleBasis;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::induction::InducibleOperator;
use crate::ore::OreAlgebra;
use crate::poly::IntegerRoots;
use crate::poly::roots::to_index;
use crate::series::{End, Series};

/// Enough diagonals for the first terms; most recurrences have no more.
const FIRST_DEPTH: usize = 32;

/// All the Laurent solutions that start at `end`, as lazy series.
///
/// Each starts with 1 and is 0 at the valuation of every other; they are sorted in the direction of the series.
/// A particular solution is 0 at all those valuations.
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Differential::new(Rationals), "y'' + y = 0")?;
/// let solutions = solve::laurent(&equation, &Power, End::Ascending, &Limits::default())?;
/// let sine = &solutions.basis[1];
/// assert_eq!((sine.valuation(), sine.coefficients(5)?[4].to_string()), (1, "1/120".into()));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the basis is one-sided or [breaks its contract](super::check_basis), the operator is zero, q is a root of unity,
/// or a limit is passed.
pub fn laurent<K, L, B>(equation: &L, basis: &B, end: End, limits: &Limits) -> Result<Solutions<K, Series<K>>>
where
    K: IntegerRoots,
    L: InducibleOperator<B, Algebra: OreAlgebra<Field = K>>,
    B: CompatibleBasis<L::Algebra>,
{
    if !basis.is_two_sided(equation.algebra()) {
        return Err(Error::undefined(
            "a one-sided basis has power-series and polynomial solutions, but no Laurent solutions",
        ));
    }
    Problem::new(equation, basis, end, Indices::All)?.solve(limits)
}

/// All the ascending solutions without negative indices, in the normal form of [`laurent`]. Any basis will do.
///
/// ```
/// use indicial::prelude::*;
///
/// let doubling = Equation::parse(&Shift::new(Rationals), "a(n+1) = 2*a(n)")?;
/// let solutions = solve::power_series(&doubling, &Binomial, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(3)?, vec![Rationals.one(); 3]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the basis [breaks its contract](super::check_basis), the operator is zero, q is a root of unity,
/// or a limit is passed.
pub fn power_series<K, L, B>(equation: &L, basis: &B, limits: &Limits) -> Result<Solutions<K, Series<K>>>
where
    K: IntegerRoots,
    L: InducibleOperator<B, Algebra: OreAlgebra<Field = K>>,
    B: CompatibleBasis<L::Algebra>,
{
    Problem::new(equation, basis, End::Ascending, Indices::Natural)?.solve(limits)
}

/// The indices at which there are terms and equations.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Indices {
    All,
    Natural,
}

/// What is left of an equation once its algebra and basis have done their part.
pub(super) struct Problem<K: Field> {
    induce: Inducer<K>,
    right: Option<Series<K>>,
    end: End,
    indices: Indices,
}

impl<K: IntegerRoots> Problem<K> {
    pub(super) fn new<L, B>(equation: &L, basis: &B, end: End, indices: Indices) -> Result<Self>
    where
        L: InducibleOperator<B, Algebra: OreAlgebra<Field = K>>,
        B: CompatibleBasis<L::Algebra>,
    {
        contract::require(equation.algebra(), basis)?;
        let right = equation.right_side(basis, end)?;
        let (equation, basis) = (equation.clone(), basis.clone());
        Ok(Self { induce: Arc::new(move |depth| equation.induce_from(&basis, end, depth)), right, end, indices })
    }

    fn exists(&self, place: i64) -> bool {
        self.indices == Indices::All || place * self.end.direction() >= 0
    }

    fn stepper(&self, limits: &Limits) -> Result<Stepper<K>> {
        let first = (self.induce)(FIRST_DEPTH)?;
        let mut roots = first.indicial(self.end)?.integer_roots()?;
        let mut stepper = Stepper::new(self.induce.clone(), &first, FIRST_DEPTH, self.end, limits);
        let direction = self.end.direction();
        if self.indices == Indices::Natural {
            roots.retain(|root| *root >= 0.into());
            // Between 0 and minus the increment, a term lacks its equation or an equation its term.
            let boundary = -stepper.reach * direction;
            roots.extend((boundary.min(0)..boundary.max(0)).map(Into::into));
            if let Some(highest) = roots.iter().max().filter(|root| self.end == End::Descending && **root > 0.into()) {
                limits.check(Limit::Degree, highest, "the possible degree of a solution")?;
            }
        }
        stepper.stops = roots.iter().map(|root| Ok(to_index(root)? * direction)).collect::<Result<_>>()?;
        stepper.stops.sort_unstable();
        stepper.stops.dedup();
        Ok(stepper)
    }

    pub(super) fn solve(self, limits: &Limits) -> Result<Solutions<K, Series<K>>> {
        let mut stepper = self.stepper(limits)?;
        let k = stepper.field().clone();
        let gap =
            if (self.indices, self.end) == (Indices::Natural, End::Descending) { Limit::Terms } else { Limit::Gap };
        // The particular solution comes first, and the others by valuation.
        let particular = self.right.clone().map(|right| Candidate {
            start: right.start() - stepper.reach,
            terms: Vec::new(),
            right: Some(right),
        });
        let mut candidates = Vec::from_iter(particular);
        let (mut complete, mut obstructions) = (true, Vec::new());
        for place in stepper.stops.clone() {
            if self.exists(place + stepper.reach) {
                let mut assessed = Vec::new();
                for mut candidate in candidates {
                    match stepper.defect_at(&mut candidate, place, gap)? {
                        Some(defect) => assessed.push((candidate, defect)),
                        None => complete = false,
                    }
                }
                // Spending the latest candidate on the condition keeps the first terms of the others.
                if let Some(position) = assessed.iter().rposition(|(_, defect)| !k.is_zero(defect)) {
                    let (pivot, obstruction) = assessed.remove(position);
                    for (candidate, defect) in assessed.iter_mut().filter(|(_, defect)| !k.is_zero(defect)) {
                        subtract(&k, candidate, &k.quotient(defect, &obstruction), &pivot);
                    }
                    obstructions.push(obstruction);
                }
                candidates = assessed.into_iter().map(|(candidate, _)| candidate).collect();
            }
            if self.exists(place) {
                candidates.push(Candidate { start: place, terms: vec![k.one()], right: None });
            }
        }
        let particular = match candidates.first() {
            Some(Candidate { right: Some(_), .. }) => Particular::Found(self.series(&stepper, candidates.remove(0))),
            _ if self.right.is_none() => Particular::Homogeneous,
            _ if complete => Particular::NoneExists,
            _ => Particular::Undetermined,
        };
        let basis = candidates.into_iter().map(|candidate| self.series(&stepper, candidate)).collect();
        Ok(Solutions { basis, particular, complete, obstructions })
    }

    fn series(&self, stepper: &Stepper<K>, mut candidate: Candidate<K>) -> Series<K> {
        let (k, mut stepper) = (stepper.field(), stepper.clone());
        let zeros = candidate.terms.iter().take_while(|c| k.is_zero(c)).count();
        candidate.start += zeros as i64;
        let terms = candidate.terms.split_off(zeros);
        Series::lazy(k, self.end, candidate.start * self.end.direction(), terms, move |terms, count| {
            std::mem::swap(terms, &mut candidate.terms);
            let tail = stepper.extend(&mut candidate, count);
            std::mem::swap(terms, &mut candidate.terms);
            tail
        })
    }
}

/// `target -= factor·source`, for candidates that have been extended to the same place.
fn subtract<K: Field>(k: &K, target: &mut Candidate<K>, factor: &K::Element, source: &Candidate<K>) {
    if source.start < target.start {
        target.terms.splice(..0, vec![k.zero(); (target.start - source.start) as usize]);
        target.start = source.start;
    }
    k.subtract_multiple(&mut target.terms[(source.start - target.start) as usize..], factor, &source.terms);
}
