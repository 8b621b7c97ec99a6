//! What an answer with parameters takes for granted.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::fields::Scalars;
use super::notation;
use super::report::{Json, Later, Line, Report};
use super::session::Session;
use crate::{Extension, Field, Operator, OreAlgebra, Polynomial, RationalFunction};

type Part<K> = Arc<dyn Fn() -> Vec<<K as Field>::Element> + Send + Sync>;

/// The scalars that an answer shows. They are looked at only if there are parameters, and when the answer is written.
pub(super) struct Generic<K: Field> {
    /// `None` without parameters.
    field: Option<K>,
    shown: Vec<Part<K>>,
    /// Parts of denominators that have been taken apart already.
    divisors: Vec<Part<K>>,
    /// Divisors that are no elements of the field.
    other_divisors: Vec<String>,
    obstructions: Vec<K::Element>,
}

impl<K: Scalars> Generic<K> {
    pub(super) fn new(session: &Session<'_>, k: &K) -> Self {
        let field = (!session.parameters().is_empty()).then(|| k.clone());
        Self { field, shown: Vec::new(), divisors: Vec::new(), other_divisors: Vec::new(), obstructions: Vec::new() }
    }

    /// Notes a part of the answer, with the way to its scalars.
    pub(super) fn shows<T: Clone + Send + Sync + 'static>(
        &mut self,
        part: &T,
        scalars: impl Fn(&T) -> Vec<K::Element> + Send + Sync + 'static,
    ) -> &mut Self {
        if const { K::IS_TOWER } && self.field.is_some() {
            let part = part.clone();
            self.shown.push(Arc::new(move || scalars(&part)));
        }
        self
    }

    pub(super) fn scalars<'a>(&mut self, scalars: impl IntoIterator<Item = &'a K::Element>) -> &mut Self {
        if const { K::IS_TOWER } && self.field.is_some() {
            let scalars: Vec<_> = scalars.into_iter().cloned().collect();
            self.shown.push(Arc::new(move || scalars.clone()));
        }
        self
    }

    pub(super) fn polynomial(&mut self, p: &Polynomial<K>) -> &mut Self {
        self.scalars(p.coefficients())
    }

    pub(super) fn function(&mut self, f: &RationalFunction<K>) -> &mut Self {
        self.shows(f, RationalFunction::written_scalars)
    }

    pub(super) fn operator<A: OreAlgebra<Field = K>>(&mut self, operator: &Operator<A>) -> &mut Self {
        self.shows(operator, Operator::written_scalars)
    }

    /// Algebraic numbers, and the polynomial that defines their field.
    pub(super) fn algebraic<'a>(
        &mut self,
        field: &Extension<K>,
        numbers: impl IntoIterator<Item = &'a Polynomial<K>>,
    ) -> &mut Self {
        let minimal = (field.degree() > 1).then(|| field.minimal_polynomial().coefficients());
        self.scalars(minimal.unwrap_or_default()).scalars(numbers.into_iter().flat_map(Polynomial::coefficients))
    }

    /// Notes a part of the answer, with the way to small factors of its denominator.
    pub(super) fn divides<T: Clone + Send + Sync + 'static>(
        &mut self,
        part: &T,
        factors: impl Fn(&T) -> Vec<K::Element> + Send + Sync + 'static,
    ) {
        if const { K::IS_TOWER } && self.field.is_some() {
            let part = part.clone();
            self.divisors.push(Arc::new(move || factors(&part)));
        }
    }

    pub(super) fn divides_by(&mut self, text: String) -> &mut Self {
        self.other_divisors.push(text);
        self
    }

    /// Scalars whose being nonzero ruled out a solution.
    pub(super) fn obstructions(&mut self, obstructions: &[K::Element]) -> &mut Self {
        self.obstructions.extend_from_slice(obstructions);
        self
    }

    /// The factors of its denominators that hold parameters.
    pub(super) fn divisors(&self) -> Vec<String> {
        let Some(field) = self.field.as_ref().filter(|_| const { K::IS_TOWER }) else { return Vec::new() };
        let scalars: Vec<_> = self.shown.iter().flat_map(|scalars| scalars()).collect();
        let mut all = crate::denominator_parts(field, &scalars);
        self.divisors.iter().for_each(|parts| all.extend(parts()));
        distinct(all.iter().flat_map(|d| field.conditions(d)).chain(self.other_divisors.clone()))
    }

    /// Says that the answer is the generic one, and lists the factors of its denominators and obstructions.
    pub(super) fn report(self, session: &Session<'_>) -> Report {
        self.report_in(session, session.parameters())
    }

    /// The same, where only these parameters can take other values.
    pub(super) fn report_in(mut self, session: &Session<'_>, free: &[String]) -> Report {
        let mut report = preface(session, free);
        if const { K::IS_TOWER }
            && let Some(k) = self.field.clone()
        {
            let obstructions = std::mem::take(&mut self.obstructions);
            list_later(&mut report, "divided_by", ["It divides by ", "."], move || self.divisors());
            list_later(
                &mut report,
                "obstructions",
                ["A further solution may exist at the zeros of ", "."],
                move || {
                    distinct(
                        obstructions.iter().flat_map(|c| k.conditions(&crate::tower::denominators::numerator(&k, c))),
                    )
                },
            );
        }
        report
    }
}

/// Says that the answer is the generic one in `free`. The lists are null until they are computed.
pub(super) fn preface(session: &Session<'_>, free: &[String]) -> Report {
    let (mut report, parameters) = (Report::default(), session.parameters());
    if !parameters.is_empty() {
        report.set("parameters", Json::list(parameters.to_vec())).leave_open(&["divided_by", "obstructions"]);
        report.heading("Parameters").prose(format!(
            "This is the generic answer in {}; special values may have other solutions.",
            notation::list(free)
        ));
    }
    report
}

/// Says that an equation or a proof treats these names as symbols.
pub(super) fn symbolic(parameters: &[String]) -> Report {
    let mut report = Report::default();
    if !parameters.is_empty() {
        report.set("parameters", Json::list(parameters.to_vec())).heading("Parameters");
        report
            .prose(format!("This is the generic answer in {}; special values may differ.", notation::list(parameters)));
    }
    report
}

/// A key with a list of formulas, and a sentence around them unless there are none.
pub(super) fn list_later(
    report: &mut Report,
    key: &'static str,
    [before, after]: [&'static str; 2],
    formulas: impl Fn() -> Vec<String> + Send + Sync + 'static,
) {
    let formulas = Later::new(formulas);
    let listed = formulas.clone();
    report.set(key, Json::Later(Later::new(move || Json::list(listed.get().clone()))));
    report.lines.push(Line::Later(Later::new(move || {
        let sentence = format!("{before}{}{after}", notation::list(formulas.get()));
        Vec::from_iter((!formulas.get().is_empty()).then_some(Line::Prose(sentence)))
    })));
}

pub(super) fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = BTreeSet::new();
    texts.filter(|text| seen.insert(text.clone())).collect()
}

/// The scalars over which algebraic numbers are written.
pub(super) fn coordinates<K: Field>(numbers: Vec<Polynomial<K>>) -> Vec<K::Element> {
    numbers.iter().flat_map(|number| number.coefficients().to_vec()).collect()
}
