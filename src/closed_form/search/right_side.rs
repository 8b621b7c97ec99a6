//! Reading a formula as a d'Alembertian sequence.
//!
//! Each function is recognised by the recurrence that it satisfies, and then scaled to its exact value at one index.

use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::closed_form::terms::{Lattice, Nested, Scalars, Term, Traces};
use crate::control::Limit;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Binder, Evaluator, Formula, Function, Node, fresh_name};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::{Extension, RationalFunction};

/// A sequence with a longer period is not taken apart into roots of unity.
const LONGEST_PERIOD: usize = 60;
/// Nor is a product with more factors multiplied out.
const MOST_FACTORS: i64 = 60;

pub(crate) struct Reader<'a, K: Field> {
    lattice: &'a Lattice<K>,
    variable: &'a str,
    evaluator: Evaluator<K>,
    /// The formulas read so far equal their sequences from this index on, wherever those have no pole.
    valid_from: std::cell::Cell<i64>,
}

/// Leaves the function with `Ok(None)` if the formula is not of the kind.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}

impl<'a, K: Scalars> Reader<'a, K> {
    pub(crate) fn new(lattice: &'a Lattice<K>, variable: &'a str) -> Self {
        Self { lattice, variable, evaluator: Evaluator::new(lattice.field(), &lattice.limits), valid_from: 0.into() }
    }

    pub(crate) fn valid_from(&self) -> i64 {
        self.valid_from.get()
    }

    fn field(&self) -> &K {
        self.lattice.field()
    }

    fn require_index(&self, n: i64) -> Result<()> {
        self.lattice.limits.check(Limit::Gap, n.max(0), "the distance to the last singular index")?;
        self.valid_from.set(n.max(self.valid_from()));
        Ok(())
    }

