//! Number fields, with each element stored as integer coordinates over one denominator.

mod modular;
mod polynomials;
mod roots;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use super::Extension;
use crate::error::Result;
use crate::field::{Field, FieldExt, Reduction, generic};
use crate::integer::{Int, Integer, poly};
use crate::poly::Polynomial;
use crate::rationals::{CompactRationals, Rationals, fraction};

/// The field Q(α). It is the same as an [`Extension`] of Q, with elements that are quicker to work with: a product
/// takes one gcd, and not one for each coordinate. Inverses and gcds of polynomials are found modulo primes.
///
/// An `Extension` of one of the crate's copies of Q passes its work to this field, and a [`Tower`](crate::Tower)
/// stores its first algebraic number this way.
///
/// # Example: invert a number of Q(∛2)
///
/// ```
/// use indicial::{Field, NumberField, Polynomial, Rationals};
///
/// let k = NumberField::new(&Polynomial::parse(&Rationals, "x^3 - 2")?, "w")?;
/// let inverse = k.inverse(&k.add(&k.generator(), &k.one()));
/// assert_eq!(inverse.map(|a| k.format(&a)), Some("1/3*w^2 - 1/3*w + 1/3".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone)]
pub struct NumberField(Arc<Parts>);

struct Parts {
    /// Primitive, with a positive leading coefficient.
    minimal: Vec<Int>,
    name: String,
    /// The same field, for the work that is written for any extension.
    general: OnceLock<Extension<CompactRationals>>,
}

/// An element of a [`NumberField`].
///
/// # Example: read off the coordinates
///
/// ```
/// use indicial::{Field, NumberField, Polynomial, Rationals};
///
/// let k = NumberField::new(&Polynomial::parse(&Rationals, "2*x^2 - 1")?, "w")?;
/// assert_eq!(k.pow(&k.generator(), 3).coordinates().to_string(), "1/2*x");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct AlgebraicNumber {
    /// Fewer than the degree, with no zero at the end.
    numerators: Vec<Int>,
    /// Positive, and coprime to their gcd.
    denominator: Int,
}

impl AlgebraicNumber {
    /// The polynomial in the generator, of a degree below the field's, that this is.
    pub fn coordinates(&self) -> Polynomial<Rationals> {
        self.to_polynomial(&Rationals)
    }

    /// Brings the quotient to lowest terms. The denominator must not be zero.
    fn ratio(mut numerators: Vec<Int>, denominator: Int) -> Self {
        poly::trim(&mut numerators);
        let common = numerators.iter().fold(denominator.abs(), |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
        let common = if denominator.is_negative() { -common } else { common };
        if !common.is_one() {
            numerators.iter_mut().for_each(|c| *c = c.div_exact(&common));
        }
        Self { numerators, denominator: denominator.div_exact(&common) }
    }

    /// For a field that shows itself to be Q.
    pub(super) fn from_polynomial<K: Field>(p: &Polynomial<K>) -> Self {
        let view = p.field().flat_view().expect("the field is Q");
        let parts: Vec<_> = p.coefficients().iter().filter_map(|c| view.split_rational(c)).collect();
        let denominator = common_denominator(parts.iter().map(|[_, own]| own));
        let numerators = parts.into_iter().map(|[numerator, own]| numerator * denominator.div_exact(&own)).collect();
        Self { numerators, denominator }
    }

    pub(super) fn to_polynomial<K: Field>(&self, k: &K) -> Polynomial<K> {
        let view = k.flat_view().expect("the field is Q");
        let coordinate = |numerator: &Int| {
            let common = numerator.gcd(&self.denominator);
            view.join_rational([numerator, &self.denominator].map(|part| part.div_exact(&common)))
        };
        Polynomial::new(k, self.numerators.iter().map(coordinate).collect())
    }

    /// The numerators over a multiple of the denominator.
    fn numerators_over(&self, denominator: &Int) -> Vec<Int> {
        let missing = denominator.div_exact(&self.denominator);
        self.numerators.iter().map(|c| c.times(&missing)).collect()
    }
}

fn common_denominator<'a>(denominators: impl Iterator<Item = &'a Int>) -> Int {
    denominators.fold(Int::ONE, |lcm, own| if own.is_one() || *own == lcm { lcm } else { lcm.lcm(own) })
}

impl fmt::Debug for AlgebraicNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.coordinates(), f)
    }
}

impl NumberField {
    /// The field with a root of `minimal` adjoined, which is called `name`.
    ///
    /// # Errors
    /// If the polynomial is constant or reducible.
    pub fn new(minimal: &Polynomial<Rationals>, name: &str) -> Result<Self> {
        Extension::new(minimal, name).map(|_| Self::of_irreducible(minimal, name))
    }

    pub(super) fn of_irreducible<K: Field>(minimal: &Polynomial<K>, name: &str) -> Self {
        let mut minimal = AlgebraicNumber::from_polynomial(minimal).numerators;
        poly::make_primitive(&mut minimal);
        Self(Arc::new(Parts { minimal, name: name.to_owned(), general: OnceLock::new() }))
    }

