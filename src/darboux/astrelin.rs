//! Astrelin's algorithm: every Darboux polynomial is a product of the field's branches at infinity.

use num_traits::{One, Zero};

use super::{Classification, VectorField, shear};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::matrix;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::tower::{Bivariate, Extension};

/// The branch `y = x·g(1/x)` in one direction, to a growing precision.
struct Branch<K: Field> {
    field: Extension<K>,
    /// `powers[j][m]` is the coefficient of `tᵐ` in `g(t)ʲ`.
    powers: Vec<Vec<Polynomial<K>>>,
    /// The coefficients of `P(x, y)/xⁿ` along the branch.
    p_values: Vec<Polynomial<K>>,
}

impl<K: Field> Branch<K> {
    fn new(vector_field: &VectorField<K>, field: &Extension<K>) -> Self {
        let powers =
            field.powers(&field.generator(), vector_field.degree() + 2).into_iter().map(|power| vec![power]).collect();
        let mut branch = Self { field: field.clone(), powers, p_values: Vec::new() };
        branch.p_values.push(branch.value(&vector_field.p, 0));
        branch
    }

    /// The coefficient of `tᵐ` in `f(x, y)/xⁿ`.
    fn value(&self, f: &Bivariate<K>, m: usize) -> Polynomial<K> {
        let n = self.powers.len() - 2;
        let terms =
            f.terms().into_iter().filter_map(|([i, j], c)| Some(self.powers[j][(m + i + j).checked_sub(n)?].scale(c)));
        terms.fold(self.field.zero(), |sum, term| sum + term)
    }

    /// The next coefficient of `g`, from `P·(g - t·g') = Q`. It enters with the weight `R'(α)·(1 - m·a)`.
    fn extend(&mut self, vector_field: &VectorField<K>, slope: &Polynomial<K>) {
        let (k, m) = (&self.field, self.p_values.len());
        self.powers[..2].iter_mut().for_each(|power| power.push(k.zero()));
        for j in 2..self.powers.len() {
            let next = generic::convolution(k, &self.powers[j - 1], &self.powers[1], m);
            self.powers[j].push(next);
        }
        self.p_values.push(self.value(&vector_field.p, m));
        let derivative: Vec<_> =
            self.powers[1].iter().enumerate().map(|(i, c)| k.mul(c, &k.integer(1 - i as i64))).collect();
        let defect = generic::convolution(k, &self.p_values, &derivative, m) - self.value(&vector_field.q, m);
        let c = k.quotient(&defect, &(k.mul(&k.natural(m), &self.p_values[0]) - k.reduce(slope)));
        for j in 1..self.powers.len() {
            self.powers[j][m] = &self.powers[j][m] + k.mul(&k.mul(&c, &k.natural(j)), &self.powers[j - 1][0]);
        }
        self.p_values[m] = self.value(&vector_field.p, m);
    }

    /// The coefficient of `x^(j - m)` in the sum of `yʲ` over the conjugate branches.
    fn trace(&self, j: usize, m: usize) -> K::Element {
        self.field.trace(&self.powers[j][m])
    }
}

/// The polynomial part of `Π (y - branch)`, by Newton's identities.
fn product<K: Field>(k: &K, branches: &[&Branch<K>], degree: usize) -> Bivariate<K> {
    let coefficient =
        |j: usize, m: usize| branches.iter().fold(k.zero(), |sum, branch| k.add(&sum, &branch.trace(j, m)));
    let sums: Vec<_> =
        (1..=degree).map(|j| Polynomial::new(k, (0..=j).rev().map(|m| coefficient(j, m)).collect())).collect();
    let mut rows = vec![Polynomial::one(k)];
    for j in 1..=degree {
        let known =
            rows.iter().rev().zip(&sums).fold(Polynomial::zero(k), |sum, (row, power_sum)| sum + row * power_sum);
        rows.push(known.scale(&k.reciprocal(&k.integer(-(j as i64)))));
    }
    rows.reverse();
    Bivariate::new(k, rows)
}

/// All the irreducible Darboux polynomials of a field in the class.
pub(super) fn polynomials<K: IntegerRoots>(
    field: &VectorField<K>,
    classification: &Classification<K>,
    limits: &Limits,
) -> Result<Vec<Bivariate<K>>> {
    let (k, sheared, slope) =
        (field.field(), field.sheared(&classification.shear), classification.characteristic.derivative());
    let mut branches: Vec<_> =
        classification.directions.iter().map(|direction| Branch::new(&sheared, &direction.field)).collect();
    let mut conditions = Vec::new();
    for m in 1.. {
        limits.check(Limit::Effort, m * m * branches.len(), "the effort for the branches")?;
        branches.iter_mut().for_each(|branch| branch.extend(&sheared, &slope));
        // A product of branches is a polynomial only if no sum of their powers has a negative power of x.
        for j in 1..m.min(field.degree() + 2) {
            conditions.extend(k.components(&branches.iter().map(|branch| branch.trace(j, m)).collect::<Vec<_>>()));
        }
        conditions = matrix::reduced_echelon(&Rationals, conditions, branches.len());
        // The conditions are complete once every vector of a basis is 0/1 and gives a true Darboux polynomial.
        let candidate = |multiplicities: &Vec<num_rational::BigRational>| {
            let chosen: Vec<_> = branches
                .iter()
                .zip(multiplicities)
                .filter(|(_, count)| !count.is_zero())
                .map(|(branch, _)| branch)
                .collect();
            let degree = chosen.iter().map(|branch| branch.field.degree()).sum();
            let is_ready = degree <= m && multiplicities.iter().all(|count| count.is_zero() || count.is_one());
            let polynomial = is_ready.then(|| product(k, &chosen, degree)).filter(|f| sheared.cofactor(f).is_some())?;
            Some(shear(&polynomial, &k.neg(&classification.shear)))
        };
        if let Some(all) = Rationals.kernel(&conditions, branches.len()).iter().map(candidate).collect() {
            return Ok(all);
        }
    }
    unreachable!("the effort limit ends the loop")
}
