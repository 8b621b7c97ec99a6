//! Interlaced solutions, after Hendriks and Singer. Every Liouvillian sequence interlaces d'Alembertian ones, and
//! each of those solves the least left multiple of the operator that holds only the powers of `S^period`.

use super::Reader;
use super::chain::{Chain, first_relation};
use crate::closed_form::terms::{Germ, Lattice, Scalars, Traces};
use crate::error::Result;
use crate::field::Field;
use crate::formula::Formula;
use crate::matrix;
use crate::ore::{Operator, Standard};
use crate::poly::Polynomial;
use crate::solve::Particular;

/// Whether an operator can have a right factor that is equivalent to `S^period - a`.
///
/// The solutions of such a factor grow alike but for the roots of unity of that order. So some edge of the Newton
/// polygon at infinity has a characteristic polynomial with a factor in `t^period`.
pub(super) fn may_interlace<K: Scalars>(operator: &Operator<Standard<K>>, period: usize) -> bool {
    let k = operator.field();
    let points: Vec<_> = operator.numerators().iter().zip(0_i64..).filter(|(c, _)| !c.is_zero()).collect();
    let has_factor_in_power = |slope: i64| {
        let height = |(c, i): &(&Polynomial<K>, i64)| period as i64 * c.deg() as i64 + slope * i;
        let top = points.iter().map(height).max();
        let mut parts = vec![Polynomial::zero(k); period];
        for (c, i) in points.iter().filter(|point| Some(height(point)) == top) {
            parts[*i as usize % period] += Polynomial::monomial(k, c.leading_coefficient(), *i as usize / period);
        }
        if matches!(operator.algebra(), Standard::QShift(_)) {
            // Powers of q come between the roots, so only the length of the edge counts.
            let on_edge = || points.iter().filter(|point| Some(height(point)) == top).map(|(_, i)| *i);
            return on_edge().max().zip(on_edge().min()).is_some_and(|(last, first)| last - first >= period as i64);
        }
        let common = Polynomial::gcd_of(k, &parts);
        common.valuation() < common.degree()
    };
    let pairs = points.iter().flat_map(|a| points.iter().map(move |b| (a, b)));
    let mut edges = pairs
        .filter(|((_, i), (_, j))| i < j)
        .map(|((a, i), (b, j))| (period as i64 * (a.deg() as i64 - b.deg() as i64), j - i));
    edges.any(|(rise, run)| rise % run == 0 && has_factor_in_power(rise / run))
}

/// The equations for the terms in each residue class.
pub(super) struct Sections<K: Field> {
    lattice: Lattice<K>,
    operator: Operator<Standard<K>>,
    /// Its product with the operator holds only the powers of `S^period`.
    cofactor: Operator<Standard<K>>,
    chains: Vec<Chain<K>>,
    /// The d'Alembertian solutions of each section, with 0 in the other classes.
    candidates: Vec<Germ<K>>,
}

impl<K: Scalars> Sections<K> {
    pub(super) fn new(lattice: &Lattice<K>, operator: &Operator<Standard<K>>, period: usize) -> Result<Self> {
        let k = lattice.field();
        let algebra = &lattice.algebra;
        let order = operator.ord();
        let step = Operator::generator(algebra).pow(period);
        let mut remainders = vec![Operator::one(algebra)];
        for i in 0..order {
            remainders.push((&step * &remainders[i]).right_divide(operator, &lattice.limits)?.remainder);
        }
        let rows: Vec<Vec<_>> = (0..order).map(|i| remainders.iter().map(|r| r.coefficient(i)).collect()).collect();
        let relation = Operator::new(algebra, first_relation(k, &rows, order + 1)).primitive();
        let spread = relation.terms().map(|(i, c)| Operator::function(algebra, &c) * step.pow(i));
        let cofactor = Operator::sum(algebra, spread).right_divide(operator, &lattice.limits)?.quotient;
        let section = lattice.section(period)?;
        let mut chains = Vec::new();
        let mut candidates = Vec::new();
        for residue in 0..period {
            let coefficients: Vec<_> =
                relation.coefficients().iter().map(|c| lattice.restrict(c, period, residue)).collect();
            let chain = Chain::new(&section, &Operator::from_rational_functions(&section.algebra, &coefficients))?;
            let solutions = chain.basis()?.into_iter().flat_map(|(set, _)| set);
            candidates.extend(solutions.map(|solution| Germ::at_residue(lattice, period, residue, solution)));
            chains.push(chain);
        }
        Ok(Self { lattice: lattice.clone(), operator: operator.clone(), cofactor, chains, candidates })
    }

