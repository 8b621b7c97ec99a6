//! `prove`.

use super::Task;
use crate::definite::with_infinite_sums_evaluated;
use crate::error::{Error, Result};
use crate::formula::{Formula, Notation};
use crate::holonomic::{self, Comparison, Domain, Proof};
use crate::job::answer::in_json;
use crate::job::expression::{Variable, Written};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::report::{Json, Report};
use crate::job::session::Session;
use crate::job::{formula_operator, generic};

command! {
    /// Prove an identity between functions or sequences, or find where it first fails
    #[example = "prove \"Sum(harmonic(k), (k, 1, n)) = (n + 1)*harmonic(n) - n\""]
    #[doctest(
        task = "prove a double-angle formula",
        inputs = ["sin(2*x) = 2*sin(x)*cos(x)"],
        answer = { "holds": true, "operator": "D^2 + 4" },
    )]
    Prove {
        /// The first index for which the identity is claimed [default: 0]
        #[arg(long, value_name = "I", value_parser = flags::index)]
        start: Option<i64>,
    }
}

impl Task for Prove {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let written = Written::read(session, &session.texts[0], session.request.var.as_deref())?;
        let mut undecided = None;
        for variable in written.variables(self.start.map(|_| true), true)? {
            let sides: [_; 2] = written
                .sides(&variable)?
                .try_into()
                .map_err(|_| Error::invalid("expected an identity, as in A = B"))?;
            let (domain, field) = (self.domain(&written, &variable)?, written.field(&variable)?);
            session.progress.done_reading();

            let values = sides.each_ref().map(|side| with_infinite_sums_evaluated(&field, side, session.limits()));
            let mut proof = holonomic::prove(&field, &values, &variable.name, &domain, session.limits())?;
            if values != sides {
                proof.remarks.push(format!("with its infinite sums evaluated it says {} = {}", values[0], values[1]));
            }
            let mut report = Report::default();
            report.heading("Identity").typeset_by("", equality(&sides), "");
            session.tell_extensions(&mut report)?;
            report.append(
                Page { proof: &proof, variable: &variable, domain: &domain, taken: &written.symbols()? }.report(),
            );
            if proof.holds.is_some() {
                return Ok(report);
            }
            undecided.get_or_insert(report);
        }
        Ok(undecided.expect("there is a variable"))
    }
}

impl Prove {
    fn domain(&self, written: &Written<'_>, variable: &Variable) -> Result<Domain> {
        Ok(match written.bound(variable, self.start)? {
            first if variable.is_index => Domain::Integers(first.unwrap_or(0)),
            Some(_) => Domain::Positive,
            None => Domain::Line,
        })
    }
}

fn equality(sides: &[Formula; 2]) -> impl Fn(Notation) -> String + Clone + Send + Sync + 'static {
    let [left, right] = sides.clone();
    move |notation| format!("{} = {}", left.render(notation), right.render(notation))
}

struct Page<'a> {
    proof: &'a Proof,
    variable: &'a Variable,
    domain: &'a Domain,
    taken: &'a [String],
}

