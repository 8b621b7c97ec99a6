//! The stored form of each type, and the checks on the way back.

use serde::{Deserialize, Serialize};

use super::scalars::Reader;
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{Equation, Operator, OreAlgebra};
use crate::poly::Polynomial;
use crate::tower::{Bivariate, RationalFunction};

/// A type with a form that is plain data, so that serde's code is compiled once for all fields.
pub(super) trait Stored: Sized {
    type Context;
    type Form;

    fn to_form(&self) -> Self::Form;

    /// Accepts only the normal form, on which `==` relies.
    fn from_form(context: &Self::Context, form: Self::Form, limits: &Limits) -> Result<Self>;
}

/// The coefficients of a polynomial, constant term first.
type Texts = Vec<String>;

#[derive(Serialize, Deserialize)]
#[serde(rename = "RationalFunction", expecting = "a rational function", deny_unknown_fields)]
pub(super) struct FractionForm {
    numerator: Texts,
    denominator: Texts,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Operator", expecting = "an operator", deny_unknown_fields)]
pub(super) struct OperatorForm {
    generator: String,
    numerators: Vec<Texts>,
    denominator: Texts,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Equation", expecting = "an equation", deny_unknown_fields)]
pub(super) struct EquationForm {
    operator: OperatorForm,
    right: Texts,
}

fn require_normal(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(format!("not in normal form: {rule}"))) }
}

impl<K: Field> Reader<'_, K> {
    fn polynomial(&mut self, texts: &[String]) -> Result<Polynomial<K>> {
        let coefficients = texts.iter().map(|text| self.scalar(text)).collect::<Result<_>>()?;
        let polynomial = Polynomial::new(self.field(), coefficients);
        require_normal(polynomial.len() == texts.len(), "a list of coefficients must not end in 0").map(|()| polynomial)
    }

    fn polynomials(&mut self, rows: &[Texts]) -> Result<Vec<Polynomial<K>>> {
        require_normal(!rows.last().is_some_and(Vec::is_empty), "a list of polynomials must not end in an empty one")?;
        rows.iter().map(|texts| self.polynomial(texts)).collect()
    }

    fn denominator(&mut self, texts: &[String]) -> Result<Polynomial<K>> {
        let is_zero = texts.iter().all(|text| text == "0");
        if is_zero { Err(Error::undefined("the denominator is zero")) } else { self.polynomial(texts) }
    }

    fn operator<A: OreAlgebra<Field = K>>(&mut self, algebra: &A, form: &OperatorForm) -> Result<Operator<A>> {
        if form.generator != algebra.symbol() {
            let (expected, found) = (algebra.symbol(), &form.generator);
            return Err(Error::invalid(format!("expected an operator in {expected}, but its generator is {found:?}")));
        }
        let (numerators, denominator) = (self.polynomials(&form.numerators)?, self.denominator(&form.denominator)?);
        let operator = Operator::fraction(algebra, numerators, &denominator);
        let rule = "the denominator must be monic, and share no factor with all the numerators";
        require_normal(*operator.denominator() == denominator, rule).map(|()| operator)
    }
}

impl<K: Field> Stored for Polynomial<K> {
    type Context = K;
    type Form = Texts;

    fn to_form(&self) -> Texts {
        self.iter().map(|c| self.field().format(c)).collect()
    }

    fn from_form(field: &K, form: Texts, limits: &Limits) -> Result<Self> {
        Reader::new(field, limits)?.polynomial(&form)
    }
}

impl<K: Field> Stored for RationalFunction<K> {
    type Context = K;
    type Form = FractionForm;

    fn to_form(&self) -> FractionForm {
        FractionForm { numerator: self.numerator().to_form(), denominator: self.denominator().to_form() }
    }

    fn from_form(field: &K, form: FractionForm, limits: &Limits) -> Result<Self> {
        let mut reader = Reader::new(field, limits)?;
        let (numerator, denominator) = (reader.polynomial(&form.numerator)?, reader.denominator(&form.denominator)?);
        let f = Self::new(numerator, denominator.clone())?;
        let rule = "numerator and denominator must be coprime, and primitive together";
        require_normal(*f.denominator() == denominator, rule).map(|()| f)
    }
}

impl<K: Field> Stored for Bivariate<K> {
    type Context = K;
    type Form = Vec<Texts>;

    fn to_form(&self) -> Vec<Texts> {
        self.rows().iter().map(Stored::to_form).collect()
    }

    fn from_form(field: &K, form: Vec<Texts>, limits: &Limits) -> Result<Self> {
        Ok(Self::new(field, Reader::new(field, limits)?.polynomials(&form)?))
    }
}

impl<A: OreAlgebra> Stored for Operator<A> {
    type Context = A;
    type Form = OperatorForm;

    fn to_form(&self) -> OperatorForm {
        OperatorForm {
            generator: self.algebra().symbol().to_owned(),
            numerators: self.numerators().iter().map(Stored::to_form).collect(),
            denominator: self.denominator().to_form(),
        }
    }

    fn from_form(algebra: &A, form: OperatorForm, limits: &Limits) -> Result<Self> {
        Reader::new(algebra.field(), limits)?.operator(algebra, &form)
    }
}

impl<A: OreAlgebra> Stored for Equation<A> {
    type Context = A;
    type Form = EquationForm;

    fn to_form(&self) -> EquationForm {
        EquationForm { operator: self.operator().to_form(), right: self.right().to_form() }
    }

    fn from_form(algebra: &A, form: EquationForm, limits: &Limits) -> Result<Self> {
        let mut reader = Reader::new(algebra.field(), limits)?;
        let operator = reader.operator(algebra, &form.operator)?;
        require_normal(operator.denominator().is_one(), "the operator of an equation must have the denominator 1")?;
        Ok(Self::new(&operator, &reader.polynomial(&form.right)?.into()))
    }
}
