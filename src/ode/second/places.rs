//! The normal form `y'' = r·y`, and its singular points with their differences of exponents.

use num_traits::Signed;

use crate::calculus::{Element, Fraction, Ode, Poly, Scope};
use crate::closed_form::Scalars;
use crate::control::{Limit, checkpoint};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ode::symmetric;
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::{Extension, Tower};

/// The first terms of a series at a place.
pub(super) type Local<K> = Polynomial<Extension<Tower<K>>>;

/// A difference of two exponents, which is known up to its sign.
#[derive(Clone)]
pub(super) struct Difference<K: Field> {
    pub(super) square: Element<K>,
    /// The difference itself if it lies in the field. A rational one is not negative.
    pub(super) root: Option<Element<K>>,
}

/// Infinity, or the conjugate roots of an irreducible polynomial.
#[derive(Clone)]
pub(super) struct Place<K: Field> {
    pub(super) factor: Option<Poly<K>>,
    /// The field of one root.
    pub(super) field: Extension<Tower<K>>,
    /// The order of the pole of `r·dx²`.
    pub(super) order: usize,
    /// `None` at an irregular point, and if its square lies outside the field.
    pub(super) difference: Option<Difference<K>>,
    /// Whether the quotient of two solutions is meromorphic here.
    pub(super) is_apparent: bool,
}

pub(super) struct Normal<'a, K: Field> {
    pub(super) scope: &'a Scope<'a, K>,
    pub(super) r: Fraction<K>,
    /// The logarithmic derivative of the factor that leads back to the given equation.
    pub(super) twist: Fraction<K>,
    pub(super) places: Vec<Place<K>>,
}

pub(super) fn square_root<F: Scalars>(k: &F, a: &F::Element) -> Result<Option<F::Element>> {
    let factors = Polynomial::new(k, vec![k.neg(a), k.zero(), k.one()]).factor()?;
    Ok(factors.first().filter(|(p, _)| p.deg() == 1).map(|(p, _)| p.coefficient(0)))
}

/// The first terms of a power of a series that starts with 1.
pub(super) fn unit_power<F: Field>(series: &Polynomial<F>, exponent: &F::Element, count: usize) -> Polynomial<F> {
    let k = series.field();
    let mut terms = vec![k.one()];
    for n in 1..count {
        checkpoint();
        let weight = |j: usize| k.sub(&k.mul(exponent, &k.natural(j)), &k.natural(n - j));
        let parts = series
            .terms()
            .filter(|(j, _)| (1..=n).contains(j))
            .map(|(j, c)| k.mul(&k.mul(c, &weight(j)), &terms[n - j]));
        terms.push(k.quotient(&parts.fold(k.zero(), |sum, part| k.add(&sum, &part)), &k.natural(n)));
    }
    Polynomial::new(k, terms)
}

impl<K: Scalars> Difference<K> {
    pub(super) fn of(k: &Tower<K>, root: Element<K>) -> Self {
        let root = if k.to_rational(&root).is_some_and(|root| root.is_negative()) { k.neg(&root) } else { root };
        Self { square: k.mul(&root, &root), root: Some(root) }
    }

    pub(super) fn ratio(k: &Tower<K>, above: usize, below: usize) -> Self {
        Self::of(k, k.quotient(&k.natural(above), &k.natural(below)))
    }

    pub(super) fn of_square(k: &Tower<K>, square: Element<K>) -> Result<Self> {
        Ok(square_root(k, &square)?.map_or(Self { square, root: None }, |root| Self::of(k, root)))
    }

    /// The denominator, if it is a small rational number.
    pub(super) fn denominator(&self, k: &Tower<K>) -> Option<usize> {
        k.to_rational(self.root.as_ref()?)?.denom().try_into().ok()
    }

    /// The coefficient of the double pole of `r`.
    pub(super) fn pole(&self, k: &Tower<K>) -> Element<K> {
        k.quotient(&k.sub(&self.square, &k.one()), &k.integer(4))
    }
}

impl<K: Scalars> Place<K> {
    pub(super) fn ordinary(k: &Tower<K>, factor: Option<Poly<K>>) -> Self {
        let trivial = Extension::trivial(k);
        let field = factor.as_ref().map_or_else(|| trivial.clone(), |p| trivial.sibling(p));
        Self { factor, field, order: 0, difference: Some(Difference::ratio(k, 1, 1)), is_apparent: true }
    }

    pub(super) fn degree(&self) -> usize {
        self.field.degree()
    }

    pub(super) fn is_irregular(&self) -> bool {
        self.order > 2
    }

    /// The order of the zero of a nonzero function, which is negative at a pole.
    pub(super) fn valuation(&self, f: &Fraction<K>) -> i64 {
        let of =
            |p: &Poly<K>| self.factor.as_ref().map_or(-(p.deg() as i64), |factor| p.remove_factor(factor).0 as i64);
        of(f.numerator()) - of(f.denominator())
    }

