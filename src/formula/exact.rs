//! The exact value of a formula in a field.

use std::cell::RefCell;
use std::collections::HashMap;

use num_rational::BigRational;

use super::{Binder, Formula, Function, Node, calls, three_term};
use crate::control::{Limit, Limits, checkpoint, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::poly::IntegerRoots;
use crate::poly::roots::{RationalElements, to_index};
use crate::rationals::Rationals;

/// Evaluates formulas in a field, whose [generators](Field::generators) are the values of the symbols.
///
/// It keeps the partial sums and products that it meets, so that a sequence is cheap to evaluate index by index. The
/// reciprocal of the pole of a factorial or a Pochhammer symbol is 0.
///
/// # Example: evaluate a sum with a parameter
///
/// ```
/// use indicial::formula::{Evaluator, Formula};
/// use indicial::prelude::*;
///
/// let k = RationalFunctions::new(Rationals, "a");
/// let formula: Formula = "Sum(a^k/factorial(k), (k, 0, n))".parse()?;
/// let value = Evaluator::new(&k, &Limits::default()).at(&formula, "n", 2)?;
/// assert_eq!(k.format(&value), "1/2*a^2 + a + 1");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluator<K: Field> {
    field: K,
    limits: Limits,
    symbols: Vec<(String, K::Element)>,
    anchors: Vec<Anchor>,
    /// The values for 0, 1, 2, … terms.
    partial: RefCell<HashMap<OpenRange, Vec<K::Element>>>,
}

/// A call of a function of three terms, and formulas for its value and for that at the next index.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Anchor {
    pub(crate) function: Function,
    pub(crate) arguments: Vec<Formula>,
    pub(crate) values: [Formula; 2],
}

/// A sum or product without its last index.
type OpenRange = (Binder, String, Formula, i64);

/// The integers that names stand for, the innermost last.
type Indices<'a> = [(&'a str, i64)];

/// The value of a polynomial in the indices. That is the usual argument, and needs no arithmetic in the field.
fn plain_number(formula: &Formula, indices: &Indices<'_>) -> Option<BigRational> {
    let mut operands = formula.operands().into_iter().map(|operand| plain_number(operand, indices));
    match formula.node() {
        Node::Number(value) => Some(value.clone()),
        Node::Symbol(name) => indices.iter().rfind(|(index, _)| index == name).map(|(_, n)| Rationals.integer(*n)),
        Node::Sum(_) => operands.try_fold(Rationals.zero(), |sum, term| Some(Rationals.add(&sum, &term?))),
        Node::Product(_) => {
            operands.try_fold(Rationals.one(), |product, factor| Some(Rationals.mul(&product, &factor?)))
        }
        _ => None,
    }
}

fn outside_the_field(formula: &Formula) -> Error {
    Error::unsupported(format!("{formula} has no exact value in this field"))
}

impl<K: IntegerRoots> Evaluator<K> {
    /// An evaluator in `field`.
    pub fn new(field: &K, limits: &Limits) -> Self {
        let (symbols, anchors) = (field.generators(), Vec::new());
        Self { field: field.clone(), limits: limits.clone(), symbols, anchors, partial: RefCell::default() }
    }

    /// The value of a formula.
    ///
    /// # Errors
    /// [`Undefined`](crate::ErrorKind::Undefined) at a pole, [`Unsupported`](crate::ErrorKind::Unsupported) if a part
    /// is not seen to lie in the field, or a limit.
    pub fn value(&self, formula: &Formula) -> Result<K::Element> {
        self.with(formula, &[])
    }

    /// The value of a formula where the `variable` is `n`.
    ///
    /// # Errors
    /// As for [`value`](Self::value).
    pub fn at(&self, formula: &Formula, variable: &str, n: i64) -> Result<K::Element> {
        self.with(formula, &[(variable, n)])
    }

    fn with(&self, formula: &Formula, indices: &Indices<'_>) -> Result<K::Element> {
        checkpoint();
        let k = &self.field;
        if let Some(number) = plain_number(formula, indices) {
            return Ok(k.embed_rational(&number));
        }
        let mut operands = formula.operands().into_iter().map(|operand| self.with(operand, indices));
        match formula.node() {
            Node::Symbol(name) if let Some((_, value)) = self.symbols.iter().find(|(own, _)| own == name) => {
                Ok(value.clone())
            }
            Node::Sum(_) => operands.try_fold(k.zero(), |sum, term| Ok(k.add(&sum, &term?))),
            Node::Product(_) => operands.try_fold(k.one(), |product, factor| Ok(k.mul(&product, &factor?))),
            Node::Power(base, exponent) => self.power(base, self.integer(exponent, indices)?, indices),
            Node::Call(function, arguments) => {
                self.call(function, arguments, indices)?.ok_or_else(|| outside_the_field(formula))
            }
            Node::Bound(binder @ (Binder::Sum | Binder::Product), index, operands) => {
                let first = self.integer(&operands[1], indices)?;
                let last = self.integer(&operands[2], indices)?;
                self.range(*binder, index, &operands[0], [first, last], indices)
            }
            Node::Constant(super::Constant::Pole | super::Constant::Undefined) => Err(Error::division_by_zero()),
            _ => Err(outside_the_field(formula)),
        }
    }

