//! `darboux`.

use super::Task;
use std::time::Duration;

use crate::control::{Control, scope};
use crate::darboux::{Case, Classification, Curves, DEFAULT_DEGREE, VectorField, Window};
use crate::error::{Error, Result};
use crate::formula::{Formula, Notation};
use crate::job::Locate;
use crate::job::fields::{self, Scalars};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::{Generic, coordinates};
use crate::job::notation;
use crate::job::report::{Json, Report};
use crate::job::session::{Session, Written};
use crate::syntax::PlanarSystem;
use crate::{Bivariate, ErrorKind, Field};

command! {
    /// Invariant algebraic curves of the vector field x' = P, y' = Q
    ///
    /// Give P and Q, or two equations in any two letters, such as "u' = u - u·v" "v' = u·v - v".
    #[example = "darboux \"x - y - x^3 - x*y^2\" \"x + y - x^2*y - y^3\""]
    #[doctest(
        task = "find an integrating factor of a predator and prey model",
        inputs = ["u' = u - u*v", "v' = u*v - v"],
        options = { degree = Some(1) },
        answer = { "integrating_factor": "1/(u*v)" },
    )]
    Darboux {
        /// Search up to this degree [default: no bound in Astrelin's class, 4 outside it]
        #[arg(long, value_name = "N", value_parser = flags::count)]
        degree: Option<usize>,
        /// List the polynomials that are irreducible over the algebraic closure
        #[arg(long)]
        algebraic: bool,
        /// Draw the phase portrait with the curves on it, for [`Report::plot`]
        #[arg(skip)]
        plot: bool,
        /// The part of the plane to draw
        #[arg(long, value_name = "X0,X1,Y0,Y1", value_parser = flags::window)]
        window: Option<[f64; 4]>,
    }
}

impl Task for Darboux {
    fn input_count(&self) -> std::ops::RangeInclusive<usize> {
        2..=2
    }

    fn run(&self, session: &Session<'_>) -> Result<Report> {
        if self.window.is_some() && !self.plot {
            return Err(Error::invalid("--window needs --plot"));
        }
        let window = self.window.map(Window::new).transpose()?;
        let (names, written) = read(session)?;
        let axes = names.each_ref().map(String::as_str);
        if let Some((root, _)) = session.extensions().iter().find(|(root, _)| names.contains(root)) {
            return Err(Error::invalid(format!("{root} is both a coordinate and the root of an extension")));
        }
        let parameters = written.iter().flat_map(|part| part.formula.parameters()).filter(|name| !names.contains(name));
        let (k, limits) = (&fields::tower(session, parameters)?, session.limits());
        let [p, q] = written.each_ref().map(|part| part.formula.bivariate(k, axes).within(&part.text));
        let field = VectorField::new(p?, q?)?;
        session.progress.done_reading();
        let mut report = Report::default();
        let [p, q] = field.components();
        report.heading("Vector field").set("variables", Json::list(axes));
        for (axis, component) in axes.iter().zip([p, q]) {
            report.formula(format!("${axis}'$ = "), show(component, axes), "");
        }
        if field.components().iter().all(|f| f.degree() <= Some(0)) && !session.parameters().is_empty() {
            report.note(format!(
                "the field is constant in {} and {}; to use other coordinates, write u' = …, v' = …",
                axes[0], axes[1]
            ));
        }
        // A field too large to classify may still have an integral that needs no search.
        let classification = match field.classify(limits) {
            Err(error) if matches!(error.kind(), ErrorKind::LimitReached(_)) => None,
            classification => Some(classification?),
        };
        match &classification {
            Some(classification) => report.nest("classification", classification_section(classification, axes)),
            None => report.set("classification", Json::Null),
        };
        let Search { section, over_field, mut generic } = self.deepening_search(session, &field, axes, &report)?;
        session.offer(report.append(section), &[]);
        if self.plot {
            let found = over_field.map_or_else(|| field.invariant_curves(self.degree, limits), Ok)?;
            report.plot = Some(field.portrait(&found.curves, axes, window)?);
        }
        if let Some(classification) = &classification {
            generic.polynomial(&classification.characteristic);
            for direction in &classification.directions {
                generic
                    .polynomial(direction.field.minimal_polynomial())
                    .algebraic(&direction.field, &direction.exponent);
            }
        }
        report.append(generic.report(session));
        Ok(report)
    }
}

