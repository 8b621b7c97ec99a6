//! The keys and lines for a list of expansions.

use num_integer::Integer;

use crate::asymptotics::{Expansion, Expansions, Head, Root};
use crate::formula::precise::Precise;
use crate::formula::{Formula, Node, Notation};
use crate::job::answer::in_json;
use crate::job::notation::{Names, free_name};
use crate::job::report::{Json, Later, Report};

pub(super) struct Listing<'a> {
    pub(super) names: &'a Names,
    expansions: &'a Expansions,
    /// The roots without radicals that have been shown, with the names that they have in the text.
    roots: Vec<(Formula, String)>,
    /// Likewise the long exponents that are written in these roots.
    powers: Vec<(Formula, String)>,
}

/// The sign of asymptotic equality.
pub(super) fn tilde(notation: Notation) -> &'static str {
    if notation == Notation::Latex { r"\sim" } else { "~" }
}

fn to_json(expansion: &Expansion) -> Json {
    let expansion = expansion.clone();
    Json::Later(Later::new(move || {
        let row = |row: &Vec<Formula>| Json::list(row.iter().map(in_json));
        let mut keys = vec![
            ("formula", expansion.render(Notation::SymPy).into()),
            ("exponential", in_json(&expansion.exponential_part()).into()),
            ("power", in_json(&expansion.head.power).into()),
            ("log_power", expansion.head.log_power.into()),
            ("ramification", expansion.ramification.into()),
            ("coefficients", Json::list(expansion.coefficients.iter().map(row))),
            ("terminates", expansion.is_exact.into()),
        ];
        if let Some(Root::All { name, polynomial, .. }) = &expansion.root {
            keys.push((
                "root",
                Json::object([("name", name.clone().into()), ("polynomial", in_json(polynomial).into())]),
            ));
        }
        Json::object(keys)
    }))
}

/// Six digits of a number, which tell a root from the others.
fn roughly([real, imaginary]: [f64; 2]) -> String {
    let size = real.hypot(imaginary);
    let part = |x: f64| match size.log10().floor() as i32 {
        digits @ -3..=5 => format!("{x:.*}", (5 - digits) as usize),
        _ => format!("{x:.5e}"),
    };
    match imaginary {
        _ if imaginary.abs() <= 1e-9 * size => part(real),
        _ => format!("{} {} {}*I", part(real), if imaginary < 0.0 { '-' } else { '+' }, part(imaginary.abs())),
    }
}

/// The name of `formula` among the `known` ones. A new one gets the next that is free of `letter` and a number.
fn name_among(known: &mut Vec<(Formula, String)>, formula: &Formula, letter: char, names: &Names) -> Formula {
    let position = known.iter().position(|(own, _)| own == formula).unwrap_or_else(|| {
        let mut free = (1..).map(|i| format!("{letter}{i}")).filter(|name| !names.taken.contains(name));
        known.push((formula.clone(), free.nth(known.len()).unwrap_or_default()));
        known.len() - 1
    });
    Formula::symbol(&known[position].1)
}

impl<'a> Listing<'a> {
    pub(super) fn new(names: &'a Names, expansions: &'a Expansions) -> Self {
        Self { names, expansions, roots: Vec::new(), powers: Vec::new() }
    }

    /// The formula with a name for each root without radicals that has been shown.
    pub(super) fn with_names(&self, formula: &Formula) -> Formula {
        self.roots.iter().fold(formula.clone(), |formula, (root, name)| formula.replace(root, &Formula::symbol(name)))
    }

    /// The expansion as the text shows it.
    pub(super) fn named(&mut self, expansion: &Expansion) -> Expansion {
        const LONGEST_POWER: usize = 40;
        let mut named = expansion.clone();
        if let Some(Root::One(root)) = named.root.take() {
            let name = name_among(&mut self.roots, &root, 'r', self.names);
            named = named.map(&|formula| formula.replace(&root, &name));
            if named.head.power.contains(&name.to_string()) && named.head.power.length() > LONGEST_POWER {
                named.head.power = name_among(&mut self.powers, &expansion.head.power, 'p', self.names);
            }
        }
        named
    }

