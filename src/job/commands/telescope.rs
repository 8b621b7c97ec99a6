//! `telescope`.

use super::Task;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::answer::in_json;
use crate::job::expression::{INDICES, Written};
use crate::job::report::{Json, Report};
use crate::job::session::Session;
use crate::job::{fields, formula_operator, generic};
use crate::telescoping::{Kind, telescope};

/// Which operator [`Telescope`] gives for an integral.
///
/// # Example: take the exponent s of an integrand for an index
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Request, commands};
///
/// let mut options = commands::Telescope::default();
/// (options.integral, options.kind) = (true, Some(commands::TelescopeKind::Shift));
/// let answer = serde_json::to_value(job::run(&Request::new(options, ["t^s*exp(-t)"]), &Limits::default())?)?;
/// assert_eq!(answer["operator"], "S - s - 1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TelescopeKind {
    /// A differential operator
    Differential,
    /// A recurrence
    Shift,
}

command! {
    /// The operator in n that makes a term telescope in k, with its certificate
    #[example = "telescope \"binomial(n,k)^3\""]
    #[doctest(
        task = "find the telescoper of the binomial theorem",
        inputs = ["binomial(n, k)*z^k"],
        answer = { "operator": "S - z - 1", "certificate": "k/(k - n - 1)" },
    )]
    Telescope {
        /// For an integral over t, and not a sum over k; --var names another letter for either
        #[arg(long)]
        integral: bool,
        /// The variable of the operator [default: n, or x for an integral without n]
        #[arg(long = "in", value_name = "NAME")]
        r#in: Option<String>,
        /// The kind of operator for an integral [default: shift if its variable is n, k or m]
        #[arg(long)]
        kind: Option<TelescopeKind>,
        /// Leave out the certificate, which can be far larger than the operator
        #[arg(long)]
        no_certificate: bool,
    }
}

impl Telescope {
    /// The outer and the inner variable: those that are given, the customary ones, or the only one that is left.
    fn variables(&self, session: &Session<'_>, symbols: &[String]) -> Result<[String; 2]> {
        let choose = |customary: &[&str], other: Option<&String>, flag: &str| {
            let free: Vec<_> = symbols.iter().filter(|name| Some(*name) != other && *name != "q").collect();
            let unused = || customary.iter().filter(|name| other.is_none_or(|other| other != *name));
            match (unused().find(|name| free.iter().any(|own| own == *name)), &free[..]) {
                (Some(name), _) => Ok((*name).to_owned()),
                (None, [only]) if flag == "--in" => Ok((*only).clone()),
                (None, [_, _, ..]) if flag == "--in" || other.is_some() => Err(Error::invalid(format!(
                    "it is not clear which of {} is the variable; name it with {flag}",
                    free.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", ")
                ))),
                _ => Ok(unused().next().map_or_else(String::new, |name| (*name).to_owned())),
            }
        };
        let [outers, inners]: [&[&str]; 2] = if self.integral {
            [&["n", "x", "m", "k", "z"], &["t", "y", "u", "x"]]
        } else {
            [&["n", "m"], &["k", "j", "i"]]
        };
        let inner = session.request.var.clone().map_or_else(|| choose(inners, self.r#in.as_ref(), "--var"), Ok)?;
        let outer = self.r#in.clone().map_or_else(|| choose(outers, Some(&inner), "--in"), Ok)?;
        crate::syntax::require_name(Some(&outer), "variable")?;
        Ok([outer, inner])
    }

    /// An integrand that has no derivative in the class may still have a quotient, and the other way round.
    fn kinds(&self, outer: &str) -> Result<&'static [Kind]> {
        Ok(match (self.integral, self.kind) {
            (false, Some(TelescopeKind::Differential)) => {
                return Err(Error::unsupported("a sum gets a recurrence only; --kind differential needs --integral"));
            }
            (false, _) => &[Kind::Sum],
            (true, Some(TelescopeKind::Differential)) => &[Kind::Integral],
            (true, Some(TelescopeKind::Shift)) => &[Kind::IndexedIntegral],
            (true, None) if INDICES.contains(&outer) => &[Kind::IndexedIntegral, Kind::Integral],
            (true, None) => &[Kind::Integral, Kind::IndexedIntegral],
        })
    }
}

impl Task for Telescope {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let written = Written::read(session, &session.texts[0], session.request.var.as_deref())?;
        let symbols = written.symbols()?;
        let [outer, inner] = self.variables(session, &symbols)?;
        if let Some((root, _)) = session.extensions().iter().find(|(root, _)| [&outer, &inner].contains(&root)) {
            return Err(Error::invalid(format!("{root} is both a variable and the root of an extension")));
        }
        let parameters: Vec<_> = symbols.iter().filter(|name| ![&outer, &inner].contains(name)).cloned().collect();
        let field = fields::tower(session, parameters.clone())?;
        session.progress.done_reading();
        let attempt = |kind: Kind| {
            let indices = [(outer.as_str(), kind != Kind::Integral), (inner.as_str(), kind == Kind::Sum)];
            let indices: Vec<_> = indices.into_iter().filter_map(|(name, is_index)| is_index.then_some(name)).collect();
            let [term]: [Formula; 1] = written
                .sides_in(&indices)?
                .try_into()
                .map_err(|_| Error::invalid("expected one term, with no = in it"))?;
            Ok((telescope(&field, &term, [&outer, &inner], kind, session.limits())?, term, kind))
        };
        let kinds = self.kinds(&outer)?;
        let (found, term, kind) = attempt(kinds[0]).or_else(|error: Error| match kinds.get(1) {
            Some(other) if error.kind() == crate::ErrorKind::Unsupported => attempt(*other).map_err(|_| error),
            _ => Err(error),
        })?;
        let generator = if kind == Kind::Integral { "D" } else { "S" };
        fields::require_no_generator(&symbols, generator)?;
        let mut report = Report::default();
        report.heading("Term").typeset("$F$ = ", &term, "");
        session.tell_extensions(&mut report)?;
        report.set("kind", if kind == Kind::Integral { "differential" } else { "shift" });
        report.set("variable", outer.as_str()).set("over", inner.as_str()).heading("Telescoper");
        let Some(telescoper) = found else {
            report.set("operator", Json::Null).set("order", Json::Null).set("certificate", Json::Null);
            report.note(if self.integral {
                format!("none exists: a pole that no derivative in ${inner}$ removes moves with ${outer}$")
            } else {
                format!(
                    "none exists, by Abramov's criterion: a denominator that no difference in ${inner}$ removes is no \
                     polynomial in one integer combination of ${outer}$ and ${inner}$"
                )
            });
            report.append(generic::symbolic(&parameters));
            return Ok(report);
        };
        let coefficients = telescoper.coefficients();
        let operator = formula_operator::operator(&coefficients, &outer, generator);
        report.set("operator", operator.clone()).set("order", coefficients.len() - 1).formula("$L$ = ", operator, "");
        let action = if kind == Kind::Integral { "differentiates by" } else { "shifts" };
        report.prose(format!("${generator}$ {action} ${outer}$, and no telescoper has a lower order"));
        if !self.no_certificate {
            session.offer(&report, &["certificate"]);
            let certificate = telescoper.certificate()?;
            let change = if self.integral { "derivative" } else { "difference" };
            report.set("certificate", in_json(&certificate)).heading("Certificate").typeset("$R$ = ", &certificate, "");
            report.prose(format!("$L*F$ is the {change} of $R*F$ in ${inner}$"));
        }
        report.leave_open(&["certificate"]).append(generic::symbolic(&parameters));
        Ok(report)
    }
}