    /// The value at an index, if it exists and lies in the field.
    fn value(&self, formula: &Formula, n: i64) -> Result<Option<K::Element>> {
        match self.evaluator.at(formula, self.variable, n) {
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Undefined) => Ok(None),
            value => value.map(Some),
        }
    }

    fn constant(&self, formula: &Formula) -> Result<Option<K::Element>> {
        match (!formula.contains(self.variable)).then(|| self.evaluator.value(formula)) {
            Some(Err(error)) if error.kind() == ErrorKind::Unsupported => Ok(None),
            value => value.transpose(),
        }
    }

    /// The slope and the offset of `integer·n + constant`. Notes from where on an integer of that form keeps its sign.
    fn affine(&self, formula: &Formula) -> Result<Option<(i64, K::Element)>> {
        let [slope, offset] = some!(formula.linear_in(self.variable));
        let slope = some!(slope.to_integer());
        self.lattice.limits.check(Limit::Order, slope.unsigned_abs(), "the slope of an argument")?;
        if let Some(offset) = offset.to_integer().filter(|_| slope != 0) {
            self.require_index(if slope > 0 { Integer::div_ceil(&-offset, &slope) } else { offset / -slope + 1 })?;
        }
        Ok(self.constant(&offset)?.map(|offset| (slope, offset)))
    }

    /// The sequence of a formula in the variable and the field's generators; `None` if it is not seen to be one.
    pub(crate) fn read(&self, formula: &Formula) -> Result<Option<Traces<K>>> {
        let k = self.field();
        if !formula.contains(self.variable) {
            return Ok(self.constant(formula)?.map(|value| Traces::constant(self.lattice, value)));
        }
        match formula.node() {
            Node::Symbol(_) if self.lattice.q().is_some() => self.running_sum(formula, &1.into()),
            Node::Symbol(_) => Ok(Some(Traces::rational(self.lattice, &RationalFunction::x(k)))),
            Node::Sum(terms) => {
                let mut sum = Traces::zero(self.lattice);
                for term in terms {
                    sum.add(some!(self.read(term)?));
                }
                Ok(Some(sum))
            }
            Node::Product(factors) => {
                let mut product = Traces::constant(self.lattice, k.one());
                for factor in factors {
                    product = product.times(&some!(self.read(factor)?))?;
                }
                Ok(Some(product))
            }
            Node::Power(base, exponent) => match exponent.to_integer() {
                Some(exponent) => self.power(base, exponent),
                None => self.exponential(formula, base, exponent),
            },
            Node::Call(function, arguments) => self.call(formula, function, arguments),
            Node::Bound(binder, index, operands) => match &operands[..] {
                [body, first, last] if !first.contains(self.variable) => {
                    self.range(formula, *binder, index, body, [first, last])
                }
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// The rational function of the lattice's point that a formula is wherever it has a value, from `first` on.
    pub(crate) fn rational_throughout(&self, formula: &Formula, first: i64) -> Result<Option<RationalFunction<K>>> {
        let is_late = |part: &Formula| match part.node() {
            Node::Power(base, _) => base.is_zero(),
            Node::Call(Function::Binomial | Function::Rising, arguments) => arguments[1].to_integer().is_none(),
            Node::Call(..) | Node::Bound(..) => true,
            _ => false,
        };
        let function = some!(self.rational(formula)?);
        // Such parts may agree with the function only from some index on.
        for n in (first.min(0)..self.valid_from()).filter(|_| formula.any(&is_late)) {
            if self.value(formula, n)?.is_some_and(|value| function.evaluate(&self.lattice.point(n)) != Some(value)) {
                return Ok(None);
            }
        }
        Ok(Some(function))
    }

    /// The rational function that a formula is from some index on.
    fn rational(&self, formula: &Formula) -> Result<Option<RationalFunction<K>>> {
        let sequence = some!(self.read(formula)?);
        if sequence.pieces.is_empty() {
            return Ok(Some(RationalFunction::zero(self.field())));
        }
        let term = some!(sequence.to_term().filter(|term| term.is_rational()));
        Ok(Some(term.rational.map(|p| p.map(self.field(), |c| c.coefficient(0)))))
    }

    fn power(&self, base: &Formula, exponent: i64) -> Result<Option<Traces<K>>> {
        // The reciprocal of a factorial of falling integers ends in zeros, though the factorial has no value there.
        if let Node::Call(Function::Factorial, arguments) = base.node()
            && exponent < 0
            && let Some((..0, offset)) = self.affine(&arguments[0])?
            && self.field().to_integer(&offset).is_some()
        {
            return Ok(Some(Traces::zero(self.lattice)));
        }
        let mut base = some!(self.read(base)?);
        if exponent < 0 && base.pieces.is_empty() {
            return Err(Error::division_by_zero());
        }
        if exponent < 0 {
            let term = some!(base.to_term());
            let ground = Traces::ground(self.lattice);
            self.require_index(ground.past_zeros(term.rational.numerator(), 0)?)?;
            base = Traces::of(self.lattice, Nested::of(&ground, term.inverse(&ground)?, &[]));
        }
        self.lattice.limits.check(Limit::Order, exponent.unsigned_abs(), "the exponent")?;
        let one = Ok(Traces::constant(self.lattice, self.field().one()));
        let times = |a: &Result<Traces<K>>, b: &Result<Traces<K>>| a.clone()?.times(&b.clone()?);
        crate::field::generic::power(one, &Ok(base), exponent.unsigned_abs(), times).map(Some)
    }

    /// The term with this ratio that the formula is.
    fn with_ratio(&self, formula: &Formula, ratio: &RationalFunction<K>) -> Result<Option<Traces<K>>> {
        let ground = Traces::ground(self.lattice);
        self.require_index(self.lattice.past_zeros(&(ratio.numerator() * ratio.denominator()), 0)?)?;
        let term = Term::with_ratio(&ground, &ratio.map(|p| ground.field().embed_polynomial(p)))?;
        let sequence = Traces::of(self.lattice, Nested::of(&ground, term, &[]));
        self.require_index(sequence.regular_from()?)?;
        let n = self.valid_from();
        let factor = some!(self.field().div(&some!(self.value(formula, n)?), &sequence.values(n..n + 1)[0]));
        Ok(Some(sequence.scaled(&RationalFunction::constant(self.field(), factor))))
    }

    /// The sequence with this backward difference that the formula is.
    fn running_sum(&self, formula: &Formula, difference: &Formula) -> Result<Option<Traces<K>>> {
        let difference = some!(self.read(difference)?);
        let mut sum = difference.try_map(&Nested::sum)?;
        self.require_index(sum.regular_from()?.max(difference.regular_from()?))?;
        let n = self.valid_from();
        let missing = self.field().sub(&some!(self.value(formula, n)?), &sum.values(n..n + 1)[0]);
        sum.add(Traces::constant(self.lattice, missing));
        Ok(Some(sum))
    }

    fn exponential(&self, formula: &Formula, base: &Formula, exponent: &Formula) -> Result<Option<Traces<K>>> {
        let value = some!(self.constant(base)?);
        if self.field().is_zero(&value) {
            let (slope, _) = some!(self.affine(&(exponent - 1))?);
            return Ok((slope > 0).then(|| Traces::zero(self.lattice)));
        }
        if self.field().is_one(&self.field().neg(&value)) && exponent.linear_in(self.variable).is_none() {
            return self.periodic(formula, 2 * some!(self.period(exponent)));
        }
        let step = (exponent.shift(self.variable, 1) - exponent).expand();
        if step.linear_in(self.variable).is_none_or(|parts| parts.iter().any(|part| part.to_integer().is_none())) {
            return Ok(None);
        }
        self.with_ratio(formula, &some!(self.rational(&base.pow(step))?))
    }

    /// The common denominator of a polynomial with rational coefficients, which is a period of it modulo 1.
    fn period(&self, polynomial: &Formula) -> Option<usize> {
        let denominator = |term: &Formula| {
            let (number, monomial) = term.split_number();
            let (base, exponent) = monomial.base_and_exponent();
            let is_power =
                monomial.is_one() || (base == Formula::symbol(self.variable) && exponent.to_integer() > Some(0));
            number.denom().to_usize().filter(|denominator| is_power && *denominator <= LONGEST_PERIOD)
        };
        polynomial.expand().terms().iter().try_fold(1, |period: usize, term| Some(period.lcm(&denominator(term)?)))
    }

    /// The solution of a recurrence with constant coefficients and distinct roots that the formula is. The weight of a
    /// root `α` is `Σ cᵢ·u(i)/χ'(α)`, where the `cᵢ` are the coefficients of `χ/(t - α)`.
    fn with_characteristic(&self, formula: &Formula, characteristic: &Polynomial<K>) -> Result<Option<Traces<K>>> {
        let ground = Extension::trivial(self.field());
        let mut first = Vec::new();
        let mut sum = Traces::zero(self.lattice);
        for n in 0..characteristic.deg() as i64 {
            first.push(some!(self.value(formula, n)?));
        }
        for (p, _) in characteristic.factor()? {
            let field = if p.deg() == 1 { ground.clone() } else { ground.sibling(&p) };
            let root = Polynomial::x(self.field()).remainder(&p);
            let lattice = self.lattice.extend(&field);
            let others = field.embed_polynomial(characteristic).quotient(&Polynomial::with_root(&field, &root));
            let parts = others.coefficients().iter().zip(&first).map(|(c, value)| c.scale(value));
            let weight = some!(field.div(&Polynomial::sum(self.field(), parts), &others.evaluate(&root)));
            let power = Term::with_ratio(&lattice, &RationalFunction::constant(&field, root))?;
            sum.push(Nested::of(&lattice, power, &[]).scaled(&RationalFunction::constant(&field, weight)));
        }
        Ok(Some(sum))
    }

    fn periodic(&self, formula: &Formula, period: usize) -> Result<Option<Traces<K>>> {
        if period > LONGEST_PERIOD {
            return Ok(None);
        }
        self.with_characteristic(formula, &(Polynomial::monomial(self.field(), self.field().one(), period) - 1))
    }

    /// A function of `slope·n + offset` whose steps by 1 have the characteristic polynomial `t² - trace·t + norm`.
    fn second_order(
        &self,
        formula: &Formula,
        index: &Formula,
        trace: K::Element,
        norm: i64,
    ) -> Result<Option<Traces<K>>> {
        let k = self.field();
        let slope = some!(some!(index.linear_in(self.variable))[0].to_integer());
        let steps = self.lattice.limits.check(Limit::Order, slope.unsigned_abs(), "the slope of an argument")?;
        let single = Polynomial::new(k, vec![k.integer(norm), k.neg(&trace), k.one()]);
        let trace = crate::poly::newton::power_sums(&single, steps + 1).swap_remove(steps);
        let trace = if slope < 0 { k.mul(&trace, &k.pow(&k.integer(norm), steps as u64)) } else { trace };
        let characteristic = Polynomial::new(k, vec![k.pow(&k.integer(norm), steps as u64), k.neg(&trace), k.one()]);
        if !characteristic.gcd(&characteristic.derivative()).is_constant() {
            let root = Formula::element(k, &trace) / 2;
            let [first, second] =
                [some!(self.value(formula, 0)?), some!(self.value(formula, 1)?)].map(|a| Formula::element(k, &a));
            let n = Formula::symbol(self.variable);
            return self.read(&(((second / &root - &first) * &n + first) * root.pow(n)));
        }
        self.with_characteristic(formula, &characteristic)
    }

    fn call(&self, formula: &Formula, function: &Function, arguments: &[Formula]) -> Result<Option<Traces<K>>> {
        let k = self.field();
        let index = || fresh_name(&["k"], &|name| formula.contains(name));
        match (function, arguments) {
            (Function::QBinomial, [top, count, q]) => {
                let count = some!(count.to_integer().filter(|count| (0..=MOST_FACTORS).contains(count)));
                some!(self.affine(top)?.filter(|(slope, _)| *slope > 0));
                self.read(&Formula::product((0..count).map(|i| (q.pow(top - i) - 1) / (q.pow(i + 1) - 1))))
            }
            (Function::Harmonic, [last, order]) => {
                let body = Formula::symbol(&index()).pow(-order);
                self.range(formula, Binder::Sum, &index(), &body, [&1.into(), last])
            }
            (Function::QPochhammer, [a, q, count]) => {
                let body = -(a * q.pow(Formula::symbol(&index()))) + 1;
                self.range(formula, Binder::Product, &index(), &body, [&0.into(), &(count - 1)])
            }
            (Function::Fibonacci | Function::Lucas, [n]) => self.second_order(formula, n, k.one(), -1),
            (Function::ChebyshevT | Function::ChebyshevU, [n, x]) => {
                self.second_order(formula, n, some!(self.constant(&(x * 2))?), 1)
            }
            (Function::Mod, [a, b]) if b.to_number().is_some() => self.periodic(formula, some!(self.period(&(a / b)))),
            (Function::Floor | Function::Ceiling, [x]) => {
                let mut rounded = some!(self.periodic(&(formula - x), some!(self.period(x)))?);
                rounded.add(some!(self.read(x)?));
                Ok(Some(rounded))
            }
            _ => self.with_ratio(formula, &some!(self.gamma_ratio(formula)?)),
        }
    }

    /// The ratio of a hypergeometric term, whose values need not lie in the field.
    pub(crate) fn ratio(&self, term: &Formula) -> Result<Option<RationalFunction<K>>> {
        let k = self.field();
        let mut ratio = RationalFunction::one(self.field());
        for factor in term.factors() {
            let (base, exponent) = factor.base_and_exponent();
            ratio *= match self.read(factor)? {
                Some(sequence) => {
                    let own = some!(sequence.to_term()).ratio(&Traces::ground(self.lattice));
                    own.map(|p| p.map(k, |c| c.coefficient(0)))
                }
                None => some!(self.gamma_ratio(&base)?)
                    .signed_pow(some!(exponent.to_integer().filter(|e| e.abs() <= MOST_FACTORS))),
            };
        }
        Ok(Some(ratio))
    }

    /// The ratio of a call that is a product of powers of Γ functions.
    fn gamma_ratio(&self, call: &Formula) -> Result<Option<RationalFunction<K>>> {
        let Node::Call(function, arguments) = call.node() else { return Ok(None) };
        let gammas = match (function, &arguments[..]) {
            _ if self.lattice.q().is_some() => return Ok(None),
            (Function::Factorial, [a]) => vec![(a + 1, 1)],
            (Function::Gamma, [a]) => vec![(a.clone(), 1)],
            (Function::Binomial, [a, b]) => vec![(a + 1, 1), (b + 1, -1), (a - b + 1, -1)],
            (Function::Rising, [a, count]) => vec![(a + count, 1), (a.clone(), -1)],
            _ => return Ok(None),
        };
        let k = self.field();
        let mut ratio = RationalFunction::one(k);
        for (argument, exponent) in &gammas {
            let (slope, offset) = some!(self.affine(&(argument - 1))?);
            let factor = |i: i64| Polynomial::new(k, vec![k.add(&offset, &k.integer(i + 1)), k.integer(slope)]);
            let product = Polynomial::product(k, (slope.min(0)..slope.max(0)).map(factor));
            ratio *= RationalFunction::from(product).signed_pow(exponent * slope.signum());
        }
        Ok(Some(ratio))
    }

    /// A sum or product whose last index rises with the variable.
    fn range(
        &self,
        formula: &Formula,
        binder: Binder,
        index: &str,
        body: &Formula,
        [first, last]: [&Formula; 2],
    ) -> Result<Option<Traces<K>>> {
        let (slope, _) = some!(self.affine(&(last - first + 1))?);
        if slope <= 0 || (index != self.variable && body.contains(self.variable)) {
            return Ok(None);
        }
        let at = |offset: i64| body.substitute(index, &(last + offset));
        match binder {
            Binder::Sum => self.running_sum(formula, &Formula::sum((1 - slope..=0).map(at))),
            _ => match self.rational(&Formula::product((1..=slope).map(at)))? {
                Some(ratio) if !ratio.is_zero() => self.with_ratio(formula, &ratio),
                _ => Ok(None),
            },
        }
    }
}
