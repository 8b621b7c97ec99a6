//! What an answer with parameters takes for granted.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use indicial::{Extension, Field, Operator, OreAlgebra, Polynomial, RationalFunction};

use crate::fields::Scalars;
use crate::notation;
use crate::report::{Json, Line, Report};
use crate::session::Session;

type Later<T> = Box<dyn FnOnce() -> Vec<T> + Send>;

/// The scalars that an answer shows. They are looked at only if there are parameters, and when the answer is written.
pub struct Generic<K: Field> {
    /// `None` without parameters.
    field: Option<K>,
    shown: Vec<Later<K::Element>>,
    /// Parts of denominators that have been taken apart already.
    divisors: Vec<Later<K::Element>>,
    /// Divisors that are no elements of the field.
    other_divisors: Vec<String>,
    obstructions: Vec<K::Element>,
}

impl<K: Scalars> Generic<K> {
    pub fn new(session: &Session<'_>, k: &K) -> Self {
        let field = (!session.parameters().is_empty()).then(|| k.clone());
        Self { field, shown: Vec::new(), divisors: Vec::new(), other_divisors: Vec::new(), obstructions: Vec::new() }
    }

    /// Notes a part of the answer, with the way to its scalars.
    pub fn shows<T: Clone + Send + 'static>(
        &mut self,
        part: &T,
        scalars: impl FnOnce(&T) -> Vec<K::Element> + Send + 'static,
    ) -> &mut Self {
        if self.field.is_some() {
            let part = part.clone();
            self.shown.push(Box::new(move || scalars(&part)));
        }
        self
    }

    pub fn scalars<'a>(&mut self, scalars: impl IntoIterator<Item = &'a K::Element>) -> &mut Self {
        if self.field.is_some() {
            let scalars: Vec<_> = scalars.into_iter().cloned().collect();
            self.shown.push(Box::new(move || scalars));
        }
        self
    }

    pub fn polynomial(&mut self, p: &Polynomial<K>) -> &mut Self {
        self.scalars(p.coefficients())
    }

    pub fn function(&mut self, f: &RationalFunction<K>) -> &mut Self {
        self.shows(f, scalars_of_function)
    }

    pub fn operator<A: OreAlgebra<Field = K>>(&mut self, operator: &Operator<A>) -> &mut Self {
        self.shows(operator, scalars_of_operator)
    }

    /// Algebraic numbers, and the polynomial that defines their field.
    pub fn algebraic<'a>(
        &mut self,
        field: &Extension<K>,
        numbers: impl IntoIterator<Item = &'a Polynomial<K>>,
    ) -> &mut Self {
        let minimal = (field.degree() > 1).then(|| field.minimal_polynomial().coefficients());
        self.scalars(minimal.unwrap_or_default()).scalars(numbers.into_iter().flat_map(Polynomial::coefficients))
    }

    /// A term whose denominator is too large to factor, but comes from the leading coefficient at these indices.
    pub fn distant_term(&mut self, term: &K::Element, leading: &Polynomial<K>, indices: Range<i64>) {
        /// What later steps add to the denominator is listed in one piece.
        const MOST_STEPS: usize = 2_000;
        let (term, leading) = (term.clone(), leading.clone());
        self.divisors.push(Box::new(move || {
            let k = leading.field();
            let steps = indices.take(MOST_STEPS).filter_map(|n| k.inverse(&leading.evaluate(&k.integer(n))));
            let hints = steps.map(|step| denominator(k, &step)).filter(|hint| k.as_integer(hint).is_none());
            split_along(k, &denominator(k, &term), hints.collect())
        }));
    }

    pub fn divides_by(&mut self, text: String) -> &mut Self {
        self.other_divisors.push(text);
        self
    }

    /// Scalars whose being nonzero ruled out a solution.
    pub fn obstructions(&mut self, obstructions: &[K::Element]) -> &mut Self {
        self.obstructions.extend_from_slice(obstructions);
        self
    }

    /// Says that the answer is the generic one, and lists the factors of its denominators and obstructions.
    pub fn report(self, session: &Session<'_>) -> Report {
        let (mut report, Self { field, shown, divisors, other_divisors, obstructions }) = (Report::default(), self);
        let Some(k) = field else { return report };
        let parameters = session.parameters();
        report.set("parameters", Json::list(parameters.to_vec())).heading("Parameters").prose(format!(
            "This is the generic answer in {}; special values may have other solutions.",
            notation::list(parameters)
        ));
        let field = k.clone();
        list_later(&mut report, "divided_by", ["It divides by ", "."], move || {
            let denominators = new_denominators(&field, shown.into_iter().flat_map(|scalars| scalars()));
            let divisors = denominators.into_iter().chain(divisors.into_iter().flat_map(|parts| parts()));
            distinct(divisors.flat_map(|d| field.conditions(&d)).chain(other_divisors))
        });
        list_later(&mut report, "obstructions", ["A further solution may exist at the zeros of ", "."], move || {
            distinct(obstructions.iter().flat_map(|c| k.conditions(&k.mul(c, &denominator(&k, c)))))
        });
        report
    }
}

