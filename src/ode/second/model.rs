//! The classical equations `w'' = R(z)·w` under a change of variable, and the exact test that one is the given equation.

use super::gauge::Gauge;
use super::places::{Difference, Normal};
use super::write::Writer;
use crate::calculus::{Element, Exponential, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ode::space::Space;

#[derive(Clone)]
pub(super) enum Base<K: Field> {
    /// `R = constant + linear/z + pole/z²`, where the difference at 0 gives the pole. Without the constant, or without
    /// the linear term, it is Bessel's equation, and otherwise Whittaker's.
    Confluent { constant: Element<K>, linear: Element<K>, difference: Difference<K> },
    /// The differences at 0, 1 and infinity.
    Gauss([Difference<K>; 3]),
}

#[derive(Clone)]
pub(super) struct Model<K: Field> {
    pub(super) base: Base<K>,
    /// The `z`.
    pub(super) argument: Fraction<K>,
}

impl<K: Scalars> Base<K> {
    pub(super) fn potential(&self, z: &Fraction<K>) -> Fraction<K> {
        let k = z.field();
        let (above, below) = match self {
            Self::Confluent { constant, linear, difference } => {
                (vec![difference.pole(k), linear.clone(), constant.clone()], Poly::x(k))
            }
            Self::Gauss(differences) => {
                let [zero, one, infinity] = differences.each_ref().map(|difference| difference.pole(k));
                let middle = k.sub(&k.sub(&one, &zero), &infinity);
                (vec![zero, middle, infinity], Poly::from_integers(k, &[0, -1, 1]))
            }
        };
        Fraction::ratio(Poly::new(k, above), below.pow(2)).compose(z).expect("the argument is no constant")
    }
}

impl<K: Scalars> Model<K> {
    /// The `s` for which `w(z)/sqrt(z')` solves `y'' = s·y`.
    fn potential(&self) -> Fraction<K> {
        let (k, slope) = (self.argument.field(), self.argument.derivative());
        let bend = slope.derivative().over(&slope).scale(&k.reciprocal(&k.integer(2)));
        &slope * &slope * self.base.potential(&self.argument) + &bend * &bend - bend.derivative()
    }
}

impl<K: Scalars> Normal<'_, K> {
    /// The solutions by the first model that is the equation, or else by the first that a gauge transformation makes it.
    pub(super) fn solved_by(&self, models: &[Model<K>], with_gauge: bool) -> Result<Option<Space>> {
        let mut others = Vec::new();
        for model in models {
            let potential = model.potential();
            if potential != self.r {
                others.extend(
                    (with_gauge && others.iter().all(|(_, own)| *own != potential)).then_some((model, potential)),
                );
            } else if let Some(space) = self.written(model, None)? {
                return Ok(Some(space));
            }
        }
        for (model, potential) in others {
            if let Some(gauge) = Gauge::between(model, &potential, self)?
                && let Some(space) = self.written(model, Some(&gauge))?
            {
                return Ok(Some(space));
            }
        }
        Ok(None)
    }

    fn written(&self, model: &Model<K>, gauge: Option<&Gauge<K>>) -> Result<Option<Space>> {
        let certificate = gauge.map_or_else(|| self.twist.clone(), |gauge| &self.twist + &gauge.certificate);
        let writer = Writer { scope: self.scope, outer: Exponential::of_certificate(self.scope, &certificate)? };
        writer.pair(model)?.map(|pair| writer.space(&pair, gauge)).transpose()
    }
}
