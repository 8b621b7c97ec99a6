//! Series solutions: each root of the indicial polynomial adds a free constant and a condition on the earlier ones.

use std::sync::Arc;

use num_bigint::BigInt;

use super::stepper::{Candidate, Inducer, Stepper};
use super::{Particular, Solutions};
use crate::basis::CompatibleBasis;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::induction::{Ascent, Induced, InducibleOperator, contract, no_ascending_series};
use crate::ore::OreAlgebra;
use crate::poly::IntegerRoots;
use crate::poly::roots::to_index;
use crate::series::{End, Series, Tail};

/// Enough diagonals for the first terms; most recurrences have no more.
const FIRST_DEPTH: usize = 32;

/// All the Laurent solutions that start at `end`, as lazy series.
///
/// Each starts with 1 and is 0 at the valuation of every other; they are sorted in the direction of the series.
/// A particular solution is 0 at all those valuations.
///
/// # Example: expand the sine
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
            "a one-sided basis has no negative indices, and so no descending series and no Laurent solutions",
        ));
    }
    Problem::new(equation, basis, end, Indices::All, limits)?.solve(limits)
}

/// All the ascending solutions without negative indices, in the normal form of [`laurent`]. The basis may be
/// one-sided.
///
/// The series are formal, so the operator has to act on them: its recurrence must be
/// [finite](crate::Recurrence::is_finite). Where it is not, but σ⁻¹ acts on the series, the equation of order r is moved
/// r steps back. So series in [`Rising`](crate::bases::Rising) factorials then solve it at -r, -r - 1, ….
///
/// # Example: expand 2ˣ in binomial coefficients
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
/// or a limit is passed. [`ErrorKind::Undefined`](crate::ErrorKind::Undefined) if the operator does not act on the series.
pub fn power_series<K, L, B>(equation: &L, basis: &B, limits: &Limits) -> Result<Solutions<K, Series<K>>>
where
    K: IntegerRoots,
    L: InducibleOperator<B, Algebra: OreAlgebra<Field = K>>,
    B: CompatibleBasis<L::Algebra>,
{
    Problem::new(equation, basis, End::Ascending, Indices::Natural, limits)?.solve(limits)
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
    /// The diagonals near the end.
    near: Induced<K>,
    /// The rows of the true matrix that stand in place of the recurrence's first ones.
    first_rows: Vec<Vec<K::Element>>,
    /// The right side of the equation.
    right: Option<Series<K>>,
    end: End,
    indices: Indices,
}

/// The series that still may be solutions. A particular one comes first, and the others by valuation.
struct Candidates<K: Field> {
    all: Vec<Candidate<K>>,
    complete: bool,
    obstructions: Vec<K::Element>,
}

/// By how much a candidate fails a condition, or `None` if that is unknown.
type Defect<'a, K> = &'a mut dyn FnMut(&mut Candidate<K>) -> Result<Option<<K as Field>::Element>>;

impl<K: Field> Candidates<K> {
    /// Keeps the combinations that meet one linear condition.
    fn impose(&mut self, k: &K, defect: Defect<'_, K>) -> Result<()> {
        let mut assessed = Vec::new();
        for mut candidate in std::mem::take(&mut self.all) {
            match defect(&mut candidate)? {
                Some(defect) => assessed.push((candidate, defect)),
                None => self.complete = false,
            }
        }
        // Spending the latest candidate on the condition keeps the first terms of the others.
        if let Some(position) = assessed.iter().rposition(|(_, defect)| !k.is_zero(defect)) {
            let (pivot, obstruction) = assessed.remove(position);
            for (candidate, defect) in assessed.iter_mut().filter(|(_, defect)| !k.is_zero(defect)) {
                subtract(k, candidate, &k.quotient(defect, &obstruction), &pivot);
            }
            self.obstructions.push(obstruction);
        }
        self.all = assessed.into_iter().map(|(candidate, _)| candidate).collect();
        Ok(())
    }
}

