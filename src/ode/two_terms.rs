//! Operators `P(θ) + tᵐ·Q(θ)`, where `t = x - a` and `θ = t·D`. Their solutions are generalized hypergeometric series.

use super::second::{bessel_functions, hyper};
use super::space::Space;
use crate::calculus::{Element, Exponential, Fraction, Ode, Poly, Root, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor::twisted;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;

pub(super) fn mean_root<K: Scalars>(p: &Poly<K>) -> Option<Element<K>> {
    let k = p.field();
    (p.deg() > 0).then(|| k.quotient(&p.monic().coefficient(p.deg() - 1), &k.integer(-(p.deg() as i64))))
}

/// The powers of `t` that an operator with polynomial coefficients has, rising, each with its polynomial in `θ`.
pub(super) fn theta_form<K: Scalars>(operator: &Ode<K>, centre: &Element<K>) -> Vec<(i64, Poly<K>)> {
    let k = operator.field();
    let (mut terms, mut falling) = (Vec::new(), Poly::one(k));
    for (order, c) in (0..).zip(operator.numerators()) {
        terms.extend(c.shift(centre).terms().map(|(power, c)| (power as i64 - order, falling.scale(c))));
        falling *= Poly::from_integers(k, &[-order, 1]);
    }
    let mut form = crate::poly::merged(terms);
    crate::sorting::sort_by_key(&mut form, |(power, _)| *power);
    form
}

/// The equation is for `y/factor`.
pub(super) struct TwoTerms<K: Field> {
    factor: Exponential<K>,
    distance: Poly<K>,
    /// `P`, which has the full order, and `Q`.
    polynomials: [Poly<K>; 2],
    /// The `m`, which is negative for series at infinity.
    step: i64,
}

impl<K: Scalars> TwoTerms<K> {
    /// The ways to bring a monic operator to this form by moving the origin and dividing by an exponential.
    pub(super) fn all(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Vec<Self>> {
        let (k, order, primitive) = (scope.field(), operator.ord(), operator.primitive());
        let trace = super::symmetric::mean_certificate(operator);
        let polynomial = Fraction::from(trace.numerator().divide(trace.denominator()).0);
        let mut found = Vec::new();
        for certificate in [Fraction::zero(k), polynomial, trace] {
            let operator =
                if certificate.is_zero() { primitive.clone() } else { twisted(&primitive, &certificate).primitive() };
            let singular = operator.leading().factor()?.into_iter().filter(|(p, _)| p.deg() == 1).map(|(p, _)| p);
            let mut centres = Vec::new();
            for centre in singular.chain(operator.numerators().iter().cloned()).filter_map(|p| mean_root(&p)) {
                centres.extend((!centres.contains(&centre)).then_some(centre));
            }
            for centre in centres {
                let Ok([(low, p), (high, q)]) = <[_; 2]>::try_from(theta_form(&operator, &centre)) else { continue };
                let (factor, distance) =
                    (Exponential::of_certificate(scope, &certificate)?, Poly::with_root(k, &centre));
                let ends = [([p.clone(), q.clone()], high - low), ([q, p], low - high)];
                let regular = ends.into_iter().filter(|([first, _], _)| first.deg() == order);
                found.extend(regular.map(|(polynomials, step)| Self {
                    factor: factor.clone(),
                    distance: distance.clone(),
                    polynomials,
                    step,
                }));
            }
            if !found.is_empty() {
                break;
            }
        }
        Ok(found)
    }

    fn times_power(&self, scope: &Scope<'_, K>, exponent: &Formula) -> Formula {
        self.factor.times(&Exponential::power(&self.distance, exponent.clone())).written(scope)
    }

    /// `t` as it is written, and the number that its power `m` has in `P(θ) = number·tᵐ·Q(θ)` for monic `P` and `Q`.
    fn variable_and_weight(&self, scope: &Scope<'_, K>) -> (Formula, Formula) {
        let (k, [p, q]) = (scope.field(), &self.polynomials);
        let t = scope.oriented(&self.distance);
        let slope = t.derivative(scope.variable).unwrap_or_else(|_| 1.into());
        (
            t,
            scope.factored(&k.neg(&k.quotient(&q.leading_coefficient(), &p.leading_coefficient())))
                / slope.pow(self.step),
        )
    }

    /// The solutions if `Q` is constant and `P(θ)/tᵐ` is a power of an operator of order 1, or the square of one of order
    /// 2. That operator then has the roots of a constant as its eigenvalues, with exponentials or Bessel functions for each.
    pub(super) fn split(&self, scope: &Scope<'_, K>) -> Option<Space> {
        let (k, p) = (scope.field(), self.polynomials[0].monic());
        let order = Some(p.deg()).filter(|_| self.polynomials[1].is_constant())?;
        let (t, weight) = self.variable_and_weight(scope);
        let mean = mean_root(&p)?;
        let with_order = |size: usize| {
            let count = Some(order / size).filter(|count| count * size == order)?;
            let step = k.quotient(&k.integer(self.step), &k.natural(count));
            let offset =
                |j: usize| k.mul(&step, &k.quotient(&k.integer(2 * j as i64 + 1 - count as i64), &k.integer(2)));
            let product = |inner: &Poly<K>| Poly::product(k, (0..count).map(|j| inner.shift(&offset(j))));
            let (centred, mut inner) = (p.shift(&mean), Poly::monomial(k, k.one(), size));
            let excess = k.sub(&product(&inner).coefficient(order - 2), &centred.coefficient(order - 2));
            let square = k.quotient(&excess, &k.natural(count));
            if size == 2 {
                inner -= Poly::constant(k, square.clone());
            }
            let exponent = scope.constant(&k.add(&mean, &offset(0)));
            (product(&inner) == centred).then(|| (self.times_power(scope, &exponent), scope.constant(&step), square))
        };
        let roots = scope.pure_roots(&weight, order as i64);
        let basis = if let Some((factor, step, _)) = with_order(1) {
            let argument = t.pow(&step) / step;
            let of_root = |root: &Root| {
                let waves = (&root.imaginary * &argument).waves().into_iter().filter(|wave| !wave.is_zero());
                Vec::from_iter(waves.map(|wave| wave * (&root.real * &argument).exp() * &factor))
            };
            roots.iter().flat_map(of_root).collect()
        } else {
            let (factor, step, square) = with_order(2).filter(|_| order == 4)?;
            let size = &step * self.step.signum();
            let (index, argument) = ((scope.square_root(&square) * 2 / &size).simplified(), t.pow(step / 2) * 2 / size);
            let of_root = |root: &Root| match root.real.is_zero() {
                true => bessel_functions(&index, &(&root.imaginary * &argument), false).0.to_vec(),
                false => root
                    .values()
                    .iter()
                    .flat_map(|root| bessel_functions(&index, &(root.with_common_factors() * &argument), true).0)
                    .collect(),
            };
            // Opposite roots have the same square, and the angles rise.
            let first_half = roots.iter().take(if roots[0].is_pair() { 1 } else { 2 });
            first_half.flat_map(of_root).map(|function| function * &factor).collect()
        };
        let mut space = Space::of(basis);
        space.degenerates_with(&weight, scope.variable);
        Some(space)
    }

    /// The series at each exponent that no other exceeds by a multiple of the step.
    pub(super) fn hypergeometric(&self, scope: &Scope<'_, K>) -> Result<Space> {
        let mut roots = [Vec::new(), Vec::new()];
        for (all, polynomial) in roots.iter_mut().zip(&self.polynomials) {
            for (factor, count) in polynomial.factor()? {
                let Some(own) = scope.roots(&factor) else { return Ok(Space::default()) };
                all.extend(own.iter().flat_map(Root::values).flat_map(|root| vec![root; count]));
            }
        }
        let ([exponents, others], (t, weight)) = (roots, self.variable_and_weight(scope));
        let argument =
            &weight * t.pow(self.step) * Formula::from(self.step).pow(others.len() as i64 - exponents.len() as i64);
        let mut basis = Vec::new();
        for (position, exponent) in exponents.iter().enumerate().filter(|(i, own)| !exponents[..*i].contains(own)) {
            let distance = |root: &Formula, offset: i64| ((exponent - root) / self.step + offset).simplified();
            let rest = exponents.iter().enumerate().filter(|(other, _)| *other != position);
            let lower: Vec<_> = rest.map(|(_, root)| distance(root, 1)).collect();
            if lower.iter().all(|c| c.to_integer().is_none_or(|c| c > 0)) {
                let upper: Vec<_> = others.iter().map(|root| distance(root, 0)).collect();
                basis.push(self.times_power(scope, exponent) * hyper(&upper, &lower, &argument));
            }
        }
        let mut space = Space::of(basis.clone());
        basis.iter().for_each(|member| space.degenerates_with_series(member));
        Ok(space)
    }
}
