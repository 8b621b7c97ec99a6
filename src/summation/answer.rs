//! The formula of a sum, put together class by class.

use super::breaks::{Barrier, Breaks, Parts};
use super::class::Class;
use super::direct::Total;
use super::facts::Combination;
use super::range::{Place, Range};
use super::term::Factor;
use super::value::Evaluator;
use super::{Bound, Hypergeometric, Telescoping};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// Up to this many terms are simply added, which needs no exceptions.
const FEW_TERMS: i64 = 16;

/// The sum of a term over the range without its first `head` and last `tail` points.
#[derive(Clone)]
pub(super) struct Remaining<K: IntegerRoots> {
    pub(super) term: Hypergeometric<K>,
    pub(super) head: i64,
    pub(super) tail: i64,
}

/// The sum of the ends, the constants and the remaining sums.
pub(super) struct Answer<'a, K: IntegerRoots> {
    pub(super) range: &'a Range<'a, K>,
    /// Terms in the name of the upper bound.
    pub(super) ends: Vec<Hypergeometric<K>>,
    pub(super) constants: Total<K>,
    pub(super) remaining: Vec<Remaining<K>>,
    /// The formula is proved for ranges with at least this many terms.
    pub(super) least_count: i64,
    /// Polynomials in the name of the upper bound, or constants, at whose zeros it is not.
    pub(super) exceptions: Vec<Polynomial<K>>,
    /// Nor is it unless one inequality of each list holds.
    pub(super) conditions: Vec<Vec<String>>,
}

fn undefined() -> Error {
    Error::undefined("the summand has a pole inside the range")
}

impl<'a, K: IntegerRoots + Factorization> Answer<'a, K> {
    pub(super) fn zero(range: &'a Range<'a, K>) -> Self {
        Self {
            range,
            ends: Vec::new(),
            constants: Total::zero(),
            remaining: Vec::new(),
            least_count: 1,
            exceptions: Vec::new(),
            conditions: Vec::new(),
        }
    }

    pub(super) fn except(&mut self, elements: impl IntoIterator<Item = K::Element>) {
        self.exceptions.extend(elements.into_iter().map(|a| Polynomial::constant(self.range.field(), a)));
    }

    pub(super) fn add(&mut self, class: &Class<K>, reduction: Option<&Telescoping<K>>) -> Result<()> {
        let range = self.range;
        let parts = Parts::new(&class.total, reduction, range.limits)?;
        let is_short = range.count.is_some_and(|count| count <= FEW_TERMS);
        let is_plain = is_short && class.members.iter().all(Hypergeometric::adds_up_to_one_constant);
        if range.is_numeric() && (is_plain || !parts.remainder.rational.is_zero()) {
            return self.add_as_written(class);
        }
        let Some(breaks) = Breaks::find(class, &parts, range)? else { return self.add_as_written(class) };
        let conditions: Vec<_> = breaks.barriers.iter().map(|barrier| avoiding(barrier, range)).collect();
        let is_too_short =
            range.count.is_some_and(|count| count <= breaks.head + breaks.tail || !conditions.is_empty());
        if is_too_short || conditions.iter().any(Vec::is_empty) {
            return self.add_as_written(class);
        }
        self.add_telescoped(class, &parts, &breaks)?;
        // Finitely many rational functions of the symbols add up to one, whatever happened on the way.
        if !(range.is_numeric() && class.members.iter().all(Hypergeometric::has_values_in_field)) {
            self.exceptions.extend(breaks.exceptions);
        }
        for condition in conditions {
            self.conditions.extend((!self.conditions.contains(&condition)).then_some(condition));
        }
        Ok(())
    }

    /// Adds the terms one by one if they can be counted, and leaves their sums otherwise.
    pub(super) fn add_as_written(&mut self, class: &Class<K>) -> Result<()> {
        let Some(count) = self.range.count else {
            self.remaining.extend(class.members.iter().map(|term| Remaining { term: term.clone(), head: 0, tail: 0 }));
            return Ok(());
        };
        let evaluator = Evaluator::with_exceptions(self.range.facts.clone(), self.range.limits);
        for term in &class.members {
            let count = self.range.count_before_zeros(term)?.unwrap_or(count);
            let count = self.range.limits.check(Limit::Terms, count, "the number of terms")?;
            if !self.constants.add_directly(std::slice::from_ref(term), &self.range.from, count, &evaluator)? {
                return Err(undefined());
            }
        }
        self.except(evaluator.into_exceptions());
        Ok(())
    }

