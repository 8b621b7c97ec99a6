//! Factorization of polynomials into irreducibles.

pub(crate) mod finite;
mod hensel;
mod knapsack;
mod lattice;
pub(crate) mod rational;
pub(crate) mod series_lift;
pub(crate) mod subsets;

use num_bigint::BigUint;

use super::Polynomial;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, PrimeField};
use crate::infix;
use crate::sorting::sort_by_key;

/// A field over which polynomials can be factored. Call [`Polynomial::factor`] to do so.
///
/// # Example: factor a polynomial over Q
///
/// ```
/// use indicial::{Polynomial, Rationals};
///
/// let p = Polynomial::from_integers(&Rationals, &[-1, 1, 0, 1, -1]);
/// let factors: Vec<_> = p.factor()?.iter().map(|(f, power)| format!("({f})^{power}")).collect();
/// assert_eq!(factors, ["(x - 1)^2", "(x^2 + x + 1)^1"]);
/// # Ok::<(), indicial::Error>(())
/// ```
pub trait Factorization: Field {
    /// The irreducible factors, up to scalars, of a polynomial of degree at least 2 that has no repeated root.
    ///
    /// # Errors
    /// If the field has no method for this polynomial.
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>>;

    /// The number of elements, if it is finite.
    fn cardinality(&self) -> Option<BigUint> {
        None
    }

    /// In characteristic p, the p-th root of `a` if it has one. The default handles finite fields.
    ///
    /// # Errors
    /// If the field cannot tell.
    fn frobenius_root(&self, a: &Self::Element) -> Result<Option<Self::Element>> {
        let size = self.cardinality().ok_or_else(|| Error::unsupported("this field cannot take p-th roots"))?;
        let power =
            Polynomial::constant(self, a.clone()).pow_modulo(&(size / self.characteristic()), &Polynomial::x(self));
        Ok(Some(power.coefficient(0)))
    }
}

impl Factorization for PrimeField {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        finite::factor(p, &self.characteristic().into())
    }

    fn cardinality(&self) -> Option<BigUint> {
        Some(self.characteristic().into())
    }
}

impl<K: Factorization> Polynomial<K> {
    /// The monic irreducible factors with their multiplicities, by rising degree.
    ///
    /// # Errors
    /// For the polynomial 0, or if the field has no method for this polynomial.
    pub fn factor(&self) -> Result<Vec<(Self, usize)>> {
        let zeros = self.valuation().ok_or_else(|| Error::undefined("the zero polynomial has no factorization"))?;
        let mut factors = self.over_x_power(zeros).primitive().unsorted_factors()?;
        factors.extend((zeros > 0).then(|| (Self::x(self.field()), zeros)));
        sort_by_key(&mut factors, |(factor, _)| (factor.len(), factor.nested_size(), factor.to_string()));
        Ok(factors)
    }

    /// A scalar and fraction-free factors, for people to read. A large polynomial stays whole.
    pub(crate) fn primitive_factors(&self) -> (K::Element, Vec<(Self, usize)>) {
        const READABLE_BITS: u64 = 4_000;
        let k = self.field();
        let factors = (self.size() < READABLE_BITS)
            .then(|| self.factor().ok())
            .flatten()
            .unwrap_or_else(|| vec![(self.clone(), 1)]);
        let factors: Vec<_> =
            factors.into_iter().filter(|(f, _)| !f.is_constant()).map(|(f, count)| (f.primitive(), count)).collect();
        let leading = factors
            .iter()
            .fold(k.one(), |product, (f, count)| k.mul(&product, &k.pow(&f.leading_coefficient(), *count as u64)));
        (k.quotient(&self.leading_coefficient(), &leading), factors)
    }

    /// Plain infix text as a product of irreducible factors, such as `-2*(n - 3)*(n + 4)^2`, if it is small enough to read.
    pub fn format_factored(&self, variable: &str) -> String {
        let ((scalar, factors), mut product) = (self.primitive_factors(), infix::Product::default());
        product.push(&self.field().format(&scalar), 1);
        factors.iter().for_each(|(factor, count)| product.push(&factor.format(variable), *count as i64));
        product.to_string()
    }

    /// The roots in the field, each once.
    pub(crate) fn roots(&self) -> Result<Vec<K::Element>> {
        let linear = self.factor()?.into_iter().filter(|(factor, _)| factor.deg() == 1);
        Ok(linear.map(|(factor, _)| self.field().neg(&factor.coefficient(0))).collect())
    }

    /// Musser's squarefree decomposition, with each part factored.
    fn unsorted_factors(&self) -> Result<Vec<(Self, usize)>> {
        let mut factors = Vec::new();
        let mut repeated = self.primitive_gcd(&self.derivative());
        let mut distinct = self.quotient(&repeated);
        let mut multiplicity = 0;
        while !distinct.is_constant() {
            multiplicity += 1;
            let further = distinct.primitive_gcd(&repeated);
            let part = distinct.quotient(&further);
            let irreducibles = match part.deg() {
                0 => Vec::new(),
                1 => vec![part],
                _ => self.field().factor_separable(&part)?,
            };
            factors.extend(irreducibles.iter().map(|factor| (factor.monic(), multiplicity)));
            (repeated, distinct) = (repeated.quotient(&further), further);
        }
        if !repeated.is_constant() {
            factors.extend(repeated.inseparable_factors()?);
        }
        Ok(factors)
    }

    /// The factors of `h(x^p)`: for each irreducible factor `g` of `h`, `g(x^p)` is irreducible or a p-th power.
    fn inseparable_factors(&self) -> Result<Vec<(Self, usize)>> {
        let k = self.field();
        let p = k.characteristic() as usize;
        let deflated = self.with(self.coefficients().iter().step_by(p).cloned().collect());
        let inflate = |(factor, multiplicity): (Self, usize)| {
            let roots =
                factor.coefficients().iter().map(|c| k.frobenius_root(c)).collect::<Result<Option<Vec<_>>>>()?;
            Ok(match roots {
                Some(roots) => (self.with(roots), multiplicity * p),
                None => (factor.compose(&Self::monomial(k, k.one(), p)), multiplicity),
            })
        };
        deflated.unsorted_factors()?.into_iter().map(inflate).collect()
    }
}
