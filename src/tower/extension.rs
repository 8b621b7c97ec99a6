//! The field K\[α\].

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use super::{AlgebraicNumber, NumberField, nested};
use crate::arithmetic::eq_and_hash;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, Reduction, generic};
use crate::poly::factor::finite;
use crate::poly::{Factorization, Polynomial, newton};

/// A simple algebraic extension K\[α\]. Its elements are polynomials in α of degree below α's own.
///
/// # Example: invert a number of Q(√2)
///
/// ```
/// use indicial::{Extension, Field, Polynomial, Rationals};
///
/// let k = Extension::new(&Polynomial::from_integers(&Rationals, &[-2, 0, 1]), "w")?;
/// let unit = k.add(&k.generator(), &k.one());
/// assert_eq!(k.inverse(&unit), Some(k.generator() - 1));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Extension<K: Field>(Arc<Parts<K>>);

#[derive(Debug)]
struct Parts<K: Field> {
    minimal: Polynomial<K>,
    name: String,
    /// The same field on integer vectors, if K is Q and α is not in it.
    numbers: Option<NumberField>,
    traces: OnceLock<Vec<K::Element>>,
    first_reduction: OnceLock<Option<Reduction<Polynomial<K>>>>,
}

impl<K: Field> PartialEq for Extension<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name() == other.name() && self.0.minimal == other.0.minimal)
    }
}

eq_and_hash!(Extension<K: Field> where K::Element, |k| (k.name(), k.minimal_polynomial()));

impl<K: Factorization> Extension<K> {
    /// The field with a root of `minimal` adjoined, which is called `name`.
    ///
    /// # Errors
    /// If the polynomial is constant or reducible.
    pub fn new(minimal: &Polynomial<K>, name: &str) -> Result<Self> {
        let shown = minimal.format(name);
        if minimal.is_constant() {
            return Err(Error::invalid(format!("the constant {shown} has no root to adjoin")));
        }
        match minimal.factor()?.as_slice() {
            [(_, 1)] => Ok(Self::of_irreducible(minimal, name)),
            factors => {
                Err(Error::invalid(format!("{shown} is reducible: it has the factor {}", factors[0].0.format(name))))
            }
        }
    }
}

impl<K: Field> Extension<K> {
    pub(crate) fn of_irreducible(minimal: &Polynomial<K>, name: &str) -> Self {
        let (traces, first_reduction) = (OnceLock::new(), OnceLock::new());
        let numbers =
            (minimal.deg() > 1 && minimal.field().is_rationals()).then(|| NumberField::of_irreducible(minimal, name));
        Self(Arc::new(Parts { minimal: minimal.monic(), name: name.to_owned(), numbers, traces, first_reduction }))
    }

    /// K itself, as an extension of degree 1. Roots adjoined later take a name that K does not use.
    pub fn trivial(base: &K) -> Self {
        let taken: Vec<_> = base.generators().into_iter().map(|(name, _)| name).collect();
        let mut names = (0..).map(|i| if i == 0 { "alpha".to_owned() } else { format!("alpha{i}") });
        Self::of_irreducible(&Polynomial::x(base), &names.find(|name| !taken.contains(name)).unwrap_or_default())
    }

    /// The extension of the same base, with the same name, by a root of another irreducible polynomial.
    pub(crate) fn sibling(&self, minimal: &Polynomial<K>) -> Self {
        Self::of_irreducible(minimal, self.name())
    }

    pub(super) fn numbers(&self) -> Option<&NumberField> {
        self.0.numbers.as_ref()
    }

    fn to_numbers(elements: &[Polynomial<K>]) -> Vec<AlgebraicNumber> {
        elements.iter().map(AlgebraicNumber::from_polynomial).collect()
    }

    fn elements_of(&self, numbers: &[AlgebraicNumber]) -> Vec<Polynomial<K>> {
        numbers.iter().map(|a| a.to_polynomial(self.base())).collect()
    }