    fn number(&self, formula: &Formula, indices: &Indices<'_>) -> Result<BigRational> {
        match plain_number(formula, indices) {
            Some(number) => Ok(number),
            None => self.field.to_rational(&self.with(formula, indices)?).ok_or_else(|| outside_the_field(formula)),
        }
    }

    fn integer(&self, formula: &Formula, indices: &Indices<'_>) -> Result<i64> {
        let number = self.number(formula, indices)?;
        if number.is_integer() { to_index(number.numer()) } else { Err(outside_the_field(formula)) }
    }

    /// Whether a factorial or a Pochhammer symbol has a pole. With a negative length it is the reciprocal of a product.
    fn is_pole(&self, call: &Formula, indices: &Indices<'_>) -> Result<bool> {
        let Node::Call(
            function @ (Function::Factorial | Function::Gamma | Function::Rising | Function::QPochhammer),
            z,
        ) = call.node()
        else {
            return Ok(false);
        };
        let count = self.integer(&z[z.len() - 1], indices)? - i64::from(*function == Function::Gamma);
        let reciprocal = match (function, &z[..]) {
            _ if count >= 0 => return Ok(false),
            (Function::Rising, [a, _]) => Function::Rising.unevaluated([a + count, (-count).into()]),
            (Function::QPochhammer, [a, q, _]) => {
                Function::QPochhammer.unevaluated([a * q.pow(count), q.clone(), (-count).into()])
            }
            _ => return Ok(true),
        };
        Ok(self.field.is_zero(&self.with(&reciprocal, indices)?))
    }

    fn power(&self, base: &Formula, exponent: i64, indices: &Indices<'_>) -> Result<K::Element> {
        let k = &self.field;
        if exponent < 0 && self.is_pole(base, indices)? {
            return Ok(k.zero());
        }
        let base = self.with(base, indices)?;
        if k.is_zero(&base) && exponent < 0 {
            return Err(Error::division_by_zero());
        }
        let bits = cost::power_bits(k.size(&base) as f64, exponent as f64, !self.symbols.is_empty());
        self.limits.check_bits(bits, "a power")?;
        Ok(k.signed_pow(&base, exponent))
    }

    fn range(
        &self,
        binder: Binder,
        index: &str,
        body: &Formula,
        [first, last]: [i64; 2],
        indices: &Indices<'_>,
    ) -> Result<K::Element> {
        let k = &self.field;
        let count = last - first + 1;
        if count < 0 {
            return Err(Error::undefined(format!("the upper bound {last} lies below the lower bound {first}")));
        }
        let count = self.limits.check(Limit::Terms, count, "the length of a range")?;
        let key = (binder, index.to_owned(), body.clone(), first);
        let is_kept = indices.iter().all(|(outer, _)| *outer == index || !body.contains(outer));
        let known = self.partial.borrow_mut().remove(&key).filter(|_| is_kept);
        let mut values = known.unwrap_or_else(|| vec![if binder == Binder::Sum { k.zero() } else { k.one() }]);
        for done in values.len() - 1..count {
            let next = self.with(body, &[indices, &[(index, first + done as i64)]].concat())?;
            values.push(if binder == Binder::Sum { k.add(&values[done], &next) } else { k.mul(&values[done], &next) });
        }
        let value = values[count].clone();
        if is_kept {
            self.partial.borrow_mut().insert(key, values);
        }
        Ok(value)
    }

    /// The product of the factors from 0 to `count - 1`, or the reciprocal of that from `count` to -1.
    fn running_product(&self, count: i64, factor: &dyn Fn(i64) -> K::Element) -> Result<K::Element> {
        let k = &self.field;
        self.limits.check(Limit::Terms, count.unsigned_abs(), "the number of factors")?;
        let factors = (count.min(0)..count.max(0)).map(factor).collect();
        let product = generic::balanced(factors, |a, b| k.mul(&a, &b)).unwrap_or_else(|| k.one());
        if count < 0 { k.inverse(&product).ok_or_else(Error::division_by_zero) } else { Ok(product) }
    }

    fn factorial(&self, n: i64) -> Result<K::Element> {
        self.running_product(n, &|i| self.field.integer(i + 1))
    }

