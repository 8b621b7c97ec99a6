//! The terms that a recurrence does not give, and whether a sequence gets past them.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Sequence, vanishing_leading_coefficient};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::poly::factor::finite;
use crate::poly::{IntegerRoots, Polynomial};

impl<K: IntegerRoots> Sequence<K> {
    /// Proves that the sequence goes on for ever: wherever the leading coefficient vanishes and the term is not given,
    /// some choice of it satisfies the recurrence.
    ///
    /// # Example: find which initial values get past a singular index
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::sequence::Sequence;
    ///
    /// let recurrence = Equation::parse(&Shift::new(Rationals), "(n - 2)*a(n + 1) = a(n)")?;
    /// let from = |first| Sequence::new(&recurrence, 0, vec![Rationals.integer(first)], &Limits::default());
    /// assert!(from(0)?.check_continuation().is_ok() && from(1)?.check_continuation().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If no sequence has these initial values, or such a place lies beyond [`Limit::Gap`] and the terms before it do
    /// not end in zeros.
    pub fn check_continuation(&mut self) -> Result<()> {
        let distances = self.distances_to_gaps()?;
        self.require_passage_through(&distances)
    }

    /// First terms after which the recurrence is proved to give every other.
    pub(crate) fn determining_terms(&mut self) -> Result<Vec<K::Element>> {
        let distances = self.distances_to_gaps()?;
        let next_index = self.start + self.terms.len() as i64;
        distances
            .first()
            .map_or_else(|| Ok(self.terms.clone()), |gap| Err(vanishing_leading_coefficient(gap + next_index)))
    }

    fn distances_to_gaps(&mut self) -> Result<Vec<BigInt>> {
        self.settle()?;
        let mut distances = self.leading_from_here().integer_roots()?;
        distances.retain(|distance| *distance >= 0.into());
        Ok(distances)
    }
}

impl<K: Field> Sequence<K> {
    /// A coefficient, as a polynomial in the distance from the first term that is not known yet.
    fn counted_from_here(&self, coefficient: &Polynomial<K>) -> Polynomial<K> {
        coefficient.shift(&self.field().integer(self.equation_of(self.terms.len())))
    }

    fn leading_from_here(&self) -> Polynomial<K> {
        self.counted_from_here(&self.coefficients[self.order()])
    }

    /// As `check_continuation` on a settled sequence, for the places that can be found with no more than a [`Field`].
    pub(super) fn check_visible_gaps(&self) -> Result<()> {
        let (leading, reach) = (self.leading_from_here(), self.limits.get(Limit::Gap));
        if self.field().characteristic() != 0 {
            return require_no_residue(&leading, self.start + self.terms.len() as i64, reach);
        }
        self.require_passage_through(&natural_roots(&leading, reach))
    }

    fn require_passage_through(&self, distances: &[BigInt]) -> Result<()> {
        let (next_index, reach) = (self.start + self.terms.len() as i64, self.limits.get(Limit::Gap));
        let within_reach = |distance: &BigInt| distance.to_u64().filter(|&distance| distance <= reach);
        let gaps: Vec<_> = distances.iter().map_while(within_reach).map(|d| self.terms.len() + d as usize).collect();
        let outcome = self.require_passage(&gaps).and_then(|()| match distances.get(gaps.len()) {
            Some(distance) => {
                let index = distance + next_index;
                let what = format!("the distance to index {index}, where the leading coefficient vanishes,");
                Err(self.limits.exceeded(Limit::Gap, &what))
            }
            None => Ok(()),
        });
        outcome.or_else(|error| if error.is_limit() && self.dies_out(&gaps) { Ok(()) } else { Err(error) })
    }

    /// Whether the sequence with 0 at the gaps is proved to end in zeros, which satisfy every later equation.
    /// Its last nonzero term has to meet a root of the trailing coefficient.
    fn dies_out(&self, gaps: &[usize]) -> bool {
        let (k, reach) = (self.field(), self.limits.get(Limit::Gap));
        let Some(trailing) = self.coefficients.iter().find(|c| !c.is_zero()).filter(|_| self.right.is_zero()) else {
            return false;
        };
        let roots = natural_roots(&self.counted_from_here(trailing), reach);
        let last_root = roots.iter().filter_map(BigInt::to_u64).rfind(|&root| root <= reach);
        let count = self.terms.len() + last_root.map_or(0, |root| root as usize + 1) + self.order();
        let passed = &gaps[..gaps.partition_point(|&gap| gap < count)];
        self.filled(passed, None, count).is_ok_and(|filled| {
            k.all_zero(&filled.terms[count - self.order()..])
                && passed.iter().all(|&gap| k.is_zero(&filled.defect(gap)))
        })
    }

