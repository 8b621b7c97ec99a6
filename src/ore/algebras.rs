//! The algebras of D, S and Q.

use super::OreAlgebra;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly::Polynomial;
use crate::tower::RationalFunctions;

/// Differential operators: the generator `D` is d/dx.
///
/// # Example: pass D over a function
///
/// ```
/// use indicial::prelude::*;
///
/// assert_eq!(Operator::parse(&Differential::new(Rationals), "D*x^2")?.to_string(), "x^2*D + 2*x");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Differential<K>(K);

impl<K: Field> Differential<K> {
    /// The differential operators over `field`.
    pub const fn new(field: K) -> Self {
        Self(field)
    }
}

impl<K: Field> OreAlgebra for Differential<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.0
    }

    fn symbol(&self) -> &str {
        "D"
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.clone()
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.derivative()
    }
}

/// Recurrence operators: the generator `S` is x → x + 1.
///
/// # Example: read a recurrence as an operator
///
/// ```
/// use indicial::prelude::*;
///
/// let factorial = Operator::parse(&Shift::new(Rationals), "a(n+1) = (n+1)*a(n)")?;
/// assert_eq!(factorial.format("n"), "S - n - 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shift<K>(K);

impl<K: Field> Shift<K> {
    /// The recurrence operators over `field`.
    pub const fn new(field: K) -> Self {
        Self(field)
    }
}

impl<K: Field> OreAlgebra for Shift<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.0
    }

    fn symbol(&self) -> &str {
        "S"
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.shift(&self.0.one())
    }

    fn delta(&self, _: &Polynomial<K>) -> Polynomial<K> {
        Polynomial::zero(&self.0)
    }
}

/// q-difference operators: the generator `Q` is x → qx.
///
/// Arithmetic works for any nonzero q. The solvers refuse a root of unity.
///
/// # Example: compute with q as a symbol
///
/// ```
/// use indicial::prelude::*;
///
/// assert_eq!(Operator::parse(&QShift::symbolic(Rationals), "Q*x^2")?.to_string(), "q^2*x^2*Q");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct QShift<K: Field> {
    field: K,
    q: K::Element,
}

impl<K: Field> QShift<K> {
    /// The q-difference operators over `field`, for an element `q` of it.
    ///
    /// # Errors
    /// If `q` is zero.
    pub fn new(field: K, q: K::Element) -> Result<Self> {
        if field.is_zero(&q) { Err(Error::invalid("q must not be zero")) } else { Ok(Self { field, q }) }
    }

    /// The value of q.
    pub fn q(&self) -> &K::Element {
        &self.q
    }
}

impl<K: Field> QShift<RationalFunctions<K>> {
    /// The q-difference operators over K(q), where q is a symbol.
    pub fn symbolic(base: K) -> Self {
        let field = RationalFunctions::new(base, "q");
        Self { q: field.generator(), field }
    }
}

impl<K: Field> OreAlgebra for QShift<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.field
    }

    fn symbol(&self) -> &str {
        "Q"
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.dilate(&self.q)
    }

    fn delta(&self, _: &Polynomial<K>) -> Polynomial<K> {
        Polynomial::zero(&self.field)
    }
}
