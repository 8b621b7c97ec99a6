//! Changes of variable from Whittaker's equation. The irregular points are the poles of `z`, and the square root of `r`
//! there gives its polar parts. One zero then fixes its constant term.

use super::fibres;
use super::model::{Base, Model};
use super::places::{Normal, Place, in_field, square_root, unit_power};
use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::Budget;
use crate::error::Result;
use crate::field::{Field, FieldExt};

/// The effort of one choice of signs.
const EFFORT_OF_SIGNS: u64 = 200;

/// A polar part of `z`, with the linear coefficient of the base equation that it implies. Both may change their sign.
struct Pole<K: Field> {
    part: Fraction<K>,
    linear: Element<K>,
    order: usize,
}

impl<K: Scalars> Normal<'_, K> {
    /// What the constant of the base equation may be, up to squares. It is the first coefficient of `r` up to a square
    /// in the field of the place.
    fn constants(&self) -> Result<Vec<Element<K>>> {
        let k = self.scope.field();
        let Some(place) = self.irregular().min_by_key(|place| (place.degree() % 2 == 0, place.degree())) else {
            return Ok(Vec::new());
        };
        let (first, field) = (place.expand(&self.r, 1).0, &place.field);
        let norm = crate::field::generic::resultant(
            k,
            field.minimal_polynomial().monic().coefficients(),
            first.coefficients(),
        );
        let mut constants = vec![k.one()];
        constants.extend(in_field(&first).or_else(|| (place.degree() % 2 == 1).then(|| norm.clone())));
        if let Some(root) = square_root(k, &norm)?.filter(|_| place.degree() == 2) {
            let twice = k.add(&root, &root);
            constants.extend([k.add(&field.trace(&first), &twice), k.sub(&field.trace(&first), &twice)]);
        }
        constants.retain(|constant| !k.is_zero(constant));
        Ok(constants)
    }

    fn pole(&self, place: &Place<K>, constant: &Element<K>) -> Result<Option<Pole<K>>> {
        let (k, field, order) = (self.scope.field(), &place.field, place.order / 2 - 1);
        let (first, unit) = place.expand(&self.r, order + 1);
        let Some(root) = square_root(field, &first.scale(&k.reciprocal(constant)))? else { return Ok(None) };
        let slope = unit_power(&unit, &field.reciprocal(&field.integer(2)), order + 1).scale(&root);
        let integrated =
            |power: usize| field.quotient(&slope.coefficient(order - power), &field.integer(-(power as i64)));
        let polar: Vec<Poly<K>> = (1..=order).map(integrated).collect();
        let weight = k.quotient(&k.mul(constant, &k.integer(-2)), &k.natural(order));
        let linear = in_field(&slope.coefficient(order).scale(&weight));
        Ok(linear.map(|linear| Pole { part: place.trace(&polar), linear, order }))
    }

    pub(super) fn whittaker_models(&self) -> Result<Vec<Model<K>>> {
        if self.irregular().any(|place| place.order % 2 == 1) {
            return Ok(Vec::new());
        }
        for constant in self.constants()? {
            let poles =
                self.irregular().map(|place| self.pole(place, &constant)).collect::<Result<Option<Vec<_>>>>()?;
            if let Some(poles) = poles {
                return self.with_poles(&constant, &poles);
            }
        }
        Ok(Vec::new())
    }

    fn with_poles(&self, constant: &Element<K>, poles: &[Pole<K>]) -> Result<Vec<Model<K>>> {
        let k = self.scope.field();
        let (mut budget, mut sums) = (Budget::new(self.scope.limits), vec![poles[0].part.clone()]);
        for pole in &poles[1..] {
            budget.spend(EFFORT_OF_SIGNS * sums.len() as u64)?;
            sums = sums.iter().flat_map(|sum| [sum + &pole.part, sum - &pole.part]).collect();
        }
        // A gauge transformation moves the residue by halves, which keeps it in the field only if the root is there.
        let Pole { linear, order, .. } = &poles[0];
        let moved = |j: usize| k.add(linear, &k.quotient(&k.natural(j), &k.natural(*order)));
        let count = if k.is_one(constant) { 2 * order } else { 1 };
        let is_even = |a: &Element<K>| {
            k.is_one(constant)
                && crate::poly::roots::RationalElements::to_integer(k, &k.quotient(a, &k.integer(2))).is_some()
        };
        let mut linears: Vec<_> = (0..count).map(moved).collect();
        if linears.iter().any(is_even) {
            linears.insert(0, k.zero());
        }
        let mut models = Vec::new();
        for sum in sums {
            let levels = match self.visible().next() {
                Some(place) => Vec::from_iter(place.value(&sum)),
                None => self.critical_values(&sum)?,
            };
            for argument in levels.into_iter().map(|level| &sum - Fraction::constant(k, level)) {
                let zeros = self.zeros(&argument)?;
                let has_all = self.visible().all(|place| fibres::has(&zeros, place));
                for difference in self.differences(&zeros).into_iter().filter(|_| has_all) {
                    let next =
                        difference.root.as_ref().map(|root| super::places::Difference::of(k, k.add(root, &k.one())));
                    for linear in &linears {
                        // Bessel's equation leaves no linear term to take up an odd step of the difference.
                        let both = [Some(difference.clone()), next.clone().filter(|_| k.is_zero(linear))];
                        let base = |difference| Base::Confluent {
                            constant: constant.clone(),
                            linear: linear.clone(),
                            difference,
                        };
                        models.extend(
                            both.into_iter().flatten().map(|own| Model { base: base(own), argument: argument.clone() }),
                        );
                    }
                }
            }
        }
        Ok(models)
    }
}
