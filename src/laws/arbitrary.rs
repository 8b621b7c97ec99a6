//! Random values. A field may be chosen at run time, so these are recipes that any field or algebra can build.

use quickcheck::{Arbitrary, Gen};

use crate::field::Field;
use crate::ore::{Operator, OreAlgebra};
use crate::poly::Polynomial;

fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).expect("there are choices")
}

fn up_to<T: Arbitrary>(g: &mut Gen, most: usize) -> Vec<T> {
    (0..=usize::arbitrary(g) % most).map(|_| T::arbitrary(g)).collect()
}

/// A small element: a fraction plus a multiple of one of the field's [generators](Field::generators).
///
/// # Example: test Fermat's little theorem in a prime field
///
/// ```
/// use indicial::laws::AnyElement;
/// use indicial::prelude::*;
///
/// fn fermat(a: AnyElement) -> Result<bool, Error> {
///     let k = PrimeField::new(7)?;
///     Ok(k.pow(&a.build(&k), 7) == a.build(&k))
/// }
/// quickcheck::quickcheck(fermat as fn(_) -> _);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyElement {
    numerator: i8,
    denominator: u8,
    multiple: i8,
    generator: u8,
}

impl AnyElement {
    /// The element of `field`.
    pub fn build<K: Field>(&self, field: &K) -> K::Element {
        let numerator = field.integer(self.numerator.into());
        let fraction = field.div(&numerator, &field.integer(i64::from(self.denominator) + 1)).unwrap_or(numerator);
        let generators = field.generators();
        match generators.get(usize::from(self.generator) % generators.len().max(1)) {
            Some((_, generator)) => field.add(&fraction, &field.mul(&field.integer(self.multiple.into()), generator)),
            None => fraction,
        }
    }
}

impl Arbitrary for AnyElement {
    fn arbitrary(g: &mut Gen) -> Self {
        let numerator = pick(g, &[0, 0, 0, 1, 1, -1, -1, 2, -2, 3, -3, 4, -5, 7]);
        Self {
            numerator,
            denominator: pick(g, &[0, 0, 0, 0, 1, 2]),
            multiple: pick(g, &[0, 0, 0, 0, 1, -1, 2]),
            generator: pick(g, &[0, 1, 2, 3, 4, 5]),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let smaller = (self.numerator, self.denominator, self.multiple, self.generator).shrink();
        Box::new(smaller.map(|(numerator, denominator, multiple, generator)| Self {
            numerator,
            denominator,
            multiple,
            generator,
        }))
    }
}

/// A polynomial of degree at most 2.
///
/// # Example: test the product rule on random polynomials
///
/// ```
/// use indicial::Rationals;
/// use indicial::laws::AnyPolynomial;
///
/// fn product_rule(p: AnyPolynomial, q: AnyPolynomial) -> bool {
///     let (p, q) = (p.build(&Rationals), q.build(&Rationals));
///     (&p * &q).derivative() == p.derivative() * &q + &p * q.derivative()
/// }
/// quickcheck::quickcheck(product_rule as fn(_, _) -> _);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyPolynomial(Vec<AnyElement>);

impl AnyPolynomial {
    /// The polynomial over `field`.
    pub fn build<K: Field>(&self, field: &K) -> Polynomial<K> {
        Polynomial::new(field, self.0.iter().map(|c| c.build(field)).collect())
    }

    /// The polynomial over `field`, with 1 in place of 0.
    pub fn build_nonzero<K: Field>(&self, field: &K) -> Polynomial<K> {
        Some(self.build(field)).filter(|p| !p.is_zero()).unwrap_or_else(|| Polynomial::one(field))
    }
}

impl Arbitrary for AnyPolynomial {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(up_to(g, 3))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// A nonzero operator of order and degree at most 2.
///
/// # Example: test that orders add, in an algebra with run-time data
///
/// ```
/// use indicial::laws::AnyOperator;
/// use indicial::prelude::*;
///
/// fn orders_add(a: AnyOperator, b: AnyOperator) -> Result<bool, Error> {
///     let algebra = QShift::new(Rationals, Rationals.integer(2))?;
///     let (a, b) = (a.build(&algebra), b.build(&algebra));
///     Ok((&a * &b).order() == a.order().zip(b.order()).map(|(m, n)| m + n))
/// }
/// quickcheck::quickcheck(orders_add as fn(_, _) -> _);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AnyOperator(Vec<AnyPolynomial>);

impl AnyOperator {
    /// The operator of `algebra`.
    pub fn build<A: OreAlgebra>(&self, algebra: &A) -> Operator<A> {
        let operator = Operator::new(algebra, self.0.iter().map(|c| c.build(algebra.field())).collect());
        if operator.is_zero() { Operator::one(algebra) } else { operator }
    }
}

impl Arbitrary for AnyOperator {
    fn arbitrary(g: &mut Gen) -> Self {
        Self((0..pick(g, &[1, 2, 2, 3, 3])).map(|_| AnyPolynomial::arbitrary(g)).collect())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// Nonzero operators, for an algebra that needs no run-time data. Shrinking drops one term at a time.
impl<A: OreAlgebra + Default> Arbitrary for Operator<A> {
    fn arbitrary(g: &mut Gen) -> Self {
        AnyOperator::arbitrary(g).build(&A::default())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut smaller = Vec::new();
        for (order, p) in self.numerators().iter().enumerate() {
            for (degree, c) in p.coefficients().iter().enumerate().filter(|(_, c)| !p.field().is_zero(c)) {
                let mut coefficients = self.numerators().to_vec();
                coefficients[order] = p - Polynomial::monomial(p.field(), c.clone(), degree);
                smaller.push(Self::new(self.algebra(), coefficients));
            }
        }
        Box::new(smaller.into_iter().filter(|operator| !operator.is_zero()))
    }
}
