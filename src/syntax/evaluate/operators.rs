//! Terms as operators, or as linear forms in the unknown.

use litemap::LiteMap;

use super::coefficient::Coefficient;
use super::functions::Expansion;
use super::{Builder, evaluate, nonlinear};
use crate::control::cost::{self, Extent, Motion};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, generic};
use crate::ore::Rule;
use crate::poly::Polynomial;
use crate::sorting::sort_by_key;
use crate::syntax::roles::{Generator, Shape, Term};
use crate::syntax::tree::Span;
use crate::tower::RationalFunction;

/// The nonzero coefficients by the power of the generator, which may be negative for a shift.
pub(crate) type Sparse<K> = LiteMap<i64, Coefficient<K>>;

/// `applied·y + free`. Without the unknown, `free` may be any operator; with it, only a function.
#[derive(Clone)]
pub(crate) struct Value<K: Field> {
    pub(crate) applied: Option<Sparse<K>>,
    pub(crate) free: Sparse<K>,
}

pub(crate) struct Operators<'a, K: Field> {
    algebra: Rule<'a, K>,
    limits: &'a Limits,
    constants: Vec<(String, K::Element)>,
    /// Whether the generator acts as σ. It then has negative powers, if σ has.
    substitutes: bool,
    pub(crate) commutative: bool,
    pub(super) expansion: Option<Expansion<K>>,
}

impl<'a, K: Field> Operators<'a, K> {
    pub(crate) fn new(algebra: Rule<'a, K>, limits: &'a Limits) -> Self {
        let mut constants = algebra.field().generators();
        if let Some([_, scale]) = algebra.affine_twist().ok().filter(|[_, scale]| !algebra.field().is_one(scale)) {
            constants.push(("q".to_owned(), scale));
        }
        Self {
            algebra,
            limits,
            constants,
            substitutes: algebra.delta_of_x().is_zero(),
            commutative: false,
            expansion: None,
        }
    }

    pub(super) fn k(&self) -> &K {
        self.algebra.field()
    }

    fn term(&self, power: i64, coefficient: Coefficient<K>) -> Sparse<K> {
        Sparse::from_sorted_store_unchecked(if coefficient.is_zero(self.k()) {
            Vec::new()
        } else {
            vec![(power, coefficient)]
        })
    }

    pub(crate) fn generator_power(&self, power: i64) -> Result<Sparse<K>> {
        self.limits.check(Limit::Order, power.unsigned_abs(), "the order")?;
        if power < 0 && !self.substitutes {
            return Err(Error::invalid("a derivative has no negative powers"));
        }
        if power < 0 {
            self.algebra.affine_twist()?;
        }
        Ok(self.term(power, Coefficient::Monomial(self.k().one(), 0)))
    }

    fn variable(&self) -> Coefficient<K> {
        match self.expansion.as_ref().filter(|expansion| !self.k().is_zero(&expansion.centre)) {
            Some(expansion) => {
                Coefficient::Exact(Polynomial::with_root(self.k(), &self.k().neg(&expansion.centre)).into())
            }
            None => Coefficient::Monomial(self.k().one(), 1),
        }
    }

    fn require(&self, fits: bool, what: &str) -> Result<()> {
        if fits {
            Ok(())
        } else {
            Err(Error::invalid(format!("{what} cannot stand in an equation in {}", self.algebra.symbol())))
        }
    }

    /// A power of d/dx, which is the generator over δ(x) if there is no twist.
    fn derivative(&self, order: usize) -> Result<Sparse<K>> {
        let (k, delta) = (self.k(), self.algebra.delta_of_x());
        let order = self.limits.check(Limit::Order, order, "the order")?;
        self.require(
            order == 0 || (!self.substitutes && self.algebra.sigma_of_x() == Polynomial::x(k)),
            "a derivative",
        )?;
        if order == 0 || delta.is_one() {
            return self.generator_power(order as i64);
        }
        let over_delta = Coefficient::Exact(RationalFunction::ratio(Polynomial::one(k), delta));
        self.strict().operator_power(self.term(1, over_delta), order as u64)
    }

    /// A power of σ, which is `1 + ∂/h` if `δ = h·(σ - 1)`.
    fn twist_power(&self, steps: i64) -> Result<Sparse<K>> {
        if self.substitutes || steps == 0 {
            return self.generator_power(steps);
        }
        self.require(steps > 0, "a backward shift")?;
        let over_h = self.algebra.inner_factor().and_then(|h| h.inverse()).expect("σ moves x, and δ is not 0");
        let sigma =
            self.collect(vec![(0, Coefficient::Monomial(self.k().one(), 0)), (1, Coefficient::Exact(over_h))])?;
        self.strict().operator_power(sigma, steps as u64)
    }

