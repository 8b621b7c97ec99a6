//! One type for every tower of symbols and algebraic numbers over a field.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::parameters::Parameters;
use super::{AlgebraicNumber, Extension, NumberField, RationalFunction, RationalFunctions};
use crate::error::Result;
use crate::field::{Field, FieldExt, Flat, Reduction};
use crate::integer::Int;
use crate::multivariate::{Fraction, SparsePolynomial};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::rationals::hash_element;

/// A field whose parameters and algebraic numbers are chosen at run time.
///
/// Nesting [`RationalFunctions`] and [`Extension`] gives a new type for each storey. This is one type for them all.
/// Over Q it is faster, too: the first symbols form one field of fractions of
/// [sparse polynomials](crate::multivariate), and a first algebraic number a [`NumberField`].
///
/// # Example: compute with two parameters
///
/// ```
/// use indicial::{Field, Rationals, Tower};
///
/// let k = ["a", "b"].iter().fold(Tower::new(Rationals), |k, name| k.with_symbol(name));
/// let [a, b] = [0, 1].map(|i| k.generators()[i].1.clone());
/// assert_eq!(k.format(&k.mul(&k.add(&a, &b), &k.sub(&b, &a))), "b^2 - a^2");
/// ```
///
/// # Panics
/// The methods panic on an element of a tower with another top storey.
#[derive(Clone, Debug, PartialEq)]
pub struct Tower<K: Field>(Storey<K>);

#[derive(Clone, Debug, PartialEq)]
enum Storey<K: Field> {
    Ground(K),
    /// Symbols directly over Q, all in one storey.
    Parameters(Parameters),
    /// An algebraic number directly over Q.
    Number(NumberField),
    Symbol(RationalFunctions<Tower<K>>),
    Root(Extension<Tower<K>>),
}

/// An element of a [`Tower`].
///
/// # Example: collect distinct elements
///
/// ```
/// use std::collections::HashSet;
///
/// use indicial::{Field, Rationals, Tower, TowerElement};
///
/// let k = Tower::new(Rationals).with_symbol("a");
/// let a = k.generators()[0].1.clone();
/// let distinct: HashSet<TowerElement<Rationals>> = [k.add(&a, &a), k.mul(&k.integer(2), &a), a].into();
/// assert_eq!(distinct.len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct TowerElement<K: Field>(Value<K>);

#[derive(Clone, Debug, PartialEq)]
enum Value<K: Field> {
    Ground(K::Element),
    Parameters(Fraction),
    Number(Arc<AlgebraicNumber>),
    Symbol(RationalFunction<Tower<K>>),
    Root(Arc<Polynomial<Tower<K>>>),
}

impl<K: Field + Eq> Eq for Tower<K> {}

impl<K: Field<Element: Hash> + Hash> Hash for Tower<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Storey::Ground(k) => k.hash(state),
            Storey::Parameters(k) => k.hash(state),
            Storey::Number(k) => k.hash(state),
            Storey::Symbol(k) => k.hash(state),
            Storey::Root(k) => (k, k.base()).hash(state),
        }
    }
}

impl<K: Field<Element: Eq>> Eq for TowerElement<K> {}

impl<K: Field<Element: Hash>> Hash for TowerElement<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Value::Ground(a) => hash_element(a, state),
            Value::Parameters(a) => a.hash(state),
            Value::Number(a) => a.hash(state),
            Value::Symbol(a) => a.hash(state),
            Value::Root(a) => a.hash(state),
        }
    }
}

/// Converts between the elements of the top storey and those of the tower.
struct Converter<K: Field, E> {
    open: fn(&TowerElement<K>) -> &E,
    wrap: fn(E) -> TowerElement<K>,
}

impl<K: Field, E: Clone> Converter<K, E> {
    #[inline]
    fn open<'a>(&self, a: &'a TowerElement<K>) -> &'a E {
        (self.open)(a)
    }

    #[inline]
    fn wrap(&self, a: E) -> TowerElement<K> {
        (self.wrap)(a)
    }

    fn open_all(&self, elements: &[TowerElement<K>]) -> Vec<E> {
        elements.iter().map(|a| self.open(a).clone()).collect()
    }

    fn wrap_all(&self, elements: Vec<E>) -> Vec<TowerElement<K>> {
        elements.into_iter().map(self.wrap).collect()
    }
}