impl Page<'_> {
    fn report(&self) -> Report {
        let (proof, x, mut report) = (self.proof, &self.variable.name, self.keys());
        report.heading(match proof.holds {
            Some(true) => "True",
            Some(false) => "False",
            None => "Undecided",
        });
        match (&proof.counterexample, proof.holds) {
            (Some(Comparison { place, sides }), _) => {
                self.tell_cleared(&mut report);
                let at = proof.point.as_ref().map_or(String::new(), |point| format!(" at ${x} = {point}$"));
                let mirror = if proof.is_reflected { format!("with $-{x}$ for ${x}$, ") } else { String::new() };
                report.prose(match self.variable.is_index {
                    true => format!("the sides first differ at ${x} = {place}$"),
                    false => {
                        format!("{mirror}the series of the sides{at} first differ in the coefficient of ${place}$")
                    }
                });
                report.typeset("left: ", &sides[0], "").typeset("right: ", &sides[1], "");
            }
            (None, Some(true)) => self.tell_proof(&mut report),
            _ => _ = report.prose("it is neither proved nor refuted"),
        }
        if let (Some(true), [_, ..]) = (proof.holds, &proof.undefined_at[..]) {
            let shown: Vec<_> = proof.undefined_at.iter().map(i64::to_string).collect();
            report.note(format!("a side is undefined at ${x}$ = {}", abridged(shown).join(", ")));
        }
        proof.remarks.iter().for_each(|remark| _ = report.note(remark.as_str()));
        let parameters: Vec<_> = self.taken.iter().filter(|name| *name != x).cloned().collect();
        report.append(generic::symbolic(&parameters));
        report
    }

    fn keys(&self) -> Report {
        let (proof, mut report) = (self.proof, Report::default());
        let place = |at: &Comparison| match at.place.to_integer().filter(|_| self.variable.is_index) {
            Some(n) => ("index", Json::from(n)),
            None => ("monomial", in_json(&at.place).into()),
        };
        let agreeing = |at: &Comparison| Json::object([place(at), ("value", in_json(&at.sides[0]).into())]);
        let differing = |at: &Comparison| {
            Json::object([place(at), ("left", in_json(&at.sides[0]).into()), ("right", in_json(&at.sides[1]).into())])
        };
        let generator = if self.variable.is_index { "S" } else { "D" };
        report.set("holds", proof.holds).set("kind", if self.variable.is_index { "shift" } else { "differential" });
        report.set("variable", self.variable.name.as_str());
        report.set(
            "operator",
            (!proof.operator.is_empty())
                .then(|| formula_operator::operator(&proof.operator, &self.variable.name, generator)),
        );
        report.set("valid_from", proof.valid_from).set("point", proof.point.as_ref().map(in_json));
        report.set("checked", Json::list(proof.checked.iter().map(agreeing)));
        report.set("counterexample", proof.counterexample.as_ref().map(differing));
        report.set("undefined_at", Json::list(proof.undefined_at.iter().copied())).set("reflected", proof.is_reflected);
        report.set("cleared", proof.cleared.as_ref().map(|sides| Json::list(sides.iter().map(in_json))));
        report
    }

    fn tell_cleared(&self, report: &mut Report) {
        if let Some(sides) = &self.proof.cleared {
            report.typeset_by("without its denominators it says ", equality(sides), "");
        }
    }

    fn tell_proof(&self, report: &mut Report) {
        let (proof, x) = (self.proof, &self.variable.name);
        let may_have_gaps = proof.cleared.is_some() || proof.operator.is_empty() || !proof.undefined_at.is_empty();
        let defined = if may_have_gaps { ", wherever both sides are defined" } else { "" };
        report.prose(match (self.domain, &proof.point) {
            (Domain::Integers(start), _) => format!("for all integers ${x}$ from {start} on{defined}"),
            (_, Some(point)) => {
                let near = if *self.domain == Domain::Positive && point.is_zero() { "to the right of" } else { "near" };
                format!("for ${x}$ {near} ${point}$, and as far as both sides continue analytically")
            }
            _ => format!("for all ${x}${defined}"),
        });
        if proof.operator.is_empty() {
            return;
        }
        report.heading("Proof");
        self.tell_cleared(report);
        let equation = formula_operator::equation(&proof.operator, self.variable, self.taken);
        let range = proof.valid_from.map_or(String::new(), |first| format!("  for ${x}$ from {first} on"));
        report.formula("both sides satisfy ", equation, range);
        if proof.checked.is_empty() {
            report.prose("so both are 0");
        } else if self.variable.is_index {
            let name = formula_operator::unknown(self.variable, self.taken);
            let values = proof.checked.iter().map(|at| format!("${name}({}) = {}$", at.place, in_json(&at.sides[0])));
            report.prose(format!("both have {}", abridged(values.collect()).join(", ")));
            report.prose("the recurrence gives each later term, since its leading coefficient has no zero there");
        } else {
            let terms = proof.checked.iter().map(|at| [at.place.clone(), at.sides[0].clone()]).collect();
            report.typeset_by("both series are ", formula_operator::series(terms), "");
            let last = &proof.checked[proof.checked.len() - 1].place;
            let last = if last.is_one() { "constant term".to_owned() } else { format!("term in ${last}$") };
            report.prose(format!(
                "they agree up to the {last}, and the equation has no later exponent, so it gives the rest"
            ));
        }
    }
}

/// The first and the last few of a long list.
fn abridged(mut items: Vec<String>) -> Vec<String> {
    const SHOWN: usize = 4;
    if items.len() > 3 * SHOWN {
        items.splice(SHOWN..items.len() - SHOWN, ["...".to_owned()]);
    }
    items
}