    fn generator(&self, generator: Generator) -> Result<Sparse<K>> {
        let (k, image) = (self.k(), self.algebra.sigma_of_x());
        let is_own = matches!(
            (generator, self.algebra.symbol()),
            (Generator::Custom, _)
                | (Generator::Derivation, "D")
                | (Generator::Shift, "S")
                | (Generator::Dilation, "Q")
        );
        let movement = &image - Polynomial::x(k);
        let moves = self.substitutes || !movement.is_zero();
        match generator {
            _ if is_own => return self.generator_power(1),
            Generator::Euler => return self.multiply(&self.term(0, self.variable()), &self.derivative(1)?),
            Generator::Dilation => {
                self.require(moves && image.len() == 2 && image.valuation() == Some(1), "a q-shift")?
            }
            Generator::Shift | Generator::Forward | Generator::Backward => {
                self.require(moves && movement.is_constant(), "a shift")?
            }
            Generator::Derivation | Generator::Custom => return self.derivative(1),
        }
        let [added, subtracted] = match generator {
            Generator::Forward => [1, 0],
            Generator::Backward => [0, -1],
            _ => return self.twist_power(1),
        };
        let negated = self.twist_power(subtracted)?.into_iter().map(|(power, c)| (power, c.negated(k)));
        self.collect(self.twist_power(added)?.into_iter().chain(negated).collect())
    }

    /// The power of σ that takes the variable to the unknown's argument.
    fn steps_to(&self, argument: &Term) -> Result<i64> {
        let (k, x, forward) = (self.k(), Polynomial::x(self.k()), self.algebra.sigma_of_x());
        let is_affine = forward.len() == 2;
        let target = self.function(argument)?.exact(k).and_then(|f| f.to_polynomial());
        let target = target
            .filter(|p| p.len() == 2 || !is_affine)
            .ok_or_else(|| Error::invalid("the unknown's argument must be the variable, shifted or scaled"))?;
        self.require(self.substitutes || forward != x || target == x, "a shifted argument")?;
        let mut steps = vec![forward];
        steps.extend(is_affine.then(|| self.algebra.sigma_power(&x, -1)));
        let mut images = vec![x; steps.len()];
        for count in 0..=self.limits.get(Limit::Order).min(1 << 20) as i64 {
            if let Some(side) = images.iter().position(|image| *image == target) {
                return Ok(if side == 0 { count } else { -count });
            }
            // The images of a scaling only grow, so the search can stop once they are too large.
            if images.iter().all(|image| image.size() > 4 * target.size() + 64) {
                break;
            }
            images = images.iter().zip(&steps).map(|(image, step)| image.compose(step)).collect();
        }
        if let Some(offset) = argument.at(&Shape::Variable, 0).to_integer(self.limits)? {
            self.limits.check(Limit::Order, offset.unsigned_abs(), "the order")?;
        }
        let step = steps[0].to_string();
        let is_shift = k.is_one(&target.coefficient(1)) && k.is_one(&steps[0].coefficient(1));
        let advice = if is_shift { "; polynomial, rational and solvability take such shifts" } else { "" };
        let message = format!("this argument is not a whole number of steps x → {step} from the variable{advice}");
        Err(Error::unsupported(message).at(&argument.span))
    }

    /// The builder of true products, however the text is read.
    fn strict(&self) -> Self {
        Operators { commutative: false, expansion: None, constants: Vec::new(), ..*self }
    }

    fn function_of(&self, operator: &Sparse<K>) -> Result<Coefficient<K>> {
        if operator.keys().any(|&power| power != 0) {
            return Err(Error::invalid("expected a function here, not an operator"));
        }
        Ok(operator.get(&0).cloned().unwrap_or_else(|| Coefficient::Monomial(self.k().zero(), 0)))
    }

    /// The value of a term that has neither the unknown nor a generator.
    pub(super) fn function(&self, term: &Term) -> Result<Coefficient<K>> {
        let value = evaluate(self, term)?;
        if value.applied.is_some() { Err(nonlinear()) } else { self.function_of(&value.free) }
            .map_err(|error| error.at(&term.span))
    }

    pub(crate) fn rational_function(&self, term: &Term) -> Result<RationalFunction<K>> {
        self.function(term)?
            .exact(self.k())
            .ok_or_else(|| Error::unsupported("expected a rational function").at(&term.span))
    }

    pub(crate) fn scalar(&self, term: &Term) -> Result<K::Element> {
        let constant = self.function(term)?.exact(self.k()).and_then(|f| f.to_constant());
        constant.ok_or_else(|| Error::unsupported("expected a constant here, without the variable").at(&term.span))
    }

