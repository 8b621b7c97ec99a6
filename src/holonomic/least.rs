//! The least order that can be proved for one function or sequence.
//!
//! Modulo a prime, many terms show whether other operators of the same order annihilate it too. Their common right
//! divisor is then solved for in the field itself, and kept only if it is proved to annihilate the value.

use super::algebraic::rescaled;
use super::approximants::{Relation, Table, Variable};
use super::expansion::{LocalSeries, diagonals};
use super::grid::Grid;
use super::{HolonomicFunction, HolonomicSequence};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField, Reduction};
use crate::ore::{AffineAlgebra, Operator, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};

/// More equations would take seconds.
const MOST_EQUATIONS: usize = 2_000;

/// Enough for the other multiples of a right factor, unless their degrees are more than twice the operator's.
fn equations(order: usize, degree: usize) -> usize {
    ((order + 1) * (2 * degree + order + 6)).min(MOST_EQUATIONS)
}

fn image<K: Field>(reduction: &Reduction<K::Element>, operator: &[Polynomial<K>]) -> Option<Relation<PrimeField>> {
    let image = |c: &Polynomial<K>| reduction.apply_keeping_degree(c.coefficients());
    operator.iter().map(|c| Some(Polynomial::new(&reduction.target(), image(c)?))).collect()
}

impl<K: IntegerRoots> HolonomicFunction<K> {
    /// The same function with the operator of least order that a search finds. That it annihilates the function is
    /// proved; that none has a lower order is likely, but not proved.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn minimized(&self) -> Result<Self> {
        match self.lower_operator()? {
            Some(lower) if self.apply(&lower)?.is_zero() => Self::of_parts(&lower, &self.parts(), &self.limits),
            _ => Ok(self.clone()),
        }
    }

    fn lower_operator(&self) -> Result<Option<Operator<crate::Differential<K>>>> {
        let (k, order, limits) = (self.field(), self.operator.ord(), &self.limits);
        let Some(reduction) = k.reduction(0).filter(|_| order > 1) else { return Ok(None) };
        let prime = reduction.target();
        let class_image = |class: &LocalSeries<K>| {
            let rows = class.rows.iter().map(|row| reduction.apply_keeping_degree(row)).collect::<Option<_>>()?;
            Some(LocalSeries::<PrimeField> { exponent: reduction.apply(&class.exponent)?, rows })
        };
        let classes: Option<Vec<_>> = self.classes.iter().map(class_image).collect();
        let Some((operator, classes)) = image(&reduction, self.operator.numerators()).zip(classes) else {
            return Ok(None);
        };

        let heights: Vec<_> = self.classes.iter().map(LocalSeries::height).collect();
        let lanes: usize = heights.iter().sum();
        let known = self.classes.iter().map(|class| class.rows.len()).max().unwrap_or(0);
        if known * lanes > MOST_EQUATIONS {
            return Ok(None);
        }
        let count = known + known / 4 + equations(order, self.operator.degree() + order).div_ceil(lanes);
        let diagonals = diagonals(&operator);
        let series =
            classes.iter().map(|class| class.continued(&diagonals, count, limits)).collect::<Result<Vec<_>>>()?;
        let algebra = AffineAlgebra::of_rule("D", Polynomial::x(&prime), Polynomial::one(&prime));
        let table = series_table(&prime, &series, &heights, order);
        let divisor = table.common_divisor(&algebra, &|relation| rescaled(relation, 1), limits)?;
        let Some(pattern) = divisor.filter(|own| own.len() > 1).map(|own| rescaled(own, -1)) else { return Ok(None) };

        let rows = series_table(&prime, &series, &heights, pattern.len() - 1).independent_equations(&pattern);
        let series = self.expansion(rows.iter().max().map_or(0, |last| last / lanes) + 1)?;
        let relation = series_table(k, &series, &heights, pattern.len() - 1).relation_like(&pattern, &rows);
        Ok(relation.map(|relation| Operator::new(self.operator.algebra(), rescaled(relation, 1)).primitive()))
    }
}

