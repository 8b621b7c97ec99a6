//! Polynomials to and from their coordinates in a basis, by the basis's action of x alone.

use super::actions::{broken, check_reach, extremes, lacks_element, loses_degree};
use super::{Action, CompatibleBasis, IndexRing};
use crate::control::cost;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::ore::OreAlgebra;
use crate::poly::{Polynomial, merged};

/// Converts between a polynomial and its coordinates in a basis, and so between any two bases over one field.
///
/// # Example: expand a Legendre polynomial in falling factorials
///
/// ```
/// use indicial::bases::{Conversion, Legendre};
/// use indicial::prelude::*;
///
/// let k = Rationals;
/// let legendre = Conversion::new(&Differential::new(k), &Legendre)?;
/// let falling = Conversion::new(&Shift::new(k), &Falling)?;
/// let twice_the_second = [0, 0, 2].map(|c| k.integer(c));
/// assert_eq!(legendre.polynomial(&twice_the_second)?.to_string(), "3*x^2 - 1");
/// assert_eq!(legendre.convert(&twice_the_second, &falling)?, [-1, 3, 3].map(|c| k.integer(c)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Conversion<K: Field> {
    ring: IndexRing<K>,
    action: Action<K>,
    denominator: Polynomial<K>,
    /// The constant `P(0)`.
    first: K::Element,
    /// The true columns at the exceptions.
    exceptional: Vec<Column<K>>,
    /// How far `x` lowers an index.
    depth: usize,
}

/// The coefficients of `P(n + 1)`, `P(n)`, `P(n - 1)`, … in `x·P(n)`. The first is not 0.
pub(crate) type Column<K> = Vec<<K as Field>::Element>;

fn not_graded() -> Error {
    broken("element n must be a polynomial of degree n")
}

/// The columns of `x` on all but the last of the first elements.
fn columns_of<K: Field>(elements: &[Polynomial<K>]) -> Vec<Column<K>> {
    let column = |n: usize| {
        let (k, mut rest) = (elements[n].field(), elements[n].clone().times_x_power(1));
        let mut column = Vec::new();
        for element in elements[..n + 2].iter().rev() {
            column.push(k.quotient(&rest.coefficient(element.deg()), &element.leading_coefficient()));
            rest -= element.scale(&column[column.len() - 1]);
        }
        k.trimmed(column)
    };
    (0..elements.len() - 1).map(column).collect()
}

/// A run of steps from `P(m)` to `P(n)`: what it adds to a sum, and the last elements after it. Each is a combination
/// of the last elements before it, `P(m)`, `P(m - 1)`, ….
struct Run<K: Field> {
    sum: Vec<Polynomial<K>>,
    elements: Vec<Vec<Polynomial<K>>>,
}

impl<K: Field> Run<K> {
    fn then(self, later: Self) -> Self {
        let k = self.sum[0].field();
        let from_start = |row: &Vec<Polynomial<K>>| -> Vec<_> {
            let entry = |j: usize| Polynomial::dot(k, row.iter().zip(self.elements.iter().map(|element| &element[j])));
            (0..row.len()).map(entry).collect()
        };
        let sum = from_start(&later.sum).iter().zip(&self.sum).map(|(added, sum)| added + sum).collect();
        Self { sum, elements: later.elements.iter().map(from_start).collect() }
    }
}