    fn collect(&self, mut terms: Vec<(i64, Coefficient<K>)>) -> Result<Sparse<K>> {
        sort_by_key(&mut terms, |(power, _)| *power);
        let (mut sums, mut terms) = (Sparse::new(), terms.into_iter().peekable());
        while let Some((power, first)) = terms.next() {
            let mut parts = vec![first];
            while let Some((_, next)) = terms.next_if(|(other, _)| *other == power) {
                parts.push(next);
            }
            let sum = Coefficient::sum(parts, self.k(), self.limits)?;
            if !sum.is_zero(self.k()) {
                sums.insert(power, sum);
            }
        }
        Ok(sums)
    }

    fn extent(&self, operator: &Sparse<K>) -> Extent {
        Extent::of(&mut operator.iter().map(|(power, c)| c.row(self.k(), *power)))
    }

    fn motion(&self) -> Motion {
        if self.commutative { Motion::default() } else { self.algebra.motion() }
    }

    pub(crate) fn multiply(&self, left: &Sparse<K>, right: &Sparse<K>) -> Result<Sparse<K>> {
        let k = self.k();
        let commutes =
            self.commutative || left.keys().all(|&power| power == 0) || right.values().all(Coefficient::is_constant);
        if !commutes || left.len().min(right.len()) > 1 {
            self.limits
                .check_size(cost::product(self.extent(left), self.extent(right), self.motion()), "this product")?;
        }
        if !commutes && self.motion().stretch.is_some() {
            let moved = self.extent(right).stretched(self.motion(), self.extent(left).order);
            self.limits.check(Limit::Degree, moved.degree as u64, "the degree")?;
        }
        // Adding up the terms of one power now and then keeps them from piling up.
        let (mut terms, mut most_waiting) = (Vec::new(), 256);
        let (mut moved, mut passed) = (right.clone(), 0);
        for (&power, a) in left {
            if self.substitutes && !commutes {
                for (j, b) in right.iter() {
                    moved.insert(*j, b.twist(self.algebra, power)?);
                }
            }
            while !self.substitutes && !commutes && passed < power {
                let mut parts = Vec::new();
                for (j, b) in moved.iter() {
                    parts.push((j + 1, b.twist(self.algebra, 1)?));
                    parts.push((*j, b.derive(self.algebra)?));
                }
                (moved, passed) = (self.collect(parts)?, passed + 1);
                // The derivatives of a quotient grow beyond the first estimate.
                self.limits.check_size(
                    cost::product(self.extent(left), self.extent(&moved), Motion::default()),
                    "this product",
                )?;
            }
            for (j, b) in &moved {
                self.limits.check(Limit::Order, (j + power - passed).unsigned_abs(), "the order")?;
                terms.push((j + power - passed, a.times(b, k, self.limits)?));
            }
            if terms.len() > most_waiting {
                terms = self.collect(terms)?.into_tuple_vec();
                most_waiting = most_waiting.max(4 * terms.len());
            }
        }
        self.collect(terms)
    }

    /// An operator applied to a value whose free part is a function.
    pub(crate) fn act(&self, operator: &Sparse<K>, operand: Value<K>) -> Result<Value<K>> {
        let strict = self.strict();
        let applied = operand.applied.map(|applied| strict.multiply(operator, &applied)).transpose()?;
        // The image of a function is that of 1 under the product.
        let image =
            strict.multiply(operator, &operand.free)?.into_iter().filter(|(power, _)| self.substitutes || *power == 0);
        Ok(Value { applied, free: self.collect(image.map(|(_, c)| (0, c)).collect())? })
    }

    fn operator_power(&self, operator: Sparse<K>, count: u64) -> Result<Sparse<K>> {
        let k = self.k();
        let extent @ Extent { order, degree, .. } = self.extent(&operator);
        self.limits.check(Limit::Order, order as u128 * u128::from(count), "the order")?;
        self.limits.check(
            Limit::Degree,
            (degree as u128).max((order == 0.0).into()) * u128::from(count),
            "the degree",
        )?;
        let is_plain = |c: &K::Element| k.is_one(c);
        match operator.first().filter(|_| operator.len() == 1) {
            Some((0, Coefficient::Monomial(c, degree))) if is_plain(c) => {
                return Ok(self.term(0, Coefficient::Monomial(k.one(), degree * count as usize)));
            }
            Some((power, Coefficient::Monomial(c, 0))) if is_plain(c) => {
                return self.generator_power(power * count as i64);
            }
            _ => {}
        }
        self.limits.check_size(cost::operator_power(extent, count as f64, self.motion()), "this power")?;
        // With parameters the growth is steeper than that, so each step's growth is carried forward too.
        let remaining = std::cell::Cell::new(count.checked_ilog2().unwrap_or(0));
        generic::power(self.generator_power(0), &Ok(operator), count, |a, b| {
            let is_square = std::ptr::eq(a, b);
            let (a, b) = (a.as_ref().map_err(Error::clone)?, b.as_ref().map_err(Error::clone)?);
            let product = self.multiply(a, b)?;
            remaining.set(remaining.get() - u32::from(is_square));
            let (before, after) = (self.extent(a).largest.bits, self.extent(&product).largest.bits);
            if is_square && after > 10_000.0 {
                self.limits.check_bits(cost::after_squarings(before, after, remaining.get()), "this power")?;
            }
            Ok(product)
        })
    }
}

