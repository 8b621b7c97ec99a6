//! The second and third cases of Kovacic's algorithm, by the invariants of Ulmer and Weil.
//!
//! An irreducible equation has a Liouvillian solution exactly if a symmetric power of degree 4, 6, 8 or 12 has a rational
//! one. Degree 4 gives exponentials of integrals of a square root. Otherwise the solutions are algebraic, and by Klein's
//! theorem they come from one of two equations of Gauss by a change of variable that the invariant gives.

use super::model::{Base, Model};
use super::places::{Difference, Normal};
use crate::calculus::{Exponential, Fraction};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ode::space::{Block, Space};
use crate::ode::symmetric;
use crate::solve;

fn logarithmic_derivative<K: Scalars>(f: &Fraction<K>, root: i64) -> Fraction<K> {
    f.derivative().over(f).scale(&f.field().reciprocal(&f.field().integer(root)))
}

impl<K: Scalars> Normal<'_, K> {
    fn invariants(&self, degree: usize) -> Result<Vec<Fraction<K>>> {
        Ok(solve::rational(symmetric::power(self.scope, &self.r, degree).primitive(), self.scope.limits)?.basis)
    }

    /// The Hessian of a form of this degree in two solutions, over the square of the form, from the form's logarithmic
    /// derivative.
    fn hessian(&self, slope: &Fraction<K>, degree: i64) -> Fraction<K> {
        let k = self.scope.field();
        self.r.scale(&k.integer(degree * degree)) - slope * slope - slope.derivative().scale(&k.integer(degree))
    }

    /// `None` if the group is not dihedral. The basis is empty if it is, but needs a cubic extension.
    pub(super) fn dihedral(&self) -> Result<Option<Space>> {
        let k = self.scope.field();
        // The square root branches at two points at least, and there the two solutions change places.
        let branching = self.places.iter().filter(|place| match &place.difference {
            Some(difference) => difference.denominator(k) == Some(2),
            None => place.is_irregular() && place.order % 2 == 1,
        });
        if branching.map(|place| place.degree()).sum::<usize>() < 2 {
            return Ok(None);
        }
        let slope = match &self.invariants(4)?[..] {
            [] => return Ok(None),
            [invariant] => Some(logarithmic_derivative(invariant, 2)),
            _ => {
                let square = symmetric::power(self.scope, &self.r, 2).primitive();
                factor::right_factors(&square, self.scope.limits)?.first().map(|factor| -factor.coefficient(0))
            }
        };
        slope.map(|slope| self.with_product(&slope)).transpose().map(|space| Some(space.flatten().unwrap_or_default()))
    }

    /// The solutions `q^(-1/4)·exp(±∫sqrt(q)/2)`, from the logarithmic derivative of their product.
    fn with_product(&self, slope: &Fraction<K>) -> Result<Option<Space>> {
        let (scope, q) = (self.scope, self.hessian(slope, 2));
        // With the definition of `q`, this identity is the equation.
        if q.is_zero() || logarithmic_derivative(&q, -2) != *slope {
            return Ok(None);
        }
        let size = Exponential::of_function(&q)?.pow(&Formula::ratio(-1, 4));
        let size = size.times(&Exponential::of_certificate(scope, &self.twist)?).written(scope);
        let (root, is_negative) = scope.real_root(&q)?;
        let angle = scope.tidy(&scope.integral(&(&root / 2))?);
        let (pair, sign) = match is_negative {
            true => (angle.waves(), Formula::ratio(1, 2)),
            false => {
                let rising = scope.exp_of_integral(&angle);
                let falling = Formula::product(rising.factors().iter().map(|factor| factor.pow(-1)));
                ([rising, falling], (-1).into())
            }
        };
        let wronskian = vec![Block::Known(size.pow(2) * &root * sign)];
        let mut space = Space { basis: pair.map(|member| member * &size).into(), wronskian, ..Space::default() };
        space.degenerates_with(&root, scope.variable);
        Ok(Some(space))
    }

    /// For an equation that is irreducible and not dihedral: its model if its group is finite.
    pub(super) fn klein(&self) -> Result<Option<Model<K>>> {
        let k = self.scope.field();
        let denominator = |place: &super::places::Place<K>| {
            place.difference.as_ref()?.denominator(k).filter(|own| *own > 1 || place.is_apparent)
        };
        let Some(orders) = self.places.iter().map(denominator).collect::<Option<Vec<_>>>() else { return Ok(None) };
        // Each degree with the orders of the rotations of its solid, beyond 2 and 3.
        for (degree, further) in [(6, 3), (8, 4), (12, 5)] {
            let can_fit = orders.iter().all(|order| *order <= 3 || *order == further);
            let Some(invariant) = (if can_fit { self.invariants(degree)?.pop() } else { None }) else { continue };
            let slope = logarithmic_derivative(&invariant, 1);
            // The Hessian of the cube's form is the square of the octahedron's.
            return Ok(Some(match degree {
                8 => self.of_solid(&(logarithmic_derivative(&self.hessian(&slope, 8), 2) + slope), 6, 4),
                6 => self.of_solid(&slope, 6, 4),
                _ => self.of_solid(&slope, 12, 5),
            }));
        }
        Ok(None)
    }

    /// The argument is the square of the Jacobian over the cube of the Hessian, scaled to be 1 at the vertices.
    fn of_solid(&self, slope: &Fraction<K>, vertices: i64, rotation: usize) -> Model<K> {
        let (k, hessian) = (self.scope.field(), self.hessian(slope, vertices));
        let jacobian = hessian.derivative().scale(&k.integer(vertices)) + (slope * &hessian).scale(&k.integer(4));
        let scale = k.quotient(&k.integer(vertices - 1), &k.integer((2 * vertices - 4).pow(2)));
        let argument = (&jacobian * &jacobian * hessian.signed_pow(-3)).scale(&scale);
        Model { base: Base::Gauss([2, rotation, 3].map(|order| Difference::ratio(k, 1, order))), argument }
    }
}
