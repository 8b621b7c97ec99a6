//! The variable and the field of constants, and the way between formulas and rational functions over that field.

use crate::closed_form::{Constants, Scalars, at_sample};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Binder, Constant, Formula, Node, shortest};
use crate::ore::{Differential, Operator};
use crate::poly::Polynomial;
use crate::tower::{RationalFunction, Tower, TowerElement};

pub(crate) type Element<K> = TowerElement<K>;
pub(crate) type Poly<K> = Polynomial<Tower<K>>;
pub(crate) type Fraction<K> = RationalFunction<Tower<K>>;
pub(crate) type Ode<K> = Operator<Differential<Tower<K>>>;

/// Polynomials with their exponents.
type Powers<K> = Vec<(Poly<K>, i64)>;

/// Stands for "large": beyond the singular points of most equations.
const FAR: i64 = 100_003;

/// Formulas always show their constants as they are. Only the field knows them by other names.
#[derive(Clone)]
pub(crate) struct Scope<'a, K: Field> {
    constants: Constants<'a, K>,
    pub(crate) variable: &'a str,
    /// A value of the variable at which answers should be real. It only ever chooses between valid forms.
    pub(super) probe: Formula,
    /// The point beside which the probe lies, unless that stands for large values.
    pub(crate) centre: Option<Formula>,
    /// Whether a series that holds everywhere is better than a named function with a branch point.
    pub(crate) prefers_entire: bool,
    /// Whether limits at infinity will be asked for.
    pub(crate) reaches_infinity: bool,
    pub(crate) limits: &'a Limits,
}

/// Whether a constant is negative if its symbols are positive; `None` if that is not evident, or it is not real.
pub(crate) fn is_negative(constant: &Formula) -> Option<bool> {
    if let Some([real, imaginary]) = constant.approximate() {
        return (imaginary.abs() < 1e-9 * real.abs()).then_some(real < 0.0);
    }
    let mut signs = constant.operands().into_iter().map(is_negative);
    match constant.node() {
        Node::Symbol(_) => Some(false),
        Node::Product(_) => signs.try_fold(false, |product, sign| Some(product ^ sign?)),
        Node::Sum(_) => signs.reduce(|a, b| a.filter(|_| a == b)).flatten(),
        Node::Power(_, exponent) if exponent.to_integer().is_some_and(|n| n % 2 == 0) => Some(false),
        Node::Power(base, exponent) => is_negative(base).filter(|sign| !sign || exponent.to_integer().is_some()),
        _ => None,
    }
}

/// Some root of a constant, with the whole powers among its factors taken out.
pub(crate) fn root_of(constant: &Formula, degree: i64) -> Formula {
    let whole = |factor: &Formula| {
        let (base, exponent) = factor.base_and_exponent();
        base.pow(exponent.to_integer().map_or(0, |count| count / degree))
    };
    let outside = Formula::product(constant.factors().iter().map(whole));
    let inside = constant / outside.pow(degree);
    if degree > 2 {
        let powers = inside.factors().iter().map(Formula::base_and_exponent);
        return outside * Formula::product(powers.map(|(base, exponent)| base.pow(exponent / degree)));
    }
    outside * shortest([inside.expand(), inside]).pow(Formula::ratio(1, degree))
}

impl<'a, K: Scalars> Scope<'a, K> {
    pub(crate) fn new(field: &Tower<K>, variable: &'a str, limits: &'a Limits) -> Self {
        Self::over(Constants::new(field, variable, limits), variable, limits)
    }

    pub(crate) fn over(constants: Constants<'a, K>, variable: &'a str, limits: &'a Limits) -> Self {
        Self {
            constants,
            variable,
            probe: FAR.into(),
            centre: None,
            prefers_entire: false,
            reaches_infinity: false,
            limits,
        }
    }

    /// The scope whose answers should be real on one side of a point.
    pub(crate) fn around(self, centre: &Formula, side: i64) -> Self {
        Self { probe: centre + Formula::ratio(side, 1_009), centre: Some(centre.clone()), ..self }
    }

    /// The same field, with another variable.
    pub(super) fn in_variable<'b>(&'b self, variable: &'b str) -> Scope<'b, K> {
        Scope { variable, ..self.clone() }
    }

    /// Whether a function is 0 at the centre.
    pub(crate) fn vanishes_at_centre(&self, f: &Fraction<K>) -> bool {
        let centre = self.centre.as_ref().and_then(|centre| self.element(centre));
        centre.is_some_and(|centre| self.field().is_zero(&f.numerator().evaluate(&centre)))
    }

    pub(crate) fn field(&self) -> &Tower<K> {
        &self.constants.field
    }

    pub(crate) fn algebra(&self) -> Differential<Tower<K>> {
        Differential::new(self.field().clone())
    }

    pub(crate) fn x(&self) -> Formula {
        Formula::symbol(self.variable)
    }

    pub(crate) fn moves(&self, formula: &Formula) -> bool {
        formula.contains(self.variable)
    }

