//! Coefficient fields: the trait [`Field`], prime fields and an adapter for `num-traits` types.

mod adapter;
mod flat;
pub(crate) mod generic;
mod prime;
pub(crate) mod splitting;

use std::fmt::{self, Debug};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

pub use adapter::NumField;
pub use flat::Flat;
pub use prime::PrimeField;
pub(crate) use prime::{Sum, TRANSFORM_BITS};

use crate::control::checkpoint;
use crate::control::cost::Scalar;
use crate::integer::{Int, Integer};

/// A field of exact coefficients.
///
/// A field is a *value*: a modulus or a minimal polynomial lives in it, and the elements stay plain data.
/// Seven methods are required. They must satisfy the field axioms, and `==` on elements must be equality in the field.
///
/// The methods from [`dot`](Field::dot) on are *hooks*: coarse operations with a generic default, which a field
/// may override to go faster. There a polynomial is the slice of its coefficients, constant term first, with no
/// zero at the end. The law kit compares every override with its default.
///
/// # Example: write one function for every field
///
/// ```
/// use indicial::prelude::*;
///
/// fn harmonic<K: Field>(k: &K, n: i64) -> Option<K::Element> {
///     (1..=n).try_fold(k.zero(), |sum, i| Some(k.add(&sum, &k.inverse(&k.integer(i))?)))
/// }
/// assert_eq!(harmonic(&Rationals, 4), Some(BigRational::new(25.into(), 12.into())));
/// assert_eq!(harmonic(&PrimeField::new(5)?, 4), Some(0));
/// # Ok::<(), Error>(())
/// ```
pub trait Field: Clone + Debug + PartialEq + Send + Sync + 'static {
    /// The type of the elements.
    type Element: Clone + Debug + PartialEq + Send + Sync + 'static;

    /// The additive identity.
    fn zero(&self) -> Self::Element;
    /// The multiplicative identity.
    fn one(&self) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;
    /// `a * b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `1 / a`, or `None` for zero.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;
    /// The element as plain infix text, such as `1/2*i - 3`. Zero is `0` and one is `1`.
    fn format(&self, a: &Self::Element) -> String;

    /// The characteristic. A field of prime characteristic must override this.
    fn characteristic(&self) -> u64 {
        0
    }

    /// Named elements that generate the field over its prime field, such as parameters. Input text may use the
    /// names, and the law kit builds its random elements from the values.
    fn generators(&self) -> Vec<(String, Self::Element)> {
        Vec::new()
    }

    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    /// Whether `a` is one.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// `a / b`, or `None` if `b` is zero.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// `a` to the power `exponent`.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        generic::power(self.one(), a, exponent, |a, b| self.mul(a, b))
    }

    /// The image of a machine integer.
    fn integer(&self, n: i64) -> Self::Element {
        self.big_integer(&n.into())
    }

    /// The image of an integer.
    fn big_integer(&self, n: &BigInt) -> Self::Element {
        let magnitude = (0..n.bits()).rev().fold(self.zero(), |sum, bit| {
            let double = self.add(&sum, &sum);
            if n.magnitude().bit(bit) { self.add(&double, &self.one()) } else { double }
        });
        if n.sign() == Sign::Minus { self.neg(&magnitude) } else { magnitude }
    }

    /// The image of a fraction, or `None` if the characteristic divides its denominator.
    fn rational(&self, r: &BigRational) -> Option<Self::Element> {
        self.div(&self.big_integer(r.numer()), &self.big_integer(r.denom()))
    }

    /// Roughly how many bits `a` takes. [`Limits`](crate::Limits) rely on it to refuse huge work early.
    fn size(&self, a: &Self::Element) -> u64 {
        let _ = a;
        1
    }

    /// Roughly how many numbers `a` is stored as, zeros included. Estimates of memory rely on it.
    fn slots(&self, a: &Self::Element) -> u64 {
        let _ = a;
        1
    }

    /// The sum of the products of the pairs.
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element {
        generic::dot(self, pairs)
    }

    /// `target -= factor * source`, entry by entry, as far as both reach.
    fn subtract_multiple(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        generic::subtract_multiple(self, target, factor, source);
    }

    /// Divides a vector by a scalar, its *content*, which it returns, so that proportional vectors become equal.
    ///
    /// The default makes the last nonzero entry 1. The rationals make the entries coprime integers, which is what
    /// keeps the algorithms fraction-free. The content of a zero vector is 1.
    fn make_primitive(&self, vector: &mut [Self::Element]) -> Self::Element {
        generic::make_monic(self, vector)
    }

    /// The sum of the products of pairs of nonzero polynomials. The result may end in zeros.
    fn poly_dot(&self, pairs: &[[&[Self::Element]; 2]]) -> Vec<Self::Element> {
        generic::poly_dot(self, pairs)
    }

    /// The quotient and the remainder of `a` by a nonzero `b`.
    fn poly_div_rem(&self, a: &[Self::Element], b: &[Self::Element]) -> [Vec<Self::Element>; 2] {
        generic::poly_div_rem(self, a, b)
    }

    /// The greatest common divisor of two nonzero polynomials, up to a scalar.
    fn poly_gcd(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        generic::poly_gcd(self, a, b)
    }

    /// The polynomial `a(x + offset)`.
    fn poly_shift(&self, a: &[Self::Element], offset: &Self::Element) -> Vec<Self::Element> {
        generic::poly_shift(self, a, offset)
    }

    /// The values of `a` at the points.
    fn poly_values(&self, a: &[Self::Element], points: &[Self::Element]) -> Vec<Self::Element> {
        generic::poly_values(self, a, points)
    }

    /// The polynomial of least degree with one given value at each point, or `None` if two points are equal.
    fn poly_through(&self, points: &[Self::Element], values: &[Self::Element]) -> Option<Vec<Self::Element>> {
        generic::poly_through(self, points, values)
    }

    /// The solutions of `rows · v = 0` with `columns` unknowns: one vector for each column that depends on the
    /// columns before it, in their order, with 1 in that column and 0 in the other such columns.
    fn kernel(&self, rows: &[Vec<Self::Element>], columns: usize) -> Vec<Vec<Self::Element>> {
        generic::kernel(self, rows, columns)
    }

    /// The terms of a sequence that follow `window`, one for each step.
    ///
    /// A step `s` has one entry more than the window and ends in a nonzero one. It stands for the equation
    /// `s[0]·c[n] + … + s[r]·c[n + r] = 0`, where `r` is the window's length.
    fn unroll(
        &self,
        window: &[Self::Element],
        steps: &mut dyn Iterator<Item = Vec<Self::Element>>,
    ) -> Vec<Self::Element> {
        generic::unroll(self, window, steps)
    }

    /// The last term after `steps` steps, at least one, of `Σ coefficients[i](n)·c(n + i) = right(n)`, from `n = 0`
    /// and the terms in `window` on. `None` if the last coefficient vanishes on the way.
    fn distant_term(
        &self,
        coefficients: &[Vec<Self::Element>],
        right: &[Self::Element],
        window: &[Self::Element],
        steps: usize,
    ) -> Option<Self::Element> {
        generic::distant_term(self, coefficients, right, window, steps)
    }

    /// The integer that `a` is, if the characteristic is 0 and it is plain to see. With it, large operators and
    /// matrices are handled modulo primes.
    fn as_integer(&self, a: &Self::Element) -> Option<BigInt> {
        let _ = a;
        None
    }

    /// A homomorphism to a large prime field; each `attempt` gives another one. Algorithms use it to rule
    /// things out cheaply, and work without it.
    fn reduction(&self, attempt: usize) -> Option<Reduction<Self::Element>> {
        let _ = attempt;
        None
    }

    /// The size by which factors are sorted. A field that stands for nested ones gives what their `size` would, so that
    /// the order of an answer does not depend on how its elements are stored.
    #[doc(hidden)]
    fn nested_size(&self, a: &Self::Element) -> u64 {
        self.size(a)
    }

    /// The crate's own fields that are Q, or Q with parameters, show their elements as integers and polynomials. The
    /// type has no public name, so that this representation is free to change.
    #[doc(hidden)]
    fn flat_view(&self) -> Option<&dyn Flat<Self::Element>> {
        None
    }
}