/// The section on the curves, and the curves themselves if they are over the field.
struct Search<K: Field> {
    section: Report,
    over_field: Option<Curves<K>>,
    generic: Generic<K>,
}

/// What is null until a search has ended.
const SEARCH_KEYS: [&str; 8] = [
    "polynomials",
    "count",
    "degree",
    "proved_degree",
    "has_rational_first_integral",
    "rational_first_integral",
    "first_integral",
    "integrating_factor",
];

impl Darboux {
    fn search<K: Scalars>(
        &self,
        session: &Session<'_>,
        field: &VectorField<K>,
        axes: Axes<'_>,
        degree: Option<usize>,
    ) -> Result<Search<K>> {
        let mut generic = Generic::new(session, field.components()[0].field());
        if !self.algebraic {
            let found = field.invariant_curves(degree, session.limits())?;
            generic.scalars(&scalars_of(&found));
            let mut section = curves_section(&found, axes, |_| None);
            section.set("count", found.curves.len());
            return Ok(Search { section, over_field: Some(found), generic });
        }
        let found = field.algebraic_curves(degree, session.limits())?;
        found.curves.iter().for_each(|curve| _ = generic.algebraic(curve.polynomial.field(), []));
        generic.scalars(&coordinates(scalars_of(&found)));
        let mut section = curves_section(&found, axes, notation::extension);
        section.set("count", found.curves.iter().map(|curve| curve.polynomial.field().degree()).sum::<usize>());
        Ok(Search { section, over_field: None, generic })
    }

    /// Under a deadline, a search that neither ends nor is refused at once starts again with the degrees 1, 2, 4, …, up
    /// to half of the one that is wanted. The cost grows at least with the fourth power of the degree, so that adds little.
    fn deepening_search<K: Scalars>(
        &self,
        session: &Session<'_>,
        field: &VectorField<K>,
        axes: Axes<'_>,
        before: &Report,
    ) -> Result<Search<K>> {
        const AT_ONCE: Duration = Duration::from_millis(50);
        let search = |degree| self.search(session, field, axes, degree);
        session.offer(before, &SEARCH_KEYS);
        if scope::has_deadline() {
            match Control::new().with_time_limit(AT_ONCE).run(|| search(self.degree)) {
                Err(error) if matches!(error.kind(), ErrorKind::Stopped(_)) => {}
                outcome => return outcome,
            }
            let highest = self.degree.unwrap_or(DEFAULT_DEGREE) / 2;
            let degrees = (0..usize::BITS).map(|power| 1 << power).take_while(|degree| *degree <= highest);
            for lower in degrees.map_while(|degree| search(Some(degree)).ok()) {
                session.offer(before.clone().append(lower.section), &[]);
            }
        }
        search(self.degree)
    }
}

/// The names of the two coordinates.
type Axes<'a> = [&'a str; 2];

fn show<K: Field>(f: &Bivariate<K>, [x, y]: Axes<'_>) -> String {
    f.format(x, y)
}

fn written<K: Field>(f: &Bivariate<K>, axes: Axes<'_>) -> Formula {
    let [x, y] = axes.map(Formula::symbol);
    Formula::sum(
        f.terms()
            .into_iter()
            .map(|([i, j], c)| Formula::product([Formula::element(f.field(), c), x.pow(i as i64), y.pow(j as i64)])),
    )
}

