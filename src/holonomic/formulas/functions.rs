//! A formula in a continuous variable. Sums and products come from closure. Any other part gets its operator from the
//! catalog, and its first terms from its expansion.

use std::cell::RefCell;

use num_traits::Signed;

use super::super::composition::composition_with_integral;
use super::super::expansion::diagonals;
use super::super::function::Part;
use super::super::{HolonomicFunction, HolonomicSequence, LocalSeries, composition};
use super::radicals::{self, is_algebraic};
use super::{Built, catalog, constants, outside, rewriting, sequence_of};
use crate::calculus::{Element, Fraction, Germ, Ode, Scope, Site};
use crate::closed_form::{Constants, Scalars};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Function, Node, fresh_name, rational, rational_last};
use crate::ore::{Differential, Operator, Shift};
use crate::poly::roots::RationalElements;
use crate::tower::{Bivariate, Tower};

type Value<K> = HolonomicFunction<Tower<K>>;

/// How much deeper than its exponents ask an expansion is tried, for the terms that cancel.
const EXTRA_DEPTHS: [i64; 4] = [0, 4, 16, 64];

/// Why an attempt ended.
enum Halt {
    /// The field has to grow by the constants that were noted.
    Constants,
    /// A part has no expansion in powers and logarithms at this point.
    Point,
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Attempt<T> = std::result::Result<T, Halt>;

/// The points at which formulas are expanded, until one serves.
pub(in super::super) fn points() -> impl Iterator<Item = Formula> {
    [(0, 1), (1, 1), (1, 2), (2, 1), (1, 3), (5, 1), (2, 7)]
        .into_iter()
        .map(|(above, below)| Formula::ratio(above, below))
}

/// The formulas at `variable + point`, over one field. `None` if one has no expansion there.
pub(in super::super) fn functions_at<K: Scalars>(
    field: &Tower<K>,
    formulas: &[Formula],
    variable: &str,
    point: &Formula,
    limits: &Limits,
) -> Result<Option<Built<Vec<Value<K>>, K>>> {
    let is_indefinite = |part: &Formula| matches!(part.node(), Node::Bound(Binder::Integral, ..));
    let indefinite: Vec<_> = formulas.iter().flat_map(|formula| formula.parts(&is_indefinite)).collect();
    let scope = Scope::new(field, variable, limits).with_symbols_of(formulas)?.around(point, 1);
    let simpler = |formula: &Formula| constants::with_few_constants(formula, &constants::bound_indices(formula));
    let formulas: Vec<_> = formulas.iter().map(simpler).collect();
    let mut wanted: Vec<_> = formulas.iter().flat_map(|formula| constant_parts(formula, variable)).collect();
    loop {
        let constants = field_with(field, &wanted, variable, limits)?;
        let builder =
            Functions { constants, scope: &scope, point, indefinite: &indefinite, missing: RefCell::default(), limits };
        match formulas.iter().map(|formula| builder.build(formula)).collect() {
            Ok(values) => return Ok(Some(Built::new(values, point.clone(), &builder.constants))),
            Err(Halt::Point) => return Ok(None),
            Err(Halt::Error(error)) if builder.missing.borrow().is_empty() => return Err(error),
            Err(_) => {}
        }
        let missing = builder.missing.into_inner();
        if let Some(known) = missing.iter().find(|constant| wanted.contains(constant)) {
            return Err(Error::unsupported(format!("no field is known that holds {known}")));
        }
        wanted.extend(missing);
    }
}

/// The greatest parts without the variable.
fn constant_parts(formula: &Formula, variable: &str) -> Vec<Formula> {
    match formula.node() {
        _ if !formula.contains(variable) => vec![formula.clone()],
        Node::Power(base, exponent) if *base == Constant::E.into() => constant_parts(exponent, variable),
        Node::Bound(..) => Vec::new(),
        _ => formula.operands().into_iter().flat_map(|operand| constant_parts(operand, variable)).collect(),
    }
}

/// The algebraic constants come last, since a symbol above one costs a storey of dense polynomials.
fn field_with<'a, K: Scalars>(
    field: &Tower<K>,
    wanted: &[Formula],
    variable: &'a str,
    limits: &'a Limits,
) -> Result<Constants<'a, K>> {
    fn transcendental(formula: &Formula) -> Vec<Formula> {
        match formula.node() {
            Node::Sum(parts) | Node::Product(parts) => parts.iter().flat_map(transcendental).collect(),
            Node::Power(base, exponent) if exponent.to_number().is_some() => transcendental(base),
            Node::Number(_) | Node::Constant(Constant::I) | Node::Bound(..) => Vec::new(),
            Node::Call(Function::Cos | Function::Sin, angle) if (&angle[0] / Constant::Pi).to_number().is_some() => {
                Vec::new()
            }
            _ => vec![formula.clone()],
        }
    }
    let mut constants = Constants::new(field, variable, limits);
    let symbols = wanted.iter().flat_map(Formula::symbols).map(|name| Formula::symbol(&name));
    for constant in symbols.chain(wanted.iter().flat_map(transcendental)).chain(wanted.iter().cloned()) {
        if constant.is_undefined() {
            return Err(Error::division_by_zero());
        }
        constants.lift(&constant)?;
    }
    Ok(constants)
}

