//! The normal form `y'' = r·y`, and its singular points with their differences of exponents.

use num_traits::Signed;

use crate::calculus::{Element, Fraction, Ode, Poly, Scope, roots_in_field};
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
    Ok(roots_in_field(&Polynomial::new(k, vec![k.neg(a), k.zero(), k.one()]))?.pop())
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

    /// The first terms of a polynomial in the local variable, which is `1/x` at infinity. There it counts as of the given
    /// degree.
    pub(super) fn local(&self, p: &Poly<K>, degree: usize, count: usize) -> Local<K> {
        let k = p.field();
        if self.factor.is_none() {
            return self.field.embed_polynomial(&p.reversed(degree + 1).truncated(count));
        }
        let next = |(n, p): &(usize, Poly<K>)| Some((n + 1, p.derivative().scale(&k.reciprocal(&k.natural(n + 1)))));
        let terms = std::iter::successors(Some((0, p.clone())), next).take(count.min(p.len()));
        Local::new(&self.field, terms.map(|(_, term)| self.field.reduce(&term)).collect())
    }

    /// The numerator and the denominator of a nonzero function, each from its first term on.
    fn local_parts(&self, f: &Fraction<K>, count: usize) -> [Local<K>; 2] {
        [f.numerator(), f.denominator()].map(|p| {
            let zeros = self.factor.as_ref().map_or(0, |factor| p.remove_factor(factor).0);
            self.local(p, p.deg(), zeros + count).over_x_power(zeros)
        })
    }

    /// The first coefficient of a nonzero function, and the first terms of the series that starts with 1.
    pub(super) fn expand(&self, f: &Fraction<K>, count: usize) -> (Poly<K>, Local<K>) {
        let field = &self.field;
        let [above, below] = self.local_parts(f, count);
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
        constant_ratio(&self.field.reduce(above), &self.field.reduce(below))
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

/// The quotient of two algebraic numbers if it lies in the field. With parameters an inverse would be costly.
pub(super) fn constant_ratio<K: Scalars>(a: &Poly<K>, b: &Poly<K>) -> Option<Element<K>> {
    a.field().div(&a.coefficient(b.deg()), &b.leading_coefficient()).filter(|ratio| b.scale(ratio) == *a)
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

    /// The difference at a singular point, and whether the point is apparent.
    fn exponents(&self, place: &Place<K>) -> Result<(Option<Difference<K>>, bool)> {
        let k = self.scope.field();
        if place.order != 2 {
            return Ok(((place.order == 1).then(|| Difference::ratio(k, 1, 1)), false));
        }
        let [above, below] = place.local_parts(&self.r, 1);
        let Some(pole) = constant_ratio(&above.coefficient(0), &below.coefficient(0)) else { return Ok((None, false)) };
        let difference = Difference::of_square(k, k.add(&k.one(), &k.mul(&pole, &k.integer(4))))?;
        let gap = difference.root.as_ref().and_then(|root| k.to_integer(root)).filter(Signed::is_positive);
        let gap = gap.map(|gap| self.scope.limits.check(Limit::Gap, &gap, "the distance between two exponents"));
        Ok((Some(difference), gap.transpose()?.is_some_and(|gap| !self.has_logarithm(place, gap))))
    }

    /// Whether the series at the lower exponent leaves something over at the higher one. Its term `n` is kept times the
    /// `n`-th power of the first coefficient of the denominator, which avoids an inverse.
    fn has_logarithm(&self, place: &Place<K>, gap: usize) -> bool {
        let (k, field) = (self.scope.field(), &place.field);
        let [above, below] = place.local_parts(&self.r, gap + 1);
        let demand = |terms: &[Poly<K>]| {
            let reach = terms.len().min(above.deg().max(below.deg()));
            (1..=reach).rev().fold(field.zero(), |sum, j| {
                let doubled = (2 * (terms.len() - j)) as i64 - gap as i64;
                let falling = k.quotient(&k.integer(doubled * doubled - 1), &k.integer(4));
                let weight = above.coefficient(j) - below.coefficient(j).scale(&falling);
                field.mul(&sum, &below.coefficient(0)) + field.mul(&weight, &terms[terms.len() - j])
            })
        };
        let mut terms = vec![field.one()];
        for n in 1..gap as i64 {
            checkpoint();
            terms.push(demand(&terms).scale(&k.reciprocal(&k.integer(n * (n - gap as i64)))));
        }
        !demand(&terms).is_zero()
    }

    /// The regular singular points that no gauge transformation removes.
    pub(super) fn visible(&self) -> impl Iterator<Item = &Place<K>> {
        self.places.iter().filter(|place| !place.is_irregular() && !place.is_apparent)
    }

    pub(super) fn irregular(&self) -> impl Iterator<Item = &Place<K>> {
        self.places.iter().filter(|place| place.is_irregular())
    }
}