    /// Says what the names of the roots and exponents stand for.
    pub(super) fn tell_roots(&self, report: &mut Report) {
        for (root, name) in &self.roots {
            let Node::Bound(_, _, polynomial) = root.node() else { continue };
            match root.approximate() {
                Some(value) => report.typeset(
                    format!("where ${name}$, near {}, is a root of ", roughly(value)),
                    &polynomial[0],
                    "",
                ),
                None => report.typeset(format!("where ${name}$ = "), root, ""),
            };
        }
        // The terms of such an exponent can cancel far beyond the precision of a machine float.
        let height = Head::height_of(self.expansions.members().map(|own| &own.head));
        let mut precise = Precise::new(256 + 4 * height as usize);
        for (power, name) in &self.powers {
            let value = precise.value(power).map(|z| [z.re, z.im].map(|part| part.to_f64().value()));
            let value = value.filter(|[real, imaginary]| real.hypot(*imaginary).is_normal());
            let near = value.map_or_else(String::new, |value| format!(", near {},", roughly(value)));
            report.typeset(format!("where ${name}${near} is "), &self.with_names(power), "");
        }
    }

    fn keys(&self, point: Option<&Formula>) -> Report {
        let (mut report, Expansions { basis, particular, is_ordered }) = (Report::default(), self.expansions);
        report
            .set("solutions", Json::list(basis.iter().map(to_json)))
            .set("count", basis.len())
            .set("complete", true)
            .set("ordered", *is_ordered)
            .set("ramification", basis.iter().fold(1, |all, own| all.lcm(&own.ramification)))
            .set("variable", self.names.variable.clone())
            .set("point", point.map_or_else(|| "infinity".to_owned(), in_json));
        if let Some(particular) = particular {
            report.set("particular", to_json(particular));
        }
        report
    }

    fn list(
        &mut self,
        report: &mut Report,
        letter: &str,
        relation: fn(Notation) -> &'static str,
        shown: &dyn Fn(&Expansion) -> Expansion,
    ) {
        let Expansions { basis, particular, is_ordered } = self.expansions;
        let member = |position: usize| format!("{letter}_{}", position + 1);
        let line = |name: String, own: Expansion| {
            move |notation| {
                let latex = (notation == Notation::Latex).then(|| crate::syntax::latex(&name).ok()).flatten();
                format!("{} {} {}", latex.as_ref().unwrap_or(&name), relation(notation), own.render(notation))
            }
        };
        if let Some(particular) = particular {
            report.typeset_by("particular ", line(letter.to_owned(), shown(particular)), "");
        }
        match (basis.is_empty(), particular.is_some()) {
            (true, false) => _ = report.prose("no solution exists other than 0"),
            (false, true) => _ = report.prose("the homogeneous equation has"),
            _ => {}
        }
        for (position, own) in basis.iter().enumerate() {
            let name = member(position);
            match &own.root {
                Some(Root::All { name: root, weight: 1.., .. }) => {
                    let is_alike =
                        |other: &Expansion| (&other.head, &other.coefficients) == (&own.head, &own.coefficients);
                    let first = member(basis.iter().position(is_alike).unwrap_or(position));
                    report.prose(format!("${name}$ is ${first}$ with another root ${root}$"));
                }
                root => {
                    let named = self.named(&shown(own));
                    report.typeset_by("", line(name, named), "");
                    if let Some(Root::All { name, polynomial, .. }) = root {
                        report.typeset(format!("where ${name}$ is a root of "), polynomial, "");
                    }
                }
            }
        }
        if !is_ordered {
            report.prose("their order by growth is not decided");
        }
    }

    fn heading(&self, noun: &str, point: Option<&Formula>) -> String {
        let place = point.map_or_else(|| "infinity".to_owned(), |point| format!("${} = {point}$", self.names.variable));
        let is_ordered = self.expansions.is_ordered && self.expansions.basis.len() > 1;
        format!("{noun} at {place}{}", if is_ordered { ", the largest first" } else { "" })
    }

    /// The expansions, of which `terms` terms were asked for. The point is `None` at infinity.
    pub(super) fn solutions(&mut self, point: Option<&Formula>, terms: usize) -> Report {
        let mut report = self.keys(point);
        report.heading(self.heading("Formal solutions", point));
        self.list(&mut report, &self.names.unknown, |_| "=", &Expansion::clone);
        if self.expansions.members().any(|own| own.coefficients.len() < terms) {
            report.note("the truncated coefficients determine no more terms than these");
        }
        report
    }

    /// The solutions have a letter of their own, as they are not those of the series that stand beside them.
    pub(super) fn first_terms(&mut self) -> Report {
        let mut report = self.keys(None);
        let letter = free_name(&["w", "v", "g", "h"], &self.names.taken);
        report.heading(self.heading(&format!("Leading behaviour of solutions ${letter}$"), None));
        self.list(&mut report, &letter, tilde, &Expansion::first_term);
        report
    }
}