impl<K: IntegerRoots> Problem<K> {
    pub(super) fn new<L, B>(equation: &L, basis: &B, end: End, indices: Indices, limits: &Limits) -> Result<Self>
    where
        L: InducibleOperator<B, Algebra: OreAlgebra<Field = K>>,
        B: CompatibleBasis<L::Algebra>,
    {
        contract::require(equation.algebra(), basis)?;
        equation.check_size(basis, limits)?;
        let right = equation.right_side(basis, end)?;
        let (equation, basis) = (equation.clone(), basis.clone());
        let induce: Inducer<K> = Arc::new(move |depth| equation.induce_from(&basis, end, depth));
        let mut near = induce(FIRST_DEPTH)?;
        let mut first_rows = Vec::new();
        match std::mem::replace(&mut near.ascent, Ascent::Unknown) {
            _ if end == End::Descending => {}
            Ascent::Rows(rows) => first_rows = rows,
            Ascent::Multiple(multiple) => near.known = multiple,
            Ascent::Meaningless => return Err(no_ascending_series()),
            Ascent::Unknown => {
                return Err(Error::unsupported(
                    "the recurrence does not hold in its first rows, and those were not given",
                ));
            }
        }
        Ok(Self { induce, near, first_rows, right, end, indices })
    }

    /// The index from which the recurrence is used.
    fn first_equation(&self) -> i64 {
        self.near.known.holds_from().unwrap_or(0).max(self.first_rows.len() as i64)
    }

    fn has_index(&self, place: i64, least: i64) -> bool {
        self.indices == Indices::All || place * self.end.direction() >= least
    }

    /// The indices at which the recurrence does not determine a term.
    fn roots(&self) -> Result<Vec<BigInt>> {
        let recurrence = &self.near.known;
        if !recurrence.has_denominator() {
            return self.near.indicial(self.end)?.integer_roots();
        }
        let mut roots = recurrence.numerator().indicial(self.end)?.integer_roots()?;
        if self.end == End::Descending && self.indices == Indices::Natural {
            // The numerator has the denominator's roots too, and no solution starts at those.
            let indicial = recurrence.indicial(self.end)?;
            let forced = self.right.as_ref().map(|right| right.valuation() - indicial.increment());
            let others = forced.into_iter().chain(indicial.holds_from()).map(BigInt::from);
            let highest = indicial.integer_roots()?.into_iter().chain(others).fold(BigInt::ZERO, Ord::max);
            roots.retain(|root| *root <= highest);
        }
        Ok(roots)
    }

    fn stepper(&self, limits: &Limits) -> Result<Stepper<K>> {
        let mut roots = self.roots()?;
        let mut stepper = Stepper::new(self.induce.clone(), &self.near, FIRST_DEPTH, self.end, limits);
        let direction = self.end.direction();
        if self.indices == Indices::Natural {
            roots.retain(|root| *root >= 0.into());
            // Near the boundary, a term lacks its equation or an equation its term. A denominator moves the right side's
            // start below the first row.
            let increment = stepper.reach * direction;
            let lowest = -increment - self.near.known.denominator().width();
            let first_determined = self.first_equation() - increment;
            roots.extend((lowest.min(0)..first_determined.max(0)).map(BigInt::from));
            if let Some(highest) = roots.iter().max().filter(|root| self.end == End::Descending && **root > 0.into()) {
                limits.check(Limit::Degree, highest, "the possible degree of a solution")?;
            }
        }
        stepper.stops = roots.iter().map(|root| Ok(to_index(root)? * direction)).collect::<Result<_>>()?;
        stepper.stops.sort_unstable();
        stepper.stops.dedup();
        Ok(stepper)
    }

    /// The candidate for a particular solution. A denominator of the recurrence moves to the right side.
    fn particular(&self, stepper: &Stepper<K>) -> Option<Candidate<K>> {
        let (recurrence, mut right) = (&self.near.known, self.right.clone()?);
        if recurrence.has_denominator() {
            right = recurrence.denominator().apply(&right, self.indices == Indices::All);
        }
        Some(Candidate { start: right.start() - stepper.reach, terms: Vec::new(), right: Some(right) })
    }

