//! The inputs of one command, in the chosen algebra.

use std::cell::OnceCell;
use std::rc::Rc;

use super::basis::ChosenBasis;
use super::equations::Recurrences;
use super::fields::Scalars;
use super::generic::Generic;
use super::in_basis::Local;
use super::notation::{self, Names};
use super::report::Report;
use super::session::Session;
use super::{Basis, Locate};
use crate::error::{Error, Result};
use crate::ore::Standard;
use crate::sequence::Pointwise;
use crate::solve::InitialValue;
use crate::summation::ShiftEquation;
use crate::syntax::{Input, Kind};
use crate::{End, Equation, ErrorKind, Field, Limits, Operator, OreAlgebra};

#[derive(Clone)]
pub(super) struct Problem<'a, K: Field> {
    pub(super) session: &'a Session<'a>,
    pub(super) inputs: &'a [Input],
    pub(super) algebra: Standard<K>,
    pub(super) names: Names,
    /// The point of expansion.
    pub(super) centre: K::Element,
    /// The values of the parameters of the basis.
    pub(super) of_basis: Vec<K::Element>,
    pub(super) chosen_basis: Rc<OnceCell<Result<ChosenBasis<K>>>>,
    pub(super) at_infinity: bool,
    pub(super) values: Vec<InitialValue<K>>,
    pub(super) recurrences: Recurrences,
    pub(super) equations: Rc<OnceCell<Vec<Equation<Standard<K>>>>>,
}

