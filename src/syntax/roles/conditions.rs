//! What the other statements of a text say about its equation: values, a range, a point.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::{exprs, is_remote, set_aside};
use super::labels::lone_name;
use super::ranges::{self, Range};
use super::resolve::Resolver;
use super::term::{Shape, Term};
use super::values::{self, Reader, Value};
use super::{definitions, names};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::poly::roots::to_index;
use crate::sorting::sort_by_key;
use crate::syntax::statements::{Asides, Pause, Statement};
use crate::syntax::tree::{Expr, Node, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    pub(crate) values: Vec<Value>,
    /// The least value of the variable for which the equation is stated.
    pub(crate) holds_from: Option<i64>,
    /// Whether it is stated for all its values.
    pub(crate) holds_throughout: bool,
    /// The point of expansion.
    pub(crate) point: Option<Term>,
    /// Where the sequence starts, if values before that are given only to feed the recurrence.
    pub(crate) first_index: Option<i64>,
}

/// The equation that the conditions are for.
pub(crate) struct Subject<'a> {
    pub(crate) statement: &'a Statement,
    /// The lowest and the highest shift of a recurrence; `None` for an equation in a continuous variable.
    pub(crate) shifts: Option<[i64; 2]>,
    /// The index of the first term in a list, if the caller gives it.
    pub(crate) start: Option<i64>,
    pub(crate) parameters: BTreeSet<String>,
}

/// The function that the first value is of. An operator names no unknown, so its values name their own.
pub(crate) fn function_of_values<'a>(statements: &[&'a Statement]) -> Option<&'a str> {
    let first = statements.iter().find(|statement| statement.sides.len() > 1 && values::is_values(statement))?;
    exprs(first)
        .into_iter()
        .flat_map(|side| side.names())
        .find(|name| !names::is_callable(name) && !names::is_substitution(name))
}

struct Reading<'a, 'r> {
    subject: &'a Subject<'a>,
    reader: Reader<'a, 'r>,
    asides: &'a mut Asides,
    found: Conditions,
    /// The statements besides the equation.
    others: &'a [&'a Statement],
}

/// Reads the statements other than the equation. Those that could be definitions are left for that.
pub(crate) fn read<'s>(
    subject: &Subject<'_>,
    others: &[&'s Statement],
    resolver: &mut Resolver<'_>,
    asides: &mut Asides,
    limits: &Limits,
) -> Result<(Conditions, Vec<&'s Statement>)> {
    let mut reading =
        Reading { subject, reader: Reader { resolver, limits }, asides, found: Conditions::default(), others };
    let mut ranges = reading.ranges(others);
    let is_range: BTreeSet<usize> = ranges.values().flatten().copied().collect();
    let mut ranges_of = |owner| Vec::from_iter(ranges.remove(&owner).into_iter().flatten().map(|at| others[at]));
    reading.ranges_of_equation(&ranges_of(None))?;
    let (mut left, mut lists, mut formulas) = (Vec::new(), Vec::new(), Vec::new());
    for (at, &statement) in others.iter().enumerate().filter(|(at, _)| !is_range.contains(at)) {
        let own_ranges = ranges_of(Some(at));
        if reading.is_formula(statement) {
            formulas.push((statement, own_ranges));
            continue;
        }
        own_ranges.iter().for_each(|range| reading.asides.add(range.span.clone()));
        if values::is_list(statement) && values::is_values(statement) {
            lists.push(statement);
        } else if !reading.values(statement)? && !reading.point(statement)? {
            left.push(statement);
        }
    }
    let is_all = |statement: &&Statement| {
        statement.follows("all every each") && statement.is_small && !is_remote(statement, subject.statement)
    };
    reading.found.holds_throughout |= left.iter().any(is_all);
    reading.lists(&lists)?;
    if !formulas.is_empty() {
        let given = reading.found.values.iter().filter_map(|[place, _]| reading.reader.index_of(place).ok()).collect();
        formulas.into_iter().try_for_each(|(formula, ranges)| reading.formula(formula, &ranges, &given))?;
        sort_by_key(&mut reading.found.values, |[place, _]| reading.reader.index_of(place).unwrap_or(i64::MAX));
    }
    Ok((reading.found, left))
}

