//! The given terms over one field, and what an equation of each kind says about them.

use std::ops::Range;

use super::super::approximants::{Relation, Table, Variable};
use super::super::grid::{Grid, HEAVY_BITS};
use super::super::{algebraic, expansion};
use crate::control::{Limits, parallel};
use crate::error::Result;
use crate::field::Field;
use crate::ore::AffineAlgebra;
use crate::poly::Polynomial;
use crate::sequence::engine;
use crate::tower::nested;

#[derive(Clone, Debug)]
pub(super) enum Kind<F: Field> {
    Recurrence(Grid<F>),
    Differential,
    Algebraic,
}

#[derive(Clone, Debug)]
pub(super) struct Terms<F: Field> {
    pub(super) field: F,
    pub(super) kind: Kind<F>,
    pub(super) start: i64,
    pub(super) values: Vec<F::Element>,
}

/// Which of the linear systems for an equation is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Ansatz {
    pub(super) order: usize,
    /// How many of the terms it uses.
    pub(super) length: usize,
    /// How many first terms a recurrence ignores.
    pub(super) skipped: usize,
    /// The coefficient `i` of an equation for a series has the factor `x^(weight·i)`, which takes no unknowns.
    pub(super) weight: i64,
}

impl Ansatz {
    /// The equation that a relation of its table stands for.
    pub(super) fn restored<F: Field>(&self, relation: Relation<F>) -> Relation<F> {
        algebraic::rescaled(relation, self.weight)
    }
}

/// So many first terms may be stray, even if the data has none to spare.
pub(super) const STRAYS: usize = 8;

impl<F: Field> Terms<F> {
    pub(super) fn is_recurrence(&self) -> bool {
        matches!(self.kind, Kind::Recurrence(_))
    }

    /// The same under a map to another field, which also takes the constant of the algebra.
    pub(super) fn image<G: Field>(
        &self,
        field: &G,
        count: usize,
        image: &dyn Fn(&F::Element) -> Option<G::Element>,
    ) -> Option<Terms<G>> {
        let kind = match &self.kind {
            Kind::Recurrence(grid) => Kind::Recurrence(grid.map(&|c| image(c).filter(|c| !field.is_zero(c)))?),
            Kind::Differential => Kind::Differential,
            Kind::Algebraic => Kind::Algebraic,
        };
        let values = self.values.iter().take(count).map(image).collect::<Option<_>>()?;
        Some(Terms { field: field.clone(), kind, start: self.start, values })
    }

    /// An algebraic equation is an operator that commutes with `x`.
    pub(super) fn algebra(&self) -> AffineAlgebra<F> {
        let k = &self.field;
        let (sigma, delta) = match &self.kind {
            Kind::Recurrence(grid) => (grid.moved(k, 1, 1), Polynomial::zero(k)),
            Kind::Differential => (Polynomial::x(k), Polynomial::one(k)),
            Kind::Algebraic => (Polynomial::x(k), Polynomial::zero(k)),
        };
        AffineAlgebra::of_rule("∂", sigma, delta)
    }

    /// The systems to try for one order. The first is the plain one.
    pub(super) fn ansatzes(&self, order: usize, length: usize) -> Vec<Ansatz> {
        /// With more terms, a few that are wasted make little difference.
        const FEW_TERMS: usize = 128;
        let plain = Ansatz { order, length, skipped: 0, weight: 0 };
        let zeros = self.values.iter().take_while(|value| self.field.is_zero(value)).count();
        let mut all = match self.kind {
            Kind::Recurrence(_) => {
                let strays = (0..=STRAYS).filter(|&count| length <= FEW_TERMS || count % STRAYS == 0);
                let counts = strays.chain((zeros > STRAYS).then_some(zeros));
                counts.filter(|count| count + 2 * order < length).map(|skipped| Ansatz { skipped, ..plain }).collect()
            }
            Kind::Differential => vec![plain, Ansatz { weight: 1, ..plain }],
            Kind::Algebraic => {
                let without_valuation =
                    (zeros < length).then(|| Ansatz { weight: -self.start - zeros as i64, ..plain });
                (self.start >= 0).then_some(plain).into_iter().chain(without_valuation).collect()
            }
        };
        all.dedup();
        all
    }

    pub(super) fn table(&self, ansatz: &Ansatz) -> Table<F> {
        let (k, order) = (&self.field, ansatz.order);
        let values = &self.values[ansatz.skipped..ansatz.length];
        let columns = match &self.kind {
            Kind::Recurrence(grid) => return grid.table(k, self.start + ansatz.skipped as i64, values, order),
            Kind::Differential => self.derivatives(values, ansatz),
            Kind::Algebraic => {
                let zeros = vec![k.zero(); (self.start + ansatz.weight).max(0) as usize];
                let series = [&zeros, &values[(-self.start - ansatz.weight).max(0) as usize..]].concat();
                let (count, series) = (series.len(), Polynomial::new(k, series));
                let powers = std::iter::successors(Some(Polynomial::one(k)), |p| Some((p * &series).truncated(count)));
                let padded = |power: Polynomial<F>| (0..count).map(|i| power.coefficient(i)).collect();
                powers.take(order + 1).map(padded).collect()
            }
        };
        Table { field: k.clone(), columns, variable: Variable::Shift(1) }
    }

