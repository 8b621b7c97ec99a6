//! The space of all the Liouvillian solutions of one operator.

use super::chain::Chain;
use super::interlacing::{Sections, may_interlace};
use crate::closed_form::terms::{Germ, Lattice, Piece, Scalars, Traces};
use crate::error::Result;
use crate::field::Field;
use crate::formula::Formula;
use crate::matrix;
use crate::ore::{Operator, Standard};
use crate::solve::Particular;

/// Interlacings are looked for while the period times the order is at most this, or the period divides all shifts.
const LARGEST_MULTIPLE: usize = 40;

/// Members of a basis as they are shown.
pub(crate) enum Listed<K: Field> {
    /// All the conjugates of a piece.
    Conjugates(Piece<K>),
    Alone(Germ<K>),
}

pub(crate) struct Space<K: Field> {
    pub(crate) lattice: Lattice<K>,
    pub(crate) operator: Operator<Standard<K>>,
    chain: Chain<K>,
    sections: Option<Sections<K>>,
    /// A basis over K.
    pub(crate) basis: Vec<Germ<K>>,
    /// A basis over the algebraic closure.
    pub(crate) listed: Vec<Listed<K>>,
    /// From this index on, the first and the last coefficient do not vanish and the basis has no pole.
    pub(crate) regular_from: i64,
    /// Whether it is proved that there is no further Liouvillian solution.
    pub(crate) is_exhaustive: bool,
}

impl<K: Scalars> Space<K> {
    /// For an operator with polynomial coefficients, of which the first is nonzero.
    pub(crate) fn new(lattice: &Lattice<K>, operator: &Operator<Standard<K>>) -> Result<Self> {
        let chain = Chain::new(lattice, operator)?;
        let mut basis = Vec::new();
        let mut listed = Vec::new();
        for (set, conjugates) in chain.basis()? {
            let set: Vec<_> = set.into_iter().map(Germ::from).collect();
            match conjugates {
                Some(piece) => listed.push(Listed::Conjugates(piece)),
                None => listed.extend(set.iter().cloned().map(Listed::Alone)),
            }
            basis.extend(set);
        }
        let lattice = lattice.clone();
        let operator = operator.clone();
        let is_exhaustive = chain.is_exhaustive;
        let mut space =
            Self { lattice, operator, chain, sections: None, basis, listed, regular_from: 0, is_exhaustive };
        space.regular_from = space.past_singularities(&space.basis)?;
        space.add_interlacings()?;
        space.is_exhaustive |= space.is_complete();
        Ok(space)
    }

    pub(crate) fn order(&self) -> usize {
        self.operator.ord()
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.basis.len() == self.order()
    }

    /// The hypergeometric solutions, one of each set of conjugates.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Piece<K>> {
        self.chain.terms()
    }

    fn past_singularities(&self, germs: &[Germ<K>]) -> Result<i64> {
        let first = germs.iter().try_fold(self.regular_from, |n, germ| Ok(n.max(germ.regular_from()?)))?;
        let first = self.lattice.past_zeros(self.operator.leading(), first)?;
        self.lattice.past_zeros(&self.operator.numerators()[0], first)
    }

    /// If the quotient by the solutions so far has a Liouvillian one, it has one of a period up to its order.
    fn add_interlacings(&mut self) -> Result<()> {
        let mut period = 1;
        let mut found = Vec::new();
        let mut step = 2;
        while step + found.len().max(self.basis.len()) <= self.order() {
            let wider = num_integer::lcm(period, step);
            let is_promising = wider > period && may_interlace(&self.chain.rest, step);
            step += 1;
            if !is_promising {
                continue;
            }
            let is_split = self.operator.terms().all(|(shift, _)| shift % wider == 0);
            let attempt = (is_split || wider * self.order() <= LARGEST_MULTIPLE).then(|| {
                let sections = Sections::new(&self.lattice, &self.operator, wider)?;
                Ok((sections.basis()?, sections))
            });
            match attempt {
                Some(Ok((basis, sections))) => {
                    self.is_exhaustive &= sections.is_exhaustive();
                    if basis.len() > found.len().max(self.basis.len()) {
                        (period, found, step, self.sections) = (wider, basis, 2, Some(sections));
                    }
                }
                Some(Err(error)) if !crate::Error::is_limit(&error) => return Err(error),
                _ => self.is_exhaustive = false,
            }
        }
        self.regular_from = self.past_singularities(&found)?;
        for germ in found {
            let values = germ.values(self.regular_from..self.regular_from + self.order() as i64);
            if self.coordinates(self.regular_from, &values).is_none() {
                self.listed.push(Listed::Alone(germ.clone()));
                self.basis.push(germ);
            }
        }
        Ok(())
    }

    /// The weights with which the basis takes as many values as the order, from a regular index on.
    pub(crate) fn coordinates(&self, first: i64, values: &[K::Element]) -> Option<Vec<K::Element>> {
        let columns: Vec<_> = self.basis.iter().map(|germ| germ.values(first..first + values.len() as i64)).collect();
        matrix::solve(self.lattice.field(), &matrix::transpose(&columns, values.len()), values, columns.len())
    }

    /// A Liouvillian solution for a right side, which comes both as it is written and as it was read.
    pub(crate) fn particular(
        &self,
        written: &Formula,
        right: &Traces<K>,
        variable: &str,
    ) -> Result<Particular<Germ<K>>> {
        match (self.chain.particular(right)?, &self.sections) {
            (None, Some(sections)) => sections.particular(written, right, variable),
            (solution, _) => Ok(solution.map_or(Particular::NoneExists, |found| Particular::Found(found.into()))),
        }
    }
}
