//! The field K(t).

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{RationalFunction, nested};
use crate::arithmetic::eq_and_hash;
use crate::error::Result;
use crate::field::{Field, FieldExt, Flat, Reduction, generic};
use crate::matrix::{flat, fraction_free};
use crate::multivariate::SparsePolynomial;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// The field K(t) of rational functions in one named symbol. Nest it for several parameters.
///
/// # Example: sum a geometric progression in q
///
/// ```
/// use indicial::{Field, RationalFunctions, Rationals};
///
/// let k = RationalFunctions::new(Rationals, "q");
/// let q = k.generator();
/// let sum = (k.pow(&q, 3) - 1) / (q - 1);
/// assert_eq!(k.format(&sum), "q^2 + q + 1");
/// ```
#[derive(Clone, Debug)]
pub struct RationalFunctions<K: Field>(Arc<Parts<K>>);

#[derive(Debug)]
struct Parts<K: Field> {
    name: String,
    zero: RationalFunction<K>,
    one: RationalFunction<K>,
}

impl<K: Field> PartialEq for RationalFunctions<K> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name() == other.name() && self.base() == other.base())
    }
}

eq_and_hash!(RationalFunctions<K: Field> where K, |k| (k.name(), k.base()));

impl<K: Field> RationalFunctions<K> {
    /// The rational functions over `base` in the symbol `name`.
    pub fn new(base: K, name: &str) -> Self {
        let (zero, one) = (RationalFunction::zero(&base), RationalFunction::one(&base));
        Self(Arc::new(Parts { name: name.to_owned(), zero, one }))
    }

    /// The field of constants.
    pub fn base(&self) -> &K {
        self.0.zero.field()
    }

    /// The name of the symbol.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The symbol as an element.
    pub fn generator(&self) -> RationalFunction<K> {
        RationalFunction::x(self.base())
    }

    /// A constant as an element.
    pub fn embed(&self, constant: K::Element) -> RationalFunction<K> {
        RationalFunction::constant(self.base(), constant)
    }

    fn cleared(&self, vector: &[RationalFunction<K>]) -> (Vec<Polynomial<K>>, Polynomial<K>) {
        RationalFunction::over_common_denominator(self.base(), vector)
    }

    /// A nonzero vector, scaled to coprime polynomials.
    pub(crate) fn primitive_numerators(&self, vector: &[RationalFunction<K>]) -> Vec<Polynomial<K>> {
        let (mut numerators, _) = self.cleared(vector);
        nested::make_primitive(self.base(), &mut numerators);
        numerators
    }

    fn divided(numerators: Vec<Polynomial<K>>, denominator: &Polynomial<K>) -> Vec<RationalFunction<K>> {
        numerators.into_iter().map(|numerator| RationalFunction::ratio(numerator, denominator.clone())).collect()
    }

    fn exact_quotient(&self, a: &[RationalFunction<K>], b: &[RationalFunction<K>]) -> Option<Vec<RationalFunction<K>>> {
        let ((a, a_den), (mut b, b_den)) = (self.cleared(a), self.cleared(b));
        let content = nested::make_primitive(self.base(), &mut b);
        let quotient = nested::exact_quotient(self.base(), &a, &b)?;
        Some(Self::divided(quotient.iter().map(|c| c * &b_den).collect(), &(a_den * content)))
    }
}

impl<K: Field> Field for RationalFunctions<K> {
    type Element = RationalFunction<K>;

    fn zero(&self) -> Self::Element {
        self.0.zero.clone()
    }

    fn one(&self) -> Self::Element {
        self.0.one.clone()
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
        a * b
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        a.inverse()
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

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        a.map(|part| part.pow(exponent as usize))
    }

    fn big_integer(&self, n: &BigInt) -> Self::Element {
        self.embed(self.base().big_integer(n))
    }

    fn size(&self, a: &Self::Element) -> u64 {
        a.size()
    }

    fn nested_size(&self, a: &Self::Element) -> u64 {
        a.numerator().nested_size().saturating_add(a.denominator().nested_size())
    }

    /// The two lists take about one slot each.
    fn slots(&self, a: &Self::Element) -> u64 {
        2 + a.numerator().slots() + a.denominator().slots()
    }

    fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
        if self.all_zero(vector) {
            return self.one();
        }
        let (mut numerators, denominator) = self.cleared(vector);
        let content = nested::make_primitive(self.base(), &mut numerators);
        if !content.is_one() || !denominator.is_one() {
            vector.iter_mut().zip(numerators).for_each(|(a, numerator)| *a = numerator.into());
        }
        RationalFunction::from_coprime(content, denominator)
    }

    fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
        let nonzero = |p: &[Self::Element]| p.iter().filter(|c| !c.is_zero()).count();
        if pairs.iter().all(|[a, b]| nonzero(a).min(nonzero(b)) < 3) {
            return generic::poly_dot(self, pairs);
        }
        if pairs.iter().flatten().all(|p| p.iter().all(|c| c.denominator().is_one())) {
            let numerators: Vec<[Vec<_>; 2]> =
                pairs.iter().map(|pair| pair.map(|p| p.iter().map(RationalFunction::numerator).collect())).collect();
            let pairs: Vec<_> = numerators.iter().map(|[a, b]| [&a[..], &b[..]]).collect();
            return nested::dot(self.base(), &pairs).into_iter().map(Into::into).collect();
        }
        let [(left, a_den), (right, b_den)] =
            [0, 1].map(|side| self.cleared(&pairs.iter().flat_map(|pair| pair[side]).cloned().collect::<Vec<_>>()));
        let mut rest = [&left[..], &right[..]];
        let cleared: Vec<_> = pairs
            .iter()
            .map(|pair| [0, 1].map(|side| rest[side].split_off(..pair[side].len()).unwrap_or_default()))
            .collect();
        Self::divided(nested::dot(self.base(), &cleared), &(a_den * b_den))
    }

    fn as_integer(&self, a: &Self::Element) -> Option<BigInt> {
        self.base().as_integer(&a.to_constant()?)
    }

    fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
        let exact = (a.len() > b.len() && b.len() > 2).then(|| self.exact_quotient(a, b)).flatten();
        exact.map_or_else(|| generic::poly_div_rem(self, a, b), |quotient| [quotient, Vec::new()])
    }

    fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        let bound = generic::gcd_degree_bound(self, a, b);
        if bound == 0 {
            return vec![self.one()];
        }
        if self.flat_view().is_some() {
            return flat::gcd(self, self, a, b);
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let [short, long] = [short, long].map(|p| self.primitive_numerators(p));
        let divides = bound + 1 == short.len() && nested::exact_quotient(self.base(), &long, &short).is_some();
        match if divides { Some(short) } else { nested::gcd(self.base(), &short, &long, bound) } {
            Some(gcd) => gcd.into_iter().map(Into::into).collect(),
            None => generic::euclid(self, a, b),
        }
    }

    fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
        let rows = rows.iter().filter(|row| !self.all_zero(row)).map(|row| self.cleared(row).0).collect();
        let normalize = |vector: Vec<Polynomial<K>>| {
            let last = vector.iter().rfind(|p| !p.is_zero()).cloned();
            Self::divided(vector, &last.expect("a basis vector is nonzero"))
        };
        fraction_free::kernel(self.base(), rows, columns).into_iter().map(normalize).collect()
    }

    fn reduction(&self, attempt: usize) -> Option<Reduction<Self::Element>> {
        let inner = self.base().reduction(attempt)?;
        let prime = inner.target();
        let point = prime.scrambled(self.name());
        Some(Reduction::new(prime, move |a: &Self::Element| {
            let value = |p: &Polynomial<K>| Some(prime.horner(&inner.apply_all(p.coefficients())?, &point));
            if a.denominator().is_one() {
                value(a.numerator())
            } else {
                prime.div(&value(a.numerator())?, &value(a.denominator())?)
            }
        }))
    }

    fn flat_view(&self) -> Option<&dyn Flat<Self::Element>> {
        self.base().flat_view().map(|_| self as _)
    }
}

impl<K: Field> RationalFunctions<K> {
    fn view_of_base(&self) -> &dyn Flat<K::Element> {
        self.base().flat_view().expect("the field shows itself only if its base does")
    }
}

