//! A formula in an index. Each part starts at an index from which on its recurrence is plain to see, and the earlier
//! terms of the whole come from the formula itself.

use num_traits::ToPrimitive;

use super::super::HolonomicSequence;
use super::super::grid::Grid;
use super::constants::{bound_indices, whole_and_rest, with_distinct_indices, with_few_constants};
use super::{Built, outside, pieces};
use crate::calculus::{Element, Fraction};
use crate::closed_form::{Constants, Lattice, Scalars};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Anchor, Binder, Evaluator, Formula, Function, Node, rational, rational_last};
use crate::ore::{AlgebraExt, Operator, QShift, Shift, Standard};
use crate::poly::Polynomial;
use crate::poly::roots::require_distinct_powers;
use crate::tower::Tower;

pub(super) type Value<K> = HolonomicSequence<Standard<Tower<K>>>;
pub(super) type Recurrence<K> = Operator<Standard<Tower<K>>>;

/// Builds sequences over a field that holds the constants of some formulas.
pub(crate) struct Sequences<'a, K: Field> {
    pub(super) constants: Constants<'a, K>,
    evaluator: Evaluator<Tower<K>>,
    pub(super) algebra: Standard<Tower<K>>,
    pub(super) grid: Grid<Tower<K>>,
    pub(super) index: &'a str,
    pub(super) limits: &'a Limits,
}

impl<'a, K: Scalars> Sequences<'a, K> {
    /// Also returns the formulas in the field's generators, which the other methods take.
    pub(crate) fn new(
        field: &Tower<K>,
        formulas: &[Formula],
        index: &'a str,
        q: Option<&Formula>,
        limits: &'a Limits,
    ) -> Result<(Self, Vec<Formula>)> {
        if formulas.iter().any(Formula::is_undefined) {
            return Err(Error::division_by_zero());
        }
        let mut constants = Constants::new(field, index, limits);
        for name in formulas.iter().chain(q).flat_map(Formula::symbols).filter(|name| name != index) {
            constants.lift(&Formula::symbol(&name))?;
        }
        let free: Vec<_> = formulas.iter().flat_map(Formula::symbols).chain([index.to_owned()]).collect();
        let formulas: Vec<_> = formulas.iter().map(|formula| with_distinct_indices(formula, &free)).collect();
        let indices: Vec<_> = formulas.iter().flat_map(bound_indices).chain([index.to_owned()]).collect();
        let formulas: Vec<_> = formulas.iter().map(|formula| with_few_constants(formula, &indices)).collect();
        let (lifted, anchors) = lift(&mut constants, &formulas, &indices)?;
        let q = q.map(|q| constants.lift(q)).transpose()?;
        let k = constants.field.clone();
        let evaluator = Evaluator::new(&k, limits).with_anchors(anchors);
        let algebra = match q.map(|q| evaluator.value(&q)).transpose()? {
            Some(q) => Standard::QShift(require_distinct_powers(&k, &q).and_then(|()| QShift::new(k, q))?),
            None => Standard::Shift(Shift::new(k)),
        };
        Ok((Self { constants, evaluator, grid: Grid::of(algebra.rule())?, algebra, index, limits }, lifted))
    }

    pub(crate) fn built<T>(&self, value: T) -> Built<T, K> {
        Built::new(value, 0.into(), &self.constants)
    }

    pub(super) fn field(&self) -> &Tower<K> {
        &self.constants.field
    }

    pub(crate) fn lattice(&self) -> Lattice<Tower<K>> {
        Lattice { algebra: self.algebra.clone(), limits: self.limits.clone() }
    }

    /// With the constants in place of their names, for a message.
    pub(crate) fn shown(&self, formula: &Formula) -> Formula {
        self.constants.meanings.restore(formula)
    }

    pub(super) fn outside(&self, part: &Formula) -> Error {
        outside(&self.constants, part, self.index)
    }

    pub(super) fn constant(&self, formula: &Formula) -> Result<Element<K>> {
        self.evaluator.value(formula)
    }

