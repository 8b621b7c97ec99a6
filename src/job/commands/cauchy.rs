//! `cauchy`.

use std::sync::Arc;

use super::Task;
use super::minors::{SHIFTS, operator, parameters};
use crate::error::{Error, Result};
use crate::job::fields::{self, OverField, Scalars};
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::job::session::{Session, Written};
use crate::job::table::Table;
use crate::syntax::Formula;
use crate::{Limit, toeplitz};

const PLACE: [&str; 2] = ["x1", "x2"];

command! {
    /// Solve the Cauchy problem for a difference operator in S1 and S2 on a triangle
    #[example = "cauchy \"S1*S2 - S1 - S2\" --corner 1,1 --initial 1 --size 5"]
    #[doctest(
        task = "count the paths in a grid",
        inputs = ["S1*S2 - S1 - S2"],
        options = { corner = Some([1, 1]), initial = Some("1".into()), size = Some(3) },
        answer = { "values": [["1", "1", "1", "1"], ["1", "2", "3"], ["1", "3"], ["1"]] },
    )]
    Cauchy {
        /// The data is given wherever x1 < L or x2 < K
        #[arg(long, value_name = "L,K", value_parser = flags::corner, required = true)]
        corner: Option<[usize; 2]>,
        /// The data, as a formula in x1 and x2
        #[arg(long, value_name = "EXPR")]
        initial: Option<String>,
        /// The data, as the text of a table with a row for each x1 and a column for each x2
        #[arg(skip)]
        table: Option<String>,
        /// The right side, as a formula in x1 and x2; or write it after =
        #[arg(long, value_name = "EXPR")]
        rhs: Option<String>,
        /// Solve for x1 + x2 up to this
        #[arg(long, value_name = "N", value_parser = flags::count, required = true)]
        size: Option<usize>,
    }
}

enum Data {
    Formula(Box<Written>),
    Table(Table),
}

struct Triangle<'a> {
    session: &'a Session<'a>,
    corner: [usize; 2],
    size: usize,
    operator: Written,
    right: Written,
    data: Data,
}

impl Task for Cauchy {
    fn run(&self, session: &Session<'_>) -> Result<Report> {
        session.expect_inputs(self.input_count())?;
        let (Some(corner), Some(size)) = (self.corner, self.size) else {
            return Err(Error::invalid("give --corner and --size"));
        };
        let (left, right) = match (session.texts[0].split_once('='), &self.rhs) {
            (Some(_), Some(_)) => return Err(Error::invalid("give the right side after = or with --rhs, not both")),
            (Some((left, right)), None) => (left, right.trim_start_matches('=')),
            (None, right) => (session.texts[0].as_str(), right.as_deref().unwrap_or("0")),
        };
        let (operator, right) = (session.formula(left, None, &SHIFTS)?, session.formula(right, None, &PLACE)?);
        let mut names = [parameters([&operator], &SHIFTS), parameters([&right], &PLACE)].concat();
        let data = match (&self.initial, &self.table) {
            (Some(_), Some(_)) => return Err(Error::invalid("give --initial or --initial-file, not both")),
            (Some(text), None) => Data::Formula(session.formula(text, None, &PLACE)?.into()),
            (None, Some(text)) => {
                session.limits().check(Limit::Input, text.len(), "the table's length in bytes")?;
                let is_known =
                    |name: &String| names.contains(name) || session.extensions().iter().any(|(root, _)| root == name);
                let is_value = |cell: &str| {
                    Formula::read(cell, None, &[], session.limits())
                        .is_ok_and(|formula| formula.parameters().iter().all(is_known))
                };
                let table = Table::read(text, is_value)?;
                session.progress.warn(&table.doubts);
                Data::Table(table)
            }
            (None, None) => return Err(Error::invalid("give the initial data with --initial or --initial-file")),
        };
        if let Data::Formula(written) = &data {
            names.extend(parameters([&**written], &PLACE));
        }
        fields::run_over(&fields::tower(session, names)?, Triangle { session, corner, size, operator, right, data })
    }
}

impl OverField for Triangle<'_> {
    fn run<K: Scalars>(self, k: &K) -> Result<Report> {
        let Self { session, corner, size, .. } = self;
        let operator = operator(&self.operator, k)?;
        session.progress.done_reading();
        let placed = |place: String, error: Error| Error::new(error.kind(), format!("{place}: {error}"));
        let at = |written: &Written, x1: usize, x2: usize| {
            let value = written.formula.at(&[(PLACE[0], x1 as i64), (PLACE[1], x2 as i64)]).value(k);
            value.map_err(|error| placed(format!("{} at x1 = {x1}, x2 = {x2}", written.text.trim()), error))
        };
        let initial = |x1: usize, x2: usize| match &self.data {
            Data::Formula(written) => at(written, x1, x2),
            Data::Table(table) => {
                let (line, cell) = table.get(x1, x2)?;
                let formula = Formula::read(cell, None, &[], session.limits());
                let value =
                    formula.and_then(|formula| formula.value(k).inspect(|_| session.progress.warn(formula.warnings())));
                value.map_err(|error| {
                    placed(format!("line {line} of the table: the cell \"{cell}\" has no value"), error)
                })
            }
        };
        let values =
            toeplitz::cauchy(&operator, corner, size, initial, |x1, x2| at(&self.right, x1, x2), session.limits())?;
        let mut generic = Generic::new(session, k);
        generic.scalars(values.iter().flatten());
        let rows: Arc<Vec<_>> = Arc::new(values.into_iter().map(|row| Pieces::elements(k, row)).collect());
        let mut report = Report::default();
        report.heading("Equation").prose(format!(
            "$({})*f = {}$, with the corner ({}, {})",
            operator.format(SHIFTS[0], SHIFTS[1]),
            self.right.formula,
            corner[0],
            corner[1]
        ));
        report
            .heading("Values, one row for each $x1$")
            .set("values", Json::list(rows.iter().cloned().map(Json::Strings)));
        let row = move |x1: usize| (0..rows[x1].count).map(&*rows[x1].piece).collect::<Vec<_>>().join(", ");
        report.lines.push(Line::Rows(Pieces::new(size + 1, row)));
        report.append(generic.report(session));
        Ok(report)
    }
}
