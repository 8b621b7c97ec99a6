//! A differential equation whose coefficients, right side and values are formulas.

use super::symbolic::Formulas;
use super::{Builder, evaluate, fold, nonlinear};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula};
use crate::ode::DifferentialEquation;
use crate::syntax::roles::{Generator, Shape, Term};
use crate::syntax::tree::Span;
use crate::syntax::{self, Input};

/// The coefficients of an operator, from that of order 0 up.
type Coefficients = Vec<Formula>;

/// `applied(y) + free`, where `free` is a function unless the input is an operator.
#[derive(Clone)]
struct Value {
    applied: Option<Coefficients>,
    free: Coefficients,
}

struct Derivatives<'a> {
    formulas: Formulas<'a>,
    commutative: bool,
}

fn added(a: &[Formula], b: &[Formula]) -> Coefficients {
    (0..a.len().max(b.len())).map(|i| Formula::sum(a.get(i).into_iter().chain(b.get(i)).cloned())).collect()
}

fn generator_power(order: usize) -> Coefficients {
    (0..=order).map(|i| i64::from(i == order).into()).collect()
}

impl Derivatives<'_> {
    fn compose(&self, left: &[Formula], right: &[Formula], commutes: bool) -> Result<Coefficients> {
        self.limits().check(Limit::Order, (left.len() + right.len()).saturating_sub(2), "the order")?;
        let (mut sum, mut derived) = (Vec::new(), right.to_vec());
        for (order, c) in left.iter().enumerate() {
            if order > 0 {
                let slope = |c: &Formula| {
                    if commutes { Ok(0.into()) } else { Ok(c.derivative(self.formulas.variable)?.expand()) }
                };
                let own = derived.iter().map(slope).collect::<Result<Vec<_>>>()?;
                derived = added(&own, &[&[0.into()], &derived[..]].concat());
            }
            sum = added(&sum, &Vec::from_iter(derived.iter().map(|own| own * c)));
        }
        Ok(sum)
    }

    fn function(value: &Value) -> Result<Formula> {
        match (&value.applied, &value.free[..]) {
            (Some(_), _) => Err(nonlinear()),
            (None, [] | [_]) => Ok(Formula::sum(value.free.clone())),
            _ => Err(Error::invalid("expected a function here, not an operator")),
        }
    }

    /// An operator applied to a value that is no operator.
    fn act(&self, operator: &[Formula], value: Value) -> Result<Value> {
        let function = Self::function(&Value { applied: None, free: value.free })?;
        let applied = value.applied.map(|applied| self.compose(operator, &applied, false)).transpose()?;
        let mut free = self.compose(operator, &[function], false)?;
        free.truncate(1);
        Ok(Value { applied, free })
    }
}

