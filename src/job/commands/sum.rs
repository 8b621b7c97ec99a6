//! `sum`.

use super::Task;
use crate::Field;
use crate::error::{Error, Result};
use crate::formula::{Formula, Notation};
use crate::job::fields::{self, Scalars};
use crate::job::report::{Json, Report};
use crate::job::session::{Session, Written};
use crate::job::{Locate, notation};
use crate::summation::{self, Bound, Telescoping};
use crate::syntax::WrittenSum;

command! {
    /// Sum a hypergeometric term in closed form, or reduce it to the smallest remaining sum
    #[example = "sum \"(k^3 - 1)*k!\""]
    #[doctest(
        task = "sum k·k! from 1 to n",
        inputs = ["k*k!"],
        options = { from = Some("1".into()), to = Some("n".into()) },
        answer = { "closed_form": "(n + 1)! - 1" },
    )]
    Sum {
        /// The lower bound [default: 0]
        #[arg(long, value_name = "A")]
        from: Option<String>,
        /// The upper bound, which is included [default: s]
        #[arg(long, value_name = "B")]
        to: Option<String>,
    }
}

impl Sum {
    /// The index is k, unless the summand has only another customary one.
    fn customary_index<'a>(&self, names: &'a [String]) -> &'a str {
        let shown = ["k", "j", "i"].into_iter().find(|name| names.iter().any(|known| known == name));
        let is_bound = |name: &str| [&self.from, &self.to].into_iter().flatten().any(|bound| bound.contains(name));
        let only = match names {
            [only] if ["n", "m", "x"].contains(&only.as_str()) && !is_bound(only) => Some(only.as_str()),
            _ => None,
        };
        shown.or(only).unwrap_or("k")
    }

    /// The index, and the term and the two bounds, from the input and the options.
    fn read(&self, session: &Session<'_>) -> Result<(String, [Written; 3])> {
        let text = &session.texts[0];
        let read = |index: Option<&str>| WrittenSum::read(text, index, session.limits()).within(text);
        let mut written = read(session.request.var.as_deref())?;
        if written.index.is_none() {
            written = read(Some(self.customary_index(&written.term.parameters())))?;
        }
        let (index, term) = (written.index.unwrap_or_default(), session.adopt(written.term, text)?);
        let [from, to] = match written.bounds {
            Some(_) if self.from.is_some() || self.to.is_some() => {
                return Err(Error::invalid("give the bounds in the sum or with --from and --to, not both"));
            }
            Some([from, to]) => [session.adopt(from, text)?, session.adopt(to, text)?],
            None => {
                let from = session.formula(self.from.as_deref().unwrap_or("0"), None, &[])?;
                let taken = [term.formula.parameters(), from.formula.parameters(), vec![index.clone()]].concat();
                let to = self.to.clone().unwrap_or_else(|| notation::free_name(&["s", "m"], &taken));
                [from, session.formula(&to, None, &[])?]
            }
        };
        Ok((index, [term, from, to]))
    }
}

impl Task for Sum {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let (index, [summand, from, to]) = self.read(session)?;
        let variable = index.as_str();
        let mut parameters = [summand.formula.parameters(), from.formula.parameters()].concat();
        let taken = [&parameters[..], &[variable.to_owned()]].concat();
        let name = Some(to.formula.to_string())
            .filter(|name| to.formula.parameters() == [name.clone()] && !taken.contains(name));
        parameters.extend(to.formula.parameters().into_iter().filter(|_| name.is_none()));
        if [&from, &to]
            .iter()
            .flat_map(|bound| bound.formula.parameters())
            .any(|name| ["oo", "minf", "inf", "infinity", "Infinity"].contains(&name.as_str()))
        {
            return Err(Error::unsupported("infinite sums are not supported; sum to a name and take the limit"));
        }
        if parameters.iter().any(|name| name == variable) {
            return Err(Error::invalid(format!("a bound cannot contain the index {variable}")));
        }
        let k = &fields::tower(session, parameters)?;
        let terms = summand.formula.hypergeometric_terms(k).within(&summand.text)?;
        let bound = name.map_or_else(|| to.value(k).map(Bound::Value), |name| Ok(Bound::Name(name)))?;
        session.progress.done_reading();
        let sum = summation::sum(&terms, variable, &from.value(k)?, &bound, session.limits())?;
        let mut report = Report::default();
        report.heading(format!(
            "Sum of ${}$ for ${variable}$ from ${}$ to ${}$",
            summand.formula, from.formula, to.formula
        ));
        report.typeset("", sum.formula(), "");
        report.append(validity_section(k, &sum, &bound, &to.formula.to_string()));
        report
            .set("closed_form", sum.closed_form)
            .set("value", sum.value.map(|value| k.format(&value)))
            .set("summable", sum.is_reduced.then(|| sum.reductions.iter().all(Telescoping::is_summable)));
        if !sum.is_reduced {
            report
                .leave_open(&["certificate", "remainder"])
                .note("the terms were added one by one; their reduction is too large");
            return Ok(report);
        }
        let mut sections: Vec<_> =
            sum.reductions.iter().map(|reduction| reduction_section(reduction, variable)).collect();
        match sections.len() {
            0 => report.set("certificate", "0").set("remainder", "0"),
            1 => report.append(sections.remove(0)),
            _ => {
                report.lines.extend(sections.iter().flat_map(|section| section.lines.clone()));
                report
                    .set("certificate", Json::Null)
                    .set("remainder", Json::Null)
                    .set("terms", Json::list(sections.into_iter().map(|section| Json::Object(section.keys))))
            }
        };
        Ok(report)
    }
}