type ResidueMap<E> = dyn Fn(&E) -> Option<u64> + Send + Sync;

/// A ring homomorphism from most of a field to a prime field. See [`Field::reduction`].
///
/// # Example: reduce fractions modulo 7
///
/// ```
/// use indicial::{BigRational, Field, PrimeField, Reduction};
///
/// let k = PrimeField::new(7)?;
/// let reduction = Reduction::new(k, move |a: &BigRational| k.rational(a));
/// assert_eq!(reduction.apply(&BigRational::new(1.into(), 2.into())), Some(4));
/// assert_eq!(reduction.apply(&BigRational::new(1.into(), 7.into())), None);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone)]
pub struct Reduction<E> {
    target: PrimeField,
    map: Arc<ResidueMap<E>>,
}

impl<E> Reduction<E> {
    /// The homomorphism `map`, which gives `None` where a denominator goes to zero.
    pub fn new(target: PrimeField, map: impl Fn(&E) -> Option<u64> + Send + Sync + 'static) -> Self {
        Self { target, map: Arc::new(map) }
    }

    /// The field of the images.
    pub fn target(&self) -> PrimeField {
        self.target
    }

    /// The image of `a`, if it has one.
    pub fn apply(&self, a: &E) -> Option<u64> {
        (self.map)(a)
    }