impl Builder for Derivatives<'_> {
    type Value = Value;

    fn limits(&self) -> &Limits {
        self.formulas.limits
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Value>> {
        let is_operator =
            |shape: &Shape| matches!(shape, Shape::Unknown(..) | Shape::Generator(_) | Shape::Derivative(..));
        let function = (!term.contains(&is_operator)).then(|| evaluate(&self.formulas, term)).transpose()?;
        Ok(function.map(|function| Value { applied: None, free: vec![function] }))
    }

    fn atom(&self, term: &Term) -> Result<Value> {
        let of_order = |order: usize| self.limits().check(Limit::Order, order, "the order").map(generator_power);
        let x = Formula::symbol(self.formulas.variable);
        match &term.shape {
            Shape::Unknown(_, Some(argument)) if evaluate(&self.formulas, argument)? != x => {
                Err(Error::invalid("a shifted argument cannot stand in an equation in D"))
            }
            Shape::Unknown(order, _) => Ok(Value { applied: Some(of_order(*order)?), free: Vec::new() }),
            Shape::Derivative(order, operand) => self.act(&of_order(*order)?, evaluate(self, operand)?),
            Shape::Generator(Generator::Derivation) => Ok(Value { applied: None, free: generator_power(1) }),
            Shape::Generator(Generator::Euler) => Ok(Value { applied: None, free: vec![0.into(), x] }),
            _ if term.has_unknown() => Err(nonlinear()),
            _ => Err(Error::invalid("this cannot stand in a differential equation")),
        }
    }

    fn sum(&self, terms: Vec<(bool, Value)>) -> Result<Value> {
        let mut sum = Value { applied: None, free: Vec::new() };
        for (is_subtracted, Value { applied, free }) in terms {
            let signed =
                |part: Coefficients| Vec::from_iter(part.iter().map(|c| if is_subtracted { -c } else { c.clone() }));
            sum.free = added(&sum.free, &signed(free));
            if let Some(applied) = applied {
                sum.applied = Some(added(&sum.applied.unwrap_or_default(), &signed(applied)));
            }
        }
        if sum.applied.is_some() && sum.free.len() > 1 {
            return Err(Error::invalid("a generator stands here without the unknown, which the other terms have"));
        }
        Ok(sum)
    }

    fn product(&self, factors: Vec<(Value, &Span)>) -> Result<Value> {
        fold(factors, |left, right| match (&left.applied, &right.applied) {
            (None, None) => Ok(Value { applied: None, free: self.compose(&left.free, &right.free, self.commutative)? }),
            (None, Some(_)) => self.act(&left.free, right.clone()),
            (Some(_), _) => self.act(&[Self::function(right)?], left.clone()),
        })
    }

    fn reciprocal(&self, value: Value) -> Result<Value> {
        Ok(Value { applied: None, free: vec![self.formulas.reciprocal(Self::function(&value)?)?] })
    }

    fn power(&self, base: Value, count: u64) -> Result<Value> {
        if base.applied.is_some() {
            return Err(nonlinear());
        }
        let count = self.limits().check(Limit::Order, count, "the order")?;
        let free =
            (0..count).try_fold(generator_power(0), |power, _| self.compose(&power, &base.free, self.commutative))?;
        Ok(Value { applied: None, free })
    }
}

impl Input {
    /// The input as a differential equation with its values, for [`DifferentialEquation::solve`]. Constants are read as
    /// for [`recurrence`](Self::recurrence), and `oo` or `infinity` may be the point of a value.
    ///
    /// # Example: solve an equation with a tangent
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("y' + tan(x)*y = cos(x), y(0) = 1", &Notation::default(), &Limits::default())?;
    /// let answer = input.differential_equation()?.solve(&Rationals, &Limits::default())?;
    /// assert_eq!(answer.solution(), Some(&"(x + 1)*cos(x)".parse()?));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is no linear differential equation, has a function that formulas lack, or passes a limit.
    pub fn differential_equation(&self) -> Result<DifferentialEquation> {
        let euler = self.names_of_euler();
        let formulas = Formulas { variable: self.variable(), euler: &euler, limits: &self.limits };
        let builder = Derivatives { formulas, commutative: self.commutative };
        let sides = self.sides.iter().enumerate().map(|(position, side)| Ok((position > 0, evaluate(&builder, side)?)));
        let equation = match builder.sum(sides.collect::<Result<_>>()?)? {
            Value { applied: Some(applied), free } => {
                DifferentialEquation::new(self.variable(), applied).with_right_side(-Formula::sum(free))
            }
            Value { applied: None, free } => DifferentialEquation::new(self.variable(), free),
        };
        self.with_values(equation)
    }

    /// The equation with the values of this input.
    pub(crate) fn with_values(&self, equation: DifferentialEquation) -> Result<DifferentialEquation> {
        let euler = self.names_of_euler();
        let formulas = Formulas { variable: self.variable(), euler: &euler, limits: &self.limits };
        let constant =
            |term| evaluate(&formulas, term).map(|value| value.with_constant(syntax::is_infinity, Constant::Infinity));
        self.values.iter().try_fold(equation, |equation, [place, value]| {
            let Shape::Unknown(order, Some(written)) = &place.shape else { unreachable!("only places are stored") };
            let point = constant(written)?;
            if !point.is_infinite() && point.any(&Formula::is_infinite) {
                return Err(Error::invalid("an infinite point is written oo or -oo").at(&written.span));
            }
            Ok(equation.with_value(*order, point, constant(value)?))
        })
    }
}
