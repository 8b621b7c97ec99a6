//! First integrals and integrating factors from linear relations among the cofactors.

use num_traits::{Signed, ToPrimitive};

use super::{Curve, VectorField};
use crate::error::Result;
use crate::field::{Field, FieldExt, Rationals};
use crate::limits::{Limit, Limits};
use crate::matrix;
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::{Bivariate, Extension};

/// One row for each monomial, with its coefficient in each polynomial.
fn coefficient_rows<K: Field>(polynomials: &[Bivariate<K>]) -> Vec<Vec<K::Element>> {
    let degree = polynomials.iter().map(Bivariate::deg).max().unwrap_or(0);
    super::flow::monomials(degree).map(|[i, j]| polynomials.iter().map(|f| f.coefficient(i, j)).collect()).collect()
}

fn divergence<K: Field>(field: &VectorField<K>) -> Bivariate<K> {
    &field.p.gradient()[0] + &field.q.gradient()[1]
}

/// The polynomial `H` with `Hᵧ = P` and `Hₓ = -Q`, up to a scalar. There is one if the field has no divergence.
pub(super) fn hamiltonian<K: Field>(field: &VectorField<K>) -> Option<Bivariate<K>> {
    let k = field.field();
    let with_y = field.p.terms().into_iter().map(|([i, j], c)| ([i, j + 1], k.quotient(c, &k.natural(j + 1))));
    let on_axis = field.q.terms().into_iter().filter(|([_, j], _)| *j == 0);
    let without_y = on_axis.map(|([i, _], c)| ([i + 1, 0], k.quotient(&k.neg(c), &k.natural(i + 1))));
    divergence(field).is_zero().then(|| Bivariate::from_terms(k, with_y.chain(without_y)).primitive())
}

/// Weights with which the cofactors add up to 0, and weights with which they add up to minus the divergence.
pub(super) fn exponents<K: Field>(field: &VectorField<K>, cofactors: &[Bivariate<K>]) -> [Option<Vec<K::Element>>; 2] {
    let k = field.field();
    let mut rows = coefficient_rows(&[cofactors, &[-divergence(field)]].concat());
    let right: Vec<_> = rows.iter_mut().filter_map(Vec::pop).collect();
    let mut relation = k.kernel(&rows, cofactors.len()).into_iter().next();
    relation.iter_mut().for_each(|relation| _ = k.make_primitive(relation));
    [relation, matrix::solve(k, &rows, &right, cofactors.len())]
}

/// Conjugate curves have conjugate exponents, so a relation is one among the traces of `αⁱ·A`.
pub(super) fn algebraic_exponents<K: Field>(
    field: &VectorField<K>,
    curves: &[Curve<Extension<K>>],
) -> [Option<Vec<Polynomial<K>>>; 2] {
    let k = field.field();
    let traces = |curve: &Curve<Extension<K>>| {
        let own = curve.cofactor.field();
        (0..own.degree())
            .map(|i| curve.cofactor.map(k, |c| own.trace(&own.reduce(&c.clone().times_x_power(i)))))
            .collect::<Vec<_>>()
    };
    exponents(field, &curves.iter().flat_map(traces).collect::<Vec<_>>()).map(|weights| {
        let mut weights = weights?.into_iter();
        Some(
            curves
                .iter()
                .map(|curve| Polynomial::new(k, weights.by_ref().take(curve.cofactor.field().degree()).collect()))
                .collect(),
        )
    })
}

/// The rational integral that a relation with rational weights gives.
pub(super) fn rational<K: IntegerRoots>(curves: &[Curve<K>], limits: &Limits) -> Result<Option<[Bivariate<K>; 2]>> {
    let Some(k) = curves.first().map(|curve| curve.polynomial.field()) else { return Ok(None) };
    let rows = coefficient_rows(&curves.iter().map(|curve| curve.cofactor.clone()).collect::<Vec<_>>());
    let Some(mut weights) = Rationals
        .kernel(&rows.iter().flat_map(|row| k.components(row)).collect::<Vec<_>>(), curves.len())
        .into_iter()
        .next()
    else {
        return Ok(None);
    };
    Rationals.make_primitive(&mut weights);
    let mut parts = [(); 2].map(|()| Bivariate::constant(k, k.one()));
    for (curve, weight) in curves.iter().zip(&weights) {
        let (part, power) =
            (&mut parts[usize::from(weight.is_negative())], weight.abs().to_usize().unwrap_or(usize::MAX));
        let degree = limits.check(
            Limit::Order,
            power.saturating_mul(curve.polynomial.deg()).saturating_add(part.deg()),
            "the degree of the rational first integral",
        )?;
        limits.check_size(
            16.0 * (degree as f64).powi(3)
                * curve.polynomial.height() as f64
                * f64::from(curve.polynomial.terms().len() > 1),
            "the rational first integral",
        )?;
        *part = &*part * curve.polynomial.pow(power);
    }
    Ok(Some(parts))
}
