//! What a change of variable `f` does to exponents: at a zero of order `e`, their difference is multiplied by `e`.

use super::places::{Difference, Normal, Place};
use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::Budget;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::roots::RationalElements;

/// Places with their multiplicities.
pub(super) type Fibre<K> = Vec<(Place<K>, usize)>;

pub(super) fn degree<K: Scalars>(fibre: &Fibre<K>) -> usize {
    fibre.iter().map(|(place, count)| place.degree() * count).sum()
}

pub(super) fn has<K: Scalars>(fibre: &Fibre<K>, place: &Place<K>) -> bool {
    fibre.iter().any(|(own, _)| own.factor == place.factor)
}

impl<K: Scalars> Normal<'_, K> {
    /// The monic polynomial with the finite zeros of a fibre.
    pub(super) fn polynomial(&self, fibre: &Fibre<K>) -> Poly<K> {
        Poly::product(
            self.scope.field(),
            fibre.iter().filter_map(|(place, count)| Some(place.factor.as_ref()?.pow(*count))),
        )
    }

    fn place(&self, factor: Option<Poly<K>>) -> Place<K> {
        let singular = self.places.iter().find(|place| place.factor == factor).cloned();
        singular.unwrap_or_else(|| Place::ordinary(self.scope.field(), factor))
    }

    /// The zeros of a nonzero function.
    pub(super) fn zeros(&self, f: &Fraction<K>) -> Result<Fibre<K>> {
        let finite = f.numerator().factor()?.into_iter().map(|(p, count)| (Some(p), count));
        let at_infinity = (None, f.denominator().deg().saturating_sub(f.numerator().deg()));
        Ok(finite
            .chain([at_infinity])
            .filter(|(_, count)| *count > 0)
            .map(|(p, count)| (self.place(p), count))
            .collect())
    }

    /// The values in the field that a function takes more than once at one place, or at infinity.
    pub(super) fn critical_values(&self, f: &Fraction<K>) -> Result<Vec<Element<K>>> {
        let places = f.derivative().numerator().factor()?.into_iter().map(|(p, _)| Some(p)).chain([None]);
        let mut values = Vec::new();
        for value in places.filter_map(|factor| self.place(factor).value(f)) {
            values.extend((!values.contains(&value)).then_some(value));
        }
        Ok(values)
    }

    /// Whether a place can lie `count` times over a point with this difference, up to a gauge transformation.
    fn agrees(&self, place: &Place<K>, count: usize, below: &Difference<K>) -> bool {
        let k = self.scope.field();
        let Some(own) = &place.difference else { return false };
        let is_whole = |a: &Element<K>| k.to_integer(a).is_some();
        match (&own.root, &below.root) {
            (Some(own), Some(root)) => {
                let multiple = k.mul(root, &k.natural(count));
                let has_logarithm = is_whole(own) && !place.is_apparent;
                has_logarithm == is_whole(root)
                    && (is_whole(&k.sub(own, &multiple)) || is_whole(&k.add(own, &multiple)))
            }
            _ => own.square == k.mul(&below.square, &k.natural(count * count)),
        }
    }

    /// The differences that a point with this fibre can have, up to signs and integers. The one that needs no gauge
    /// transformation comes first.
    pub(super) fn differences(&self, fibre: &Fibre<K>) -> Vec<Difference<K>> {
        let k = self.scope.field();
        let Some((Place { difference: Some(own), .. }, count)) = fibre.iter().min_by_key(|(_, count)| *count) else {
            return Vec::new();
        };
        let candidates = match &own.root {
            Some(root) => {
                let candidate = |j| Difference::of(k, k.quotient(&k.add(root, &k.natural(j)), &k.natural(*count)));
                (0..*count).map(candidate).collect()
            }
            None => vec![Difference { square: k.quotient(&own.square, &k.natural(count * count)), root: None }],
        };
        let mut found: Vec<Difference<K>> = Vec::new();
        for candidate in
            candidates.into_iter().filter(|below| fibre.iter().all(|(place, e)| self.agrees(place, *e, below)))
        {
            let is_opposite = |other: &Difference<K>| {
                other
                    .root
                    .as_ref()
                    .zip(candidate.root.as_ref())
                    .is_some_and(|(a, b)| k.to_integer(&k.add(a, b)).is_some())
            };
            found.extend((!found.iter().any(is_opposite)).then_some(candidate));
        }
        found
    }

    /// The fibres of at most this degree that can be made of the places: of all of them if `least` is 1, and of any if
    /// it is 0.
    pub(super) fn fibres(
        &self,
        places: &[&Place<K>],
        least: usize,
        most: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Fibre<K>>> {
        let mut fibres = vec![Vec::new()];
        for place in places {
            let mut larger = Vec::new();
            for fibre in fibres {
                for count in least..=(most - degree(&fibre)) / place.degree() {
                    budget.spend(1)?;
                    let mut next = fibre.clone();
                    next.extend((count > 0).then(|| ((*place).clone(), count)));
                    larger.extend((count == 0 || !self.differences(&next).is_empty()).then_some(next));
                }
            }
            fibres = larger;
        }
        Ok(fibres)
    }
}
