//! Factoring in any algebra, by way of its standard form.

use super::{ClosedForm, Factorable, Factors, Search, closed_form};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::ore::{AffineAlgebra, AlgebraExt, Operator, OreAlgebra, Reducible, Standard, StandardForm, on_standard};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::{Extension, RationalFunction};

impl<K: IntegerRoots + Factorization> Factorable for Standard<K> {
    type Extended = Standard<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        match self {
            Self::Differential(inner) => Standard::Differential(inner.extend(field)),
            Self::Shift(inner) => Standard::Shift(inner.extend(field)),
            Self::QShift(inner) => Standard::QShift(inner.extend(field)),
        }
    }

    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        on_standard!(self, |inner| inner.search(search))
    }

    fn closed_form(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<String> {
        on_standard!(self, |inner| inner.closed_form(certificate, variable))
    }

    fn solution(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<ClosedForm<K>> {
        on_standard!(self, |inner| inner.solution(certificate, variable))
    }
}

impl<A: Reducible<Field: IntegerRoots + Factorization>> Factorable for A {
    type Extended = AffineAlgebra<Extension<A::Field>>;

    fn extend(&self, field: &Extension<A::Field>) -> Self::Extended {
        let [sigma, delta] = [self.rule().sigma_of_x(), self.rule().delta_of_x()].map(|p| field.embed_polynomial(&p));
        AffineAlgebra::of_rule(self.symbol(), sigma, delta)
    }

    /// A search is made only for an algebra that is its own standard form.
    fn search(&self, search: &mut Search<'_, A::Field>) -> Result<()> {
        StandardForm::new(self)?.algebra().search(search)
    }

    fn closed_form(&self, certificate: &RationalFunction<A::Field>, variable: &str) -> Result<String> {
        Ok(self.solution(certificate, variable)?.text)
    }

    fn solution(&self, certificate: &RationalFunction<A::Field>, variable: &str) -> Result<ClosedForm<A::Field>> {
        let form = StandardForm::new(self)?;
        let factor = form.operator(&Operator::first_order(self, certificate), &Limits::default())?.monic();
        if factor.lowest_order() > 0 && !matches!(form.algebra(), Standard::Differential(_)) {
            return Err(Error::undefined("this factor is a bare shift, which annihilates only 0"));
        }
        let (certificate, x) =
            (-factor.coefficient(0), Formula::polynomial(form.variable(), &Formula::symbol(variable)));
        let mut solution = match form.algebra() {
            Standard::Differential(_) => closed_form::hyperexponential(&certificate, &x),
            Standard::Shift(inner) => closed_form::hypergeometric(inner, &certificate, &x),
            Standard::QShift(inner) => closed_form::q_hypergeometric(inner, &certificate, &x),
        }?;
        solution.parts = solution.parts.iter().map(|part| form.restore_function(part)).collect();
        Ok(solution)
    }
}

/// The factorization that one in the standard algebra stands for. Making a factor primitive moves a function to its left.
pub(super) fn restore_factors<A: OreAlgebra>(
    algebra: &A,
    form: &StandardForm<A>,
    found: &Factors<Standard<A::Field>>,
    limits: &Limits,
) -> Result<Factors<A>> {
    let (mut carried, mut factors) = (RationalFunction::one(algebra.field()), Vec::new());
    for factor in found.factors.iter().rev() {
        let factor = form.restore_operator(factor, limits)? * Operator::function(algebra, &carried);
        let primitive = factor.primitive();
        carried = factor.coefficient(factor.ord()).over(&primitive.coefficient(factor.ord()));
        factors.insert(0, primitive);
    }
    Ok(Factors { unit: form.restore_function(&found.unit) * carried, factors, complete: found.complete })
}
