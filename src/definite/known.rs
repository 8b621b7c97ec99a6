//! Series that differ by a telescoping one from a combination of known series.
//!
//! The remainder of the reduction is linear, so one linear system finds the combination. Each entry of the table thus
//! stands for all the series that are contiguous to it.

use super::convergence::Growth;
use super::hyper::parameters;
use super::table::{Entry, FREE, entries};
use super::tail::{Tail, Value};
use crate::calculus::{Element, Fraction, Poly, Scope, root_of};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::matrix;
use crate::poly::roots::RationalElements;

/// The parameters of a theorem are raised by up to this, to find instances that converge and are independent.
const MOST_STEPS: i64 = 3;
/// So many instances are taken for one choice of parameters.
const INSTANCES: usize = 3;
/// With more classes of parameters than this, no entry fits.
const MOST_CLASSES: usize = 7;

/// The series of `multiple·H` from the start of the tail on.
struct Known<K: Field> {
    /// The `g` and the `r` of its reduction.
    reduced: [Fraction<K>; 2],
    /// The terms before the start, and the sum of all terms.
    head: Element<K>,
    value: Formula,
}

/// `None` if no combination is found. The sum must converge.
pub(super) fn sum<K: Scalars>(scope: &Scope<'_, K>, tail: &Tail<K>) -> Result<Option<Value<K>>> {
    let (k, [part, remainder]) = (tail.field(), tail.reduce(&tail.multiple)?);
    let search = Search::new(scope, tail, &remainder)?;
    let (mut known, mut entries) = (Vec::<Known<K>>::new(), entries());
    let weights = loop {
        let remainders: Vec<_> = known.iter().map(|own| &own.reduced[1]).chain([&remainder]).cloned().collect();
        let relations = matrix::relations(k, &Fraction::over_common_denominator(k, &remainders).0);
        if let Some(relation) = relations.last().filter(|relation| !k.is_zero(&relation[known.len()])) {
            break k.scaled(relation, &k.neg(&k.reciprocal(&relation[known.len()])));
        }
        let Some(entry) = entries.next() else { return Ok(None) };
        known.extend(search.instances(&entry)?);
    };
    let (mut part, mut plain, mut named) = (part, k.zero(), Vec::new());
    for (own, weight) in known.iter().zip(&weights) {
        part -= own.reduced[0].scale(weight);
        plain = k.sub(&plain, &k.mul(weight, &own.head));
        named.push(scope.factored(weight) * &own.value);
    }
    let Some(limit) = search.limit(&part)? else { return Ok(None) };
    Ok(Some(Value { plain: k.sub(&plain, &tail.at_start(&part)), named: Formula::sum(named) + limit }))
}

struct Search<'a, K: Field> {
    scope: &'a Scope<'a, K>,
    tail: &'a Tail<K>,
    growth: Growth<K>,
    /// The `a` of the factors `k + a` above and below in the quotient of `H`, if it has only such.
    kernel: Option<[Vec<Element<K>>; 2]>,
    /// One of each class of these, of the poles of the remainder, and of 1.
    pool: Vec<Element<K>>,
}

impl<'a, K: Scalars> Search<'a, K> {
    fn new(scope: &'a Scope<'a, K>, tail: &'a Tail<K>, remainder: &Fraction<K>) -> Result<Self> {
        let (k, quotient) = (tail.field(), tail.kernel());
        let (mut lists, mut pool, mut is_split) = ([Vec::new(), Vec::new(), Vec::new()], vec![k.one()], true);
        for (list, p) in lists.iter_mut().zip([quotient.numerator(), quotient.denominator(), remainder.denominator()]) {
            for (factor, count) in p.factor()? {
                is_split &= factor.deg() == 1;
                let chosen = factor.shift(&k.integer(tail.lattice.steps_to_chosen(&factor)?)).coefficient(0);
                list.extend(vec![chosen.clone(); count]);
                pool.extend((!pool.contains(&chosen)).then_some(chosen));
            }
        }
        let [above, below, _] = lists;
        let kernel = (is_split && pool.len() <= MOST_CLASSES).then_some([above, below]);
        Ok(Self { scope, tail, growth: Growth::of(quotient), kernel, pool })
    }

    /// The limit of `g·H`. It is 0 unless that tends to a constant, also in the sense of Abel or of analytic
    /// continuation, in which the known series are taken where they diverge. `None` if the constant has no name.
    fn limit(&self, g: &Fraction<K>) -> Result<Option<Formula>> {
        let (k, quotient) = (self.tail.field(), self.tail.kernel());
        let degree = g.numerator().deg() as i64 - g.denominator().deg() as i64;
        if g.is_zero() || !self.growth.is_power(k) || self.growth.exponent != k.integer(-degree) {
            return Ok(Some(0.into()));
        }
        let [above, below] =
            [quotient.numerator(), quotient.denominator()].map(|p| parameters(self.scope, p, self.tail.start));
        let gammas = |all: Vec<Formula>| Formula::product(all.into_iter().map(Formula::gamma));
        Ok(above?
            .zip(below?)
            .map(|(above, below)| self.scope.factored(&Growth::of(g).base) * gammas(below) / gammas(above)))
    }