/// Evaluates `$body` with `$field` as the top storey and `$convert` as its converter.
macro_rules! on_top {
    ($tower:expr, |$field:ident, $convert:ident| $body:expr) => {
        on_top!($tower, $field, $convert, $body, Ground: K::Element, Parameters: Fraction, Number: AlgebraicNumber,
            Symbol: RationalFunction<Tower<K>>, Root: Polynomial<Tower<K>>)
    };
    ($tower:expr, $field:ident, $convert:ident, $body:expr, $($storey:ident: $element:ty),*) => {
        match &$tower.0 {$(
            Storey::$storey($field) => {
                let $convert = Converter::<K, $element> {
                    open: |a| match &a.0 {
                        Value::$storey(a) => a,
                        _ => panic!("the element belongs to another tower"),
                    },
                    wrap: |a| TowerElement(Value::$storey(a.into())),
                };
                $body
            }
        )*}
    };
}

impl<K: Field> Tower<K> {
    /// The tower that is just `ground`.
    pub fn new(ground: K) -> Self {
        Self(Storey::Ground(ground))
    }

    /// This field with a new transcendental symbol on top.
    #[must_use]
    pub fn with_symbol(&self, name: &str) -> Self {
        Self(match &self.0 {
            Storey::Ground(k) if k.is_rationals() => Storey::Parameters(Parameters::new(vec![name.to_owned()])),
            Storey::Parameters(k) => Storey::Parameters(Parameters::new([k.names(), &[name.to_owned()]].concat())),
            _ => Storey::Symbol(RationalFunctions::new(self.clone(), name)),
        })
    }

    /// The irreducible polynomials in the symbols that divide the numerator or the denominator of `a`:
    /// for a generic result that divided by `a`, the conditions under which it may fail.
    ///
    /// # Errors
    /// If a polynomial cannot be factored.
    pub fn symbolic_factors(&self, a: &TowerElement<K>) -> Result<Vec<TowerElement<K>>>
    where
        K: Factorization,
    {
        match (&self.0, &a.0) {
            (Storey::Parameters(field), Value::Parameters(a)) if !a.is_zero() => {
                Ok(field.factors(a)?.into_iter().map(|factor| TowerElement(Value::Parameters(factor))).collect())
            }
            (Storey::Symbol(field), Value::Symbol(a)) if !a.is_zero() => {
                let mut factors = Vec::new();
                for part in [a.numerator(), a.denominator()] {
                    let content = field.base().make_primitive(&mut part.coefficients().to_vec());
                    factors.extend(field.base().symbolic_factors(&content)?.into_iter().map(|c| field.embed(c)));
                    factors.extend(part.factor()?.into_iter().map(|(factor, _)| factor.primitive().into()));
                }
                Ok(factors.into_iter().map(|factor| TowerElement(Value::Symbol(factor))).collect())
            }
            (Storey::Root(field), Value::Root(a)) => {
                let norm = field.norm(&Polynomial::with_root(field, a))?.coefficient(0);
                let factors = field.base().symbolic_factors(&norm)?.into_iter();
                Ok(factors.map(|c| TowerElement(Value::Root(field.embed(c).into()))).collect())
            }
            _ => Ok(Vec::new()),
        }
    }
}

impl<K: Field> Tower<K> {
    /// An element as a function of the last symbol, for a tower that is `base` [with that symbol](Self::with_symbol).
    pub(crate) fn as_function(&self, base: &Self, a: &TowerElement<K>) -> RationalFunction<Self> {
        match &a.0 {
            Value::Symbol(f) => f.clone(),
            _ => RationalFunctions::new(base.clone(), "").join(self.split(a)),
        }
    }

    /// The inverse of [`as_function`](Self::as_function).
    pub(crate) fn of_function(&self, f: &RationalFunction<Self>) -> TowerElement<K> {
        match &self.0 {
            Storey::Symbol(_) => TowerElement(Value::Symbol(f.clone())),
            _ => self.join(RationalFunctions::new(f.field().clone(), "").split(f)),
        }
    }

