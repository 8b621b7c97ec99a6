//! The inputs of one command, in the chosen algebra.

use std::cell::OnceCell;
use std::rc::Rc;

use indicial::solve::InitialValue;
use indicial::summation::ShiftEquation;
use indicial::syntax::{Input, Kind};
use indicial::{End, Equation, ErrorKind, Field, Limit, Limits, Operator, OreAlgebra};

use super::in_basis::Local;
use crate::algebra::Algebra;
use crate::args::{Basis, Command};
use crate::failure::{Failure, Locate};
use crate::fields::Scalars;
use crate::generic::Generic;
use crate::notation::{self, Names};
use crate::report::Report;
use crate::session::Session;

#[derive(Clone)]
pub struct Problem<'a, K: Field> {
    pub session: &'a Session<'a>,
    pub inputs: &'a [Input],
    pub algebra: Algebra<K>,
    pub names: Names,
    /// The point of expansion.
    pub centre: K::Element,
    pub at_infinity: bool,
    pub values: Vec<InitialValue<K>>,
    pub equations: Rc<OnceCell<Vec<Equation<Algebra<K>>>>>,
}

impl<K: Scalars> Problem<'_, K> {
    pub fn field(&self) -> &K {
        self.algebra.field()
    }

    pub fn limits(&self) -> &Limits {
        self.session.limits()
    }

    pub fn generic(&self) -> Generic<K> {
        Generic::new(self.session, self.field())
    }

    pub fn has_series(&self) -> bool {
        self.inputs.iter().any(Input::has_series)
    }

    pub fn basis(&self) -> Basis {
        self.session.cli.basis.unwrap_or(self.algebra.default_basis())
    }

    /// The inputs as operators, with their denominators.
    pub fn operators(&self) -> Result<Vec<Operator<Algebra<K>>>, Failure> {
        self.inputs
            .iter()
            .zip(self.session.texts)
            .map(|(input, text)| input.operator(&self.algebra).within(text))
            .collect()
    }

    /// The inputs as equations. Reading ends here.
    fn equations(&self) -> Result<&[Equation<Algebra<K>>], Failure> {
        if let Some(equations) = self.equations.get() {
            return Ok(equations);
        }
        let equations = if let [input] = self.inputs {
            vec![input.equation(&self.algebra).within(&self.session.texts[0])?]
        } else {
            let operators = self.operators()?;
            // Clearing a denominator inside a product would change the product, so that one case is multiplied out.
            if operators[1..].iter().any(|operator| operator.denominator().degree() > Some(0)) {
                vec![Equation::from(&super::arithmetic::product(&operators, self.limits())?)]
            } else {
                operators.iter().map(Equation::from).collect()
            }
        };
        self.session.done_reading();
        Ok(self.equations.get_or_init(|| equations))
    }

    pub fn equation(&self) -> Result<&Equation<Algebra<K>>, Failure> {
        Ok(&self.equations()?[0])
    }

    /// The equation, if it is a difference equation that cannot be read as a recurrence, for its shifts.
    pub fn with_other_shifts(&self) -> Result<Option<ShiftEquation<K>>, Failure> {
        let takes_them = matches!(self.session.cli.command, Command::Polynomial(_) | Command::Rational(_));
        if !takes_them || self.names.kind != Kind::Shift || !self.equation().is_err_and(|e| e.is_unsupported()) {
            return Ok(None);
        }
        match self.inputs[0].shift_equation(self.field()) {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            outcome => {
                self.session.done_reading();
                outcome.map(Some).within(&self.session.texts[0])
            }
        }
    }

    /// Guards a step that takes no limits itself. `bytes` estimates it from an equation's order and degree.
    pub fn check_work(&self, what: &str, bytes: impl Fn(f64, f64) -> f64) -> Result<(), Failure> {
        self.equations()?.iter().try_for_each(|equation| self.check_work_on(equation.operator(), what, &bytes))
    }

    pub fn check_work_on(
        &self,
        operator: &Operator<Algebra<K>>,
        what: &str,
        bytes: impl Fn(f64, f64) -> f64,
    ) -> Result<(), Failure> {
        let degree = operator.numerators().iter().filter_map(|c| c.degree()).max().unwrap_or(0);
        let estimate = bytes(operator.order().unwrap_or(0) as f64, degree as f64);
        Ok(self.limits().check(Limit::Size, estimate as u64, what).map(drop)?)
    }

    /// The equation at the point of expansion, in the chosen basis. Series coefficients are expanded at `end`.
    pub fn local(&self, end: End) -> Result<Local<K>, Failure> {
        let incompatible = || {
            Failure::invalid(format!(
                "the {} basis is not compatible with {}",
                self.basis().name(),
                self.algebra.symbol()
            ))
        };
        let basis = self.algebra.in_basis(self.basis()).ok_or_else(incompatible)?;
        if self.has_series() && self.basis() == self.algebra.default_basis() {
            let expand = if self.inputs.len() == 1 { Input::series_equation } else { Input::series_operator };
            let expanded = |(input, text): (_, &String)| expand(input, &self.algebra, end, &self.centre).within(text);
            let equations: Vec<_> =
                self.inputs.iter().zip(self.session.texts).map(expanded).collect::<Result<_, _>>()?;
            self.session.done_reading();
            return Ok(Local::expanded(&self.algebra, basis, &equations));
        }
        if !self.field().is_zero(&self.centre) {
            let height = self.field().size(&self.centre) as f64 + 1.0;
            self.check_work("the estimated work of moving to this point, in bytes,", |order, degree| {
                (order + 4.0) * degree * degree * height
            })?;
        }
        let translated = self.equations()?.iter().map(|equation| equation.translate(&self.centre));
        Ok(Local::exact(basis, translated.collect::<indicial::Result<_>>()?))
    }

    /// `x`, or `x - 1` for an expansion at 1.
    pub fn local_variable(&self) -> String {
        notation::shifted(&self.names.variable, self.field().format(&self.field().neg(&self.centre)))
    }

    /// The section that shows how the input was understood.
    pub fn understood(&self) -> Result<Report, Failure> {
        let (mut report, names, k) = (Report::default(), &self.names, self.field());
        report.heading(if self.inputs.len() > 1 { "The product of the operators of" } else { "Equation" });
        if self.has_series() {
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
        if let Some(first) = self.inputs[0].holds_from(&self.algebra).ok().flatten() {
            report.prose(format!("for ${}$ from {first} on", names.variable));
        }
        if names.kind == Kind::QShift && names.q != "q" {
            report.prose(format!("where $q = {}$", names.q));
        }
        for (_, minimal) in self.session.extensions() {
            report.prose(format!("where ${} = 0$", self.session.formula(minimal, None, &[])?.formula));
        }
        if !self.inputs[0].shows_variable() && !self.session.parameters().is_empty() {
            report.prose(format!("in the variable ${}$; --var names another", names.variable));
        }
        Ok(report)
    }
}
