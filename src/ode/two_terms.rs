//! Operators `P(θ) + tᵐ·Q(θ)`, where `t = x - a` and `θ = t·D`. Their solutions are generalized hypergeometric series.

use super::second::{bessel_functions, hyper};
use super::space::{Block, Space};
use crate::calculus::{Element, Exponential, Fraction, Ode, Poly, Root, Scope, mean_root};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor::twisted;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;

/// A right side with more terms is left to variation of constants.
const MOST_SERIES: usize = 4;

/// The powers of `t` that an operator with polynomial coefficients has, rising, each with its polynomial in `θ`.
pub(crate) fn theta_form<K: Scalars>(operator: &Ode<K>, centre: &Element<K>) -> Vec<(i64, Poly<K>)> {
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
    /// What the monic operator is multiplied by to give this form; `None` if there is a factor.
    scale: Option<Fraction<K>>,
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
                let ends = [([p.clone(), q.clone()], low, high), ([q, p], high, low)];
                let regular = ends.into_iter().filter(|([first, _], ..)| first.deg() == order);
                found.extend(regular.map(|(polynomials, own, other)| {
                    Self {
                        scale: certificate
                            .is_zero()
                            .then(|| Fraction::from(operator.leading()) * Fraction::from(&distance).signed_pow(-own)),
                        factor: factor.clone(),
                        distance: distance.clone(),
                        polynomials,
                        step: other - own,
                    }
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

    /// The roots of `P` and of `Q`.
    fn roots(&self, scope: &Scope<'_, K>) -> Result<Option<[Vec<Formula>; 2]>> {
        let mut roots = [Vec::new(), Vec::new()];
        for (all, polynomial) in roots.iter_mut().zip(&self.polynomials) {
            for (factor, count) in polynomial.factor()? {
                let Some(own) = scope.roots(&factor) else { return Ok(None) };
                all.extend(own.iter().flat_map(Root::values).flat_map(|root| vec![root; count]));
            }
        }
        Ok(Some(roots))
    }

    /// The series that starts with 1 and follows the recurrence from this exponent on; `None` if that would divide by 0.
    fn series(
        &self,
        scope: &Scope<'_, K>,
        [exponents, others]: &[Vec<Formula>; 2],
        start: &Formula,
    ) -> Option<Formula> {
        let (t, weight) = self.variable_and_weight(scope);
        let scale = Formula::from(self.step).pow(others.len() as i64 - exponents.len() as i64);
        let distance = |root: &Formula, offset: i64| ((start - root) / self.step + offset).simplified();
        let lower: Vec<_> = exponents.iter().map(|root| distance(root, 1)).collect();
        let upper: Vec<_> = others.iter().map(|root| distance(root, 0)).chain([1.into()]).collect();
        let is_defined = lower.iter().all(|c| c.to_integer().is_none_or(|c| c > 0));
        is_defined.then(|| hyper(&upper, &lower, &(weight * t.pow(self.step) * scale)))
    }

    /// The series at each exponent that no other exceeds by a multiple of the step.
    pub(super) fn hypergeometric(&self, scope: &Scope<'_, K>) -> Result<Space> {
        let Some(roots) = self.roots(scope)? else { return Ok(Space::default()) };
        let (mut space, mut wronskian) = (Space::default(), vec![self.abel(scope, &roots)?]);
        for (position, exponent) in roots[0].iter().enumerate().filter(|(i, own)| !roots[0][..*i].contains(own)) {
            let Some(series) = self.series(scope, &roots, exponent) else { continue };
            let factor = self.times_power(scope, exponent);
            space.degenerates_with_series(&series);
            space.basis.push(&factor * series);
            wronskian.extend(roots[0][..position].iter().map(|earlier| exponent - earlier).chain([factor]));
        }
        Ok(Space { wronskian: vec![Block::Known(Formula::product(wronskian))], ..space })
    }

    /// The Wronskian by Abel's formula, without the first terms of the series and the differences of their exponents.
    fn abel(&self, scope: &Scope<'_, K>, [exponents, others]: &[Vec<Formula>; 2]) -> Result<Formula> {
        let ((t, weight), order) = (self.variable_and_weight(scope), exponents.len() as i64);
        let argument = weight * t.pow(self.step);
        let growth = match exponents.len() - others.len() {
            0 => (-argument + 1)
                .pow(((Formula::sum(others.clone()) - Formula::sum(exponents.clone())) / self.step).simplified()),
            1 => (argument / self.step).exp(),
            _ => 1.into(),
        };
        Ok(growth * (t.derivative(scope.variable)? / t).pow(order * (order - 1) / 2))
    }

    /// One series for each power of `t` in the right side.
    fn particular(&self, scope: &Scope<'_, K>, right: &Formula) -> Result<Option<Formula>> {
        let (Some(scale), Some(roots)) = (&self.scale, self.roots(scope)?) else { return Ok(None) };
        let t = scope.oriented(&self.distance);
        let inverse = scope.rational(&t).and_then(|t| t.to_polynomial()).expect("it is a multiple of the distance");
        let (k, mut terms) = (scope.field(), Vec::new());
        let in_t = Poly::with_root(k, &inverse.coefficient(0)).scale(&k.reciprocal(&inverse.coefficient(1)));
        for (monomial, c) in scope.linear(right)?.scaled(scale).0 {
            let [constant, power] = monomial.split_constant(scope.variable);
            let offset = if power.is_one() { (t.clone(), 0.into()) } else { power.base_and_exponent() };
            let [above, below] = [c.numerator(), c.denominator()].map(|p| p.compose(&in_t));
            if offset.0 != t
                || scope.moves(&offset.1)
                || below.terms().count() > 1
                || above.terms().count() > MOST_SERIES
            {
                return Ok(None);
            }
            for (power, c) in above.terms() {
                let start = &offset.1 + (power as i64 - below.deg() as i64);
                let divisor = (scope.polynomial_at(&self.polynomials[0], &start)
                    * scope.constant(&below.leading_coefficient()))
                .simplified();
                let Some(series) = self.series(scope, &roots, &start).filter(|_| !scope.is_zero(&divisor)) else {
                    return Ok(None);
                };
                terms.push(&constant * scope.constant(c) / divisor * t.pow(start) * series);
            }
        }
        Ok(Some(Formula::sum(terms)))
    }
}

/// A solution by hypergeometric series, for a right side that is a short sum of powers.
pub(super) fn particular<K: Scalars>(
    scope: &Scope<'_, K>,
    operator: &Ode<K>,
    right: &Formula,
) -> Result<Option<Formula>> {
    let forms = TwoTerms::all(scope, operator)?;
    forms.iter().filter(|form| form.step > 0).find_map(|form| form.particular(scope, right).transpose()).transpose()
}
