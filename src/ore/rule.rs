//! The rule `∂·p = σ(p)·∂ + δ(p)` of an algebra, and what follows from it.

use super::OreAlgebra;
use crate::control::cost::Motion;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// An algebra without its type, so that code which takes it is compiled once for each field.
pub(crate) struct Rule<'a, K: Field>(&'a dyn Erased<K>);

trait Erased<K: Field>: Sync {
    fn parts(&self) -> (&K, &str);
    fn apply_sigma(&self, p: &Polynomial<K>) -> Polynomial<K>;
    fn apply_delta(&self, p: &Polynomial<K>) -> Polynomial<K>;
}

impl<A: OreAlgebra> Erased<A::Field> for A {
    fn parts(&self) -> (&A::Field, &str) {
        (self.field(), self.symbol())
    }

    fn apply_sigma(&self, p: &Polynomial<A::Field>) -> Polynomial<A::Field> {
        self.sigma(p)
    }

    fn apply_delta(&self, p: &Polynomial<A::Field>) -> Polynomial<A::Field> {
        self.delta(p)
    }
}

pub(crate) trait AlgebraExt: OreAlgebra {
    fn rule(&self) -> Rule<'_, Self::Field> {
        Rule(self)
    }
}

impl<A: OreAlgebra> AlgebraExt for A {}

impl<K: Field> Clone for Rule<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Field> Copy for Rule<'_, K> {}

impl<'a, K: Field> Rule<'a, K> {
    /// Whether both make the same algebra, whatever they call its generator.
    pub(crate) fn is_same_as(self, other: Rule<'_, K>) -> bool {
        self.field() == other.field()
            && self.sigma_of_x() == other.sigma_of_x()
            && self.delta_of_x() == other.delta_of_x()
    }

    pub(crate) fn field(self) -> &'a K {
        self.0.parts().0
    }

    pub(crate) fn symbol(self) -> &'a str {
        self.0.parts().1
    }

    pub(crate) fn sigma(self, p: &Polynomial<K>) -> Polynomial<K> {
        self.0.apply_sigma(p)
    }

    pub(crate) fn delta(self, p: &Polynomial<K>) -> Polynomial<K> {
        self.0.apply_delta(p)
    }

    pub(crate) fn sigma_of_x(self) -> Polynomial<K> {
        self.sigma(&Polynomial::x(self.field()))
    }

    pub(crate) fn delta_of_x(self) -> Polynomial<K> {
        self.delta(&Polynomial::x(self.field()))
    }

    /// The `[b, a]` of `σ(x) = a·x + b`. Only such a σ has an inverse.
    pub(crate) fn affine_twist(self) -> Result<[K::Element; 2]> {
        let image = self.sigma_of_x();
        if image.degree() == Some(1) {
            return Ok([image.coefficient(0), image.coefficient(1)]);
        }
        Err(Error::unsupported(format!(
            "{} takes x to {image}, not to a*x + b, so its operators have only products, right division, gcrd and lclm",
            self.symbol()
        )))
    }

    /// The one point that `σ(x) = a·x + b` fixes. There is none, or every point is one, if `a` is 1.
    pub(crate) fn fixed_point(self) -> Option<K::Element> {
        let (k, image) = (self.field(), self.sigma_of_x());
        k.div(&image.coefficient(0), &k.sub(&k.one(), &image.coefficient(1)))
    }

    /// The function `h` with `δ = h·(σ - 1)`. There is one unless σ is the identity.
    pub(crate) fn inner_factor(self) -> Option<RationalFunction<K>> {
        RationalFunction::new(self.delta_of_x(), self.sigma_of_x() - Polynomial::x(self.field())).ok()
    }

    /// What the generator does to the size of a coefficient.
    pub(crate) fn motion(self) -> Motion {
        let (k, image) = (self.field(), self.sigma_of_x());
        let (offset, scale) = (image.coefficient(0), image.leading_coefficient());
        Motion {
            stretch: (image.deg() > 1).then_some(image.deg() as f64),
            derives: !self.delta_of_x().is_zero(),
            scale: (!k.is_one(&scale)).then(|| k.measure(&scale)),
            offset: (!k.is_zero(&offset)).then(|| k.measure(&offset)),
        }
    }

    /// A power of σ, at the cost of one substitution. A negative one needs an [affine](Self::affine_twist) σ.
    pub(crate) fn sigma_power(self, p: &Polynomial<K>, exponent: i64) -> Polynomial<K> {
        if exponent == 0 || p.is_constant() {
            return p.clone();
        }
        let (k, mut step) = (self.field(), self.sigma_of_x());
        if exponent < 0 {
            step = Polynomial::with_root(k, &step.coefficient(0)).scale(&k.reciprocal(&step.coefficient(1)));
        }
        p.compose(&generic::power(Polynomial::x(k), &step, exponent.unsigned_abs(), Polynomial::compose))
    }

    pub(crate) fn twist(self, f: &RationalFunction<K>, exponent: i64) -> RationalFunction<K> {
        f.map(|p| self.sigma_power(p, exponent))
    }

    pub(crate) fn derive(self, f: &RationalFunction<K>) -> RationalFunction<K> {
        let (a, b) = (f.numerator(), f.denominator());
        let (a_delta, b_delta) = (self.delta(a), self.delta(b));
        if b_delta.is_zero() {
            return RationalFunction::ratio(a_delta, b.clone());
        }
        let b_sigma = self.sigma(b);
        let common = b_sigma.primitive_gcd(&b_delta);
        let (b_sigma, b_delta) = (b_sigma.quotient(&common), b_delta.quotient(&common));
        RationalFunction::ratio(a_delta * &b_sigma - self.sigma(a) * b_delta, b * b_sigma)
    }

    /// The generator's action on a function.
    pub(crate) fn act(self, f: &RationalFunction<K>) -> RationalFunction<K> {
        if self.delta_of_x().is_zero() { self.twist(f, 1) } else { self.derive(f) }
    }
}