    /// The field K.
    pub fn base(&self) -> &K {
        self.0.minimal.field()
    }

    /// The name of α.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The monic minimal polynomial of α.
    pub fn minimal_polynomial(&self) -> &Polynomial<K> {
        &self.0.minimal
    }

    /// The degree over K, which is the number of conjugates of α.
    pub fn degree(&self) -> usize {
        self.0.minimal.deg()
    }

    /// α as an element.
    pub fn generator(&self) -> Polynomial<K> {
        self.reduce(&Polynomial::x(self.base()))
    }

    /// An element of K as an element.
    pub fn embed(&self, constant: K::Element) -> Polynomial<K> {
        Polynomial::constant(self.base(), constant)
    }

    /// A polynomial over K as one over this field.
    pub fn embed_polynomial(&self, p: &Polynomial<K>) -> Polynomial<Self> {
        p.map(self, |c| self.embed(c.clone()))
    }

    /// The same polynomial over K, if α does not occur in it.
    pub(crate) fn restrict(&self, p: &[Polynomial<K>]) -> Option<Polynomial<K>> {
        p.iter()
            .all(Polynomial::is_constant)
            .then(|| Polynomial::new(self.base(), p.iter().map(|c| c.coefficient(0)).collect()))
    }

    /// The value of a polynomial over K at α. It makes an element of the result of `*`, which does not reduce.
    pub fn reduce(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.remainder(&self.0.minimal)
    }

    fn sum_of_products(&self, pairs: &[(&Polynomial<K>, &Polynomial<K>)]) -> Polynomial<K> {
        let Some(k) = self.numbers() else { return self.reduce(&Polynomial::dot(self.base(), pairs.iter().copied())) };
        let pairs: Vec<_> = pairs.iter().map(|&(a, b)| [a, b].map(AlgebraicNumber::from_polynomial)).collect();
        k.dot(pairs.iter().map(|[a, b]| (a, b))).to_polynomial(self.base())
    }

    /// The sum of the conjugates.
    pub(crate) fn trace(&self, a: &Polynomial<K>) -> K::Element {
        let traces = self.0.traces.get_or_init(|| newton::power_sums(&self.0.minimal, self.degree()));
        self.base().dot(a.coefficients().iter().zip(traces))
    }

    /// The reductions of K under which the minimal polynomial has a root, each continued to α.
    fn reductions(&self) -> impl Iterator<Item = Reduction<Polynomial<K>>> {
        (0..).map_while(|attempt| self.base().reduction(attempt)).filter_map(|inner| {
            let prime = inner.target();
            let root =
                *finite::roots(&Polynomial::new(&prime, inner.apply_all(self.0.minimal.coefficients())?)).first()?;
            Some(Reduction::new(prime, move |a: &Polynomial<K>| {
                Some(prime.horner(&inner.apply_all(a.coefficients())?, &root))
            }))
        })
    }
}

impl<K: Field> Field for Extension<K> {
    type Element = Polynomial<K>;

    fn zero(&self) -> Self::Element {
        Polynomial::zero(self.base())
    }

    fn one(&self) -> Self::Element {
        Polynomial::one(self.base())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a + b
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a - b
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        -a
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match self.numbers().filter(|_| !a.is_constant() && !b.is_constant()) {
            Some(k) => k
                .mul(&AlgebraicNumber::from_polynomial(a), &AlgebraicNumber::from_polynomial(b))
                .to_polynomial(self.base()),
            None => self.reduce(&(a * b)),
        }
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        match self.numbers() {
            Some(k) => Some(k.inverse(&AlgebraicNumber::from_polynomial(&self.reduce(a)))?.to_polynomial(self.base())),
            None => a.inverse_modulo(&self.0.minimal),
        }
    }

    fn format(&self, a: &Self::Element) -> String {
        a.format(self.name())
    }

    fn characteristic(&self) -> u64 {
        self.base().characteristic()
    }