impl<K: Field> Conversion<K> {
    /// The conversion for a basis. The algebra only says which of the basis's implementations is meant.
    ///
    /// # Errors
    /// If the first elements do not have their degrees, or are not those that the action of `x` builds.
    pub fn new<A: OreAlgebra<Field = K>, B: CompatibleBasis<A>>(algebra: &A, basis: &B) -> Result<Self> {
        /// How many elements after the exceptions are compared, besides one for each downward step.
        const COMPARED: usize = 3;
        let (action, exceptions) = (merged(basis.x_action(algebra)), basis.exceptions(algebra));
        check_reach(exceptions, &[&action])?;
        let element = |n: usize| {
            let element = basis.element(algebra, n as i64).and_then(|p| p.to_polynomial());
            element.filter(|p| p.degree() == Some(n)).ok_or_else(|| lacks_element(algebra.field(), n, not_graded()))
        };
        let first = (0..=exceptions).map(element).collect::<Result<Vec<_>>>()?;
        let conversion = Self::of(basis.index_ring(algebra), action, basis.x_denominator(algebra), &first)?;
        if !B::KEEPS_CONTRACT && algebra.field().characteristic() == 0 {
            for (n, built) in conversion.elements(exceptions + conversion.depth + COMPARED)?.iter().enumerate() {
                let stated = element(n)?;
                if stated != *built {
                    return Err(broken(format!(
                        "the action of x gives P({n}) = {built}, but the basis states {stated}"
                    )));
                }
            }
        }
        Ok(conversion)
    }

    /// The action holds from the last of the `first` elements on.
    pub(crate) fn of(
        ring: IndexRing<K>,
        action: Action<K>,
        denominator: Polynomial<K>,
        first: &[Polynomial<K>],
    ) -> Result<Self> {
        let ([lowest, highest], exceptional) = (extremes(&action), columns_of(first));
        if highest != 1 {
            return Err(broken("the highest step in the action of x must be 1"));
        }
        let depths = exceptional.iter().map(|column| column.len().saturating_sub(2));
        let depth = depths.fold((-lowest).max(0) as usize, usize::max);
        Ok(Self { ring, action, denominator, first: first[0].coefficient(0), exceptional, depth })
    }

    pub(crate) fn field(&self) -> &K {
        self.ring.field()
    }

    pub(crate) fn first(&self) -> &K::Element {
        &self.first
    }

    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    fn is_identity(&self) -> bool {
        let only_raises = matches!(&self.action[..], [(1, alpha)] if *alpha == self.denominator);
        only_raises && self.exceptional.is_empty() && self.field().is_one(&self.first)
    }

    /// What `x` does to `P(n)`, without the negative indices.
    pub(crate) fn column(&self, n: usize) -> Result<Column<K>> {
        if let Some(column) = self.exceptional.get(n) {
            return Ok(column.clone());
        }
        let (k, point) = (self.field(), self.ring.point(n as i64));
        let pole = || lacks_element(k, n + 1, broken(format!("the action of x divides by 0 at n = {n}")));
        let scale = k.inverse(&self.denominator.evaluate(&point)).ok_or_else(pole)?;
        let mut column = vec![k.zero(); self.depth.min(n) + 2];
        for (step, alpha) in self.action.iter().filter(|(step, _)| n as i64 + step >= 0) {
            column[(1 - step) as usize] = k.mul(&alpha.evaluate(&point), &scale);
        }
        if k.is_zero(&column[0]) { Err(lacks_element(k, n + 1, loses_degree(n))) } else { Ok(column) }
    }

    /// The coordinates of `x·p` from those of `p`, given a column for each of them.
    pub(crate) fn times_x(&self, coordinates: &[K::Element], columns: &[Column<K>]) -> Vec<K::Element> {
        let coordinate = |n: usize| {
            let sources = n.saturating_sub(1)..coordinates.len().min(n + self.depth + 1);
            self.field().dot(sources.filter_map(|m| Some((&coordinates[m], columns[m].get(m + 1 - n)?))))
        };
        (0..=coordinates.len()).map(coordinate).collect()
    }

    /// The coefficients of `p` in the basis, from index 0 to its degree.
    ///
    /// # Errors
    /// If the action of `x` fails to raise one of those degrees.
    pub fn coordinates(&self, p: &Polynomial<K>) -> Result<Vec<K::Element>> {
        if self.is_identity() {
            return Ok(p.coefficients().to_vec());
        }
        let (k, columns) = (self.field(), (0..p.deg()).map(|n| self.column(n)).collect::<Result<Vec<_>>>()?);
        let horner = |higher: Vec<K::Element>, c| {
            let mut coordinates = self.times_x(&higher, &columns);
            coordinates[0] = k.add(&coordinates[0], &k.quotient(c, &self.first));
            coordinates
        };
        Ok(p.coefficients().iter().rev().fold(Vec::new(), horner))
    }