    fn add_telescoped(&mut self, class: &Class<K>, parts: &Parts<K>, breaks: &Breaks<K>) -> Result<()> {
        let range = self.range;
        let k = range.field();
        let Breaks { head, tail, .. } = *breaks;
        let weight = if range.count.is_some() { 1 } else { 8 };
        range.limits.check(
            Limit::Gap,
            weight * i128::from(head + tail),
            "the work on the stretch with zeros and poles",
        )?;
        self.least_count = self.least_count.max(head + tail + 1);
        let evaluator = Evaluator::with_exceptions(range.containing(&range.after_start(head + tail)), range.limits);
        let end = self.end_of(parts, tail)?;
        let mut constants = Total::zero();
        let mut is_defined = true;
        if let Some(to) = range.to.value() {
            let stop = k.sub(to, &k.integer(tail));
            is_defined = constants.add_value(&end, &stop, &evaluator)?
                && constants.add_directly(&class.members, &k.add(&stop, &k.one()), tail as usize, &evaluator)?;
        }
        is_defined = is_defined
            && constants.add_value(&parts.before.negated(), &range.after_start(head), &evaluator)?
            && constants.add_directly(&class.members, &range.from, head as usize, &evaluator)?;
        if !is_defined {
            return Err(undefined());
        }
        self.except(evaluator.into_exceptions());
        match (&range.to, constants.to_element(k)) {
            // A constant is part of a rational function.
            (Bound::Name(_), Some(constant)) if end.factors.is_empty() => {
                self.ends.push((&end.rational + RationalFunction::constant(k, constant)).into());
                constants = Total::zero();
            }
            (Bound::Name(_), _) => self.ends.push(end),
            (Bound::Value(_), _) => {}
        }
        self.ends.retain(|end| !end.rational.is_zero());
        for constant in constants.constants() {
            self.constants.add(constant.clone(), range.limits)?;
        }
        if !parts.remainder.rational.is_zero() {
            self.remaining.push(Remaining { term: parts.remainder.clone(), head, tail });
        }
        Ok(())
    }

    /// The antidifference one step past the index, in the form that reads best. Its factors are taken at that step
    /// too only if they cannot have a pole there.
    fn end_of(&self, parts: &Parts<K>, tail: i64) -> Result<Hypergeometric<K>> {
        let range = self.range;
        let k = range.field();
        let mut with_poles = parts.after.factors_only();
        with_poles.factors.retain(|(factor, exponent)| factor.has_poles(k, *exponent));
        for root in with_poles.step(range.limits)?.below.roots()? {
            if !matches!(range.place(&root)?, Place::Outside) {
                return Ok(parts.after.clone());
            }
        }
        let clutter = |text: String| text.len() + 5 * text.matches('*').count();
        let weight = |term: &Hypergeometric<K>| -> Result<_> {
            let Some(to) = range.to.value() else {
                let degrees = [term.rational.denominator().deg(), term.rational.numerator().deg()];
                return Ok((degrees, clutter(term.to_string())));
            };
            let evaluator = Evaluator::strict(range.facts.clone(), range.limits);
            let value = evaluator.value(term, &k.sub(to, &k.integer(tail)))?;
            Ok(([usize::from(value.is_none()), 0], value.map(|value| clutter(value.to_string())).unwrap_or_default()))
        };
        let shifted = parts.before.shifted();
        // `x·x^n` reads the same as `x^(n + 1)`, but only the latter can be checked on the empty range.
        let is_better = !range.is_numeric() && weight(&shifted)? <= weight(&parts.after)?;
        Ok(if is_better { shifted } else { parts.after.clone() })
    }

    /// The sum between two integers, if it is an integer polynomial in the parameters. That reads best term by term.
    fn polynomial_value(&self) -> Option<Formula> {
        let k = self.range.field();
        let value = Formula::element(k, &self.constants.to_element(k).filter(|_| self.range.is_numeric())?);
        value.has_integer_coefficients().then_some(value)
    }