    /// The equation at each gap is a linear condition on the terms at the gaps before it.
    fn require_passage(&self, gaps: &[usize]) -> Result<()> {
        let k = self.field();
        for (count, &gap) in gaps.iter().enumerate() {
            let base = self.defects(&gaps[..=count], None)?;
            if k.all_zero(&base) {
                continue;
            }
            let change = |&earlier: &usize| {
                let defects = self.defects(&gaps[..=count], Some(earlier))?;
                Ok(base.iter().zip(&defects).map(|(without, with)| k.sub(without, with)).collect())
            };
            let columns = gaps[..count].iter().map(change).collect::<Result<Vec<Vec<_>>>>()?;
            if matrix::solve(k, &matrix::transpose(&columns, base.len()), &base, count).is_none() {
                return Err(Error::undefined(format!(
                    "no sequence has these initial values: at {} the leading coefficient vanishes, and no term at index {} satisfies the recurrence; give that term to start afresh there",
                    self.equation_of(gap),
                    self.start + gap as i64
                )));
            }
        }
        Ok(())
    }

    /// By how much the equations at the gaps fail if their terms are 0, but for a 1 at the position `unit`.
    fn defects(&self, gaps: &[usize], unit: Option<usize>) -> Result<Vec<K::Element>> {
        let filled = self.filled(gaps, unit, 0)?;
        Ok(gaps.iter().map(|&gap| filled.defect(gap)).collect())
    }

    /// The sequence with such terms at the gaps, computed past them and to at least `count` terms.
    fn filled(&self, gaps: &[usize], unit: Option<usize>, count: usize) -> Result<Self> {
        let mut filled = self.clone();
        for &gap in gaps {
            filled.given.insert(self.start + gap as i64, self.field().integer((Some(gap) == unit).into()));
            filled.extend(gap + 1)?;
        }
        filled.extend(count)?;
        Ok(filled)
    }
}

/// In characteristic p, a root among the residues recurs for ever.
fn require_no_residue<K: Field>(leading: &Polynomial<K>, next_index: i64, reach: u64) -> Result<()> {
    let (k, x) = (leading.field(), Polynomial::x(leading.field()));
    if leading.is_constant() || (x.pow_modulo(&k.characteristic().into(), leading) - &x).gcd(leading).is_constant() {
        return Ok(());
    }
    Err(match searched_roots(leading, reach).next() {
        Some(distance) => vanishing_leading_coefficient(distance + next_index),
        None => Error::undefined("the recurrence does not give every term, because its leading coefficient vanishes"),
    })
}

/// Roots in `0, 1, 2, …`, rising: those below the prime if the field has a reduction, and otherwise those up to `reach`.
fn natural_roots<K: Field>(p: &Polynomial<K>, reach: u64) -> Vec<BigInt> {
    let (k, monic) = (p.field(), p.monic());
    let image = (0..4).find_map(|attempt| {
        let reduction = k.reduction(attempt)?;
        Some(Polynomial::new(&reduction.target(), reduction.apply_all(monic.coefficients())?))
    });
    let Some(image) = image.filter(|image| image.field().characteristic() > reach) else {
        return searched_roots(p, reach).collect();
    };
    let mut roots: Vec<_> = finite::roots(&image).into_iter().map(BigInt::from).collect();
    roots.retain(|root| k.is_zero(&p.evaluate(&k.big_integer(root))));
    roots.sort();
    roots
}

fn searched_roots<K: Field>(p: &Polynomial<K>, reach: u64) -> impl Iterator<Item = BigInt> {
    let k = p.field();
    (0..=reach).filter(|&n| k.is_zero(&p.evaluate(&k.natural(n as usize)))).map(BigInt::from)
}