    /// Roughly the bits at work in converting `count` coordinates that take `bits` together.
    pub(crate) fn estimate_bits(&self, count: usize, bits: u64) -> f64 {
        if self.is_identity() {
            return bits as f64;
        }
        let growth = self.column(count).map_or(0, |column| self.field().total_size(&column));
        cost::change_of_basis(count as f64, bits as f64, growth as f64)
    }

    /// The polynomial with these coordinates, index 0 first.
    ///
    /// # Errors
    /// If the action of `x` fails to raise one of those degrees.
    pub fn polynomial(&self, coordinates: &[K::Element]) -> Result<Polynomial<K>> {
        self.assemble(coordinates.to_vec())
    }

    /// A product tree of the steps from one element to the next.
    pub(crate) fn assemble(&self, coordinates: Vec<K::Element>) -> Result<Polynomial<K>> {
        let (k, mut coordinates) = (self.field(), self.field().trimmed(coordinates));
        if self.is_identity() {
            return Ok(Polynomial::new(k, coordinates));
        }
        let (scale, count) = (k.mul(&k.make_primitive(&mut coordinates), &self.first), coordinates.len());
        let run = |(n, c): (usize, K::Element)| {
            let mut sum = vec![Polynomial::zero(k); self.depth + 1];
            sum[0] = Polynomial::constant(k, c);
            Ok(Run { sum, elements: if n + 1 < count { self.step(n)? } else { Vec::new() } })
        };
        let runs = coordinates.into_iter().enumerate().map(run).collect::<Result<_>>()?;
        Ok(generic::balanced(runs, Run::then).map_or_else(|| Polynomial::zero(k), |run| run.sum[0].scale(&scale)))
    }

    /// `P(n + 1)`, `P(n)`, … as combinations of `P(n)`, `P(n - 1)`, ….
    fn step(&self, n: usize) -> Result<Vec<Vec<Polynomial<K>>>> {
        let (k, column) = (self.field(), self.column(n)?);
        let mut rows = vec![vec![Polynomial::zero(k); self.depth + 1]; self.depth + 1];
        let scale = k.reciprocal(&column[0]);
        for (entry, weight) in rows[0].iter_mut().zip(&column[1..]) {
            *entry = Polynomial::constant(k, k.neg(&k.mul(weight, &scale)));
        }
        rows[0][0] = &rows[0][0] + Polynomial::monomial(k, scale, 1);
        (1..=self.depth).for_each(|i| rows[i][i - 1] = Polynomial::one(k));
        Ok(rows)
    }

    /// `P(n)`.
    pub(crate) fn element(&self, n: usize) -> Result<Polynomial<K>> {
        self.assemble(Polynomial::monomial(self.field(), self.field().one(), n).into_coefficients())
    }

    /// The first `count` elements, at least one, each from those before it.
    pub(crate) fn elements(&self, count: usize) -> Result<Vec<Polynomial<K>>> {
        let mut elements = vec![Polynomial::constant(self.field(), self.first.clone())];
        for n in 1..count {
            let next = Polynomial::dot(self.field(), self.step(n - 1)?[0].iter().zip(elements.iter().rev()));
            elements.push(next);
        }
        Ok(elements)
    }

    /// The coordinates in the `target`'s basis of the polynomial that has these in this one.
    ///
    /// # Errors
    /// If the two lie over different fields, or an action of `x` fails to raise one of the degrees.
    pub fn convert(&self, coordinates: &[K::Element], target: &Self) -> Result<Vec<K::Element>> {
        if self.field() != target.field() {
            return Err(Error::invalid("the two bases lie over different fields"));
        }
        target.coordinates(&self.polynomial(coordinates)?)
    }
}
