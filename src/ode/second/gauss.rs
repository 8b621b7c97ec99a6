//! Changes of variable from Gauss's equation whose zeros and poles are all singular points of the given one.

use super::fibres::{self, Fibre};
use super::model::{Base, Model};
use super::places::{Difference, Normal};
use crate::calculus::Fraction;
use crate::closed_form::Scalars;
use crate::control::Budget;
use crate::error::Result;
use crate::field::Field;
use crate::ode::space::Space;

/// The effort of one choice of zeros and poles.
const EFFORT_OF_A_PAIR: u64 = 10;

impl<K: Scalars> Normal<'_, K> {
    pub(super) fn gauss(&self, with_gauge: bool) -> Result<Option<Space>> {
        let visible = Vec::from_iter(self.visible());
        if visible.iter().any(|place| place.difference.is_none()) {
            return Ok(None);
        }
        let count: usize = visible.iter().map(|place| place.degree()).sum();
        let (mut budget, mut gaps) = (Budget::new(self.scope.limits), None);
        // By the formula of Riemann and Hurwitz, since each point that is not seen counts at least twice.
        for degree in 1..=2 * count.saturating_sub(2) {
            let models = self.fibres(&visible, 0, degree, &mut budget).and_then(|mut fibres| {
                fibres.retain(|fibre| fibres::degree(fibre) == degree);
                self.of_pairs(&fibres, &mut budget)
            });
            match models {
                Ok(models) if let Some(space) = self.solved_by(&models, with_gauge)? => return Ok(Some(space)),
                Ok(_) => {}
                Err(error) => {
                    gaps = Some(error);
                    break;
                }
            }
        }
        match (self.by_quotients()?, gaps) {
            (None, Some(error)) => Err(error),
            (found, _) => Ok(found),
        }
    }

    fn of_pairs(&self, fibres: &[Fibre<K>], budget: &mut Budget) -> Result<Vec<Model<K>>> {
        let k = self.scope.field();
        let (mut models, mut seen) = (Vec::new(), Vec::new());
        let pairs =
            fibres.iter().enumerate().flat_map(|(i, zeros)| fibres[..i].iter().map(move |poles| (zeros, poles)));
        for (zeros, poles) in pairs.filter(|(zeros, poles)| !zeros.iter().any(|(place, _)| fibres::has(poles, place))) {
            budget.spend(EFFORT_OF_A_PAIR)?;
            let ratio = Fraction::from_coprime(self.polynomial(zeros), self.polynomial(poles));
            let mut others = self.visible().filter(|place| !fibres::has(zeros, place) && !fibres::has(poles, place));
            let levels = match others.next().map(|place| place.value(&ratio)) {
                Some(level) => Vec::from_iter(
                    level.filter(|level| others.all(|place| place.value(&ratio).as_ref() == Some(level))),
                ),
                None => self.critical_values(&ratio)?,
            };
            for argument in levels.iter().filter_map(|level| k.inverse(level)).map(|scale| ratio.scale(&scale)) {
                if !seen.contains(&argument) {
                    let ones = self.zeros(&(&argument - Fraction::one(k)))?;
                    models.extend(self.with_fibres(&argument, [zeros, &ones, poles]));
                    seen.extend(permutations(&argument).map(|(image, _)| image));
                }
            }
        }
        Ok(models)
    }

    fn with_fibres(&self, argument: &Fraction<K>, fibres: [&Fibre<K>; 3]) -> Vec<Model<K>> {
        let k = self.scope.field();
        let [zero, one, infinity] = fibres.map(|fibre| self.differences(fibre));
        let mut all = Vec::new();
        for (a, b) in zero.iter().flat_map(|a| one.iter().map(move |b| (a, b))) {
            for triple in infinity.iter().map(|c| [a.clone(), b.clone(), c.clone()]) {
                // A gauge transformation changes the sum of the differences by an even number.
                let mut odd = triple.clone();
                let moved = odd
                    .iter_mut()
                    .find_map(|own| own.root.clone().map(|root| *own = Difference::of(k, k.add(&root, &k.one()))));
                all.extend([Some(triple), moved.map(|()| odd)].into_iter().flatten());
            }
        }
        all.into_iter().map(|triple| Model { base: Base::Gauss(triple), argument: argument.clone() }).collect()
    }
}

/// The six arguments that permute 0, 1 and infinity, each with the old points that now lie at these three.
pub(super) fn permutations<K: Scalars>(z: &Fraction<K>) -> [(Fraction<K>, [usize; 3]); 6] {
    let one = Fraction::one(z.field());
    let (mirrored, inverse) = (&one - z, z.signed_pow(-1));
    [
        (z.clone(), [0, 1, 2]),
        (mirrored.clone(), [1, 0, 2]),
        (inverse.clone(), [2, 1, 0]),
        (one - inverse, [1, 2, 0]),
        (mirrored.signed_pow(-1), [2, 0, 1]),
        (-z.over(&mirrored), [0, 2, 1]),
    ]
}
