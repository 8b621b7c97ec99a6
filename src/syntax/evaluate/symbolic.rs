//! Terms as formulas, and an input as a recurrence in formulas.

use std::collections::BTreeSet;

use num_traits::Signed;

use super::{Builder, evaluate, nonlinear};
use crate::closed_form::Recurrence;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::formula::{self, Constant, Formula};
use crate::series::Elementary;
use crate::syntax::Kind;
use crate::syntax::roles::higher::{HYPER, INTEGRAL};
use crate::syntax::roles::print;
use crate::syntax::roles::{Discrete, Function, Shape, Term};
use crate::syntax::tree::Span;
use crate::syntax::{self, Input};

impl Input {
    /// The input as a recurrence with its values, for [`Recurrence::solve`]. `pi` is π, and beside the exponential
    /// function `e` and `E` are Euler's number.
    ///
    /// # Example: solve a pasted problem
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let limits = Limits::default();
    /// let hanoi = Input::read("T(n) = 2*T(n-1) + 1, T(0) = 0", &Notation::default(), &limits)?;
    /// let answer = hanoi.recurrence()?.solve(&Rationals, &limits)?;
    /// assert_eq!(answer.solution().expect("the value picks one").to_string(), "2^n - 1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is no linear recurrence with integer shifts, has a function that formulas lack, or passes a limit.
    pub fn recurrence(&self) -> Result<Recurrence> {
        let builder = Formulas { variable: self.variable(), euler: &self.names_of_euler(), limits: &self.limits };
        let monomials = self.monomials()?;
        let shifts = self.shifts(&monomials)?;
        let lowest = *shifts.start();
        let mut right = Vec::new();
        let mut coefficients = vec![Vec::new(); shifts.count()];
        for monomial in &monomials {
            let value = evaluate(&builder, &monomial.coefficient)?.shift(self.variable(), -lowest);
            match monomial.is_applied {
                true => coefficients[(monomial.shift - lowest) as usize].push(value),
                false => right.push(-value),
            }
        }
        let mut recurrence = Recurrence::new(self.variable(), coefficients.into_iter().map(Formula::sum))
            .with_right_side(Formula::sum(right));
        for [place, value] in &self.values {
            let Shape::Unknown(0, Some(index)) = &place.shape else {
                return Err(Error::invalid("a sequence has no derivative").at(&place.span));
            };
            recurrence = recurrence.with_value(evaluate(&builder, index)?, evaluate(&builder, value)?);
        }
        Ok(match self.holds_from {
            Some(first) => recurrence.holding_from(first.saturating_add(lowest)),
            None => recurrence,
        })
    }

    /// The parameters `e` and `E` where the exponential function occurs too, as it does in `e^n`, and where they
    /// stand only in the points or the boundary values of a differential equation.
    pub(crate) fn names_of_euler(&self) -> Vec<String> {
        let is_exp = |shape: &Shape| matches!(shape, Shape::Call(Function::Elementary(Elementary::Exp), _));
        let has_exp = self.sides.iter().chain(self.values.iter().flatten()).any(|term| term.contains(&is_exp));
        let is_in =
            |name: &str, term: &Term| term.contains(&|shape| matches!(shape, Shape::Parameter(own) if own == name));
        let is_boundary = |name: &str| {
            let mut places = self.values.iter().map(|[place, _]| place);
            let point = |place: &Term| place.children().next().map(|point| print::plain(point, &self.roles));
            let is_apart = places.clone().any(|place| point(place) != point(&self.values[0][0]));
            (is_apart || places.any(|place| is_in(name, place))) && !self.sides.iter().any(|side| is_in(name, side))
        };
        let is_euler = |name: &str| has_exp || (self.kind == Some(Kind::Differential) && is_boundary(name));
        self.parameters().into_iter().filter(|name| ["e", "E"].contains(&name.as_str()) && is_euler(name)).collect()
    }
}

