//! The range of a sum: what its bounds say about the symbols, and the poles that lie inside it.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::facts::{Combination, Facts, depends_on, in_parameter, is_fraction, is_number};
use super::value::integer_of;
use super::{Bound, Hypergeometric};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::FieldExt;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};

/// Above every index, so that an inequality that needs a symbol to be this large holds from some value on.
const HUGE_BITS: usize = 128;

pub(super) struct Range<'a, K: IntegerRoots> {
    pub(super) from: K::Element,
    pub(super) to: Bound<K>,
    /// The number of terms, if it is a number.
    pub(super) count: Option<i64>,
    /// That the bounds and their symbols are integers.
    pub(super) integers: Facts<K>,
    /// Also that the range is not empty.
    pub(super) facts: Facts<K>,
    /// Also that the range is long, and the symbols that lengthen it are large.
    eventually: Facts<K>,
    /// What a message has to say of that, since the reader may not think of it.
    proviso: &'static str,
    pub(super) limits: &'a Limits,
}

/// Where a point lies, if the symbols do not matter for that.
pub(super) enum Place {
    /// It is never an integer of the range.
    Outside,
    AfterStart(i64),
    BeforeEnd(i64),
    Unknown,
}

impl<'a, K: IntegerRoots + Factorization> Range<'a, K> {
    pub(super) fn new(k: &K, from: &K::Element, to: &Bound<K>, limits: &'a Limits) -> Result<Self> {
        let generators = k.generators();
        // A name that the field has is not new.
        let to = match generators.iter().find(|(name, _)| *to == Bound::Name(name.clone())) {
            Some((_, symbol)) => Bound::Value(symbol.clone()),
            None => to.clone(),
        };
        let (names, symbols): (Vec<_>, Vec<_>) = generators.into_iter().filter(|(_, a)| !is_number(k, a)).unzip();
        let weights = |a: &K::Element| Combination::of(k, a, &symbols).map(|found| found.weights).unwrap_or_default();
        let mut integers = Facts::none(k);
        for bound in [from].into_iter().chain(to.value()) {
            let own = weights(bound);
            for (i, symbol) in symbols.iter().enumerate() {
                let occurs = || depends_on(k, bound, &names[i]);
                if own.get(i).map_or_else(occurs, |weight| !weight.is_zero()) {
                    integers = integers.with_integer(symbol);
                }
            }
            let is_linear = is_number(k, bound) || !own.is_empty();
            if is_linear && !integers.is_sometimes_integer(bound) {
                return Err(Error::invalid(format!("the bound {} is not an integer", k.format(bound))));
            }
            integer_of(k, bound)?;
            integers = integers.with_integer(bound);
        }
        let mut range = Self {
            from: from.clone(),
            to,
            count: None,
            facts: integers.clone(),
            eventually: integers.clone(),
            proviso: "",
            integers,
            limits,
        };
        let Some(length) = range.length() else { return Ok(range) };
        range.count = integer_of(k, &length)?.map(|length| length + 1);
        if range.count.is_some_and(|count| count < 0) {
            let [from, to] = [from.clone(), k.add(from, &length)].map(|bound| k.format(&bound));
            return Err(Error::invalid(format!("the upper bound {to} lies below the lower bound {from}")));
        }
        range.facts = range.facts.with_nonnegative(&length);
        range.proviso = match &weights(&length).iter().filter(|weight| !weight.is_zero()).collect::<Vec<_>>()[..] {
            [_, _, ..] => ", if the symbols that lengthen the range are large",
            [only] if only.is_negative() => ", if the range is long",
            _ => "",
        };
        let growing = symbols.iter().zip(weights(&length)).filter(|(_, weight)| weight.is_positive());
        for large in growing.map(|(symbol, _)| symbol).chain([&length]) {
            let huge = k.big_integer(&(BigInt::from(1) << HUGE_BITS));
            range.eventually = range.eventually.with_nonnegative(&k.sub(large, &huge));
        }
        Ok(range)
    }

    pub(super) fn field(&self) -> &K {
        self.facts.field()
    }

    /// Whether both bounds are numbers.
    pub(super) fn is_numeric(&self) -> bool {
        self.count.is_some() && self.field().to_integer(&self.from).is_some()
    }

    /// The upper bound minus the lower one, unless the upper one is a new name.
    pub(super) fn length(&self) -> Option<K::Element> {
        self.to.value().map(|to| self.field().sub(to, &self.from))
    }

    pub(super) fn after_start(&self, steps: i64) -> K::Element {
        self.field().add(&self.from, &self.field().integer(steps))
    }

    /// `p` at the upper bound plus `steps`: a polynomial in the new name, or a constant.
    pub(super) fn at_end(&self, p: &Polynomial<K>, steps: i64) -> Polynomial<K> {
        let k = self.field();
        let moved = p.shift(&k.integer(steps));
        match self.to.value() {
            Some(to) => Polynomial::constant(k, moved.evaluate(to)),
            None => moved,
        }
    }

    /// How far a point lies above the lower bound and, unless the upper one is a new name, below that.
    pub(super) fn margins(&self, point: &K::Element) -> Vec<K::Element> {
        let k = self.field();
        [k.sub(point, &self.from)].into_iter().chain(self.to.value().map(|to| k.sub(to, point))).collect()
    }