fn classification_section<K: Field>(classification: &Classification<K>, axes: Axes<'_>) -> Report {
    let (k, mut report, alpha) = (
        classification.characteristic.field(),
        Report::default(),
        crate::Extension::trivial(classification.characteristic.field()),
    );
    report.heading(format!("At infinity, for the degree {}", classification.degree));
    if classification.common_factor.degree() > Some(0) {
        report.prose(format!("after dividing by the common factor ${}$", show(&classification.common_factor, axes)));
    }
    if !k.is_zero(&classification.shear) {
        let sheared = crate::syntax::linear_combination([
            ("1".to_owned(), axes[0].to_owned()),
            (k.format(&classification.shear), axes[1].to_owned()),
        ]);
        report.prose(format!("after the shear that puts ${sheared}$ for ${}$", axes[0]));
    }
    let characteristic = classification.characteristic.format(alpha.name());
    report.formula("$R$ = ", characteristic.clone(), "");
    let mut directions = Vec::new();
    for direction in &classification.directions {
        let (case, meaning) = match direction.case {
            Case::UniqueBranch => ("a", "not a positive rational, so there is one branch"),
            Case::Ramified => ("b", "a positive rational, so there is a family of branches"),
            Case::Resonant => ("c", "the reciprocal of a positive integer, so there is a family of branches or none"),
            _ => ("repeated", "a repeated root"),
        };
        let (minimal, exponent) = (
            direction.field.minimal_polynomial().format(alpha.name()),
            direction.exponent.as_ref().map(|a| direction.field.format(a)),
        );
        report.prose(match &exponent {
            Some(a) => format!("at ${minimal} = 0$: $a = {a}$, case {case}: {meaning}"),
            None => format!("at ${minimal} = 0$: {meaning}"),
        });
        directions.push(Json::object([
            ("minimal_polynomial", minimal.into()),
            ("a", exponent.into()),
            ("case", case.into()),
        ]));
    }
    let has = |case: Case| classification.directions.iter().any(|direction| direction.case == case);
    report.prose(match () {
        () if classification.is_in_class() => "the field is in Astrelin's class",
        () if classification.directions.is_empty() => "the field is outside Astrelin's class, because $R$ is zero",
        () if has(Case::RepeatedRoot) => "the field is outside Astrelin's class, because $R$ is not squarefree",
        () => "the field is outside Astrelin's class, because an $a$ is a positive rational",
    });
    report.set("in_class", classification.is_in_class()).set("shear", k.format(&classification.shear));
    report.set("characteristic", characteristic).set("directions", Json::List(directions));
    report
}