    /// The name of α.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.minimal.len() - 1
    }

    /// The monic minimal polynomial of α.
    pub fn minimal_polynomial(&self) -> Polynomial<Rationals> {
        self.minimal_over(&Rationals).monic()
    }

    fn minimal_over<K: Field>(&self, k: &K) -> Polynomial<K> {
        Polynomial::new(k, self.0.minimal.iter().map(|c| k.of_int(c.clone())).collect())
    }

    /// α as an element.
    pub fn generator(&self) -> AlgebraicNumber {
        self.reduced(vec![Int::ZERO, Int::ONE], Int::ONE)
    }

    /// The value of a polynomial at α.
    pub fn evaluate(&self, p: &Polynomial<Rationals>) -> AlgebraicNumber {
        let (numerators, denominator) = fraction::cleared(p.coefficients());
        self.reduced(numerators, denominator)
    }

    fn general(&self) -> &Extension<CompactRationals> {
        self.0.general.get_or_init(|| Extension::of_irreducible(&self.minimal_over(&CompactRationals), self.name()))
    }

    /// The value at α of a polynomial of any degree, over a denominator.
    fn reduced(&self, mut numerators: Vec<Int>, mut denominator: Int) -> AlgebraicNumber {
        let (leading, lower) = self.0.minimal.split_last().expect("there is a minimal polynomial");
        while numerators.len() > lower.len() {
            let Some(mut top) = numerators.pop().filter(|top| !top.is_zero()).map(Int::negated) else { continue };
            if !leading.is_one() {
                let common = leading.gcd(&top);
                let missing = leading.div_exact(&common);
                numerators.iter_mut().chain([&mut denominator]).for_each(|c| c.mul_in(&missing));
                top = top.div_exact(&common);
            }
            let start = numerators.len() - lower.len();
            numerators[start..].iter_mut().zip(lower).for_each(|(c, d)| c.add_product(&top, d));
        }
        AlgebraicNumber::ratio(numerators, denominator)
    }

    fn combined(a: &AlgebraicNumber, sign: i64, b: &AlgebraicNumber) -> AlgebraicNumber {
        let denominator = common_denominator([&a.denominator, &b.denominator].into_iter());
        let (mut numerators, weight) =
            (a.numerators_over(&denominator), denominator.div_exact(&b.denominator) * Int::from(sign));
        numerators.resize(numerators.len().max(b.numerators.len()), Int::ZERO);
        numerators.iter_mut().zip(&b.numerators).for_each(|(c, d)| c.add_product(d, &weight));
        AlgebraicNumber::ratio(numerators, denominator)
    }

    fn sum_of_products(&self, pairs: &[(&AlgebraicNumber, &AlgebraicNumber)]) -> AlgebraicNumber {
        let denominators: Vec<_> = pairs.iter().map(|(a, b)| a.denominator.times(&b.denominator)).collect();
        let (denominator, mut sum) = (common_denominator(denominators.iter()), Vec::new());
        for ((a, b), own) in pairs.iter().zip(&denominators) {
            let (product, missing) = (poly::mul(&a.numerators, &b.numerators), denominator.div_exact(own));
            sum.resize(sum.len().max(product.len()), Int::ZERO);
            sum.iter_mut().zip(&product).for_each(|(c, d)| c.add_product(d, &missing));
        }
        self.reduced(sum, denominator)
    }
}

impl PartialEq for NumberField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name(), &self.0.minimal) == (other.name(), &other.0.minimal)
    }
}

impl Eq for NumberField {}

impl Hash for NumberField {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name(), &self.0.minimal).hash(state);
    }
}

impl fmt::Debug for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NumberField({})", self.minimal_polynomial().format(self.name()))
    }
}

impl Field for NumberField {
    type Element = AlgebraicNumber;

    fn zero(&self) -> AlgebraicNumber {
        AlgebraicNumber { numerators: Vec::new(), denominator: Int::ONE }
    }

    fn one(&self) -> AlgebraicNumber {
        self.integer(1)
    }

    fn add(&self, a: &AlgebraicNumber, b: &AlgebraicNumber) -> AlgebraicNumber {
        Self::combined(a, 1, b)
    }

    fn sub(&self, a: &AlgebraicNumber, b: &AlgebraicNumber) -> AlgebraicNumber {
        Self::combined(a, -1, b)
    }

    fn neg(&self, a: &AlgebraicNumber) -> AlgebraicNumber {
        AlgebraicNumber { numerators: a.numerators.iter().map(|c| -c).collect(), denominator: a.denominator.clone() }
    }

    fn mul(&self, a: &AlgebraicNumber, b: &AlgebraicNumber) -> AlgebraicNumber {
        self.reduced(poly::mul(&a.numerators, &b.numerators), a.denominator.times(&b.denominator))
    }

