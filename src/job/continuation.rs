//! What the commands that continue solutions along a path share: an equation and points in which every name is a number.

use super::Locate;
use super::answer::{differential, in_json};
use super::equations::{self, Equations, Needs, Values};
use super::notation::{self, Names, outside_brackets};
use super::report::{Json, Report};
use super::session::Session;
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula, Function};
use crate::numeric::{BasisMember, local_variable};
use crate::ode::DifferentialEquation;
use crate::syntax::{self, Kind};

pub(super) struct Numerical<'a> {
    equations: Equations<'a>,
    pub(super) equation: DifferentialEquation,
    pub(super) names: Names,
}

/// With no parameters, these names can only be the constants.
fn with_constants(formula: &Formula, variable: &str) -> Formula {
    let constants = [
        ("I", Constant::I),
        ("i", Constant::I),
        ("E", Constant::E),
        ("e", Constant::E),
        ("EulerGamma", Constant::EulerGamma),
        ("Catalan", Constant::Catalan),
    ];
    let free = constants.into_iter().filter(|(name, _)| *name != variable);
    let formula = free.fold(formula.clone(), |formula, (name, constant)| formula.substitute(name, &constant.into()));
    formula.with_constant(syntax::is_pi, Constant::Pi)
}

impl<'a> Numerical<'a> {
    pub(super) fn read(session: &'a Session<'a>) -> Result<Self> {
        if let Some((root, _)) = session.extensions().first() {
            return Err(Error::invalid(format!(
                "--extension does not say which root {root} is, and a number needs that; write it as sqrt(2), I or CRootOf(t^3 - t - 1, 0)"
            )));
        }
        if session.request.basis.as_ref().is_some_and(|basis| *basis != super::Basis::Power) {
            return Err(Error::invalid("solutions are continued by series in powers; this command takes no --basis"));
        }
        let equations =
            equations::read(session, Needs { values: Values::Shown, constants: &["I"], ..Needs::default() })?;
        if equations.kind != Kind::Differential {
            return Err(Error::unsupported(
                "this command takes a differential equation; terms gives the values of a sequence",
            ));
        }
        let (names, (written, _)) = (equations.names(), differential::read(&equations)?);
        let equation = written.map(&|formula| with_constants(formula, &names.variable));
        Ok(Self { equations, equation, names })
    }

    pub(super) fn understood(&self) -> Result<Report> {
        self.equations.understood()
    }

    /// The equation and its values in one line.
    pub(super) fn title(&self) -> String {
        let input = self.equations.input();
        [vec![input.to_string()], input.written_values()].concat().join(", ")
    }

    /// A constant, or an infinity.
    pub(super) fn number(&self, text: &str) -> Result<Formula> {
        let session = self.equations.session;
        // The reader of equations has no CRootOf, so a name stands in for each.
        let (mut plain, mut roots) = (text.to_owned(), Vec::new());
        while let Some(start) = plain.find("CRootOf(") {
            let end = plain[start..].find(outside_brackets(")")).map_or(plain.len(), |last| start + last + 1);
            let name = format!("root_{}", roots.len());
            roots.push((name.clone(), plain[start..end].parse::<Formula>().within(&plain[start..end])?));
            plain.replace_range(start..end, &format!("({name})"));
        }
        let formula = session.formula(&plain, None, &[])?.formula.normalized().within(&plain)?;
        let formula = roots.iter().fold(formula, |formula, (name, root)| formula.substitute(name, root));
        Ok(with_constants(&formula, &self.names.variable).with_constant(notation::is_infinity, Constant::Infinity))
    }

    /// The numbers in a list such as `1, I` or `[1, I]`.
    pub(super) fn numbers(&self, list: &str) -> Result<Vec<Formula>> {
        let list = list.trim();
        let list = list.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(list);
        list.split_terminator(outside_brackets(",;")).map(|item| self.number(item)).collect()
    }

    pub(super) fn first_term(&self, member: &BasisMember, point: &Formula) -> Formula {
        let factorial = Function::Factorial.of([(member.log_power as i64).into()]);
        member.first_term(&local_variable(&self.names.variable, point)) / factorial
    }

    pub(super) fn tell_path(&self, report: &mut Report, vertices: &[Formula], passed: &[String]) {
        report.set("path", Json::list(vertices.iter().map(in_json))).set("passed", Json::list(passed.to_vec()));
        if !passed.is_empty() {
            let points = if passed.len() == 1 { "point" } else { "points" };
            report.note(format!(
                "the path meets the singular {points} {}; the answer holds on either side",
                notation::list(passed)
            ));
        }
    }
}
