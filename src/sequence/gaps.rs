//! The terms that a recurrence does not give, and whether a sequence gets past them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Sequence, vanishing_leading_coefficient};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, Rationals};
use crate::limits::Limit;
use crate::matrix;
use crate::poly::Polynomial;
use crate::poly::factor::finite;

impl<K: Field> Sequence<K> {
    /// Refuses if some later term is neither given nor determined, unless the recurrence is shown to hold for some
    /// choice of those terms. The terms so far must include all that are given or needed as initial values.
    pub(super) fn require_continuation(&self) -> Result<()> {
        let next_index = self.start + self.terms.len() as i64;
        let first_equation = self.field().integer(self.equation_of(self.terms.len()));
        let leading = self.coefficients[self.order()].shift(&first_equation);
        let reach = self.limits.get(Limit::Gap);
        if self.field().characteristic() != 0 {
            return require_no_residue(&leading, next_index, reach);
        }
        let distances = natural_roots(&leading, reach)?;
        let Some(first) = distances.first() else { return Ok(()) };
        let refusal = vanishing_leading_coefficient(first + next_index);
        let within_reach = |distance: &BigInt| distance.to_u64().filter(|&distance| distance <= reach);
        let gaps: Vec<_> = distances.iter().map_while(within_reach).map(|d| self.terms.len() + d as usize).collect();
        match self.require_passage(&gaps) {
            Ok(()) if gaps.len() == distances.len() => Ok(()),
            Err(error) if !error.is_limit() => Err(error),
            _ => Err(refusal),
        }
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
        let mut filled = self.clone();
        for &gap in gaps {
            filled.given.insert(self.start + gap as i64, self.field().integer((Some(gap) == unit).into()));
            filled.extend(gap + 1)?;
        }
        Ok(gaps.iter().map(|&gap| filled.defect(gap)).collect())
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

/// The roots in `0, 1, 2, …`, rising, with no more than a [`Field`] offers. They are all found if the polynomial is
/// rational, those below the prime if the field has a reduction, and otherwise those up to `reach`.
fn natural_roots<K: Field>(p: &Polynomial<K>, reach: u64) -> Result<Vec<BigInt>> {
    let (k, monic) = (p.field(), p.monic());
    let rational: Option<Vec<_>> = monic.coefficients().iter().map(|c| recognised(k, c)).collect();
    if let Some(coefficients) = rational {
        let roots = Polynomial::new(&Rationals, coefficients).integer_roots()?;
        return Ok(roots.into_iter().filter(|root| *root >= 0.into()).collect());
    }
    let image = (0..4).find_map(|attempt| {
        let reduction = k.reduction(attempt)?;
        Some(Polynomial::new(&reduction.target(), reduction.apply_all(monic.coefficients())?))
    });
    let Some(image) = image.filter(|image| image.field().characteristic() > reach) else {
        return Ok(searched_roots(p, reach).collect());
    };
    let mut roots: Vec<_> = finite::roots(&image).into_iter().map(BigInt::from).collect();
    roots.retain(|root| k.is_zero(&p.evaluate(&k.big_integer(root))));
    roots.sort();
    Ok(roots)
}

fn searched_roots<K: Field>(p: &Polynomial<K>, reach: u64) -> impl Iterator<Item = BigInt> {
    let k = p.field();
    (0..=reach).filter(|&n| k.is_zero(&p.evaluate(&k.natural(n as usize)))).map(BigInt::from)
}

/// The fraction that an element is, if its text shows that.
fn recognised<K: Field>(k: &K, a: &K::Element) -> Option<BigRational> {
    k.format(a).parse().ok().filter(|fraction| k.rational(fraction).as_ref() == Some(a))
}
