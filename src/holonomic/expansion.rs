//! Series at 0 with any exponent and with logarithms, and their arithmetic.

use crate::basis::Power;
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Operator};
use crate::poly::Polynomial;
use crate::series::End;
use crate::solve::rows::{Diagonals, Places, Row, continue_rows};

/// The recurrence that a nonzero differential operator induces on powers. The first is the indicial polynomial.
pub(super) fn diagonals<K: Field>(coefficients: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
    let operator = Operator::new(&Differential::new(coefficients[0].field().clone()), coefficients.to_vec());
    operator.induce(&Power).expect("the powers suit every differential operator").diagonals_from(End::Ascending)
}

/// The first terms of `Σ rows[m][j]·x^(exponent + m)·log(x)^j/j!`.
///
/// # Example: read the expansion of an integral with a logarithm
///
/// ```
/// use indicial::holonomic::HolonomicFunction;
/// use indicial::prelude::*;
///
/// let f = HolonomicFunction::from_rational(&RationalFunction::parse(&Rationals, "1/x + 3")?, &Limits::default());
/// let series = &f.integral()?.expansion(2)?[0];
/// let [zero, one, three] = [0, 1, 3].map(|n| Rationals.integer(n));
/// assert_eq!((&series.exponent, &series.rows), (&zero.clone(), &vec![vec![zero, one], vec![three]]));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalSeries<K: Field> {
    /// The exponent of the first row.
    pub exponent: K::Element,
    /// One row for each power of `x`, with no zero at its end.
    pub rows: Vec<Vec<K::Element>>,
}

impl<K: Field> LocalSeries<K> {
    /// The series without logarithms.
    pub(super) fn plain(k: &K, exponent: K::Element, coefficients: &[K::Element]) -> Self {
        Self { exponent, rows: coefficients.iter().map(|c| k.trimmed(vec![c.clone()])).collect() }
    }

    /// The coefficient of `x^(exponent + m)·log(x)^j/j!`, with 0 beyond the rows.
    pub(super) fn entry(&self, k: &K, m: usize, j: usize) -> K::Element {
        self.rows.get(m).and_then(|row| row.get(j)).cloned().unwrap_or_else(|| k.zero())
    }

    /// The coefficient of `x^(exponent + m)·log(x)^j`.
    pub(super) fn plain_entry(&self, k: &K, [m, j]: [usize; 2]) -> K::Element {
        (2..=j).fold(self.entry(k, m, j), |entry, i| k.quotient(&entry, &k.natural(i)))
    }

    /// One more than the highest power of the logarithm.
    pub(super) fn height(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The first `count` rows of the solution, whose known rows must pass the last root of the indicial polynomial.
    pub(super) fn continued(&self, diagonals: &[Polynomial<K>], count: usize, limits: &Limits) -> Result<Self> {
        let (k, mut rows) = (diagonals[0].field(), self.rows[..count.min(self.rows.len())].to_vec());
        let mut system = Diagonals { diagonals: diagonals.to_vec(), places: Places::in_steps(k, &self.exponent, 1) };
        continue_rows(k, &mut system, &mut rows, &[], count, limits)?;
        Ok(Self { exponent: self.exponent.clone(), rows })
    }

    /// The product, to as many rows as this series has. The other one is taken for finite.
    pub(super) fn times(&self, k: &K, other: &Self) -> Self {
        let count = self.rows.len();
        let layers = |of: &Self| -> Vec<_> {
            let layer = |j| Polynomial::new(k, (0..count.min(of.rows.len())).map(|m| of.entry(k, m, j)).collect());
            (0..of.height()).map(layer).collect()
        };
        let (left, right) = (layers(self), layers(other));
        let mut product = vec![Polynomial::zero(k); (left.len() + right.len()).saturating_sub(1)];
        for (i, a) in left.iter().enumerate() {
            let mut binomial = k.one();
            for (j, b) in right.iter().enumerate() {
                product[i + j] = &product[i + j] + (a * b).truncated(count).scale(&binomial);
                binomial = k.quotient(&k.mul(&binomial, &k.natural(i + j + 1)), &k.natural(j + 1));
            }
        }
        let row = |m: usize| k.trimmed(product.iter().map(|layer| layer.coefficient(m)).collect());
        Self { exponent: k.add(&self.exponent, &other.exponent), rows: (0..count).map(row).collect() }
    }

    pub(super) fn derivative(&self, k: &K) -> Self {
        let row = |m: usize| {
            let power = k.add(&self.exponent, &k.natural(m));
            let entry = |j: usize| k.add(&k.mul(&power, &self.rows[m][j]), &self.entry(k, m, j + 1));
            k.trimmed((0..self.rows[m].len()).map(entry).collect())
        };
        Self { exponent: k.sub(&self.exponent, &k.one()), rows: (0..self.rows.len()).map(row).collect() }
    }

    /// The antiderivative without a constant term.
    pub(super) fn integral(&self, k: &K) -> Self {
        let exponent = k.add(&self.exponent, &k.one());
        let row = |(m, row): (usize, &Row<K>)| match k.inverse(&k.add(&exponent, &k.natural(m))) {
            None => k.trimmed([&[k.zero()], &row[..]].concat()),
            Some(inverse) => {
                let (mut integrated, mut higher) = (row.clone(), k.zero());
                for entry in integrated.iter_mut().rev() {
                    higher = k.mul(&k.sub(entry, &higher), &inverse);
                    entry.clone_from(&higher);
                }
                integrated
            }
        };
        Self { rows: self.rows.iter().enumerate().map(row).collect(), exponent }
    }

    /// Adds another series, which starts `offset` rows later, as far as this one reaches.
    pub(super) fn add(&mut self, k: &K, offset: usize, other: &Self) {
        for (own, row) in self.rows.iter_mut().skip(offset).zip(&other.rows) {
            own.resize(own.len().max(row.len()), k.zero());
            own.iter_mut().zip(row).for_each(|(a, b)| *a = k.add(a, b));
            *own = k.trimmed(std::mem::take(own));
        }
    }

    /// The same from its first nonzero row on; `None` if there is none.
    pub(super) fn without_leading_zeros(mut self, k: &K) -> Option<Self> {
        let zeros = self.rows.iter().position(|row| !row.is_empty())?;
        Some(Self { exponent: k.add(&self.exponent, &k.natural(zeros)), rows: self.rows.split_off(zeros) })
    }
}