impl Reading<'_, '_> {
    fn variable(&self) -> &str {
        &self.reader.resolver.roles.variable
    }

    fn mentions_unknown(&self, statement: &Statement) -> bool {
        exprs(statement).iter().any(|side| side.names().into_iter().any(|name| self.reader.resolver.is_unknown(name)))
    }

    fn is_range(&self, statement: &Statement) -> bool {
        ranges::is_range(statement) && !self.mentions_unknown(statement)
    }

    /// Whether it is like `a(n) = 2^n`, for a sequence.
    fn is_formula(&self, statement: &Statement) -> bool {
        let left = statement
            .sides
            .first()
            .filter(|_| statement.sides.len() > 1 && !ranges::is_range(statement))
            .and_then(|(_, left)| values::applied(left));
        let is_general =
            |argument: &Expr| !argument.names().is_empty() && !matches!(argument.bare().node, Node::Relation(_));
        self.subject.shifts.is_some()
            && left.is_some_and(|(name, argument)| self.reader.resolver.is_unknown(name) && is_general(argument))
    }

    /// The positions of the ranges of each statement, and under `None` those of the equation.
    fn ranges(&self, others: &[&Statement]) -> BTreeMap<Option<usize>, Vec<usize>> {
        let (mut ranges, mut last) = (BTreeMap::<_, Vec<_>>::new(), None);
        for (at, &statement) in others.iter().enumerate() {
            let goes_on = statement.follows("and") && !statement.is_led_by("for") && statement.pause <= Pause::Comma;
            let owner = match last {
                Some((previous, owner)) if previous + 1 == at && goes_on => owner,
                _ => self.owner(others, at, |earlier| ranges.contains_key(&Some(earlier))),
            };
            // `n = 0` is a range only next to a formula in n.
            let formula = owner.map(|owner| others[owner]).filter(|owner| self.is_formula(owner));
            let index = definitions::parts(statement).map(|(name, _)| name);
            let is_single =
                formula.zip(index).is_some_and(|(formula, index)| formula.sides[0].1.names().contains(&index.as_str()));
            if self.is_range(statement) || is_single {
                ranges.entry(owner).or_default().push(at);
                last = Some((at, owner));
            }
        }
        ranges
    }

    /// A range belongs to the formula or remark directly before it, unless that has one; else to the formula
    /// directly after it; else to the equation.
    fn owner(&self, others: &[&Statement], at: usize, has_range: impl Fn(usize) -> bool) -> Option<usize> {
        let (main, range) = (self.subject.statement, others[at]);
        let are_neighbours = |first: &Statement, second: &Statement| {
            let has_equation_between = first.span.start < main.span.start && main.span.start < second.span.start;
            first.sentence == second.sentence && !has_equation_between
        };
        let is_remark = |other: &Statement| {
            let is_word = other.is_small && !self.mentions_unknown(other);
            other.sentence != main.sentence && !is_word && !values::is_values(other) && !self.is_range(other)
        };
        let before = at.checked_sub(1).filter(|&before| are_neighbours(others[before], range));
        let earlier = before
            .filter(|&before| (self.is_formula(others[before]) || is_remark(others[before])) && !has_range(before));
        let follows_equation =
            before.is_none() && main.span.start < range.span.start && main.sentence == range.sentence;
        if range.pause <= Pause::Comma && (earlier.is_some() || follows_equation) {
            return earlier;
        }
        others
            .get(at + 1)
            .filter(|next| are_neighbours(range, next) && (self.is_formula(next) || is_remark(next)))
            .map(|_| at + 1)
    }

    fn add(&mut self, values: Vec<Value>, span: &Span) -> Result<()> {
        self.found.values.extend(values);
        let count = self.found.values.len().saturating_sub(self.others.len());
        self.reader
            .limits
            .check(Limit::Effort, count, "the number of values in ranges")
            .map(drop)
            .map_err(|error| error.at(span))
    }