/// The columns `xⁱ·Dⁱ f`. Each class and each power of the logarithm has to vanish on its own.
fn series_table<F: Field>(k: &F, series: &[LocalSeries<F>], heights: &[usize], order: usize) -> Table<F> {
    let (mut series, mut columns) = (series.to_vec(), Vec::new());
    for _ in 0..=order {
        let lanes = || series.iter().zip(heights).flat_map(|(class, height)| (0..*height).map(move |j| (class, j)));
        columns.push(
            (0..series[0].rows.len()).flat_map(|m| lanes().map(move |(class, j)| class.entry(k, m, j))).collect(),
        );
        series = series.iter().map(|class| class.derivative(k)).collect();
    }
    Table { field: k.clone(), columns, variable: Variable::Shift(heights.iter().sum()) }
}

impl<A: OreAlgebra<Field: IntegerRoots>> HolonomicSequence<A> {
    /// The same sequence with the recurrence of least order that a search finds, which may hold only from a later index
    /// on. That it holds is proved; that none has a lower order is likely, but not proved.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn minimized(&self) -> Result<Self> {
        let lower =
            if self.ends_in_zeros() { Some(Operator::one(self.operator.algebra())) } else { self.lower_operator()? };
        let Some(lower) = lower.filter(|lower| lower.ord() < self.operator.ord()) else { return Ok(self.clone()) };
        let image = self.apply(&lower)?;
        if !image.ends_in_zeros() {
            return Ok(self.clone());
        }
        Self::of_source(&lower, self.start, image.regular_from(), &|count| self.terms(count), &self.limits)
    }

    fn ends_in_zeros(&self) -> bool {
        self.field().all_zero(&self.terms[self.terms.len() - self.operator.ord()..])
    }

    fn lower_operator(&self) -> Result<Option<Operator<A>>> {
        let (k, order, first) = (self.field(), self.operator.ord(), self.regular_from());
        let Some(reduction) = k.reduction(0).filter(|_| order > 1) else { return Ok(None) };
        let prime = reduction.target();
        let window = reduction.apply_all(&self.terms[self.terms.len() - order..]);
        let grid = self.grid.map::<PrimeField>(&|c| reduction.apply(c).filter(|image| *image != 0));
        let Some(((operator, mut terms), grid)) = image(&reduction, self.operator.numerators()).zip(window).zip(grid)
        else {
            return Ok(None);
        };
        let count = order + equations(order, self.operator.degree());
        grid.unroll(&operator, first, &mut terms, count, &self.limits)?;
        let Some((pattern, skipped)) = lower_recurrence(&prime, &grid, first, &terms, order, &self.limits)? else {
            return Ok(None);
        };
        let (first, lower) = (first + skipped as i64, pattern.len() - 1);
        let rows = grid.table(&prime, first, &terms[skipped..], lower).independent_equations(&pattern);
        let exact = self.terms_from(first, rows.iter().max().map_or(0, |last| last + 1) + lower)?;
        let relation = self.grid.table(k, first, &exact, lower).relation_like(&pattern, &rows);
        Ok(relation.map(|relation| Operator::new(self.operator.algebra(), relation).primitive()))
    }
}

/// A recurrence of lower order, and how many first terms it leaves out.
fn lower_recurrence(
    k: &PrimeField,
    grid: &Grid<PrimeField>,
    first: i64,
    terms: &[u64],
    order: usize,
    limits: &Limits,
) -> Result<Option<(Relation<PrimeField>, usize)>> {
    let algebra = AffineAlgebra::of_rule("S", grid.moved(k, 1, 1), Polynomial::zero(k));
    let divisor = grid.table(k, first, terms, order).common_divisor(&algebra, &|relation| relation, limits)?;
    Ok(divisor.and_then(|divisor| {
        let (divisor, _) = grid.without_unused_terms(divisor);
        let skipped = grid.residuals(&divisor, first, terms).iter().rposition(|r| *r != 0).map_or(0, |last| last + 1);
        (2 * skipped < terms.len()).then_some((divisor, skipped))
    }))
}
