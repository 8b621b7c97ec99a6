//! Liouvillian sequences: interlacings of d'Alembertian ones.

use std::ops::Range;

use super::{Lattice, Scalars, Traces};
use crate::error::Result;
use crate::field::Field;
use crate::tower::RationalFunction;

/// A sequence plus an interlacing. With `m` sections, the section `i` gives the term at `m·k + i` as its term at `k`.
#[derive(Clone, Debug)]
pub(crate) struct Germ<K: Field> {
    pub(crate) plain: Traces<K>,
    pub(crate) sections: Vec<Traces<K>>,
}

impl<K: Field> From<Traces<K>> for Germ<K> {
    fn from(plain: Traces<K>) -> Self {
        Self { plain, sections: Vec::new() }
    }
}

impl<K: Scalars> Germ<K> {
    pub(crate) fn zero(lattice: &Lattice<K>) -> Self {
        Traces::zero(lattice).into()
    }

    /// The sequence that is 0 outside one residue class.
    pub(crate) fn at_residue(lattice: &Lattice<K>, period: usize, residue: usize, section: Traces<K>) -> Self {
        let mut sections = vec![Traces::zero(&section.lattice); period];
        sections[residue] = section;
        Self { sections, ..Self::zero(lattice) }
    }

    /// This germ plus a combination of others. All that have sections have equally many.
    pub(crate) fn plus(&self, germs: &[Self], weights: &[K::Element]) -> Self {
        let k = self.plain.lattice.field();
        let mut sum = self.clone();
        for (germ, weight) in germs.iter().zip(weights).filter(|(_, weight)| !k.is_zero(weight)) {
            let weight = RationalFunction::constant(k, weight.clone());
            sum.plain.add(germ.plain.scaled(&weight));
            for (residue, section) in germ.sections.iter().enumerate() {
                match sum.sections.get_mut(residue) {
                    Some(own) => own.add(section.scaled(&weight)),
                    None => sum.sections.push(section.scaled(&weight)),
                }
            }
        }
        sum
    }

    pub(crate) fn regular_from(&self) -> Result<i64> {
        let period = self.sections.len() as i64;
        self.sections
            .iter()
            .try_fold(self.plain.regular_from()?, |n, section| Ok(n.max(period * section.regular_from()?)))
    }

    /// The values at regular indices.
    pub(crate) fn values(&self, indices: Range<i64>) -> Vec<K::Element> {
        let k = self.plain.lattice.field();
        let period = self.sections.len() as i64;
        let mut values = self.plain.values(indices.clone());
        for (section, residue) in self.sections.iter().zip(0..) {
            let rounds = indices.start / period..indices.end / period + 1;
            for (own, round) in section.values(rounds.clone()).iter().zip(rounds) {
                let n = round * period + residue;
                if indices.contains(&n) {
                    let value = &mut values[(n - indices.start) as usize];
                    *value = k.add(value, own);
                }
            }
        }
        values
    }
}