    /// `None` where the formula is undefined.
    pub(crate) fn term(&self, formula: &Formula, n: i64) -> Result<Option<Element<K>>> {
        match self.evaluator.at(formula, self.index, n) {
            Err(error) if error.kind() == ErrorKind::Undefined => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The sequence of a formula from `start` on, or from after the last index at which it is undefined.
    pub(in super::super) fn reaching(&self, formula: &Formula, sequence: Value<K>, start: i64) -> Result<Value<K>> {
        if start >= sequence.start() {
            return sequence.starting_at(start);
        }
        self.limits.check(Limit::Terms, sequence.start().abs_diff(start), "the number of first terms")?;
        let earlier = (start..sequence.start()).rev().map_while(|n| self.term(formula, n).transpose());
        let mut earlier = earlier.collect::<Result<Vec<_>>>()?;
        earlier.reverse();
        sequence.with_earlier(&earlier)
    }

    /// The sequence of a formula that satisfies a recurrence from `start` on.
    pub(super) fn of_operator(
        &self,
        formula: &Formula,
        operator: &Recurrence<K>,
        start: i64,
        from: i64,
    ) -> Result<Value<K>> {
        self.limits.check(Limit::Terms, start.unsigned_abs(), "the index from which a part is regular")?;
        let term = |n: i64| {
            let undefined =
                || Error::undefined(format!("{} is undefined at {} = {n}", self.shown(formula), self.index));
            self.term(formula, n)?.ok_or_else(undefined)
        };
        Value::of_source(operator, start, from, &|count| (start..).take(count).map(term).collect(), self.limits)
    }

    /// The first index, from 0 on, after all the zeros of some polynomials.
    pub(super) fn beyond<'p>(&self, polynomials: impl IntoIterator<Item = &'p Polynomial<Tower<K>>>) -> Result<i64> {
        let mut nonzero = polynomials.into_iter().filter(|p| !p.is_zero());
        nonzero.try_fold(0, |first, p| Ok(self.grid.last_root(p)?.map_or(first, |root| first.max(root + 1))))
    }

    /// As a function of the point of the index.
    pub(super) fn rational(&self, formula: &Formula) -> Result<Option<Fraction<K>>> {
        let k = self.field();
        let leaf = |part: &Formula| match (part.node(), &self.grid) {
            _ if !part.contains(self.index) => Ok(Some(Fraction::constant(k, self.constant(part)?))),
            (Node::Symbol(_), Grid::Steps(_)) => Ok(Some(Fraction::x(k))),
            (Node::Power(base, exponent), Grid::Powers(q)) if !base.contains(self.index) => {
                let Some([slope, offset]) = exponent.linear_in(self.index) else { return Ok(None) };
                let [step, scale] = [slope, offset].map(|own| self.constant(&base.pow(own)).ok());
                let Some((step, scale)) = step.zip(scale) else { return Ok(None) };
                let Some(power) = Polynomial::with_root(k, &step).power_roots(q)?.pop() else { return Ok(None) };
                self.limits.check(Limit::Degree, power.unsigned_abs(), "the degree")?;
                Ok(Some(Fraction::x(k).signed_pow(power).scale(&scale)))
            }
            _ => Ok(None),
        };
        rational(k, formula, self.index, &leaf, self.limits)
    }

    /// The first index after those at which a formula divides by a rational function that is 0 there.
    fn after_poles(&self, formula: &Formula) -> Result<i64> {
        let divisors = formula.parts(&|part| part.base_and_exponent().1.to_integer().is_some_and(|count| count < 0));
        let divisors =
            divisors.iter().map(|power| self.rational(&power.base_and_exponent().0)).collect::<Result<Vec<_>>>()?;
        self.beyond(divisors.iter().flatten().map(Fraction::numerator))
    }

    pub(in super::super) fn build(&self, formula: &Formula) -> Result<Value<K>> {
        if let Some(f) = self.rational(formula)? {
            let (start, above) = (self.after_poles(formula)?, self.algebra.rule().twist(&f, 1));
            let operator = above
                .checked_div(&f)
                .map_or_else(|| Operator::one(&self.algebra), |ratio| Operator::first_order(&self.algebra, &ratio));
            return self.of_operator(formula, &operator, start, start.max(self.beyond([f.numerator()])?));
        }
        match formula.node() {
            Node::Sum(_) | Node::Product(_) => {
                let combine = if matches!(formula.node(), Node::Sum(_)) { Value::plus } else { Value::times };
                let (first, others) = rational_last(formula, &|part| self.rational(part))?;
                let join = |all, next| combine(&all, &self.build(next)?)?.minimized();
                return others.iter().try_fold(self.build(&first)?, join);
            }
            Node::Power(base, exponent) if let Some(count @ 0..) = exponent.to_integer() => {
                return self.build(base)?.pow(self.limits.check(Limit::Degree, count, "the power")?)?.minimized();
            }
            _ => {}
        }
        if let Some(sequence) = self.in_pieces(formula)? {
            return Ok(sequence);
        }
        match formula.node() {
            Node::Bound(Binder::Sum, index, operands) => self.sum(formula, index, operands),
            Node::Call(Function::Harmonic, arguments) if let Some(order) = arguments[1].to_integer() => {
                let term = Formula::symbol("_j").pow(-order);
                self.sum(formula, "_j", &[term, 1.into(), arguments[0].clone()])
            }
            _ => self.single_term(formula),
        }
    }

    /// A formula with a choice or with steps in it, from its simpler pieces.
    fn in_pieces(&self, formula: &Formula) -> Result<Option<Value<K>>> {
        if let Some((chosen, from)) = pieces::without_choice(formula, self.index) {
            let sequence = self.build(&chosen)?;
            return sequence.starting_at(from.max(sequence.start())).map(Some);
        }
        let plain = pieces::without_steps(formula, self.index);
        if plain != *formula {
            let sequence = self.build(&plain)?;
            return sequence.starting_at(sequence.start().max(0)).map(Some);
        }
        let period = pieces::period(formula, self.index).to_u64().unwrap_or(u64::MAX);
        if period == 1 {
            return Ok(None);
        }
        let period = self.limits.check(Limit::Order, period, "the period")? as i64;
        if let Some(degree) = pieces::degree_beside_period(formula, self.index) {
            let shift = Operator::generator(&self.algebra);
            return self
                .of_operator(formula, &((shift.pow(period as usize) - 1) * (shift - 1).pow(degree)), 0, 0)?
                .minimized()
                .map(Some);
        }
        let on_class = |residue: i64| {
            let moved = formula.substitute(self.index, &(Formula::symbol(self.index) * period + residue));
            self.build(&pieces::without_steps(&moved, self.index))
        };
        Value::interlace(&(0..period).map(on_class).collect::<Result<Vec<_>>>()?)?.minimized().map(Some)
    }
}

/// The formulas in the generators of the field. A function of three terms whose index moves, but is no integer or has no
/// values in the field, gets two neighbouring values as constants. All its calls must then stay calls, so they are
/// disguised as moving ones meanwhile.
fn lift<K: Scalars>(
    constants: &mut Constants<'_, K>,
    formulas: &[Formula],
    indices: &[String],
) -> Result<(Vec<Formula>, Vec<Anchor>)> {
    let moves = |part: &Formula| indices.iter().any(|index| part.contains(index));
    let origin = |call: &Formula| {
        let Node::Call(function, arguments) = call.node() else { return None };
        let [_, rest] = function.has_three_terms().then(|| whole_and_rest(&arguments[0], indices))?;
        let is_open = !rest.is_zero() || function.is_bessel();
        (is_open && !arguments[1..].iter().any(moves)).then(|| (function.clone(), [&[rest], &arguments[1..]].concat()))
    };
    let mut origins = Vec::new();
    for call in formulas.iter().flat_map(|formula| formula.parts(&moves)) {
        origins.extend(origin(&call).filter(|own| !origins.contains(own)));
    }
    let mut anchors = Vec::new();
    for (function, arguments) in &origins {
        let mut at =
            |step: i64| constants.lift(&function.clone().of([&[&arguments[0] + step], &arguments[1..]].concat()));
        let values = [at(0)?, at(1)?];
        let arguments = arguments.iter().map(|argument| constants.lift(argument)).collect::<Result<_>>()?;
        anchors.push(Anchor { function: function.clone(), arguments, values });
    }
    let mask = |position: usize| Function::Named(format!("_{position}"));
    let disguised = |call: &Formula| {
        let position = origins.iter().position(|own| Some(own) == origin(call).as_ref())?;
        let arguments = call.operands().into_iter().cloned().chain(indices.last().map(|index| Formula::symbol(index)));
        Some(mask(position).unevaluated(arguments.collect::<Vec<_>>()))
    };
    let revealed = |call: &Formula| {
        let Node::Call(function, arguments) = call.node() else { return None };
        let position = (0..origins.len()).find(|&position| mask(position) == *function)?;
        Some(origins[position].0.clone().unevaluated(&arguments[..arguments.len() - 1]))
    };
    let lifted =
        formulas.iter().map(|formula| Ok(constants.lift(&formula.rewritten(&disguised))?.rewritten(&revealed)));
    Ok((lifted.collect::<Result<_>>()?, anchors))
}
