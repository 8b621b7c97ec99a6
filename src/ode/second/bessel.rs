//! Changes of variable from Bessel's equation in `2·sqrt(z)`, which covers Airy's.
//!
//! The irregular points give the denominator of `z` and half of each polar part. The regular ones are zeros. A zero whose
//! order the denominator of the Bessel order divides cannot be seen, so those make a power whose root is solved for.

use super::fibres::{self, Fibre};
use super::model::{Base, Model};
use super::places::{Local, Normal, Place, constant_ratio, unit_power};
use crate::calculus::{Fraction, Poly, roots_in_field};
use crate::closed_form::Scalars;
use crate::control::Budget;
use crate::error::Result;
use crate::field::{Field, FieldExt};

/// The effort of one system of equations for the unseen zeros.
const EFFORT_OF_A_FIBRE: u64 = 100;

/// The known terms of `z` at a pole.
struct Pole<'a, K: Field> {
    place: &'a Place<K>,
    first: Poly<K>,
    unit: Local<K>,
    count: usize,
}

impl<K: Scalars> Normal<'_, K> {
    /// `2·sqrt(z)` is the integral of `sqrt(r)`, up to its constant term.
    fn half_pole<'p>(&self, place: &'p Place<K>) -> Pole<'p, K> {
        let (field, order) = (&place.field, place.order - 2);
        let count = order.div_ceil(2);
        let (first, unit) = place.expand(&self.r, count);
        let root = unit_power(&unit, &field.reciprocal(&field.integer(2)), count);
        let integrated =
            |(i, c): (usize, _)| field.quotient(&field.mul(c, &field.natural(order)), &field.natural(order - 2 * i));
        let root = Local::new(field, root.iter().enumerate().map(integrated).collect());
        Pole {
            place,
            first: field.quotient(&first, &field.natural(order * order)),
            unit: root.pow(2).truncated(count),
            count,
        }
    }

    pub(super) fn bessel_models(&self) -> Result<Vec<Model<K>>> {
        let k = self.scope.field();
        let poles: Vec<_> = self.irregular().map(|place| self.half_pole(place)).collect();
        let at_poles: Fibre<K> = self.irregular().map(|place| (place.clone(), place.order - 2)).collect();
        let (degree, denominator) = (fibres::degree(&at_poles), self.polynomial(&at_poles));
        let (mut budget, mut models) = (Budget::new(self.scope.limits), Vec::<Model<K>>::new());
        for seen in self.fibres(&Vec::from_iter(self.visible()), 1, degree, &mut budget)? {
            let rest = degree - fibres::degree(&seen);
            let denominators: Vec<_> =
                self.differences(&seen).iter().filter_map(|order| order.denominator(k)).collect();
            let is_power = |power: &usize| rest % power == 0 && (seen.is_empty() || denominators.contains(power));
            let known = Fraction::ratio(self.polynomial(&seen), denominator.clone());
            for power in (3..=rest).filter(is_power).chain((rest == 0).then_some(1)) {
                budget.spend(EFFORT_OF_A_FIBRE)?;
                for root in unseen(&poles, &known, power, rest / power, &mut budget)? {
                    let Some(argument) = scaled(&poles, &known * Fraction::from(root.pow(power))) else { continue };
                    for difference in self.differences(&self.zeros(&argument)?) {
                        let base = Base::Confluent { constant: k.zero(), linear: k.one(), difference };
                        models.push(Model { base, argument: argument.clone() });
                    }
                }
            }
        }
        Ok(models)
    }
}

/// The polynomials `g` of at most this degree for which `known·g^power` has the logarithmic derivative of `z` at the poles.
/// If that leaves several, the ratios of its first terms decide.
fn unseen<K: Scalars>(
    poles: &[Pole<'_, K>],
    known: &Fraction<K>,
    power: usize,
    degree: usize,
    budget: &mut Budget,
) -> Result<Vec<Poly<K>>> {
    let k = known.field();
    let monomials = |pole: &Pole<'_, K>| -> Vec<_> {
        (0..=degree).map(|i| pole.place.local(&Poly::monomial(k, k.one(), i), degree, pole.count)).collect()
    };
    let rows_of = |pole: &Pole<'_, K>, entries: Vec<Poly<K>>| -> Vec<Vec<_>> {
        (0..pole.place.degree()).map(|j| entries.iter().map(|entry| entry.coefficient(j)).collect()).collect()
    };
    let (mut rows, mut firsts) = (Vec::new(), Vec::new());
    for pole in poles {
        let (field, (first, unit)) = (&pole.place.field, pole.place.expand(&known.signed_pow(-1), pole.count));
        let wanted = (&pole.unit * unit).truncated(pole.count);
        let defect = |g: Local<K>| (g.derivative() * &wanted).scale(&field.natural(power)) - wanted.derivative() * g;
        let defects: Vec<_> = monomials(pole).into_iter().map(defect).collect();
        rows.extend(
            (0..pole.count - 1)
                .flat_map(|n| rows_of(pole, defects.iter().map(|defect| defect.coefficient(n)).collect())),
        );
        firsts.push(field.mul(&pole.first, &first));
    }
    let mut systems = vec![rows];
    if let Some(anchor) = poles.iter().position(|pole| pole.place.degree() == 1) {
        for (pole, first) in
            poles.iter().zip(&firsts).filter(|(pole, _)| pole.place.factor != poles[anchor].place.factor)
        {
            if systems.iter().all(|rows| k.kernel(rows, degree + 1).len() <= 1) {
                break;
            }
            budget.spend(EFFORT_OF_A_FIBRE * systems.len() as u64)?;
            let field = &pole.place.field;
            let pure = Local::monomial(field, firsts[anchor].clone(), power) - Local::constant(field, first.clone());
            let with_ratio = |ratio: Poly<K>| {
                let pairs = monomials(pole).into_iter().zip(monomials(&poles[anchor]));
                rows_of(pole, pairs.map(|(own, other)| own.coefficient(0) - &ratio * other.coefficient(0)).collect())
            };
            let choices: Vec<_> = roots_in_field(&pure)?.into_iter().map(with_ratio).collect();
            systems = systems.iter().flat_map(|rows| choices.iter().map(|more| [&rows[..], more].concat())).collect();
        }
    }
    Ok(systems
        .iter()
        .flat_map(|rows| k.kernel(rows, degree + 1))
        .map(|coefficients| Poly::new(k, coefficients))
        .collect())
}

/// The constant multiple of a function that has the known terms at all poles.
fn scaled<K: Scalars>(poles: &[Pole<'_, K>], f: Fraction<K>) -> Option<Fraction<K>> {
    let ratio = |pole: &Pole<'_, K>| {
        let (first, unit) = pole.place.expand(&f, pole.count);
        let fits = unit == pole.unit && pole.place.valuation(&f) == 2 - pole.place.order as i64;
        constant_ratio(&pole.first, &first).filter(|_| fits)
    };
    let first = ratio(&poles[0])?;
    poles[1..].iter().all(|pole| ratio(pole).as_ref() == Some(&first)).then(|| f.scale(&first))
}