    fn inverse(&self, a: &AlgebraicNumber) -> Option<AlgebraicNumber> {
        /// With fewer coordinates, Euclid's algorithm ends before its numbers grow.
        const MODULAR_FROM: usize = 5;
        match (&a.numerators[..], &self.0.minimal[..]) {
            ([], _) => None,
            ([only], _) => Some(AlgebraicNumber::ratio(vec![a.denominator.clone()], only.clone())),
            ([u, v], [c, b, leading]) => {
                let conjugate = [u * leading - v * b, -(v * leading)];
                let norm = u * &conjugate[0] + v * v * c;
                Some(AlgebraicNumber::ratio(conjugate.map(|c| c * &a.denominator).to_vec(), norm))
            }
            (numerators, _) if numerators.len() >= MODULAR_FROM => Some(self.modular_inverse(a)),
            _ => {
                let inverse =
                    a.to_polynomial(&CompactRationals).inverse_modulo(&self.minimal_over(&CompactRationals))?;
                Some(AlgebraicNumber::from_polynomial(&inverse))
            }
        }
    }

    fn format(&self, a: &AlgebraicNumber) -> String {
        a.to_polynomial(&CompactRationals).format(self.name())
    }

    fn generators(&self) -> Vec<(String, AlgebraicNumber)> {
        vec![(self.name().to_owned(), self.generator())]
    }

    fn is_zero(&self, a: &AlgebraicNumber) -> bool {
        a.numerators.is_empty()
    }

    fn is_one(&self, a: &AlgebraicNumber) -> bool {
        a.numerators == [Int::ONE] && a.denominator.is_one()
    }

    fn integer(&self, n: i64) -> AlgebraicNumber {
        AlgebraicNumber::ratio(vec![n.into()], Int::ONE)
    }

    fn big_integer(&self, n: &BigInt) -> AlgebraicNumber {
        AlgebraicNumber::ratio(vec![Int::from_big(n)], Int::ONE)
    }

    fn size(&self, a: &AlgebraicNumber) -> u64 {
        poly::total_bits(&a.numerators) + (a.numerators.len() + a.denominator.bits() - 1) as u64
    }

    fn nested_size(&self, a: &AlgebraicNumber) -> u64 {
        a.to_polynomial(&CompactRationals).size()
    }

    fn slots(&self, _: &AlgebraicNumber) -> u64 {
        self.degree() as u64
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a AlgebraicNumber, &'a AlgebraicNumber)>) -> AlgebraicNumber {
        self.sum_of_products(&pairs.filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b)).collect::<Vec<_>>())
    }

    /// Makes the last entry rational, and then the coordinates coprime integers.
    fn make_primitive(&self, vector: &mut [AlgebraicNumber]) -> AlgebraicNumber {
        let Some(last) = vector.iter().rposition(|a| !self.is_zero(a)) else { return self.one() };
        let irrational = if vector[last].numerators.len() > 1 { generic::make_monic(self, vector) } else { self.one() };
        let denominator = common_denominator(vector.iter().map(|a| &a.denominator));
        let coordinates = vector.iter().flat_map(|a| &a.numerators);
        let gcd = coordinates.rev().fold(Int::ZERO, |gcd, c| if gcd.is_one() { gcd } else { gcd.gcd(c) });
        let content = if vector[last].numerators[0].is_negative() { -gcd } else { gcd };
        if !content.is_one() || !denominator.is_one() {
            vector
                .iter_mut()
                .for_each(|a| *a = AlgebraicNumber::ratio(a.numerators_over(&denominator), content.clone()));
        }
        self.mul(&irrational, &AlgebraicNumber::ratio(vec![content], denominator))
    }

    fn poly_dot(&self, pairs: &[[&[AlgebraicNumber]; 2]]) -> Vec<AlgebraicNumber> {
        self.packed_dot(pairs)
    }

    fn poly_div_rem(&self, a: &[AlgebraicNumber], b: &[AlgebraicNumber]) -> [Vec<AlgebraicNumber>; 2] {
        self.by_coordinates(a, b).unwrap_or_else(|| generic::poly_div_rem(self, a, b))
    }

    fn poly_gcd(&self, a: &[AlgebraicNumber], b: &[AlgebraicNumber]) -> Vec<AlgebraicNumber> {
        self.gcd(a, b)
    }

    fn kernel(&self, rows: &[Vec<AlgebraicNumber>], columns: usize) -> Vec<Vec<AlgebraicNumber>> {
        generic::kernel_unless_ruled_out(self, rows, columns)
    }

    fn as_integer(&self, a: &AlgebraicNumber) -> Option<BigInt> {
        (a.numerators.len() < 2 && a.denominator.is_one())
            .then(|| a.numerators.first().map_or(BigInt::ZERO, Int::to_big))
    }

    fn reduction(&self, attempt: usize) -> Option<Reduction<AlgebraicNumber>> {
        let general = self.general().reduction(attempt)?;
        let (prime, root) = (general.target(), general.apply(&self.general().generator())?);
        Some(Reduction::new(prime, move |a: &AlgebraicNumber| {
            let value =
                a.numerators.iter().rev().fold(0, |value, c| prime.add(&prime.mul(&value, &root), &prime.residue(c)));
            if a.denominator.is_one() { Some(value) } else { prime.div(&value, &prime.residue(&a.denominator)) }
        }))
    }
}
