//! An equation in a chosen basis, whether its coefficients are polynomials or series.

use super::algebra::{Algebra, ChosenBasis, transfer};
use super::fields::Scalars;
use crate::error::Result;
use crate::solve::{self, FrobeniusSolution, InitialValue, Solutions};
use crate::{
    CompatibleBasis, Differential, End, Equation, Field, Indicial, InducibleOperator, Limits, OreAlgebra, Polynomial,
    Power, QShift, Recurrence, Series, SeriesEquation,
};

type SeriesSolutions<K> = Solutions<K, Series<K>>;

pub(super) struct Local<K: Field> {
    algebra: Algebra<K>,
    basis: ChosenBasis<K>,
    form: Form<K>,
}

/// Several equations stand for the product of their operators.
enum Form<K: Field> {
    Exact(Vec<Equation<Algebra<K>>>),
    Differential(Vec<SeriesEquation<Differential<K>>>),
    QShift(Vec<SeriesEquation<QShift<K>>>),
}

/// Evaluates `$body` with the equations and its basis.
macro_rules! on_equations {
    ($local:expr, |$equations:ident, $basis:ident| $body:expr) => {
        match (&$local.form, &$local.basis, &Power) {
            (Form::Exact($equations), $basis, _) => $body,
            (Form::Differential($equations), _, $basis) => $body,
            (Form::QShift($equations), _, $basis) => $body,
        }
    };
}

fn transfer_series<K: Field, A: OreAlgebra<Field = K>>(
    equations: &[SeriesEquation<Algebra<K>>],
    algebra: &A,
) -> Vec<SeriesEquation<A>> {
    equations
        .iter()
        .map(|old| SeriesEquation::new(algebra, old.coefficients().to_vec(), old.right().cloned()))
        .collect()
}

impl<K: Scalars> Local<K> {
    pub(super) fn exact(basis: ChosenBasis<K>, equations: Vec<Equation<Algebra<K>>>) -> Self {
        Self { algebra: equations[0].operator().algebra().clone(), basis, form: Form::Exact(equations) }
    }

    pub(super) fn expanded(
        algebra: &Algebra<K>,
        basis: ChosenBasis<K>,
        equations: &[SeriesEquation<Algebra<K>>],
    ) -> Self {
        let form = match algebra {
            Algebra::Differential(inner) => Form::Differential(transfer_series(equations, inner)),
            Algebra::QShift(inner) => Form::QShift(transfer_series(equations, inner)),
            Algebra::Shift(_) => unreachable!("reading refuses series coefficients for shifts"),
        };
        Self { algebra: algebra.clone(), basis, form }
    }

    pub(super) fn is_two_sided(&self) -> bool {
        self.basis.is_two_sided(&self.algebra)
    }

    pub(super) fn order(&self) -> usize {
        match &self.form {
            Form::Exact(equations) => equations[0].operator().order().unwrap_or(0),
            Form::Differential(equations) => equations[0].order_bound(),
            Form::QShift(equations) => equations[0].order_bound(),
        }
    }

    /// Whether the order is certain.
    pub(super) fn has_known_order(&self) -> bool {
        !matches!(&self.form, Form::Differential(equations) if !equations[0].has_known_order())
    }

    fn equations(&self) -> &[Equation<Algebra<K>>] {
        if let Form::Exact(equations) = &self.form { equations } else { &[] }
    }

    pub(super) fn indicial(&self, end: End) -> Result<Indicial<K>> {
        on_equations!(self, |equations, basis| {
            let first = equations[0].indicial(basis, end)?;
            equations[1..].iter().try_fold(first, |product, factor| Ok(product.product(&factor.indicial(basis, end)?)))
        })
    }

    fn power_series(&self, limits: &Limits) -> Result<SeriesSolutions<K>> {
        on_equations!(self, |equations, basis| solve::power_series(&equations[0], basis, limits))
    }

    pub(super) fn series(&self, end: End, limits: &Limits) -> Result<SeriesSolutions<K>> {
        if end == End::Ascending && !self.is_two_sided() {
            return self.power_series(limits);
        }
        on_equations!(self, |equations, basis| solve::laurent(&equations[0], basis, end, limits))
    }

    pub(super) fn series_with_values(&self, values: &[InitialValue<K>], limits: &Limits) -> Result<SeriesSolutions<K>> {
        solve::with_values(&self.power_series(limits)?, &self.algebra, &self.basis, values, limits)
    }

    /// `None` for series coefficients, whose recurrence is infinite.
    pub(super) fn recurrence(&self, limits: &Limits) -> Option<Result<Recurrence<K>>> {
        self.equations().first().map(|equation| equation.operator().checked_induce(&self.basis, limits))
    }

    /// `None` for series coefficients.
    pub(super) fn polynomials(&self, limits: &Limits) -> Option<Result<Solutions<K, Polynomial<K>>>> {
        self.equations().first().map(|equation| solve::polynomial(equation, &self.basis, limits))
    }

    /// `None` unless the equation is differential.
    pub(super) fn frobenius(
        &self,
        end: End,
        terms: usize,
        limits: &Limits,
    ) -> Option<Result<Solutions<K, FrobeniusSolution<K>>>> {
        match (&self.form, &self.algebra) {
            (Form::Exact(equations), Algebra::Differential(inner)) => {
                Some(solve::frobenius(&transfer(&equations[0], inner), end, terms, limits))
            }
            (Form::Differential(equations), _) => Some(solve::frobenius(&equations[0], end, terms, limits)),
            _ => None,
        }
    }
}
