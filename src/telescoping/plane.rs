//! The two variables of a term. The outer one is a symbol of the field, and the inner one that of its polynomials.

use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::{Lattice, Meanings, Scalars};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, fresh_name};
use crate::ore::{QShift, Shift, Standard};
use crate::tower::Tower;

/// With a q, the variables `n` and `k` are there as `qⁿ` and `qᵏ`.
#[derive(Clone, Debug)]
pub(crate) struct Plane<K: Field> {
    /// Over the constants.
    pub(crate) lattice: Lattice<Tower<K>>,
    /// The constants and the outer variable.
    pub(crate) field: Tower<K>,
    /// The outer variable's generator in the field.
    symbol: String,
    pub(crate) outer: String,
    pub(crate) inner: String,
}

impl<K: Scalars> Plane<K> {
    pub(crate) fn new(
        ground: &Tower<K>,
        [outer, inner]: [&str; 2],
        q: Option<Element<K>>,
        limits: &Limits,
    ) -> Result<Self> {
        let generators = ground.generators();
        let symbol = fresh_name(&["_n"], &|name| generators.iter().any(|(own, _)| own == name));
        let (lattice, field) = (Lattice::new(ground, q, limits)?, ground.with_symbol(&symbol));
        Ok(Self { lattice, field, symbol, outer: outer.to_owned(), inner: inner.to_owned() })
    }

    pub(crate) fn ground(&self) -> &Tower<K> {
        self.lattice.field()
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.lattice.limits
    }

    pub(crate) fn moves(&self, formula: &Formula) -> bool {
        formula.contains(&self.outer) || formula.contains(&self.inner)
    }

    /// An element of the field as a function of the outer variable.
    pub(crate) fn function(&self, a: &Element<K>) -> Fraction<K> {
        self.field.as_function(self.ground(), a)
    }

    pub(crate) fn element(&self, f: &Fraction<K>) -> Element<K> {
        self.field.of_function(f)
    }

    pub(crate) fn embed(&self, constant: &Element<K>) -> Element<K> {
        self.element(&Fraction::constant(self.ground(), constant.clone()))
    }

    /// The shift of the inner variable.
    pub(crate) fn inner_shift(&self) -> Standard<Tower<K>> {
        match self.lattice.q().and_then(|q| QShift::new(self.field.clone(), self.embed(q)).ok()) {
            Some(algebra) => Standard::QShift(algebra),
            None => Standard::Shift(Shift::new(self.field.clone())),
        }
    }

    /// The point of `slope·n + offset`, as a function of that of `n`.
    pub(crate) fn point(&self, slope: i64, offset: i64) -> Fraction<K> {
        let (k, start) = (self.ground(), self.lattice.point(offset));
        match self.lattice.q() {
            Some(_) => Fraction::x(k).signed_pow(slope).scale(&start),
            None => Poly::new(k, vec![start, k.integer(slope)]).into(),
        }
    }

    /// The polynomial with `change` applied to each coefficient as a function of the outer variable.
    pub(crate) fn changed(&self, p: &Poly<K>, change: &dyn Fn(&Fraction<K>) -> Fraction<K>) -> Poly<K> {
        p.map(&self.field, |c| self.element(&change(&self.function(c))))
    }

    /// The polynomial at `slope·n + offset`, for a positive slope.
    pub(crate) fn moved(&self, p: &Poly<K>, slope: i64, offset: i64) -> Poly<K> {
        if (slope, offset) == (1, 0) {
            return p.clone();
        }
        let point = self.point(slope, offset);
        let inner = point.numerator().scale(&self.ground().reciprocal(&point.denominator().coefficient(0)));
        self.changed(p, &|f| f.map(|part| part.compose(&inner)))
    }

    /// A function of both variables, in factors as far as they are small.
    pub(crate) fn written(&self, f: &Fraction<K>, meanings: &Meanings) -> Formula {
        let formula = Formula::factored(f, &self.lattice.written_point(&self.inner));
        meanings.restore(&formula.substitute(&self.symbol, &self.lattice.written_point(&self.outer)))
    }
}