    /// The formula. The denominators that it shows become exceptions.
    pub(super) fn write(&mut self, variable: &str) -> Formula {
        let range = self.range;
        let mut shown = self.ends.clone();
        shown.extend_from_slice(self.constants.constants());
        let closed = self
            .polynomial_value()
            .unwrap_or_else(|| written(&shown, range.to.name().unwrap_or(variable), range).with_common_factors());
        let mut terms = vec![closed];
        for Remaining { term, head, tail } in &self.remaining {
            let [numerator, denominator] =
                [term.rational.numerator(), term.rational.denominator()].map(|p| p.clone().primitive());
            let plain = RationalFunction::from_coprime(numerator, denominator);
            let weight = Hypergeometric::from(term.rational.over(&plain));
            let sum = unevaluated(&[term.with_rational(plain)], variable, range, *head, *tail);
            terms.push(weight.formula(variable) * sum);
            shown.push(weight);
        }
        self.except(shown.iter().map(|term| term.rational.denominator().content()));
        Formula::sum(terms)
    }
}

fn written<K: IntegerRoots + Factorization>(
    terms: &[Hypergeometric<K>],
    variable: &str,
    range: &Range<'_, K>,
) -> Formula {
    Formula::sum(terms.iter().map(|term| term.formula_given(variable, &|a| range.integers.is_integer(a))))
}

/// The sum of the terms from `from + head` to `to - tail`.
pub(super) fn unevaluated<K: IntegerRoots + Factorization>(
    terms: &[Hypergeometric<K>],
    variable: &str,
    range: &Range<'_, K>,
    head: i64,
    tail: i64,
) -> Formula {
    let k = range.field();
    let last = Formula::polynomial(
        &range.at_end(&Polynomial::x(k), -tail),
        &Formula::symbol(range.to.name().unwrap_or(variable)),
    );
    written(terms, variable, range).summed(variable, Formula::element(k, &range.after_start(head)), last)
}

/// The inequalities that put the barrier below or above the range, without those that fail for every long range.
fn avoiding<K: IntegerRoots + Factorization>(barrier: &Barrier<K>, range: &Range<'_, K>) -> Vec<String> {
    let k = range.field();
    let positive = |a: K::Element| (!range.is_nonnegative_in_the_end(&k.neg(&a))).then(|| at_least_one(k, &a));
    let below = positive(k.sub(&range.from, &barrier.last));
    let above = match &range.to {
        Bound::Value(to) => positive(k.sub(&barrier.first, to)),
        Bound::Name(name) => Some(format!("{name} <= {}", k.format(&k.sub(&barrier.first, &k.one())))),
    };
    below.into_iter().chain(above).collect()
}

/// `a >= 1`, with the symbols on the left and without a leading minus.
fn at_least_one<K: IntegerRoots>(k: &K, a: &K::Element) -> String {
    let generators: Vec<_> = k.generators().into_iter().map(|(_, value)| value).collect();
    let constant =
        Combination::of(k, a, &generators).map_or_else(|| k.zero(), |found| k.embed_rational(&found.constant));
    let mut sides = [k.sub(&k.one(), &constant), k.sub(a, &constant)];
    let is_reversed = k.format(&sides[1]).starts_with('-');
    if is_reversed {
        sides = [0, 1].map(|i| k.neg(&sides[i]));
    }
    format!("{} {} {}", k.format(&sides[1]), if is_reversed { "<=" } else { ">=" }, k.format(&sides[0]))
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// Whether its values at the integers are multiples of one constant, whatever the symbols are.
    fn adds_up_to_one_constant(&self) -> bool {
        let mut products = self.factors_only();
        products.factors.retain(|(factor, _)| matches!(factor, Factor::Binomial(..) | Factor::Rising(..)));
        products.steps_exactly()
    }

    /// Whether the value at each integer is a rational function of the symbols.
    fn has_values_in_field(&self) -> bool {
        let k = self.field();
        self.factors.iter().all(|(factor, _)| k.to_integer(&factor.count().offset).is_some())
    }
}