impl syntax::Formula {
    /// The expression as a tree in normal form. `pi` is π, and every other name a symbol.
    ///
    /// # Errors
    /// If it has a function that formulas lack, divides by zero, or passes a limit.
    pub fn normalized(&self) -> Result<Formula> {
        self.normalized_in(&[])
    }

    /// The same with these parameters for integers.
    pub(crate) fn normalized_in(&self, indices: &[&str]) -> Result<Formula> {
        let mut term = self.term().clone();
        for &index in indices {
            term.replace(&Shape::Parameter(index.to_owned()), &Shape::Index(index.to_owned()));
        }
        evaluate(&Formulas { variable: &self.roles.variable, euler: &[], limits: self.limits() }, &term)
    }
}

pub(crate) struct Formulas<'a> {
    pub(crate) variable: &'a str,
    /// The parameters that stand for Euler's number.
    pub(crate) euler: &'a [String],
    pub(crate) limits: &'a Limits,
}

fn elementary(function: Elementary, x: &Formula) -> Formula {
    let function = match function {
        Elementary::Exp => return x.exp(),
        Elementary::Log => formula::Function::Log,
        Elementary::Sin => formula::Function::Sin,
        Elementary::Cos => formula::Function::Cos,
        Elementary::Sinh => formula::Function::Sinh,
        Elementary::Cosh => formula::Function::Cosh,
    };
    function.of([x.clone()])
}

/// The normal form takes the exponent of a negative number for an integer, which a parameter need not be.
fn power(base: &Formula, exponent: &Term, builder: &Formulas<'_>) -> Result<Formula> {
    let mut parameters = BTreeSet::new();
    exponent.collect_parameters(&mut parameters);
    let exponent = evaluate(builder, exponent)?;
    if parameters.is_empty() || !base.to_number().is_some_and(Signed::is_negative) {
        return Ok(base.pow(exponent));
    }
    let has_parameter = |term: &Formula| parameters.iter().any(|name| term.contains(name));
    let (free, whole): (Vec<_>, Vec<_>) = exponent.expand().terms().iter().cloned().partition(has_parameter);
    let free = Formula::sum(free);
    Ok(base.pow(Formula::sum(whole)) * (-base).pow(&free) * (free * Constant::I * Constant::Pi).exp())
}

/// `None` for a call that no formula stands for.
fn call(function: Function, arguments: &[Formula]) -> Option<Formula> {
    use formula::Function as Own;
    let same = match (function, arguments) {
        (Function::Elementary(function), [x]) => return Some(elementary(function, x)),
        (Function::Sqrt, [x]) => return Some(x.sqrt()),
        (Function::Falling, [a, count]) => return Some(Own::Rising.of([a - count + 1, count.clone()])),
        (Function::Discrete(Discrete::Harmonic), [n]) => return Some(Own::Harmonic.of([n.clone(), 1.into()])),
        (Function::Discrete(Discrete::Catalan), [n]) => return Some(Formula::catalan(n)),
        (Function::Quotient(Elementary::Sin, _), _) => Own::Tan,
        (Function::Quotient(Elementary::Sinh, _), _) => Own::Tanh,
        (Function::Quotient(above, below), [x]) => return Some(elementary(above, x) / elementary(below, x)),
        (Function::Reciprocal(below), [x]) => return Some(elementary(below, x).pow(-1)),
        (Function::Higher(HYPER), [upper, rest @ ..]) => {
            return Formula::call(Own::Hyper(upper.to_integer()? as usize), rest.iter().cloned()).ok();
        }
        (Function::Higher(INTEGRAL), [body, variable, ends @ ..]) => {
            let variable = variable.symbols().pop()?;
            return Some(if let [from, to] = ends {
                body.integrated(&variable, from, to)
            } else {
                body.integral(&variable)
            });
        }
        (Function::Higher(name), _) => Own::named(name),
        (Function::Factorial, _) => Own::Factorial,
        (Function::Gamma, _) => Own::Gamma,
        (Function::Binomial, _) => Own::Binomial,
        (Function::Rising, _) => Own::Rising,
        (Function::QPochhammer, _) => Own::QPochhammer,
        (Function::QBinomial, _) => Own::QBinomial,
        (Function::Discrete(function), _) => match function {
            Discrete::Floor => Own::Floor,
            Discrete::Ceiling => Own::Ceiling,
            Discrete::Abs => Own::Abs,
            Discrete::Sign => Own::Sign,
            Discrete::Mod => Own::Mod,
            Discrete::Min => Own::Min,
            Discrete::Max => Own::Max,
            Discrete::Fibonacci => Own::Fibonacci,
            Discrete::Lucas => Own::Lucas,
            Discrete::Harmonic => Own::Harmonic,
            Discrete::DoubleFactorial => Own::Named("factorial2".to_owned()),
            Discrete::Gcd | Discrete::Lcm | Discrete::Catalan => return None,
        },
        _ => return None,
    };
    Formula::call(same, arguments.iter().cloned()).ok()
}