/// `describe` gives the `field` key and its sentence for a curve that needs an algebraic number.
fn curves_section<F: Field>(
    found: &Curves<F>,
    axes: Axes<'_>,
    describe: impl Fn(&F) -> Option<(Json, String)>,
) -> Report {
    let (mut report, mut entries) = (Report::default(), Vec::new());
    report.heading("Irreducible Darboux polynomials");
    for (i, curve) in found.curves.iter().enumerate() {
        let (field, sentence) = describe(curve.polynomial.field()).unzip();
        report.formula(
            format!("$F_{}$ = ", i + 1),
            show(&curve.polynomial, axes),
            sentence.map_or(String::new(), |sentence| format!(", where {sentence}")),
        );
        report.formula("    with the cofactor ", show(&curve.cofactor, axes), "");
        let keys =
            [("polynomial", show(&curve.polynomial, axes).into()), ("cofactor", show(&curve.cofactor, axes).into())];
        entries.push(Json::object(keys).with_field(field));
    }
    let others = if found.curves.is_empty() { "none" } else { "no others" };
    report.prose(match (found.complete, found.searched_degree) {
        (true, _) => format!("complete: there are {others}, of any degree"),
        _ if found.has_rational_integral() == Some(true) => {
            "there are infinitely many: the factors of every level set of the rational first integral".to_owned()
        }
        (false, Some(degree)) if found.proved_degree < Some(degree) => format!(
            "not complete: a search modulo a prime found {others} up to degree {degree}, but that is proved only up to \
             degree {}; see --degree and --max-effort",
            found.proved_degree.unwrap_or(0)
        ),
        (false, degree) => format!(
            "not complete: there are {others} up to degree {}, and higher degrees were not searched; see --degree",
            degree.unwrap_or(0)
        ),
    });
    report.set("polynomials", Json::List(entries)).set("complete", found.complete).set("degree", found.searched_degree);
    report.set("proved_degree", found.proved_degree);
    report.set("has_rational_first_integral", found.has_rational_integral()).heading("Integrals");
    let rational = match &found.rational_integral {
        Some([above, below]) if below.degree() == Some(0) => Some(written(above, axes)),
        Some([above, below]) => Some(written(above, axes) / written(below, axes)),
        None => found
            .factored_integral
            .as_ref()
            .map(|powers| Formula::product(powers.iter().map(|(f, exponent)| written(f, axes).pow(exponent.clone())))),
    };
    report.set("rational_first_integral", rational.as_ref().map(|integral| integral.render(Notation::Infix)));
    rational.inspect(|integral| _ = report.typeset("rational first integral  ", integral, ""));
    let is_algebraic = found.curves.iter().any(|curve| describe(curve.polynomial.field()).is_some());
    for (key, label, exponents) in [
        ("first_integral", "first integral           ", &found.first_integral),
        ("integrating_factor", "integrating factor       ", &found.integrating_factor),
    ] {
        let powers = found.curves.iter().map(|curve| &curve.polynomial).zip(exponents.iter().flatten());
        match exponents {
            None => report.set(key, Json::Null),
            // The roots of different curves have one name, so their powers must not be collected.
            Some(_) if is_algebraic => {
                let powers = powers.map(|(f, exponent)| notation::power(&show(f, axes), f.field().format(exponent)));
                let text = Some(crate::infix::product(powers)).filter(|text| !text.is_empty()).unwrap_or("1".into());
                report.formula(label, text.clone(), "").set(key, text)
            }
            Some(_) => {
                let product =
                    Formula::product(powers.map(|(f, e)| written(f, axes).pow(Formula::element(f.field(), e))));
                report.typeset(label, &product, "").set(key, product.render(Notation::Infix))
            }
        };
    }
    if found.has_rational_integral() != Some(true) {
        report.prose(if found.complete {
            "no rational first integral exists"
        } else {
            "no rational first integral was found"
        });
    }
    if (found.first_integral.is_some() || found.integrating_factor.is_some()) && is_algebraic {
        report.note("in an integral, a power with an algebraic number stands for the product of its conjugates");
    }
    report
}

/// The scalars in the curves and the integrals.
fn scalars_of<F: Field>(found: &Curves<F>) -> Vec<F::Element> {
    let curves = found.curves.iter().flat_map(|curve| [&curve.polynomial, &curve.cofactor]);
    let terms = curves.chain(found.rational_integral.iter().flatten()).flat_map(Bivariate::terms);
    let exponents = found.first_integral.iter().chain(&found.integrating_factor).flatten();
    terms.map(|(_, c)| c).chain(exponents).cloned().collect()
}

/// The names and the right sides, from two equations or from two polynomials in `x` and `y`.
fn read(session: &Session<'_>) -> Result<([String; 2], [Written; 2])> {
    if !session.texts.iter().any(|text| text.contains('=')) {
        session.expect_inputs(2..=2)?;
        let [p, q] = [0, 1].map(|i| session.formula(&session.texts[i], None, &["x", "y"]));
        return Ok((["x", "y"].map(str::to_owned), [p?, q?]));
    }
    let text = session.texts.join("; ");
    let system = PlanarSystem::read(&text, session.limits()).within(&text)?;
    let [p, q] = system.right_sides.map(|formula| session.adopt(formula, &text));
    Ok((system.unknowns, [p?, q?]))
}