    /// Whether floating point shows that a formula is no constant. That is cheaper than to simplify it.
    pub(super) fn varies(&self, formula: &Formula) -> bool {
        let at = |sevenths: i64| formula.substitute(self.variable, &Formula::ratio(sevenths, 7));
        self.moves(formula) && differs_from_zero(&(at(3) / at(4) - 1))
    }

    /// The constants of the field that are taken for independent without proof.
    pub(crate) fn assumed(&self) -> Vec<Formula> {
        self.constants.assumed()
    }

    /// The scope whose field has the symbols of the formulas. They come before any root, where they are cheap.
    pub(crate) fn with_symbols_of(&self, formulas: &[Formula]) -> Result<Self> {
        let mut larger = self.clone();
        for name in formulas.iter().flat_map(Formula::symbols).filter(|name| name != self.variable) {
            larger.constants.lift(&Formula::symbol(&name))?;
        }
        Ok(larger)
    }

    /// The scope whose field has the constant parts of the formulas.
    pub(crate) fn with_constants_of(&self, formulas: &[Formula]) -> Result<Self> {
        let mut larger = self.clone();
        let mut pending = Vec::from_iter(formulas);
        while let Some(formula) = pending.pop() {
            match formula.node() {
                Node::Number(_) => {}
                // A root with no name could satisfy an equation that the field does not know.
                Node::Bound(..) if !self.moves(formula) => {
                    return Err(Error::unsupported(format!("no field is known that holds {formula}")));
                }
                Node::Bound(..) => {}
                Node::Power(base, exponent) if *base == Constant::E.into() && self.moves(exponent) => {
                    pending.push(exponent);
                }
                _ if self.moves(formula) || formula.any(&|part| matches!(part.node(), Node::Bound(..))) => {
                    pending.extend(formula.operands());
                }
                _ => _ = larger.constants.lift(formula)?,
            }
        }
        Ok(larger)
    }

    pub(crate) fn element(&self, constant: &Formula) -> Option<Element<K>> {
        self.constants.value(constant)
    }

    pub(crate) fn constant(&self, a: &Element<K>) -> Formula {
        let written = [Formula::factored_element(self.field(), a), Formula::element(self.field(), a)];
        shortest(written.map(|formula| self.constants.meanings.restore(&formula)))
    }

    /// A formula in the generators of the field, with the constants that they stand for.
    pub(crate) fn restore(&self, formula: &Formula) -> Formula {
        self.constants.meanings.restore(formula)
    }

    /// A constant in its factors.
    pub(crate) fn factored(&self, a: &Element<K>) -> Formula {
        self.constants.meanings.restore(&Formula::factored_element(self.field(), a))
    }

    pub(crate) fn polynomial_at(&self, p: &Poly<K>, point: &Formula) -> Formula {
        Formula::sum(p.terms().map(|(power, c)| self.constant(c) * point.pow(power as i64)))
    }

    pub(crate) fn polynomial(&self, p: &Poly<K>) -> Formula {
        self.polynomial_at(p, &self.x())
    }

    pub(crate) fn fraction(&self, f: &Fraction<K>) -> Formula {
        self.fraction_times(f, &1.into())
    }

    /// In factors, unless a polynomial is shorter multiplied out.
    pub(super) fn fraction_times(&self, f: &Fraction<K>, factor: &Formula) -> Formula {
        let factored = self.constants.meanings.restore(&Formula::factored(f, &self.x()));
        shortest([factored].into_iter().chain(f.to_polynomial().map(|p| self.polynomial(&p))).map(|form| form * factor))
    }

    /// The same function over this field, which holds that of the `smaller` scope.
    pub(crate) fn embedded(&self, smaller: &Self, p: &Poly<K>) -> Poly<K> {
        if self.field() == smaller.field() {
            return p.clone();
        }
        let embed = |c: &_| self.element(&Formula::element(smaller.field(), c)).expect("the field has only grown");
        p.map(self.field(), embed)
    }

    pub(crate) fn embedded_operator(&self, smaller: &Self, operator: &Ode<K>) -> Ode<K> {
        operator.map(&self.algebra(), |p| self.embedded(smaller, p))
    }

    /// Whether a formula is evidently negative at the probe, for positive parameters.
    pub(crate) fn looks_negative(&self, formula: &Formula) -> bool {
        let sign = |factor: &Formula| match factor.base_and_exponent() {
            (_, exponent) if exponent.to_integer().is_some_and(|n| n % 2 == 0) => Some(false),
            // A factor that changes its sign with the parameters is taken as it stands.
            (base, _) if self.moves(&base) => Some(self.sign_at_probe(factor).unwrap_or(false)),
            _ => is_negative(factor),
        };
        formula.factors().iter().try_fold(false, |product, factor| Some(product ^ sign(factor)?)).unwrap_or(false)
    }

    fn sign_at_probe(&self, formula: &Formula) -> Option<bool> {
        // At the centre itself a term may drop out, as `x` does from `x - a`.
        [&self.probe]
            .into_iter()
            .chain(&self.centre)
            .find_map(|point| is_negative(&formula.substitute(self.variable, point)))
    }