impl Builder for Formulas<'_> {
    type Value = Formula;

    fn limits(&self) -> &Limits {
        self.limits
    }

    fn shortcut(&self, term: &Term) -> Result<Option<Formula>> {
        let is_bound = |shape: &Shape| matches!(shape, Shape::Index(_));
        let is_computed = matches!(term.shape, Shape::Power(..) | Shape::Call(..)) && !term.contains(&is_bound);
        Ok(is_computed.then(|| term.to_number(self.limits)).transpose()?.flatten().map(Formula::from))
    }

    fn atom(&self, term: &Term) -> Result<Formula> {
        let value = |term: &Term| evaluate(self, term);
        Ok(match &term.shape {
            Shape::Number(number) => (**number).clone().into(),
            Shape::Variable => Formula::symbol(self.variable),
            Shape::Parameter(name) if syntax::is_pi(name) => Constant::Pi.into(),
            Shape::Parameter(name) if self.euler.contains(name) => Constant::E.into(),
            Shape::Parameter(name) | Shape::Index(name) => Formula::symbol(name),
            Shape::Power(base, exponent) => power(&value(base)?, exponent, self)?,
            Shape::Arbitrary(name, argument) => formula::Function::Named(name.clone()).of([value(argument)?]),
            Shape::Call(function @ (Function::Sum | Function::Product), arguments)
                if let [body, Term { shape: Shape::Index(index), .. }, first, last] = &arguments[..] =>
            {
                let range = if *function == Function::Sum { Formula::summed } else { Formula::multiplied };
                range(&value(body)?, index, value(first)?, value(last)?)
            }
            Shape::Call(function, arguments) => {
                let lacking = || Error::unsupported(format!("{} cannot stand in a closed form", function.name()));
                call(*function, &arguments.iter().map(value).collect::<Result<Vec<_>>>()?).ok_or_else(lacking)?
            }
            Shape::Derivative(order, inner) if !inner.has_unknown() => {
                let order = self.limits.check(Limit::Order, *order, "the order of a derivative")?;
                (0..order).try_fold(value(inner)?, |formula, _| formula.derivative(self.variable))?
            }
            Shape::Unknown(..) => return Err(nonlinear()),
            _ => return Err(Error::invalid("this cannot stand in a formula")),
        })
    }

    fn sum(&self, terms: Vec<(bool, Formula)>) -> Result<Formula> {
        Ok(Formula::sum(terms.into_iter().map(|(is_subtracted, term)| if is_subtracted { -term } else { term })))
    }

    fn product(&self, factors: Vec<(Formula, &Span)>) -> Result<Formula> {
        Ok(Formula::product(factors.into_iter().map(|(factor, _)| factor)))
    }

    fn reciprocal(&self, value: Formula) -> Result<Formula> {
        if value.is_zero() { Err(Error::division_by_zero()) } else { Ok(value.pow(-1)) }
    }

    fn power(&self, base: Formula, count: u64) -> Result<Formula> {
        Ok(base.pow(self.limits.check(Limit::Degree, count, "the degree")? as i64))
    }
}