impl<K: Scalars> Problem<'_, K> {
    pub(super) fn field(&self) -> &K {
        self.algebra.field()
    }

    pub(super) fn limits(&self) -> &Limits {
        self.session.limits()
    }

    pub(super) fn generic(&self) -> Generic<K> {
        Generic::new(self.session, self.field())
    }

    pub(super) fn has_series(&self) -> bool {
        self.inputs.iter().any(Input::has_series)
    }

    pub(super) fn basis(&self) -> Basis {
        self.session.request.basis.clone().unwrap_or(Basis::usual(&self.algebra))
    }

    pub(super) fn chosen_basis(&self) -> Result<ChosenBasis<K>> {
        self.chosen_basis.get_or_init(|| self.basis().chosen(&self.algebra, &self.of_basis)).clone()
    }

    /// The inputs as operators, with their denominators.
    pub(super) fn operators(&self) -> Result<Vec<Operator<Standard<K>>>> {
        self.inputs
            .iter()
            .zip(self.session.texts)
            .map(|(input, text)| input.operator(&self.algebra).within(text))
            .collect()
    }

    /// The inputs as operators that stand for their solutions, so a recurrence may have backward shifts and values.
    pub(super) fn annihilators(&self) -> Result<Vec<Operator<Standard<K>>>> {
        let annihilator = |(input, text): (&Input, &String)| {
            let homogeneous = || input.equation(&self.algebra).ok().filter(Equation::is_homogeneous);
            input.operator(&self.algebra).or_else(|error| Ok(homogeneous().ok_or(error)?.into_parts().0)).within(text)
        };
        self.inputs.iter().zip(self.session.texts).map(annihilator).collect()
    }

    pub(super) fn product(&self, operators: &[Operator<Standard<K>>]) -> Result<Operator<Standard<K>>> {
        operators[1..].iter().try_fold(operators[0].clone(), |product, factor| product.multiply(factor, self.limits()))
    }

    /// The inputs as equations. Reading ends here.
    fn equations(&self) -> Result<&[Equation<Standard<K>>]> {
        if let Some(equations) = self.equations.get() {
            return Ok(equations);
        }
        let equations = if let [input] = self.inputs {
            vec![input.equation(&self.algebra).within(&self.session.texts[0])?]
        } else {
            let operators = self.operators()?;
            // Clearing a denominator inside a product would change the product, so that one case is multiplied out.
            if operators[1..].iter().any(|operator| operator.denominator().degree() > Some(0)) {
                vec![Equation::from(&self.product(&operators)?)]
            } else {
                operators.iter().map(Equation::from).collect()
            }
        };
        self.session.progress.done_reading();
        Ok(self.equations.get_or_init(|| equations))
    }

    pub(super) fn equation(&self) -> Result<&Equation<Standard<K>>> {
        Ok(&self.equations()?[0])
    }

    fn is_other_recurrence(&self, sort: Recurrences) -> bool {
        let is_outside_algebra = || self.equation().is_err_and(|error| error.kind() == ErrorKind::Unsupported);
        self.recurrences == sort && self.names.kind == Kind::Shift && is_outside_algebra()
    }

    /// The recurrence, if its coefficients can only be evaluated.
    pub(super) fn pointwise(&self) -> Result<Option<Pointwise<'_, K>>> {
        if !self.is_other_recurrence(Recurrences::AnyCoefficients) {
            return Ok(None);
        }
        let recurrence = self.inputs[0].pointwise(self.field()).within(&self.session.texts[0])?;
        self.session.progress.done_reading();
        Ok(Some(recurrence))
    }

    /// How many terms of a series to give: as the option says, or else the input.
    pub(super) fn series_terms(&self, option: Option<usize>) -> usize {
        option.or(self.inputs[0].wishes().terms).unwrap_or(8)
    }

    /// The equation, if it is a difference equation that cannot be read as a recurrence, for its shifts.
    pub(super) fn with_other_shifts(&self) -> Result<Option<ShiftEquation<K>>> {
        if !self.is_other_recurrence(Recurrences::AnyShifts) {
            return Ok(None);
        }
        match self.inputs[0].shift_equation(self.field()) {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            outcome => {
                self.session.progress.done_reading();
                outcome.map(Some).within(&self.session.texts[0])
            }
        }
    }

    /// The equation at the point of expansion, in the chosen basis. Series coefficients are expanded at `end`.
    pub(super) fn local(&self, end: End) -> Result<Local<K>> {
        let basis = self.chosen_basis()?;
        let is_usual = self.basis() == Basis::usual(&self.algebra);
        if self.has_series() && !is_usual && self.names.kind != Kind::Shift {
            return Err(Error::unsupported(
                "a coefficient or right side that is not a rational function needs the power basis",
            ));
        }
        if self.has_series() && is_usual {
            let expand = if self.inputs.len() == 1 { Input::series_equation } else { Input::series_operator };
            let expanded = |(input, text): (_, &String)| expand(input, &self.algebra, end, &self.centre).within(text);
            let equations: Vec<_> =
                self.inputs.iter().zip(self.session.texts).map(expanded).collect::<Result<_, _>>()?;
            self.session.progress.done_reading();
            return Ok(Local::expanded(&self.algebra, basis, &equations));
        }
        let translated =
            self.equations()?.iter().map(|equation| equation.checked_translate(&self.centre, self.limits()));
        Ok(Local::exact(basis, translated.collect::<Result<_>>()?))
    }

    /// `x`, or `x - 1` for an expansion at 1.
    pub(super) fn local_variable(&self) -> String {
        notation::shifted(&self.names.variable, self.field().format(&self.field().neg(&self.centre)))
    }

    /// The section that shows how the input was understood.
    pub(super) fn understood(&self) -> Result<Report> {
        let (mut report, names, k) = (Report::default(), &self.names, self.field());
        report.heading(if self.inputs.len() > 1 { "The product of the operators of" } else { "Equation" });
        let pointwise = self.pointwise()?;
        if self.has_series() || pointwise.is_some() {
            self.inputs.iter().for_each(|input| _ = report.formula("", input.to_string(), ""));
        } else if let Some(equation) = self.with_other_shifts()? {
            let left = names.shifted_terms(equation.terms());
            report.formula("", format!("{left} = {}", equation.right().format(&names.variable)), "");
        } else {
            for equation in self.equations()? {
                let right = format!(" = ${}$", equation.right().format(&names.variable));
                report.formula("", names.left_side(equation.operator().clone()), right);
            }
        }
        let value = |value: &InitialValue<K>| {
            let function = Names { kind: Kind::Differential, ..names.clone() }.applied(value.derivative);
            format!("{function}({}) = {}", k.format(&value.point), k.format(&value.value))
        };
        if !self.values.is_empty() {
            report.prose(format!("with {}", notation::list(&self.values.iter().map(value).collect::<Vec<_>>())));
        }
        let in_algebra = || self.inputs[0].holds_from(&self.algebra).ok().flatten();
        if let Some(first) = pointwise.map_or_else(in_algebra, |recurrence| recurrence.holds_from()) {
            report.prose(format!("for ${}$ from {first} on", names.variable));
        }
        if names.kind == Kind::QShift && names.q != "q" {
            report.prose(format!("where $q = {}$", names.q));
        }
        self.session.tell_extensions(&mut report)?;
        if !self.inputs[0].shows_variable() && !self.session.parameters().is_empty() {
            report.prose(format!("in the variable ${}$; --var names another", names.variable));
        }
        Ok(report)
    }

    /// The understood equation, one section under its heading, and the note on parameters.
    pub(super) fn report(
        &self,
        heading: &str,
        section: impl FnOnce(&mut Generic<K>) -> Result<Report>,
    ) -> Result<Report> {
        let mut generic = self.generic();
        let section = section(&mut generic)?;
        let mut report = self.understood()?;
        report.heading(heading).append(section).append(generic.report(self.session));
        Ok(report)
    }
}