/// A key with a list of formulas, and a sentence around them unless there are none.
pub fn list_later(
    report: &mut Report,
    key: &'static str,
    [before, after]: [&'static str; 2],
    formulas: impl FnOnce() -> Vec<String> + Send + 'static,
) {
    let formulas = Arc::new(LazyLock::new(formulas));
    let listed = formulas.clone();
    report.set(key, Json::Later(Arc::new(move || Json::list(listed.to_vec()))));
    report.lines.push(Line::Later(Arc::new(move || {
        let sentence = format!("{before}{}{after}", notation::list(&formulas));
        Vec::from_iter((!formulas.is_empty()).then_some(Line::Prose(sentence)))
    })));
}

pub fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    texts.filter(|text| seen.insert(text.clone())).collect()
}

fn denominator<K: Field>(k: &K, a: &K::Element) -> K::Element {
    let [_, denominator] = without_common_part(k, a, &k.one());
    denominator
}

/// The numerator and the denominator of `a/b`.
fn without_common_part<K: Field>(k: &K, a: &K::Element, b: &K::Element) -> [K::Element; 2] {
    let mut pair = [a.clone(), b.clone()];
    k.make_primitive(&mut pair);
    pair
}

fn product<K: Field>(k: &K, factors: &[K::Element]) -> K::Element {
    match factors.split_at(factors.len() / 2) {
        ([], rest) => rest.first().cloned().unwrap_or_else(|| k.one()),
        (first, second) => k.mul(&product(k, first), &product(k, second)),
    }
}

/// Parts that multiply to `whole`: a divisor of each of the nonzero `hints`, and what is left.
fn split_along<K: Field>(k: &K, whole: &K::Element, mut hints: Vec<K::Element>) -> Vec<K::Element> {
    let [left, mut spare] = without_common_part(k, whole, &product(k, &hints));
    for hint in &mut hints {
        [*hint, spare] = without_common_part(k, hint, &spare);
    }
    hints.push(left);
    hints
}

/// What each scalar adds to the least common denominator of those before it. That is small enough to be factored.
fn new_denominators<K: Field>(k: &K, scalars: impl Iterator<Item = K::Element>) -> Vec<K::Element> {
    let (mut common, mut parts) = (k.one(), Vec::new());
    for own in scalars.map(|a| denominator(k, &a)).filter(|own| k.as_integer(own).is_none()) {
        let [part, _] = without_common_part(k, &own, &common);
        common = k.mul(&common, &part);
        parts.push(part);
    }
    parts
}

/// A quotient is written without fractions, so it divides by a scalar only if that divides its whole denominator.
pub fn scalars_of_function<F: Field>(f: &RationalFunction<F>) -> Vec<F::Element> {
    let content = f.field().make_primitive(&mut f.denominator().coefficients().to_vec());
    Vec::from_iter(f.field().inverse(&content))
}

pub fn scalars_of_operator<A: OreAlgebra>(operator: &Operator<A>) -> Vec<<A::Field as Field>::Element> {
    if operator.denominator().degree() == Some(0) {
        return operator.numerators().iter().flat_map(|p| p.coefficients().to_vec()).collect();
    }
    (0..operator.numerators().len()).flat_map(|order| scalars_of_function(&operator.coefficient(order))).collect()
}

/// The scalars over which algebraic numbers are written.
pub fn coordinates<K: Field>(numbers: Vec<Polynomial<K>>) -> Vec<K::Element> {
    numbers.iter().flat_map(|number| number.coefficients().to_vec()).collect()
}
