//! What norms give for K\[α\]: gcds, Trager's factorization, primitive elements and bounds on powers of q.

use num_bigint::BigUint;
use num_rational::BigRational;

use super::function_field::polynomial_components;
use super::{Extension, nested};
use crate::arithmetic::eq_and_hash;
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::matrix::fraction_free;
use crate::poly::factor::finite;
use crate::poly::{Factorization, IntegerRoots, Polynomial, newton};
use crate::sorting::sort_by_key;

/// A simple extension that holds another one and a further root. See [`Extension::adjoin`].
///
/// # Example: carry √2 into Q(√2, √3)
///
/// ```
/// use indicial::prelude::*;
///
/// let small = Extension::new(&Polynomial::parse(&Rationals, "x^2 - 2")?, "w")?;
/// let adjunction = small.adjoin(&Polynomial::parse(&small, "x^2 - 3")?)?;
/// let k = &adjunction.field;
/// let product = k.mul(&adjunction.embed(&small.generator()), &adjunction.root);
/// assert_eq!(k.pow(&product, 2), k.integer(6));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Adjunction<K: Field> {
    /// The larger field.
    pub field: Extension<K>,
    /// The new root.
    pub root: Polynomial<K>,
    old_generator: Polynomial<K>,
}

eq_and_hash!(Adjunction<K: Field> where K::Element, |a| (&a.field, &a.root, &a.old_generator));

impl<K: Field> Adjunction<K> {
    /// An element of the smaller field as an element of the larger one.
    pub fn embed(&self, a: &Polynomial<K>) -> Polynomial<K> {
        self.field.embed_polynomial(a).evaluate(&self.old_generator)
    }

    pub(crate) fn embed_polynomial(&self, p: &Polynomial<Extension<K>>) -> Polynomial<Extension<K>> {
        p.map(&self.field, |c| self.embed(c))
    }
}

fn small_characteristic() -> Error {
    Error::unsupported("the characteristic is too small for norms in this extension")
}

impl<K: Field> Extension<K> {
    /// The monic product of the conjugates of a nonzero polynomial.
    pub(crate) fn norm(&self, p: &Polynomial<Self>) -> Result<Polynomial<K>> {
        let sums: Vec<_> = newton::power_sums(p, p.deg() * self.degree() + 1).iter().map(|s| self.trace(s)).collect();
        newton::from_power_sums(self.base(), &sums).ok_or_else(small_characteristic)
    }

    /// A nonzero multiple of a nonzero `p` with coefficients in K. It divides the norm, and needs no fractions.
    fn multiple_over_base(&self, p: &Polynomial<Self>) -> Polynomial<K> {
        let (k, degree) = (self.base(), self.degree());
        let multiples = std::iter::successors(Some(p.clone()), |last| Some(last.scale(&self.generator())));
        let coordinates = |f: Polynomial<Self>| nested::transpose(k, f.coefficients());
        let columns: Vec<_> = multiples.take(degree).chain([Polynomial::one(self)]).map(coordinates).collect();
        let entry =
            |column: &Vec<Polynomial<K>>, i: usize| column.get(i).cloned().unwrap_or_else(|| Polynomial::zero(k));
        let rows = (0..degree).map(|i| columns.iter().map(|column| entry(column, i)).collect()).collect();
        fraction_free::kernel(k, rows, degree + 1).swap_remove(0).swap_remove(degree)
    }

    /// The gcd of two nonzero polynomials. The coefficients swell in a long run of Euclid's algorithm, so a small gcd
    /// is looked for among the common factors of the norms, which K finds by its own means.
    pub(super) fn gcd_over_extension(&self, a: &[Polynomial<K>], b: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
        const LONG_RUN: usize = 16;
        let bound = generic::gcd_degree_bound(self, a, b);
        if bound == 0 {
            return vec![self.one()];
        }
        let most_steps = a.len().min(b.len()) - bound;
        if self.characteristic() != 0 || most_steps <= LONG_RUN.max(bound) {
            return generic::euclid(self, a, b);
        }
        let mut rests = [a, b].map(|p| Polynomial::new(self, p.to_vec()));
        let [first, second] = rests.each_ref().map(|p| self.multiple_over_base(p));
        let mut layer = self.embed_polynomial(&first.primitive_gcd(&second).squarefree_part());
        if 2 * layer.deg() > most_steps {
            return generic::euclid(self, a, b);
        }
        let mut gcd = Polynomial::one(self);
        // Each layer holds the common factors that are left, once.
        loop {
            for rest in &rests {
                layer = Polynomial::new(self, generic::euclid(self, rest.coefficients(), layer.coefficients())).monic();
            }
            if layer.is_constant() {
                return gcd.into_coefficients();
            }
            rests = rests.map(|rest| rest.quotient(&layer));
            gcd *= &layer;
        }
    }