    /// The series `x^(weight·i)·Dⁱ f`, from the lowest power that any of them can have.
    fn derivatives(&self, values: &[F::Element], ansatz: &Ansatz) -> Vec<Vec<F::Element>> {
        let (k, order) = (&self.field, ansatz.order);
        let negative = if ansatz.weight == 0 && self.start >= 0 { (order as i64 - self.start).max(0) } else { 0 };
        let (mut weighted, mut columns) = (values.to_vec(), Vec::new());
        for i in 0..=order {
            let zeros = std::iter::repeat_n(k.zero(), if ansatz.weight == 0 { order - i } else { 0 });
            columns.push(zeros.chain(weighted.iter().cloned()).take(values.len()).skip(negative as usize).collect());
            (self.start - i as i64..).zip(&mut weighted).for_each(|(n, value)| *value = k.mul(value, &k.integer(n)));
        }
        columns
    }

    /// The primitive form, in which a recurrence has its lowest term at `n`.
    pub(super) fn normalized(&self, mut equation: Relation<F>) -> Relation<F> {
        while equation.pop_if(|c| c.is_zero()).is_some() {}
        if let Kind::Recurrence(grid) = &self.kind {
            equation = grid.without_unused_terms(equation).0;
        }
        nested::make_primitive(&self.field, &mut equation);
        equation
    }

    /// The positions at which the terms fail an equation.
    pub(super) fn failures(&self, equation: &[Polynomial<F>]) -> Vec<usize> {
        let (k, count) = (&self.field, self.values.len());
        let residuals = match &self.kind {
            Kind::Recurrence(grid) => grid.residuals(equation, self.start, &self.values),
            Kind::Differential => {
                let points = Grid::Steps(k.one()).points(k, self.start, count);
                let is_heavy = count * equation.iter().map(Polynomial::size).sum::<u64>() as usize > HEAVY_BITS;
                let weights = parallel::map(is_heavy, expansion::diagonals(equation), |alpha| alpha.values(&points));
                let pairs = |n: usize| weights.iter().zip((0..=n).rev()).map(|(row, at)| (&row[at], &self.values[at]));
                parallel::map(is_heavy, (0..count).collect(), |n| k.dot(pairs(n)))
            }
            Kind::Algebraic => {
                // The last terms show in the value only that much later.
                let (polynomial, delay) = self.with_delay(equation);
                let series = Polynomial::new(k, self.values.clone());
                algebraic::value(&polynomial, &series, count + delay).into_coefficients()
            }
        };
        (0..residuals.len()).filter(|&position| !k.is_zero(&residuals[position])).collect()
    }

    /// An algebraic equation for the terms from `x⁰` on, and the valuation of its slope at them.
    fn with_delay(&self, equation: &[Polynomial<F>]) -> (Relation<F>, usize) {
        let (polynomial, count) = (algebraic::rescaled(equation.to_vec(), self.start), self.values.len());
        let (slope, series) = (algebraic::slope(&polynomial), Polynomial::new(&self.field, self.values.clone()));
        let lengths = std::iter::successors(Some(1), |length| (*length < count).then(|| count.min(8 * length)));
        let valuation = |length: usize| algebraic::value(&slope, &series.clone().truncated(length), length).valuation();
        let delay = lengths.into_iter().find_map(valuation).unwrap_or(count);
        (polynomial, delay)
    }

    /// The positions at which an equation gives the term from the earlier ones.
    pub(super) fn determined(&self, equation: &[Polynomial<F>], positions: Range<usize>) -> Vec<usize> {
        let (k, first, count) = (&self.field, self.start + positions.start as i64, positions.len());
        let weights = match &self.kind {
            Kind::Recurrence(grid) => {
                let order = equation.len() - 1;
                equation[order].values(&grid.points(k, first - order as i64, count))
            }
            Kind::Differential => {
                expansion::diagonals(equation)[0].values(&Grid::Steps(k.one()).points(k, first, count))
            }
            Kind::Algebraic => {
                let (_, delay) = self.with_delay(equation);
                return positions.filter(|position| *position > 2 * delay).collect();
            }
        };
        positions.zip(weights).filter(|(_, weight)| !k.is_zero(weight)).map(|(position, _)| position).collect()
    }

    /// The terms continued by an equation to `count`, or as far as it determines them.
    pub(super) fn continued(&self, equation: &[Polynomial<F>], count: usize, limits: &Limits) -> Result<Self> {
        let (k, mut values) = (&self.field, self.values.clone());
        match &self.kind {
            Kind::Recurrence(grid) => grid.unroll(equation, self.start, &mut values, count, limits)?,
            Kind::Differential => {
                let diagonals = expansion::diagonals(equation);
                engine::extend(k, &mut values, diagonals.len() - 1, count, limits, |position| {
                    let weight = |d: usize| diagonals[d].evaluate(&k.integer(self.start + position as i64 - d as i64));
                    (!k.is_zero(&weight(0))).then(|| (0..diagonals.len()).rev().map(weight).collect())
                })?;
            }
            Kind::Algebraic => {
                algebraic::continue_root(&algebraic::rescaled(equation.to_vec(), self.start), &mut values, count);
            }
        }
        Ok(Self { field: k.clone(), kind: self.kind.clone(), start: self.start, values })
    }
}