struct Functions<'a, K: Field> {
    constants: Constants<'a, K>,
    /// For the expansions, whose coefficients are formulas.
    scope: &'a Scope<'a, K>,
    point: &'a Formula,
    indefinite: &'a [Formula],
    missing: RefCell<Vec<Formula>>,
    limits: &'a Limits,
}

impl<K: Scalars> Functions<'_, K> {
    fn field(&self) -> &Tower<K> {
        &self.constants.field
    }

    fn outside(&self, part: &Formula) -> Halt {
        outside(&self.constants, part, self.scope.variable).into()
    }

    /// A constant that the field lacks is noted.
    fn element(&self, constant: &Formula) -> Option<Element<K>> {
        let constant = constants::with_few_constants(constant, &[]);
        self.constants.value(&constant).or_else(|| {
            self.missing.borrow_mut().push(constant);
            None
        })
    }

    fn constant(&self, constant: &Formula) -> Attempt<Element<K>> {
        if constant.is_undefined() { Err(Halt::Point) } else { self.element(constant).ok_or(Halt::Constants) }
    }

    /// As a function of the distance from the origin.
    fn rational_from(&self, origin: &Formula, formula: &Formula) -> Result<Option<Fraction<K>>> {
        let (k, variable) = (self.field(), self.scope.variable);
        let lacking = || Error::unsupported("the field lacks a constant");
        let constant = |part: &Formula| self.element(part).map(|c| Fraction::constant(k, c)).ok_or_else(lacking);
        let leaf = |part: &Formula| match part.node() {
            _ if !part.contains(variable) => constant(part).map(Some),
            Node::Symbol(_) => Ok(Some(Fraction::x(k) + constant(origin)?)),
            _ => Ok(None),
        };
        rational(k, formula, variable, &leaf, self.limits)
    }

    fn rational(&self, formula: &Formula) -> Result<Option<Fraction<K>>> {
        self.rational_from(self.point, formula)
    }

    /// An integral's arbitrary constant must not get into the operator.
    fn minimized(&self, value: Value<K>) -> Attempt<Value<K>> {
        Ok(if self.indefinite.is_empty() { value.minimized()? } else { value })
    }

    fn build(&self, formula: &Formula) -> Attempt<Value<K>> {
        if let Some(f) = self.rational(formula)? {
            return Ok(Value::from_rational(&f, self.limits));
        }
        match formula.node() {
            Node::Sum(_) | Node::Product(_) => {
                let combine = if matches!(formula.node(), Node::Sum(_)) { Value::plus } else { Value::times };
                let (first, others) = rational_last(formula, &|part| self.rational(part))?;
                let join = |all, next| self.minimized(combine(&all, &self.build(next)?)?);
                others.iter().try_fold(self.build(&first)?, join)
            }
            _ if let Some(plainer) = rewriting::written_out(formula, self.scope.variable) => self.build(&plainer),
            Node::Power(base, exponent) if let Some(count @ 0..) = exponent.to_integer() => {
                self.minimized(self.build(base)?.pow(self.limits.check(Limit::Degree, count, "the power")?)?)
            }
            Node::Bound(Binder::Integral | Binder::DefiniteIntegral, ..) => self.integral(formula),
            Node::Bound(Binder::Sum, index, operands) if operands[2] == Constant::Infinity.into() => {
                self.power_series(formula, index, &operands[0], &operands[1])
            }
            _ => self.minimized(self.expanded(formula, &self.operator(formula)?)?),
        }
    }

    /// From the derivative, and the value at the point.
    fn integral(&self, formula: &Formula) -> Attempt<Value<K>> {
        let (k, variable) = (self.field(), self.scope.variable);
        let slope = self.build(&formula.derivative(variable).map_err(|_| self.outside(formula))?)?;
        let constant = match self.indefinite.iter().position(|own| own == formula) {
            Some(position) => Formula::symbol(&fresh_name(&[&format!("C{}", position + 1)], &|name| {
                name == variable || self.scope.field().generators().iter().any(|(own, _)| own == name)
            })),
            None => self.integral_at_point(formula, &slope)?,
        };
        let constant = Value::from_rational(&Fraction::constant(k, self.constant(&constant)?), self.limits);
        let (integral, operator) =
            (slope.integral()?, slope.operator() * Operator::generator(slope.operator().algebra()));
        let parts: Vec<_> = integral.parts().into_iter().chain(constant.parts()).collect();
        self.minimized(Value::of_parts(&operator, &parts, self.limits)?)
    }

    /// The value of a definite integral at the point, unless it diverges at a moving end.
    fn integral_at_point(&self, formula: &Formula, slope: &Value<K>) -> Attempt<Formula> {
        let (k, variable) = (self.field(), self.scope.variable);
        let is_pole = |series: &LocalSeries<_>| {
            k.to_rational(&k.add(&series.exponent, &k.one())).is_some_and(|power| !power.is_positive())
        };
        let diverges = |slope: &Value<K>| slope.initial().iter().any(is_pole);
        let value = formula.substitute(variable, self.point);
        match formula.node() {
            // The poles from the two ends may cancel.
            Node::Bound(_, name, operands) if operands[1..].iter().all(|end| end.contains(variable)) => {
                let at_end =
                    self.build(&(operands[0].substitute(name, &operands[2]) * operands[2].derivative(variable)?))?;
                if diverges(&at_end) || diverges(slope) { Err(Halt::Point) } else { Ok(value) }
            }
            // The fixed end lies at the pole too.
            _ if diverges(slope) && value.is_zero() => Err(Error::undefined(format!("{formula} diverges")).into()),
            _ if diverges(slope) => Err(Halt::Point),
            _ => Ok(value),
        }
    }

    /// From the sequence of the coefficients, which is built over a field of its own.
    fn power_series(&self, formula: &Formula, index: &str, term: &Formula, first: &Formula) -> Attempt<Value<K>> {
        let (parts, x) = (rewriting::split_term(term, index, self.scope.variable), self.scope.x());
        let ((coefficient, step, offset), first) =
            parts.zip(first.to_integer()).ok_or_else(|| self.outside(formula))?;
        if !self.point.is_zero() {
            return Err(Halt::Point);
        }
        let built = sequence_of(self.scope.field(), &coefficient, index, first, None, self.limits)?;
        if built.value.start() > first {
            return Err(
                Error::undefined(format!("the term of {formula} is undefined at {}", built.value.start() - 1)).into()
            );
        }
        let coefficients =
            self.coefficients(&built.coefficients(built.value.operator(), self.scope.variable), formula)?;
        let recurrence = Operator::from_rational_functions(&Shift::new(self.field().clone()), &coefficients);
        let terms = built
            .value
            .initial()
            .iter()
            .map(|term| self.constant(&built.written(term)))
            .collect::<Attempt<Vec<_>>>()?;
        let series =
            HolonomicSequence::new(&recurrence, first, &terms, self.limits)?.spread(step, 0)?.generating_function()?;
        self.minimized(series.times(&self.build(&x.pow(offset))?)?)
    }

    /// The coefficients of the operator of a part, which are polynomials in the variable itself.
    fn coefficients(&self, equation: &[Formula], part: &Formula) -> Attempt<Vec<Fraction<K>>> {
        equation.iter().map(|c| self.rational_from(&0.into(), c)?.ok_or_else(|| self.outside(part))).collect()
    }

    /// The operator of a power or a call.
    fn operator(&self, formula: &Formula) -> Attempt<Ode<K>> {
        let (variable, x) = (self.scope.variable, self.scope.x());
        let moves = |part: &Formula| part.contains(variable);
        let (equation, argument) = match formula.node() {
            Node::Call(Function::Hyper(upper), arguments) if catalog::has_pole(*upper, arguments) => {
                return Err(Error::undefined(format!("{formula} divides by zero, for a lower parameter")).into());
            }
            Node::Power(base, exponent) if !moves(base) && !base.is_zero() => {
                (vec![(-1).into(), 1.into()], exponent * Formula::log(base))
            }
            Node::Power(base, exponent) if !moves(exponent) && is_algebraic(base, variable) => {
                (vec![-exponent, x], base.clone())
            }
            Node::Power(base, exponent) if !moves(exponent) => {
                let operator = self.build(base)?.operator().monic();
                return match operator.order() {
                    Some(0) => Err(Error::division_by_zero().into()),
                    Some(1) => Ok(Operator::first_order(
                        operator.algebra(),
                        &-operator.coefficient(0).scale(&self.constant(exponent)?),
                    )),
                    _ => Err(self.outside(formula)),
                };
            }
            Node::Call(function, arguments)
                if let [parameters @ .., last] = &arguments[..]
                    && !parameters.iter().any(moves) =>
            {
                (catalog::equation(function, parameters, &x).ok_or_else(|| self.outside(formula))?, last.clone())
            }
            _ => return Err(self.outside(formula)),
        };
        let algebra = Differential::new(self.field().clone());
        let outer = Operator::from_rational_functions(&algebra, &self.coefficients(&equation, formula)?).primitive();
        if let Some(polynomial) = self.polynomial(&argument)? {
            return Ok(composition(&outer, &polynomial, self.limits)?);
        }
        // With constant coefficients only the derivative of the argument has to be algebraic, as in exp(atan(x)).
        let slope = argument.derivative(variable).ok().filter(|_| outer.degree() == 0);
        match slope.map(|slope| self.polynomial(&slope)).transpose()?.flatten() {
            Some(polynomial) => Ok(composition_with_integral(&outer, &polynomial, self.limits)?),
            None => Err(self.outside(formula)),
        }
    }

    fn polynomial(&self, formula: &Formula) -> Result<Option<Bivariate<Tower<K>>>> {
        if !is_algebraic(formula, self.scope.variable) {
            return Ok(None);
        }
        radicals::polynomial(self.field(), formula, self.scope.variable, &|part| self.rational(part), self.limits)
    }

    /// The solution of an operator that has the expansion of the formula.
    fn expanded(&self, formula: &Formula, operator: &Ode<K>) -> Attempt<Value<K>> {
        let k = self.field();
        let exponents = diagonals(operator.primitive().numerators())[0].roots()?;
        let rational = exponents.iter().filter_map(|exponent| k.to_rational(exponent)).map(|e| e.floor().to_integer());
        let [least, greatest] = [rational.clone().min(), rational.max()].map(Option::unwrap_or_default);
        let span = (greatest.clone() - least.min(greatest.clone())).max(greatest.min(64.into()));
        let depth =
            self.limits.check(Limit::Gap, i64::try_from(span).unwrap_or(i64::MAX), "the distance between exponents")?
                as i64
                + 1;
        for extra in EXTRA_DEPTHS {
            let site = Site { scope: self.scope, point: self.point.clone(), side: 1, depth: depth + extra };
            if let Some(germ) = site.germ(formula)
                && self.reaches(&germ, &exponents)?
            {
                return Ok(Value::of_parts(operator, &self.parts(&germ)?, self.limits)?);
            }
        }
        Err(Halt::Point)
    }

    /// The `a` of a germ's class `x^a`.
    fn class_exponent(&self, class: &Formula) -> Attempt<Element<K>> {
        match class.base_and_exponent() {
            _ if class.is_one() => Ok(self.field().zero()),
            (base, exponent) if base == self.scope.x() && !exponent.contains(self.scope.variable) => {
                self.constant(&exponent)
            }
            _ => Err(Halt::Point),
        }
    }

    /// Whether a germ knows its terms at all the exponents.
    fn reaches(&self, germ: &Germ, exponents: &[Element<K>]) -> Attempt<bool> {
        let k = self.field();
        for (class, error) in &germ.errors {
            let offset = self.class_exponent(class)?;
            let error = num_rational::BigRational::new((*error.numer()).into(), (*error.denom()).into());
            if exponents
                .iter()
                .any(|exponent| k.to_rational(&k.sub(exponent, &offset)).is_some_and(|power| power >= error))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Each term of a germ as a part.
    fn parts(&self, germ: &Germ) -> Attempt<Vec<Part<'static, Tower<K>>>> {
        let k = self.field();
        let part = |(scale, c): (&crate::calculus::Scale, &Formula)| -> Attempt<Part<'static, Tower<K>>> {
            let logarithms = usize::try_from(scale.logarithms).map_err(|_| Halt::Point)?;
            let offset = self.class_exponent(&scale.other);
            let value = self.constant(&(c * Formula::gamma(scale.logarithms + 1)))?;
            let exponent = k.add(&offset?, &self.constant(&scale.exponent())?);
            let row = if k.is_zero(&value) { Vec::new() } else { [vec![k.zero(); logarithms], vec![value]].concat() };
            let series = LocalSeries { exponent: exponent.clone(), rows: vec![row] };
            Ok((exponent, Box::new(move |_| Ok(series.clone()))))
        };
        // Every term is looked at, so that all missing constants are noted at once.
        germ.terms.iter().map(part).collect::<Vec<_>>().into_iter().collect()
    }
}