    /// A multiple of the polynomial without fractions that is not negative at the probe.
    pub(crate) fn oriented(&self, p: &Poly<K>) -> Formula {
        let written = self.polynomial(&p.clone().primitive());
        let is_negative = self.sign_at_probe(&written).unwrap_or(false);
        if is_negative { -written } else { written }
    }

    /// The size of a constant that looks negative, and whether it does.
    pub(crate) fn size_and_sign(&self, a: &Element<K>) -> (Formula, bool) {
        let written = self.factored(a);
        if self.looks_negative(&written) { (-written, true) } else { (written, false) }
    }

    /// Some square root of a constant.
    pub(crate) fn square_root(&self, a: &Element<K>) -> Formula {
        match self.size_and_sign(a) {
            (size, true) => root_of(&size, 2) * Constant::I,
            (size, false) => root_of(&size, 2),
        }
    }

    /// A nonzero function as a constant, and powers of polynomials that are not negative at the probe.
    pub(crate) fn oriented_factors(&self, f: &Fraction<K>) -> Result<(Element<K>, Powers<K>)> {
        let (mut rest, mut factors) = (f.clone(), Vec::new());
        for (part, sign) in [(f.numerator(), 1), (f.denominator(), -1)] {
            for (p, count) in part.factor()? {
                let p = p.primitive();
                let p = if self.oriented(&p) == self.polynomial(&p) { p } else { -p };
                rest *= Fraction::from(&p).signed_pow(-sign * count as i64);
                factors.push((p, sign * count as i64));
            }
        }
        Ok((rest.to_constant().expect("all factors are taken out"), factors))
    }

    /// Some square root of a nonzero function or of its negative, whichever looks positive, and whether that is the negative.
    pub(crate) fn real_root(&self, f: &Fraction<K>) -> Result<(Formula, bool)> {
        let (constant, factors) = self.oriented_factors(f)?;
        let (size, is_negative) = self.size_and_sign(&constant);
        let powers = factors.into_iter().map(|(p, count)| (p, Formula::ratio(count, 2))).collect();
        Ok((root_of(&size, 2) * self.powers(powers), is_negative))
    }

    /// A constant multiple of a product of powers. Polynomials with the same exponent are joined where that is shorter.
    pub(crate) fn powers(&self, mut powers: Vec<(Poly<K>, Formula)>) -> Formula {
        let mut factors = Vec::new();
        while let Some((_, exponent)) = powers.first().cloned() {
            let bases: Vec<_> =
                powers.extract_if(.., |(_, own)| *own == exponent).map(|(p, _)| self.oriented(&p)).collect();
            let apart = Formula::product(bases.iter().map(|base| base.pow(&exponent)));
            let joined = (exponent.to_integer().is_none() && bases.len() > 1)
                .then(|| Formula::product(bases).expand().pow(&exponent));
            factors.push(shortest(joined.into_iter().chain([apart])));
        }
        Formula::product(factors)
    }

    /// Whether a formula is proved to be 0.
    pub(crate) fn is_zero(&self, formula: &Formula) -> bool {
        let vanishes = |formula: &Formula| self.linear(formula).is_ok_and(|linear| linear.is_zero());
        formula.is_zero() || vanishes(formula) || formula.as_fraction().is_some_and(|fraction| vanishes(&fraction))
    }

    /// Whether a constant is 0: by a proof if it is, and by floating point if it is not. `None` if neither succeeds.
    pub(crate) fn vanishes(&self, constant: &Formula) -> Option<bool> {
        if let Some(element) = self.element(constant).filter(|_| self.assumed().is_empty()) {
            return Some(self.field().is_zero(&element));
        }
        if self.is_zero(constant) { Some(true) } else { differs_from_zero(constant).then_some(false) }
    }
}

/// Whether floating point shows that a formula is not 0 at some values of its symbols.
pub(crate) fn differs_from_zero(formula: &Formula) -> bool {
    is_clearly_nonzero(&at_sample(formula, &formula.symbols(), &[], 7))
}

/// Whether no sum among the factors cancels in floating point.
fn is_clearly_nonzero(number: &Formula) -> bool {
    let size = |formula: &Formula| formula.approximate().map(|[real, imaginary]| real.hypot(imaginary));
    number.factors().iter().all(|factor| match factor.node() {
        Node::Power(base, _) => is_clearly_nonzero(base),
        Node::Sum(terms) => {
            let all: Option<f64> = terms.iter().map(size).sum();
            let has_quadrature = factor.any(&|part| matches!(part.node(), Node::Bound(Binder::DefiniteIntegral, ..)));
            let accuracy = if has_quadrature { 1e-4 } else { 1e-8 };
            size(factor).zip(all).is_some_and(|(left, all)| left > accuracy * all)
        }
        Node::Number(_) => !factor.is_zero(),
        // The error of an argument passes to the value.
        _ => {
            let arguments: Option<f64> = factor.operands().into_iter().map(|operand| size(operand).or(Some(0.0))).sum();
            size(factor).zip(arguments).is_some_and(|(own, arguments)| own > 1e-10 * (1.0 + arguments))
        }
    })
}