    /// Erasing the iterator keeps its type from growing with each storey, and the build from holding a copy for each.
    fn erased_dot<'a>(
        &self,
        pairs: &mut dyn Iterator<Item = (&'a TowerElement<K>, &'a TowerElement<K>)>,
    ) -> TowerElement<K> {
        on_top!(self, |k, c| c.wrap(k.dot(pairs.map(|(a, b)| (c.open(a), c.open(b))))))
    }
}

/// The tower with an algebraic number on top.
impl<K: Field> From<Extension<Tower<K>>> for Tower<K> {
    fn from(extension: Extension<Self>) -> Self {
        Self(extension.numbers().cloned().map_or(Storey::Root(extension), Storey::Number))
    }
}

impl<K: Field> Field for Tower<K> {
    type Element = TowerElement<K>;

    fn zero(&self) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.zero()))
    }

    fn one(&self) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.one()))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.add(c.open(a), c.open(b))))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.sub(c.open(a), c.open(b))))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.neg(c.open(a))))
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.mul(c.open(a), c.open(b))))
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        on_top!(self, |k, c| k.inverse(c.open(a)).map(c.wrap))
    }

    fn format(&self, a: &Self::Element) -> String {
        on_top!(self, |k, c| k.format(c.open(a)))
    }

    fn characteristic(&self) -> u64 {
        on_top!(self, |k, _c| k.characteristic())
    }

    fn generators(&self) -> Vec<(String, Self::Element)> {
        on_top!(self, |k, c| k.generators().into_iter().map(|(name, value)| (name, c.wrap(value))).collect())
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        on_top!(self, |k, c| k.is_zero(c.open(a)))
    }

    fn is_one(&self, a: &Self::Element) -> bool {
        on_top!(self, |k, c| k.is_one(c.open(a)))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.pow(c.open(a), exponent)))
    }

    fn integer(&self, n: i64) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.integer(n)))
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        on_top!(self, |k, c| c.wrap(k.big_integer(n)))
    }

    fn size(&self, a: &Self::Element) -> u64 {
        on_top!(self, |k, c| k.size(c.open(a)))
    }

    fn nested_size(&self, a: &Self::Element) -> u64 {
        on_top!(self, |k, c| k.nested_size(c.open(a)))
    }

    fn slots(&self, a: &Self::Element) -> u64 {
        on_top!(self, |k, c| k.slots(c.open(a)))
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element {
        self.erased_dot(&mut { pairs })
    }

    fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
        on_top!(self, |k, c| {
            let mut opened = c.open_all(vector);
            let content = k.make_primitive(&mut opened);
            if !k.is_one(&content) {
                vector.iter_mut().zip(opened).for_each(|(a, value)| *a = c.wrap(value));
            }
            c.wrap(content)
        })
    }

    fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
        on_top!(self, |k, c| {
            let opened: Vec<_> = pairs.iter().map(|pair| pair.map(|p| c.open_all(p))).collect();
            c.wrap_all(k.poly_dot(&opened.iter().map(|[a, b]| [&a[..], &b[..]]).collect::<Vec<_>>()))
        })
    }

    fn as_integer(&self, a: &Self::Element) -> Option<BigInt> {
        on_top!(self, |k, c| k.as_integer(c.open(a)))
    }

    fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
        on_top!(self, |k, c| k.poly_div_rem(&c.open_all(a), &c.open_all(b)).map(|part| c.wrap_all(part)))
    }

    fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        on_top!(self, |k, c| c.wrap_all(k.poly_gcd(&c.open_all(a), &c.open_all(b))))
    }

    fn poly_shift(&self, a: &[Self::Element], offset: &Self::Element) -> Vec<Self::Element> {
        on_top!(self, |k, c| c.wrap_all(k.poly_shift(&c.open_all(a), c.open(offset))))
    }

    fn poly_values(&self, a: &[Self::Element], points: &[Self::Element]) -> Vec<Self::Element> {
        on_top!(self, |k, c| c.wrap_all(k.poly_values(&c.open_all(a), &c.open_all(points))))
    }

    fn poly_through(&self, points: &[Self::Element], values: &[Self::Element]) -> Option<Vec<Self::Element>> {
        on_top!(self, |k, c| Some(c.wrap_all(k.poly_through(&c.open_all(points), &c.open_all(values))?)))
    }

    fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
        on_top!(self, |k, c| {
            let rows: Vec<_> = rows.iter().map(|row| c.open_all(row)).collect();
            k.kernel(&rows, columns).into_iter().map(|vector| c.wrap_all(vector)).collect()
        })
    }

    fn unroll(
        &self,
        window: &[Self::Element],
        steps: &mut dyn Iterator<Item = Vec<Self::Element>>,
    ) -> Vec<Self::Element> {
        on_top!(self, |k, c| c.wrap_all(k.unroll(&c.open_all(window), &mut steps.map(|step| c.open_all(&step)))))
    }

    fn reduction(&self, attempt: usize) -> Option<Reduction<Self::Element>> {
        on_top!(self, |k, c| k
            .reduction(attempt)
            .map(|inner| Reduction::new(inner.target(), move |a| inner.apply(c.open(a)))))
    }

    fn flat_view(&self) -> Option<&dyn Flat<Self::Element>> {
        on_top!(self, |k, _c| k.flat_view().map(|_| self as _))
    }
}

