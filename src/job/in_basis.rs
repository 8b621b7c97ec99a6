//! An equation in a chosen basis, whether its coefficients are polynomials or series.

use super::basis::ChosenBasis;
use super::fields::Scalars;
use crate::basis::StandardBasis;
use crate::error::Result;
use crate::induction::general::unless_plain;
use crate::induction::no_ascending_indicial;
use crate::ore::Standard;
use crate::solve::{self, FrobeniusSolution, InitialValue, Solutions};
use crate::{
    CompatibleBasis, Differential, End, Equation, Field, Indicial, InducibleOperator, Limits, Operator, OreAlgebra,
    Polynomial, Power, QShift, Recurrence, Series, SeriesEquation,
};

type SeriesSolutions<K> = Solutions<K, Series<K>>;

pub(super) struct Local<K: Field> {
    algebra: Standard<K>,
    basis: ChosenBasis<K>,
    form: Form<K>,
}

/// Several equations stand for the product of their operators.
enum Form<K: Field> {
    Exact(Vec<Equation<Standard<K>>>),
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

/// The equation with the same coefficients in another type of algebra.
pub(super) fn transfer<K: Field, A: OreAlgebra<Field = K>, B: OreAlgebra<Field = K>>(
    equation: &Equation<A>,
    algebra: &B,
) -> Equation<B> {
    Equation::new(&Operator::new(algebra, equation.operator().numerators().to_vec()), &equation.right().clone().into())
}

fn transfer_series<K: Field, A: OreAlgebra<Field = K>>(
    equations: &[SeriesEquation<Standard<K>>],
    algebra: &A,
) -> Vec<SeriesEquation<A>> {
    equations
        .iter()
        .map(|old| SeriesEquation::new(algebra, old.coefficients().to_vec(), old.right().cloned()))
        .collect()
}

impl<K: Scalars> Local<K> {
    pub(super) fn exact(basis: ChosenBasis<K>, equations: Vec<Equation<Standard<K>>>) -> Self {
        Self { algebra: equations[0].operator().algebra().clone(), basis, form: Form::Exact(equations) }
    }

    pub(super) fn expanded(
        algebra: &Standard<K>,
        basis: ChosenBasis<K>,
        equations: &[SeriesEquation<Standard<K>>],
    ) -> Self {
        let form = match algebra {
            Standard::Differential(inner) => Form::Differential(transfer_series(equations, inner)),
            Standard::QShift(inner) => Form::QShift(transfer_series(equations, inner)),
            Standard::Shift(_) => unreachable!("reading refuses series coefficients for shifts"),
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

    fn equations(&self) -> &[Equation<Standard<K>>] {
        if let Form::Exact(equations) = &self.form { equations } else { &[] }
    }

    pub(super) fn indicial(&self, end: End, limits: &Limits) -> Result<Indicial<K>> {
        let of_factors = on_equations!(self, |equations, basis| {
            equations.iter().try_for_each(|equation| equation.check_size(basis, limits))?;
            let times = |product: Indicial<K>, factor: Result<_>| Ok(product.product(&factor?));
            let others = || equations[1..].iter().map(|factor| factor.indicial(basis, end));
            equations[0].indicial(basis, end).and_then(|first| others().try_fold(first, times))
        });
        match (of_factors, self.equations()) {
            // A product can act on ascending series though a factor does not.
            (Err(error), [first, others @ ..]) if error == no_ascending_indicial() && !others.is_empty() => {
                let times = |product: Operator<_>, factor: &Equation<_>| product.multiply(factor.operator(), limits);
                let product = others.iter().try_fold(first.operator().clone(), times)?;
                product.check_size(&self.basis, limits)?;
                product.indicial(&self.basis, end)
            }
            (outcome, _) => outcome,
        }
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
        // The answer is the same in every basis, and one that needs fractions is the slowest way to it.
        let needs_fractions = unless_plain(&self.algebra, &self.basis).is_some();
        self.equations().first().map(|equation| match needs_fractions {
            true => solve::polynomial(equation, &StandardBasis, limits),
            false => solve::polynomial(equation, &self.basis, limits),
        })
    }

    /// `None` unless the equation is differential.
    pub(super) fn frobenius(
        &self,
        end: End,
        terms: usize,
        limits: &Limits,
    ) -> Option<Result<Solutions<K, FrobeniusSolution<K>>>> {
        match (&self.form, &self.algebra) {
            (Form::Exact(equations), Standard::Differential(inner)) => {
                Some(solve::frobenius(&transfer(&equations[0], inner), end, terms, limits))
            }
            (Form::Differential(equations), _) => Some(solve::frobenius(&equations[0], end, terms, limits)),
            _ => None,
        }
    }
}