    /// A multiple `s` of α for which `p(x - s)` has a squarefree norm, and that norm.
    fn separating_shift(&self, p: &Polynomial<Self>) -> Result<(Polynomial<K>, Polynomial<K>)> {
        let useless = usize::from(self.degree() > 1 && self.restrict(p.coefficients()).is_some());
        for multiple in nested::small_points(self).skip(useless) {
            let shift = self.mul(&multiple, &self.generator());
            let norm = self.norm(&p.shift(&-&shift))?;
            if norm.is_separable() {
                return Ok((shift, norm));
            }
        }
        Err(small_characteristic())
    }

    /// As `adjoin`, for a polynomial that is known to be irreducible.
    pub(crate) fn adjoin_irreducible(&self, p: &Polynomial<Self>) -> Result<Adjunction<K>> {
        if p.deg() == 1 {
            let root = -p.monic().coefficient(0);
            return Ok(Adjunction { field: self.clone(), root, old_generator: self.generator() });
        }
        let (shift, norm) = self.separating_shift(p)?;
        let field = self.sibling(&norm);
        // The new generator γ is root + shift, and α is the one common root of its minimal polynomial and p(γ - shift).
        let argument = Polynomial::constant(&field, field.generator()) - field.embed_polynomial(&shift);
        let minimal = field.embed_polynomial(self.minimal_polynomial());
        let horner = |sum: Polynomial<Self>, c| (sum * &argument + field.embed_polynomial(c)).remainder(&minimal);
        let condition = p.coefficients().iter().rev().fold(Polynomial::zero(&field), horner);
        let old_generator = -minimal.gcd(&condition).coefficient(0);
        Ok(Adjunction { root: argument.evaluate(&old_generator), field, old_generator })
    }
}

impl<K: Factorization> Extension<K> {
    /// A simple extension of K that holds this field and a root of `p`, from a factor of least degree.
    ///
    /// # Example: adjoin a second root
    ///
    /// ```
    /// use indicial::{Extension, Field, Polynomial, Rationals};
    ///
    /// let k = Extension::new(&Polynomial::from_integers(&Rationals, &[-2, 0, 1]), "w")?;
    /// let larger = k.adjoin(&Polynomial::from_integers(&k, &[-3, 0, 1]))?;
    /// let root_of_six = larger.field.mul(&larger.embed(&k.generator()), &larger.root);
    /// assert_eq!(larger.field.pow(&root_of_six, 2), larger.field.integer(6));
    /// assert_eq!(larger.field.degree(), 4);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p` is constant, or the characteristic is positive and not above the new degree.
    pub fn adjoin(&self, p: &Polynomial<Self>) -> Result<Adjunction<K>> {
        let factors = p.factor()?;
        self.adjoin_irreducible(&factors.first().ok_or_else(|| Error::invalid("a constant has no root to adjoin"))?.0)
    }

    fn trager(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        let (shift, norm) = self.separating_shift(p)?;
        let mut norms = self.base().factor_separable(&norm)?;
        sort_by_key(&mut norms, Polynomial::len);
        norms.pop();
        let mut rest = p.shift(&-&shift).monic();
        let mut factors = Vec::new();
        for norm in &norms {
            let factor = rest.gcd(&self.embed_polynomial(norm));
            rest = rest.quotient(&factor);
            factors.push(factor);
        }
        Ok(factors.iter().chain([&rest]).map(|factor| factor.shift(&shift)).collect())
    }
}

impl<K: Factorization> Factorization for Extension<K> {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        if let Some(size) = self.cardinality() {
            return finite::factor(p, &size);
        }
        if !self.minimal_polynomial().is_separable() {
            return Err(Error::unsupported("polynomials cannot be factored over an inseparable extension"));
        }
        let Some(over_base) = self.restrict(p.monic().coefficients()) else { return self.trager(p) };
        let mut factors = Vec::new();
        for factor in self.base().factor_separable(&over_base)?.iter().map(|factor| self.embed_polynomial(factor)) {
            // An irreducible polynomial stays irreducible over an extension of coprime degree.
            let stays = num_integer::gcd(factor.deg(), self.degree()) == 1;
            factors.extend(if stays { vec![factor] } else { self.trager(&factor)? });
        }
        Ok(factors)
    }

    fn cardinality(&self) -> Option<BigUint> {
        Some(self.base().cardinality()?.pow(self.degree() as u32))
    }
}

impl<K: IntegerRoots> IntegerRoots for Extension<K> {
    fn components(&self, elements: &[Polynomial<K>]) -> Vec<Vec<BigRational>> {
        polynomial_components(self.base(), elements)
    }

    fn specialize(&self, a: &Polynomial<K>, attempt: usize) -> Option<BigRational> {
        a.is_constant().then(|| self.base().specialize(&a.coefficient(0), attempt))?
    }

    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        let k = self.base();
        match self.restrict(minimal.monic().coefficients()).filter(|minimal| minimal.deg() == 1) {
            Some(minimal) => {
                k.exponent_bound(&minimal, &Polynomial::gcd_of(k, &nested::transpose(k, p.coefficients())))
            }
            None => k.exponent_bound(&self.norm(minimal)?, &self.norm(p)?),
        }
    }
}
