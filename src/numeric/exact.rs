//! An equation with polynomial coefficients, kept exactly so that it can be enclosed to any precision.

use super::local::BallEquation;
use super::point::{cleared, common_denominator, rational_parts};
use crate::ball::{ComplexBall, isolate_roots, polynomial};
use crate::closed_form::Constants;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{self, Enclosures, Evaluator, Formula};
use crate::ode::DifferentialEquation;
use crate::ore::{Differential, Equation, Operator, zero_operator};
use crate::poly::Polynomial;
use crate::rationals::CompactRationals;
use crate::tower::{RationalFunction, Tower, TowerElement};

pub(super) type Numbers = Tower<CompactRationals>;
pub(super) type Element = TowerElement<CompactRationals>;

/// Polynomials whose coefficients are constant formulas, which matter only up to one common factor.
#[derive(Clone, Debug)]
pub(super) struct Polynomials(pub(super) Vec<Vec<Formula>>);

impl Polynomials {
    /// Gaussian rationals become exact integers.
    pub(super) fn enclose(&self, bits: usize) -> Result<BallEquation> {
        let parts = self.0.iter().map(|p| p.iter().map(rational_parts).collect()).collect::<Option<Vec<Vec<_>>>>();
        if let Some(parts) = parts {
            let denominator = common_denominator(parts.iter().flatten().flatten());
            let whole = |p: &Vec<_>| p.iter().map(|c| cleared(c, &denominator)).collect();
            return Ok(BallEquation { polynomials: parts.iter().map(whole).collect() });
        }
        let mut enclosures = Enclosures::new(bits);
        let polynomials = self.0.iter().map(|p| p.iter().map(|c| enclosures.of(c)).collect()).collect::<Result<_>>()?;
        Ok(BallEquation { polynomials })
    }

    /// The roots of the first, which is squarefree, if the precision tells them apart.
    pub(super) fn roots(&self, bits: usize) -> Result<Option<Vec<ComplexBall>>> {
        Ok(isolate_roots(&self.enclose(bits)?.polynomials[0], bits))
    }
}

/// A field that holds some constants, and the way back from its elements to formulas.
pub(super) struct Scalars<'a>(Constants<'a, CompactRationals>);