fn view<K: Field>(k: &K) -> &dyn Flat<K::Element> {
    k.flat_view().expect("the tower shows itself only if its top storey does")
}

impl<K: Field> Flat<TowerElement<K>> for Tower<K> {
    fn parameters(&self) -> usize {
        on_top!(self, |k, _c| view(k).parameters())
    }

    fn split(&self, a: &TowerElement<K>) -> [SparsePolynomial; 2] {
        on_top!(self, |k, c| view(k).split(c.open(a)))
    }

    fn join(&self, parts: [SparsePolynomial; 2]) -> TowerElement<K> {
        on_top!(self, |k, c| c.wrap(view(k).join(parts)))
    }

    fn split_rational(&self, a: &TowerElement<K>) -> Option<[Int; 2]> {
        on_top!(self, |k, c| view(k).split_rational(c.open(a)))
    }

    fn join_rational(&self, parts: [Int; 2]) -> TowerElement<K> {
        on_top!(self, |k, c| c.wrap(view(k).join_rational(parts)))
    }
}

impl<K: IntegerRoots> IntegerRoots for Tower<K> {
    fn components(&self, elements: &[Self::Element]) -> Vec<Vec<BigRational>> {
        on_top!(self, |k, c| k.components(&c.open_all(elements)))
    }

    fn specialize(&self, a: &Self::Element, attempt: usize) -> Option<BigRational> {
        on_top!(self, |k, c| k.specialize(c.open(a), attempt))
    }

    fn is_purely_transcendental(&self) -> bool {
        on_top!(self, |k, _c| k.is_purely_transcendental())
    }

    fn parameter_fraction(&self, a: &Self::Element, name: &str) -> Option<[Polynomial<Self>; 2]> {
        on_top!(self, |k, c| {
            let parts = k.parameter_fraction(c.open(a), name)?;
            Some(parts.map(|part| Polynomial::new(self, c.wrap_all(part.into_coefficients()))))
        })
    }

    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        on_top!(self, |k, c| {
            let [minimal, p] = [minimal, p].map(|f| Polynomial::new(k, c.open_all(f.coefficients())));
            k.exponent_bound(&minimal, &p)
        })
    }
}

impl<K: Factorization> Factorization for Tower<K> {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        on_top!(self, |k, c| {
            let factors = k.factor_separable(&Polynomial::new(k, c.open_all(p.coefficients())))?;
            Ok(factors
                .into_iter()
                .map(|factor| Polynomial::new(self, c.wrap_all(factor.into_coefficients())))
                .collect())
        })
    }

    fn cardinality(&self) -> Option<BigUint> {
        on_top!(self, |k, _c| k.cardinality())
    }

    fn frobenius_root(&self, a: &Self::Element) -> Result<Option<Self::Element>> {
        on_top!(self, |k, c| Ok(k.frobenius_root(c.open(a))?.map(c.wrap)))
    }
}