    pub(super) fn place(&self, point: &K::Element) -> Result<Place> {
        let k = self.field();
        let margins = self.margins(point);
        let is_negative = |a: &K::Element| self.facts.is_nonnegative(&k.sub(&k.integer(-1), a));
        if is_fraction(k, point) || margins.iter().any(|margin| is_fraction(k, margin) || is_negative(margin)) {
            return Ok(Place::Outside);
        }
        let mut steps = margins.iter().map(|margin| integer_of(k, margin));
        Ok(match (steps.next().transpose()?.flatten(), steps.next().transpose()?.flatten()) {
            (Some(after), Some(before)) if before < after => Place::BeforeEnd(before),
            (Some(after), _) => Place::AfterStart(after),
            (None, Some(before)) => Place::BeforeEnd(before),
            (None, None) => Place::Unknown,
        })
    }

    /// The facts, and that the point is an integer of the range.
    pub(super) fn containing(&self, point: &K::Element) -> Facts<K> {
        self.margins(point).iter().fold(self.facts.clone().with_integer(point), Facts::with_nonnegative)
    }

    /// Whether `a` is not negative for any long range.
    pub(super) fn is_nonnegative_in_the_end(&self, a: &K::Element) -> bool {
        let k = self.field();
        let grows_with = |a: &K::Element, name: &str| {
            let polynomial = in_parameter(k, a, name).and_then(|f| f.to_polynomial()?.to_rational());
            polynomial.is_some_and(|p| p.deg() > 0 && p.leading_coefficient().is_positive())
        };
        let grows_with_length = |(name, _): &(String, _)| {
            self.length().is_some_and(|length| grows_with(&length, name)) && grows_with(a, name)
        };
        self.eventually.is_nonnegative(a) || k.generators().iter().any(grows_with_length)
    }

    /// How many terms come before a point from which on the term is zero.
    pub(super) fn count_before_zeros(&self, term: &Hypergeometric<K>) -> Result<Option<i64>> {
        let mut counts = Vec::new();
        for point in
            term.turning_points().iter().filter(|point| term.vanishes_between(point, self.to.value(), &self.facts))
        {
            if let Place::AfterStart(count) = self.place(point)? {
                counts.push(count);
            }
        }
        Ok(counts.into_iter().min())
    }

    /// Fails if the term has a pole that the range contains once its symbols make it long.
    pub(super) fn check_poles(&self, term: &Hypergeometric<K>) -> Result<()> {
        let k = self.field();
        term.check_ratio_degree(self.limits)?;
        let mut points = vec![self.from.clone()];
        points.extend(term.rational.denominator().roots()?);
        points.extend(term.turning_points());
        points.extend(self.to.value().cloned());
        let is_pole_inside = |point: &&K::Element| {
            self.integers.is_sometimes_integer(point)
                && self.margins(point).iter().all(|margin| self.is_nonnegative_in_the_end(margin))
                && term.has_pole_at(point, &self.eventually.clone().with_integer(point))
        };
        let earlier = |a, b| if self.is_nonnegative_in_the_end(&k.sub(b, a)) { a } else { b };
        let Some(pole) = points.iter().filter(is_pole_inside).reduce(earlier) else { return Ok(()) };
        let integer = if self.integers.is_integer(pole) { "" } else { " when that is an integer" };
        let is_certain = self.margins(pole).iter().all(|a| self.facts.is_nonnegative(a))
            && term.has_pole_at(pole, &self.containing(pole));
        let (pole, proviso) = (k.format(pole), if is_certain { "" } else { self.proviso });
        Err(Error::undefined(format!("the summand has a pole at {pole}, inside the range{integer}{proviso}")))
    }

    /// Whether the term has a pole that the range may contain for some values of the symbols.
    pub(super) fn may_meet_pole(&self, term: &Hypergeometric<K>) -> bool {
        let k = self.field();
        let has_poles = term.factors.iter().filter(|(factor, exponent)| factor.has_poles(k, *exponent));
        let arguments = has_poles.flat_map(|(factor, _)| factor.gammas(k)).map(|(a, _)| a.polynomial(k));
        let is_symbolic = |p: Polynomial<K>| {
            let moved = if p.is_constant() { p } else { p.shift(&self.from).monic() };
            !moved.coefficients().iter().all(|c| is_number(k, c))
        };
        let denominator = Some(term.rational.denominator().clone()).filter(|p| !p.is_constant());
        arguments.chain(denominator).any(is_symbolic)
    }
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// The points beside which a factor may start or stop being zero or infinite. Some are no integers.
    pub(super) fn turning_points(&self) -> Vec<K::Element> {
        let k = self.field();
        let mut points = Vec::new();
        for (argument, _) in self.gammas().filter(|(a, _)| a.slope != 0) {
            // The argument passes from 0 to 1 in one step of the index.
            let reach = argument.slope.abs();
            let at_value =
                |value: i64| k.quotient(&k.sub(&k.integer(value), &argument.offset), &k.integer(argument.slope));
            points.extend((1 - reach..=reach).map(at_value));
        }
        points.retain(|point| !is_fraction(k, point));
        points
    }

    pub(super) fn is_zero_on(&self, range: &Range<'_, K>) -> bool {
        range.count == Some(0) || self.vanishes_between(&range.from, range.to.value(), &range.facts)
    }
}