    fn generators(&self) -> Vec<(String, Self::Element)> {
        let inherited = self.base().generators().into_iter().map(|(name, value)| (name, self.embed(value)));
        inherited.chain([(self.name().to_owned(), self.generator())]).collect()
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        a.is_one()
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        self.embed(self.base().big_integer(n))
    }

    fn size(&self, a: &Self::Element) -> u64 {
        a.size()
    }

    fn nested_size(&self, a: &Self::Element) -> u64 {
        a.nested_size()
    }

    /// Products fill all the places, and take no more than those.
    fn slots(&self, a: &Self::Element) -> u64 {
        a.slots().max(self.degree() as u64)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element {
        self.sum_of_products(&pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).collect::<Vec<_>>())
    }

    /// Makes the last entry an element of K, and then clears K's fractions.
    fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
        let irrational = vector.iter().rfind(|a| !a.is_zero()).is_some_and(|last| !last.is_constant());
        let content = if irrational { generic::make_monic(self, vector) } else { self.one() };
        content.scale(&Polynomial::make_jointly_primitive(self.base(), vector))
    }

    fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
        let Some(k) = self.numbers() else {
            return nested::dot(self.base(), pairs).iter().map(|c| self.reduce(c)).collect();
        };
        let pairs: Vec<_> = pairs.iter().map(|pair| pair.map(Self::to_numbers)).collect();
        self.elements_of(&k.poly_dot(&pairs.iter().map(|[a, b]| [&a[..], &b[..]]).collect::<Vec<_>>()))
    }

    fn as_integer(&self, a: &Self::Element) -> Option<BigInt> {
        a.is_constant().then(|| self.base().as_integer(&a.coefficient(0)))?
    }

    fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
        match self.restrict(a).zip(self.restrict(b)) {
            Some((a, b)) => <[_; 2]>::from(a.divide(&b)).map(|p| self.embed_polynomial(&p).into_coefficients()),
            None if let Some(k) = self.numbers() => {
                k.poly_div_rem(&Self::to_numbers(a), &Self::to_numbers(b)).map(|part| self.elements_of(&part))
            }
            None => generic::poly_div_rem(self, a, b),
        }
    }

    fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        match self.restrict(a).zip(self.restrict(b)) {
            Some((a, b)) => self.embed_polynomial(&a.primitive_gcd(&b)).into_coefficients(),
            None if let Some(k) = self.numbers() => {
                self.elements_of(&k.poly_gcd(&Self::to_numbers(a), &Self::to_numbers(b)))
            }
            None => self.gcd_over_extension(a, b),
        }
    }

    fn poly_shift(&self, a: &[Self::Element], offset: &Self::Element) -> Vec<Self::Element> {
        let Some(k) = self.numbers() else { return generic::poly_shift(self, a, offset) };
        self.elements_of(&k.poly_shift(&Self::to_numbers(a), &AlgebraicNumber::from_polynomial(offset)))
    }

    fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
        let Some(k) = self.numbers() else { return generic::kernel_unless_ruled_out(self, rows, columns) };
        let rows: Vec<_> = rows.iter().map(|row| Self::to_numbers(row)).collect();
        k.kernel(&rows, columns).iter().map(|vector| self.elements_of(vector)).collect()
    }

    fn unroll(
        &self,
        window: &[Self::Element],
        steps: &mut dyn Iterator<Item = Vec<Self::Element>>,
    ) -> Vec<Self::Element> {
        let Some(k) = self.numbers() else { return generic::unroll(self, window, steps) };
        self.elements_of(&k.unroll(&Self::to_numbers(window), &mut steps.map(|step| Self::to_numbers(&step))))
    }

    fn reduction(&self, attempt: usize) -> Option<Reduction<Self::Element>> {
        match attempt {
            0 => self.0.first_reduction.get_or_init(|| self.reductions().next()).clone(),
            _ => self.reductions().nth(attempt),
        }
    }
}