    /// Whether the parameters are those of the kernel, up to multiples of `1/parts` and to pairs that cancel.
    fn fits(&self, [upper, lower]: &[Vec<Element<K>>; 2], parts: i64) -> bool {
        let (k, Some([above, below])) = (self.tail.field(), &self.kernel) else { return false };
        let is_near = |a: &Element<K>, b: &Element<K>| k.as_integer(&k.mul(&k.sub(a, b), &k.integer(parts))).is_some();
        let mut left: Vec<_> = upper.iter().chain(below).collect();
        lower.iter().chain(above).all(|b| left.iter().position(|a| is_near(a, b)).map(|i| left.remove(i)).is_some())
    }

    /// The known series of an entry that are similar to the tail.
    fn instances(&self, entry: &Entry) -> Result<Vec<Known<K>>> {
        let k = self.tail.field();
        let (z, mut found) = (self.scope.factored(&self.growth.base), Vec::new());
        let radicand = &z / &entry.scale;
        let is_reached =
            if entry.degree == 0 { radicand.is_one() } else { entry.degree % 2 == 1 || !radicand.starts_with_minus() };
        if entry.upper.len() as i64 - entry.lower.len() as i64 != self.growth.factorials || !is_reached {
            return Ok(found);
        }
        let steps: Vec<_> = (0..=if entry.degree == 0 { MOST_STEPS } else { 0 }).map(|step| k.integer(step)).collect();
        for choice in choices(&self.pool, entry.free).iter().filter(|choice| self.fits(&entry.parameters(k, choice), 2))
        {
            let mut taken = 0;
            for offsets in choices(&steps, entry.free) {
                let values: Vec<_> = choice.iter().zip(&offsets).map(|(a, step)| k.add(a, step)).collect();
                if taken < INSTANCES && self.fits(&entry.parameters(k, &values), 1) {
                    let own = self.instance(entry, &values, &radicand)?;
                    taken += own.len();
                    found.extend(own);
                }
            }
        }
        Ok(found)
    }

    /// The series, and its products with powers of the index, which are its derivatives.
    fn instance(&self, entry: &Entry, values: &[Element<K>], radicand: &Formula) -> Result<Vec<Known<K>>> {
        let (tail, k) = (self.tail, self.tail.field());
        let lists = entry.parameters(k, values);
        let [above, below] =
            lists.each_ref().map(|all| Poly::product(k, all.iter().map(|a| Poly::with_root(k, &k.neg(a)))));
        let quotient = Fraction::ratio(above.scale(&self.growth.base), below);
        let ends = lists.iter().flatten().any(|a| k.to_integer(a).is_some_and(|a| a <= 0.into()));
        // At 1 a theorem is continued analytically, which gives no value at a whole exponent. A function must converge.
        let is_at_one = self.growth.is_power(k);
        let exponent = k.to_rational(&Growth::of(&quotient).exponent);
        let converges = exponent.as_ref().is_some_and(|s| *s < num_rational::BigRational::from_integer((-1).into()));
        let is_continued = entry.degree == 0 && exponent.is_none_or(|s| !s.is_integer());
        let shell = if ends || (is_at_one && !converges && !is_continued) { None } else { tail.shell(&quotient)? };
        let Some(shell) = shell else { return Ok(Vec::new()) };
        let mut terms = vec![k.one()];
        for i in 0..tail.start {
            let step = quotient.evaluate(&k.integer(i)).expect("no parameter is a pole");
            terms.push(k.mul(&terms[i as usize], &step));
        }
        let (mut multiple, mut found) = (tail.scaled(&shell, &terms.remove(tail.start as usize)), Vec::new());
        let root = if radicand.starts_with_minus() {
            -root_of(&-radicand, entry.degree.max(1))
        } else {
            root_of(radicand, entry.degree.max(1))
        };
        let mut value = entry.value.clone();
        for _ in 0..if entry.degree == 0 || is_at_one { 1 } else { entry.lower.len() } {
            let given = FREE
                .iter()
                .zip(values)
                .fold(value.clone(), |value, (name, a)| value.substitute(name, &self.scope.constant(a)));
            let (given, head) =
                (given.substitute(Entry::ROOT, &root), terms.iter().fold(k.zero(), |sum, term| k.add(&sum, term)));
            if !given.is_undefined() {
                found.push(Known { reduced: tail.reduce(&multiple)?, head, value: given });
            }
            multiple *= Fraction::x(k);
            terms.iter_mut().enumerate().for_each(|(i, term)| *term = k.mul(term, &k.natural(i)));
            value = value.derivative(Entry::ROOT)? * Formula::symbol(Entry::ROOT) / entry.degree.max(1);
        }
        Ok(found)
    }
}

/// All lists of this length, with the first member changing fastest.
fn choices<T: Clone>(pool: &[T], length: usize) -> Vec<Vec<T>> {
    let longer = |lists: Vec<Vec<T>>, _| {
        pool.iter().flat_map(|new| lists.iter().map(move |list| [list, std::slice::from_ref(new)].concat())).collect()
    };
    (0..length).fold(vec![Vec::new()], longer)
}