    /// By how much an ascending candidate fails a true row. It is extended to the index `end`, which the row stays below.
    fn defect_in_row(
        &self,
        stepper: &mut Stepper<K>,
        candidate: &mut Candidate<K>,
        row: usize,
        end: i64,
    ) -> Result<Option<K::Element>> {
        let (k, count) = (stepper.field().clone(), (end - candidate.start).max(0) as usize);
        if stepper.extend(candidate, count)? == Tail::Unknown {
            return Ok(None);
        }
        candidate.terms.resize(count, k.zero());
        let weight = |index: i64| self.first_rows[row].get(usize::try_from(index).ok()?);
        let left = k.dot((candidate.start..).zip(&candidate.terms).filter_map(|(index, c)| Some((weight(index)?, c))));
        match self.right.as_ref().filter(|_| candidate.right.is_some()) {
            Some(right) => Ok(right.coefficients_from(row as i64, 1)?.first().map(|value| k.sub(&left, value))),
            None => Ok(Some(left)),
        }
    }

    /// At each stop, the equation is a condition on the earlier candidates, and the term starts a new one.
    fn pass_stops(&self, stops: &[i64], stepper: &mut Stepper<K>, candidates: &mut Candidates<K>) -> Result<()> {
        let k = stepper.field().clone();
        let is_polynomial = (self.indices, self.end) == (Indices::Natural, End::Descending);
        let gap = if is_polynomial { Limit::Terms } else { Limit::Gap };
        for &place in stops {
            if self.has_index(place + stepper.reach, self.first_equation()) {
                candidates.impose(&k, &mut |candidate| stepper.defect_at(candidate, place, gap))?;
            }
            if self.has_index(place, 0) {
                candidates.all.push(Candidate { start: place, terms: vec![k.one()], right: None });
            }
        }
        Ok(())
    }

    /// In a basis whose first rows are special, the descending solutions are only candidates.
    pub(super) fn solve(self, limits: &Limits) -> Result<Solutions<K, Series<K>>> {
        let mut stepper = self.stepper(limits)?;
        let k = stepper.field().clone();
        let all = Vec::from_iter(self.particular(&stepper));
        let mut candidates = Candidates { all, complete: true, obstructions: Vec::new() };
        // The true rows are imposed once every term that they hold has been reached.
        let row_lengths = self.first_rows.iter().map(|row| row.len() as i64);
        let end_of_rows = row_lengths.fold(self.first_equation() - stepper.reach, i64::max);
        let stops = stepper.stops.clone();
        let (early, late) = stops.split_at(stops.partition_point(|place| *place < end_of_rows));
        self.pass_stops(early, &mut stepper, &mut candidates)?;
        for row in 0..self.first_rows.len() {
            candidates.impose(&k, &mut |candidate| self.defect_in_row(&mut stepper, candidate, row, end_of_rows))?;
        }
        self.pass_stops(late, &mut stepper, &mut candidates)?;
        let Candidates { mut all, complete, obstructions } = candidates;
        let particular = match all.first() {
            Some(Candidate { right: Some(_), .. }) => Particular::Found(self.series(&stepper, all.remove(0))),
            _ if self.right.is_none() => Particular::Homogeneous,
            _ if complete => Particular::NoneExists,
            _ => Particular::Undetermined,
        };
        // A right side that the true rows have met may leave the recurrence nothing to start with.
        let has_boundary = self.end == End::Ascending && self.near.known.boundary().is_some();
        let trimmed = |series: Series<K>| series.without_leading_zeros().ok().flatten().unwrap_or(series);
        let particular = if has_boundary { particular.map(trimmed) } else { particular };
        let basis = all.into_iter().map(|candidate| self.series(&stepper, candidate)).collect();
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
