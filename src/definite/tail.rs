//! A series as its first terms and its tails, which are hypergeometric and not similar to each other.

use crate::calculus::{Element, Fraction};
use crate::closed_form::{Lattice, Scalars};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ore::orbit::full_normal_form;
use crate::telescoping::{OfDifferences, Plane, Reduction, Term};
use crate::tower::Tower;

/// The terms `multiple(k)·H(k)` from `start` on, where `H(start)` is 1. No quotient here has a zero or a pole from
/// `start - 1` on, and so the reduction has none from `start` on.
pub(super) struct Tail<K: Field> {
    pub(super) lattice: Lattice<Tower<K>>,
    /// Where the whole series begins.
    pub(super) first: i64,
    pub(super) start: i64,
    pub(super) multiple: Fraction<K>,
    reduction: OfDifferences<K>,
}

/// The sum of a tail, with the part of it that lies in the field kept apart.
pub(super) struct Value<K: Field> {
    pub(super) plain: Element<K>,
    pub(super) named: Formula,
}

/// The sum of the terms from the natural `first` to before the tails, and those of the tails that are not 0.
pub(super) fn split<K: Scalars>(plane: &Plane<K>, terms: &[Term<K>], first: i64) -> Result<(Element<K>, Vec<Tail<K>>)> {
    let (lattice, k) = (&plane.lattice, plane.ground());
    let constant = |c: &Element<K>| plane.function(c).to_constant().expect("there is no outer variable");
    let lowered = |f: &Fraction<K>| f.map(|p| p.map(k, constant));
    let mut start = first;
    for term in terms {
        let rational = lowered(&term.rational);
        start =
            lattice.past_zeros(&(rational.numerator() * rational.denominator()), start.max(term.past_lines(plane)?))?;
    }
    let start = lattice.limits.check(Limit::Dispersion, start + 1, "the distance to the last singular index")? as i64;
    let (mut head, mut tails) = (k.zero(), Vec::<Tail<K>>::new());
    'terms: for term in terms {
        let not_read = || Error::unsupported(format!("the term is not read as hypergeometric in {}", plane.inner));
        let quotient = term.quotient(plane, [0, 1])?.filter(|_| term.has_whole_inner_slopes());
        let (quotient, rational) = (lowered(&quotient.ok_or_else(not_read)?), lowered(&term.rational));
        let mut values = (first..=start).map(|at| Ok(constant(&term.value(plane, at)?))).collect::<Result<Vec<_>>>()?;
        let value = values.pop().filter(|value| !k.is_zero(value));
        head = values.iter().fold(head, |sum, value| k.add(&sum, value));
        let Some(value) = value else { continue };
        for tail in &mut tails {
            if let Some(shell) = tail.shell(&quotient)? {
                tail.multiple = &tail.multiple + tail.scaled(&(shell * &rational), &value);
                continue 'terms;
            }
        }
        let (reduction, shell) = OfDifferences::new(lattice.algebra.clone(), &quotient, &lattice.limits)?;
        let tail = Tail { lattice: lattice.clone(), first, start, multiple: Fraction::zero(k), reduction };
        tails.push(Tail { multiple: tail.scaled(&(shell * rational), &value), ..tail });
    }
    tails.retain(|tail| !tail.multiple.is_zero());
    Ok((head, tails))
}

impl<K: Scalars> Tail<K> {
    pub(super) fn field(&self) -> &Tower<K> {
        self.lattice.field()
    }

    /// The quotient of `H`.
    pub(super) fn kernel(&self) -> &Fraction<K> {
        self.reduction.kernel()
    }

    /// The quotient of `f·H`.
    pub(super) fn quotient(&self, f: &Fraction<K>) -> Fraction<K> {
        self.kernel() * f.shift(1).over(f)
    }

    /// The rational function whose product with `H` has this quotient, if there is one.
    pub(super) fn shell(&self, quotient: &Fraction<K>) -> Result<Option<Fraction<K>>> {
        let form = full_normal_form(self.lattice.rule(), &quotient.over(self.kernel()), &self.lattice.limits)?;
        Ok(form.quotient().is_one().then_some(form.shell))
    }

    pub(super) fn at_start(&self, f: &Fraction<K>) -> Element<K> {
        f.evaluate(&self.field().integer(self.start)).expect("the start lies past all poles")
    }

    /// The multiple of `f` that has this value at the start.
    pub(super) fn scaled(&self, f: &Fraction<K>, value: &Element<K>) -> Fraction<K> {
        f.scale(&self.field().quotient(value, &self.at_start(f)))
    }

    /// The `g` and the `r` that make `f·H` into `Δ(g·H) + r·H`.
    pub(super) fn reduce(&self, f: &Fraction<K>) -> Result<[Fraction<K>; 2]> {
        self.reduction.reduce(f)
    }
}