    fn joined(&mut self, statements: &[&Statement]) -> Result<Option<Range>> {
        let mut joined: Option<Range> = None;
        for statement in statements {
            let range = Range::read(statement, self.reader.resolver, self.reader.limits)?;
            let differs = || Error::invalid("this range differs from the one before").at(&statement.span);
            joined = Some(match joined {
                Some(earlier) => earlier.meet(range).ok_or_else(differs)?,
                None => range,
            });
        }
        Ok(joined)
    }

    /// Only a range of a recurrence's index bears on the answer. One of a parameter picks a case of it.
    fn ranges_of_equation(&mut self, statements: &[&Statement]) -> Result<()> {
        let mut of_index = Vec::new();
        for &statement in statements {
            let has_variable = exprs(statement).iter().any(|side| side.names().contains(&self.variable()));
            let lists_values = statement.sign == Some('=') && !has_variable;
            let has_other_case = statement.sign != Some('=') && !statement.more.is_empty();
            if lists_values || has_other_case {
                set_aside(statement, self.subject.statement, self.asides)?;
            } else if has_variable && self.subject.shifts.is_some() && !ranges::is_everywhere(statement) {
                of_index.push(statement);
            } else {
                self.found.holds_throughout |= has_variable && self.subject.shifts.is_some();
                self.asides.add(statement.span.clone());
            }
        }
        if let Some(range) = self.joined(&of_index)? {
            if range.to.is_some() || range.name != self.variable() {
                let message =
                    "a recurrence that holds only up to some index is not read; its range can have only a start";
                return Err(Error::unsupported(message).at(&of_index[of_index.len() - 1].span));
            }
            self.found.holds_from = range.from;
        }
        Ok(())
    }

    fn formula(&mut self, statement: &Statement, ranges: &[&Statement], given: &BTreeSet<i64>) -> Result<()> {
        let main = self.subject.statement;
        let is_result = main.is_argument && !statement.is_argument;
        let cites_entry = exprs(statement).iter().any(|side| side.names().into_iter().any(names::is_entry));
        // If the recurrence has no range either, a closed form can only be another description.
        let has_pause = statement.pause.max(main.pause) >= Pause::Stop;
        if ranges.is_empty()
            && self.found.holds_from.is_none()
            && has_pause
            && statement.lead.is_empty()
            && !main.follows("otherwise else")
        {
            self.asides.add(statement.span.clone());
            return Ok(());
        }
        if is_result || ranges.is_empty() || (cites_entry && is_remote(statement, main)) {
            ranges.iter().for_each(|range| self.asides.add(range.span.clone()));
            return match set_aside(statement, main, self.asides) {
                Err(_) if ranges.is_empty() && self.value_at_symbol(statement)? => Ok(()),
                outcome => outcome,
            };
        }
        let range = self.joined(ranges)?.unwrap_or_default();
        let Some(to) = range.to else {
            return Err(Error::unsupported("a second formula is read only for some first terms, on a range that ends")
                .at(&statement.span));
        };
        // Without a start, the range reaches as far back as the recurrence looks.
        let [lowest, highest] = self.subject.shifts.unwrap_or_default();
        let start = self.subject.start.unwrap_or(0);
        let first_computed =
            if range.from.is_some() { to } else { (to + 1..).find(|index| !given.contains(index)).unwrap_or(to) };
        let from = start.min(first_computed.saturating_sub(highest.saturating_sub(lowest)));
        if range.from.is_none() && from < start {
            self.found.first_index = Some(start);
        }
        let values = self.reader.on_range(statement, &range, from)?;
        self.add(values, &statement.span)
    }

    /// Takes `a(N) = 1` as one value. `a(k) = 2^k` is rather a formula, in another letter.
    fn value_at_symbol(&mut self, statement: &Statement) -> Result<bool> {
        let Ok(Some(values)) = self.reader.values(statement) else { return Ok(false) };
        let is_single = |[place, value]: &Value| {
            let has_letter = |name: &str| {
                [place, value]
                    .iter()
                    .all(|term| term.contains(&|shape| matches!(shape, Shape::Parameter(p) if p == name)))
            };
            !value.has_variable() && !value.has_unknown() && !["n", "k", "m", "i", "j"].into_iter().any(has_letter)
        };
        let index = values::applied(&statement.sides[0].1).map(|(_, index)| index.names()).unwrap_or_default();
        let is_quantifier = |other: &&Statement| {
            other.is_led_by("for all every each any")
                && other.sides.iter().any(|(_, side)| side.name().is_some_and(|name| index.contains(&name)))
        };
        if self.others.iter().any(is_quantifier) || !values.iter().all(is_single) {
            return Ok(false);
        }
        self.add(values, &statement.span).map(|()| true)
    }