    pub(super) fn period(&self) -> usize {
        self.chains.len()
    }

    pub(super) fn is_exhaustive(&self) -> bool {
        self.chains.iter().all(|chain| chain.is_exhaustive)
    }

    /// The images of the candidates and then of `extra` less `right`, one row for each of a run of indices. The cofactor
    /// sends these images to 0, so a combination that vanishes on as many regular indices as its order vanishes for good.
    fn defects(&self, extra: &Germ<K>, right: &Traces<K>) -> Result<Vec<Vec<K::Element>>> {
        let k = self.lattice.field();
        let germs = [&self.candidates[..], std::slice::from_ref(extra)].concat();
        let mut first = germs.iter().try_fold(right.regular_from()?, |n, germ| Ok(n.max(germ.regular_from()?)))?;
        for p in [self.cofactor.leading(), self.cofactor.denominator()] {
            first = self.lattice.past_zeros(p, first)?;
        }
        let indices = first..first + self.cofactor.ord() as i64;
        let values: Vec<_> =
            germs.iter().map(|germ| germ.values(first..indices.end + self.operator.ord() as i64)).collect();
        let row = |((i, n), right): ((usize, i64), K::Element)| {
            let weights: Vec<_> =
                self.operator.numerators().iter().map(|c| c.evaluate(&self.lattice.point(n))).collect();
            let mut row: Vec<_> = values.iter().map(|values| k.dot(weights.iter().zip(&values[i..]))).collect();
            row[self.candidates.len()] = k.sub(&row[self.candidates.len()], &right);
            row
        };
        Ok(indices.clone().enumerate().zip(right.values(indices)).map(row).collect())
    }

    /// A basis of the solutions whose sections are d'Alembertian.
    pub(super) fn basis(&self) -> Result<Vec<Germ<K>>> {
        let zero = Germ::zero(&self.lattice);
        let mut rows = self.defects(&zero, &zero.plain)?;
        rows.iter_mut().for_each(|row| row.truncate(self.candidates.len()));
        let combinations = self.lattice.field().kernel(&rows, self.candidates.len());
        Ok(combinations.iter().map(|weights| zero.plus(&self.candidates, weights)).collect())
    }

    /// Such a solution for a right side, which comes both as it is written and as the reader has read it.
    pub(super) fn particular(
        &self,
        written: &Formula,
        right: &Traces<K>,
        variable: &str,
    ) -> Result<Particular<Germ<K>>> {
        let k = self.lattice.field();
        let period = self.period();
        let mut sections = Vec::new();
        let section = self.lattice.section(period)?;
        let reader = Reader::new(&section, variable);
        for (residue, chain) in self.chains.iter().enumerate() {
            let mut image = Traces::zero(&section);
            for (shift, c) in self.cofactor.terms() {
                let index = Formula::symbol(variable) * period as i64 + (residue + shift) as i64;
                let Some(moved) = reader.read(&written.substitute(variable, &index))? else {
                    return Ok(Particular::Undetermined);
                };
                image.add(moved.scaled(&self.lattice.restrict(&c, period, residue)));
            }
            let Some(solution) = chain.particular(&image)? else { return Ok(Particular::NoneExists) };
            sections.push(solution);
        }
        let base = Germ { sections, ..Germ::zero(&self.lattice) };
        let mut rows = self.defects(&base, right)?;
        let wanted: Vec<_> = rows.iter_mut().filter_map(Vec::pop).map(|defect| k.neg(&defect)).collect();
        let weights = matrix::solve(k, &rows, &wanted, self.candidates.len());
        Ok(weights.map_or(Particular::NoneExists, |weights| Particular::Found(base.plus(&self.candidates, &weights))))
    }
}