    /// A polynomial in the local variable, which is `1/x` at infinity. There it counts as of the given degree.
    pub(super) fn local(&self, p: &Poly<K>, degree: usize) -> Local<K> {
        match self.factor {
            Some(_) => self.field.embed_polynomial(p).shift(&self.field.generator()),
            None => self.field.embed_polynomial(&p.reversed(degree + 1)),
        }
    }

    /// The first coefficient of a nonzero function, and the first terms of the series that starts with 1.
    pub(super) fn expand(&self, f: &Fraction<K>, count: usize) -> (Poly<K>, Local<K>) {
        let field = &self.field;
        let [above, below] = [f.numerator(), f.denominator()].map(|p| {
            let local = self.local(p, p.deg());
            local.over_x_power(local.valuation().unwrap_or(0)).truncated(count)
        });
        let unit = |series: &Local<K>| series.scale(&field.reciprocal(&series.coefficient(0)));
        let series = unit(&above) * unit_power(&unit(&below), &field.integer(-1), count);
        (field.quotient(&above.coefficient(0), &below.coefficient(0)), series.truncated(count))
    }

    /// The value of a function, if it is finite and lies in the field.
    pub(super) fn value(&self, f: &Fraction<K>) -> Option<Element<K>> {
        let (above, below) = (f.numerator(), f.denominator());
        if self.factor.is_none() {
            return (above.deg() <= below.deg())
                .then(|| f.field().quotient(&above.coefficient(below.deg()), &below.leading_coefficient()));
        }
        in_field(&self.field.div(&self.field.reduce(above), &self.field.reduce(below))?)
    }

    /// The sum over the conjugate roots of `Σ polar[j]/t^(j + 1)`.
    pub(super) fn trace(&self, polar: &[Poly<K>]) -> Fraction<K> {
        let k = self.field.base();
        let Some(p) = &self.factor else {
            return Poly::new(k, polar.iter().map(|c| c.coefficient(0)).collect()).times_x_power(1).into();
        };
        crate::factor::trace_of_poles(&self.field, p, polar)
    }
}

pub(super) fn in_field<K: Scalars>(a: &Poly<K>) -> Option<Element<K>> {
    a.is_constant().then(|| a.coefficient(0))
}

impl<'a, K: Scalars> Normal<'a, K> {
    pub(super) fn of(scope: &'a Scope<'a, K>, operator: &Ode<K>) -> Result<Self> {
        let k = scope.field();
        let (twist, r) = symmetric::normal_form(operator);
        let mut normal = Self { scope, r, twist, places: Vec::new() };
        let finite = normal.r.denominator().factor()?.into_iter().map(|(p, _)| Some(p));
        for mut place in finite.chain([None]).map(|factor| Place::ordinary(k, factor)).filter(|_| !normal.r.is_zero()) {
            let order = if place.factor.is_some() { 0 } else { 4 } - place.valuation(&normal.r);
            if order > 0 {
                place.order = order as usize;
                (place.difference, place.is_apparent) = normal.exponents(&place)?;
                normal.places.push(place);
            }
        }
        Ok(normal)
    }

    /// The first terms of `t²·r` at a regular singular point.
    pub(super) fn regular_series(&self, place: &Place<K>, count: usize) -> Local<K> {
        let (first, unit) = place.expand(&self.r, count);
        unit.scale(&first).times_x_power(2 - place.order).truncated(count)
    }

    fn exponents(&self, place: &Place<K>) -> Result<(Option<Difference<K>>, bool)> {
        let (k, field) = (self.scope.field(), &place.field);
        let Some(pole) =
            (!place.is_irregular()).then(|| in_field(&self.regular_series(place, 1).coefficient(0))).flatten()
        else {
            return Ok((None, false));
        };
        let difference = Difference::of_square(k, k.add(&k.one(), &k.mul(&pole, &k.integer(4))))?;
        let Some(gap) = difference.root.as_ref().and_then(|root| k.to_integer(root)).filter(Signed::is_positive) else {
            return Ok((Some(difference), false));
        };
        let gap = self.scope.limits.check(Limit::Gap, &gap, "the distance between two exponents")?;
        // The series at the lower exponent has no logarithm if nothing is left over at the higher one.
        let (r, mut terms) = (self.regular_series(place, gap + 1), vec![field.one()]);
        let demand = |terms: &[Poly<K>]| field.dot(r.coefficients()[1.min(r.len())..].iter().zip(terms.iter().rev()));
        for n in 1..gap as i64 {
            checkpoint();
            terms.push(field.quotient(&demand(&terms), &field.integer(n * (n - gap as i64))));
        }
        Ok((Some(difference), field.is_zero(&demand(&terms))))
    }

    /// The regular singular points that no gauge transformation removes.
    pub(super) fn visible(&self) -> impl Iterator<Item = &Place<K>> {
        self.places.iter().filter(|place| !place.is_irregular() && !place.is_apparent)
    }

    pub(super) fn irregular(&self) -> impl Iterator<Item = &Place<K>> {
        self.places.iter().filter(|place| place.is_irregular())
    }
}