impl<K: Field> Flat<RationalFunction<K>> for RationalFunctions<K> {
    fn parameters(&self) -> usize {
        self.view_of_base().parameters() + 1
    }

    fn split(&self, a: &RationalFunction<K>) -> [SparsePolynomial; 2] {
        [a.numerator(), a.denominator()].map(|part| flat::to_sparse(self.view_of_base(), part.coefficients()))
    }

    fn join(&self, parts: [SparsePolynomial; 2]) -> RationalFunction<K> {
        let [numerator, denominator] = parts.map(|part| flat::from_sparse(self.base(), self.view_of_base(), &part));
        RationalFunction::from_coprime(numerator, denominator)
    }
}

impl<K: IntegerRoots> IntegerRoots for RationalFunctions<K> {
    fn components(&self, elements: &[Self::Element]) -> Vec<Vec<BigRational>> {
        polynomial_components(self.base(), &self.cleared(elements).0)
    }

    fn specialize(&self, a: &Self::Element, attempt: usize) -> Option<BigRational> {
        let (k, depth) = (self.base(), self.base().generators().len());
        let point = Rationals.integer(special_value(attempt, depth));
        let value = |p: &Polynomial<K>| {
            Some(Rationals.horner(
                &p.coefficients().iter().map(|c| k.specialize(c, attempt)).collect::<Option<Vec<_>>>()?,
                &point,
            ))
        };
        Rationals.div(&value(a.numerator())?, &value(a.denominator())?)
    }

    fn is_purely_transcendental(&self) -> bool {
        self.base().is_purely_transcendental()
    }

    fn parameter_fraction(&self, a: &Self::Element, name: &str) -> Option<[Polynomial<Self>; 2]> {
        let parts = [a.numerator(), a.denominator()];
        if name == self.name() {
            return Some(parts.map(|p| p.map(self, |c| self.embed(c.clone()))));
        }
        let [above, below] = parts.map(|p| self.in_parameter_of_base(p, name));
        let quotient = above?.over(&below?);
        Some([quotient.numerator().clone(), quotient.denominator().clone()])
    }

    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        let k = self.base();
        let [minimal, p] = [minimal, p].map(|f| self.primitive_numerators(f.coefficients()));
        if nested::inner_length(&minimal) > 1 {
            // At some place q has a valuation of at least 1/degree, and a root of p has at most p's degree in t.
            return Ok(Some(((minimal.len() - 1) * nested::inner_length(&p)) as u64));
        }
        let constant_roots = Polynomial::gcd_of(k, &nested::transpose(k, &p));
        k.exponent_bound(&nested::specialize(k, &minimal, &k.zero()), &constant_roots)
    }
}

impl<K: IntegerRoots> RationalFunctions<K> {
    /// A polynomial in the symbol, as a function of a parameter of the base field.
    fn in_parameter_of_base(&self, p: &Polynomial<K>, name: &str) -> Option<RationalFunction<Self>> {
        let mut value = RationalFunction::zero(self);
        for c in p.coefficients().iter().rev() {
            let parts = self.base().parameter_fraction(c, name)?;
            let [above, below] = parts.map(|part| part.map(self, |c| self.embed(c.clone())));
            value = value.scale(&self.generator()) + RationalFunction::from_coprime(above, below);
        }
        Some(value)
    }
}

/// What `specialize` takes for the parameter that has `depth` generators before it.
pub(super) fn special_value(attempt: usize, depth: usize) -> i64 {
    [7, 101, -13, 3][(attempt + depth) % 4] + (depth + 5 * (attempt / 4)) as i64
}

/// The components of polynomials are those of their coefficients, power by power.
pub(super) fn polynomial_components<K: IntegerRoots>(k: &K, polynomials: &[Polynomial<K>]) -> Vec<Vec<BigRational>> {
    let layers = (0..nested::inner_length(polynomials))
        .map(|i| polynomials.iter().map(|p| p.coefficient(i)).collect::<Vec<_>>());
    layers.filter(|layer| !k.all_zero(layer)).flat_map(|layer| k.components(&layer)).collect()
}