impl<K: Field> Builder for Operators<'_, K> {
    type Value = Value<K>;

    fn limits(&self) -> &Limits {
        self.limits
    }

    /// A power of numbers is bounded by its bits, and not by a degree.
    fn shortcut(&self, term: &Term) -> Result<Option<Value<K>>> {
        let number = if matches!(term.shape, Shape::Power(..)) { term.to_number(self.limits)? } else { None };
        number.map(|number| self.atom(&Term::number(number, &term.span))).transpose()
    }

    fn atom(&self, term: &Term) -> Result<Value<K>> {
        let constant = |c: K::Element| self.term(0, Coefficient::Monomial(c, 0));
        let free = match &term.shape {
            Shape::Number(n) => constant(self.k().rational(n).ok_or_else(Error::division_by_zero)?),
            Shape::Variable => self.term(0, self.variable()),
            Shape::Parameter(name) => match self.constants.iter().find(|(known, _)| known == name) {
                Some((_, c)) => constant(c.clone()),
                None => return Err(Error::invalid(format!("{name} is not an element of the field"))),
            },
            Shape::Generator(generator) => self.generator(*generator)?,
            Shape::Unknown(order, argument) => {
                let moved = argument.as_ref().map_or(Ok(0), |argument| self.steps_to(argument))?;
                let applied = self.multiply(&self.derivative(*order)?, &self.twist_power(moved)?)?;
                return Ok(Value { applied: Some(applied), free: Sparse::new() });
            }
            Shape::Derivative(order, operand) => {
                let operand = evaluate(self, operand)?;
                self.function_of(&operand.free)?;
                return self.act(&self.derivative(*order)?, operand);
            }
            _ => self.term(0, self.special_function(term)?),
        };
        Ok(Value { applied: None, free })
    }

    fn sum(&self, values: Vec<(bool, Value<K>)>) -> Result<Value<K>> {
        let (mut applied, mut free) = (None, Vec::new());
        for (negative, value) in values {
            let signed = |(power, c): (i64, Coefficient<K>)| (power, if negative { c.negated(self.k()) } else { c });
            free.extend(value.free.into_iter().map(signed));
            value
                .applied
                .into_iter()
                .for_each(|part| applied.get_or_insert_with(Vec::new).extend(part.into_iter().map(signed)));
        }
        let value = Value { applied: applied.map(|terms| self.collect(terms)).transpose()?, free: self.collect(free)? };
        if value.applied.is_some() && self.function_of(&value.free).is_err() {
            return Err(Error::invalid("a generator stands here without the unknown, which the other terms have"));
        }
        Ok(value)
    }

    fn product(&self, factors: Vec<(Value<K>, &Span)>) -> Result<Value<K>> {
        let (mut before, mut unknown, mut after) = (Vec::new(), None, Vec::new());
        for (value, span) in factors {
            match (value.applied.is_some(), unknown.is_some()) {
                (true, true) => return Err(nonlinear()),
                (true, false) => unknown = Some(value),
                (false, true) => {
                    after.push(self.function_of(&value.free).map(|_| value.free).map_err(|error| error.at(span)))
                }
                (false, false) => before.push(Ok(value.free)),
            }
        }
        // A function after the unknown multiplies all that stands before it.
        after.extend(before);
        let factor =
            generic::balanced(after, |a, b| self.multiply(&a?, &b?)).unwrap_or_else(|| self.generator_power(0))?;
        unknown.map_or(Ok(Value { applied: None, free: factor.clone() }), |value| self.act(&factor, value))
    }

    fn reciprocal(&self, value: Value<K>) -> Result<Value<K>> {
        let free = match (&value.applied, value.free.first()) {
            (Some(_), _) => return Err(nonlinear()),
            (None, None) => return Err(Error::division_by_zero()),
            (None, Some((power, c))) if value.free.len() == 1 && (*power == 0 || self.substitutes) => {
                self.multiply(&self.generator_power(-power)?, &self.term(0, c.inverse(self.k())?))?
            }
            _ => return Err(Error::invalid("an operator cannot stand in a denominator; use the command divide")),
        };
        Ok(Value { applied: None, free })
    }

    fn power(&self, base: Value<K>, count: u64) -> Result<Value<K>> {
        if base.applied.is_some() {
            return Err(nonlinear());
        }
        Ok(Value { applied: None, free: self.operator_power(base.free, count)? })
    }
}
