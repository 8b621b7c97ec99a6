//! From a formula to a rational function or to terms in two variables.

use std::cell::RefCell;

use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{One, ToPrimitive, Zero};

use super::gamma::Gamma;
use super::lines::small;
use super::plane::Plane;
use super::term::{Factor, Power, Term};
use crate::calculus::{Element, Fraction};
use crate::closed_form::{Constants, Scalars};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function, Node, rational};

/// A product with more terms is not multiplied out.
const MOST_TERMS: usize = 200;
/// Nor is a binomial or a Pochhammer symbol of a greater fixed length.
const MOST_FACTORS: i64 = 200;

pub(crate) struct Reader<'a, K: Field> {
    pub(super) plane: &'a Plane<K>,
    constants: &'a Constants<'a, K>,
    /// A constant that was needed, and that the field lacks.
    missing: RefCell<Option<Formula>>,
}

/// Reads over the constants, which grow until they hold all that is needed.
pub(crate) fn read_growing<K: Scalars, T>(
    constants: &mut Constants<'_, K>,
    names: [&str; 2],
    q: Option<&Formula>,
    limits: &Limits,
    read: &dyn Fn(&Reader<'_, K>) -> Result<T>,
) -> Result<(Plane<K>, T)> {
    q.map(|q| constants.lift(q)).transpose()?;
    loop {
        let plane = Plane::new(&constants.field, names, q.and_then(|q| constants.value(q)), limits)?;
        let reader = Reader::new(&plane, constants);
        let outcome = read(&reader);
        let Some(missing) = reader.missing.into_inner().filter(|_| outcome.is_err()) else {
            return outcome.map(|value| (plane, value));
        };
        constants.lift(&missing)?;
        if constants.value(&missing).is_none() {
            return outcome.map(|value| (plane, value));
        }
    }
}

impl<'a, K: Scalars> Reader<'a, K> {
    pub(crate) fn new(plane: &'a Plane<K>, constants: &'a Constants<'a, K>) -> Self {
        Self { plane, constants, missing: RefCell::default() }
    }

    pub(super) fn shown(&self, formula: &Formula) -> Formula {
        self.constants.meanings.restore(formula)
    }

    pub(super) fn not_hypergeometric(&self, part: &Formula) -> Error {
        let names = [&self.plane.outer, &self.plane.inner].map(String::as_str);
        let names: Vec<_> = names.into_iter().filter(|name| part.contains(name)).collect();
        Error::unsupported(format!("{} is not read as hypergeometric in {}", self.shown(part), names.join(" and ")))
    }

    fn constant(&self, formula: &Formula) -> Result<Element<K>> {
        if formula.is_undefined() {
            return Err(Error::division_by_zero());
        }
        self.constants.value(formula).ok_or_else(|| {
            self.missing.replace(Some(formula.clone()));
            Error::unsupported(format!("no field is known that holds {}", self.shown(formula)))
        })
    }

    /// As a function of the two points.
    pub(super) fn rational(&self, formula: &Formula) -> Result<Option<Fraction<K>>> {
        let (plane, k) = (self.plane, &self.plane.field);
        let leaf = |part: &Formula| match part.node() {
            _ if !plane.moves(part) => Ok(Some(Fraction::constant(k, plane.embed(&self.constant(part)?)))),
            Node::Symbol(_) if plane.lattice.q().is_some() => Ok(None),
            Node::Symbol(name) if *name == plane.inner => Ok(Some(Fraction::x(k))),
            Node::Symbol(_) => Ok(Some(Fraction::constant(k, plane.element(&plane.point(1, 0))))),
            Node::Power(base, exponent) if plane.lattice.q().is_some() && !plane.moves(base) => {
                self.power(base, exponent)?.map_or(Ok(None), |term| term.to_rational(plane))
            }
            Node::Call(Function::Binomial | Function::Rising, z) | Node::Call(Function::QPochhammer, z)
                if z[z.len() - 1].to_integer().is_some_and(|count| (0..=MOST_FACTORS).contains(&count)) =>
            {
                part.written_out().map_or(Ok(None), |product| self.rational(&product))
            }
            _ => Ok(None),
        };
        let without_inner = |part: &Formula| rational(k, part, &plane.outer, &leaf, plane.limits());
        let part = |part: &Formula| if part.contains(&plane.inner) { leaf(part) } else { without_inner(part) };
        rational(k, formula, &plane.inner, &part, plane.limits())
    }

    /// The formula as a sum of terms, of which none is 0.
    pub(crate) fn terms(&self, formula: &Formula) -> Result<Vec<Term<K>>> {
        let one = || vec![Term::from(Fraction::one(&self.plane.field))];
        if let Some(f) = self.rational(formula)? {
            return Ok(collected([f.into()]));
        }
        match formula.node() {
            Node::Sum(parts) => {
                Ok(collected(parts.iter().map(|part| self.terms(part)).collect::<Result<Vec<_>>>()?.concat()))
            }
            Node::Product(parts) => {
                parts.iter().try_fold(one(), |product, part| multiplied(&product, &self.terms(part)?))
            }
            Node::Power(base, exponent) if let Some(count) = exponent.to_integer() => {
                let size = self.plane.limits().check(Limit::Order, count.unsigned_abs(), "the exponent")?;
                match &self.terms(base)?[..] {
                    [] if count < 0 => Err(Error::division_by_zero()),
                    [only] => Ok(vec![only.pow(count)]),
                    _ if count < 0 => Err(self.not_hypergeometric(formula)),
                    terms => (0..size).try_fold(one(), |power, _| multiplied(&power, terms)),
                }
            }
            _ => Ok(vec![self.single(formula)?.ok_or_else(|| self.not_hypergeometric(formula))?]),
        }
    }

    fn single(&self, formula: &Formula) -> Result<Option<Term<K>>> {
        match formula.node() {
            Node::Power(base, exponent) if !self.plane.moves(base) => self.power(base, exponent),
            Node::Call(function, arguments) => Ok(self
                .factor(function, arguments)?
                .map(|factor| Term { factors: vec![(factor, 1)], ..Fraction::one(&self.plane.field).into() })),
            _ => Ok(None),
        }
    }

    /// A power of a constant, with a base of its own for each constant in the exponent.
    fn power(&self, base: &Formula, exponent: &Formula) -> Result<Option<Term<K>>> {
        let plane = self.plane;
        let (moving, fixed): (Vec<_>, Vec<_>) =
            exponent.expand().terms().iter().cloned().partition(|own| plane.moves(own));
        if base.is_zero() {
            return Ok(None);
        }
        let mut polynomials: Vec<[Formula; 2]> = Vec::new();
        for term in moving {
            let is_constant = |factor: &&Formula| !plane.moves(factor) && factor.to_number().is_none();
            let unit = Formula::product(term.factors().iter().filter(is_constant).cloned());
            match polynomials.iter_mut().find(|[own, _]| *own == unit) {
                Some([_, sum]) => *sum = &*sum + term / unit,
                None => polynomials.push([unit.clone(), term / unit]),
            }
        }
        let scale = plane.embed(&self.constant(&base.principal_power(&Formula::sum(fixed)))?);
        let mut term = Term::from(Fraction::constant(&plane.field, scale));
        for [unit, polynomial] in polynomials {
            let Some(denominator) = self.denominator_of_values(&polynomial) else { return Ok(None) };
            let base = self.constant(&base.principal_power(&(unit / denominator)))?;
            let powers = vec![Power { base, exponent: polynomial * denominator }];
            term = term.times(&Term { powers, ..Fraction::one(&plane.field).into() });
        }
        Ok(Some(term))
    }

    /// The common denominator of the values of a polynomial of at most the second degree in each variable.
    fn denominator_of_values(&self, polynomial: &Formula) -> Option<i64> {
        let is_low = |factor: &Formula| {
            let (base, exponent) = factor.base_and_exponent();
            factor.to_number().is_some()
                || (matches!(base.node(), Node::Symbol(_)) && matches!(exponent.to_integer(), Some(1 | 2)))
        };
        polynomial.terms().iter().flat_map(Formula::factors).all(is_low).then_some(())?;
        (0..9).try_fold(1, |all: i64, point: i64| {
            let value = polynomial.at(&self.plane.outer, point / 3).at(&self.plane.inner, point % 3);
            Some(all.lcm(&value.to_number()?.denom().to_i32()?.into())).filter(|all| *all <= i64::from(i32::MAX))
        })
    }

    fn factor(&self, function: &Function, arguments: &[Formula]) -> Result<Option<Factor<K>>> {
        let gammas = match (function, arguments, self.plane.lattice.q()) {
            (Function::Factorial, [z], None) => vec![self.gamma(&(z + 1))],
            (Function::Gamma, [z], None) => vec![self.gamma(z)],
            (Function::Rising, [a, count], None) => vec![self.gamma(&(a + count)), self.gamma(a)],
            (Function::Binomial, [a, b], None) => [a + 1, b + 1, a - b + 1].iter().map(|z| self.gamma(z)).collect(),
            (Function::QPochhammer, [a, p, count], Some(_)) if !count.is_infinite() => {
                vec![self.q_gamma(&(p.integer_power(count) * a), p), self.q_gamma(a, p)]
            }
            (Function::QBinomial, [a, b, p], Some(_)) => {
                [a + 1, b + 1, a - b + 1].iter().map(|z| self.q_gamma(&p.integer_power(z), p)).collect()
            }
            _ => return Ok(None),
        };
        let is_binomial = matches!(function, Function::Binomial | Function::QBinomial);
        let gammas = gammas.into_iter().collect::<Result<Option<Vec<_>>>>()?;
        Ok(gammas.map(|mut below| Factor { above: below.remove(0), below, is_binomial }))
    }

    fn slope(&self, slope: &Formula) -> Result<Option<Rational64>> {
        let Some(slope) = slope.to_number().map(small).transpose()? else { return Ok(None) };
        self.plane.limits().check(Limit::Order, slope.numer().abs().max(*slope.denom()), "the slope of an argument")?;
        Ok(Some(slope))
    }

    fn gamma(&self, z: &Formula) -> Result<Option<Gamma<K>>> {
        let Some([k, rest]) = z.linear_in(&self.plane.inner) else { return Ok(None) };
        let Some([n, offset]) = rest.linear_in(&self.plane.outer) else { return Ok(None) };
        let Some((n, k)) = self.slope(&n)?.zip(self.slope(&k)?) else { return Ok(None) };
        Ok(Some(Gamma { base: 1, n, k, offset: self.constant(&offset)? }))
    }

    /// For a monomial `w`, and a base `p` that is a power of q.
    fn q_gamma(&self, w: &Formula, p: &Formula) -> Result<Option<Gamma<K>>> {
        let plane = self.plane;
        let Some(w) = self.rational(w)?.filter(|_| !plane.moves(p)) else { return Ok(None) };
        let Some((scale, k)) = monomial(&w) else { return Ok(None) };
        let Some((offset, n)) = monomial(&plane.function(&scale)) else { return Ok(None) };
        let (zero, base) = (Rational64::zero(), self.constant(p)?);
        let power = Gamma { base: 1, n: zero, k: zero, offset: base }.position(plane)?.filter(|power| !power.is_zero());
        let Some(base) = power.filter(|power| power.denom().is_one()).map(|power| power.to_integer()) else {
            return Ok(None);
        };
        let [n, k] = [n, k].map(|degree| self.slope(&Formula::ratio(degree, base)));
        Ok(n?.zip(k?).map(|(n, k)| Gamma { base, n, k, offset }))
    }
}

/// The coefficient and the degree.
fn monomial<K: Scalars>(f: &Fraction<K>) -> Option<(Element<K>, i64)> {
    let [above, below] = [f.numerator(), f.denominator()];
    (above.terms().count() == 1 && below.terms().count() == 1).then(|| {
        let scale = f.field().quotient(&above.leading_coefficient(), &below.leading_coefficient());
        (scale, above.deg() as i64 - below.deg() as i64)
    })
}

/// With the terms added up that differ in their rational functions alone.
fn collected<K: Scalars>(terms: impl IntoIterator<Item = Term<K>>) -> Vec<Term<K>> {
    let mut all: Vec<Term<K>> = Vec::new();
    for term in terms {
        match all.iter_mut().find(|own| own.has_factors_of(&term)) {
            Some(own) => own.rational += term.rational,
            None => all.push(term),
        }
    }
    all.retain(|term| !term.rational.is_zero());
    all
}

fn multiplied<K: Scalars>(left: &[Term<K>], right: &[Term<K>]) -> Result<Vec<Term<K>>> {
    if left.len() * right.len() > MOST_TERMS {
        return Err(Error::unsupported(format!("multiplied out, this exceeds the fixed limit of {MOST_TERMS} terms")));
    }
    Ok(collected(left.iter().flat_map(|a| right.iter().map(|b| a.times(b)))))
}