impl Scalars<'_> {
    pub(super) fn field(&self) -> &Numbers {
        &self.0.field
    }

    pub(super) fn formula(&self, a: &Element) -> Formula {
        self.0.meanings.restore(&Formula::element(self.field(), a))
    }

    pub(super) fn formulas<'p>(&self, all: impl IntoIterator<Item = &'p Polynomial<Numbers>>) -> Polynomials {
        Polynomials(all.into_iter().map(|p| p.iter().map(|c| self.formula(c)).collect()).collect())
    }

    pub(super) fn of_equation(&self, equation: &Equation<Differential<Numbers>>) -> Polynomials {
        self.formulas(equation.operator().numerators().iter().chain([equation.right()]))
    }

    /// The roots of a polynomial of degree 1 or 2, by rising real and then imaginary part.
    pub(super) fn radicals(&self, p: &Polynomial<Numbers>) -> Option<Vec<Formula>> {
        let k = self.field();
        match p.monic().coefficients() {
            [constant, _] => Some(vec![self.formula(&k.neg(constant))]),
            [constant, linear, _] => {
                let mean = k.div(linear, &k.integer(-2))?;
                let distance = self.formula(&k.sub(&k.mul(&mean, &mean), constant)).sqrt();
                Some(vec![self.formula(&mean) - &distance, self.formula(&mean) + distance])
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Exact {
    pub(super) variable: String,
    /// The coefficients, and then the right side.
    pub(super) polynomials: Polynomials,
    /// The squarefree part of the leading coefficient.
    pub(super) singular: Polynomials,
    pub(super) limits: Limits,
}

/// Refuses the names, apart from the variable, that would have to stand for numbers.
pub(crate) fn require_numbers<'a>(formulas: impl IntoIterator<Item = &'a Formula>, variable: &str) -> Result<()> {
    let mut names = std::collections::BTreeSet::new();
    for formula in formulas {
        if formula.is_undefined() {
            return Err(Error::division_by_zero());
        }
        names.extend(formula.symbols().into_iter().filter(|name| name != variable));
    }
    match &Vec::from_iter(names)[..] {
        [] => Ok(()),
        [name] => Err(Error::invalid(format!("the parameter {name} has no value; write a number in its place"))),
        all => Err(Error::invalid(format!(
            "the parameters {} have no values; write numbers in their place",
            all.join(", ")
        ))),
    }
}

/// The variable of the Frobenius basis at a point.
pub(crate) fn local_variable(variable: &str, point: &Formula) -> Formula {
    if point.is_infinite() { Formula::symbol(variable).pow(-1) } else { Formula::symbol(variable) - point }
}

impl Exact {
    pub(super) fn new(equation: &DifferentialEquation, limits: &Limits) -> Result<Self> {
        let (variable, sides) = (equation.variable(), equation.sides());
        require_numbers(&sides, variable)?;
        let mut constants = Constants::new(&Tower::new(CompactRationals), variable, limits);
        let lifted =
            sides.iter().map(|side| constants.lift(&side.with_turns_as_waves())).collect::<Result<Vec<_>>>()?;
        let (k, evaluator) = (constants.field.clone(), Evaluator::new(&constants.field, limits));
        let leaf = |part: &Formula| match part.contains(variable) {
            true => Ok((*part == Formula::symbol(variable)).then(|| RationalFunction::x(&k))),
            false => Ok(Some(RationalFunction::constant(&k, evaluator.value(part)?))),
        };
        let function = |(lifted, side): (&Formula, &Formula)| {
            formula::rational(&k, lifted, variable, &leaf, limits)?.ok_or_else(|| {
                Error::unsupported(format!(
                    "certified values need coefficients and a right side that are rational functions, and {side} is none"
                ))
            })
        };
        let mut functions = lifted.iter().zip(&sides).map(function).collect::<Result<Vec<_>>>()?;
        let right = functions.pop().unwrap_or_else(|| RationalFunction::zero(&k));
        let operator = Operator::from_rational_functions(&Differential::new(k.clone()), &functions);
        limits.check(Limit::Order, operator.order().ok_or_else(zero_operator)?, "the order")?;
        let (equation, scalars) = (Equation::new(&operator, &right).primitive(), Scalars(constants));
        Ok(Self {
            variable: variable.to_owned(),
            polynomials: scalars.of_equation(&equation),
            singular: scalars.formulas([&equation.operator().leading().squarefree_part()]),
            limits: limits.clone(),
        })
    }

    pub(super) fn order(&self) -> usize {
        self.polynomials.0.len() - 2
    }

    pub(super) fn has_right_side(&self) -> bool {
        !self.polynomials.0[self.order() + 1].is_empty()
    }

    /// The polynomials over one field.
    fn lifted(&self, polynomials: &[Vec<Formula>]) -> Result<(Scalars<'_>, Vec<Polynomial<Numbers>>)> {
        let mut constants = Constants::new(&Tower::new(CompactRationals), &self.variable, &self.limits);
        let lifted = polynomials.iter().map(|p| p.iter().map(|c| constants.lift(&c.with_turns_as_waves())).collect());
        let lifted = lifted.collect::<Result<Vec<Vec<_>>>>()?;
        let (k, evaluator) = (constants.field.clone(), Evaluator::new(&constants.field, &self.limits));
        let polynomial =
            |p: &Vec<Formula>| Ok(Polynomial::new(&k, p.iter().map(|c| evaluator.value(c)).collect::<Result<_>>()?));
        Ok((Scalars(constants), lifted.iter().map(polynomial).collect::<Result<_>>()?))
    }

    /// Whether the leading coefficient is proved to vanish at a finite point.
    pub(super) fn is_singular_at(&self, point: &Formula) -> Result<bool> {
        const BITS: usize = 192;
        if !polynomial::evaluate(&self.singular.enclose(BITS)?.polynomials[0], &point.enclose(BITS)?).contains_zero() {
            return Ok(false);
        }
        let (scalars, lifted) = self.lifted(&[self.singular.0[0].clone(), vec![point.clone()]])?;
        Ok(scalars.field().is_zero(&lifted[0].evaluate(&lifted[1].coefficient(0))))
    }

    /// Whether a constant is proved to be 0.
    pub(super) fn is_zero(&self, constant: &Formula) -> Result<bool> {
        Ok(self.lifted(&[vec![constant.clone()]])?.1[0].is_zero())
    }

    /// The equation in the local variable `x - point`, or `1/x` at infinity.
    pub(super) fn moved_to(&self, point: &Formula) -> Result<(Scalars<'_>, Equation<Differential<Numbers>>)> {
        let offset = if point.is_infinite() { Vec::new() } else { vec![point.clone()] };
        let (scalars, mut lifted) = self.lifted(&[&self.polynomials.0[..], &[offset]].concat())?;
        let (k, outer) = (scalars.field().clone(), lifted.split_off(self.order() + 1));
        let algebra = Differential::new(k.clone());
        let equation = if point.is_infinite() {
            let inverted = |p: &Polynomial<Numbers>| {
                RationalFunction::ratio(p.reversed(p.deg() + 1), Polynomial::monomial(&k, k.one(), p.deg()))
            };
            let derivative = -(Operator::x(&algebra).pow(2) * Operator::generator(&algebra));
            let terms =
                lifted.iter().enumerate().map(|(i, p)| Operator::function(&algebra, &inverted(p)) * derivative.pow(i));
            Equation::new(&Operator::sum(&algebra, terms), &inverted(&outer[0])).primitive()
        } else {
            let equation = Equation::new(&Operator::new(&algebra, lifted), &outer[0].clone().into());
            equation.checked_translate(&outer[1].coefficient(0), &self.limits)?
        };
        Ok((scalars, equation))
    }

    /// A singular point for people: exactly if it needs no more than a square root.
    pub(super) fn name_of(&self, root: &ComplexBall) -> String {
        const HIGHEST_DEGREE: usize = 60;
        let exactly = || {
            let (scalars, lifted) = self.lifted(&self.singular.0).ok().filter(|(_, p)| p[0].deg() <= HIGHEST_DEGREE)?;
            let mut roots =
                lifted[0].factor().ok()?.into_iter().filter_map(|(factor, _)| scalars.radicals(&factor)).flatten();
            roots.find(|own| own.enclose(root.bits() + 64).is_ok_and(|own| own.is_finite() && own.overlaps(root)))
        };
        let about = || root.to_decimal(9).map_or_else(String::new, |decimal| format!("about {}", decimal.centre()));
        exactly().map_or_else(about, |formula| formula.to_string())
    }
}
