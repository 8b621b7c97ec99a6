//! What is reported of a guess, or of the lack of one.

use std::sync::Arc;

use super::{GuessKind, Outcome};
use crate::formula::Formula;
use crate::holonomic::guess::Excluded;
use crate::job::notation::{self, Names};
use crate::job::report::{Json, Later, Line, Report};
use crate::syntax::Kind;
use crate::{Field, Limits};

/// So many further terms are shown.
const NEXT_TERMS: usize = 4;

impl<K: Field> Outcome<K> {
    /// The name of the kind in JSON, and in prose.
    fn words(&self) -> [&'static str; 2] {
        match self.kind {
            GuessKind::Recurrence => ["recurrence", "recurrence"],
            GuessKind::Differential => ["differential", "differential equation"],
            GuessKind::Algebraic => ["algebraic", "algebraic equation"],
            GuessKind::Q => ["q", "q-recurrence"],
        }
    }

    fn keys(&self) -> Report {
        let (guess, mut report) = (&self.guess, Report::default());
        let bounds = |it: &Excluded| Json::object([("order", it.order.into()), ("degree", it.degree.into())]);
        let found = guess.equation.as_ref();
        report.set("kind", self.words()[0]).set("variable", self.names.variable.as_str());
        report.set("operator", Json::Null);
        let (key, generator) = match self.kind.generator() {
            Some(generator) => ("operator", generator),
            None => ("polynomial", self.names.unknown.as_str()),
        };
        let generator = generator.to_owned();
        report.set(
            key,
            found.map(|own| {
                notation::combination(own.clone(), &self.names.variable, move |i| notation::power(&generator, i))
            }),
        );
        report.set("is_guess", true).set("start", self.start).set("valid_from", found.map(|_| guess.valid_from));
        report.set("spare", found.map(|_| guess.spare)).set("excused", Json::list(guess.excused.iter().copied()));
        report.set("searched", Json::list(guess.excluded.iter().map(bounds))).set("cut_short", guess.is_cut_short);
        report
    }

    pub(super) fn nothing(&self) -> Report {
        /// A longer list is thinned out.
        const SHOWN: usize = 8;
        let (mut report, excluded, name) = (self.keys(), &self.guess.excluded, self.words()[1]);
        report.heading(format!("No {name} was found")).set("next_terms", Json::List(Vec::new()));
        let order = if self.kind == GuessKind::Algebraic {
            format!("degree in ${}$", self.names.unknown)
        } else {
            "order".to_owned()
        };
        let is_shown = |(i, _): &(usize, _)| {
            excluded.len() <= SHOWN || *i < SHOWN / 2 || i.is_power_of_two() || i + 1 == excluded.len()
        };
        if !excluded.is_empty() {
            report.prose(format!("the terms rule out every {name} within these bounds:"));
        }
        for (_, bounds) in excluded.iter().enumerate().filter(is_shown) {
            report.prose(format!("  {order} {}, with coefficients of degree {}", bounds.order, bounds.degree));
        }
        report.note(match self.guess.is_cut_short {
            true => "the search ended at its limit, so a larger equation may still fit; raise it with --max-effort",
            false => "a larger equation may exist; finding it takes more terms",
        });
        report
    }

    pub(super) fn found(&self) -> Report {
        let (mut report, guess, names) = (self.keys(), &self.guess, self.names.clone());
        let (n, x) = (&self.names.index, &self.names.variable);
        let in_index = Names { variable: n.clone(), ..names.clone() };
        let monomial: Box<dyn Fn(usize) -> String + Send + Sync> = match self.kind {
            GuessKind::Algebraic => Box::new(move |i| notation::power(&names.unknown, i)),
            GuessKind::Differential => Box::new(move |i| names.applied(i)),
            _ => Box::new(move |i| in_index.applied(i)),
        };
        let range = if guess.valid_from > self.start {
            format!("  for ${n}$ from {} on", guess.valid_from)
        } else {
            String::new()
        };
        let left = notation::combination(guess.equation.clone().unwrap_or_default(), x, monomial);
        report.heading(format!("Guessed {}", self.words()[1])).formula("", left, format!(" = $0${range}"));
        match self.kind {
            GuessKind::Recurrence => &mut report,
            GuessKind::Q => report.prose(format!("where ${x} = {}$", notation::power(&self.names.q, n))),
            _ => report.prose(format!(
                "where ${}$ is the sum of ${}({n})*{x}^{n}$",
                self.names.unknown, self.names.coefficient
            )),
        };
        let spare = notation::counted(guess.spare, "more equation");
        report.note(format!("this is a guess: it fits the terms, with {spare} than it took to find it"));
        if !guess.excused.is_empty() {
            let indices: Vec<_> = guess.excused.iter().map(i64::to_string).collect();
            report.note(format!(
                "at ${n}$ = {} it holds only because all its coefficients vanish; check the terms there",
                indices.join(", ")
            ));
        }
        report
    }

    pub(super) fn next_terms(self: &Arc<Self>, limits: &Limits) -> Report {
        let (own, limits, mut report) = (self.clone(), limits.clone(), Report::default());
        let texts = Later::new(move || {
            Vec::from_iter(
                own.guess.next_terms(NEXT_TERMS, &limits).unwrap_or_default().iter().map(|term| own.field.format(term)),
            )
        });
        let (listed, name, first) =
            (texts.clone(), self.names.coefficient.clone(), self.start + self.terms.len() as i64);
        report.set("next_terms", Json::Later(Later::new(move || Json::list(listed.get().clone()))));
        report.lines.push(Line::Later(Later::new(move || {
            let mut section = Report::default();
            section.heading("Next terms, if the guess is right");
            (first..)
                .zip(texts.get())
                .for_each(|(n, term)| _ = section.formula(format!("${name}({n})$ = "), term.clone(), ""));
            if texts.get().len() < NEXT_TERMS {
                section.prose(format!("the equation does not give ${name}({})$", first + texts.get().len() as i64));
            }
            section.lines
        })));
        report
    }

    pub(super) fn closed_form_section(&self, formula: &Formula, first: i64) -> Report {
        let (names, mut section) = (&self.names, Report::default());
        let label = match names.kind {
            Kind::Shift => format!("${}({})$ = ", names.unknown, names.index),
            _ => format!("${}$ = ", names.unknown),
        };
        let range = if first > self.start { format!("  for ${}$ from {first} on", names.index) } else { String::new() };
        section.heading("Closed form, if the guess is right");
        crate::job::answer::typeset_with_roots(&mut section, label, formula, &range, &names.taken);
        section
    }
}