fn reduction_section<K: Scalars>(reduction: &Telescoping<K>, variable: &str) -> Report {
    let (mut report, term) = (Report::default(), reduction.term.formula(variable));
    report.heading("Reduction of $F$ to $Delta(R*F) + r*F$").typeset("$F$ = ", &term, "");
    let parts = [("$R$ = ", &reduction.certificate), ("$r$ = ", &reduction.remainder)];
    for (label, f) in parts {
        let (f, x) = (f.clone(), Formula::symbol(variable));
        report.typeset_later(label, move || Formula::factored(&f, &x), "");
    }
    let [certificate, remainder] = parts.map(|(_, f)| notation::function(f.clone(), variable));
    if !reduction.is_summable() {
        report.prose("the term is not summable: it is the difference of no hypergeometric term");
    }
    report
        .set("term", term.render(Notation::Infix))
        .set("certificate", certificate)
        .set("remainder", remainder)
        .set("summable", reduction.is_summable());
    report
}

/// Where the formula holds, and the values before that.
fn validity_section<K: Scalars>(k: &K, sum: &summation::Sum<K>, bound: &Bound<K>, to: &str) -> Report {
    let mut report = Report::default();
    let any_of = |items: &[String], end: &str| {
        items.iter().map(|item| format!("${item}{end}$")).collect::<Vec<_>>().join(" or ")
    };
    if let Some(condition) = &sum.condition {
        let all: Vec<_> = condition.inequalities.iter().map(|any| any_of(any, "")).collect();
        report.note(format!("this holds if {}; otherwise no formula was found", all.join(", and also ")));
    }
    if let Some(least) = sum.valid_from {
        report.note(format!("this holds for ${to} >= {least}$"));
    }
    for run in sum.early_formulas().chunk_by(|(_, a), (_, b)| a == b) {
        let bounds = match run {
            [(only, _)] => format!("${to} = {only}$"),
            _ => format!("${to}$ from ${}$ to ${}$", run[0].0, run[run.len() - 1].0),
        };
        match &run[0].1 {
            Some(value) => report.typeset(format!("for {bounds} the sum is "), value, ""),
            None => report.prose(format!("for {bounds} the sum is undefined")),
        };
    }
    if sum.early_values.last().is_some_and(|(last, _)| Some(last + 1) < sum.valid_from) {
        report.prose("for the other bounds before that, give --to a number");
    }
    let mut exceptions: Vec<_> = sum.divisors.iter().flat_map(|divisor| k.conditions(divisor)).collect();
    exceptions.extend(sum.bound_divisors.iter().map(|p| p.format(to)));
    exceptions.sort();
    exceptions.dedup();
    let mut unlisted = exceptions.clone();
    if let Bound::Value(to) = bound {
        for listed in sum.early_values.iter().flat_map(|(at, _)| k.conditions(&k.sub(to, &k.integer(*at)))) {
            unlisted.retain(|exception| *exception != listed);
        }
    }
    if !unlisted.is_empty() {
        report.prose(format!("the formula may fail where {}", any_of(&unlisted, " = 0")));
    }
    if sum.may_be_undefined {
        report.note("the formula is claimed only where no term of the sum has a pole");
    }
    let early = sum
        .early_values
        .iter()
        .map(|(at, value)| Json::object([("to", (*at).into()), ("value", value.clone().into())]));
    report.set("valid_from", sum.valid_from).set("early_values", Json::list(early));
    report.set("exceptions", Json::list(exceptions));
    report
}