    pub(crate) fn apply_all(&self, elements: &[E]) -> Option<Vec<u64>> {
        elements.iter().map(|a| self.apply(a)).collect()
    }

    /// The image of a polynomial, if it has one of the same degree.
    pub(crate) fn apply_keeping_degree(&self, polynomial: &[E]) -> Option<Vec<u64>> {
        self.apply_all(polynomial).filter(|image| image.last() != Some(&0))
    }
}

impl<E> Debug for Reduction<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reduction").field("target", &self.target).finish_non_exhaustive()
    }
}

/// Conveniences on every field, kept out of the public trait.
pub(crate) trait FieldExt: Field {
    /// `1 / a`, for an `a` that the caller has shown to be nonzero.
    fn reciprocal(&self, a: &Self::Element) -> Self::Element {
        self.inverse(a).expect("the divisor is nonzero")
    }

    /// `a / b`, for a `b` that the caller has shown to be nonzero.
    fn quotient(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.div(a, b).expect("the divisor is nonzero")
    }

    /// Any integer power of a nonzero element.
    fn signed_pow(&self, a: &Self::Element, exponent: i64) -> Self::Element {
        let power = self.pow(a, exponent.unsigned_abs());
        if exponent < 0 { self.reciprocal(&power) } else { power }
    }

    fn natural(&self, n: usize) -> Self::Element {
        self.integer(n as i64)
    }

    /// As `as_integer`, in the type of the fast paths.
    fn to_int(&self, a: &Self::Element) -> Option<Int> {
        match self.flat_view() {
            Some(view) => {
                view.split_rational(a).and_then(|[numerator, denominator]| denominator.is_one().then_some(numerator))
            }
            None => self.as_integer(a).map(|n| Int::from_big(&n)),
        }
    }

    /// The rational number that `a` is, in a field that shows itself to the fast paths.
    fn as_rational(&self, a: &Self::Element) -> Option<BigRational> {
        let [numerator, denominator] = self.flat_view()?.split_rational(a)?;
        Some(BigRational::new_raw(numerator.to_big(), denominator.to_big()))
    }

    fn of_int(&self, n: Int) -> Self::Element {
        match self.flat_view() {
            Some(view) => view.join_rational([n, Int::ONE]),
            None => self.big_integer(&n.to_big()),
        }
    }

    /// Whether this is one of the crate's copies of Q.
    fn is_rationals(&self) -> bool {
        self.flat_view().is_some_and(|view| view.parameters() == 0)
    }

    fn scaled(&self, vector: &[Self::Element], scalar: &Self::Element) -> Vec<Self::Element> {
        vector.iter().map(|a| self.mul(a, scalar)).collect()
    }

    fn all_zero(&self, vector: &[Self::Element]) -> bool {
        vector.iter().all(|a| self.is_zero(a))
    }

    fn trimmed(&self, mut polynomial: Vec<Self::Element>) -> Vec<Self::Element> {
        while polynomial.pop_if(|a| self.is_zero(a)).is_some() {}
        polynomial
    }

    fn horner(&self, polynomial: &[Self::Element], point: &Self::Element) -> Self::Element {
        checkpoint();
        let Some((leading, rest)) = polynomial.split_last() else { return self.zero() };
        rest.iter().rev().fold(leading.clone(), |value, a| self.add(&self.mul(&value, point), a))
    }

    /// `1, a, a², …`, with `count` entries.
    fn powers(&self, a: &Self::Element, count: usize) -> Vec<Self::Element> {
        std::iter::successors(Some(self.one()), |power| Some(self.mul(power, a))).take(count).collect()
    }

    /// The greatest size among the elements, for an estimate.
    fn largest(&self, elements: &[Self::Element]) -> Scalar {
        let base_slots = self.slots(&self.zero());
        let (mut bits, mut slots) = (0, base_slots);
        for a in elements {
            (bits, slots) = (bits.max(self.size(a)), slots.max(self.slots(a)));
        }
        Scalar { bits: bits as f64, base_slots: base_slots as f64, extra_slots: (slots - base_slots) as f64 }
    }

    fn measure(&self, a: &Self::Element) -> Scalar {
        self.largest(std::slice::from_ref(a))
    }

    fn total_size(&self, vector: &[Self::Element]) -> u64 {
        vector.iter().map(|a| self.size(a)).sum()
    }
}

impl<K: Field> FieldExt for K {}
