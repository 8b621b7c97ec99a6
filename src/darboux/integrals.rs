//! First integrals and integrating factors from linear relations among the cofactors.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Curve, VectorField};
use crate::control::{Limit, Limits, cost};
use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::tower::{Bivariate, Extension};

/// Polynomials with their exponents.
type Powers<K> = Vec<(Bivariate<K>, BigInt)>;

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

/// The powers in the rational integral that a relation with rational weights gives.
pub(super) fn rational<K: IntegerRoots>(curves: &[Curve<K>]) -> Option<Powers<K>> {
    let k = curves.first()?.polynomial.field();
    let rows = coefficient_rows(&curves.iter().map(|curve| curve.cofactor.clone()).collect::<Vec<_>>());
    let rows: Vec<_> = rows.iter().flat_map(|row| k.components(row)).collect();
    let mut weights = Rationals.kernel(&rows, curves.len()).into_iter().next()?;
    Rationals.make_primitive(&mut weights);
    let powers = curves.iter().zip(weights).map(|(curve, weight)| (curve.polynomial.clone(), weight.to_integer()));
    Some(powers.filter(|(_, exponent)| !exponent.is_zero()).collect())
}

/// The numerator and the denominator of a product of powers; `None` if they pass a limit.
pub(super) fn multiplied_out<K: Field>(k: &K, powers: &Powers<K>, limits: &Limits) -> Option<[Bivariate<K>; 2]> {
    let mut parts = [(); 2].map(|()| Bivariate::constant(k, k.one()));
    for (base, exponent) in powers {
        let (part, power) = (&mut parts[usize::from(exponent.is_negative())], exponent.abs().to_usize()?);
        let degree = power.checked_mul(base.deg())?.checked_add(part.deg())?;
        let bits = cost::curve_power(degree as f64, base.height() as f64, base.terms().len() <= 1);
        limits.check(Limit::Order, degree, "the degree").ok()?;
        limits.check_size(bits, "the product").ok()?;
        *part = &*part * base.pow(power);
    }
    Some(parts)
}