    fn q_pochhammer(&self, a: &K::Element, q: &K::Element, count: i64) -> Result<K::Element> {
        let k = &self.field;
        if k.is_zero(q) && count < 0 {
            return Err(Error::division_by_zero());
        }
        self.running_product(count, &|i| k.sub(&k.one(), &k.mul(a, &k.signed_pow(q, i))))
    }

    /// The same evaluator, which also knows the functions of three terms from two neighbouring values on.
    pub(crate) fn with_anchors(self, anchors: Vec<Anchor>) -> Self {
        Self { anchors, ..self }
    }

    /// A function of three terms, from an anchor or else from its first two values. `None` if it has neither.
    fn by_recurrence(
        &self,
        function: &Function,
        arguments: &[Formula],
        indices: &Indices<'_>,
    ) -> Result<Option<K::Element>> {
        const STEP: &str = "_step";
        let (k, (index, others)) = (&self.field, (&arguments[0], &arguments[1..]));
        let values = |all: &[Formula]| all.iter().map(|own| self.with(own, indices)).collect::<Result<Vec<_>>>();
        let mut origin = function.first_two(others).map(|first| (Formula::from(0), first));
        for anchor in self.anchors.iter().filter(|anchor| anchor.function == *function) {
            let is_whole = self.integer(&(index - &anchor.arguments[0]), indices).is_ok();
            if is_whole && values(&anchor.arguments[1..])? == values(others)? {
                origin = Some((anchor.arguments[0].clone(), anchor.values.clone()));
            }
        }
        let Some((base, [first, second])) = origin else { return Ok(None) };
        let n = match self.integer(&(index - &base), indices)? {
            n @ ..0 if *function == Function::Legendre && base.is_zero() => -n - 1,
            ..0 if function.vanishes_below_degree_zero() && base.is_zero() => return Ok(Some(k.zero())),
            n => n,
        };
        self.limits.check(Limit::Terms, n.unsigned_abs(), "the index")?;
        let Some(formulas) = function.three_terms(&(base + Formula::symbol(STEP)), others) else { return Ok(None) };
        let at = |m: i64| {
            let indices = [indices, &[(STEP, m)]].concat();
            Ok([self.with(&formulas[0], &indices)?, self.with(&formulas[1], &indices)?])
        };
        let fixed = (!formulas.iter().any(|weight| weight.contains(STEP))).then(|| at(0)).transpose()?;
        let pair = [self.with(&first, indices)?, self.with(&second, indices)?];
        three_term::walk(k, pair, n, &|m| fixed.clone().map_or_else(|| at(m), Ok)).map(Some)
    }

    /// `None` for a function whose values lie outside the field.
    fn call(&self, function: &Function, arguments: &[Formula], indices: &Indices<'_>) -> Result<Option<K::Element>> {
        let k = &self.field;
        let value = |position: usize| self.with(&arguments[position], indices);
        let integer = |position: usize| self.integer(&arguments[position], indices);
        let rising = |first: &K::Element, count: i64| self.running_product(count, &|i| k.add(first, &k.integer(i)));
        Ok(Some(match function {
            Function::Factorial => self.factorial(integer(0)?)?,
            Function::Gamma => self.factorial(integer(0)? - 1)?,
            Function::Rising => rising(&value(0)?, integer(1)?)?,
            Function::Binomial => match integer(1)? {
                ..0 => k.zero(),
                n => k.quotient(&rising(&k.sub(&value(0)?, &k.integer(n - 1)), n)?, &self.factorial(n)?),
            },
            Function::QPochhammer => self.q_pochhammer(&value(0)?, &value(1)?, integer(2)?)?,
            Function::QBinomial => match (integer(0)?, integer(1)?, value(2)?) {
                (n, count, q) if count >= 0 && (n < 0 || count <= n) => {
                    let above = self.q_pochhammer(&self.power(&arguments[2], n - count + 1, indices)?, &q, count)?;
                    k.div(&above, &self.q_pochhammer(&q, &q, count)?).ok_or_else(Error::division_by_zero)?
                }
                _ => k.zero(),
            },
            Function::Harmonic => {
                let term = Formula::symbol("k").pow(-integer(1)?);
                self.range(Binder::Sum, "k", &term, [1, integer(0)?], &[])?
            }
            _ if function.has_three_terms() => return self.by_recurrence(function, arguments, indices),
            Function::Named(name) if name == "factorial2" => {
                let n = integer(0)?;
                self.running_product((n + 1).div_euclid(2), &|i| k.integer(n - 2 * i))?
            }
            Function::Cases => value(1 + integer(0)?.rem_euclid(arguments.len() as i64 - 1) as usize)?,
            _ => {
                let numbers = arguments.iter().map(|argument| self.number(argument, indices));
                let value = calls::rounded(function, &numbers.collect::<Result<Vec<_>>>()?);
                return Ok(value.map(|value| k.embed_rational(&value)));
            }
        }))
    }
}