    fn values(&mut self, statement: &Statement) -> Result<bool> {
        let main = self.subject.statement;
        let is_definition =
            definitions::parts(statement).is_some_and(|(name, _)| self.subject.parameters.contains(&name));
        let is_question = statement.is_asked && is_remote(statement, main) && statement.follows("is does why not");
        if statement.sides.len() < 2 || !self.mentions_unknown(statement) || is_definition || is_question {
            return Ok(false);
        }
        if is_remote(statement, main) && !values::is_values(statement) {
            return self.check_no_condition(statement).map(|()| false);
        }
        let Some(values) = self.reader.values(statement)? else {
            return self.check_no_condition(statement).map(|()| false);
        };
        if let Some(name) =
            lone_name(&statement.sides[0].1).filter(|name| self.subject.shifts.is_none() && !name.ends_with("_0"))
        {
            self.asides.doubt(format!("{name} is read as a value of the unknown at a point"));
        }
        self.add(values, &statement.span).map(|()| true)
    }

    /// A relation between single values, such as `2 y(0) = 6`, is no remark in any sentence.
    fn check_no_condition(&mut self, statement: &Statement) -> Result<()> {
        let sides: Vec<_> = exprs(statement)
            .into_iter()
            .filter_map(|side| Resolver::new(self.reader.resolver.roles).resolve(side).ok())
            .collect();
        let is_place = |shape: &Shape| matches!(shape, Shape::Unknown(_, Some(at)) if !at.has_variable());
        if sides.iter().any(|side| side.contains(&is_place)) && !sides.iter().any(Term::has_variable) {
            return Err(values::joint_condition().at(&statement.span));
        }
        Ok(())
    }

    /// `about x = 1`, or Maple's option `x = 1`.
    fn point(&mut self, statement: &Statement) -> Result<bool> {
        let is_announced = statement.is_argument || statement.follows("at about around near point");
        let point = definitions::parts(statement).filter(|(name, _)| {
            name.strip_prefix(self.variable()).is_some_and(|rest| matches!(rest, "" | "0" | "_0"))
                && is_announced
                && self.subject.shifts.is_none()
        });
        let Some((_, point)) = point.filter(|_| self.found.point.is_none()) else { return Ok(false) };
        self.found.point = Some(self.reader.resolver.resolve(point)?);
        Ok(true)
    }

    /// A list has no indices. It starts at 0, or at 1 if it then ends where the range of the recurrence begins.
    fn lists(&mut self, statements: &[&Statement]) -> Result<()> {
        let (statement, [_, highest]) = match (statements, self.subject.shifts) {
            ([], _) => return Ok(()),
            ([only], Some(shifts)) => (only, shifts),
            _ => {
                return Err(Error::invalid("say where these values are taken, as in y(0) = 1")
                    .at(&statements[statements.len() - 1].span));
            }
        };
        let values = self.reader.list(&statement.sides[0].1, &statement.more)?;
        let fitting = self.found.holds_from.map(|from| from + highest - values.len() as i64);
        let start = self.subject.start.unwrap_or(i64::from(fitting == Some(1)));
        if self.subject.start.is_none() {
            self.asides.doubt(format!("the listed terms are counted from the index {start}; --start gives another"));
        }
        if let Some(value) =
            values.iter().find(|value| value.contains(&|shape| matches!(shape, Shape::Variable | Shape::Unknown(..))))
        {
            return Err(Error::invalid("expected a number as a first term").at(&value.span));
        }
        self.found.values.extend(Reader::numbered(values, to_index(&start.into())?));
        Ok(())
    }
}
